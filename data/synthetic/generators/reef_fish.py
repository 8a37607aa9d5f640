"""A logbook and angler trips for a mixed fishery."""

from pathlib import Path

import numpy as np
import pandas as pd
from numpy.random import Generator

from generators import save

REEF_FISH = {
    "gag": (0.5, 150, 4.0),
    "vermilion snapper": (0.6, 260, 2.8),
    "scamp": (0.45, 90, 3.9),
    "red grouper": (0.35, 80, 3.0),
    "gray triggerfish": (0.4, 70, 1.3),
    "greater amberjack": (0.25, 130, 1.0),
    "red porgy": (0.3, 30, 1.4),
}


def reef_trips(count: int, rng: Generator) -> pd.DataFrame:
    """Three years of trips, with a row for each species, its usual pounds and its price."""
    days = pd.Timestamp("2022-01-01") + pd.to_timedelta(np.sort(rng.integers(0, 1096, count)), "D")
    trips = pd.DataFrame(
        {"trip_id": np.arange(count), "date": days, "luck": rng.gamma(3, 1 / 3, count)}
    )
    species = pd.DataFrame(REEF_FISH, ["chance", "usual", "price"]).T.reset_index(names="species")
    rows = trips.merge(species, how="cross")
    return rows[rng.random(len(rows)) < rows["chance"]].reset_index(drop=True)


def write(folder: Path, rng: Generator) -> None:
    """A commercial logbook, and angler trips for the same reef fishes."""
    rows = reef_trips(2400, rng)
    trip = rows["trip_id"].to_numpy()
    strength = rows["date"].dt.year.map({2022: 1.0, 2023: 1.15, 2024: 0.85})
    rows["pounds"] = np.ceil(
        rows["usual"] * rows["luck"] * strength * rng.gamma(1.5, 1 / 1.5, len(rows))
    )
    logbook = rows.assign(
        vessel_id=[f"V{n:03}" for n in rng.integers(0, 70, 2400)[trip]],
        gear=rng.choice(["handline", "electric reel", "diving"], 2400, p=[0.55, 0.33, 0.12])[trip],
        revenue=(rows["pounds"] * rows["price"]).round(),
        trip_cost=rng.gamma(4, 80, 2400).round()[trip],
    )
    names = "trip_id vessel_id date gear species pounds revenue trip_cost"
    save(logbook[names.split()], folder / "logbook.csv")

    rows = reef_trips(900, rng)
    trip = rows["trip_id"].to_numpy()
    mode = pd.Series(rng.choice(["private", "charter", "headboat"], 900)[trip])
    anglers = mode.map({"private": 2, "charter": 4, "headboat": 25}) + rng.integers(0, 3, 900)[trip]
    rate = anglers * rows["luck"] * rows["usual"] / 500
    trips = rows.assign(
        mode=mode, anglers=anglers, kept=rng.poisson(rate), released=rng.poisson(rate)
    )
    names = "trip_id date mode anglers species kept released"
    save(trips[names.split()], folder / "anglers.csv")
