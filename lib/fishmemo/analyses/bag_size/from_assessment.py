"""Length frequencies and an age-length key, from an assessment and angler trips between them."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy.special import softmax

from fishmemo.analyses.bag_size.assessed import Assessed
from fishmemo.analyses.bag_size.options import Limits
from fishmemo.analyses.bag_size.parameters import Gear
from fishmemo.analyses.bag_size.stock import Fishery, by_gear
from fishmemo.errors import ParameterError
from fishmemo.inputs.fishery.records import MILLIMETERS, Records
from fishmemo.models.savings import SLOT

ANGLERS = "anglers"


def derived_fishery(
    assessed: Assessed, trips: Records, gears: Mapping[str, Gear], limits: Limits
) -> Fishery:
    """Length at age is normal, with the assessment's mean and standard deviation.

    The key weighs those curves by the numbers at age. Every recreational gear has the lengths of
    the trips' landings, and a commercial gear those that its catch at age implies.
    """
    if assessed.lengths.empty or assessed.numbers.empty:
        raise ParameterError(
            f'parameters "length_frequency" and "age_length_key": needed, since {assessed.path} '
            "has no one set of lengths and numbers at age"
        )
    f_by_gear = by_gear(assessed.f, gears, assessed.path)
    ages, landed = f_by_gear.index, _landed_lengths(trips)
    sizes = assessed.lengths.loc[ages] / MILLIMETERS[limits.unit]
    mean, sd = sizes["length"].to_numpy(), sizes["length_sd"].to_numpy()
    edges, width = _classes(limits, landed.index, mean + 3 * sd)
    density = -0.5 * (((edges + width / 2)[:, None] - mean) / sd) ** 2 - np.log(sd)
    numbers = assessed.numbers[ages].to_numpy()
    classes = pd.Index(edges, name="length")
    key = pd.DataFrame(softmax(density + np.log(numbers), axis=1), classes, ages)

    z = f_by_gear.sum(axis=1) + assessed.life.natural_mortality[ages]
    caught = f_by_gear.mul(numbers * (1 - np.exp(-z)) / z, axis=0)
    kinds: dict[str, str] = {name: gear["fishery"] for name, gear in gears.items()}
    commercial = [name for name, kind in kinds.items() if kind == "commercial"]
    frequencies = pd.DataFrame(
        softmax(density, axis=0) @ caught[commercial].to_numpy(), classes, commercial
    )
    length_class = np.searchsorted(edges, landed.index, "right") - 1
    frequencies.insert(0, ANGLERS, np.bincount(length_class, landed, len(edges)))
    samples = {
        x: x if x in commercial else ANGLERS for x, kind in kinds.items() if kind != "released"
    }
    if ANGLERS not in samples.values():
        raise ParameterError('parameter "gears": no gear has "fishery: recreational"')
    return Fishery(f_by_gear, kinds, frequencies, samples, key, None, nearest_ages=True)


def _landed_lengths(trips: Records) -> pd.Series:
    """The fish landed at each length. Each record's lengths stand for all that it kept."""
    lengths, catch = trips.lengths, trips.catch
    if lengths.empty:
        raise ParameterError('parameter "trips": no fish was measured')
    within = lengths["fish"] / lengths.groupby("record")["fish"].transform("sum")
    fish = within * lengths["record"].map(catch["kept"] * catch["expansion"])
    return fish.groupby(lengths["length"]).sum()


def _classes(limits: Limits, landed: pd.Index, longest: np.ndarray) -> tuple[np.ndarray, float]:
    """The lower edges of length classes, of the widest step on which every limit falls."""
    sizes = limits.slots()[SLOT].stack().dropna().to_numpy()
    steps = {"in": (1, 0.5, 0.25, 0.1), "cm": (2, 1, 0.5, 0.1), "mm": (20, 10, 5, 1)}[limits.unit]
    width = next((x for x in steps if np.allclose(sizes / x, (sizes / x).round())), steps[-1])
    low, high = min(*landed, *sizes), max(*landed, *sizes, *longest)
    return (width * np.arange(low // width, high // width + 1)).round(6), width
