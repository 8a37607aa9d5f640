"""A stock's futures under some harvests: one with no noise, and many seeded draws."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fishmemo.errors import ParameterError
from fishmemo.formats import runs
from fishmemo.inputs.fishery.stocks import Start
from fishmemo.models.projection import Array, Harvest, Path, project

# No projection, and no search for the time to rebuild, runs longer than this.
MOST_YEARS = 100


@dataclass(frozen=True)
class Futures:
    """Every scenario meets the same draws, so that their differences are not noise.

    Parameters
    ----------
    recruitment_years
        The years whose recruits are drawn from. With none, recruits follow the file's relation, or
        else are drawn from all its years.
    sigma
        The standard deviation of log recruitment about that relation, if not the file's.
    start_cv
        The coefficient of variation of the starting stock, if not that of the file's last SSB.
    """

    start: Start
    draws: int
    seed: int
    recruitment_years: Sequence[int] = ()
    sigma: float | None = None
    start_cv: float | None = None

    def __post_init__(self) -> None:
        if lacking := set(self.recruitment_years) - set(self.start.run.series.index):
            raise ParameterError(
                f'parameter "recruitment_years": {self.start.run.path} does not cover '
                f"{runs(lacking)}"
            )
        if self.sigma is not None and self.pool is not None:
            raise ParameterError(
                'parameter "recruitment_sigma": not used, since recruits are drawn from past years'
            )
        if self.pool is None and np.isnan(self.spread):
            raise ParameterError('parameter "recruitment_sigma": needed, since the file has none')

    @cached_property
    def pool(self) -> Array | None:
        if self.start.curve and not self.recruitment_years:
            return None
        recruits = self.start.run.series["recruits"]
        return np.asarray(recruits.loc[list(self.recruitment_years) or recruits.index].dropna())

    @property
    def spread(self) -> float:
        return self.start.sigma if self.sigma is None else self.sigma

    @property
    def cv(self) -> float:
        last = self.start.run.series.iloc[-1]
        own = float(np.nan_to_num(last.get("ssb_se", np.nan) / last["ssb"]))
        return own if self.start_cv is None else self.start_cv

    @property
    def recruitment_in_words(self) -> str:
        if self.pool is None:
            return f"are taken from the assessment, and follow {self.start.curve_name}"
        years = runs(self.recruitment_years or self.start.run.series.index)
        return f"are drawn from those of {years}, however large or small the spawning stock is"

    @cached_property
    def _noise(self) -> Array:
        """By year and draw: the recruits, or a factor on their mean that itself has a mean of 1."""
        rng, shape = np.random.default_rng([self.seed, 0]), (MOST_YEARS, self.draws)
        if self.pool is not None:
            return np.asarray(rng.choice(self.pool, shape))
        errors, rho = rng.standard_normal(shape), self.start.autocorrelation
        for year in range(1, MOST_YEARS):
            errors[year] = rho * errors[year - 1] + np.sqrt(1 - rho**2) * errors[year]
        return np.asarray(np.exp(self.spread * errors - self.spread**2 / 2))

    @cached_property
    def _starts(self) -> Array:
        spread = np.sqrt(np.log1p(self.cv**2))
        errors = np.random.default_rng([self.seed, 1]).standard_normal(self.draws)
        return np.outer(np.exp(spread * errors - spread**2 / 2), self.start.numbers)

    def with_peak_f(self, path: Path, harvests: Sequence[Harvest]) -> Path:
        """The path with its F as it is printed, where a harvest changes some fleets' F.

        That F changes by as much as the F on the most selected age does.
        """
        usual = self.start.stock
        peaks = [(x.stock or usual).selectivity.max() / usual.selectivity.max() for x in harvests]
        return replace(path, f=path.f * np.c_[peaks])

    def run(self, harvests: Sequence[Harvest], drawn: bool, limit: float | None = None) -> Path:
        start, pool, curve = self.start, self.pool, self.start.curve

        def recruit(year: int, ssb: Array) -> Array:
            if pool is not None or curve is None:
                return self._noise[year] if drawn else np.asarray(pool).mean(keepdims=True)
            return curve(ssb) * (self._noise[year] if drawn else 1)

        past = start.run.series["ssb"].tail(start.lag).tolist() if start.lag else []
        numbers = self._starts if drawn else start.numbers[None]
        return project(start.stock, numbers, harvests, recruit, past, limit)
