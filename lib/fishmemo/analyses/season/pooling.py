"""A logbook's landings by month, pooled until no figure rests on too few vessels."""

from datetime import date

import numpy as np
import pandas as pd

from fishmemo.analyses.logbooks import covered_months, uncovered_days
from fishmemo.analyses.season.past_calendar import PastCalendar
from fishmemo.inputs.fishery.landings import Landings


def pooled_landings(
    rows: pd.DataFrame,
    dates: pd.Series,
    calendar: PastCalendar,
    min_vessels: int,
    as_of: date | None = None,
) -> Landings:
    """From a species' rows and the `dates` of all the logbook's, with no gears and no dates.

    Neighboring months of a fishing year are joined until they have enough vessels and an open day,
    and share their landings by their open days. A year with too few vessels is unknown. Whatever
    is computed from the result can give away no more than those totals.
    """
    if as_of:
        last = pd.Timestamp(as_of)
        rows = rows[rows["date"] <= last]
        dates = pd.concat([dates[dates <= last], pd.Series([last])])
    months, uncovered = covered_months(dates, calendar.year), uncovered_days(dates)
    if as_of:
        rest = pd.date_range(last, last + pd.offsets.MonthEnd(0), inclusive="right")
        uncovered = uncovered.union(rest)
    amounts = [name for name in ("pounds", "fish") if name in rows]
    by_month = dict(list(rows.groupby([rows["date"].dt.year, rows["date"].dt.month])))
    parts = []
    for _, year in months.groupby("year"):
        keys = [*zip(year["calendar"], year["month"], strict=True)]
        trips = [by_month.get(key, rows[:0]) for key in keys]
        open_days = np.array([_open_days(calendar, *key, uncovered) for key in keys])
        for pool in _pools([set(x["vessel"]) for x in trips], open_days, min_vessels):
            total = pd.concat(trips[month] for month in pool)[amounts].sum()
            for month in (month for month in pool if open_days[month]):
                share = open_days[month] / open_days[pool].sum()
                parts.append({"year": keys[month][0], "period": keys[month][1], **total * share})
    table = pd.DataFrame(parts, columns=["year", "period", *amounts])
    return Landings(table, 1, "logbook", uncovered=uncovered)


def _open_days(calendar: PastCalendar, year: int, month: int, uncovered: pd.Index) -> float:
    period = pd.Period(f"{year}-{month}", "M")
    days = pd.date_range(period.start_time, period.end_time).difference(uncovered)
    return float(np.nansum(calendar.is_open(pd.DataFrame(index=[0]), days)))


def _pools(vessels: list[set[int]], open_days: np.ndarray, least: int) -> list[list[int]]:
    """Runs of months that each have enough vessels. Those left at the end join the last run."""
    pools: list[list[int]] = []
    run: list[int] = []
    for month in range(len(vessels)):
        run.append(month)
        seen = set().union(*(vessels[x] for x in run))
        if open_days[run].any() and (len(seen) >= least or not seen):
            pools.append(run)
            run = []
    landing = [n for n, pool in enumerate(pools) if any(vessels[x] for x in pool)]
    if any(vessels[x] for x in run) and not landing:
        return []
    if run and landing:
        pools[landing[-1]] += run
    return pools
