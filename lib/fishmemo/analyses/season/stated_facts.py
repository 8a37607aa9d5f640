"""What a season's results rest on, for a document to compare with its other chapters."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from fishmemo import units
from fishmemo.analyses import facts
from fishmemo.analyses.facts import Fact, fact
from fishmemo.analyses.season.outcomes import share_dying
from fishmemo.headings import NO_NEW_RULE
from fishmemo.regulations.closed_days import allowed_days

if TYPE_CHECKING:
    from fishmemo.analyses.season.result import SeasonLength


def stated_facts(result: "SeasonLength") -> Iterator[Fact]:
    history, year = result.history, result.year
    from_logbook = result.basis.source == "logbook"
    sector = result.sector or (facts.COMMERCIAL if from_logbook else facts.RECREATIONAL)
    yield fact(facts.ROLE, "seasons", sector=sector)
    cases = [setting.case for setting in result.settings]
    yield from facts.of_cases(cases, sector)
    yield from facts.of_payback(cases, sector, units.in_form(history.unit, result.weight_name))
    yield from facts.of_fleets(result.fleets, sector)
    typed_in = [x for x in result.measures if x not in (NO_NEW_RULE, *result.rules_in_words)]
    words = {**result.rules_in_words, **dict.fromkeys(typed_in, "a reduction that was typed in")}
    yield from facts.of_alternatives(words, sector)
    length_unit = (result.replay and result.replay.records.length_unit) or "in"
    yield from facts.of_rules(history.calendar.today, length_unit, sector)
    in_season = year.open(result.opens[0], "opens", onward=True) & allowed_days(
        year.days, result.closures
    )
    by_rules = facts.open_under(history.calendar.today, history.groups)
    is_open = facts.on_common_days(year.days, in_season) & by_rules
    weekdays = facts.weekdays_under(history.calendar.today, history.groups)
    weekdays = [day for day in weekdays if day in (result.open_weekdays or weekdays)]
    yield facts.of_open_season(is_open, sector, weekdays)
    yield from _of_baseline(result, sector)
    if result.cells:
        yield fact(facts.CELLS, result.cells)


def _of_baseline(result: "SeasonLength", sector: str) -> Iterator[Fact]:
    """The landings and the dead discards of each baseline year."""
    history = result.history
    unit = units.in_form(history.unit, result.weight_name)
    on_open_days = np.nan_to_num(history.catch - history.fish_rate) * history.share
    released = on_open_days + np.nan_to_num(history.closed_catch) * (1 - history.share)
    dead = released * np.reshape(
        share_dying(result.projector, result.release_mortality), (-1, 1, 1)
    )
    has_releases = np.nansum(released) > 0
    for year in result.baseline.years:
        landed = sum(history.total(x, year) for x in (history.while_open, history.while_closed))
        yield from facts.amounts(facts.LANDINGS, sector, [year], {unit: landed})
        if has_releases:
            yield from facts.amounts(
                facts.DEAD_DISCARDS, sector, [year], {"fish": history.total(dead, year)}
            )
    if has_releases:
        yield fact(facts.MORTALITY, result.mortality_in_words, sector=sector)
