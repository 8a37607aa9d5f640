"""Least-squares fits of growth curves to lengths at age."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import least_squares
from scipy.special import fdtri

from fishmemo.models.growth import VonBertalanffy

# The least values of L-infinity, K, t0, K2 and the age of transition.
_LEAST = [0, 0, -np.inf, 1e-6, -np.inf]
# An interval that reaches this many times the longest fish is taken to have no upper end.
_NO_END = 50


class FitError(ValueError):
    """The data do not determine a curve."""


@dataclass(frozen=True)
class GrowthFit:
    curve: VonBertalanffy
    rss: float
    parameters: np.ndarray = field(compare=False)


def fit_single(ages: ArrayLike, lengths: ArrayLike) -> GrowthFit:
    """The best single von Bertalanffy curve.

    By least squares on length, which may be in any unit. Ages are in years.
    """
    longest, oldest = float(np.max(lengths)), max(float(np.max(ages)), 1)
    starts = [[longest, rate / oldest, -0.5] for rate in (1, 3, 10)]
    return _best(ages, lengths, lambda x: VonBertalanffy(*x), starts, _LEAST[:3])


def _double(x: np.ndarray) -> VonBertalanffy:
    linf, k, t0, k2, transition = x
    return VonBertalanffy(linf, k, t0, k2, transition - k * (transition - t0) / k2)


def fit_double(ages: ArrayLike, lengths: ArrayLike) -> GrowthFit:
    """The best double curve. It has local optima, so the search starts from many transitions.

    Ages are in years, and lengths in any unit. The curve is that of Vaughan & Helser (1990).
    """
    single = fit_single(ages, lengths).curve
    starts = [
        [1.1 * single.linf, single.k, single.t0, single.k / slower, transition]
        for transition in np.unique(np.quantile(np.asarray(ages), np.linspace(0.2, 0.9, 12)))
        for slower in (2, 8)
    ]
    return _best(ages, lengths, _double, starts, _LEAST)


def linf_interval(
    ages: ArrayLike, lengths: ArrayLike, fit: GrowthFit, level: float = 0.95
) -> tuple[float, float]:
    """The profile interval of a fit's asymptotic length. With no upper end, that end is infinite.

    It holds each value at which the best curve is no worse than the fit's by an F test (Bates &
    Watts 1988, section 6.1).
    """
    observed, best = np.asarray(lengths, dtype=float), fit.parameters
    freedom = max(len(observed) - len(best), 1)
    most_rss = fit.rss * (1 + fdtri(1, freedom, level) / freedom)

    def refitted(linf: float, start: np.ndarray) -> Any:
        def residuals(others: np.ndarray) -> np.ndarray:
            x = np.r_[linf, others]
            curve = _double(x) if len(x) > 3 else VonBertalanffy(*x)
            return np.asarray(curve.length(ages) - observed)

        with np.errstate(over="ignore", invalid="ignore"):
            return least_squares(
                residuals, start, bounds=(_LEAST[1 : len(best)], np.inf), x_scale="jac"
            )

    def end(step: float) -> float:
        """Walk away from the fit by this factor at a time, in finer steps near the end."""
        linf, others = best[0], best[1:]
        while abs(np.log(step)) > 1e-3:
            if linf > _NO_END * observed.max():
                return np.inf
            trial = refitted(linf * step, others)
            if 2 * trial.cost <= most_rss:
                linf, others = linf * step, trial.x
            else:
                step = np.sqrt(step)
        return float(linf)

    return end(1 / 1.25), end(1.25)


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
            found.append(GrowthFit(curve(fit.x), 2 * fit.cost, fit.x))
    if not found:
        raise FitError("the lengths do not rise and level off as the curve does")
    return min(found, key=lambda fit: fit.rss)
