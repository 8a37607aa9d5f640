"""What bag, vessel and size limits and closed seasons would do to anglers' landings."""

from pathlib import Path
from typing import Literal

from fishmemo.analyses import coverage
from fishmemo.analyses.anglers import DOMINANCE_LIMIT
from fishmemo.analyses.harvest import mortality, refusals
from fishmemo.analyses.harvest.comparison import Comparison
from fishmemo.analyses.harvest.estimates import Estimator
from fishmemo.analyses.harvest.options import combinations, regulations
from fishmemo.analyses.harvest.releases import Loosening
from fishmemo.analyses.harvest.response import AnglerResponse
from fishmemo.analyses.harvest.result import HarvestReduction
from fishmemo.analyses.harvest.sizes import Weighing
from fishmemo.analyses.harvest.steps import Method
from fishmemo.analyses.harvest.target import Target
from fishmemo.analyses.scales import Scales
from fishmemo.fishery import unused
from fishmemo.fishery.amounts import limit_measure
from fishmemo.fishery.arguments import checks_arguments, lists_unused, result_of
from fishmemo.fishery.changed_steps import TRIP_LANDINGS
from fishmemo.fishery.replaying import released_fish, replay_of
from fishmemo.fishery.types import (
    Alternatives,
    Amount,
    Borrowing,
    Closure,
    Compliance,
    LengthDonors,
    Limit,
    PastRules,
    ReleaseMortality,
    RuleList,
    Unit,
    Weight,
    WeightLength,
    WholePerGutted,
)
from fishmemo.inputs.fishery.records import Records
from fishmemo.parameters import Count, Level, Positive, Reading, Share, Values
from fishmemo.regulations.rules import todays


