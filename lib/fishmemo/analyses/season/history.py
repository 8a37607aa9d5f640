"""Past landings per open day, by group, year and period."""

from collections.abc import Sequence
from copy import copy
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses.season.calendar import FishingYear
from fishmemo.analyses.season.past_calendar import PastCalendar, group_names
from fishmemo.errors import ParameterError
from fishmemo.inputs.dates import MONTHS
from fishmemo.inputs.fishery.landings import Landings
from fishmemo.models.season import Array


class History:
    """Each array is by group, calendar year and period, with NaN for what is unknown.

    If closures are given and the fishing year starts partway through a period, that period is
    split. The days before the start get an extra position, last on the axis of periods.

    Parameters
    ----------
    scale, weight
        Landings are multiplied by the survey `scale`, and pounds by `weight` too.
    net_of_closed
        What to do with a period that was open in part and has no dates. If true, its closed days
        get the rate of the closed periods, and its open days the rest. If not, its open days get
        all.

    Attributes
    ----------
    rate, error, fish_rate, catch
        For an open day: the landings, their standard error, the fish kept, and all fish caught.
    closed_rate, closed_catch
        For a closed day: the landings, and the fish released.
    share, weekend_share
        The share of the period's days that were open, and that were open and on a weekend.
    while_open, while_closed, on_weekends, unweighed
        What was landed on open days, on closed days, on open weekend days and with no weight, each
        divided by all the period's days.
    dated
        Whether it is known which days were open.
    known, off_season
        Whether the period has records, and whether the survey leaves it out.
    """

    def __init__(
        self,
        landings: Landings,
        calendar: PastCalendar,
        unit: str | None = None,
        scale: float = 1,
        weight: float = 1,
        net_of_closed: bool = False,
    ) -> None:
        rows = landings.rows
        self.landings, self.calendar, self.months = landings, calendar, landings.months
        has_pounds = "pounds" in rows and rows["pounds"].sum() > 0
        self.unit = unit or ("pounds" if has_pounds or "fish" not in rows else "fish")
        if self.unit not in rows or not rows[self.unit].sum() > 0:
            raise ParameterError(f"the chosen landings have no {self.unit}")
        if calendar.seasons and "open_days" in rows:
            raise ParameterError('parameter "past_seasons": the landings give their own open days')
        self.dated = calendar.has_closures or "open_days" in rows
        if self.months == 12 and not self.dated:
            raise ParameterError(
                'parameter "landings": yearly totals cannot show when in the year fish are landed. '
                'Give them by month or wave. For a short season, give "past_seasons".'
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
        self.factor = scale * (weight if self.unit == "pounds" else 1)
        self._early: Any = None
        self._fill(rows, pd.date_range(f"{self.first}-01-01", f"{last}-12-31"), net_of_closed)

    def _sum(self, values: Any, chosen: Any = True) -> Array:
        """The sum of the chosen rows' values in each cell, or NaN in a cell with no row."""
        some = np.where(chosen, values, 0) * np.ones(len(self._cell))
        sums, count = (np.bincount(self._cell, x, np.prod(self._shape)) for x in (some, None))
        return np.where(count, sums, np.nan).reshape(self._shape)

    def _fill(self, rows: pd.DataFrame, days: pd.DatetimeIndex, net_of_closed: bool) -> None:
        factor = self.factor
        starts = np.flatnonzero((days.day == 1) & ((days.month - 1) % self.months == 0))

        def count(by_day: Array) -> Array:
            return np.asarray(np.add.reduceat(by_day, starts, axis=1).reshape(self._shape))

        covered = ~days.isin(self.landings.uncovered) * np.ones((len(self.groups), 1))
        is_open = self.calendar.is_open(self.groups, days) * covered
        length, opened = count(np.ones_like(is_open)), count(is_open)
        weekends = count(is_open * days.day_of_week.isin(self.calendar.weekend))
        if "open_days" in rows:
            opened = self._sum(rows["open_days"])
            weekends = self._sum(rows["open_days"], rows.get("weekend", False))
        # Without dates, all that a period landed is put down to its open days.
        if "is_open" in rows:
            fishing, shut = rows["is_open"].to_numpy(), count(covered) - opened
        else:
            fishing = opened.ravel()[self._cell] > 0
            shut = np.where(opened == 0, count(covered), 0)
        amount = factor * rows[self.unit]

        def per_day(values: Any, on_open: bool) -> Array:
            span = opened if on_open else shut
            return self._sum(values, fishing == on_open) / np.where(span > 0, span, np.nan)

        self.rate, self.closed_rate = per_day(amount, True), per_day(amount, False)
        if net_of_closed and "is_open" not in rows:
            self._share_with_closed_days(opened, count(covered) - opened)
        self.fish_rate = per_day(rows.get("fish", np.nan), True)
        variance = self._sum(rows.get(f"{self.unit}_variance", 0 * amount).fillna(0), fishing)
        self.error = factor * np.sqrt(variance) / np.where(np.isnan(self.rate), np.nan, opened)
        self.catch = per_day(rows.get("releases", np.nan) + rows.get("fish", np.nan), True)
        self.closed_catch = per_day(rows.get("releases", np.nan), False)
        self.known = ~np.isnan(self._sum(amount) + opened)
        self.share = np.where(self.known, opened / length, np.nan)
        self._landed = self._sum(rows[self.unit])
        self._awaited = self._sum(rows.get("awaited", False)) > 0
        self._open_days = self._sum(rows.get("open_days", np.nan))
        self._unsampled = self.off_season = self._sum(rows.get("off_season", False)) > 0
        self.while_open = self._sum(amount, fishing) / length
        self.while_closed = self._sum(amount, np.logical_not(fishing)) / length
        self.unweighed = self._sum(rows.get("unweighed", 0)) / length
        shows_weekends = self.months < 12 and ("open_days" not in rows or "weekend" in rows)
        if not (shows_weekends or self.calendar.has_closures):
            weekends = opened * len(self.calendar.weekend) / 7
        self.weekend_share = weekends / length
        self.on_weekends = self._sum(amount * rows.get("weekend", np.nan), fishing) / length
        if self.calendar.has_closures and "open_days" not in rows:
            self._split_first_period(days, is_open, count)

    def _share_with_closed_days(self, opened: Array, closed: Array) -> None:
        """In a partly open period, give the closed days the mean rate of the year's closed periods.

        That is capped at the period's own daily mean, and the open days get the rest.
        """
        known = np.ma.masked_invalid(self.closed_rate)
        of_year, of_all = known.mean(axis=2, keepdims=True), known.mean(axis=(1, 2), keepdims=True)
        usual = np.where(np.ma.getmaskarray(of_year), of_all.filled(np.nan), of_year.filled(0))
        landed = self.rate * opened
        rate = np.minimum(usual, landed / (opened + closed))
        partly = (opened > 0) & (closed > 0) & ~np.isnan(rate)
        self.closed_rate = np.where(partly, rate, self.closed_rate)
        self.rate = np.where(partly, (landed - rate * closed) / np.maximum(opened, 1), self.rate)

    def _split_first_period(self, days: pd.DatetimeIndex, is_open: Array, count: Any) -> None:
        """Each of the two fishing years that share a period gets its own open days of it."""
        start = self.calendar.year.days[0]
        period = (start.month - 1) // self.months

        def early(dates: pd.DatetimeIndex) -> np.ndarray:
            before = 100 * dates.month + dates.day < 100 * start.month + start.day
            return np.asarray(before & (self.period(dates) == period))

        if not early(days).any():
            return
        self._early = early

        def split(by_day: Array) -> Array:
            late, before = (count(np.where(early(days) == x, by_day, 0)) for x in (False, True))
            return np.dstack([late, before[:, :, period]])

        def repeated(values: Array) -> Array:
            return np.dstack([values, values[:, :, period]])

        was_open, length = repeated(self.share), split(np.ones_like(is_open))
        self.share = np.where(np.isnan(was_open), np.nan, split(is_open) / length)
        self.weekend_share = split(is_open * days.day_of_week.isin(self.calendar.weekend)) / length
        for name in ("rate", "error", "catch", "fish_rate"):
            setattr(self, name, np.where(self.share > 0, repeated(getattr(self, name)), np.nan))
        for name in ("closed_rate", "closed_catch", "known", "off_season"):
            setattr(self, name, repeated(getattr(self, name)))
        of_open = np.divide(self.share, was_open, out=np.ones_like(length), where=was_open > 0)
        of_closed = np.divide(1 - self.share, 1 - was_open, out=0 * length, where=was_open < 1)
        for name in ("while_open", "on_weekends", "unweighed"):
            setattr(self, name, repeated(getattr(self, name)) * of_open)
        self.while_closed = repeated(self.while_closed) * of_closed

    def for_year(self, year: int) -> "History":
        """The same past, with another year to project."""
        found = copy(self)
        found.calendar = self.calendar.for_year(year)
        return found

    def landed_in(self, year: int, period: int) -> tuple[Array, np.ndarray]:
        """For each group: a period's landings as the records give them, and if any are expected.

        They are expected of a group that is sampled then, and has records in that year or the one
        before.
        """
        column = self._column(year)
        recent = ~np.isnan(self._landed[:, max(column - 1, 0) : column + 1]).all(axis=(1, 2))
        expected = (recent | ~recent.any()) & ~self._unsampled[:, column, period]
        return self._landed[:, column, period], expected

    def awaited_in(self, year: int, period: int) -> np.ndarray:
        """For each group, whether its source has yet to report a period."""
        return np.asarray(self._awaited[:, self._column(year), period])

    def open_days_in(self, year: int, period: int) -> Array:
        """For each group, a period's open days as the records give them, or NaN."""
        return self._open_days[:, self._column(year), period]

    def _column(self, year: int) -> int:
        return int(np.clip(year - self.first, 0, self._shape[1] - 1))

    def period(self, days: pd.DatetimeIndex) -> np.ndarray:
        return np.asarray((days.month - 1) // self.months)

    def period_name(self, period: int) -> str:
        own = MONTHS[period * self.months : (period + 1) * self.months]
        return own[0] if len(own) == 1 else f"{own[0][:3]}\u2013{own[-1][:3]}"

    def take(self, values: np.ndarray, years: Sequence[int], onto: FishingYear) -> Any:
        """By fishing year, group and day: what each of the years had on each day of `onto`."""
        days = onto.days
        year = np.add.outer(np.array(years, dtype=int) - self.first, days.year - onto.year)
        period = (
            np.where(self._early(days), -1, self.period(days)) if self._early else self.period(days)
        )
        return values[:, year.clip(0, self._shape[1] - 1), period].swapaxes(0, 1)

    def total(self, values: np.ndarray, year: int) -> float:
        """A fishing year's sum of an amount for each day."""
        return float(np.nansum(self.take(values, [year], self.calendar.year.other(year))))

    @property
    def years(self) -> list[int]:
        """The fishing years that have any record."""
        every = range(self.first, self.first + self._shape[1])
        known = self.take(self.known, every, self.calendar.year).any(axis=(1, 2))
        return [year for year, some in zip(every, known, strict=True) if some]
