"""The tables and figures of the VPA memorandum, apart from those on its background."""

from collections.abc import Mapping

import pandas as pd

from fishmemo.analyses import descriptions
from fishmemo.analyses.exhibits import Auditor, Exhibit, figure, table, under
from fishmemo.analyses.vpa import figures
from fishmemo.analyses.vpa.catches import Label
from fishmemo.analyses.vpa.population import MOST_YEARS
from fishmemo.analyses.vpa.runs import SERIES
from fishmemo.formats import (
    brief,
    number,
    percent,
    points,
    sentence,
    span,
)

_SERIES = {"name": "Catch of"}

# The arguments of `memo.describe` for this memorandum.
description = descriptions.of_vpa


def _series_name(rows: pd.DataFrame) -> pd.Series:
    return rows["year"].astype(str) + (rows["basis"] == "cohort").map({True: " cohort", False: ""})


def keys(keys: Mapping[int, pd.DataFrame], length_unit: str, plus_group: bool) -> Exhibit:
    shares = pd.concat(keys, names=["year"]).stack().dropna().reset_index(name="share")
    return table(
        shares,
        "keys",
        ["length"],
        ["share"],
        across=["age"],
        bands="year",
        titles={"length": f"From length ({length_unit})"},
        formats={"share": lambda share: number(share, 3) if share else "·"},
        notes=["Each year's oldest age includes all older fish."] if plus_group else [],
    )


def catch(
    catch: pd.DataFrame, total: pd.DataFrame, plus_group: bool, label: Label, audit: Auditor
) -> Exhibit:
    audit.compare("fleet_catch", catch, ["fleet", "year", "age"], "catch")
    marked = audit.compare("catch", total, ["scenario", "year", "age"])
    shown = total.assign(head="Scenario’s total", fleet=total["scenario"], marked=marked)
    if catch["fleet"].nunique() > 1:
        shown = pd.concat([catch.assign(head="Fleet", marked=False), shown], ignore_index=True)
    oldest = plus_group & (shown["age"] == shown.groupby("year")["age"].transform("max"))
    return table(
        shown.assign(age=shown["age"].astype(str) + oldest.map({True: "+", False: ""})),
        "catch",
        ["age"],
        ["catch"],
        across={"head": "", "fleet": ""},
        bands="year",
        formats={"catch": lambda fish: number(fish, int(0 < fish < 1)), "fleet": label},
        marked=shown["marked"],
        csv=total,
    )


def catch_lines(
    series: pd.DataFrame, catch_curves: pd.DataFrame, peak: int, label: Label
) -> Exhibit:
    alt = f"Lines that peak at age {peak} and then fall, at rates of {span(catch_curves['z'], 1)}."
    return figure(figures.catch_curves(series, label), "catch-curves", alt)


def catch_curves(catch_curves: pd.DataFrame, label: Label, audit: Auditor) -> Exhibit:
    annual, by = catch_curves[catch_curves["basis"] == "annual"], ["scenario", "ages"]
    for end in ("min", "max"):
        audit.compare(f"z_{end}", annual.groupby(by)["z"].agg(end).reset_index(), by, "z")
    used = catch_curves["first"].astype(str) + "–" + catch_curves["last"].astype(str)
    note = (
        "The Chapman–Robson estimate uses the mean age. It is too high when the ages stop short of "
        "the oldest. Where the catch is not in whole fish, it is the form for a large sample."
    )
    return table(
        catch_curves.assign(name=_series_name, used=used),
        "catch-curves",
        ["name", "used"],
        ["z", "se", "chapman_robson"],
        bands="scenario",
        titles=_SERIES | {"used": "Ages"} | under("Regression", z="Z", se="Standard error"),
        formats={"se": 2, "scenario": label},
        notes=[note],
        csv=catch_curves,
    )


