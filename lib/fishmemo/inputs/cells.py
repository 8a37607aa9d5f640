"""Turn a grid's text into typed columns, and list every cell that is not what it should be.

Each distinct text is parsed once, so the cost barely grows with the number of rows.
"""

import string
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from fishmemo.errors import UserError
from fishmemo.inputs import dates, numbers, settled
from fishmemo.inputs.columns import Column, name_key, plain_name
from fishmemo.inputs.grid import MOST_PROBLEMS, Grid, report_problems
from fishmemo.inputs.workbook import STORED_NUMBER
from fishmemo.parameters import FileReading

_MISSING = ("", ".", "NA", "N/A", "n/a", "#N/A", "NULL", "null", "NaN", "nan")
_ID_LETTERS = (string.ascii_letters + string.digits + "-_:/").encode()
_SPREADSHEET_ERROR = r"#(DIV/0!|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!|CALC!|UNCOMPUTED FORMULA)"
_ROUNDED_ID = r"\d(?:[.,]\d+)?[eE]\+\d+"

# Names the first cell of a column that holds a text, to begin an error message.
Place = Callable[[str, str], str]


@dataclass
class Faults:
    """A file's bad cells: for each header, their rows and what is wrong with each."""

    name: str
    cells: dict[str, pd.Series] = field(default_factory=dict)

    @property
    def rows(self) -> set[int]:
        return {row for causes in self.cells.values() for row in causes.index}

    def refuse(self, rows: pd.Index | None = None) -> None:
        """Raise one error for the faults in these rows, or in any."""
        problems, total = [], 0
        for title, causes in self.cells.items():
            some = causes if rows is None else causes[causes.index.isin(rows)]
            problems += [(row, title, cause) for row, cause in some.head(MOST_PROBLEMS).items()]
            total += len(some)
        problems.sort(key=lambda problem: problem[0])
        lines = [f'{self.name}, row {row}, column "{t}": {cause}' for row, t, cause in problems]
        report_problems(lines, total)


def convert(
    grid: Grid, columns: Mapping[str, Column], name: str, reading: FileReading
) -> tuple[pd.DataFrame, Faults]:
    """The grid's columns, each converted as its header's entry in `columns` says.

    A bad cell is missing in the frame, and listed in the faults.
    """
    _count_uses(grid, columns, reading)
    done = _machine_written(grid, columns, reading)
    filled = np.zeros(len(grid.rows), dtype=bool)
    for values in done.values():
        filled |= ~pd.isna(values)
    rest = {title: column for title, column in columns.items() if title not in done}
    texts, codes = {}, {}
    for title, column in rest.items():
        encoded = grid.cells[title].dictionary_encode()
        texts[title], codes[title] = (
            _distinct(encoded.dictionary, column),
            np.array(encoded.indices),
        )
        filled |= (texts[title] != "").to_numpy()[codes[title]]
    rows = pd.Index(grid.rows[filled], name="file_row")
    if not filled.all():
        codes = {title: column[filled] for title, column in codes.items()}
        done = {title: values[filled] for title, values in done.items()}

    def place(title: str, text: str) -> str:
        row = rows[(texts[title] == text).to_numpy()[codes[title]]][0]
        value = "the value" if columns[title].private else f'"{text}"'
        return f'{name}, row {row}, column "{title}": {value}'

    decimal = reading.get("decimal") or _decimal_mark(texts, rest, grid.delimiter, place)
    order = reading.get("date_order") or _date_order(texts, rest, place)
    faults = Faults(name)
    for title, column in rest.items():
        values, causes = _parse(texts[title], column, decimal, order)
        if (bad := (causes != "").to_numpy()[codes[title]]).any():
            faults.cells[title] = causes.take(codes[title][bad]).set_axis(rows[bad])
        done[title] = values.array.take(codes[title])
    result = {column.name: done[title] for title, column in columns.items()}
    for title, column in columns.items():
        if column.kind == "whole" and not column.blank and title not in faults.cells:
            result[column.name] = np.asarray(done[title], dtype="int64")
    return pd.DataFrame(result, index=rows, copy=False), faults


