"""A logbook reduced to cells that may be released, from which all else is then computed.

A cell is a period, a gear if gears are shown, and a class of trip. No pound is in two cells, and
each cell rests on enough vessels. Whatever is computed from the cells alone can give away no more
than their totals.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from hashlib import sha256
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses.logbooks import covered_months
from fishmemo.analyses.season.past_calendar import PastCalendar
from fishmemo.errors import ParameterError
from fishmemo.formats import counted

ALL_GEARS = "all gears"
# The columns that tell one cell from another of the same period.
KEYS = ["gear", "class"]
_CELL = ["first_day", "last_day", *KEYS]
# A class that would leave out more than this share of its trips is too thin to be a class.
_MOST_LEFT_OUT = 0.2
# Sums are rounded, since their last digits would depend on the trips that make them up.
_PLACES = 6
# The amounts that a trip may report as 0. Their sums can rest on fewer vessels than their cells.
_MAY_BE_ZERO = ("fish", "whole", "revenue")


@dataclass(frozen=True, repr=False, eq=False)
class Cells:
    """All that a memorandum may know of a logbook.

    Attributes
    ----------
    table
        A row for each cell that has trips: its `first_day`, `last_day`, `KEYS` and sums.
    left_out
        The period and `KEYS` of each run of months that ended before it had enough vessels.
    months
        The `first_day`, `last_day` and fishing `year` of each month that the logbook covers.
    as_of
        Of a year under way, the last day of its last whole period, if it has one.
    ends
        The first and the last month of the logbook.
    sparse
        The sums that are missing from `table`, since in some cell too few vessels reported any.
    """

    table: pd.DataFrame
    left_out: pd.DataFrame
    months: pd.DataFrame
    as_of: date | None
    ends: tuple[pd.Period, pd.Period]
    sparse: list[str]

    @property
    def shows_gears(self) -> bool:
        return bool((self.table["gear"] != ALL_GEARS).any())

    @property
    def fingerprint(self) -> str:
        """The same for two memoranda only if they have the same cells. It gives away no more."""
        return sha256(self.table.to_csv(index=False).encode()).hexdigest()[:16]

    def require_counts(self) -> None:
        """For a limit in fish, raise an error if the numbers of fish cannot be shown."""
        if {"fish", "whole"} & set(self.sparse):
            raise ParameterError(
                'parameter "confidential": in some period too few vessels reported any fish in the '
                'logbook\'s column "fish", so a limit in fish cannot be shown'
            )

    @cached_property
    def days(self) -> pd.Series:
        """Every day that the logbook covers."""
        return pd.Series(np.concatenate([*map(_days_of, self.months.itertuples())]))

    def by_day(self, calendar: PastCalendar) -> pd.DataFrame:
        """A row for each `cell`, by its number, and each `date`, with its `year` and `month`.

        A cell's sums are spread evenly over its open days, or over all its days if none was open.
        """
        gears, days = sorted(set(self.table["gear"])), pd.DatetimeIndex(self.days)
        is_open = calendar.is_open(pd.DataFrame({"gear": gears}), days) == 1
        chosen = []
        for cell in self.table.itertuples():
            own = np.flatnonzero((days >= cell.first_day) & (days <= cell.last_day))
            opened = own[is_open[gears.index(cell.gear), own]]
            chosen.append(opened if len(opened) else own)
        counts = np.array([len(some) for some in chosen])
        sums = self.table.drop(columns=_CELL).div(counts, axis=0)
        rows = self.table[KEYS].join(sums).loc[self.table.index.repeat(counts)]
        dates = days[np.concatenate(chosen)]
        years = self.months["year"].to_numpy()[_month_of(pd.Series(dates), self.months)]
        return rows.assign(date=dates, year=years, month=dates.month).reset_index(names="cell")

    def covered(self) -> pd.DataFrame:
        """Each fishing `year` and `month` whose landings are known, and the `share` covered."""
        first, last = self.months["first_day"].dt, self.months["last_day"].dt
        found = self.months[["year"]].assign(
            calendar=first.year,
            month=first.month,
            share=(last.day - first.day + 1) / last.days_in_month,
        )
        unknown = self.unknown_months.groupby(["calendar", "month"]).size()
        for_all = unknown.index[unknown >= self.table["gear"].nunique()]
        return found[~pd.MultiIndex.from_frame(found[["calendar", "month"]]).isin(for_all)]

    @cached_property
    def unknown_months(self) -> pd.DataFrame:
        """Each `gear`, `calendar` year and `month` whose trips were all left out."""

        def months_of(periods: pd.DataFrame) -> set[tuple[str, int, int]]:
            every = ((x.gear, day) for x in periods.itertuples() for day in _days_of(x))
            return {(gear, day.year, day.month) for gear, day in every}

        unknown = sorted(months_of(self.left_out) - months_of(self.table))
        return pd.DataFrame(unknown, columns=["gear", "calendar", "month"])


def _days_of(period: Any) -> pd.DatetimeIndex:
    return pd.date_range(period.first_day, period.last_day)


def _month_of(dates: pd.Series, months: pd.DataFrame) -> np.ndarray:
    """The position among the `months` of each date."""
    return np.asarray(months["first_day"].searchsorted(dates, side="right") - 1)


class Reducer:
    """Makes cells of a logbook's trips. It handles their vessels, so never store it on a result.

    Parameters
    ----------
    logged
        The dates of all the logbook's rows, of which only the first and last months are used.
    joined_years
        The fishing years across whose ends months may be pooled. Any other year's end stops a run.
    as_of
        The last day whose trips count. The year under way is then cut to its whole periods.
    """

    def __init__(
        self,
        logged: pd.Series,
        calendar: PastCalendar,
        min_vessels: int,
        joined_years: Collection[int] = (),
        as_of: date | None = None,
    ) -> None:
        if as_of:
            calendar.year.day_of(as_of)
        self._calendar, self._least, self._joined = calendar, min_vessels, set(joined_years)
        self._as_of, self._months = as_of, _whole_months(logged, calendar, as_of)
        self._ends = (logged.min().to_period("M"), logged.max().to_period("M"))
        # Seasons that differ by gear cannot be laid over the gears' sum.
        self._needs_gears = any(isinstance(season, dict) for season in calendar.seasons.values())

    def cells(self, rows: pd.DataFrame, sums: Sequence[str], years: Collection[int]) -> Cells:
        """The cells of some rows, each with a `date`, `year`, `vessel`, `trip` and the `KEYS`.

        Gears are shown only if that makes no cell thin. It is an error if the baseline `years`
        cannot be shown.
        """
        months, placed = self._whole_periods(rows)
        kept = placed[placed["is_released"]]
        if not self._keeps_enough(placed.assign(**{"class": 0}), years) or kept.empty:
            raise ParameterError(
                f'parameter "confidential": too many of the trips are in periods with fewer than '
                f"{counted(self._least, 'vessel')}, so nothing can be shown"
            )
        by_gear = kept.assign(gear=rows["gear"].astype(str))
        if self._needs_gears:
            _require_each_gear(rows, by_gear)
        if not self._is_thin(by_gear):
            kept = by_gear
        sparse = [x for x in _MAY_BE_ZERO if x in sums and self._is_thin(kept[kept[x] != 0])]
        shown = [name for name in sums if name not in sparse]
        table = kept.groupby(_CELL)[shown].sum().round(_PLACES).reset_index()
        left_out = placed.loc[~placed["is_released"], _CELL].drop_duplicates().sort_values(_CELL)
        if kept is by_gear and not self._needs_gears:
            gears = table[["gear"]].drop_duplicates()
            left_out = left_out.drop(columns="gear").merge(gears, how="cross")
        is_under_way = self._as_of and months["year"].iloc[-1] == self._calendar.year.year
        as_of = months["last_day"].iloc[-1].date() if is_under_way else None
        return Cells(table, left_out.reset_index(drop=True), months, as_of, self._ends, sparse)

    def _is_thin(self, placed: pd.DataFrame) -> bool:
        """Whether the rows of any one cell are those of too few vessels."""
        return bool((placed.groupby(_CELL)["vessel"].nunique() < self._least).any())

    def allows(self, rows: pd.DataFrame, years: Collection[int]) -> bool:
        """Whether each class of the rows has enough vessels in these years to be a class."""
        return self._keeps_enough(self._placed(rows[rows["year"].isin(years)], self._months), years)

    @staticmethod
    def _keeps_enough(placed: pd.DataFrame, years: Collection[int]) -> bool:
        own = placed[placed["year"].isin(years)]
        return bool((own.groupby("class")["is_released"].mean() >= 1 - _MOST_LEFT_OUT).all())

    def _whole_periods(self, rows: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The months, and the rows in their periods. A year under way stops before a thin one."""
        months = self._months
        while True:
            placed = self._placed(rows, months)
            waiting = placed[~placed["is_released"] & (placed["year"] == self._calendar.year.year)]
            if not self._as_of or waiting.empty:
                return months, placed
            months = months[months["last_day"] < waiting["first_day"].min()]

    def _placed(self, rows: pd.DataFrame, months: pd.DataFrame) -> pd.DataFrame:
        """The rows within the months, with their periods, and whether each `is_released`."""
        rows = rows[rows["date"].dt.normalize() <= months["last_day"].max()]
        gears = rows["gear"].astype(str) if self._needs_gears else ALL_GEARS
        rows = rows.assign(gear=gears, position=_month_of(rows["date"], months))
        stretches = self._stretches(months["year"].to_numpy())
        first, last = np.zeros((2, len(rows)), dtype=int)
        is_released = np.zeros(len(rows), dtype=bool)
        for chosen in rows.groupby(KEYS).indices.values():
            series = rows.iloc[chosen]
            vessels = series.groupby("position")["vessel"].agg(set).to_dict()
            own = _pooled_forward(vessels, stretches, self._least).loc[series["position"]]
            first[chosen], last[chosen], is_released[chosen] = own.to_numpy().T
        return rows.assign(
            first_day=months["first_day"].to_numpy()[first],
            last_day=months["last_day"].to_numpy()[last],
            is_released=is_released,
        )

    def _stretches(self, years: np.ndarray) -> np.ndarray:
        """For each month's year, a number that it shares with those that it may be pooled with."""
        is_joined = np.isin(years, list(self._joined))
        goes_on = np.r_[False, is_joined[1:] & is_joined[:-1] & (np.diff(years) <= 1)]
        starts = np.r_[True, np.diff(years) != 0] & ~goes_on
        return np.asarray(starts.cumsum())


