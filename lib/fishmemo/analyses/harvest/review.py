"""Warnings on regulations whose effect the records show in part, or not at all."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses import bags, coverage
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.analyses.harvest.sizes import FISH
from fishmemo.exchange import escape
from fishmemo.formats import listing, percent
from fishmemo.regulations.limits import FIELDS, Limits, Regulation
from fishmemo.regulations.phrases import OTHER_END
from fishmemo.regulations.rules import uses
from fishmemo.regulations.strata import PLACES

# If more of a year's landings than this broke its size limits or its season, the rules were
# probably other than those given.
MOST_UNLAWFUL = 0.25
_ENOUGH_PARTIES = 20


def looser(replay: Replay, options: Mapping[Any, Regulation]) -> pd.Series:
    """For each option, in words, the limits that it makes looser than today's, or ""."""
    calendar, today = replay.calendar
    words = []
    for rules in options.values():
        fields = calendar.limits(rules, today).loosened(today) if replay.response.today else []
        words.append(listing(FIELDS[name].noun for name in fields) if fields else "")
    return pd.Series(words, list(options), dtype="str")


def cautions(
    replay: Replay, alternatives: Mapping[str, Regulation], options: Mapping[Any, Regulation]
) -> Iterator[str]:
    """Markdown for the first page, on the rules that are proposed."""
    every = [rule for rules in (*options.values(), *alternatives.values()) for rule in rules]
    yield from _unsampled_closures(replay, every)
    for name, column in PLACES.items():
        named = {x for rule in (*replay.response.today, *every) for x in rule.get(name, ())}
        if absent := sorted(named - set(replay.catch[column])):
            yield f"The rules name {name} with no catch in the records: {listing(absent)}."
    if not replay.loosening:
        yield from _uncounted_gains(replay, alternatives, options)


def _unsampled_closures(replay: Replay, rules: Regulation) -> Iterator[str]:
    closures = (rule.get("closure") or (rule.get("closed") and rule.get("dates")) for rule in rules)
    sampled = {wave for _, wave in replay.records.sampled}
    wholly, partly = [], []
    for closure in filter(None, dict.fromkeys(closures)):
        any_unsampled, all_unsampled = coverage.unsampled_waves(closure, sampled)
        if all_unsampled:
            wholly.append(closure)
        elif any_unsampled:
            partly.append(closure)
    if wholly and not replay.loosening:
        yield (
            f"The effect of closing {listing(wholly, 'or')} is **unknown**: no record is from "
            "those waves."
        )
    if partly:
        yield (
            f"Closing {listing(partly, 'or')} covers waves with no records, so its saving there "
            "is not counted."
        )


def _uncounted_gains(
    replay: Replay, alternatives: Mapping[str, Regulation], options: Mapping[Any, Regulation]
) -> Iterator[str]:
    loose = [f"{escape(name)} ({x})" for name, x in looser(replay, alternatives).items() if x]
    if (looser(replay, options) != "").any():
        loose.append("some of the coastwide options")
    if loose:
        yield (
            f"**Looser than today:** {listing(loose)}. Landings cannot show what a looser rule "
            "would add, so nothing is added and the reduction is overstated. The `bag_increase` "
            "notebook projects a larger bag."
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
    rows = replay.strata.rows.assign(bag=replay.when_fished.bag_limit)
    dated = rows[(rows["part"] == 1) & (rows["bag"] > 0)]
    found = [bags.contradiction(some, int(some["bag"].iloc[0])) for _, some in dated.groupby("bag")]
    return [*filter(None, found), *_changed_rules(replay)]


def _changed_rules(replay: Replay) -> Iterator[str]:
    """The states and years in which more than `MOST_UNLAWFUL` of the fish broke a rule."""
    rows, limits, kept = replay.strata.rows, replay.when_fished, replay.recorded[FISH]
    slot = Limits(min_size=limits.min_size, max_size=limits.max_size, above_slot=limits.above_slot)
    unlawful = {
        "outside the size limits": kept - replay.allowed_by(slot)[FISH],
        "landed on closed days": kept * replay.strata.share_closed(limits),
    }
    keys = [rows["state"].fillna(""), rows["year"]]
    landed = (rows["kept"] * rows["weight"]).groupby(keys).sum()
    parties = rows["party"][rows["kept"] > 0].groupby(keys).nunique().reindex(landed.index)
    for words, fish in unlawful.items():
        shares = (fish * rows["weight"]).groupby(keys).sum() / landed
        suspect = shares[(shares > MOST_UNLAWFUL) & (parties >= _ENOUGH_PARTIES)]
        cells = [
            f"{percent(share, 0)} in {escape(f'{state} in ' if state else '')}{year}"
            for (state, year), share in suspect.items()
        ]
        if cells:
            yield (
                f"**The rules may have changed.** Many fish were {words}: {listing(cells)}. They "
                "are taken as unlawful. If other rules held then, give those as the past rules."
            )


def with_both_ends(replay: Replay, rules: Regulation) -> Regulation:
    """A regulation to put into words: a rule that moves one end of a slot names the other too."""
    calendar, found = replay.calendar.strata, []
    for number, rule in enumerate(rules, 1):
        unnamed = {"min_size", "max_size"} - set(rule)
        other_end: dict[str, Any] = {}
        if len(unnamed) == 1 and uses([[rule]], "min_size", "max_size"):
            (end,) = unnamed
            limit = getattr(replay.limits(rules[:number], replay.calendar), end)
            sizes = np.unique(np.broadcast_to(limit, len(calendar))[calendar.matches(rule)])
            if not np.isnan(sizes).all():
                other_end = {end: sizes[0]} if len(sizes) == 1 else {OTHER_END: True}
        found.append({**rule, **other_end})
    return found
