"""From the overfishing limit to each sector's annual catch limit and target."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from math import isclose
from numbers import Real
from statistics import NormalDist

import numpy as np
import pandas as pd

from fishmemo import units
from fishmemo.analyses.projections.futures import Futures
from fishmemo.analyses.season.ledger import Ledger
from fishmemo.errors import ParameterError
from fishmemo.formats import rate
from fishmemo.inputs.columns import matched
from fishmemo.models.projection import Harvest

# From a year's OFL and the share of it that the control rule allows, that year's ABC.
Step = Callable[[float, float], float]


def abc_share(p_star: float, sigma: float) -> float:
    """The ABC over the OFL: the quantile `p_star` of a lognormal OFL with this log-scale `sigma`.

    Examples
    --------
    >>> round(abc_share(0.45, 0.5), 3)
    0.939
    """
    return float(np.exp(sigma * NormalDist().inv_cdf(p_star)))


def abc_from_ofl(ofl: float, share: float) -> float:
    """A year's acceptable biological catch (ABC), from its overfishing limit (OFL).

    Both are landings, in the assessment's unit of weight. `share` is the part of the OFL that the
    control rule allows. With `p_star` it is that quantile of a lognormal OFL. With `abc_share` or
    `abc_scenario` it is what that way of fishing would land in the year, divided by the OFL.

    Examples
    --------
    >>> abc_from_ofl(2000.0, 0.75)
    1500.0
    """
    return share * ofl


@dataclass(frozen=True)
class ControlRule:
    """The `harvest` that sets the ABC, in `words` too, and the `step` that has the last say.

    `is_changed` says whether that step is the analyst's own, and `is_rebuilding_f` whether the
    harvest is named as Frebuild.
    """

    harvest: Harvest
    words: str
    step: Step = abc_from_ofl
    is_changed: bool = False
    is_rebuilding_f: bool = False


def catch_advice(
    futures: Futures,
    interim: Sequence[Harvest],
    rule: ControlRule,
    mfmt: float,
    years: range,
    unit: str,
) -> pd.DataFrame:
    """The OFL and the ABC of each year, given that the ABC was landed in the years before it."""
    harvests = [*interim, *[rule.harvest] * len(years)]
    path = futures.run(harvests, False, mfmt)
    for index, year in enumerate(years, len(interim)):
        ofl, allowed = path.at_limit[0, index].item(), path.landings[index].item()
        abc = rule.step(ofl, allowed / ofl if ofl else 0.0)
        if not (isinstance(abc, Real) and 0 <= float(abc) < np.inf):
            raise ParameterError(
                f"the step for the ABC gave {abc!r} for {year}: expected a number of at least 0"
            )
        # Another ABC leaves another stock, so the later years must be projected again.
        if not isclose(abc, allowed, rel_tol=1e-12):
            harvests[index] = Harvest(landings=float(abc), stock=rule.harvest.stock)
            path = futures.run(harvests, False, mfmt)
    by_year = {
        "ofl": path.at_limit[0],
        "abc": path.landings,
        "ofl_dead_discards": path.at_limit[1],
        "abc_dead_discards": path.dead_discards,
        "f": path.f,
    }
    amounts = {name: values[len(interim) :, 0] for name, values in by_year.items()}
    table = pd.DataFrame({"year": years, **amounts, "unit": unit or "not stated"})
    table.attrs["unit"] = unit
    return table


def in_pounds(unit: str) -> tuple[float, str]:
    """The factor from a unit of weight to pounds and their name, or 1 and the unit as it is."""
    known = units.unit_of(unit)
    return (known.size, str(units.in_form(known.measures, known.form))) if known else (1, unit)


def on_shares(allocation: Mapping[str, float]) -> list[str]:
    """A warning if the sectors' shares leave some of the total ACL to nobody."""
    if not allocation or (total := sum(allocation.values())) >= 1 - 1e-9:
        return []
    return [
        f"**The sectors' shares add up to {rate(total)}.** The other {rate(1 - total)} of the "
        "total ACL is in no sector's limit."
    ]


def sector_limits(
    advice: pd.DataFrame,
    allocation: Mapping[str, float],
    buffer: float | Mapping[str, float],
    acl_share: float,
    unit: str,
) -> pd.DataFrame:
    """The `acl` and `act` of each `sector` and `year`, in landings, with their `unit`."""
    allocation = allocation or {"all": 1.0}
    if sum(allocation.values()) > 1 + 1e-9:
        raise ParameterError('parameter "allocation": the shares add up to more than 100%')
    buffers = dict.fromkeys(allocation, 0.0 if isinstance(buffer, Mapping) else buffer)
    if isinstance(buffer, Mapping):
        buffers |= {
            matched(x, allocation, "buffer", "sectors"): share for x, share in buffer.items()
        }
    (factor, name), rows = in_pounds(unit), []
    for sector, share in allocation.items():
        for year, abc in zip(advice["year"], advice["abc"], strict=True):
            ledger = Ledger(factor * acl_share * abc, share, buffers[sector])
            rows.append((sector, year, ledger.limit, ledger.target, name or "not stated"))
    table = pd.DataFrame(rows, columns=["sector", "year", "acl", "act", "unit"])
    table.attrs["unit"] = name
    return table
