"""What each trip limit leaves, worked out from the cells alone. No trip reaches this module."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from fishmemo.analyses.logbooks import yearly_weights
from fishmemo.analyses.season import sources
from fishmemo.analyses.season.past_calendar import PastCalendar
from fishmemo.analyses.trip_limits.limits import Option, TripLimitBasis
from fishmemo.analyses.trip_limits.reducing import TripCells
from fishmemo.inputs.fishery.landings import Landings


class CellTotals(TripLimitBasis):
    """The methods of `Trips`, computed from cells. `settings` has the years and today's limit."""

    def __init__(self, summed: TripCells, calendar: PastCalendar, settings: TripLimitBasis) -> None:
        self.years, self.today, self.unit = settings.years, settings.today, settings.unit
        self.mean_weight, self.cells = settings.mean_weight, summed.cells
        self._edges, self._options = summed.edges, [*summed.options, *summed.steps]
        self._rows = self.cells.by_day(calendar)
        self._used = self._rows[self._rows["year"].isin(self.years)]
        self._yearly = yearly_weights(self._used, self.years, self.cells.covered())

    def _under(self, option: Option, rows: pd.DataFrame) -> pd.DataFrame:
        """A cell's pounds and revenue fall by the same share as its catch in the limits' unit."""
        share = (rows[f"kept {self._options.index(option)}"] / rows["whole"]).fillna(1)
        return rows.assign(**rows.filter(["pounds", "revenue"]).mul(share, axis=0))

    def landings(self, option: Option | None, _: pd.Series, calendar: PastCalendar) -> Landings:
        """By month under an option, or with None as they were reported."""
        rows = self._under(option, self._rows) if option else self._rows
        return sources.from_cells(self.cells, rows, calendar)

    def over_today(self) -> tuple[int, float]:
        """The trips above today's limit, and the share of all pounds that lay above it."""
        held = self._under(Option(None), self._used)["pounds"].sum()
        return round(self._used["over"].sum()), round(1 - held / self._used["pounds"].sum(), 12)

    def cuts(self, options: Sequence[Option], by: str | None = None) -> pd.DataFrame:
        """As `Trips.cuts`. Vessels cannot be added up, so the share of them is missing."""
        rows = self._used
        key = rows[by] if by else pd.Series("all", rows.index, name="group")

        def yearly(option: Option) -> pd.DataFrame:
            amounts = self._under(option, rows).filter(["pounds", "revenue"])
            return amounts.mul(self._yearly, axis=0).groupby(key).sum()

        totals, trips, parts = yearly(Option(None)), rows["trips"].groupby(key).sum(), []
        for option in options:
            sums, affected = yearly(option), rows[f"affected {self._options.index(option)}"]
            found = pd.DataFrame(
                {
                    "landings": sums["pounds"],
                    "reduction": (1 - sums["pounds"] / totals["pounds"]).round(12),
                    "trips_affected": affected.groupby(key).sum() / trips,
                    "vessels_affected": np.nan,
                }
            )
            if "revenue" in sums:
                found["revenue"] = sums["revenue"]
                found["revenue_change"] = sums["revenue"] - totals["revenue"]
            parts.append(self.labeled(option, found.reset_index(drop=not by)))
        return pd.concat(parts, ignore_index=True)

    def distribution(self, _: int) -> pd.DataFrame:
        """As `Trips.distribution`, in the cells' own classes."""
        sums = self._used.groupby("class")[["trips", "whole"]].sum()
        edges = np.round([0, *self._edges, np.nan], 3)
        return pd.DataFrame(
            {
                "above": edges[sums.index],
                "up_to": edges[sums.index + 1],
                "trips": sums["trips"].round().astype(int),
                "landings_share": sums["whole"] / sums["whole"].sum(),
                "share": sums["trips"] / sums["trips"].sum(),
            }
        ).reset_index(drop=True)
