"""What the tables of catch advice and of catch limits share: their years, and their units."""

import re
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from fishmemo import units
from fishmemo.errors import UserError
from fishmemo.inputs import described
from fishmemo.inputs.table import Column, Scan, refuse_rows
from fishmemo.units import Unit

# It is read as text, since councils write a fishing year as 2023/24, and a last year as 2032+.
YEAR = Column("year", "text", aliases=("fishing year", "yr"))
UNIT = Column("unit", "text", optional=True, blank=True, aliases=("units",))
_YEAR_LABEL = r"\W?((?:19|20|21)\d\d)(?:\.0|\s*[-/\u2013]\s*(\d\d|\d{4}))?\s*\+?"
_NOT_STATED = "not stated"


def years_of(labels: pd.Series, file: str) -> pd.Series:
    """Each label's year. A fishing year such as 2023/24 is named by the year in which it starts."""
    parts = labels.str.strip().str.extract(f"^{_YEAR_LABEL}$").astype(float)
    first, second = parts[0], parts[1]
    is_a_range = second.notna() & (second % 100 != (first + 1) % 100)
    problem = 'expected one year, such as 2023 or 2023/24, found "' + labels + '"'
    refuse_rows(first.isna() | is_a_range, file, "year", problem)
    return first.astype(int)


def stated_unit(scan: Scan, rows: pd.DataFrame, amounts: Sequence[str]) -> Unit | None:
    """The one unit in which a table says that its `amounts` are, or None if it says none.

    It may say so in a column `unit`, in brackets in a header, in a row under the headers, or in
    the description that a memorandum saved with it. All that it says must agree.
    """
    said = dict.fromkeys(rows.get("unit", pd.Series()).dropna().str.strip(), 'the column "unit"')
    for title in filter(None, map(scan.title, amounts)):
        saved = described.units_of_rows(Path(scan.name), title)
        said |= dict.fromkeys([] if saved is None else saved[rows.index], "its description")
        in_header = re.findall(r"[(\[](.*)[)\]]", title)
        under_header = [scan.grid.cells[title][0].as_py() or ""]
        said |= dict.fromkeys(filter(units.unit_of, in_header + under_header), f'"{title}"')
    found = None
    for text, place in said.items():
        if text in ("", _NOT_STATED):
            continue
        if not (unit := units.unit_of(text)):
            raise UserError(
                f'{scan.name}: {place} gives the unit "{text}". Expected one such as lb gutted, '
                "thousand lb, kg, mt or fish."
            )
        if found and not units.is_same(found, unit):
            raise UserError(
                f"{scan.name}: it has amounts in {found} and in {unit}. Expected one unit."
            )
        found = found if found and found.form else unit
    for title in filter(None, map(scan.title, amounts)):
        described.announce(Path(scan.name), title)
    return found
