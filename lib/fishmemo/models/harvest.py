"""What a closed season, a slot and a bag limit leave of the fish that anglers landed."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fishmemo.models.slots import in_slot

Array = NDArray[np.float64]


def within_bag(kept: Array, party: NDArray[np.intp], anglers: Array, bag_limit: float) -> Array:
    """Each record's fish, scaled by `min(1, bag * anglers / kept)` for its whole party.

    Parameters
    ----------
    kept
        The fish that each record kept, as counted on the dock.
    party
        Numbers the records that pool their fish, from 0.
    anglers
        For each record, all the anglers of its party.
    bag_limit
        Fish per angler. NaN is no limit.
    """
    by_party, allowed = np.bincount(party, kept)[party], bag_limit * anglers
    # Shares of a catch are sums of decimals, which must not pass a limit that they equal.
    over = by_party > allowed + 1e-9
    return kept * np.divide(allowed, by_party, out=np.ones(len(kept)), where=over)


def legal_share(lengths: pd.DataFrame, records: int, min_size: float, max_size: float) -> Array:
    """The share of each record's fish that is in a slot, or NaN for one with no lengths.

    `lengths` has the `record`, counted from 0, a `length`, and the `fish` that it stands for.
    """
    legal = in_slot(lengths["length"], min_size, max_size)
    inside = np.bincount(lengths["record"], lengths["fish"] * legal, records)
    measured = np.bincount(lengths["record"], lengths["fish"], records)
    return np.divide(inside, measured, out=np.full(records, np.nan), where=measured > 0)


def borrow(shares: Array, weights: Array, groups: NDArray[np.intp]) -> Array:
    """Fill each NaN with the weighted mean of the known shares in its group, if it has any."""
    known = np.where(np.isnan(shares), 0.0, weights)
    total = np.bincount(groups, known)
    sums = np.bincount(groups, known * np.nan_to_num(shares))
    means = np.divide(sums, total, out=np.full(len(total), np.nan), where=total > 0)
    return np.where(np.isnan(shares), means[groups], shares)


def total_kill(landed: Array, caught: Array, release_mortality: float) -> Array:
    """Fish landed, and those among the rest of the catch that die after release.

    `landed` and `caught` are in fish or in pounds alike, and `release_mortality` is the share of
    released fish that die. McGovern (2008).
    """
    return landed + release_mortality * (caught - landed)


def split_parties(kept: pd.Series, anglers: pd.Series) -> pd.DataFrame:
    """Parties as `angler_trips` that each kept the same whole number of `fish`.

    With fewer fish than anglers, each fish is one angler's. Otherwise the fish are shared evenly,
    and the share is rounded. Vaughan & Carmichael (2001), "Catch frequency distributions".
    """
    fish = np.maximum(1, np.floor(kept / anglers + 0.5))
    return pd.DataFrame({"angler_trips": np.minimum(anglers, kept), "fish": fish})
