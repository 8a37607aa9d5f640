"""The tables of a bag and size limit analysis."""

from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.random import Generator

from generators import save


def write(folder: Path, rng: Generator) -> None:
    """Amber grunt: ages 0 to 6, lengths in 5 cm classes, and four gears."""
    ages = rng.choice(7, 6000, p=[0.12, 0.27, 0.24, 0.16, 0.1, 0.07, 0.04])
    lengths = 66 * (1 - np.exp(-0.24 * (ages + 1.7))) * rng.normal(1, 0.13, len(ages))
    classes = np.clip(lengths // 5 * 5, 10, 65).astype(int)
    aged = pd.crosstab(classes, ages).rename_axis(index="length", columns=None)
    key = aged.div(aged.sum(axis=1), axis=0).round(3)
    save(key.assign(sample_size=aged.sum(axis=1)).reset_index(), folder / "age_length_key.csv")

    half_selected = {"rod": 27, "spear": 38, "trap": 31}
    caught = {
        gear: rng.random(len(ages)) < 1 / (1 + np.exp((size - lengths) / 3))
        for gear, size in half_selected.items()
    }
    frequency = pd.DataFrame(caught).groupby(classes).sum().rename_axis("length")
    save(frequency.reset_index(), folder / "length_frequency.csv")

    selectivity = pd.DataFrame(caught).groupby(ages).mean().rename_axis("age")
    f_by_gear = (selectivity * [0.34, 0.08, 0.1]).assign(released=0.04 * (1 - selectivity["rod"]))
    save(f_by_gear.round(3).reset_index(), folder / "fishing_mortality.csv")

    trip = np.repeat(np.arange(700), np.minimum(rng.geometric(0.42, 700), 8))
    landed = rng.choice(lengths[caught["rod"]], len(trip))
    slots = [(None, None), *product([25, 30, 35, 40], [55]), *product([25], [40, 45, 50])]
    rows = []
    for (low, high), bag in product(slots, [1, 2, 3, 4, None]):
        legal = np.bincount(trip, (landed >= (low or 0)) & (landed < (high or np.inf)))
        rows.append((low, high, bag, np.minimum(legal, bag or np.inf).sum()))
    columns = ["min_size", "max_size", "bag_limit", "fish"]
    save(pd.DataFrame(rows, columns=columns), folder / "retained.csv")
