"""Who a memorandum is from and to, and the look that an office gives to all of its own."""

import datetime
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator
from typing_extensions import TypedDict

from fishmemo.parameters import Values

# The least contrast with white at which text can be read, by the accessibility guidelines.
_LEAST_CONTRAST = 4.5


class Author(TypedDict, total=False):
    name: str
    affiliation: Values[str]


def _author(value: Any) -> Any:
    if not isinstance(value, dict):
        return {"name": value}
    if not value.get("name"):
        raise ValueError('expected a "name"')
    return {"affiliation" if key == "affiliations" else key: x for key, x in value.items()}


def _date(value: Any) -> Any:
    return value.isoformat()[:10] if isinstance(value, datetime.date) else value


Heading = TypedDict(
    "Heading",
    {
        "authors": Values[Annotated[Author, BeforeValidator(_author)]],
        "date": Annotated[str, BeforeValidator(_date)],
        "to": Values[str],
        "from": Values[str],
        "subject": str,
        "number": str,
        "status": str,
        "logo": Path,
    },
    total=False,
)


def _color(value: Any) -> str:
    digits = str(getattr(value, "typed", value)).removeprefix("#")
    if len(digits) != 6 or set(digits.lower()) - set("0123456789abcdef"):
        raise ValueError('expected a color in quotes, such as "#17466b"')
    shares = (x / 255 for x in bytes.fromhex(digits))
    red, green, blue = (x / 12.92 if x <= 0.04045 else ((x + 0.055) / 1.055) ** 2.4 for x in shares)
    if 1.05 / (0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05) < _LEAST_CONTRAST:
        raise ValueError(
            "expected a darker color, since headings and links in this one are hard to read"
        )
    return f"#{digits.lower()}"


def _family(name: str) -> str:
    if not all(x.isalnum() or x in " -_." for x in name):
        raise ValueError("expected the name of a font family, such as Liberation Serif")
    return name


class Style(TypedDict, total=False):
    paper: Annotated[
        Literal["letter", "a4", "legal"],
        BeforeValidator(lambda x: str(x).lower().removeprefix("us-")),
    ]
    font: Annotated[str, AfterValidator(_family)]
    heading_font: Annotated[str, AfterValidator(_family)]
    color: Annotated[str, BeforeValidator(_color)]
    word_template: Path
    citation_style: Path
