"""The days on which each group of a fishery was open in past years."""

from collections.abc import Mapping, Sequence
from copy import copy
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses.closures import places_of
from fishmemo.analyses.harvest.limits import PLACES, Limits, Where
from fishmemo.analyses.harvest.rules import CLOSING, WEEKDAYS, Regulation, uses
from fishmemo.analyses.season.calendar import NEVER_OPEN, FishingYear, short
from fishmemo.errors import ParameterError
from fishmemo.formats import sentence
from fishmemo.inputs.columns import matched
from fishmemo.inputs.fishery import codes
from fishmemo.models.season import Array


def places_within(groups: pd.DataFrame, rules: Regulation) -> pd.DataFrame:
    """The places in each `group`, as finely as the rules tell them apart."""
    places = groups.reset_index(drop=True).assign(group=np.arange(len(groups)))
    if "area" in places:
        places["waters"] = places["area"].map(codes.WATERS_SPELLINGS)
    for name, column in PLACES.items():
        if column not in places:
            named = dict.fromkeys(x for rule in rules for x in rule.get(name, ()))
            places = places.merge(pd.DataFrame({column: [*named, None]}), how="cross")
    return places


def on_days(places: pd.DataFrame, days: pd.DatetimeIndex) -> Where:
    """Each place on each of the days in turn."""
    dates = pd.DataFrame({"day": places_of(days), "weekday": days.day_of_week, "year": days.year})
    return Where(places[[*PLACES.values()]].merge(dates, how="cross"))


def one_limit(rules: Regulation, field: str, states: Sequence[str] = ()) -> float | None:
    """The value that today's rules give a limit wherever and whenever the fishery is open."""
    groups = pd.DataFrame({"state": states}) if states else pd.DataFrame(index=[0])
    where = on_days(places_within(groups, rules), FishingYear(2000).days)
    limits, everywhere = where.limits(rules), np.zeros(len(where.day))
    values = np.unique((getattr(limits, field) + everywhere)[where.closed(limits) + everywhere < 1])
    if len(values) != 1:
        raise ParameterError(
            f'parameter "current_rules": this method needs one "{field}" for all the trips. Choose '
            '"states" that share one, or use the harvest_reduction notebook.'
        )
    return None if np.isnan(values[0]) else float(values[0])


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

    def under_way(self, opens: str) -> "PastCalendar":
        """With the season of the projected year too, if the other years' are given."""
        if not self.seasons or self.year.year in self.seasons:
            return self
        days = self.year.days[self.year.open(opens, "opens", onward=True)]
        runs = days.to_series().groupby((days.to_series().diff().dt.days != 1).cumsum())
        season = " and ".join(f"{short(x.iloc[0])} to {short(x.iloc[-1])}" for _, x in runs)
        (found := copy(self)).seasons = {**self.seasons, self.year.year: season or NEVER_OPEN}
        return found

    def _open_by_rules(self, groups: pd.DataFrame, days: pd.DatetimeIndex) -> Array:
        places = places_within(groups, [*self.today, *self.past])
        where = on_days(places, days)
        closed = where.closed(where.in_force(self.past, where.limits(self.today), Limits()))
        is_open = pd.DataFrame(1 - (closed + np.zeros(len(where.day))).reshape(len(places), -1))
        return is_open.groupby(places["group"].to_numpy()).max().to_numpy()

    def is_open(self, groups: pd.DataFrame, days: pd.DatetimeIndex) -> Array:
        """By group and day: 1 or 0, and NaN in a year for which no season is given."""
        if self.has_closures and not self.seasons:
            return self._open_by_rules(groups, days)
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
