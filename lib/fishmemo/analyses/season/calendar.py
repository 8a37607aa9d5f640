"""Fishing years, and the days of one that a season opens."""

import re
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Annotated, Any

import numpy as np
import pandas as pd
from pydantic import BeforeValidator, Field
from typing_extensions import TypedDict

from fishmemo.errors import ParameterError
from fishmemo.formats import day
from fishmemo.parameters import Amount, Level, Share
from fishmemo.regulations.dates import YEAR, Day, day_name, day_numbers, periods

_ISO = re.compile(r"\b\d{4}-(\d\d)-(\d\d)\b")
NEVER_OPEN = "closed"


def _season(value: Any) -> str:
    text = value.isoformat()[:10] if isinstance(value, date) else value
    if not isinstance(text, str):
        raise ValueError('expected dates, such as "Sep 1" or "May 1 to May 31 and Sep 1 to Oct 15"')
    if text != NEVER_OPEN:
        periods(_ISO.sub(r"\1/\2", text))
    for match in _ISO.finditer(text):
        date.fromisoformat(match[0])
    return text


def _first_day(value: Any) -> str:
    found = periods(_ISO.sub(r"\1/\2", _season(value)), onward=(12, 31))
    if len(found) > 1 or found[0][1] != (12, 31) or found[0][0] == (2, 29):
        raise ValueError('expected one day that every year has, such as "Jul 1"')
    return day_name(found[0][0])


Season = Annotated[str, BeforeValidator(_season)]
FirstDay = Annotated[str, BeforeValidator(_first_day)]
Year = Annotated[int, Field(ge=1900, le=2200)]
PastSeasons = dict[Year, Season | dict[str, Season]]


@dataclass(frozen=True)
class FishingYear:
    """The year that `starts` on that day of the calendar `year`.

    Attributes
    ----------
    name
        The year as it is printed, such as `2025` or `2025–26`.

    Methods
    -------
    other
        The fishing year that starts on the same day of another calendar year.
    """

    year: int
    starts: str = "Jan 1"

    @cached_property
    def days(self) -> pd.DatetimeIndex:
        first, after = (date(self.year + n, *periods(self.starts)[0][0]) for n in (0, 1))
        return pd.date_range(first, after, inclusive="left")

    @property
    def name(self) -> str:
        if self.starts == "Jan 1":
            return str(self.year)
        return f"{self.year}\u2013{(self.year + 1) % 100:02}"

    def stated_in(self, table: pd.DataFrame) -> pd.DataFrame:
        """The table with a column `year_starts`, unless its years are calendar years."""
        return table if self.starts == "Jan 1" else table.assign(year_starts=self.starts)

    def years_of(self, dates: pd.Series) -> pd.Series:
        """The fishing year that each date is in, by the year in which it starts."""
        start = self.days[0]
        is_early = 100 * dates.dt.month + dates.dt.day < 100 * start.month + start.day
        return dates.dt.year - is_early

    def day_of(self, as_of: date) -> int:
        """The number, from 0, of the last day whose landings are counted."""
        if pd.Timestamp(as_of) not in self.days:
            raise ParameterError(
                f'parameter "as_of": {day(as_of)} is not within the fishing year {self.name}'
            )
        return int(self.days.get_loc(pd.Timestamp(as_of)))

    def other(self, year: int) -> "FishingYear":
        return FishingYear(year, self.starts)

    def holding(self, day: date) -> "FishingYear":
        """The fishing year that a day is in."""
        same_number = self.other(day.year)
        return same_number if pd.Timestamp(day) >= same_number.days[0] else self.other(day.year - 1)

    def date(self, number: int | None) -> Any:
        """The date that is so many days after the year's first. It is NaT for None."""
        return pd.NaT if number is None else self.days[0] + pd.Timedelta(days=number)

    @cached_property
    def _in_leap_year(self) -> np.ndarray:
        """Each day's position in a calendar year that has February 29."""
        return day_numbers(self.days)

    def _order(self, day: Day) -> int:
        return int(YEAR.index(day) - self._in_leap_year[0]) % len(YEAR)

    def _parts(self, season: str, onward: bool) -> list[tuple[Day, Day]]:
        """A part that crosses the start of the year is two: one at each of its ends."""
        start, end = YEAR[self._in_leap_year[0]], YEAR[self._in_leap_year[0] - 1]
        parts: list[tuple[Day, Day]] = []
        for first, last in periods(_ISO.sub(r"\1/\2", season), end if onward else None):
            crosses = self._order(first) > self._order(last)
            parts += [(start, last), (first, end)] if crosses else [(first, last)]
        return parts

    def open(self, season: str, parameter: str, onward: bool = False) -> np.ndarray:
        """Which days a season opens. If `onward`, a last day with no end opens the rest."""
        found = np.zeros(len(self.days), dtype=bool)
        order = (self._in_leap_year - self._in_leap_year[0]) % len(YEAR)
        where = f'parameter "{parameter}": "{season}"'
        if any(pd.Timestamp(match[0]) not in self.days for match in _ISO.finditer(season)):
            raise ParameterError(f"{where} is not within the fishing year {self.name}")
        for first, last in self._parts(season, onward) if season != NEVER_OPEN else ():
            part = (order >= self._order(first)) & (order <= self._order(last))
            if (both := part & found).any():
                raise ParameterError(
                    f"{where} has seasons that overlap on {short(self.days[both][0])}"
                )
            found |= part
        return found

    def described(self, season: str) -> str:
        """An opening in words: `Sep 1`, or `May 1 to May 31 and from Sep 1`."""
        parts = sorted(self._parts(season, True), key=lambda part: self._order(part[0]))
        words = [" to ".join(map(day_name, dict.fromkeys(part))) for part in parts]
        if parts[-1][1] == YEAR[self._in_leap_year[0] - 1]:
            opens = day_name(parts[-1][0])
            words[-1] = f"from {opens}" if len(parts) > 1 else opens
        return " and ".join(words)


def short(day: Any) -> str:
    """`Sep 1`."""
    return day_name((day.month, day.day))


# What a season's landings may be lessened by: named shares, or shares by month or group.
Reductions = dict[str, Share | dict[str, Share]]


class Step(TypedDict):
    """When the share `at` of a season's quota is landed, the trip limit drops to `limit`."""

    at: Level
    limit: Amount
