"""The cells of a spreadsheet as text."""

import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any
from xml.etree import ElementTree

from fishmemo.errors import UserError, suggestion
from fishmemo.inputs.text import check_size

# Marks a number that a workbook stored as a number, so that no decimal mark is guessed for it.
STORED_NUMBER = "\x1f"

MOST_EMPTY_CELLS = 2_000_000

_FILLED = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>/]*>')
_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"([^>/]*)>(<f\b(?:[^>]*/>|.*?</f>))?(?:<v>([^<]*)</v>)?')


@dataclass(frozen=True)
class Sheet:
    """A sheet's `rows`, and the first row, last row and column of cells `merged` down."""

    rows: list[list[Any]]
    merged: list[tuple[int, int, int]]

    def fill_merged(self, header: int) -> list[int]:
        """Give each row below the header the value of its merged cells. Returns their columns."""
        below = [x for x in self.merged if header < x[0] < len(self.rows)]
        for first, last, column in below:
            for row in self.rows[first + 1 : last + 1]:
                row[column : column + 1] = self.rows[first][column : column + 1]
        return sorted({column for *_, column in below})


def read_sheets(data: bytes, name: str, sheet: str | None) -> dict[str, Sheet]:
    """The named sheet, or all."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        archive = zipfile.ZipFile(io.BytesIO(data)) if data.startswith(b"PK") else None
        if archive:
            check_size(f"{name}, unpacked", sum(member.file_size for member in archive.infolist()))
            _refuse_sprawl(archive, name)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        if sheet is not None and sheet not in book.sheet_names:
            hint = suggestion(sheet, book.sheet_names, otherwise="sheets")
            raise UserError(f'{name}: no sheet "{sheet}".{hint}')
        sheets = {}
        for title in [sheet] if sheet else book.sheet_names:
            found = book.get_sheet_by_name(title)
            rows: list[list[Any]] = found.to_python(skip_empty_area=False)
            for y, x, text in _failed_cells(archive, title) if archive else ():
                if y < len(rows) and x < len(rows[y]):
                    rows[y][x] = text
            ranges = found.merged_cell_ranges or []
            sheets[title] = Sheet(rows, [(a[0], b[0], a[1]) for a, b in ranges if a[0] < b[0]])
    except (CalamineError, zipfile.BadZipFile, ElementTree.ParseError) as error:
        raise UserError(f"{name}: not a readable Excel workbook: {error}") from None
    return sheets


def _column_number(letters: bytes) -> int:
    return int(sum((x - 64) * 26**place for place, x in enumerate(reversed(letters))))


def _refuse_sprawl(archive: zipfile.ZipFile, name: str) -> None:
    """A sheet is read as one block, so a stray cell far from the table can fill the memory."""
    for member in archive.namelist():
        if member.startswith("xl/worksheets/") and member.endswith(".xml"):
            cells = _FILLED.findall(archive.read(member))
            last = max(cells, key=lambda cell: int(cell[1]), default=(b"A", b"1"))
            widest = max(cells, key=lambda cell: (len(cell[0]), cell[0]), default=last)
            if int(last[1]) * _column_number(widest[0]) > max(MOST_EMPTY_CELLS, 20 * len(cells)):
                stray = " or ".join(dict.fromkeys(b"".join(x).decode() for x in (last, widest)))
                raise UserError(f"{name}: the cell {stray} lies far from the table. Clear it.")


def _failed_cells(archive: zipfile.ZipFile, title: str) -> Iterator[tuple[int, int, str]]:
    """The row, column and text of each error and uncomputed formula, which would pass as blank."""
    if "xl/workbook.xml" not in archive.namelist():
        return
    book, links = (
        ElementTree.fromstring(archive.read(f"xl/{x}"))
        for x in ("workbook.xml", "_rels/workbook.xml.rels")
    )
    names = [x.attrib.values() for x in book.iterfind("{*}sheets/*") if x.get("name") == title]
    for link in (x for x in links if names and x.get("Id") in names[0]):
        content = archive.read("xl/" + link.attrib["Target"].removeprefix("/").removeprefix("xl/"))
        cells = _CELL.findall(content) if b't="e"' in content or b"<f" in content else []
        for letters, row, kind, formula, value in cells:
            if b't="e"' in kind or (formula and not value and b't="str"' not in kind):
                yield (
                    int(row) - 1,
                    _column_number(letters) - 1,
                    value.decode() or "#UNCOMPUTED FORMULA",
                )


def plain(cell: Any) -> str:
    """A cell's text."""
    return stored(cell).removeprefix(STORED_NUMBER)


def stored(cell: Any) -> str:
    """A cell's text, with a mark before a number."""
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        # A spreadsheet keeps 15 digits, so a longer whole number is shown as rounded.
        exact = float(cell).is_integer() and abs(cell) < 1e15
        return STORED_NUMBER + (
            str(int(cell)) if exact else f"{cell:.14E}" if abs(cell) >= 1e15 else repr(cell)
        )
    if isinstance(cell, datetime | date):
        return cell.isoformat()[:10]
    return str(cell)
