"""What the agencies' files of landings lack, join or repeat, and the cautions that say so."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from fishmemo.exchange import Routine
from fishmemo.formats import counted, listing, number, runs
from fishmemo.inputs.fishery import codes
from fishmemo.inputs.fishery.agency_landings import JOINT_MODES
from fishmemo.inputs.subtotals import refuse_named_totals
from fishmemo.inputs.table import Scan

_SURVEY = "survey"


def on_joint_modes(rows: pd.DataFrame, wanted: Mapping[str, Sequence[str]]) -> list[str]:
    """Cautions on two modes that were sampled as one, if the filters want only one of them."""
    for column in ("state", "region"):
        if column in rows and wanted.get(column):
            rows = rows[rows[column].isin(wanted[column])]
    found, modes = [], wanted.get("mode") or ()
    for sampled_as, (first, second) in JOINT_MODES.items():
        if (first in modes) != (second in modes) and (rows["sampled_as"] == sampled_as).any():
            some = rows[rows["sampled_as"] == sampled_as]
            found.append(
                f"In {listing(sorted(set(some['state'])))}, the {first} and {second} landings of "
                f"{runs(set(some['year']))} are given together. They count as {first}, and so are "
                f"all {'used' if first in modes else 'left out'}."
            )
    return found


def on_unnamed(whole: pd.DataFrame, used: pd.DataFrame, species: str) -> list[str]:
    """A caution on the rows that name no species, in the places whose landings are `used`."""
    if "species" not in whole:
        return [
            f"The landings name no species, so all are taken to be {species}. If NOAA was asked "
            "for all species together, every result is wrong."
        ]
    unnamed = whole[whole["species"].isna()]
    for column in whole.columns.intersection(["state", "region"]):
        unnamed = unnamed[unnamed[column].isin(used[column])]
    caution = (
        f"NOAA names no species in {counted(len(unnamed), 'row')} of the landings, with "
        f"{number(unnamed['pounds'].clip(lower=0).sum())} lb that are public. They are left out."
    )
    return [Routine(caution)] if len(unnamed) else []


def on_repeats(scan: Scan, used: pd.DataFrame) -> list[str]:
    """A caution on monitoring rows that repeat others in every column. Totals are refused.

    That file has many rows for one wave and group, which only its unread columns tell apart.
    """
    grid = scan.reread(lambda _: True)
    cells = pd.DataFrame({x: y.to_pylist() for x, y in grid.cells.items()}, grid.rows).loc[
        used.index
    ]
    for title in scan.unused:
        if cells[title].nunique() > 1:
            refuse_named_totals(cells[title].str.strip(), title, scan.name)
    has_catch = used.filter(["pounds", "fish"]).gt(0).any(axis=1)
    repeats = used[cells.duplicated() & has_catch]
    if repeats.empty:
        return []
    return [
        f"Some landings may count twice. In {runs(set(repeats['year']))}, the file has "
        f"{counted(len(repeats), 'row')} that are the same as an earlier one in every column. The "
        f"first is row {repeats.index[0]}. All are used."
    ]


def _source(rows: pd.DataFrame) -> pd.Series:
    """Who reports each row. Each source's figures arrive in their own time."""
    source = rows["state"].where(rows["state"].isin(["Louisiana", "Texas"]), _SURVEY)
    return source.mask(rows["mode"] == "headboat", "headboats") if "mode" in rows else source


def _source_and_place(rows: pd.DataFrame) -> pd.Series:
    """Florida's two coasts report apart."""
    return _source(rows) + rows["state"] + rows.get("region", "")


def with_late_reports(found: pd.DataFrame, whole: pd.DataFrame) -> pd.DataFrame:
    """The completed landings, with `awaited` for the last waves that a state's source lacks.

    They are unknown if the whole survey has yet to report them. If it has reported other states,
    this one may have had no catch, and so may the smaller sources.
    """
    found = _with_last_year(found, whole)
    ours, theirs = (6 * rows["year"] + rows["period"] for rows in (found, whole))
    last_of_source = theirs.groupby(_source(whole)).max()
    last_in_state = theirs.groupby(_source_and_place(whole)).max()
    cells = zip(found["state"], found["year"], found["period"], strict=True)
    is_expected = ~np.array([codes.is_off_season(*cell) for cell in cells], dtype=bool)
    is_expected &= found["year"].to_numpy() == whole["year"].max()

    survey_is_late = (_source(found) == _SURVEY) & (ours > _source(found).map(last_of_source))
    amounts = found.columns.intersection(["pounds", "fish", "releases"])
    found.loc[is_expected & survey_is_late, amounts] = np.nan
    is_late = ours > _source_and_place(found).map(last_in_state)
    return found.assign(awaited=is_expected & is_late)


def _with_last_year(found: pd.DataFrame, whole: pd.DataFrame) -> pd.DataFrame:
    """Add a row of unknowns for each group that lacks a wave so far of the file's last year."""
    keys = [name for name in ("region", "state", "mode") if name in found]
    last = whole[whole["year"] == whole["year"].max()]
    waves = pd.DataFrame({"year": last["year"].max(), "period": range(1, last["period"].max() + 1)})
    every = found[keys].drop_duplicates().merge(waves, how="cross")
    found = found.merge(every, how="outer")
    return found.assign(off_season=found["off_season"].eq(True))
