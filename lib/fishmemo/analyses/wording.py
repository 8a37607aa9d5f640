"""Regulations and lists in words, the same in every memorandum."""

from collections.abc import Iterable
from itertools import groupby

import pandas as pd

from fishmemo.formats import listing
from fishmemo.inputs.dates import MONTHS


def slot_name(min_size: float | None, max_size: float | None, unit: str) -> str:
    """`14–27 in`, `14 in or more`, `under 27 in` or `any size`."""
    low, high = pd.notna(min_size), pd.notna(max_size)
    if low and high:
        return f"{min_size:g}\u2013{max_size:g}\u00a0{unit}"
    if low:
        return f"{min_size:g}\u00a0{unit} or more"
    return f"under {max_size:g}\u00a0{unit}" if high else "any size"


def bag_name(bag_limit: float | None) -> str:
    """`a bag of 3 fish` or `no bag limit`."""
    return f"a bag of {bag_limit:g}\u00a0fish" if pd.notna(bag_limit) else "no bag limit"


def month_name(month: int) -> str:
    return MONTHS[int(month) - 1]


def runs(numbers: Iterable[int]) -> str:
    """Whole numbers with each run as a range: `1, 3–5 and 9`."""
    found = [
        [number for _, number in run]
        for _, run in groupby(enumerate(sorted(numbers)), key=lambda pair: pair[1] - pair[0])
    ]
    ranges = [f"{run[0]}\u2013{run[-1]}" if len(run) > 1 else str(run[0]) for run in found]
    return listing(ranges) if ranges else ""
