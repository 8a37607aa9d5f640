"""What is wrong with a regulation, or cannot be told of it from the records."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses import bags, coverage
from fishmemo.analyses.harvest.limits import PLACES
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.analyses.harvest.rules import SCOPE, Regulation, uses
from fishmemo.errors import ParameterError
from fishmemo.exchange import escape
from fishmemo.formats import listing, percent

# If boats of unknown size landed more than this share, a vessel limit cannot be judged.
MOST_UNKNOWN = 0.05


def check(
    replay: Replay, alternatives: Mapping[str, Regulation], options: Mapping[Any, Regulation]
) -> None:
    """Refuse a rule that applies to nothing, contradicts another, or needs what is not recorded."""
    today = replay.conduct.today
    _check_rules(replay, 'parameter "current_rules"', today, new=False)
    for name, rules in alternatives.items():
        _check_rules(replay, f'parameter "alternatives", "{name}"', rules, new=True)
    every = [today, *alternatives.values(), *options.values()]
    if (unknown := vessels(replay, every).get("unknown", 0)) > MOST_UNKNOWN:
        raise ParameterError(
            'a vessel limit needs the number of anglers aboard (PARTY in MRIP\'s files, "aboard" '
            f"in a table), and boats that landed {percent(unknown, 0)} of the fish lack it. Choose "
            "other years or modes, or leave the vessel limit out."
        )
    stopping = replay.conduct.no_targeting or uses(every, "no_targeting")
    if stopping and replay.rows["sought"].isna().any():
        raise ParameterError(
            '"no_targeting" needs the species that each trip sought (PRIM1_COMMON in MRIP\'s '
            'files, "sought" in a table), which the records lack'
        )


def _check_rules(replay: Replay, place: str, rules: Regulation, new: bool) -> None:
    days, today = replay.calendar
    limits = days.limits(rules, today) if new else today
    for number, rule in enumerate(rules, 1):
        where = f"{place}, rule {number}"
        for name, column in PLACES.items():
            if rule.get(name) and (lacking := int(replay.catch[column].isna().sum())):
                raise ParameterError(
                    f"{where}: it names {name}, but {lacking:,} of the records have none that we "
                    "know"
                )
        here = days.matches(rule)
        # A rule for days that are closed today has no trips, and is flagged as looser instead.
        if (
            new
            and not np.any(replay.everywhere[0].matches(rule))
            and not np.any(here & today.closed)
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


def unknown_closures(replay: Replay, options: pd.DataFrame) -> pd.Series:
    """Which options close only waves that have no records."""
    sampled = {wave for _, wave in replay.records.sampled}
    closures = options["closure"].dropna().unique()
    return options["closure"].isin([x for x in closures if coverage.unsampled_waves(x, sampled)[1]])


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
    if blind := [closure for closure, (_, wholly) in reach.items() if wholly]:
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
    if loose:
        yield (
            f"**Looser than today:** {listing(loose)}. Landings cannot show what a looser rule "
            "would "
            "add, so nothing is added and the reduction is overstated. The `bag_increase` notebook "
            "projects a larger bag."
        )


def contradictions(replay: Replay) -> list[str]:
    """Markdown for each of today's bags that the fish kept under it do not bear out."""
    rows = replay.where.rows.assign(bag=replay.today.bag_limit)
    dated = rows[(rows["part"] == 1) & (rows["bag"] > 0)]
    return [bags.contradiction(some, int(some["bag"].iloc[0])) for _, some in dated.groupby("bag")]
