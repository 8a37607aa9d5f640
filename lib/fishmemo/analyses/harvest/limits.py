"""The limits that a list of rules sets at each place and day."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses.closures import YEAR, closed_days
from fishmemo.analyses.harvest.rules import SCOPE, WEEKDAYS, Regulation

PLACES = {"states": "state", "modes": "mode", "areas": "waters"}
_ALLOWANCES = {None: 0, "vessel": 1, "angler": 2}


@dataclass(frozen=True)
class Limits:
    """Each is one value for everywhere, or an array. NaN is no limit.

    `above_slot` is as in `harvest.retained`, and `weekdays` has a bit set for each closed one.
    """

    bag_limit: Any = np.nan
    vessel_limit: Any = np.nan
    min_size: Any = np.nan
    max_size: Any = np.nan
    above_slot: Any = 0
    closed: Any = False
    weekdays: Any = 0
    no_targeting: Any = False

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

    def loosened(self, today: "Limits") -> list[str]:
        """In words, the limits that are anywhere looser than today's."""
        allowed = np.where(np.isnan(today.max_size), self.above_slot, today.above_slot)
        strict = replace(
            self.no_looser_than(today), above_slot=np.minimum(self.above_slot, allowed)
        )
        names = {
            "bag_limit": "bag",
            "vessel_limit": "vessel limit",
            "min_size": "minimum size",
            "max_size": "maximum size",
            "above_slot": "allowance above the slot",
            "closed": "season",
            "weekdays": "week",
        }
        pairs = ((word, getattr(strict, x), getattr(self, x)) for x, word in names.items())
        return [word for word, held, own in pairs if np.any((held != own) & (held == held))]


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

    def _among(self, name: str, wanted: Any) -> np.ndarray:
        if (name, wanted) not in self._found:
            self._found[name, wanted] = (
                _days(wanted)[self.day]
                if name == "dates"
                else self.rows[PLACES[name]].isin(wanted).to_numpy()
            )
        return self._found[name, wanted]

    def limits(self, rules: Regulation, before: Limits | None = None) -> Limits:
        """A later rule overrides an earlier one, field by field."""
        limits = before or Limits()
        for rule in rules:
            here = self.matches(rule)
            changes = dict(self._setting(*item) for item in rule.items() if item[0] not in SCOPE)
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
