"""A memorandum's heading and its office's style, with the files that those name."""

import io
import warnings
import zipfile
import zlib
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from fishmemo.errors import UserError
from fishmemo.formats import day, listing
from fishmemo.render.contents import IMAGE_TYPES
from fishmemo.render.fonts import family_files
from fishmemo.workspace import FONT_FOLDER, STYLE_FILE

# In points. The text is 6.5 inches wide on each, since the figures are drawn at that width.
PAPERS = {"letter": (612.0, 792.0), "a4": (595.28, 841.89), "legal": (612.0, 1008.0)}
TEXT_WIDTH = 468.0
MOST_PIXELS = 25_000_000
COLOR = "#17466b"


@dataclass(frozen=True)
class Look:
    """`heading` and `style` are as `fishmemo.imprint` checks them."""

    heading: Mapping[str, Any] = field(default_factory=dict)
    style: Mapping[str, Any] = field(default_factory=dict)
    logo: bytes = b""
    template: bytes = b""
    fonts: tuple[Path, ...] = ()
    citation_style: bytes = b""

    @classmethod
    def of(
        cls,
        heading: Mapping[str, Any],
        style: Mapping[str, Any],
        root: Path,
        read: Callable[[Path], bytes],
    ) -> "Look":
        named = (heading.get("logo"), style.get("word_template"), style.get("citation_style"))
        logo, template, citations = (read(root / x) if x else b"" for x in named)
        if "citation_style" in style and (fault := _citation_style_fault(citations)):
            raise UserError(f'{STYLE_FILE}, key "citation_style": {named[2]} {fault}')
        if "word_template" in style and not _is_word(template):
            raise UserError(
                f'{STYLE_FILE}, key "word_template": {style["word_template"]} is not a Word file'
            )
        fonts = [
            path
            for key in ("font", "heading_font")
            if key in style
            for path in family_files(style[key], root / FONT_FOLDER, f'{STYLE_FILE}, key "{key}"')
        ]
        for path in fonts:
            read(path)
        found = cls(heading, style, logo, template, tuple(dict.fromkeys(fonts)), citations)
        if logo and found.logo_suffix not in IMAGE_TYPES.values():
            raise UserError(f"{heading['logo']}: expected a logo in SVG, PNG, JPEG, GIF or WebP")
        if logo and (fault := _logo_fault(logo, found.logo_suffix)):
            raise UserError(f"{heading['logo']}: this logo {fault}")
        return found

    @property
    def logo_suffix(self) -> str:
        return str(self.heading["logo"].suffix.lower().replace("jpeg", "jpg"))

    @property
    def page(self) -> tuple[float, float]:
        return PAPERS[self.style.get("paper", "letter")]

    @property
    def color(self) -> str:
        return str(self.style.get("color", COLOR))

    @property
    def date(self) -> date | None:
        """The date, if it was given as a day and not in words."""
        with suppress(ValueError):
            return (
                date.fromisoformat(text) if "-" in (text := self.heading.get("date", "")) else None
            )
        return None

    @property
    def authors(self) -> list[str]:
        return [author["name"] for author in self.heading.get("authors", [])]

    @property
    def creators(self) -> list[str]:
        """For the metadata: the authors, or else whom it is from."""
        return self.authors or list(self.heading.get("from", []))

    @property
    def series(self) -> str:
        """Its number and status, as they stand above the title and on each page."""
        return " \u00b7 ".join(filter(None, map(self.heading.get, ("number", "status"))))

    @property
    def keywords(self) -> list[str]:
        heading = self.heading
        sent = [f"{x.title()}: {listing(heading[x])}" for x in ("to", "from") if heading.get(x)]
        return [*filter(None, map(heading.get, ("number", "status"))), *sent]

    @property
    def lines(self) -> list[tuple[str, str]]:
        """The labeled lines under the title."""
        given = self.heading
        found = {
            "To": "; ".join(given.get("to", [])),
            "From": "; ".join(given.get("from", [])),
            "Date": day(self.date) if self.date else given.get("date", ""),
            "Subject": given.get("subject", ""),
        }
        return [(label, text) for label, text in found.items() if text]


def _logo_fault(content: bytes, suffix: str) -> str:
    """Why a logo cannot be used, or "". A picture's size is read before any of its pixels."""
    from PIL import Image

    try:
        if suffix == ".svg":
            return "" if ElementTree.fromstring(content).tag.endswith("svg") else "is not SVG"
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(content)) as picture:
            if picture.width * picture.height > MOST_PIXELS:
                raise Image.DecompressionBombError
            picture.load()
            own = f".{(picture.format or '').lower().replace('jpeg', 'jpg')}"
            return "" if own == suffix else f"is {picture.format}, and its name says otherwise"
    except Image.DecompressionBombError:
        return f"has more than {MOST_PIXELS:,} pixels. Make it smaller."
    except (OSError, SyntaxError, ValueError):
        return "is damaged, or is no picture"


def _citation_style_fault(content: bytes) -> str:
    """Why a file cannot serve as the style of the references, or ""."""
    try:
        style = ElementTree.fromstring(content)
    except ElementTree.ParseError as error:
        return f"is not a CSL file: {error}"
    if (parent := style.find(".//{*}link[@rel='independent-parent']")) is not None:
        # Pandoc would fetch it, and the memorandum would then depend on the network.
        return f"only points to another style. Save {parent.get('href')}, and name that file."
    lacking = [name for name in ("citation", "bibliography") if style.find(f"{{*}}{name}") is None]
    return f"is not a whole CSL style: it has no <{lacking[0]}>" if lacking else ""


def _is_word(content: bytes) -> bool:
    with suppress(zipfile.BadZipFile, KeyError, ElementTree.ParseError, zlib.error):
        archive = zipfile.ZipFile(io.BytesIO(content))
        for name in ("word/styles.xml", "word/document.xml"):
            ElementTree.fromstring(archive.read(name))
        return True
    return False
