"""A fit's tables: its time series, residuals, likelihood and reference points."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from fishmemo.analyses.catch_at_age.stock import Stock
from fishmemo.errors import UserError
from fishmemo.inputs.columns import matched
from fishmemo.models import reference_points as levels
from fishmemo.models.per_recruit import YEARS_AVERAGED, LifeHistory, numbers_per_recruit
from fishmemo.models.sca.case import Case
from fishmemo.models.sca.engine import Model
from fishmemo.models.sca.fit import Fit
from fishmemo.models.sca.specification import AGES, CATCH, INDICES, PENALTIES, TAGS, Specification
from fishmemo.models.survey import z_score
from fishmemo.models.weighting import mean_age_residuals

GROUPS = {
    "catch": CATCH,
    "compositions": AGES,
    "indices": INDICES,
    "tags": TAGS,
    "penalties": PENALTIES,
}
QUANTITIES = {
    "ssb": "SSB",
    "f": "F (per year)",
    "recruits": "Recruits",
    "spr": "Static SPR",
    "spr_3yr": "Three-year SPR",
}
Factors = float | Mapping[str, float]


def reweighted(case: Case, factors: Mapping[str, Factors], parameter: str) -> Case:
    """The case with a factor on the weight of whole groups, or of named components in them."""
    data = pd.concat([case.lognormal, case.multinomial])[["group", "component"]].drop_duplicates()
    found = {}
    for group, factor in factors.items():
        names = data["component"][data["group"] == GROUPS[group]].tolist()
        for name, value in (
            factor.items() if isinstance(factor, Mapping) else dict.fromkeys(names, factor).items()
        ):
            found[GROUPS[group], matched(name, names, parameter, f"components of {group}")] = value
    return case.weighted(lambda rows: by_component(rows, found))


def by_component(rows: pd.DataFrame, factors: Mapping[tuple[str, str], float]) -> np.ndarray:
    """Each row's factor, by its group and component, or else 1."""
    return np.array(
        [
            factors.get(key, 1.0)
            for key in zip(rows["group"].tolist(), rows["component"].tolist(), strict=True)
        ]
    )


def converged_fit(model: Model, case: Case, name: object) -> Fit:
    """The fit, or an error that says how it failed."""
    fit = model.fit(case)
    if not fit.converged:
        raise UserError(f"{name}: the fit did not converge: {fit.fault}")
    return fit


def estimates(fit: Fit, level: float, truth: pd.DataFrame | None) -> pd.DataFrame:
    """The time series with `se`, an interval from `lower` to `upper`, and any `truth`.

    Intervals are symmetric in the logarithm, and for SPR in the logit.
    """
    table = fit.series_with_errors()
    value, is_share = table["estimate"], table["quantity"].str.startswith("spr")
    spread = np.exp((z_score(level) * table["cv"] / (1 - value).where(is_share, 1)).clip(upper=500))
    for name, factor in (("lower", 1 / spread), ("upper", spread)):
        table[name] = value * factor / (1 - value + value * factor).where(is_share, 1)
    table["se"] = value * table["cv"]
    if truth is None or truth.empty:
        return table
    known = truth.set_index("year").reindex(fit.model.spec.years)
    known = known.assign(spr_3yr=known["spr"].rolling(YEARS_AVERAGED).mean()).reset_index()
    return table.merge(known.melt("year", var_name="quantity", value_name="truth"), how="left")


def against_truth(table: pd.DataFrame) -> pd.DataFrame:
    """For each quantity, the median and last relative `error`, and the share of years `covered`."""
    known = table.dropna(subset="truth")
    known = known.assign(
        error=known["estimate"] / known["truth"] - 1,
        covered=known["truth"].between(known["lower"], known["upper"]),
    )
    by = known.groupby("quantity", sort=False)
    return by.agg(
        error=("error", "median"), last=("error", "last"), covered=("covered", "mean")
    ).reset_index()


def residuals(fit: Fit) -> pd.DataFrame:
    """Each weighted datum, with its standardized `residual`. A composition is a mean age."""
    data, shares = (rows[rows["weight"] > 0] for rows in fit.predictions)
    parts = [data.assign(centered=np.log(data["observed"] + data["offset"]))]
    for name, rows in shares.groupby("component", sort=False):
        ages = rows["age"].unique()
        if len(ages) > 1:
            observed, predicted = (
                rows[x].to_numpy().reshape(-1, len(ages)) for x in ("observed", "predicted")
            )
            years = (
                rows.groupby("year").agg(size=("size", "first"), nll=("nll", "sum")).reset_index()
            )
            residual = mean_age_residuals(observed, predicted, years["size"].to_numpy())
            means = {
                "observed": observed @ ages,
                "predicted": predicted @ ages,
                "residual": residual,
            }
            parts.append(years.assign(group=AGES, component=name, **means))
    table = pd.concat(parts, ignore_index=True)
    return table.sort_values(
        "group", key=lambda x: x.map(list(GROUPS.values()).index), kind="stable"
    )


