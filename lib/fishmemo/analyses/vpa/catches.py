"""Catch at age by fleet and scenario, given directly or through age-length keys."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from fishmemo import units
from fishmemo.analyses.lengths import refuse_other_unit
from fishmemo.errors import ParameterError, UserError, suggestion
from fishmemo.formats import runs, sentence
from fishmemo.inputs.columns import YEAR, plain_name
from fishmemo.inputs.fishery.at_age import AGE, LENGTH, refuse_gaps
from fishmemo.inputs.fishery.by_year import is_matrix, read_year_by_age
from fishmemo.inputs.fishery.lowestoft import is_lowestoft
from fishmemo.inputs.subtotals import refuse_subtotals
from fishmemo.inputs.table import Column, read_table, refuse_rows
from fishmemo.inputs.text import read_bytes
from fishmemo.models.age_length import catch_at_age
from fishmemo.models.slots import in_slot
from fishmemo.parameters import Reading

# The Lowestoft format's codes for weights in the catch and in the stock.
_WEIGHTS = {3, 4}


def read_catch(
    path: Path, by_length: bool, reading: Reading | None, unit: str | None = None
) -> pd.DataFrame:
    """The `catch` in fish by `fleet`, `year`, and `age` or `length`, from a file in this `unit`."""
    size = LENGTH if by_length else AGE
    read_in = "fish" if unit in (None, "fish") else f"{unit} of fish"
    columns = [
        Column("fleet", "name", optional=True),
        YEAR,
        size,
        Column("catch", at_least=0, unit=read_in),
    ]
    if not by_length and is_matrix(path, reading):
        wide = read_year_by_age(path, reading, columns[:1], kinds=(2,), unit=read_in)
        table = wide.stack().reset_index(name="catch")
    else:
        table = read_table(path, columns, unique=["fleet", "year", size.name], reading=reading)
    table["catch"] *= units.fish_in(unit or "fish")
    table["fleet"] = table.get("fleet", "all")
    if table["fleet"].nunique() > 1:
        refuse_subtotals(table, "fleet", ["year", size.name], "catch", str(path))
    years = range(table["year"].min(), table["year"].max() + 1)
    for fleet, rows in table.groupby("fleet"):
        refuse_gaps(pd.Index(rows["year"]), f"{path}, {fleet}", "year", years)
    if by_length:
        return table
    refuse_rows(table["age"] % 1 != 0, str(path), "age", "expected a whole number")
    table = table.astype({"age": int})
    oldest = table.groupby("year")["age"].max()
    for (fleet, year), rows in table.groupby(["fleet", "year"]):
        ends = [table["age"].min(), oldest[year]]
        refuse_gaps(pd.Index(rows["age"]), f"{path}, {fleet} in {year}", "age", ends)
    return table


def doubt(path: Path, catch: pd.DataFrame, unit: str | None) -> str:
    """Markdown for the first page if the catch may not be in single fish, and no unit is given."""
    fractions = (catch["catch"] % 1 != 0).any() and catch["catch"].median() < 100
    if unit or not (fractions or is_lowestoft(read_bytes(Path(path)))):
        return ""
    return (
        "**The unit of the catch was not given**, and it may well be thousands or millions. It is "
        "read as single fish. That scales the numbers of fish, and changes no rate."
    )


def at_age(
    given: Any, years: Iterable[int], kinds: tuple[int, ...], reading: Reading | None
) -> Any:
    """A parameter as it is, or a table's mean over some years, as {from age: value}."""
    if not isinstance(given, Path):
        return given
    table, years = read_year_by_age(given, reading, kinds=kinds), sorted(set(years))
    refuse_gaps(table.index, str(given), "year", years)
    table = table.loc[years]
    if _WEIGHTS & set(kinds):
        # A weight of zero stands for an age with no fish to weigh.
        table = table.where(table != 0).loc[:, (table != 0).any().cummax()]
    means = table.mean()
    if means.empty or not ((means <= 1) if 6 in kinds else (means > 0)).all():
        raise UserError(
            f"{given}: expected {'shares up to 1' if 6 in kinds else 'values above 0'} at every age"
        )
    return means.to_dict()


def aged(lengths: pd.DataFrame, keys: Mapping[int, pd.DataFrame], path: Path) -> pd.DataFrame:
    """Catch at length as catch at age, by each year's key, up to the key's oldest age."""
    parts = {}
    for (fleet, year), rows in lengths.groupby(["fleet", "year"], sort=False):
        if year not in keys:
            raise ParameterError(f'parameter "age_length_keys": no key for {year}')
        key = keys[year]
        key = key.loc[key.any(axis=1), : key.columns[key.any()][-1]]
        unaged = (rows["catch"] > 0) & ~rows["length"].isin(key.index)
        refuse_rows(
            unaged, str(path), "length", f"this has catch, but no ages in the key for {year}"
        )
        parts[fleet, year] = catch_at_age(rows.set_index("length")["catch"], key)
    return pd.concat(parts, names=["fleet", "year", "age"]).reset_index(name="catch")


