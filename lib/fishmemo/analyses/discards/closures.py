"""The commercial summaries, from rows that stand for trips: real ones, or cells spread by day."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from fishmemo.analyses.discards import fleet
from fishmemo.analyses.discards.summaries import Case, Summaries
from fishmemo.analyses.logbooks import yearly_weights
from fishmemo.models import discards
from fishmemo.regulations.closed_days import allowed_days
from fishmemo.regulations.dates import closed_days


@dataclass(repr=False)
class Closures:
    """What a quota and a closed season would do to the trips that paid.

    Parameters
    ----------
    trips
        Each row's `date`, `year`, `month`, whole `catch` of the species, and `landings` in the
        results' weight. A row may stand for a number of `trips`.
    passes
        For each row, whether it passes each test for being made in a closure.
    covered
        Each `year` and `month` that the logbook speaks for, with its `share` of that month.
    logged_months
        The months of the year in which it has any trip.
    with_fewer_trips
        Gives the catch under each trip reduction, from the amounts of the trips that are made.
    """

    trips: pd.DataFrame
    passes: pd.DataFrame
    years: Sequence[int]
    covered: pd.DataFrame
    logged_months: set[int]
    with_fewer_trips: Callable[[pd.Series], pd.DataFrame]

    def summaries(
        self, quota: float | None, closure: str | None
    ) -> tuple[Summaries, dict[str, pd.DataFrame]]:
        """The summaries under each measure by itself, and what its steps leave of each row."""
        trips = self.trips.assign(incidental=self.trips["landings"] * self.passes.all(axis=1))
        days = np.concatenate([pd.date_range(f"{y}-01-01", f"{y}-12-31") for y in self.years])
        daily = trips.groupby(trips["date"].dt.normalize())[["landings", "incidental"]].sum()
        daily = daily.reindex(pd.DatetimeIndex(days), fill_value=0.0)
        found, closed = Summaries(daily=daily), {}
        if quota:
            dates = discards.quota_dates(daily["landings"], quota)
            closed["quota"] = trips["date"].dt.normalize() > dates.reindex(trips["year"]).to_numpy()
            after = (trips["landings"] * closed["quota"]).groupby(trips["year"]).sum()
            found.after_quota = after.reindex(self.years, fill_value=0.0)
        if closure:
            is_open = allowed_days(pd.DatetimeIndex(trips["date"]), [closure])
            closed["closure"] = pd.Series(~is_open, trips.index)
            found.season = self._by_month()
        left = {measure: fleet.remaining(self.passes, shut) for measure, shut in closed.items()}
        found.cases = [self._case(trips, measure, some) for measure, some in left.items()]
        if closure and not {month for month, _ in closed_days(closure)} & self.logged_months:
            found.cases[-1] = replace(found.cases[-1], sampled=False)
        return found, left

    def _by_month(self) -> pd.DataFrame:
        """All the years' `whole` landings by month, and the number of `years` that cover each."""
        whole = self.trips.groupby("month")["catch"].sum().reindex(range(1, 13), fill_value=0.0)
        covering = self.covered[self.covered["year"].isin(self.years)].groupby("month")["share"]
        years = covering.sum().reindex(whole.index).fillna(len(self.years))
        return whole.to_frame("whole").assign(
            years=years.astype(int) if (years % 1 == 0).all() else years
        )

    def _case(self, trips: pd.DataFrame, measure: str, left: pd.DataFrame) -> Case:
        # A quota is met in each year by itself, and a closed season takes a mean year's months.
        yearly = yearly_weights(trips, self.years, self.covered if measure == "closure" else None)
        amounts, made = trips["landings"] * yearly, left["gear"] > 0
        monthly = trips[left["closed"] > 0].groupby(["year", "month"])["incidental"].sum()
        return Case(
            measure,
            "commercial",
            float(amounts @ left["closed"]),
            self.with_fewer_trips(amounts[made]),
            monthly.unstack().reindex(self.years).sort_index(axis=1),
            fleet.step_totals(left, amounts, trips.get("trips")),
        )
