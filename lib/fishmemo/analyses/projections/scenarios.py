"""Ways of fishing, as a parameter file states them and as the model takes them."""

import re
from collections.abc import Mapping
from typing import Annotated, Any

import numpy as np
from pydantic import AfterValidator, ConfigDict, Field, with_config
from typing_extensions import TypedDict

from fishmemo import units
from fishmemo.errors import ParameterError
from fishmemo.formats import brief, listing, percent
from fishmemo.inputs.columns import matched, name_key
from fishmemo.inputs.fishery.stocks import Start
from fishmemo.models.projection import MOST_F, Harvest, Stock, solve
from fishmemo.parameters import AmountOrZero, Positive, Rate, Values, signed_share

Change = Annotated[float, signed_share, Field(le=1)]


@with_config(ConfigDict(extra="forbid"))
class _Scenario(TypedDict, total=False):
    """An `f`, by number or by name and `times` a factor, or an amount of `landings`.

    `reduction` and `discard_reduction` lower the F of a `fleet`'s landings and dead discards.
    """

    f: Rate | str
    times: Positive
    landings: AmountOrZero
    fleet: Values[str]
    reduction: Change
    discard_reduction: Change


def _sound(scenario: _Scenario) -> _Scenario:
    if ("f" in scenario) == ("landings" in scenario):
        raise ValueError('expected "f" or "landings", and not both')
    if bool({"reduction", "discard_reduction"} & set(scenario)) != bool(scenario.get("fleet")):
        raise ValueError('expected a "fleet" together with "reduction" or "discard_reduction"')
    return scenario


Scenario = Annotated[_Scenario, AfterValidator(_sound)]
REBUILDING = "Frebuild"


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
    stock, most = start.stock, MOST_F / start.stock.selectivity.max()
    if level := re.fullmatch(r"f(\d\d)%?", key):
        if stock.spr(most) > int(level[1]) / 100:
            raise ParameterError(f'parameter "{parameter}": no F lowers SPR to {level[1]}%')
        return solve(stock.spr, int(level[1]) / 100, most)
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


def _changed_fleets(start: Start, scenario: Mapping[str, Any], parameter: str) -> Stock | None:
    if not scenario.get("fleet"):
        return None
    names = [matched(name, start.fleets, parameter, "fleets") for name in scenario["fleet"]]
    chosen, stock, factors = np.isin(start.fleets, names), start.stock, []
    for key, f, kind in (
        ("reduction", stock.landed, "landings"),
        ("discard_reduction", stock.discarded, "dead discards"),
    ):
        if scenario.get(key) and not f[chosen].any():
            raise ParameterError(
                f'parameter "{parameter}": the assessment has no {kind} for {listing(names)}, so '
                f'"{key}" cannot act'
            )
        factors.append(1 - chosen * scenario.get(key, 0))
    return stock.scaled(*factors)


def in_words(scenario: Mapping[str, Any], unit: str) -> str:
    times = f"{brief(scenario['times'])} times " if "times" in scenario else ""
    if "landings" in scenario:
        words = f"landings of {times}{brief(scenario['landings'])} {unit}".strip()
    elif isinstance(f := scenario["f"], str):
        words = times + ("the current F" if name_key(f) == "current" else f)
    else:
        words = f"{times}an F of {brief(f)}"
    changes = [
        f"{kind} {'down' if scenario[key] >= 0 else 'up'} {percent(abs(scenario[key]))}"
        for key, kind in (("reduction", "landings"), ("discard_reduction", "dead discards"))
        if key in scenario
    ]
    return (
        f"{words}, with the F of {listing(changes)} in {listing(scenario['fleet'])}"
        if changes
        else words
    )
