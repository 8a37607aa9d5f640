"""What the tables of catch advice and of catch limits share: their years, and their units."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from fishmemo import units
from fishmemo.errors import UserError
from fishmemo.inputs import described
from fishmemo.inputs.columns import name_key
from fishmemo.inputs.table import Column, Scan, refuse_rows, scan_table
from fishmemo.parameters import Reading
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


def scan_with_units(
    data: bytes,
    file: str,
    columns: Sequence[Column],
    headers: Mapping[str, str],
    reading: Reading | None,
) -> Scan:
    """The table, in which a header may have a unit after the name, as `ABC (lb gw)` does."""
    loose = [replace(column, optional=True) for column in columns]
    plain = scan_table(data, file, loose, headers=headers, reading=reading)
    found = dict(headers)
    for column in (x for x in columns if not plain.title(x.name)):
        names = [name_key(name) for name in (column.name, *column.aliases)]
        titles = [x for x in plain.unused if name_key(units.in_header(x)[0]) in names]
        if len(titles) > 1:
            raise UserError(
                f'{file}: the columns "{titles[0]}" and "{titles[1]}" could both be '
                f'"{column.name}". Keep one.'
            )
        if titles:
            found[column.name] = titles[0]
    return scan_table(data, file, columns, headers=found, reading=reading)


def said_of(scan: Scan, title: str, rows: pd.Index, chosen: Sequence[Any] = ()) -> list[str]:
    """What a column's header, any row of units and its saved description say of its unit.

    `rows` are all the rows of data. The description is asked about those `chosen`, or else all.
    """
    saved = described.units_of_rows(Path(scan.name), title)
    described.announce(Path(scan.name), title)
    under_header = "" if scan.grid.rows[0] in rows else scan.grid.cells[title][0].as_py() or ""
    said = [units.in_header(title)[1], under_header.strip(" ()[]-")]
    return [*said, *([] if saved is None else saved[list(chosen or rows)])]


def one_unit(said: Iterable[str], place: str, given: Unit | None = None) -> Unit | None:
    """The unit that several texts agree on, or None if they name none.

    A text may say only `whole` or `gutted`. The unit is then the one `given`, or else pounds.
    """
    texts = [text for text in dict.fromkeys(said) if text not in ("", _NOT_STATED)]
    found = None
    for text in sorted(texts, key=lambda text: bool(units.form_of(text))):
        unit = units.unit_of(text)
        if form := units.form_of(text):
            unit = replace(found or given or units.POUNDS, form=form)
        if not unit or (form and unit.measures == "fish"):
            raise UserError(
                f'{place}: "{text}" is not a whole unit that we know. Expected one such as '
                "lb gutted, thousand lb, kg, mt or fish."
            )
        if found and not units.is_same(found, unit):
            raise UserError(f"{place}: it has amounts in {found} and in {unit}. Expected one unit.")
        found = found if found and found.form else unit
    return found


def stated_unit(
    scan: Scan, rows: pd.DataFrame, amounts: Sequence[str], given: Unit | None = None
) -> Unit | None:
    """The one unit in which a table says that its `amounts` are, or None if it says none.

    Besides the ways of `said_of`, it may have a column `unit`. `given` is as in `one_unit`.
    """
    said = list(rows.get("unit", pd.Series()).dropna().str.strip())
    for title in filter(None, map(scan.title, amounts)):
        own = said_of(scan, title, rows.index)
        one_unit(own, f'{scan.name}, column "{title}"', given)
        said += own
    return one_unit(said, scan.name, given)
