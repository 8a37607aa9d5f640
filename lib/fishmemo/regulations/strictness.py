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
LOWER_IS_STRICTER = Strictness(stricter=np.fmin, is_looser=_is_higher)
HIGHER_IS_STRICTER = Strictness(stricter=np.fmax, is_looser=_is_lower)
TRUE_IS_STRICTER = Strictness(stricter=np.logical_or, is_looser=_is_lifted)
MORE_WEEKDAYS_ARE_STRICTER = Strictness(stricter=np.logical_or, is_looser=_reopens_a_weekday)
