"""The commercial summaries, from logbook records."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from fishmemo.analyses import confidential
from fishmemo.analyses.confidential import Totals, thin_totals
from fishmemo.analyses.discards import fleet
from fishmemo.analyses.discards.closures import Closures
from fishmemo.analyses.discards.from_cells import CALENDAR, MADE, DiscardCells
from fishmemo.analyses.discards.summaries import LogbookFacts, Summaries
from fishmemo.analyses.logbook_cells import ALL_GEARS, Reducer
from fishmemo.analyses.logbooks import covered_months
from fishmemo.analyses.season.calendar import FishingYear
from fishmemo.errors import ParameterError
from fishmemo.formats import runs
from fishmemo.inputs.dates import month_name
from fishmemo.inputs.fishery.records import spoken_name
from fishmemo.models import discards

_WHERE = "the logbook"


class Choice(NamedTuple):
    """The `co_occurring` species or else `how_many` to take, and the gears that would stop."""

    co_occurring: Sequence[str]
    how_many: int
    excluded_gears: Sequence[str]


class Logbook(LogbookFacts):
    """A logbook's trips, with what each step needs to know of them.

    It holds confidential records, so it shows nothing of itself.
    """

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
        self._covered = covered_months(self._all["date"], FishingYear(self.years[0]))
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
        unpaid = rows[rows["closed"] & ~rows["trip"].isin(self._trips.index)]
        self._unpaid = trips.join(
            unpaid.groupby("trip")["pounds"].sum().rename("catch"), how="inner"
        )

    def _screened(self, choice: Choice) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
        """The trips that paid, the tests that each passes, and the species caught alongside."""
        rows = self._rows
        given, excluded = (
            fleet.matching(self._all[column], names, parameter, _WHERE)[rows.index]
            for column, names, parameter in (
                ("species", choice.co_occurring, "co_occurring"),
                ("gear", choice.excluded_gears, "excluded_gears"),
            )
        )
        species, used = fleet.co_occurring(
            rows, given if choice.co_occurring else None, choice.how_many
        )
        trips = self._trips.join(fleet.as_trips(rows, used))
        trips["excluded"] = excluded.groupby(rows["trip"]).any().astype(bool)
        trips["landings"] = trips["catch"] / self._ratio
        return trips, discards.screens(trips, self._thresholds), species.assign(sector="commercial")

    def exact(
        self,
        quota: float | None,
        closure: str | None,
        choice: Choice,
        resampling: fleet.Resampling,
        min_vessels: int,
    ) -> Summaries:
        """The summaries from the trips themselves, with the monthly totals that are thin."""
        trips, passes, species = self._screened(choice)
        closures = Closures(
            trips, passes, self.years, self._covered, self._months, resampling.catch
        )
        found, left = closures.summaries(quota, closure)
        found.species = [species]
        if "vessel" in trips:
            found.thin = thin_totals(_monthly_totals(trips, left), min_vessels)
        return found

    def cells(self, choice: Choice, min_vessels: int) -> DiscardCells:
        """The cells, whose class is the first test that a trip fails, if enough fail each."""
        trips, passes, species = self._screened(choice)
        confidential.require_vessels(trips)
        first_failed = passes.cummin(axis=1).sum(axis=1)
        rows = trips.assign(gear=ALL_GEARS, trips=1, **{"class": first_failed}).query("catch > 0")
        reducer = Reducer(self._all["date"], CALENDAR, min_vessels, self.years)
        if not (has_steps := reducer.allows(rows, self.years)):
            rows["class"] = rows["class"].clip(lower=MADE - 1)
        if not reducer.allows(rows[rows["class"] == MADE], self.years):
            raise ParameterError(
                'parameter "confidential": too few vessels made the trips that a closure would '
                "not stop, so nothing can be shown. Use more years."
            )
        cells = reducer.cells(rows, ["trips", "catch"], self.years)
        # Trips that did not pay are in no cell. We count them if enough vessels made them.
        unpaid = self._unpaid.query("catch > 0")
        count = len(unpaid) if unpaid["vessel"].nunique() >= min_vessels else 0
        names = list(choice.co_occurring) or self._widely_landed(species, min_vessels)
        counts = {"read": int(cells.table["trips"].sum()) + count, "unpaid": count, "outside": 0}
        months = cells.by_day(CALENDAR).groupby(["year", "month"]).ngroups
        facts = LogbookFacts(self.years, self.economic, counts, 12 * len(self.years) - months)
        return DiscardCells(cells, has_steps, reducer.allows(rows, self.years), names, facts)

    def _widely_landed(self, species: pd.DataFrame, min_vessels: int) -> list[str]:
        """The names of the species that are used, if enough vessels landed them with this one."""
        rows = fleet.with_closed_species(self._rows)
        vessels = rows.groupby(rows["species"].astype(str).map(spoken_name))["vessel"].nunique()
        return sorted(x for x in species["species"][species["used"]] if vessels[x] >= min_vessels)


def _monthly_totals(trips: pd.DataFrame, left: dict[str, pd.DataFrame]) -> Iterator[Totals]:
    """The trips behind each month's and each year's figure in the tables."""
    landed = trips[trips["catch"] > 0].sort_values(["year", "month"])
    month, year = landed["month"].map(month_name), landed["year"].astype(str)
    if "quota" in left:
        # A cumulative total gives away each month's own by subtraction.
        yield "cumulative", landed, month + " " + year
        yield "quota-dates", landed[left["quota"]["closed"][landed.index] > 0], year
    if "closure" in left:
        yield "season", landed, month
    for measure, steps in left.items():
        for total in (month + " " + year, year):
            yield f"incidental-{measure}", landed[steps["gear"][landed.index] > 0], total
