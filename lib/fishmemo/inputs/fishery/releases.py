"""Abundance, discard selectivity and size at age, from which the sizes of releases follow."""

from pathlib import Path

import pandas as pd

from fishmemo.errors import ParameterError, UserError, suggestion
from fishmemo.inputs.columns import matched, plain_name
from fishmemo.inputs.fishery.at_age import read_by_age
from fishmemo.inputs.fishery.by_year import read_year_by_age
from fishmemo.inputs.fishery.outputs import read_assessment
from fishmemo.inputs.fishery.records import MILLIMETERS
from fishmemo.inputs.table import Column
from fishmemo.parameters import Reading

_SIZES = [
    Column("length", optional=True, above=0),
    Column("length_sd", optional=True, above=0),
    Column("legal", optional=True, at_least=0, at_most=1),
]


def read_release_table(path: Path, reading: Reading | None = None) -> pd.DataFrame:
    """By age: `abundance`, `discard_selectivity`, and `legal` or else `length` and `length_sd`."""
    needed = [
        Column("abundance", at_least=0, unit="fish"),
        Column("discard_selectivity", at_least=0, at_most=1),
    ]
    return _with_sizes(read_by_age(path, reading, [*needed, *_SIZES]), path)


def _with_sizes(table: pd.DataFrame, path: Path) -> pd.DataFrame:
    if "legal" not in table and not {"length", "length_sd"} <= set(table):
        raise UserError(f'{path}: expected a column "legal", or both "length" and "length_sd"')
    return table


def read_assessed_releases(
    path: Path, year: int | None, curve: str | None, unit: str
) -> pd.DataFrame:
    """The same from a program's own output, for one fitted year or else the last.

    It has the lengths only if the file has one set of them.
    """
    run = read_assessment(path)
    if not run.discards or run.numbers.empty:
        cause = run.lacking or "the file has none"
        raise UserError(
            f"{path}: no numbers and discard selectivity at age can be used, because {cause}"
        )
    if curve is None and len(run.discards) > 1:
        raise ParameterError(
            f'parameter "discard_curve": expected one of {", ".join(run.discards)}, the curves '
            f"of {path}"
        )
    name = matched(
        (curve or next(iter(run.discards))).removeprefix("sel.m."),
        run.discards,
        "discard_curve",
        f"curves of {path}",
    )
    year = run.series.index[-1] if year is None else year
    if year not in run.discards[name].dropna().index:
        raise ParameterError(f'parameter "assessment_year": {path} has no discards in {year}')
    columns = {
        "abundance": run.numbers.loc[year],
        "discard_selectivity": run.discards[name].loc[year],
    }
    return pd.DataFrame(columns).join(run.lengths / MILLIMETERS[unit])


def read_sizes(path: Path, reading: Reading | None = None) -> pd.DataFrame:
    """By age: `legal`, or else `length` and `length_sd`."""
    return _with_sizes(read_by_age(path, reading, _SIZES), path)


def read_bam_releases(
    folder: Path, year: int | None, curve: str, unit: str, reading: Reading | None = None
) -> pd.DataFrame:
    """The same from the output of the Beaufort Assessment Model, for one year or else the last."""
    numbers = read_year_by_age(folder / "N_age.csv", reading)
    path = folder / "selectivity.csv"
    curves = read_year_by_age(path, reading, [Column("curve", "name")], gaps=True)
    year = numbers.index[-1] if year is None else year
    names = curves.index.unique("curve")
    if plain_name(curve) not in names:
        hint = suggestion(curve, names, otherwise="curves")
        raise ParameterError(f'parameter "discard_curve": no "{curve}" in {path}.{hint}')
    if year not in numbers.index or (plain_name(curve), year) not in curves.index:
        raise ParameterError(f'parameter "assessment_year": {folder} does not cover {year}')
    sizes = [Column("length", above=0), Column("length_sd", above=0)]
    table = read_by_age(folder / "at_age.csv", reading, sizes) / MILLIMETERS[unit]
    if not (table.index.equals(numbers.columns) and table.index.equals(curves.columns)):
        raise UserError(f"{folder}: its tables do not have the same ages")
    return table.assign(
        abundance=numbers.loc[year], discard_selectivity=curves.loc[(plain_name(curve), year)]
    )
