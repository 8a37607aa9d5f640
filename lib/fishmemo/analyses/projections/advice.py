"""From the overfishing limit to each sector's annual catch limit and target."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from math import isclose
from numbers import Real
from statistics import NormalDist

import numpy as np
import pandas as pd

from fishmemo import units
from fishmemo.analyses.catch_limits import sharing
from fishmemo.analyses.projections.futures import Futures
from fishmemo.errors import ParameterError
from fishmemo.formats import percent
from fishmemo.inputs.fishery.stocks.start import SAME_OFL
from fishmemo.models.projection import Harvest

# The scenario that lands the advice.
ABC = "ABC"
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
    """The fishing that sets the ABC, in `words` too, and the `step` that has the last say.

    `schedule` has each year's harvest, and its last holds from then on. `is_changed` says whether
    the step is the analyst's own, and `is_rebuilding_f` whether a harvest is named as Frebuild.
    """

    schedule: Sequence[Harvest]
    words: str
    step: Step = abc_from_ofl
    is_changed: bool = False
    is_rebuilding_f: bool = False

    def harvests(self, years: int) -> list[Harvest]:
        """One for each of the first so many years."""
        return [*self.schedule, *[self.schedule[-1]] * years][:years]


def catch_advice(
    futures: Futures,
    interim: Sequence[Harvest],
    rule: ControlRule,
    mfmt: float,
    years: range,
    unit: str,
) -> pd.DataFrame:
    """The OFL and the ABC of each year, given that the ABC was landed in the years before it."""
    harvests = [*interim, *rule.harvests(len(years))]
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
            harvests[index] = Harvest(landings=float(abc), stock=harvests[index].stock)
            path = futures.run(harvests, False, mfmt)
    by_year = {
        "ofl": path.at_limit[0],
        "abc": path.landings,
        "ofl_dead_discards": path.at_limit[1],
        "abc_dead_discards": path.dead_discards,
        "f": futures.with_peak_f(path, harvests).f,
    }
    amounts = {name: values[len(interim) :, 0] for name, values in by_year.items()}
    table = pd.DataFrame({"year": years, **amounts, "unit": unit or "not stated"})
    table.attrs["unit"] = unit
    return table


def on_adopted_ofl(ours: pd.DataFrame, adopted: pd.DataFrame | None) -> list[str]:
    """A warning if the advice that was given has another first OFL than our projection does."""
    if adopted is None or "ofl" not in adopted or not (theirs := adopted["ofl"].iloc[0]) > 0:
        return []
    gap = ours["ofl"].iloc[0] / theirs - 1
    if abs(gap) <= SAME_OFL:
        return []
    side = "above" if gap > 0 else "below"
    return [
        f"**Our OFL for {adopted.index[0]} is {percent(abs(gap), 0)} {side} that of the advice.**"
        " The advice was made from another stock or other assumptions than "
        "this projection's. The OFLs here are ours, and the ABCs are the advice's."
    ]


def in_pounds(unit: str) -> tuple[float, str]:
    """The factor from a unit of weight to pounds and their name, or 1 and the unit as it is."""
    known = units.unit_of(unit)
    return (known.size, str(units.in_form(known.measures, known.form))) if known else (1, unit)


def limits_of(
    advice: pd.DataFrame,
    allocation: Mapping[str, float],
    buffer: float | Mapping[str, float],
    unit: str,
) -> pd.DataFrame:
    """The `acl` and `act` of each `sector` and `year`, in landings, with their `unit`."""
    factor, name = in_pounds(unit)
    total = factor * advice.set_index("year")["acl" if "acl" in advice else "abc"]
    acls = sharing.by_shares(total, allocation or {sharing.ALL: 1.0}, 'parameter "allocation"')
    table = sharing.with_targets(acls, sharing.buffers_of(buffer, list(acls)))
    table["unit"] = name or "not stated"
    table.attrs["unit"] = name
    return table
