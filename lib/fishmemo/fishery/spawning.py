"""What bag and size limits would do to a stock's spawning potential."""

from pathlib import Path
from typing import Any, Literal

from fishmemo import checks
from fishmemo.analyses import coverage
from fishmemo.analyses.bag_size import counts, effects, stock
from fishmemo.analyses.bag_size.assessed import Assessed
from fishmemo.analyses.bag_size.from_assessment import derived_fishery
from fishmemo.analyses.bag_size.options import Limits
from fishmemo.analyses.bag_size.result import BagSizeLimits
from fishmemo.analyses.bag_size.slot_today import (
    on_overruled,
    on_uneven_rules,
    todays_slot,
    within_slot,
)
from fishmemo.analyses.biology import at_age_table, life_history, lived_ages
from fishmemo.errors import ParameterError, UserError
from fishmemo.exchange import escape
from fishmemo.fishery import unused
from fishmemo.fishery.arguments import checks_arguments, lists_unused, result_of
from fishmemo.fishery.changed_steps import SAVED_ALIVE
from fishmemo.fishery.types import Assumption, Gear, GearMortality, Growth, RuleList, WeightLength
from fishmemo.inputs.fishery.limits import read_retained
from fishmemo.inputs.fishery.records import Records
from fishmemo.models.savings import Step, saved_alive
from fishmemo.parameters import Count, Positive, Rate, Reading, Share, Values


