"""Each sector's annual catch limit and target, from catch advice that is already given."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

import pandas as pd

from fishmemo import checks, units
from fishmemo.analyses.catch_limits import sharing
from fishmemo.analyses.catch_limits.allocations import Divided, Divider, uses_landings
from fishmemo.analyses.catch_limits.result import CatchLimits
from fishmemo.errors import ParameterError
from fishmemo.exchange import escape
from fishmemo.fishery import unused
from fishmemo.fishery.arguments import argument, checks_arguments, lists_unused
from fishmemo.fishery.types import Allocation, Amount, AmountUnit, WholePerGutted, Years
from fishmemo.formats import runs
from fishmemo.inputs.columns import matched, name_key
from fishmemo.inputs.fishery.advice import Advice, read_advice
from fishmemo.inputs.fishery.sector_landings import SectorLandings, read_sector_landings
from fishmemo.parameters import Reading, Share

MOST_ALLOCATIONS = 20
NO_ALLOCATION = "No allocation"


@checks_arguments
@lists_unused(unused.of_catch_limits)
def catch_limits(
    advice: str | PathLike[str],
    *,
    advice_unit: AmountUnit | None = None,
    years: Years = [],
    acl_share: Share = 1,
    allocations: dict[str, Allocation] = {},
    landings: Path | None = None,
    buffer: Share | dict[str, Share] = 0,
    sector_units: dict[str, AmountUnit] = {},
    mean_weight: Amount | dict[str, Amount] | None = None,
    whole_per_gutted: WholePerGutted | None = None,
    limit_scale: str | None = None,
    landings_scale: str | None = None,
    columns: dict[str, str] = {},
    reading: Reading | None = None,
) -> CatchLimits:
    """Each sector's ACL and ACT in each year of some catch advice, under several allocations.

    Parameters
    ----------
    advice
        A table with `year`, `abc` and any `ofl`, or an assessment's output that holds a forecast.

    Other Parameters
    ----------------
    advice_unit
        The unit of the advice, such as "lb gutted", if its table does not say.
    years
        The years of the advice to use, such as 2023-2027. The default is all.
    acl_share
        The total ACL, as a share of the ABC.
    allocations
        Named allocations. Each is {commercial: 49%, recreational: 51%}, or such shares by the year
        in which they start, or {first_year: {...}, changes: {...}}, or {years: 2015-2019} of the
        landings.
    landings
        Each sector's past landings by year, for an allocation that takes its shares from them.
    buffer
        The share of an ACL that is held back to give an ACT, or one share for each sector.
    sector_units
        The unit of a sector's limits, if not the advice's, such as {recreational: fish}.
    mean_weight
        The mean pounds of a landed fish, or one weight for each sector, to turn weight into fish.
    whole_per_gutted
        A fish's whole weight over its gutted weight, to turn one into the other.
    limit_scale
        The survey scale of the advice, such as FES.
    landings_scale
        The survey scale of the landings, such as CHTS.
    columns
        The advice's own header for a column, such as {abc: "ABC (lb gw)"}.
    reading
        Settings that settle what a data file leaves ambiguous, such as its decimal mark.

    Examples
    --------
    >>> halves = {"Halves": {"commercial": "50%", "recreational": "50%"}}
    >>> result = catch_limits("data/gag-amendment-53/advice.csv", allocations=halves)
    >>> result.limits.loc[0].tolist()
    ['Halves', 'commercial', np.int64(2023), np.float64(87816.0), np.float64(87816.0), 'lb gutted']
    """
    source = read_advice(argument("advice", advice, Path), advice_unit, columns, reading)
    stated = source.unit
    unit = units.in_form(stated.measures, stated.form)
    totals = _totals(source, years, acl_share) * stated.size
    if len(allocations) > MOST_ALLOCATIONS:
        raise ParameterError(f'parameter "allocations": expected at most {MOST_ALLOCATIONS}')
    past = None
    if landings and any(map(uses_landings, allocations.values())):
        past = read_sector_landings(landings, whole_per_gutted, reading)
    converter = units.Converter(unit, whole_per_gutted=whole_per_gutted)
    divided = _in_one_spelling(
        {
            name: Divider(
                name, totals["acl"], converter, stated, past.rows if past else None
            ).divide(allocation)
            for name, allocation in (allocations or {NO_ALLOCATION: {sharing.ALL: 1.0}}).items()
        }
    )
    sectors = list(dict.fromkeys(str(sector) for x in divided.values() for sector in x.acls))
    own_units = dict.fromkeys(sectors, unit)
    for name, text in sector_units.items():
        own_units[matched(name, sectors, "sector_units", "sectors")] = _in_form_of(unit, text)
    weights = _mean_weights(mean_weight, sectors)
    factors = {
        sector: _factor(unit, own, weights.get(sector), whole_per_gutted)
        for sector, own in own_units.items()
    }
    cautions = _on_shares_of_landings(past, unit, landings_scale, limit_scale) if past else []
    buffers = sharing.buffers_of(buffer, sectors)
    return CatchLimits(
        source,
        totals,
        divided,
        unit,
        own_units,
        factors,
        buffers,
        limit_scale,
        cautions,
        past,
        bool(years),
    )


def _totals(source: Advice, years: Sequence[int], acl_share: float) -> pd.DataFrame:
    """The chosen years' advice, with the total `acl`."""
    rows = source.rows
    if lacking := set(years) - set(rows.index):
        raise ParameterError(f'parameter "years": the advice has nothing for {runs(lacking)}')
    if "acl" in rows:
        checks.unused('since the advice has a column "acl"', acl_share=acl_share < 1)
    rows = rows.loc[sorted(years) or rows.index]
    return rows if "acl" in rows else rows.assign(acl=acl_share * rows["abc"])


