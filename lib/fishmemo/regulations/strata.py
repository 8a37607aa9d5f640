"""The limits that a regulation sets, and the days that it closes, by place and date."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fishmemo.errors import ParameterError
from fishmemo.inputs.fishery.codes import WATERS_SPELLINGS
from fishmemo.regulations.dates import YEAR, day_numbers, within
from fishmemo.regulations.limits import FIELDS, Flags, Limits, Regulation
from fishmemo.regulations.rules import SCOPE

# The column of the records that each part of a rule's scope is matched with.
PLACES = {"states": "state", "modes": "mode", "areas": "waters", "counties": "county"}


class TripStrata:
    """Trips, or groups of trips, each with a place and a date that a rule may apply to.

    `rows` has the columns in `PLACES`, and `day`, which is a position in `dates.YEAR`. It needs a
    `year` only for past rules. If it has no `weekday` (from 0 for Monday), each row stands for
    every day of the week alike.
    """

    def __init__(self, rows: pd.DataFrame) -> None:
        self.rows = rows
        self._matched: dict[tuple[str, Any], NDArray[np.bool_]] = {}

    def __len__(self) -> int:
        return len(self.rows)

    @classmethod
    def on_dates(cls, places: pd.DataFrame, dates: pd.DatetimeIndex) -> "TripStrata":
        """Each of some places on each of the dates in turn."""
        days = {"day": day_numbers(dates), "weekday": dates.day_of_week, "year": dates.year}
        return cls(places[[*PLACES.values()]].merge(pd.DataFrame(days), how="cross"))

    @classmethod
    def all_year(cls, records: pd.DataFrame) -> "TripStrata":
        """Each place that has records, on each day of a leap year in turn."""
        places = records[[*PLACES.values()]].drop_duplicates()
        return cls(places.merge(pd.DataFrame({"day": range(len(YEAR))}), how="cross"))

    def matches(self, rule: Mapping[str, Any]) -> Flags:
        """Which rows a rule applies to, or True if it names no scope."""
        found: Flags = True
        for name in filter(rule.get, SCOPE):
            wanted = rule[name] if name == "dates" else tuple(rule[name])
            found = found & self._among(name, wanted)
        return found

    def limits(self, rules: Regulation, beneath: Limits | None = None) -> Limits:
        """What some rules come to on each row, when they are laid over the limits `beneath`.

        A later rule overrides an earlier one, field by field.
        """
        limits = Limits() if beneath is None else beneath
        for rule in rules:
            changes = {x: row.as_limit(rule[x]) for x, row in FIELDS.items() if x in rule}
            changes |= self._closed_dates(rule, limits)
            applies = self.matches(rule)
            if applies is not True:
                changes = {
                    name: np.where(applies, value, getattr(limits, name))
                    for name, value in changes.items()
                }
            limits = replace(limits, written=(*limits.written, rule), **changes)
        return limits

    def when_fished(self, past: Regulation, today: Limits, unset: Limits) -> Limits:
        """The limits under which the trips were made.

        They are the `past` rules in the places and years that those name, and today's elsewhere.
        `unset` is what stands where no rule says.
        """
        if not past:
            return today
        named: Flags = False
        for rule in past:
            named = named | self.matches({**rule, "dates": None})
        return self.limits(past, unset).only_on(named, today)

    def share_closed(self, limits: Limits) -> NDArray[np.float64]:
        """1 for each closed row and 0 for each open one.

        A row with no day of the week is closed for the share of the week that is.
        """
        closed = np.zeros(len(self)) + limits.closed
        if not limits.closed_weekdays.any():
            return closed
        by_weekday = np.broadcast_to(limits.closed_weekdays, (7, len(self)))
        if "weekday" in self.rows:
            own_day = by_weekday[self.rows["weekday"].to_numpy(), np.arange(len(self))]
            return np.maximum(closed, own_day)
        return np.maximum(closed, by_weekday.mean(axis=0))

    def _closed_dates(self, rule: Mapping[str, Any], before: Limits) -> dict[str, Flags]:
        """What a rule makes of the closed dates, where it applies."""
        if "closed" in rule:
            all_year = rule["closed"] and not rule.get("dates")
            return {"closed": rule["closed"], "closure": False, "closed_all_year": all_year}
        if rule.get("closure"):
            stays_closed = np.logical_and(before.closed, np.logical_not(before.closure))
            in_closure = self._among("dates", rule["closure"])
            return {"closed": stays_closed | in_closure, "closure": in_closure & ~stays_closed}
        if "closure" in rule:
            # Lifting the closure reopens every date, unless the whole year has been closed.
            return {"closed": before.closed_all_year, "closure": False}
        return {}

    def _among(self, name: str, wanted: Any) -> NDArray[np.bool_]:
        """Which rows have one of the `wanted` values of a part of the scope."""
        if (name, wanted) not in self._matched:
            if name == "dates":
                found = within(wanted)[self.rows["day"].to_numpy()]
            else:
                found = self.rows[PLACES.get(name, "year")].isin(wanted).to_numpy()
            self._matched[name, wanted] = found
        return self._matched[name, wanted]


def places_within(groups: pd.DataFrame, rules: Regulation) -> pd.DataFrame:
    """The places in each `group`, as finely as the rules tell them apart.

    Where the groups lack a column, a place is made for each value that a rule names, and one for
    all other values.
    """
    places = groups.reset_index(drop=True).assign(group=np.arange(len(groups)))
    if "area" in places:
        places["waters"] = places["area"].map(WATERS_SPELLINGS)
    for name, column in PLACES.items():
        if column not in places:
            named = dict.fromkeys(value for rule in rules for value in rule.get(name, ()))
            places = places.merge(pd.DataFrame({column: [*named, None]}), how="cross")
    return places


def one_limit(rules: Regulation, field: str, states: Sequence[str] = ()) -> float | None:
    """The value that today's rules give a limit wherever and whenever the fishery is open."""
    groups = pd.DataFrame({"state": states}) if states else pd.DataFrame(index=[0])
    leap_year = pd.date_range("2000-01-01", "2000-12-31")
    strata = TripStrata.on_dates(places_within(groups, rules), leap_year)
    limits = strata.limits(rules)
    is_open = strata.share_closed(limits) < 1
    values = np.unique(np.broadcast_to(getattr(limits, field), len(strata))[is_open])
    if len(values) != 1:
        raise ParameterError(
            f'parameter "current_rules": this method needs one "{field}" for all the trips. Choose '
            '"states" that share one, or use the harvest_reduction notebook.'
        )
    return None if np.isnan(values[0]) else float(values[0])
