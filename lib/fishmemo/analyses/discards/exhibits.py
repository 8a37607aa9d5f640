"""The tables and figures of the memorandum on dead discards."""

from collections.abc import Sequence

import pandas as pd

from fishmemo.analyses import anglers
from fishmemo.analyses.confidential import exhibit as confidential_cells
from fishmemo.analyses.discards import figures, outcomes
from fishmemo.analyses.discards.fleet import STEPS
from fishmemo.analyses.discards.outcomes import CELL, OUTCOMES
from fishmemo.analyses.discards.outcomes import effectiveness_in_words as effectiveness_in_words
from fishmemo.analyses.discards.outcomes import mortality_in_words as mortality_in_words
from fishmemo.analyses.discards.summaries import Case
from fishmemo.analyses.exhibits import Auditor, Exhibit, figure, table, under
from fishmemo.formats import (
    number,
    percent,
    points,
    rate,
    sentence,
    words,
)
from fishmemo.formats import runs as runs
from fishmemo.inputs.dates import month_name
from fishmemo.inputs.fishery.records import spoken_name as spoken_name
from fishmemo.units import POUNDS

_AS_GIVEN = "The monthly values are as printed, and cannot be recomputed."

records, described = anglers.accounting_layout, anglers.described


def cumulative(cumulative: pd.DataFrame, quota: float, copied: bool) -> Exhibit:
    return table(
        cumulative,
        "cumulative",
        ["month"],
        ["landings"],
        across={"year": ""},
        bold=cumulative["landings"].round(6) >= quota,
        notes=["Bold: at or above the quota.", _AS_GIVEN if copied else ""],
    )


def cumulative_lines(cumulative: pd.DataFrame, quota: float, years_met: int) -> Exhibit:
    return figure(
        figures.cumulative_catch(cumulative, quota),
        "cumulative",
        f"A rising line for each year. The highest ends at {number(cumulative['landings'].max())} "
        f"lb, and {words(years_met)} of them reach the quota.",
    )


def quota_dates(met: pd.DataFrame, audit: Auditor) -> Exhibit:
    audit.compare("quota_year", met.assign(quota_year=met["date"].dt.year), ["year"])
    return table(
        met,
        "quota-dates",
        ["year"],
        ["date", "after"],
        titles={"date": "Quota met"},
        formats={"date": lambda date: f"{month_name(date.month)} {date.day}"},
        marked={
            "date": audit.compare("quota_day", met, ["year"], "day"),
            "after": audit.compare("after", met, ["year"]),
        },
        missing="not met",
        csv=met[["year", "date", "after"]],
    )


def season(season: pd.DataFrame, weighed: str, copied: bool, audit: Auditor) -> Exhibit:
    audit.compare_values(season_total=season["average"].sum())
    return table(
        season,
        "season",
        ["month"],
        ["whole", "gutted", "average"],
        hidden=[] if weighed == "gutted" else ["gutted"],
        titles={"average": f"Average year ({POUNDS})"},
        formats={"average": 0},
        marked={name: audit.compare(name, season, ["month"]) for name in ("gutted", "average")},
        notes=["The whole weights are as printed, and cannot be recomputed."] if copied else [],
    )


def species(ranking: pd.DataFrame, sector: str, copied: bool, audit: Auditor) -> Exhibit:
    some, unit = ranking[ranking["sector"] == sector], "lb" if sector == "commercial" else "fish"
    given = "Means, totals and shares" if some["share"].notna().any() else "The totals"
    printed, used = f"{given} are as printed.", "Bold: used as a co-occurring species."
    return table(
        some,
        f"species-{sector}",
        ["species"],
        ["mean", "amount", "share", "cumulative"],
        titles={
            "mean": f"Mean per trip ({unit})",
            "amount": f"Total ({unit})",
            "share": "Share (%)",
        },
        formats={"mean": 1 if unit == "fish" else 0, "amount": 0, "share": lambda x: points(x, 2)},
        bold={"amount": some["used"].eq(True)},
        marked={"cumulative": audit.compare("cumulative", some, ["sector", "species"])},
        notes=[printed if copied else used],
    )


def steps(cases: Sequence[Case]) -> Exhibit:
    steps = outcomes.stacked(cases, [pd.DataFrame(case.steps).reset_index() for case in cases])
    return table(
        steps,
        "steps",
        ["step"],
        ["trips", "catch"],
        bands="band",
        formats={"step": STEPS.get},
        csv=steps[[*CELL[:2], "step", "trips", "catch"]],
    )


