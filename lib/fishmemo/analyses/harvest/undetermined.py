"""Where the records cannot tell what a regulation would do, and what it would take."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses.harvest.columns import ESTIMATED
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.analyses.harvest.sizes import FISH
from fishmemo.formats import listing
from fishmemo.regulations.dates import MONTH_OF_DAY
from fishmemo.regulations.limits import CLOSING, FIELDS, KINDS, Flags, Limits, Regulation
from fishmemo.regulations.strata import TripStrata

NOT_DETERMINED = "not determined"
_LENGTHS = "the lengths of released fish"
_RATES = "a rate of landings for reopened months that had no open day"
_RULES = "today's rules in full, in place of the three coastwide ones"
_RECORDS = "records from the waves that it changes"
# The limits for which a step works out what a looser value would add.
_CAN_BE_LOOSER = (*KINDS["size"], "bag_limit", "vessel_limit", *CLOSING)


@dataclass(frozen=True)
class Reasons:
    """What is lacking to judge a regulation, in words.

    Parameters
    ----------
    looser
        By state, what is needed to know how much a looser rule adds there. Without that, the
        coastwide result is unknown too.
    unsampled
        The states whose rules change only in waves that the survey did not sample there. They add
        nothing to the survey's totals, so the coastwide result can still be given.
    only_unsampled
        Whether nothing changes in any sampled wave. The coastwide result is then unknown, not 0.
    """

    looser: dict[str, str]
    unsampled: dict[str, str]
    only_unsampled: bool

    @property
    def by_state(self) -> dict[str, str]:
        return self.unsampled | self.looser

    @property
    def overall(self) -> str:
        """What the coastwide result needs, in words, or ""."""
        lacking = self.looser or (self.unsampled if self.only_unsampled else {})
        states: dict[str, list[str]] = {}
        for state, need in lacking.items():
            states.setdefault(need, []).append(state)
        needs = [
            need if some == ["not known"] else f"{need} ({listing(some)})"
            for need, some in states.items()
        ]
        return listing(needs) if needs else ""


def reasons(replay: Replay, rules: Regulation) -> Reasons:
    """What is lacking to judge a regulation."""
    if not replay.loosening:
        return Reasons({}, {}, False)
    calendar, sampled = replay.calendar, _sampled_days(replay)
    limits = calendar.strata.limits(rules, calendar.today)

    looser: dict[str, str] = {}
    for when_fished in _limits_by_year(replay):
        looser |= _needed_for_looser_limits(replay, limits, when_fished, sampled)
    if replay.reopens(rules):
        places = replay.reopened(rules).has_no_rate.any(axis=1)
        looser |= dict.fromkeys(replay.places["state"].fillna("not known")[places], _RATES)

    if replay.layered:
        differences = limits.differences(calendar.today)
    else:
        differences = replay.limits(rules, calendar).differences(replay.limits([], calendar))
    changed = _any_of(differences, *differences)
    changed_where_sampled = _states_with(replay, changed & sampled)
    unsampled = [x for x in _states_with(replay, changed) if x not in changed_where_sampled]
    return Reasons(looser, dict.fromkeys(unsampled, _RECORDS), not changed_where_sampled)


def _needed_for_looser_limits(
    replay: Replay, limits: Limits, when_fished: Limits, sampled: np.ndarray
) -> dict[str, str]:
    """By state, what is lacking to know how many released fish some limits would let be kept."""
    looser, needs = limits.looser_than(when_fished), {}
    wider_slot = _any_of(looser, *KINDS["size"])
    more_fish = _any_of(looser, "bag_limit", "vessel_limit")
    # With no size limit every released fish is legal, so a higher bag needs no lengths.
    has_slot = ~np.isnan(np.fmax(limits.min_size, limits.max_size))
    counted = sampled & np.logical_not(limits.closed)
    for state in _states_with(replay, (wider_slot | (more_fish & has_slot)) & counted):
        if not replay.released_sizes or state in replay.released_sizes.lacking:
            needs[state] = _LENGTHS
    if not replay.layered:
        needs |= dict.fromkeys(_states_with(replay, wider_slot | more_fish), _RULES)
    for name in (name for name in looser if name not in _CAN_BE_LOOSER):
        need = f"a method for what a looser {FIELDS[name].noun} would add"
        needs |= dict.fromkeys(_states_with(replay, looser[name] & counted), need)
    return needs


def _any_of(by_field: Mapping[str, Flags], *names: str) -> Flags:
    found: Flags = False
    for name in names:
        found = found | by_field[name]
    return found


def _states_with(replay: Replay, days: Flags) -> list[str]:
    """The states that have any of some days of the replay's calendar."""
    if not np.any(days):
        return []
    by_place = np.broadcast_to(days, len(replay.calendar.strata)).reshape(len(replay.places), -1)
    return sorted(set(replay.places["state"].fillna("not known")[by_place.any(axis=1)]))


