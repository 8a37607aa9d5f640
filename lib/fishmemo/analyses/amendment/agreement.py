"""Compare what a document's chapters have in common."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, permutations

import numpy as np

from fishmemo import units
from fishmemo.analyses import facts
from fishmemo.analyses.amendment.allocations import Allocations
from fishmemo.analyses.amendment.chapters import Chapter
from fishmemo.analyses.catch_limits.sharing import ALL
from fishmemo.analyses.facts import Fact
from fishmemo.formats import brief, listing, number, runs
from fishmemo.inputs.columns import name_key

# Limits are copied and not estimated, so they may differ only as rounding makes them.
LIMIT_TOLERANCE = 0.001
_LIMITS = (facts.ABC, facts.TOTAL_ACL, facts.ACL, facts.ACT)
_ESTIMATES = (facts.LANDINGS, facts.DEAD_DISCARDS, facts.ASSESSED)
_SETTINGS = (
    facts.SCALE,
    facts.SCALE_RATIO,
    facts.TODAYS_RULES,
    facts.FISHING_YEAR,
    facts.OPEN_SEASON,
    facts.PAYBACK,
    facts.NONCOMPLIANCE,
    facts.MORTALITY,
    facts.FLEETS,
)
# These are compared as text.
_WORDS = (facts.SPECIES, *_SETTINGS)
# What is checked, in the order in which it is printed.
TOPICS = (facts.SPECIES, *_LIMITS, *_SETTINGS, facts.ALTERNATIVES, *_ESTIMATES)
# These are checked in every document, and the others only where some chapter states them.
_ALWAYS = (facts.SPECIES, facts.ACL)
# The chapters that set the figure on which a fishery closes, or that project its closing.
_CLOSING_ROLES = ("advice", "limits", "seasons", "trip limits")
_NO_MATCH = "no two chapters give it for the same years and in the same unit"
# What a sector's chapter assumes if it states nothing, and the roles of the chapters that do so.
_DEFAULTS = {
    facts.FISHING_YEAR: ("calendar years", ("seasons", "trip limits")),
    facts.PAYBACK: ("none", ("seasons", "trip limits")),
    facts.NONCOMPLIANCE: ("none", ("seasons", "reductions")),
}


@dataclass(frozen=True)
class Pair:
    """Two chapters' figures for one thing, in words, and the `gap` between them as a share.

    Words that differ, and amounts whose units cannot be compared, have an infinite gap. `subject`
    says in words what the figures are for, such as their `years`.
    """

    first: Chapter
    second: Chapter
    figures: tuple[str, str]
    gap: float
    subject: str = ""
    years: Sequence[int] = ()


@dataclass(frozen=True)
class Check:
    """One topic for one sector, with the pair of chapters that differ most on it.

    `chapters` and `years` are those that were compared. `worst` is None if no two chapters could
    be compared, and `lacking` then says why.
    """

    topic: str
    sector: str
    chapters: Sequence[int]
    years: Sequence[int]
    tolerance: float
    worst: Pair | None
    lacking: str = ""

    @property
    def is_unmatched_limit(self) -> bool:
        """Whether several chapters have this limit, but never for the same year and allocation."""
        return self.topic in _LIMITS and self.lacking == _NO_MATCH

    @property
    def name(self) -> str:
        """As a sentence gives it, such as `the recreational ACL`."""
        if self.topic == facts.ASSESSED:
            return f"the {self.sector} landings, against the assessment's"
        if self.topic == facts.TODAYS_RULES:
            return f"today's {self.sector} rules"
        return " ".join(filter(None, ["the", self.sector, self.topic]))

    @property
    def differs(self) -> bool:
        return bool(self.worst and self.worst.gap > self.tolerance)


def checks_of(
    chapters: Sequence[Chapter],
    tolerance: float,
    fleets: Mapping[str, Sequence[str]],
    allocation: str = "",
) -> list[Check]:
    """Compare the chapters on each topic, for each sector that any of them speaks of.

    `tolerance` is the share by which two estimates may differ. `fleets` names each sector's fleets
    in the assessment, and `allocation` is the one that the summary supposes, if there is one.
    """
    found = []
    tolerances = dict.fromkeys(_LIMITS, LIMIT_TOLERANCE) | dict.fromkeys(_ESTIMATES, tolerance)
    for topic in TOPICS:
        allowed = tolerances.get(topic, 0)
        # The assessment names fleets and no sector, so the sectors are those that have landings.
        topic_naming_sectors = facts.LANDINGS if topic == facts.ASSESSED else topic
        sectors = [
            fact.get("sector", "") for x in chapters for fact in x.about(topic_naming_sectors)
        ]
        # An ACL that was not divided is that of no sector, and no other chapter would use it.
        sectors = [sector for sector in sectors if sector != ALL]
        for sector in dict.fromkeys(sectors or ([""] if topic in _ALWAYS else [])):
            if topic == facts.ASSESSED:
                pairs, lacking = _against_assessment(chapters, sector, fleets.get(sector))
            else:
                pairs, lacking = _between_chapters(chapters, topic, sector, allocation)
            compared = sorted({x.number for pair in pairs for x in (pair.first, pair.second)})
            worst = _worst(pairs, allowed)
            years = sorted({year for pair in pairs for year in pair.years})
            reason = "" if worst else lacking
            found.append(Check(topic, sector, compared, years, allowed, worst, reason))
    return found


def _worst(pairs: Sequence[Pair], allowed: float) -> Pair | None:
    """The pair that differs most.

    A pair beyond the tolerance always wins over one within it. Otherwise, gaps that agree to four
    decimals count as equal, and the earlier pair wins.
    """
    return max(pairs, key=lambda x: (x.gap > allowed, np.round(x.gap, 4)), default=None)


def _own(chapter: Chapter, topic: str, sector: str) -> list[Fact]:
    found = [fact for fact in chapter.about(topic) if fact.get("sector", "") == sector]
    default, roles = _DEFAULTS.get(topic, ("", ()))
    if not found and chapter.role in roles and chapter.sector == sector:
        return [facts.fact(topic, default)]
    if topic == facts.ACT and (found or chapter.role in _CLOSING_ROLES):
        # In a year and an allocation with no target, the fishery closes on the ACL.
        with_target = [_case(target) for target in found]
        found += [x for x in _own(chapter, facts.ACL, sector) if _case(x) not in with_target]
    return found


def _case(limit: Fact) -> tuple[list[int], str]:
    return limit.get("years", []), limit.get("allocation", "")


def _between_chapters(
    chapters: Sequence[Chapter], topic: str, sector: str, allocation: str
) -> tuple[list[Pair], str]:
    """Every comparison of a topic, and why there would be none."""
    stated = {x.number: _own(x, topic, sector) for x in chapters}
    stating = [x for x in chapters if stated[x.number]]
    allocations = Allocations([stated[x.number] for x in stating], allocation)
    pairs: list[Pair] = []
    for first, second in (combinations if topic in _WORDS else permutations)(stating, 2):
        own, others = stated[first.number], stated[second.number]
        if own[0].get("landings_scale") != others[0].get("landings_scale"):
            # Ratios from two different scales need not be equal.
            continue
        if topic in _WORDS:
            texts = [_in_words(some[0]["value"]) for some in (own, others)]
            gap = 0 if name_key(texts[0]) == name_key(texts[1]) else np.inf
            pairs.append(Pair(first, second, (texts[0], texts[1]), gap))
        elif topic == facts.ALTERNATIVES:
            pairs += _of_alternatives(first, own, second, others)
        elif topic in _LIMITS:
            pairs += _of_limits(first, own, second, others, allocations)
        else:
            pairs += _of_estimates(first, own, second, others)
    if len(stating) < 2:
        return (
            pairs,
            f"only chapter {stating[0].number} states it" if stating else "no chapter states it",
        )
    if topic == facts.ALTERNATIVES:
        return pairs, "no alternative has the same name in two chapters"
    if topic == facts.SCALE_RATIO:
        return pairs, "no two chapters convert from the same scale"
    return pairs, _NO_MATCH


def _in_words(value: str | list[str]) -> str:
    return value if isinstance(value, str) else listing(value)


def _of_alternatives(
    first: Chapter, own: Sequence[Fact], second: Chapter, others: Sequence[Fact]
) -> Iterator[Pair]:
    """The rules of each alternative that both chapters have by the same name."""
    by_name = {name_key(fact["alternative"]): fact["value"] for fact in others}
    for fact in own:
        if (rules := by_name.get(name_key(fact["alternative"]))) is not None:
            gap = 0 if rules == fact["value"] else np.inf
            yield Pair(first, second, (fact["value"], rules), gap, fact["alternative"])


def _of_limits(
    first: Chapter,
    own: Sequence[Fact],
    second: Chapter,
    others: Sequence[Fact],
    allocations: Allocations,
) -> Iterator[Pair]:
    """Each limit of the first chapter, beside the second's for the same year and allocation.

    A limit with no year is taken to be for the second chapter's first year. If it could match
    several limits, it is compared with the one that is nearest in amount.
    """
    for limit, matching in allocations.matching(own, others):
        years = limit.get("years") or min(x.get("years", []) for x in others)
        pairs = [_pair(first, limit, second, x) for x in matching if x.get("years", []) == years]
        yield from sorted(pairs, key=lambda pair: pair.gap)[:1]


def _of_estimates(
    first: Chapter, own: Sequence[Fact], second: Chapter, others: Sequence[Fact]
) -> Iterator[Pair]:
    """Each amount of the first chapter, beside the second's mean for exactly the same years."""
    for fact in own:
        alike = [x for x in others if _kind(x) == _kind(fact)]
        whole = [x for x in alike if x["years"] == fact["years"]]
        yearly = [x for x in alike if len(x["years"]) == 1 and x["years"][0] in fact["years"]]
        if some := whole or (yearly if len(yearly) == len(fact["years"]) else []):
            mean = some[0] | {"value": float(np.mean([x["value"] for x in some]))}
            yield _pair(first, fact, second, mean)


