"""The diagnostics that fit the model again: other weights, fewer data, other M, and the profile."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import product
from math import prod
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from fishmemo.analyses.catch_at_age import fitted
from fishmemo.analyses.catch_at_age.diagnostics import HYPOTHESES
from fishmemo.analyses.catch_at_age.fitted import GROUPS, Factors
from fishmemo.errors import ParameterError
from fishmemo.models.sca.case import Case
from fishmemo.models.sca.engine import fit_case
from fishmemo.models.sca.fit import Fit
from fishmemo.models.sca.specification import AGES, INDICES, TAGS
from fishmemo.models.survey import z_score
from fishmemo.models.weighting import sdsr_limit

_K = TypeVar("_K")
Hypotheses = Mapping[str, Mapping[str, Factors]]
Progress = Callable[[Iterable[Any], str], Iterable[Any]]

BASE = "H0"
MOST_WEIGHTINGS = 200
MOST_ROUNDS = 8
USUAL_HYPOTHESES: Hypotheses = {
    "indices": {"Ha1": 10},
    "compositions": {"Ha1": 0.1},
    "catch": {"Ha1": 0.1},
}


class Refits:
    """Fits that start from a base fit. `progress` wraps each loop, with its label."""

    def __init__(self, base: Fit, progress: Progress = lambda items, _: items) -> None:
        self.base, self.model, self.progress = base, base.model, progress
        self.count = self.failed = 0

    def fit(self, case: Case, start: Fit | None = None) -> Fit:
        fit = fit_case(self.model, case, start or self.base)
        self.count += 1
        self.failed += not fit.converged
        return fit

    def each(self, cases: Mapping[_K, Case], label: str) -> dict[_K, Fit]:
        return {name: self.fit(case) for name, case in self.progress(cases.items(), label)}

    def weightings(self, hypotheses: Hypotheses) -> pd.DataFrame:
        """The `rss` and last three-year SPR under each combination of hypotheses."""
        choices = {
            group: {BASE: 1.0, **hypotheses[group]} for group in HYPOTHESES if group in hypotheses
        }
        if prod(map(len, choices.values())) > MOST_WEIGHTINGS:
            raise ParameterError(
                f'parameter "hypotheses": more than {MOST_WEIGHTINGS} combinations'
            )
        cases = {
            names: fitted.reweighted(
                self.base.case,
                {g: choices[g][x] for g, x in zip(choices, names, strict=True)},
                "hypotheses",
            )
            for names in product(*choices.values())
        }
        rows = [
            (*names, fitted.likelihood(fit)["rss"].sum(), fit.series["estimate"].iloc[-1])
            if fit.converged
            else (*names, np.nan, np.nan)
            for names, fit in self.each(cases, "weighting hypotheses").items()
        ]
        return pd.DataFrame(rows, columns=[*choices, "rss", "spr_3yr"])

    def francis(self) -> tuple[Fit, pd.DataFrame, bool]:
        """The reweighted fit, each data set's `factor` on its errors, and whether they settled.

        An index or tag estimate whose SDSR is over its limit has its errors multiplied by that. An
        age composition always has, which is method TA1.8.
        """
        fit, settled = self.base, False
        table = self._spreads(fit).assign(before=lambda x: x["sdsr"], factor=1.0)
        table["limit"] = sdsr_limit(table["n"])
        ages = table.index.get_level_values("group") == AGES
        for _ in self.progress(range(MOST_ROUNDS), "Francis reweighting"):
            off = np.where(ages, (table["sdsr"] - 1).abs() > 0.02, table["sdsr"] > table["limit"])
            if settled := not off.any():
                break
            table["factor"] *= table["sdsr"].where(off, 1)
            case, factors = self.base.case, table["factor"].to_dict()
            data, shares = case.lognormal, case.multinomial
            data = data.assign(sigma=data["sigma"] * fitted.by_component(data, factors))
            shares = shares.assign(size=shares["size"] / fitted.by_component(shares, factors) ** 2)
            fit = self.fit(replace(case, lognormal=data, multinomial=shares), fit)
            if not fit.converged:
                break
            table["sdsr"] = self._spreads(fit)["sdsr"]
        return (
            fit,
            table.assign(multiplier=table["before"].where(ages) ** -2).reset_index(),
            settled,
        )

    @staticmethod
    def _spreads(fit: Fit) -> pd.DataFrame:
        table = fitted.likelihood(fit).query("sdsr > 1e-3")
        return table[table["group"].isin([AGES, INDICES, TAGS])].set_index(["group", "component"])[
            ["n", "sdsr"]
        ]

    def retrospective(self, peels: int) -> dict[int, Fit]:
        """The fits that end in each of some earlier years."""
        years = self.model.spec.years
        if peels > len(years) - 3:
            raise ParameterError(
                f'parameter "peels": expected at most {len(years) - 3}, for {len(years)} years'
            )
        return self.each(
            {year: self.base.case.through(year) for year in years[-2 : -2 - peels : -1]},
            "retrospective",
        )

    def without_each(self) -> dict[str, Fit]:
        """The fits without each index and its ages, and without the tags."""
        case, spec = self.base.case, self.model.spec

        def without(column: str, name: str) -> Case:
            return case.weighted(lambda rows: rows[column] != name)

        cases = {f"Without {x.name}": without("component", x.name) for x in spec.indices}
        if spec.tags:
            cases["Without the tags"] = without("group", TAGS)
        return self.each(cases, "leaving out data")

    def other_mortality(self, scales: Sequence[float]) -> dict[str, Fit]:
        """The fits with natural mortality multiplied."""
        return self.each(
            {f"M \u00d7 {x:g}": replace(self.base.case, m_scale=x) for x in scales},
            "other natural mortality",
        )

    def profile(self, cv: float, points: int) -> pd.DataFrame:
        """The `rise` in the objective with the last three-year SPR held at each of some values."""
        best = self.base.series["estimate"].iloc[-1]
        rows, logit, error = [(best, 0.0)], np.log(best / (1 - best)), cv / (1 - best)
        steps = np.linspace(0, 3.5, points + 1)[1:]
        last = dict.fromkeys((-1, 1), self.base)
        for side, step in self.progress(list(product(last, steps)), "likelihood profile"):
            value = 1 / (1 + np.exp(-logit - side * step * error))
            # A firm pull stands in for a constraint. Wherever it ends lies on the profile.
            fit = self.fit(
                replace(self.base.case, held_spr=(value, error * (1 - value) / 5)), last[side]
            )
            if fit.converged:
                last[side] = fit
                rows.append((fit.series["estimate"].iloc[-1], fit.objective - self.base.objective))
        return pd.DataFrame(sorted(rows), columns=["spr_3yr", "rise"])


def profile_interval(profile: pd.DataFrame, level: float) -> tuple[float, float]:
    """Where the profile crosses the likelihood-ratio limit. NaN is beyond the values tried."""
    root = np.sqrt(2 * profile["rise"].clip(lower=0))
    signed = np.maximum.accumulate(root * np.sign(profile.index - root.idxmin()))
    low, high = np.interp(
        [-z_score(level), z_score(level)], signed, profile["spr_3yr"], np.nan, np.nan
    )
    return low, high


def compared(fits: Mapping[Any, Fit]) -> pd.DataFrame:
    """The time series of each `run` that converged."""
    parts = [fit.series.assign(run=name) for name, fit in fits.items() if fit.converged]
    return pd.concat(parts, ignore_index=True)


def last_values(fits: Mapping[str, Fit]) -> pd.DataFrame:
    """Each `run`'s estimates in its last year, which are missing if it did not converge."""
    table = (
        compared(fits)
        .groupby(["run", "quantity"], sort=False)["estimate"]
        .last()
        .unstack(sort=False)
    )
    return table.reindex(list(fits)).rename_axis(columns=None).reset_index()


def relative_errors(base: Fit, peels: Mapping[int, Fit]) -> pd.DataFrame:
    """Each peel's (rows) last estimates, over the full fit's for that year, less 1.

    The mean of a column is Mohn's rho.
    """
    full = base.series.pivot(index="year", columns="quantity", values="estimate")
    ends = {
        year: fit.series.groupby("quantity")["estimate"].last()
        for year, fit in peels.items()
        if fit.converged
    }
    table = pd.DataFrame(ends, full.columns, dtype=float).T.reindex(list(peels))
    return (table / full.loc[list(peels)] - 1)[list(fitted.QUANTITIES)].rename_axis(
        index="last_year", columns=None
    )


def described(hypotheses: Hypotheses) -> pd.DataFrame:
    """Each hypothesis in words."""
    rows = [
        (
            GROUPS[group],
            name,
            "; ".join(f"{x} × {w:g}" for x, w in factor.items())
            if isinstance(factor, Mapping)
            else f"All × {factor:g}",
        )
        for group, some in hypotheses.items()
        for name, factor in some.items()
    ]
    return pd.DataFrame(rows, columns=["data", "hypothesis", "weights"])
