"""Angler trips and logbooks as landings by month."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from fishmemo.analyses.confidential import Cells
from fishmemo.analyses.discards.fleet import matching
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.analyses.season.calendar import FishingYear
from fishmemo.analyses.season.history import PastCalendar
from fishmemo.analyses.wording import month_name
from fishmemo.errors import ParameterError
from fishmemo.formats import counted
from fishmemo.inputs.fishery import codes
from fishmemo.inputs.fishery.landings import Landings
from fishmemo.models import survey

_AMOUNTS = ["pounds", "fish", "releases"]


def from_trips(replay: Replay, calendar: PastCalendar) -> Landings:
    """By state and mode. A sampled wave with no record had no catch."""
    rows, records = replay.rows, replay.records
    weighted = (
        rows[["pounds", "kept", "released"]].mul(rows["weight"], axis=0).set_axis(_AMOUNTS, axis=1)
    )
    undated = pd.to_datetime({"year": rows["year"], "month": 2 * rows["wave"] - 1, "day": 1})
    # An undated record is spread over a wave of a leap year, so its last day may not exist.
    spread = (undated + pd.to_timedelta(rows["turn"], "D")).clip(
        upper=undated + pd.offsets.MonthEnd(2)
    )
    dated = weighted.assign(
        date=rows["date"].fillna(spread), state=rows["state"].fillna(""), mode=rows["mode"]
    )
    if weighted["pounds"].isna().any():
        dated = dated.drop(columns="pounds")
    waves = pd.MultiIndex.from_product(
        [sorted({year for year, _ in records.sampled}), range(1, 13)]
    )
    grid = (
        dated[["state", "mode"]]
        .drop_duplicates()
        .merge(waves.to_frame(name=["year", "period"]), how="cross")
    )
    cells = [*zip(grid["state"], grid["year"], (grid["period"] + 1) // 2, strict=True)]
    sampled = pd.Series(
        [
            x[1:] in records.sampled and (x in records.covered or not records.from_survey)
            for x in cells
        ]
    )
    grid["off_season"] = ~sampled & pd.Series([codes.is_off_season(*x) for x in cells])
    found = _by_month(dated, grid[sampled | grid["off_season"]], ["state", "mode"], calendar, rows)
    found = (
        found.drop(columns="state")
        if (found["state"] == "").all()
        else found.replace({"state": {"": "not known"}})
    )
    return Landings(found, 1, "trips")


def species_rows(
    book: pd.DataFrame, species: str, gears: Sequence[str], calendar: PastCalendar
) -> pd.DataFrame:
    """The logbook's rows that landed the species, with their fishing `year` and their `month`."""
    chosen = matching(book["species"], [species], "species", "the logbook") & (book["pounds"] > 0)
    if gears:
        chosen &= matching(book["gear"], gears, "gears", "the logbook")
    if not chosen.any():
        raise ParameterError(f"no trip in the logbook landed any {species} with the chosen gears")
    rows, start = book[chosen], calendar.year.days[0]
    dates = rows["date"].dt
    early = 100 * dates.month + dates.day < 100 * start.month + start.day
    return rows.assign(year=dates.year - early, month=dates.month, gear=rows["gear"].astype(str))


def logbook_cells(rows: pd.DataFrame, years: Sequence[int]) -> list[Cells]:
    """What a projection from the baseline `years` shows of the species' rows."""
    used = rows[rows["year"].isin(years)].sort_values("month")
    month = used["month"].map(month_name)
    return [
        ("Daily rates, and the seasons, figures and what-if panel that rest on them", used, month),
        ("Daily rates by group", used, month + ", " + used["gear"]),
        (
            "Daily rates in the lowest and highest year",
            used,
            month + " " + used["year"].astype(str),
        ),
        ("Past years", rows, rows["year"].astype(str)),
    ]


def covered_months(dates: pd.Series, year: FishingYear) -> pd.DataFrame:
    """Each `month` that a logbook speaks for, with its fishing `year` and its `calendar` year.

    It is a census, so a month with no trip landed nothing. A month before its first trip or after
    its last is unknown instead, where another year covers that month.
    """
    logged, first = pd.PeriodIndex(dates.unique(), freq="M").unique(), year.days[0].month
    years = sorted({month.year - (month.month < first) for month in logged})
    every = pd.PeriodIndex([pd.Period(f"{y}-{first}", "M") + n for y in years for n in range(12)])
    inside = (every >= logged.min()) & (every <= logged.max())
    found = pd.DataFrame(
        {"year": np.repeat(years, 12), "calendar": every.year, "month": every.month}
    )
    return found.assign(empty=~every.isin(logged))[inside | ~every.month.isin(every.month[inside])]


def from_logbook(
    rows: pd.DataFrame, dates: pd.Series, calendar: PastCalendar, groups: Sequence[str] = ("gear",)
) -> Landings:
    """From the species' rows and the `dates` of all the logbook's."""
    every = covered_months(dates, calendar.year)
    grid = pd.DataFrame({"year": every["calendar"], "period": every["month"]})
    dated = rows[["date", *groups, *(x for x in _AMOUNTS if x in rows)]].astype(
        dict.fromkeys(groups, str)
    )
    if groups:
        grid = dated[list(groups)].drop_duplicates().merge(grid, how="cross")
    empty = int(every["empty"].sum())
    caution = (
        f"The logbook has no trip in {counted(empty, 'month')} of its years, taken to have landed "
        "nothing. If the fishery was closed then, or records are missing, the season is too long."
    )
    return Landings(
        _by_month(dated, grid, groups, calendar),
        1,
        "logbook",
        [caution] * bool(empty and not calendar.seasons),
    )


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
