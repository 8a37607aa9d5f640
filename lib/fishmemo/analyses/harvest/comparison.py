"""Every result for the coastwide options, and for the named alternatives."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses.harvest import review, undetermined
from fishmemo.analyses.harvest.closure_search import ClosureSearch
from fishmemo.analyses.harvest.columns import ESTIMATED, Holds
from fishmemo.analyses.harvest.estimates import Estimator
from fishmemo.analyses.harvest.margins import MarginalReductions
from fishmemo.analyses.harvest.monthly import MonthlyLandings
from fishmemo.analyses.harvest.options import regulations
from fishmemo.analyses.harvest.target import Target
from fishmemo.regulations.limits import Regulation
from fishmemo.regulations.rules import coastwide_rule


@dataclass
class Comparison:
    """Each method gives estimates: a row for each `option` and `group`, judged by the target."""

    estimator: Estimator
    target: Target

    @cached_property
    def monthly(self) -> MonthlyLandings:
        return MonthlyLandings(self.estimator.replay)

    @cached_property
    def margins(self) -> MarginalReductions:
        return MarginalReductions(self.monthly)

    def of_options(self, options: pd.DataFrame) -> pd.DataFrame:
        """The `combinations`, overall, by mode and by wave.

        Each reduction is that of a mean year, as an alternative's is. Amounts are over all the
        years together.
        """
        every, groups = regulations(options), ["mode", "wave"]
        estimates = self.estimator.of(every, groups, yearly=True)
        all_years = self.estimator.status_quo(groups, yearly=False)
        mean_year = self.estimator.status_quo(groups)
        for holds, landed in ((Holds.FISH, "landings"), (Holds.POUNDS, "pounds")):
            mean_to_total = np.repeat(
                all_years[landed].to_numpy() / mean_year[landed].to_numpy(), len(every)
            )
            amounts = [name for name, column in ESTIMATED.items() if column.holds == holds]
            estimates[amounts] = estimates[amounts].mul(mean_to_total, axis=0)
        table = self._completed(estimates, every, by_state=False)
        for amount, reduction in (("landings", "reduction"), ("pounds", "pounds_reduction")):
            left = self.target.yearly[amount] * (1 - table[reduction])
            table[f"yearly_{amount}"] = left.where(table["by"] == "all")
        return table.join(options, on="option")

    def of_alternatives(self, proposals: Mapping[str, Regulation]) -> pd.DataFrame:
        """Yearly means overall, by state and by month, and each year's own amounts."""
        estimator = self.estimator
        parts = [
            estimator.of(proposals, ["state"], yearly=True),
            estimator.of(proposals, ["month"], yearly=True).query("by != 'all'"),
            estimator.of(proposals, ["year"]).query("by != 'all'"),
        ]
        table = self._completed(pd.concat(parts, ignore_index=True), proposals, by_state=True)
        # The search for a closure spreads each month evenly, so the trips themselves check it.
        with_closure = {
            row: [*proposals[table["option"][row]], *coastwide_rule(closure=dates)]
            for row, dates in table["closure_needed"].dropna().items()
        }
        replayed = estimator.of(with_closure or {None: []}, yearly=True).set_index("option")
        return table.assign(closure_replayed=replayed[self.target.cut])

    def _completed(
        self, estimates: pd.DataFrame, options: Mapping[Any, Regulation], by_state: bool
    ) -> pd.DataFrame:
        """The estimates with their verdicts, and with the `OVERALL` columns on coastwide rows."""
        replay, target = self.estimator.replay, self.target
        estimates = undetermined.masked(target.judged(estimates), replay, options, bool(target))
        if target.lacking:
            has_no_verdict = (estimates["by"] == "all") & (estimates["verdict"] == "")
            estimates.loc[has_no_verdict, "verdict"] = undetermined.NOT_DETERMINED
        coastwide = estimates[estimates["by"] == "all"]
        search = ClosureSearch(self.monthly, self.estimator, target)
        by_option = self.margins.sources(options).assign(
            formula_reduction=self.margins.formula(options, by_state),
            looser=review.looser(replay, options),
            **search.closures(options, overall(estimates)[target.cut]),
        )
        added = coastwide[["option"]].join(by_option, on="option").drop(columns="option")
        added.loc[coastwide["reduction"].isna(), ["rule_reduction", "formula_reduction"]] = np.nan
        return estimates.join(added)


def overall(estimates: pd.DataFrame) -> pd.DataFrame:
    """The coastwide rows, by option."""
    return estimates[estimates["by"] == "all"].set_index("option")