def fleets_of(
    catch: pd.DataFrame, scenarios: Mapping[str, Sequence[str]], wanted: Sequence[str]
) -> dict[str, list[str]]:
    """The fleets of each scenario wanted. With no `scenarios`, each has every fleet."""
    known = catch["fleet"].unique().tolist()
    for name in wanted if scenarios else ():
        if name not in scenarios:
            hint = suggestion(name, scenarios, otherwise="scenarios")
            raise ParameterError(f'parameter "mortality_runs": no scenario "{name}".{hint}')
        for fleet in scenarios[name] or [""]:
            if plain_name(fleet) not in known:
                hint = suggestion(fleet, known, otherwise="fleets")
                raise ParameterError(f'parameter "scenarios": no fleet "{fleet}".{hint}')
    return {name: [*map(plain_name, scenarios.get(name, known))] for name in wanted}


def totals(catch: pd.DataFrame, fleets: Mapping[str, Sequence[str]]) -> pd.DataFrame:
    """The `catch` by `scenario`, `year` and `age`."""
    parts = {
        name: catch[catch["fleet"].isin(some)].groupby(["year", "age"])["catch"].sum()
        for name, some in fleets.items()
    }
    return pd.concat(parts, names=["scenario"]).reset_index()


def without_empty_years(total: pd.DataFrame) -> tuple[pd.DataFrame, str]:
    """The catch without any year in which a scenario caught nothing, and a notice of those."""
    empty = total.groupby(["scenario", "year"])["catch"].transform("sum") == 0
    for scenario in set(total["scenario"]) - set(total["scenario"][~empty]):
        raise ParameterError(f'parameter "scenarios": {scenario} has no catch in any year')
    if not empty.any():
        return total, ""
    notice = (
        f"**Nothing was caught in {runs(set(total['year'][empty]))}.** Such a year shows no "
        "mortality, and is left out. The results describe the years that were fished."
    )
    return total[~empty], notice


def without_unweighed_ages(
    total: pd.DataFrame, weights: Path | None, reading: Reading | None
) -> tuple[pd.DataFrame, str]:
    """The catch from the first age that has a weight, and a notice if that leaves any out."""
    if weights is None:
        return total, ""
    first = min(at_age(weights, total["year"], (4, 3), reading))
    younger = total[total["age"] < first]
    if younger["catch"].any():
        age = younger["age"][younger["catch"] > 0].min()
        raise ParameterError(
            f'parameter "weights": {weights} has no weight for age {age}, which is caught'
        )
    if younger.empty:
        return total, ""
    notice = (
        f"No fish younger than {first} was caught or weighed, so a recruit here is a fish of age "
        f"{first}, and any spawning before that age is left out."
    )
    return total[total["age"] >= first], notice


def series(
    total: pd.DataFrame, cohort: int | None, plus_group: bool
) -> dict[tuple[str, str, int], pd.Series]:
    """The catch at true ages for each scenario, `annual` or `cohort`, and year."""
    if plus_group:
        total = total[total["age"] < total.groupby("year")["age"].transform("max")]
    found = {}
    for scenario, rows in total.groupby("scenario", sort=False):
        for year, some in rows.groupby("year"):
            found[scenario, "annual", year] = some.set_index("age")["catch"]
        if cohort is not None:
            some = rows[rows["year"] - rows["age"] == cohort]
            if len(some) < 2 or some["age"].diff().max() > 1:
                raise ParameterError(
                    f'parameter "cohort": {cohort} needs a catch at two or more ages in a row'
                )
            found[scenario, "cohort", cohort] = some.set_index("age")["catch"]
    return found


def size_savings(
    lengths: pd.DataFrame, min_sizes: Sequence[float], max_sizes: Sequence[float]
) -> pd.DataFrame:
    """The share of each year's catch that lies outside each `limit` of a `size`."""
    refuse_other_unit(min_sizes, max_sizes, lengths["length"], None, lengths["catch"])
    slots = [("minimum", x, x, None) for x in min_sizes] + [
        ("maximum", x, None, x) for x in max_sizes
    ]
    rows = [
        (
            year,
            limit,
            size,
            1 - some["catch"] @ in_slot(some["length"], low, high) / some["catch"].sum(),
        )
        for year, some in lengths.groupby("year")
        for limit, size, low, high in slots
    ]
    return pd.DataFrame(rows, columns=["year", "limit", "size", "saving"])


Label = Callable[[str], str]


def labeler(labels: Mapping[str, str]) -> Label:
    """How a scenario or fleet prints: as it is labeled, or else with a first capital."""
    return partial(_label, labels)


def _label(labels: Mapping[str, str], name: str) -> str:
    return labels.get(name, sentence(name))
