"""Read angler trips from a table with one row for each party, and their fish from another."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from fishmemo.errors import ParameterError
from fishmemo.inputs.columns import name_key
from fishmemo.inputs.fishery import codes
from fishmemo.inputs.fishery.records import (
    NOT_CHOSEN,
    OTHER_SPECIES,
    Records,
    Selection,
    is_named,
    no_lengths,
)
from fishmemo.inputs.subtotals import refuse_named_totals, refuse_subtotals
from fishmemo.inputs.table import Column, read_table, refuse_rows
from fishmemo.parameters import Reading

_YES = ("1", "1.0", "yes", "y", "true", "t")
_TRIP = Column("trip_id", "id")
_SPECIES = Column("species", "name", optional=True)
TRIP_COLUMNS = [
    _TRIP,
    Column("date", "date"),
    Column("mode", "name", choices=codes.MODE_SPELLINGS),
    Column("anglers", "whole", above=0),
    Column("kept", at_least=0, unit="fish"),
    Column("released", at_least=0, unit="fish"),
    _SPECIES,
    Column("expansion", optional=True, at_least=0, counts="one trip"),
    Column("pounds", optional=True, blank=True, at_least=0, unit="lb"),
    Column("area", "name", optional=True, blank=True),
    Column("state", "name", optional=True, blank=True),
    Column("county", "whole", optional=True, blank=True, above=0),
    Column("aboard", "whole", optional=True, blank=True, above=0),
    Column("sought", "name", optional=True, blank=True),
]
LENGTH_COLUMNS = [
    _TRIP,
    _SPECIES,
    Column("length", "size", above=0),
    Column("fish", optional=True, above=0, counts="one fish", unit="fish"),
    Column("pounds", optional=True, blank=True, above=0, unit="lb"),
]


def read_parties(
    path: Path, selection: Selection, headers: Mapping[str, str], reading: Reading | None
) -> tuple[Records, pd.Series]:
    """The selected records, which keep their `trip_id`, and the IDs of all trips in the file."""
    table = read_table(
        path, TRIP_COLUMNS, unique=["trip_id", "species"], headers=headers, reading=reading
    )
    refuse_named_totals(table["trip_id"], "trip_id", str(path))
    if "species" in table:
        refuse_subtotals(table, "species", ["trip_id"], "kept", str(path))
    party, trips = pd.factorize(table["trip_id"])
    if len(trips) < len(table):
        for column in ("date", "mode", "anglers"):
            first = table[column].groupby(party).transform("first")
            refuse_rows(
                table[column] != first, str(path), column, "differs from the trip's first row"
            )
    remarks = []
    for column, wanted in (("subregion", selection.subregions), ("state", selection.states)):
        if wanted and column not in table:
            remarks.append(f"{path.name} names no {column}, so all its trips are used.")
    table = _placed(table, selection, path)
    table = table.assign(
        party=party,
        boat=party,
        aboard=table.get("aboard", table["anglers"]),
        boat_anglers=table["anglers"],
        counted=table["kept"],
        counted_released=table["released"],
        imputed=False,
        year=table["date"].dt.year,
        wave=(table["date"].dt.month + 1) // 2,
        expansion=table.get("expansion", 1.0),
        pounds=table.get("pounds", np.nan),
        area=table.get("area", pd.Series(index=table.index, dtype="str")),
        # With no design given, the trips are taken as a simple random sample.
        stratum=path.as_posix(),
        cluster=party,
        clusters=len(trips),
    )
    table["pounds"] = table["pounds"].mask(table["kept"] == 0, 0.0)
    problem = "expected a weight above 0 for the fish kept, or an empty cell"
    refuse_rows((table["pounds"] == 0) & (table["kept"] > 0), str(path), "pounds", problem)
    if "species" not in table:
        table["species"] = selection.species or ""
        remarks.append(
            f"{path.name} names no species, so all its fish are taken to be the one chosen."
        )
    table["sought"] = _sought(table, selection.species)
    chosen = selection.keeps(table)
    table["state"] = table.get("state", pd.Series(index=table.index, dtype="str"))
    named = is_named(table["species"], [selection.species]) if selection.species else chosen | True
    left_out = Counter(
        {OTHER_SPECIES: int((~named).sum()), NOT_CHOSEN: int((named & ~chosen).sum())}
    )
    cells = table.loc[chosen, ["state", "year", "wave"]].drop_duplicates().fillna({"state": ""})
    # A table need not list trips that caught nothing, so it shows no state to be unsampled.
    sampled = {(year, wave) for _, year, wave in cells.itertuples(index=False)}
    records = Records(table[named & chosen], no_lengths(), left_out, remarks, sampled)
    odd = records.catch["area"][records.catch["waters"].isna()].dropna()
    records.unplaced = [f'{path}, row {row}, has "{name}"' for row, name in odd.head(3).items()]
    records.dropped = selection.dropped(table[named & ~chosen])
    keeping = table[table["kept"] > 0]
    is_ours = named[keeping.index]
    records.mixed_trips = set(keeping["trip_id"][is_ours]) & set(keeping["trip_id"][~is_ours])
    records.names = set(table["species"].unique())
    records.states = {(state, year) for state, year, _ in cells.itertuples(index=False)}
    records.covered = {(state, *when) for state, _ in records.states for when in sampled}
    return records, trips.to_series()


def _sought(table: pd.DataFrame, species: str | None) -> pd.Series | float:
    """1 if a trip was made for the species, from a column that names its aim or says yes or no."""
    if "sought" not in table or not species:
        return np.nan
    return 1.0 * (is_named(table["sought"], [species]) | table["sought"].isin(_YES))


def _placed(table: pd.DataFrame, selection: Selection, path: Path) -> pd.DataFrame:
    """The table with its state, waters and county in the forms that the filters use."""
    if "state" in table:
        known = {spelling.casefold(): state for spelling, state in codes.STATE_SPELLINGS.items()}
        states = table["state"].map(known).astype("str")
        if selection.states:
            refuse_rows(states.isna(), str(path), "state", "expected a coastal state")
        table["state"] = states.fillna(table["state"].str.title())
    area = table.get("area", pd.Series(index=table.index, dtype="str"))
    waters = {name_key(spelling): name for spelling, name in codes.WATERS_SPELLINGS.items()}
    table["waters"] = area.map(lambda name: waters.get(name_key(name)), "ignore").astype("str")
    for name, wanted, column in (
        ("areas", selection.areas, "area"),
        ("counties", selection.counties, "county"),
    ):
        if wanted and column not in table:
            raise ParameterError(f'parameter "{name}": {path} has no column "{column}"')
    unplaced = 'expected inland, state or federal, found "' + area.fillna("") + '"'
    if selection.areas:
        refuse_rows(table["waters"].isna(), str(path), "area", unplaced)
    county = table.get("county", pd.Series(np.nan, table.index)).astype(float)
    state = table.get("state", selection.states[0] if len(selection.states) == 1 else None)
    code = pd.Series(state, table.index).map({x: n for n, x in codes.STATE_NAMES.items()})
    table["county"] = county.mask(county < 1000, county + 1000 * code.astype(float))
    if selection.counties:
        refuse_rows(table["county"].isna(), str(path), "county", "expected a five-digit FIPS code")
    return table


def _trips_with_others(parts: list[Records], lengths: pd.DataFrame) -> int:
    """The number of measured trips that kept both the chosen species and another."""
    return len(set(lengths["trip_id"]) & set().union(*(part.mixed_trips for part in parts)))


def add_lengths(
    parts: list[Records],
    all_trips: pd.Series,
    path: Path,
    species: str | None,
    headers: Mapping[str, str],
    reading: Reading | None,
) -> None:
    """Give each of the records its measured fish, from a table with one row for each length.

    `headers` are those of the trips, which this table may share.
    """
    columns = [
        replace(column, aliases=(headers[column.name],)) if column.name in headers else column
        for column in LENGTH_COLUMNS
    ]
    table = read_table(path, columns, reading=reading)
    refuse_rows(~table["trip_id"].isin(all_trips), str(path), "trip_id", "no such trip")
    shared = all_trips[all_trips.duplicated()]
    refuse_rows(
        table["trip_id"].isin(shared), str(path), "trip_id", "two files of trips have this ID"
    )
    unused = len(table)
    if "species" not in table and (mixed := _trips_with_others(parts, table)):
        parts[0].cautions.append(
            f"{path.name} names no species, and {mixed:,} of its trips also kept other fish. All "
            "its lengths are taken to be of the chosen species."
        )
    if "species" in table and species:
        table = table[is_named(table["species"], [species])]
    for part in parts:
        landed = (
            part.catch.loc[part.catch["kept"] > 0, "trip_id"].rename_axis("record").reset_index()
        )
        fish = table.merge(landed, on="trip_id")
        part.lengths = fish.assign(
            fish=fish.get("fish", 1.0), pounds=fish.get("pounds", np.nan), imputed=False
        )
        part.measured = round(part.lengths["fish"].sum())
        unused -= len(fish)
    parts[0].left_out["A length from a trip or species not used, or that kept nothing"] += unused
