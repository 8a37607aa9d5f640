"""What anglers would keep of the fish that they released, if the bag limit rose.

The methods are those of the South Atlantic's black sea bass bag limit analysis of 2013-14 data.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

METHODS = ("by_trip", "by_angler", "selectivity")

# The survey divides a shared catch into rounded fractions, which need not sum to the whole.
_FRACTION = 1e-5

Step = Callable[[pd.Series, float, pd.Series], pd.Series]


def hit_bag(parties: pd.DataFrame, bag: Any) -> pd.Series:
    """Whether each party `kept` at least the bag for all its `anglers`.

    `kept` is fish as counted on the dock, and `bag` is fish per angler.
    """
    return parties["kept"] + _FRACTION >= bag * parties["anglers"]


def anglers_at_bag(parties: pd.DataFrame, bag: Any) -> pd.Series:
    """The most anglers in each party who can have kept their bag.

    That is the fish `kept` over the `bag`, in fish per angler, rounded down.
    """
    return np.minimum((parties["kept"] + _FRACTION) // bag, parties["anglers"])


def extra_kept(released: pd.Series, legal_share: float, room: pd.Series) -> pd.Series:
    """The fish that each party adds under a higher bag: legal releases, until its bags are full.

    `released` are those of its anglers who had hit the old bag, and `room` is how many more fish
    those anglers may keep. The South Atlantic's black sea bass bag limit analysis.

    Examples
    --------
    >>> extra_kept(pd.Series([5.0, 20.0]), 0.4, pd.Series([3, 3])).tolist()
    [2.0, 3.0]
    """
    return np.minimum(legal_share * released, room)


def extra_landings(
    parties: pd.DataFrame,
    bag: Any,
    new_bag: Any,
    method: str,
    legal_share: float = 1.0,
    step: Step = extra_kept,
) -> pd.Series:
    """The released fish that each party would keep under a bag of `new_bag`, at least `bag`.

    Parameters
    ----------
    parties
        The `anglers`, the fish `kept` and `released`, and whether the trip was on a `headboat`.
        With `kept_weight` and `released_weight`, the fish that each of those stands for in a
        survey's totals, the result is in the survey's units too.
    legal_share
        The share of releases that are of legal size. Only `selectivity` uses it.
    """
    hit, anglers = hit_bag(parties, bag), parties["anglers"]
    counted = hit if method == "by_trip" else hit | parties["headboat"]
    limited = anglers_at_bag(parties, bag) * counted
    available = parties["released"] * parties.get("released_weight", 1) * limited / anglers
    room = np.minimum(limited * (new_bag - bag), new_bag * anglers - parties["kept"]).clip(lower=0)
    room = room * parties.get("kept_weight", 1)
    return step(available, legal_share if method == "selectivity" else 1, room)


def chance_of_legal_size(length: pd.Series, length_sd: pd.Series, min_size: float) -> pd.Series:
    """The chance at each age of being over the minimum size, if length is normal.

    The mean `length` at age, its standard deviation and the minimum size share one unit.
    """
    return ndtr((length - min_size) / length_sd)


def releases_at_age(
    at_age: pd.DataFrame, first_legal_age: int, hit_rate: float = 1.0
) -> pd.DataFrame:
    """The selectivity and relative number of `undersized` and `legal` releases at each age.

    Parameters
    ----------
    at_age
        `abundance`, `discard_selectivity`, and the chance of being `legal` in size.
    first_legal_age
        Younger fish are all undersized. Older ones are fully selected by the gear.
    hit_rate
        The share of the trips in question that hit the bag, and so release legal fish.
    """
    old = at_age.index >= first_legal_age
    small = at_age["discard_selectivity"].mask(old, 1 - at_age["legal"])
    large = at_age["legal"] * old * hit_rate
    return pd.DataFrame(
        {
            "undersized_selectivity": small,
            "legal_selectivity": large,
            "undersized": small * at_age["abundance"],
            "legal": large * at_age["abundance"],
        }
    )


def share_legal(releases: pd.DataFrame) -> float:
    """The share of `releases_at_age` that is of legal size."""
    return float(releases["legal"].sum() / (releases["undersized"] + releases["legal"]).sum())
