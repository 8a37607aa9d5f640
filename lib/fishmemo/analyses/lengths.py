"""Parameter types for lengths, and a check that limits and lengths share a unit."""

from collections.abc import Iterable
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from typing_extensions import TypedDict

from fishmemo.errors import ParameterError
from fishmemo.parameters import Positive

LengthUnit = Literal["in", "cm", "mm"]


class Conversion(TypedDict):
    """Total length is `intercept + slope * fork length`, all in the unit of the size limits."""

    intercept: float
    slope: Positive


def refuse_other_unit(
    minimums: Iterable[float | None],
    maximums: Iterable[float | None],
    lengths: ArrayLike,
    unit: str | None,
    fish: ArrayLike | None = None,
) -> None:
    """Refuse size limits that seem to be in another unit than the lengths of these `fish`.

    A slip of unit moves every limit by a factor of 2.54 or more, to one side of nearly all the
    fish. A single limit is refused only if it is so far off that it would forbid them all.
    """
    lows, highs = ([x for x in some if x and x == x] for some in (minimums, maximums))
    weights = np.ones(np.size(lengths)) if fish is None else np.asarray(fish, dtype=float)
    if not (lows or highs) or not weights.sum() > 0:
        return
    short, middle, long = np.quantile(
        np.asarray(lengths, dtype=float), [0.02, 0.5, 0.98], weights=weights, method="inverted_cdf"
    )
    limits = np.array([*lows, *highs])
    typical = np.exp(np.log(limits).mean())
    stray = [x for x in lows if x > 5 * long] + [x for x in highs if x < short / 5]
    below = limits.max() < short and typical < middle / 2
    above = limits.min() > long and typical > 1.8 * middle
    if stray or below or above:
        named = f" ({unit})" if unit else ""
        raise ParameterError(
            f'parameter "length_unit": a size limit of {(stray or limits)[0]:g} does not fit fish '
            f"that are mostly {short:.3g} to {long:.4g} long{named}. Give the limits and the "
            "lengths in one unit."
        )
