"""The combinations of bag limit, vessel limit, slot and closed season to compare."""

from collections.abc import Sequence
from itertools import product
from math import prod
from typing import Any

import pandas as pd

from fishmemo.analyses.closures import YEAR, closed_days
from fishmemo.analyses.harvest.rules import Regulation, described, everywhere
from fishmemo.analyses.wording import slot_name
from fishmemo.errors import ParameterError
from fishmemo.models.savings import OPTION, least_restrictive
from fishmemo.parameters import MOST_OPTIONS

RULES = [*OPTION, "closure"]
FIELDS = [*RULES, "vessel_limit"]


def combinations(
    bag_limits: Sequence[int | None],
    min_sizes: Sequence[float | None],
    max_sizes: Sequence[float | None],
    closures: Sequence[str | None],
    unit: str,
    vessel_limits: Sequence[int | None] = (),
) -> pd.DataFrame:
    """Every combination, with and without each rule. The first row is no new rule.

    A minimum is paired only with the maxima above it. Each option has its `name` and `slot` in
    words, and the number of `rules` in it.
    """
    bags, vessels, lows, highs = (
        [v for v in some if v is not None]
        for some in (bag_limits, vessel_limits, min_sizes, max_sizes)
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
        [None, *sorted(vessels, reverse=True)],
        [None, *sorted(bags, reverse=True)],
    ]
    if (count := prod(map(len, choices))) > MOST_OPTIONS:
        raise ParameterError(
            f"{count:,} combinations of rules are over the limit of {MOST_OPTIONS:,}"
        )
    rows = [
        (
            bag,
            low,
            high,
            closure,
            vessel,
            _name(bag, low, high, closure, vessel, unit),
            slot_name(low, high, unit),
        )
        for closure, low, high, vessel, bag in product(*choices)
        if low is None or high is None or low < high
    ]
    options = pd.DataFrame(rows, columns=[*FIELDS, "name", "slot"])
    options = options.astype(dict.fromkeys(FIELDS, float) | {"closure": "str"})
    return options.assign(rules=options[FIELDS].notna().sum(axis=1))


def _name(
    bag: int | None,
    low: float | None,
    high: float | None,
    closure: str | None,
    vessel: int | None,
    unit: str,
) -> str:
    given = dict(zip(FIELDS, (bag, low, high, closure, vessel), strict=True))
    return (
        described([{k: x for k, x in given.items() if x is not None}], unit)
        if any(x is not None for x in given.values())
        else "no new rule"
    )


def regulations(options: pd.DataFrame) -> dict[Any, Regulation]:
    """Each of the `combinations` as a list of rules, by its row's label."""
    return {label: everywhere(**row) for label, row in options[FIELDS].to_dict("index").items()}


def least_restrictive_of(options: pd.DataFrame) -> pd.DataFrame:
    """The options that no other relaxes. A closure relaxes one that holds all its days."""
    days = {closure: closed_days(closure) for closure in options["closure"].dropna().unique()}
    patterns = dict.fromkeys(tuple(day in some for some in days.values()) for day in YEAR)
    open_days = {
        place: ~options["closure"].isin([c for c, shut in zip(days, pattern, strict=True) if shut])
        for place, pattern in enumerate(patterns)
    }
    vessels = options["vessel_limit"].fillna(float("inf"))
    return least_restrictive(options, pd.DataFrame(open_days | {-1: vessels}))
