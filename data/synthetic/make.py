"""Write the synthetic example data: `python data/synthetic/make.py [FOLDER]`.

The records are made up, and nothing here is tuned to a published result.
"""

import sys
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.random import Generator


def save(frame: pd.DataFrame, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    frame.to_csv(path, index=False, lineterminator="\n", float_format="%.10g")


def bag_size(folder: Path, rng: Generator) -> None:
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


SPECIES = {"AMBER GRUNT": (3.2, 335), "SLATE PORGY": (2.0, 300), "DUSKY JACK": (0.8, 520)}


def interviews(year: int, wave: int, rng: Generator) -> pd.DataFrame:
    """One wave's anglers: sites on days within strata, and parties at each site."""
    rows = []
    for stratum, (state, mode) in enumerate(product([37, 45], [3, 5, 7])):
        for site in range(rng.integers(5, 9)):
            day = f"{year}{2 * wave - rng.integers(2):02}{rng.integers(1, 29):02}"
            prefix, count = f"1{stratum}{site:03}{day}", 0
            weight = round(
                {3: 260, 5: 25, 7: 330}[mode] * (4 - abs(wave - 3.5)) * rng.lognormal(0, 0.3), 2
            )
            for _ in range(rng.integers(1, 4)):
                size, area = (
                    1 if mode == 3 else rng.integers(1, 5),
                    5 if mode == 3 else rng.integers(1, 3),
                )
                for angler in range(1, size + 1):
                    codes = (f"{prefix}{count + angler:03}", f"{prefix}{count + 1:03}")
                    rows.append(
                        (
                            *codes,
                            year,
                            wave,
                            6,
                            state,
                            mode,
                            area,
                            f"{year}{wave}s{stratum}",
                            prefix,
                            weight,
                        )
                    )
                count += int(size)
    names = "ID_CODE PRT_CODE YEAR WAVE SUB_REG ST MODE_FX AREA_X VAR_ID PSU_ID WP_INT"
    return pd.DataFrame(rows, columns=names.split())


def mrip(folder: Path, rng: Generator) -> None:
    """A year of trip, catch and size files. A party's landings are on its leader's row."""
    for wave in range(1, 7):
        trips = interviews(2024, wave, rng)
        catch, sizes = [], []
        for code, party in trips.groupby("PRT_CODE"):
            luck = {3: 0.25, 5: 1.5, 7: 1}[party["MODE_FX"].iloc[0]] * len(party)
            weight = party["WP_INT"].iloc[0]
            for name, (rate, length) in SPECIES.items():
                lengths = rng.normal(
                    length, 0.16 * length, rng.poisson(rate * luck * rng.gamma(0.9))
                ).round()
                kept = lengths[lengths > rng.normal(0.85 * length, 12, len(lengths))][
                    : 8 * len(party)
                ]
                kilograms = round((1.5e-8 * kept**3).sum(), 3)
                if len(lengths):
                    catch.append(
                        (code, name, len(kept), len(lengths) - len(kept), kilograms, weight)
                    )
                if name == "AMBER GRUNT" and rng.random() < 0.8:
                    sizes += [(code, name, fish, 0) for fish in kept[:6]]
        save(trips, folder / f"trip_2024{wave}.csv")
        names = ["ID_CODE", "COMMON", "LANDING", "RELEASE", "WGT_AB1", "WP_CATCH"]
        save(pd.DataFrame(catch, columns=names), folder / f"catch_2024{wave}.csv")
        names = ["ID_CODE", "COMMON", "LNGTH", "LNGTH_IMP"]
        save(pd.DataFrame(sizes, columns=names), folder / f"size_2024{wave}.csv")


def parties(folder: Path, rng: Generator) -> None:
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


def closures(folder: Path, rng: Generator) -> None:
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


def main(folder: Path) -> None:
    parties(folder / "bag-increase", np.random.default_rng(3))
    closures(folder / "discards", np.random.default_rng(4))
    mrip(folder / "mrip", np.random.default_rng(2))
    bag_size(folder / "bag-size", np.random.default_rng(1))


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
