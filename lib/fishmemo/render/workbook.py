"""All of a memorandum's tables as one Excel workbook, tidy and unrounded as in their CSV files."""

import csv
import io
import re
from collections.abc import Sequence
from datetime import datetime
from functools import lru_cache
from typing import Any, NamedTuple

from fishmemo.exchange import Table
from fishmemo.render.document import Document, exhibit, table_title
from fishmemo.render.files import stem
from fishmemo.render.nodes import attribute, has_class, walk

WORKBOOK = "tables.xlsx"
MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

# A code with a leading zero, and an ID longer than Excel's 15 digits, stay text.
_NUMBER = re.compile(r"-?(0|[1-9]\d{0,14})(\.\d+)?(e[-+]?\d{1,3})?|")
_DATE = re.compile(r"((19|2\d)\d\d-\d\d-\d\d)?")
_INFINITE = ("inf", "-inf")
_MOST_ROWS, _MOST_COLUMNS, _LONGEST_NAME, _LONGEST_TEXT = 1_048_576, 16_384, 31, 32_767
# Above this many characters, each row goes to disk as it is written.
_MOST_IN_MEMORY = 2_000_000


class _Sheet(NamedTuple):
    """A table's `number` in the memorandum, such as `Table 3`, and its content as CSV."""

    number: str
    label: str
    caption: str
    text: str
    text_columns: tuple[str, ...] = ()


def workbook(document: Document) -> bytes:
    """The file's content, which is empty if no table is saved. The first sheet lists the others.

    A table that prints totals or averages which its CSV file lacks has a second sheet, with them.
    """
    sheets = []
    for item in (x for x in walk(document.blocks) if has_class(x, "tbl")):
        place = exhibit(item)[0]
        table, count = document.contents.tables[place], attribute(item, "number")
        if table["csv"]:
            label, number = stem("table", table["label"], place + 1), count and f"Table {count}"
            sheets.append(_sheet(table, number, label, table_title(item)))
            if printed := table.get("printed_csv"):
                about = "The rows that the page shows, with its totals and averages."
                sheets.append(
                    _Sheet(number, f"{label[: _LONGEST_NAME - 8]} printed", about, printed)
                )
    for table in document.contents.saved_tables:
        sheets.append(_sheet(table, "", table["label"], "Saved, and not printed."))
    heading = (document.title, *filter(None, [document.look.series, *document.banners]))
    return _written(heading, tuple(sheets)) if sheets else b""


def _sheet(table: Table, number: str, label: str, caption: str) -> _Sheet:
    return _Sheet(number, label, caption, table["csv"], tuple(table.get("text_columns", ())))


@lru_cache(4)
def _written(heading: tuple[str, ...], sheets: tuple[_Sheet, ...]) -> bytes:
    import xlsxwriter

    content = io.BytesIO()
    large = sum(len(sheet.text) for sheet in sheets) > _MOST_IN_MEMORY
    with xlsxwriter.Workbook(content, {"constant_memory" if large else "in_memory": True}) as book:
        book.set_properties({"title": heading[0], "created": datetime(1980, 1, 1)})
        bold, index = book.add_format({"bold": True}), book.add_worksheet("Contents")
        dated = book.add_format({"num_format": "yyyy-mm-dd"})
        index.set_column(0, 0, 10)
        index.set_column(1, 1, _LONGEST_NAME)
        for row, text in enumerate(heading):
            index.write_string(row, 0, text, bold)
        for row, (number, label, caption, text, words) in enumerate(sheets, len(heading) + 1):
            name = label[:_LONGEST_NAME]
            if name.casefold() in ("history", *map(str.casefold, book.sheetnames)):
                name = f"{label[: _LONGEST_NAME - 6]} ({row})"
            index.write_string(row, 0, number)
            index.write_url(row, 1, f"internal:'{name}'!A1", string=name)
            sheet = book.add_worksheet(name)
            if heading[1:]:
                sheet.set_header("&R" + ", ".join(heading[1:]).replace("&", "&&")[:240])
            whole = _fill(sheet, _rows(text), words, bold, dated)
            short = "" if whole else " (Cut to Excel's size. The CSV file is whole.)"
            index.write_string(row, 2, caption + short)
    return content.getvalue()


def _rows(text: str) -> list[list[str]]:
    csv.field_size_limit(max(len(text), csv.field_size_limit()))
    return list(csv.reader(io.StringIO(text, newline="")))


def _fill(sheet: Any, rows: list[list[str]], words: Sequence[str], bold: Any, dated: Any) -> bool:
    """Whether all of the rows fit. The columns named in `words` stay text."""
    sheet.freeze_panes(1, 0)
    kinds = []
    for place, (title, *cells) in enumerate(zip(*rows, strict=False)):
        typed = _as_typed(title) not in words
        numbers = typed and all(_NUMBER.fullmatch(x) or x in _INFINITE for x in cells)
        dates = typed and all(map(_DATE.fullmatch, cells))
        sheet.set_column(
            place, place, min(50, max(12, len(title), *(() if numbers else map(len, cells))) + 2)
        )
        sheet.write_string(0, place, _as_typed(title), bold)
        kinds.append((numbers, dates))
    for row, cells in enumerate(rows[1:], 1):
        for place, (cell, (numbers, dates)) in enumerate(zip(cells, kinds, strict=False)):
            if cell and dates:
                sheet.write_datetime(row, place, datetime.fromisoformat(cell), dated)
            elif cell and numbers and cell not in _INFINITE:
                sheet.write_number(row, place, float(cell))
            elif cell:
                sheet.write_string(row, place, _as_typed(cell))
    longest = max(len(cell) for row in rows for cell in row)
    return len(rows) <= _MOST_ROWS and len(rows[0]) <= _MOST_COLUMNS and longest <= _LONGEST_TEXT


def _as_typed(text: str) -> str:
    """Without the apostrophe that a CSV file needs, since a sheet's text is never run."""
    return re.sub(r"^'(?=\s*[=+\-@])", "", text)
