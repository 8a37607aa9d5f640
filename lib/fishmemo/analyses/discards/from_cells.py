"""The commercial summaries, worked out from the cells alone. No trip reaches this module."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from fishmemo.analyses import confidential
from fishmemo.analyses.discards.closures import Closures
from fishmemo.analyses.discards.fleet import STEPS, Resampling
from fishmemo.analyses.discards.summaries import LogbookFacts, Summaries
from fishmemo.analyses.logbook_cells import Cells
from fishmemo.analyses.season.calendar import FishingYear
from fishmemo.analyses.season.past_calendar import PastCalendar
from fishmemo.analyses.withheld_notices import on_withheld
from fishmemo.exchange import Routine

# This method goes by calendar years, in which every day was open.
CALENDAR = PastCalendar(FishingYear(2000))
_TESTS = [*STEPS][1:]
# A trip's class is the number of tests that it passes before it fails one. This class passes all.
MADE = len(_TESTS)


@dataclass(frozen=True)
class DiscardCells:
    """The `cells`, which sum the `trips` and their whole `catch`, and what else may be told.

    Without `has_steps`, all the trips that a closure would stop are in the class before `MADE`.
    Without `has_stopped_trips`, even that class is too thin, and much of it is left out.
    """

    cells: Cells
    has_steps: bool
    has_stopped_trips: bool
    co_occurring: list[str]
    facts: LogbookFacts

    def summaries(
        self, quota: float | None, closure: str | None, ratio: float, resampling: Resampling
    ) -> Summaries:
        """As `Logbook.exact`. `ratio` is a fish's whole weight over that of the results."""
        rows, covered, years = self.cells.by_day(CALENDAR), self.cells.covered(), self.facts.years
        rows["landings"] = rows["catch"] / ratio
        passes = pd.DataFrame({test: rows["class"] > n for n, test in enumerate(_TESTS)})
        months = set(rows["month"])
        closures = Closures(rows, passes, years, covered, months, resampling.expected)
        found, _ = closures.summaries(quota, closure)
        if not self.has_steps:
            found.cases = [
                replace(x, steps=pd.DataFrame(x.steps).iloc[[0, -1]]) for x in found.cases
            ]
        unknown = dict.fromkeys(["mean", "amount", "share"], np.nan)
        species = pd.DataFrame({"species": self.co_occurring, **unknown, "used": True})
        found.species = [species.assign(sector="commercial")]
        found.thin = confidential.no_thin_totals()
        return found

    def notices(self, min_vessels: int) -> Iterator[str]:
        yield from on_withheld(self.cells, CALENDAR, min_vessels, self.facts.years)
        if not self.has_stopped_trips:
            yield (
                "**Too few vessels made the trips that a closure would stop**, so many or all of "
                "those trips are left out. A closure would therefore save more than is shown."
            )
        steps = "" if self.has_steps else ", the trips that each step drops"
        yield Routine(
            f"These commercial figures need single trips, and are withheld: the other species' "
            f"landings{steps}, and the interval for giving up trips at random."
        )
