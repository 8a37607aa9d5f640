"""Ways of fishing, as a parameter file states them and as the model takes them."""

import re
from collections import defaultdict
from collections.abc import Mapping
from typing import Annotated, Any, cast

import numpy as np
from pydantic import AfterValidator, ConfigDict, Discriminator, Field, Tag, with_config
from typing_extensions import TypedDict

from fishmemo import units
from fishmemo.analyses.by_year import has_years
from fishmemo.analyses.season.calendar import Year
from fishmemo.errors import ParameterError
from fishmemo.formats import brief, listing, percent
from fishmemo.inputs.columns import matched, name_key
from fishmemo.inputs.fishery.stocks import Start
from fishmemo.models.projection import Harvest, Stock
from fishmemo.parameters import AmountOrZero, Positive, Rate, Values, signed_share

Change = Annotated[float, signed_share, Field(le=1)]


@with_config(ConfigDict(extra="forbid"))
class _Scenario(TypedDict, total=False):
    """An `f`, by number or by name and `times` a factor, or an amount of `landings`.

    `reduction` and `discard_reduction` lower the F of landings and of dead discards. Each is one
    share for every fleet in `fleet`, or else a share for each fleet by its name.
    """

    f: Rate | str
    times: Positive
    landings: AmountOrZero
    fleet: Values[str]
    reduction: Change | dict[str, Change]
    discard_reduction: Change | dict[str, Change]


_CHANGES = {"reduction": "landings", "discard_reduction": "dead discards"}


def _sound(scenario: _Scenario) -> _Scenario:
    if ("f" in scenario) == ("landings" in scenario):
        raise ValueError('expected "f" or "landings", and not both')
    given = [value for key, value in scenario.items() if key in _CHANGES]
    if any(not isinstance(value, dict) for value in given) != bool(scenario.get("fleet")):
        raise ValueError(
            'expected a "fleet" together with one share in "reduction" or "discard_reduction", or '
            'else no "fleet" and a share for each, as in "reduction: {rod: 20%, spear: 5%}"'
        )
    return scenario


def _form_of(value: Any) -> str:
    """Which of the two forms a scenario is written in, so that a mistake is sought in that one."""
    return "by year" if has_years(value) else "constant"


Scenario = Annotated[_Scenario, AfterValidator(_sound)]
# One way of fishing for all years, or by year the way that holds until the next.
Schedule = Annotated[
    Annotated[Scenario, Tag("constant")] | Annotated[dict[Year, Scenario], Tag("by year")],
    Discriminator(_form_of),
]
REBUILDING = "Frebuild"


def by_first_year(name: str, schedule: Schedule, years: range) -> dict[int, Scenario]:
    """A scenario's ways of fishing, each by the year in which it starts."""
    if _form_of(schedule) == "constant":
        return {years[0]: cast(Scenario, schedule)}
    ways = dict(sorted(cast(dict[int, Scenario], schedule).items()))
    if min(ways) != years[0]:
        raise ParameterError(
            f'parameter "scenarios", key "{name}": it starts in {min(ways)}, but the first year '
            f'after the assessment and "interim" is {years[0]}'
        )
    if max(ways) > years[-1]:
        raise ParameterError(
            f'parameter "scenarios", key "{name}": it gives {max(ways)}, which is after '
            f'"through" ({years[-1]})'
        )
    return ways


def in_unit(
    scenario: Scenario, parameter: str, unit: str, whole_per_gutted: float | None
) -> Scenario:
    """The scenario with any `landings` as a number in the assessment's `unit`."""
    if not isinstance(amount := scenario.get("landings"), str):
        return scenario
    given, wanted = units.parts_of(amount)[1], units.unit_of(unit)
    if not wanted:
        raise ParameterError(
            f'parameter "weight_unit": needed to convert the {given} in "{parameter}", since the '
            "assessment's file names no unit of catch that we know"
        )
    if given and given.form and not wanted.form:
        raise ParameterError(
            f'parameter "weight_unit": needed to convert the {given} in "{parameter}". Say whether '
            f'the assessment\'s catches are "{wanted} whole" or "{wanted} gutted".'
        )
    converter = units.Converter(wanted, whole_per_gutted=whole_per_gutted)
    return {**scenario, "landings": converter.number(parameter, amount)}


