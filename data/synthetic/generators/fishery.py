"""One simulated stock, and every record of its fishery that an amendment needs.

The assessment is the truth. The anglers' trips, the monthly landings and the logbook are samples of
its catches, each scaled so that its yearly totals are the stock's own.
"""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator

from generators import amendment, assessment, mrip, save
from generators.assessment import AGES, GEARS, LENGTH, MORTALITY, YEARS

# Anglers use rods and spears, and the commercial fleet uses traps.
RELEASED = "rod.D"
RELEASE_MORTALITY, BAG = 0.25, 8
# Anglers may keep fish from April on. The catch is highest in July.
MONTHS = np.arange(4, 13)
SUMMER = 1 + 0.6 * np.cos((MONTHS - 7) * np.pi / 6)
MODES = {"private": 0.66, "charter": 0.22, "shore": 0.12}
POUNDS = 1000 * amendment.THOUSAND_POUNDS
MM_PER_INCH, MIN_SIZE = 25.4, 11


def write(folder: Path, rng: Generator) -> None:
    run = amendment.overfished_stock(rng)
    caught = {gear: _caught(run, gear) for gear in GEARS}
    run["CLD.est.mats"] = {
        f"Dw.{gear[:-2]}" if gear == RELEASED else f"Lw.{gear}": fish * POUNDS / 1000
        for gear, fish in caught.items()
    }
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "stock.rdat").write_bytes(f"{assessment.as_r(run)}\n".encode())

    kept = caught["rod"] + caught["spear"]
    released = caught[RELEASED].sum(axis=1) / RELEASE_MORTALITY
    save(_landings(kept, released, rng), folder / "landings.csv")
    _write_trips(folder / "mrip", kept.loc[YEARS[-1]], released[YEARS[-1]], rng)
    save(_logbook(caught["trap"] @ POUNDS, rng), folder / "logbook.csv")


def _caught(run: dict[str, Any], gear: str) -> pd.DataFrame:
    """The fish that one gear kills, by year and age."""
    z = run["F.age"] + MORTALITY
    f = np.outer(run["t.series"][f"F.{gear}"], GEARS[gear][0])
    return run["N.age"] * f * (1 - np.exp(-z)) / z


def _landings(kept: pd.DataFrame, released: pd.Series, rng: Generator) -> pd.DataFrame:
    """Eight years by month and mode. Anglers do not fish for the species while it is closed."""
    parts = []
    for year in YEARS[-8:]:
        rows = pd.MultiIndex.from_product([range(1, 13), MODES], names=["month", "mode"])
        rows = rows.to_frame(index=False).assign(year=year)
        days = pd.to_datetime(rows[["year", "month"]].assign(day=1)).dt.days_in_month
        usual = rows["month"].map(dict(zip(MONTHS, SUMMER, strict=True))).fillna(0)
        usual *= days * rows["mode"].map(MODES)
        share, of_releases = (usual * rng.lognormal(0, 0.2, len(rows)) for _ in range(2))
        parts.append(
            rows[["year", "month", "mode"]].assign(
                fish=(kept.loc[year].sum() * share / share.sum()).round(),
                pounds=(kept.loc[year] @ POUNDS * share / share.sum()).round(),
                releases=(released[year] * of_releases / of_releases.sum()).round(),
                pse=20,
            )
        )
    return pd.concat(parts)


def _write_trips(folder: Path, kept: pd.Series, released: float, rng: Generator) -> None:
    """The last year's trips, in the survey's format. `kept` is that year's catch by age."""
    trips = pd.concat([mrip.interviews(YEARS[-1], wave, rng) for wave in range(1, 7)])
    trips = trips.reset_index(drop=True)
    parties = trips.groupby("PRT_CODE", as_index=False).agg(
        WAVE=("WAVE", "first"),
        anglers=("WAVE", "size"),
        mode=("MODE_FX", "first"),
        weight=("WP_INT", "first"),
    )
    is_open = parties["PRT_CODE"].str[9:11].astype(int).isin(MONTHS)
    luck = parties["mode"].map({3: 0.25, 5: 1.5, 7: 1}) * rng.gamma(0.9, size=len(parties))
    usual = 3 * parties["anglers"] * luck * is_open
    parties["LANDING"] = np.minimum(rng.poisson(usual), BAG * parties["anglers"])
    per_kept = released / kept.sum()
    scale = kept.sum() / (parties["LANDING"] @ parties["weight"])
    # The releases are counted so that, with the same weights, their total is the stock's too.
    releases = rng.poisson(per_kept * usual)
    releases = releases * released / (scale * releases @ parties["weight"])
    parties["RELEASE"] = np.floor(releases + rng.random(len(parties))).astype(int)

    sizes = parties.loc[parties.index.repeat(parties["LANDING"]), ["PRT_CODE", "WAVE", "weight"]]
    ages = rng.choice(AGES, len(sizes), p=kept / kept.sum())
    lengths = rng.normal(LENGTH[ages], LENGTH[ages] / 10)
    # The young fish that are kept are those that have just reached the minimum size.
    least = MIN_SIZE * MM_PER_INCH + rng.exponential(15, len(sizes))
    sizes["LNGTH"] = np.ceil(np.maximum(lengths, least))
    kilograms = 1.5e-8 * sizes["LNGTH"] ** 3
    kilograms *= kept @ POUNDS * 0.45359237 / (scale * kilograms @ sizes["weight"])
    parties["WGT_AB1"] = (
        kilograms.groupby(level=0).sum().reindex(parties.index, fill_value=0).round(3)
    )

    trips["WP_INT"] = (scale * trips["WP_INT"]).round(2)
    catch = parties[parties["LANDING"] + parties["RELEASE"] > 0].assign(
        COMMON="AMBER GRUNT",
        WP_CATCH=lambda x: (scale * x["weight"]).round(2),
        CLAIM_UNADJ=lambda x: x["LANDING"],
        HARVEST_UNADJ=0,
        RELEASE_UNADJ=lambda x: x["RELEASE"],
    )
    measured = sizes.groupby(level=0).head(6).assign(COMMON="AMBER GRUNT", LNGTH_IMP=0)
    for wave in range(1, 7):
        save(mrip.with_leaders(trips[trips["WAVE"] == wave]), folder / f"trip_2024{wave}.csv")
        for kind, rows in (("catch", catch), ("size", measured)):
            rows = rows[rows["WAVE"] == wave].rename(columns={"PRT_CODE": "ID_CODE"})
            others = ["WAVE", "anglers", "mode", "weight"]
            save(rows.drop(columns=others, errors="ignore"), folder / f"{kind}_2024{wave}.csv")


def _logbook(pounds: pd.Series, rng: Generator) -> pd.DataFrame:
    """Three years of trips by sixty vessels. `pounds` are the fleet's landings by year."""
    parts, count = [], 900
    for year in YEARS[-3:]:
        days = pd.date_range(f"{year}-01-01", f"{year}-12-31")
        size = rng.gamma(1.5, size=count)
        trips = {
            "trip_id": 1000 * year + np.arange(count),
            "vessel_id": [f"V{n:02}" for n in rng.integers(0, 60, count)],
            "date": np.sort(rng.choice(days, count)),
            "gear": "trap",
            "species": "amber grunt",
            "pounds": np.maximum((pounds[year] * size / size.sum()).round(), 1),
        }
        parts.append(pd.DataFrame(trips))
    return pd.concat(parts)
