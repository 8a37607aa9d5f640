"""Warnings for the first page of a projection, in Markdown."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses import anglers, coverage
from fishmemo.analyses.anglers import PSE_LIMITS, flags
from fishmemo.analyses.harvest import review
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.analyses.season.baseline import Baseline
from fishmemo.analyses.season.history import History
from fishmemo.analyses.season.in_season import SoFar
from fishmemo.analyses.season.measures import without_trips
from fishmemo.analyses.season.projection import Projection
from fishmemo.exchange import Routine, escape
from fishmemo.formats import counted, listing, number, runs
from fishmemo.inputs.fishery.records import Selection
from fishmemo.regulations.limits import Regulation
from fishmemo.regulations.rules import uses

_IMPRECISE = ("urges caution", "does not support an estimate")
# The warning on thin trips prints no interval, so any level will do.
_LEVEL = 0.95
# Moved effort that multiplies a day's landings by more than this gets a warning.
_CROWDED = 3
NO_WEEKEND_RATE = (
    "**The data do not show the kind of day**, so a weekend day has the mean day's rate. Weekends "
    "are usually busier, which would shorten a season made of them: give the weekend ratio."
)


def _periods(baseline: Baseline, days: np.ndarray) -> str:
    return listing(map(baseline.history.period_name, dict.fromkeys(baseline.period[days])))


def _whose(baseline: Baseline, groups: np.ndarray) -> str:
    names = [escape(name) for name, x in zip(baseline.history.names, groups, strict=True) if x]
    whose = "; ".join(names) if len(names) < 5 else counted(len(names), "group")
    return "" if groups.all() else f" ({whose})"


def _where(baseline: Baseline, cells: Any) -> str:
    return _periods(baseline, cells.any(axis=0)) + _whose(baseline, cells.any(axis=1))


def cautions(baseline: Baseline, days: np.ndarray) -> Iterator[str]:
    """On what the baseline lacks. `days` are those that any season could open."""
    history = baseline.history
    for text in history.landings.cautions:
        yield Routine(escape(text)) if isinstance(text, Routine) else escape(text)
    if late := [year for year in baseline.years if year >= baseline.year.year]:
        yield f"The baseline has {runs(late)}, which is not before the year projected."
    if history.months == 12:
        yield (
            "**The landings are yearly totals**, so every open day has one rate, whatever the time "
            "of year."
        )
    yield from _gaps(baseline, days)
    yield from _empty_periods(baseline, days)
    yield from _imprecise_periods(baseline, days)
    unweighed = sum(history.total(history.unweighed, year) for year in baseline.years)
    if history.unit == "pounds" and unweighed >= 0.5:
        yield (
            f"NOAA has no weight for {number(unweighed)} of the baseline's fish, so the pounds are "
            "too low."
        )


def _gaps(baseline: Baseline, days: np.ndarray) -> Iterator[str]:
    history, present = baseline.history, baseline.present[:, None]
    if not present.all():
        yield (
            f"The baseline has no records for some groups{_whose(baseline, ~baseline.present)}, "
            "which are left out."
        )
    lacking = ~baseline.take(history.known) & ~baseline.take(history.off_season) & present & days
    if missing := [
        f"{_where(baseline, x)} of {year}"
        for year, x in zip(baseline.years, lacking, strict=True)
        if x.any()
    ]:
        yield f"**The baseline has gaps**, which are left out of the means: {'; '.join(missing)}."
    if (uncounted := baseline.uncounted & present & days).any():
        yield (
            f"The survey does not sample {_where(baseline, uncounted)}, so nothing is counted "
            "there."
        )
    if (borrowed := np.isnan(baseline.own) & ~np.isnan(baseline.rate) & days).any():
        yield f"**Borrowed rates.** The baseline has no open day in {_where(baseline, borrowed)}."


def _empty_periods(baseline: Baseline, days: np.ndarray) -> Iterator[str]:
    history = baseline.history
    rates = baseline.take(history.rate)
    empty_by_year = (np.nansum(rates, axis=1) == 0) & ~np.isnan(rates).all(axis=1)
    empty = empty_by_year.any(axis=0) & days
    logbook_says_so = history.landings.kind == "logbook" and history.landings.cautions
    if empty.any() and not history.dated and not logbook_says_so:
        yield (
            f"**Nothing was landed** in {_periods(baseline, empty)} of some baseline years, and "
            "that is taken as a rate of zero. If the fishery was closed then, the season is too "
            "long: give the past seasons."
        )


def _imprecise_periods(baseline: Baseline, days: np.ndarray) -> Iterator[str]:
    error = baseline.relative_error()
    for letter, limit, words in zip("ab", PSE_LIMITS, _IMPRECISE, strict=True):
        flagged = flags(pd.Series(error), pd.Series(0 * error), 1).to_numpy() == letter
        if (flagged & days).any():
            yield (
                f"**Imprecise rates.** The percent standard error (PSE) is above {100 * limit:g} "
                f"in {_periods(baseline, flagged & days)}, at which NOAA {words}."
            )


def of_trips(
    history: History,
    replay: Replay,
    selection: Selection,
    alternatives: Mapping[str, Regulation],
    converted: bool,
) -> Iterator[str]:
    """On the trips that gave the landings or the alternatives' cuts."""
    records = replay.records
    if history.landings.kind == "trips" or alternatives:
        yield from coverage.other_cautions(records, selection)
        yield from (Routine(escape(x)) for x in [*coverage.dropped(records), *records.remarks])
        landed = anglers.recorded_landings(records, ["year"], _LEVEL, anglers.DOMINANCE_LIMIT)
        yield from filter(None, [anglers.thin_data(landed, anglers.DOMINANCE_LIMIT)])
    if not alternatives:
        return
    if (waves := coverage.chosen_waves(selection)) and coverage.lacking_from_year(records):
        yield (
            f"**The reductions are measured on {waves} alone.** They are applied to the season's "
            "other months too, in which they may be quite different."
        )
    if gaps := coverage.gaps(records, selection):
        yield (
            f"The trips lack {gaps}. A month with no landings among them takes the reduction of "
            "the others."
        )
    if lacking := without_trips(history, replay):
        yield (
            f"No trip landed a fish for {escape('; '.join(lacking))}, which takes the reduction "
            "of all the trips."
        )
    sized = uses(alternatives.values(), "min_size", "max_size") and not converted
    yield from review.assumptions(replay, sized)
    if replay.loosening:
        yield from review.contradictions(replay)
    elif loose := [escape(name) for name, x in review.looser(replay, alternatives).items() if x]:
        yield (
            f"**Looser than today:** {listing(loose)}. Landings cannot show what that would add, "
            "so the season is overstated."
        )


def of_crowding(seasons: Mapping[str, Projection]) -> list[str]:
    """On the seasons whose days land far more than the baseline's, from the effort that moves."""
    gains = {
        name: x.gain[:, x.last].max()
        for name, x in seasons.items()
        if x.unknown is None and not x.shut
    }
    crowded = [name for name, gain in gains.items() if gain > _CROWDED]
    if not crowded:
        return []
    return [
        f"**Much effort is shifted onto the open days.** They land up to "
        f"{number(max(gains.values()), 1)} times the baseline's rate "
        f"({escape('; '.join(crowded[:3]))}). This comes from the share of effort that is "
        "assumed to shift, and not from data."
    ]


def of_this_year(history: History, so_far: SoFar | None) -> list[str]:
    """On the landings of the year that is projected."""
    if so_far:
        return so_far.cautions
    year = history.calendar.year
    landed = history.total(history.while_open + history.while_closed, year.year)
    if not landed > 0:
        return []
    return [
        f"**Landings for {year.name} are not counted.** The records have some, but no day was "
        'given through which they are complete. If the season is under way, set "as_of".'
    ]
