"""The shortest closure that would make up what a regulation lacks of its target."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses.harvest.estimates import Estimator
from fishmemo.analyses.harvest.monthly import COMMON_DAYS, MonthlyLandings
from fishmemo.analyses.harvest.sizes import FISH, POUNDS
from fishmemo.analyses.harvest.target import Target
from fishmemo.models import harvest
from fishmemo.regulations.dates import YEAR, day_name
from fishmemo.regulations.limits import Regulation


class ClosureSearch:
    """Tries every run of days, with each month's catch spread evenly over its open days."""

    def __init__(self, monthly: MonthlyLandings, estimator: Estimator, target: Target) -> None:
        self.monthly, self.target = monthly, target
        self.unit = POUNDS if target.unit == "pounds" else FISH
        self.mortality = np.reshape(estimator.mortality, (-1, 1))
        rows = monthly.replay.rows
        if self.unit == POUNDS:
            caught = rows["pounds"] + rows["released"] * (estimator.release_weight or 0)
        else:
            caught = rows["kept"] + rows["released"]
        # For each row, its angler trips and its catch.
        self._fishing = np.array([rows["effort"], caught], dtype=float)
        self._fishing_today = monthly.summed(self._fishing)

    def closures(self, options: Mapping[Any, Regulation], reductions: pd.Series) -> pd.DataFrame:
        """For each option, the `closure_needed` beside it, and the `closure_days` that it lasts.

        An option that meets the target needs 0 days. Both columns are missing if there is no
        target, if it cannot be judged on part of a year, if the option's reduction is unknown, or
        if no closure would be enough.
        """
        found: dict[Any, tuple[str | None, int]] = {}
        for name, rules in options.items():
            if self.target.share is None or self.target.lacking or np.isnan(reductions[name]):
                continue
            shortfall = (self.target.share - reductions[name]) * self.target.base
            if shortfall <= 1e-12 * self.target.base:
                found[name] = (None, 0)
            elif run := self._shortest_run(rules, shortfall):
                first, days = run
                found[name] = (_in_words(first, days), days)
        types = {"closure_needed": "str", "closure_days": float}
        table = pd.DataFrame.from_dict(found, orient="index", columns=list(types))
        return table.reindex(list(options)).astype(types)

    def _shortest_run(self, rules: Regulation, shortfall: float) -> tuple[int, int] | None:
        """The first day and the length of the shortest closure that saves the `shortfall`."""
        monthly, replay = self.monthly, self.monthly.replay
        effort, caught = self._fishing_today
        caught_if_closed = caught
        if replay.moves([rules]):
            fishing = self._fishing * replay.trips_made(rules)
            no_targeting = replay.limits(rules, replay.all_rows).no_targeting
            stopped = np.where(no_targeting, np.nan_to_num(replay.rows["sought"]), 0)
            effort, caught = monthly.summed(fishing)
            _, caught_if_closed = monthly.summed(fishing * (1 - stopped))
        taken = monthly.landed(rules)[self.unit]
        taken_if_closed = monthly.if_closed(rules)[self.unit]
        if self.target.measure == "kill":
            dying = self.mortality
            taken = (1 - dying) * taken + dying * caught
            taken_if_closed = (1 - dying) * taken_if_closed + dying * caught_if_closed
        daily, shift = monthly.daily(taken, rules), replay.response.effort_shift
        daily_effort = monthly.daily(effort, rules) if shift else daily
        daily_if_closed = monthly.daily(taken_if_closed, rules)
        return harvest.shortest_closure(daily, daily_effort, shortfall, shift, daily_if_closed)


def _in_words(first: int, days: int) -> str:
    """`Nov 15 to Jan 4`, from a position among the days of a common year and a length."""
    ends = (YEAR[COMMON_DAYS[day % len(COMMON_DAYS)]] for day in (first, first + days - 1))
    return " to ".join(dict.fromkeys(map(day_name, ends)))
