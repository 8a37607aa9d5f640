"""What "stricter" means for each kind of limit.

Each function takes a new value and today's, as numbers or as arrays with a value for each trip.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np


class Strictness(NamedTuple):
    """`stricter` gives the stricter of two values, and `is_looser` says where the first is not."""

    stricter: Callable[[Any, Any], Any]
    is_looser: Callable[[Any, Any], Any]


def _is_higher(new: Any, today: Any) -> Any:
    return np.nan_to_num(new, nan=np.inf) > np.nan_to_num(today, nan=np.inf)


def _is_lower(new: Any, today: Any) -> Any:
    return np.nan_to_num(new, nan=-np.inf) < np.nan_to_num(today, nan=-np.inf)


def _is_lifted(new: Any, today: Any) -> Any:
    return np.logical_and(today, np.logical_not(new))


def _reopens_a_weekday(new: Any, today: Any) -> Any:
    return _is_lifted(new, today).any(axis=0)


# For a number, NaN means that there is no limit, which is looser than any.
LOWER = Strictness(np.fmin, _is_higher)
HIGHER = Strictness(np.fmax, _is_lower)
TRUE = Strictness(np.logical_or, _is_lifted)
MORE_WEEKDAYS = Strictness(np.logical_or, _reopens_a_weekday)
