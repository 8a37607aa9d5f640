"""What one sector would catch in each year, from a table of its seasons or of its limits."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from fishmemo import units
from fishmemo.errors import UserError
from fishmemo.headings import printed_name
from fishmemo.inputs import described
from fishmemo.inputs.fishery import yearly_amounts
from fishmemo.inputs.fishery.sector_limits import ALLOCATION, SECTOR, allocations_of, only_sector
from fishmemo.inputs.table import Column, checked_frame, refuse_repeats
from fishmemo.inputs.text import read_bytes
from fishmemo.parameters import Reading

# The first of these that a table has is what the sector lands.
_LANDED = ("total_landings", "landings", "acl")
_DEAD = ("dead_releases", "forgone_dead_releases", "closed_dead_releases")
_COLUMNS = [
    yearly_amounts.YEAR,
    yearly_amounts.UNIT,
    ALLOCATION,
    SECTOR,
    *(Column(name, optional=True, blank=True, at_least=0) for name in _LANDED),
    *(Column(name, optional=True, blank=True, at_least=0, unit="fish") for name in _DEAD),
    # `season_length` names an alternative and its opening, and `trip_limits` a limit and its steps.
    *(Column(name, "text", optional=True) for name in ("alternative", "season", "name")),
    Column("year_starts", "text", optional=True),
    Column("step_down", "name", optional=True, choices={"true": "true", "false": "false"}),
]


@dataclass(frozen=True)
class SectorCatches:
    """One sector's catch by `allocation`, `alternative` and `year`. A name may be "".

    Parameters
    ----------
    rows
        Has `landings`, and the `dead_releases` in fish with the part of them that is `forgone`,
        since those fish would have been kept. An amount that is not known is NaN.
    unit
        That of the landings.
    is_limit
        Whether the landings are the sector's ACL, and not a season's.
    sector, year_starts
        The sector that the rows name, and the first day of their fishing year. Either may be "".
    """

    rows: pd.DataFrame
    unit: units.Unit
    is_limit: bool
    sector: str = ""
    year_starts: str = ""


def read_sector_catches(path: Path, reading: Reading | None) -> SectorCatches:
    name = str(path)
    scan = yearly_amounts.scan_with_units(read_bytes(path), name, _COLUMNS, {}, reading)
    rows = checked_frame(scan)
    sector = only_sector(rows, name) or ""
    for title in (x for x in scan.unused if "discard" in x.casefold()):
        if "dead_releases" not in rows:
            raise UserError(
                f'{name}, column "{title}": expected dead discards as a number of fish, in a '
                'column "dead_releases"'
            )
    if not (landed := next((x for x in _LANDED if x in rows), None)):
        raise UserError(f'{name}: no column "landings" or "acl"')
    if not (unit := yearly_amounts.stated_unit(scan, rows, [landed])):
        raise UserError(f'{name}: it states no unit. Add a column "unit", such as "lb whole".')
    for title in filter(None, map(scan.title, _LANDED)):
        described.announce(path, title)
    dead = rows.reindex(columns=list(_DEAD))
    found = pd.DataFrame(
        {
            "allocation": allocations_of(rows, name),
            "alternative": _alternatives(rows),
            "year": yearly_amounts.years_of(rows["year"], name),
            "landings": rows[landed],
            "dead_releases": dead["dead_releases"],
            # A table that does not say which would have been kept has those of its closed days.
            "forgone": dead["forgone_dead_releases"].fillna(dead["closed_dead_releases"]).fillna(0),
        }
    )
    keys = ["allocation", "alternative", "year"]
    if "name" in rows and "season" in rows:
        # The seasons of a split quota are parts of one year.
        refuse_repeats(found.assign(season=rows["season"]), ["season", *keys[::-1]], name)
        found = found.groupby(keys, sort=False, as_index=False).sum(skipna=False)
    refuse_repeats(found, keys[::-1], name)
    found["forgone"] = np.fmin(found["forgone"], found["dead_releases"])
    starts = next(iter(rows.get("year_starts", ())), "")
    return SectorCatches(found, unit, landed == "acl", sector, starts)


def _alternatives(rows: pd.DataFrame) -> pd.Series:
    """Each row's alternative as its own memorandum prints it."""
    texts = rows.filter(["alternative", "season", "name"]).map(lambda x: x.removeprefix("'"))
    if "name" in texts:
        steps = rows.get("step_down", pd.Series("", rows.index)) == "true"
        return texts["name"].mask(steps, texts["name"] + ", stepping down")
    names = texts.get("alternative", pd.Series("", rows.index)).map(printed_name)
    if "season" in texts and texts["season"].nunique() > 1:
        return (names + ", " + texts["season"]).str.removeprefix(", ")
    return pd.Series(names)