def likelihood(fit: Fit) -> pd.DataFrame:
    """For each component: observations `n`, sums of squares, `nll` and `sdsr`."""
    table = residuals(fit)
    keys = [table["group"], table["component"]]
    spread = (table["centered"] - table["centered"].groupby(keys).transform("mean")) / table[
        "sigma"
    ]
    groups = table.assign(tss=spread**2, rss=table["residual"] ** 2).groupby(keys, sort=False)
    sums = (
        groups[["tss", "rss", "nll"]]
        .sum(min_count=1)
        .assign(n=groups.size(), sdsr=groups["residual"].std())
    )
    sums = sums.reset_index()
    sums.loc[sums["group"] == PENALTIES, ["n", "tss", "rss", "sdsr"]] = np.nan
    return sums


def stock(fit: Fit) -> Stock:
    """The fitted numbers and F."""
    graph = fit.model.graph
    return Stock(
        fit.table(graph.numbers),
        fit.table(graph.f),
        {name: fit.table(f) for name, f in graph.fleet_f.items()},
    )


def landed_share(fit: Fit) -> pd.Series:
    """The share of the last year's F at each age that is landed, and not released to die."""
    graph = fit.model.graph
    return (fit.table(sum(graph.landed_f.values())) / fit.table(graph.f)).iloc[-1].fillna(0)


def priors(fit: Fit) -> list[str]:
    """The names of the priors, and of the penalties on changes."""
    names = fit.case.lognormal.query("group == @PENALTIES and weight > 0")["component"].unique()
    return [x for x in names if x.startswith(("Prior", "Changes"))]


def steepness(fit: Fit) -> float:
    """That of the curve of recruitment, as it was estimated or fixed."""
    own = fit.parameters.query("kind == 'steepness'")["estimate"]
    return float(own.iloc[0] if len(own) else fit.model.spec.recruitment.steepness.value)


def blocks(spec: Specification) -> dict[str, list[int]]:
    """The years in which each fleet's selectivity changes."""
    curves = {fleet.name: pd.Series(fleet.curves, spec.years) for fleet in spec.fleets}
    return {name: x.index[x != x.shift()].tolist() for name, x in curves.items()}


def last_biology(spec: Specification) -> pd.DataFrame:
    """The last year's mortality, spawning output and weight in the catch."""
    columns = {
        "natural_mortality": spec.natural_mortality,
        "reproduction": spec.reproduction,
        "weight": spec.catch_weight,
    }
    return pd.DataFrame({name: values[-1] for name, values in columns.items()}, spec.ages)


def reference_points(
    spec: Specification,
    f: pd.Series,
    spr_levels: tuple[float, ...],
    landed: pd.Series | None = None,
) -> pd.DataFrame:
    """Each reference `point`, as the mean `f` over the reported ages at this pattern of F.

    Where fish are released, the points of yield need the share of each age's F that is `landed`.
    """
    biology, pattern = last_biology(spec), f / f.max()
    life = LifeHistory(
        biology["natural_mortality"], biology["reproduction"], spec.spawning_time, True
    )
    full = {f"F{100 * spr:g}": levels.f_at_spr(pattern, life, spr) for spr in spr_levels}
    if landed is not None or not any(fleet.releases for fleet in spec.fleets):
        weight = biology["weight"] * (1 if landed is None else landed)
        slopes = {"F0.1": 0.1, "Fmax": 0}
        full |= {name: levels.f_at_slope(pattern, life, weight, x) for name, x in slopes.items()}
    at_age = pd.DataFrame(np.outer(list(full.values()), pattern), columns=pattern.index)
    weights = 0 * at_age + 1
    if spec.report_weights is not None:
        weights = numbers_per_recruit(at_age, life) * spec.report_weights[-1]
    killed, counted = (
        x.iloc[:, spec.report_ages].sum(axis=1, skipna=False) for x in (at_age * weights, weights)
    )
    return pd.DataFrame(
        {
            "point": list(full),
            "f": killed / counted,
            "ratio": f.max() / np.array(list(full.values())),
        }
    )


def with_recruitment_penalty(spec: Specification, cv: float | None) -> Specification:
    return replace(spec, recruitment_cv=None if cv is None else np.full(len(spec.years), cv))
