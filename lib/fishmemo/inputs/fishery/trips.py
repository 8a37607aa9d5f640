"""Angler trips from any mix of MRIP downloads and tables of parties."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from fishmemo.errors import ParameterError
from fishmemo.inputs.fishery.mrip import read_mrip
from fishmemo.inputs.fishery.mrip_files import is_survey
from fishmemo.inputs.fishery.party_file import add_lengths, read_parties
from fishmemo.inputs.fishery.records import MILLIMETERS, Records, Selection, combine, require_named
from fishmemo.parameters import Reading

__all__ = ["Records", "Selection", "read_trips"]


def read_trips(
    paths: Sequence[Path],
    selection: Selection,
    *,
    length_unit: str | None = None,
    lengths: Path | None = None,
    headers: Mapping[str, str] | None = None,
    reading: Reading | None = None,
    sought: bool = False,
) -> Records:
    """The selected records of all the files together.

    Parameters
    ----------
    paths
        Folders or zips of MRIP files, and tables with one row for each party.
    length_unit
        `in`, `cm` or `mm`. Without it, no lengths are read.
    lengths
        The measured fish of the tables of parties, in that unit.
    headers
        The tables' own header for a column, by the column's name.
    sought
        Whether to read from MRIP's files what each trip was made for.
    """
    if not paths:
        raise ParameterError('parameter "trips": expected at least one file or folder')
    if length_unit not in (None, *MILLIMETERS):
        raise ParameterError('parameter "length_unit": expected in, cm or mm, to read trip records')
    surveys = [Path(path) for path in paths if is_survey(Path(path))]
    party_files = [path for path in paths if Path(path) not in surveys]
    parts = _read_party_files(party_files, selection, length_unit, lengths, headers, reading)
    sources = [str(path) for path in party_files]
    if surveys:
        parts.append(read_mrip(surveys, selection, length_unit, reading, sought))
        sources.append(", ".join(map(str, surveys)))
    if selection.species is not None:
        # A file in which the species goes by another name would add nothing, in silence.
        for part, source in zip(parts, sources, strict=True):
            require_named(part.names, selection.species, "species", source)
    records = combine(parts)
    if records.catch.empty:
        raise ParameterError(
            f"no trip caught {selection.species or 'anything'} within the chosen subregion, "
            "states, counties, areas, years, waves and modes"
        )
    records.length_unit, records.selection = length_unit, selection
    return records


def _read_party_files(
    paths: Sequence[Path],
    selection: Selection,
    length_unit: str | None,
    lengths: Path | None,
    headers: Mapping[str, str] | None,
    reading: Reading | None,
) -> list[Records]:
    """The selected records of each table of parties, with its measured fish if any are given."""
    if lengths and not paths:
        raise ParameterError('parameter "trip_lengths": MRIP files have their own lengths')
    tables = [read_parties(Path(path), selection, headers or {}, reading) for path in paths]
    parts = [records for records, _ in tables]
    if lengths and length_unit:
        trip_ids = pd.concat(ids for _, ids in tables)
        add_lengths(parts, trip_ids, lengths, selection.species, headers or {}, reading)
    return parts
