"""Small made-up files for the kinds of input that the project ships no example of."""

import numpy as np
import pandas as pd

from asap_support import asap_text
from support import ROOT

DATA = ROOT / "data/synthetic"


def write_files(folder):
    (folder / "sca").mkdir()
    tables = _of_anglers() | _of_landings() | _of_stocks() | _of_a_fit()
    for name, table in tables.items():
        pd.DataFrame(table).to_csv(folder / f"{name}.csv", index=False)
    (folder / "asap.dat").write_text(asap_text()[0], encoding="utf-8")


def _of_anglers():
    trips = pd.read_csv(DATA / "bag-increase/survey.csv").query("kept > 0")
    lengths = pd.DataFrame({"trip_id": trips["trip_id"], "length": 13 + trips.index % 5})
    return {"lengths": lengths, "other-lengths": lengths.assign(length=13 + trips.index % 3)}


def _with_us_dates(name):
    """These give the parameter `reading` something to settle."""
    table = pd.read_csv(DATA / f"discards/{name}.csv", parse_dates=["date"])
    return table.assign(date=table["date"].dt.strftime("%m/%d/%Y"))


def _of_landings():
    coasts = [(6, "FLE", 4, 1000), (7, "FLW", 3, 3000), (7, "FLW", 2, 500)]
    columns = ["YEAR", "WAVE", "SUB_REG", "NEW_STA", "FL_REG", "LBSEST_SECWWT"]
    rows = [
        (year, wave, *place, pounds + 10 * wave * (year - 2020))
        for year in (2022, 2023)
        for wave in range(1, 7)
        for *place, pounds in coasts
    ]
    monitoring = pd.DataFrame(rows, columns=columns)
    modes = [monitoring.assign(NEW_MODEN=mode) for mode in ("Priv", "Cbt")]
    landings = pd.read_csv(DATA / "season/landings.csv")
    return {
        "monitoring": pd.concat(modes).assign(NEW_COM="amber grunt", AB1=100, B2=50),
        # Its decimals give the parameter `reading` something to settle. The monitoring file has none.
        "landings": landings.assign(pounds=landings["pounds"] * 1.001),
        "limits": {"year": [2025, 2026], "acl": [20_000, 30_000]},
        "other-limits": {"year": [2025, 2026], "acl": [25_000, 35_000]},
        "logbook": _with_us_dates("logbook").query("trip_id % 2 == 0"),
        "anglers": _with_us_dates("anglers"),
    }


def _of_stocks():
    ages, years = np.arange(1, 8), (1986, 1987, 1988)
    aged = np.repeat(np.arange(1, 15), 3)
    scatter = np.resize([-20, 5, 15], len(aged))
    return {
        "at_age": {"age": ages, "weight": ages**2, "maturity": np.minimum(ages / 5, 1)},
        "aged": {"age": aged, "length": 1000 * (1 - np.exp(-0.3 * aged)) + scatter},
        "weights": [{"year": year} | {age: 300 * (age + 1) for age in range(7)} for year in years],
        "advice": {"year": range(2023, 2029), "abc": np.linspace(100.5, 120, 6)},
        "catches": {"year": range(2025, 2029), "landings": 500, "unit": "klb gutted"},
        "tags": {"tagged": [1000], "returned": [100]},
        "catch-at-length": {"year": 1986, "length": [350, 400], "catch": [1000, 500]},
    }


def _of_a_fit():
    """Eight years and four ages, with one fleet and one index."""
    years, ages = np.arange(2001, 2009), np.arange(1, 5)
    f = np.outer([0.3, 0.5, 0.8, 0.6, 0.4, 0.2, 0.3, 0.5], [0.1, 0.5, 1, 1])
    numbers = [np.array([900.0, 500, 300, 400])]
    for year, recruits in enumerate([1500, 600, 1100, 2000, 700, 900, 1300]):
        left = numbers[-1] * np.exp(-f[year] - 0.2)
        numbers.append(np.array([recruits, left[0], left[1], left[2] + left[3]]))
    noise = np.exp(0.05 * np.random.default_rng(1).standard_normal((2, 8, 4)))
    catch = f * numbers * (1 - np.exp(-f - 0.2)) / (f + 0.2) * noise[0]
    seen = numbers * np.exp(-(f + 0.2) / 2) * noise[1]
    shares = [
        {"gear": gear, "year": year, "age": age, "amount": amount, "sample_size": 100}
        for gear, table in (("Boats", catch), ("Survey", seen))
        for year, row in zip(years, table, strict=True)
        for age, amount in zip(ages, row, strict=True)
    ]
    return {
        "sca/at_age": {"age": ages, "m": 0.2, "weight": ages, "maturity": [0, 0.5, 1, 1]},
        "sca/catch": {"fleet": "Boats", "year": years, "catch": catch.sum(axis=1), "cv": 0.05},
        "sca/indices": {"index": "Survey", "year": years, "value": seen.sum(axis=1), "cv": 0.2},
        "sca/compositions": shares,
    }
