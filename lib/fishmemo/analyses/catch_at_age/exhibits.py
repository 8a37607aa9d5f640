"""The tables and figures of the summary of a catch-at-age assessment."""

from collections.abc import Callable, Mapping

import pandas as pd

from fishmemo.analyses import descriptions
from fishmemo.analyses.catch_at_age import diagnostics, figures
from fishmemo.analyses.catch_at_age.benchmarks import NAMES
from fishmemo.analyses.catch_at_age.stock import Stock
from fishmemo.analyses.exhibits import Auditor, Exhibit, figure, table, under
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

# The arguments of `memo.describe` for this memorandum.
description = descriptions.of_catch_at_age


def age_names(ages: pd.Index) -> Callable[[int], str]:
    return lambda age: f"{age}+" if age == ages[-1] else str(age)


def by_age(wide: pd.DataFrame, label: str, value: str) -> Exhibit:
    """A frame with years as its rows and ages as its columns."""
    rows, formats = wide.stack().reset_index(name=value), {"age": age_names(wide.columns)}
    return table(rows, label, ["year"], [value], across=["age"], formats=formats)


def indices(indices: pd.DataFrame, audit: Auditor) -> Exhibit:
    indices = indices.assign(years=indices["last"] - indices["first"] + 1)
    return table(
        indices,
        "indices",
        ["index"],
        ["first", "last", "years"],
        titles={"first": "First year", "last": "Last year"},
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
        ["kind"],
        ["count"],
        bands="group",
        titles={"kind": "Parameters", "count": "Number"},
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
        shown.reset_index(),
        "biology",
        ["age"],
        ["natural_mortality", "output"],
        titles={"output": "Spawning output"},
        formats={"natural_mortality": 2, "output": 3},
        notes=["Older fish have the last $M$."] if life.ages[-1] > ages[-1] and not at_age else [],
        csv=shown[["natural_mortality", "output"]].reset_index(),
    )


def hypotheses(hypotheses: pd.DataFrame) -> Exhibit:
    return table(hypotheses, "hypotheses", ["data", "hypothesis"], ["weights"])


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
    titles = {"estimate": "Recruits (fish)"} | under("95% interval", lower="Lower", upper="Upper")
    return table(
        recruits,
        "recruitment",
        ["year"],
        [*titles],
        titles=titles,
        formats=dict.fromkeys(titles, 0),
        marked={"estimate": audit.compare("recruits", recruits, ["year"], "estimate")},
        notes=["The bounds are as printed."] if audit.citation and "lower" in recruits else [],
    )


def abundance(stock: Stock, adult_age: int) -> Exhibit:
    total = stock.numbers.sum(axis=1)
    alt = f"Three lines. The total is highest in {total.idxmax()} and lowest in {total.idxmin()}."
    return figure(figures.abundance(stock.numbers, adult_age), "abundance", alt)


def numbers(stock: Stock, audit: Auditor) -> Exhibit:
    total, name = stock.numbers.sum(axis=1), age_names(stock.numbers.columns)
    audit.compare("abundance", total.reset_index(name="abundance"), ["year"])
    heads = {**{str(age): ("Age", name(age)) for age in stock.numbers}, "total": "Total"}
    return table(
        stock.numbers.rename(columns=str).assign(total=total).reset_index(),
        "numbers",
        ["year"],
        [*heads],
        titles=heads,
        formats=dict.fromkeys(heads, 0),
        csv=stock.numbers.stack().reset_index(name="n"),
    )


def total_f(stock: Stock, audit: Auditor) -> Exhibit:
    sums = pd.concat(stock.by_fleet).stack().groupby(["year", "age"]).sum()
    audit.compare("fleet_sum", sums.reset_index(name="f"), ["year", "age"], "f")
    return by_age(stock.f, "total-f", "f")


def fleet_lines(stock: Stock) -> Exhibit:
    tops = pd.Series({name: f.max(axis=None) for name, f in stock.by_fleet.items()})
    alt = (
        f"A line for each fleet. The highest point is {number(tops.max(), 2)}, for {tops.idxmax()}."
    )
    return figure(figures.fleet_f(stock.by_fleet), "fleet-f", alt)


def fleet_f(stock: Stock) -> Exhibit:
    by_fleet = pd.concat(stock.by_fleet, names=["fleet"])
    return by_age(by_fleet, "fleet-f", "f") | {"across": {"fleet": "", "age": ""}}


def selectivity_lines(curves: pd.DataFrame) -> Exhibit:
    oldest = curves["selectivity"][curves["age"] == curves["age"].max()].max()
    alt = f"Curves by age. At the oldest, selectivity is at most {number(oldest, 2)}."
    return figure(figures.selectivities(curves), "selectivity", alt)


def selectivity(curves: pd.DataFrame, stock: Stock) -> Exhibit:
    layout = {"across": ["age"], "formats": {"age": age_names(stock.f.columns), "fleet": sentence}}
    return table(curves, "selectivity", ["fleet", "block"], ["selectivity"], **layout)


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
        ["year"],
        ["estimate"],
        across={"quantity": ""},
        formats={"quantity": NAMES.get},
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
        ["year"],
        ["se", "cv"],
        across={"quantity": ""},
        formats={"quantity": NAMES.get},
        marked={"cv": audit.compare("cv", estimates, ["quantity", "year"])},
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
        ["year"],
        ["estimate", "se"],
        across={"quantity": ""},
        formats={"estimate": 2, "quantity": NAMES.get},
        marked={
            name: audit.compare(f"reweighted_{name}", reweighted, ["quantity", "year"], name)
            for name in ("estimate", "cv")
        },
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
        ["year"],
        ["plus", "decay", "share", "ratio"],
        titles=under("Fish", plus="Model", decay="Curve")
        | {"share": "Share of the stock (%)", "ratio": f"Ratio to mean of age {ages[-2]}"},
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
    return table(
        cohorts.assign(decade=cohorts["year"] // 10 * 10, digit=cohorts["year"] % 10)
        .pivot(index="decade", columns="digit", values="cohort_spr")
        .reindex(columns=range(10))
        .stack()
        .reset_index(name="cohort_spr"),
        "cohort-spr",
        ["decade"],
        ["cohort_spr"],
        across={"digit": ""},
        formats={"cohort_spr": 3, "decade": "{}s".format},
        csv=cohorts,
    )
