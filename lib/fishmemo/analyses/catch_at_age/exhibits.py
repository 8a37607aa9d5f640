"""The tables and figures of the summary of a catch-at-age assessment."""

from collections.abc import Callable, Mapping

import pandas as pd

from fishmemo.analyses.catch_at_age import diagnostics, figures
from fishmemo.analyses.catch_at_age.benchmarks import NAMES
from fishmemo.analyses.catch_at_age.stock import Stock
from fishmemo.analyses.exhibits import Auditor, Exhibit, figure, table
from fishmemo.formats import (
    listing,
    number,
    percent,
    points,
    sentence,
    span,
)
from fishmemo.models.per_recruit import LifeHistory

Goals = tuple[float, float]


def age_names(ages: pd.Index) -> Callable[[int], str]:
    return lambda age: f"{age}+" if age == ages[-1] else str(age)


def indices(indices: pd.DataFrame, audit: Auditor) -> Exhibit:
    indices = indices.assign(years=indices["last"] - indices["first"] + 1)
    return table(
        indices,
        "indices",
        rows={"index": "Index"},
        values={"first": "First year", "last": "Last year", "years": "Years"},
        marked={"years": audit.compare("years", indices, ["index"])},
    )


def parameters(counts: pd.DataFrame, audit: Auditor) -> Exhibit:
    sums = counts.groupby("group")["count"].sum().to_dict() | {"all": counts["count"].sum()}
    audit.compare("count", pd.Series(sums).rename_axis("kind").reset_index(name="count"), ["kind"])
    note = (
        "A fleet has a full $F$ for each year, and three selectivities for each block unless they "
        "are fixed."
    )
    return table(
        counts,
        "parameters",
        rows={"kind": "Parameters"},
        bands="group",
        values={"count": "Number"},
        formats={
            "kind": sentence,
            "group": lambda group: f"{sentence(group)}, {sums[group]} in all",
        },
        marked=audit.compare("count", counts, ["kind"]),
        notes=[note],
    )


def biology(biology: pd.DataFrame, life: LifeHistory, ages: pd.Index, at_age: bool) -> Exhibit:
    shown = biology.assign(output=life.reproduction / life.reproduction.max()).loc[ages]
    return table(
        shown[["natural_mortality", "output"]].reset_index(),
        "biology",
        rows={"age": "Age"},
        values={"natural_mortality": "M (per year)", "output": "Spawning output"},
        formats={"natural_mortality": 2, "output": 3},
        notes=[
            "Older fish have the last $M$." if life.ages[-1] > ages[-1] and (not at_age) else ""
        ],
    )


def hypotheses(hypotheses: pd.DataFrame) -> Exhibit:
    return table(
        hypotheses,
        "hypotheses",
        rows={"data": "Data", "hypothesis": "Hypothesis"},
        values={"weights": "Weights"},
    )


def likelihood(likelihood: pd.DataFrame, run: str, label: str, audit: Auditor) -> Exhibit:
    marked = {
        x: audit.compare(x, likelihood, ["run", "group", "component"]) for x in diagnostics.SUMS
    }
    return diagnostics.likelihood_layout(likelihood[likelihood["run"] == run]) | {
        "label": label,
        "marked": marked,
    }


def recruitment_line(recruits: pd.DataFrame) -> Exhibit:
    alt = f"A line that ranges from {span(recruits['estimate'])} fish."
    return figure(figures.histories({"Recruits (fish)": recruits}), "recruitment", alt)


def recruitment(recruits: pd.DataFrame, audit: Auditor) -> Exhibit:
    heads = {
        "estimate": "Recruits (fish)",
        "lower": ("95% interval", "Lower"),
        "upper": ("95% interval", "Upper"),
    }
    return table(
        recruits,
        "recruitment",
        rows={"year": "Year"},
        values={name: head for name, head in heads.items() if name in recruits},
        formats=dict.fromkeys(heads, 0),
        marked={"estimate": audit.compare("recruits", recruits, ["year"], "estimate")},
        missing="—",
        notes=["The bounds are as printed."] if audit.citation and "lower" in recruits else [],
    )


def abundance(stock: Stock, adult_age: int) -> Exhibit:
    total = stock.numbers.sum(axis=1)
    alt = f"Three lines. The total is highest in {total.idxmax()} and lowest in {total.idxmin()}."
    return figure(figures.abundance(stock.numbers, adult_age), "abundance", alt)


