"""What a closure, a size limit, a bag limit and a vessel limit each do to anglers' catch."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from fishmemo.analyses.harvest.limits import Limits
from fishmemo.models import harvest
from fishmemo.models.bag_increase import extra_landings
from fishmemo.models.harvest import Array

if TYPE_CHECKING:
    from fishmemo.analyses.harvest.replay import Replay

_NO_BAG = 1e9


@dataclass(frozen=True, eq=False)
class Kept:
    """The fish that each trip keeps, after some steps.

    Two of them can be added or subtracted, and one multiplied by a number or by a value for each
    trip. So `kept + 0.1 * (trips - kept)` lands a tenth of the fish that the rules would save.

    Parameters
    ----------
    counted
        Fish as counted on the dock, on which the limits act.
    amounts
        The survey's own fish, and their pounds, before each trip's weight.
    is_open
        1 for a trip on an open day, and 0 on a closed one.
    with_releases
        Whether a looser rule draws on the released fish.
    """

    replay: "Replay"
    counted: Array
    amounts: Array
    is_open: Any = 1.0
    with_releases: bool = False

    __array_ufunc__ = None

    @property
    def trips(self) -> pd.DataFrame:
        """A row for each trip: its place, date and `anglers`, and the `fish` and `pounds` kept.

        Those times the `weight` add up to the totals.
        """
        names = ["state", "mode", "waters", "year", "month", "date", "anglers", "weight"]
        return self.replay.where.rows[names].assign(fish=self.amounts[0], pounds=self.amounts[1])

    @property
    def total(self) -> pd.Series:
        """The `fish` and `pounds` landed, over all the years together."""
        return pd.Series(self.amounts @ self.replay.where.rows["weight"], ["fish", "pounds"])

    def leaving(self, share: Any) -> "Kept":
        """With only this share of each trip's fish."""
        return replace(self, counted=self.counted * share, amounts=self.amounts * share)

    def gaining(self, counted: Array, amounts: Array) -> "Kept":
        """With these fish too, on the days that are open."""
        return replace(
            self,
            counted=self.counted + counted * self.is_open,
            amounts=self.amounts + np.where(counted * self.is_open > 0, amounts * self.is_open, 0),
        )

    def __mul__(self, factor: Any) -> "Kept":
        factor = np.asarray(factor, dtype=float)
        return replace(self.leaving(factor), is_open=self.is_open * factor)

    __rmul__ = __mul__

    def __add__(self, other: "Kept") -> "Kept":
        return replace(
            self,
            counted=self.counted + other.counted,
            amounts=self.amounts + other.amounts,
            is_open=self.is_open + other.is_open,
        )

    def __sub__(self, other: "Kept") -> "Kept":
        return self + other * -1


Method = Callable[[Kept, Any], Kept]


def apply_closure(kept: Kept, limits: Limits) -> Kept:
    """Nothing is landed on a closed day."""
    closed = kept.replay.where.closed(limits)
    return kept * (1 - closed) if np.any(closed) else kept


def apply_size_limits(kept: Kept, limits: Limits) -> Kept:
    """Fish outside the slot go back, and released fish that a wider slot makes legal are kept."""
    replay = kept.replay
    short, under = replay.shorter(limits.min_size, 0.0), replay.shorter(limits.max_size, 1.0)
    if short.shape[1] == under.shape[1] == 1 < len(kept.counted) and not kept.with_releases:
        return kept
    inside, above = np.maximum(under - short, 0), 1 - np.maximum(under, short)
    small = replace(kept, counted=kept.counted * inside[0], amounts=kept.amounts * inside)
    large = replace(kept, counted=kept.counted * above[0], amounts=kept.amounts * above)
    if kept.with_releases and replay.released_sizes:
        then, between = replay.then, replay.released_sizes.between
        both = limits.no_looser_than(then)
        newly = between(limits.min_size, limits.max_size) - between(both.min_size, both.max_size)
        small = small.gaining(*replay.from_releases(newly))
        allowed = limits.looser_than(then)["allowance above the slot"]
        oversize = between(np.fmax(limits.max_size, then.max_size), np.nan)
        large = large.gaining(*replay.from_releases(oversize * allowed * (limits.max_size > 0)))
    large = large.leaving(harvest.above_slot_share(large.counted, replay.crews, limits.above_slot))
    return replace(small + large, is_open=kept.is_open)


