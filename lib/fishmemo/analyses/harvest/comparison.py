"""Every result for the coastwide options, and for the named alternatives."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses.harvest import review, undetermined
from fishmemo.analyses.harvest.estimates import Estimator
from fishmemo.analyses.harvest.margins import Margins
from fishmemo.analyses.harvest.options import regulations
from fishmemo.analyses.harvest.rules import Regulation
from fishmemo.analyses.harvest.target import Target

_AMOUNTS = [
    *(
        x + end
        for x in ("landings", "pounds", "kill", "kill_pounds")
        for end in ("", "_lower", "_upper")
    ),
    *("dead_releases", "added_dead_releases", "dead_release_pounds", "added_dead_pounds"),
]


@dataclass
class Comparison:
    """Each method gives estimates: a row for each `option` and `group`, judged by the target."""

    estimator: Estimator
    target: Target

    @cached_property
    def margins(self) -> Margins:
        return Margins(self.estimator.replay)

    def of_options(self, options: pd.DataFrame) -> pd.DataFrame:
        """The `combinations`, overall, by mode and by wave.

        Each reduction is that of a mean year, as an alternative's is. Amounts are over all the
        years together.
        """
        every, groups = regulations(options), ["mode", "wave"]
        estimates = self.estimator.of(every, groups, yearly=True)
        pooled, yearly = (self.estimator.of({0: None}, groups, x) for x in (False, True))
        for amount in _AMOUNTS:
            base = "pounds" if "pounds" in amount else "landings"
            years = (pooled[base] / yearly[base]).repeat(len(every)).to_numpy()
            estimates[amount] *= years
        table = self._completed(estimates, every, by_state=False)
        for amount, cut in (("landings", "reduction"), ("pounds", "pounds_reduction")):
            left = self.target.yearly[amount] * (1 - table[cut])
            table[f"yearly_{amount}"] = left.where(table["by"] == "all")
        return table.join(options, on="option")

    def of_alternatives(self, proposals: Mapping[str, Regulation]) -> pd.DataFrame:
        """Yearly means overall, by state and by month, and each year's own amounts."""
        estimator = self.estimator
        means = estimator.of(proposals, ["state"], yearly=True)
        more = [estimator.of(proposals, ["month"], yearly=True), estimator.of(proposals, ["year"])]
        estimates = pd.concat([means, *(x[x["by"] != "all"] for x in more)], ignore_index=True)
        table = self._completed(estimates, proposals, by_state=True)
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
        by_state: bool,
    ) -> pd.DataFrame:
        estimator, margins, overall = self.estimator, self.margins, estimates["by"] == "all"
        estimates = self.target.judged(estimates)
        estimates = undetermined.masked(estimates, estimator.replay, options, bool(self.target))
        cuts = estimates[overall].set_index("option")[self.target.cut]
        closures = self.margins.closures(
            options, cuts, self.target, estimator.mortality, estimator.release_weight
        )
        more = margins.sources(options).assign(
            formula_reduction=margins.formula(options, by_state),
            looser=review.looser(estimator.replay, options),
        )
        own = estimates.loc[overall, ["option"]].join(more.join(closures), on="option")
        own.loc[estimates["reduction"].isna()[overall], ["rule_reduction", "formula_reduction"]] = (
            np.nan
        )
        return estimates.join(own.drop(columns="option"))


def overall(estimates: pd.DataFrame) -> pd.DataFrame:
    """The coastwide rows, by option."""
    return estimates[estimates["by"] == "all"].set_index("option")
