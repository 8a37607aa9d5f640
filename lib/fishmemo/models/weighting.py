"""How well a data set's stated precision agrees with its residuals. Francis (2011)."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtri


def sdsr_limit(observations: ArrayLike) -> np.ndarray:
    """The 95th percentile of the standard deviation of this many standardized residuals.

    A data set above it has errors that were stated too small. Francis (2011).
    """
    freedom = np.asarray(observations, dtype=float) - 1
    return np.sqrt(chdtri(freedom, 0.05) / np.where(freedom > 0, freedom, np.nan))


def mean_age_residuals(
    observed: np.ndarray, predicted: np.ndarray, sizes: np.ndarray
) -> np.ndarray:
    """Each year's standardized residual in mean age, for compositions by year and age.

    One over their variance is the factor for the sample sizes in method TA1.8.
    """
    ages = np.arange(observed.shape[1])
    mean = predicted @ ages
    error = np.sqrt((predicted @ ages**2 - mean**2) / sizes)
    return (observed @ ages - mean) / error
