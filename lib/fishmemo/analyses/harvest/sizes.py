"""The lengths and weights of each record's landed fish, its own or borrowed."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
import pandas as pd

from fishmemo import units
from fishmemo.analyses.biology import WeightLength as WeightLength
from fishmemo.errors import ParameterError, UserError
from fishmemo.inputs.fishery.records import Records
from fishmemo.models import harvest
from fishmemo.models.harvest import Array

Weight = Literal["whole", "gutted"]
# The rows of an array that has both the fish and their pounds.
FISH, POUNDS = 0, 1

# An unmeasured fish takes its length from the first of these groups that has measured ones.
DONORS = {
    "The same party": ["party"],
    "The same state, year, wave and mode": ["state", "year", "wave", "mode"],
    "The same state": ["state"],
    "The same year, wave and mode": ["year", "wave", "mode"],
    "The same mode": ["mode"],
    "All records": [],
}
# A fish of usual shape weighs between these, in pounds for each cubic inch of its length.
_CONDITION = (1e-5, 5e-3)


@dataclass(frozen=True)
class Weighing:
    """The kind of weight that the records and the `relation` give, and the kind to report.

    Attributes
    ----------
    name
        The kind of weight of the results, `whole` or `gutted`.
    factor
        The pounds of that weight for each pound in the records.
    """

    relation: WeightLength | None = None
    recorded: Weight = "whole"
    reported: Weight | None = None
    whole_per_gutted: float | None = None

    def __post_init__(self) -> None:
        if self.name != self.recorded and not self.whole_per_gutted:
            raise ParameterError(f'parameter "whole_per_gutted": needed to give {self.name} weight')
        if (self.whole_per_gutted or 1) < 1:
            raise ParameterError('parameter "whole_per_gutted": expected 1 or more')

    @property
    def name(self) -> Weight:
        return self.reported or ("gutted" if (self.whole_per_gutted or 1) != 1 else self.recorded)

    @property
    def factor(self) -> float:
        """The reported pounds for each recorded pound."""
        if self.name == self.recorded or not self.whole_per_gutted:
            return 1.0
        return self.whole_per_gutted ** (1.0 if self.name == "whole" else -1.0)

    def converter(self, measure: str = "pounds", **known: float | None) -> units.Converter:
        """What gives a stated amount in the results' own unit: their pounds, or else fish."""
        unit = units.in_form(measure, self.name)
        return units.Converter(unit, whole_per_gutted=self.whole_per_gutted, **known)


