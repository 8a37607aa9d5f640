"""Tables of bag and size limits."""

from pathlib import Path

import pandas as pd

from fishmemo.inputs.table import Column, read_table, refuse_rows
from fishmemo.models.savings import OPTION, SLOT
from fishmemo.parameters import Reading

_LIMITS = [
    Column("min_size", blank=True, at_least=0),
    Column("max_size", blank=True, above=0),
    Column("bag_limit", "whole", blank=True, above=0),
]


def read_regulations(path: Path, reading: Reading | None = None) -> pd.DataFrame:
    """The limits in force in each `jurisdiction`, with `notes`. An empty limit is none."""
    notes = Column("notes", "text", optional=True, blank=True)
    table = read_table(path, [Column("jurisdiction", "text"), *_LIMITS, notes], reading=reading)
    _refuse_empty_slots(table, path)
    return table.assign(notes=table.get("notes", ""))[["jurisdiction", *OPTION, "notes"]]


def read_retained(path: Path, reading: Reading | None = None) -> pd.DataFrame:
    """The sampled `fish` that would be kept under each option. An empty limit is none."""
    table = read_table(
        path, [*_LIMITS, Column("fish", at_least=0, unit="fish")], unique=OPTION, reading=reading
    )
    _refuse_empty_slots(table, path)
    ordered = table.sort_values([*SLOT, "bag_limit"])
    slots = ordered.groupby(SLOT, dropna=False)
    unlimited = slots["bag_limit"].transform("size") > slots["bag_limit"].transform("count")
    problem = "this slot needs a row with an empty bag limit, for the fish kept with no bag"
    refuse_rows(~unlimited & (slots.cumcount() == 0), str(path), "bag_limit", problem)
    refuse_rows(slots["fish"].diff() < 0, str(path), "fish", "fewer fish than under a smaller bag")
    return ordered[[*OPTION, "fish"]].reset_index(drop=True)


def _refuse_empty_slots(table: pd.DataFrame, path: Path) -> None:
    problem = "the minimum size is not below the maximum"
    refuse_rows(table["min_size"] >= table["max_size"], str(path), "min_size", problem)
