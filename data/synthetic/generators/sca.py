"""Data for a catch-at-age model, drawn about the northern red drum stock of ASMFC (2017).

The truth has the published recruits, first-year numbers and full F. Its selectivity is the
published one, averaged over each block so that the model can match it exactly. This script shares
no code with the model.
"""

from pathlib import Path

import numpy as np
import pandas as pd
from numpy.random import Generator

from generators import save

PUBLISHED = Path(__file__).parents[2] / "red-drum-sca-2017" / "north"
AGES = np.arange(1, 8)
MORTALITY = np.array([0.20, 0.13, 0.10, 0.09, 0.08, 0.08, 0.07])
# Pounds and maturity after Vaughan & Carmichael (2001). The last is for a typical adult.
WEIGHT = np.array([1.0, 3.0, 5.6, 8.3, 10.9, 13.1, 22.0])
MATURITY = np.array([0.0, 0.01, 0.58, 0.99, 1.0, 1.0, 1.0])
BLOCKS = [1989, 1992, 1999]
RELEASES = "Recreational releases"
RELEASE_SELECTIVITY = [
    [1, 0.22, 0.01, 0.01, 0.01, 0.01, 0.01],
    [1, 0.47, 0.03, 0.02, 0.02, 0.02, 0.02],
    [0.69, 1, 0.21, 0.09, 0.09, 0.09, 0.09],
]
CATCH_CV = [0.01, 0.01, 0.15, 0.2]
FISH_AGED = 200
# Ages, timing, first year and CV.
INDICES = {
    "Gill net, age 1": ([1], 0.75, 2001, 0.2),
    "Gill net, age 2": ([2], 0.5, 2001, 0.2),
    "Juvenile index": ([1], 0.0, 1992, 0.25),
    "Angler catch rate": ([1, 2, 3], 0.75, 1991, 0.15),
    "Adult longline": ([7], 0.75, 2007, 0.2),
}
TAG_CV, LAST_TAG_YEAR = 0.2, 2004


def true_f() -> dict[str, pd.DataFrame]:
    """Each fleet's F by year and age."""
    table = pd.read_csv(PUBLISHED / "fishing_mortality.csv", index_col=["fleet", "year"])
    table = table.drop("total").set_axis(AGES[:5], axis=1)
    harvest = table.drop(RELEASES).sum()
    older = harvest[[4, 5, 5, 5]].to_numpy() / harvest[3]
    fleets = {}
    for name in table.index.unique("fleet"):
        f = table.loc[name]
        block = np.searchsorted(BLOCKS, f.index, side="right") - 1
        young = f.groupby(block).sum().to_numpy()[:, :3]
        curves = np.hstack([young, np.outer(young[:, 2], older)]) / young.max(axis=1)[:, None]
        curves = np.array(RELEASE_SELECTIVITY) if name == RELEASES else curves
        fleets[name] = pd.DataFrame(
            f.max(axis=1).to_numpy()[:, None] * curves[block], f.index, AGES
        )
    return fleets


def true_numbers(z: pd.DataFrame) -> pd.DataFrame:
    numbers = pd.read_csv(PUBLISHED / "numbers.csv", index_col="year").set_axis(AGES, axis=1)
    numbers = numbers.astype(float)
    for year in numbers.index[1:]:
        left = (numbers.loc[year - 1] * np.exp(-z.loc[year - 1])).to_numpy()
        numbers.loc[year, 2:] = [*left[:-2], left[-2] + left[-1]]
    return numbers


def truth(numbers: pd.DataFrame, f: pd.DataFrame) -> pd.DataFrame:
    """Spawning at the end of each year, F at age 2, recruits and SPR."""

    def per_recruit(z: pd.DataFrame) -> pd.Series:
        alive = np.exp(-z.cumsum(axis=1))
        alive[7] /= 1 - np.exp(-z[7])
        return alive @ (WEIGHT * MATURITY)

    spr = per_recruit(f + MORTALITY) / per_recruit(0 * f + MORTALITY)
    ssb = (numbers * np.exp(-f - MORTALITY)) @ (WEIGHT * MATURITY)
    return pd.DataFrame({"ssb": ssb, "f": f[2], "recruits": numbers[1], "spr": spr}).reset_index()


def write(folder: Path, rng: Generator | None) -> None:
    """The tables. With no generator, they have no noise."""

    def observed(values: pd.Series, cv: float, name: str) -> pd.DataFrame:
        if rng is not None:
            noisy = values * rng.lognormal(0, np.sqrt(np.log1p(cv**2)), len(values))
            values = noisy.map("{:.5g}".format).astype(float)
        return values.reset_index(name=name).assign(cv=cv)

    fleets = true_f()
    total = pd.concat(fleets).groupby("year").sum()
    z = total + MORTALITY
    numbers = true_numbers(z)
    catches, compositions = [], []
    for (name, f), cv in zip(fleets.items(), CATCH_CV, strict=True):
        caught = numbers * f / z * (1 - np.exp(-z))
        catches.append(observed(caught.sum(axis=1), cv, "catch").assign(fleet=name))
        if name != RELEASES:
            shares = caught.div(caught.sum(axis=1), axis=0)
            aged = FISH_AGED * shares if rng is None else rng.multinomial(FISH_AGED, shares)
            counts = pd.DataFrame(aged, z.index, pd.Index(AGES, name="age")).stack()
            compositions.append(
                counts.reset_index(name="amount").assign(gear=name, sample_size=FISH_AGED)
            )
    indices = []
    for name, (ages, timing, first, cv) in INDICES.items():
        present = (numbers * np.exp(-timing * z)).loc[first:, ages].sum(axis=1)
        indices.append(observed(present / present.mean(), cv, "value").assign(index=name))
    released = fleets[RELEASES].loc[:LAST_TAG_YEAR]
    harvest = total.loc[:LAST_TAG_YEAR] - released
    tags = [observed(harvest[age], TAG_CV, "f").assign(age=age) for age in AGES[:4]]
    tags.append(observed(released.max(axis=1), TAG_CV, "f").assign(fleet=RELEASES))
    biology = {"age": AGES, "natural_mortality": MORTALITY, "weight": WEIGHT, "maturity": MATURITY}
    tables = {"catch": catches, "compositions": compositions, "indices": indices, "tags": tags}
    for name, parts in tables.items():
        save(pd.concat(parts), folder / f"{name}.csv")
    save(pd.DataFrame(biology), folder / "at_age.csv")
    known = truth(numbers, total)
    save(known.assign(**{x: known[x].map("{:.7g}".format) for x in known}), folder / "truth.csv")
