"""Angler trips, landings and logbooks, from the files that agencies hold."""

from collections.abc import Sequence
from functools import partial
from os import PathLike
from pathlib import Path

from fishmemo import checks
from fishmemo.analyses import anglers
from fishmemo.analyses.logbooks import Logbook
from fishmemo.errors import UserError
from fishmemo.fishery import unused
from fishmemo.fishery.arguments import argument, checks_arguments, lists_unused
from fishmemo.fishery.types import (
    Area,
    Conversion,
    County,
    LengthUnit,
    Mode,
    Monroe,
    State,
    Subregion,
    Wave,
)
from fishmemo.inputs.fishery import landings as landings_files
from fishmemo.inputs.fishery import logbook as logbook_files
from fishmemo.inputs.fishery import trips as trip_files
from fishmemo.inputs.fishery.landings import Landings
from fishmemo.inputs.fishery.records import Records, Selection
from fishmemo.parameters import Reading, Values

File = str | PathLike[str]


@checks_arguments
@lists_unused(unused.of_trips)
def read_trips(
    trips: File | Sequence[File],
    *,
    species: str | None,
    subregion: Values[Subregion] = [],
    states: Values[State] = [],
    years: Values[int] = [],
    waves: Values[Wave] = [],
    modes: Values[Mode] = [],
    areas: Values[Area] = [],
    counties: Values[County] = [],
    monroe_county: Monroe = "Gulf",
    trip_lengths: Path | None = None,
    length_unit: LengthUnit = "in",
    fork_to_total: Conversion | None = None,
    columns: dict[str, str] = {},
    reading: Reading = {},
) -> Records:
    """One species' angler trips, from folders or zips of MRIP's files and from tables of parties.

    An empty filter keeps all, and `species=None` keeps every species, with no lengths. Weights are
    in pounds and lengths in `length_unit`. Lengths that cannot be read are an error only if
    `trip_lengths` names them or a size limit needs them.
    docs/own-data.md gives the formats.

    Returns
    -------
    Records
        `catch` has a row for each interview or party, and `lengths` its measured fish.

    Other Parameters
    ----------------
    species
        The species' common name, or its MRIP code.
    subregion
        The MRIP subregions to use, by name or code. Empty is all.
    states
        The states to use, by name, abbreviation or FIPS code.
    years
        Years to use.
    waves
        Two-month waves to use, from 1 to 6.
    modes
        The modes of fishing to use: any of shore, private, charter and headboat.
    areas
        The areas to use: any of inland, state (the ocean near shore) and federal waters.
    counties
        The counties to use, by FIPS code. A code has five digits unless one state is chosen.
    monroe_county
        The subregion that the Florida Keys count to.
    trip_lengths
        A table of the measured fish, to go with tables of parties.
    length_unit
        The unit of the size limits.
    fork_to_total
        {intercept, slope}, to convert the recorded lengths to total length, in length_unit.
    columns
        The tables' own headers, as {our name: theirs}.
    reading
        Settings that settle what a data file leaves ambiguous, such as the order of its dates.

    Examples
    --------
    >>> trips = read_trips("data/synthetic/mrip", species="Amber grunt", states="nc")
    >>> trips.catch["state"].unique().tolist()
    ['North Carolina']
    """
    selection = Selection(
        species, subregion, states, years, waves, modes, areas, counties, monroe_county
    )
    paths = argument("trips", trips, Values[Path])
    read = partial(trip_files.read_trips, paths, selection, headers=columns, reading=reading)
    if species is None:
        checks.unused('without "species"', trip_lengths=trip_lengths, fork_to_total=fork_to_total)
        return read()
    try:
        records = read(length_unit=length_unit, lengths=trip_lengths, sought=True)
    except UserError as error:
        if trip_lengths:
            raise
        records = read(sought=True)
        records.length_unit, records.unread_lengths = length_unit, str(error)
    return anglers.as_total_length(records, fork_to_total)


@checks_arguments
@lists_unused(unused.of_landings)
def read_landings(
    landings: File,
    *,
    species: str,
    subregion: Values[Subregion] = [],
    regions: Values[str] = [],
    states: Values[State] = [],
    modes: Values[Mode] = [],
    areas: Values[Area] = [],
    gears: Values[str] = [],
    monroe_county: Monroe = "Gulf",
    columns: dict[str, str] = {},
    reading: Reading = {},
) -> Landings:
    """One species' landings by month, wave or year, in pounds or in fish.

    The file may be a table, a grid of years by months, or one of NOAA's exports, as
    docs/analyses/season_length.md lists them. A withheld estimate is unknown, and never zero.

    Returns
    -------
    Landings
        `rows` has one for each year, period and group.

    Other Parameters
    ----------------
    species
        The species' common name, or its MRIP code.
    subregion
        MRIP subregions, of trips or of NOAA's estimates.
    regions
        Values of a table's own `region` to use.
    states
        The states to use. Empty is all.
    modes
        The modes of fishing to use: any of shore, private, charter and headboat.
    areas
        The areas to use: any of inland, state (the ocean near shore) and federal waters.
    gears
        The gears to use, in a logbook or a table of landings.
    monroe_county
        The subregion that the Florida Keys count to.
    columns
        The landings' or logbook's own headers, as {our name: theirs}.
    reading
        Settings that settle what a data file leaves ambiguous, such as the order of its dates.

    Examples
    --------
    >>> landings = read_landings("data/synthetic/season/landings.csv", species="amber grunt")
    >>> landings.months
    1
    """
    chosen = {"region": regions, "state": states, "mode": modes, "area": areas, "gear": gears}
    path = argument("landings", landings, Path)
    return landings_files.read_landings(
        path, species, chosen, columns, reading, subregion, monroe_county
    )


@checks_arguments
def read_logbook(
    logbook: File | Sequence[File],
    *,
    species: str,
    gears: Values[str] = [],
    columns: dict[str, str] = {},
    reading: Reading = {},
) -> Logbook:
    """Commercial logbooks, in whole pounds, with the species and gears to be analyzed.

    The records are confidential, so the result shows nothing of itself, and no error quotes a cell.

    Other Parameters
    ----------------
    species
        The species' name in the logbook.
    gears
        The gears to use. Empty is all.
    columns
        The logbook's own headers, as {our name: theirs}.
    reading
        Settings that settle what a data file leaves ambiguous, such as the order of its dates.

    Examples
    --------
    >>> read_logbook("data/synthetic/discards/logbook.csv", species="vermilion snapper")
    <A logbook, for vermilion snapper>
    """
    paths = argument("logbook", logbook, Values[Path])
    checks.each(logbook=paths)
    try:
        return Logbook(logbook_files.read_logbook(paths, columns, reading, True), species, gears)
    except UserError as error:
        rows = logbook_files.read_logbook(paths, columns, reading)
        return Logbook(rows, species, gears, unread_counts=str(error))
