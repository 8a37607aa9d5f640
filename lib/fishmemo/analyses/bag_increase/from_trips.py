"""The summary tables from trip records."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product

import numpy as np
import pandas as pd

from fishmemo.analyses.bag_increase.summaries import AREA_RATES, IN_MEAN, Summaries
from fishmemo.analyses.coverage import years_sampled
from fishmemo.errors import ParameterError
from fishmemo.inputs.fishery.records import Records
from fishmemo.models import survey
from fishmemo.models.bag_increase import (
    METHODS,
    Step,
    anglers_at_bag,
    extra_kept,
    extra_landings,
    hit_bag,
)
from fishmemo.models.harvest import borrow


class Trips:
    """Records gathered into parties, under the current bag.

    Parameters
    ----------
    mean_weight
        Pounds per fish, for records that have no weight. Without it they take the mean of others.
    """

    def __init__(self, records: Records, bag: int, mean_weight: float | None = None) -> None:
        catch = records.catch
        self.records, self.bag = records, bag
        self.catch = catch.assign(
            source=np.where(catch["mode"] == "headboat", "headboat", "survey"),
            stratum=pd.factorize(catch["stratum"])[0],
            cluster=pd.factorize(catch["cluster"])[0],
        )
        # Each record's weight in a mean year, if that is not the same for all.
        in_mean = 1 / years_sampled(records, catch) + np.zeros(len(catch))
        self._in_mean = None if np.allclose(in_mean * catch["year"].nunique(), 1) else in_mean
        self._party = pd.factorize(catch["party"])[0]
        by_party = self.catch.groupby(self._party)
        parties = by_party[["year", "source", "mode", "area", "anglers"]].first()
        # The fish as counted decide what a bag does. Their weights carry that to the totals.
        for name, count in (("kept", "counted"), ("released", "counted_released")):
            parties[name] = fish = np.bincount(self._party, catch[count])
            weighted = np.bincount(self._party, catch[name] * catch["expansion"])
            parties[f"{name}_weight"] = weighted / np.where(fish > 0, fish, 1)
        self.parties = parties.assign(
            weight=by_party["expansion"].mean(), headboat=parties["source"] == "headboat"
        )
        self.parties["hit"] = hit_bag(self.parties, bag)
        landings = catch["kept"] * catch["expansion"]
        if not landings.sum() > 0:
            raise ParameterError("no fish were landed in the chosen records, so no bag was hit")
        self.unweighed = float(landings[catch["pounds"].isna()].sum() / landings.sum())
        self.mean_weight = mean_weight
        self._pounds, self._each = self._weights(mean_weight)

    @cached_property
    def met(self) -> pd.DataFrame:
        """The parties that caught any fish, and that stand for any trips."""
        parties = self.parties
        return parties[(parties["kept"] + parties["released"] > 0) & (parties["weight"] > 0)]

    @property
    def weighed(self) -> bool:
        """Whether every fish has a weight, its own or a borrowed one."""
        return not np.isnan(self._each).any()

    def _weights(self, mean_weight: float | None) -> tuple[np.ndarray, np.ndarray]:
        """Each record's pounds, and the pounds of each fish that it might add."""
        catch, kept = self.catch, self.catch["kept"].to_numpy()
        own = (catch["pounds"] / catch["kept"].where(kept > 0)).to_numpy(dtype=float)
        fish = kept * ~np.isnan(own)
        each = borrow(own, fish, self._party)
        if mean_weight is not None:
            each = np.nan_to_num(each, nan=mean_weight)
        for groups in (catch.groupby(["source", "year"]).ngroup().to_numpy(), 0 * self._party):
            each = borrow(each, fish * catch["expansion"].to_numpy(), groups)
        return kept * each, each

    def _gain(self, new_bag: int, method: str, legal_share: float, step: Step) -> np.ndarray:
        """Each record's extra fish, weighted. A party's are shared out as its releases were."""
        released = self.parties["released"] * self.parties["released_weight"]
        extra = extra_landings(self.parties, self.bag, new_bag, method, legal_share, step)
        share = (extra / released.mask(released == 0, 1)).to_numpy()
        return share[self._party] * (self.catch["released"] * self.catch["expansion"]).to_numpy()

    def project(
        self, bags: Sequence[int], legal_share: float | None, step: Step = extra_kept
    ) -> pd.DataFrame:
        """Projections, with standard errors. With no legal share there is no third method."""
        catch, weights = self.catch, self.catch["expansion"].to_numpy()
        groups = catch.groupby(["source", "year"]).indices
        design, kept = catch[["stratum", "cluster", "clusters"]], catch["kept"].to_numpy()
        parts = []
        for method in METHODS if legal_share is not None else METHODS[:2]:
            gains = [self._gain(bag, method, legal_share or 0, step) for bag in bags]
            values = [kept * weights + gain for gain in gains]
            values += [self._pounds * weights + gain * self._each for gain in gains]
            for (source, year), rows in sorted(groups.items(), key=lambda x: x[0][0] != "survey"):
                some = pd.DataFrame({n: x[rows] for n, x in enumerate(values)}, copy=False)
                totals = some.sum(skipna=False).to_numpy().reshape(2, -1)
                variance = survey.variance_of_total(some, design.iloc[rows])
                errors = np.sqrt(variance.to_numpy().reshape(2, -1))
                case = {"source": source, "method": method, "year": year, "bag_limit": bags}
                names = ["landings", "pounds", "landings_se", "pounds_se"]
                found = pd.DataFrame(case | dict(zip(names, [*totals, *errors], strict=True)))
                if self._in_mean is not None:
                    own = some.mul(self._in_mean[rows], axis=0)
                    variance = survey.variance_of_total(own, design.iloc[rows]).to_numpy()
                    sums = [
                        *own.sum(skipna=False).to_numpy().reshape(2, -1),
                        *np.sqrt(variance).reshape(2, -1),
                    ]
                    added = [x + IN_MEAN + end for end in ("", "_se") for x in names[:2]]
                    found[added] = np.transpose(sums)
                parts.append(found)
        return pd.concat(parts, ignore_index=True)

    def summarize(self, bags: Sequence[int], legal_share: float | None) -> Summaries:
        """The tables that a document would print."""
        return replace(self.counts(), projections=self.project(bags, legal_share))

    def counts(self) -> Summaries:
        """The tables of the trips as they were, with no projections yet."""
        hit = self.parties["hit"].to_numpy()[self._party]
        fish = self.catch[["kept", "released"]].mul(self.catch["expansion"], axis=0)
        amounts = [*fish]
        if self._in_mean is not None:
            fish = fish.join(fish.mul(self._in_mean, axis=0).add_suffix(IN_MEAN))
            amounts = [*fish]
        fish = fish.join(self.catch[["source", "year", "area"]])
        catch = fish.assign(outcome=np.where(hit, "hit", "missed"))
        cells = catch.groupby(["source", "year", "outcome"])[amounts].sum()
        present = sorted(
            cells.index.droplevel("outcome").unique(), key=lambda x: (x[0] != "survey", x[1])
        )
        every = [(*pair, outcome) for pair, outcome in product(present, ["missed", "hit"])]
        releases = fish.groupby(["area", "year"])["released"].sum().unstack(fill_value=0.0)
        return Summaries(
            self._hit_rates(),
            cells.reindex(every, fill_value=0.0).reset_index(),
            self._area_rates(),
            releases.reset_index().melt("area", value_name="released"),
            pd.DataFrame(),
        )

    def hit_rate(self) -> float:
        """The share of the survey's trips that hit the bag, or of headboats' if they are all."""
        met = self.met
        some = met if met["headboat"].all() else met[~met["headboat"]]
        return float(np.average(some["hit"], weights=some["weight"]))

    def _hit_rates(self) -> pd.DataFrame:
        met = self.met
        boats = met[met["headboat"]]
        # Gathered first, so that each row's name is built once and not for every trip.
        cells = met[~met["headboat"]].assign(hit=lambda x: x["hit"] * x["weight"])
        by_cell = cells.groupby(["mode", "area", "year"], sort=False, dropna=False)
        sampled = by_cell[["hit", "weight"]].sum().reset_index()
        sampled["hit"] /= sampled["weight"]
        groups = pd.concat(
            [
                sampled.assign(group="survey trips"),
                sampled.assign(group=sampled["mode"] + " trips"),
                sampled.assign(group="trips in " + sampled["area"]),
                boats.assign(group="headboat trips"),
                boats.assign(
                    group="headboat anglers",
                    hit=anglers_at_bag(boats, self.bag) / boats["anglers"],
                    weight=boats["weight"] * boats["anglers"],
                ),
            ]
        )
        groups["hit"] = groups["hit"].astype(float) * groups["weight"]
        sums = groups.groupby(["group", "year"], sort=False)[["hit", "weight"]].sum()
        rates = (sums["hit"] / sums["weight"]).reset_index(name="share")
        return rates.sort_values("year", kind="stable", ignore_index=True)

    def _area_rates(self) -> pd.DataFrame:
        met = self.met
        amounts = met[["anglers", "kept", "released"]].assign(trips=1).mul(met["weight"], axis=0)
        every, landing = (
            some.groupby(met["area"]).sum() for some in (amounts, amounts[met["kept"] > 0])
        )
        columns = [
            *(x[name] / x["anglers"] for x in (every, landing) for name in ("kept", "released")),
            *(x["trips"] / x["trips"].sum() for x in (every, landing)),
        ]
        return pd.concat(columns, axis=1, keys=AREA_RATES).rename_axis("area").reset_index()