@checks_arguments
@lists_unused(unused.of_bag_size_limits)
def bag_size_limits(
    trips: Records | None = None,
    method: Step = saved_alive,
    *,
    gears: dict[str, Gear],
    length_unit: str,
    bag_limits: Values[Count],
    min_sizes: Values[Rate],
    release_mortality: GearMortality,
    max_sizes: Values[Positive] | None = None,
    current_rules: RuleList | None = None,
    current_min_size: Rate | Literal["unset"] | None = "unset",
    current_max_size: Positive | None = None,
    assessment: Path | None = None,
    assessment_years: Values[int] = [],
    fishing_mortality: Path | None = None,
    length_frequency: Path | None = None,
    age_length_key: Path | None = None,
    retained: Path | None = None,
    bag_method: Literal["party", "angler"] = "party",
    noncompliance: Share = 0.0,
    commercial_assumptions: dict[str, Assumption] = {
        "base": {"outside": 1.0, "inside": 0.0},
        "a": {"outside": 0.75, "inside": 0.0},
        "b": {"outside": 0.75, "inside": -0.1},
        "c": {"outside": 0.75, "inside": 0.1},
    },
    sensitivity_levels: Values[Share] = [0.0, 0.1, 0.2, 0.3, 0.4, 0.5],
    natural_mortality: Rate | dict[int, Rate] | None = None,
    growth: Growth | None = None,
    weight_length: WeightLength | None = None,
    female_share: Share | dict[int, Share] | None = None,
    maturity: dict[int, Share] | None = None,
    max_age: Count | None = None,
    escapement_age: int | None = None,
    target_spr: Share = 0.4,
    threshold_spr: Share = 0.3,
    published_lengths: dict[str, str] = {},
    as_published: bool = False,
    reading: Reading = {},
) -> BagSizeLimits:
    """Escapement and static SPR under each bag limit and slot. Vaughan & Carmichael (2001).

    Both are shares of their values with no fishing, F is per year, and lengths are in
    `length_unit`.

    Parameters
    ----------
    trips
        From `read_trips`, in the same `length_unit`. Without them, `retained` gives the counts.
    method
        The step that gives the share of a catch that is saved alive.

    Other Parameters
    ----------------
    gears
        For each gear, whether it is recreational, released or commercial, and its length sample.
    length_unit
        The unit of every length and size limit.
    bag_limits
        Bag limits to try, in fish per angler per trip.
    min_sizes
        Minimum sizes to try.
    release_mortality
        Share of released fish that die: one rate, {gear: rate} or {gear: {from length: rate}}.
    max_sizes
        Maximum sizes to try.
    current_rules
        Today's rules, if they give the whole fishery one slot. They take the place of
        current_min_size and current_max_size.
    current_min_size
        The minimum size in force, or null.
    current_max_size
        The maximum size in force, if there is one.
    assessment
        Output of Stock Synthesis, BAM or ASAP, to give F by fleet and the biology. Its fleets are
        gears.
    assessment_years
        The years of the assessment to average. The default is the last three.
    fishing_mortality
        F by age and gear. With a "total" column, the gears' columns are catches that divide it.
    length_frequency
        Catch by length class, in a column for each sample. It can be left out if assessment and
        trips are given.
    age_length_key
        The share of each age in each length class. It can be left out if assessment and trips are
        given.
    retained
        Sampled fish that would be kept under each bag limit and slot.
    bag_method
        A bag acts on each "party" by its survey weight, or on each "angler" of the unweighted
        sample.
    noncompliance
        Share of protected fish that are landed all the same.
    commercial_assumptions
        Commercial savings outside and inside the slot. The first is the main assumption.
    sensitivity_levels
        Release mortalities and rates of non-compliance for the sensitivity analysis.
    natural_mortality
        Natural mortality per year: one rate, or {from age: M}.
    growth
        The growth curve {b0, b1, k, t0}. Length at age t is (b0 + b1 t)(1 - exp(-k (t - t0))). With
        b1 = 0, b0 is the asymptotic length.
    weight_length
        {a, b}: a fish weighs a * length ** b.
    female_share
        The share of fish that are female: one share, or {from age: share}.
    maturity
        The share of fish that are mature, as {from age: share}.
    max_age
        The oldest age.
    escapement_age
        The last age counted in escapement, if that is wanted.
    target_spr
        The static SPR that management aims for.
    threshold_spr
        The static SPR below which there is overfishing.
    published_lengths
        Length frequencies that the published document used in place of others, as {right: used}.
    as_published
        Whether to repeat the published document's slips.
    reading
        Settings that settle what a data file leaves ambiguous, such as the order of its dates.

    Examples
    --------
    >>> result = bag_size_limits(
    ...     read_trips("data/synthetic/mrip", species="amber grunt"),
    ...     assessment="data/synthetic/amendment/stock.rdat",
    ...     gears={"rod": {"fishery": "recreational"}, "spear": {"fishery": "recreational"},
    ...            "rod.D": {"fishery": "released"}, "trap": {"fishery": "commercial"}},
    ...     length_unit="in", current_min_size=11, bag_limits=[2], min_sizes=[13],
    ...     release_mortality=0.2,
    ... )
    >>> bool(result.benchmarks["spr"].min() > result.status_quo["spr"])
    True
    """
    checks.goals(threshold_spr, target_spr)
    checks.one_of_two(retained=retained, trips=trips)
    checks.each(sensitivity_levels=sensitivity_levels)
    lives: Any = natural_mortality, growth, weight_length, female_share, maturity
    checks.in_place_of(
        "assessment",
        assessment,
        fishing_mortality=fishing_mortality,
        natural_mortality=natural_mortality,
        growth=growth,
        weight_length=weight_length,
        female_share=female_share,
        maturity=maturity,
        max_age=max_age,
    )
    trips = trips and _measured(trips, length_unit)
    states = trips.selection.states if trips else ()
    slot = todays_slot(current_rules, current_min_size, current_max_size, states)
    if notices := on_overruled(slot, current_min_size, current_max_size, length_unit):
        min_sizes, max_sizes = within_slot(min_sizes, slot), within_slot(max_sizes or [], slot)
    limits = Limits(bag_limits, min_sizes, max_sizes or [], *slot, length_unit)
    assessed = Assessed(assessment, assessment_years) if assessment else None
    tables = {"length_frequency": length_frequency, "age_length_key": age_length_key}
    if (f := assessed or fishing_mortality) and length_frequency and age_length_key:
        as_given = stock.read_fishery(f, length_frequency, age_length_key, gears, reading)
    elif assessed and trips:
        checks.unused("without the other of the two tables", **tables)
        as_given = derived_fishery(assessed, trips, gears, limits)
    else:
        checks.needed(True, 'without "assessment" and "trips"', **tables)
    as_printed = as_given.with_samples(published_lengths)
    fishery = as_printed if as_published else as_given
    notices += on_uneven_rules(current_rules, limits, states)
    notices += map(escape, assessed.cautions if assessed else [])
    if trips:
        count = counts.estimate_retained if bag_method == "party" else counts.count_retained
        kept = count(trips, limits)
        notices += [*coverage.cautions(trips, trips.selection), counts.thin_sample(trips)]
    elif retained:
        kept = read_retained(retained, reading)
    biology = None
    if max_age:
        biology = at_age_table(lived_ages(fishery.f_by_gear.index, max_age), *lives)
    return BagSizeLimits(
        fishery,
        as_given,
        as_printed,
        assessed,
        kept,
        limits,
        effects.behavior(fishery, release_mortality, commercial_assumptions, noncompliance),
        assessed.life if assessed else life_history(biology),
        biology,
        escapement_age,
        target_spr,
        threshold_spr,
        sensitivity_levels,
        list(filter(None, notices)),
        SAVED_ALIVE.take,
    ).through(method)


def _measured(trips: Records, unit: str) -> Records:
    """The trips, if their lengths were read, and in the unit of the size limits."""
    if result_of("read_trips", Records, trips=trips).unread_lengths:
        raise UserError(trips.unread_lengths)
    if trips.length_unit != unit:
        raise ParameterError(
            f'parameter "length_unit": it is {unit}, but the trips were read in {trips.length_unit}'
        )
    return trips
