"""A mean year's landings by place and month under any regulation, and their spread over days."""

from dataclasses import replace

import numpy as np
import pandas as pd

from fishmemo.analyses.harvest.replay import Replay
from fishmemo.models.harvest import Array
from fishmemo.regulations.dates import MONTH_OF_DAY, YEAR
from fishmemo.regulations.limits import KINDS, Regulation
from fishmemo.regulations.rules import only

# The positions in `YEAR` of the 365 days that every year has, and the month of each, from 0.
COMMON_DAYS = [number for number, day in enumerate(YEAR) if day != (2, 29)]
MONTH_OF_COMMON_DAY = MONTH_OF_DAY[COMMON_DAYS] - 1


class MonthlyLandings:
    """Each array of landings is by unit (`FISH` or `POUNDS`), place and month.

    The places are the replay's, and `before` is the status quo.
    """

    def __init__(self, replay: Replay) -> None:
        self.replay, self.places = replay, replay.places
        self._weight = replay.rows["yearly"].to_numpy()
        self._state, states = pd.factorize(self.places["state"].fillna("not known"), sort=True)
        self.states = list(states)
        self._landed: dict[str, Array] = {}
        self._under_limits: dict[str, Array] = {}
        self._day_shares: dict[str, Array] = {}
        self.before = self.summed(replay.before)

    def summed(self, amounts: Array) -> Array:
        """Sum each row of some amounts by place and month.

        The amounts may be for all of the replay's rows, or for the landing rows alone.
        """
        count = amounts.shape[1]
        cell, weight = self.replay.place_and_month[:count], self._weight[:count]
        sums = [np.bincount(cell, amount * weight, 12 * len(self.places)) for amount in amounts]
        return np.array(sums, dtype=float).reshape(len(amounts), -1, 12)

    def landed(self, rules: Regulation) -> Array:
        if (key := repr(rules)) not in self._landed:
            self._landed[key] = self.summed(self.replay.after(rules))
        return self._landed[key]

    def on_open_days(self, amounts: Array) -> Array:
        """The sums without the trips that were made on closed days."""
        return self.summed(amounts * self.replay.was_open)

    def under_limits(self, rules: Regulation) -> Array:
        """What the trips of open days land under a regulation's limits, without its closures."""
        if (key := repr(rules)) not in self._under_limits:
            limits = self.replay.limits(rules).with_season_of(self.replay.when_fished)
            self._under_limits[key] = self.on_open_days(
                self.replay.after(rules, limits, moved=False)
            )
        return self._under_limits[key]

    def if_closed(self, rules: Regulation) -> Array:
        """What the trips would still land under a regulation if their day were closed."""
        limits = replace(self.replay.limits(rules), closed=True)
        return self.summed(self.replay.after(rules, limits, moved=False))

    def by_state(self, landed: Array) -> Array:
        """Landings by unit and state, in the order of `states`."""
        return np.array([np.bincount(self._state, by_place) for by_place in landed.sum(axis=2)])

    def daily(self, amount: Array, rules: Regulation) -> Array:
        """One amount by place and month, as a total for each of the `COMMON_DAYS`.

        A month's amount is spread evenly over the days that the regulation leaves open.
        """
        season = only(rules, KINDS["season"])
        if (key := repr(season)) not in self._day_shares:
            self._day_shares[key] = self._share_of_month(season)
        return np.asarray((amount[:, MONTH_OF_COMMON_DAY] * self._day_shares[key]).sum(axis=0))

    def _share_of_month(self, season: Regulation) -> Array:
        """By place and day: the day's share of its month's open days."""
        calendar = self.replay.calendar
        closed = calendar.strata.share_closed(self.replay.limits(season, calendar))
        is_open = 1 - closed.reshape(-1, len(YEAR))[:, COMMON_DAYS]
        month_starts = np.searchsorted(MONTH_OF_COMMON_DAY, range(12))
        open_days = np.add.reduceat(is_open, month_starts, axis=1)
        return np.asarray(is_open / np.where(open_days > 0, open_days, 1)[:, MONTH_OF_COMMON_DAY])
