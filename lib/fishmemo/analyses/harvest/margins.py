"""Results that need no interval: the usual formula, and what one step more would save."""

from collections.abc import Mapping
from copy import copy
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses.closures import YEAR
from fishmemo.analyses.harvest.limits import Limits
from fishmemo.analyses.harvest.replay import MONTH_OF_DAY, Replay
from fishmemo.analyses.harvest.rules import KINDS, Regulation, only
from fishmemo.analyses.harvest.target import Target
from fishmemo.inputs.dates import MONTHS
from fishmemo.models import harvest
from fishmemo.models.harvest import Array

_COMMON_YEAR = [place for place, day in enumerate(YEAR) if day != (2, 29)]
_MONTH = MONTH_OF_DAY[_COMMON_YEAR] - 1


class Margins:
    """Landings by place and month, in fish and pounds, as yearly means or over all years."""

    def __init__(self, replay: Replay, yearly: bool = True) -> None:
        self.replay, self.yearly, rows = replay, yearly, replay.rows
        self.places, self._cell = replay.places, replay.cell
        self._weight = rows["yearly" if yearly else "weight"].to_numpy()
        self._state, states = pd.factorize(self.places["state"].fillna("not known"), sort=True)
        self.states = list(states)
        self._landed: dict[str, Array] = {}
        self._spread: dict[str, Array] = {}
        self.before = np.array([self._summed(x) for x in replay.before])

    def _summed(self, values: Array) -> Array:
        some = slice(len(values))
        cells = np.bincount(self._cell[some], values * self._weight[some], 12 * len(self.places))
        return cells.reshape(-1, 12).astype(float)

    def landed(self, rules: Regulation) -> Array:
        if (key := repr(rules)) not in self._landed:
            self._landed[key] = np.array([self._summed(x) for x in self.replay.after(rules)])
        return self._landed[key]

    def on_open_days(self, landed: Array) -> Array:
        """The landing rows' fish and pounds, without those of the days that were closed then."""
        was_open = 1 - self.replay.where.closed(self.replay.then)
        return np.array([self._summed(x * was_open) for x in landed])

    def if_closed(self, rules: Regulation) -> Array:
        """What the trips would still land under a regulation if their day were closed."""
        replay = self.replay
        limits = replace(replay.limits(rules), closed=True)
        return np.array([self._summed(x) for x in replay.after(rules, limits, moved=False)])

    def by_state(self, landed: Array) -> Array:
        return np.array([np.bincount(self._state, x) for x in landed.sum(axis=2)])

    def formula(self, options: Mapping[Any, Regulation], by_state: bool = False) -> pd.Series:
        """The cut in fish if each kind of rule saved its own share of what the others leave."""

        def fish(rules: Regulation) -> Array:
            states = self.by_state(self.landed(rules))[0]
            return np.asarray(states if by_state else states.sum(keepdims=True))

        base, left = fish([]), []
        for rules in options.values():
            apart = [fish(some) for fields in KINDS.values() if (some := only(rules, fields))]
            left.append(
                (base * np.prod([x / np.where(base > 0, base, 1) for x in apart], axis=0)).sum()
            )
        return 1 - pd.Series(left, list(options)) / self.before[0].sum()

    def sources(self, options: Mapping[Any, Regulation]) -> pd.DataFrame:
        """The cut in fish from each option's new rules, and that from obeying today's."""
        replay, whole = self.replay, self.before[0].sum()
        if replay.conduct.today and not replay.layered:
            (replay := copy(replay)).conduct = replace(
                replay.conduct, layered=True, compliance="full"
            )
            return Margins(replay, self.yearly).sources(options)
        left = pd.Series({name: self.landed(rules)[0].sum() for name, rules in options.items()})
        return pd.DataFrame(
            {
                "rule_reduction": ((self.landed([])[0].sum() - left) / whole).round(14),
                "compliance_reduction": self._summed(replay.unlawful[0]).sum() / whole,
            }
        )

    def daily(self, cells: Array, rules: Regulation) -> Array:
        """Each day's part of some amounts, with a month's spread evenly over its open days."""
        season = only(rules, KINDS["season"])
        if (key := repr(season)) not in self._spread:
            days = self.replay.calendar[0]
            shut = days.closed(self.replay.limits(season, self.replay.calendar)) + np.zeros(
                len(days.day)
            )
            is_open = 1 - shut.reshape(-1, len(YEAR))[:, _COMMON_YEAR]
            counts = np.add.reduceat(is_open, np.searchsorted(_MONTH, range(12)), axis=1)
            self._spread[key] = is_open / np.where(counts > 0, counts, 1)[:, _MONTH]
        return np.asarray((cells[:, _MONTH] * self._spread[key]).sum(axis=0))

    def days(self, options: Mapping[Any, Regulation]) -> pd.DataFrame:
        """What each `option` lands on an open day of each `month`, as shares of the status quo."""
        sampled = {wave for _, wave in self.replay.records.sampled}
        rows = []
        for name, rules in options.items():
            fish, pounds = (
                self.daily(x / all_.sum(), rules)
                for x, all_ in zip(
                    self.landed(rules) - self.if_closed(rules), self.before, strict=True
                )
            )
            for month in range(12):
                known = 1 if month // 2 + 1 in sampled else np.nan
                rows.append(
                    (name, month + 1, *(known * x[month == _MONTH].max() for x in (fish, pounds)))
                )
        return pd.DataFrame(rows, columns=["option", "month", "reduction", "pounds_reduction"])

    def steps(self, options: Mapping[Any, Regulation]) -> pd.DataFrame:
        """What each `option` would gain from one `step` more in a limit, wherever it has that."""
        unit = self.replay.records.length_unit
        inch = 10 if unit == "mm" else 1
        steps = {
            "bag_limit": ("One fish off the bag", -1),
            "vessel_limit": ("One fish off the vessel limit", -1),
            "min_size": (f"{inch} {unit} on the minimum size", inch),
            "max_size": (f"{inch} {unit} off the maximum size", -inch),
        }
        rows, whole = [], self.before.sum(axis=(1, 2))
        for name, rules in options.items():
            limits: Limits = self.replay.limits(rules)
            for field, (words, step) in steps.items():
                if not np.isnan(now := getattr(limits, field)).all():
                    after = self.replay.after(
                        rules, replace(limits, **{field: np.maximum(now + step, 0)})
                    )
                    gain = self.landed(rules).sum(axis=(1, 2)) - [
                        self._summed(x).sum() for x in after
                    ]
                    rows.append((name, words, *(gain / whole)))
        return pd.DataFrame(rows, columns=["option", "step", "reduction", "pounds_reduction"])

    def closures(
        self,
        options: Mapping[Any, Regulation],
        cuts: pd.Series,
        target: Target,
        mortality: Any,
        release_weight: float | None = None,
    ) -> pd.DataFrame:
        """For each option whose cut misses the target, the shortest closure that makes it up.

        `closure_needed` is missing if none would, and `closure_days` is 0 if none is needed.
        `mortality` is one share, or one for each place.
        """
        replay, unit = self.replay, int(target.unit == "pounds")
        found: dict[Any, tuple[str | None, int]] = {}
        rows, shift = replay.rows, replay.conduct.effort_shift
        caught = rows[("kept", "pounds")[unit]] + rows["released"] * (
            (release_weight or 0) if unit else 1
        )
        sought = np.nan_to_num(rows["sought"]) * replay.conduct.no_targeting
        amounts = np.array([rows["effort"], caught, caught * (1 - sought)], dtype=float)
        usual, dying = [self._summed(x) for x in amounts], np.reshape(mortality, (-1, 1))
        for name, rules in options.items() if target else ():
            if np.isnan(cuts[name]):
                continue
            if (short := (target.share - cuts[name]) * target.base) <= 1e-12 * target.base:
                found[name] = (None, 0)
                continue
            moved = replay.moves([rules])
            cells = (
                [self._summed(x) for x in amounts * replay.trips_made(rules)] if moved else usual
            )
            taken, still_taken = self.landed(rules)[unit], self.if_closed(rules)[unit]
            if target.measure == "kill":
                taken = (1 - dying) * taken + dying * cells[1]
                still_taken = (1 - dying) * still_taken + dying * cells[2]
            landings, remaining = (self.daily(x, rules) for x in (taken, still_taken))
            effort = self.daily(cells[0], rules) if shift else landings
            if run := harvest.shortest_closure(landings, effort, short, shift, remaining):
                ends = (YEAR[_COMMON_YEAR[day % 365]] for day in (run[0], sum(run) - 1))
                dates = dict.fromkeys(f"{MONTHS[month - 1][:3]} {day}" for month, day in ends)
                found[name] = (" to ".join(dates), run[1])
        table = pd.DataFrame.from_dict(
            found, orient="index", columns=["closure_needed", "closure_days"]
        )
        return table.reindex(list(options)).astype({"closure_needed": "str", "closure_days": float})
