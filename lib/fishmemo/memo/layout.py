"""Arrange a tidy frame as the header and rows of a printed table."""

import re
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any, TypeAlias

import pandas as pd

from fishmemo import formats, units
from fishmemo.errors import NotebookError
from fishmemo.exchange import Heading, Row, printable

Format = int | Callable[[Any], str]
Title = str | tuple[str, ...]
Flags: TypeAlias = pd.Series | Mapping[str, pd.Series]

ABSENT = "\u2014"
_PANDAS_PRECISION = 6
# Whole numbers under such a header name something, and count nothing.
_CODE = re.compile(r"(?i)(?<![a-z])(id|code|zip|fips|tsn|permit|date)(?![a-z])|(?-i:[a-z]I[dD]$)")


@dataclass(frozen=True)
class Cell:
    text: str
    bold: bool = False
    marked: bool = False


@dataclass(frozen=True)
class Layout:
    """Column titles, each a path from the top header row down, and rows under their bands."""

    titles: list[tuple[str, ...]]
    numeric: list[bool]
    body: list[tuple[str, list[Cell]]]

    def header(self) -> list[list[Heading]]:
        depth = max(map(len, self.titles))
        paths = [("",) * (depth - len(title)) + title for title in self.titles]
        groups = [
            [
                Heading(text=path[-1], span=len(list(run)))
                for path, run in groupby(path[: level + 1] for path in paths)
            ]
            for level in range(depth - 1)
        ]
        return [*groups, [Heading(text=path[-1], span=1) for path in paths]]

    def rows(self) -> list[Row]:
        rows = []
        for band, run in groupby(self.body, key=lambda item: item[0]):
            if band:
                rows.append(Row(band=band, cells=[], bold=[], marked=[]))
            rows += [
                Row(
                    band="",
                    cells=[cell.text for cell in cells],
                    bold=[i for i, cell in enumerate(cells) if cell.bold],
                    marked=[i for i, cell in enumerate(cells) if cell.marked],
                )
                for _, cells in run
            ]
        return rows


def texts(column: pd.Series, form: Format | None, missing: str | None) -> list[str]:
    """A column as it prints. `form` is a number of decimal places or a function."""
    if form is None and column.dtype.kind == "f":
        form = _usual_format(column.dropna())
    result = []
    for value in column:
        if pd.api.types.is_scalar(value) and pd.isna(value):
            if missing is None:
                raise NotebookError(
                    f'the column "{column.name}" has a missing value. If that is meant, say what '
                    'to print with missing="...".'
                )
            result.append(missing)
        elif isinstance(value, float) and abs(value) == float("inf") and missing is not None:
            result.append("\u221e" if value > 0 else "\u2212\u221e")
        elif isinstance(form, int):
            result.append(formats.number(value, form))
        elif form is None and pd.api.types.is_integer(value):
            result.append(str(value).replace("-", "\u2212"))
        else:
            result.append(printable(str((form or _plain)(value))))
    return result


def grouped(column: pd.Series) -> Format | None:
    """The format that gives whole amounts their thousands separators. Years and codes have none."""
    name = str(column.name)
    if column.dtype.kind not in "iu" or _CODE.search(name):
        return None
    has_unit = (
        any(map(units.unit_of, re.findall(r"[A-Za-z]{2,}", name))) and "year" not in name.lower()
    )
    if not has_unit and all(map(formats.is_year, column.dropna())):
        return None
    return lambda value: f"{int(value):,}".replace("-", "\u2212")


def _plain(value: Any) -> str:
    held = isinstance(value, list | tuple) or callable(value) or getattr(value, "ndim", 0) > 0
    return re.sub(r" at 0x[0-9a-fA-F]+", "", str(value)) if held else formats.plain(value)


def _usual_format(values: pd.Series) -> Format:
    """As pandas' options say, or else with enough places for the smallest value to show."""
    if (chosen := pd.get_option("display.float_format")) is not None:
        return chosen if callable(chosen) else chosen.format
    finite = values[values.abs() != float("inf")].astype(float)
    if all(map(formats.is_year, finite)):
        return formats.plain
    sizes = finite[finite != 0].abs()
    if len(sizes) and not 1e-9 <= sizes.min() <= sizes.max() < 1e15:
        return lambda value: f"{value:.6g}".replace("-", "\u2212")
    digits = 15 if values.dtype.itemsize > 4 else 7
    if (precision := pd.get_option("display.precision")) != _PANDAS_PRECISION:
        return int(min(formats.places_needed(finite, digits), precision))
    return max(formats.places_needed(finite, 2), min(formats.places_needed(finite, digits), 3))


def flagged(flags: Flags | None, name: str, index: pd.Index, is_value: bool) -> list[bool]:
    """Which of a column's cells are flagged. A lone series speaks for every value column."""
    chosen = flags.get(name) if isinstance(flags, Mapping) else flags if is_value else None
    if chosen is None:
        return [False] * len(index)
    aligned = chosen if chosen.index.equals(index) else chosen.reindex(index, fill_value=False)
    return [bool(flag) for flag in aligned]


def path(title: Title) -> tuple[str, ...]:
    return (title,) if isinstance(title, str) else tuple(title)


def pivot(
    stubs: Sequence[tuple[Hashable, str, list[Cell]]],
    entries: Sequence[tuple[Hashable, tuple[str, ...], Cell]],
) -> tuple[list[tuple[str, ...]], list[tuple[str, list[Cell]]]]:
    """Titles and rows from cells that each know their row and column, in order of appearance.

    `stubs` gives each row's key, band and leading cells; `entries` each cell's row and title.
    """
    grid: dict[tuple[Hashable, tuple[str, ...]], Cell] = {}
    for row, title, cell in entries:
        if (row, title) in grid:
            raise NotebookError(f"two values fall in one cell, under {' / '.join(title)}")
        grid[row, title] = cell
    titles = list(dict.fromkeys(title for _, title, _ in entries))
    titles.sort(key=_first_seen(titles))
    rows = {key: (band, cells) for key, band, cells in stubs}
    body = [
        (band, cells + [grid.get((key, title), Cell(ABSENT)) for title in titles])
        for key, (band, cells) in rows.items()
    ]
    bands = list(dict.fromkeys(band for band, _ in body))
    return titles, sorted(body, key=lambda row: bands.index(row[0]))


def _first_seen(titles: Sequence[tuple[str, ...]]) -> Callable[[tuple[str, ...]], list[int]]:
    """A sort key that keeps the columns of one group together."""
    prefixes = dict.fromkeys(t[: n + 1] for t in titles for n in range(len(t)))
    order = {prefix: position for position, prefix in enumerate(prefixes)}
    return lambda title: [order[title[: n + 1]] for n in range(len(title))]
