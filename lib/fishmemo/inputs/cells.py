"""Turn a grid's text into typed columns, and list every cell that is not what it should be.

Each distinct text is parsed once, so the cost barely grows with the number of rows.
"""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from fishmemo.errors import UserError
from fishmemo.inputs import dates, numbers
from fishmemo.inputs.columns import Column, name_key, plain_name
from fishmemo.inputs.grid import MOST_PROBLEMS, STORED_NUMBER, Grid, report_problems
from fishmemo.parameters import FileReading

_MISSING = ("", ".", "NA", "N/A", "n/a", "#N/A", "NULL", "null", "NaN", "nan")
_ROUNDED_ID = r"\d(?:[.,]\d+)?[eE]\+\d+"

# Names the first cell of a column that holds a text, to begin an error message.
Place = Callable[[str, str], str]


def convert(
    grid: Grid, columns: Mapping[str, Column], name: str, reading: FileReading
) -> pd.DataFrame:
    """The grid's columns, each converted as its header's entry in `columns` says."""
    texts = {title: _distinct(grid.cells[title], column) for title, column in columns.items()}
    codes = {title: grid.cells[title].cat.codes.to_numpy() for title in columns}
    filled = np.zeros(len(grid.cells), dtype=bool)
    for title in columns:
        filled |= (texts[title] != "").to_numpy()[codes[title]]
    rows = grid.cells.index[filled]
    codes = {title: column[filled] for title, column in codes.items()}

    def place(title: str, text: str) -> str:
        row = rows[(texts[title] == text).to_numpy()[codes[title]]][0]
        value = "the value" if columns[title].private else f'"{text}"'
        return f'{name}, row {row}, column "{title}": {value}'

    decimal = reading.get("decimal") or _decimal_mark(texts, columns, grid.delimiter, place)
    order = reading.get("date_order") or _date_order(texts, columns, place)
    result, problems, total = {}, [], 0
    for title, column in columns.items():
        values, causes = _parse(texts[title], column, decimal, order)
        bad = np.flatnonzero((causes != "").to_numpy()[codes[title]])
        total += len(bad)
        problems += [(rows[i], title, causes.iloc[codes[title][i]]) for i in bad[:MOST_PROBLEMS]]
        result[column.name] = values.array.take(codes[title])
    problems.sort(key=lambda problem: problem[0])
    report_problems([f'{name}, row {r}, column "{t}": {cause}' for r, t, cause in problems], total)
    frame = pd.DataFrame(result, index=rows.rename("file_row"))
    whole = [c.name for c in columns.values() if c.kind == "whole" and not c.blank]
    return frame.astype(dict.fromkeys(whole, "int64"))


def _distinct(cells: pd.Series, column: Column) -> pd.Series:
    texts = pd.Series(cells.cat.categories, dtype="str").str.strip(" \t\r\n\u00a0\ufeff\u200b")
    if column.kind == "size":
        texts = texts.str.rstrip('+ "')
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
        values = values.where(_within_bounds(values, column))
    elif column.kind == "date":
        values = pd.Series([dates.to_date(text, order) for text in texts], dtype="datetime64[s]")
    elif column.choices:
        choices = {name_key(spelling): choice for spelling, choice in column.choices.items()}
        values = texts.map(lambda text: choices.get(name_key(text))).astype("str")
    elif column.kind == "name":
        values = _one_spelling(texts).mask(blank)
    else:
        values = texts if column.kind == "text" else texts.mask(blank)
    bad = (blank & (not column.blank)) | (values.isna() & ~blank)
    causes = pd.Series("", index=texts.index, dtype="str")
    if bad.any():
        shown = '"' + texts[bad].str.removeprefix(STORED_NUMBER).str.slice(0, 60) + '"'
        shown = shown.mask(pd.Series(column.private, shown.index), "something else")
        causes[bad] = f"expected {column.expectation}, found " + shown.mask(blank[bad], "nothing")
    if column.kind == "id":
        causes[_rounded(texts)] = (
            "a spreadsheet has rounded this ID to 15 digits or fewer. Use the file as it was "
            "downloaded, or import the column as text"
        )
    return values, causes


def _one_spelling(texts: pd.Series) -> pd.Series:
    """Names that differ only in case, spacing or hyphens, each as its fullest spelling."""
    plain = [plain_name(text) for text in texts]
    fullest = {name_key(name): name for name in sorted(plain, key=lambda n: (n.count(" "), n))}
    return pd.Series([fullest[name_key(name)] for name in plain], dtype="str")


def _within_bounds(values: pd.Series, column: Column) -> pd.Series:
    good = values.notna()
    if column.kind == "whole":
        good &= (values % 1 == 0) & (values.abs() < 2**53)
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
