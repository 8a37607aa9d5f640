"""What a closed season, a slot, a bag and a vessel limit leave of the fish that anglers landed."""

from bisect import bisect_left
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fishmemo.models.slots import in_slot

Array = NDArray[np.float64]


def allowed_share(fish: Array, pool: NDArray[np.intp], allowed: Array | float) -> Array:
    """The share of each record's fish that a limit on its whole pool leaves: at most 1.

    Parameters
    ----------
    fish
        As counted on the dock.
    pool
        Numbers the records that pool their fish, such as a party's, from 0.
    allowed
        For each record, the fish that its pool may keep. NaN is no limit.
    """
    pooled = np.bincount(pool, fish)[pool]
    # Shares of a catch are sums of decimals, which must not pass a limit that they equal.
    return np.divide(allowed, pooled, out=np.ones(len(fish)), where=pooled > allowed + 1e-9)


@dataclass(frozen=True)
class Crews:
    """For each record: its `party` and `boat`, numbered from 0, and the party's `anglers`.

    `sampled` is the share of those aboard whose catch is known, and NaN on shore.
    """

    party: NDArray[np.intp]
    anglers: Array
    boat: NDArray[np.intp]
    sampled: Array


def above_slot_share(above: Array, crews: Crews, allowance: Array | float) -> Array | float:
    """The share that may be kept of each record's fish `above` the slot, as counted on the dock.

    One such fish is allowed to nobody (0), each vessel (1) or each angler (2). An angler on shore
    counts as a vessel.
    """
    if not np.any(allowance):
        return 0.0
    each = (allowance == 2) | np.isnan(crews.sampled)
    by_angler = allowed_share(above, crews.party, crews.anglers)
    by_vessel = allowed_share(above, crews.boat, crews.sampled)
    return np.where(each, by_angler, by_vessel) * (allowance > 0)


def effort_gain(closed: Array | float, still_open: Array | float, shift: float) -> Array:
    """The factor on open days' catch if the share `shift` of closed days' effort moves to them."""
    return 1 + shift * np.divide(closed, np.where(np.greater(still_open, 0), still_open, np.inf))


def shortest_closure(
    landings: Array, effort: Array, saving: float, shift: float = 0, remaining: Array | float = 0
) -> tuple[int, int] | None:
    """The first day and the length of the shortest run of days that saves this much, if any does.

    `landings` and `effort` are for each day of a year, and a run may cross New Year. Of the
    shortest, it is the one that saves most. To save in total kill, give that as `landings`, and
    as `remaining` the part of it that a closed day's trips would still cause.
    """
    days = len(landings)
    fish, trips, rest = (
        np.cumsum(np.concatenate([[0], x, x])) for x in (landings, effort, remaining + 0 * effort)
    )

    def saved(length: int) -> Array:
        lost, moved, stays = (x[length : length + days] - x[:days] for x in (fish, trips, rest))
        gain = effort_gain(moved, (trips[days] - moved).round(6), shift) if shift else 1
        return np.asarray(fish[days] - (fish[days] - lost) * gain - (1 - shift) * stays)

    length = bisect_left(range(days + 1), True, key=lambda n: saved(n).max() >= saving * (1 - 1e-9))
    return None if length > days else (int(saved(length).round(6).argmax()), length)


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


def split_parties(kept: pd.Series, anglers: pd.Series) -> pd.DataFrame:
    """Parties as `angler_trips` that each kept the same whole number of `fish`.

    With fewer fish than anglers, each fish is one angler's. Otherwise the fish are shared evenly,
    and the share is rounded. Vaughan & Carmichael (2001), "Catch frequency distributions".
    """
    fish = np.maximum(1, np.floor(kept / anglers + 0.5))
    return pd.DataFrame({"angler_trips": np.minimum(anglers, kept), "fish": fish})