def reference_f(start: Start, name: str, parameter: str) -> float:
    """`current`, one of the file's reference points, or any level of SPR such as `F35`."""
    points, key = start.run.points, name_key(name)
    if key == "current":
        return start.current_f
    known = {name_key(x): x for x in points.index if points["f"][x] > 0}
    point = known.get(key) or known.get(key.removeprefix("f"))
    if point and start.f_at(point) > 0:
        return start.f_at(point)
    if level := re.fullmatch(r"f(\d\d)%?", key):
        if np.isnan(f := start.f_at_spr(int(level[1]) / 100)):
            raise ParameterError(f'parameter "{parameter}": no F lowers SPR to {level[1]}%')
        return f
    usable = [x for x in known.values() if start.f_at(x) > 0]
    raise ParameterError(
        f'parameter "{parameter}": "{name}" is no F that can be used. Expected a number, '
        f"{listing(['current', *usable, 'a level of SPR such as F30'], 'or')}."
    )


def harvest_of(
    start: Start, scenario: Mapping[str, Any], parameter: str, named: Mapping[str, float]
) -> Harvest:
    """`named` has the values of F that only this analysis knows."""
    stock, times = _changed_fleets(start, scenario, parameter), scenario.get("times", 1)
    if "landings" in scenario:
        return Harvest(landings=times * scenario["landings"], stock=stock)
    f = scenario["f"]
    if isinstance(f, str):
        own = {name_key(name): value for name, value in named.items()}
        f = own[name_key(f)] if name_key(f) in own else reference_f(start, f, parameter)
    if np.isnan(f):
        raise ParameterError(f'parameter "{parameter}": "{scenario["f"]}" is not determined')
    return Harvest(times * f, stock=stock)


def changes_fleets(scenario: Mapping[str, Any]) -> bool:
    return any(_shares_by_fleet(scenario, key) for key in _CHANGES)


def _shares_by_fleet(scenario: Mapping[str, Any], key: str) -> dict[str, float]:
    """One of the two reductions, for each fleet that it names."""
    given = scenario.get(key, {})
    return given if isinstance(given, dict) else dict.fromkeys(scenario["fleet"], given)


def _changed_fleets(start: Start, scenario: Mapping[str, Any], parameter: str) -> Stock | None:
    if not changes_fleets(scenario):
        return None
    factors = np.ones((2, len(start.fleets)))
    kinds = zip(_CHANGES.items(), (start.stock.landed, start.stock.discarded), factors, strict=True)
    for (key, kind), f, factor in kinds:
        given = _shares_by_fleet(scenario, key)
        shares = {matched(x, start.fleets, parameter, "fleets"): y for x, y in given.items()}
        if len(shares) < len(given):
            raise ParameterError(f'parameter "{parameter}": "{key}" names one fleet twice')
        idle = [x for x, share in shares.items() if share and not f[start.fleets.index(x)].any()]
        # One share for several fleets may well cover some that have no discards.
        if idle and (isinstance(scenario[key], dict) or len(idle) == len(shares)):
            raise ParameterError(
                f'parameter "{parameter}": the assessment has no {kind} for {listing(idle)}, so '
                f'"{key}" cannot act'
            )
        factor -= [shares.get(name, 0) for name in start.fleets]
    return start.stock.scaled(*factors)


def schedule_in_words(ways: Mapping[int, Scenario], unit: str) -> str:
    if len(ways) == 1:
        return in_words(next(iter(ways.values())), unit)
    return "; ".join(f"from {year}, {in_words(way, unit)}" for year, way in ways.items())


def in_words(scenario: Mapping[str, Any], unit: str) -> str:
    times = f"{brief(scenario['times'])} times " if "times" in scenario else ""
    if "landings" in scenario:
        words = f"landings of {times}{brief(scenario['landings'])} {unit}".strip()
    elif isinstance(f := scenario["f"], str):
        words = times + ("the current F" if name_key(f) == "current" else f)
    else:
        words = f"{times}an F of {brief(f)}"
    by_fleet: dict[str, list[str]] = defaultdict(list)
    for key, kind in _CHANGES.items():
        for fleet, share in _shares_by_fleet(scenario, key).items():
            by_fleet[fleet].append(f"{kind} {'down' if share >= 0 else 'up'} {percent(abs(share))}")
    by_change: dict[str, list[str]] = defaultdict(list)
    for fleet, changes in by_fleet.items():
        by_change[listing(changes)].append(fleet)
    phrases = [f"the F of {change} in {listing(fleets)}" for change, fleets in by_change.items()]
    return f"{words}, with {', and '.join(phrases)}" if phrases else words
