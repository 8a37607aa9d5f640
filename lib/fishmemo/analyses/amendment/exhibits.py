"""The tables and the warnings of `amendment`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from fishmemo.analyses import facts
from fishmemo.analyses.amendment import agreement
from fishmemo.analyses.amendment.actions import (
    ALLOCATION,
    CATCH_LIMITS,
    Action,
    actions_of,
    unrelated_to,
    without_rivals,
)
from fishmemo.analyses.amendment.agreement import Check, Pair
from fishmemo.analyses.amendment.chapters import Chapter, first_with, read_chapters
from fishmemo.analyses.confidential import NOT_FOR_RELEASE
from fishmemo.analyses.exhibits import Exhibit, table
from fishmemo.analyses.projections.advice import ABC
from fishmemo.errors import ParameterError, suggestion
from fishmemo.exchange import Bannered, Routine, Unused, escape
from fishmemo.formats import listing, percent, rate, runs, sentence
from fishmemo.inputs.columns import matched, name_key

# A stock is expected to be rebuilt once that is at least this probable.
_LEAST_REBUILDING = 0.5


@dataclass(frozen=True)
class Amendment:
    """What a document's chapters say together.

    Attributes
    ----------
    actions, checks
        Each decision with its alternatives, and each thing that the chapters were compared on.
    reasons
        The analyst's reason for each check that differs and has one, by the check's name.
    notices
        Markdown on what could change a decision.
    """

    chapters: Sequence[Chapter]
    actions: Sequence[Action]
    checks: Sequence[Check]
    reasons: Mapping[str, str]
    notices: Sequence[str]

    @property
    def unexplained(self) -> list[Check]:
        return [x for x in self.checks if x.differs and x.name not in self.reasons]

    @property
    def has_seasons(self) -> bool:
        return bool(self.shown_again)

    @property
    def has_effects(self) -> bool:
        return any("of_assumed" in action.titles for action in self.actions)

    @property
    def unused(self) -> list[Unused]:
        """The parameters that could have no effect on these chapters."""
        if any(chapter.about(facts.ASSESSED) for chapter in self.chapters):
            return []
        return [Unused("fleets").because("since no chapter has the assessment's landings")]

    @property
    def status(self) -> str:
        """Markdown with the verdicts of the chapter on the stock's status, if there is one."""
        if not (chapter := first_with(self.chapters, "status")):
            return ""
        return f"{escape(chapter.about(facts.STATUS)[0]['value'])} (@sec-{chapter.name})."

    @property
    def shown_again(self) -> str:
        """Markdown that shows each sector's table of closing dates from its own chapter."""
        sources = (x.chapter for x in self.actions if x.chapter.sector and x.chapter.has("seasons"))
        return "\n\n".join(f"!@tbl-{chapter.name}.seasons" for chapter in sources)


def review(
    folders: Sequence[Path],
    species: str,
    preferred: Mapping[str, str],
    fleets: Mapping[str, Sequence[str]],
    tolerance: float,
    reasons: Mapping[str, str],
) -> Amendment:
    """Read the built chapters, gather each action's alternatives, and compare the chapters."""
    chapters = read_chapters(folders)
    actions = actions_of(chapters, preferred)
    allocation = next((x.preferred for x in actions if x.key == ALLOCATION), "")
    compared = without_rivals(chapters, actions)
    checks = agreement.checks_of(compared, tolerance, _fleets(chapters, fleets), allocation)
    explained = _reasons_by_check(checks, reasons)
    notices = [
        *_on_cells(chapters),
        *_on_species(chapters, species),
        *(_on_difference(x, explained.get(x.name, "")) for x in checks if x.differs),
        *_on_actions(chapters, actions),
        *_on_sources(chapters, actions),
    ]
    if idle := [key for key in reasons if not any(x.differs and _is_for(key, x) for x in checks)]:
        topics = escape(listing(idle))
        notices.append(Routine(f"The reason for {topics} is not used, as no difference was found."))
    return Amendment(chapters, actions, checks, explained, notices)


def _fleets(
    chapters: Sequence[Chapter], given: Mapping[str, Sequence[str]]
) -> dict[str, Sequence[str]]:
    """Each sector's fleets in the assessment: those given, or else those that a chapter names."""
    stated = {x["sector"]: x["value"] for chapter in chapters for x in chapter.about(facts.FLEETS)}
    known = sorted({x["fleet"] for chapter in chapters for x in chapter.about(facts.ASSESSED)})
    sectors = sorted({x["sector"] for chapter in chapters for x in chapter.about(facts.LANDINGS)})
    for sector, names in given.items():
        own = [matched(name, known, "fleets", "fleets") for name in names] if known else names
        stated[matched(sector, sectors, "fleets", "sectors")] = own
    return stated


def _is_for(key: str, check: Check) -> bool:
    """A reason's key is a topic, such as `landings`, or one sector's: `commercial landings`."""
    return name_key(key) in (name_key(check.topic), name_key(f"{check.sector} {check.topic}"))


