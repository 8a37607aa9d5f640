"""Estimates of total, natural and fishing mortality. Rates are instantaneous and per year."""

from dataclasses import dataclass

import numpy as np
import pandas as pd


@dataclass(frozen=True)
class CatchCurve:
    """Total mortality `z` with its standard error, which needs three ages."""

    z: float
    se: float
    intercept: float


def catch_curve(catch: pd.Series) -> CatchCurve:
    """The regression of log catch on age, over fully recruited ages. Ricker (1975), ch. 2.

    `catch` is in any unit of numbers, indexed by age in years. Z is per year.
    """
    if len(catch) < 2:
        raise ValueError("a catch curve needs at least two ages")
    if (catch <= 0).any():
        raise ValueError(f"the catch at age {(catch <= 0).idxmax()} is zero, and has no logarithm")
    age, logs = catch.index.to_numpy(dtype=float), np.log(catch.to_numpy(dtype=float))
    slope, intercept = np.polyfit(age, logs, 1)
    variance = ((logs - intercept - slope * age) ** 2).sum() / (len(age) - 2 or np.nan)
    return CatchCurve(-slope, np.sqrt(variance / (len(age) * age.var())), intercept)


def chapman_robson_survival(catch: pd.Series) -> float:
    """Annual survival from the mean age above the youngest. Robson & Chapman (1961).

    Their estimator takes one fish off its denominator, which has meaning only for counts. Any other
    catch gets its limit for a large sample, which is the same in every unit.
    """
    counted = int(np.allclose(catch, catch.round(), rtol=0, atol=1e-6) and catch.sum() > 1)
    excess = catch @ (catch.index - catch.index.min())
    return float(excess / (catch.sum() + excess - counted))


def pauly_mortality(linf_cm: float, k: float, celsius: float) -> float:
    """Natural mortality from growth and the mean water temperature. Pauly's equation.

    `linf_cm` is the asymptotic length in centimeters, and `k` the von Bertalanffy rate per year.
    The result is an instantaneous rate per year. As given by Vaughan & Helser (1990).
    """
    logs = -0.0066 - 0.279 * np.log10(linf_cm) + 0.6543 * np.log10(k) + 0.4634 * np.log10(celsius)
    return float(10**logs)


def f_from_tags(tagged: float, returned: float, z: float, loss: float, reporting: float) -> float:
    """F from the tags returned in the year of marking, when marking runs all through that year.

    A fish is then at large for part of the year, and the share caught is `F (Z - A) / Z²`, with
    `A = 1 - exp(-Z)`. Ricker (1975), ch. 4.

    Parameters
    ----------
    loss
        The share of tags lost at the outset, by shedding or by the death of the fish.
    reporting
        The share of recaptured tags that is returned.
    """
    caught = returned / reporting / (tagged * (1 - loss))
    return float(caught * z**2 / (z + np.expm1(-z)))


def implied_mortality(numbers: pd.DataFrame, f_at_age: pd.DataFrame) -> pd.Series:
    """The natural mortality at each age that carries a model's numbers from one year to the next.

    Both tables are by year and age, and the oldest age is a plus group. It takes survivors from
    two ages, whose rates are found together by least squares.
    """
    n = numbers.to_numpy()
    left = (n * np.exp(-f_at_age.to_numpy()))[:-1]
    young = np.log(left[:, :-2].sum(axis=0) / n[1:, 1:-1].sum(axis=0))
    survival = np.linalg.lstsq(left[:, -2:], n[1:, -1], rcond=None)[0]
    old = -np.log(np.where(survival > 0, survival, np.nan))
    return pd.Series([*young, *old], numbers.columns)
