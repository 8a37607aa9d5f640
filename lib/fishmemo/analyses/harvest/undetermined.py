"""Where the records cannot tell what a regulation would do, and what it would take."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses.harvest.limits import Where
from fishmemo.analyses.harvest.replay import MONTH_OF_DAY, Replay
from fishmemo.analyses.harvest.rules import Regulation
from fishmemo.formats import listing

NOT_DETERMINED = "not determined"
_LENGTHS = "the lengths of released fish"
_RATES = "a rate of landings for reopened months that had no open day"
_RULES = "today's rules in full, in place of the three coastwide ones"
_RECORDS = "records from the waves that it changes"
_RESULTS = r"^(landings|pounds|kill|reduction|net_|dead_|discard_|added_|chance|pse|largest)"


@dataclass(frozen=True)
class Reasons:
    """What a result needs, by state.

    A `looser` rule adds an unknown amount, so no total is known. A state that is `unsampled` when
    its rules change adds nothing to the survey's totals, which stand unless it is `alone`: unless
    no sampled state changes too.
    """

    looser: dict[str, str]
    unsampled: dict[str, str]
    alone: bool

    @property
    def by_state(self) -> dict[str, str]:
        return self.unsampled | self.looser

    @property
    def overall(self) -> str:
        """What the coastwide result needs, in words, or ""."""
        lacking = self.looser or (self.unsampled if self.alone else {})
        states: dict[str, list[str]] = {}
        for state, need in lacking.items():
            states.setdefault(need, []).append(state)
        return (
            listing(
                need if some == ["not known"] else f"{need} ({listing(some)})"
                for need, some in states.items()
            )
            if states
            else ""
        )


def reasons(replay: Replay, rules: Regulation) -> Reasons:
    """What is lacking to judge a regulation."""
    if not replay.loosening:
        return Reasons({}, {}, False)
    days, today = replay.calendar
    limits, states = days.limits(rules, today), replay.places["state"].fillna("not known")

    def somewhere(days_chosen: Any) -> list[str]:
        if not np.any(days_chosen):
            return []
        by_place = (days_chosen & np.ones(len(days.day), dtype=bool)).reshape(len(states), -1)
        return sorted(set(states[by_place.any(axis=1)]))

    sampled, looser = _sampled(replay), {}
    sizes = replay.released_sizes
    for then in _held(replay):
        wider = limits.looser_than(then)
        slot = wider["minimum size"] | wider["maximum size"] | wider["allowance above the slot"]
        more = wider["bag"] | wider["vessel limit"]
        # With no size limit, every released fish is legal.
        sized = ~np.isnan(np.fmax(limits.min_size, limits.max_size))
        for state in somewhere((slot | (more & sized)) & sampled & np.logical_not(limits.closed)):
            if not sizes or state in sizes.lacking:
                looser[state] = _LENGTHS
        if not replay.layered:
            looser |= dict.fromkeys(somewhere(slot | more), _RULES)
    if replay.reopens(rules):
        looser |= dict.fromkeys(states[replay.reopened(rules)[1].any(axis=1)], _RATES)
    changed = (
        limits.differ_from(today)
        if replay.layered
        else replay.limits(rules, replay.calendar).differ_from(replay.limits([], replay.calendar))
    )
    seen = somewhere(changed & sampled)
    unsampled = {state: _RECORDS for state in somewhere(changed) if state not in seen}
    return Reasons(looser, unsampled, not seen)


def _sampled(replay: Replay) -> np.ndarray:
    """Which days of the calendar are in a wave that was sampled in their state."""
    records, waves = replay.records, (MONTH_OF_DAY + 1) // 2
    cells = {
        (state, wave) for state, year, wave in records.covered if (year, wave) in records.sampled
    }
    by_wave = [
        [(state, wave) in cells for wave in range(1, 7)]
        for state in replay.places["state"].fillna("")
    ]
    return np.array(by_wave)[:, waves - 1].ravel()


def _held(replay: Replay) -> list[Any]:
    """The limits on the calendar under which the trips were made, in each of their years."""
    days, today = replay.calendar
    if not replay.conduct.past:
        return [today]
    years = sorted({year for year, _ in replay.records.sampled})
    return [replay.in_force(Where(days.rows.assign(year=year)), today) for year in years]


def masked(
    estimates: pd.DataFrame, replay: Replay, options: Mapping[Any, Regulation], judged: bool
) -> pd.DataFrame:
    """The estimates without those that cannot be known, with each `verdict` and what it `needs`.

    `reduction_at_most` keeps the reduction in fish of a rule whose looser part is not counted.
    """
    needs = pd.Series("", estimates.index, dtype="str")
    at_most = pd.Series(np.nan, estimates.index)
    for name, rules in options.items():
        lacking = reasons(replay, rules)
        borrowed = replay.reopens(rules) and replay.reopened(rules, borrow=False)[1].any()
        if not (lacking.by_state or borrowed):
            continue
        own, by = estimates["option"] == name, estimates["by"]
        if borrowed:
            needs[own & by.isin(["month", "wave"])] = "each reopened month's own rate"
        if lacking.overall:
            needs[own & (by != "state")] = lacking.overall
        by_state = estimates["group"][own & (by == "state")].map(lacking.by_state).dropna()
        needs[by_state.index] = by_state.astype("str")
        if set(lacking.looser.values()) == {_LENGTHS}:
            stricter = replay.limits(rules).no_looser_than(replay.today)
            yearly = replay.where.rows["yearly"].to_numpy()
            left = replay.after(rules, stricter, moved=False)[0] @ yearly
            at_most[own & (by == "all")] = 1 - left / (replay.before[0] @ yearly)
    unknown = needs != ""
    table = estimates.assign(needs=needs, meets=estimates["meets"] & ~unknown)
    if unknown.any():
        results = table.select_dtypes("float").filter(regex=_RESULTS).columns
        table.loc[unknown, results] = np.nan
        table.loc[unknown, ["flags", "reduction_flags"]] = ""
        table["parties"] = table["parties"].mask(unknown)
    verdict = np.where(table["chance"].isna(), "", np.where(table["meets"], "meets", "misses"))
    return table.assign(
        verdict=np.where(unknown & judged, NOT_DETERMINED, verdict), reduction_at_most=at_most
    )
