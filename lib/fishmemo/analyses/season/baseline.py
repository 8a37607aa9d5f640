"""The daily rates that some past years give for a coming one."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from fishmemo.analyses.borrowing import lenders
from fishmemo.analyses.season.calendar import FishingYear
from fishmemo.analyses.season.history import History
from fishmemo.errors import ParameterError
from fishmemo.formats import runs
from fishmemo.inputs.dates import MONTHS
from fishmemo.models.season import Array, Spread

# The change between years is judged from the baseline and the latest others, this many in all.
SPREAD_YEARS = 10


def mean(values: np.ndarray, axis: int = 0) -> Array:
    """The mean of the values that are known, or NaN."""
    return np.asarray(np.ma.masked_invalid(values).mean(axis=axis).astype(float).filled(np.nan))


class Baseline:
    """`rate` is the landings on an open day, by group and day of the `year`, or NaN if unknown.

    `own` is the same before any was borrowed. `present` says which groups have any record in the
    baseline, and `uncounted` on which days the survey does not sample a group.
    """

    def __init__(
        self,
        history: History,
        years: Sequence[int],
        borrow: str | Mapping[str, str] | None = None,
        year: FishingYear | None = None,
    ) -> None:
        self.history, self.years, self.borrow = history, sorted(years), borrow
        self.year = year or history.calendar.year
        self.name, self.period = runs(years), history.period(self.year.days)
        self.present = self.take(history.known).any(axis=(0, 2))
        own = self.mean(history.rate)
        # The survey counts nothing in a state's off season, while it goes on in other states.
        self.uncounted = (
            np.isnan(own)
            & self.take(history.off_season).all(axis=0)
            & self.take(history.known).any(axis=(0, 1))
        )
        self.own = np.where(self.uncounted | ~self.present[:, None], 0, own)
        self.rate = self.filled(self.own, history.rate)

    @classmethod
    def checked(
        cls, history: History, years: Sequence[int], borrow: Any, parameter: str = "baseline_years"
    ) -> "Baseline":
        if not years:
            raise ParameterError(f'parameter "{parameter}": expected at least one year')
        if lacking := set(years) - set(history.years):
            seasons = ', or no entry in "past_seasons"' if history.calendar.seasons else ""
            hidden = any("withholds" in text for text in history.landings.cautions)
            withheld = "NOAA may have withheld them. " if hidden else ""
            raise ParameterError(
                f'parameter "{parameter}": there are no landings for {runs(lacking)}{seasons}. '
                f"{withheld}"
                f"The years that can be used are {runs(history.years) or 'none'}."
            )
        found = cls(history, years, borrow)
        if not np.nansum(found.rate) > 0:
            raise ParameterError(
                f'parameter "{parameter}": nothing was landed on an open day of {found.name}'
            )
        return found

    def take(self, values: np.ndarray) -> Any:
        return self.history.take(values, self.years, self.year)

    def mean(self, values: np.ndarray) -> Array:
        return mean(self.take(values))

    def filled(self, own: Array, values: Array) -> Array:
        """Daily values with their gaps borrowed. `values` is their whole history."""
        gaps = np.isnan(own)
        if not self.borrow or not gaps.any():
            return own
        count, months = 12 // self.history.months, self.history.months
        by_period = np.array([mean(own[:, self.period == p], 1) for p in range(count)]).T
        if self.borrow == "mean":
            lent = mean(own, 1)[:, None]
        elif self.borrow == "other_years":
            # Each day takes the latest years that have it, as many as the baseline has.
            past = self.history.take(values, self._earlier[::-1], self.year)
            is_among_latest = (~np.isnan(past)).cumsum(axis=0) <= len(self.years)
            lent = mean(np.where(is_among_latest, past, np.nan))
        elif isinstance(self.borrow, Mapping):
            source = np.array([MONTHS.index(self.borrow.get(x, x)) // months for x in MONTHS])
            lent = by_period[:, source[self.year.days.month - 1]]
        else:
            nearest = lenders(~np.isnan(by_period), "nearest") > 0
            lent = mean(np.where(nearest, by_period[:, None], np.nan), 2)[:, self.period]
        return np.where(gaps, lent, own)

    @cached_property
    def _earlier(self) -> list[int]:
        return [year for year in self.history.years if year < self.year.year]

    @cached_property
    def spread_years(self) -> list[int]:
        others = [year for year in reversed(self._earlier) if year not in self.years]
        return sorted([*self.years, *others[: max(0, SPREAD_YEARS - len(self.years))]])

    @cached_property
    def _past(self) -> Array:
        past = self.history.take(self.history.rate, self.spread_years, self.year)
        return np.where(self.present[:, None], past, np.nan)

    def spread(self, weight: Array) -> Spread:
        """The error of the running total, if each group's rate counts each day with this weight.

        Each past year is compared with the projection on the days that it was open, if those days
        hold at least half of the projected landings. If fewer than two years qualify, the whole
        year's spread is used.
        """
        projected = np.nan_to_num(self.rate) * weight
        ratios = self._ratios(weight)
        whole = self._ratios(1.0 * ~np.isnan(self.own))[:, -1:]
        ratios = np.where((~np.isnan(ratios)).sum(axis=0) > 1, ratios, whole)
        error = np.sqrt(np.nan_to_num(self.mean(self.history.error**2))) * weight
        # A period's days share one estimate, and so one error.
        variance = sum(
            ((error * (self.period == p)).cumsum(axis=1) ** 2).sum(axis=0) for p in set(self.period)
        )
        total = projected.sum(axis=0).cumsum()
        return Spread.of(
            ratios, variance / np.where(total > 0, total, np.inf) ** 2, len(self.years)
        )

    def _ratios(self, weight: Array) -> Array:
        """By past year and last day: its landings over the projection's, on the days both know."""
        projected = np.nan_to_num(self.rate) * weight
        seen = ~np.isnan(self._past + self.rate)
        landed, expected = (
            np.where(seen, x, 0).sum(axis=1).cumsum(axis=1)
            for x in (self._past * weight, projected)
        )
        enough = (expected > 0) & (expected >= projected.sum(axis=0).cumsum() / 2)
        return np.asarray(landed / np.where(enough, expected, np.nan))

    def closed_share(self) -> float:
        """The share of the baseline's landings that came on closed days."""
        history = self.history
        closed, opened = (
            sum(history.total(x, year) for year in self.years)
            for x in (history.while_closed, history.while_open)
        )
        return closed / (closed + opened or 1)

    def kinds_of_day(self) -> tuple[float, float] | None:
        """A weekday's rate and a weekend day's, over the mean of the days that were open."""
        history = self.history
        rate, landed = self.take(history.rate), self.take(history.on_weekends)
        weekends = np.nansum(rate * self.take(history.weekend_share))
        whole = np.nansum(self.take(history.while_open))
        if np.isnan(landed).all() or not 0 < weekends < whole * (1 - 1e-9):
            return None
        return (whole - np.nansum(landed)) / (whole - weekends), np.nansum(landed) / weekends

    def day_factors(self, weekend_ratio: float | None) -> Array | None:
        """By group and day, its rate over that of the mean open day, for its day of the week.

        The weekend's rate over a weekday's is given, or else comes from the records. A period that
        was open only on weekends has the weekend's rate already.
        """
        kinds = (1, weekend_ratio) if weekend_ratio else self.kinds_of_day()
        if kinds is None:
            return None
        history, (weekday, weekend) = self.history, kinds
        # The share of the open days that were on weekends.
        by_period = history.weekend_share / np.where(history.share > 0, history.share, np.nan)
        share = self.filled(self.mean(by_period), by_period)
        share = np.nan_to_num(share, nan=len(history.calendar.weekend) / 7)
        usual = share * weekend + (1 - share) * weekday
        own = np.where(self.year.days.day_of_week.isin(history.calendar.weekend), weekend, weekday)
        return np.divide(own, usual, out=np.ones_like(usual), where=usual > 0)

    def relative_error(self) -> Array:
        """For each day, the standard error of the groups' summed rate, as a share of it."""
        errors = self.take(self.history.error)
        years = np.maximum((~np.isnan(errors)).sum(axis=0), 1)
        variance = (np.nansum(errors**2, axis=0) / years**2).sum(axis=0)
        rate = self.own.sum(axis=0)
        return np.asarray(np.sqrt(variance) / np.where((rate > 0) & (variance > 0), rate, np.nan))

    def others(self, named: Sequence[Sequence[int]] = ()) -> list["Baseline"]:
        """This one, those named, the last 1, 3 and 5 years, and the years before this one's."""
        earlier, history = self._earlier, self.history
        before = [year for year in earlier if year < self.years[0]][-len(self.years) :]
        chosen = [
            Baseline.checked(history, years, self.borrow, "other_baselines") for years in named
        ]
        usual = [
            Baseline(history, x, self.borrow)
            for x in (earlier[-1:], earlier[-3:], earlier[-5:], before)
            if x
        ]
        return list({x.name: x for x in (self, *chosen, *usual)}.values())
