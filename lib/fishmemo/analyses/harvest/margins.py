"""Reductions that need no interval: where each comes from, and what one step more would add."""

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses.harvest.monthly import MONTH_OF_COMMON_DAY, MonthlyLandings
from fishmemo.analyses.harvest.sizes import FISH
from fishmemo.models.harvest import Array
from fishmemo.regulations.limits import KINDS, Regulation
from fishmemo.regulations.rules import only

_REDUCTIONS = ["reduction", "pounds_reduction"]


@dataclass
class MarginalReductions:
    """Each method takes regulations by name, and gives shares of the status quo's landings."""

    monthly: MonthlyLandings

    def formula(self, options: Mapping[Any, Regulation], by_state: bool = False) -> pd.Series:
        """The reduction in fish if each kind of rule saved its own share of what the others leave.

        This is the usual formula for combining rules. It is applied coastwide, or in each state.
        """
        monthly = self.monthly

        def fish(rules: Regulation) -> Array:
            states = monthly.by_state(monthly.landed(rules))[FISH]
            return np.asarray(states if by_state else states.sum(keepdims=True))

        today, left = fish([]), {}
        for name, rules in options.items():
            kinds = [some for fields in KINDS.values() if (some := only(rules, fields))]
            shares_left = [fish(kind) / np.where(today > 0, today, 1) for kind in kinds]
            left[name] = (today * np.prod(shares_left, axis=0)).sum()
        return 1 - pd.Series(list(left.values()), list(left)) / monthly.before[FISH].sum()

    def sources(self, options: Mapping[Any, Regulation]) -> pd.DataFrame:
        """The reduction in fish from each option's new rules, and that from obeying today's."""
        monthly, replay = self.monthly, self.monthly.replay
        if replay.response.today and not replay.layered:
            # To tell the two apart, today's rules must be applied beneath the new ones.
            obeyed = copy(replay)
            obeyed.response = replace(replay.response, layered=True, compliance="full")
            return MarginalReductions(MonthlyLandings(obeyed)).sources(options)
        before, under_today = monthly.before[FISH].sum(), monthly.landed([])[FISH].sum()
        left = pd.Series({name: monthly.landed(x)[FISH].sum() for name, x in options.items()})
        unlawful = monthly.summed(replay.unlawful_landings)[FISH].sum()
        return pd.DataFrame(
            {
                "rule_reduction": ((under_today - left) / before).round(14),
                "compliance_reduction": unlawful / before,
            }
        )

    def days(self, options: Mapping[Any, Regulation]) -> pd.DataFrame:
        """What each `option` would gain from closing one more open day of each `month`."""
        monthly, rows = self.monthly, []
        sampled_waves = {wave for _, wave in monthly.replay.records.sampled}
        for name, rules in options.items():
            saved = monthly.landed(rules) - monthly.if_closed(rules)
            daily = [
                monthly.daily(amount / before.sum(), rules)
                for amount, before in zip(saved, monthly.before, strict=True)
            ]
            for month in range(12):
                gains = [shares[month == MONTH_OF_COMMON_DAY].max() for shares in daily]
                is_sampled = month // 2 + 1 in sampled_waves
                rows.append((name, month + 1, *(gains if is_sampled else [np.nan, np.nan])))
        return pd.DataFrame(rows, columns=["option", "month", *_REDUCTIONS])

    def steps(self, options: Mapping[Any, Regulation]) -> pd.DataFrame:
        """What each `option` would gain from one `step` more in a limit, wherever it has that."""
        monthly, replay = self.monthly, self.monthly.replay
        rows, before = [], monthly.before.sum(axis=(1, 2))
        for name, rules in options.items():
            limits, landed = replay.limits(rules), monthly.landed(rules).sum(axis=(1, 2))
            for field, (words, step) in _one_step_more(replay.records.length_unit).items():
                limit = getattr(limits, field)
                if np.isnan(limit).all():
                    continue
                stricter = replace(limits, **{field: np.maximum(limit + step, 0)})
                left = monthly.summed(replay.after(rules, stricter)).sum(axis=(1, 2))
                rows.append((name, words, *((landed - left) / before)))
        return pd.DataFrame(rows, columns=["option", "step", *_REDUCTIONS])


def _one_step_more(unit: str | None) -> dict[str, tuple[str, int]]:
    """For each limit, the smallest usual change to a stricter one, in words and as a number."""
    size = 10 if unit == "mm" else 1
    return {
        "bag_limit": ("One fish off the bag", -1),
        "vessel_limit": ("One fish off the vessel limit", -1),
        "min_size": (f"{size} {unit} on the minimum size", size),
        "max_size": (f"{size} {unit} off the maximum size", -size),
    }
