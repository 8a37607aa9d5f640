"""What page one of a document warns of: where its chapters disagree, or do not fit together."""

from collections.abc import Iterator, Mapping, Sequence

from fishmemo.analyses import facts
from fishmemo.analyses.amendment import agreement
from fishmemo.analyses.amendment.actions import (
    ALLOCATION,
    CATCH_LIMITS,
    Action,
    unrelated_to,
)
from fishmemo.analyses.amendment.agreement import Check, Pair
from fishmemo.analyses.amendment.chapters import Chapter, first_with
from fishmemo.analyses.confidential import NOT_FOR_RELEASE
from fishmemo.analyses.projections.advice import ABC
from fishmemo.exchange import Bannered, Routine, escape
from fishmemo.formats import listing, percent
from fishmemo.inputs.columns import name_key

# A stock is expected to be rebuilt once that is at least this probable.
_LEAST_REBUILDING = 0.5


def notices_on(
    chapters: Sequence[Chapter],
    species: str,
    actions: Sequence[Action],
    checks: Sequence[Check],
    reasons: Mapping[str, str],
) -> list[str]:
    """Each notice in Markdown. `reasons` has the analyst's reason for a difference, by its name."""
    return [
        *_on_cells(chapters),
        *_on_species(chapters, species),
        *(_on_difference(x, reasons.get(x.name, "")) for x in checks if x.differs),
        *(_on_unmatched(x) for x in checks if x.is_unmatched_limit),
        *_on_logbooks(chapters),
        *_on_preferred(actions),
        *_on_left_out(chapters, actions),
        *_on_scenarios(chapters),
        *_on_allocation(actions),
        *_on_sources(chapters, actions),
    ]


def _both_figures(pair: Pair) -> str:
    first, second = map(escape, pair.figures)
    start = f"For {escape(pair.subject)}, @sec" if pair.subject else "@Sec"
    return f"{start}-{pair.first.name} has {first}, and @sec-{pair.second.name} has {second}."


def _on_difference(check: Check, reason: str) -> str:
    figures, name = _both_figures(check.worst) if check.worst else "", escape(check.name)
    if reason:
        return Routine(
            f"The chapters differ on {name}. {figures} The reason given is: {escape(reason)}"
        )
    return f"**The chapters disagree on {name}.** {figures}"


def _on_unmatched(check: Check) -> str:
    return (
        f"**Whether the chapters agree on {escape(check.name)} is not determined.** No two of them "
        "give it for the same year and allocation."
    )


def _on_logbooks(chapters: Sequence[Chapter]) -> Iterator[str]:
    for chapter in (x for x in chapters if x.logbooks and x.sector == facts.RECREATIONAL):
        yield (
            f"**@Sec-{chapter.name} sets the landings in a logbook against the recreational "
            "limit.** Check the sector that its limit is taken from."
        )


def _on_species(chapters: Sequence[Chapter], species: str) -> Iterator[str]:
    """A warning if the document's own species is that of none of its chapters."""
    theirs = [fact["value"] for chapter in chapters for fact in chapter.about(facts.SPECIES)]
    if theirs and name_key(species) not in map(name_key, theirs):
        yield escape(f"This document is about {species}, but its chapters are about {theirs[0]}.")


def _on_cells(chapters: Sequence[Chapter]) -> Iterator[str]:
    for first, second in agreement.with_other_cells(chapters):
        yield Bannered(
            f"**Not for release.** @Sec-{first.name} and @sec-{second.name} divide one logbook "
            "into different cells. Each is safe alone, but their difference may give away one "
            "vessel's landings. Keep only one of them in a document that is published."
        ).with_banner(NOT_FOR_RELEASE.banner)


def _on_preferred(actions: Sequence[Action]) -> Iterator[str]:
    """Warnings if the preferred catch limits are not the ABC, or if the stock may not rebuild."""
    for action in actions:
        if (
            action.key == CATCH_LIMITS
            and action.chapter.role == "advice"
            and action.preferred not in ("", ABC)
        ):
            yield (
                f"**The other actions do not rest on the preferred catch limits.** Their figures "
                f"are for the ABC, and not for {escape(action.preferred)}."
            )
    rebuilt = [
        x.rows["p_rebuilt"][x.preferred]
        for x in actions
        if x.preferred and "of_assumed" in x.rows and "p_rebuilt" in x.rows
    ]
    if rebuilt and min(rebuilt) < _LEAST_REBUILDING:
        yield (
            f"**Under the preferred alternatives, the probability that the stock is at its target "
            f"in the last projected year is only {percent(min(rebuilt), 0)}.**"
        )


def _on_left_out(chapters: Sequence[Chapter], actions: Sequence[Action]) -> Iterator[str]:
    """Notices on the chapters that the summary does not show, or that could not be checked."""
    in_actions = {action.chapter.number for action in actions}
    if others := [
        x for x in chapters if x.role in ("seasons", "trip limits") and x.number not in in_actions
    ]:
        where = listing(f"@sec-{chapter.name}" for chapter in others)
        yield f"The summary leaves out the seasons of {where}, since an action shows one chapter."
    if silent := [x for x in chapters if not x.has_facts_to_compare]:
        where = listing(f"@sec-{chapter.name}" for chapter in silent)
        yield Routine(f"No limits, landings or rules could be compared for {where}.")


def _on_scenarios(chapters: Sequence[Chapter]) -> Iterator[str]:
    """A warning for each chapter whose catch rates follow some other scenario than the ABC."""
    names = [ABC, *(x.parameters.get("abc_scenario") for x in chapters if x.role == "advice")]
    of_the_abc = [name_key(name) for name in names if name]
    for chapter in chapters:
        if chapter.scenario and name_key(chapter.scenario) not in of_the_abc:
            yield (
                f"**The catch rates of @sec-{chapter.name} do not assume the ABC.** They "
                f"follow the stock under the scenario {escape(chapter.scenario)}."
            )


def _on_allocation(actions: Sequence[Action]) -> Iterator[str]:
    """Warnings if a sector's seasons lack the chosen allocation, or have one of their own."""
    if not (allocation := next((x for x in actions if x.key == ALLOCATION), None)):
        return
    chosen = allocation.chosen
    for action in (x for x in actions if x.chapter.has("seasons")):
        names = action.chapter.table("seasons")["allocation"]
        if names.any() and chosen not in set(names):
            yield (
                f"**The {escape(action.key)} seasons are not determined under the allocation "
                f"{escape(chosen)}.** @Sec-{action.chapter.name} has them only under "
                f"{escape(listing(names.unique()))}."
            )
        elif own := [x for x in names.unique() if x and x not in allocation.rows.index]:
            yield (
                f"@Sec-{action.chapter.name} also has seasons under {escape(listing(own))}, which "
                f"@tbl-{allocation.label} does not list. Those limits were not checked."
            )


def _on_sources(chapters: Sequence[Chapter], actions: Sequence[Action]) -> Iterator[str]:
    """Notices on the chapters that take their values from somewhere other than a chapter."""
    if effects := first_with(chapters, "effects"):
        for action in unrelated_to(effects, actions):
            yield (
                f"**@Sec-{effects.name} does not take its {escape(action.key)} catches from "
                f"@sec-{action.chapter.name}.** So the summary gives no effects on the stock."
            )
    keys = {chapter.key for chapter in chapters}
    for chapter in chapters:
        if outside := [key for key in chapter.sources if key not in keys]:
            yield Routine(
                f"@Sec-{chapter.name} takes values from outside this document, in "
                f"{escape(listing(outside))}."
            )
