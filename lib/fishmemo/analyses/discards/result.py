"""The result of `fishery.post_quota_discards`: its frames and its notices."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import pandas as pd

from fishmemo.analyses import descriptions, facts
from fishmemo.analyses.discards import outcomes
from fishmemo.analyses.discards.summaries import Case, LogbookFacts, Summaries
from fishmemo.inputs.given import Given
from fishmemo.models.discards import Step


@dataclass(repr=False)
class PostQuotaDiscards(Given):
    """Each frame is the table that the memorandum saves, and is computed when first asked for.

    Attributes
    ----------
    closures
        Each closure's landings, discards, dead discards and effectiveness, if fishing is unchanged.
    dead_discards
        The same for each share of the trips given up and each share of the catch avoided.
    trip_reductions
        The incidental catch when trips are given up, with its interval.
    trip_ratios
        A test of whether printed catches fall with the trips as their labels say.
    adjusted_quotas
        The largest quota that holds landings and dead discards within the `catch_limit`.
    catch_limit
        The commercial quota in the pounds of the results, or None.
    quota_dates, species
        When each year met the quota, and the species that are caught alongside.
    thin
        With `confidential="mark"`, the totals that rest on too few vessels, or None if the logbook
        names no vessels.
    cumulative, season
        The commercial landings to the end of each month, and within each month.
    cases, summary
        Each sector under each closure, and the tables that lead up to them.
    book
        What may be told of the logbook, or None if there is none.
    avoidances, mortality, dying
        The shares of the catch avoided; and by sector, the release mortality and the share of the
        incidental catch that dies if none is avoided.
    min_directed_pounds, min_directed_fish
        Those two parameters as numbers, in whole pounds and in fish.
    description
        What the results cover and the units of the saved tables, for `memo.describe`.
    unused
        The arguments that were set and could have no effect, by name. Each has a `reason`.
    notices
        Markdown on what could change a decision.

    Methods
    -------
    through
        The same question, with every result computed through another step.
    grid
        The dead discards again, with a document's slips repeated or from the expected catch.
    """

    method: Step
    summary: Summaries
    cases: list[Case]
    book: LogbookFacts | None
    catch_limit: float | None
    whole_per_gutted: float
    mortality: Mapping[str, float]
    avoidances: Sequence[float]
    as_published: bool
    cautions: list[str]
    take_step: Callable[[Step], tuple[Step, list[str]]]
    min_directed_pounds: float
    min_directed_fish: float
    step_notices: Sequence[str] = ()
    cells: str = ""

    def through(self, method: Step) -> Self:
        """The same question, with every result computed through another step."""
        method, step_notices = self.take_step(method)
        return replace(self, method=method, step_notices=step_notices)

    @property
    def description(self) -> descriptions.Description:
        years = set() if self.summary.daily is None else set(self.cumulative["year"])
        found = descriptions.of_discards(years, "whole" if self.whole_per_gutted == 1 else "gutted")
        return found | {"facts": [facts.fact(facts.CELLS, self.cells)] if self.cells else []}

    @property
    def notices(self) -> list[str]:
        return [*self.step_notices, *self.cautions]

    @property
    def thin(self) -> pd.DataFrame | None:
        return self.summary.thin

    @cached_property
    def cumulative(self) -> pd.DataFrame:
        return outcomes.cumulative(self.summary.daily)

    @cached_property
    def quota_dates(self) -> pd.DataFrame:
        if not self.catch_limit:
            return pd.DataFrame()
        return outcomes.quota_table(self.summary.daily, self.summary.after_quota, self.catch_limit)

    @cached_property
    def season(self) -> pd.DataFrame:
        return outcomes.season_table(self.summary.season, self.whole_per_gutted)

    @cached_property
    def species(self) -> pd.DataFrame:
        ranking = pd.concat(self.summary.species, ignore_index=True)
        return ranking.assign(cumulative=ranking.groupby("sector")["share"].cumsum())

    def grid(self, slips: bool = False, catch: str = "catch") -> pd.DataFrame:
        """As `outcomes.grids` gives it."""
        return outcomes.grids(
            self.cases, self.avoidances, self.mortality, slips, catch, self.method
        )

    @cached_property
    def dead_discards(self) -> pd.DataFrame:
        grid = self.grid(self.as_published)
        return outcomes.with_precision(grid, self.cases, self.mortality, self.method)

    @cached_property
    def closures(self) -> pd.DataFrame:
        return self.dead_discards.query("trip_reduction == 0 and avoidance == 0")

    @cached_property
    def dying(self) -> dict[str, float]:
        """By sector, the share of the incidental catch that dies if none is avoided."""
        return {sector: self.method(rate, 0.0) for sector, rate in self.mortality.items()}

    @cached_property
    def trip_reductions(self) -> pd.DataFrame:
        return outcomes.trip_reductions(self.cases, self.dying)

    @cached_property
    def trip_ratios(self) -> pd.DataFrame:
        return outcomes.trip_ratios(self.trip_reductions)

    @cached_property
    def adjusted_quotas(self) -> pd.DataFrame:
        if not self.catch_limit:
            return pd.DataFrame()
        daily, rate = self.summary.daily, self.mortality["commercial"]
        return outcomes.adjusted_quotas(
            daily, self.catch_limit, self.dead_discards, rate, self.method
        )
