"""The Lowestoft files of ICES: a title, four lines on the layout, and values by year and age."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from fishmemo.errors import UserError
from fishmemo.inputs.text import decode

# What the second number of the second line says that a file holds.
KINDS = {
    2: "catch numbers",
    3: "catch weights",
    4: "stock weights",
    5: "natural mortality",
    6: "maturity",
}
_MOST_YEARS, _MOST_AGES = 500, 200
_START = re.compile(
    rb"[^\r\n]*(?:\r\n?|\n)\s*\d+[ \t,]+\d+[ \t,]*(?:#[^\r\n]*)?[\r\n]"
    rb"(?:\s*#[^\r\n]*[\r\n])*\s*\d{4}[ \t,]+\d{4}[ \t,]*[#\r\n]"
)


def is_lowestoft(data: bytes) -> bool:
    return bool(_START.match(data[:5000]))


def read_lowestoft(data: bytes, path: Path, kinds: tuple[int, ...] = ()) -> pd.DataFrame:
    """The values by year and age. One row, one value or one for each year is repeated to fill."""
    # A line may end in a comment.
    texts = (x.partition("#")[0].strip(" \t,\x1a") for x in decode(data, str(path)).splitlines())
    lines = [(n, re.split(r"[\s,]+", x)) for n, x in enumerate(texts, 1) if n > 1 and x]

    def numbers(place: int, count: int, what: str) -> np.ndarray:
        if place >= len(lines):
            raise UserError(f"{path}, line {lines[-1][0]}: the file ends here, before {what}")
        line, fields = lines[place]
        found = pd.to_numeric(pd.Series(fields), errors="coerce").to_numpy(dtype=float)
        if len(found) != count or not (np.isfinite(found) & (found >= 0)).all():
            noun = "numbers" if count > 1 else "number"
            raise UserError(
                f"{path}, line {line}: expected {count} {noun} of at least "
                f'0 for {what}, found "{" ".join(fields)[:60]}"'
            )
        return found

    def span(place: int, what: str, most: int) -> pd.Index:
        first, last = numbers(place, 2, f"the first and last {what}")
        if not (0 <= last - first < most and last < 10_000 and first % 1 == last % 1 == 0):
            raise UserError(
                f"{path}, line {lines[place][0]}: expected a first and last {what}, less than "
                f"{most} apart"
            )
        return pd.RangeIndex(int(first), int(last) + 1, name=what)

    kind = int(numbers(0, 2, "the sex and the kind of data")[1])
    if kinds and kind in KINDS and kind not in kinds:
        raise UserError(
            f"{path}, line {lines[0][0]}: this file holds {KINDS[kind]}, not {KINDS[kinds[0]]}"
        )
    years, ages = span(1, "year", _MOST_YEARS), span(2, "age", _MOST_AGES)
    shapes = {1: (len(years), len(ages)), 2: (1, len(ages)), 3: (1, 1), 5: (len(years), 1)}
    if (shape := shapes.get(numbers(3, 1, "the layout")[0])) is None:
        raise UserError(f"{path}, line {lines[3][0]}: expected a layout of 1, 2, 3 or 5")
    rows = [numbers(4 + n, shape[1], str(years[n])) for n in range(shape[0])]
    if len(lines) > 4 + shape[0]:
        raise UserError(
            f"{path}, line {lines[4 + shape[0]][0]}: more rows than the years and layout above "
            "call for"
        )
    return pd.DataFrame(np.broadcast_to(rows, (len(years), len(ages))).copy(), years, ages)
