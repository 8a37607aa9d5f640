"""Limits that can also be read as a list of rules, which is what an analyst's step is given."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field, fields
from functools import cached_property
from itertools import compress, groupby
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.regulations.dates import WEEKDAYS, YEAR, day_name
from fishmemo.regulations.limits import FIELDS, Allowance, Limits, Regulation
from fishmemo.regulations.rules import only
from fishmemo.regulations.strata import PLACES, TripStrata


@dataclass(frozen=True, eq=False, repr=False)
class ListedLimits(Limits, Sequence[Mapping[str, Any]]):
    """The limits on some trips, which also give their rules when indexed or looped over.

    A question often asks what would be landed under limits that nobody wrote, such as an
    alternative's with every day open. The list then has the written rules without the fields
    that were varied, followed by rules that give those fields their values.

    Parameters
    ----------
    strata
        The trips.
    limits_of
        Gives what a list of rules comes to on those trips.
    """

    strata: TripStrata = field(kw_only=True)
    limits_of: Callable[[Regulation], Limits] = field(kw_only=True)

    @classmethod
    def of(
        cls, limits: Limits, strata: TripStrata, limits_of: Callable[[Regulation], Limits]
    ) -> "ListedLimits":
        values = {column.name: getattr(limits, column.name) for column in fields(Limits)}
        return cls(**values, strata=strata, limits_of=limits_of)

    def __len__(self) -> int:
        return len(self._rules)

    def __getitem__(self, index: Any) -> Any:
        return self._rules[index]

    def __add__(self, more: Regulation) -> Regulation:
        return [*self, *more]

    def __radd__(self, more: Regulation) -> Regulation:
        return [*more, *self]

    def __repr__(self) -> str:
        return repr(self._rules)

    def __deepcopy__(self, memo: dict[int, Any]) -> list[dict[str, Any]]:
        return deepcopy(self._rules, memo)

    @property
    def is_edited(self) -> bool:
        """Whether a step has changed one of the rules in place, so that the list now leads."""
        return "_rules" in vars(self) and self._rules != self._as_given

    @cached_property
    def _rules(self) -> list[dict[str, Any]]:
        # Copies, so that a step which edits a rule does not edit the alternative.
        return deepcopy(self._as_given)

    @cached_property
    def _as_given(self) -> list[dict[str, Any]]:
        varied = self._fields_unlike(self.limits_of(self.written))
        if not varied:
            return [dict(rule) for rule in self.written]
        if "closed" in varied:
            varied.append("closure")
        rules = list(only(self.written, [name for name in FIELDS if name not in varied]))
        # The list must hold both by itself and when it is laid over today's rules.
        lacking = self._fields_unlike(self.strata.limits(rules), self.limits_of(rules))
        for name in (name for name in lacking if name in varied):
            rules += _rules_that_set(name, getattr(self, name), self.strata.rows)
        return [dict(rule) for rule in rules]

    def _fields_unlike(self, *others: Limits) -> list[str]:
        every = [self.differences(other) for other in others]
        return [name for name in every[0] if any(np.any(some[name]) for some in every)]


def _rules_that_set(name: str, limit: Any, rows: pd.DataFrame) -> Iterator[dict[str, Any]]:
    """Rules that give one field its value on each row, with no more scope than that takes."""
    values = _as_written(name, limit, len(rows))
    if len(set(values)) == 1:
        yield {name: _unfrozen(values[0])}
        return
    table = rows.assign(value=pd.factorize(pd.Series(values), use_na_sentinel=False)[0])
    table["row"] = np.arange(len(table))
    scopes = PLACES | {"years": "year"}
    # A rule can name only a column that every record has, so the limits vary by no other.
    keys = [scope for scope, column in scopes.items() if table[column].notna().all()]
    for scope in reversed(keys.copy()):
        others = [scopes[key] for key in keys if key != scope]
        if table.groupby([*others, "day"])["value"].nunique().max() == 1:
            keys.remove(scope)
    groups = table.groupby([scopes[key] for key in keys]) if keys else [((), table)]
    for found, group in groups:
        scope_of_group = {key: [np.array(x).item()] for key, x in zip(keys, found, strict=True)}
        for dates, row in _runs_of_dates(group):
            yield scope_of_group | dates | {name: _unfrozen(values[row])}


def _runs_of_dates(group: pd.DataFrame) -> Iterator[tuple[dict[str, str], int]]:
    """Each run of days with one `value`, as a rule's `dates`, and a `row` that has that value."""
    days = group.drop_duplicates("day").sort_values("day").itertuples()
    runs = [list(run) for _, run in groupby(days, key=lambda day: day.value)]
    for run in runs:
        dates = f"{day_name(YEAR[run[0].day])} to {day_name(YEAR[run[-1].day])}"
        yield {"dates": dates} if len(runs) > 1 else {}, run[0].row


def _as_written(name: str, limit: Any, count: int) -> list[Any]:
    """A limit on each of `count` rows, as a rule would write it. Lists are tuples here."""
    if name == "closed_weekdays":
        by_row = np.broadcast_to(limit, (len(WEEKDAYS), count)).T
        return [tuple(compress(WEEKDAYS, closed)) for closed in by_row]
    values = np.broadcast_to(limit, count).tolist()
    if name == "above_slot":
        return [Allowance(value).name.lower() if value else None for value in values]
    return [_plain_number(value) for value in values]


def _plain_number(value: float) -> float | None:
    if isinstance(value, bool):
        return value
    return None if np.isnan(value) else int(value) if value % 1 == 0 else value


def _unfrozen(value: Any) -> Any:
    return list(value) if isinstance(value, tuple) else value
