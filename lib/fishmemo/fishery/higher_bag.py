"""What a higher bag limit would add to anglers' landings."""

from pathlib import Path
from typing import Literal

from fishmemo import checks, units
from fishmemo.analyses.anglers import DOMINANCE_LIMIT
from fishmemo.analyses.bag_increase import sizes
from fishmemo.analyses.bag_increase.from_trips import Trips
from fishmemo.analyses.bag_increase.result import BagIncrease
from fishmemo.analyses.bag_increase.summaries import (
    check_bags,
    on_other_bag,
    read_summaries,
    todays_bag,
)
from fishmemo.analyses.scales import Scales
from fishmemo.fishery import unused
from fishmemo.fishery.arguments import checks_arguments, lists_unused, result_of
from fishmemo.fishery.changed_steps import EXTRA_KEPT
from fishmemo.fishery.types import Amount, LengthUnit, RuleList, WholePerGutted
from fishmemo.inputs.fishery.records import Records
from fishmemo.models.bag_increase import Step, extra_kept
from fishmemo.parameters import Count, Level, Positive, Reading, Share, Values


@checks_arguments
@lists_unused(unused.of_bag_increase)
def bag_increase(
    trips: Records | None = None,
    method: Step = extra_kept,
    *,
    bag_limits: Values[Count],
    current_bag: Count | None = None,
    current_rules: RuleList = [],
    summaries: Path | None = None,
    as_published: bool = False,
    mean_weight: Amount | None = None,
    catch_limit: Amount | None = None,
    whole_per_gutted: WholePerGutted | None = None,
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
    dominance_limit: Share = DOMINANCE_LIMIT,
    reading: Reading = {},
) -> BagIncrease:
    """Landings under each higher bag, from the fish that anglers at today's bag released.

    Amounts are in fish and in whole pounds a year. The three methods are those of the South
    Atlantic's black sea bass bag limit analysis.

    Parameters
    ----------
    trips
        From `read_trips`. Without them, `summaries` gives a document's printed projections.
    method
        The step that gives the extra fish kept.

    Other Parameters
    ----------------
    bag_limits
        Higher bag limits to try.
    current_bag
        The bag limit under which the trips were made.
    current_rules
        Today's rules, in place of current_bag, if they give all the trips one bag.
    summaries
        A folder of summary tables, where the trips are not to be had.
    as_published
        Whether to repeat the published document's slips.
    mean_weight
        The pounds of a fish whose record has no weight. The default is the mean of the others.
    catch_limit
        The annual catch limit: a number of pounds whole, or an amount such as 150 mt.
    whole_per_gutted
        A fish's whole weight over its gutted weight, to convert a catch_limit that is stated as
        gutted.
    landings_scale
        The survey scale of the landings, such as FES.
    limit_scale
        The survey scale of the catch limit, such as CHTS.
    scale_ratio
        The catch limit's units for one unit of the landings, if landings_scale and limit_scale
        differ.
    release_mortality
        Share of released fish that die.
    at_age
        A table of abundance, discard selectivity and size at age, or a folder of BAM output.
    assessment
        The output of BAM, Stock Synthesis or ASAP, in place of at_age. If it has no lengths, at_age
        gives those alone.
    min_size
        The minimum size, needed if at_age or the assessment gives lengths.
    length_unit
        The unit of min_size and of the lengths in at_age. BAM's mm are converted.
    assessment_year
        The year of the assessment's output to use. The default is the last.
    discard_curve
        The assessment's curve of discard selectivity. The default is the only one, or in a folder
        sel.m.rGN.D.
    first_legal_age
        The youngest age at which a fish may be of legal size. The default is the age after discard
        selectivity peaks.
    legal_share
        The legal share of releases: "twice" scales it by hit_rate, "once" does not, or give the
        share.
    hit_rate
        Share of survey trips that hit the bag. The default is the data's.
    interval_level
        The coverage of the intervals.
    dominance_limit
        An estimate is flagged if one record supplies more than this share of it.
    reading
        Settings that settle what a data file leaves ambiguous, such as the order of its dates.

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
    converter = units.Converter(units.in_form("pounds", "whole"), whole_per_gutted=whole_per_gutted)
    if trips:
        sample = Trips(trips, bag, converter.number_or_none("mean_weight", mean_weight))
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
        converter.number_or_none("catch_limit", catch_limit),
        Scales(landings_scale, limit_scale, scale_ratio),
        release_mortality,
        interval_level,
        dominance_limit,
        as_published and not trips,
        EXTRA_KEPT.take,
        on_other_bag(current_bag, current_rules),
    ).through(method)
