"""Catch advice by year, from a table or from the forecast in an assessment's own output."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from fishmemo import units
from fishmemo.errors import ParameterError, UserError
from fishmemo.inputs import described
from fishmemo.inputs.fishery import yearly_amounts
from fishmemo.inputs.fishery.outputs import MOST_BYTES, is_output, read_assessment
from fishmemo.inputs.table import (
    Column,
    Scan,
    checked_frame,
    refuse_repeats,
    refuse_rows,
    scan_table,
)
from fishmemo.inputs.text import read_bytes
from fishmemo.parameters import Reading

AMOUNTS = ("ofl", "abc", "acl")
COLUMNS = [
    yearly_amounts.YEAR,
    Column("abc", at_least=0),
    Column("ofl", optional=True, blank=True, at_least=0),
    Column(
        "acl",
        optional=True,
        at_least=0,
        aliases=("total acl", "stock acl", "overall acl", "combined acl"),
    ),
    yearly_amounts.UNIT,
]
# What `assessment_summary` saves of a program's forecast. It has landings where others have an ABC.
_SAVED_FORECAST = [Column(name, optional=True) for name in ("abc", "ssb", "catch", "landings")]
# A header with one of these words is about one sector, or about dead discards.
_OF_A_PART = re.compile(r"(?i)(?<![a-z])(com|rec|hire|charter|private|headboat|discard)")
# A forecast's catch has dead discards if its landings are less than this share of it.
_ALL_LANDED = 0.9999


@dataclass(frozen=True)
class Advice:
    """By year: the `abc`, and any `ofl` and total `acl`.

    Parameters
    ----------
    stated_unit, unit
        The unit that the file states, if it states one, and the unit that the rows are taken in.
    is_forecast
        Whether the ABC is the landings of an assessment program's own forecast.
    ofl_has_discards
        Whether the OFL counts dead discards, which the ABC does not.
    is_output
        Whether it was read from the program's own file, and not from a table.
    cautions
        Sentences for the first page.
    """

    rows: pd.DataFrame
    stated_unit: units.Unit | None
    is_forecast: bool = False
    ofl_has_discards: bool = False
    is_output: bool = False
    cautions: tuple[str, ...] = ()
    unit: units.Unit = units.POUNDS


def read_advice(
    path: Path, unit_given: str | None, headers: Mapping[str, str], reading: Reading | None
) -> Advice:
    """The advice, with the unit that its file states or that the parameter `advice_unit` gives.

    `headers` gives a table's own header for any of our columns.
    """
    named = units.unit_of(unit_given or "")
    found = _read(path, named, headers, reading)
    own = found.stated_unit
    if own and named and not units.is_same(own, named):
        raise ParameterError(
            f'parameter "advice_unit": it is "{named}", but {path} says that it is in {own}'
        )
    if not (unit := named if named and (named.form or not own) else own):
        raise ParameterError(
            f'parameter "advice_unit": needed, since {path} states no unit. Give one such as '
            '"lb gutted", "thousand lb whole", "mt" or "fish".'
        )
    return replace(found, unit=unit)


def _read(
    path: Path, unit_given: units.Unit | None, headers: Mapping[str, str], reading: Reading | None
) -> Advice:
    name, data = str(path), read_bytes(path, MOST_BYTES)
    if is_output(data):
        return _from_forecast(path)
    found = scan_table(data, name, _SAVED_FORECAST, reading=reading)
    has_abc = "abc" in headers or found.title("abc")
    if is_forecast := bool(found.title("ssb") and found.title("catch") and not has_abc):
        headers = {"abc": found.title("landings") or "catch", **headers}
    scan = yearly_amounts.scan_with_units(data, name, COLUMNS, headers, reading)
    rows = checked_frame(scan)
    rows["year"] = yearly_amounts.years_of(rows["year"], name)
    refuse_repeats(rows, ["year"], name)
    if "acl" in rows:
        problem = "the total ACL is above the ABC, which is not allowed"
        refuse_rows(rows["acl"] > rows["abc"], name, "acl", problem)
    unit = yearly_amounts.stated_unit(scan, rows, AMOUNTS, unit_given)
    by_year = rows.set_index("year").filter(AMOUNTS).sort_index().dropna(axis=1, how="all")
    has_discards = is_forecast and (rows["abc"] < checked_frame(found)["catch"] * _ALL_LANDED).any()
    if is_forecast:
        # These are in the unit of the advice, or serve only to show that it is a forecast.
        for title in ("catch", "ssb"):
            described.announce(path, title)
    return Advice(by_year, unit, is_forecast, bool(has_discards), False, _on_unread(scan))


def _on_unread(scan: Scan) -> tuple[str, ...]:
    """A warning for each column that is not read, and whose header sounds like one that we lack."""
    return tuple(
        f'The column "{title}" of the advice is not read. If it is the whole stock\'s '
        f'{name.upper()}, say so with "columns: {{{name}: {title}}}".'
        for name in ("acl", "ofl")
        for title in scan.unused
        if not scan.title(name)
        and re.search(rf"(?i)(?<![a-z]){name}(?![a-z])", title)
        and not _OF_A_PART.search(title)
    )


def _from_forecast(path: Path) -> Advice:
    run = read_assessment(path)
    if run.forecast.empty:
        raise UserError(
            f"{path}: it holds no forecast. Project it with the notebook projections, and link to "
            "that memorandum's table of advice."
        )
    landings = run.forecast["catch"] if run.forecast_landings is None else run.forecast_landings
    rows = run.forecast.filter(["ofl"]).assign(abc=landings)
    unit = units.unit_of(run.units["catch"].partition(", ")[2])
    has_discards = bool((landings < run.forecast["catch"] * _ALL_LANDED).any())
    return Advice(rows, unit, True, has_discards, True, tuple(run.cautions))
