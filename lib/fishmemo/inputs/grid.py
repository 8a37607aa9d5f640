"""Find the table in a CSV, TSV or Excel file, and give its cells as text with their row numbers."""

import csv
import io
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

import numpy as np
import pyarrow as pa
from pyarrow import csv as arrow_csv

from fishmemo.errors import UserError, remark
from fishmemo.inputs import footers, settled
from fishmemo.inputs.text import NUL, decode, mark_nuls
from fishmemo.inputs.workbook import STORED_NUMBER, plain, read_sheets, stored
from fishmemo.parameters import FileReading

MOST_TITLE_ROWS = 50
MOST_PROBLEMS = 10

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_DELIMITERS = ",;\t|"

# The most rows of totals and notes under a table.
_MOST_FOOTER_ROWS = 30


@dataclass(frozen=True)
class Damage:
    """A row that cannot be read: its `fields`, what is wrong, and the `cells` that it reached."""

    fields: list[str]
    problem: str
    cells: dict[str, str]


@dataclass(frozen=True)
class Grid:
    """The wanted columns of a table as text, by header, and each row's number in the file.

    A forgiving header leaves `damaged` rows out, and counts the flaws that it `repaired`. Any other
    gives the kind of each row of a possible `footer`. `titles` has every header, wanted or not.
    """

    cells: dict[str, pa.Array]
    rows: np.ndarray
    delimiter: str = ""
    damaged: dict[int, Damage] = field(default_factory=dict)
    repaired: dict[str, int] = field(default_factory=dict)
    footer: dict[int, str] = field(default_factory=dict)
    titles: tuple[str, ...] = ()

    def where(self, kept: np.ndarray) -> "Grid":
        """The rows that a mask keeps."""
        mask = pa.array(kept)
        cells = {title: column.filter(mask) for title, column in self.cells.items()}
        return replace(self, cells=cells, rows=self.rows[kept])


@dataclass(frozen=True)
class Header:
    """How to know a table's header row, and which of its columns to load.

    In a `whole` table every column counts, so one with values and no header is an error. A
    `forgiving` reader judges damaged rows for itself. A first row that is `complete` ends the
    search for a header. With `repeats`, two columns may have one header, and the last is loaded.
    """

    score: Callable[[Sequence[str]], int]
    wanted: Callable[[str], bool]
    whole: bool = False
    forgiving: bool = False
    complete: Callable[[Sequence[str]], bool] | None = None
    within: int = MOST_TITLE_ROWS
    repeats: bool = False


def read_grid(data: bytes, name: str, header: Header, reading: FileReading) -> Grid:
    """The table whose header row scores best."""
    if data.startswith(_WORKBOOK_MARKS):
        if "sheet" in reading:
            settled.count_use("sheet")
        return _from_workbook(data, name, header, reading.get("sheet"))
    data, nuls = mark_nuls(data) if header.forgiving else (data, 0)
    if not data.isascii() or b"\0" in data:
        if "encoding" in reading:
            settled.count_use("encoding")
        remedy = ', or name its code page, as in "reading: {encoding: cp1250}"'
        data = decode(data, name, reading.get("encoding"), remedy).encode()
    grid = _from_text(data.rstrip(b"\x1a"), name, header)
    return _without_nuls(grid, nuls) if nuls else grid


def _without_nuls(grid: Grid, nuls: int) -> Grid:
    """A NUL damages its row only if it lies in a wanted column."""
    marked = np.zeros(len(grid.rows), dtype=bool)
    for column in grid.cells.values():
        marked |= np.array([NUL in text for text in column.to_pylist()], dtype=bool)
    damaged = dict(grid.damaged)
    for index in np.flatnonzero(marked):
        cells = {t: column[index].as_py().replace(NUL, "") for t, column in grid.cells.items()}
        damaged[int(grid.rows[index])] = Damage([*cells.values()], "holds a NUL byte", cells)
    repaired = grid.repaired | {"A NUL byte in a column not used": max(0, nuls - int(marked.sum()))}
    return replace(grid.where(~marked), damaged=damaged, repaired=repaired)


def report_problems(problems: Sequence[str], total: int | None = None) -> None:
    """Raise one error that lists the first problems and counts the rest."""
    if problems:
        rest = (total or len(problems)) - len(problems[:MOST_PROBLEMS])
        more = [f"... and {rest:,} more"] if rest else []
        raise UserError("\n".join([*problems[:MOST_PROBLEMS], *more]))


