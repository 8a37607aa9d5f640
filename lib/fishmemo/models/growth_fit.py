"""Least-squares fits of growth curves to lengths at age."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import least_squares

from fishmemo.models.growth import VonBertalanffy


class FitError(ValueError):
    """The data do not determine a curve."""


@dataclass(frozen=True)
class GrowthFit:
    curve: VonBertalanffy
    rss: float


def fit_single(ages: ArrayLike, lengths: ArrayLike) -> GrowthFit:
    """The best single von Bertalanffy curve.

    By least squares on length, which may be in any unit. Ages are in years.
    """
    longest, oldest = float(np.max(lengths)), max(float(np.max(ages)), 1)
    starts = [[longest, rate / oldest, -0.5] for rate in (1, 3, 10)]
    return _best(ages, lengths, lambda x: VonBertalanffy(*x), starts, [0, 0, -np.inf])


def fit_double(ages: ArrayLike, lengths: ArrayLike) -> GrowthFit:
    """The best double curve. It has local optima, so the search starts from many transitions.

    Ages are in years, and lengths in any unit. The curve is that of Vaughan & Helser (1990).
    """

    def curve(x: np.ndarray) -> VonBertalanffy:
        linf, k, t0, k2, transition = x
        return VonBertalanffy(linf, k, t0, k2, transition - k * (transition - t0) / k2)

    single = fit_single(ages, lengths).curve
    starts = [
        [1.1 * single.linf, single.k, single.t0, single.k / slower, transition]
        for transition in np.unique(np.quantile(np.asarray(ages), np.linspace(0.2, 0.9, 12)))
        for slower in (2, 8)
    ]
    return _best(ages, lengths, curve, starts, [0, 0, -np.inf, 1e-6, -np.inf])


def _best(
    ages: ArrayLike,
    lengths: ArrayLike,
    curve: Callable[[np.ndarray], VonBertalanffy],
    starts: Sequence[Sequence[float]],
    lower: Sequence[float],
) -> GrowthFit:
    observed = np.asarray(lengths, dtype=float)
    if len(np.unique(np.asarray(ages))) < len(lower):
        raise FitError(f"it needs fish of at least {len(lower)} ages")
    found = []
    for start in starts:
        with np.errstate(over="ignore", invalid="ignore"):
            fit = least_squares(
                lambda x: curve(x).length(ages) - observed,
                start,
                bounds=(lower, np.inf),
                x_scale="jac",
                ftol=1e-14,
                xtol=1e-12,
                max_nfev=300,
            )
        # A parameter that the data do not determine leaves the scaled Jacobian near singular.
        scaled = fit.jac * np.maximum(np.abs(fit.x), 0.1)
        if fit.success and fit.x[0] < 5 * observed.max() and np.linalg.cond(scaled) < 1e5:
            found.append(GrowthFit(curve(fit.x), 2 * fit.cost))
    if not found:
        raise FitError("the lengths do not rise and level off as the curve does")
    return min(found, key=lambda fit: fit.rss)
