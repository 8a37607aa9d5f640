"""What a stock will do under each way of fishing, and the catch advice that follows."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fishmemo import checks, units
from fishmemo.analyses.by_year import each_year
from fishmemo.analyses.catch_limits import sharing
from fishmemo.analyses.projections import advice as of_advice
from fishmemo.analyses.projections import own_figures, reference_points
from fishmemo.analyses.projections import sectors as of_sectors
from fishmemo.analyses.projections.advice import ABC, ControlRule, Step, abc_from_ofl
from fishmemo.analyses.projections.futures import MOST_YEARS, Futures
from fishmemo.analyses.projections.rebuilding import Rebuilding
from fishmemo.analyses.projections.result import Projections, Thresholds
from fishmemo.analyses.projections.scenarios import (
    REBUILDING,
    by_first_year,
    harvest_of,
    in_unit,
    in_words,
    schedule_in_words,
)
from fishmemo.errors import ParameterError
from fishmemo.fishery import unused
from fishmemo.fishery.arguments import argument, checks_arguments, lists_unused
from fishmemo.fishery.changed_steps import ABC_FROM_OFL
from fishmemo.fishery.given_catches import GivenCatches
from fishmemo.fishery.types import (
    AmountUnit,
    Draws,
    LongestTime,
    PStar,
    Scenario,
    Schedule,
    Sector,
    Seed,
    WholePerGutted,
    Year,
)
from fishmemo.formats import brief, rate, sentence
from fishmemo.inputs.columns import matched, name_key
from fishmemo.inputs.fishery.stocks import Start, read_start
from fishmemo.models.projection import Harvest
from fishmemo.parameters import Level, Positive, Rate, Reading, Share, StockSize, Values

MOST_SCENARIOS = 50
# By a scenario's name, its ways of fishing by the year in which each starts.
_Schedules = Mapping[str, Mapping[int, Scenario]]


@checks_arguments
@lists_unused(unused.of_projections)
def project(
    assessment: str | PathLike[str] | Start,
    method: Step = abc_from_ofl,
    *,
    through: Year,
    scenarios: dict[str, Schedule] = {},
    interim: dict[Year, Scenario] = {},
    sectors: dict[str, Sector] = {},
    weight_unit: str = "",
    whole_per_gutted: WholePerGutted | None = None,
    recruitment_years: Values[Year] = [],
    recruitment_sigma: Rate | None = None,
    start_cv: Rate | None = None,
    draws: Draws = 2_000,
    seed: Seed = 1,
    reference: str | None = None,
    mfmt: Positive | None = None,
    msst: StockSize | None = None,
    msst_share: Share | None = None,
    target_ssb: StockSize | None = None,
    p_star: PStar | None = None,
    ofl_sigma: Positive = 0.5,
    abc_share: Share | None = None,
    abc_scenario: str | None = None,
    advice: Path | None = None,
    advice_unit: AmountUnit | None = None,
    acl_share: Share = 1,
    allocation: dict[str, Share] = {},
    buffer: Share | dict[str, Share] = 0,
    rebuild_by: Year | None = None,
    rebuild_probability: Level = 0.5,
    t_max_method: LongestTime = "generation",
    interval_level: Level = 0.9,
    reading: Reading = {},
) -> Projections:
    """A stock's future under each scenario, with its OFL, ABC, ACLs and time to rebuild.

    Numbers at age follow Baranov's equation with a plus group, in the assessment's own units. The
    definitions are those of 50 CFR 600.310.

    Parameters
    ----------
    assessment
        The output of BAM, Stock Synthesis or ASAP, or the folder of a built `sca_fit` memorandum.
    method
        The step that turns each year's OFL into its ABC. The advice, the limits and the scenario
        named ABC all follow it. It acts only if `p_star`, `abc_share` or `abc_scenario` is given.

    Other Parameters
    ----------------
    through
        The last year to project.
    scenarios
        Named ways of fishing after the interim years, each such as {f: 0.2}, {f: F30, times: 0.75}
        or {landings: 400}. One may also go by year, as {2026: {landings: 400}, 2028: {f: F30}}
        does.
    interim
        The fishing of each year before new rules can act, such as {2020: {f: current}}.
    sectors
        Each sector's fleets, and a table of its seasons' removals or of its limits, as in
        {recreational: {fleets: [rod], catches: a link}}. Each allocation and alternative in them
        becomes a scenario.
    weight_unit
        The unit of the assessment's catches, such as "metric tons whole", if its file does not say.
    whole_per_gutted
        A fish's whole weight over its gutted weight, to convert landings that are stated in the
        other.
    recruitment_years
        The years to draw recruits from, in place of the stock-recruitment curve.
    recruitment_sigma
        The standard deviation of log recruitment about the stock-recruitment curve, if not the
        file's.
    start_cv
        The CV of the starting stock, if not that of the file's last SSB.
    draws
        The number of futures to draw.
    seed
        The seed of the random draws.
    reference
        The reference point that gives the MFMT and the rebuilding target, such as F30. The default
        is the file's own.
    mfmt
        The maximum fishing mortality threshold, on the projection's scale.
    msst
        The minimum stock size threshold: a number in the file's unit of SSB, or with its own unit.
    msst_share
        The minimum stock size threshold as a share of the reference point's SSB, given in place of
        msst.
    target_ssb
        The SSB to rebuild to, if not the reference point's. It is given as msst is.
    p_star
        The accepted probability of overfishing, which gives the ABC. Give only one of p_star,
        abc_share, abc_scenario and advice.
    ofl_sigma
        With p_star, the SD of the logarithm of the OFL.
    abc_share
        The share of the MFMT at which to fish, to give the ABC.
    abc_scenario
        The scenario whose landings are the ABC.
    advice
        A table of the ABCs that were adopted, by year, or a link to one.
    advice_unit
        The unit of the advice, such as "lb gutted", if its table does not say.
    acl_share
        The total ACL, as a share of the ABC.
    allocation
        Each sector's share of the total ACL.
    buffer
        The share of an ACL that is held back to give an ACT, or one share for each sector.
    rebuild_by
        The year to rebuild by. The default is the last allowed.
    rebuild_probability
        The probability that the stock is rebuilt by the year in rebuild_by.
    t_max_method
        Tmax, if Tmin is over ten years: Tmin plus a "generation", the time at 75% of the "mfmt", or
        "twice" Tmin.
    interval_level
        The coverage of the intervals.
    reading
        Settings that settle what a table leaves ambiguous, such as its decimal mark.

    Examples
    --------
    >>> result = project("data/synthetic/amendment/stock.rdat", through=2030, scenarios={"Shut": {"f": 0}})
    >>> result.projections["landings"].sum()
    np.float64(0.0)
    """  # noqa: E501
    start = (
        assessment
        if isinstance(assessment, Start)
        else read_start(argument("assessment", assessment, Path))
    )
    unit = _weight_unit(start, weight_unit)
    interim = {k: in_unit(x, "interim", unit, whole_per_gutted) for k, x in interim.items()}
    futures = Futures(start, draws, seed, recruitment_years, recruitment_sigma, start_cv)
    early = _interim(start, interim, through)
    years = range(start.year + len(early), through + 1)
    if len(scenarios) > MOST_SCENARIOS:
        raise ParameterError(f'parameter "scenarios": expected at most {MOST_SCENARIOS}')
    schedules = {
        name: {
            year: in_unit(way, "scenarios", unit, whole_per_gutted)
            for year, way in by_first_year(name, schedule, years).items()
        }
        for name, schedule in scenarios.items()
    }

    least = units.in_stock_unit("msst", msst, start.run.units["ssb"])
    target = units.in_stock_unit("target_ssb", target_ssb, start.run.units["ssb"])
    status = reference_points.overfished(start, reference, least, msst_share)
    limits = reference_points.thresholds(start, reference, mfmt, status.threshold, target)
    cautions = [
        *own_figures.on_difference(
            futures, limits.mfmt, start.weight_unit, bool(reference or mfmt)
        ),
        *reference_points.on_computed_point(start, reference),
        *reference_points.on_doubts(start, reference, mfmt, limits.msst),
        *sharing.on_shares(allocation),
    ]
    named, plan = {"MFMT": limits.mfmt}, None
    asked = _asks_to_rebuild(schedules, rebuild_by, limits)
    if asked or (status.verdict.breached and limits.target > 0):
        plan = Rebuilding(
            futures,
            early,
            limits.target,
            limits.mfmt,
            t_max_method,
            rebuild_by,
            rebuild_probability,
        )
        named[REBUILDING] = plan.f if asked else np.nan

    harvests = {
        name: each_year(
            {year: harvest_of(start, way, "scenarios", named) for year, way in ways.items()}, years
        )
        for name, ways in schedules.items()
    }
    tables = GivenCatches(start, unit, whole_per_gutted, reading)
    adopted = tables.advice(advice, advice_unit, years) if advice else None
    rule = _abc_rule(
        limits.mfmt, p_star, ofl_sigma, abc_share, abc_scenario, adopted, schedules, harvests
    )
    catches = by_sector = pd.DataFrame()
    step_notices: list[str] = []
    if rule:
        rule, step_notices = _through(rule, method)
        catches = of_advice.catch_advice(futures, early, rule, limits.mfmt, years, unit)
        catches = _with_total_acl(catches, adopted, acl_share)
        cautions += of_advice.on_adopted_ofl(catches, adopted)
        by_sector = of_advice.limits_of(catches, allocation, buffer, unit)
        by_year = zip(catches["abc"], rule.harvests(len(years)), strict=True)
        landed = [Harvest(landings=abc, stock=harvest.stock) for abc, harvest in by_year]
        harvests = {ABC: landed} | harvests
    else:
        checks.needed(sectors, 'to judge "sectors" by. Or give "p_star".', advice=None)
        checks.some(scenarios=scenarios, p_star=p_star, abc_share=abc_share)
        checks.unused(
            "without an ABC", allocation=allocation, buffer=buffer, acl_share=acl_share < 1
        )
    own_sectors = tables.sectors(sectors)
    of_seasons = {
        name: of_sectors.fitted(choice, own_sectors, futures, early, years)
        for name, choice in _sector_choices(own_sectors, harvests).items()
    }
    harvests |= {name: list(x.harvests) for name, x in of_seasons.items() if x.harvests}
    return Projections(
        futures,
        early,
        harvests,
        _described(interim, rule, schedules, of_seasons, unit),
        limits,
        status,
        plan,
        catches,
        by_sector,
        unit,
        interval_level,
        [*step_notices, *cautions],
        rule,
        own_sectors,
        of_seasons,
    )


def _with_total_acl(
    catches: pd.DataFrame, adopted: pd.DataFrame | None, share: float
) -> pd.DataFrame:
    """The advice, with a total `acl` if that is not the ABC. A link to the advice then has it."""
    if adopted is not None and "acl" in adopted:
        checks.unused('since the advice has a column "acl"', acl_share=share < 1)
        return catches.assign(acl=adopted["acl"].to_numpy())
    return catches.assign(acl=share * catches["abc"]) if share < 1 else catches


def _sector_choices(
    sectors: Sequence[of_sectors.Sector], named: Collection[str]
) -> dict[str, of_sectors.SectorScenario]:
    """The scenarios that the sectors' tables make. `named` are the other scenarios."""
    found = of_sectors.choices(sectors) if sectors else {}
    if twice := [name for name in found if name in named]:
        raise ParameterError(
            f'parameter "scenarios": "{twice[0]}" is an alternative in "sectors" too'
        )
    if len(found) > MOST_SCENARIOS:
        raise ParameterError(
            f'parameter "sectors": their allocations and alternatives make {len(found):,} '
            f'scenarios, which is over the limit of {MOST_SCENARIOS}. Choose some with "where".'
        )
    return found


