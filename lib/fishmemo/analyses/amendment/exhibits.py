"""The result of `amendment`, and its tables."""

from collections.abc import Mapping, Sequence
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
    without_rivals,
)
from fishmemo.analyses.amendment.agreement import Check
from fishmemo.analyses.amendment.chapters import Chapter, first_with, read_chapters
from fishmemo.analyses.amendment.notices import notices_on
from fishmemo.analyses.exhibits import Exhibit, table
from fishmemo.analyses.projections.scenarios import REBUILDING
from fishmemo.errors import ParameterError, suggestion
from fishmemo.exchange import Routine, Unused, escape
from fishmemo.formats import listing, percent, rate, runs, sentence
from fishmemo.inputs.columns import matched, name_key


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
    allocation = next((x.chosen for x in actions if x.key == ALLOCATION), "")
    compared = without_rivals(chapters, actions)
    checks = agreement.checks_of(compared, tolerance, _fleets(chapters, fleets), allocation)
    explained = _reasons_by_check(checks, reasons)
    notices = notices_on(chapters, species, actions, checks, explained)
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
        if len(differing := [x for x in checks if x.differs and _is_for(key, x)]) > 1:
            keys = listing(f'"{x.sector} {x.topic}"' for x in differing)
            raise ParameterError(
                f'parameter "reasons", key "{key}": the chapters differ on it in several sectors. '
                f"Give each its own reason, under {keys}."
            )
    return {
        x.name: reason
        for key, reason in reasons.items()
        for x in checks
        if x.differs and _is_for(key, x)
    }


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
    found = pd.DataFrame(rows, columns=["action", "alternative", "rules"])
    spelled_out = f"{REBUILDING}, the constant F that rebuilds the stock in the time allowed."
    return found.replace({"rules": {f"{REBUILDING}.": spelled_out}})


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
                "years": runs(check.years),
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
