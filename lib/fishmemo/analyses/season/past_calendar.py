"""The days on which each group of a fishery was open in past years."""

from collections.abc import Mapping, Sequence
from copy import copy
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses.season.calendar import NEVER_OPEN, FishingYear, short
from fishmemo.errors import ParameterError
from fishmemo.formats import sentence
from fishmemo.inputs.columns import matched
from fishmemo.models.season import Array
from fishmemo.regulations.dates import WEEKDAYS
from fishmemo.regulations.limits import CLOSING, Limits, Regulation
from fishmemo.regulations.rules import uses
from fishmemo.regulations.strata import TripStrata, places_within


class PastCalendar:
    """When each group could fish.

    With no `seasons`, that is whenever the rules of the day left any of its fishery open: `past`
    in the places and years that it names, and `today` elsewhere.
    """

    def __init__(
        self,
        year: FishingYear,
        seasons: Mapping[int, Any] | None = None,
        weekend: Sequence[str] = WEEKDAYS[5:],
        today: Regulation = (),
        past: Regulation = (),
    ) -> None:
        self.today, self.past = today, past
        self.year, self.seasons = year, seasons or {}
        self.weekend = [WEEKDAYS.index(day) for day in weekend]

    @property
    def has_closures(self) -> bool:
        return bool(self.seasons) or uses([self.today, self.past], *CLOSING)

    def for_year(self, year: int) -> "PastCalendar":
        """The same past, with another year to project."""
        found = copy(self)
        found.year = self.year.other(year)
        return found

    def under_way(self, opens: str) -> "PastCalendar":
        """With the season of the projected year too, if the other years' are given."""
        if not self.seasons or self.year.year in self.seasons:
            return self
        days = self.year.days[self.year.open(opens, "opens", onward=True)]
        runs = days.to_series().groupby((days.to_series().diff().dt.days != 1).cumsum())
        season = " and ".join(f"{short(x.iloc[0])} to {short(x.iloc[-1])}" for _, x in runs)
        found = copy(self)
        found.seasons = {**self.seasons, self.year.year: season or NEVER_OPEN}
        return found

    def is_open(self, groups: pd.DataFrame, days: pd.DatetimeIndex) -> Array:
        """By group and day: 1 or 0, and NaN in a year for which no season is given."""
        if not self.has_closures:
            return np.ones((len(groups), len(days)))
        if not self.seasons:
            return self._open_by_rules(groups, days)
        found = np.full((len(groups), len(days)), np.nan)
        for year in self.seasons:
            columns = days.get_indexer(self.year.other(year).days)
            is_wanted = columns >= 0
            found[:, columns[is_wanted]] = self._open_by_seasons(groups, year)[:, is_wanted]
        return found

    def _open_by_rules(self, groups: pd.DataFrame, days: pd.DatetimeIndex) -> Array:
        places = places_within(groups, [*self.today, *self.past])
        strata = TripStrata.on_dates(places, days)
        limits = strata.when_fished(self.past, strata.limits(self.today), Limits())
        is_open = pd.DataFrame(1 - strata.share_closed(limits).reshape(len(places), -1))
        return is_open.groupby(places["group"].to_numpy()).max().to_numpy()

    def _open_by_seasons(self, groups: pd.DataFrame, number: int) -> Array:
        """By group and day of one fishing year. Each group must have one season in it."""
        year, given = self.year.other(number), self.seasons[number]
        if not isinstance(given, dict):
            return np.ones((len(groups), 1)) * year.open(given, "past_seasons")
        if groups.columns.empty:
            raise ParameterError(
                f'parameter "past_seasons": {number} has a season for each group, but the landings '
                "are taken here as one total. Give one season for the year."
            )
        found = np.zeros((len(groups), len(year.days)))
        names, has_season = sorted(set(groups.to_numpy().ravel())), np.zeros(len(groups), bool)
        for name, season in given.items():
            value = matched(name, names, "past_seasons", "groups")
            chosen = (groups == value).any(axis=1).to_numpy()
            if (has_season & chosen).any():
                raise ParameterError(
                    f'parameter "past_seasons": in {number}, "{name}" overlaps another group'
                )
            has_season |= chosen
            found[chosen] = year.open(season, "past_seasons")
        if not has_season.all():
            lacking = group_names(groups[~has_season])[0]
            raise ParameterError(f'parameter "past_seasons": {number} has no season for {lacking}')
        return found


def group_names(groups: pd.DataFrame) -> list[str]:
    varying = groups.loc[:, groups.nunique() > 1] if len(groups) > 1 else groups
    return [", ".join(map(sentence, row)) or "All" for row in varying.to_numpy()]
