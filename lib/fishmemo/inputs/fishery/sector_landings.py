"""Each sector's landings by year, from which an allocation may take its shares."""

from pathlib import Path

import pandas as pd

from fishmemo import units
from fishmemo.errors import UserError
from fishmemo.inputs.fishery import yearly_amounts
from fishmemo.inputs.subtotals import refuse_subtotals
from fishmemo.inputs.table import (
    Column,
    read_table,
    refuse_repeats,
    refuse_rows,
    scan_table,
    without_totals,
)
from fishmemo.inputs.text import read_bytes
from fishmemo.parameters import Reading

_SECTOR = Column("sector", "name")
_POUNDS = Column("pounds", blank=True, at_least=0, aliases=("landings",), unit="lb")


def read_sector_landings(
    path: Path, whole_per_gutted: float | None, reading: Reading | None
) -> pd.DataFrame:
    """Landings by year and sector, all in one unit. A year that a sector lacks is NaN.

    The file has a column for each sector, or else the columns `sector` and `pounds`. The frame's
    `attrs["is_converted"]` says whether `whole_per_gutted` was needed.
    """
    name = str(path)
    optional = Column("sector", "name", optional=True)
    if scan_table(read_bytes(path), name, [optional], reading=reading).title("sector"):
        columns = [yearly_amounts.YEAR, _SECTOR, _POUNDS, yearly_amounts.UNIT]
        rows = read_table(path, columns, reading=reading)
    else:
        wide = read_table(path, [yearly_amounts.YEAR], others=_POUNDS, reading=reading)
        sectors = without_totals(wide.drop(columns="year"), name).rename(columns=str.casefold)
        rows = (
            wide[["year"]].join(sectors).melt("year", None, "sector", "pounds", ignore_index=False)
        )
    rows["year"] = yearly_amounts.years_of(rows["year"], name)
    for _, of_sector in rows.groupby("sector"):
        refuse_repeats(of_sector, ["year"], name)
    refuse_subtotals(rows.dropna(subset="pounds"), "sector", ["year"], "pounds", name)
    forms: set[str] = set()
    if "unit" in rows:
        known = rows["unit"].fillna("").map(units.unit_of)
        refuse_rows(known.isna(), name, "unit", "expected a unit such as lb whole, kg or mt")
        rows["pounds"] *= _factors(known, whole_per_gutted, name)
        forms = {unit.form for unit in known}
    by_year = rows.pivot_table("pounds", "year", "sector", dropna=False, sort=False)
    by_year.attrs["is_converted"] = len(forms) > 1
    return by_year


def _factors(known: pd.Series, whole_per_gutted: float | None, file: str) -> pd.Series:
    """What brings each row to the unit of the first."""
    first = known.iloc[0]
    if len({bool(unit.form) for unit in known}) > 1:
        raise UserError(f'{file}, column "unit": expected all or none to say whole or gutted')
    try:
        return known.map(lambda unit: units.factor(unit, first, whole_per_gutted=whole_per_gutted))
    except ValueError as error:
        raise UserError(f'{file}, column "unit": {error}') from None
