"""Next year's total, from those of a few past years."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtr, stdtrit


@dataclass(frozen=True)
class Forecast:
    """A Student's t distribution for the logarithm of a total."""

    center: float
    scale: float
    freedom: float

    def quantile(self, share: float) -> float:
        """The total, in the unit of the past ones, that this share of years would stay below."""
        return float(np.exp(self.center + self.scale * stdtrit(self.freedom, share)))

    def chance_above(self, limit: float) -> float:
        """The chance that the total passes a limit in the same unit."""
        return float(stdtr(self.freedom, (self.center - np.log(limit)) / self.scale))


def next_year(totals: ArrayLike, relative_errors: ArrayLike) -> Forecast | None:
    """The prediction for one more year like these, or None if they cannot give one.

    The variance between years includes sampling error, so it is taken to be at least that. One
    year has its sampling error alone.
    """
    values = np.asarray(totals, dtype=float)
    if not (values > 0).all():
        return None
    logs, years = np.log(values), len(values)
    sampling = np.log1p(np.asarray(relative_errors, dtype=float) ** 2).mean()
    variance = max(sampling, logs.var(ddof=1) if years > 1 else 0)
    scale = np.sqrt(variance * (1 + 1 / years))
    return Forecast(logs.mean(), scale, years - 1 or np.inf) if scale > 0 else None
