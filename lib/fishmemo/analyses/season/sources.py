"""Angler trips and logbooks as landings by month."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses import logbooks
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.analyses.logbook_cells import Cells
from fishmemo.analyses.season.past_calendar import PastCalendar
from fishmemo.errors import ParameterError
from fishmemo.formats import counted
from fishmemo.inputs.fishery import codes
from fishmemo.inputs.fishery.landings import Landings
from fishmemo.inputs.fishery.records import Records
from fishmemo.models import survey

_AMOUNTS = ["pounds", "fish", "releases"]


def as_landings(source: Any, calendar: PastCalendar, has_trips: bool = False) -> Landings:
    """Landings by period, from whatever a reader gave or from a replay of trips.

    If the question `has_trips` besides, a subregion may have been meant for those alone.
    """
    if isinstance(source, Records | Replay):
        return from_trips(source if isinstance(source, Replay) else Replay(source), calendar)
    if isinstance(source, logbooks.Logbook):
        return from_logbook(source.species_rows(calendar.year), source.dates, calendar)
    if not isinstance(source, Landings):
        raise ParameterError(
            'parameter "landings": expected the result of "read_landings", "read_logbook" or '
            '"read_trips"'
        )
    if source.lacks_subregions:
        if not has_trips:
            raise ParameterError('parameter "subregion": the landings have no column "region"')
        caution = (
            "The subregion applies only to the trips. The landings name none, so all are used."
        )
        source = replace(source, cautions=[*source.cautions, caution])
    return _in_calendar_years(source, calendar.year.days[0])


def _in_calendar_years(landings: Landings, start: pd.Timestamp) -> Landings:
    """`start` is the first day of a fishing year."""
    if not landings.is_by_fishing_year or start.day_of_year == 1:
        return landings
    if start.day != 1 or (start.month - 1) % landings.months:
        raise ParameterError(
            'parameter "year_starts": the landings are by fishing year, and that starts partway '
            "through one of their months or waves. Give them by calendar year."
        )
    return landings.in_calendar_years(start.month)


def from_cells(
    cells: Cells, by_day: pd.DataFrame, calendar: PastCalendar, by_gear: bool = False
) -> Landings:
    """From the cells' rows `by_day`. The landings have no dates, and so show no weekends."""
    groups = ["gear"] if by_gear else []
    found = from_logbook(by_day, cells.days, calendar, groups)
    unknown = cells.unknown_months.rename(columns={"calendar": "year", "month": "period"})
    keys = [*groups, "year", "period"]
    is_unknown = pd.MultiIndex.from_frame(found.rows[keys]).isin(unknown.set_index(keys).index)
    return Landings(found.rows[~is_unknown].drop(columns="weekend"), 1, "logbook")


def from_trips(replay: Replay, calendar: PastCalendar) -> Landings:
    """By state and mode. A sampled wave with no record had no catch."""
    rows = replay.rows
    amounts = rows[["pounds", "kept", "released"]].set_axis(_AMOUNTS, axis=1)
    dated = amounts.mul(rows["weight"], axis=0).assign(
        date=_dates(rows), state=rows["state"].fillna(""), mode=rows["mode"]
    )
    if dated["pounds"].isna().any():
        dated = dated.drop(columns="pounds")
    groups = ["state", "mode"]
    grid = _surveyed_months(dated[groups].drop_duplicates(), replay.records)
    found = _by_month(dated, grid, groups, calendar, rows)
    if (found["state"] == "").all():
        found = found.drop(columns="state")
    else:
        found = found.replace({"state": {"": "not known"}})
    return Landings(found, 1, "trips", by_date=_by_date(dated))


def _dates(rows: pd.DataFrame) -> pd.Series:
    """Each of a replay's rows' own date, or the day of its wave that it stands for."""
    wave_start = pd.to_datetime({"year": rows["year"], "month": 2 * rows["wave"] - 1, "day": 1})
    in_wave = wave_start + pd.to_timedelta(rows["days_in"], "D")
    # An undated record is spread over a wave of a leap year, so its last day may not exist.
    return rows["date"].fillna(in_wave.clip(upper=wave_start + pd.offsets.MonthEnd(2)))