def numbers(stock: Stock, audit: Auditor) -> Exhibit:
    total, name = stock.numbers.sum(axis=1), age_names(stock.numbers.columns)
    audit.compare("abundance", total.reset_index(name="abundance"), ["year"])
    heads = {**{age: ("Age", name(age)) for age in stock.numbers}, "total": "Total"}
    return table(
        stock.numbers.assign(total=total).reset_index(),
        "numbers",
        rows={"year": "Year"},
        values=heads,
        formats=dict.fromkeys(heads, 0),
        csv=stock.numbers.stack().reset_index(name="n"),
    )


def total_f(stock: Stock, audit: Auditor) -> Exhibit:
    sums = pd.concat(stock.by_fleet).stack().groupby(["year", "age"]).sum()
    audit.compare("fleet_sum", sums.reset_index(name="f"), ["year", "age"], "f")
    age_name = age_names(stock.f.columns)
    return table(
        stock.f.stack().reset_index(name="f"),
        "total-f",
        rows={"year": "Year"},
        across={"age": "Age"},
        values={"f": ""},
        formats={"f": 3, "age": age_name},
    )


def fleet_lines(stock: Stock) -> Exhibit:
    tops = pd.Series({name: f.max(axis=None) for name, f in stock.by_fleet.items()})
    alt = (
        f"A line for each fleet. The highest point is {number(tops.max(), 2)}, for {tops.idxmax()}."
    )
    return figure(figures.fleet_f(stock.by_fleet), "fleet-f", alt)


def fleet_f(stock: Stock) -> Exhibit:
    by_fleet = pd.concat(stock.by_fleet, names=["fleet"]).stack().reset_index(name="f")
    age_name = age_names(stock.f.columns)
    return table(
        by_fleet,
        "fleet-f",
        rows={"year": "Year"},
        across={"fleet": "", "age": ""},
        values={"f": ""},
        formats={"f": 3, "age": age_name},
    )


def selectivity_lines(curves: pd.DataFrame) -> Exhibit:
    oldest = curves["selectivity"][curves["age"] == curves["age"].max()].max()
    alt = f"Curves by age. At the oldest, selectivity is at most {number(oldest, 2)}."
    return figure(figures.selectivities(curves), "selectivity", alt)


def selectivity(curves: pd.DataFrame, stock: Stock) -> Exhibit:
    age_name = age_names(stock.f.columns)
    return table(
        curves,
        "selectivity",
        rows={"fleet": "Fleet", "block": "Years"},
        across={"age": "Age"},
        values={"selectivity": ""},
        formats={"selectivity": 2, "age": age_name, "fleet": sentence},
    )


def escapement(series: Mapping[str, pd.DataFrame]) -> Exhibit:
    static = series["static_escapement"].set_index("year")["estimate"]
    return figure(
        figures.shares({NAMES[x]: {"Estimate": series[x]} for x in list(NAMES)[:2] if x in series}),
        "escapement",
        f"Lines by year. Static escapement is lowest in {static.idxmin()} and highest in "
        f"{static.idxmax()}.",
    )


def spr(series: Mapping[str, pd.DataFrame], goals: Goals) -> Exhibit:
    mean = series["spr_3yr"].set_index("year")["estimate"]
    return figure(
        figures.shares({NAMES[x]: {"Estimate": series[x]} for x in list(NAMES)[2:]}, goals),
        "spr",
        f"Lines by year. The three-year mean peaks in {mean.idxmax()} and ends at "
        f"{percent(mean.iloc[-1])}.",
    )


def benchmarks(
    estimates: pd.DataFrame, yearly: pd.DataFrame, target_spr: float, audit: Auditor
) -> Exhibit:
    marks = {x: audit.compare(x, estimates, ["quantity", "year"]) for x in ("estimate", "cv")}
    return table(
        estimates,
        "benchmarks",
        rows={"year": "Year"},
        across={"quantity": ""},
        values={"estimate": ""},
        formats={"estimate": 3, "quantity": NAMES.get},
        bold=estimates["quantity"].str.startswith("spr") & (estimates["estimate"] >= target_spr),
        marked=marks["estimate"],
        notes=["Bold: SPR at or above the target. A dash: too few years have passed."],
        csv=yearly.reset_index(),
    )


