"""The combinations of bag limit, vessel limit, slot and closed season to compare."""

from collections.abc import Sequence
from itertools import product
from math import prod
from typing import Any

import pandas as pd

from fishmemo.errors import ParameterError
from fishmemo.models.savings import OPTION, least_restrictive
from fishmemo.parameters import MOST_OPTIONS
from fishmemo.regulations.dates import YEAR, closed_days
from fishmemo.regulations.limits import Regulation
from fishmemo.regulations.phrases import slot_name
from fishmemo.regulations.rules import coastwide_rule
from fishmemo.regulations.wording import described

# The columns that a saved table of options starts with, and all those that set a limit.
RULES = [*OPTION, "closure"]
LIMIT_COLUMNS = [*RULES, "vessel_limit"]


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
    choices: dict[str, list[Any]] = {
        "closure": [None, *filter(None, closures)],
        "min_size": [None, *_in_order(min_sizes)],
        "max_size": [None, *_in_order(max_sizes, reverse=True)],
        "vessel_limit": [None, *_in_order(vessel_limits, reverse=True)],
        "bag_limit": [None, *_in_order(bag_limits, reverse=True)],
    }
    _check(choices)
    rows = []
    for values in product(*choices.values()):
        limits = dict(zip(choices, values, strict=True))
        low, high = limits["min_size"], limits["max_size"]
        if low is None or high is None or low < high:
            rule = {name: value for name, value in limits.items() if value is not None}
            name = described([rule], unit) if rule else "no new rule"
            rows.append(limits | {"name": name, "slot": slot_name(low, high, unit)})
    options = pd.DataFrame(rows, columns=[*LIMIT_COLUMNS, "name", "slot"])
    options = options.astype(dict.fromkeys(LIMIT_COLUMNS, float) | {"closure": "str"})
    return options.assign(rules=options[LIMIT_COLUMNS].notna().sum(axis=1))


def _in_order(limits: Sequence[float | None], reverse: bool = False) -> list[float]:
    return sorted((limit for limit in limits if limit is not None), reverse=reverse)


def _check(choices: dict[str, list[Any]]) -> None:
    lows, highs = choices["min_size"][1:], choices["max_size"][1:]
    if lows and highs and (low := min(lows)) >= (high := max(highs)):
        raise ParameterError(
            f'parameters "min_sizes" and "max_sizes": the minimum size {low:g} is not below the '
            f"maximum size {high:g}"
        )
    if (count := prod(map(len, choices.values()))) > MOST_OPTIONS:
        raise ParameterError(
            f"{count:,} combinations of rules are over the limit of {MOST_OPTIONS:,}"
        )


def regulations(options: pd.DataFrame) -> dict[Any, Regulation]:
    """Each of the `combinations` as a list of rules, by its row's label."""
    rows = options[LIMIT_COLUMNS].to_dict("index")
    return {label: coastwide_rule(**limits) for label, limits in rows.items()}


def least_restrictive_of(options: pd.DataFrame) -> pd.DataFrame:
    """The options that no other relaxes. A closure relaxes one that holds all its days."""
    days = {closure: closed_days(closure) for closure in options["closure"].dropna().unique()}
    # Days that the same closures shut are alike, so one column stands for them all.
    kinds_of_day = dict.fromkeys(tuple(x for x in days if day in days[x]) for day in YEAR)
    allowed = [~options["closure"].isin(closures) for closures in kinds_of_day]
    allowed.append(options["vessel_limit"].fillna(float("inf")))
    return least_restrictive(options, pd.DataFrame(dict(enumerate(allowed))))
