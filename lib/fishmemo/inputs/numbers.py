"""Numbers as people write them, with decimal commas, thousands separators and percent signs."""

import re
from collections.abc import Iterable

import numpy as np
import pandas as pd

from fishmemo.inputs.workbook import STORED_NUMBER

_SPACES = "[ \u00a0\u202f'\u2019]"
_EITHER = r"[-+]?[1-9]\d{0,2}[.,]\d{3}"


def _pattern(decimal: str) -> str:
    point, group = (r"\.", ",") if decimal == "." else (",", r"\.")
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:{group}\d{{3}})+)"
    return rf"[-+]?(?:{whole}(?:{point}\d*)?|{point}\d+)(?:[eE][-+]?\d+)?"


def bare(texts: pd.Series) -> pd.Series:
    """Texts without the signs and spaces that do not bear on the decimal mark."""
    if not texts.str.contains(r"[^\d.,]").any():
        return texts
    texts = texts.str.replace("\u2212", "-").str.replace(r"^(-?)\$ ?| ?%$", r"\1", regex=True)
    grouped = texts.str.fullmatch(rf"[-+]?\d{{1,3}}(?:{_SPACES}\d{{3}})+(?:[.,]\d*)?")
    return texts.mask(grouped, texts.str.replace(_SPACES, "", regex=True))


def evident_mark(columns: Iterable[pd.Series]) -> str | None:
    """The decimal mark that more of the texts need than the other, if any needs one."""
    votes = {".": 0, ",": 0}
    for texts in map(bare, columns):
        point, comma = (texts.str.fullmatch(_pattern(mark)) for mark in ".,")
        votes["."] += int((point & ~comma).sum())
        votes[","] += int((comma & ~point).sum())
    return max(votes, key=lambda mark: votes[mark]) if any(votes.values()) else None


def reads_both_ways(texts: pd.Series) -> pd.Series:
    """Which texts, like `1,234`, are different numbers under the two decimal marks."""
    return bare(texts).str.fullmatch(_EITHER)


def to_numbers(texts: pd.Series, decimal: str) -> pd.Series:
    """The texts as numbers, with NaN for any that is not one."""
    plain = bare(texts)
    group = "," if decimal == "." else "."
    typed = plain.where(plain.str.fullmatch(_pattern(decimal)))
    typed = typed.str.replace(group, "", regex=False).str.replace(decimal, ".", regex=False)
    typed = typed.mask(texts.str.startswith(STORED_NUMBER), texts.str.slice(1))
    values = typed.astype("float64")
    values = values.mask(texts.str.endswith("%"), values / 100)
    return values.where(np.isfinite(values))


def header_number(title: str) -> float | None:
    """The number in a column's header, such as `3`, `Age 3`, `6+`, or as R has it, `X6.`."""
    match = re.fullmatch(r"(?:age|x)?[\s_.]*(\d+)(?:[.,]0+)?\s*[+.]?", title.strip().casefold())
    return float(match[1]) if match else None
