"""The rates and numbers at age in Stock Synthesis's `Report.sso`."""

import re
from functools import reduce
from operator import add

import numpy as np
import pandas as pd

from fishmemo.inputs.fishery.outputs.assessment import Assessment, AtAge, scaled
from fishmemo.inputs.fishery.outputs.report_file import ReportFile


def by_age(rows: pd.DataFrame, years: pd.Index) -> pd.DataFrame:
    """A year with no row is like the one before, since the program writes only changes."""
    ages = [x for x in rows if isinstance(x, int)]
    table = rows.drop_duplicates("yr").set_index("yr")[ages].sort_index()
    return table.reindex(years, method="ffill").rename_axis(columns="age").astype(float)


def set_rates(
    found: Assessment, file: ReportFile, names: dict[str, str], areas: int, seasons: int
) -> None:
    """Give a run what our own SPR needs, or say why our model cannot stand for the program's."""
    years = found.series.index
    sizes = ["len_mid", "sd_mid"]
    biology = file.table(
        "Biology_at_age_in_endyr", ["morph", "sex"], ["int_age", "m", "mat*fecund", *sizes]
    )
    females = biology[biology["sex"] == "1"]
    kinds = {
        "areas": areas,
        "seasons": seasons,
        "growth patterns or platoons": females["morph"].nunique(),
    }
    beyond = [f"{count} {name}" for name, count in kinds.items() if count > 1]
    sexes = biology["sex"].nunique()
    if re.search(r"(?m)^\d+ Herm", file.text):
        beyond.append("fish that change sex")
    elif sexes == 2:
        found.units["spawners"] = "females alone"
    if beyond:
        found.lacking = f"the model has {' and '.join(beyond)}, which ours lacks"
        return
    lacking = "the file does not give mortality at age, the biology at age and the time of spawning"
    if not {"int_age", "m", "mat*fecund"} <= set(females) or females.empty:
        found.lacking = lacking
        return
    last = females.set_axis(pd.Index(females["int_age"], dtype=int, name="age"))
    _numbers(found, file, names)
    m, output = _natural_mortality(file, last["m"], years), _output(file, last, years)
    f, fleets = _fishing_mortality(file, m, names)
    time = file.number("spawntiming as frac. of year:", "Spawn_timing_in_season:")
    if sexes == 1 and f is not None:
        time = _count_spawners(found, output, f + m, time)
    if f is None or np.isnan(time):
        found.lacking = lacking
        return
    note = (
        "The model has two sexes and ours has one, so we follow the females, who alone spawn. "
        "We recompute nothing for males."
    )
    found.set_rates(AtAge(f, m, output, time, fleets, note if sexes > 1 else ""))
    if set(sizes) <= set(biology) and np.allclose(
        biology[sizes], last[sizes].loc[biology["int_age"]], rtol=0.01
    ):
        found.lengths = 10 * last[sizes].set_axis(["length", "length_sd"], axis=1)


def _of_females(file: ReportFile, section: str, *needed: str) -> pd.DataFrame:
    rows = file.table(section, ["sex", "yr", *needed], ["yr"], ages=True)
    return rows[rows["sex"] == "1"]


def _every_year(values: pd.Series, years: pd.Index) -> pd.DataFrame:
    return pd.DataFrame([values.to_numpy()] * len(years), years, values.index)


def _output(file: ReportFile, last: pd.DataFrame, years: pd.Index) -> pd.DataFrame:
    """Spawning output per fish, by year and age."""
    rows = file.table("AGE_SELEX", ["factor", "sex", "yr"], ["yr"], ages=True)
    rows = rows[rows["factor"] == "Fecund"]
    return by_age(rows, years) if len(rows) else _every_year(last["mat*fecund"], years)


def _natural_mortality(file: ReportFile, last: pd.Series, years: pd.Index) -> pd.DataFrame:
    """Each year's own M. Older versions give it only as the Z of a run with no fishing."""
    if len(rows := _of_females(file, "Natural_Mortality", "beg/mid")):
        return by_age(rows, years)
    if len(rows := _of_females(file, "Z_AT_AGE_Annual_1")) == 0:
        return _every_year(last, years)
    m = by_age(rows, years)
    # The program gives no Z for the plus group, whose M moves as that of the age below does.
    m[m.columns[-1]] = m.iloc[:, -2] * last.iloc[-1] / last.iloc[-2]
    return m