def apply_bag_limit(kept: Kept, limits: Limits) -> Kept:
    """A party keeps no more than the bag for each of its anglers.

    Under a higher bag or vessel limit, a party that had filled the old one keeps more of the legal
    fish that it released.
    """
    crews = kept.replay.crews
    if kept.with_releases:
        kept = kept.gaining(*_released_for_lack_of_room(kept.replay, limits))
    if np.isnan(limits.bag_limit).all():
        return kept
    allowed = limits.bag_limit * crews.anglers
    return kept.leaving(harvest.allowed_share(kept.counted, crews.party, allowed))


def apply_vessel_limit(kept: Kept, limits: Limits) -> Kept:
    """A boat keeps no more than the vessel limit, of which the anglers sampled get their share."""
    crews = kept.replay.crews
    if np.isnan(limits.vessel_limit).all():
        return kept
    allowed = limits.vessel_limit * crews.sampled
    return kept.leaving(harvest.allowed_share(kept.counted, crews.boat, allowed))


def landings_under(trips: Kept, limits: Limits) -> Kept:
    """The four steps, in their usual order."""
    kept = apply_closure(trips, limits)
    kept = apply_size_limits(kept, limits)
    kept = apply_bag_limit(kept, limits)
    return apply_vessel_limit(kept, limits)


def _released_for_lack_of_room(replay: "Replay", limits: Limits) -> tuple[Array, Array]:
    """The fish as counted, and the survey's fish and pounds, that higher limits would add."""
    rows, crews, then = replay.where.rows, replay.crews, replay.then
    looser, both = limits.looser_than(then), limits.no_looser_than(then)
    legal = np.ones((2, len(rows)))
    if replay.released_sizes:
        unlimited = np.isnan(np.fmax(both.min_size, both.max_size))
        legal = np.where(unlimited, 1, replay.released_sizes.between(both.min_size, both.max_size))
    counted, (fish, _) = replay.from_releases(legal)

    def by_party(values: Any) -> Array:
        return np.asarray(np.bincount(crews.party, values)[crews.party], dtype=float)

    def ratio(above: Array, below: Array) -> Array:
        return np.divide(above, below, out=np.zeros(len(rows)), where=below > 0)

    landed, available = by_party(rows["counted"]), by_party(fish * rows["expansion"])
    each = ratio(by_party(rows["kept"] * rows["expansion"]), landed)
    each = np.where(landed > 0, each, ratio(available, by_party(counted)))
    parties = pd.DataFrame(
        {
            "anglers": crews.anglers,
            "kept": landed,
            "kept_weight": each,
            "released": available,
            "headboat": (rows["mode"] == "headboat").to_numpy(),
        }
    )
    # A bag of none is filled by every angler.
    old = np.maximum(np.nan_to_num(then.bag_limit, nan=_NO_BAG), 1 / _NO_BAG)
    new = np.nan_to_num(limits.bag_limit, nan=_NO_BAG)
    extra = extra_landings(parties, old, new, "selectivity").to_numpy() * looser["bag"]
    aboard = np.bincount(crews.boat, rows["counted"])[crews.boat]
    full = looser["vessel limit"] & (aboard + 1e-5 >= then.vessel_limit * crews.sampled)
    added = fish * np.where(full, 1, ratio(extra, available))
    return ratio(added * rows["expansion"].to_numpy(), each), np.array(
        [added, added * replay.mean_pounds]
    )
