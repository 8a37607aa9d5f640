"""Types for a notebook's `parameters` cell. The build checks parameter files against them."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal, TypeVar

from pydantic import AfterValidator, BeforeValidator, Field
from typing_extensions import TypedDict

__all__ = [
    "Count",
    "Example",
    "Formerly",
    "Level",
    "Positive",
    "Rate",
    "Reading",
    "Required",
    "Share",
    "Values",
]

MOST_VALUES = 1_000
MOST_OPTIONS = 10_000
REQUIRED = "required"
EXAMPLE = "example"

_T = TypeVar("_T")


def _from_percent(value: Any) -> Any:
    if isinstance(value, str) and value.strip().endswith("%"):
        return float(value.strip()[:-1] + "e-2" if _is_decimal(value.strip()[:-1]) else "nan")
    return value


def _is_decimal(text: str) -> bool:
    return text.lstrip("+-").replace(".", "", 1).isdigit()


def _within_one(value: float) -> float:
    if not 0 <= value <= 1:
        hint = f" (for {value:g} percent, write {value:g}%)" if 1 < value <= 100 else ""
        raise ValueError(f"expected a share from 0 to 1{hint}")
    return value


def _distinct(values: list[Any]) -> list[Any]:
    if any(value in values[:position] for position, value in enumerate(values)):
        raise ValueError("expected each value once")
    return values


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [] if value is None else [value]


Required = Annotated[_T, REQUIRED]
"""A parameter file must set this one. Its default serves only a run in JupyterLab."""

Example = Annotated[_T, EXAMPLE]
"""The default serves only a run in JupyterLab. In a build, an unset value is None."""

signed_share = BeforeValidator(_from_percent)
Share = Annotated[float, signed_share, AfterValidator(_within_one)]
"""A fraction from 0 to 1, written `0.1` or `10%`."""

Level = Annotated[Share, Field(gt=0, lt=1)]
Count = Annotated[int, Field(gt=0)]
Positive = Annotated[float, Field(gt=0)]
Rate = Annotated[float, Field(ge=0)]

Values = Annotated[list[_T], BeforeValidator(_as_list), AfterValidator(_distinct)]
"""A list with no repeats. One value may be written without brackets."""


@dataclass(frozen=True)
class Formerly:
    """A parameter's earlier name, still accepted: `Annotated[float, Formerly("quota")]`."""

    name: str


def former_name(annotation: Any) -> str | None:
    marks = getattr(annotation, "__metadata__", ())
    return next((mark.name for mark in marks if isinstance(mark, Formerly)), None)


class FileReading(TypedDict, total=False):
    """Settles what a data file leaves ambiguous."""

    encoding: str
    decimal: Literal[".", ","]
    date_order: Literal["mdy", "dmy"]
    sheet: str


class Reading(FileReading, total=False):
    """Settings for every data file, and under `files` for one file by its name."""

    files: dict[str, FileReading]
