"""Length and weight at age."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike


def linear_von_bertalanffy(ages: pd.Index, b0: float, b1: float, k: float, t0: float) -> pd.Series:
    """Length at age when the asymptote is itself a line, `b0 + b1 * age`.

    With `b1 = 0` this is the usual curve, and `b0` is its asymptotic length. Length is in the unit
    of `b0`, and zero before the age `t0`. Vaughan & Carmichael (2001), Table 10.
    """
    age = ages.to_numpy(dtype=float)
    return pd.Series((b0 + b1 * age) * (1 - np.exp(-k * (age - t0))), index=ages).clip(lower=0)


def weight_at_length(length: pd.Series, a: float, b: float) -> pd.Series:
    """Weight as `a * length ** b`, in the units for which `a` was fitted."""
    return a * length**b


@dataclass(frozen=True)
class VonBertalanffy:
    """A growth curve. With `k2` and `t2` it is the double curve of Condrey et al. (1988).

    The double curve follows `k` and `t0` up to the transition age, and `k2` and `t2` after it.
    """

    linf: float
    k: float
    t0: float
    k2: float | None = None
    t2: float | None = None

    @property
    def transition(self) -> float:
        """The age at which the two curves cross, or NaN for a single one."""
        if self.k2 is None or self.t2 is None or self.k2 == self.k:
            return np.nan
        return (self.k2 * self.t2 - self.k * self.t0) / (self.k2 - self.k)

    def length(self, ages: ArrayLike) -> np.ndarray:
        """Length at each age, in the unit of `linf`."""
        age = np.asarray(ages, dtype=float)
        late = (self.k2 or 0) * (age - (self.t2 or 0))
        return self.linf * (
            1 - np.exp(-np.where(age >= self.transition, late, self.k * (age - self.t0)))
        )
