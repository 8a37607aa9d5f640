"""Virtual population analysis: Baranov's equation solved age by age. Murphy (1965)."""

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from fishmemo.models.per_recruit import caught_share

# Past this, a forward solution has lost all hold on the data.
MOST_FORWARD_F = 5.0


def murphy_vpa(catch: pd.Series, m: pd.Series, start_age: int, start_f: float) -> pd.DataFrame:
    """`f` and numbers `n` at each age of a catch, backward and forward from one age's F.

    Forward, the fish left may be too few for the catch. `f` is then NaN at that age, as is
    everything after it.
    """
    f = {start_age: start_f}
    n = {start_age: catch[start_age] / caught_share(start_f, m[start_age])}
    for age in range(start_age - 1, catch.index.min() - 1, -1):
        f[age] = _backward(catch[age] / n[age + 1], m[age])
        n[age] = n[age + 1] * np.exp(f[age] + m[age])
    for age in range(start_age + 1, catch.index.max() + 1):
        n[age] = n[age - 1] * np.exp(-f[age - 1] - m[age - 1])
        f[age] = _forward(catch[age] / n[age], m[age])
    return pd.DataFrame({"f": f, "n": n}).sort_index().rename_axis("age")


def _backward(catch_per_survivor: float, m: float) -> float:
    return brentq(lambda f: caught_share(f, m) * np.exp(f + m) - catch_per_survivor, 0, 100)


def _forward(share: float, m: float) -> float:
    if not share < caught_share(MOST_FORWARD_F, m):
        return np.nan
    return brentq(lambda f: caught_share(f, m) - share, 0, MOST_FORWARD_F)
