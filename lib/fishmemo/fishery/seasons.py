"""When landings will meet a catch limit."""

from collections.abc import Callable, Sequence
from datetime import date
from pathlib import Path

import pandas as pd

from fishmemo import checks
from fishmemo.analyses import confidential as disclosure
from fishmemo.analyses.harvest import refusals, review
from fishmemo.analyses.harvest.monthly import MonthlyLandings
from fishmemo.analyses.harvest.releases import Loosening
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.analyses.harvest.response import AnglerResponse
from fishmemo.analyses.harvest.sizes import Weighing
from fishmemo.analyses.harvest.steps import Method
from fishmemo.analyses.logbooks import Logbook
from fishmemo.analyses.scales import Scales
from fishmemo.analyses.season import cases, measures, notices, sources
from fishmemo.analyses.season.baseline import Baseline
from fishmemo.analyses.season.calendar import FishingYear
from fishmemo.analyses.season.catch_rates import catch_rates_of
from fishmemo.analyses.season.forecasting import Forecaster
from fishmemo.analyses.season.history import History
from fishmemo.analyses.season.logbook_source import checked_logbook
from fishmemo.analyses.season.past_calendar import PastCalendar
from fishmemo.analyses.season.projection import daily_landings
from fishmemo.analyses.season.rates import rates_by_group
from fishmemo.analyses.season.result import SeasonLength
from fishmemo.errors import ParameterError
from fishmemo.fishery import unused
from fishmemo.fishery.amounts import GivenLimits, limit_measure
from fishmemo.fishery.arguments import checks_arguments, lists_unused
from fishmemo.fishery.changed_steps import DAILY_LANDINGS, TRIP_LANDINGS
from fishmemo.fishery.replaying import released_fish, replay_of
from fishmemo.fishery.types import (
    Alternatives,
    Amount,
    Borrowing,
    CatchRates,
    Closure,
    Confidential,
    FirstDay,
    InDetail,
    LengthDonors,
    PastAmount,
    PastRules,
    PastSeasons,
    Reductions,
    ReleaseMortality,
    RuleList,
    Season,
    Unit,
    Weekday,
    Weight,
    WeightLength,
    WholePerGutted,
    Year,
)
from fishmemo.inputs.fishery.landings import Landings
from fishmemo.inputs.fishery.records import Records
from fishmemo.inputs.fishery.sector_limits import read_sector_limits
from fishmemo.models.season import Array
from fishmemo.parameters import MOST_VALUES, Count, Level, Positive, Reading, Share, Values
from fishmemo.regulations.wording import described

Source = Landings | Logbook | Records


@checks_arguments
def daily_rates(
    landings: Source,
    *,
    baseline_years: Values[Year],
    year_starts: FirstDay = "Jan 1",
    past_seasons: PastSeasons = {},
    borrow: Borrowing = None,
    limit_unit: Unit | None = None,
) -> pd.DataFrame:
    """Mean landings per open day, by period and group, as `season_length` uses them.

    A period that was closed in every one of the years has no rate, unless it may `borrow` one.

    Returns
    -------
    pandas.DataFrame
        `period`, `group`, and `rate` in pounds or fish per day.

    Other Parameters
    ----------------
    baseline_years
        The past fishing years that give the daily rates.
    year_starts
        The first day of every fishing year.
    past_seasons
        Each fishing year's open dates, such as {2022: Jun 1 to Dec 31, 2023: closed}, or by group.
    borrow
        A period that was never open takes the "nearest" open one's rate, the "mean" of the open
        ones, its own from "other_years", or another month's, as in {May: Jun}.
    limit_unit
        Whether the limit is in fish or pounds. By default that follows the unit of catch_limit. For
        a bare number it is pounds, if the landings have any.

    Examples
    --------
    >>> landings = read_landings("data/synthetic/season/landings.csv", species="amber grunt")
    >>> daily_rates(landings, baseline_years=[2023, 2024])["period"].nunique()
    12
    """
    checks.each(baseline_years=baseline_years)
    calendar = PastCalendar(FishingYear(max(baseline_years) + 1, year_starts), past_seasons)
    history = History(sources.as_landings(landings, calendar), calendar, limit_unit)
    return rates_by_group(Baseline.checked(history, baseline_years, borrow))


