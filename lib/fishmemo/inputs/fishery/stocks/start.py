"""All that a projection takes from an assessment, whatever program made it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from fishmemo.inputs.fishery.outputs import Assessment
from fishmemo.models.projection import MOST_F, Array, Stock, solve

# The fleets' shares of F are their means over this many of the last years.
RECENT_YEARS = 3
# Our OFL is taken to agree with a file's own within this share.
SAME_OFL = 0.01
# The long-run stock is sought up to this many times the largest that was estimated.
_MOST_GROWTH = 1_000


@dataclass
class Start:
    """A stock at the start of the year after its assessment's last.

    Parameters
    ----------
    numbers
        Fish by class. The first age is NaN if its recruits are yet to be worked out.
    current_f, f_basis
        Recent F on the projection's scale, and that scale in words.
    same_scale
        Whether the assessment's reference points of F are on that scale.
    weight_unit
        That of landings and dead discards, with `whole` or `gutted` if the file says which.
    lag
        The years from spawning to recruitment.
    curve, curve_name
        Mean recruits from spawning output, if the file has a relation that we know.
    equilibrium_curve
        The relation that the reference points use, if a forecast's recruits follow another.
    sigma, autocorrelation
        Those of the logarithm of recruitment about its mean.
    forecast_point
        The reference point by which its own forecast sets the OFL, if the file shows which.
    own
        The program's own projection by year, with its `ssb`, `landings` and `dead_discards`.
    own_f
        By year and fleet, that projection's F as a multiple of the fleet's when the stock's is 1.
    past_numbers
        By year and class, the fish at the start of each assessed year.
    fish_per_number
        How many fish each of `numbers` stands for, such as 1,000, or None if the file does not say.
    """

    run: Assessment
    stock: Stock
    fleets: list[str]
    numbers: Array
    first_age: int
    current_f: float
    f_basis: str
    weight_unit: str = ""
    same_scale: bool = True
    lag: int = 1
    curve: Callable[[Array], Array] | None = None
    curve_name: str = ""
    equilibrium_curve: Callable[[Array], Array] | None = None
    sigma: float = np.nan
    autocorrelation: float = 0
    forecast_point: str | None = None
    own: pd.DataFrame = field(default_factory=pd.DataFrame)
    own_f: pd.DataFrame = field(default_factory=pd.DataFrame)
    past_numbers: pd.DataFrame = field(default_factory=pd.DataFrame)
    fish_per_number: int | None = None

    @property
    def year(self) -> int:
        return int(self.run.series.index[-1]) + 1

    def f_at(self, point: str) -> float:
        """The F of one of the file's reference points, on the projection's scale, or NaN."""
        f, ssb = self.run.points.loc[point, ["f", "ssb"]]
        if not f > 0 or self.same_scale:
            return float(f)
        if point in self.run.projection_f:
            return self.run.projection_f[point]
        if level := re.fullmatch(r"F(\d\d)", point):
            return self.f_at_spr(int(level[1]) / 100)
        if not (ssb > 0 and (curve := self.equilibrium_curve)):
            return np.nan
        # The file gives this point only on another scale, so we find it by the stock it leaves.
        stock, most = self.stock, MOST_F / self.stock.selectivity.max()
        return solve(lambda f: float(curve(ssb) * stock.ssb(stock.per_recruit(f), f)), ssb, most)

    def f_by_point(self) -> dict[str, float]:
        """`f_at` for each of the file's reference points that has one."""
        return {point: f for point in self.run.points.index if (f := self.f_at(point)) > 0}

    def f_at_spr(self, spr: float) -> float:
        """The F that leaves this spawning potential ratio, or NaN if no F lowers it so far."""
        most = MOST_F / self.stock.selectivity.max()
        return np.nan if self.stock.spr(most) > spr else solve(self.stock.spr, spr, most)

    def long_run_catch(self, f: float) -> Array:
        """The landings and the dead discards of the stock that a constant F leaves."""
        per_recruit = self.stock.per_recruit(f)
        recruits = self.long_run_ssb(f) / self.stock.ssb(per_recruit, f)
        return self.stock.catch(recruits * per_recruit, f)

    def long_run_ssb(self, f: float) -> float:
        """The spawning stock that a constant F leaves, or NaN if it leaves none.

        Recruits follow the file's relation, or else are the mean of all its years.
        """
        per_recruit = float(self.stock.ssb(self.stock.per_recruit(f), f))
        curve = self.equilibrium_curve or self.curve
        if curve is None:
            return per_recruit * float(self.run.series["recruits"].mean())
        most = _MOST_GROWTH * self.run.series["ssb"].max()

        def replacement(ssb: float) -> float:
            some = np.asarray(max(ssb, most * 1e-12))
            return float(per_recruit * curve(some) / some)

        return solve(replacement, 1, most)


def advanced(stock: Stock, numbers: pd.Series, z: pd.Series) -> Array:
    """The numbers a year later, with the recruits unknown."""
    left = (numbers * np.exp(-z)).to_numpy()
    found = np.r_[np.nan, left[:-1]]
    found[-1] += left[-1] * stock.plus_group
    return np.asarray(found)


def constant(recruits: float) -> Callable[[Array], Array]:
    return lambda ssb: np.full(np.shape(ssb), recruits)
