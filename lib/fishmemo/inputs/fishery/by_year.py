"""Tables with a row for each year and a column for each age."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from fishmemo.errors import UserError
from fishmemo.inputs.columns import YEAR
from fishmemo.inputs.fishery.at_age import AGE, AMOUNT, age_headers, refuse_gaps
from fishmemo.inputs.fishery.lowestoft import is_lowestoft, read_lowestoft
from fishmemo.inputs.numbers import header_number
from fishmemo.inputs.table import Column, checked_frame, scan_table
from fishmemo.inputs.text import read_bytes
from fishmemo.parameters import Reading

# A line, any blank rows, and then a line that starts with a year.
_FIRST_YEAR = re.compile(
    rb"(?:\A(?:\xef\xbb\xbf)?|(?<=[\r\n]))([ ,;\t]*+[^\s,;][^\r\n]*+)[\s,;]*[\r\n]"
    rb'"?(?:1[89]|2[01])\d\d"?([,;\t])([^\r\n]*)'
)
_HEAD_BYTES = 20_000


def read_year_by_age(
    path: Path,
    reading: Reading | None = None,
    groups: Sequence[Column] = (),
    gaps: bool = False,
    kinds: tuple[int, ...] = (),
    unit: str = "",
) -> pd.DataFrame:
    """Amounts at consecutive ages (columns), indexed by any `groups` present and then by year.

    The file has a column for each age, or else a column `age` and one of amounts. A `total`
    column is not an age, and is left out. Unless `gaps` is true, every group must have every year.
    It may also be a matrix from R, with years as row names, or a Lowestoft file of these `kinds`.
    A memorandum's saved table is converted to the `unit`, if one is given.
    """
    data = read_bytes(Path(path))
    if is_lowestoft(data):
        return read_lowestoft(data, path, kinds)
    total = Column("total", optional=True, blank=True)
    keys = [*(group.name for group in groups), "year"]
    columns = [*groups, YEAR, replace(AGE, optional=True), total]
    scan = scan_table(
        _with_corner(data), str(path), columns, replace(AMOUNT, unit=unit), reading=reading
    )
    table = checked_frame(scan, [*keys, "age"])
    keys = [key for key in keys if key in table]
    table = table.drop(columns="total", errors="ignore")
    if "age" in table:
        table = _widened(table, keys, path)
    years = range(table["year"].min(), table["year"].max() + 1)
    parts = table.groupby(keys[:-1], sort=False) if keys[:-1] else [((), table)]
    for group, part in parts:
        if not gaps:
            refuse_gaps(pd.Index(part["year"]), ", ".join([str(path), *group]), "year", years)
    table = table.sort_values("year", kind="stable").set_index(keys)
    if table.columns.empty:
        raise UserError(f"{path}: expected a column for each age")
    table = table.set_axis(age_headers(table.columns, path), axis=1).sort_index(axis=1)
    refuse_gaps(table.columns, str(path), "age")
    return table


def is_matrix(path: Path, reading: Reading | None = None) -> bool:
    """Whether a table has its ages across, and not in a column."""
    data = read_bytes(Path(path))
    if is_lowestoft(data) or _with_corner(data) != data:
        return True
    scan = scan_table(data, str(path), [replace(YEAR, optional=True)], AMOUNT, reading=reading)
    return sum(header_number(title) is not None for title in scan.columns) > 1


def _with_corner(data: bytes) -> bytes:
    """R gives its row names an empty header, or none. If they are years, one is added."""
    match = _FIRST_YEAR.search(data[:_HEAD_BYTES])
    if not match or re.search(rb"(?i)year|\0", data[: match.end(1)]):
        return data
    head, mark, rest = match.groups()
    corner, _, others = head.partition(mark)
    above, below = data[: match.start(1)], data[match.end(1) :]
    if corner in (b"", b'""'):
        return above + b"year" + mark + others + below
    return above + b"year" + mark + head + below if head.count(mark) == rest.count(mark) else data


def _widened(table: pd.DataFrame, keys: list[str], path: Path) -> pd.DataFrame:
    amounts = table.columns.difference([*keys, "age"])
    if len(amounts) != 1:
        raise UserError(f"{path}: expected one column of amounts beside the year and age")
    wide = table.pivot_table(amounts[0], keys, "age", sort=False)
    for key, row in wide[wide.isna().any(axis=1)].head(1).iterrows():
        place = ", ".join(map(str, key)) if isinstance(key, tuple) else key
        raise UserError(f"{path}: nothing for age {row.isna().idxmax():g} in {place}")
    return wide.rename(columns="{:g}".format).reset_index()
