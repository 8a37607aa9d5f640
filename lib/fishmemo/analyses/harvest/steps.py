"""What a closure, a size limit, a bag limit and a vessel limit each do to anglers' catch."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses.harvest.kept import Kept
from fishmemo.analyses.harvest.sizes import FISH
from fishmemo.analyses.harvest.trips import DatedTrips
from fishmemo.models import harvest
from fishmemo.models.bag_increase import extra_landings
from fishmemo.models.harvest import Array
from fishmemo.regulations.limits import NO_LIMIT, Limits

# A bag that nobody could fill, which stands in where there is no bag limit.
_NO_BAG = 1e9

# A chain of steps: it takes the fish as caught and the rules, and gives the fish that are kept.
Method = Callable[[Kept, Any], Kept]


def landings_under(trips: Kept, limits: Limits) -> Kept:
    """The steps, in their usual order."""
    kept = apply_closure(trips, limits)
    kept = apply_size_limits(kept, limits)
    kept = apply_bag_limit(kept, limits)
    return apply_vessel_limit(kept, limits)


def apply_closure(kept: Kept, limits: Limits) -> Kept:
    """Nothing is landed on a closed day."""
    closed = kept.sample.strata.share_closed(limits)
    return kept * (1 - closed) if closed.any() else kept


def apply_size_limits(kept: Kept, limits: Limits) -> Kept:
    """Fish outside the slot go back, and released fish that a wider slot makes legal are kept."""
    has_slot = not (np.isnan(limits.min_size).all() and np.isnan(limits.max_size).all())
    if not (has_slot or kept.with_releases):
        return kept
    inside, above = _inside_and_above(kept, limits)
    if kept.with_releases and kept.sample.released_sizes:
        newly_inside, newly_above = _newly_legal(kept.sample, limits)
        inside = inside.gaining(*kept.sample.from_releases(newly_inside))
        above = above.gaining(*kept.sample.from_releases(newly_above))
    allowed = harvest.above_slot_share(above.counted, kept.sample.crews, limits.above_slot)
    return replace(inside + above.leaving(allowed), is_open=kept.is_open, resized=True)


def apply_bag_limit(kept: Kept, limits: Limits) -> Kept:
    """A party keeps no more than the bag for each of its anglers.

    Under a higher bag or vessel limit, a party that had filled the old one keeps more of the legal
    fish that it released.
    """
    crews = kept.sample.crews
    if kept.with_releases:
        kept = kept.gaining(*_released_for_lack_of_room(kept.sample, limits))
    if np.isnan(limits.bag_limit).all():
        return kept
    allowed = limits.bag_limit * crews.anglers
    return kept.leaving(harvest.allowed_share(kept.counted, crews.party, allowed))


def apply_vessel_limit(kept: Kept, limits: Limits) -> Kept:
    """A boat keeps no more than the vessel limit, of which the anglers sampled get their share."""
    crews = kept.sample.crews
    if np.isnan(limits.vessel_limit).all():
        return kept
    allowed = limits.vessel_limit * crews.sampled
    return kept.leaving(harvest.allowed_share(kept.counted, crews.boat, allowed))


def _inside_and_above(kept: Kept, limits: Limits) -> tuple[Kept, Kept]:
    """The fish that are within the slot, and those that are above it."""
    under_minimum = kept.share_shorter(limits.min_size, if_no_limit=0.0)
    under_maximum = kept.share_shorter(limits.max_size, if_no_limit=1.0)

    def part(shares: Array, is_above: bool) -> Kept:
        def at_length() -> Array:
            length = kept.sample.length_shares["length"].to_numpy()
            too_small = length < kept.on_length_rows(limits.min_size)
            too_large = length >= kept.on_length_rows(limits.max_size)
            return np.asarray(kept.at_length() * (~too_small & (too_large == is_above)))

        counted, amounts = kept.counted * shares[FISH], kept.amounts * shares
        return replace(kept, counted=counted, amounts=amounts, at_length=at_length)

    inside = part(np.maximum(under_maximum - under_minimum, 0), is_above=False)
    above = part(1 - np.maximum(under_maximum, under_minimum), is_above=True)
    return inside, above


def _newly_legal(sample: DatedTrips, limits: Limits) -> tuple[Array, Array]:
    """For each fish released: the fish and pounds that a looser rule makes legal.

    The first are within the new slot, and the second come under a new allowance above it.
    """
    assert sample.released_sizes is not None
    old, between = sample.when_fished, sample.released_sizes.between
    both = limits.no_looser_than(old)
    inside = between(limits.min_size, limits.max_size) - between(both.min_size, both.max_size)
    oversize = between(np.fmax(limits.max_size, old.max_size), NO_LIMIT)
    new_allowance = limits.looser_than(old)["above_slot"] & (limits.max_size > 0)
    return inside, oversize * new_allowance


def _released_for_lack_of_room(sample: DatedTrips, limits: Limits) -> tuple[Array, Array]:
    """What a higher bag or vessel limit would add: the fish as counted, and the amounts."""
    rows, crews, old = sample.strata.rows, sample.crews, sample.when_fished
    looser = limits.looser_than(old)
    counted_legal, amounts_legal = sample.from_releases(_legal_under_both(sample, limits))
    legal = amounts_legal[FISH]
    parties = _parties(sample, counted_legal, legal)

    # Every angler has filled a bag limit of 0, so it is treated as a tiny limit above 0.
    old_bag = np.maximum(np.nan_to_num(old.bag_limit, nan=_NO_BAG), 1 / _NO_BAG)
    new_bag = np.nan_to_num(limits.bag_limit, nan=_NO_BAG)
    extra = extra_landings(parties, old_bag, new_bag, "selectivity").to_numpy()
    share_for_bag = _ratio(np.where(looser["bag_limit"], extra, 0), parties["released"].to_numpy())

    fish_on_boat = np.bincount(crews.boat, rows["counted"])[crews.boat]
    boat_was_full = fish_on_boat + 1e-5 >= old.vessel_limit * crews.sampled
    added = legal * np.where(looser["vessel_limit"] & boat_was_full, 1, share_for_bag)
    counted = _ratio(added * rows["expansion"].to_numpy(), parties["kept_weight"].to_numpy())
    return counted, np.array([added, added * sample.mean_pounds])


def _legal_under_both(sample: DatedTrips, limits: Limits) -> Array:
    """For each fish released: the fish and pounds that both the old and the new slot allow."""
    if not sample.released_sizes:
        return np.ones_like(sample.recorded)
    both = limits.no_looser_than(sample.when_fished)
    has_no_slot = np.isnan(np.fmax(both.min_size, both.max_size))
    return np.where(has_no_slot, 1, sample.released_sizes.between(both.min_size, both.max_size))


def _parties(sample: DatedTrips, counted_legal: Array, legal: Array) -> pd.DataFrame:
    """Each landing row's whole party, as `extra_landings` takes it, from its legal releases."""
    rows, party = sample.strata.rows, sample.crews.party

    def party_total(values: Any) -> Array:
        return np.asarray(np.bincount(party, values)[party], dtype=float)

    kept, released = party_total(rows["counted"]), party_total(legal * rows["expansion"])
    # The fish in the survey's totals that one counted fish stands for.
    per_kept = _ratio(party_total(rows["kept"] * rows["expansion"]), kept)
    per_released = _ratio(released, party_total(counted_legal))
    return pd.DataFrame(
        {
            "anglers": sample.crews.anglers,
            "kept": kept,
            # A survey weight, and not pounds.
            "kept_weight": np.where(kept > 0, per_kept, per_released),
            "released": released,
            "headboat": (rows["mode"] == "headboat").to_numpy(),
        }
    )


def _ratio(part: Array, whole: Array) -> Array:
    """The quotient, or 0 where the whole is 0."""
    return np.divide(part, whole, out=np.zeros(len(whole)), where=whole > 0)
