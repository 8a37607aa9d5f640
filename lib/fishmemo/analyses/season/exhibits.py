"""The tables and figures of `season_length`, and those that `trip_limits` shares."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses import confidential
from fishmemo.analyses.exhibits import Exhibit, figure, table
from fishmemo.analyses.harvest.exhibits import chance
from fishmemo.analyses.harvest.rules import printed_name
from fishmemo.analyses.season import figures
from fishmemo.analyses.season.baseline import Baseline
from fishmemo.analyses.season.calendar import short
from fishmemo.analyses.season.history import History
from fishmemo.analyses.season.ledger import Ledger
from fishmemo.analyses.season.measures import Measure
from fishmemo.analyses.season.projection import Projection, Projector
from fishmemo.analyses.season.rates import rates_by_group, rates_by_period
from fishmemo.analyses.season.result import UNITS as UNITS
from fishmemo.formats import day, number, percent, points, rate
from fishmemo.inputs.dates import MONTHS

_MOST_CURVES = 6
_MOST_CHOICES = 100
_NAMES = {
    "alternative": printed_name,
    "name": printed_name,
    # A month stays on one line with its day.
    "season": lambda season: re.sub(r" (?=\d)", "\u00a0", season),
}


def dates(found: pd.Series, days: pd.Series | None = None) -> pd.Series:
    """Dates in words. A missing one is `Not met`, unless its count of `days` is missing too."""
    words = found.map(lambda x: "Not met" if pd.isna(x) else short(x)).astype(object)
    return words if days is None else words.mask(days == 0, "Stays shut").where(days.notna())


def _worded(rows: pd.DataFrame) -> pd.DataFrame:
    rows = rows.reindex(
        columns=[
            *{
                *rows,
                "earliest",
                "latest",
                "open_days_lower",
                "open_days_upper",
                "season_risk",
                "safe_days",
            }
        ]
    )
    counts = {"limit_met": "open_days", "earliest": "open_days_lower", "latest": "open_days_upper"}
    return rows.assign(**{name: dates(rows[name], rows[days]) for name, days in counts.items()})


def _season_layout(rows: pd.DataFrame, level: float, risk: float) -> dict[str, Any]:
    values = {
        "limit_met": "Met on",
        "open_days": "Open days",
        "earliest": (f"{rate(level)} interval", "Earliest"),
        "latest": (f"{rate(level)} interval", "Latest"),
        "season_risk": "Risk (%)",
        "safe_days": f"Days at {rate(risk)} risk",
    }
    unknown = " A dash is unknown." * bool(rows[list(values)].isna().any().any())
    return {
        "values": values,
        "formats": {"season_risk": chance, "open_days": 0, "safe_days": 0} | _NAMES,
        "missing": "\u2014",
        "notes": [
            "Risk is the probability of exceeding the ACL in a season fixed at the open days "
            f"shown. The last column is the longest season with a risk of at most {rate(risk)}."
            + unknown
        ],
    }


def seasons(found: pd.DataFrame, projector: Projector) -> Exhibit:
    rows = _worded(found)
    names = {"alternative": "Alternative"} if found["alternative"].nunique() > 1 else {}
    layout = _season_layout(rows, projector.level, projector.risk)
    return table(rows, "seasons", rows=names | {"season": "Opens"}, csv=found, **layout)


def at_pace(found: pd.DataFrame) -> Exhibit:
    values = {
        "pace": "Share of the baseline's rates (%)",
        "limit_met": "Met on",
        "open_days": "Open days",
    }
    return table(
        _worded(found),
        "pace",
        rows={"basis": "Days to come land at"},
        values=values,
        bands="season" if "season" in found and found["season"].nunique() > 1 else None,
        formats={"pace": lambda share: points(share, 0), "open_days": 0},
        missing="\u2014",
        csv=found,
    )


def thin_cells(thin: pd.DataFrame) -> Exhibit:
    return confidential.exhibit(thin)


def baselines(
    projector: Projector, others: Sequence[Baseline], season: str, measure: Measure | None = None
) -> Exhibit:
    some = (replace(projector, baseline=x) for x in others)
    usable = (
        x
        for x in some
        if not x.count_closed or not np.isnan(x.baseline.take(x.baseline.history.closed_rate)).all()
    )
    found = pd.DataFrame(
        {"baseline": x.baseline.name} | x.of(season, measure).summary() for x in usable
    )
    rows = _worded(found)
    layout = _season_layout(rows, projector.level, projector.risk)
    layout["notes"] = ["Bold: the chosen baseline. " + layout["notes"][0]]
    return table(
        rows,
        "baselines",
        rows={"baseline": "Baseline"},
        bold=rows.index.to_series() == 0,
        csv=found,
        **layout,
    )


def ledger(book: Ledger, unit: str) -> Exhibit:
    values = {"limit": f"ACL ({UNITS[unit]})"} | (
        {"target": f"ACT ({UNITS[unit]})"} if book.has_target else {}
    )
    return table(
        book.steps(),
        "ledger",
        rows={"step": "Step"},
        values=values,
        formats=dict.fromkeys(values, 0) | {"step": _step_name},
        missing="\u2014",
    )


def _step_name(step: str) -> str:
    return step.replace("a payback", "an overage payback").replace("Catch t", "Annual catch t")


def rates(baseline: Baseline) -> Exhibit:
    found, unit = rates_by_period(baseline), UNITS[baseline.history.unit]
    top = f"Landings on an open day ({unit})"
    values: dict[str, Any] = {
        "years": "Years open",
        "rate": (top, "Used"),
        "lowest": (top, "Lowest year"),
        "highest": (top, "Highest year"),
    }
    if found["closed_rate"].notna().any():
        values["closed_rate"] = f"On a closed day ({unit})"
    notes = [
        "A dash is unknown. The lowest and highest are of the years in which every group was open."
        * bool(found[list(values)].isna().any().any()),
        "Bold: borrowed, in whole or in part." * bool(found["borrowed"].any()),
    ]
    formats: dict[str, Any] = dict.fromkeys(values, 1) | {"years": 0}
    if found["pse"].notna().any():
        values |= {"pse": "PSE"} | ({"flags": "Flags"} if found["flags"].any() else {})
        formats["pse"] = lambda share: points(share, 0)
        notes.append(
            "PSE is the percent standard error of the rate used: *a*, above 30; *b*, above 50."
        )
    return table(
        found,
        "rates",
        rows={"period": "Period"},
        values=values,
        formats=formats,
        bold={"rate": found["borrowed"]},
        missing="\u2014",
        notes=[" ".join(notes)],
    )


def group_rates(baseline: Baseline) -> Exhibit:
    return table(
        rates_by_group(baseline),
        "group-rates",
        rows={"period": "Period"},
        across={"group": ""},
        values={"rate": ""},
        formats={"rate": 1},
        missing="\u2014",
    )


def while_closed(found: pd.DataFrame, unit: str, dead: Any, weight: float | None) -> Exhibit:
    """`dead` is each season's dead discards on closed days, or their share of the releases."""
    rows = found[["alternative", "season", "closed_landings", "closed_releases"]]
    rows = rows.assign(dead_releases=dead if np.ndim(dead) else rows["closed_releases"] * dead)
    rows["dead_release_pounds"] = rows["dead_releases"] * (weight or np.nan)
    titles = {
        "closed_landings": f"Landings ({UNITS[unit]})",
        "closed_releases": "Releases (fish)",
        "dead_releases": "Dead discards (fish)",
        "dead_release_pounds": "Dead discards (lb)",
    }
    values = {name: title for name, title in titles.items() if rows[name].notna().any()}
    names = {"alternative": "Alternative"} if found["alternative"].nunique() > 1 else {}
    return table(
        rows,
        "closed-season",
        rows=names | {"season": "Opens"},
        values=values,
        formats=dict.fromkeys(values, 0) | _NAMES,
        missing="\u2014",
    )


