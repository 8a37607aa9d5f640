"""Parameters that go by year, where each value holds until the next one's year."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

_T = TypeVar("_T")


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