@checks_arguments
@lists_unused(unused.of_harvest)
def harvest_reduction(
    trips: Records,
    method: Method | None = None,
    *,
    alternatives: Alternatives = {},
    current_rules: RuleList = [],
    past_rules: PastRules = [],
    bag_limits: Values[Limit | None] = [],
    vessel_limits: Values[Limit | None] = [],
    min_sizes: Values[Positive | None] = [],
    max_sizes: Values[Positive | None] = [],
    closures: Values[Closure | None] = [],
    weight_length: WeightLength | None = None,
    recorded_weight: Weight = "whole",
    whole_per_gutted: WholePerGutted | None = None,
    reported_weight: Weight | None = None,
    borrow_lengths: LengthDonors | None = None,
    release_lengths: Path | None = None,
    assessment: Path | None = None,
    assessment_year: int | None = None,
    discard_curve: str | None = None,
    keep_share: Share = 1,
    borrow: Borrowing = None,
    release_mortality: ReleaseMortality = 0.25,
    release_weight: Amount | None = None,
    effort_shift: Share = 0,
    no_targeting: bool = False,
    noncompliance: Share = 0,
    compliance: Compliance | None = None,
    current_bag: Count | None = None,
    current_min_size: Positive | None = None,
    current_max_size: Positive | None = None,
    target_reduction: Share | None = None,
    catch_limit: Amount | None = None,
    catch_limit_unit: str | None = None,
    target_unit: Unit | None = None,
    landings_scale: str | None = None,
    limit_scale: str | None = None,
    scale_ratio: Positive | None = None,
    target_measure: Literal["landings", "kill"] = "landings",
    interval_level: Level = 0.95,
    dominance_limit: Share = DOMINANCE_LIMIT,
    reading: Reading = {},
) -> HarvestReduction:
    """The reduction in landings and in total removals under each alternative, trip by trip.

    Amounts are in fish and in pounds a year, and reductions are shares of the status quo. A gain is
    a negative reduction. Variances are those of a stratified cluster sample, and total removals
    follow McGovern (2008).

    Parameters
    ----------
    trips
        From `read_trips`.
    method
        A function of trips and rules that gives what is kept. The default applies the closure, the
        size limits, the bag limit and the vessel limit, in that order.

    Other Parameters
    ----------------
    alternatives
        Named lists of rules, such as {Option 2: [{states: [NC], bag_limit: 2}]}.
    current_rules
        Today's rules, as a list such as [{states: [NC], bag_limit: 4}]. New rules are laid over
        them.
    past_rules
        The rules under which the trips were made, where they were not today's. Each may name its
        years.
    bag_limits
        Coastwide bag limits, in fish per angler per trip. Every combination of the coastwide limits
        and closures is tried.
    vessel_limits
        Coastwide vessel limits to try, in fish per vessel per trip.
    min_sizes
        Coastwide minimum sizes to try. A fish of this length is legal.
    max_sizes
        Coastwide maximum sizes to try. A fish of this length is not legal.
    closures
        Coastwide closed dates to try, such as "Nov 15 to Feb 28".
    weight_length
        {a, b}: a fish weighs a * length ** b pounds.
    recorded_weight
        Whether the recorded pounds, and those from weight_length, are whole or gutted.
    whole_per_gutted
        A fish's whole weight over its gutted weight. If it is given, limits and results are in
        gutted weight.
    reported_weight
        Whether the results and the catch limit are in whole or gutted weight. The default is gutted
        if whole_per_gutted is given.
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
    borrow
        A reopened month with no open day takes the "nearest" open one's rate, the "mean" of the
        open ones, or another month's, as in {May: Jun}.
    release_mortality
        Share of released fish that die, or one for each mode, area or state: {private: 12%, other:
        20%}.
    release_weight
        The mean pounds of a fish that is released today.
    effort_shift
        Share of a closed day's effort that moves to open days.
    no_targeting
        Whether closures also stop the trips that sought the species.
    noncompliance
        Share of the fish that a new rule protects, and that are landed anyway.
    compliance
        Whether anglers obey every rule ("full"), or go on landing the fish that they now land
        unlawfully ("current"). The default is "current" if current_rules is given.
    current_bag
        Today's bag limit.
    current_min_size
        Today's minimum size.
    current_max_size
        Today's maximum size.
    target_reduction
        The reduction that management needs.
    catch_limit
        The most that may be taken in a year, given in place of target_reduction: a number in
        target_unit, or an amount such as 403,759 lb gutted.
    catch_limit_unit
        The unit of a bare catch_limit, such as "lb whole". It is only checked against that of the
        landings. To have an amount converted, write its unit after its number.
    target_unit
        Whether the target is in fish or pounds. The default is fish. A catch_limit that states its
        unit settles this, and one that is a bare number needs it to be set.
    landings_scale
        The survey scale of the landings, such as FES.
    limit_scale
        The survey scale of the catch limit, such as CHTS.
    scale_ratio
        The catch limit's units for one unit of the landings, if landings_scale and limit_scale
        differ.
    target_measure
        What the target is a reduction in.
    interval_level
        The coverage of the intervals.
    dominance_limit
        An estimate is flagged if one record supplies more than this share of it.
    reading
        Settings that settle what a data file leaves ambiguous, such as the order of its dates.

    Examples
    --------
    >>> trips = read_trips("data/synthetic/mrip", species="amber grunt")
    >>> result = harvest_reduction(trips, alternatives={"A": [{"states": ["NC"], "bag_limit": 0}]})
    >>> result.alternatives.query("alternative == 'A' and state != 'all'")["reduction"].tolist()
    [1.0, 0.0]
    """
    unit = result_of("read_trips", Records, trips=trips).length_unit or "in"
    options = combinations(bag_limits, min_sizes, max_sizes, closures, unit, vessel_limits)
    today = todays(current_rules, current_bag, current_min_size, current_max_size)
    released = released_fish(
        release_lengths, assessment, assessment_year, discard_curve, trips, reading
    )
    # The three coastwide parameters keep their first meaning, unless a newer one is set too.
    layered = bool(current_rules or past_rules) or (bool(today) and released is not None)
    response = AnglerResponse(
        today, compliance, layered, effort_shift, no_targeting, past_rules, noncompliance
    )
    weighing = Weighing(weight_length, recorded_weight, reported_weight, whole_per_gutted)
    loosening = Loosening(released, keep_share, borrow)
    method, step_notices = TRIP_LANDINGS.take(method)
    replay = replay_of(
        trips, response, weighing, method, loosening, borrow_lengths, alternatives.values()
    )
    refusals.check(replay, alternatives, regulations(options))
    dying = mortality.by_place(release_mortality, replay.places)
    measure: str | None = target_unit
    if catch_limit:
        measure = limit_measure(catch_limit, catch_limit_unit, target_unit, weighing.name)
    limit = weighing.converter(measure or "fish").number_or_none("catch_limit", catch_limit)
    released_each = weighing.converter().number_or_none("release_weight", release_weight)
    estimator = Estimator(replay, dying, interval_level, dominance_limit, released_each)
    scales = Scales(landings_scale, limit_scale, scale_ratio)
    yearly = estimator.status_quo().loc["all"]
    lacking = coverage.lacking_from_year(trips, today) if limit else ""
    target = Target(yearly, target_reduction, limit, target_measure, measure, scales, lacking)
    return HarvestReduction(
        Comparison(estimator, target),
        options,
        alternatives,
        weighing,
        release_mortality,
        step_notices,
    )
