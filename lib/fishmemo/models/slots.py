"""Size limits."""

import numpy as np
from numpy.typing import ArrayLike, NDArray


def in_slot(
    length: ArrayLike, min_size: ArrayLike | None, max_size: ArrayLike | None
) -> NDArray[np.bool_]:
    """Whether a fish is of legal size: `min_size <= length < max_size`.

    A limit that is None or NaN does not apply. The arguments broadcast, and share one unit.
    """
    size, low, high = (np.asarray(value, dtype=float) for value in (length, min_size, max_size))
    return ~(size < low) & ~(size >= high)