def _count_uses(grid: Grid, columns: Mapping[str, Column], reading: FileReading) -> None:
    """Note the keys of `reading` that some cell leaves room for."""
    in_doubt = {
        "decimal": (r"[.,]", [title for title, x in columns.items() if x.numeric]),
        "date_order": (r"^\s*\d\d?\D+\d", [t for t, x in columns.items() if x.kind == "date"]),
    }
    for key, (pattern, titles) in in_doubt.items():
        found = (pc.any(pc.match_substring_regex(grid.cells[x], pattern)).as_py() for x in titles)
        if key in reading and any(found):
            settled.count_use(key)


def _machine_written(
    grid: Grid, columns: Mapping[str, Column], reading: FileReading
) -> dict[str, Any]:
    """The short way, for the columns of IDs and numbers that hold nothing but good plain ones."""
    ids = {
        title: _plain_ids(grid.cells[title], c) for title, c in columns.items() if c.kind == "id"
    }
    values = {t: _plain_numbers(grid.cells[t], c) for t, c in columns.items() if c.numeric}
    # Where the decimal mark is in doubt, every column has a say in it.
    odd = (grid.cells[title] for title, found in values.items() if found is None)
    commas = any(pc.any(pc.match_substring(cells, ",")).as_py() for cells in odd)
    if commas or grid.delimiter == ";" or reading.get("decimal") == ",":
        values = {}
    return {title: found for title, found in (ids | values).items() if found is not None}


def _blanked(cells: pa.Array) -> pa.Array:
    """The cells, with null for an empty one."""
    filled = pc.greater(pc.binary_length(cells), 0)
    return pa.Array.from_buffers(
        cells.type, len(cells), [filled.buffers()[1], *cells.buffers()[1:]]
    )


def _plain_numbers(cells: pa.Array, column: Column) -> np.ndarray | None:
    known = _blanked(cells)
    try:
        values = pc.cast(known, pa.float64()).to_numpy(zero_copy_only=False, writable=True)
    except pa.ArrowInvalid:
        return None
    bad = len(values) - np.count_nonzero(_within_bounds(values, column))
    return values if bad == (known.null_count if column.blank else 0) else None


def _plain_ids(cells: pa.Array, column: Column) -> Any:
    known = _blanked(cells)
    letters = np.frombuffer(cells.buffers()[2] or b"", np.uint8).tobytes()
    lengths = pc.binary_length(known)
    if (
        letters.translate(None, _ID_LETTERS)
        or (known.null_count and not column.blank)
        or pc.any(pc.is_in(known.filter(pc.less(lengths, 5)), pa.array(_MISSING))).as_py()
    ):
        return None
    long = known.filter(pc.greater(lengths, 15))
    rounded = (
        len(long) and pc.all(pc.ends_with(long.filter(pc.ascii_is_decimal(long)), "0")).as_py()
    )
    return None if rounded else pd.array(known, dtype="str")


def _distinct(cells: pa.Array, column: Column) -> pd.Series:
    texts = pd.Series(cells, dtype="str").str.strip(" \t\r\n\u00a0\ufeff\u200b")
    if column.unknown:
        texts = texts.mask(texts.str.casefold().isin(column.unknown), ".")
    if column.kind == "size":
        texts = texts.str.rstrip('+ "')
    if column.classes:
        texts = texts.str.replace(r"^([\d.,]+) *(?:[-–]|to) *<?[\d.,]+$", r"\1", regex=True)
    if not column.numeric:
        texts = texts.str.removeprefix(STORED_NUMBER)
    # Excel's way to keep a long ID as text.
    if column.kind == "id" and texts.str.startswith("=").any():
        texts = texts.str.replace(r'^="(.*)"$', r"\1", regex=True)
    # An ID that passed through a column of decimals.
    if column.kind == "id" and texts.str.endswith(".0").any():
        whole = texts.str.fullmatch(r"\d+\.0")
        texts = texts.str.removesuffix(".0") if whole[texts != ""].all() else texts
    return texts


