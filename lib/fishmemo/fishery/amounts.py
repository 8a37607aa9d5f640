"""A question's catch limit and the amounts beside it, in the unit that the question works in."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fishmemo import checks, units
from fishmemo.analyses.season.calendar import Step
from fishmemo.analyses.season.cases import Case
from fishmemo.analyses.season.catch_rates import CatchRates
from fishmemo.analyses.season.ledger import Ledger
from fishmemo.analyses.trip_limits.seasons import StepDown
from fishmemo.errors import ParameterError
from fishmemo.inputs.fishery.sector_limits import SectorLimits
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


@dataclass(frozen=True)
class GivenLimits:
    """A question's one catch limit or its table of them, and the amounts that go with them.

    Each field is the parameter of its name. `table` is `catch_limits`, once it is read.
    """

    table: SectorLimits | None
    catch_limit: Stated | None
    allocation: float
    buffer: float
    catch_target: Stated | None
    overage: Stated
    past_catches: Sequence[Stated]

    def __post_init__(self) -> None:
        if not self.table:
            return
        checks.unused(
            'beside "catch_limits", which has each year\'s limit for the one sector',
            catch_limit=self.catch_limit,
            allocation=self.allocation != 1,
            catch_target=self.catch_target,
        )
        if "act" in self.table.rows:
            checks.unused('since "catch_limits" has a column "act"', buffer=self.buffer)

    @property
    def first_year(self) -> int | None:
        return int(self.table.rows["year"].min()) if self.table else None

    @property
    def sample(self) -> Stated | None:
        """A limit that shows what unit they are all stated in."""
        return units.stated(1, self.table.unit) if self.table else self.catch_limit

    def cases(self, year: int, converter: Converter, rates: CatchRates) -> list[Case]:
        """Each limit in the converter's unit. `year` is the first, which pays any overage."""
        rows: list[tuple[str, int, Stated, Stated | None]] = []
        if self.table:
            for row in self.table.rows.to_dict("records"):
                acl, act = (
                    units.stated(row.get(x, np.nan), self.table.unit) for x in ("acl", "act")
                )
                rows.append(
                    (row["allocation"], row["year"], acl, act if row.get("act", 0) > 0 else None)
                )
            # Converting one limit here lets an error name the parameter that was given.
            converter.number("catch_limits", rows[0][2])
        elif self.catch_limit:
            rows.append(("", year, self.catch_limit, self.catch_target))
        found = []
        for name, own_year, limit, target in rows:
            paid = (self.overage, self.past_catches) if own_year == year else (0, ())
            ledger = ledger_in(converter, limit, self.allocation, self.buffer, target, *paid)
            number, unit = units.parts_of(limit)
            stated = units.stated(number * self.allocation, unit or converter.unit)
            found.append(Case(name, own_year, ledger, stated, rates.of(own_year)))
        return found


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
    """Refuse a bare number if a parameter `beside` it is not in the `working` unit."""
    for other, unit in beside:
        if unit and (unit.size != 1 or unit.measures != working.measures):
            raise ParameterError(
                f'parameter "{name}": {number:g} needs its unit, since "{other}" is in {unit} '
                f"and a bare number would be in {working}"
            )
