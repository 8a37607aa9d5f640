"""Tables for a memorandum: tidy in the CSV, pivoted and rounded on the page."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from html import escape
from typing import Any

import numpy as np
import pandas as pd

from fishmemo import exchange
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
    grouped,
    path,
    pivot,
    texts,
)
from fishmemo.memo.other_frames import as_pandas
from fishmemo.memo.prose import fill
from fishmemo.memo.session import checked_label, checked_place, show, takes_exhibit
from fishmemo.memo.table_columns import (
    Columns,
    choose_columns,
    index_columns,
    is_numeric,
    naming_columns,
    refuse_misspelled_formats,
    refuse_unknown_columns,
    usual_formats,
    with_index,
)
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
    units: Mapping[str, str] | None = None,
    place: exchange.Place = "here",
) -> None:
    """Show a numbered table, which prose cites as `@tbl-<label>`, and save `tables/<label>.csv`.

    Parameters
    ----------
    data
        A frame of pandas or polars, with one observation a row. Rows and columns print in their
        order of appearance. In place of it and the label, a shipped notebook may give one of its
        `exhibits`: a frame with its notes.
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
    units
        The unit of each saved column that has one, such as `thousand lb gutted`. A link from
        another memorandum converts by it.
    place
        `summary` puts it on page one, under the summary's first paragraph, and `appendix` after the
        references. With `saved`, it has its file and is not printed.
    """
    data, csv, bold, marked = map(as_pandas, (data, csv, bold, marked))
    if not isinstance(data, pd.DataFrame | pd.Series):
        raise NotebookError(
            f'the table "{label}" needs a frame of pandas or polars, not a {type(data).__name__}'
        )
    data = data.to_frame(data.name or "Value") if isinstance(data, pd.Series) else data
    formats = formats or {}
    if isinstance(rows, Sequence) or isinstance(values, Sequence):
        # A plain list of columns asks for the usual choices.
        if rows is None and not across and not index_columns(data):
            rows = naming_columns(data, values, bands)
        formats = usual_formats(rows, values, across, bands) | dict(formats)
        missing = ABSENT if missing is None else missing
    known = with_index(data).columns
    data, columns = choose_columns(data, rows, values, across, bands, stack, titles)
    refuse_misspelled_formats(data, label, columns, formats, known)
    refuse_unknown_columns(data, label, columns)

    try:
        cells = _cells(data, columns, formats, missing, bold, marked)
        layout = _layout(data, cells, columns, stack)
    except (NotebookError, ValueError) as error:
        raise NotebookError(f'the table "{label}": {error}') from None
    all_notes = _notes(notes, data, columns, cells, layout)

    saved = data if csv is None else csv
    saved_text = to_csv(saved)
    keys = [str(name) for name in columns.keys]
    stub = max(1, len(columns.rows))
    bundle = _bundle(layout, stub, checked_label(label), fill(caption), all_notes, saved_text, keys)
    content = bundle[exchange.TABLE]
    content["text_columns"] = _text_columns(saved)
    content["place"] = checked_place(place)
    content["headings"] = _headings(columns)
    content["units"] = _checked_units(units or {}, saved, label)
    if csv is not None and _lacks_printed_numbers(csv, data, columns):
        shown = list(dict.fromkeys([*columns.keys, *columns.values]))
        content["printed_csv"] = to_csv(data[shown])
    show(bundle)


def _headings(columns: Columns) -> dict[str, str]:
    """Each column's header on one line. A unit in it is the printed one, and so is left out."""
    titles = {**columns.across, **columns.rows, **columns.values}
    parts = {name: [re.sub(r"\s*\(.*?\)", "", x) for x in path(y)] for name, y in titles.items()}
    return {str(name): ": ".join(filter(None, some)) for name, some in parts.items()}


def _checked_units(units: Mapping[str, str], saved: pd.DataFrame, label: str) -> dict[str, str]:
    for name in units:
        if name not in saved:
            hint = suggestion(str(name), map(str, saved.columns), otherwise="columns")
            raise NotebookError(
                f'the table "{label}" saves no column "{name}" to give a unit.{hint}'
            )
    return {str(x): unit if isinstance(unit, dict) else str(unit) for x, unit in units.items()}


def _cells(
    data: pd.DataFrame,
    columns: Columns,
    formats: Mapping[str, Format],
    missing: str | None,
    bold: Flags | None,
    marked: Flags | None,
) -> dict[str, list[Cell]]:
    """Each shown column's cells as they print, in the order of the frame's rows."""
    cells = {}
    for name in columns.names:
        is_value = name in columns.values
        form = formats.get(name, grouped(data[name]) if is_value else None)
        printed = texts(data[name], form, missing)
        is_bold = flagged(bold, name, data.index, is_value)
        is_marked = flagged(marked, name, data.index, is_value)
        cells[name] = list(map(Cell, printed, is_bold, is_marked))
    return cells


