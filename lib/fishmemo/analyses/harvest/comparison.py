"""Every result for the coastwide options, and for the named alternatives."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from fishmemo.analyses.harvest import review
from fishmemo.analyses.harvest.estimates import Estimator
from fishmemo.analyses.harvest.margins import Margins
from fishmemo.analyses.harvest.options import regulations
from fishmemo.analyses.harvest.rules import Regulation
from fishmemo.analyses.harvest.target import Target


@dataclass
class Comparison:
    """Each method gives estimates: a row for each `option` and `group`, judged by the target."""

    estimator: Estimator
    target: Target

    @cached_property
    def margins(self) -> Margins:
        return Margins(self.estimator.replay)

    def of_options(self, options: pd.DataFrame) -> pd.DataFrame:
        """The `combinations`, over all years together: overall, by mode and by wave."""
        every = regulations(options)
        estimates = self.estimator.of(every, ["mode", "wave"])
        years = {year for year, _ in self.estimator.replay.records.sampled}
        rows = self.estimator.replay.rows
        even = (rows["yearly"] * len(years) - rows["weight"]).abs().max() < 1e-6
        pooled = self.margins if even else Margins(self.estimator.replay, yearly=False)
        table = self._completed(estimates, every, pooled, by_state=False)
        for amount, cut in (("landings", "reduction"), ("pounds", "pounds_reduction")):
            yearly = self.target.yearly[amount] * (1 - table[cut])
            table[f"yearly_{amount}"] = yearly.where(table["by"] == "all")
        return table.join(options, on="option")

    def of_alternatives(self, proposals: Mapping[str, Regulation]) -> pd.DataFrame:
        """Yearly means overall, by state and by month, and each year's own amounts."""
        estimator = self.estimator
        means = estimator.of(proposals, ["state"], yearly=True)
        more = [estimator.of(proposals, ["month"], yearly=True), estimator.of(proposals, ["year"])]
        estimates = pd.concat([means, *(x[x["by"] != "all"] for x in more)], ignore_index=True)
        table = self._completed(estimates, proposals, self.margins, by_state=True)
        needed = table["closure_needed"].dropna()
        closed = {
            row: [*proposals[table["option"][row]], {"dates": dates, "closed": True}]
            for row, dates in needed.items()
        }
        replayed = estimator.of(closed or {None: []}, yearly=True).set_index("option")
        return table.assign(closure_replayed=replayed[self.target.cut])

    def _completed(
        self,
        estimates: pd.DataFrame,
        options: Mapping[Any, Regulation],
        margins: Margins,
        by_state: bool,
    ) -> pd.DataFrame:
        estimator, overall = self.estimator, estimates["by"] == "all"
        cuts = estimates[overall].set_index("option")[self.target.cut]
        closures = self.margins.closures(
            options, cuts, self.target, estimator.mortality, estimator.release_weight
        )
        more = margins.sources(options).assign(
            formula_reduction=margins.formula(options, by_state),
            looser=review.looser(estimator.replay, options),
        )
        own = estimates.loc[overall, ["option"]].join(more.join(closures), on="option")
        return self.target.judged(estimates).join(own.drop(columns="option"))


def overall(estimates: pd.DataFrame) -> pd.DataFrame:
    """The coastwide rows, by option."""
    return estimates[estimates["by"] == "all"].set_index("option")