def hindcasts(past: pd.DataFrame, history: History, level: float) -> Exhibit:
    top = f"Forecast ({UNITS[history.unit]})"
    values = {
        "forecast": (top, "Estimate"),
        "lower": (top, "Lower"),
        "upper": (top, "Upper"),
        "landings": f"Landed ({UNITS[history.unit]})",
        "ratio": "Landed over forecast",
    }
    values |= {"at_pace": f"Forecast at pace ({UNITS[history.unit]})"} if "at_pace" in past else {}
    return table(
        past.drop(columns="miss"),
        "hindcasts",
        rows={"year": "Year", "baseline": "Baseline"},
        values=values,
        formats=dict.fromkeys(values, 0)
        | {"ratio": 2, "year": lambda x: history.calendar.year.other(x).name},
        bold=past["outside"],
        missing="\u2014",
        notes=[
            f"Bold: outside the {rate(level)} interval. Days that the baseline gives no rate for "
            "are left out."
        ],
    )


def hindcast_figure(past: pd.DataFrame, unit: str, level: float) -> Exhibit:
    ratios = past["ratio"]
    return figure(
        figures.hindcasts(past, UNITS[unit], rate(level)),
        "hindcasts",
        f"Landings ran from {number(ratios.min(), 2)} to {number(ratios.max(), 2)} times the "
        "forecast.",
    )


