"""What commercial trip limits would do to landings, and to the season."""

from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Annotated

import pandas as pd

from fishmemo import checks
from fishmemo.analyses import confidential as disclosure
from fishmemo.analyses.harvest.sizes import Weighing
from fishmemo.analyses.logbook_cells import Reducer
from fishmemo.analyses.logbooks import Logbook, covered_months
from fishmemo.analyses.season import cases
from fishmemo.analyses.season.calendar import FishingYear
from fishmemo.analyses.season.catch_rates import catch_rates_of
from fishmemo.analyses.season.past_calendar import PastCalendar
from fishmemo.analyses.season.projection import daily_landings
from fishmemo.analyses.trip_limits.from_cells import CellTotals
from fishmemo.analyses.trip_limits.limits import Trips, apply_trip_limit
from fishmemo.analyses.trip_limits.reducing import trip_cells
from fishmemo.analyses.trip_limits.result import TripLimits
from fishmemo.analyses.trip_limits.seasons import Quota, Seasons
from fishmemo.analyses.withheld_notices import on_withheld
from fishmemo.fishery import unused
from fishmemo.fishery.amounts import GivenLimits, limit_measure, trip_limits_in
from fishmemo.fishery.arguments import checks_arguments, lists_unused, result_of
from fishmemo.fishery.changed_steps import DAILY_LANDINGS, TRIP_LIMIT
from fishmemo.fishery.types import (
    Amount,
    Borrowing,
    CatchRates,
    Closure,
    Confidential,
    FirstDay,
    InDetail,
    PastAmount,
    PastSeasons,
    Season,
    Step,
    Unit,
    WholePerGutted,
    Year,
)
from fishmemo.inputs.fishery.sector_limits import read_sector_limits
from fishmemo.models.season import Array
from fishmemo.parameters import Count, Formerly, Level, Reading, Share, Values


