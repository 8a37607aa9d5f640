"""The table and the sentences that give the seasons of several years and allocations at once.

`season_length` and `trip_limits` share them. Each takes the rows of `seasons` with a column
`plan`, which names the alternative in words. The first plan is the status quo. A column `choice`
has the same, with the season's name too if the year is split into several.
"""

from collections.abc import Mapping, Sequence

import pandas as pd

from fishmemo.analyses.exhibits import Exhibit, table
from fishmemo.analyses.season.calendar import FishingYear, short
from fishmemo.analyses.season.cases import AT_BASELINE
from fishmemo.exchange import escape
from fishmemo.formats import listing, number, span

# With more choices than this, they are the rows and the years go across.
_MOST_ACROSS = 7


def in_one_cell(met: pd.Series, days: pd.Series) -> pd.Series:
    """Each season as `Sep 12 (165)`: the day on which its limit is met, and its open days."""

    def cell(day: pd.Timestamp, count: float) -> str | None:
        if pd.isna(count):
            return None
        return (
            "Stays shut"
            if not count
            else f"{'Not met' if pd.isna(day) else short(day)} ({count:.0f})"
        )

    return pd.Series(list(map(cell, met, days)), met.index, dtype=object)


def closing_dates(
    rows: pd.DataFrame, saved: pd.DataFrame, year: FishingYear, at_baseline: bool = False
) -> Exhibit:
    """The table that a council votes from. `year` is any of the fishing years."""
    met, days = "limit_met", "open_days"
    if at_baseline:
        met, days = AT_BASELINE[met], AT_BASELINE[days]
    rows = rows.assign(closing=in_one_cell(rows[met], rows[days]))
    down, across = "year", "choice"
    if rows["choice"].nunique() > max(_MOST_ACROSS, rows["year"].nunique()):
        down, across = across, down
    unknown = " A dash is not determined." if rows["closing"].hasnans else ""
    return table(
        rows,
        "at-baseline-rates" if at_baseline else "seasons",
        [down],
        ["closing"],
        across={across: ""},
        bands="allocation" if rows["allocation"].any() else None,
        titles={"choice": "Alternative"},
        formats={"year": lambda x: year.other(int(x)).name},
        notes=[f"The fishery closes on the next day. Its open days are in parentheses.{unknown}"],
        csv=saved,
    )


def overview(rows: pd.DataFrame, year: FishingYear) -> str:
    """Markdown on the open days of the first year and of the last."""
    totals = _open_days(rows, "open_days")
    status_quo = totals.xs(rows["plan"].iloc[0], level="plan")
    others = totals.drop(rows["plan"].iloc[0], level="plan")
    text = (
        f"Under the status quo, the fishery would be open for {_first_and_last(status_quo, year)}."
    )
    if others.count():
        text += (
            f" Under the other alternatives, it would be open for {_first_and_last(others, year)}."
        )
    if (count := rows["allocation"].nunique()) > 1:
        text += f" Those ranges cover {'both' if count == 2 else 'all the'} allocations."
    return text


def on_catch_rates(
    rows: pd.DataFrame, year: FishingYear, rates: Mapping[int, float], fleets: Sequence[str]
) -> str:
    """Markdown on how the catch rate changes, and what that does to the last status quo season."""
    ends = dict.fromkeys([min(rates), max(rates)])
    sizes = listing(f"by {number(rates[x], 2)} in {year.other(x).name}" for x in ends)
    last = rows[rows["year"] == max(rates)]
    last = last[last["plan"] == rows["plan"].iloc[0]]
    text = f"We multiply the baseline's catch rates {sizes}."
    if fleets:
        named = escape(f"{'fleets' if len(fleets) > 1 else 'fleet'} {listing(fleets)}")
        text += f" Those factors follow the projected stock that is available to the {named}."
    if len(days := _open_days(last, AT_BASELINE["open_days"]).dropna()):
        text += (
            f" If the rates did not change, the status quo would be open for {span(days)} days in "
            f"{year.other(max(rates)).name}."
        )
    return f"{text} This supposes that effort and catchability stay as they were in the baseline."


def _open_days(rows: pd.DataFrame, column: str) -> pd.Series:
    """By year, allocation and plan. The seasons of a split year are added up."""
    return rows.groupby(["year", "allocation", "plan"], sort=False)[column].sum(skipna=False)


def _first_and_last(days: pd.Series, year: FishingYear) -> str:
    known = days.dropna()
    years = known.index.get_level_values("year")
    ends = dict.fromkeys([years.min(), years.max()])
    return listing(f"**{span(known[years == x])} days** in {year.other(x).name}" for x in ends)
