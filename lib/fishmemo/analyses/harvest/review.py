"""What is wrong with a regulation, or cannot be told of it from the records."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses import bags, coverage
from fishmemo.analyses.harvest import undetermined
from fishmemo.analyses.harvest.limits import PLACES, Limits
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.analyses.harvest.rules import OTHER_END, SCOPE, Regulation, uses
from fishmemo.errors import ParameterError
from fishmemo.exchange import escape
from fishmemo.formats import listing, percent

# If boats of unknown size landed more than this share, a vessel limit cannot be judged.
MOST_UNKNOWN = 0.05
# More of a year's landings than this, against its size limits or its season, suggests other rules.
MOST_UNLAWFUL = 0.25
_ENOUGH_PARTIES = 20


def check(
    replay: Replay,
    alternatives: Mapping[str, Regulation],
    options: Mapping[Any, Regulation],
    whole_days: bool = False,
) -> None:
    """Refuse a rule that applies to nothing, contradicts another, or needs what is not recorded.

    With `whole_days`, a closure acts on days and not on trips, so it can stop none.
    """
    today = replay.conduct.today
    _check_rules(replay, 'parameter "current_rules"', today, new=False)
    _check_past(replay)
    for name, rules in alternatives.items():
        _check_rules(replay, f'parameter "alternatives", "{name}"', rules, new=True)
    every = [today, replay.conduct.past, *alternatives.values(), *options.values()]
    if (unknown := vessels(replay, every).get("unknown", 0)) > MOST_UNKNOWN:
        raise ParameterError(
            'a vessel limit needs the number of anglers aboard (PARTY in MRIP\'s files, "aboard" '
            f"in a table), and boats that landed {percent(unknown, 0)} of the fish lack it. Choose "
            "other years or modes, or leave the vessel limit out."
        )
    stopping = replay.conduct.no_targeting or uses(every, "no_targeting")
    if whole_days and uses(alternatives.values(), "no_targeting"):
        raise ParameterError(
            'parameter "alternatives": "no_targeting" is not used in a season. The '
            "harvest_reduction notebook judges it."
        )
    if stopping and not whole_days and replay.rows["sought"].isna().any():
        raise ParameterError(
            '"no_targeting" needs the species that each trip sought (PRIM1_COMMON in MRIP\'s '
            'files, "sought" in a table), which the records lack'
        )


def check_rules(replay: Replay, rules: Regulation) -> None:
    """The same for one list of rules."""
    _check_rules(replay, 'parameter "rules"', rules, new=True)
    replay.check_sizes([rules])


def _check_places(replay: Replay, rule: Mapping[str, Any], where: str) -> None:
    for name, column in PLACES.items():
        if rule.get(name) and (lacking := int(replay.catch[column].isna().sum())):
            rows = replay.records.unplaced if name == "areas" else []
            raise ParameterError(
                f"{where}: it names {name}, but {lacking:,} of the records have none that we know"
                + "".join(f". {row}" for row in rows)
                + (". Expected inland, state or federal." if rows else "")
            )


def _check_past(replay: Replay) -> None:
    for number, rule in enumerate(replay.conduct.past, 1):
        where = f'parameter "past_rules", rule {number}'
        _check_places(replay, rule, where)
    if replay.conduct.past and (reasons := undetermined.reasons(replay, []).looser):
        raise ParameterError(
            'parameter "past_rules": today\'s rules are looser than those, so the status quo '
            f"needs {listing(dict.fromkeys(reasons.values()))}"
        )


def _check_rules(replay: Replay, place: str, rules: Regulation, new: bool) -> None:
    days, today = replay.calendar
    limits = days.limits(rules, today) if new else today
    for number, rule in enumerate(rules, 1):
        where = f"{place}, rule {number}"
        _check_places(replay, rule, where)
        here = days.matches(rule)
        # Days that are closed today have no trips, and nor have those that are not sampled.
        if (
            new
            and not np.any(replay.everywhere[0].matches(rule))
            and not np.any(here & today.closed)
            and not (replay.loosening and np.any(here) and rule.get("dates"))
        ):
            scope = ", ".join(f"{x}: {listing(np.ravel(rule[x]))}" for x in SCOPE if rule.get(x))
            raise ParameterError(f"{where}: no trip in the records matches it ({scope})")
        if {"min_size", "max_size"} & set(rule) and np.any(
            here & (limits.min_size >= limits.max_size)
        ):
            raise ParameterError(
                f"{where}: with the other rules, it leaves a minimum size that is not below the "
                "maximum"
            )
        if (
            rule.get("above_slot")
            and np.any(here)
            and not np.any(here & ~np.isnan(limits.max_size))
        ):
            raise ParameterError(
                f'{where}: "above_slot" needs a "max_size", and none applies there'
            )


def impossible_in(replay: Replay, rules: Regulation) -> set[Any]:
    """The states in which a regulation leaves a minimum size that is not below the maximum."""
    if not uses([rules], "min_size", "max_size"):
        return set()
    days, today = replay.calendar
    limits = days.limits(rules, today)
    crossed = limits.min_size >= limits.max_size
    return (
        set(days.rows["state"][crossed & np.ones(len(days.day), dtype=bool)])
        if np.any(crossed)
        else set()
    )


def vessels(replay: Replay, regulations: list[Regulation]) -> dict[str, float]:
    """Of the sampled `boats` under any vessel limit, those `scaled` up to all aboard.

    `unknown` is the share of their landings that is from boats with no count of those aboard.
    """
    rows = replay.where.rows
    limited = (rule for rules in regulations for rule in rules if uses([[rule]], "vessel_limit"))
    under = np.zeros(len(rows), dtype=bool)
    for rule in limited:
        under |= replay.where.matches(rule)
    rows = rows.assign(scaled=replay.crews.sampled < 1)[under & (rows["mode"] != "shore")]
    rows = rows[rows["kept"] > 0]
    landed = rows["kept"] * rows["weight"]
    if not landed.sum():
        return {}
    blank = rows.groupby("boat")["aboard"].transform("max").isna()
    return {
        "boats": rows["boat"].nunique(),
        "scaled": rows["boat"][rows["scaled"]].nunique(),
        "unknown": landed[blank].sum() / landed.sum(),
    }


def looser(replay: Replay, options: Mapping[Any, Regulation]) -> pd.Series:
    """For each option, in words, the limits that it makes looser than today's, or ""."""
    days, today = replay.calendar
    found = (
        days.limits(x, today).loosened(today) if replay.conduct.today else []
        for x in options.values()
    )
    return pd.Series([listing(x) if x else "" for x in found], list(options), dtype="str")


