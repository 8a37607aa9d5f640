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
    return Ledger(
        converter.number("catch_limit", catch_limit),
        allocation,
        buffer,
        converter.number_or_none("catch_target", catch_target),
        converter.number("overage", overage),
        [converter.number("past_catches", catch) for catch in past_catches],
    )
