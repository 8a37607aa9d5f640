"""The result of `fishery.stock_status`: its verdicts, its frames and its notices."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from fishmemo.analyses.assessment import criteria, results
from fishmemo.analyses.assessment.criteria import Criteria, Determination
from fishmemo.exchange import escape
from fishmemo.inputs.fishery.outputs import Assessment


@dataclass(repr=False)
class StockStatus:
    """Each frame is the table that the memorandum saves, and is computed when first asked for.

    Attributes
    ----------
    verdicts
        Whether overfishing is occurring and whether the stock is overfished, with any `reason`
        why that is not determined.
    reference_points
        Each of the file's, with the stock's F and SSB over it.
    time_series
        SSB, F, recruits and SPR by year, with their standard errors and our own SPR.
    compared, peel_errors
        Every run by year and, if they are peels, the relative error of each one's last year.
    notices
        Markdown on what could change a decision.
    """

    runs: dict[str, Assessment]
    given: Criteria

    @property
    def run(self) -> Assessment:
        """The base run."""
        return next(iter(self.runs.values()))

    @property
    def notices(self) -> list[str]:
        return [escape(text) for text in self.run.cautions]

    @cached_property
    def time_series(self) -> pd.DataFrame:
        return results.history(self.run)

    @cached_property
    def reference_points(self) -> pd.DataFrame:
        return results.status(self.run, self.given.reference, self.given.status_years)

    @property
    def governing(self) -> str | None:
        """The reference point that the verdicts use."""
        return criteria.chosen_point(self.run, self.given.reference)

    @cached_property
    def overfishing(self) -> Determination:
        spr = self.time_series.set_index("year")[["spr", "spr_recomputed"]]
        theirs = pd.notna(spr["spr"].iloc[-1])
        return criteria.overfishing(
            self.run, self.given, spr["spr" if theirs else "spr_recomputed"]
        )

    @cached_property
    def overfished(self) -> Determination:
        return criteria.overfished(self.run, self.given)

    @cached_property
    def verdicts(self) -> pd.DataFrame:
        return criteria.as_table(self.overfishing, self.overfished)

    @cached_property
    def spr_checks(self) -> pd.DataFrame:
        """Our SPR beside the program's, with whether it `agrees`."""
        found = results.spr_checks(self.run, self.time_series)
        return found.assign(agrees=found["gap"].abs() <= results.AGREEMENT)

    @cached_property
    def compared(self) -> pd.DataFrame:
        return results.compared(self.runs)

    @property
    def comparable(self) -> list[str]:
        return results.comparable(self.runs)

    @cached_property
    def peel_errors(self) -> pd.DataFrame:
        return (
            results.peel_errors(self.compared) if results.are_peels(self.runs) else pd.DataFrame()
        )
