"""Where a period that was never open gets its rate of landings."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BeforeValidator

from fishmemo.inputs.dates import MONTHS, month_number


def _month(value: Any) -> str:
    number = value if value in range(1, 13) else month_number(str(value))
    if not number:
        raise ValueError("expected a month, such as Jun")
    return str(MONTHS[number - 1])


Month = Annotated[str, BeforeValidator(_month)]
Borrowing = Literal["nearest", "mean", "other_years"] | dict[Month, Month] | None
REMEDY = (
    'Name a rule to borrow a rate: "nearest", "mean", "other_years", or months as in {May: Jun}.'
)


def lenders(known: np.ndarray, borrow: str | Mapping[str, str] | None) -> np.ndarray:
    """By group, period and lending period: the weight of the lender's rate in the period's.

    `known` says, by group and period, which have a rate of their own. Those take it whole. A
    period that finds no lender has no weights. Months can be named only if the periods are months.
    """
    count = known.shape[1]
    chosen = np.zeros((count, count), dtype=bool) | (borrow in ("mean", "nearest"))
    if isinstance(borrow, Mapping):
        for month, lender in borrow.items():
            chosen[MONTHS.index(month), MONTHS.index(lender)] = True
    chosen = np.where(known[:, :, None], np.eye(count, dtype=bool), chosen & known[:, None])
    if borrow == "nearest":
        apart = abs(np.subtract.outer(range(count), range(count)))
        apart = np.where(chosen, np.minimum(apart, count - apart), count)
        chosen &= apart == apart.min(axis=2, keepdims=True)
    return np.asarray(chosen / np.maximum(chosen.sum(axis=2, keepdims=True), 1))
