"""What each option leaves of each record's landings."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fishmemo.analyses.closures import closed_share
from fishmemo.analyses.lengths import refuse_other_unit
from fishmemo.errors import ParameterError
from fishmemo.inputs.fishery.records import Records
from fishmemo.models import harvest
from fishmemo.models.harvest import Array

# An unmeasured fish takes its length from the first of these groups that has measured ones.
DONORS = {
    "The same party": ["party"],
    "The same year, wave and mode": ["year", "wave", "mode"],
    "The same mode": ["mode"],
    "All records": [],
}


@dataclass(frozen=True)
class Rules:
    """A bag limit and a slot. NaN is no limit."""

    bag_limit: float = np.nan
    min_size: float = np.nan
    max_size: float = np.nan

    def together_with(self, other: "Rules") -> "Rules":
        return Rules(
            np.fmin(self.bag_limit, other.bag_limit),
            np.fmax(self.min_size, other.min_size),
            np.fmin(self.max_size, other.max_size),
        )


def rules_still_broken(
    compliance: str, bag_limit: int | None, min_size: float | None, max_size: float | None
) -> Rules | None:
    """Today's rules if anglers go on breaking them, or None under full compliance."""
    if min_size is not None and max_size is not None and min_size >= max_size:
        raise ParameterError('parameter "current_min_size": expected less than "current_max_size"')
    if compliance == "full":
        return None
    if (bag_limit, min_size, max_size) == (None, None, None):
        raise ParameterError(
            'parameter "compliance": "current" needs today\'s rules. Set "current_bag", '
            '"current_min_size" or "current_max_size".'
        )
    return Rules(*(np.nan if limit is None else limit for limit in (bag_limit, min_size, max_size)))


class Replay:
    """Replays the records under new rules: the closure, then the slot, then the bag.

    Parameters
    ----------
    broken
        Rules that anglers break today. The fish landed against them go on being landed.
    """

    def __init__(self, records: Records, broken: Rules | None = None) -> None:
        self.catch, self._lengths, self._broken = records.catch, records.lengths, broken
        self._kept = self.catch["kept"].to_numpy(dtype=float)
        self._counted, self._unit = self.catch["counted"].to_numpy(dtype=float), records.length_unit
        self.weights = self.catch["expansion"].to_numpy(dtype=float)
        if not self._kept @ self.weights > 0:
            raise ParameterError("no fish were landed in the chosen records, so none can be saved")
        self._donors = {
            name: self.catch.assign(all=0).groupby(keys or ["all"]).ngroup().to_numpy()
            for name, keys in DONORS.items()
        }
        self._shares: dict[str, Array] = {}
        self._closed: dict[str | None, Array] = {}
        self._illegal = 0.0 if broken is None else self._kept - self._legal(broken)

    def landed(self, rules: Rules, closure: str | None = None) -> Array:
        """The fish that each record would land, before its survey weight."""
        if closure not in self._closed:
            self._closed[closure] = closed_share(self.catch, closure)
        legal = self._legal(rules if self._broken is None else rules.together_with(self._broken))
        return (1 - self._closed[closure]) * np.minimum(self._kept, legal + self._illegal)

    def check_sizes(self, options: pd.DataFrame) -> None:
        """Refuse options, or today's rules, whose size limits are not in the lengths' unit."""
        today = self._broken or Rules()
        lows, highs = ({*options[x].dropna(), getattr(today, x)} for x in ("min_size", "max_size"))
        refuse_other_unit(lows, highs, self._lengths["length"], self._unit)

    def share_against(self, rules: Rules) -> float:
        """The share of the landings that these rules do not allow."""
        return float(1 - self._legal(rules) @ self.weights / (self._kept @ self.weights))

    def length_sources(self) -> pd.DataFrame:
        """The `share` of the landings whose lengths came from each `source`."""
        lengths, count = self._lengths, len(self._kept)
        landings = self._kept * self.weights / (self._kept @ self.weights)
        known = harvest.legal_share(lengths.assign(length=lengths["imputed"]), count, 1, np.nan)
        rows = {
            "Measured": np.nansum(landings * (1 - known)),
            "Imputed by the survey": np.nansum(landings * known),
        }
        for name, groups in self._donors.items():
            lacking = np.isnan(known)
            known = self._borrowed(known, name, groups)
            rows[f"Borrowed from {name.lower()}"] = landings[lacking & ~np.isnan(known)].sum()
        table = pd.DataFrame({"source": list(rows), "share": list(rows.values())})
        return table[table["share"] > 0]

    def _legal(self, rules: Rules) -> Array:
        """The rules act on the fish as counted, and leave the same share of the survey's own."""
        sized = self._legal_share(rules.min_size, rules.max_size)
        party, people = self.catch["party"].to_numpy(), self.catch["anglers"].to_numpy(dtype=float)
        left = harvest.within_bag(self._counted * sized, party, people, rules.bag_limit)
        return self._kept * (left / np.where(self._counted > 0, self._counted, 1))

    def _legal_share(self, min_size: float, max_size: float) -> Array | float:
        if np.isnan(min_size) and np.isnan(max_size):
            return 1.0
        if self._lengths.empty:
            raise ParameterError(
                "a size limit needs lengths, and the chosen records have none. For a table of "
                'trips, give them with "trip_lengths".'
            )
        slot = f"{min_size} {max_size}"
        if slot not in self._shares:
            shares = harvest.legal_share(self._lengths, len(self._kept), min_size, max_size)
            for name, groups in self._donors.items():
                shares = self._borrowed(shares, name, groups)
            self._shares[slot] = shares
        return self._shares[slot]

    def _borrowed(self, shares: Array, name: str, groups: np.ndarray) -> Array:
        # Only measured records lend. Survey weights can all be zero, so fish count after them.
        measured = np.bincount(self._lengths["record"], minlength=len(shares)) > 0
        fish = self._kept * measured
        if DONORS[name] != ["party"]:
            shares = harvest.borrow(shares, fish * self.weights, groups)
        return harvest.borrow(shares, fish, groups)
