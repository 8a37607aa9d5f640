"""Yield and spawning per recruit, over the age at entry and multiples of the VPA's F."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Literal

import numpy as np
import pandas as pd
from typing_extensions import TypedDict

from fishmemo.analyses.biology import life_history
from fishmemo.errors import ParameterError
from fishmemo.models import per_recruit
from fishmemo.models.per_recruit import LifeHistory
from fishmemo.parameters import Positive

Lives = Mapping[tuple[str, str], LifeHistory]
MULTIPLES = np.arange(4, 61) / 20
MOST_YEARS = 100


class Fecundity(TypedDict):
    """Eggs per female: `a * length ** b`, or `a * exp(b * length)`."""

    form: Literal["power", "exponential"]
    a: Positive
    b: Positive


def lives(biologies: Mapping[str, pd.DataFrame], fecundity: Fecundity | None) -> Lives:
    """A life history for each maturity schedule and measure of spawning, `biomass` or `eggs`."""
    found = {}
    for name, biology in biologies.items():
        if not (biology["weight"] > 0).all():
            raise ParameterError(
                f'parameter "growth": fish of age {biology.index[0]} have no length'
            )
        found[name, "biomass"] = life_history(biology)
        if fecundity:
            length, b = biology["length"], fecundity["b"]
            with np.errstate(over="ignore"):
                eggs = length**b if fecundity["form"] == "power" else np.exp(b * length)
            if not np.isfinite(eggs).all():
                raise ParameterError('parameter "fecundity": b is too large for these lengths')
            found[name, "eggs"] = life_history(biology.assign(weight=fecundity["a"] * eggs))
    return found


def surfaces(
    f: Mapping[str, pd.Series], lives: Lives, weight: pd.Series
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """For each scenario, age at `entry` and `multiple`: the yields, and the spawning `ratio`."""
    yields, ratios = [], []
    for scenario, at_age in f.items():
        cases = pd.DataFrame(product(at_age.index, MULTIPLES), columns=["entry", "multiple"])
        fished = at_age.index.to_numpy() >= cases[["entry"]].to_numpy()
        tried = pd.DataFrame(fished * np.outer(cases["multiple"], at_age), columns=at_age.index)
        cases.insert(0, "scenario", scenario)
        ypr = per_recruit.ricker_yield(tried, next(iter(lives.values())), weight)
        now = ypr[(cases["entry"] == at_age.index[0]) & (cases["multiple"] == 1)].item()
        yields.append(cases.assign(ypr=ypr, of_most=ypr / ypr.max(), gain=ypr / now - 1))
        ratios += [
            cases.assign(maturity=name, measure=measure, ratio=per_recruit.static_spr(tried, life))
            for (name, measure), life in lives.items()
        ]
    return pd.concat(yields, ignore_index=True), pd.concat(ratios, ignore_index=True)


def yield_options(yields: pd.DataFrame, entry_age: int) -> pd.DataFrame:
    """Each scenario's rows for today, the best multiple, a later entry, both, and the best."""
    if entry_age not in yields["entry"].to_numpy():
        raise ParameterError('parameter "entry_age": expected one of the ages of the VPA')
    rows = []
    for _, some in yields.groupby("scenario", sort=False):
        young, same = some["entry"] == some["entry"].min(), some["multiple"] == 1
        later = some["entry"] == entry_age
        best_multiple = some.loc[some["ypr"][young].idxmax(), "multiple"]
        choices = {
            "today": young & same,
            "best multiple": young,
            "later entry": later & same,
            "both": later & (some["multiple"] == best_multiple),
            "best": later | True,
        }
        rows += [
            some[fits].nlargest(1, "ypr").assign(option=name) for name, fits in choices.items()
        ]
    return pd.concat(rows, ignore_index=True)


def cohorts(f: Mapping[str, pd.Series], lives: Lives, weight: pd.Series) -> pd.DataFrame:
    """One recruit's numbers, biomass and spawning at age, with no fishing and in each scenario."""
    tried = pd.DataFrame({"no fishing": 0 * next(iter(f.values())), **f}).T
    numbers = per_recruit.numbers_per_recruit(tried, next(iter(lives.values())))
    measures = {"Numbers": numbers, "Biomass": numbers * weight}
    last = list(lives)[-1][1]
    for (name, measure), life in lives.items():
        if measure == last:
            title = "Eggs" if measure == "eggs" else "Mature biomass"
            measures[f"{title}, {name}"] = per_recruit.spawning_at_age(tried, life)
    return pd.concat(measures, names=["measure", "case"])


def years_to_goal(
    f: Mapping[str, pd.Series],
    life: LifeHistory,
    multiples: Sequence[float],
    goal: float,
    classes: Sequence[int],
) -> pd.DataFrame:
    """The `years` until the spawning ratio reaches a goal, with each number of age `classes`."""
    rows = []
    for (scenario, at_age), count, multiple in product(
        f.items(), dict.fromkeys(classes), multiples
    ):
        short = replace(
            life,
            natural_mortality=life.natural_mortality.iloc[:count],
            reproduction=life.reproduction.iloc[:count],
        )
        if not short.reproduction.any():
            raise ParameterError(
                f'parameter "recovery_classes": none of the first {count} ages spawns'
            )
        path = per_recruit.recovery(at_age, multiple * at_age, short, MOST_YEARS)
        rows.append((scenario, count, multiple, path.index[path >= goal].min(), path.iloc[-1]))
    return pd.DataFrame(rows, columns=["scenario", "classes", "multiple", "years", "eventual"])


def adult_exploitation(total: pd.DataFrame, numbers: pd.DataFrame) -> pd.DataFrame:
    """Each year's catch of the plus group, as a `rate` of the `n` adults that a cohort sustains."""
    cohort = numbers[numbers["basis"] == "cohort"]
    adults = cohort.loc[cohort["age"] == cohort["age"].max(), ["scenario", "n"]]
    oldest = total["age"] == total.groupby(["scenario", "year"])["age"].transform("max")
    both = total.loc[oldest, ["scenario", "year", "catch"]].merge(adults.dropna())
    return both.assign(rate=both["catch"] / both["n"])


def status(ratios: pd.DataFrame, goal: float, entry_age: int) -> pd.DataFrame:
    """Today's `ratio`, that with entry `delayed`, and the largest multiple of F `enough` for it."""
    case = ["scenario", "maturity", "measure"]
    young, same = ratios["entry"] == ratios["entry"].min(), ratios["multiple"] == 1
    enough = ratios[young & (ratios["ratio"] >= goal)].groupby(case)["multiple"].max()
    delayed = ratios[(ratios["entry"] == entry_age) & same].set_index(case)["ratio"]
    now = ratios[young & same]
    return now.join(enough.rename("enough"), on=case).join(delayed.rename("delayed"), on=case)
