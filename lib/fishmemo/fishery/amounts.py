"""A question's catch limit and the amounts beside it, in the unit that the question works in."""

from collections.abc import Sequence
from typing import NamedTuple

from fishmemo import units
from fishmemo.analyses.season.calendar import Step
from fishmemo.analyses.season.ledger import Ledger
from fishmemo.analyses.trip_limits.seasons import StepDown
from fishmemo.errors import ParameterError
from fishmemo.units import Converter, Stated


class TripLimitNumbers(NamedTuple):
    """The `limits` to compare, `today`'s, and the `steps` down, all in `fish` or in `pounds`."""

    measure: str
    limits: list[float]
    today: float | None
    steps: list[StepDown]


def limit_measure(
    catch_limit: Stated | None, catch_limit_unit: str | None, chosen: str | None, form: str
) -> str | None:
    """Whether a question works in `fish` or `pounds`: as `chosen`, or else as its limit is stated.

    `catch_limit_unit` converts nothing, since a notebook may print the number that it was given.
    It must therefore be the question's own unit, in which pounds are of this `form`.
    """
    _, own = units.parts_of(catch_limit or 0)
    if own and catch_limit_unit:
        raise ParameterError(
            f'parameter "catch_limit_unit": not used, since "catch_limit" says that it is in {own}'
        )
    if not catch_limit_unit:
        return chosen or (own.measures if own else None)
    given = units.unit_of(catch_limit_unit)
    wanted = units.in_form(chosen or (given.measures if given else "pounds"), form)
    if not (given and units.is_same(given, wanted)):
        raise ParameterError(
            f'parameter "catch_limit": its unit is "{catch_limit_unit}", and that of the landings '
            f'is "{wanted}". To have it converted, write the unit after the number, and leave out '
            '"catch_limit_unit". In a copy of an older notebook, convert it yourself.'
        )
    return wanted.measures


def ledger_in(
    converter: Converter,
    catch_limit: Stated,
    allocation: float,
    buffer: float,
    catch_target: Stated | None,
    overage: Stated,
    past_catches: Sequence[Stated],
) -> Ledger:
    """The limit and its deductions in the converter's unit."""
    beside = [("catch_target", catch_target), ("overage", overage)]
    beside += [("past_catches", catch) for catch in past_catches]
    for name, amount in beside:
        if not amount or isinstance(amount, str):
            continue
        if amount < 1:
            raise ParameterError(
                f'parameter "{name}": expected an amount in {converter.unit}, and not a share, '
                f"found {amount:g}"
            )
        _check_bare(name, amount, [("catch_limit", units.parts_of(catch_limit)[1])], converter.unit)
    return Ledger(
        converter.number("catch_limit", catch_limit),
        allocation,
        buffer,
        converter.number_or_none("catch_target", catch_target),
        converter.number("overage", overage),
        [converter.number("past_catches", catch) for catch in past_catches],
    )


def trip_limits_in(
    pounds: Converter,
    chosen: str | None,
    limits: Sequence[Stated],
    today: Stated | None,
    steps: Sequence[Step],
) -> TripLimitNumbers:
    """All of a question's trip limits in one unit: the one `chosen`, or else that which they state.

    A limit in fish is another rule than one in pounds, so neither is converted to the other.
    """
    named = [("trip_limits", limit) for limit in limits]
    named += [("current_trip_limit", today)] if today else []
    named += [("step_down", step["limit"]) for step in steps]
    stated = [(name, unit) for name, limit in named if (unit := units.parts_of(limit)[1])]
    measure = chosen or next((unit.measures for _, unit in stated), "pounds")
    converter = pounds if measure == "pounds" else Converter(units.FISH)
    # A bare number is in pounds unless fish were chosen, whatever the other limits state.
    bare = units.FISH if chosen == "fish" else pounds.unit
    for name, limit in named:
        if not isinstance(limit, str):
            _check_bare(name, limit, stated, bare)
    numbers = [converter.number("trip_limits", limit) for limit in limits]
    if len(set(numbers)) < len(numbers):
        raise ParameterError('parameter "trip_limits": expected each value once')
    return TripLimitNumbers(
        measure,
        numbers,
        converter.number_or_none("current_trip_limit", today),
        [StepDown(at=x["at"], limit=converter.number("step_down", x["limit"])) for x in steps],
    )


def _check_bare(
    name: str, number: float, beside: Sequence[tuple[str, units.Unit | None]], working: units.Unit
) -> None:
    """Refuse a number with no unit, if a parameter `beside` it is in another than the `working`."""
    for other, unit in beside:
        if unit and (unit.size != 1 or unit.measures != working.measures):
            raise ParameterError(
                f'parameter "{name}": {number:g} needs its unit, since "{other}" is in {unit} '
                f"and a bare number would be in {working}"
            )