def _surveyed_months(groups: pd.DataFrame, records: Records) -> pd.DataFrame:
    """Each group in each `year` and `period` that was sampled, or is its state's `off_season`."""
    years = sorted({year for year, _ in records.sampled})
    months = pd.MultiIndex.from_product([years, range(1, 13)]).to_frame(name=["year", "period"])
    grid = groups.merge(months, how="cross")
    sampled, off_season = [], []
    for state, year, wave in zip(
        grid["state"], grid["year"], (grid["period"] + 1) // 2, strict=True
    ):
        in_state = (state, year, wave) in records.covered or not records.from_survey
        sampled.append(in_state and (year, wave) in records.sampled)
        off_season.append(not sampled[-1] and codes.is_off_season(state, year, wave))
    return grid.assign(off_season=off_season)[np.logical_or(sampled, off_season)]


def from_logbook(
    rows: pd.DataFrame, dates: pd.Series, calendar: PastCalendar, groups: Sequence[str] = ("gear",)
) -> Landings:
    """From the species' rows and the `dates` of all the logbook's."""
    every = logbooks.covered_months(dates, calendar.year)
    grid = pd.DataFrame({"year": every["calendar"], "period": every["month"]})
    dated = rows[["date", *groups, *(x for x in _AMOUNTS if x in rows)]].astype(
        dict.fromkeys(groups, str)
    )
    if groups:
        grid = dated[list(groups)].drop_duplicates().merge(grid, how="cross")
    uncovered, cautions = logbooks.uncovered_days(dates), []
    if (empty := int(every["empty"].sum())) and not calendar.seasons:
        cautions.append(
            f"The logbook has no trip in {counted(empty, 'month')} of its years, taken to have "
            "landed nothing. If the fishery was closed then, or records are missing, the season is "
            "too long."
        )
    if len(uncovered):
        named = grid[list(groups)].drop_duplicates() if groups else pd.DataFrame(index=[0])
        was_open = np.nansum(calendar.is_open(named, uncovered), axis=0) > 0
        cautions += [
            f"The logbook covers only part of {month:%B %Y}, whose rate is from the days covered."
            for month in uncovered[was_open].to_period("M").unique()
        ]
    by_month = _by_month(dated, grid, groups, calendar)
    return Landings(by_month, 1, "logbook", cautions, _by_date(dated), uncovered)


def _by_date(dated: pd.DataFrame) -> pd.DataFrame:
    amounts = [name for name in _AMOUNTS if name in dated]
    return dated.groupby(dated["date"].dt.normalize())[amounts].sum()


def _by_month(
    dated: pd.DataFrame,
    grid: pd.DataFrame,
    groups: Sequence[str],
    calendar: PastCalendar,
    design: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """The records' sums on each kind of day, and a row of zeros for each cell of the grid."""
    day, keys = dated["date"].dt.normalize(), list(groups)
    days = pd.date_range(day.min(), day.max())
    named = dated[keys].drop_duplicates().sort_values(keys) if keys else pd.DataFrame(index=[0])
    group = dated.groupby(keys).ngroup() if keys else 0
    dated = dated.assign(
        year=day.dt.year,
        period=day.dt.month,
        weekend=day.dt.day_of_week.isin(calendar.weekend),
        is_open=calendar.is_open(named, days)[group, days.get_indexer(day)] == 1,
    )
    amounts, cell = [x for x in _AMOUNTS if x in dated], [*keys, "year", "period", "is_open"]
    parts = [dated.groupby([*cell, "weekend"])[amounts].sum().reset_index()]
    zeros = dict.fromkeys(amounts, 0.0) | {"weekend": False}
    if design is not None:
        variances = dated.groupby(cell)[amounts].apply(
            lambda x: survey.variance_of_total(x, design.loc[x.index])
        )
        parts.append(variances.add_suffix("_variance").reset_index().assign(**zeros))
    rows = pd.concat([*parts, grid.assign(**zeros, is_open=True)], ignore_index=True)
    rows["off_season"] = rows.get("off_season", pd.Series(False, rows.index)).eq(True)
    rows.loc[rows["off_season"], amounts] = float("nan")
    return rows
