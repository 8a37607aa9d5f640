"""Past landings per open day, by group, year and period."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses.harvest.rules import WEEKDAYS
from fishmemo.analyses.season.calendar import FishingYear
from fishmemo.errors import ParameterError
from fishmemo.formats import sentence
from fishmemo.inputs.columns import matched
from fishmemo.inputs.dates import MONTHS
from fishmemo.inputs.fishery.landings import Landings
from fishmemo.models.season import Array


class PastCalendar:
    """When each group could fish. With no `seasons`, that is always."""

    def __init__(
        self,
        year: FishingYear,
        seasons: Mapping[int, Any] | None = None,
        weekend: Sequence[str] = WEEKDAYS[5:],
    ) -> None:
        self.year, self.seasons = year, seasons or {}
        self.weekend = [WEEKDAYS.index(day) for day in weekend]

    def is_open(self, groups: pd.DataFrame, days: pd.DatetimeIndex) -> Array:
        """By group and day: 1 or 0, and NaN in a year for which no season is given."""
        found = np.full((len(groups), len(days)), np.nan if self.seasons else 1.0)
        names = sorted(set(groups.to_numpy().ravel()))
        for number, given in self.seasons.items():
            year = self.year.other(number)
            places = days.get_indexer(year.days)
            named = np.zeros(len(groups), dtype=bool)
            for name, season in given.items() if isinstance(given, dict) else [(None, given)]:
                value = name and matched(name, names, "past_seasons", "groups")
                some = (groups == value).any(axis=1).to_numpy() | (name is None)
                if (named & some).any():
                    raise ParameterError(
                        f'parameter "past_seasons": in {number}, "{name}" overlaps another group'
                    )
                named = named | some
                found[np.ix_(some, places[places >= 0])] = year.open(season, "past_seasons")[
                    places >= 0
                ]
            if not named.all():
                lacking = group_names(groups[~named])[0]
                raise ParameterError(
                    f'parameter "past_seasons": {number} has no season for {lacking}'
                )
        return found


def group_names(groups: pd.DataFrame) -> list[str]:
    varying = groups.loc[:, groups.nunique() > 1] if len(groups) > 1 else groups
    return [", ".join(map(sentence, row)) or "All" for row in varying.to_numpy()]


class History:
    """Each array is by group, calendar year and period, with NaN for what is unknown.

    `rate` is landings per open day, and `error` its standard error. `catch` is the fish kept and
    released per open day. `closed_rate` and `closed_catch` are landings and releases per closed
    day. `share` is the part of the period that was open. Landings are multiplied by the survey
    `scale`, and pounds by `weight` too.
    """

    def __init__(
        self,
        landings: Landings,
        calendar: PastCalendar,
        unit: str | None = None,
        scale: float = 1,
        weight: float = 1,
    ) -> None:
        rows = landings.rows
        self.landings, self.calendar, self.months = landings, calendar, landings.months
        self.unit = unit or (
            "pounds"
            if ("pounds" in rows and rows["pounds"].sum() > 0) or "fish" not in rows
            else "fish"
        )
        if self.unit not in rows or not rows[self.unit].sum() > 0:
            raise ParameterError(f"the chosen landings have no {self.unit}")
        if calendar.seasons and "open_days" in rows:
            raise ParameterError('parameter "past_seasons": the landings give their own open days')
        self.dated = bool(calendar.seasons) or "open_days" in rows
        if self.months == 12 and not self.dated:
            raise ParameterError(
                'parameter "landings": yearly totals cannot show when in the year fish are landed. '
                'Query NOAA again, summarized by wave. For a short season, give "past_seasons".'
            )
        keys = landings.groups
        self.groups = (
            rows[keys].drop_duplicates().sort_values(keys) if keys else pd.DataFrame(index=[0])
        )
        self.names = group_names(self.groups)
        # A year of nothing at each end stands for all years outside the records.
        self.first, last = int(rows["year"].min()) - 1, int(rows["year"].max()) + 1
        self._shape = (len(self.groups), last - self.first + 1, 12 // self.months)
        group = rows.groupby(keys).ngroup() if keys else 0 * rows["year"]
        self._cell = np.ravel_multi_index(
            (group, rows["year"] - self.first, rows["period"] - 1), self._shape
        )
        self._fill(rows, pd.date_range(f"{self.first}-01-01", f"{last}-12-31"), scale, weight)

    def _sum(self, values: Any, weight: Any = 1) -> Array:
        some = np.where(weight, values, 0) * np.ones(len(self._cell))
        sums, count = (np.bincount(self._cell, x, np.prod(self._shape)) for x in (some, None))
        return np.where(count, sums, np.nan).reshape(self._shape)

    def _fill(
        self, rows: pd.DataFrame, days: pd.DatetimeIndex, scale: float, weight: float
    ) -> None:
        factor = scale * (weight if self.unit == "pounds" else 1)
        starts = np.flatnonzero((days.day == 1) & ((days.month - 1) % self.months == 0))

        def count(by_day: Array) -> Array:
            return np.asarray(np.add.reduceat(by_day, starts, axis=1).reshape(self._shape))

        is_open = self.calendar.is_open(self.groups, days)
        length, opened = count(np.ones_like(is_open)), count(is_open)
        weekends = count(is_open * days.day_of_week.isin(self.calendar.weekend))
        if "open_days" in rows:
            opened = self._sum(rows["open_days"])
            weekends = self._sum(rows["open_days"], rows.get("weekend", False))
        # Without dates, all that a period landed is put down to its open days.
        fishing = (
            rows["is_open"].to_numpy() if "is_open" in rows else opened.ravel()[self._cell] > 0
        )
        shut = (length - opened) * ((opened == 0) | ("is_open" in rows))
        amount = factor * rows[self.unit]

        def per_day(values: Any, on_open: bool) -> Array:
            span = opened if on_open else shut
            return self._sum(values, fishing == on_open) / np.where(span > 0, span, np.nan)

        self.rate, self.closed_rate = per_day(amount, True), per_day(amount, False)
        variance = self._sum(rows.get(f"{self.unit}_variance", 0 * amount).fillna(0), fishing)
        self.error = factor * np.sqrt(variance) / np.where(np.isnan(self.rate), np.nan, opened)
        self.catch = per_day(rows.get("releases", np.nan) + rows.get("fish", np.nan), True)
        self.closed_catch = per_day(rows.get("releases", np.nan), False)
        self.known = ~np.isnan(self._sum(amount) + opened)
        self.share = np.where(self.known, opened / length, np.nan)
        self.off_season = self._sum(rows.get("off_season", False)) > 0
        # What was landed on a mean day of the period, of each kind.
        self.while_open, self.while_closed = (
            self._sum(amount, fishing == x) / length for x in (True, False)
        )
        self.unweighed = self._sum(rows.get("unweighed", 0)) / length
        self.weekend_share = weekends / length
        self.on_weekends = self._sum(amount * rows.get("weekend", np.nan), fishing) / length

    def period(self, days: pd.DatetimeIndex) -> np.ndarray:
        return np.asarray((days.month - 1) // self.months)

    def period_name(self, period: int) -> str:
        own = MONTHS[period * self.months : (period + 1) * self.months]
        return own[0] if len(own) == 1 else f"{own[0][:3]}\u2013{own[-1][:3]}"

    def take(self, values: np.ndarray, years: Sequence[int], onto: FishingYear) -> Any:
        """By fishing year, group and day: what each of the years had on each day of `onto`."""
        days = onto.days
        year = np.add.outer(np.array(years, dtype=int) - self.first, days.year - onto.year)
        return values[:, year.clip(0, self._shape[1] - 1), self.period(days)].swapaxes(0, 1)

    def total(self, values: np.ndarray, year: int) -> float:
        """A fishing year's sum of an amount for each day."""
        return float(np.nansum(self.take(values, [year], self.calendar.year.other(year))))

    @property
    def years(self) -> list[int]:
        """The fishing years that have any record."""
        every = range(self.first, self.first + self._shape[1])
        known = self.take(self.known, every, self.calendar.year).any(axis=(1, 2))
        return [year for year, some in zip(every, known, strict=True) if some]
