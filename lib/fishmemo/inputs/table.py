"""The one reader for every table that a user supplies."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from typing import Any, cast

import numpy as np
import pandas as pd

from fishmemo.errors import ParameterError, UserError, remark, suggestion
from fishmemo.inputs import described, footers, unused_columns
from fishmemo.inputs.cells import Faults, convert
from fishmemo.inputs.columns import Column, name_key
from fishmemo.inputs.dates import MONTHS
from fishmemo.inputs.grid import (
    MOST_PROBLEMS,
    MOST_TITLE_ROWS,
    Grid,
    Header,
    read_grid,
    report_problems,
)
from fishmemo.inputs.text import is_clutter, read_bytes
from fishmemo.inputs.workbook import STORED_NUMBER
from fishmemo.parameters import FileReading, Reading
from fishmemo.units import POUNDS, is_same, unit_of

__all__ = ["Column", "read_table"]

_FARTHEST_HEADER = 2_000
# What a row of units may hold, besides the units of fish and weight that `units.py` knows.
_OTHER_UNIT = re.compile(
    r"((1,?000s?|thousands?|millions?)( of)? )?(g|tons?|no|n|#|count|days?|trips?|anglers?|%|"
    r"percent|\$|usd|dollars?|in|inches|cm|mm|years?|yr|months?|date|[ymd]{2,4}([-/][ymd]{2,4})*)"
)


def read_table(
    path: Path,
    columns: Sequence[Column],
    *,
    others: Column | None = None,
    unique: Sequence[str] = (),
    headers: Mapping[str, str] | None = None,
    reading: Reading | None = None,
) -> pd.DataFrame:
    """A checked frame from a CSV, TSV or Excel file, indexed by row number in the file.

    Parameters
    ----------
    columns
        The columns to load.
    others
        Load every other column too, under its own header, and check it as this one.
    unique
        No two rows may agree in all of these columns.
    headers
        The file's own header for a column, by the column's name.
    reading
        Settles what the file leaves ambiguous.
    """
    scan = scan_table(read_bytes(Path(path)), str(path), columns, others, headers, reading)
    return checked_frame(scan, unique)


def checked_frame(scan: "Scan", unique: Sequence[str] = ()) -> pd.DataFrame:
    """The second step of `read_table`."""
    frame, faults = frame_with_faults(scan)
    faults.refuse()
    refuse_repeats(frame, [name for name in unique if name in frame], scan.name)
    return frame


def frame_with_faults(scan: "Scan") -> tuple[pd.DataFrame, Faults]:
    """That step for a reader that refuses only the bad cells of the rows that it goes on to use."""
    path = scan.name
    if _has_units(scan):
        remark(f"{path}, row {scan.grid.rows[0]}: left out as a row of units.")
        scan = replace(scan, grid=scan.grid.where(np.arange(len(scan.grid.rows)) > 0))
    frame, faults = scan.convert()
    if footer := _footer(scan, frame, faults):
        frame, faults = scan.convert(~np.isin(scan.grid.rows, list(footer)))
    for row, kind in sorted(footer.items()):
        remark(
            f"{path}, row {row}: left out as {'a note' if kind == 'note' else 'a row of totals'}."
        )
    if frame.empty:
        raise UserError(f"{path}: the table has a header and no rows")
    _check_unused(scan, frame.index)
    for title, column in scan.columns.items():
        if column.unit:
            values = frame[column.name]
            frame[column.name] = described.converted(values, Path(path), title, column.unit)
    return frame, faults


def _check_unused(scan: "Scan", rows: pd.Index) -> None:
    """Tell the build of the columns that are not read, and refuse one that would matter."""
    loaded = {column.name for column in scan.columns.values()}
    suspects = [title for title in scan.unused if unused_columns.may_matter(title, loaded)]
    cells = {}
    if suspects:
        grid = scan.reread(lambda title: title.strip() in suspects)
        for title, column in grid.where(np.isin(grid.rows, rows)).cells.items():
            cells[title] = [x.removeprefix(STORED_NUMBER).strip() for x in column.to_pylist()]
    names = unused_columns.checked_names(scan.name, cells, loaded, scan.sought)
    unused_columns.announce(scan.name, scan.unused, names)


def _has_units(scan: "Scan") -> bool:
    """Whether the first row names units, where numbers and dates belong. Pounds must be pounds."""
    if len(scan.grid.rows) < 2:
        return False
    typed = (title for title, x in scan.columns.items() if x.numeric or x.kind == "date")
    cells = {x: (scan.grid.cells[x][0].as_py() or "").strip(" ()[].").casefold() for x in typed}
    units = {title: text for title, text in cells.items() if text not in ("", "-")}
    if not units or not all(unit_of(x) or _OTHER_UNIT.fullmatch(x) for x in units.values()):
        return False
    for title, text in units.items():
        is_pounds = (unit := unit_of(text)) and is_same(unit, POUNDS)
        if scan.columns[title].name in ("pounds", *MONTHS) and not is_pounds:
            raise UserError(
                f'{scan.name}, row {scan.grid.rows[0]}, column "{title}": expected pounds, found '
                f'the unit "{text}". Convert the column.'
            )
    return True


def _footer(scan: "Scan", frame: pd.DataFrame, faults: Faults) -> dict[int, str]:
    """The last rows that are no data: they cannot be read as such, or they add up the rest."""
    rows, bad = scan.grid.footer, faults.rows
    numbers = frame.select_dtypes("number").astype(float) if rows else frame
    above = numbers[~numbers.index.isin(list(rows))] if rows else frame

    def adds_up(row: int) -> bool:
        sums = above.sum()[(above.fillna(0) != 0).sum() > 1]
        return bool(np.isclose(numbers.loc[row, sums.index], sums, rtol=0.005).any())

    return {
        row: kind
        for row, kind in rows.items()
        if row in bad or row not in frame.index or (kind == "totals" and adds_up(row))
    }


@dataclass(frozen=True)
class Scan:
    """A table that has been found in its file, with the column that each header stands for.

    `sought` has every column that was asked for. `reread` gives those whose headers pass a test.
    """

    name: str
    grid: Grid
    columns: dict[str, Column]
    settings: FileReading
    sought: Sequence[Column]
    reread: Callable[[Callable[[str], bool]], Grid]

    @property
    def unused(self) -> list[str]:
        """The headers of the columns that are not read."""
        return [title for title in self.grid.titles if title not in self.columns]

    def title(self, name: str) -> str | None:
        """The file's header for a column, if it has the column."""
        return next((title for title, c in self.columns.items() if c.name == name), None)

    def convert(self, kept: np.ndarray | None = None) -> tuple[pd.DataFrame, Faults]:
        """The values of the rows that a mask keeps, or of all, and the cells that are bad."""
        grid = self.grid if kept is None else self.grid.where(kept)
        return convert(grid, self.columns, self.name, self.settings)


