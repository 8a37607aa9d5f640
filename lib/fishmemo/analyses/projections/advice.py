"""From the overfishing limit to each sector's annual catch limit and target."""

import re
from collections.abc import Mapping
from statistics import NormalDist

import numpy as np
import pandas as pd

from fishmemo.analyses.season.ledger import Ledger
from fishmemo.errors import ParameterError
from fishmemo.inputs.columns import matched

_POUNDS = {"thousand lb": 1000, "metric tons": 1000 / 0.45359237, "kg": 1 / 0.45359237, "lb": 1}


def abc_share(p_star: float, sigma: float) -> float:
    """The ABC over the OFL: the quantile `p_star` of a lognormal OFL with this log-scale `sigma`.

    Examples
    --------
    >>> round(abc_share(0.45, 0.5), 3)
    0.939
    """
    return float(np.exp(sigma * NormalDist().inv_cdf(p_star)))


def in_pounds(unit: str) -> tuple[float, str]:
    """The factor from a unit of weight to pounds and their name, or 1 and the unit as it is."""
    match = re.fullmatch(rf"({'|'.join(_POUNDS)}),? ?\(?(whole|gutted)?\)?", unit)
    return (_POUNDS[match[1]], f"lb {match[2] or ''}".strip()) if match else (1, unit)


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
