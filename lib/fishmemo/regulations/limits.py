"""The table of what a rule can set, and the limits that a regulation comes to on each trip."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from enum import IntEnum
from typing import Annotated, Any, Literal, Self

import numpy as np
import pydantic
from numpy.typing import NDArray

from fishmemo.parameters import Positive, Values
from fishmemo.regulations import phrases
from fishmemo.regulations.dates import WEEKDAYS, Closure, Weekday
from fishmemo.regulations.strictness import (
    HIGHER_IS_STRICTER,
    LOWER_IS_STRICTER,
    MORE_WEEKDAYS_ARE_STRICTER,
    TRUE_IS_STRICTER,
    Strictness,
)

Regulation = Sequence[Mapping[str, Any]]
Limit = Annotated[int, pydantic.Field(ge=0)]
# One value for every trip, or an array with a value for each.
Numbers = float | NDArray[np.float64]
Flags = bool | NDArray[np.bool_]

NO_LIMIT = np.nan


class Allowance(IntEnum):
    """Who may keep one fish above the slot, from the strictest rule to the loosest."""

    NOBODY = 0
    VESSEL = 1
    ANGLER = 2


def _as_number(written: float | None) -> float:
    return NO_LIMIT if written is None else written


def _as_allowance(written: str | None) -> Allowance:
    return Allowance[(written or "nobody").upper()]


def _as_weekdays(written: Sequence[str]) -> NDArray[np.bool_]:
    return np.array([[day in written] for day in WEEKDAYS])


@dataclass(frozen=True)
class RuleField:
    """One thing that a rule can set.

    Attributes
    ----------
    type
        What a parameter file may write.
    default
        What stands where no rule sets it, as a parameter file would write it.
    stricter
        Which way the limit is stricter.
    words
        Gives the phrase for a rule that sets it.
    kind
        Fields of one kind act together in one step, such as the two ends of a slot.
    noun
        Its name in "looser than today in the ...". A field with none is never called looser.
    as_limit
        Turns the written value into the value that the steps work with.
    acts_at
        Another field, if this one has an effect only at the limit which that one sets.
    """

    type: Any
    default: Any
    stricter: Strictness
    words: Callable[[phrases.Rule, str], str]
    kind: str
    noun: str = ""
    as_limit: Callable[[Any], Any] = _as_number
    acts_at: str = ""


def _rule_field(**columns: Any) -> Any:
    row = RuleField(**columns)
    return field(default_factory=lambda: row.as_limit(row.default), metadata={"rule": row})


@dataclass(frozen=True, eq=False)
class Limits:
    """What a regulation comes to on some trips. Each `_rule_field` is a row of the table of rules.

    A rule may close dates in two ways. A later `closure` takes the place of an earlier one, while
    dates that were `closed` stay so. Here `closed` is true on every closed date, whatever closed
    it, and `closure` only on those that a later closure would reopen. `closure: null` reopens both
    kinds, unless the whole year was `closed`.
    """

    bag_limit: Numbers = _rule_field(
        type=Limit | None,
        default=None,
        stricter=LOWER_IS_STRICTER,
        words=phrases.bag_limit,
        kind="bag",
        noun="bag",
    )
    vessel_limit: Numbers = _rule_field(
        type=Limit | None,
        default=None,
        stricter=LOWER_IS_STRICTER,
        words=phrases.vessel_limit,
        kind="vessel",
        noun="vessel limit",
    )
    min_size: Numbers = _rule_field(
        type=Positive | None,
        default=None,
        stricter=HIGHER_IS_STRICTER,
        words=phrases.min_size,
        kind="size",
        noun="minimum size",
    )
    max_size: Numbers = _rule_field(
        type=Positive | None,
        default=None,
        stricter=LOWER_IS_STRICTER,
        words=phrases.max_size,
        kind="size",
        noun="maximum size",
    )
    above_slot: Numbers = _rule_field(
        type=Literal["angler", "vessel"] | None,
        default=None,
        stricter=LOWER_IS_STRICTER,
        words=phrases.above_slot,
        kind="size",
        noun="allowance above the slot",
        as_limit=_as_allowance,
        acts_at="max_size",
    )
    closure: Flags = _rule_field(
        type=Closure | None,
        default=None,
        stricter=TRUE_IS_STRICTER,
        words=phrases.closure,
        kind="season",
        as_limit=bool,
    )
    closed: Flags = _rule_field(
        type=bool,
        default=False,
        stricter=TRUE_IS_STRICTER,
        words=phrases.closed,
        kind="season",
        noun="season",
        as_limit=bool,
    )
    # This has a row for each day of the week, from Monday.
    closed_weekdays: NDArray[np.bool_] = _rule_field(
        type=Values[Weekday],
        default=[],
        stricter=MORE_WEEKDAYS_ARE_STRICTER,
        words=phrases.closed_weekdays,
        kind="season",
        noun="week",
        as_limit=_as_weekdays,
    )
    no_targeting: Flags = _rule_field(
        type=bool,
        default=False,
        stricter=TRUE_IS_STRICTER,
        words=phrases.no_targeting,
        kind="season",
        as_limit=bool,
    )

    # Where a rule has closed the whole year, which lifting the `closure` does not reopen.
    closed_all_year: Flags = False
    # The rules from which these limits were worked out.
    written: Regulation = ()

    def only_on(self, chosen: Flags, elsewhere: "Limits") -> "Limits":
        """These limits on the chosen trips, and other limits on the rest."""
        values: dict[str, Any] = {
            name: np.where(chosen, getattr(self, name), getattr(elsewhere, name))
            for name in (*FIELDS, "closed_all_year")
        }
        return replace(elsewhere, **values)

    def with_season_of(self, other: "Limits") -> Self:
        """These limits, with the closed days of others in place of their own."""
        return replace(self, **{name: getattr(other, name) for name in CLOSING})

    def no_looser_than(self, today: "Limits") -> Self:
        """The stricter of each limit and today's."""
        values: dict[str, Any] = {}
        for name, row in FIELDS.items():
            values[name] = row.stricter.stricter(getattr(self, name), getattr(today, name))
            if row.acts_at:
                # Today's allowance above 27 in says nothing of one above a new maximum of 24 in.
                at_todays = values[row.acts_at] == getattr(today, row.acts_at)
                values[name] = np.where(at_todays, values[name], getattr(self, name))
        return replace(self, **values)

    def looser_than(self, today: "Limits") -> dict[str, NDArray[np.bool_]]:
        """For each field that can be looser than today's, the trips on which it is."""
        found = {}
        for name, row in FIELDS.items():
            if row.noun:
                found[name] = row.stricter.is_looser(getattr(self, name), getattr(today, name))
            if row.noun and row.acts_at:
                found[name] = found[name] & ~np.isnan(getattr(today, row.acts_at))
        return found

    def loosened(self, today: "Limits") -> list[str]:
        """The fields that are looser than today's on any trip."""
        return [name for name, trips in self.looser_than(today).items() if np.any(trips)]

    def differences(self, other: "Limits") -> dict[str, NDArray[np.bool_]]:
        """For each field, the trips on which the two differ. `closed` answers for `closure`."""
        found = {}
        for name in (name for name in FIELDS if name != "closure"):
            own, theirs = getattr(self, name), getattr(other, name)
            neither_is_set = np.isnan(own) & np.isnan(theirs)
            differs = np.not_equal(own, theirs) & ~neither_is_set
            found[name] = differs.any(axis=0) if name == "closed_weekdays" else differs
        return found


FIELDS: dict[str, RuleField] = {
    column.name: column.metadata["rule"] for column in fields(Limits) if column.metadata
}
KINDS = {
    kind: tuple(name for name, row in FIELDS.items() if row.kind == kind)
    for kind in dict.fromkeys(row.kind for row in FIELDS.values())
}
# The fields that close days, and those that limit what is kept on an open day.
CLOSING = ("closure", "closed", "closed_weekdays")
KEEPING = tuple(name for name in FIELDS if name not in KINDS["season"])
