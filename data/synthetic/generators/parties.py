"""Tables of parties under a bag limit."""

from pathlib import Path

import numpy as np
import pandas as pd
from numpy.random import Generator

from generators import save


def write(folder: Path, rng: Generator) -> None:
    """Three years of survey and headboat trips under a five-fish bag."""
    fleets = {
        "survey": (["shore", "private", "private", "charter"], 1500),
        "headboat": (["headboat"], 450),
    }
    for name, (modes, count) in fleets.items():
        mode = pd.Series(rng.choice(modes, count))
        dates = pd.Timestamp("2022-01-01") + pd.to_timedelta(rng.integers(0, 1096, count), "D")
        offshore = (mode != "shore") & (rng.random(count) < 0.55)
        anglers = 1 + rng.poisson(
            mode.map({"shore": 0, "private": 1.4, "charter": 3, "headboat": 28})
        )
        luck = (
            rng.gamma(1.1, 1, count) * np.where(offshore, 7, 2.5) * (0.8 + 0.2 * (dates.year % 3))
        )
        caught = 1 + rng.poisson(luck * anglers)
        legal = rng.binomial(caught, rng.beta(1.2, np.where(offshore, 3.5, 12)))
        kept = np.minimum(legal, 5 * anglers)
        weight = mode.map({"shore": 240, "private": 150, "charter": 20, "headboat": 1})
        table = {
            "trip_id": [f"{name[0].upper()}{n:04}" for n in range(count)],
            "date": dates,
            "species": "black sea bass",
            "mode": mode,
            "area": np.where(offshore, "federal waters", "state waters"),
            "anglers": anglers,
            "kept": kept,
            "released": caught - kept,
            "pounds": (kept * rng.lognormal(0.2, 0.15, count)).round(1),
            "expansion": (weight * rng.lognormal(0, 0.3 * (weight > 1))).round(1),
        }
        save(pd.DataFrame(table).sort_values(["date", "trip_id"]), folder / f"{name}.csv")
