"""A stock's mortality, size, sex and maturity at age, from its parameters."""

from collections.abc import Mapping
from typing import NotRequired

import pandas as pd
from typing_extensions import TypedDict

from fishmemo.analyses.schedules import stepped
from fishmemo.errors import ParameterError
from fishmemo.models.growth import VonBertalanffy, linear_von_bertalanffy, weight_at_length
from fishmemo.models.per_recruit import LifeHistory
from fishmemo.parameters import Positive


class Growth(TypedDict):
    """Length is `(b0 + b1 * age) * (1 - exp(-k * (age - t0)))`."""

    b0: Positive
    b1: float
    k: Positive
    t0: float


class Curve(TypedDict):
    """A von Bertalanffy curve, which is double if it has `k2` and `t2`."""

    linf: Positive
    k: Positive
    t0: float
    k2: NotRequired[Positive]
    t2: NotRequired[float]


class WeightLength(TypedDict):
    """Weight is `a * length ** b`."""

    a: Positive
    b: Positive


def lived_ages(fished: pd.Index, max_age: int) -> pd.Index:
    """Every age from the first that is fished to `max_age`."""
    if max_age < fished.max():
        raise ParameterError(
            f'parameter "max_age": {max_age} is below the oldest fished age, {fished.max()}'
        )
    return pd.RangeIndex(fished.min(), max_age + 1, name="age")


def check_escapement_age(life: LifeHistory, age: int) -> None:
    """Refuse a last age of escapement that the stock does not live."""
    if age not in life.ages:
        raise ParameterError(
            f'parameter "escapement_age": expected an age from {life.ages[0]} to {life.ages[-1]}, '
            f"found {age}"
        )


def at_age_table(
    ages: pd.Index,
    natural_mortality: float | Mapping[int, float],
    growth: Growth | VonBertalanffy,
    weight_length: WeightLength,
    female_share: float | Mapping[int, float],
    maturity: Mapping[int, float],
) -> pd.DataFrame:
    """Mortality, size, sex and maturity at each age."""
    if isinstance(growth, VonBertalanffy):
        length = pd.Series(growth.length(ages), ages).clip(lower=0)
    else:
        length = linear_von_bertalanffy(ages, **growth)
    return pd.DataFrame(
        {
            "natural_mortality": stepped(natural_mortality, ages, "natural_mortality"),
            "length": length,
            "weight": weight_at_length(length, **weight_length),
            "female_share": stepped(female_share, ages, "female_share"),
            "maturity": stepped(maturity, ages, "maturity"),
        }
    )


def weighed_table(ages: pd.Index, **schedules: float | Mapping[int, float]) -> pd.DataFrame:
    """As `at_age_table`, where weight is given by age and not by a curve."""
    return pd.DataFrame({name: stepped(x, ages, name) for name, x in schedules.items()})


def life_history(
    biology: pd.DataFrame, spawning_time: float = 0.0, plus_group: bool = False
) -> LifeHistory:
    """The stock's biology. Spawning output is `reproduction`, or the weight of mature females."""
    if "reproduction" in biology:
        reproduction = biology["reproduction"]
    else:
        reproduction = biology.get("female_share", 1) * biology["maturity"] * biology["weight"]
    if not reproduction.any():
        raise ParameterError('parameters "maturity" and "female_share": no age has mature females')
    return LifeHistory(biology["natural_mortality"], reproduction, spawning_time, plus_group)