def scan_table(
    data: bytes,
    name: str,
    columns: Sequence[Column],
    others: Column | None = None,
    headers: Mapping[str, str] | None = None,
    reading: Reading | None = None,
    forgiving: bool = False,
    within: int = MOST_TITLE_ROWS,
) -> Scan:
    """The first step of `read_table`, from a file's content. A table with no rows is allowed.

    A `forgiving` scan leaves damaged rows to its caller, and needs no columns if it has no rows.
    """
    settings = _settings(reading or {}, name)
    known = _spellings(columns, headers or {})
    needed = {column.name for column in columns if not column.optional}
    header = Header(
        score=lambda row: len(_columns_named(row, known)),
        wanted=lambda title: others is not None or name_key(title) in known,
        whole=others is not None,
        forgiving=forgiving,
        complete=lambda row: bool(needed) and needed <= _columns_named(row, known),
        within=within,
    )
    grid = read_grid(data, name, header, settings)

    def reread(wanted: Callable[[str], bool]) -> Grid:
        return read_grid(
            data, name, replace(header, wanted=wanted, whole=False, repeats=True), settings
        )

    scan = Scan(name, grid, _matched_columns(grid, known, others, name), settings, columns, reread)
    missing = _missing_columns(scan, columns, headers or {})
    if missing and not (forgiving and len(data.strip().splitlines()) == 1):
        _refuse_low_header(scan, data, header, known, needed)
        # Without a recognized header, the first row may be a confidential record.
        is_private = not scan.columns and any(column.private for column in columns)
        spare = [] if is_private else scan.unused
        report_problems([_no_column(name, title, spare) for title in missing])
    return scan


def _columns_named(titles: Iterable[str], known: Mapping[str, Column]) -> set[str]:
    """The names of the columns that these headers stand for."""
    return {known[key].name for key in map(name_key, titles) if key in known}


