"""The limits that a list of rules sets at each place and day."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses.closures import YEAR, closed_days
from fishmemo.analyses.harvest.rules import SCOPE, WEEKDAYS, Regulation

PLACES = {"states": "state", "modes": "mode", "areas": "waters", "counties": "county"}
_ALLOWANCES = {None: 0, "vessel": 1, "angler": 2}


@dataclass(frozen=True)
class Limits:
    """Each is one value for everywhere, or an array. NaN is no limit.

    `above_slot` is as in `harvest.above_slot_share`, and `weekdays` has a bit for each closed one.
    `held` is 1 where a rule has closed some dates with `closed`, and 2 where it has closed all.
    A later `closure` takes the place of an earlier one, and leaves those days closed.
    """

    bag_limit: Any = np.nan
    vessel_limit: Any = np.nan
    min_size: Any = np.nan
    max_size: Any = np.nan
    above_slot: Any = 0
    closed: Any = False
    weekdays: Any = 0
    no_targeting: Any = False
    held: Any = 0

    def where(self, chosen: Any, otherwise: "Limits") -> "Limits":
        """These limits on the chosen rows, and others on the rest."""
        pairs = ((getattr(self, x.name), getattr(otherwise, x.name)) for x in fields(self))
        return Limits(*(np.where(chosen, own, other) for own, other in pairs))

    def no_looser_than(self, today: "Limits") -> "Limits":
        """The stricter of each pair, since landings cannot show what a looser one would add."""
        high = np.fmin(self.max_size, today.max_size)
        return Limits(
            np.fmin(self.bag_limit, today.bag_limit),
            np.fmin(self.vessel_limit, today.vessel_limit),
            np.fmax(self.min_size, today.min_size),
            high,
            # Below today's maximum, an allowance acts on fish that the records do have.
            np.where(
                high == today.max_size,
                np.minimum(self.above_slot, today.above_slot),
                self.above_slot,
            ),
            self.closed | today.closed,
            self.weekdays | today.weekdays,
            self.no_targeting | today.no_targeting,
        )

    def looser_than(self, today: "Limits") -> dict[str, Any]:
        """For each limit, by its name in words, where it is looser than today's."""

        def raised(new: Any, old: Any) -> Any:
            return np.nan_to_num(new, nan=np.inf) > np.nan_to_num(old, nan=np.inf)

        return {
            "bag": raised(self.bag_limit, today.bag_limit),
            "vessel limit": raised(self.vessel_limit, today.vessel_limit),
            "minimum size": raised(-self.min_size, -today.min_size),
            "maximum size": raised(self.max_size, today.max_size),
            "allowance above the slot": (self.above_slot > today.above_slot)
            & ~np.isnan(today.max_size),
            "season": np.greater(today.closed, self.closed),
            "week": (today.weekdays & ~self.weekdays) > 0,
        }

    def loosened(self, today: "Limits") -> list[str]:
        """In words, the limits that are anywhere looser than today's."""
        return [word for word, where in self.looser_than(today).items() if np.any(where)]

    def differ_from(self, other: "Limits") -> Any:
        """Where any limit is not the other's."""
        found: Any = False
        for name in (x.name for x in fields(self) if x.name != "held"):
            own, theirs = getattr(self, name), getattr(other, name)
            found = found | ((own != theirs) & ((own == own) | (theirs == theirs)))
        return found


class Where:
    """Some places and days: a frame's `state`, `mode`, `waters`, `day` (from 0, in a leap year)."""

    def __init__(self, rows: pd.DataFrame) -> None:
        self.rows, self.day = rows, rows["day"].to_numpy()
        self._found: dict[tuple[str, Any], np.ndarray] = {}

    def matches(self, rule: Mapping[str, Any]) -> Any:
        """Which rows a rule applies to, or True if it names no scope."""
        found: Any = True
        for name in filter(rule.get, SCOPE):
            found = found & self._among(name, rule[name] if name == "dates" else tuple(rule[name]))
        return found

    def in_force(self, past: Regulation, today: Limits, unset: Limits) -> Limits:
        """The limits that held: the past rules in the places and years that they name, and
        today's elsewhere."""
        reached: Any = False
        for rule in past:
            reached = reached | self.matches({**rule, "dates": None})
        return self.limits(past, unset).where(reached, today) if past else today

    def _among(self, name: str, wanted: Any) -> np.ndarray:
        if (name, wanted) not in self._found:
            self._found[name, wanted] = (
                _days(wanted)[self.day]
                if name == "dates"
                else self.rows[PLACES.get(name, "year")].isin(wanted).to_numpy()
            )
        return self._found[name, wanted]

    def limits(self, rules: Regulation, before: Limits | None = None) -> Limits:
        """A later rule overrides an earlier one, field by field."""
        limits = before or Limits()
        for rule in rules:
            here = self.matches(rule)
            changes = dict(self._setting(*item) for item in rule.items() if item[0] not in SCOPE)
            if "closed" in rule:
                changes["held"] = rule["closed"] * (1 if rule.get("dates") else 2)
            elif rule.get("closure"):
                changes["closed"] = changes["closed"] | (limits.held > 0)
            elif "closure" in rule:
                changes |= {"closed": limits.held == 2, "held": 2 * (limits.held == 2)}
            if here is not True:
                changes = {x: np.where(here, new, getattr(limits, x)) for x, new in changes.items()}
            limits = replace(limits, **changes)
        return limits

    def _setting(self, name: str, value: Any) -> tuple[str, Any]:
        if name == "closure":
            return "closed", self._among("dates", value) if value else False
        if name == "closed_weekdays":
            return "weekdays", sum(1 << WEEKDAYS.index(day) for day in value)
        if name == "above_slot":
            return name, _ALLOWANCES[value]
        return name, np.nan if value is None else value

    def closed(self, limits: Limits) -> Any:
        """Which rows are closed. With no `weekday` for them, it is the share of the week."""
        if not np.any(limits.weekdays):
            return limits.closed * 1.0
        if "weekday" in self.rows:
            return (
                np.maximum(limits.closed, limits.weekdays >> self.rows["weekday"].to_numpy() & 1)
                * 1.0
            )
        return np.maximum(limits.closed, sum(limits.weekdays >> day & 1 for day in range(7)) / 7)


@cache
def _days(dates: str) -> np.ndarray:
    days = closed_days(dates)
    return np.array([day in days for day in YEAR])


def calendar(catch: pd.DataFrame) -> Where:
    """Every day of the year, in turn, at each place that has records."""
    places = catch[[*PLACES.values()]].drop_duplicates()
    return Where(places.merge(pd.DataFrame({"day": range(len(YEAR))}), how="cross"))