def cautions(
    replay: Replay, alternatives: Mapping[str, Regulation], options: Mapping[Any, Regulation]
) -> Iterator[str]:
    """Markdown for the first page, on rules whose effect the records show in part or not at all."""
    every = [rule for rules in (*options.values(), *alternatives.values()) for rule in rules]
    closures = dict.fromkeys(
        x.get("closure") or (x.get("closed") and x.get("dates")) for x in every
    )
    sampled = {wave for _, wave in replay.records.sampled}
    reach = {x: coverage.unsampled_waves(x, sampled) for x in closures if x}
    blind = [closure for closure, (_, wholly) in reach.items() if wholly]
    if blind and not replay.loosening:
        yield (
            f"The effect of closing {listing(blind, 'or')} is **unknown**: no record is from "
            "those waves."
        )
    if partly := [closure for closure, (some, wholly) in reach.items() if some and not wholly]:
        yield (
            f"Closing {listing(partly, 'or')} covers waves with no records, so its saving there "
            "is not counted."
        )
    for name, column in PLACES.items():
        named = {x for rule in (*replay.conduct.today, *every) for x in rule.get(name, ())}
        if absent := sorted(named - set(replay.catch[column])):
            yield f"The rules name {name} with no catch in the records: {listing(absent)}."
    loose = [f"{escape(name)} ({x})" for name, x in looser(replay, alternatives).items() if x]
    loose += ["some of the coastwide options"] * bool((looser(replay, options) != "").any())
    if loose and not replay.loosening:
        yield (
            f"**Looser than today:** {listing(loose)}. Landings cannot show what a looser rule "
            "would "
            "add, so nothing is added and the reduction is overstated. The `bag_increase` notebook "
            "projects a larger bag."
        )


def assumptions(replay: Replay, sized: bool) -> Iterator[str]:
    """Markdown on the lengths that the size limits and the looser rules act on."""
    if sized and replay.records.from_survey and not replay.records.total_length:
        yield (
            "**The size limits are taken to be in fork length**, as the survey measures its fish, "
            "because no conversion to total length was given."
        )
    if replay.released_sizes and (borrowed := sorted(replay.released_sizes.borrowed)):
        yield (
            f"The lengths of released fish have nothing for {listing(borrowed, 'or')}, which "
            "take those of the other modes and years."
        )


def contradictions(replay: Replay) -> list[str]:
    """Markdown for each of the rules of the day that the fish kept under it do not bear out."""
    rows = replay.where.rows.assign(bag=replay.then.bag_limit)
    dated = rows[(rows["part"] == 1) & (rows["bag"] > 0)]
    found = [bags.contradiction(some, int(some["bag"].iloc[0])) for _, some in dated.groupby("bag")]
    return [*filter(None, found), *_changed_rules(replay)]


def _changed_rules(replay: Replay) -> Iterator[str]:
    """Where so much of a year's landings broke the size limits or the season that they were
    likelier made under others."""
    rows, then = replay.where.rows, replay.then
    sizes = Limits(min_size=then.min_size, max_size=then.max_size, above_slot=then.above_slot)
    broken = {
        "outside the size limits": replay.recorded[0] - replay.legal(sizes)[0],
        "landed on closed days": replay.recorded[0] * replay.where.closed(then),
    }
    keys = [rows["state"].fillna(""), rows["year"]]
    landed = (rows["kept"] * rows["weight"]).groupby(keys).sum()
    parties = rows["party"][rows["kept"] > 0].groupby(keys).nunique()
    for words, fish in broken.items():
        shares = (fish * rows["weight"]).groupby(keys).sum() / landed
        odd = shares[(shares > MOST_UNLAWFUL) & (parties.reindex(shares.index) >= _ENOUGH_PARTIES)]
        if len(odd):
            cells = [
                f"{percent(x, 0)} in {escape(f'{state} in ' if state else '')}{year}"
                for (state, year), x in odd.items()
            ]
            yield (
                f"**The rules may have changed.** Many fish were {words}: {listing(cells)}. They "
                "are taken as unlawful. If other rules held then, give those as the past rules."
            )


def with_both_ends(replay: Replay, rules: Regulation) -> Regulation:
    """For its words alone: a regulation in which a rule that moves one end of a slot has both."""
    days, found = replay.calendar[0], []
    for number, rule in enumerate(rules, 1):
        ends = {"min_size", "max_size"} - set(rule)
        if len(ends) == 1 and uses([[rule]], "min_size", "max_size"):
            (end,) = ends
            other = getattr(replay.limits(rules[:number], replay.calendar), end)
            there = np.unique((other + np.zeros(len(days.day)))[days.matches(rule)])
            if not np.isnan(there).all():
                rule = {**rule, **({end: there[0]} if len(there) == 1 else {OTHER_END: True})}
        found.append(rule)
    return found
