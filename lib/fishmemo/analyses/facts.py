"""What a memorandum's results rest on, stated so that a document can compare its chapters.

A fact is a plain mapping with a `topic` and a `value`. It may have a `unit`, and say which
`sector`, `years`, `allocation`, `fleet`, `alternative` or `landings_scale` it is about. An amount
with several `years` is their mean, and has `year_starts` if those are not calendar years.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from fishmemo import units
from fishmemo.analyses.season.calendar import short
from fishmemo.analyses.season.cases import Case
from fishmemo.formats import listing, number
from fishmemo.inputs.fishery.outputs import Assessment
from fishmemo.regulations.dates import WEEKDAYS
from fishmemo.regulations.limits import KEEPING, Regulation
from fishmemo.regulations.rules import merged, only
from fishmemo.regulations.strata import TripStrata, places_within
from fishmemo.regulations.wording import described

Fact = dict[str, Any]

# The topics. Each is written as a sentence would name it.
ROLE, STATUS, ALTERNATIVES = "role", "status", "alternatives"
SPECIES, ABC, TOTAL_ACL, ACL, ACT = "species", "ABC", "total ACL", "ACL", "ACT"
TODAYS_RULES, OPEN_SEASON, FLEETS = "today's rules", "open season", "fleets"
LANDINGS, DEAD_DISCARDS, MORTALITY = "landings", "dead discards", "release mortality"
SCALE, SCALE_RATIO = "survey scale", "scale ratio"
FISHING_YEAR, PAYBACK, NONCOMPLIANCE = "fishing year", "payback", "noncompliance"
ASSESSED, CELLS = "assessed landings", "logbook cells"

RECREATIONAL, COMMERCIAL = "recreational", "commercial"
# An assessment's landings are stated for this many of its last years.
_ASSESSED_YEARS = 10
# A year with no February 29, so that open seasons can be compared whatever their years.
COMMON_YEAR = pd.date_range("2001-01-01", "2001-12-31")


def fact(topic: str, value: Any, **about: Any) -> Fact:
    return {"topic": topic, "value": value} | {key: x for key, x in about.items() if x}


def amounts(
    topic: str, sector: str, years: Iterable[int], by_unit: Mapping[Any, float]
) -> Iterator[Fact]:
    """One amount in each unit in which it is known."""
    for unit, value in by_unit.items():
        if np.isfinite(value):
            yield fact(
                topic, float(value), unit=str(unit), sector=sector, years=list(map(int, years))
            )


def of_limits(limits: pd.DataFrame) -> Iterator[Fact]:
    """An ACL for each row of a table with `sector`, `year`, `acl`, `unit` and any `allocation`.

    A row whose `act` is below its ACL gives an ACT too.
    """
    for row in limits.to_dict("records"):
        about = {"sector": row["sector"].casefold(), "allocation": row.get("allocation")}
        yield fact(ACL, row["acl"], unit=row["unit"], years=[row["year"]], **about)
        if row.get("act", np.nan) < row["acl"]:
            yield fact(ACT, row["act"], unit=row["unit"], years=[row["year"]], **about)


def of_cases(cases: Iterable[Case], sector: str) -> Iterator[Fact]:
    """Each limit as it was given, and any target below it, before any payback."""
    for case in cases:
        limit, unit = units.parts_of(case.stated)
        about = {"sector": sector, "allocation": case.allocation, "years": [int(case.year)]}
        yield fact(ACL, limit, unit=str(unit), **about)
        if case.ledger.has_target:
            yield fact(ACT, limit * case.ledger.target_share, unit=str(unit), **about)


def of_payback(cases: Iterable[Case], sector: str, unit: object) -> Iterator[Fact]:
    """The overages that are taken off the limits, in words, if there are any."""
    by_year = {case.year: case.ledger.payback for case in cases if case.ledger.payback}
    if each := [f"{number(amount)} {unit} in {year}" for year, amount in by_year.items()]:
        yield fact(PAYBACK, listing(each), sector=sector)


def of_advice(advice: pd.DataFrame) -> Iterator[Fact]:
    """Each year's ABC and total ACL. With no column `acl`, the two are equal."""
    for row in advice.to_dict("records"):
        yield fact(ABC, row["abc"], unit=row["unit"], years=[row["year"]])
        yield fact(TOTAL_ACL, row.get("acl", row["abc"]), unit=row["unit"], years=[row["year"]])


def of_assessment(run: Assessment) -> Iterator[Fact]:
    """Each fleet's landings in the last years, if the file gives them in a unit that we know."""
    if run.removals.empty or not (unit := units.unit_of(run.units.get("removals", ""))):
        return
    rows = run.removals[run.removals["kind"] == "landings"].dropna(subset="amount")
    for row in rows[rows["year"] > rows["year"].max() - _ASSESSED_YEARS].to_dict("records"):
        yield fact(ASSESSED, row["amount"], unit=str(unit), fleet=row["fleet"], years=[row["year"]])


def of_rules(today: Regulation, length_unit: str, sector: str) -> Iterator[Fact]:
    """Today's limits, if any were given. Their closures are part of the open season."""
    if limits := only(today, KEEPING):
        yield fact(TODAYS_RULES, described(merged(limits), length_unit), sector=sector)


def open_under(rules: Regulation, groups: pd.DataFrame) -> np.ndarray:
    """Which days of `COMMON_YEAR` some rules leave open anywhere, whatever the day of the week."""
    return _open_anywhere(only(rules, ("closure", "closed")), groups)


def weekdays_under(rules: Regulation, groups: pd.DataFrame) -> list[str]:
    """The days of the week that some rules leave open anywhere, at any time of year."""
    is_open = _open_anywhere(only(rules, ("closed_weekdays",)), groups)
    return [WEEKDAYS[day] for day in sorted(set(COMMON_YEAR[is_open].day_of_week))]


def _open_anywhere(rules: Regulation, groups: pd.DataFrame) -> np.ndarray:
    places = places_within(groups, rules)
    strata = TripStrata.on_dates(places, COMMON_YEAR)
    closed = strata.share_closed(strata.limits(rules)).reshape(len(places), -1)
    return np.asarray((closed < 1).any(axis=0))


def of_open_season(is_open: np.ndarray, sector: str, weekdays: Collection[str]) -> Fact:
    """The open days of `COMMON_YEAR` in words, such as `Apr 1 to Dec 31`.

    `weekdays` are the days of the week that are open. They are named only if some are not.
    """
    days = COMMON_YEAR[is_open].to_series()
    spells = days.groupby((days.diff().dt.days != 1).cumsum())
    words = " and ".join(f"{short(x.iloc[0])} to {short(x.iloc[-1])}" for _, x in spells)
    if words and 0 < len(weekdays) < len(WEEKDAYS):
        words += f", only on {listing(day for day in WEEKDAYS if day in weekdays)}"
    return fact(OPEN_SEASON, words or "never open", sector=sector)


def on_common_days(days: pd.DatetimeIndex, is_open: np.ndarray) -> np.ndarray:
    """Which days of `COMMON_YEAR` are open, from those of any fishing year."""
    opened = days[is_open]
    return np.isin(100 * COMMON_YEAR.month + COMMON_YEAR.day, 100 * opened.month + opened.day)


def of_fleets(fleets: Sequence[str], sector: str) -> Iterator[Fact]:
    if fleets:
        yield fact(FLEETS, sorted(fleets), sector=sector)


def of_alternatives(rules: Mapping[str, str], sector: str) -> Iterator[Fact]:
    return (
        fact(ALTERNATIVES, words, alternative=name, sector=sector) for name, words in rules.items()
    )