def _matched_columns(
    grid: Grid, known: Mapping[str, Column], others: Column | None, name: str
) -> dict[str, Column]:
    """The column that each of the file's headers stands for. No two may stand for the same."""
    found: dict[str, Column] = {}
    for title in grid.cells:
        if name_key(title) not in known and footers.REMARKS.fullmatch(title):
            remark(f'{name}: the column "{title}" is left out.')
            continue
        column = known.get(name_key(str(title))) or replace(cast(Column, others), name=str(title))
        for twin, earlier in found.items():
            if name_key(earlier.name) == name_key(column.name):
                raise UserError(f'{name}: the columns "{twin}" and "{title}" mean the same')
        found[str(title)] = column
    return found


def _missing_columns(
    scan: Scan, columns: Sequence[Column], headers: Mapping[str, str]
) -> list[str]:
    """The headers that the file lacks. An optional column counts if the user gave its header."""
    expected = [column.name for column in columns if not column.optional or column.name in headers]
    return [headers.get(name, name) for name in expected if scan.title(name) is None]


def _refuse_low_header(
    scan: Scan, data: bytes, header: Header, known: Mapping[str, Column], needed: set[str]
) -> None:
    """Raise an error if needed columns were missed only because the header is too far down."""
    lower = read_grid(data, scan.name, replace(header, within=_FARTHEST_HEADER), scan.settings)
    loaded = {column.name for column in scan.columns.values()}
    if needed <= _columns_named(lower.cells, known) and needed - loaded:
        raise UserError(
            f"{scan.name}: the header is below row {header.within}, which is as far as one is "
            "sought. Remove the rows above it."
        )


def find_table(folder: Path, name: str) -> Path:
    """The file in a folder that has a table's name, in any format, or else where it should be."""
    files = sorted(folder.iterdir()) if folder.is_dir() else []
    found = [x for x in files if name_key(x.stem) == name_key(name) and not is_clutter(x.name)]
    if len(found) > 1:
        raise UserError(f"{found[0]} and {found[1]} are the same table. Remove one.")
    return found[0] if found else folder / f"{name}.csv"


def refuse_rows(bad: pd.Series, name: str, column: str, problem: str | pd.Series) -> None:
    """Raise one error for the rows that `bad` marks. `problem` may differ by row."""
    rows = bad.index[bad.to_numpy(dtype=bool)]
    causes = [problem if isinstance(problem, str) else problem[row] for row in rows[:MOST_PROBLEMS]]
    lines = [
        f'{name}, row {row}, column "{column}": {cause}'
        for row, cause in zip(rows, causes, strict=False)
    ]
    report_problems(lines, len(rows))


def without_totals(frame: pd.DataFrame, name: str) -> pd.DataFrame:
    """A table without the columns that add up its others."""
    totals = [title for title in frame if re.fullmatch(r"(grand)?totals?|sum", name_key(title))]
    if len(frame.columns) - len(totals) < 2:
        return frame
    for title in totals:
        remark(f'{name}: the column "{title}" is left out, as the sum of the others.')
    return frame.drop(columns=totals)


def refuse_repeats(frame: pd.DataFrame, keys: Sequence[str], name: str) -> None:
    """Raise one error for the rows that repeat an earlier row's `keys`."""
    if keys and (repeated := frame.duplicated(list(keys))).any():
        rows = pd.Series(np.asarray(frame.index), index=frame.index)
        first = rows.groupby([frame[key] for key in keys], dropna=False).transform("first")
        same = f"the same {' and '.join(keys)} as row " + first[repeated].astype(str)
        refuse_rows(repeated, name, keys[0], same)


def _spellings(columns: Sequence[Column], headers: Mapping[str, str]) -> dict[str, Column]:
    names = [column.name for column in columns]
    for key in headers:
        if key not in names:
            hint = suggestion(key, names, otherwise="columns")
            raise ParameterError(f'parameter "columns": unknown column "{key}".{hint}')
    usual = {
        name_key(title): column
        for column in columns
        if column.name not in headers
        for title in (column.name, *column.aliases)
    }
    return usual | {name_key(headers[c.name]): c for c in columns if c.name in headers}


def _no_column(name: str, title: str, spare: Sequence[str]) -> str:
    return f'{name}: no column "{title}".' + suggestion(title, spare, otherwise="other columns")


def _settings(reading: Reading, name: str) -> FileReading:
    general: dict[str, Any] = {key: value for key, value in reading.items() if key != "files"}
    path = PurePosixPath(name.replace("\\", "/"))
    for file, settings in reading.get("files", {}).items():
        if path.match(file):
            general |= settings
    return cast(FileReading, general)
