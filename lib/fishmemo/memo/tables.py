"""Tables for a memorandum: tidy in the CSV, pivoted and rounded on the page."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from html import escape
from itertools import takewhile
from typing import Any

import numpy as np
import pandas as pd

from fishmemo import exchange, headings
from fishmemo.errors import NotebookError, suggestion
from fishmemo.formats import is_year
from fishmemo.memo import rounding
from fishmemo.memo.csv_file import to_csv
from fishmemo.memo.layout import (
    ABSENT,
    Cell,
    Flags,
    Format,
    Layout,
    Title,
    flagged,
    path,
    pivot,
    texts,
)
from fishmemo.memo.prose import fill
from fishmemo.memo.session import checked_label, checked_place, show, takes_exhibit
from fishmemo.render.html_table import html_table

MARK_NOTE = "\u2020 Differs from the published value."
# Typesetting more than this would take minutes and gigabytes, for pages that nobody reads.
# A wide table prints fewer rows, down to `_ALWAYS_WHOLE`.
MOST_ROWS, _MOST_CELLS, _ALWAYS_WHOLE = 1_000, 4_000, 250
_MOST_COLUMNS = 200


@takes_exhibit
def table(
    data: pd.DataFrame,
    label: str,
    caption: str,
    *,
    rows: Mapping[str, Title] | Sequence[str] | None = None,
    values: Mapping[str, Title] | Sequence[str] | None = None,
    across: Mapping[str, str] | Sequence[str] | None = None,
    bands: str | None = None,
    stack: bool = False,
    titles: Mapping[str, Title] | None = None,
    formats: Mapping[str, Format] | None = None,
    bold: Flags | None = None,
    marked: Flags | None = None,
    missing: str | None = None,
    notes: Sequence[str] = (),
    csv: pd.DataFrame | None = None,
    place: exchange.Place = "here",
) -> None:
    """Show a numbered table, which prose cites as `@tbl-<label>`, and save `tables/<label>.csv`.

    Parameters
    ----------
    data
        One observation a row. Rows and columns print in their order of appearance. In place of
        it and the label, a shipped notebook may give one of its `exhibits`: a frame with its notes.
    caption, notes
        Markdown, with Jinja expressions as in prose.
    rows, values
        The columns that name a row and those that fill it, each with its header. A tuple is a
        header under a group header. With neither, every column is shown under its own name.
        A plain list of columns takes the usual header and format of each name. It prints a dash
        for a missing value, and leaves out a column that has no value at all.
    across
        Columns whose values become headers, each with a title to stand above them, or "". In a
        list, each has its usual one. A lone listed value then has no header of its own.
    bands
        A column whose values become subheadings.
    stack
        With `across`, put each value column under a subheading, not side by side.
    titles, formats
        For a listed column, another header than its usual one. For any column, its decimal places
        or a function that gives its text.
    bold, marked
        The rows of `data` whose values are bold, or have a dagger because they differ from print.
        A mapping gives them for each value column.
    missing
        What to print for a missing value. Without it, one is an error.
    csv
        What to save, if not `data`.
    place
        `summary` puts it on page one, under the summary's first paragraph, and `appendix` after the
        references. With `saved`, it has its file and is not printed.
    """
    data = data.to_frame(data.name or "Value") if isinstance(data, pd.Series) else data
    whole = _with_index(data)
    levels = list(whole.columns[: whole.shape[1] - data.shape[1]])
    if isinstance(rows, Sequence) or isinstance(values, Sequence):
        if rows is None and not levels and not across:
            rows = _naming(whole, [*(values or ()), bands])
        named = [*(rows or ()), *(values or ()), *(across or ()), *filter(None, [bands])]
        usual = {name: headings.of(name)[1] for name in named}
        formats = {name: x for name, x in usual.items() if x is not None} | dict(formats or {})
        missing = ABSENT if missing is None else missing
    if across and not stack and isinstance(values, Sequence) and len(values) == 1:
        values = {values[0]: ""}
    rows, values, above = (_titled(x, data, titles or {}) for x in (rows, values, across))
    across = {name: " ".join(path(title)) for name, title in (above or {}).items()}
    if rows is None and values is None:
        data, values = whole, {name: name for name in whole.columns if name != bands}
    elif rows is None and not across:
        data, rows = whole, {name: name for name in levels if name not in (values or {})}
    elif (set(levels) - set(data)) & {*(rows or {}), *(across or {}), *(values or {}), bands}:
        data = whole
    rows, values, formats = rows or {}, values or {}, formats or {}
    for name in formats:
        if name not in whole:
            hint = suggestion(str(name), map(str, data.columns), otherwise="columns")
            if hint.startswith(" Did") and any(
                f'"{x}"' in hint for x in {*rows, *values} - set(formats)
            ):
                raise NotebookError(f'the table "{label}" has no column "{name}" to format.{hint}')
    names = [*rows, *values, *across, *([bands] if bands else [])]
    for name in names:
        if name not in data:
            hint = suggestion(str(name), map(str, data.columns), otherwise="columns")
            raise NotebookError(f'the table "{label}" has no column "{name}".{hint}')
    try:
        cells = {
            name: list(
                map(
                    Cell,
                    texts(data[name], formats.get(name), missing),
                    flagged(bold, name, data.index, name in values),
                    flagged(marked, name, data.index, name in values),
                )
            )
            for name in names
        }
        if across:
            layout = _pivoted(data, cells, rows, values, across, bands, stack)
        else:
            layout = _flat(data, cells, {**rows, **values}, bands)
    except (NotebookError, ValueError) as error:
        raise NotebookError(f'the table "{label}": {error}') from None
    lines = [line for line in map(fill, notes) if line.strip()]
    printed = {name: [cell.text for cell in cells[name]] for name in values}
    if not any("taken before rounding" in x for x in lines) and rounding.looks_off(data, printed):
        lines.append(rounding.NOTE)
    if any(cell.marked for _, row in layout.body for cell in row):
        lines.append(MARK_NOTE)
    saved = to_csv(data if csv is None else csv)
    keys = [str(name) for name in names if name not in values]
    stub = max(1, len(rows))
    bundle = _bundle(layout, stub, checked_label(label), fill(caption), lines, saved, keys)
    bundle[exchange.TABLE]["text_columns"] = _text_columns(data if csv is None else csv)
    bundle[exchange.TABLE]["place"] = checked_place(place)
    if csv is not None and not _numbers(data[list(values)]) <= _numbers(_with_index(csv)):
        shown = [*dict.fromkeys([*(name for name in names if name not in values), *values])]
        bundle[exchange.TABLE]["printed_csv"] = to_csv(data[shown])
    show(bundle)


def _naming(data: pd.DataFrame, others: Sequence[str | None]) -> list[str]:
    """The columns that name the rows: those that stand before the first of numbers."""
    leading = takewhile(lambda name: name == "year" or not _is_numeric(data[name]), data)
    return [name for name in leading if name not in others]


def _titled(
    columns: Mapping[str, Title] | Sequence[str] | None,
    data: pd.DataFrame,
    titles: Mapping[str, Title],
) -> Mapping[str, Title] | None:
    if not isinstance(columns, Sequence):
        return columns
    names = [columns] if isinstance(columns, str) else dict.fromkeys(columns)
    empty = [
        x for x in names if x in data and len(data) and (data[x].isna() | data[x].eq("")).all()
    ]
    kept = [name for name in names if name not in empty] or names
    usual = {name: headings.of(name, data.attrs)[0] for name in kept}
    return {name: titles.get(name, title) for name, title in usual.items()}


def _numbers(frame: pd.DataFrame) -> set[float]:
    values = frame.select_dtypes("number").to_numpy(float, na_value=np.nan)
    return set(values[~np.isnan(values)].tolist())


def plain_table(data: pd.DataFrame | pd.Series) -> dict[str, Any]:
    """The output for a frame that a cell shows by itself: all of it, with its own headers."""
    frame = data.to_frame("Value" if data.name is None else data.name) if data.ndim == 1 else data
    flat = _with_index(pd.DataFrame(frame))
    if flat.shape[1] == 0:
        return {"text/plain": "An empty table."}
    levels = flat.shape[1] - frame.shape[1]
    titles = [_title(name) for name in flat.columns]
    names = [" ".join(title) for title in titles]
    if above := " and ".join(str(name) for name in frame.columns.names if name is not None):
        titles[levels:] = [(above, *title) for title in titles[levels:]]
    columns = [flat.iloc[:, place] for place in range(flat.shape[1])]
    cells = [list(map(Cell, texts(column, None, ABSENT))) for column in columns]
    layout = Layout(
        titles=titles,
        numeric=[_is_numeric(column) for column in columns],
        body=[("", list(row)) for row in zip(*cells, strict=True)],
    )
    saved = to_csv(flat.set_axis(names, axis=1))
    bundle = _bundle(layout, max(1, levels), "", "", [], saved, names[:levels])
    bundle[exchange.TABLE]["text_columns"] = _text_columns(flat.set_axis(names, axis=1))
    return bundle


def _text_columns(frame: pd.DataFrame) -> list[str]:
    kinds = {
        str(name): pd.api.types.infer_dtype(x.astype(object))
        for name, x in frame.items()
        if x.dtype.kind == "O"
    }
    return [name for name, kind in kinds.items() if kind == "string"]


def _with_index(frame: pd.DataFrame) -> pd.DataFrame:
    """The frame with its index as columns, unless the index only counts the rows."""
    index = frame.index
    counts = index.dtype.kind in "iu" and index.equals(pd.RangeIndex(len(index)))
    if index.names == ["file_row"] or (index.names == [None] and (counts or index.empty)):
        return frame
    # Levels with no name still need different ones.
    names = [" " * place if name is None else name for place, name in enumerate(index.names)]
    return frame.reset_index(names=names, allow_duplicates=True).set_axis(index)


def _title(name: Any) -> tuple[str, ...]:
    parts = name if isinstance(name, tuple) else (name,)
    years = (f"{x:.0f}" if isinstance(x, float) and is_year(x) else x for x in parts)
    return tuple(exchange.printable(str(part)) for part in years if str(part).strip()) or ("",)


def _is_numeric(column: pd.Series) -> bool:
    return column.dtype.kind in "iuf"


def _flat(
    data: pd.DataFrame, cells: dict[str, list[Cell]], shown: Mapping[str, Title], bands: str | None
) -> Layout:
    body = [
        (cells[bands][i].text if bands else "", [cells[name][i] for name in shown])
        for i in range(len(data))
    ]
    titles = [_title(title) for title in shown.values()]
    return Layout(titles, [_is_numeric(data[name]) for name in shown], body)


def _pivoted(
    data: pd.DataFrame,
    cells: dict[str, list[Cell]],
    rows: Mapping[str, Title],
    values: Mapping[str, Title],
    across: Mapping[str, str],
    bands: str | None,
    stack: bool,
) -> Layout:
    stubs, entries = [], []
    for value, title in values.items():
        for i in range(len(data)):
            parts = [cells[bands][i].text] if bands else []
            band = ": ".join([*parts, *path(title)] if stack else parts)
            stub = [cells[name][i] for name in rows]
            key = (band, *(cell.text for cell in stub))
            top = () if stack else path(title)
            below = [
                part for name, above in across.items() for part in (above, cells[name][i].text)
            ]
            stubs.append((key, band, stub))
            entries.append((key, tuple(filter(None, (*top, *below))), cells[value][i]))
    titles, body = pivot(stubs, entries)
    numeric = [_is_numeric(data[name]) for name in rows] + [True] * len(titles)
    return Layout([*map(path, rows.values()), *titles], numeric, body)


def _bundle(
    layout: Layout, stub: int, label: str, caption: str, notes: list[str], csv: str, keys: list[str]
) -> dict[str, Any]:
    if (count := len(layout.titles)) > _MOST_COLUMNS:
        titles, numeric = layout.titles[:_MOST_COLUMNS], layout.numeric[:_MOST_COLUMNS]
        layout = Layout(titles, numeric, [(band, row[:_MOST_COLUMNS]) for band, row in layout.body])
        notes = [
            f"The first {_MOST_COLUMNS} of {count:,} columns. The workbook has them all.",
            *notes,
        ]
    most = min(MOST_ROWS, max(_ALWAYS_WHOLE, _MOST_CELLS // max(1, len(layout.titles))))
    if (count := len(layout.body)) > most:
        layout = replace(layout, body=layout.body[:most])
        notes = [f"The first {most:,} of {count:,} rows. The workbook has them all.", *notes]
    content = exchange.Table(
        label=label,
        caption=caption,
        header=layout.header(),
        rows=layout.rows(),
        numeric=layout.numeric,
        stub=stub,
        notes=notes,
        csv=csv,
        keys=keys,
    )
    html = f"<p>{escape(caption)}</p>" * bool(caption) + html_table(content)
    return {exchange.TABLE: content, "text/html": html, "text/plain": caption}
