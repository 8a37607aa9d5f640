"""The levels of fishing mortality at which a per-recruit goal is met."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy.interpolate import CubicSpline

from fishmemo.models.per_recruit import LifeHistory, static_spr, yield_per_recruit

# Finer near zero, where the curves bend most.
_LEVELS = 10 * np.linspace(0, 1, 401) ** 2


def first_crossing(curve: Callable[[np.ndarray], pd.Series], value: float) -> float:
    """The least F up to 10 at which a smooth curve falls to a value, or NaN if it does not."""
    return _first(CubicSpline(_LEVELS, curve(_LEVELS)), value)


def _first(spline: CubicSpline, value: float) -> float:
    roots = spline.solve(value, extrapolate=False)
    return float(roots[0]) if len(roots) and spline(0) >= value else np.nan


def _scaled(selectivity: pd.Series, levels: np.ndarray) -> pd.DataFrame:
    return pd.DataFrame(np.outer(levels, selectivity), columns=selectivity.index)


def f_at_spr(selectivity: pd.Series, life: LifeHistory, spr: float) -> float:
    """The multiple of a selectivity at which static SPR falls to a level.

    If the selectivity peaks at 1, that is the full F per year. `spr` is a share, such as 0.3.
    """
    return first_crossing(lambda levels: static_spr(_scaled(selectivity, levels), life), spr)


def f_at_slope(selectivity: pd.Series, life: LifeHistory, weight: pd.Series, share: float) -> float:
    """The multiple at which the slope of yield per recruit is a share of that at no fishing.

    A share of 0.1 gives F0.1, and 0 gives Fmax, which is NaN if no F below 10 gives most yield.
    """
    yields = yield_per_recruit(_scaled(selectivity, _LEVELS), life, weight)
    slope = CubicSpline(_LEVELS, yields).derivative()
    rising_again = share == 0 and yields.iloc[-1] == yields.max()
    return np.nan if rising_again else _first(slope, share * float(slope(0)))
