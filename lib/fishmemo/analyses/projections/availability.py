"""How many fish, and what weight of them, each fleet can catch in past and projected years."""

import numpy as np
import pandas as pd

from fishmemo.inputs.fishery.stocks import Start
from fishmemo.models.projection import Array, mean_alive

# The table starts with this many of the assessment's own last years.
PAST_YEARS = 10


def available(start: Start, projected: Array) -> pd.DataFrame:
    """By `fleet` and `year`, the `biomass` and the `numbers` that the fleet's gear selects.

    Both are means over the year, so a fleet's landings are its full F times them. Selectivity and
    weights are the projection's in every year, so that only the stock makes one year differ from
    another. `fleet_f` is the fleet's full F when the stock's is 1, and no fleet is changed.

    Parameters
    ----------
    projected
        By projected year and class, the mean numbers alive.
    """
    stock, past = start.stock, _past_averages(start)
    alive = np.vstack([past, projected])
    years = np.arange(start.year - len(past), start.year + len(projected))
    parts = []
    for position, fleet in enumerate(start.fleets):
        f, weight = stock.landed[position], stock.landed_weight[position]
        if not f.any():
            # It lands nothing, so what it can catch is what it discards.
            f, weight = stock.discarded[position], stock.discarded_weight[position]
        if f.any():
            selected = alive * f / f.max()
            amounts = {
                "biomass": selected @ weight,
                "numbers": selected.sum(axis=1) * (start.fish_per_number or 1),
            }
            parts.append(
                pd.DataFrame({"fleet": fleet, "year": years, **amounts, "fleet_f": f.max()})
            )
    return pd.concat(parts, ignore_index=True)


def _past_averages(start: Start) -> Array:
    """By year and class: the mean numbers alive. Z is taken from each cohort's fall in the year."""
    at_start = start.past_numbers.tail(PAST_YEARS).to_numpy(dtype=float)
    by_sex = (len(at_start), len(start.stock.recruit_shares), -1)
    after = np.vstack([at_start[1:], start.numbers]).reshape(by_sex)[..., 1:]
    before = at_start.reshape(by_sex)[..., :-1].copy()
    if start.stock.plus_group:
        # The two oldest ages leave their survivors in one class, so they are given one rate.
        before[..., -1] += at_start.reshape(by_sex)[..., -1]
    surviving = np.divide(after, before, out=np.ones_like(after), where=before * after > 0)
    z = -np.log(np.concatenate([surviving, surviving[..., -1:]], axis=-1))
    return mean_alive(at_start, np.maximum(z, 1e-9).reshape(len(at_start), -1))