def _decimal_mark(
    texts: Mapping[str, pd.Series], columns: Mapping[str, Column], delimiter: str, place: Place
) -> str:
    numeric = {title: texts[title] for title, column in columns.items() if column.numeric}
    if delimiter != ";" and not any(
        t.str.contains(",", regex=False).any() for t in numeric.values()
    ):
        return "."
    if mark := numbers.evident_mark(numeric.values()):
        return mark
    unsure = {title: t[numbers.reads_both_ways(t)] for title, t in numeric.items()}
    unsure = {title: t for title, t in unsure.items() if len(t)}
    for title, some in unsure.items():
        # In a column of whole numbers, 1,234 can only be over a thousand.
        if columns[title].kind == "whole" and not some.str.endswith("000").all():
            return "." if "," in some.iloc[0] else ","
    # A program that separates fields with commas does not write decimal commas.
    if not unsure or delimiter == ",":
        return "."
    title, some = next(iter(unsure.items()))
    raise UserError(
        f"{place(title, some.iloc[0])} could have a decimal mark or a thousands separator. "
        """Say which with 'reading: {decimal: "."}' or 'reading: {decimal: ","}'."""
    )


def _date_order(texts: Mapping[str, pd.Series], columns: Mapping[str, Column], place: Place) -> str:
    dated = {title: texts[title] for title, column in columns.items() if column.kind == "date"}
    order, either = dates.evident_order(text for some in dated.values() for text in some)
    if order is None and either:
        title = next(title for title, some in dated.items() if (some == either).any())
        raise UserError(
            f"{place(title, either)} could have the month or the day first. Say which with "
            '"reading: {date_order: mdy}" or "reading: {date_order: dmy}".'
        )
    return order or "mdy"


def _parse(
    texts: pd.Series, column: Column, decimal: str, order: str
) -> tuple[pd.Series, pd.Series]:
    """Each text's value, and what is wrong with it, if anything."""
    blank = texts == "" if column.kind == "text" else texts.isin(_MISSING)
    values: pd.Series
    if column.numeric:
        values = numbers.to_numbers(texts, decimal)
        values = values.where(_within_bounds(values.to_numpy(), column))
    elif column.kind == "date":
        values = pd.Series([dates.to_date(text, order) for text in texts], dtype="datetime64[s]")
    elif column.choices:
        choices = {name_key(spelling): choice for spelling, choice in column.choices.items()}
        values = texts.map(lambda text: choices.get(name_key(text))).astype("str")
    elif column.kind == "name":
        values = _one_spelling(texts).mask(blank)
    else:
        values = texts if column.kind == "text" else texts.mask(blank)
    failed = texts.str.fullmatch(_SPREADSHEET_ERROR)
    bad = (blank & (not column.blank)) | (values.isna() & ~blank) | failed
    causes = pd.Series("", index=texts.index, dtype="str")
    if bad.any():
        shown = '"' + texts[bad].str.removeprefix(STORED_NUMBER).str.slice(0, 60) + '"'
        shown = shown.mask(column.private & ~(blank | failed)[bad], "something else")
        causes[bad] = f"expected {column.expectation}, found " + shown.mask(
            texts[bad] == "", "nothing"
        )
    if column.kind == "id":
        rounded = _rounded(texts)
        values = values.mask(rounded)
        causes[rounded] = (
            "a spreadsheet has rounded this ID to 15 digits or fewer. Use the file as it was "
            "downloaded, or import the column as text"
        )
    return values, causes


def _one_spelling(texts: pd.Series) -> pd.Series:
    """Names that differ only in case, spacing or hyphens, each as its fullest spelling.

    A spelling with a stray full stop is never copied onto one without.
    """
    plain = [plain_name(text) for text in texts]
    ranked = sorted(plain, key=lambda name: (-name.count("."), name.count(" "), name))
    fullest = {name_key(name): name for name in ranked}
    return pd.Series([fullest[name_key(name)] for name in plain], dtype="str")


def _within_bounds(values: np.ndarray, column: Column) -> np.ndarray:
    good = np.isfinite(values)
    if column.kind == "whole":
        good &= (values == np.floor(values)) & (np.abs(values) < 2**53)
    if column.at_least is not None:
        good &= values >= column.at_least
    if column.above is not None:
        good &= values > column.above
    if column.at_most is not None:
        good &= values <= column.at_most
    return good


def _rounded(texts: pd.Series) -> pd.Series:
    """IDs in scientific notation, or long ones that all have zeros after the fifteenth digit."""
    long = texts.str.fullmatch(r"\d{16,}")
    cut = texts.str.fullmatch(r"\d{15}0+")
    # One ID in ten ends in a zero by chance, so a few prove nothing.
    return texts.str.fullmatch(_ROUNDED_ID) | (cut & bool(cut.sum() == long.sum() >= 5))
