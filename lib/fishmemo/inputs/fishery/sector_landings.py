"""Each sector's landings by year, from which an allocation may take its shares."""

import re
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd

from fishmemo import units
from fishmemo.errors import UserError, remark
from fishmemo.formats import listing
from fishmemo.inputs.columns import plain_name
from fishmemo.inputs.fishery import yearly_amounts
from fishmemo.inputs.subtotals import is_called_total
from fishmemo.inputs.table import Column, checked_frame, refuse_repeats, scan_table
from fishmemo.inputs.text import read_bytes
from fishmemo.parameters import Reading

MOST_SECTORS = 12
_AMOUNT = Column("pounds", blank=True, at_least=0, aliases=("landings",))
_NO_SECTOR = re.compile(
    r"(?i)%|\$|\b(pse|se|cv|percent|pct|share|acl|act|abc|ofl|quota|discards?|releases?|value|"
    r"revenue|trips|effort)\b"
)
# A sum may differ from its parts by this share, since each is rounded.
_ROUNDING = 0.002


@dataclass(frozen=True)
class SectorLandings:
    """`rows` are by year and sector, all in one unit. A year that a sector lacks is NaN.

    `measures` is `pounds` or `fish`, and `is_converted` says whether `whole_per_gutted` was needed.
    """

    rows: pd.DataFrame
    measures: str
    is_converted: bool


def read_sector_landings(
    path: Path, whole_per_gutted: float | None, reading: Reading | None
) -> SectorLandings:
    """From a file with a column for each sector, or else with the columns `sector` and `pounds`."""
    name, data = str(path), read_bytes(path)
    sector = Column("sector", "name", optional=True)
    is_long = scan_table(data, name, [sector], reading=reading).title("sector")
    rows = (_from_long if is_long else _from_wide)(data, name, reading)
    rows["year"] = yearly_amounts.years_of(rows["year"], name)
    for total in filter(is_called_total, rows["sector"].unique()):
        remark(f'{name}: "{total}" is left out, as the sum of the sectors.')
        rows = rows[rows["sector"] != total]
    for _, of_sector in rows.groupby("sector"):
        refuse_repeats(of_sector, ["year"], name)
    rows["pounds"] *= _factors(rows["unit"], whole_per_gutted, name)
    by_year = rows.pivot_table("pounds", "year", "sector", dropna=False, sort=False)
    _refuse_sums(by_year, name)
    stated = rows["unit"].dropna()
    measures = stated.iloc[0].measures if len(stated) else "pounds"
    return SectorLandings(by_year, measures, len({unit.form for unit in stated}) > 1)


def _from_long(data: bytes, file: str, reading: Reading | None) -> pd.DataFrame:
    """The `year`, `sector`, `pounds` and `unit` of each row."""
    columns = [yearly_amounts.YEAR, Column("sector", "name"), _AMOUNT, yearly_amounts.UNIT]
    scan = yearly_amounts.scan_with_units(data, file, columns, {}, reading)
    rows, title = checked_frame(scan), scan.title("pounds") or ""
    found = []
    for number, in_row in rows.get("unit", pd.Series("", rows.index)).fillna("").items():
        in_header, *said = yearly_amounts.said_of(scan, title, rows.index, [number])
        # The plain header "pounds" only names the column, and its rows may say another unit.
        said += [] if plain_name(title) == "pounds" else [in_header]
        found.append(yearly_amounts.one_unit([in_row.strip(), *said], f"{file}, row {number}"))
    return rows.assign(unit=found)


def _from_wide(data: bytes, file: str, reading: Reading | None) -> pd.DataFrame:
    """As `_from_long`, where every column but the year is a sector."""
    scan = scan_table(data, file, [yearly_amounts.YEAR], _AMOUNT, reading=reading)
    wide, parts = checked_frame(scan), []
    for title in wide.columns.drop("year"):
        place = f'{file}, column "{title}"'
        if _NO_SECTOR.search(title.replace("_", " ")):
            raise UserError(f"{place}: it would be taken as a sector's landings. Remove it.")
        sector = re.sub(r" landings$", "", plain_name(units.in_header(title)[0]))
        unit = yearly_amounts.one_unit(yearly_amounts.said_of(scan, title, wide.index), place)
        parts.append(wide[["year"]].assign(sector=sector, pounds=wide[title], unit=unit))
    if not 0 < len(parts) <= MOST_SECTORS:
        raise UserError(f"{file}: expected a column for each of at most {MOST_SECTORS} sectors")
    return pd.concat(parts)


def _factors(stated: pd.Series, whole_per_gutted: float | None, file: str) -> pd.Series | float:
    """What brings each row to the unit of the first."""
    if stated.isna().all():
        return 1.0
    if stated.hasnans or len({(x.measures, bool(x.form)) for x in stated}) > 1:
        named = listing(dict.fromkeys(stated.map(lambda x: str(x) if x else "no stated unit")))
        raise UserError(
            f"{file}: the sectors' landings are in {named}. They must all be fish or all be "
            "weights, and all or none must say whole or gutted."
        )
    first = stated.iloc[0]
    try:
        return stated.map(lambda unit: units.factor(unit, first, whole_per_gutted=whole_per_gutted))
    except ValueError as error:
        raise UserError(
            f"{file}: one sector's landings cannot be compared, since {error}"
        ) from None


def _refuse_sums(by_year: pd.DataFrame, file: str) -> None:
    """Refuse a sector that is the sum of others in every year, as `recreational` may be."""
    known = by_year.dropna().loc[:, lambda x: x.sum() > 0]
    if len(known) < 2 or known.shape[1] > MOST_SECTORS:
        return
    for sector in known:
        others = known.columns.drop(sector)
        for parts in (x for size in range(2, len(others) + 1) for x in combinations(others, size)):
            if np.allclose(known[list(parts)].sum(axis=1), known[sector], rtol=_ROUNDING, atol=0):
                raise UserError(
                    f'{file}: "{sector}" is the sum of {listing(parts)}, so those landings would '
                    "count twice. Keep it or its parts."
                )