@checks_arguments
@lists_unused(unused.of_season)
def season_length(
    landings: Source,
    trips: Records | None = None,
    method: Method | None = None,
    daily_method: Callable[[Array, Array], Array] = daily_landings,
    *,
    baseline_years: Values[Year],
    year: Year | None = None,
    opens: Values[Season],
    catch_limit: Amount | None = None,
    catch_limits: Path | None = None,
    in_detail: InDetail = {},
    catch_rates: CatchRates = {},
    fleets: Values[str] = [],
    catch_limit_unit: str | None = None,
    as_of: date | None = None,
    other_baselines: list[Values[Year]] = [],
    past_seasons: PastSeasons = {},
    borrow: Borrowing = None,
    year_starts: FirstDay = "Jan 1",
    closures: Values[Closure] = [],
    open_weekdays: Values[Weekday] = [],
    weekend: Values[Weekday] = ["Saturday", "Sunday"],
    weekend_ratio: Positive | None = None,
    effort_shift: Share = 0,
    allocation: Share = 1,
    buffer: Share = 0,
    catch_target: Amount | None = None,
    overage: PastAmount = 0,
    past_catches: list[PastAmount] = [],
    limit_unit: Unit | None = None,
    count_closed_landings: bool = False,
    whole_per_gutted: WholePerGutted | None = None,
    recorded_weight: Weight = "whole",
    reported_weight: Weight | None = None,
    landings_scale: str | None = None,
    limit_scale: str | None = None,
    scale_ratio: Positive | None = None,
    reductions: Reductions = {},
    alternatives: Alternatives = {},
    current_rules: RuleList = [],
    past_rules: PastRules = [],
    weight_length: WeightLength | None = None,
    borrow_lengths: LengthDonors | None = None,
    release_lengths: Path | None = None,
    assessment: Path | None = None,
    assessment_year: int | None = None,
    discard_curve: str | None = None,
    keep_share: Share = 1,
    noncompliance: Share = 0,
    release_mortality: ReleaseMortality = 0.25,
    release_weight: Amount | None = None,
    risk: Level = 0.25,
    interval_level: Level = 0.9,
    min_vessels: Count = 3,
    confidential: Confidential = "mark",
    reading: Reading = {},
) -> SeasonLength:
    """The day on which landings meet a catch limit, under each opening and alternative.

    The limit is in pounds if the landings have any, and otherwise in fish. Each day lands the mean
    of its period's open days in the baseline years. The interval is a Student's t prediction for
    the logarithm of the running total.

    Parameters
    ----------
    landings
        From `read_landings`, `read_logbook` or `read_trips`.
    trips
        The angler trips on which the alternatives' limits act, if they are not the `landings`.
    method, daily_method
        The steps, in place of the usual: as in `harvest_reduction`, and as `daily_landings`.

    Other Parameters
    ----------------
    baseline_years
        The past fishing years that give the daily rates.
    year
        The fishing year to project, by the year in which it starts.
    opens
        Opening days to compare. One may be a split season: "May 1 to May 31 and Sep 1".
    catch_limit
        The annual catch limit: a number in limit_unit, or an amount such as 403,759 lb gutted or
        150 mt.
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
    as_of
        In season: the last day for which this year's landings are complete.
    other_baselines
        More sets of baseline years to compare, beside the usual ones.
    past_seasons
        Each fishing year's open dates, such as {2022: Jun 1 to Dec 31, 2023: closed}, or by group.
    borrow
        A period that was never open takes the "nearest" open one's rate, the "mean" of the open
        ones, its own from "other_years", or another month's, as in {May: Jun}.
    year_starts
        The first day of every fishing year.
    closures
        Dates that are closed in every season.
    open_weekdays
        The only days of the week that open, such as [Sat, Sun].
    weekend
        The days that have the weekend's rate.
    weekend_ratio
        A weekend day's catch rate over a weekday's, if the data do not show it.
    effort_shift
        Share of the effort on newly closed days that moves to open ones.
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
    limit_unit
        Whether the limit is in fish or pounds. By default that follows the unit of catch_limit. For
        a bare number it is pounds, if the landings have any.
    count_closed_landings
        Whether landings on closed days count toward the limit.
    whole_per_gutted
        A fish's whole weight over its gutted weight. If it is given, limits and results are in
        gutted weight.
    recorded_weight
        Whether the landings' pounds are whole or gutted weight.
    reported_weight
        Whether the results and the catch limit are in whole or gutted weight. The default is gutted
        if whole_per_gutted is given.
    landings_scale
        The survey scale of the landings, such as FES.
    limit_scale
        The survey scale of the catch limit, such as CHTS.
    scale_ratio
        The catch limit's units for one unit of the landings, if landings_scale and limit_scale
        differ.
    reductions
        Named reductions in daily landings, such as {Bag of 2: 15%}, or by month or group, as in {A:
        {Sep: 10%, charter: 5%}}.
    alternatives
        Named lists of rules, to apply to the trips.
    current_rules
        Today's limits and closures, which are the status quo.
    past_rules
        The rules that held in the past years, where they were not today's.
    weight_length
        {a, b}: a fish weighs a * length ** b pounds.
    borrow_lengths
        Where unmeasured fish get their lengths first. The default is "state" under current_rules.
    release_lengths
        A table of released fish by length, measured as the size limits are. Looser rules need it or
        assessment.
    assessment
        An assessment's output, whose discard selectivity gives the lengths of released fish in
        place of release_lengths.
    assessment_year
        The year of the assessment's output to use. The default is the last.
    discard_curve
        The assessment's curve of discard selectivity to use, if it has several.
    keep_share
        The share of newly legal fish that anglers keep.
    noncompliance
        Share of the fish that an alternative's limits and closures protect, and that are landed
        anyway.
    release_mortality
        Share of released fish that die, or one for each mode, area or state: {private: 12%, other:
        20%}.
    release_weight
        The mean pounds of a released fish.
    risk
        The acceptable probability of exceeding the limit.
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
    >>> landings = read_landings("data/synthetic/season/landings.csv", species="amber grunt")
    >>> result = season_length(
    ...     landings, baseline_years=[2023, 2024], year=2025, opens="Sep 1", catch_limit=1
    ... )
    >>> result.seasons["open_days"].tolist()
    [1]
    """
    trips = landings if isinstance(landings, Records) else trips
    _check_choices(opens, alternatives, reductions, trips)
    checks.in_place_of("catch_limits", catch_limits, year=year, catch_limit=catch_limit)
    table = read_sector_limits(catch_limits, reading) if catch_limits else None
    limits = GivenLimits(
        table, catch_limit, allocation, buffer, catch_target, overage, past_catches
    )
    fishing_year = FishingYear(year or limits.first_year or 0, year_starts)
    calendar = PastCalendar(fishing_year, past_seasons, weekend, current_rules, past_rules)
    calendar = calendar.under_way(opens[0]) if as_of else calendar
    weighing = Weighing(weight_length, recorded_weight, reported_weight, whole_per_gutted)
    measure = limit_measure(limits.sample, catch_limit_unit, limit_unit, weighing.name)
    scales = Scales(landings_scale, limit_scale, scale_ratio)

    replay, step_notices = None, list[str]()
    if trips:
        method, step_notices = TRIP_LANDINGS.take(method)
        released = released_fish(
            release_lengths, assessment, assessment_year, discard_curve, trips, reading
        )
        layered = bool(current_rules or past_rules)
        response = AnglerResponse(
            current_rules,
            None,
            layered,
            past=past_rules,
            noncompliance=noncompliance,
            whole_days=True,
        )
        loosening, own = Loosening(released, keep_share), Weighing(weight_length)
        replay = replay_of(
            trips, response, own, method, loosening, borrow_lengths, alternatives.values()
        )
        refusals.check(replay, alternatives, {})
    else:
        measures.refuse_past_limits(past_rules)
        checks.unused(
            'without "trips"',
            release_lengths=release_lengths,
            assessment=assessment,
            noncompliance=noncompliance,
        )

    thin, cautions, cells = disclosure.no_thin_totals(), list[str](), ""
    if isinstance(landings, Logbook):
        source, thin, cautions, as_of, cells = checked_logbook(
            landings, calendar, baseline_years, as_of, measure, min_vessels, confidential
        )
    else:
        source = sources.as_landings(
            replay if isinstance(landings, Records) else landings, calendar, bool(trips)
        )
    history = History(
        source, calendar, measure, scales.ratio, weighing.factor, count_closed_landings
    )
    rates = catch_rates_of(catch_rates, fleets, baseline_years, history.unit, reading)
    every_case = limits.cases(fishing_year.year, weighing.converter(history.unit), rates)
    cases.refuse_too_many(every_case, len(opens) * (1 + len(alternatives) + len(reductions)))
    daily_method, daily_notices = DAILY_LANDINGS.take(daily_method)
    forecaster = Forecaster(
        history=history,
        baseline_years=baseline_years,
        borrow=borrow,
        reductions=reductions,
        alternatives=alternatives,
        monthly=MonthlyLandings(replay) if replay else None,
        closures=closures,
        open_weekdays=open_weekdays,
        weekend_ratio=weekend_ratio,
        effort_shift=effort_shift,
        count_closed=count_closed_landings,
        level=interval_level,
        risk=risk,
        method=daily_method,
        under_way=(as_of, opens[0]) if as_of else None,
    )
    settings = forecaster.settings(every_case)
    shown = settings[every_case.index(cases.in_detail(every_case, in_detail))]
    cautions += forecaster.on_weekdays(shown)
    words = {}
    if replay:
        records = replay.records
        cautions += notices.of_trips(
            history, replay, records.selection, alternatives, records.total_length
        )
        words = _in_words(alternatives, replay)
    return SeasonLength(
        settings,
        shown,
        opens,
        words,
        described(current_rules, (trips and trips.length_unit) or "in"),
        weighing,
        scales,
        release_mortality,
        weighing.converter().number_or_none("release_weight", release_weight),
        other_baselines,
        thin,
        cautions,
        [*step_notices, *daily_notices],
        replay,
        rates,
        table.sector if table else None,
        closures,
        open_weekdays,
        cells,
    )


def _check_choices(
    opens: Sequence[str], alternatives: Alternatives, reductions: Reductions, trips: Records | None
) -> None:
    """Refuse seasons that cannot be compared: none, too many, or rules with no trips to act on."""
    checks.each(opens=opens)
    checks.needed(alternatives, 'to replay "alternatives". Or give "reductions".', trips=trips)
    if (count := len(opens) * (1 + len(alternatives) + len(reductions))) > MOST_VALUES:
        raise ParameterError(
            f'parameters "opens", "alternatives" and "reductions": {count:,} seasons are over the '
            f"limit of {MOST_VALUES:,}"
        )


def _in_words(alternatives: Alternatives, replay: Replay) -> dict[str, str]:
    """Each alternative's rules, with both ends of any slot that they change."""
    unit = replay.records.length_unit or ""
    return {
        name: described(review.with_both_ends(replay, rules), unit)
        for name, rules in alternatives.items()
    }
