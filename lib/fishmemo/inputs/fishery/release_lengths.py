"""The lengths of released fish, as observers and volunteer anglers record them."""

from pathlib import Path

import pandas as pd

from fishmemo.errors import UserError
from fishmemo.inputs.fishery import codes
from fishmemo.inputs.fishery.records import is_named, require_named
from fishmemo.inputs.table import Column, read_table
from fishmemo.parameters import Reading

COLUMNS = [
    Column("length", "size", above=0),
    Column("fish", optional=True, at_least=0, counts="one fish", unit="fish"),
    Column("species", "name", optional=True),
    Column("state", "name", optional=True, blank=True, choices=codes.STATE_SPELLINGS),
    Column("mode", "name", optional=True, blank=True, choices=codes.MODE_SPELLINGS),
    Column("year", "whole", optional=True, blank=True, at_least=1900, at_most=2200),
]


def read_release_lengths(path: Path, species: str, reading: Reading | None = None) -> pd.DataFrame:
    """Each `length` and the `fish` released at it, with any `state`, `mode` and `year`.

    With no column `fish`, each row is one fish. If the table names species, only this one's count.
    """
    table = read_table(path, COLUMNS, reading=reading)
    if "species" in table:
        require_named(table["species"].unique(), species, "species", str(path))
        table = table[is_named(table["species"], [species])].drop(columns="species")
    table["fish"] = table.get("fish", 1.0)
    if not table["fish"].sum() > 0:
        raise UserError(f'{path}, column "fish": no fish is counted')
    return table[table["fish"] > 0]