def _kind(fact: Fact) -> tuple[bool, str]:
    """Whether an amount is in fish, and the day on which its years start if that is not Jan 1."""
    unit = units.unit_of(fact["unit"])
    return bool(unit and unit.measures == "fish"), fact.get("year_starts", "")


def _against_assessment(
    chapters: Sequence[Chapter], sector: str, fleets: Sequence[str] | None
) -> tuple[list[Pair], str]:
    """Each chapter's landings for a sector beside the sum of its fleets' in the assessment."""
    assessed = next((x for x in chapters if x.about(facts.ASSESSED)), None)
    if not assessed:
        return [], "no chapter has the assessment's landings"
    if not fleets:
        return [], 'the parameter "fleets" names no fleet for this sector'
    by_year: dict[int, Fact] = {}
    for fact in assessed.about(facts.ASSESSED):
        if name_key(fact["fleet"]) in map(name_key, fleets):
            before = by_year.get(fact["years"][0], {"value": 0})
            by_year[fact["years"][0]] = fact | {"value": before["value"] + fact["value"]}
    pairs = [
        pair
        for chapter in chapters
        for pair in _of_estimates(
            chapter, _own(chapter, facts.LANDINGS, sector), assessed, [*by_year.values()]
        )
    ]
    return pairs, "the assessment has no landings for the same years and unit"


