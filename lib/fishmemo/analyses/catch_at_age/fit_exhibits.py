"""The tables and figures of the memorandum that fits a catch-at-age model."""

from collections.abc import Mapping

import pandas as pd

from fishmemo.analyses import descriptions
from fishmemo.analyses.catch_at_age import diagnostics, figures, fit_figures, fitted, refits
from fishmemo.analyses.catch_at_age import exhibits as summary
from fishmemo.analyses.catch_at_age.exhibits import Goals
from fishmemo.analyses.catch_at_age.fitted import QUANTITIES
from fishmemo.analyses.catch_at_age.stock import Stock
from fishmemo.analyses.exhibits import Exhibit, figure, table, under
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

# The arguments of `memo.describe` for this memorandum.
description = descriptions.of_catch_at_age


def _titles(unit: str) -> dict[str, str]:
    return QUANTITIES | ({"ssb": f"SSB ({unit})"} if unit else {})


def biology(spec: Specification) -> Exhibit:
    return table(
        fitted.last_biology(spec).reset_index(),
        "biology",
        ["age"],
        ["natural_mortality", "weight", "reproduction"],
        titles={"weight": "Weight in the catch"},
        formats={"weight": 3},
    )


def bounds(bounded: pd.DataFrame, parameters: pd.DataFrame) -> Exhibit:
    return table(
        bounded.assign(bound=bounded["bound"].replace("", "none: unseen by the data")),
        "bounds",
        ["name"],
        ["bound"],
        titles={"name": "Parameter"},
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
    titles = {
        key + end: (title, head)
        for key, title in _titles(unit).items()
        for end, head in (("", "Value"), ("_cv", "CV"))
    }
    formats = _PLACES | {f"{key}_cv": 2 for key in _PLACES}
    return table(history, "time_series", ["year"], [*titles], titles=titles, formats=formats)


def truth(estimates: pd.DataFrame) -> Exhibit:
    titles = under("Error (%)", error="Median year", last="Last year")
    titles["covered"] = "Years within the interval (%)"
    layout = {
        "titles": titles,
        "formats": dict.fromkeys(titles, points) | {"quantity": QUANTITIES.get},
    }
    return table(fitted.against_truth(estimates), "truth", ["quantity"], [*titles], **layout)


def fleet_f(stock: Stock) -> Exhibit:
    alt = f"A line for each fleet. Their sum is highest in {stock.f.max(axis=1).idxmax()}."
    return figure(figures.fleet_f(stock.by_fleet), "fleet-f", alt)


def reference_points(goals: pd.DataFrame, years: pd.Index) -> Exhibit:
    note = "None: no full $F$ up to 10 meets the definition."
    return table(
        goals,
        "reference-points",
        ["point"],
        ["f", "ratio"],
        titles={"f": "F (per year)", "ratio": f"F in {years[-1]}, as a multiple of it"},
        missing="none",
        notes=[note] if goals["f"].isna().any() else [],
    )


def hypotheses(proposed: refits.Hypotheses) -> Exhibit:
    return summary.hypotheses(refits.described(proposed)) | {"titles": {"weights": "Factors"}}


def reweighting(factors: pd.DataFrame, converged: bool) -> Exhibit:
    titles = {"n": "Years"} | under("SDSR", before="Before", limit="Limit")
    titles["multiplier"] = "First factor on sample size"
    final = {"factor": "Final factor on errors", "sdsr": "Final SDSR"}
    return table(
        factors[["group", "component", *titles, *(final if converged else ())]].astype({"n": int}),
        "reweighting",
        ["component"],
        [*titles, *final],
        bands="group",
        titles=titles | final | {"component": "Data"},
        formats=dict.fromkeys(["before", "limit", "multiplier"], 2),
    )


def peels(fit: Fit, peeled: Mapping[int, Fit]) -> Exhibit:
    runs = {"All years": fit} | {f"To {year}": x for year, x in peeled.items()}
    alt = "Panels of lines that end in successive years, beside the full fit to "
    alt += f"{fit.case.last_year}."
    return figure(fit_figures.runs(refits.compared(runs)), "retrospective", alt)


def retrospective(errors: pd.DataFrame, rho: pd.Series) -> Exhibit:
    notes = ["A dash: a fit did not converge."] if rho.isna().any() else []
    return diagnostics.retrospective_layout(errors, QUANTITIES | {"f": "F"}) | {"notes": notes}


def runs(fits: Mapping[str, Fit], label: str) -> Exhibit:
    alt = f"Lines of SSB and SPR by year, for the base fit and {counted(len(fits) - 1, 'other')}."
    return figure(fit_figures.runs(refits.compared(fits), ("ssb", "spr_3yr")), label, alt)


def sensitivity(ends: pd.DataFrame, target_spr: float, unit: str) -> Exhibit:
    dash = " A dash: the fit did not converge." if ends["ssb"].isna().any() else ""
    return table(
        ends,
        "sensitivity",
        ["run"],
        [*QUANTITIES],
        titles=_titles(unit),
        formats=_PLACES,
        bold={"spr_3yr": ends["spr_3yr"] >= target_spr},
        notes=[f"Bold: at or above the target.{dash}"],
    )


def profile(profile: pd.DataFrame, limit: float) -> Exhibit:
    lowest = percent(profile["spr_3yr"][profile["rise"].idxmin()])
    alt = f"A U-shaped curve with its lowest point at {lowest}."
    return figure(fit_figures.profile(profile, limit), "profile", alt)


def numbers(stock: Stock) -> Exhibit:
    return summary.by_age(stock.numbers, "numbers", "n")


def fishing_mortality(stock: Stock) -> Exhibit:
    return summary.by_age(stock.f, "fishing-mortality", "f") | {
        "notes": ["The saved table has each fleet."],
        "csv": summary.fleet_f(stock)["data"],
    }


def errors(estimates: pd.DataFrame, years: pd.Index) -> Exhibit:
    shares = estimates[estimates["quantity"].str.startswith("spr")]
    return table(
        shares[shares["year"] > years[-1] - 5],
        "errors",
        ["year"],
        ["estimate", "se", "lower", "upper"],
        bands="quantity",
        formats={"lower": 3, "upper": 3, "quantity": QUANTITIES.get},
        csv=shares,
    )