def _is_rebuilding_f(ways: Mapping[int, Scenario]) -> bool:
    return any(name_key(str(way.get("f"))) == name_key(REBUILDING) for way in ways.values())


def _asks_to_rebuild(scenarios: _Schedules, rebuild_by: int | None, limits: Thresholds) -> bool:
    """Whether the analyst names a year to rebuild by or the rebuilding F. Either needs a target."""
    asked = bool(rebuild_by) or any(map(_is_rebuilding_f, scenarios.values()))
    if asked and np.isnan(limits.target):
        checks.needed(True, "to rebuild to, since the file has none", target_ssb=None)
    return asked


def _through(rule: ControlRule, method: Step) -> tuple[ControlRule, list[str]]:
    """The rule with the analyst's step, and a notice if that is not the usual one."""
    step, notices = ABC_FROM_OFL.take(method)
    words = f"from a changed step, in place of {rule.words}" if notices else rule.words
    return replace(rule, words=words, step=step, is_changed=bool(notices)), notices


def _described(
    interim: Mapping[int, Scenario],
    rule: ControlRule | None,
    scenarios: _Schedules,
    of_seasons: Mapping[str, of_sectors.SectorScenario],
    unit: str,
) -> pd.DataFrame:
    """Each interim year, the ABC and each scenario, with its `rules` in a sentence."""
    rows = [(f"Interim, {year}", in_words(interim[year], unit)) for year in sorted(interim)]
    if rule:
        rows.append((ABC, f"each year's ABC, {rule.words}"))
    rows += [(name, schedule_in_words(ways, unit)) for name, ways in scenarios.items()]
    rows += [(name, scenario.in_words()) for name, scenario in of_seasons.items()]
    sentences = [(name, sentence(words) + ".") for name, words in rows]
    return pd.DataFrame(sentences, columns=["scenario", "rules"])


