"""Types for a notebook's `parameters` cell. The build checks parameter files against them."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator
from typing_extensions import TypedDict

from fishmemo import units

__all__ = [
    "Chapters",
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


def _at_most_100_percent(value: Any) -> Any:
    """Refuse a percentage over 100. Otherwise the error for 140% would advise writing 1.4%."""
    typed = getattr(value, "typed", value)
    if isinstance(typed, str) and typed.strip().endswith("%") and _from_percent(value) > 1:
        raise ValueError("expected a percentage of at most 100%")
    return value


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
Share = Annotated[
    float, signed_share, BeforeValidator(_at_most_100_percent), AfterValidator(_within_one)
]
"""A fraction from 0 to 1, written `0.1` or `10%`."""

Level = Annotated[Share, Field(gt=0, lt=1)]
Count = Annotated[int, Field(gt=0)]
Positive = Annotated[float, Field(gt=0)]
Rate = Annotated[float, Field(ge=0)]


class Linked:
    """Marks a number from another memorandum's table.

    Attributes
    ----------
    unit
        The unit that the table gives it, or "".
    is_vouched_for
        Whether the link names that unit too, so that it may be used even if we do not know it.
    is_amount, is_past
        The parameter's type sets these, to tell the build that it took the unit with the number,
        and that it is meant to be an earlier year's.
    """

    unit: str = ""
    is_vouched_for: bool = False
    is_amount: bool = False
    is_past: bool = False


def _amount(value: Any) -> units.Stated:
    number, unit = _number_of(value), units.parts_of(value)[1]
    if isinstance(value, Linked):
        value.is_amount, unit = True, units.unit_of(value.unit)
        if value.unit and not (unit or value.is_vouched_for):
            raise ValueError(f'expected fish or a weight, but the link is in "{value.unit}"')
    return units.stated(number, unit)


def _stock_size(value: Any) -> units.Stated:
    """Unlike other amounts it may be in any unit, since an assessment may count eggs."""
    if (number := _number_of(value)) == 0:
        raise ValueError("expected a number above 0")
    if isinstance(value, Linked):
        value.is_amount = True
        return units.stated(number, value.unit)
    return units.stated(number, units.split(value)[1] if isinstance(value, str) else None)


def _number_of(value: Any) -> float:
    """The number in an amount, whatever its unit."""
    if getattr(value, "typed", str(value)).strip().endswith("%"):
        raise ValueError("expected an amount of fish or of weight, and not a percentage")
    if isinstance(value, bool) or not isinstance(value, int | float | str):
        raise ValueError("expected a number, alone or with its unit")
    number = units.split(value)[0] if isinstance(value, str) else float(value)
    if not 0 <= number < math.inf:
        raise ValueError("expected a number of at least 0")
    return number


def _of_the_past(value: Any) -> Any:
    if isinstance(value, Linked):
        value.is_past = True
    return value


def _above_zero(amount: units.Stated) -> units.Stated:
    if units.parts_of(amount)[0] == 0:
        raise ValueError("expected a number above 0")
    return amount


def _known_unit(text: str) -> str:
    if not units.unit_of(text):
        raise ValueError("expected a unit such as lb gutted, thousand lb, kg, mt or fish")
    return text


AmountUnit = Annotated[str, AfterValidator(_known_unit)]
# A number, or text such as `403,759 lb gutted`. `units.Converter` gives it in a question's unit.
AmountOrZero = Annotated[units.Stated, PlainValidator(_amount)]
Amount = Annotated[AmountOrZero, AfterValidator(_above_zero)]
PastAmount = Annotated[AmountOrZero, BeforeValidator(_of_the_past)]
StockSize = Annotated[units.Stated, PlainValidator(_stock_size)]

Values = Annotated[list[_T], BeforeValidator(_as_list), AfterValidator(_distinct)]
"""A list with no repeats. One value may be written without brackets."""


Chapters = Values[Path]
"""For a parameter named `chapters`. It is given the built folder of each chapter."""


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
