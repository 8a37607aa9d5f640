"""Read commercial logbooks. They are confidential, so no error quotes a cell."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from fishmemo.errors import UserError
from fishmemo.inputs.columns import plain_name
from fishmemo.inputs.subtotals import refuse_named_totals, refuse_subtotals
from fishmemo.inputs.table import Column, read_table, refuse_rows
from fishmemo.parameters import Reading

# The aliases are the headers of the Coastal Fisheries Logbook, new and old.
COLUMNS = [
    replace(column, private=True)
    for column in (
        Column("trip_id", "id", aliases=("schedule_number", "schedule")),
        Column("date", "date", aliases=("land_date", "landed")),
        Column("gear", "name"),
        Column("species", "name", aliases=("common_name",)),
        Column("pounds", at_least=0, aliases=("total_whole_pounds", "totlbs"), unit="lb"),
        Column("revenue", optional=True, at_least=0),
        Column("trip_cost", optional=True, blank=True, at_least=0),
        Column("area_fished", "name", optional=True, blank=True, aliases=("area",)),
        Column("vessel_id", "id", optional=True),
    )
]
_FISH = Column("fish", optional=True, at_least=0, private=True, unit="fish")


def read_logbook(
    paths: Sequence[Path],
    headers: Mapping[str, str] | None = None,
    reading: Reading | None = None,
    counts: bool = False,
) -> pd.DataFrame:
    """One row for each trip, species and gear, with trips and vessels numbered in place of IDs.

    With `counts`, a column of `fish` is read too, if there is one.
    """
    columns = [*COLUMNS, _FISH] if counts else COLUMNS
    tables: list[pd.DataFrame] = []
    for path in paths:
        table = _read(path, columns, headers, reading)
        for other, earlier in zip(paths, tables, strict=False):
            if odd := set(table) ^ set(earlier):
                raise UserError(f'{path} and {other}: only one has the column "{min(odd)}"')
            again = table["trip_id"].isin(earlier["trip_id"])
            refuse_rows(again, str(path), "trip_id", f"this trip is in {other} too")
        tables.append(table)
    rows = pd.concat(tables, ignore_index=True)
    numbered = {"trip_id": "trip", "vessel_id": "vessel"}
    for name in numbered.keys() & set(rows):
        rows[name] = pd.factorize(rows[name])[0]
    return rows.rename(columns=numbered).astype({"gear": "category", "species": "category"})


def _vessel_key(name: str) -> str:
    """What the spellings of one vessel's ID share, whatever their case, spaces and punctuation.

    A spreadsheet may also drop a number's leading zeros, or add ".0" to it.
    """
    unformatted = re.sub(r"^\s*(\d+)\.0+\s*$", r"\1", name)
    return re.sub(r"[\W_]", "", plain_name(unformatted)).lstrip("0") or name


def _read(
    path: Path,
    columns: Sequence[Column],
    headers: Mapping[str, str] | None,
    reading: Reading | None,
) -> pd.DataFrame:
    unique = ["trip_id", "species", "gear"]
    table = read_table(
        path, columns, unique=[*unique, "area_fished"], headers=headers, reading=reading
    )
    for name, other in (("species", "gear"), ("gear", "species")):
        refuse_subtotals(table, name, ["trip_id", other], "pounds", str(path))
    refuse_named_totals(table["trip_id"], "trip_id", str(path))
    if "area_fished" in table:
        refuse_subtotals(table, "area_fished", unique, "pounds", str(path))
    if "vessel_id" in table:
        table["vessel_id"] = table["vessel_id"].map(
            {x: _vessel_key(x) for x in table["vessel_id"].unique()}
        )
    trip = pd.factorize(table["trip_id"])[0]
    for name in ("date", "vessel_id", "trip_cost"):
        if name in table:
            first = table[name].groupby(trip).transform("first")
            refuse_rows(first.isna(), str(path), name, "no row of this trip has a value")
            differs = table[name].notna() & (table[name] != first)
            refuse_rows(differs, str(path), name, "differs from the trip's first row")
            table[name] = first
    if "area_fished" in table:
        # A trip's rows for the areas that it fished are one landing.
        amounts = [name for name in ("pounds", "revenue", "fish") if name in table]
        table[amounts] = table.groupby(unique)[amounts].transform("sum")
        table = table.drop(columns="area_fished").drop_duplicates(unique)
    return table