def partition(parts: pd.DataFrame, label: Label, audit: Auditor) -> Exhibit:
    rates, keys = ["z", "f", "m"], ["scenario", "method"]
    return table(
        parts,
        "partition",
        ["method"],
        rates,
        bands="scenario",
        formats={"f": 2, "scenario": label},
        marked={name: audit.compare(f"part_{name}", parts, keys, name) for name in rates},
    )


def vpa(vpa: pd.DataFrame, label: Label, audit: Auditor) -> Exhibit:
    return table(
        vpa.assign(name=_series_name),
        "vpa",
        ["name", "m", "z"],
        ["f"],
        across=["age"],
        bands="scenario",
        titles=_SERIES,
        formats={"f": 2, "scenario": label},
        marked=audit.compare("f", vpa, [*SERIES, "run", "age"]),
        missing="diverges",
        csv=vpa[["scenario", "year", "m", "z", "age", "f", "n", "basis"]],
    )


def mean_f(means: pd.DataFrame, label: Label, audit: Auditor) -> Exhibit:
    bases = {"annual": "Single years", "cohort": "Cohort", "combined": "Combined"}
    return table(
        means,
        "mean-f",
        ["basis"],
        ["f"],
        across=["age"],
        bands="scenario",
        titles={"basis": "From"},
        formats={"f": 2, "scenario": label, "basis": bases.get},
        marked=audit.compare("mean_f", means, ["scenario", "basis", "age"], "f"),
    )


def numbers(
    numbers: pd.DataFrame, slipped: pd.DataFrame, vpa: pd.DataFrame, label: Label, audit: Auditor
) -> Exhibit:
    """`slipped` is the numbers with the document's slip."""
    numbers, slipped = (x.assign(thousands=x["n"] / 1000) for x in (numbers, slipped))
    return table(
        numbers.assign(name=_series_name),
        "numbers",
        ["name"],
        ["thousands"],
        across=["age"],
        bands="scenario",
        titles=_SERIES,
        formats={
            "thousands": 1,
            "scenario": label,
            "age": lambda age: f"{age}+" if age > vpa["age"].max() else str(age),
        },
        marked=audit.compare("thousands", numbers, [*SERIES, "age"], repeated=slipped),
        missing="diverges",
        csv=numbers[[*SERIES, "age", "n", "extended"]],
    )


def adults(adults: pd.DataFrame, label: Label) -> Exhibit:
    titles = {"catch": "Catch (fish)", "n": "Older fish", "rate": "Exploitation rate (%)"}
    formats = {"scenario": label, "rate": lambda share: points(share, 0)}
    return table(adults, "adults", ["scenario", "year"], [*titles], titles=titles, formats=formats)


def biology(
    biology: pd.DataFrame, mature: pd.DataFrame, length_unit: str, weight_unit: str
) -> Exhibit:
    values = ["natural_mortality", "length", "weight", "female_share"]
    return table(
        biology.filter(values).join(mature, how="inner").reset_index(),
        "biology",
        ["age"],
        [*values, *mature],
        units={"length_unit": length_unit, "weight_unit": weight_unit},
        titles={name: ("Share mature", name) for name in mature},
        formats=dict.fromkeys(["natural_mortality", *mature], 2)
        | {"length": 0, "weight": 0 if biology["weight"].max() > 100 else 2},
    )


def maturity(mature: pd.DataFrame) -> Exhibit:
    lines = figures.lines({"": dict(mature.items())}, "Age (years)", "Share of females mature")
    return figure(
        lines, "maturity", f"Rising lines. The earliest is that of {mature.sum().idxmax()}."
    )


def cohort(decline: pd.DataFrame, label: Label) -> Exhibit:
    lifetime = decline.loc["Biomass"].sum(axis=1)
    left = span(100 * lifetime.iloc[1:] / lifetime.iloc[0], 1)
    alt = f"Panels of curves by age. Fishing leaves {left}% of the lifetime biomass."
    return figure(figures.cohorts(decline, label), "cohort", alt)


