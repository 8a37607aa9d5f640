"""A logbook's trips for one species, the time that it covers, and its yearly means."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from fishmemo.analyses.discards.fleet import matching
from fishmemo.analyses.season.calendar import FishingYear
from fishmemo.errors import ParameterError, UserError
from fishmemo.exchange import Routine, escape
from fishmemo.formats import listing
from fishmemo.inputs.fishery.records import is_named

# A logbook that falls silent for no more than this many days has not ended.
_LULL = 7


@dataclass(frozen=True, repr=False, eq=False)
class Logbook:
    """All of a logbook's rows, and the species and gears to be analyzed.

    `unread_counts` says why a column of fish could not be read, for a limit that needs it.
    """

    rows: pd.DataFrame
    species: str
    gears: Sequence[str] = ()
    unread_counts: str = ""

    def __repr__(self) -> str:
        return f"<A logbook, for {self.species}>"

    @property
    def dates(self) -> pd.Series:
        return self.rows["date"]

    def on_dropped_gears(self) -> list[str]:
        """A routine notice on the gears that landed the species and were not chosen."""
        if not self.gears:
            return []
        own = self.rows[matching(self.rows["species"], [self.species], "species", "the logbook")]
        others = own["gear"][~is_named(own["gear"], self.gears) & (own["pounds"] > 0)]
        names = listing(f'"{name}"' for name in sorted(set(others))) if len(others) else ""
        text = f'The filter "gears" leaves out the landings of {names}.'
        return [Routine(escape(text))] if names else []

    def species_rows(self, year: FishingYear, in_fish: bool = False) -> pd.DataFrame:
        if in_fish and self.unread_counts:
            raise UserError(self.unread_counts)
        return species_rows(self.rows, self.species, self.gears, year)


def species_rows(
    book: pd.DataFrame, species: str, gears: Sequence[str], year: FishingYear
) -> pd.DataFrame:
    """The logbook's rows that landed the species, with their fishing `year` and their `month`."""
    chosen = matching(book["species"], [species], "species", "the logbook") & (book["pounds"] > 0)
    if gears:
        chosen &= matching(book["gear"], gears, "gears", "the logbook")
    if not chosen.any():
        raise ParameterError(f"no trip in the logbook landed any {species} with the chosen gears")
    rows = book[chosen]
    dates = rows["date"]
    return rows.assign(
        year=year.years_of(dates), month=dates.dt.month, gear=rows["gear"].astype(str)
    )


def uncovered_days(dates: pd.Series) -> pd.DatetimeIndex:
    """The days of the logbook's first and last months that lie outside it.

    It starts or ends within a month only if it is silent there for over a week, and for more than
    twice as long as it usually is between trips: as long as 95 in 100 of those gaps. Its first and
    last trips then speak for half a usual gap beyond them.
    """
    days = pd.DatetimeIndex(dates.dt.normalize().unique()).sort_values()
    gaps = np.diff(days).astype("timedelta64[D]").astype(int)
    lull = max(_LULL, 2 * np.quantile(gaps, 0.95)) if len(gaps) else np.inf
    before = pd.date_range(days[0].replace(day=1), days[0], inclusive="left")
    after = pd.date_range(days[-1], days[-1] + pd.offsets.MonthEnd(0), inclusive="right")
    beyond = int((np.median(gaps) - 1) // 2) if len(gaps) else 0
    outside = [some[beyond:] for some in (before[::-1], after) if len(some) > lull]
    return pd.DatetimeIndex(sorted(day for some in outside for day in some))


def covered_months(dates: pd.Series, year: FishingYear) -> pd.DataFrame:
    """Each `month` that a logbook speaks for, with its fishing `year`, its `calendar` year, and
    the `share` of its days that are covered.

    It is a census, so a month with no trip landed nothing. A month before its first trip or after
    its last is unknown instead, where another year covers that month.
    """
    logged, first = pd.PeriodIndex(dates.unique(), freq="M").unique(), year.days[0].month
    years = sorted({month.year - (month.month < first) for month in logged})
    every = pd.PeriodIndex([pd.Period(f"{y}-{first}", "M") + n for y in years for n in range(12)])
    inside = (every >= logged.min()) & (every <= logged.max())
    lacking = uncovered_days(dates).to_period("M").value_counts().reindex(every, fill_value=0)
    found = pd.DataFrame(
        {
            "year": np.repeat(years, 12),
            "calendar": every.year,
            "month": every.month,
            "share": 1 - lacking.to_numpy() / every.days_in_month,
            "empty": ~every.isin(logged),
        }
    )
    return found[inside | ~every.month.isin(every.month[inside])]


def yearly_weights(
    rows: pd.DataFrame, years: Sequence[int], covered: pd.DataFrame | None
) -> pd.Series:
    """For each row, its weight in a yearly mean: one over the years that cover its `month`."""
    if covered is None:
        return pd.Series(1 / len(years), rows.index)
    counts = covered[covered["year"].isin(years)].groupby("month")["share"].sum()
    return 1 / rows["month"].map(counts).fillna(1)
