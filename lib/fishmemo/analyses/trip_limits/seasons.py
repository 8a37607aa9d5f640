"""When a quota is met under each trip limit, with steps down and split seasons."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from pydantic import ConfigDict, with_config
from typing_extensions import TypedDict

from fishmemo.analyses.season import sources
from fishmemo.analyses.season.baseline import Baseline
from fishmemo.analyses.season.calendar import FishingYear, short
from fishmemo.analyses.season.history import History, PastCalendar
from fishmemo.analyses.season.projection import allowed_days, refuse_unknown
from fishmemo.analyses.trip_limits.limits import Option, Trips
from fishmemo.errors import ParameterError
from fishmemo.models.season import Array, day_met, stepped
from fishmemo.parameters import Level, Positive


@with_config(ConfigDict(extra="forbid"))
class Step(TypedDict):
    """When the share `at` of a season's quota is landed, the trip limit drops to `limit`."""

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
            if not (days := days & allowed_days(year, self.closures)).any():
                raise ParameterError(f'parameter "seasons": "{season}" leaves no day open')
            ends = map(short, year.days[days][[0, -1]])
            found.append((" to ".join(ends), days, share * self.amount))
        return sorted(found, key=lambda part: part[1].argmax())

    def run(
        self, year: FishingYear, daily: Sequence[Array], shares: Sequence[float]
    ) -> Iterator[dict[str, Any]]:
        """Each season's results, from the daily landings before the first step and after each."""
        left = 0.0
        for name, days, own in self.parts(year):
            quota, first = own + left * self.carry_over, int(days.argmax())
            total, steps = stepped(
                [np.where(days, x, 0) for x in daily], [quota * x for x in shares]
            )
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
        trips: Trips,
        logged: pd.Series,
        calendar: PastCalendar,
        quota: Quota,
        steps: Sequence[Step],
        borrow: Any = None,
    ) -> None:
        self.trips, self.calendar, self.quota, self.borrow = trips, calendar, quota, borrow
        self.steps, self._logged = sorted(steps, key=lambda step: step["at"]), logged
        if any(a["at"] == b["at"] or a["limit"] <= b["limit"] for a, b in pairwise(self.steps)):
            raise ParameterError(
                'parameter "step_down": expected each later step to have a lower limit'
            )
        if self.steps and self.steps[0]["limit"] >= (trips.today or np.inf):
            raise ParameterError('parameter "step_down": expected a limit below today\'s')
        self._baselines: dict[Option, Baseline] = {}

    def baseline(self, option: Option) -> Baseline:
        if option not in self._baselines:
            landings = sources.from_logbook(
                self.trips.under(option), self._logged, self.calendar, ()
            )
            self._baselines[option] = Baseline.checked(
                History(landings, self.calendar), self.trips.years, self.borrow
            )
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
        self, options: Sequence[Option], level: float, quota: Quota | None = None
    ) -> pd.DataFrame:
        """A row for each plan and season. With another `quota`, an unknown rate is no error.

        The bounds rerun the year with every rate scaled by the spread of the first season's total.
        """
        rows, year, run = [], self.calendar.year, (quota or self.quota).run
        first = (quota or self.quota).parts(year)[0][1]
        for names, limits, shares in self.plans(options):
            baseline = self.baseline(limits[0])
            daily = [self.baseline(x).rate[0] for x in limits]
            found = list(run(year, daily, shares))
            met = found[0]["limit_met"]
            spread, end = (
                baseline.spread(first[None] * 1.0),
                -1 if pd.isna(met) else year.days.searchsorted(met),
            )
            factors = (spread.factor(0.5 + x)[end] for x in (level / 2, -level / 2))
            bounds = (run(year, [x * factor for x in daily], shares) for factor in factors)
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

    def replayed(self, options: Sequence[Option]) -> pd.DataFrame:
        """The same on each baseline year's own trips. A day that was closed then is unknown."""
        rows = []
        for names, limits, shares in self.plans(options):
            by_date = [
                x.groupby(x["date"].dt.normalize())["pounds"].sum()
                for x in map(self.trips.under, limits)
            ]
            for year in map(self.calendar.year.other, self.trips.years):
                was_open = self.calendar.is_open(pd.DataFrame(index=[0]), year.days)[0] == 1
                daily = [
                    np.where(was_open, x.reindex(year.days, fill_value=0), np.nan) for x in by_date
                ]
                rows += [
                    names | {"year": year.name} | row for row in self.quota.run(year, daily, shares)
                ]
        return pd.DataFrame(rows).drop(columns="unknown")
