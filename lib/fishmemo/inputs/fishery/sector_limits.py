"""One sector's catch limits by year and allocation, from a file or another memorandum."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from fishmemo import units
from fishmemo.errors import UserError
from fishmemo.formats import listing
from fishmemo.inputs.columns import name_key
from fishmemo.inputs.fishery import yearly_amounts
from fishmemo.inputs.table import Column, checked_frame, refuse_repeats, refuse_rows
from fishmemo.inputs.text import read_bytes
from fishmemo.parameters import Reading

ALLOCATION = Column("allocation", "text", optional=True, blank=True)
SECTOR = Column("sector", "name", optional=True)
COLUMNS = [
    yearly_amounts.YEAR,
    Column("acl", at_least=0),
    Column("act", optional=True, blank=True, at_least=0),
    ALLOCATION,
    SECTOR,
    yearly_amounts.UNIT,
]


@dataclass(frozen=True)
class SectorLimits:
    """`rows` has `allocation`, `year`, `acl` and any `act`. An allocation with no name is "".

    `unit` and `sector` are None if the table does not state them.
    """

    rows: pd.DataFrame
    unit: units.Unit | None
    sector: str | None


def read_sector_limits(path: Path, reading: Reading | None) -> SectorLimits:
    """The rows are by allocation in the file's order, and then by year."""
    name = str(path)
    scan = yearly_amounts.scan_with_units(read_bytes(path), name, COLUMNS, {}, reading)
    rows = checked_frame(scan)
    sector = only_sector(rows, name)
    rows["year"] = yearly_amounts.years_of(rows["year"], name)
    rows["allocation"] = allocations_of(rows, name)
    refuse_repeats(rows, ["year", "allocation"] if rows["allocation"].any() else ["year"], name)
    if "act" in rows:
        refuse_rows(rows["act"] > rows["acl"], name, "act", "the ACT is above the ACL")
        problem = "expected an ACT above 0. If there is none, leave the cell empty"
        refuse_rows((rows["act"] == 0) & (rows["acl"] > 0), name, "act", problem)
    unit = yearly_amounts.stated_unit(scan, rows, ["acl", "act"])
    ordered = rows.assign(order=rows["allocation"].factorize()[0]).sort_values(["order", "year"])
    return SectorLimits(ordered.filter(["allocation", "year", "acl", "act"]), unit, sector)


def only_sector(rows: pd.DataFrame, file: str) -> str | None:
    """The one sector that the rows name, if they name any."""
    sectors = list(rows["sector"].unique()) if "sector" in rows else []
    if len(sectors) > 1:
        raise UserError(
            f'{file}, column "sector": it has {listing(sectors)}, and the rows must be one '
            f'sector\'s. In a link, choose them with "where: {{sector: {sectors[0]}}}".'
        )
    return str(sectors[0]) if sectors else None


def allocations_of(rows: pd.DataFrame, file: str) -> pd.Series:
    """Each row's allocation, as it is first spelled. It is "" in every row or in none."""
    names = rows.get("allocation", pd.Series("", rows.index)).fillna("").str.strip()
    # A saved table puts a quote before text that a spreadsheet would take for a formula.
    names = names.str.removeprefix("'")
    if names.any():
        refuse_rows(names == "", file, "allocation", "expected a name, as other rows have one")
    return pd.Series(names.groupby(names.map(name_key)).transform("first"))
