"""The combinations of bag limit, slot and closed season to compare."""

from collections.abc import Sequence
from itertools import product
from math import prod
from typing import Any

import pandas as pd

from fishmemo.analyses.closures import YEAR, closed_days
from fishmemo.analyses.wording import bag_name, slot_name
from fishmemo.errors import ParameterError
from fishmemo.formats import listing
from fishmemo.models.savings import OPTION, least_restrictive
from fishmemo.parameters import MOST_OPTIONS

RULES = [*OPTION, "closure"]


def combinations(
    bag_limits: Sequence[int | None],
    min_sizes: Sequence[float | None],
    max_sizes: Sequence[float | None],
    closures: Sequence[str | None],
    unit: str,
) -> pd.DataFrame:
    """Every combination, with and without each rule. The first row is no new rule.

    A minimum is paired only with the maxima above it. Each option has its `name` and `slot` in
    words, and the number of `rules` in it.
    """
    bags, lows, highs = (
        [v for v in some if v is not None] for some in (bag_limits, min_sizes, max_sizes)
    )
    if lows and highs and (low := min(lows)) >= (high := max(highs)):
        raise ParameterError(
            f'parameters "min_sizes" and "max_sizes": the minimum size {low:g} is not below the '
            f"maximum size {high:g}"
        )
    choices: list[list[Any]] = [
        [None, *filter(None, closures)],
        [None, *sorted(lows)],
        [None, *sorted(highs, reverse=True)],
        [None, *sorted(bags, reverse=True)],
    ]
    if (count := prod(map(len, choices))) > MOST_OPTIONS:
        raise ParameterError(
            f"{count:,} combinations of rules are over the limit of {MOST_OPTIONS:,}"
        )
    rows = [
        (bag, low, high, closure, _name(bag, low, high, closure, unit), slot_name(low, high, unit))
        for closure, low, high, bag in product(*choices)
        if low is None or high is None or low < high
    ]
    options = pd.DataFrame(rows, columns=[*RULES, "name", "slot"])
    options = options.astype(dict.fromkeys(OPTION, float) | {"closure": "str"})
    return options.assign(rules=options[RULES].notna().sum(axis=1))


def _name(
    bag: int | None, low: float | None, high: float | None, closure: str | None, unit: str
) -> str:
    parts = [
        bag_name(bag) if bag else "",
        f"a size of {slot_name(low, high, unit)}" if (low, high) != (None, None) else "",
        f"closing {closure}" if closure else "",
    ]
    return listing(filter(None, parts)) if any(parts) else "no new rule"


def least_restrictive_of(options: pd.DataFrame) -> pd.DataFrame:
    """The options that no other relaxes. A closure relaxes one that holds all its days."""
    days = {closure: closed_days(closure) for closure in options["closure"].dropna().unique()}
    patterns = dict.fromkeys(tuple(day in some for some in days.values()) for day in YEAR)
    open_days = {
        place: ~options["closure"].isin([c for c, shut in zip(days, pattern, strict=True) if shut])
        for place, pattern in enumerate(patterns)
    }
    return least_restrictive(options, pd.DataFrame(open_days))
