"""The commercial summaries, from logbook records."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from fishmemo.analyses.closures import closed_days, closed_share
from fishmemo.analyses.discards import fleet
from fishmemo.analyses.discards.summaries import Case, Summaries
from fishmemo.analyses.logbooks import covered_months, yearly_weights
from fishmemo.analyses.season.calendar import FishingYear
from fishmemo.analyses.wording import runs
from fishmemo.errors import ParameterError
from fishmemo.inputs.dates import MONTHS
from fishmemo.inputs.fishery.records import spoken_name
from fishmemo.models import discards

_WHERE = "the logbook"


class Logbook:
    """A logbook's trips that paid, with what each step needs to know of them.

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
            closed["closure"] = pd.Series(closed_share(trips, closure) > 0, trips.index)
            whole = trips.groupby("month")["catch"].sum().reindex(range(1, 13), fill_value=0.0)
            found.season = whole.to_frame("whole")
            years = self._coverage.reindex(whole.index).fillna(len(self.years))
            found.season["years"] = years.astype(int) if (years % 1 == 0).all() else years
        left = {measure: fleet.remaining(passes, shut) for measure, shut in closed.items()}
        found.cases = [self._case(trips, name, some, resampling) for name, some in left.items()]
        if closure and not {month for month, _ in closed_days(closure)} & self._months:
            found.cases[-1] = replace(found.cases[-1], sampled=False)
        if "vessel" in trips:
            counts = self._vessels(trips, left, found, species["species"])
            found.thin = counts[counts["vessels"].between(1, min_vessels - 1)][["table", "cell"]]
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

    def _vessels(
        self,
        trips: pd.DataFrame,
        left: dict[str, pd.DataFrame],
        found: Summaries,
        listed: pd.Series,
    ) -> pd.DataFrame:
        """The number of `vessels` behind each `cell` of each `table`."""
        landed = trips[trips["catch"] > 0]
        cells: list[tuple[str, str, int]] = []

        def count(table: str, some: pd.DataFrame, keys: list[str], prefix: str = "") -> None:
            for key, vessels in some.groupby(keys)["vessel"]:
                parts = [
                    MONTHS[x - 1] if k == "month" else str(x)
                    for k, x in zip(keys, key, strict=True)
                ]
                cells.append((table, prefix + " ".join(reversed(parts)), vessels.nunique()))

        if "quota" in left:
            # A cumulative total gives away each month's own by subtraction.
            count("cumulative", landed, ["year", "month"])
            count("quota-dates", landed[left["quota"]["closed"][landed.index] > 0], ["year"])
        if "closure" in left:
            count("season", landed, ["month"])
        for case in found.cases:
            steps = left[case.measure].loc[landed.index] > 0
            for keys in (["year", "month"], ["year"]):
                count(f"incidental-{case.measure}", landed[steps["gear"]], keys)
            for step, name in fleet.STEPS.items():
                cells.append(
                    (
                        "steps",
                        f"{case.name}: {name.lower()}",
                        landed["vessel"][steps[step]].nunique(),
                    )
                )
            for table in ("trip-reductions", "dead_discards"):
                cells.append(
                    (table, f"{case.name}: all", landed["vessel"][steps["gear"]].nunique())
                )
        beside = fleet.with_closed_species(self._rows).groupby("species", observed=True)["vessel"]
        named = {spoken_name(name): vessels for name, vessels in beside.nunique().items()}
        cells += [("species-commercial", name, named[name]) for name in listed]
        return pd.DataFrame(cells, columns=["table", "cell", "vessels"])
