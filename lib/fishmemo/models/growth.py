"""Length and weight at age."""

import numpy as np
import pandas as pd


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
