"""Estimates from a stratified sample of clusters, with their variances.

Each row of `values` is a weighted observation, and each column a separate estimate. The same row
of `design` gives its `stratum`, its `cluster`, and the number of `clusters` sampled in that
stratum, so that clusters with no row count as zeros. Clusters are taken as drawn with replacement,
and a ratio is linearized.
"""

from statistics import NormalDist
from typing import Any

import numpy as np
import pandas as pd


def variance_of_total(values: pd.DataFrame, design: pd.DataFrame) -> pd.Series:
    """The variance of each column's sum.

    A stratum with one cluster has no variance of its own. It adds its squared total, which errs on
    the side of caution.
    """
    stratum, strata = pd.factorize(design["stratum"])
    within, clusters = pd.factorize(design["cluster"])
    cluster, pairs = pd.factorize(stratum * len(clusters) + within)
    n = np.zeros(len(strata))
    n[stratum] = design["clusters"]
    owner, variances = pairs // max(1, len(clusters)), []
    # A column at a time, so that a million rows need little more memory than they have.
    for _, column in values.items():
        totals = np.bincount(cluster, column.to_numpy(dtype=float))
        sums, squares = np.bincount(owner, totals), np.bincount(owner, totals**2)
        spread = np.maximum(n * squares - sums**2, 0) / np.maximum(n - 1, 1)
        variances.append(np.where(n > 1, spread, squares).sum())
    return pd.Series(variances, index=values.columns, dtype=float)


def total(values: pd.DataFrame, design: pd.DataFrame, level: float = 0.95) -> pd.DataFrame:
    """Each column's `estimate` with its `se`, and a lognormal interval from `lower` to `upper`.

    `largest` is the share of the estimate that its largest row supplies.
    """
    estimate, se = values.sum(), np.sqrt(variance_of_total(values, design))
    scale = estimate.mask(estimate == 0, 1)
    spread = lognormal_spread(se / scale, level)
    columns = {
        "estimate": estimate,
        "se": se,
        "lower": estimate / spread,
        "upper": estimate * spread,
    }
    return pd.DataFrame(columns).assign(largest=values.max() / scale)


def share(
    parts: pd.DataFrame, whole: pd.Series, design: pd.DataFrame, level: float = 0.95
) -> pd.DataFrame:
    """As `total`, for each column's sum as a share of the sum of `whole`, which is above zero.

    The interval is symmetric on the logit scale, so that it stays between 0 and 1.
    """
    sums = parts.sum()
    estimate = (sums / whole.sum()).clip(0, 1)
    residuals = (parts - np.outer(whole, estimate)) / whole.sum()
    se = np.sqrt(variance_of_total(residuals, design))
    lower, upper = share_interval(estimate, se, level)
    columns = {"estimate": estimate, "se": se, "lower": lower, "upper": upper}
    return pd.DataFrame(columns).assign(largest=parts.max() / sums.mask(sums == 0, 1))


def share_interval(estimate: Any, se: Any, level: float, signed: Any = False) -> tuple[Any, Any]:
    """An interval on the logit scale. A reduction that is below zero, or is `signed` and so
    could be, gets a normal one."""
    normal, half = (estimate < 0) | signed, z_score(level) * se
    inside = np.where(normal, np.inf, estimate * (1 - estimate))
    spread = np.exp(np.minimum(half / np.where(inside > 0, inside, np.inf), 300))
    lower, upper = (estimate / (estimate + (1 - estimate) * odds) for odds in (spread, 1 / spread))
    return lower - half * normal, upper + half * normal


def chance_at_least(estimate: Any, se: Any, least: float, signed: Any = False) -> np.ndarray:
    """The chance that a share is at least `least`, on the scale of its `share_interval`."""
    share, least = np.asarray(estimate, dtype=float), float(least)
    with np.errstate(divide="ignore", invalid="ignore"):
        odds = np.log(share / (1 - share)) - np.log(np.divide(least, 1 - least))
        normal = (share <= 0) | np.asarray(signed)
        z = np.where(normal, share - least, odds * share * (1 - share)) / np.asarray(se)
    return _normal(z, (share >= least - 1e-12) * 1.0, share)


