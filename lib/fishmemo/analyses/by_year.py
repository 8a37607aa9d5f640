"""Parameters that list years, or whose values go by year."""

import re
from collections.abc import Iterable, Mapping
from typing import Annotated, Any, TypeVar

from pydantic import BeforeValidator

from fishmemo.analyses.season.calendar import Year
from fishmemo.parameters import Values

_T = TypeVar("_T")


def _spread_out(years: Any) -> Any:
    found: list[Any] = []
    for item in years if isinstance(years, list) else [] if years is None else [years]:
        run = re.fullmatch(r"(\d{4})\s*(?:-|\u2013|to)\s*(\d{4})", str(item))
        found += range(int(run[1]), int(run[2]) + 1) if run and run[1] <= run[2] else [item]
    return found


# A list of years, in which a run of them may be written as 1986-2008.
Years = Annotated[Values[Year], BeforeValidator(_spread_out)]


def has_years(value: Any) -> bool:
    """Whether a value, before it is checked, is a mapping that has years among its keys."""
    return isinstance(value, dict) and any(str(key).isdigit() for key in value)


def each_year(by_start: Mapping[int, _T], years: Iterable[int]) -> list[_T]:
    """For each year, the value of the latest year that is given and is not after it.

    Examples
    --------
    >>> each_year({2023: "a", 2025: "b"}, range(2023, 2027))
    ['a', 'a', 'b', 'b']
    """
    return [by_start[max(first for first in by_start if first <= year)] for year in years]
