"""What a withheld memorandum says of the detail that it lost. It is worked out from the cells."""

from collections.abc import Collection, Iterator
from datetime import date

import pandas as pd

from fishmemo.analyses.logbook_cells import Cells
from fishmemo.analyses.season.past_calendar import PastCalendar
from fishmemo.exchange import Routine
from fishmemo.formats import counted, day, listing, percent

_MOST_LISTED = 6
# Page one warns of a month that takes more than this share of its landings from pooled runs.
_MOST_POOLED = 0.5
# It warns too if closed days seem to add more than this share to the open days' landings.
_MOST_FROM_CLOSED_DAYS = 0.02


def on_withheld(
    cells: Cells,
    calendar: PastCalendar,
    min_vessels: int,
    years: Collection[int],
    as_of: date | None = None,
) -> Iterator[str]:
    """The notices. `years` are the baseline, and `as_of` is the day that was asked for."""
    if as_of and cells.as_of != as_of:
        extent = f"counted only through {day(cells.as_of)}" if cells.as_of else "not counted"
        yield (
            f"**This year's landings are {extent}.** The other days through {day(as_of)} are "
            "projected instead, since they do not yet make a whole month, or run of months, with "
            "enough vessels."
        )
    yield from _on_left_out(cells, years)
    spread = cells.by_day(calendar).rename(columns={"catch": "pounds"})
    baseline = spread[spread["year"].isin(years)]
    yield from _on_pooled_runs(baseline)
    yield from _on_closed_days(cells, baseline, calendar)
    yield from _on_ends(cells, years, calendar)
    if "revenue" in cells.sparse:
        yield "The revenue is withheld, since in some period too few vessels reported any."
    yield Routine(
        "**Some figures are pooled.** Every figure is computed from totals for a month or a run "
        f"of months, each of which rests on at least {counted(min_vessels, 'vessel')}. We spread "
        "each total evenly over its open days, so a date is less exact than one from the "
        "confidential trips. The logbook's first and last months are taken to be whole."
    )


def _on_left_out(cells: Cells, years: Collection[int]) -> Iterator[str]:
    """It names no class or gear, since a run that is left out may be a single trip."""
    year_of = cells.months.set_index("first_day")["year"]
    is_in_baseline = cells.left_out["first_day"].map(year_of).isin(years)
    if names := _in_words(cells.left_out[is_in_baseline]):
        yield (
            f"**Some trips of {names} are left out**, since too few vessels made trips like them. "
            f"The landings for {names} are therefore too low, or missing."
        )
    if names := _in_words(cells.left_out[~is_in_baseline]):
        yield Routine(
            f"Outside the baseline, some trips of {names} are left out, since too few vessels made "
            "trips like them."
        )


def _on_pooled_runs(baseline: pd.DataFrame) -> Iterator[str]:
    """One trip in a quiet month can draw a busy month's landings into the months between."""
    month, pounds = baseline["date"].dt.to_period("M"), baseline["pounds"]
    is_pooled = month.groupby(baseline["cell"]).transform("nunique") > 1
    share = (pounds * is_pooled).groupby(month).sum() / pounds.groupby(month).sum()
    blurred = share.index[share > _MOST_POOLED].to_timestamp().to_series()
    starts_a_run = blurred != blurred.shift() + pd.offsets.MonthBegin()
    runs = blurred.groupby(starts_a_run.cumsum()).agg(first_day="min", last_day="max")
    if names := _in_words(runs):
        yield (
            f"**The landings of {names} are not known by month.** Most of them come from totals "
            "for several months, which we spread evenly. If the fishery was closed or quiet in "
            "some of those months, then a date or the effect of a closure can be far off."
        )


def _on_closed_days(cells: Cells, baseline: pd.DataFrame, calendar: PastCalendar) -> Iterator[str]:
    """A partly open period's landings all go to its open days, even those of its closed days."""
    gears, days = sorted(set(baseline["gear"])), pd.DatetimeIndex(cells.days)
    by_gear = calendar.is_open(pd.DataFrame({"gear": gears}), days) == 1
    moved = on_open_days = 0.0
    for gear, is_open in zip(gears, by_gear, strict=True):
        own = baseline[baseline["gear"] == gear]
        opened = own["date"].isin(days[is_open])
        on_open_days += own["pounds"][opened].sum()
        if not opened.all():
            closed_rate = own["pounds"][~opened].sum() / own["date"][~opened].nunique()
            partly_open = cells.table.loc[own["cell"][opened].unique()]
            within = {
                one
                for x in partly_open.itertuples()
                for one in pd.date_range(x.first_day, x.last_day)
            }
            moved += closed_rate * days[~is_open].isin(within).sum()
    if on_open_days and moved > _MOST_FROM_CLOSED_DAYS * on_open_days:
        yield (
            "**The open days' landings are too high, and so a season is too short.** Some landings "
            "were made while the fishery was closed, and in a partly open period they are counted "
            "to its open days. At the rate of the wholly closed periods, they would be "
            f"{percent(min(moved / on_open_days, 1), 0)} of the open days' landings."
        )


def _on_ends(cells: Cells, years: Collection[int], calendar: PastCalendar) -> Iterator[str]:
    """A logbook that starts or stops while the fishery is open may do so within a month."""
    first, last = cells.ends
    one_day, gears = pd.Timedelta(days=1), cells.table[["gear"]].drop_duplicates()
    for verb, month, inside, outside in (
        ("starts", first, first.start_time, first.start_time - one_day),
        ("ends", last, last.end_time.normalize(), (last + 1).start_time),
    ):
        year, year_outside = calendar.year.years_of(pd.Series([inside, outside]))
        was_open = (calendar.is_open(gears, pd.DatetimeIndex([outside])) == 1).any()
        if year in years and year == year_outside and was_open:
            yield (
                f"The logbook {verb} in {month.start_time:%B %Y}, which we take to be a whole "
                "month. If it covers only part of that month, the month's daily rate is too low."
            )


def _in_words(cells: pd.DataFrame) -> str:
    """The periods of some cells, in order."""
    periods = sorted(set(zip(cells["first_day"], cells["last_day"], strict=True)))
    names = [" to ".join(dict.fromkeys(f"{x:%B %Y}" for x in ends)) for ends in periods]
    more = [counted(len(names) - _MOST_LISTED, "more period")] if names[_MOST_LISTED:] else []
    return listing([*names[:_MOST_LISTED], *more]) if names else ""
