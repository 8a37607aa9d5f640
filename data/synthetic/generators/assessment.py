"""An assessment's output in the form of the Beaufort Assessment Model's, and two peels of it."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator

YEARS, AGES = pd.RangeIndex(2000, 2025), pd.RangeIndex(0, 11)
MORTALITY, SPAWNING_TIME = 0.3, 0.25
LENGTH = pd.Series(660 * (1 - np.exp(-0.24 * (AGES + 1.2))), AGES)
OUTPUT = 7e-12 * LENGTH**3 * np.interp(AGES, [1, 2, 3], [0, 0.4, 1])
# Each gear's selectivity, and its share of the fishing.
GEARS = {
    "rod": (1 / (1 + np.exp(-2.0 * (AGES - 1.5))), 0.55),
    "spear": (1 / (1 + np.exp(-1.5 * (AGES - 3))), 0.1),
    "trap": (1 / (1 + np.exp(-2.0 * (AGES - 2))), 0.25),
    "rod.D": (np.exp(-((AGES - 1.0) ** 2) / 3), 0.1),
}


def as_r(value: Any) -> str:
    """Text that R's `dget` would read."""

    def vector(items: Any) -> str:
        return "c(" + ", ".join(map(as_r, items)) + ")"

    if isinstance(value, dict):
        entries = ",\n".join(f"{name} = {as_r(x)}" for name, x in value.items())
        return f"structure(list(\n{entries}),\n.Names = {vector(value)})"
    if isinstance(value, pd.DataFrame):
        names = ", ".join(vector(map(str, x)) for x in value.axes)
        return (
            f"structure({vector(value.to_numpy().ravel('F'))},\n.Dim = "
            f"{vector(value.shape)},\n.Dimnames = list({names}))"
        )
    if isinstance(value, np.ndarray | list):
        return vector(value)
    return f'"{value}"' if isinstance(value, str) else "NA" if np.isnan(value) else f"{value:.6g}"


def _per_recruit(f: np.ndarray) -> np.ndarray:
    z = np.atleast_2d(f) + MORTALITY
    alive = np.exp(z - z.cumsum(axis=1))
    alive[:, -1] /= 1 - np.exp(-z[:, -1])
    return (alive * np.exp(-SPAWNING_TIME * z)) @ OUTPUT.to_numpy()


def output(effort: np.ndarray, recruits: np.ndarray, rng: Generator) -> dict[str, Any]:
    """All that a run writes, for as many years as there is effort."""
    years = YEARS[: len(effort)]
    full = {name: effort * share for name, (_, share) in GEARS.items()}
    f = np.sum([np.outer(full[name], curve) for name, (curve, _) in GEARS.items()], axis=0)
    numbers = [recruits[0] * np.exp(-(MORTALITY + 0.1) * AGES.to_numpy())]
    for year in range(1, len(years)):
        left = numbers[-1] * np.exp(-f[year - 1] - MORTALITY)
        numbers.append(np.r_[recruits[year], left[:-2], left[-2:].sum()])
    n, unfished = np.array(numbers), _per_recruit(0 * f[0]).item()
    pattern, levels = f[-1] / f[-1].max(), np.linspace(0, 2, 2001)
    f30 = np.interp(-0.3, -_per_recruit(np.outer(levels, pattern)) / unfished, levels)
    caught = n * GEARS["rod"][0].to_numpy()
    index, shares = caught.sum(axis=1) / 1e6, caught / caught.sum(axis=1, keepdims=True)
    series = {
        "year": years,
        "F.full": f.max(axis=1),
        **{f"F.{name}": x for name, x in full.items()},
        "SSB": (n * np.exp(-SPAWNING_TIME * (f + MORTALITY))) @ OUTPUT.to_numpy(),
        "recruits": n[:, 0],
        "SPR.static": _per_recruit(f) / unfished,
        "U.rod.ob": index * rng.lognormal(0, 0.2, len(years)),
        "U.rod.pr": index,
        "cv.U.rod": 0.2,
        "acomp.rod.n": 100,
    }
    ssb30 = 0.3 * unfished * recruits.mean()
    return {
        "info": {"units.length": "mm", "units.ssb": "metric tons", "units.rec": "number fish"},
        "parms": {
            "endyr": years[-1],
            "spawn.time": SPAWNING_TIME,
            "F30": f30,
            "SSB.F30": ssb30,
            "msst.F30": 0.75 * ssb30,
        },
        "N.age": pd.DataFrame(n, years, AGES),
        "F.age": pd.DataFrame(f, years, AGES),
        "sel.age": {
            f"sel.m.{name}": pd.DataFrame([list(x)] * len(years), years, AGES)
            for name, (x, _) in GEARS.items()
        },
        "comp.mats": {
            "acomp.rod.ob": pd.DataFrame(rng.multinomial(100, shares) / 100, years, AGES),
            "acomp.rod.pr": pd.DataFrame(shares, years, AGES),
        },
        "t.series": pd.DataFrame(series, years),
        "a.series": pd.DataFrame(
            {
                "age": AGES,
                "length": LENGTH,
                "length.sd": LENGTH / 10,
                "reprod": OUTPUT,
                "M": MORTALITY,
            }
        ),
    }


def write(folder: Path, rng: Generator) -> None:
    """Each peel thinks less fishing was done in its last years."""
    folder.mkdir(parents=True, exist_ok=True)
    effort = np.linspace(0.2, 0.55, len(YEARS)) * rng.lognormal(0, 0.1, len(YEARS))
    recruits = 2e6 * rng.lognormal(0, 0.35, len(YEARS))
    for peel, name in enumerate(("base", "peel-1", "peel-2")):
        count = len(YEARS) - peel
        bias = np.interp(range(count), [count - 6, count - 1], [1, 0.8 if peel else 1])
        text = as_r(output(effort[:count] * bias, recruits[:count], rng))
        (folder / f"{name}.rdat").write_bytes(f"{text}\n".encode())