class Sizes:
    """`pounds` is each record's landed weight, and NaN if nothing tells it.

    `unweighed` is the share of the landed fish whose records gave no weight.
    """

    def __init__(self, records: Records, weighing: Weighing, by_state: bool = False) -> None:
        catch, self._lengths = records.catch, records.lengths
        if records.from_survey and weighing.recorded != "whole":
            raise ParameterError('parameter "recorded_weight": MRIP\'s weights are whole')
        self._kept = catch["kept"].to_numpy(dtype=float)
        self._weights = catch["expansion"].to_numpy(dtype=float)
        self._donors = {
            name: catch.assign(all=0).groupby(keys or ["all"], dropna=False).ngroup().to_numpy()
            for name, keys in DONORS.items()
            if by_state or "state" not in keys
        }
        self._measured = np.bincount(self._lengths["record"], minlength=len(catch)) > 0
        self._relation, self._factor = weighing.relation, weighing.factor
        self._unread = records.unread_lengths
        self._each = self._fish_weights(weighing.relation, records.length_unit)
        self.weighed_by_fish = bool(len(self._each)) and not np.isnan(self._each).any()
        mean = catch["pounds"].to_numpy(dtype=float) / np.where(self._kept > 0, self._kept, np.nan)
        landed = self._kept * self._weights
        self.unweighed = float(landed[np.isnan(mean)].sum() / landed.sum())
        if self.unweighed:
            mean = np.where(np.isnan(mean), self._mean(self._each), mean)
            mean = self._borrowed(mean, self._kept * ~np.isnan(mean))
        self.pounds = np.where(self._kept > 0, self._kept * mean * weighing.factor, 0)

    def _fish_weights(self, relation: WeightLength | None, unit: str | None) -> Array:
        length, own = (self._lengths[x].to_numpy(dtype=float) for x in ("length", "pounds"))
        if relation and len(length):
            middle = float(np.median(length))
            typical = relation["a"] * middle ** relation["b"]
            inches = middle / {"cm": 2.54, "mm": 25.4}.get(unit or "", 1)
            if not _CONDITION[0] < typical / inches**3 < _CONDITION[1]:
                raise ParameterError(
                    f'parameter "weight_length": it makes a fish of {middle:.3g} {unit} weigh '
                    f"{typical:.3g} lb. Give it in pounds and {unit}."
                )
            return np.asarray(relation["a"] * length ** relation["b"])
        known = ~np.isnan(own)
        if known.all() or len(set(length[known])) < 2:
            return own
        slope, intercept = np.polyfit(np.log(length[known]), np.log(own[known]), 1)
        return np.where(known, own, np.exp(intercept) * length**slope)

    def weigh(self, length: Array) -> Array:
        """The pounds of fish of these lengths, or NaN if nothing tells it."""
        if self._relation:
            return np.asarray(self._factor * self._relation["a"] * length ** self._relation["b"])
        landed = self._lengths["length"].to_numpy(dtype=float)
        if not self.weighed_by_fish or len(set(landed)) < 2:
            return np.full(len(length), np.nan)
        slope, intercept = np.polyfit(np.log(landed), np.log(self._each), 1)
        return np.asarray(self._factor * np.exp(intercept) * length**slope)

    @cached_property
    def mean_pounds(self) -> Array:
        """The mean weight of each record's landed fish, or of its nearest group's."""
        mean = self.pounds / np.where(self._kept > 0, self._kept, np.nan)
        for groups in self._donors.values():
            mean = harvest.borrow(mean, self._kept * self._weights, groups)
        return mean

    def _mean(self, values: Any, by: Any = 1.0) -> Array:
        """The mean of some values over each record's measured fish, weighted `by` others.

        It is NaN for a record with no measured fish.
        """
        record, fish = self._lengths["record"], self._lengths["fish"].to_numpy() * by
        sums, totals = (np.bincount(record, x, len(self._kept)) for x in (fish * values, fish))
        return np.divide(sums, totals, out=np.full(len(totals), np.nan), where=totals > 0)

    def _borrowed(self, values: Array, fish: Array, only: str = "") -> Array:
        """Each record's value, or if it has none the mean of the nearest of the `DONORS`.

        The mean is weighted by each donor's `fish`. With `only`, that one group alone lends.
        """
        # Survey weights can all be zero, so the fish alone count after them.
        for name, groups in self._donors.items():
            if (not only or name == only) and np.isnan(values[self._kept > 0]).any():
                if DONORS[name] != ["party"]:
                    values = harvest.borrow(values, fish * self._weights, groups)
                values = harvest.borrow(values, fish, groups)
        return values

    def below(self, length: float) -> Array:
        """The share of each record's fish, and of its pounds, that is shorter than a length."""
        self._need_lengths()
        is_short = self._lengths["length"].to_numpy() < length
        fish = self._borrowed(self._mean(is_short), self._kept * self._measured)
        pounds = self._borrowed(
            self._mean(is_short, self._each), np.nan_to_num(self.pounds) * self._measured
        )
        return np.where(self._kept > 0, np.array([fish, pounds]), 0)

    def by_length(self) -> pd.DataFrame:
        """For each `record` and `length` that it has, the share of its `fish` and its `pounds`."""
        self._need_lengths()
        lengths, parts = np.unique(self._lengths["length"]), []
        shorter = self.below(lengths[0])
        for length, next_length in zip(lengths, [*lengths[1:], np.inf], strict=True):
            no_longer = self.below(next_length)
            shares = no_longer - shorter
            records = np.flatnonzero(shares[FISH] > 0)
            columns = {"fish": shares[FISH, records], "pounds": shares[POUNDS, records]}
            parts.append(pd.DataFrame({"record": records, "length": length, **columns}))
            shorter = no_longer
        return pd.concat(parts, ignore_index=True)

    def _need_lengths(self) -> None:
        if self._unread:
            raise UserError(self._unread)
        if self._lengths.empty:
            raise ParameterError(
                "a size limit needs lengths, and the chosen records have none. For a table of "
                'trips, give them with "trip_lengths".'
            )

    def sources(self) -> pd.DataFrame:
        """The `share` of the landings whose lengths came from each `source`."""
        landings = self._kept * self._weights / (self._kept @ self._weights)
        known = self._mean(self._lengths["imputed"].to_numpy(dtype=float))
        rows = {
            "Measured": np.nansum(landings * (1 - known)),
            "Imputed by the survey": np.nansum(landings * known),
        }
        for name in self._donors:
            lacking = np.isnan(known)
            known = self._borrowed(known, self._kept * self._measured, name)
            rows[f"Borrowed from {name.lower()}"] = landings[lacking & ~np.isnan(known)].sum()
        table = pd.DataFrame({"source": list(rows), "share": list(rows.values())})
        return table[table["share"] > 0]
