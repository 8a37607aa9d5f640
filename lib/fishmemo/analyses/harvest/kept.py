"""The fish that each trip keeps, which one step of a regulation hands to the next."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fishmemo.analyses.harvest.sizes import FISH, POUNDS
from fishmemo.analyses.harvest.trips import DatedTrips
from fishmemo.errors import ParameterError
from fishmemo.models.harvest import Array
from fishmemo.regulations.limits import Limits, Numbers


@dataclass(frozen=True, eq=False, repr=False)
class Kept:
    """The fish that each trip keeps, after some steps.

    Two of them can be added or subtracted, and one multiplied by a number or by a value for each
    trip. So `kept + 0.1 * (trips - kept)` lands a tenth of the fish that the rules would save.

    Attributes
    ----------
    trips
        A row for each trip: its place, date and `anglers`, and the `fish` and `pounds` kept. Those
        times the `weight` add up to the totals.
    total
        The `fish` and `pounds` landed, over all the years together.
    lengths
        A row for each `trip` and `length`, with the `fish` and `pounds` kept. `trip` is a row of
        `trips`. A trip whose fish were not measured has the lengths that it borrows.

    Methods
    -------
    keeping
        What is left by a size rule of your own.
    """

    sample: DatedTrips
    # Limits act on the fish as they were counted on the dock, and totals use the survey's amounts.
    counted: Array
    amounts: Array
    # Gives the amounts on each row of `sample.length_shares`. Few steps need them, so they are
    # worked out only when asked for.
    at_length: Callable[[], Array]
    # 1 for a trip on an open day, and 0 for one on a closed day.
    is_open: Numbers = 1.0
    # Whether a looser rule draws on the released fish.
    with_releases: bool = False
    # Whether a size rule has changed the lengths from those that were caught.
    resized: bool = False
    # The limits that a question has asked its step to apply, or None outside a question.
    asked: Limits | None = None

    # So that `array * kept` calls `__rmul__`.
    __array_ufunc__ = None

    @classmethod
    def as_caught(cls, sample: DatedTrips) -> "Kept":
        def at_length() -> Array:
            shares = sample.length_shares
            return sample.recorded[:, shares["trip"]] * shares[["fish", "pounds"]].to_numpy().T

        counted = sample.strata.rows["counted"].to_numpy(dtype=float)
        return cls(sample, counted, sample.recorded, at_length)

    def __repr__(self) -> str:
        return f"<Kept: {self.total['fish']:,.0f} fish on {len(self.counted):,} trips>"

    @property
    def trips(self) -> pd.DataFrame:
        names = ["state", "mode", "waters", "year", "month", "date", "anglers", "weight"]
        rows = self.sample.strata.rows[names]
        return rows.assign(fish=self.amounts[FISH], pounds=self.amounts[POUNDS])

    @property
    def total(self) -> pd.Series:
        return pd.Series(self.amounts @ self.sample.strata.rows["weight"], ["fish", "pounds"])

    @property
    def lengths(self) -> pd.DataFrame:
        amounts = self.at_length()
        return self.sample.length_shares.assign(fish=amounts[FISH], pounds=amounts[POUNDS])

    def keeping(self, share: ArrayLike) -> "Kept":
        """What is left if each row of `lengths` keeps this share of its fish, or all or none.

        Examples
        --------
        >>> trips = as_caught(read_trips("data/synthetic/mrip", species="amber grunt"))
        >>> kept = trips.keeping(trips.lengths["length"] >= 13)
        >>> float(kept.total["fish"] - apply_size_limits(trips, [{"min_size": 13}]).total["fish"])
        0.0
        """
        shares, before = _in_order(share), self.at_length()
        if shares.shape != before[FISH].shape or not ((shares >= 0) & (shares <= 1)).all():
            raise ParameterError(
                f'"keeping" needs a share from 0 to 1 for each of the {before.shape[1]:,} rows of '
                '"lengths"'
            )
        left = self._share_of_trips(shares)
        return replace(
            self,
            counted=self.counted * left[FISH],
            amounts=self.amounts * left,
            at_length=lambda: before * shares,
            resized=True,
        )

    def share_shorter(self, limit: Numbers, if_no_limit: float) -> Array:
        """The share of each trip's fish, and of its pounds, that is under the trip's size limit."""
        shares = np.full((2, 1), if_no_limit)
        for length in np.unique(limit):
            if np.isnan(length):
                continue
            if self.resized:
                below = self._share_of_trips(self.sample.length_shares["length"] < length)
            else:
                below = self.sample.share_shorter(length)
            shares = np.where(limit == length, below, shares) if np.ndim(limit) else below
        return shares

    def _share_of_trips(self, shares: ArrayLike) -> Array:
        """Each trip's share of its fish and pounds, from a share for each row of `lengths`."""
        trip, count = self.sample.length_shares["trip"], len(self.counted)
        amounts = self.at_length()
        whole = np.array([np.bincount(trip, amount, count) for amount in amounts])
        part = np.array([np.bincount(trip, amount * shares, count) for amount in amounts])
        return np.divide(part, whole, out=np.zeros_like(whole), where=whole != 0)

    def on_length_rows(self, by_trip: Numbers) -> Array:
        """A value for each trip, or one for all, as a value for each row of `lengths`."""
        return np.broadcast_to(by_trip, len(self.counted))[self.sample.length_shares["trip"]]

    def leaving(self, share: Numbers) -> "Kept":
        """With only this share of each trip's fish, whatever their lengths."""
        return replace(
            self,
            counted=self.counted * share,
            amounts=self.amounts * share,
            at_length=lambda: self.at_length() * self.on_length_rows(share),
        )

    def gaining(self, counted: Array, amounts: Array) -> "Kept":
        """With these released fish too, on the days that are open."""
        gained = counted * self.is_open
        return replace(
            self,
            counted=self.counted + gained,
            amounts=self.amounts + np.where(gained > 0, amounts * self.is_open, 0),
            at_length=_refuse_lengths if np.any(gained) else self.at_length,
        )

    def __mul__(self, factor: ArrayLike) -> "Kept":
        by_trip = _in_order(factor)
        return replace(self.leaving(by_trip), is_open=self.is_open * by_trip)

    __rmul__ = __mul__

    def __add__(self, other: "Kept") -> "Kept":
        return replace(
            self,
            counted=self.counted + other.counted,
            amounts=self.amounts + other.amounts,
            at_length=lambda: self.at_length() + other.at_length(),
            is_open=self.is_open + other.is_open,
            resized=self.resized or other.resized,
        )

    def __sub__(self, other: "Kept") -> "Kept":
        return self + other * -1


def _in_order(values: ArrayLike) -> Array:
    """A value for each row of `trips` or `lengths`, even if it comes from a sorted copy of them."""
    if isinstance(values, pd.Series) and set(values.index) == set(range(len(values))):
        values = values.sort_index()
    return np.asarray(values, dtype=float)


def _refuse_lengths() -> Array:
    raise ParameterError(
        "a step asks for the lengths of the fish kept, but a looser rule has added released fish "
        'to them. Use "lengths" and "keeping" before the size limits and the bag limit.'
    )
