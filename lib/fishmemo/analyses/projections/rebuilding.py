"""The time to rebuild an overfished stock, as 50 CFR 600.310(j)(3) defines it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from fishmemo.analyses.projections.futures import MOST_YEARS, Futures
from fishmemo.errors import ParameterError
from fishmemo.models.projection import MOST_F, Array, Harvest, Stock, solve

# A stock that can be rebuilt within this many years must be.
USUAL_YEARS = 10
METHODS = {
    "generation": "Tmin plus one mean generation time",
    "mfmt": "the time to rebuild at 75% of the MFMT",
    "twice": "twice Tmin",
}


def first_place(ssb: Array, target: float, probability: float = 0.5) -> int | None:
    """The first year, from 0, in which that share of the draws is at or above the target."""
    reached = np.flatnonzero((ssb >= target).mean(axis=1) >= probability)
    return int(reached[0]) if len(reached) else None


@dataclass(frozen=True)
class Rebuilding:
    """A plan starts in the first year after the `interim` ones, which counts as its year 1.

    Attributes
    ----------
    t_min, t_max
        The years to rebuild with no fishing, and the most years allowed. NaN means never.
    basis, generation_time
        In words, why Tmax is what it is; and the mean generation time, in years.
    last_year, year
        The last year allowed, and the year by which the stock is to be rebuilt.
    f
        The highest constant F that rebuilds it by then with the chosen probability, or NaN.

    Methods
    -------
    table
        A frame of the two times and that F.
    """

    futures: Futures
    interim: Sequence[Harvest]
    target: float
    mfmt: float
    method: str = "generation"
    chosen_year: int | None = None
    probability: float = 0.5

    @property
    def first_year(self) -> int:
        return self.futures.start.year + len(self.interim)

    def _ssb(self, f: float, years: int, stock: Stock | None = None) -> Array:
        harvests = [*self.interim, *[Harvest(f, stock=stock)] * years]
        return self.futures.run(harvests, True).ssb[-years:]

    def probability_under(self, planned: Sequence[Harvest]) -> float:
        """The probability of being rebuilt when due, with this fishing in each year of the plan."""
        harvests = [*self.interim, *planned]
        return float((self.futures.run(harvests, True).ssb[-1] >= self.target).mean())

    def years_at(self, f: float, stock: Stock | None = None) -> float:
        """The years until the stock is as likely as not to be rebuilt, or NaN if it never is."""
        for years in (min(20, MOST_YEARS - len(self.interim)), MOST_YEARS - len(self.interim)):
            if (year_index := first_place(self._ssb(f, years, stock), self.target)) is not None:
                return year_index + 1
        return np.nan

    @cached_property
    def t_min(self) -> float:
        return self.years_at(0, self.futures.start.stock.without_bycatch)

    @cached_property
    def generation_time(self) -> float:
        start = self.futures.start
        return start.stock.generation_time(start.first_age)

    @cached_property
    def t_max(self) -> float:
        if self.t_min <= USUAL_YEARS or np.isnan(self.t_min):
            return self.t_min * 0 + USUAL_YEARS
        if self.method == "mfmt":
            return self.years_at(0.75 * self.mfmt) if self.mfmt > 0 else np.nan
        return self.t_min + (
            round(self.generation_time) if self.method == "generation" else self.t_min
        )

    @property
    def basis(self) -> str:
        """Why Tmax is what it is."""
        return "since Tmin is no longer" if self.t_min <= USUAL_YEARS else METHODS[self.method]

    @property
    def last_year(self) -> float:
        return self.first_year + self.t_max - 1

    @cached_property
    def year(self) -> float:
        """The year by which the stock is to be rebuilt."""
        if (
            self.chosen_year
            and not self.first_year <= self.chosen_year < self.futures.start.year + MOST_YEARS
        ):
            raise ParameterError(
                f'parameter "rebuild_by": expected a year from {self.first_year}, the first after '
                f"the interim ones, and within {MOST_YEARS} of the assessment"
            )
        return self.chosen_year or self.last_year

    @cached_property
    def f(self) -> float:
        """The highest steady F that rebuilds the stock by that year with the probability chosen."""
        years = self.year - self.first_year + 1
        if not years + len(self.interim) <= MOST_YEARS:
            return np.nan
        most = MOST_F / self.futures.start.stock.selectivity.max()
        return solve(
            lambda f: (self._ssb(f, int(years))[-1] >= self.target).mean(),
            self.probability,
            most,
            18,
        )

    def table(self) -> pd.DataFrame:
        rows = {
            "t_min": (self.t_min, self.first_year + self.t_min - 1, 0.0, 0.5),
            "t_max": (self.t_max, self.last_year, np.nan, np.nan),
            "f_rebuild": (self.year - self.first_year + 1, self.year, self.f, self.probability),
        }
        columns = ["years", "year", "f", "probability"]
        return (
            pd.DataFrame.from_dict(rows, "index", float, columns)
            .rename_axis("quantity")
            .reset_index()
        )