def incidental(case: Case, release_mortality: float, copied: bool, audit: Auditor) -> Exhibit:
    totals = {"catch": "Incidental catch", "dead": "Dead discards"}
    months = outcomes.incidental_table(case.monthly, release_mortality)
    return table(
        months,
        f"incidental-{case.measure}",
        ["row"],
        ["pounds"],
        across={"period": ""},
        titles={"row": "Month"},
        formats={"row": lambda row: totals.get(row) or month_name(row)},
        marked=audit.compare(f"incidental_{case.measure}", months, ["row", "period"], "pounds"),
        notes=[_AS_GIVEN] if copied else [],
        csv=months.dropna(),
    )


def trip_reductions(reductions: pd.DataFrame, copied: bool) -> Exhibit:
    titles = under("Incidental catch", catch="Expected", lower="Lower", upper="Upper")
    titles |= {"expected_dead": "Dead discards"}
    drawn = not copied and reductions["lower"].notna().any()
    if copied:
        titles = under("As printed", catch="Catch", cut="Reduction (%)")
        titles |= under("Expected", expected="Catch", expected_dead="Dead discards")
    values = ["catch", "lower", "upper", "cut", "expected", "expected_dead"]
    return table(
        reductions,
        "trip-reductions",
        ["trip_reduction"],
        values,
        hidden=set(values) - set(titles),
        bands="band",
        titles=titles,
        formats=dict.fromkeys(titles, 0) | {"cut": points},
        notes=["Lower and upper bound the {{ interval_level | rate }} interval."] if drawn else [],
        missing="unknown" if reductions["catch"].isna().any() else None,
        csv=reductions[[*CELL[:3], *titles]],
    )


def trip_ratios(ratios: pd.DataFrame) -> Exhibit:
    titles = {"ratio": "As printed", "labeled": "If as labeled", "shifted": "If shifted by one"}
    return table(
        ratios,
        "trip-ratios",
        ["case"],
        [*titles],
        across={"trip_reduction": ""},
        titles=titles | {"case": "Series"},
        formats=dict.fromkeys(titles, 3)
        | {"case": sentence, "trip_reduction": lambda share: f"{rate(share)} fewer"},
    )


def closures(unchanged: pd.DataFrame) -> Exhibit:
    """`unchanged` is each case's cell of the grid with no trips given up and nothing avoided."""
    in_all_years = (unchanged["unit"] == "fish").any()
    sampled = (
        (" The counts of fish are samples from all the years, and are not yearly totals.")
        if in_all_years
        else ""
    )
    return table(
        unchanged,
        "closures",
        ["band"],
        ["landings", *OUTCOMES],
        units={"unit": ""},
        titles={"band": "Closure", "landings": "Landed with no closure"},
        notes=["Effectiveness is the share of the former landings that no longer dies." + sampled],
        csv=unchanged[[*CELL[:2], "unit", "landings", *OUTCOMES]],
    )


def dead_discards(grid: pd.DataFrame, published: pd.DataFrame, audit: Auditor) -> Exhibit:
    """`published` is the grid with the document's slips."""
    marks = {name: audit.compare(name, grid, CELL, repeated=published) for name in OUTCOMES}
    audit.compare("landings", grid, CELL[:2], repeated=published)
    dash = "A dash: nothing was landed in that period, or it has no records."
    return table(
        grid,
        "dead_discards",
        ["trip_reduction"],
        OUTCOMES,
        units={"unit": ""},
        across=["avoidance"],
        bands="band",
        titles={
            "discards": "Discards, by share avoided",
            "dead_discards": "Dead discards, by share avoided",
            "effectiveness": "Effectiveness (%), by share avoided",
        },
        marked=marks,
        notes=[dash] if grid["effectiveness"].isna().any() else [],
        csv=grid[[*CELL, *OUTCOMES, "effectiveness_lower", "effectiveness_upper", "parties"]],
    )


def effectiveness(grid: pd.DataFrame) -> Exhibit:
    least, most = map(percent, grid["effectiveness"].agg(["min", "max"]))
    alt = (
        f"Shaded grids that darken from {least} with no change in behavior to {most} with the most."
    )
    return figure(figures.effectiveness(grid), "effectiveness", alt)


def adjusted_quota(adjusted: pd.DataFrame) -> Exhibit:
    titles = {
        "average": "In the average year, by avoidance",
        "every_year": "In every year, by avoidance",
    }
    return table(
        adjusted,
        "adjusted-quota",
        ["trip_reduction"],
        [*titles],
        across=["avoidance"],
        titles=titles,
        formats=dict.fromkeys(titles, 0),
        missing="none",
    )


def confidential(thin: pd.DataFrame) -> Exhibit:
    titles = {
        "cumulative": "Landings to the end of each month",
        "quota-dates": "Landings after the quota",
        "season": "Landings by month",
        "incidental-quota": "Incidental catch under the quota",
        "incidental-closure": "Incidental catch in the closed season",
    }
    return confidential_cells(thin, titles)
