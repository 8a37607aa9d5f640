"""The tables and figures of the memorandum on dead discards."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from fishmemo.analyses.confidential import cautions
from fishmemo.analyses.confidential import exhibit as confidential_cells
from fishmemo.analyses.discards import figures, results
from fishmemo.analyses.discards.fleet import STEPS
from fishmemo.analyses.discards.results import CELL, OUTCOMES
from fishmemo.analyses.discards.summaries import Case
from fishmemo.analyses.exhibits import Auditor, Exhibit, figure, table
from fishmemo.analyses.wording import month_name
from fishmemo.errors import ParameterError
from fishmemo.formats import (
    number,
    percent,
    points,
    rate,
    sentence,
    words,
)

_AS_GIVEN = "The monthly values are as printed, and cannot be recomputed."


def cumulative(cumulative: pd.DataFrame, quota: float, copied: bool) -> Exhibit:
    return table(
        cumulative,
        "cumulative",
        rows={"month": "Month"},
        across={"year": ""},
        values={"landings": ""},
        formats={"month": month_name, "landings": 0},
        bold=cumulative["landings"].round(6) >= quota,
        notes=["Bold: at or above the quota.", *[_AS_GIVEN] * copied],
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
        rows={"year": "Year"},
        values={"date": "Quota met", "after": "Landings after the quota (lb)"},
        formats={"date": lambda date: f"{month_name(date.month)} {date.day}", "after": 0},
        marked={
            "date": audit.compare("quota_day", met, ["year"], "day"),
            "after": audit.compare("after", met, ["year"]),
        },
        missing="not met",
        csv=met[["year", "date", "after"]],
    )


def season(season: pd.DataFrame, weighed: str, copied: bool, audit: Auditor) -> Exhibit:
    audit.compare_values(season_total=season["average"].sum())
    heads = {
        "whole": ("All years (lb)", "Whole"),
        "gutted": ("All years (lb)", "Gutted"),
        "average": "Average year (lb)",
    }
    return table(
        season,
        "season",
        rows={"month": "Month"},
        values={
            name: head for name, head in heads.items() if name != "gutted" or weighed == "gutted"
        },
        formats=dict.fromkeys(heads, 0) | {"month": month_name},
        marked={name: audit.compare(name, season, ["month"]) for name in ("gutted", "average")},
        notes=["The whole weights are as printed, and cannot be recomputed."] * copied,
    )


def species(ranking: pd.DataFrame, sector: str, copied: bool, audit: Auditor) -> Exhibit:
    some, unit = ranking[ranking["sector"] == sector], "lb" if sector == "commercial" else "fish"
    differs = audit.compare("cumulative", some, ["sector", "species"])
    heads = {
        "mean": f"Mean per trip ({unit})",
        "amount": f"Total ({unit})",
        "share": "Share (%)",
        "cumulative": "Cumulative share (%)",
    }
    note = (
        "Means, totals and shares are as printed."
        if copied
        else "Bold: used as a co-occurring species."
    )
    return table(
        some,
        f"species-{sector}",
        rows={"species": "Species"},
        values={name: head for name, head in heads.items() if some[name].notna().all()},
        formats={"species": sentence, "mean": int(unit == "fish"), "amount": 0}
        | dict.fromkeys(["share", "cumulative"], lambda x: points(x, 2)),
        bold={"amount": some["used"].eq(True)},
        marked={"cumulative": differs},
        notes=[note],
    )


def steps(cases: Sequence[Case]) -> Exhibit:
    steps = results.stacked(cases, [pd.DataFrame(case.steps).reset_index() for case in cases])
    return table(
        steps,
        "steps",
        rows={"step": "Trips"},
        bands="band",
        values={"trips": "Number", "catch": "Catch"},
        formats={"step": STEPS.get, "trips": 0, "catch": 0},
        csv=steps[[*CELL[:2], "step", "trips", "catch"]],
    )


def incidental(case: Case, release_mortality: float, copied: bool, audit: Auditor) -> Exhibit:
    totals = {"catch": "Incidental catch", "dead": "Dead discards"}
    months = results.incidental_table(case.monthly, release_mortality)
    return table(
        months,
        f"incidental-{case.measure}",
        rows={"row": "Month"},
        across={"period": ""},
        values={"pounds": ""},
        formats={"row": lambda row: totals.get(row) or month_name(row), "pounds": 0},
        marked=audit.compare(f"incidental_{case.measure}", months, ["row", "period"], "pounds"),
        missing="—",
        notes=[_AS_GIVEN] * copied,
        csv=months.dropna(),
    )


def trip_reductions(reductions: pd.DataFrame, copied: bool) -> Exhibit:
    heads: dict[str, Any] = {
        "catch": ("Incidental catch", "Expected"),
        "lower": ("Incidental catch", "Lower"),
        "upper": ("Incidental catch", "Upper"),
        "expected_dead": "Dead discards",
    }
    if copied:
        heads = {
            "catch": ("As printed", "Catch"),
            "cut": ("As printed", "Reduction (%)"),
            "expected": ("Expected", "Catch"),
            "expected_dead": ("Expected", "Dead discards"),
        }
    note = "Lower and upper bound the {{ interval_level | rate }} interval."
    return table(
        reductions,
        "trip-reductions",
        rows={"trip_reduction": "Fewer trips"},
        bands="band",
        values=heads,
        formats=dict.fromkeys(heads, 0) | {"trip_reduction": rate, "cut": points},
        notes=[note] * (not copied),
        missing="unknown",
        csv=reductions[[*CELL[:3], *heads]],
    )


def closures(unchanged: pd.DataFrame) -> Exhibit:
    """`unchanged` is each case's cell of the grid with no trips given up and nothing avoided."""
    in_all_years = (unchanged["unit"] == "fish").any()
    sampled = " Fish are those sampled, in all years together." if in_all_years else ""
    return table(
        unchanged,
        "closures",
        rows={"band": "Closure"},
        values={
            "landings": "Landed before",
            "discards": "Discards",
            "dead_discards": "Dead discards",
            "effectiveness": "Effectiveness (%)",
        },
        formats=dict.fromkeys(["landings", *OUTCOMES], 0)
        | {"effectiveness": lambda x: points(x, 2)},
        missing="—",
        notes=["Effectiveness is the share of the former landings that no longer dies." + sampled],
        csv=unchanged[[*CELL[:2], "unit", "landings", *OUTCOMES]],
    )


