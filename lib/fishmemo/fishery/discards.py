"""The fish that are still caught, and die, once their fishery is closed."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from fishmemo import checks, units
from fishmemo.analyses import coverage, logbooks
from fishmemo.analyses.confidential import NOT_FOR_RELEASE
from fishmemo.analyses.discards import commercial, notices, recreational
from fishmemo.analyses.discards.fleet import Resampling
from fishmemo.analyses.discards.printed import read_summaries
from fishmemo.analyses.discards.result import PostQuotaDiscards
from fishmemo.analyses.discards.summaries import SECTORS, Summaries
from fishmemo.fishery import unused
from fishmemo.fishery.arguments import checks_arguments, lists_unused, result_of
from fishmemo.fishery.changed_steps import SHARE_DYING
from fishmemo.fishery.types import (
    Amount,
    AmountOrZero,
    Closure,
    Confidential,
    RuleList,
    WholePerGutted,
)
from fishmemo.inputs.fishery.records import Records, is_named
from fishmemo.models.discards import Step, Thresholds, share_dying
from fishmemo.parameters import Count, Formerly, Level, Reading, Share, Values


@checks_arguments
@lists_unused(unused.of_discards)
def post_quota_discards(
    logbook: logbooks.Logbook | None = None,
    trips: Records | None = None,
    method: Step = share_dying,
    *,
    species: str,
    catch_limit: Annotated[Amount | None, Formerly("quota")] = None,
    closure: Closure | None = None,
    current_rules: RuleList = [],
    summaries: Path | None = None,
    as_published: bool = False,
    survey_name: str = "",
    years: Values[int] = [],
    whole_per_gutted: WholePerGutted = 1.0,
    min_net_revenue: float = 50,
    co_occurring: Values[str] = [],
    co_occurring_count: Count = 8,
    min_directed_pounds: AmountOrZero = 100,
    max_species_share: Share = 0.75,
    excluded_gears: Values[str] = [],
    release_mortality: Share = 0.4,
    recreational_co_occurring: Values[str] = [],
    bait: Values[str] = list(recreational.BAIT),
    min_directed_fish: AmountOrZero = 1,
    recreational_max_species_share: Share = 1.0,
    recreational_release_mortality: Share = 0.25,
    trip_reductions: Values[Share] = [0.0, 0.2, 0.4, 0.6],
    avoidances: Values[Share] = [0.0, 0.2, 0.4, 0.6],
    draws: Count = 500,
    seed: int = 1,
    interval_level: Level = 0.95,
    min_vessels: Count = 3,
    confidential: Confidential = "mark",
    reading: Reading = {},
) -> PostQuotaDiscards:
    """Dead discards after a quota is met and in a closed season, and each closure's effectiveness.

    Commercial amounts are pounds a year, gutted if `whole_per_gutted` is given, and anglers' are
    fish a year. The method is that of McGovern (2008).

    Parameters
    ----------
    logbook, trips
        From `read_logbook`, and from `read_trips` with `species=None`. Without either,
        `summaries` gives a document's printed tables.
    method
        The step that gives the share of the incidental catch that dies.

    Other Parameters
    ----------------
    species
        The species to be closed, as the records name it.
    catch_limit
        The commercial quota: a number of pounds, which are gutted if whole_per_gutted is given, or
        an amount such as 150 mt whole.
    closure
        The closed season.
    current_rules
        Today's rules for anglers. Days that they already close are part of the status quo.
    summaries
        A folder of summary tables, used if there are no records.
    as_published
        Whether to repeat the published document's slips.
    survey_name
        What to call the survey of anglers. For MRIP's files, the default is MRIP.
    years
        Years to use. Empty is all.
    whole_per_gutted
        A fish's whole weight over its gutted weight. With 1, results are in whole weight.
    min_net_revenue
        Dollars that a trip must clear to be made.
    co_occurring
        The species that commercial trips would still seek in a closure. If it is empty, those most
        caught alongside are taken.
    co_occurring_count
        How many co-occurring species to take from the ranking, if none are named.
    min_directed_pounds
        The whole pounds of one co-occurring species that show a commercial trip to have sought it.
    max_species_share
        A commercial trip is not made if the closed species is more than this share of its catch.
    excluded_gears
        Gears that would take none of the closed species in a closure.
    release_mortality
        Share of commercial discards that die.
    recreational_co_occurring
        The species that anglers would still seek in a closure. If it is empty, those most caught
        alongside are taken.
    bait
        Words in the names of bait, which no trip is made for and which is no part of its catch.
    min_directed_fish
        The fish of one co-occurring species that show a party of anglers to have sought it.
    recreational_max_species_share
        An angler trip is not made if the closed species is more than this share of its catch.
    recreational_release_mortality
        Share of anglers' releases that die.
    trip_reductions
        Shares of trips given up. 0 is always tried.
    avoidances
        Shares of the catch avoided. 0 is always tried.
    draws
        Random draws for the interval of a trip reduction.
    seed
        The seed of the random draws.
    interval_level
        The coverage of the intervals.
    min_vessels
        The fewest vessels that a total from a logbook may rest on.
    confidential
        With "mark", the results are exact, and every page says "Not for release". With "withhold",
        they are computed from totals that each rest on min_vessels vessels, and can be published.
    reading
        Settings that settle what a data file leaves ambiguous, such as the order of its dates.

    Examples
    --------
    >>> book = read_logbook("data/synthetic/discards/logbook.csv", species="gag")
    >>> result = post_quota_discards(book, species="gag", catch_limit=32000, release_mortality=0)
    >>> result.closures["effectiveness"].tolist()
    [1.0]
    """
    settings = dict(locals())
    # A ratio of 1 is the default, and says that none was given.
    ratio = whole_per_gutted if whole_per_gutted != 1 else None
    pounds = units.in_form("pounds", "gutted" if ratio else "whole")
    quota = units.Converter(pounds, whole_per_gutted=ratio).number_or_none(
        "catch_limit", catch_limit
    )
    whole = units.Converter(units.in_form("pounds", "whole"), whole_per_gutted=ratio)
    least_pounds = whole.number("min_directed_pounds", min_directed_pounds)
    least_fish = units.Converter(units.FISH).number("min_directed_fish", min_directed_fish)
    settings |= {
        "quota": quota,
        "min_directed_pounds": least_pounds,
        "min_directed_fish": least_fish,
    }
    checks.some(logbook=logbook, trips=trips, summaries=summaries)
    checks.some(catch_limit=catch_limit, closure=closure)
    checks.needed(trips, 'for the angler trips in "trips"', closure=closure)
    checks.needed(
        catch_limit and trips, 'for the commercial quota in "catch_limit"', logbook=logbook
    )
    if not trips:
        checks.unused('without "trips"', current_rules=current_rules)
    reductions, book, warnings = sorted({0.0, *trip_reductions}), None, list[str]()
    found, resampling = Summaries(), Resampling(reductions, draws, interval_level, seed)
    fingerprint = ""
    if logbook:
        result_of("read_logbook", logbooks.Logbook, logbook=logbook)
        checks.unused('here. Set "excluded_gears".', gears=logbook.gears)
        tests = Thresholds(min_net_revenue, least_pounds, max_species_share)
        records = commercial.Logbook(logbook.rows, species, years, tests, whole_per_gutted)
        choice = commercial.Choice(co_occurring, co_occurring_count, excluded_gears)
        if confidential == "withhold":
            cells = records.cells(choice, min_vessels)
            book, found = (
                cells.facts,
                cells.summaries(quota, closure, whole_per_gutted, resampling),
            )
            warnings += cells.notices(min_vessels)
            fingerprint = cells.cells.fingerprint
        else:
            book, found = records, records.exact(quota, closure, choice, resampling, min_vessels)
            warnings.append(NOT_FOR_RELEASE)
        warnings += notices.of_logbook(book, found)
    if trips and closure:
        result_of("read_trips", Records, trips=trips)
        checks.unused('in "read_trips", since all are needed', species=trips.selection.species)
        tests = Thresholds(0, least_fish, recreational_max_species_share)
        alongside = recreational_co_occurring, co_occurring_count
        found += recreational.summarize(
            trips, species, closure, *alongside, tests, resampling, bait, current_rules
        )
        own = is_named(trips.catch["species"], [species])
        warnings += coverage.cautions(trips, trips.selection, own)
        warnings += notices.of_rules(current_rules)
    if printed := summaries if not (logbook or trips) else None:
        found = read_summaries(printed, settings, reductions, reading)
    survey = survey_name or ("MRIP" if trips and trips.from_survey else "creel survey")
    cases = [replace(case, survey=survey) for case in found.cases]
    return PostQuotaDiscards(
        share_dying,
        found,
        cases,
        book,
        quota,
        whole_per_gutted,
        dict.fromkeys(SECTORS, recreational_release_mortality) | {"commercial": release_mortality},
        sorted({0.0, *avoidances}),
        as_published and bool(printed),
        list(filter(None, [*warnings, *notices.of_cases(cases)])),
        SHARE_DYING.take,
        least_pounds,
        least_fish,
        cells=fingerprint,
    ).through(method)
