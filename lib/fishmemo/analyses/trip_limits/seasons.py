"""When a quota is met under each trip limit, with steps down and split seasons."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property, partial
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from pydantic import ConfigDict, with_config
from typing_extensions import TypedDict

from fishmemo.analyses.season.baseline import Baseline
from fishmemo.analyses.season.calendar import FishingYear, short
from fishmemo.analyses.season.cases import Case
from fishmemo.analyses.season.catch_rates import AS_BASELINE
from fishmemo.analyses.season.history import History
from fishmemo.analyses.season.in_season import SoFar, landed_so_far
from fishmemo.analyses.season.ledger import Ledger
from fishmemo.analyses.season.measures import Measure
from fishmemo.analyses.season.past_calendar import PastCalendar
from fishmemo.analyses.season.projection import (
    Projection,
    Projector,
    daily_landings,
    refuse_unknown,
)
from fishmemo.analyses.trip_limits.from_cells import CellTotals
from fishmemo.analyses.trip_limits.limits import Option, Trips
from fishmemo.errors import ParameterError
from fishmemo.models.season import Array, day_met, stepped
from fishmemo.parameters import Level, Positive
from fishmemo.regulations.closed_days import allowed_days


@with_config(ConfigDict(extra="forbid"))
class StepDown(TypedDict):
    """When the share `at` of a quota is landed, the trip limit drops to `limit`.

    Attributes
    ----------
    at, limit
        That share, and that limit as a number in the unit of the trip limits.
    """

    at: Level
    limit: Positive


@dataclass(frozen=True)
class Quota:
    """A year's quota, the share of it that each of the `seasons` has, and the days never open."""

    amount: float
    seasons: Mapping[str, float]
    carry_over: bool = True
    closures: Sequence[str] = ()

    def __post_init__(self) -> None:
        if self.seasons and (
            abs(sum(self.seasons.values()) - 1) > 1e-6 or 0 in self.seasons.values()
        ):
            raise ParameterError(
                'parameter "seasons": expected shares of the quota above zero that add up to 100%'
            )

    def parts(self, year: FishingYear) -> list[tuple[str, np.ndarray, float]]:
        """Each season's name, open days and quota, in order."""
        found, taken = [], np.zeros(len(year.days), dtype=bool)
        for season, share in (self.seasons or {year.starts: 1.0}).items():
            days = year.open(season, "seasons", onward=True)
            if (both := days & taken).any():
                raise ParameterError(
                    f'parameter "seasons": "{season}" overlaps another season on '
                    f"{short(year.days[both][0])}"
                )
            taken |= days
            if not (days := days & allowed_days(year.days, self.closures)).any():
                raise ParameterError(f'parameter "seasons": "{season}" leaves no day open')
            ends = map(short, year.days[days][[0, -1]])
            found.append((" to ".join(ends), days, share * self.amount))
        return sorted(found, key=lambda part: part[1].argmax())

    def run(
        self,
        year: FishingYear,
        landed_in: Callable[[np.ndarray, np.ndarray, float], tuple[Array, list[int]]],
    ) -> Iterator[dict[str, Any]]:
        """Each season's results.

        `landed_in` takes a season's open days, all the days whose landings count toward it, and
        its quota. It gives the running total and the days of any steps down.
        """
        left, parts, places = 0.0, self.parts(year), np.arange(len(year.days))
        starts = [0, *(int(days.argmax()) for _, days, _ in parts[1:]), len(places)]
        for (name, days, own), (start, end) in zip(parts, pairwise(starts), strict=True):
            quota, first = own + left * self.carry_over, int(days.argmax())
            total, steps = landed_in(days, (places >= start) & (places < end), quota)
            met = day_met(total, quota) if quota else first - 1
            landed = total[-1 if met is None else met] if quota else 0.0
            left = float(np.maximum(quota - landed, 0))
            yield {
                "opens": year.date(first),
                "limit_met": year.date(met),
                "open_days": days[: None if met is None else met + 1].sum()
                if landed == landed
                else np.nan,
                "landings": landed,
                "season": name,
                "quota": quota,
                "steps_down": year.date(steps[0] if steps else None),
                "unknown": int(np.isnan(total).argmax()) if np.isnan(landed) else None,
            }


