"""Which dates and which records are closed. Each answer comes from `TripStrata.share_closed`."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fishmemo.regulations.dates import MONTH_OF_DAY, WEEKDAYS, day_numbers
from fishmemo.regulations.limits import Regulation
from fishmemo.regulations.rules import coastwide_rule
from fishmemo.regulations.strata import PLACES, TripStrata


def allowed_days(
    dates: pd.DatetimeIndex, closures: Sequence[str], open_weekdays: Sequence[str] = ()
) -> NDArray[np.bool_]:
    """Which dates are in none of the closures, and on one of the open days of the week.

    If no day of the week is named, all are open.
    """
    rules = [rule for closure in closures for rule in coastwide_rule(closure=closure)]
    if open_weekdays:
        rules.append({"closed_weekdays": [day for day in WEEKDAYS if day not in open_weekdays]})
    strata = TripStrata(pd.DataFrame({"day": day_numbers(dates), "weekday": dates.day_of_week}))
    return strata.share_closed(strata.limits(rules)) == 0


def newly_closed(catch: pd.DataFrame, closure: str, today: Regulation = ()) -> NDArray[np.float64]:
    """The share of each record that a closure shuts and that today's rules leave open."""
    days = days_of_records(catch)
    places = catch[[*PLACES.values()]].take(days["record"]).reset_index(drop=True)
    strata = TripStrata(days.join(places))
    closed_today = strata.share_closed(strata.limits(today))
    closed = strata.share_closed(strata.limits(coastwide_rule(closure=closure)))
    return np.bincount(days["record"], days["part"] * closed * (1 - closed_today)).astype(float)


def days_of_records(catch: pd.DataFrame) -> pd.DataFrame:
    """A row for each `record`'s date, or for each day of its wave if it has no date.

    `part` is the share of the record that the row stands for, and `days_in` counts the days since
    the record's first. `day` and `weekday` are as `TripStrata` takes them.
    """
    dates, is_dated = catch["date"].dt, catch["date"].notna().to_numpy()
    month_starts = np.searchsorted(MONTH_OF_DAY, range(1, 14))
    first_month = np.where(is_dated, dates.month, 2 * catch["wave"] - 1).astype(int)
    month_start = month_starts[first_month - 1]
    wave_end = month_starts[np.minimum(first_month + 1, 12)]
    day_count = np.where(is_dated, 1, wave_end - month_start)
    first_day = month_start + np.where(is_dated, dates.day - 1, 0).astype(int)
    wave_start = pd.to_datetime({"year": catch["year"], "month": first_month, "day": 1})
    first_weekday = catch["date"].fillna(wave_start).dt.day_of_week.to_numpy(dtype=int)

    record = np.repeat(np.arange(len(catch)), day_count)
    first_row = np.cumsum(day_count) - day_count
    days_in = np.arange(len(record)) - first_row[record]
    return pd.DataFrame(
        {
            "record": record,
            "days_in": days_in,
            "day": first_day[record] + days_in,
            "weekday": (first_weekday[record] + days_in) % 7,
            "part": 1 / day_count[record],
        }
    )
