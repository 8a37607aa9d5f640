"""The tables and figures of the memorandum that fits a catch-at-age model."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from fishmemo.analyses.catch_at_age import diagnostics, figures, fit_figures, fitted, refits
from fishmemo.analyses.catch_at_age.exhibits import Goals, age_names
from fishmemo.analyses.catch_at_age.fitted import QUANTITIES
from fishmemo.analyses.catch_at_age.stock import Stock
from fishmemo.analyses.exhibits import Exhibit, figure, table
from fishmemo.formats import (
    counted,
    number,
    percent,
    points,
)
from fishmemo.models.sca.fit import Fit
from fishmemo.models.sca.specification import Specification

FITTED = {"catch": "Catch", "compositions": "Mean age", "indices": "Index", "tags": "F"}

_PLACES = {"ssb": 0, "f": 3, "recruits": 0, "spr": 3, "spr_3yr": 3}
_BY_AGE = {"rows": {"year": "Year"}, "across": {"age": "Age"}}


def _titles(unit: str) -> dict[str, str]:
    return QUANTITIES | ({"ssb": f"SSB ({unit})"} if unit else {})


def biology(spec: Specification) -> Exhibit:
    return table(
        fitted.last_biology(spec).reset_index(),
        "biology",
        rows={"age": "Age"},
        values={
            "natural_mortality": "M (per year)",
            "weight": "Weight in the catch",
            "reproduction": "Spawning output",
        },
        formats=dict.fromkeys(["natural_mortality", "weight", "reproduction"], 3),
    )


def bounds(bounded: pd.DataFrame, parameters: pd.DataFrame) -> Exhibit:
    return table(
        bounded.assign(bound=bounded["bound"].replace("", "none: unseen by the data")),
        "bounds",
        rows={"name": "Parameter"},
        values={"bound": "Bound"},
        notes=["The saved table has every parameter."],
        csv=parameters,
    )


def correlations(strong: pd.DataFrame) -> Exhibit:
    notes = [f"The saved table has all {len(strong)}."] if len(strong) > 12 else []
    return diagnostics.correlations_layout(strong.head(12)) | {
        "label": "correlations",
        "notes": notes,
        "csv": strong,
    }


def likelihood(fit: Fit) -> Exhibit:
    parts = diagnostics.with_totals(fitted.likelihood(fit).assign(run="base"))
    return diagnostics.likelihood_layout(parts) | {"label": "likelihood"}


def fits(observed: pd.DataFrame, key: str) -> Exhibit:
    rows = observed[observed["group"] == fitted.GROUPS[key]]
    worst = rows.loc[rows["residual"].abs().idxmax()]
    return figure(
        fit_figures.fits(rows, FITTED[key]),
        f"fit-{key}",
        f"Points near lines, and bars. The largest residual is {number(abs(worst['residual']), 1)}"
        f", for {worst['component']}.",
    )


def age_residuals(fit: Fit) -> Exhibit:
    shares = fit.predictions[1]
    alt = f"Grids of circles by year and age, for {counted(shares['component'].nunique(), 'gear')}."
    return figure(fit_figures.bubbles(shares), "age-residuals", alt)


def history(series: Mapping[str, pd.DataFrame], unit: str) -> Exhibit:
    ssb, f = (series[x].set_index("year")["estimate"].idxmax() for x in ("ssb", "f"))
    drawing = figures.histories({_titles(unit)[x]: series[x] for x in ("ssb", "f", "recruits")})
    return figure(drawing, "history", f"Three lines by year. SSB peaks in {ssb}, and F in {f}.")


def spr(series: Mapping[str, pd.DataFrame], goals: Goals) -> Exhibit:
    panels = {QUANTITIES[x]: {"Estimate": series[x]} for x in ("spr", "spr_3yr")}
    last = percent(series["spr_3yr"]["estimate"].iloc[-1])
    return figure(
        figures.shares(panels, goals), "spr", f"Lines by year. The three-year mean ends at {last}."
    )


def time_series(estimates: pd.DataFrame, unit: str) -> Exhibit:
    wide = estimates.pivot(index="year", columns="quantity", values=["estimate", "cv"])
    names = list(QUANTITIES)
    history = wide["estimate"][names].join(wide["cv"][names].add_suffix("_cv")).reset_index()
    titles = _titles(unit)
    return table(
        history,
        "time_series",
        rows={"year": "Year"},
        values={
            key + end: (title, head)
            for key, title in titles.items()
            for end, head in (("", "Value"), ("_cv", "CV"))
        },
        formats=_PLACES | {f"{key}_cv": 2 for key in _PLACES},
        missing="—",
    )


def truth(estimates: pd.DataFrame) -> Exhibit:
    heads = {
        "error": ("Error (%)", "Median year"),
        "last": ("Error (%)", "Last year"),
        "covered": "Years within the interval (%)",
    }
    return table(
        fitted.against_truth(estimates),
        "truth",
        rows={"quantity": "Quantity"},
        values=heads,
        formats=dict.fromkeys(heads, points) | {"quantity": QUANTITIES.get},
    )


def fleet_f(stock: Stock) -> Exhibit:
    alt = f"A line for each fleet. Their sum is highest in {stock.f.max(axis=1).idxmax()}."
    return figure(figures.fleet_f(stock.by_fleet), "fleet-f", alt)


def reference_points(goals: pd.DataFrame, years: pd.Index) -> Exhibit:
    return table(
        goals,
        "reference-points",
        rows={"point": "Point"},
        values={"f": "F (per year)", "ratio": f"F in {years[-1]}, as a multiple of it"},
        formats={"f": 3, "ratio": 2},
        missing="none",
        notes=["None: no full $F$ up to 10 meets the definition."]
        if goals["f"].isna().any()
        else [],
    )


def hypotheses(proposed: refits.Hypotheses) -> Exhibit:
    return table(
        refits.described(proposed),
        "hypotheses",
        rows={"data": "Data", "hypothesis": "Hypothesis"},
        values={"weights": "Factors"},
    )


def reweighting(factors: pd.DataFrame, converged: bool) -> Exhibit:
    heads: dict[str, Any] = {
        "n": "Years",
        "before": ("SDSR", "Before"),
        "limit": ("SDSR", "Limit"),
        "multiplier": "First factor on sample size",
    }
    heads |= {"factor": "Final factor on errors", "sdsr": "Final SDSR"} if converged else {}
    return table(
        factors[["group", "component", *heads]].astype({"n": int}),
        "reweighting",
        rows={"component": "Data"},
        bands="group",
        values=heads,
        formats=dict.fromkeys(heads, 2) | {"n": 0},
        missing="—",
    )


def peels(fit: Fit, peeled: Mapping[int, Fit]) -> Exhibit:
    runs = {"All years": fit} | {f"To {year}": x for year, x in peeled.items()}
    alt = "Panels of lines that end in successive years, beside the full fit to "
    alt += f"{fit.case.last_year}."
    return figure(fit_figures.runs(refits.compared(runs)), "retrospective", alt)


def retrospective(errors: pd.DataFrame, rho: pd.Series) -> Exhibit:
    return table(
        pd.concat([errors, rho.to_frame("Mohn’s rho").T]).reset_index(names="last_year"),
        "retrospective",
        rows={"last_year": "Last year"},
        values=QUANTITIES | {"f": "F"},
        formats=dict.fromkeys(QUANTITIES, 3),
        missing="—",
        notes=["A dash: a fit did not converge."] if rho.isna().any() else [],
    )


def runs(fits: Mapping[str, Fit], label: str) -> Exhibit:
    alt = f"Lines of SSB and SPR by year, for the base fit and {counted(len(fits) - 1, 'other')}."
    return figure(fit_figures.runs(refits.compared(fits), ("ssb", "spr_3yr")), label, alt)


def sensitivity(ends: pd.DataFrame, target_spr: float, unit: str) -> Exhibit:
    dash = " A dash: the fit did not converge." if ends["ssb"].isna().any() else ""
    return table(
        ends,
        "sensitivity",
        rows={"run": "Run"},
        values=_titles(unit),
        formats=_PLACES,
        bold={"spr_3yr": ends["spr_3yr"] >= target_spr},
        missing="—",
        notes=[f"Bold: at or above the target.{dash}"],
    )


def profile(profile: pd.DataFrame, limit: float) -> Exhibit:
    lowest = percent(profile["spr_3yr"][profile["rise"].idxmin()])
    alt = f"A U-shaped curve with its lowest point at {lowest}."
    return figure(fit_figures.profile(profile, limit), "profile", alt)


def numbers(stock: Stock) -> Exhibit:
    formats = {"n": 0, "age": age_names(stock.numbers.columns)}
    return _BY_AGE | table(
        stock.numbers.stack().reset_index(name="n"), "numbers", values={"n": ""}, formats=formats
    )


def fishing_mortality(stock: Stock) -> Exhibit:
    return _BY_AGE | table(
        stock.f.stack().reset_index(name="f"),
        "fishing-mortality",
        values={"f": ""},
        formats={"f": 3, "age": age_names(stock.f.columns)},
        notes=["The saved table has each fleet."],
        csv=pd.concat(stock.by_fleet, names=["fleet"]).stack().reset_index(name="f"),
    )


def errors(estimates: pd.DataFrame, years: pd.Index) -> Exhibit:
    shares = estimates[estimates["quantity"].str.startswith("spr")]
    return table(
        shares[shares["year"] > years[-1] - 5],
        "errors",
        rows={"year": "Year"},
        bands="quantity",
        values={"estimate": "Estimate", "se": "Standard error", "lower": "Lower", "upper": "Upper"},
        formats=dict.fromkeys(["estimate", "se", "lower", "upper"], 3)
        | {"quantity": QUANTITIES.get},
        csv=shares,
    )