def _records(data: bytes, delimiter: str, strict: bool = False) -> Iterator[list[str]]:
    text = io.TextIOWrapper(io.BytesIO(data), encoding="utf-8", newline="")
    return csv.reader(text, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _best_row(rows: Iterable[Sequence[str]], header: Header) -> tuple[tuple[int, int], int]:
    """The score of the likeliest header row, and its index. Of equals, the widest, then first."""
    scores = [
        (header.score(row), sum(bool(cell.strip()) for cell in row))
        for row in islice(rows, header.within)
    ]
    best = max(scores, default=(0, 0))
    return best, scores.index(best) if scores else 0


def _from_text(data: bytes, name: str, header: Header) -> Grid:
    if not data or data.isspace():
        raise UserError(f"{name}: the file is empty")
    try:
        delimiter, header_index = _layout(data, header)
        head = list(islice(_records(data, delimiter), header_index + 1))
        grid = _regular(data, delimiter, head, name, header)
    except csv.Error as error:
        raise UserError(f"{name}: not a readable table: {error}") from None
    if grid is None:
        grid = _from_rows(_strict_records(data, delimiter, name), header_index, name, header)
    return replace(grid, delimiter=delimiter)


def _layout(data: bytes, header: Header) -> tuple[str, int]:
    """The delimiter, and the index of the header row."""
    if header.complete and header.complete(next(_records(data, ","))):
        return ",", 0
    found = {mark: _best_row(_records(data, mark), header) for mark in _DELIMITERS}
    delimiter = max(found, key=lambda mark: found[mark][0])
    return delimiter, found[delimiter][1]


def _strict_records(data: bytes, delimiter: str, name: str) -> Iterator[list[str]]:
    number = 0
    try:
        for number, record in enumerate(_records(data, delimiter), 1):
            if any("\n" in cell and cell.count(delimiter) >= len(record) for cell in record):
                raise UserError(f"{name}, row {number}: a quotation mark is never closed")
            yield record
    except csv.Error:
        raise UserError(f"{name}, row {number + 1}: a quotation mark is never closed") from None


def _regular(
    data: bytes, delimiter: str, head: list[list[str]], name: str, header: Header
) -> Grid | None:
    """The fast way, for a file whose every row is one line with the header's fields; else None."""
    titles = head[-1]
    above = "".join(cell for row in head for cell in row)
    if re.search("[\r\n]", above) or not all(title.strip() for title in titles):
        return None
    if b'"' in data and (data.count(b'"') % 2 or delimiter.encode() + b' "' in data):
        return None
    last = data[-2000:].rstrip(b" \r\n" + delimiter.encode()).rpartition(b"\n")[2]
    cells = last.decode(errors="ignore").replace('"', "").split(delimiter)
    if not header.forgiving and footers.kind_of(cells, set_apart=True):
        return None
    wanted = _wanted_columns(titles, name, header)
    try:
        table = arrow_csv.read_csv(
            pa.BufferReader(data),
            arrow_csv.ReadOptions(
                skip_rows=len(head),
                column_names=[str(index) for index in range(len(titles))],
                use_threads=False,
            ),
            arrow_csv.ParseOptions(delimiter=delimiter, ignore_empty_lines=False),
            arrow_csv.ConvertOptions(
                include_columns=[str(index) for index in wanted],
                column_types={str(index): pa.large_string() for index in wanted},
                check_utf8=False,
            ),
        )
    except pa.ArrowInvalid:
        return None
    lines = _count(data, "\n") + (not data.endswith(b"\n"))
    if not wanted or len(head) + table.num_rows != lines:
        return None
    columns = {title: table[str(index)].combine_chunks() for index, title in wanted.items()}
    return Grid(columns, np.arange(len(head) + 1, lines + 1), titles=_headers(titles))


def _count(data: bytes, character: str) -> int:
    """As `bytes.count`, several times faster, and a block at a time to spare memory."""
    view, block = np.frombuffer(data, np.uint8), 2**20
    blocks = (view[start : start + block] for start in range(0, len(view), block))
    return sum(int(np.count_nonzero(some == ord(character))) for some in blocks)


def _wanted_columns(titles: Sequence[str], name: str, header: Header) -> dict[int, str]:
    wanted = {i: t.strip() for i, t in enumerate(titles) if t.strip() and header.wanted(t)}
    names = list(wanted.values())
    for title in names:
        if names.count(title) > 1 and not header.repeats:
            raise UserError(f'{name}: two columns are headed "{title}"')
    return wanted


@dataclass
class _Body:
    """The rows under a header, sorted into the sound and the damaged.

    `columns` has the cells of the sound rows, by the column's index, and `numbers` has those rows'
    numbers in the file. `last_rows` may hold a footer. `rejoined` counts the broken lines mended.
    """

    columns: dict[int, list[str]]
    numbers: list[int] = field(default_factory=list)
    damaged: dict[int, Damage] = field(default_factory=dict)
    last_rows: deque[tuple[int, list[str]]] = field(
        default_factory=lambda: deque(maxlen=_MOST_FOOTER_ROWS)
    )
    rejoined: int = 0


def _from_rows(rows: Iterator[list[str]], header_index: int, name: str, header: Header) -> Grid:
    """Read a table a row at a time, which is slow but copes with damaged rows and footers."""
    titles = next(islice(rows, header_index, None))
    header_number = header_index + 1
    wanted = _wanted_columns(titles, name, header)
    width = _filled_width(titles)
    unheaded = [index for index in range(width) if index not in wanted] if header.whole else []
    numbered_rows = enumerate(rows, header_number + 1)
    body = _read_body(numbered_rows, wanted, unheaded, width, header.forgiving)
    footer = {} if header.forgiving else footers.footer(list(body.last_rows))
    damaged = {number: damage for number, damage in body.damaged.items() if number not in footer}
    if header.score(titles):
        # A short last row marks a file that was cut off, whose other rows are lost.
        is_cut_off = max(damaged, default=0) > max(body.numbers, default=0)
        if is_cut_off or not header.forgiving:
            report_problems([f"{name}, row {n}: {damage.problem}" for n, damage in damaged.items()])
        above_footer = len(body.numbers) - len(footer.keys() & body.numbers)
        for index in unheaded:
            values = body.columns[index][:above_footer]
            _refuse_unheaded(values, index, f"{name}, row {header_number}")
    return Grid(
        {title: pa.array(body.columns[i], pa.large_string()) for i, title in wanted.items()},
        np.array(body.numbers, dtype=int),
        damaged=damaged,
        repaired={"A line broken in two": body.rejoined},
        footer=footer,
        titles=_headers(titles),
    )


def _headers(titles: Sequence[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(title.strip() for title in titles if title.strip()))


def _read_body(
    numbered_rows: Iterable[tuple[int, list[str]]],
    wanted: dict[int, str],
    unheaded: Sequence[int],
    width: int,
    forgiving: bool,
) -> _Body:
    """Keep the wanted and unheaded cells of each row that has the header's `width` in fields."""
    body = _Body({index: [] for index in [*wanted, *unheaded]})
    for number, row in numbered_rows:
        if not any(cell.strip() for cell in row):
            continue
        body.last_rows.append((number, row))
        if forgiving and (whole := _rejoined(body.damaged.get(number - 1), row, width)):
            number, row = number - 1, whole
            del body.damaged[number]
            body.rejoined += 1
        if len(row) < width or any(cell.strip() for cell in row[width:]):
            body.damaged[number] = _damage(row, wanted, width)
            continue
        body.numbers.append(number)
        for index, column in body.columns.items():
            column.append(row[index])
    return body


def _filled_width(titles: Sequence[str]) -> int:
    """The number of columns, up to the last that has a header."""
    return max((number for number, title in enumerate(titles, 1) if title.strip()), default=0)


def _damage(row: list[str], wanted: dict[int, str], width: int) -> Damage:
    """Describe a row that has fewer or more fields than the header's `width`."""
    count = len(row)
    if count >= width:
        # Blank fields at the end of a long row are not counted.
        first_characters = "".join(cell[:1] or " " for cell in row)
        count = len(first_characters.rstrip())
    reached = {title: row[index] for index, title in wanted.items() if index < len(row) - 1}
    return Damage(row, f"{count} fields, where the header has {width}", reached)


def _rejoined(before: Damage | None, row: list[str], width: int) -> list[str] | None:
    """One row from two lines, if a line break between two fields is all that is wrong."""
    if before is None or len(before.fields) + len(row) - 1 != width:
        return None
    last, first = before.fields[-1], row[0]
    return None if last and first else [*before.fields[:-1], last + first, *row[1:]]


def _refuse_unheaded(cells: Sequence[str], index: int, where: str) -> None:
    values = [cell.removeprefix(STORED_NUMBER).strip() for cell in cells]
    # R and pandas save the rows' numbers in a first column with no header.
    counts = ([str(first + n) for n in range(len(values))] for first in (0, 1))
    if any(values) and not (index == 0 and values in counts):
        raise UserError(f"{where}: column {index + 1} has values and no header")


def _from_workbook(data: bytes, name: str, header: Header, sheet: str | None) -> Grid:
    sheets = read_sheets(data, name, sheet)
    found = {
        title: _best_row(([plain(cell) for cell in row] for row in some.rows), header)
        for title, some in sheets.items()
        if some.rows
    }
    if not found:
        raise UserError(f"{name}: the workbook is empty")
    best = max(score for (score, _), _ in found.values())
    titles = [title for title, ((score, _), _) in found.items() if score == best]
    if best and len(titles) > 1:
        raise UserError(
            f"{name}: the sheets {', '.join(titles)} could each be the table. Choose one, as in "
            f'"reading: {{sheet: {titles[0]}}}".'
        )
    header_index, chosen = found[titles[0]][1], sheets[titles[0]]
    for title in (
        plain(chosen.rows[header_index][column]) for column in chosen.fill_merged(header_index)
    ):
        if header.wanted(title):
            remark(f'{name}, column "{title}": a merged cell counts for each row that it covers.')
    rows = (
        [(plain if number == header_index else stored)(cell) for cell in row]
        for number, row in enumerate(chosen.rows)
    )
    return _from_rows(rows, header_index, name, header)
