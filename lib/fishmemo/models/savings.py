"""Savings from bag and size limits by length, carried to fishing mortality by age.

Vaughan & Carmichael (2001), eqs. 1-9. A *saving* is the share of the historical landings that a
rule would have prevented. An *option* is a row with `bag_limit`, `min_size` and `max_size`, in
which NaN stands for no limit.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.models.slots import in_slot

SLOT = ["min_size", "max_size"]
OPTION = ["bag_limit", *SLOT]

Step = Callable[[Any, pd.Series, float], Any]


def split_by_gear(f_at_age: pd.Series, catch_at_age: pd.DataFrame) -> pd.DataFrame:
    """F by age (rows) and gear (columns), in proportion to the catch in numbers. Eq. 1.

    F is per year, and each gear's catch is in any one unit of numbers. Vaughan & Carmichael (2001).
    """
    total = catch_at_age.sum(axis=1)
    return catch_at_age.div(total.mask(total == 0, 1), axis=0).mul(f_at_age, axis=0)


def bag_savings(retained: pd.DataFrame) -> pd.DataFrame:
    """Each option's `saving` from its bag limit, among the fish that its slot allows.

    Parameters
    ----------
    retained
        Options with the number of `fish` kept under each. Every slot has a row with no bag limit.
    """
    no_bag = retained[retained["bag_limit"].isna()][[*SLOT, "fish"]]
    options = retained.dropna(subset="bag_limit").merge(no_bag, on=SLOT, suffixes=("", "_no_bag"))
    legal = options.pop("fish_no_bag")
    return options.assign(saving=(legal - options["fish"]) / legal.mask(legal == 0, 1))


def trips_by_catch(kept_by_bag: pd.Series) -> pd.Series:
    """Angler trips by the number of fish kept, from the fish kept under bags of 1, 2, ... n.

    Raising the bag to b adds one fish for each trip that kept b or more. The last entry counts the
    trips that kept n or more.
    """
    at_least = kept_by_bag.diff().fillna(kept_by_bag.iloc[0])
    return at_least - at_least.shift(-1, fill_value=0)


def savings_by_length(
    options: pd.DataFrame, lengths: pd.Index, inside: float | pd.Series, outside: float | pd.Series
) -> pd.DataFrame:
    """The saving for each option (rows) and length class (columns).

    Parameters
    ----------
    inside
        The saving on fish of legal size: one value, or one for each option.
    outside
        The saving on other fish: one value, or one for each length class.
    """
    low, high = (options[end].to_numpy(dtype=float)[:, None] for end in SLOT)
    legal = in_slot(lengths, low, high)
    savings = np.where(legal, np.asarray(inside).reshape(-1, 1), np.asarray(outside))
    return pd.DataFrame(savings, index=options.index, columns=lengths)


def saved_alive(saving: Any, release_mortality: pd.Series, noncompliance: float) -> Any:
    """The share of a catch that a limit protects, that is released, and that lives.

    `release_mortality` is by length class, and `saving` is one share, or a frame with a column for
    each class. Vaughan & Carmichael (2001), eq. 6, which assumes full compliance.

    Examples
    --------
    >>> saved_alive(0.5, pd.Series({10: 0.0, 20: 0.5}), 0.2).tolist()
    [0.4, 0.2]
    """
    return saving * ((1 - release_mortality) * (1 - noncompliance))


def adjusted_f(f_at_age: pd.Series, catch: pd.DataFrame, savings: pd.DataFrame) -> pd.DataFrame:
    """One gear's fishing mortality for each option (rows) and age (columns). Eqs. 5-7.

    Parameters
    ----------
    catch
        The gear's `catch_index`. An age that has fishing mortality must have some catch.
    savings
        By option and length class, already multiplied by the survival of released fish.
    """
    f, fished = f_at_age.to_numpy(), catch[f_at_age.index].to_numpy()
    saved = savings.to_numpy() @ fished / np.where(f > 0, np.nansum(fished, axis=0), 1)
    return pd.DataFrame((1 - saved) * f, savings.index, f_at_age.index)


def least_restrictive(options: pd.DataFrame, more: pd.DataFrame | None = None) -> pd.DataFrame:
    """The options that no other matches or relaxes in bag, minimum and maximum all at once.

    `more` has further measures of each option's freedom, in which larger is freer.
    """
    limits = np.column_stack([options[name].to_numpy(dtype=float) for name in OPTION])
    freedom = np.where(np.isnan(limits), [np.inf, 0, np.inf], limits) * [1, -1, 1]
    if more is not None:
        freedom = np.hstack([freedom, more.to_numpy(dtype=float)])
    beaten = [((freedom >= row).all(axis=1) & (freedom > row).any(axis=1)).any() for row in freedom]
    return options[~np.array(beaten, dtype=bool)]