def dead_discards(grid: pd.DataFrame, published: pd.DataFrame, audit: Auditor) -> Exhibit:
    """`published` is the grid with the document's slips."""
    marks = {name: audit.compare(name, grid, CELL, repeated=published) for name in OUTCOMES}
    audit.compare("landings", grid, CELL[:2], repeated=published)
    return table(
        grid,
        "dead_discards",
        rows={"trip_reduction": "Fewer trips"},
        bands="band",
        across={"avoidance": ""},
        values={
            "discards": "Discards, by avoidance",
            "dead_discards": "Dead discards",
            "effectiveness": "Effectiveness (%)",
        },
        formats={
            "trip_reduction": rate,
            "avoidance": rate,
            "discards": 0,
            "dead_discards": 0,
            "effectiveness": lambda x: points(x, 2),
        },
        marked=marks,
        missing="—",
        notes=["A dash: nothing was landed in that period, or it has no records."]
        if grid["effectiveness"].isna().any()
        else [],
        csv=grid[[*CELL, *OUTCOMES, "effectiveness_lower", "effectiveness_upper", "parties"]],
    )


def effectiveness(grid: pd.DataFrame) -> Exhibit:
    least, most = map(percent, grid["effectiveness"].agg(["min", "max"]))
    alt = (
        f"Shaded grids that darken from {least} with no change in behavior to {most} with the most."
    )
    return figure(figures.effectiveness(grid), "effectiveness", alt)


def adjusted_quota(adjusted: pd.DataFrame) -> Exhibit:
    return table(
        adjusted,
        "adjusted-quota",
        rows={"trip_reduction": "Fewer trips"},
        across={"avoidance": ""},
        values={
            "average": "In the average year, by avoidance",
            "every_year": "In every year, by avoidance",
        },
        formats={"trip_reduction": rate, "avoidance": rate, "average": 0, "every_year": 0},
        missing="none",
    )


class Screen:
    """Marks the tables that have `thin` cells, or with `withhold` leaves them out."""

    def __init__(self, thin: pd.DataFrame | None, withhold: bool) -> None:
        if withhold and thin is None:
            cautions(pd.DataFrame(), "withhold")
        self.marked = 0 if thin is None or withhold else len(thin)
        self._hidden = set(thin["table"]) if withhold and thin is not None else set()
        if "dead_discards" in self._hidden:
            raise ParameterError(
                'parameter "confidential": the result itself rests on too few vessels, so nothing '
                "can be shown. Use more years."
            )
        # Each of these could be worked out from the others.
        if self._hidden & {"cumulative", "season", "quota-dates"}:
            self._hidden |= {"cumulative", "season", "quota-dates"}
        notice = "**Some tables are withheld**, since too few vessels stand behind their cells."
        self.notices = [notice] if self._hidden else []

    def shows(self, label: str) -> bool:
        return label not in self._hidden

    def __call__(self, exhibit: Exhibit) -> Exhibit:
        if self.shows(exhibit["label"]):
            return exhibit
        if exhibit["label"] == "steps":
            # The first and the last step are the result itself.
            ends = exhibit["data"].groupby("band", sort=False).nth([0, -1]).index
            kept = {name: exhibit[name].loc[ends] for name in ("data", "csv")}
            return exhibit | kept | {"notes": ["The steps between are withheld."]}
        blank = pd.DataFrame({"Withheld": ["Too few vessels stand behind some of its cells."]})
        return table(blank, exhibit["label"])


def confidential(thin: pd.DataFrame) -> Exhibit:
    titles = {
        "cumulative": "Landings to the end of each month",
        "quota-dates": "Landings after the quota",
        "season": "Landings by month",
        "incidental-quota": "Incidental catch under the quota",
        "incidental-closure": "Incidental catch in the closed season",
        "steps": "Trips after each step",
        "trip-reductions": "Catch when trips are given up",
        "dead_discards": "Discards and effectiveness",
        "species-commercial": "Species landed alongside",
    }
    return confidential_cells(thin, titles)