def _reasons_by_check(checks: Sequence[Check], reasons: Mapping[str, str]) -> dict[str, str]:
    for key, reason in reasons.items():
        if name_key(key) not in map(name_key, agreement.TOPICS) and not any(
            _is_for(key, x) for x in checks
        ):
            hint = suggestion(key, agreement.TOPICS, otherwise="topics")
            raise ParameterError(f'parameter "reasons": "{key}" is not one of the checks.{hint}')
        if not reason.strip():
            raise ParameterError(f'parameter "reasons", key "{key}": expected a sentence')
    return {
        x.name: reason
        for key, reason in reasons.items()
        for x in checks
        if x.differs and _is_for(key, x)
    }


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


def _on_actions(chapters: Sequence[Chapter], actions: Sequence[Action]) -> Iterator[str]:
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
    in_actions = {action.chapter.number for action in actions}
    if others := [
        x for x in chapters if x.role in ("seasons", "trip limits") and x.number not in in_actions
    ]:
        where = listing(f"@sec-{chapter.name}" for chapter in others)
        yield f"The summary leaves out the seasons of {where}, since an action shows one chapter."
    if silent := [x for x in chapters if not x.states_results]:
        where = listing(f"@sec-{chapter.name}" for chapter in silent)
        yield Routine(f"No limits, landings or rules could be compared for {where}.")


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


def preferences(amendment: Amendment) -> str:
    """The preferred alternatives in Markdown, each as `**Bag of 3** for recreational measures`."""
    each = [f"**{escape(x.preferred)}** for {x.title}" for x in amendment.actions if x.preferred]
    return listing(each) if each else ""


def each_action(amendment: Amendment) -> str:
    """The actions in Markdown, each with a reference to its table."""
    each = [f"{action.title} (@tbl-{action.label})" for action in amendment.actions]
    return listing(each) if each else ""


def of_action(action: Action, position: int) -> Exhibit:
    """An action's alternatives, with the preferred one marked."""
    rows = action.rows.reset_index()
    is_preferred = rows["alternative"] == action.preferred
    marked = rows["alternative"].mask(is_preferred, rows["alternative"] + " (preferred)")
    notes = [*map(escape, action.notes), f"See @sec-{action.chapter.name}."]
    return table(
        rows.assign(alternative=marked),
        action.label,
        ["alternative"],
        list(action.titles),
        caption=f"Action {position}: {action.title}.",
        titles=action.titles,
        formats=action.formats,
        bold=dict.fromkeys(["alternative", *action.titles], is_preferred),
        notes=[" ".join(notes)],
        csv=rows.assign(is_preferred=is_preferred),
    ) | {"units": action.units}


def of_rules(amendment: Amendment) -> pd.DataFrame:
    """What each allocation and each alternative means, as its chapter words it."""
    rows = []
    for action in amendment.actions:
        chapter, band = action.chapter, sentence(action.title)
        words = {
            x["alternative"]: sentence(x["value"]) + "."
            for x in chapter.about(facts.ALTERNATIVES)
            if x["value"]
        }
        if today := chapter.about(facts.TODAYS_RULES):
            season = "".join(f" Open: {x['value']}." for x in chapter.about(facts.OPEN_SEASON))
            words = {"Status quo": f"{sentence(today[0]['value'])}.{season}"} | words
        label = {CATCH_LIMITS: "scenarios", "allocation": "allocations"}.get(action.key, "")
        if chapter.has(label):
            words = {x: y for x, y in chapter.table(label).to_numpy() if x in action.rows.index}
        rows += [(band, name, text) for name, text in words.items()]
    return pd.DataFrame(rows, columns=["action", "alternative", "rules"])


def of_checks(amendment: Amendment) -> Exhibit:
    """Every check, with its verdict. The saved table has the two figures that differ most."""
    rows = []
    for check in amendment.checks:
        pair, verdict = check.worst, f"Not determined: {check.lacking}"
        if pair:
            differ = "Differ, with a reason" if check.name in amendment.reasons else "Disagree"
            verdict = differ if check.differs else "Agree"
        is_amount = bool(pair and check.tolerance and np.isfinite(pair.gap))
        rows.append(
            {
                "check": sentence(check.name),
                "chapters": runs(check.chapters),
                "years": runs(check.years) if check.years else "",
                "difference": pair.gap if pair and is_amount else np.nan,
                "tolerance": check.tolerance or np.nan,
                "verdict": verdict,
                "first": pair.figures[0] if pair else "",
                "second": pair.figures[1] if pair else "",
            }
        )
    return table(
        pd.DataFrame(rows),
        "checks",
        ["check"],
        ["chapters", "years", "difference", "tolerance", "verdict"],
        titles={"difference": "Largest difference", "verdict": "Verdict"},
        formats={"difference": percent, "tolerance": rate, "years": str, "verdict": str},
        notes=[
            "A difference is a share of the larger figure. Where no tolerance is shown, the "
            "chapters must match exactly."
        ],
    ) | {"units": {"difference": "share", "tolerance": "share"}}
