"""A question's catch limit and the amounts beside it, in the unit that the question works in."""

from collections.abc import Sequence

from fishmemo import units
from fishmemo.analyses.season.ledger import Ledger
from fishmemo.errors import ParameterError
from fishmemo.units import Converter, Stated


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
        if amount and not isinstance(amount, str):
            _check_bare(name, amount, units.parts_of(catch_limit)[1], converter.unit)
    return Ledger(
        converter.number("catch_limit", catch_limit),
        allocation,
        buffer,
        converter.number_or_none("catch_target", catch_target),
        converter.number("overage", overage),
        [converter.number("past_catches", catch) for catch in past_catches],
    )


def _check_bare(name: str, number: float, of_limit: units.Unit | None, working: units.Unit) -> None:
    """Refuse a number with no unit that was probably not meant in the question's own."""
    if number < 1:
        raise ParameterError(
            f'parameter "{name}": expected an amount in {working}, and not a share, '
            f"found {number:g}"
        )
    if of_limit and (of_limit.size != 1 or of_limit.measures != working.measures):
        raise ParameterError(
            f'parameter "{name}": {number:g} needs its unit, since "catch_limit" is in {of_limit} '
            f"and a bare number would be in {working}"
        )