def _require_each_gear(rows: pd.DataFrame, kept: pd.DataFrame) -> None:
    if lost := sorted(set(rows["gear"].astype(str)) - set(kept["gear"])):
        raise ParameterError(
            f'parameter "past_seasons": too few vessels used the gear "{lost[0]}" for it to have '
            'its own seasons with "confidential: withhold". Give one season for all gears, or '
            'leave that gear out with the parameter "gears".'
        )


def _pooled_forward(
    vessels: dict[int, set[int]], stretches: np.ndarray, least: int
) -> pd.DataFrame:
    """For each month that has vessels: the `first` and `last` of its run, and if it `is_released`.

    A thin month is joined to those after it until they have enough vessels, or their stretch
    ends. It is never joined to an earlier month, which may have been published already.
    """
    found = {
        month: (run[0], run[-1], len(seen) >= least)
        for run, seen in _runs(vessels, stretches, least)
        for month in run
    }
    return pd.DataFrame.from_dict(found, "index", columns=["first", "last", "is_released"])


def _runs(
    vessels: dict[int, set[int]], stretches: np.ndarray, least: int
) -> Iterator[tuple[list[int], set[int]]]:
    run: list[int] = []
    seen: set[int] = set()
    for month in sorted(vessels):
        if run and stretches[month] != stretches[run[0]]:
            yield run, seen
            run, seen = [], set()
        run, seen = [*run, month], seen | vessels[month]
        if len(seen) >= least:
            yield run, seen
            run, seen = [], set()
    if run:
        yield run, seen


def _whole_months(logged: pd.Series, calendar: PastCalendar, as_of: date | None) -> pd.DataFrame:
    """The months that the logbook covers. One in which a fishing year starts is cut in two."""
    last = pd.Timestamp(as_of or pd.Timestamp.max.date())
    if as_of:
        logged = pd.concat([logged[logged <= last], pd.Series([last])])
    covered = covered_months(logged, calendar.year)
    periods = pd.PeriodIndex.from_fields(year=covered["calendar"], month=covered["month"], freq="M")
    days = pd.Series(np.concatenate([pd.date_range(x.start_time, x.end_time) for x in periods]))
    years = calendar.year.years_of(days).rename("year")
    months = days.groupby([years, days.dt.to_period("M")]).agg(first_day="min", last_day="max")
    months = months.reset_index("year").sort_values("first_day", ignore_index=True)
    return months[months["last_day"] <= last]
