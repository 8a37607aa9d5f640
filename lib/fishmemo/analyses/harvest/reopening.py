"""Days that were closed when the trips were made, and that a regulation opens."""

import numpy as np
import pandas as pd

from fishmemo.analyses.borrowing import Borrowing, lenders
from fishmemo.analyses.closures import places_of
from fishmemo.analyses.harvest.limits import PLACES, Limits, Where
from fishmemo.inputs.fishery.records import Records
from fishmemo.models.harvest import Array


def sampled_days(places: pd.DataFrame, records: Records) -> Where:
    """Each place on every date of the waves in which its state was sampled."""
    waves = [pd.Period(f"{year}-{2 * wave - 1}", "2M") for year, wave in sorted(records.sampled)]
    dates = pd.DatetimeIndex(
        np.concatenate([pd.date_range(x.start_time, x.end_time) for x in waves])
    )
    days = {
        "year": dates.year,
        "month": dates.month,
        "wave": (dates.month + 1) // 2,
        "weekday": dates.day_of_week,
        "day": places_of(dates),
    }
    rows = places[[*PLACES.values()]].assign(place=np.arange(len(places)))
    rows = rows.merge(pd.DataFrame(days), how="cross")
    cells = pd.MultiIndex.from_frame(rows[["state", "year", "wave"]].fillna({"state": ""}))
    return Where(rows[cells.isin(records.covered) | (not records.from_survey)])


def added_days(
    days: Where, limits: Limits, then: Limits, places: int, borrow: Borrowing
) -> tuple[Array, np.ndarray]:
    """By place and month: the reopened days that each open day stands for besides itself, and
    whether reopened days found no open one to stand for them.

    A reopened day lands what an open day of the same place and month does.
    """
    cell = (12 * days.rows["place"] + days.rows["month"] - 1).to_numpy()
    was_closed = days.closed(then) + np.zeros(len(cell))
    is_open = 1 - days.closed(limits)
    reopened, always_open = (
        np.bincount(cell, is_open * x, 12 * places).reshape(places, 12)
        for x in (was_closed, 1 - was_closed)
    )
    weights = lenders(always_open > 0, borrow)
    lent = np.einsum("pm,pml->pl", reopened, weights)
    return lent / np.maximum(always_open, 1), (reopened > 0) & ~weights.any(axis=2)