def _pair(first: Chapter, own: Fact, second: Chapter, other: Fact) -> Pair:
    """Two amounts. The second is converted to the first's unit, if either chapter has a factor."""
    years = own.get("years") or other.get("years", [])
    pair = Pair(first, second, (_amount(own), _amount(other)), np.inf, runs(years), years)
    own_unit, other_unit = (units.unit_of(x["unit"]) for x in (own, other))
    ratio = next(
        filter(None, (x.parameters.get("whole_per_gutted") for x in (first, second))), None
    )
    try:
        factor = (
            units.factor(other_unit, own_unit, whole_per_gutted=ratio)
            if own_unit and other_unit
            else 1
        )
    except ValueError:
        return pair
    if not (own_unit and other_unit) and own["unit"] != other["unit"]:
        return pair
    converted = other | {"value": factor * other["value"], "unit": own["unit"]}
    least, most = sorted([own["value"], converted["value"]])
    figures = (_amount(own), _amount(converted))
    return replace(pair, figures=figures, gap=(most - least) / most if most else 0)


def _amount(fact: Fact) -> str:
    """An amount in words, such as `489,322 lb whole under Fixed shares`."""
    value, under = fact["value"], f" under {fact['allocation']}" if "allocation" in fact else ""
    return f"{number(value) if value >= 100 else brief(round(value, 3))} {fact['unit']}{under}"


def with_other_cells(chapters: Sequence[Chapter]) -> list[tuple[Chapter, Chapter]]:
    """The pairs of chapters that divide one logbook into different cells.

    Two files for one species are taken to be one logbook, since one may be a copy of the other.
    """
    withheld = [x for x in chapters if x.about(facts.CELLS)]
    return [
        (first, second)
        for first, second in combinations(withheld, 2)
        if first.about(facts.CELLS) != second.about(facts.CELLS)
        and (first.logbooks & second.logbooks or _species(first) == _species(second))
    ]


def _species(chapter: Chapter) -> list[str]:
    return [name_key(fact["value"]) for fact in chapter.about(facts.SPECIES)]
