"""Which options reach the target, and how far that holds when the assumptions move."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses.bag_size.effects import Behavior, apply_limits
from fishmemo.analyses.bag_size.options import Limits
from fishmemo.analyses.bag_size.stock import Fishery
from fishmemo.formats import rate
from fishmemo.models.per_recruit import LifeHistory, static_spr
from fishmemo.models.savings import OPTION, least_restrictive
from fishmemo.regulations.phrases import slot_name

FACTORS = {"release_mortality": "Recreational release mortality", "noncompliance": "Non-compliance"}


def with_landings(
    results: pd.DataFrame, options: pd.DataFrame, limits: Limits, sample: float
) -> pd.DataFrame:
    """Results with each option's `name`, its `slot`, and the share of the `sample` still `kept`."""
    named = options[OPTION].assign(
        name=[limits.describe(option) for _, option in options.iterrows()],
        slot=[
            slot_name(a, z, limits.unit)
            for a, z in zip(options["min_size"], options["max_size"], strict=True)
        ],
        kept=options["fish"] / sample,
    )
    return results.merge(named, on=OPTION, how="left")


def frontier(results: pd.DataFrame, target: float) -> pd.DataFrame:
    """For each assumption, the least restrictive options that reach the target, most kept first."""
    reaching = results[results["spr"] >= target]
    parts = [
        least_restrictive(some).sort_values("kept", ascending=False, kind="stable")
        for _, some in reaching.groupby("commercial", sort=False)
    ]
    return pd.concat(parts) if parts else reaching


@dataclass(frozen=True)
class Sensitivity:
    """Static SPR under the main commercial assumption, as one of the `FACTORS` varies."""

    fishery: Fishery
    life: LifeHistory
    response: Behavior

    def spr(self, options: pd.DataFrame, factor: str, level: float) -> pd.Series:
        return static_spr(self._f(options, factor, level), self.life)

    def _by_level(self, options: pd.DataFrame, factor: str) -> Callable[[Any], np.ndarray]:
        """A function from some levels to SPR, by level (rows) and option (columns).

        Under the usual step F is linear in either factor, so that two runs serve for every level.
        """
        none, third, whole = (self._f(options, factor, level) for level in (0.0, 1 / 3, 1.0))
        if not np.allclose(third, none + (whole - none) / 3, rtol=1e-12):
            return lambda levels: np.array([self.spr(options, factor, x) for x in levels])

        def spr_at(levels: Any) -> np.ndarray:
            f = none.to_numpy() + np.multiply.outer(levels, (whole - none).to_numpy())
            spr = static_spr(pd.DataFrame(np.concatenate(f), columns=none.columns), self.life)
            return spr.to_numpy().reshape(len(levels), -1)

        return spr_at

    def _f(self, options: pd.DataFrame, factor: str, level: float) -> pd.DataFrame:
        response = self.response.main_only()
        if factor == "noncompliance":
            response = replace(response, noncompliance=level)
        else:
            rates = response.release_mortality.copy()
            rates[self.fishery.gears("recreational")] = level
            response = replace(response, release_mortality=rates)
        return apply_limits(self.fishery, options, response).set_axis(options.index)

    def curves(self, options: pd.DataFrame, levels: Sequence[float]) -> pd.DataFrame:
        """Each option's `spr` at each `level` of each `factor`."""
        levels = sorted(levels)
        rows = options[OPTION].iloc[np.tile(np.arange(len(options)), len(levels))]
        rows = rows.assign(factor="", level=np.repeat(levels, len(options)))
        parts = [
            rows.assign(factor=factor, spr=self._by_level(options, factor)(levels).ravel())
            for factor in FACTORS
        ]
        return pd.concat(parts, ignore_index=True)

    def break_even(self, option: pd.DataFrame, factor: str, target: float) -> float | None:
        """The level above which one option misses the target, or None if it never does."""
        start, spr_at = 0.0, self._by_level(option, factor)
        # Two passes of 64 steps find it to a quarter of the last digit that a percentage prints.
        for width in (1, 1 / 64):
            levels = start + np.linspace(0, width, 65)
            holds = spr_at(levels)[:, 0] >= target
            if width == 1 and holds[-1]:
                return None
            start = float(levels[max(0, int(holds.argmin()) - 1)])
        return start


def sensitivity_summary(curves: pd.DataFrame, target: float) -> pd.DataFrame:
    """At each level: how many options reach the target, and which of them keeps most fish."""
    rows = []
    for (factor, level), some in curves.groupby(["factor", "level"], sort=False):
        best = frontier(some.assign(commercial=""), target).head(1)
        lead = (
            best.iloc[0] if len(best) else dict.fromkeys([*OPTION, "slot", "spr", "kept"], np.nan)
        )
        rows.append(
            {"factor": factor, "level": level, "reaching": int((some["spr"] >= target).sum())}
            | {name: lead[name] for name in [*OPTION, "slot", "spr", "kept"]}
        )
    return pd.DataFrame(rows)


def example_option(options: pd.DataFrame, limits: Limits, min_size: float | None) -> pd.DataFrame:
    """The smallest bag at a minimum size, or else at the current slot."""
    smallest = options[options["bag_limit"] == options["bag_limit"].min()]
    chosen = smallest[smallest["on_arm"] & (smallest["min_size"] == min_size)]
    return (chosen if len(chosen) else limits.at_current_slot(smallest)).tail(1)


def change_in_words(saving: float) -> str:
    """What a saving does to a rate: `falls by 10%`."""
    verb = "falls" if saving > 0 else "rises"
    return f"{verb} by {rate(abs(saving))}" if saving else "does not change"