def _notes(
    given: Sequence[str],
    data: pd.DataFrame,
    columns: Columns,
    cells: dict[str, list[Cell]],
    layout: Layout,
) -> list[str]:
    """The author's notes, filled in, and then any that the rounding or a dagger calls for."""
    notes = [note for note in map(fill, given) if note.strip()]
    printed = {name: [cell.text for cell in cells[name]] for name in columns.values}
    explains_rounding = any("taken before rounding" in note for note in notes)
    if not explains_rounding and rounding.looks_off(data, printed):
        notes.append(rounding.NOTE)
    if any(cell.marked for _, row in layout.body for cell in row):
        notes.append(MARK_NOTE)
    return notes


def _lacks_printed_numbers(saved: pd.DataFrame, data: pd.DataFrame, columns: Columns) -> bool:
    """Whether the table prints a number that is nowhere in the frame that is saved for it."""
    printed = _numbers(data[list(columns.values)])
    return not printed <= _numbers(with_index(saved))


def _numbers(frame: pd.DataFrame) -> set[float]:
    values = frame.select_dtypes("number").to_numpy(float, na_value=np.nan)
    return set(values[~np.isnan(values)].tolist())


def plain_table(data: pd.DataFrame | pd.Series) -> dict[str, Any]:
    """The output for a frame that a cell shows by itself: all of it, with its own headers."""
    frame = data.to_frame("Value" if data.name is None else data.name) if data.ndim == 1 else data
    flat = with_index(pd.DataFrame(frame))
    if flat.shape[1] == 0:
        return {"text/plain": "An empty table."}
    levels = flat.shape[1] - frame.shape[1]
    titles = [_title(name) for name in flat.columns]
    names = [" ".join(title) for title in titles]
    if above := " and ".join(str(name) for name in frame.columns.names if name is not None):
        titles[levels:] = [(above, *title) for title in titles[levels:]]
    columns = [flat.iloc[:, position] for position in range(flat.shape[1])]
    forms = [None] * levels + [grouped(column) for column in columns[levels:]]
    cells = [
        list(map(Cell, texts(x, form, ABSENT))) for x, form in zip(columns, forms, strict=True)
    ]
    layout = Layout(
        titles=titles,
        numeric=[is_numeric(column) for column in columns],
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


def _title(name: Any) -> tuple[str, ...]:
    parts = name if isinstance(name, tuple) else (name,)
    years = (f"{x:.0f}" if isinstance(x, float) and is_year(x) else x for x in parts)
    return tuple(exchange.printable(str(part)) for part in years if str(part).strip()) or ("",)


def _layout(
    data: pd.DataFrame, cells: dict[str, list[Cell]], columns: Columns, stack: bool
) -> Layout:
    """Arrange the cells under their headers, pivoted if any column goes across."""
    if columns.across:
        return _pivoted(data, cells, columns, stack)
    return _flat(data, cells, columns)


def _flat(data: pd.DataFrame, cells: dict[str, list[Cell]], columns: Columns) -> Layout:
    """Lay a table out with one printed row for each row of the frame."""
    shown, bands = {**columns.rows, **columns.values}, columns.bands
    body = [
        (cells[bands][i].text if bands else "", [cells[name][i] for name in shown])
        for i in range(len(data))
    ]
    titles = [_title(title) for title in shown.values()]
    return Layout(titles, [is_numeric(data[name]) for name in shown], body)


def _pivoted(
    data: pd.DataFrame, cells: dict[str, list[Cell]], columns: Columns, stack: bool
) -> Layout:
    """Lay a table out with the values of its `across` columns as headers."""
    stubs, entries = [], []
    for value, title in columns.values.items():
        for i in range(len(data)):
            parts = [cells[columns.bands][i].text] if columns.bands else []
            band = ": ".join([*parts, *path(title)] if stack else parts)
            stub = [cells[name][i] for name in columns.rows]
            key = (band, *(cell.text for cell in stub))
            top = () if stack else path(title)
            below: list[str] = []
            for name, above in columns.across.items():
                below += [above, cells[name][i].text]
            stubs.append((key, band, stub))
            entries.append((key, tuple(filter(None, (*top, *below))), cells[value][i]))
    titles, body = pivot(stubs, entries)
    numeric = [is_numeric(data[name]) for name in columns.rows] + [True] * len(titles)
    return Layout([*map(path, columns.rows.values()), *titles], numeric, body)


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
    html_caption = f"<p>{escape(caption)}</p>" if caption else ""
    html = html_caption + html_table(content)
    return {exchange.TABLE: content, "text/html": html, "text/plain": caption}
