"""What bag, vessel and size limits and closed seasons would do to anglers' landings."""

from pathlib import Path
from typing import Literal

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
from fishmemo.analyses.scales import Scales, check_limit_unit
from fishmemo.fishery.arguments import checks_arguments
from fishmemo.fishery.changed_steps import TRIP_LANDINGS
from fishmemo.fishery.replaying import released_fish, replay_of
from fishmemo.fishery.types import (
    Alternatives,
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
)
from fishmemo.inputs.fishery.records import Records
from fishmemo.parameters import Count, Level, Positive, Reading, Share, Values
from fishmemo.regulations.rules import todays


@checks_arguments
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
    whole_per_gutted: Positive | None = None,
    reported_weight: Weight | None = None,
    borrow_lengths: LengthDonors | None = None,
    release_lengths: Path | None = None,
    assessment: Path | None = None,
    assessment_year: int | None = None,
    discard_curve: str | None = None,
    keep_share: Share = 1,
    borrow: Borrowing = None,
    release_mortality: ReleaseMortality = 0.25,
    release_weight: Positive | None = None,
    effort_shift: Share = 0,
    no_targeting: bool = False,
    noncompliance: Share = 0,
    compliance: Compliance | None = None,
    current_bag: Count | None = None,
    current_min_size: Positive | None = None,
    current_max_size: Positive | None = None,
    target_reduction: Share | None = None,
    catch_limit: Positive | None = None,
    catch_limit_unit: str | None = None,
    target_unit: Unit | None = None,
    landings_scale: str | None = None,
    limit_scale: str | None = None,
    scale_ratio: Positive | None = None,
    target_measure: Literal["landings", "kill"] = "landings",
    interval_level: Level = 0.95,
    dominance_limit: Share = 0.3,
    reading: Reading = {},
) -> HarvestReduction:
    """The reduction in landings and in total removals under each alternative, trip by trip.

    Amounts are in fish and in pounds a year, and reductions are shares of the status quo. A gain is
    a negative reduction. Variances are those of a stratified cluster sample, and total removals
    follow McGovern (2008). `fishmemo params harvest_reduction` explains each argument.

    Parameters
    ----------
    trips
        From `read_trips`.
    method
        A function of trips and rules that gives what is kept. The default applies the closure, the
        size limits, the bag limit and the vessel limit, in that order.

    Examples
    --------
    >>> trips = read_trips("data/synthetic/mrip", species="amber grunt")
    >>> result = harvest_reduction(trips, alternatives={"A": [{"states": ["NC"], "bag_limit": 0}]})
    >>> result.alternatives.query("alternative == 'A' and state != 'all'")["reduction"].tolist()
    [1.0, 0.0]
    """
    unit = getattr(trips, "length_unit", None) or "in"
    options = combinations(bag_limits, min_sizes, max_sizes, closures, unit, vessel_limits)
    today = todays(current_rules, current_bag, current_min_size, current_max_size)
    released = released_fish(
        release_lengths, assessment, assessment_year, discard_curve, unit, reading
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
    target_unit = check_limit_unit(catch_limit_unit, target_unit, weighing.name)
    estimator = Estimator(replay, dying, interval_level, dominance_limit, release_weight)
    scales = Scales(landings_scale, limit_scale, scale_ratio)
    yearly = estimator.status_quo().loc["all"]
    target = Target(yearly, target_reduction, catch_limit, target_measure, target_unit, scales)
    return HarvestReduction(
        Comparison(estimator, target),
        options,
        alternatives,
        weighing,
        release_mortality,
        step_notices,
    )
