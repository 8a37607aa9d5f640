"""A sector's records as trips, and the steps that leave those that a closure would not stop."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from fishmemo.errors import ParameterError
from fishmemo.inputs.fishery.records import is_named, require_named, spoken_name
from fishmemo.models import discards

STEPS = {
    "closed": "In the closed period",
    "pays": "Still paying without the species",
    "directed": "Seeking a co-occurring species",
    "mixed": "Not mostly the closed species",
    "gear": "Not on an excluded gear",
}


@dataclass(frozen=True)
class Resampling:
    """The trip reductions to try, and how to draw an interval for each."""

    reductions: Sequence[float]
    draws: int
    level: float
    seed: int

    def catch(self, amounts: pd.Series) -> pd.DataFrame:
        """By trip reduction, the expected total of the trips' amounts, with its interval."""
        rng = np.random.default_rng(self.seed)
        # Sorted, so that the order of the file's rows does not change the draws.
        drawn = discards.resample(np.sort(amounts), self.reductions, self.draws, rng)
        lower, upper = np.quantile(drawn, [0.5 - self.level / 2, 0.5 + self.level / 2], axis=0)
        return self.expected(amounts).assign(lower=lower, upper=upper)

    def expected(self, amounts: pd.Series) -> pd.DataFrame:
        """The same with no interval, which needs only the amounts' sum."""
        expected = (1 - np.asarray(self.reductions)) * amounts.sum()
        columns = {"catch": expected, "expected": expected, "lower": np.nan, "upper": np.nan}
        return pd.DataFrame(columns, pd.Index(self.reductions, name="trip_reduction"))


def matching(names: pd.Series, wanted: Sequence[str], parameter: str, where: str) -> pd.Series:
    """Which rows have one of the names wanted. A name that matches no row is an error."""
    known = names.unique().tolist()
    for name in wanted:
        require_named(known, name, parameter, where)
    return is_named(names, wanted)


def co_occurring(
    rows: pd.DataFrame, given: pd.Series | None, count: int
) -> tuple[pd.DataFrame, pd.Series]:
    """The species ranked by their catch on trips with the closed one, and the rows of those used.

    Parameters
    ----------
    rows
        Each has its `trip`, `species`, `amount` and `weight`, whether it is of the `closed`
        species, and whether it counts in the `ranking`. A `trip_weight` counts trips, if `weight`
        does not.
    given
        The rows of the species to use, in place of the first `count` of the ranking.
    """
    if given is not None and (given & rows["closed"]).any():
        raise ParameterError("the closed species cannot be among its own co-occurring species")
    some = with_closed_species(rows)
    weighted = some[["trip", "closed"]].assign(
        amount=some["amount"] * some["weight"], weight=some.get("trip_weight", some["weight"])
    )
    by_trip = weighted.groupby([some["species"], "trip"], observed=True).agg(
        {"amount": "sum", "weight": "first", "closed": "first"}
    )
    table = by_trip.groupby("species", observed=True).sum()
    table = table.sort_values("amount", ascending=False, kind="stable")
    leading = table.index[table["closed"] == 0][:count]
    used = rows["species"].isin(leading) if given is None else given
    table = table.assign(
        mean=table["amount"] / table["weight"],
        share=table["amount"] / table["amount"].sum(),
        used=table.index.isin(rows["species"][used].unique()),
    )
    listed = table[table["used"] | (table["closed"] > 0) | table.index.isin(leading)].reset_index()
    listed["species"] = [spoken_name(name) for name in listed["species"]]
    return listed[["species", "mean", "amount", "share", "used"]], used


def with_closed_species(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows with any catch, on the trips in the ranking that landed the closed species."""
    landed = rows["ranking"] & (rows["amount"] * rows["weight"] > 0)
    return rows[landed & rows["trip"].isin(rows["trip"][landed & rows["closed"]])]


def as_trips(rows: pd.DataFrame, used: pd.Series) -> pd.DataFrame:
    """By trip: the closed species' `catch`, that `weighted`, the `total` and the `largest`."""
    catch = rows["amount"] * rows["closed"]
    sums = {"catch": catch, "weighted": catch * rows["weight"], "total": rows["amount"]}
    trips = pd.DataFrame(sums).groupby(rows["trip"]).sum()
    others = rows[used].groupby(["trip", "species"], observed=True)["amount"].sum()
    return trips.assign(largest=others.groupby("trip").max().reindex(trips.index, fill_value=0.0))


def remaining(passes: pd.DataFrame, closed: pd.Series) -> pd.DataFrame:
    """For each step, how much of each trip is left: its closed share, or none."""
    return (
        passes.astype(float).cummin(axis=1).mul(closed, axis=0).assign(closed=closed)[list(STEPS)]
    )


def step_totals(
    left: pd.DataFrame, amounts: pd.Series, counts: pd.Series | None = None
) -> pd.DataFrame:
    """After each `step`, the `trips` with the closed species that are left, and its `catch`.

    Each row is one trip, unless `counts` says how many it stands for.
    """
    trips = (left[amounts > 0] > 0).sum() if counts is None else (counts @ left).round().astype(int)
    totals = {"trips": trips, "catch": amounts @ left}
    return pd.DataFrame(totals).rename_axis("step")
