"""The commercial summaries, from logbook records."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from fishmemo.analyses.confidential import Cells, thin_cells
from fishmemo.analyses.discards import fleet
from fishmemo.analyses.discards.summaries import Case, Summaries
from fishmemo.analyses.logbooks import covered_months, yearly_weights
from fishmemo.analyses.season.calendar import FishingYear
from fishmemo.errors import ParameterError
from fishmemo.formats import runs
from fishmemo.inputs.dates import month_name
from fishmemo.inputs.fishery.records import spoken_name
from fishmemo.models import discards
from fishmemo.regulations.closed_days import allowed_days
from fishmemo.regulations.dates import closed_days

_WHERE = "the logbook"


class Logbook:
    """A logbook's trips that paid, with what each step needs to know of them.

    It holds confidential records, so it shows nothing of itself.

    Attributes
    ----------
    years
        The years that are used.
    economic
        Whether the records give revenues and costs.
    counts
        The number of trips `read`, of those that were `unpaid`, and of rows `outside` the years.
    """

    years: list[int]
    economic: bool
    counts: dict[str, int]

    def __init__(
        self,
        rows: pd.DataFrame,
        species: str,
        years: Sequence[int],
        thresholds: discards.Thresholds,
        whole_per_gutted: float,
    ) -> None:
        closed = fleet.matching(rows["species"], [species], "species", _WHERE)
        year = rows["date"].dt.year
        if lacking := set(years) - set(year.unique()):
            raise ParameterError(f'parameter "years": the logbook has nothing for {runs(lacking)}')
        chosen = year.isin(years) if years else pd.Series(True, rows.index)
        self._all = rows
        rows = rows.assign(closed=closed, amount=rows["pounds"], weight=1.0)[chosen]
        self.economic = {"revenue", "trip_cost"} <= set(rows)
        trips = rows.groupby("trip")[
            [c for c in ("date", "vessel", "trip_cost") if c in rows]
        ].first()
        trips["net"] = trips["net_without"] = np.nan
        if self.economic:
            trips["net"] = rows.groupby("trip")["revenue"].sum() - trips["trip_cost"]
            lost = (rows["revenue"] * rows["closed"]).groupby(rows["trip"]).sum()
            trips["net_without"] = trips["net"] - lost
        trips = trips.assign(year=trips["date"].dt.year, month=trips["date"].dt.month)
        paid = discards.pays(trips["net"], thresholds.net_revenue)
        self.years = sorted(trips["year"].unique().tolist())
        self.empty_months = int(12 * len(self.years) - trips.groupby(["year", "month"]).ngroups)
        covered = covered_months(self._all["date"], FishingYear(self.years[0]))
        self._coverage = covered[covered["year"].isin(self.years)].groupby("month")["share"].sum()
        trips["yearly"] = yearly_weights(trips, self.years, covered)
        self._months = set(trips["month"].unique())
        self.counts = {
            "read": len(trips),
            "unpaid": int((~paid).sum()),
            "outside": int((~chosen).sum()),
        }
        self._rows = rows[rows["trip"].isin(trips.index[paid])].assign(ranking=True)
        if not self._rows["amount"] @ self._rows["closed"] > 0:
            raise ParameterError(f"no trip that paid landed any {species} in the chosen years")
        self._trips, self._thresholds, self._ratio = trips[paid], thresholds, whole_per_gutted

    def summarize(
        self,
        quota: float | None,
        closure: str | None,
        co_occurring: Sequence[str],
        count: int,
        excluded_gears: Sequence[str],
        resampling: fleet.Resampling,
        min_vessels: int,
    ) -> Summaries:
        """The summaries under a quota and under a closed season, each by itself."""
        rows = self._rows
        given, excluded = (
            fleet.matching(self._all[column], names, parameter, _WHERE)[rows.index]
            for column, names, parameter in (
                ("species", co_occurring, "co_occurring"),
                ("gear", excluded_gears, "excluded_gears"),
            )
        )
        species, used = fleet.co_occurring(rows, given if co_occurring else None, count)
        trips = self._trips.join(fleet.as_trips(rows, used))
        trips["excluded"] = excluded.groupby(rows["trip"]).any().astype(bool)
        trips["landings"] = trips["catch"] / self._ratio
        passes = discards.screens(trips, self._thresholds)
        trips["incidental"] = trips["landings"] * passes.all(axis=1)
        days = pd.DatetimeIndex(
            np.concatenate([pd.date_range(f"{y}-01-01", f"{y}-12-31") for y in self.years])
        )
        daily = trips.groupby(trips["date"].dt.normalize())[["landings", "incidental"]].sum()
        found = Summaries(species=[species.assign(sector="commercial")])
        found.daily = daily.reindex(days, fill_value=0.0)
        closed = {}
        if quota:
            dates = discards.quota_dates(found.daily["landings"], quota)
            closed["quota"] = trips["date"].dt.normalize() > dates.reindex(trips["year"]).to_numpy()
            after = (trips["landings"] * closed["quota"]).groupby(trips["year"]).sum()
            found.after_quota = after.reindex(self.years, fill_value=0.0)
        if closure:
            is_open = allowed_days(pd.DatetimeIndex(trips["date"]), [closure])
            closed["closure"] = pd.Series(~is_open, trips.index)
            whole = trips.groupby("month")["catch"].sum().reindex(range(1, 13), fill_value=0.0)
            found.season = whole.to_frame("whole")
            years = self._coverage.reindex(whole.index).fillna(len(self.years))
            found.season["years"] = years.astype(int) if (years % 1 == 0).all() else years
        left = {measure: fleet.remaining(passes, shut) for measure, shut in closed.items()}
        found.cases = [self._case(trips, name, some, resampling) for name, some in left.items()]
        if closure and not {month for month, _ in closed_days(closure)} & self._months:
            found.cases[-1] = replace(found.cases[-1], sampled=False)
        if "vessel" in trips:
            cells = self._cells(trips, left, found, species["species"])
            found.thin = thin_cells(cells, min_vessels)
        return found

    def _case(
        self, trips: pd.DataFrame, measure: str, left: pd.DataFrame, resampling: fleet.Resampling
    ) -> Case:
        # A quota is met in each year by itself, and a closed season takes a mean year's months.
        yearly = trips["yearly"] if measure == "closure" else 1 / len(self.years)
        amounts, made = trips["landings"] * yearly, left["gear"] > 0
        monthly = trips[left["closed"] > 0].groupby(["year", "month"])["incidental"].sum()
        return Case(
            measure,
            "commercial",
            float(amounts @ left["closed"]),
            resampling.catch(amounts[made]),
            monthly.unstack().reindex(self.years).sort_index(axis=1),
            fleet.step_totals(left, amounts),
        )

    def _cells(
        self,
        trips: pd.DataFrame,
        left: dict[str, pd.DataFrame],
        found: Summaries,
        listed: pd.Series,
    ) -> Iterator[Cells]:
        """The trips behind each cell of each table, and behind each difference of two."""
        landed = trips[trips["catch"] > 0].sort_values(["year", "month"])
        month, year = landed["month"].map(month_name), landed["year"].astype(str)
        if "quota" in left:
            # A cumulative total gives away each month's own by subtraction.
            yield "cumulative", landed, month + " " + year
            yield "quota-dates", landed[left["quota"]["closed"][landed.index] > 0], year
        if "closure" in left:
            yield "season", landed, month
        for case in found.cases:
            steps = left[case.measure].loc[landed.index] > 0
            for cell in (month + " " + year, year):
                yield f"incidental-{case.measure}", landed[steps["gear"]], cell
            before = steps["closed"]
            for step, name in fleet.STEPS.items():
                yield "steps", landed[steps[step]], f"{case.name}: {name.lower()}"
                yield (
                    "steps",
                    landed[before & ~steps[step]],
                    f"{case.name}: the change at {name.lower()}",
                )
                before = steps[step]
            stopped = landed[steps["closed"] & ~steps["gear"]]
            for table in ("trip-reductions", "dead_discards"):
                yield table, landed[steps["gear"]], f"{case.name}: all"
            yield "dead_discards", stopped, f"{case.name}: the landings that are not discarded"
        beside = fleet.with_closed_species(self._rows)
        names = beside["species"].astype(str).map(spoken_name)
        yield "species-commercial", beside[names.isin(listed)], names