def _in_one_spelling(divided: Mapping[str, Divided]) -> dict[str, Divided]:
    """Each sector under the name that it first has, whatever its case and spacing later."""
    names: dict[str, str] = {}
    found = {}
    for name, one in divided.items():
        sectors = [names.setdefault(name_key(sector), sector) for sector in one.acls.columns]
        if len(set(sectors)) < len(sectors):
            raise ParameterError(f'parameter "allocations", key "{name}": it names a sector twice')
        found[name] = replace(one, acls=one.acls.set_axis(sectors, axis=1))
    return found


def _in_form_of(advice: units.Unit, text: str) -> units.Unit:
    """A sector's unit. A weight that says neither whole nor gutted is as the advice is."""
    unit = units.unit_of(text) or advice
    return replace(unit, form=unit.form or advice.form) if unit.measures == "pounds" else unit


def _mean_weights(
    given: units.Stated | Mapping[str, units.Stated] | None, sectors: Sequence[str]
) -> dict[str, units.Stated]:
    if isinstance(given, Mapping):
        return {matched(x, sectors, "mean_weight", "sectors"): y for x, y in given.items()}
    return dict.fromkeys(sectors, given) if given else {}


def _factor(
    total: units.Unit, own: units.Unit, weight: units.Stated | None, whole_per_gutted: float | None
) -> float:
    """How many of a sector's `own` unit make one of the `total`'s."""
    weighed = total if total.measures == "pounds" else own
    needs_weight = total.measures != own.measures and weight is not None
    forms = [own.form, (units.parts_of(weight or 0)[1] or own).form if needs_weight else ""]
    if weighed.measures == "pounds" and not weighed.form and any(forms):
        raise ParameterError(
            f'parameter "{"advice_unit" if weighed is total else "sector_units"}": it must say '
            f"whether its weights are whole or gutted, since others are {max(forms)}"
        )
    pounds = units.Converter(
        units.in_form("pounds", weighed.form), whole_per_gutted=whole_per_gutted
    )
    each = pounds.number_or_none("mean_weight", weight if needs_weight else None)
    try:
        return units.factor(total, own, mean_weight=each, whole_per_gutted=whole_per_gutted)
    except ValueError as error:
        raise ParameterError(
            f'parameter "sector_units": the advice cannot be converted, since {error}'
        ) from None


def _on_shares_of_landings(
    past: SectorLandings, unit: units.Unit, landings: str | None, limit: str | None
) -> list[str]:
    """Warnings where the sectors' shares of past pounds may not be their shares of the advice."""
    found = []
    if landings and limit and name_key(landings) != name_key(limit):
        found.append(
            f"**The shares are from landings on another survey scale.** They are on "
            f"{escape(landings)} and the advice is on {escape(limit)}. Only the recreational "
            "landings differ between scales, so the shares would be different on the advice's."
        )
    if unit.measures != past.measures:
        found.append(
            f"**The shares are of landings in {past.measures}, and the advice is in "
            f"{unit.measures}.** If the sectors' fish differ in size, so would their shares."
        )
    return found