def cumulative(lead: Projection, unit: str) -> Exhibit:
    curve, met = lead.curve()[lead.first :].dropna(subset="landings"), lead.year.date(lead.met)
    curve = curve[: max(45, 3 * (lead.last - lead.first))] if len(curve) else lead.curve()
    so_far = lead.projector.so_far
    as_of = lead.year.date(so_far.place) if so_far else None
    outcome = (
        "stay below the ACL"
        if pd.isna(met)
        else f"reach {number(lead.ledger.target)} on {day(met)}"
    )
    drawing = figures.cumulative(
        curve, lead.ledger, met, UNITS[unit], rate(lead.projector.level), as_of
    )
    return figure(
        drawing, "cumulative", f"Projected landings rise from the opening day and {outcome}."
    )


def risk(projections: Mapping[str, Projection]) -> Exhibit:
    curves = {
        printed_name(name): x.curve()[x.days]
        for name, x in [item for item in projections.items() if not item[1].measure.needs][
            :_MOST_CURVES
        ]
    }
    first = next(iter(projections.values()))
    return figure(
        figures.risk(curves, first.projector.risk, len(projections)),
        "risk",
        "The probability of exceeding the ACL grows with the season, to "
        f"{percent(np.nanmax(first.chance), 0)}.",
    )


def risks(projections: Mapping[str, Projection], steps: int = 10) -> Exhibit:
    """The page has some lengths, and the saved table all."""
    every = pd.concat(
        [x.curve()[x.days].assign(season=name) for name, x in projections.items()],
        ignore_index=True,
    )
    every = every[["season", "open_days", "date", "landings", "lower", "upper", "chance"]]
    longest = (
        min(every["open_days"].max(), 2 * every["open_days"][every["chance"] < 0.9].max() + 1)
        if (every["chance"] < 0.9).any()
        else steps
    )
    step = next(x for x in (1, 2, 5, 10, 15, 30, 45) if x * steps >= longest)
    rows = every[(every["open_days"] % step == 0) & (every["open_days"] <= step * steps)]
    return table(
        rows.rename(columns={"season": "name"}),
        "risk",
        rows={"name": "Season"},
        across={"open_days": "Open days"},
        values={"chance": ""},
        formats={"chance": chance} | _NAMES,
        missing="\u2014",
        csv=every,
    )


def what_if(projector: Projector, opens: Sequence[str], measures: Mapping[str, Measure]) -> Exhibit:
    """The given openings and the first of each month, under each rule and some further cuts."""
    year = projector.baseline.year
    firsts = [f"{MONTHS[month - 1][:3]} 1" for month in year.days.month[year.days.day == 1]]
    # A year that is under way has opened, and a long list of choices gets no more.
    many = len(opens) * len(measures) > _MOST_CHOICES
    firsts = [] if projector.so_far or many else firsts
    cuts = (0,) if many else (0, 0.1, 0.2, 0.3, 0.4, 0.5)
    found = pd.DataFrame(
        {"season": season, "alternative": printed_name(name), "cut": rate(cut) if cut else "None"}
        | some.summary()
        for season in dict.fromkeys([*map(year.described, opens), *firsts])
        for name, measure in measures.items()
        for cut in cuts
        if (
            some := projector.of(season.replace("from ", ""), measure.less(Measure(1 - cut)))
        ).days.any()
    )
    rows = _worded(found).fillna(dict.fromkeys(["limit_met", "earliest", "latest"], "unknown"))
    return {
        "data": rows.assign(
            season_risk=rows["season_risk"].map(lambda x: "unknown" if pd.isna(x) else chance(x)),
            words=[
                f"Opens {row.season}, under {row.alternative}"
                + ("" if row.cut == "None" else f", less {row.cut}")
                + (f". Unknown, since it needs {row.needs}" if row.needs else "")
                + "."
                for row in rows.itertuples()
            ],
        ),
        "label": "season",
        "words": "words",
        "controls": {
            "season": "Opens",
            "alternative": "Rules",
            "cut": "Further reduction in daily landings",
        },
        "values": {
            "limit_met": "Met on",
            "open_days": "Open days",
            "earliest": "Earliest",
            "latest": "Latest",
            "season_risk": "Probability of exceeding the ACL (%)",
            "safe_days": f"Days at {rate(projector.risk)} risk",
        },
    }