def _weight_unit(start: Start, given: str) -> str:
    """The file's unit, to which the analyst may add `whole` or `gutted`."""
    named, own = units.unit_of(given), units.unit_of(start.weight_unit)
    if named and (not start.weight_unit or (own and units.is_same(named, own))):
        return str(replace(named, form=named.form or (own.form if own else "")))
    if given and not given.startswith(start.weight_unit):
        raise ParameterError(f'parameter "weight_unit": the file\'s is "{start.weight_unit}"')
    return given or start.weight_unit


def _interim(start: Start, interim: Mapping[int, Any], through: int) -> list[Harvest]:
    expected = range(start.year, start.year + len(interim))
    if sorted(interim) != list(expected):
        raise ParameterError(
            f'parameter "interim": expected each year from {start.year}, the first after the '
            "assessment, with none left out"
        )
    if not expected.stop <= through < start.year + MOST_YEARS:
        raise ParameterError(
            f'parameter "through": expected a year from {expected.stop} to '
            f"{start.year + MOST_YEARS - 1}"
        )
    return [harvest_of(start, interim[year], "interim", {}) for year in expected]


def _abc_rule(
    mfmt: float,
    p_star: float | None,
    sigma: float,
    share: float | None,
    scenario: str | None,
    adopted: pd.DataFrame | None,
    scenarios: _Schedules,
    harvests: Mapping[str, list[Harvest]],
) -> ControlRule | None:
    """The one control rule that the parameters choose, if they choose any."""
    chosen = [x for x in (p_star, share, scenario, adopted) if x is not None]
    if len(chosen) > 1:
        raise ParameterError(
            'parameters "p_star", "abc_share", "abc_scenario" and "advice": expected only one'
        )
    if chosen and np.isnan(mfmt):
        raise ParameterError(
            'parameter "reference": needed for the OFL, since the file names no MFMT. Or give '
            '"mfmt".'
        )
    if chosen and ABC in harvests:
        raise ParameterError(f'parameter "scenarios": "{ABC}" names the catch advice itself')
    if adopted is not None:
        return ControlRule(
            [Harvest(landings=abc) for abc in adopted["abc"]], "as the advice gives it"
        )
    if p_star is not None:
        share = of_advice.abc_share(p_star, sigma)
        words = (
            f"{share:.1%} of the OFL, from a P* of {brief(p_star)} and a \u03c3 of {brief(sigma)}"
        )
        return ControlRule([Harvest(mfmt, share=share)], words)
    if share is not None:
        return ControlRule([Harvest(share * mfmt)], f"the landings at {rate(share)} of the MFMT")
    if scenario is not None:
        name = matched(scenario, harvests, "abc_scenario", "scenarios")
        words = f"the landings of the scenario {name}"
        return ControlRule(harvests[name], words, is_rebuilding_f=_is_rebuilding_f(scenarios[name]))
    return None