def _sampled_days(replay: Replay) -> np.ndarray:
    """Which days of the calendar are in a wave that was sampled in their state."""
    records, wave_of_day = replay.records, (MONTH_OF_DAY + 1) // 2
    sampled = {
        (state, wave) for state, year, wave in records.covered if (year, wave) in records.sampled
    }
    by_wave = [
        [(state, wave) in sampled for wave in range(1, 7)]
        for state in replay.places["state"].fillna("")
    ]
    return np.array(by_wave)[:, wave_of_day - 1].ravel()


def _limits_by_year(replay: Replay) -> list[Limits]:
    """The limits on the calendar under which the trips were made, in each of their years."""
    calendar = replay.calendar
    if not replay.response.past:
        return [calendar.today]
    years = sorted({year for year, _ in replay.records.sampled})
    by_year = (TripStrata(calendar.strata.rows.assign(year=year)) for year in years)
    return [replay.limits_when_fished(calendar._replace(strata=strata)) for strata in by_year]


def masked(
    estimates: pd.DataFrame, replay: Replay, options: Mapping[Any, Regulation], judged: bool
) -> pd.DataFrame:
    """The estimates without those that cannot be known, with each `verdict` and what it `needs`.

    Where only the lengths of released fish are lacking, `reduction_at_most` is the reduction in
    fish that the stricter parts of the regulation give.
    """
    needs = pd.Series("", estimates.index, dtype="str")
    at_most = pd.Series(np.nan, estimates.index)
    for name, rules in options.items():
        lacking = reasons(replay, rules)
        borrows = replay.reopens(rules) and replay.reopened(rules, borrow=False).has_no_rate.any()
        if not (lacking.by_state or borrows):
            continue
        own, by = estimates["option"] == name, estimates["by"]
        if borrows:
            needs[own & by.isin(["month", "wave"])] = "each reopened month's own rate"
        if lacking.overall:
            needs[own & (by != "state")] = lacking.overall
        by_state = estimates["group"][own & (by == "state")].map(lacking.by_state).dropna()
        needs[by_state.index] = by_state.astype("str")
        if set(lacking.looser.values()) == {_LENGTHS}:
            at_most[own & (by == "all")] = _reduction_of_stricter_parts(replay, rules)

    unknown = needs != ""
    table = _without(estimates, unknown).assign(needs=needs)
    verdict = np.where(table["chance"].isna(), "", np.where(table["meets"], "meets", "misses"))
    return table.assign(
        verdict=np.where(unknown & judged, NOT_DETERMINED, verdict), reduction_at_most=at_most
    )


def _reduction_of_stricter_parts(replay: Replay, rules: Regulation) -> float:
    stricter = replay.limits(rules).no_looser_than(replay.today)
    weight = replay.strata.rows["yearly"].to_numpy()
    left = replay.after(rules, stricter, moved=False)[FISH] @ weight
    return float(1 - left / (replay.before[FISH] @ weight))


def _without(estimates: pd.DataFrame, unknown: pd.Series) -> pd.DataFrame:
    """With every result of the `unknown` rows blank: missing, empty or false."""
    table = estimates.copy()
    for name in [*ESTIMATED, "chance", "meets"] if unknown.any() else []:
        if pd.api.types.is_bool_dtype(table[name]):
            table[name] &= ~unknown
        elif pd.api.types.is_numeric_dtype(table[name]):
            table[name] = table[name].mask(unknown)
        else:
            table[name] = table[name].mask(unknown, "")
    return table
