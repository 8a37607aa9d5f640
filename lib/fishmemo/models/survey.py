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
    inside = estimate * (1 - estimate)
    spread = np.exp((z_score(level) * se / inside.mask(inside == 0, np.inf)).clip(upper=500))
    lower, upper = (estimate / (estimate + (1 - estimate) * odds) for odds in (spread, 1 / spread))
    columns = {"estimate": estimate, "se": se, "lower": lower, "upper": upper}
    return pd.DataFrame(columns).assign(largest=parts.max() / sums.mask(sums == 0, 1))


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
