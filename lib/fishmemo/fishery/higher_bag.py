"""What a higher bag limit would add to anglers' landings."""

from pathlib import Path
from typing import Literal

from fishmemo import checks
from fishmemo.analyses.bag_increase import sizes
from fishmemo.analyses.bag_increase.from_trips import Trips
from fishmemo.analyses.bag_increase.result import BagIncrease
from fishmemo.analyses.bag_increase.summaries import check_bags, read_summaries, todays_bag
from fishmemo.analyses.scales import Scales
from fishmemo.fishery.arguments import checks_arguments, result_of
from fishmemo.fishery.changed_steps import EXTRA_KEPT
from fishmemo.fishery.types import LengthUnit, RuleList
from fishmemo.inputs.fishery.records import Records
from fishmemo.models.bag_increase import Step, extra_kept
from fishmemo.parameters import Count, Level, Positive, Reading, Share, Values


@checks_arguments
def bag_increase(
    trips: Records | None = None,
    method: Step = extra_kept,
    *,
    bag_limits: Values[Count],
    current_bag: Count | None = None,
    current_rules: RuleList = [],
    summaries: Path | None = None,
    as_published: bool = False,
    mean_weight: Positive | None = None,
    catch_limit: Positive | None = None,
    landings_scale: str | None = None,
    limit_scale: str | None = None,
    scale_ratio: Positive | None = None,
    release_mortality: Share = 0.07,
    at_age: Path | None = None,
    assessment: Path | None = None,
    min_size: Positive | None = None,
    length_unit: LengthUnit = "in",
    assessment_year: int | None = None,
    discard_curve: str | None = None,
    first_legal_age: int | None = None,
    legal_share: Literal["once", "twice"] | Share = "once",
    hit_rate: Share | None = None,
    interval_level: Level = 0.95,
    dominance_limit: Share = 0.3,
    reading: Reading = {},
) -> BagIncrease:
    """Landings under each higher bag, from the fish that anglers at today's bag released.

    Amounts are in fish and in whole pounds a year. The three methods are those of the South
    Atlantic's black sea bass bag limit analysis. `fishmemo params bag_increase` explains each
    argument.

    Parameters
    ----------
    trips
        From `read_trips`. Without them, `summaries` gives a document's printed projections.
    method
        The step that gives the extra fish kept.

    Examples
    --------
    >>> trips = read_trips("data/synthetic/bag-increase/survey.csv", species="black sea bass")
    >>> result = bag_increase(trips, current_bag=5, bag_limits=[7], legal_share=0)
    >>> result.increases.query("method == 'selectivity'")["landings_gain"].max()
    np.float64(0.0)
    """
    checks.some(trips=trips, summaries=summaries)
    trips = trips and result_of("read_trips", Records, trips=trips)
    bag = todays_bag(current_bag, current_rules, trips.selection.states if trips else ())
    bags, sample, stock = check_bags(bag, bag_limits), None, None
    if trips:
        sample = Trips(trips, bag, mean_weight)
        counts = sample.counts()
        hit_rate = sample.hit_rate() if hit_rate is None else hit_rate
    elif summaries:
        checks.needed(at_age or assessment, 'with "summaries" and "at_age"', hit_rate=hit_rate)
        counts = read_summaries(summaries, bags, reading)
    if at_age or assessment:
        stock = sizes.read_stock(
            at_age, min_size, length_unit, assessment_year, discard_curve, reading, assessment
        )
    return BagIncrease(
        extra_kept,
        sample,
        counts,
        bags,
        sizes.LegalShare(legal_share, stock, first_legal_age, hit_rate or 0),
        catch_limit,
        Scales(landings_scale, limit_scale, scale_ratio),
        release_mortality,
        interval_level,
        dominance_limit,
        as_published and not trips,
        EXTRA_KEPT.take,
    ).through(method)
