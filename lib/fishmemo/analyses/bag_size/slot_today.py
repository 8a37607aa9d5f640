"""The size limits in force, from today's rules or from the two parameters that give them."""

from collections.abc import Iterator, Sequence
from typing import Any

from fishmemo.analyses.bag_size.options import Limits
from fishmemo.errors import ParameterError
from fishmemo.models.slots import in_slot
from fishmemo.regulations.limits import Regulation
from fishmemo.regulations.rules import only
from fishmemo.regulations.strata import one_limit


def todays_slot(
    rules: Regulation | None, min_size: Any, max_size: float | None, states: Sequence[str]
) -> tuple[float | None, float | None]:
    """The size limits in force: each as today's rules set it, or else as it is given by itself."""
    if min_size == "unset" and not rules:
        raise ParameterError(
            'the parameter "current_min_size" is missing. Give the minimum size in force, or null, '
            'or "current_rules".'
        )
    rules, is_given = rules or [], min_size != "unset"
    return (
        _in_force(rules, "min_size", states, min_size if is_given else None, is_given),
        _in_force(rules, "max_size", states, max_size, is_given or max_size is not None),
    )


def _in_force(
    rules: Regulation, field: str, states: Sequence[str], given: float | None, is_given: bool
) -> float | None:
    """One end of the slot. Rules that differ from place to place yield to one that `is_given`."""
    if not only(rules, [field]):
        return given
    try:
        return one_limit(rules, field, states)
    except ParameterError:
        if is_given:
            return given
        raise


def on_overruled(
    slot: tuple[float | None, float | None], min_size: Any, max_size: float | None, unit: str
) -> list[str]:
    """A warning for each end of today's `slot` that was also given by itself, as another size."""
    ends = [("minimum", min_size, slot[0])] if min_size != "unset" else []
    ends += [("maximum", max_size, slot[1])] if max_size else []

    return [
        f"**Two {end} sizes were given for today.** We use {_size(used, unit)}, from "
        f"`current_rules`, and not {_size(given, unit)}, from `current_{end[:3]}_size`. Any looser "
        "size is not tried."
        for end, given, used in ends
        if (given or None) != (used or None)
    ]


def on_uneven_rules(
    rules: Regulation | None, limits: Limits, states: Sequence[str]
) -> Iterator[str]:
    """A warning for each end of the slot that today's rules do not set alike everywhere."""
    for end, used in (("minimum", limits.current_min_size), ("maximum", limits.current_max_size)):
        try:
            one_limit(rules or [], f"{end[:3]}_size", states)
        except ParameterError:
            yield (
                f"**Today's rules set more than one {end} size.** This method needs a single one, "
                f"so we use {_size(used, limits.unit)} for the whole fishery."
            )


def _size(value: float | None, unit: str) -> str:
    return f"{value:g} {unit}" if value else "none"


def within_slot(sizes: Sequence[float], slot: tuple[float | None, float | None]) -> list[float]:
    """The sizes that would not loosen a slot."""
    return [size for size in sizes if size == slot[1] or in_slot(size, *slot)]
