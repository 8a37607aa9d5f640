"""When each argument of a reader or a question can have no effect, given the other inputs.

Each function takes the arguments and the result. It yields names, with spaces between them, and a
reason that follows the words "not used". A question may name its readers' arguments too. Only
those that were set reach the result's `unused`. tests/trials holds these to what the code does.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from fishmemo import units
from fishmemo.analyses.harvest.options import regulations
from fishmemo.analyses.projections.rebuilding import USUAL_YEARS
from fishmemo.inputs.fishery.landings import Landings
from fishmemo.inputs.fishery.mrip_files import is_survey
from fishmemo.inputs.fishery.records import Records
from fishmemo.regulations.limits import CLOSING, Regulation
from fishmemo.regulations.rules import uses

if TYPE_CHECKING:
    from fishmemo.analyses.harvest.replay import Replay

Reasons = Iterator[tuple[str, str]]

_OF_RELEASES = "release_lengths assessment assessment_year discard_curve"
_ONE_LIMIT = "since there is no more than one year and allocation"
_NO_GAP = "since the baseline has a rate for every period"


def _is_stated_in_a_form(*amounts: Any) -> bool:
    """Whether any amount says that it is whole or gutted, and so may need converting."""
    stated = (units.parts_of(amount)[1] for amount in amounts if isinstance(amount, str))
    return any(unit and unit.form for unit in stated)


def of_trips(given: Any, records: Records) -> Reasons:
    paths = given.trips if isinstance(given.trips, list | tuple) else [given.trips]
    if all(is_survey(Path(path)) for path in paths):
        yield "columns", "with MRIP's files, whose headers are known"
    if not records.from_survey:
        yield "subregion monroe_county", "with tables of parties, which name no subregion"
        if records.catch["state"].isna().all():
            yield "states", "since the trips name no state"
    if not given.subregion:
        yield "monroe_county", 'without "subregion"'
    if records.lengths.empty:
        yield "fork_to_total", "since the trips have no lengths"


def of_landings(given: Any, landings: Landings) -> Reasons:
    if given.regions:
        yield "subregion", 'beside "regions"'
    if not (given.subregion or given.regions):
        yield "monroe_county", 'without "subregion" or "regions"'
    if landings.lacks_subregions:
        yield "subregion", "since the landings name none"
    if not landings.has_florida_keys:
        yield "monroe_county", "since the landings do not tell the Keys from the rest of Florida"


def _of_replay(given: Any, replay: "Replay", proposals: list[Regulation]) -> Reasons:
    """On the lengths and the released fish, which only some rules need."""
    response = replay.response
    is_looser = bool(response.past) or any(map(replay.loosens, proposals))
    if not is_looser:
        yield "keep_share", "since no rule is looser than today's"
        # Beside today's coastwide limits, the released fish also change how rules are combined.
        if given.current_rules or not response.today:
            yield _OF_RELEASES, "since no rule is looser than today's"
    has_sizes = uses([response.today, response.past, *proposals], "min_size", "max_size")
    if not (has_sizes or is_looser or replay.sizes.unweighed):
        reason = "since no size limit is tried, and every fish has a weight"
        yield "weight_length borrow_lengths fork_to_total length_unit", reason
    if replay.records.lengths.empty and not is_looser:
        yield "weight_length", "since the trips have no lengths"


def of_harvest(given: Any, result: Any) -> Reasons:
    replay, proposals = result.replay, [*result.named.values(), *regulations(result.grid).values()]
    response = replay.response
    yield from _of_replay(given, replay, proposals)
    reopening = filter(replay.reopens, proposals) if given.borrow else ()
    if not any(replay.reopened(rules, borrow=False).has_no_rate.any() for rules in reopening):
        yield "borrow", "since no rule reopens a month that was never open"
    if not (response.today or response.past):
        yield "compliance", "without today's rules"
    if not (result.target or uses([response.today, response.past, *proposals], *CLOSING)):
        yield "effort_shift no_targeting", "since no closure is tried"
    if not given.whole_per_gutted:
        yield "reported_weight", 'without "whole_per_gutted"'
    if not given.catch_limit:
        yield "catch_limit_unit limit_scale scale_ratio", 'without "catch_limit"'


def of_season(given: Any, result: Any) -> Reasons:
    if result.replay:
        yield from _of_replay(given, result.replay, list(given.alternatives.values()))
    else:
        names = "weight_length borrow_lengths assessment_year discard_curve keep_share"
        yield names, 'without "trips"'
        if not uses([given.current_rules], *CLOSING):
            yield "current_rules", 'without "trips", since they close no day'
    if not given.alternatives:
        yield "noncompliance", 'without "alternatives"'
    yield from _of_season_weights(given, result)
    if not result.has_several:
        yield "in_detail", _ONE_LIMIT
    if result.basis.source != "logbook":
        yield "min_vessels confidential", 'without "logbook"'
    if given.borrow and not any(np.isnan(baseline.own).any() for baseline in result.baselines):
        yield "borrow", _NO_GAP
    by_weekday = np.ndim(result.projector.by_day) or any(x.weekly for x in result.measures.values())
    if not by_weekday or result.projector.by_weekday is None:
        yield "weekend", "since no day of the week is told from another"
    if np.isnan(result.history.catch).all() and np.isnan(result.history.closed_catch).all():
        yield "release_mortality release_weight", "since the landings give no releases"


def _of_season_weights(given: Any, result: Any) -> Reasons:
    if result.limit_unit == "fish" and not _is_stated_in_a_form(given.release_weight):
        yield "whole_per_gutted recorded_weight reported_weight", "since the limit is in fish"
    if not given.whole_per_gutted:
        yield "reported_weight", 'without "whole_per_gutted"'


def of_trip_limits(given: Any, result: Any) -> Reasons:
    if not result.has_several:
        yield "in_detail", _ONE_LIMIT
    if not result.ledger:
        yield "catch_limit_unit year carry_over borrow interval_level", 'without "catch_limit"'
        if given.confidential != "withhold":
            yield "past_seasons", 'without "catch_limit"'
    elif given.borrow and not np.isnan(result.baseline.own).any():
        yield "borrow", _NO_GAP
    if len(given.seasons) < 2:
        yield "carry_over", "since there is only one season"
    if not any(option.case for option in result.options):
        yield "near_limit", "since no trip limit is above today's"
    amounts = [
        *(case.stated for case, _ in result.models),
        given.catch_target,
        given.overage,
        *given.past_catches,
    ]
    in_fish = any(isinstance(x, str) and x.endswith("fish") for x in amounts)
    if not in_fish and (result.limit_unit != "fish" or "fish" in given.logbook.rows):
        yield "mean_weight", "since no fish need to be turned into pounds"


def of_bag_increase(given: Any, result: Any) -> Reasons:
    if given.trips:
        yield "summaries as_published", 'beside "trips"'
        if not result.unweighed:
            yield "mean_weight", "since every record has a weight"
    else:
        yield "mean_weight dominance_limit", 'without "trips"'
    if given.current_bag:
        yield "current_rules", 'beside "current_bag"'
    if not given.catch_limit:
        yield "limit_scale scale_ratio", 'without "catch_limit"'
    elif not given.trips:
        yield "limit_scale", 'without "trips"'
    if not _is_stated_in_a_form(given.catch_limit, given.mean_weight):
        yield "whole_per_gutted", "since no amount is stated as gutted"
    stock = result.legal.stock
    if stock is None:
        yield "first_legal_age hit_rate", 'without "at_age" or "assessment"'
    if stock is None or "length" not in stock:
        yield "min_size length_unit", "since no lengths at age are given"
    if not (given.assessment or (given.at_age and given.at_age.is_dir())):
        yield "assessment_year discard_curve", "without an assessment's output"


def of_bag_size_limits(given: Any, result: Any) -> Reasons:
    if not given.assessment:
        yield "assessment_years", 'without "assessment"'
    if not given.trips:
        yield "bag_method", 'without "trips"'
    if not given.published_lengths:
        yield "as_published", 'without "published_lengths"'
    limits, overruled = result.limits, 'since "current_rules" sets another'
    if (given.current_min_size or None) != (limits.current_min_size or None):
        yield "current_min_size", overruled
    if given.current_max_size != limits.current_max_size:
        yield "current_max_size", overruled
    if not any({"min_size", "max_size"} & set(rule) for rule in given.current_rules or ()):
        yield "current_rules", "since they set no size limit"


def of_discards(given: Any, result: Any) -> Reasons:
    if given.logbook or given.trips:
        yield "summaries as_published", 'beside "logbook" or "trips"'
    else:
        yield "years draws seed interval_level co_occurring_count", 'with "summaries"'
    if not given.logbook:
        yield "co_occurring min_vessels confidential", 'without "logbook"'
    if given.trips and not given.logbook:
        # Beside summaries, these must be the ones that the printed tables rest on.
        names = "min_net_revenue min_directed_pounds max_species_share excluded_gears"
        yield names, 'without "logbook"'
    if given.confidential == "withhold" and given.logbook and not given.trips:
        yield "draws seed interval_level", "since no trips are drawn where they are withheld"
    if given.logbook and not result.book.economic:
        yield "min_net_revenue", "since the logbook has no revenues and costs"
    if not given.trips:
        names = "recreational_co_occurring bait min_directed_fish recreational_max_species_share"
        yield names, 'without "trips"'
    sectors = {case.sector for case in result.cases}
    if "commercial" not in sectors:
        yield "whole_per_gutted release_mortality", "since there is no commercial fishery"
    if sectors == {"commercial"}:
        yield "survey_name recreational_release_mortality", "since there are no anglers"


def of_projections(given: Any, result: Any) -> Reasons:
    schedules = [*given.scenarios.values(), given.interim]
    ways = [*schedules, *(x for some in schedules for x in some.values() if isinstance(x, dict))]
    if not given.advice:
        yield "advice_unit", 'without "advice"'
    has_tables = given.advice or given.sectors
    if not (has_tables or _is_stated_in_a_form(*(way.get("landings") for way in ways))):
        yield "whole_per_gutted", "since no landings are stated as whole or gutted"
    if given.p_star is None:
        yield "ofl_sigma", 'without "p_star"'
    if result.rebuilding is None:
        yield "rebuild_probability t_max_method", "since there is no rebuilding plan"
    elif given.t_max_method != "generation" and result.rebuilding.t_min <= USUAL_YEARS:
        yield "t_max_method", "since Tmin is no more than ten years"


def of_catch_limits(given: Any, result: Any) -> Reasons:
    if result.landings is None:
        yield "landings landings_scale", "since no allocation takes its shares from landings"
    if all(unit.measures == result.unit.measures for unit in result.sector_units.values()):
        yield "mean_weight", "since no limit is turned from weight into fish, or back"
    forms = {unit.form for unit in (result.unit, *result.sector_units.values())} - {""}
    weights = given.mean_weight if isinstance(given.mean_weight, dict) else {"": given.mean_weight}
    firsts = [x for one in given.allocations.values() for x in one.get("first_year", {}).values()]
    in_landings = result.landings and result.landings.is_converted
    if not (len(forms) > 1 or in_landings or _is_stated_in_a_form(*weights.values(), *firsts)):
        yield "whole_per_gutted", "since no weight is turned from whole into gutted, or back"
    if result.source.stated_unit == result.source.unit:
        yield "advice_unit", "since the advice states the same unit"
    if result.source.is_output:
        yield "columns", "with an assessment's output"


def of_status(given: Any, result: Any) -> Reasons:
    if len(result.runs) == 1:
        yield "run_names", "with a single run"