@checks_arguments
@lists_unused(unused.of_trip_limits)
def trip_limits(
    logbook: Logbook,
    method: Callable[[pd.Series, float], pd.Series] = apply_trip_limit,
    daily_method: Callable[[Array, Array], Array] = daily_landings,
    *,
    trip_limits: Values[Amount],
    baseline_years: Values[Year] = [],
    whole_per_gutted: WholePerGutted | None = None,
    current_trip_limit: Amount | None = None,
    limit_unit: Unit | None = None,
    mean_weight: Amount | None = None,
    near_limit: Level = 0.9,
    catch_limit: Annotated[Amount | None, Formerly("quota")] = None,
    catch_limits: Path | None = None,
    in_detail: InDetail = {},
    catch_rates: CatchRates = {},
    fleets: Values[str] = [],
    catch_limit_unit: str | None = None,
    allocation: Share = 1,
    buffer: Share = 0,
    catch_target: Amount | None = None,
    overage: PastAmount = 0,
    past_catches: list[PastAmount] = [],
    year: Year | None = None,
    as_of: date | None = None,
    year_starts: FirstDay = "Jan 1",
    seasons: dict[Season, Share] = {},
    carry_over: bool = True,
    closures: Values[Closure] = [],
    step_down: Values[Step] = [],
    past_seasons: PastSeasons = {},
    borrow: Borrowing = None,
    interval_level: Level = 0.9,
    min_vessels: Count = 3,
    confidential: Confidential = "mark",
    reading: Reading = {},
) -> TripLimits:
    """The reduction in landings under each trip limit, and with a `catch_limit` the season.

    Landings are in pounds a year. Each past trip is held to the limit, and the season is projected
    as by `season_length`.

    Parameters
    ----------
    logbook
        From `read_logbook`.
    method, daily_method
        The steps, in place of `apply_trip_limit` and `daily_landings`.

    Other Parameters
    ----------------
    trip_limits
        The trip limits to compare: numbers in limit_unit, or amounts such as 200 kg or 30 fish.
    baseline_years
        The fishing years to use. Empty is all.
    whole_per_gutted
        A fish's whole weight over its gutted weight. If it is given, limits and results are in
        gutted weight.
    current_trip_limit
        Today's trip limit, to which every trip is first held.
    limit_unit
        Whether the trip limits are in fish or pounds. The default is pounds, unless they say fish.
    mean_weight
        The mean pounds of a fish, for a limit in fish if the logbook has no column `fish`.
    near_limit
        A trip with this share of today's limit could fill a raised one.
    catch_limit
        The year's quota: a number of pounds, or an amount such as 150 mt. Without it, no season is
        projected.
    catch_limits
        One sector's limits for several years, in place of year and catch_limit: a table or a link
        with year, acl, and any allocation, act and unit.
    in_detail
        With catch_limits, the year and allocation to show in full, such as {year: 2027}. The
        default is the first of each.
    catch_rates
        Each year's catch rate over the baseline's, such as {2027: 1.2}, or a link to the table
        "available" of a projection.
    fleets
        The assessment's fleets that make up this sector, for such a link.
    catch_limit_unit
        The unit of a bare catch_limit, such as "lb whole". It is only checked against that of the
        landings. To have an amount converted, write its unit after its number.
    allocation
        This sector's share of catch_limit.
    buffer
        The share held back from the sector's limit, to give a target that closes the fishery.
    catch_target
        The annual catch target that closes the fishery, given in place of buffer.
    overage
        Last year's overage, to be paid back.
    past_catches
        The catches of the last years in order, under the same limit. The overage is worked out from
        them, in place of overage.
    year
        The fishing year to project. The default follows the logbook's last.
    as_of
        In season: the last day for which this year's landings are complete.
    year_starts
        The first day of every fishing year.
    seasons
        Each season's share of the quota: {Jan 1 to Jun 30: 50%, Jul 1 to Dec 31: 50%}, or {May 1:
        100%}.
    carry_over
        Whether what a season leaves is added to the next.
    closures
        Dates that are always closed.
    step_down
        Lower trip limits that start once a share of the quota is landed, such as {at: 75%, limit:
        100}. Each trip limit is tried with and without them.
    past_seasons
        Each fishing year's open dates, such as {2022: Jun 1 to Dec 31, 2023: closed}.
    borrow
        A period that was never open takes the "nearest" open one's rate, the "mean" of the open
        ones, its own from "other_years", or another month's, as in {May: Jun}.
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
    >>> logbook = read_logbook("data/synthetic/discards/logbook.csv", species="vermilion snapper")
    >>> trip_limits(logbook, trip_limits=1_000_000).reductions["reduction"].tolist()
    [0.0, 0.0]
    """
    result_of("read_logbook", Logbook, logbook=logbook)
    checks.each(trip_limits=trip_limits)
    timed = [seasons, step_down, closures, overage, as_of, buffer, catch_target, past_catches]
    needs_limit = any(timed) or allocation < 1 or catch_rates
    checks.needed(needs_limit and not catch_limits, "to project a season", catch_limit=catch_limit)
    table = read_sector_limits(catch_limits, reading) if catch_limits else None
    limits = GivenLimits(
        table, catch_limit, allocation, buffer, catch_target, overage, past_catches
    )
    checks.unused('beside "catch_limits", which has the years', year=table and year)
    weighing = Weighing(whole_per_gutted=whole_per_gutted)
    pounds = weighing.converter()
    per_trip = trip_limits_in(pounds, limit_unit, trip_limits, current_trip_limit, step_down)
    pounds_each = pounds.number_or_none("mean_weight", mean_weight)
    any_year = FishingYear(2000, year_starts)
    landed = logbook.species_rows(any_year, per_trip.measure == "fish")
    current = any_year.holding(as_of).year if as_of else int(landed["year"].max()) + 1
    fishing_year = FishingYear(year or limits.first_year or current, year_starts)
    if as_of and not baseline_years:
        baseline_years = sorted(x for x in landed["year"].unique().tolist() if x < current)
        checks.each(baseline_years=baseline_years)
    method, step_notices = TRIP_LIMIT.take(method)
    trips = Trips(
        landed,
        baseline_years,
        per_trip.today,
        per_trip.measure,
        near_limit,
        pounds_each,
        whole_per_gutted or 1,
        covered_months(logbook.dates, fishing_year),
        method,
    )
    calendar = PastCalendar(fishing_year, past_seasons)
    calendar = calendar.under_way(" and ".join(seasons) or year_starts) if as_of else calendar
    basis: Trips | CellTotals = trips
    logged, options = logbook.dates, trips.options(per_trip.limits)
    if confidential == "withhold":
        disclosure.require_vessels(landed)
        reducer = Reducer(logged, calendar, min_vessels, trips.years, as_of)
        steps = [step["limit"] for step in per_trip.steps]
        year_under_way = fishing_year.year if as_of else None
        found = trip_cells(trips, per_trip.limits, steps, reducer, year_under_way)
        on_cells = on_withheld(found.cells, calendar, min_vessels, trips.years, as_of)
        thin, cautions = disclosure.no_thin_totals(), [*found.notices, *on_cells]
        # From here on, nothing sees a trip.
        basis, options = CellTotals(found, calendar, trips), found.options
        logged, as_of = found.cells.days, found.cells.as_of
    else:
        thin = disclosure.thin_totals(trips.shown_totals(options, bool(limits.sample)), min_vessels)
        cautions = [*disclosure.on_marked(landed), *logbook.on_dropped_gears()]
    # The quota is in pounds, whatever the trip limits are in.
    limit_measure(limits.sample, catch_limit_unit, "pounds", weighing.name)
    converter = weighing.converter(mean_weight=pounds_each)
    rates = catch_rates_of(catch_rates, fleets, list(trips.years), "pounds", reading)
    every_case = limits.cases(fishing_year.year, converter, rates)
    models, shown = [], None
    if every_case:
        cases.refuse_too_many(every_case, len(options) * max(1, len(seasons)))
        daily_method, daily_notices = DAILY_LANDINGS.take(daily_method)
        step_notices += daily_notices
        quota = Quota(every_case[0].ledger.target, seasons, carry_over, closures)
        first = Seasons(basis, logged, calendar, quota, per_trip.steps, borrow, as_of, daily_method)
        models = first.for_cases(every_case)
        shown = models[every_case.index(cases.in_detail(every_case, in_detail))]
    return TripLimits(
        basis,
        options,
        fishing_year.other(shown[0].year) if shown else fishing_year,
        weighing,
        models,
        shown,
        interval_level,
        min_vessels,
        thin,
        [*step_notices, *cautions],
        rates,
        table.sector if table else None,
    )