class Seasons:
    """The seasons that each trip limit gives, on the baseline's daily rates and in past years."""

    def __init__(
        self,
        trips: Trips | CellTotals,
        logged: pd.Series,
        calendar: PastCalendar,
        quota: Quota,
        steps: Sequence[StepDown],
        borrow: Any = None,
        as_of: date | None = None,
        method: Callable[[Array, Array], Array] = daily_landings,
    ) -> None:
        self.as_of, self.method = as_of, method
        self.trips, self.calendar, self.quota, self.borrow = trips, calendar, quota, borrow
        self.steps, self._logged = sorted(steps, key=lambda step: step["at"]), logged
        if any(a["at"] == b["at"] or a["limit"] <= b["limit"] for a, b in pairwise(self.steps)):
            raise ParameterError(
                'parameter "step_down": expected each later step to have a lower limit'
            )
        if self.steps and self.steps[0]["limit"] >= (trips.today or np.inf):
            raise ParameterError('parameter "step_down": expected a limit below today\'s')
        self._baselines: dict[Option, Baseline] = {}
        self._projections: dict[Any, Projection] = {}
        self._histories: dict[Option, History] = {}
        self.catch_rate, self._first_calendar = AS_BASELINE, calendar

    def for_cases(self, cases: Sequence[Case]) -> list[tuple[Case, "Seasons"]]:
        """The same seasons in each case. Only this one's own year can be under way."""
        by_year: dict[int, Seasons] = {}
        found = []
        for case in cases:
            if case.year not in by_year:
                year = by_year[case.year] = copy(self)
                year.calendar, year.catch_rate = self.calendar.for_year(case.year), case.rate
                year.as_of = self.as_of if case.year == self.calendar.year.year else None
                year._baselines, year._projections = {}, {}
            # A year's allocations share its projections, and differ only in their quota.
            one = copy(by_year[case.year])
            one.quota = replace(self.quota, amount=case.ledger.target)
            found.append((case, one))
        return found

    def at_baseline_rates(self) -> "Seasons":
        """These seasons if the catch rate did not change."""
        found = copy(self)
        found.catch_rate = AS_BASELINE
        return found

    @cached_property
    def so_far(self) -> SoFar | None:
        """This year's landings, as they were reported."""
        if not self.as_of:
            return None
        history = History(self.trips.landings(None, self._logged, self.calendar), self.calendar)
        return landed_so_far(history, self.as_of, self.open_days[None] * 1.0)

    @property
    def open_days(self) -> np.ndarray:
        return np.any([days for _, days, _ in self.quota.parts(self.calendar.year)], axis=0)

    def projection(
        self, option: Option, level: float, days: np.ndarray, window: Any = True, pace: float = 1
    ) -> Projection:
        """One season under one trip limit, as `season_length` would project it."""
        key = (option, level, days.tobytes(), np.asarray(window).tobytes(), pace, self.catch_rate)
        if key not in self._projections:
            projector = Projector(
                self.baseline(option),
                Ledger(np.inf),
                level=level,
                so_far=self.so_far,
                pace=pace,
                method=self.method,
                catch_rate=self.catch_rate,
            )
            self._projections[key] = Projection(projector, days, Measure(), window)
        return self._projections[key]

    def baseline(self, option: Option) -> Baseline:
        if option not in self._histories:
            landings = self.trips.landings(option, self._logged, self._first_calendar)
            self._histories[option] = History(landings, self._first_calendar)
        if option not in self._baselines:
            history = self._histories[option].for_year(self.calendar.year.year)
            self._baselines[option] = Baseline.checked(history, self.trips.years, self.borrow)
        return self._baselines[option]

    def plans(
        self, options: Sequence[Option]
    ) -> Iterator[tuple[dict[str, Any], list[Option], list[float]]]:
        """Each option alone, and with the steps that are below it: names, limits and shares."""
        for option in options:
            start = option.limit or self.trips.today or np.inf
            lower = [step for step in self.steps if step["limit"] < start]
            for steps in [[], lower][: 1 + bool(lower)]:
                names = {
                    "trip_limit": start if start < np.inf else np.nan,
                    "case": option.case,
                    "name": self.trips.name(option),
                    "step_down": bool(steps),
                }
                yield (
                    names,
                    [option, *(Option(x["limit"]) for x in steps)],
                    [x["at"] for x in steps],
                )

    def projected(
        self, options: Sequence[Option], level: float, quota: Quota | None = None, pace: float = 1
    ) -> pd.DataFrame:
        """A row for each plan and season. With another `quota`, an unknown rate is no error.

        The interval runs the year again at each bound of the running total.
        """
        rows, year = [], self.calendar.year
        for names, limits, shares in self.plans(options):
            baseline = self.baseline(limits[0])
            found, *bounds = (
                (quota or self.quota).run(
                    year, partial(self._projected_total, limits, shares, level, pace, side)
                )
                for side in (0, 1, -1)
            )
            for row, fast, slow in zip(found, *bounds, strict=True):
                if (day := row.pop("unknown")) is not None and not quota:
                    refuse_unknown(baseline, day, f"the season under {names['name']}")
                interval = {
                    "earliest": fast["limit_met"],
                    "latest": slow["limit_met"],
                    "open_days_lower": fast["open_days"],
                    "open_days_upper": slow["open_days"],
                }
                rows.append(names | row | interval)
        return pd.DataFrame(rows)

    def _projected_total(
        self,
        limits: Sequence[Option],
        shares: Sequence[float],
        level: float,
        pace: float,
        side: int,
        days: np.ndarray,
        window: np.ndarray,
        quota: float,
    ) -> tuple[Array, list[int]]:
        start, *later = (self.baseline(option).rate[0] for option in limits)
        left = [rate / np.where(start == 0, 1, start) for rate in later]
        projection = self.projection(limits[0], level, days, window, pace)
        return projection.with_steps(side, [quota * share for share in shares], left)

    def replayed(self, options: Sequence[Option]) -> pd.DataFrame:
        """The same on each baseline year's own trips. A day that was closed then is unknown."""
        rows = []
        for names, limits, shares in self.plans(options):
            for year in map(self.calendar.year.other, self.trips.years):
                daily = [self._own_days(option, year) for option in limits]
                found = self.quota.run(year, partial(self._replayed_total, daily, shares))
                rows += [names | {"year": year.name} | row for row in found]
        return pd.DataFrame(rows).drop(columns="unknown")

    def _own_days(self, option: Option, year: FishingYear) -> Array:
        history = self.baseline(option).history
        was_open = self.calendar.is_open(pd.DataFrame(index=[0]), year.days)[0] == 1
        known = history.take(history.known, [year.year], year)[0, 0]
        known = known & ~year.days.isin(history.landings.uncovered)
        if history.landings.by_date is None:
            daily = history.take(history.rate, [year.year], year)[0, 0]
        else:
            daily = history.landings.by_date["pounds"].reindex(year.days, fill_value=0)
        return np.where(was_open & known, daily, np.nan)

    def _replayed_total(
        self,
        daily: Sequence[Array],
        shares: Sequence[float],
        days: np.ndarray,
        _: Any,
        quota: float,
    ) -> tuple[Array, list[int]]:
        landed = [self.method(x[None], days[None] * 1.0)[0] for x in daily]
        return stepped(landed, [quota * share for share in shares])