def chance_at_most(estimate: Any, relative_error: Any, most: float) -> np.ndarray:
    """The chance that a total is at most `most`, on the scale of its lognormal interval."""
    amount = np.asarray(estimate, dtype=float)
    with np.errstate(divide="ignore", invalid="ignore"):
        z = np.log(most / amount) / np.sqrt(np.log1p(np.asarray(relative_error) ** 2))
    return _normal(z, (amount <= most) * 1.0, amount)


def _normal(z: np.ndarray, certain: np.ndarray, estimate: np.ndarray) -> np.ndarray:
    chance = np.where(np.isfinite(z), np.vectorize(NormalDist().cdf, [float])(z), certain)
    return np.where(np.isnan(estimate), np.nan, chance)


class Domains:
    """As `variance_of_total`, for many groups of rows and many columns at once.

    Parameters
    ----------
    groups
        For each way of grouping, each row's group, numbered from 0 across all the ways.
    varying
        How many rows, from the first, the columns cover. They are zero in the rest.
    """

    def __init__(self, design: pd.DataFrame, groups: list[np.ndarray], varying: int) -> None:
        from scipy.sparse import csr_array

        def adding(sums: np.ndarray, terms: np.ndarray, count: int, by: Any = 1.0) -> Any:
            shape = (count, terms.max(initial=-1) + 1)
            return csr_array((by * np.ones(len(sums)), (sums, terms)), shape=shape)

        self._row, self._group = (
            np.tile(np.arange(len(design)), len(groups)),
            np.concatenate(groups),
        )
        stratum, cluster = (pd.factorize(design[x])[0][self._row] for x in ("stratum", "cluster"))
        self._stratum = pd.factorize(self._group * len(design) + stratum)[0]
        self._cluster = pd.factorize(self._stratum * len(design) + cluster)[0]
        n = design["clusters"].to_numpy(dtype=float)[self._row]
        # A stratum's variance is `a` times its clusters' squares, less `b` times its squared sum.
        self._a, self._b = n / np.maximum(n - 1, 1), (n > 1) / np.maximum(n - 1, 1)
        self.count, some = int(self._group.max()) + 1, self._row < varying
        row, group = self._row[some], self._group[some]
        self._sums = adding(group, row, self.count)
        self._squares = []
        for cell, by in ((self._cluster, self._a), (self._stratum, -self._b)):
            _, first, place = np.unique(cell[some], return_index=True, return_inverse=True)
            into = adding(group[first], np.arange(len(first)), self.count, by[some][first])
            self._squares.append((adding(place, row, len(first)), into))
        self._slopes = lambda slope: adding(group, row, self.count, slope[some])
        self.members = [row[group == place] for place in range(self.count)]

    def moments(self, columns: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each group's total of each column, and its variance."""
        variance = sum(into @ np.square(cells @ columns) for cells, into in self._squares)
        return self._sums @ columns, np.maximum(variance, 0)

    def fixed(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray, Any]:
        """As `moments` for one value of every row, and a matrix that gives covariances with it."""
        x = values[self._row]
        clusters, strata = (np.bincount(cell, x)[cell] for cell in (self._cluster, self._stratum))
        slope = self._a * clusters - self._b * strata
        total, variance = (np.bincount(self._group, y)[:, None] for y in (x, x * slope))
        return total, variance, self._slopes(slope)


def score_interval(estimate: float, amounts: pd.Series, level: float) -> tuple[float, float]:
    """Wilson's interval for a share, with Kish's effective number of the weighted `amounts`."""
    spread = z_score(level) ** 2 * (amounts**2).sum() / amounts.sum() ** 2
    half = np.sqrt(spread * estimate * (1 - estimate) + spread**2 / 4)
    return (estimate + spread / 2 - half) / (1 + spread), (estimate + spread / 2 + half) / (
        1 + spread
    )


def lognormal_spread(relative_error: Any, level: float) -> Any:
    """The factor by which a lognormal interval lies on either side of its estimate.

    `relative_error` is the standard error over the estimate, and `level` a coverage such as 0.95.
    """
    return np.exp(z_score(level) * np.sqrt(np.log1p(relative_error**2)))


def z_score(level: float) -> float:
    """The half-width, in standard errors, of a normal interval with this coverage."""
    return NormalDist().inv_cdf((1 + level) / 2)
