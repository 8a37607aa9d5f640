"""Files in the format of the recreational survey."""

from itertools import product
from pathlib import Path

import pandas as pd
from numpy.random import Generator

from generators import save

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


def with_leaders(trips: pd.DataFrame) -> pd.DataFrame:
    """The interviews, with the columns that put a party's landings on its leader's row."""
    aboard = trips.groupby("PRT_CODE")["ID_CODE"].transform("size")
    leads = trips["ID_CODE"] == trips["PRT_CODE"]
    return trips.assign(LEADER=trips["PRT_CODE"], CNTRBTRS=aboard * leads, PARTY=aboard)


def write(folder: Path, rng: Generator) -> None:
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
        save(with_leaders(trips), folder / f"trip_2024{wave}.csv")
        names = ["ID_CODE", "COMMON", "LANDING", "RELEASE", "WGT_AB1", "WP_CATCH"]
        fish = pd.DataFrame(catch, columns=names)
        fish = fish.assign(
            CLAIM_UNADJ=fish["LANDING"], HARVEST_UNADJ=0, RELEASE_UNADJ=fish["RELEASE"]
        )
        save(fish, folder / f"catch_2024{wave}.csv")
        names = ["ID_CODE", "COMMON", "LNGTH", "LNGTH_IMP"]
        save(pd.DataFrame(sizes, columns=names), folder / f"size_2024{wave}.csv")