def errors(estimates: pd.DataFrame, audit: Auditor) -> Exhibit:
    copied = "The errors are as printed. " if audit.citation else ""
    return table(
        estimates.assign(cv=estimates["cv"].where(estimates["estimate"] >= 0.05)),
        "errors",
        rows={"year": "Year"},
        across={"quantity": ""},
        values={"se": "Standard error", "cv": "Coefficient of variation"},
        formats={"se": 3, "cv": 2, "quantity": NAMES.get},
        marked={"cv": audit.compare("cv", estimates, ["quantity", "year"])},
        missing="—",
        notes=[f"{copied}An estimate near zero has no useful coefficient."],
        csv=estimates,
    )


def reweighting(factors: pd.DataFrame, audit: Auditor) -> Exhibit:
    return diagnostics.reweighting_layout(factors) | {
        "label": "reweighting",
        "marked": {"limit": audit.compare("limit", factors, ["component"])},
        "notes": ["The factors and SDSR are as printed."] if audit.citation else [],
    }


def reweighted_lines(base: pd.DataFrame, reweighted: pd.DataFrame, goals: Goals) -> Exhibit:
    lines = {"Base": base, "Reweighted": reweighted[reweighted["quantity"] == "spr_3yr"]}
    ends = listing(percent(line["estimate"].iloc[-1], 0) for line in lines.values())
    return figure(
        figures.shares({"": lines}, goals), "reweighted", f"Two lines, which end at {ends}."
    )


def reweighted(reweighted: pd.DataFrame, audit: Auditor) -> Exhibit:
    return table(
        reweighted,
        "reweighted",
        rows={"year": "Year"},
        across={"quantity": ""},
        values={"estimate": "Estimate", "se": "Standard error"},
        formats={"estimate": 2, "se": 3, "quantity": NAMES.get},
        marked={
            name: audit.compare(f"reweighted_{name}", reweighted, ["quantity", "year"], name)
            for name in ("estimate", "cv")
        },
        missing="—",
        notes=["The yearly values and the errors are as printed."] if audit.citation else [],
    )


def plus_lines(plus: pd.DataFrame) -> Exhibit:
    first, last = map(number, plus["plus"].iloc[[0, -1]])
    alt = f"Points that run from {first} fish to {last}, beside a curve that joins them."
    return figure(figures.plus_group(plus), "plus-group", alt)


def plus_group(plus: pd.DataFrame, ages: pd.Index, audit: Auditor) -> Exhibit:
    share, ratio = plus["share"], plus["ratio"]
    audit.compare_values(
        first_share=share.iloc[0],
        last_share=share.iloc[-1],
        recent_share=share.tail(3).mean(),
        mean_share=share.mean(),
    )
    audit.compare_values(
        first_ratio=ratio.iloc[0], last_ratio=ratio.iloc[-1], mean_ratio=ratio.mean()
    )
    return table(
        plus.iloc[[*range(0, len(plus) - 1, 4), -1]].reset_index(),
        "plus-group",
        rows={"year": "Year"},
        values={
            "plus": ("Fish", "Model"),
            "decay": ("Fish", "Curve"),
            "share": "Share of the stock (%)",
            "ratio": f"Ratio to mean of age {ages[-2]}",
        },
        formats={"plus": 0, "decay": 0, "share": points, "ratio": 1},
        csv=plus.reset_index(),
    )


def adult_f(curve: pd.Series, adult_age: int, goals: Goals) -> Exhibit:
    alt = f"A curve that falls from {percent(curve.iloc[0])} to {percent(curve.iloc[-1])}."
    return figure(figures.adult_f(curve, adult_age, *goals), "adult-f", alt)


def cohort_lines(cohorts: pd.DataFrame, static: pd.DataFrame, goals: Goals) -> Exhibit:
    lines = {
        "Cohort, by year of recruitment": cohorts.rename(columns={"cohort_spr": "estimate"}),
        "Static": static[["year", "estimate"]],
    }
    low, high = map(percent, cohorts["cohort_spr"].agg(["min", "max"]))
    alt = f"Two lines. Cohort SPR ranges from {low} to {high}."
    return figure(figures.shares({"": lines}, goals), "cohort-spr", alt)


def cohort_spr(cohorts: pd.DataFrame) -> Exhibit:
    places = [cohorts["year"] // 10 * 10, cohorts["year"] % 10]
    decades = cohorts["cohort_spr"].set_axis(places).rename_axis([None, None])
    return table(
        decades.unstack().reindex(columns=range(10)).reset_index(names="decade"),
        "cohort-spr",
        rows={"decade": "Decade"},
        values={digit: str(digit) for digit in range(10)},
        formats=dict.fromkeys(range(10), 3) | {"decade": "{}s".format},
        missing="—",
        csv=cohorts,
    )