def _fishing_mortality(
    file: ReportFile, m: pd.DataFrame, names: dict[str, str]
) -> tuple[pd.DataFrame | None, dict[str, pd.DataFrame]]:
    """The F of the fish that die, by year and age: in all, and by fleet.

    `F_AT_AGE` also counts the fish that survive release, so we take Z less M where Z is given.
    """

    def by_fleet(rows: pd.DataFrame) -> dict[str, pd.DataFrame]:
        groups = rows.groupby("fleet", sort=False)
        return {names.get(x, f"Fleet {x}"): by_age(some, m.index) for x, some in groups}

    caught = by_fleet(_of_females(file, "F_AT_AGE", "fleet"))
    all_caught = reduce(add, caught.values()) if caught else None
    if len(rows := _of_females(file, "Z_AT_AGE_Annual_2")) == 0:
        return all_caught, caught
    f = (by_age(rows, m.index) - m).clip(lower=0)
    dead = by_fleet(_of_females(file, "CATCH_AT_AGE", "fleet"))
    # The plus group has no Z, and that of the age below is a blend of the two. Their F comes from
    # their dead catch, if the file has it.
    below, plus = f.columns[-2:]
    numbers = _of_females(file, "NUMBERS_AT_AGE", "beg/mid")
    if dead and len(numbers):
        alive = by_age(numbers[numbers["beg/mid"] == "B"], m.index)
        for age in (below, plus):
            share = sum(some[age] for some in dead.values()) / alive[age]
            f[age] = _f_of_catch(share, m[age]).fillna(f[age])
    f[plus] = f[plus].fillna(f[below] if all_caught is None else all_caught[plus])
    # Z is printed to six digits, so F_AT_AGE is the more exact where the two agree.
    if all_caught is not None and np.allclose(all_caught, f, rtol=1e-4, atol=1e-5):
        return all_caught, caught
    dead = dead or (caught if len(caught) == 1 else {})
    all_dead = sum(dead.values())
    return f, {name: (f * some / all_dead).fillna(0) for name, some in dead.items()}


def _f_of_catch(share: pd.Series, m: pd.Series) -> pd.Series:
    """The F at which Baranov's equation takes this share of the fish, found by iteration."""
    f = share
    for _ in range(100):
        f = share * (f + m) / (1 - np.exp(-f - m))
    return f


def _count_spawners(found: Assessment, output: pd.DataFrame, z: pd.DataFrame, time: float) -> float:
    """In a model of one sex, find whether SSB counts every mature fish or only the females.

    Returns the time of spawning. Where the file lacks it, SSB may show that it is the year's start.
    """
    if found.numbers.empty:
        return time
    every = (found.numbers * output * np.exp(-np.nan_to_num(time) * z)).sum(axis=1)
    share = (found.series["ssb"] / every).to_numpy()
    if np.allclose(share, 1, rtol=0.001):
        found.units["spawners"] = "both sexes, since the model does not tell them apart"
        return float(np.nan_to_num(time))
    if not np.isnan(time) and np.allclose(share, share[-1], rtol=0.001) and share[-1] < 1:
        found.units["spawners"] = f"females alone, taken as {share[-1]:.0%} of the mature fish"
    return time


def _numbers(found: Assessment, file: ReportFile, names: dict[str, str]) -> None:
    def summed(rows: pd.DataFrame) -> pd.DataFrame:
        return by_age(rows.groupby("yr").sum(numeric_only=True).reset_index(), found.series.index)

    rows = file.table("NUMBERS_AT_AGE", ["yr", "beg/mid"], ["yr"], ages=True)
    if len(rows):
        found.numbers = summed(rows[rows["beg/mid"] == "B"])
        rows = file.table("DISCARD_AT_AGE", ["fleet", "type", "yr"], ["yr"], ages=True)
        for fleet, some in rows[rows["type"] == "disc"].groupby("fleet", sort=False):
            found.discards[names.get(fleet, f"Fleet {fleet}")] = scaled(
                summed(some) / found.numbers
            )
