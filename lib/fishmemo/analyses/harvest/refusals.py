"""Rules that cannot be judged as they are written, and the errors that say why."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from fishmemo.analyses.harvest import undetermined
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.analyses.harvest.trips import DatedTrips
from fishmemo.errors import ParameterError
from fishmemo.formats import listing, percent
from fishmemo.regulations.limits import FIELDS, KEEPING, Limits, Regulation
from fishmemo.regulations.rules import SCOPE, uses
from fishmemo.regulations.strata import PLACES

# If boats of unknown size landed more than this share, a vessel limit cannot be judged.
MOST_UNKNOWN = 0.05


def check(
    replay: Replay,
    alternatives: Mapping[str, Regulation],
    options: Mapping[Any, Regulation],
) -> None:
    """Refuse a rule that applies to nothing, contradicts another, or needs what is not recorded.

    A season projection closes whole days and has no trips to stop, so it refuses `no_targeting`.
    """
    response, whole_days = replay.response, replay.response.whole_days
    _check_regulation(replay, 'parameter "current_rules"', response.today, is_new=False)
    _check_past(replay)
    for name, rules in alternatives.items():
        _check_regulation(replay, f'parameter "alternatives", "{name}"', rules, is_new=True)
    every = [response.today, response.past, *alternatives.values(), *options.values()]
    if (unknown := vessels(replay, every).get("unknown", 0)) > MOST_UNKNOWN:
        raise ParameterError(
            'a vessel limit needs the number of anglers aboard (PARTY in MRIP\'s files, "aboard" '
            f"in a table), and boats that landed {percent(unknown, 0)} of the fish lack it. Choose "
            "other years or modes, or leave the vessel limit out."
        )
    if whole_days and uses(alternatives.values(), "no_targeting"):
        raise ParameterError(
            'parameter "alternatives": "no_targeting" is not used in a season. The '
            "harvest_reduction notebook judges it."
        )
    stops_trips = not whole_days and (response.no_targeting or uses(every, "no_targeting"))
    if stops_trips and replay.rows["sought"].isna().any():
        raise ParameterError(
            '"no_targeting" needs the species that each trip sought (PRIM1_COMMON in MRIP\'s '
            'files, "sought" in a table), which the records lack'
        )


def check_step(sample: DatedTrips, rules: Regulation) -> None:
    """The same for the rules that are given to one step.

    Within a question, the list may hold today's rules, and limits that no one regulation sets
    together. The question has checked those, so only each other rule's scope is checked here.
    """
    known = [*sample.response.today, *sample.response.past]
    if not known:
        _check_regulation(sample, 'parameter "rules"', rules, is_new=True)
    for number, rule in enumerate(rules, 1):
        if known and rule not in known:
            _check_places(sample, rule, f"the rules given to a step, rule {number}")
            _check_scope(sample, rule, f"the rules given to a step, rule {number}")
    sample.check_sizes([rules])


def check_change(sample: DatedTrips, asked: Limits, given: Limits) -> None:
    """Refuse a change that a step makes to a question's rules, if the question cannot follow it.

    The question itself works out what a closed day and a looser limit lead to, from the rules that
    it was given.
    """
    remedy = 'Put that rule in "alternatives".'
    if sample.layered:
        looser = set(given.loosened(sample.when_fished)) - set(asked.loosened(sample.when_fished))
        if names := [FIELDS[name].noun for name in KEEPING if name in looser]:
            raise ParameterError(
                f"the step makes the {listing(names)} looser than the trips were made under, and "
                f"what that would add cannot be counted from there. {remedy}"
            )
    response, closed = sample.response, sample.strata.share_closed
    moves_trips = response.effort_shift or np.any(given.no_targeting)
    if (response.whole_days or moves_trips) and np.any(closed(given) > closed(asked)):
        raise ParameterError(
            "the step closes days that the rules leave open, but a season's dates and the trips "
            f"that move or stop are worked out from the rules alone. {remedy}"
        )


def _check_past(replay: Replay) -> None:
    for number, rule in enumerate(replay.response.past, 1):
        _check_places(replay, rule, f'parameter "past_rules", rule {number}')
    if replay.response.past and (needs := undetermined.reasons(replay, []).looser):
        raise ParameterError(
            'parameter "past_rules": today\'s rules are looser than those, so the status quo '
            f"needs {listing(dict.fromkeys(needs.values()))}"
        )


def _check_regulation(sample: DatedTrips, parameter: str, rules: Regulation, is_new: bool) -> None:
    calendar, today = sample.calendar
    limits = calendar.limits(rules, today) if is_new else today
    for number, rule in enumerate(rules, 1):
        where = f"{parameter}, rule {number}"
        _check_places(sample, rule, where)
        if is_new:
            _check_scope(sample, rule, where)
        _check_slot(calendar.matches(rule), limits, rule, where)


def _check_places(sample: DatedTrips, rule: Mapping[str, Any], where: str) -> None:
    """A rule can name states, say, only if every record has one."""
    for name, column in PLACES.items():
        if not (rule.get(name) and (lacking := int(sample.catch[column].isna().sum()))):
            continue
        message = f"{where}: it names {name}, but {lacking:,} of the records have none that we know"
        if name == "areas" and (examples := sample.records.unplaced):
            message = ". ".join([message, *examples, "Expected inland, state or federal."])
        raise ParameterError(message)


def _check_scope(sample: DatedTrips, rule: Mapping[str, Any], where: str) -> None:
    """A new rule that matches no trip is a slip, unless it is for days that can have none."""
    if np.any(sample.all_rows.strata.matches(rule)):
        return
    days = sample.calendar.strata.matches(rule)
    is_closed_today = np.any(days & sample.calendar.today.closed)
    may_be_unsampled = sample.loosening and rule.get("dates") and np.any(days)
    if not (is_closed_today or may_be_unsampled):
        scope = ", ".join(f"{x}: {listing(np.ravel(rule[x]))}" for x in SCOPE if rule.get(x))
        raise ParameterError(f"{where}: no trip in the records matches it ({scope})")


def _check_slot(days: Any, limits: Limits, rule: Mapping[str, Any], where: str) -> None:
    """`days` are those of the calendar on which the rule applies."""
    sets_a_size = "min_size" in rule or "max_size" in rule
    if sets_a_size and np.any(days & (limits.min_size >= limits.max_size)):
        raise ParameterError(
            f"{where}: with the other rules, it leaves a minimum size that is not below the maximum"
        )
    has_maximum = np.any(days & ~np.isnan(limits.max_size))
    if rule.get("above_slot") and np.any(days) and not has_maximum:
        raise ParameterError(f'{where}: "above_slot" needs a "max_size", and none applies there')


def impossible_in(replay: Replay, rules: Regulation) -> set[Any]:
    """The states in which a regulation leaves a minimum size that is not below the maximum."""
    if not uses([rules], "min_size", "max_size"):
        return set()
    calendar, today = replay.calendar
    limits = calendar.limits(rules, today)
    crossed = np.broadcast_to(limits.min_size >= limits.max_size, len(calendar))
    return set(calendar.rows["state"][crossed])


def vessels(replay: Replay, regulations: list[Regulation]) -> dict[str, float]:
    """The sampled `boats` under any vessel limit, and how many were `scaled` up to all aboard.

    `unknown` is the share of their landings that is from boats with no count of those aboard.
    """
    rows = replay.strata.rows.assign(scaled=replay.crews.sampled < 1)
    is_limited = np.zeros(len(rows), dtype=bool)
    for rule in (rule for rules in regulations for rule in rules):
        if rule.get("vessel_limit") is not None:
            is_limited |= replay.strata.matches(rule)
    rows = rows[is_limited & (rows["mode"] != "shore") & (rows["kept"] > 0)]
    landed = rows["kept"] * rows["weight"]
    if not landed.sum():
        return {}
    has_no_count = rows.groupby("boat")["aboard"].transform("max").isna()
    return {
        "boats": rows["boat"].nunique(),
        "scaled": rows["boat"][rows["scaled"]].nunique(),
        "unknown": landed[has_no_count].sum() / landed.sum(),
    }
