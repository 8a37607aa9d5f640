"""Days that were closed when the trips were made, and that a regulation opens."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from fishmemo.analyses.borrowing import Borrowing, lenders
from fishmemo.inputs.fishery.records import Records
from fishmemo.models.harvest import Array
from fishmemo.regulations.dates import MONTH_OF_DAY
from fishmemo.regulations.limits import Limits
from fishmemo.regulations.strata import TripStrata


class Reopened(NamedTuple):
    """Two arrays by place and month.

    `per_open_day` is the number of reopened days that each open day stands for besides itself.
    `has_no_rate` is true where days reopen and there is no open day to stand for them.
    """

    per_open_day: Array
    has_no_rate: np.ndarray


def sampled_days(places: pd.DataFrame, records: Records) -> TripStrata:
    """Each `place` on every date of the waves in which its state was sampled."""
    waves = [pd.Period(f"{year}-{2 * wave - 1}", "2M") for year, wave in sorted(records.sampled)]
    dates = np.concatenate([pd.date_range(wave.start_time, wave.end_time) for wave in waves])
    rows = TripStrata.on_dates(places, pd.DatetimeIndex(dates)).rows
    rows["place"] = np.repeat(np.arange(len(places)), len(dates))
    rows["month"] = MONTH_OF_DAY[rows["day"]]
    rows["wave"] = (rows["month"] + 1) // 2
    if not records.from_survey:
        return TripStrata(rows)
    cells = pd.MultiIndex.from_frame(rows[["state", "year", "wave"]].fillna({"state": ""}))
    return TripStrata(rows[cells.isin(records.covered)])


def added_days(
    days: TripStrata, limits: Limits, when_fished: Limits, place_count: int, borrow: Borrowing
) -> Reopened:
    """A reopened day lands what an open day of the same place and month does."""
    place_and_month = (12 * days.rows["place"] + days.rows["month"] - 1).to_numpy()

    def count(chosen: Array) -> Array:
        totals = np.bincount(place_and_month, chosen, 12 * place_count)
        return totals.reshape(place_count, 12).astype(float)

    was_closed, is_open = days.share_closed(when_fished), 1 - days.share_closed(limits)
    reopened, always_open = count(is_open * was_closed), count(is_open * (1 - was_closed))
    # By place, month that needs a rate, and month that lends one.
    lending = lenders(always_open > 0, borrow)
    stood_for = np.einsum("pm,pml->pl", reopened, lending)
    return Reopened(stood_for / np.maximum(always_open, 1), (reopened > 0) & ~lending.any(axis=2))
