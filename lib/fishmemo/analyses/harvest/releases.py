"""The released fish that a looser rule would let anglers keep."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

from fishmemo.analyses.borrowing import Borrowing
from fishmemo.models.harvest import Array

GROUPS = ("state", "year", "mode")


@dataclass(frozen=True, eq=False)
class Loosening:
    """What is known of the fish and the days that today's rules keep from anglers.

    Parameters
    ----------
    lengths
        Released fish, as `read_release_lengths` gives them.
    keep_share
        The share of newly legal fish that anglers keep.
    borrow
        Where a reopened month that was never open gets its rate.
    """

    lengths: pd.DataFrame | None = None
    keep_share: float = 1
    borrow: Borrowing = None


def lengths_from_ages(stock: pd.DataFrame, bins: int = 2_000) -> pd.DataFrame:
    """Released fish by length, from an assessment's discard selectivity.

    `stock` has, by age, the `abundance`, the `discard_selectivity`, and the mean `length` with its
    `length_sd`. Length at age is taken to be normal.
    """
    mean, sd = (stock[name].to_numpy()[:, None] for name in ("length", "length_sd"))
    edges = np.linspace(0, (mean + 5 * sd).max(), bins + 1)
    released = (stock["abundance"] * stock["discard_selectivity"]).to_numpy()
    fish = released @ np.diff(ndtr((edges - mean) / sd), axis=1)
    return pd.DataFrame({"length": (edges[1:] + edges[:-1]) / 2, "fish": fish})


class ReleasedSizes:
    """The lengths of the releases on some rows, from the table's rows for the same group.

    A blank cell in the table stands for any group. A year or a mode that the table lacks takes
    all those of its state, and is listed in `borrowed`. A state never takes another's lengths,
    and is listed in `lacking`.
    """

    def __init__(
        self, lengths: pd.DataFrame, rows: pd.DataFrame, weigh: Callable[[Array], Array]
    ) -> None:
        groups = rows[list(GROUPS)].drop_duplicates()
        self._group = rows.groupby(list(GROUPS), dropna=False, sort=False).ngroup().to_numpy()
        self.lacking, self.borrowed = set[str](), set[str]()
        self._length = lengths["length"].to_numpy(dtype=float)
        self._pounds = weigh(self._length)
        fish = [self._chosen(lengths, x) * lengths["fish"].to_numpy() for _, x in groups.iterrows()]
        self._shares = np.array([x / (x.sum() or 1) for x in fish])

    def _chosen(self, lengths: pd.DataFrame, group: pd.Series) -> np.ndarray:
        chosen = np.ones(len(lengths), dtype=bool)
        for name in (x for x in ("state", "mode", "year") if x in lengths):
            own = chosen & (lengths[name] == group[name]).fillna(False).to_numpy(dtype=bool)
            general = chosen & lengths[name].isna().to_numpy()
            if own.any() or general.any():
                chosen = own if own.any() else general
            elif name == "state":
                self.lacking.add("not known" if pd.isna(group[name]) else group[name])
                return own
            else:
                self.borrowed.add(str(group[name]))
        return chosen

    def between(self, low: Any, high: Any) -> Array:
        """For a fish released on each row: the probability that it is from `low` up to `high`,
        and that times its pounds. NaN is no limit."""
        low, high = np.broadcast_arrays(np.nan_to_num(low), np.nan_to_num(high, nan=np.inf))
        found = np.zeros((2, len(self._group)))
        for least in np.unique(low):
            for most in np.unique(high):
                inside = (self._length >= least) & (self._length < most)
                shares = self._shares[:, inside]
                sums = np.array([shares.sum(axis=1), shares @ self._pounds[inside]])
                found = np.where((low == least) & (high == most), sums[:, self._group], found)
        return found