def yield_contours(yields: pd.DataFrame, options: pd.DataFrame, label: Label) -> Exhibit:
    panels = {label(name): rows for name, rows in yields.groupby("scenario", sort=False)}
    best = span(options["entry"][options["option"] == "best"])
    alt = f"Contours. Yield is greatest at an age at entry of {best}."
    return figure(figures.isopleths(panels, "of_most", [0.2, 0.4, 0.6, 0.8, 0.9]), "yield", alt)


def yield_options(
    options: pd.DataFrame,
    yields: pd.DataFrame,
    weight_unit: str,
    label: Label,
    audit: Auditor,
    period: str = "",
) -> Exhibit:
    """`period` is the years of the catch, whose fishing is the option `today`."""
    options = options.assign(cut=1 - options["multiple"])
    values, keys = ["entry", "multiple", "ypr", "gain", "of_most"], ["scenario", "option"]
    return table(
        options,
        "yield",
        ["option"],
        values,
        units={"weight_unit": weight_unit},
        bands="scenario",
        titles={"option": "Choice"},
        formats={
            "option": lambda name: _as_fished(period) if name == "today" else sentence(name),
            "scenario": label,
            "ypr": 0 if options["ypr"].max() > 100 else 3,
        },
        marked={name: audit.compare(name, options, keys) for name in [*values, "cut"]},
        csv=yields,
    )


def _as_fished(period: str) -> str:
    return f"As fished in {period}" if period else "Today"


def ratio(
    status: pd.DataFrame,
    ratios: pd.DataFrame,
    goal: float,
    entry_age: int,
    label: Label,
    period: str = "",
) -> Exhibit:
    bold = (
        "Bold: at or above the goal. "
        if status[["ratio", "delayed"]].max(axis=None) >= goal
        else ""
    )
    return table(
        status,
        "ratio",
        ["maturity", "measure"],
        ["ratio", "delayed", "enough"],
        bands="scenario",
        titles=under(
            "Ratio (%)", ratio=_as_fished(period), delayed=f"No fishing before age {entry_age}"
        )
        | {"maturity": "Maturity schedule", "enough": "Largest multiple of F that meets the goal"},
        formats={"scenario": label, "maturity": str, "measure": sentence}
        | {"ratio": points, "delayed": points, "enough": 2},
        bold={name: status[name] >= goal for name in ("ratio", "delayed")},
        missing="none tried",
        notes=[f"{bold}We tried multiples of F in steps of 0.05."],
        csv=ratios,
    )


def ratio_contours(ratios: pd.DataFrame, measure: str, goal: float, label: Label) -> Exhibit:
    some = ratios[ratios["measure"] == measure]
    cases = some.groupby(["scenario", "maturity"], sort=False)
    panels = {f"{label(name)}, {schedule}": rows for (name, schedule), rows in cases}
    return figure(
        figures.isopleths(panels, "ratio", [0.01, 0.05, 0.4, 0.6, 0.8], goal),
        f"ratio-{measure}",
        "Contours that rise with the age at entry and fall with F, from "
        f"{percent(some['ratio'].max(), 0)} to {percent(some['ratio'].min())}.",
    )


def recovery(recovery: pd.DataFrame, ages: pd.Index, label: Label, audit: Auditor) -> Exhibit:
    never = [f"Never: not within {MOST_YEARS} years."] if recovery["years"].isna().any() else []
    return table(
        recovery.assign(
            counted=recovery["classes"].map(
                lambda count: "All ages" if count == len(ages) else f"First {count} ages"
            )
        ),
        "recovery",
        ["scenario"],
        ["years"],
        across={"counted": "", "multiple": ""},
        formats={"years": 0, "multiple": brief, "scenario": label},
        marked=audit.compare("years", recovery, ["scenario", "classes", "multiple"]),
        missing="never",
        notes=never,
        csv=recovery,
    )
