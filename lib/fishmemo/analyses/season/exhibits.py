"""The tables and figures of `season_length`, and those that `trip_limits` shares."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses import confidential
from fishmemo.analyses.exhibits import Exhibit, figure, table, under
from fishmemo.analyses.harvest.exhibits import chance
from fishmemo.analyses.season import by_year, figures
from fishmemo.analyses.season.baseline import Baseline
from fishmemo.analyses.season.calendar import short
from fishmemo.analyses.season.history import History
from fishmemo.analyses.season.ledger import Ledger
from fishmemo.analyses.season.measures import Measure
from fishmemo.analyses.season.projection import Projection, Projector
from fishmemo.analyses.season.rates import rates_by_group, rates_by_period
from fishmemo.analyses.season.result import UNITS as UNITS
from fishmemo.analyses.season.result import SeasonLength
from fishmemo.formats import day, number, percent, points, rate
from fishmemo.headings import printed_name
from fishmemo.inputs.dates import MONTHS
from fishmemo.units import POUNDS

_MOST_CURVES = 6
_MOST_CHOICES = 100
_SEASON = ["limit_met", "open_days", "earliest", "latest", "season_risk", "safe_days"]


def dates(found: pd.Series, days: pd.Series | None = None) -> pd.Series:
    """Dates in words. A missing one is `Not met`, unless its count of `days` is missing too."""
    words = found.map(lambda x: "Not met" if pd.isna(x) else short(x)).astype(object)
    return words if days is None else words.mask(days == 0, "Stays shut").where(days.notna())


def _worded(rows: pd.DataFrame) -> pd.DataFrame:
    counts = {"limit_met": "open_days", "earliest": "open_days_lower", "latest": "open_days_upper"}
    rows = rows.reindex(columns=[*dict.fromkeys([*rows, *_SEASON, *counts.values()])])
    return rows.assign(**{name: dates(rows[name], rows[days]) for name, days in counts.items()})


def _naming(found: pd.DataFrame) -> list[str]:
    return ["alternative", "season"] if found["alternative"].nunique() > 1 else ["season"]


def _season_layout(
    found: pd.DataFrame, label: str, rows: list[str], projector: Projector, note: str = ""
) -> Exhibit:
    worded, risk = _worded(found), rate(projector.risk)
    unknown = " A dash is unknown." if worded[_SEASON].isna().any(axis=None) else ""
    return table(
        worded,
        label,
        rows,
        _SEASON,
        units={"level": rate(projector.level), "risk": risk},
        notes=[
            f"{note}Risk is the probability of exceeding the ACL in a season fixed at the open "
            f"days shown. The last column gives the longest season with a risk of at most {risk}."
            f"{unknown}"
        ],
        csv=found,
    )


def seasons(found: pd.DataFrame, projector: Projector) -> Exhibit:
    return _season_layout(found, "seasons", _naming(found), projector)


def at_pace(found: pd.DataFrame) -> Exhibit:
    return table(
        _worded(found),
        "pace",
        ["basis"],
        ["pace", "limit_met", "open_days"],
        bands="season" if "season" in found and found["season"].nunique() > 1 else None,
        titles={"basis": "Days to come land at"},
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
    layout = _season_layout(
        found, "baselines", ["baseline"], projector, "Bold: the chosen baseline. "
    )
    return layout | {"bold": found.index.to_series() == 0}


def ledger(book: Ledger, unit: str) -> Exhibit:
    return table(
        book.steps(),
        "ledger",
        ["step"],
        ["limit", "target"],
        hidden=[] if book.has_target else ["target"],
        units={"unit": UNITS[unit]},
        formats={"step": _step_name},
    )


def _step_name(step: str) -> str:
    return step.replace("a payback", "an overage payback").replace("Catch t", "Annual catch t")


def rates(baseline: Baseline) -> Exhibit:
    found = rates_by_period(baseline)
    daily = found[["rate", "lowest", "highest"]].join(
        found[["closed_rate"]].dropna(axis=1, how="all")
    )
    notes = {
        "A dash is unknown. The lowest and highest are of the years in which every group was "
        "open.": daily.isna().any(axis=None),
        "Bold: borrowed, in whole or in part.": found["borrowed"].any(),
        "PSE is the percent standard error of the rate used: *a*, above 30; *b*, above 50.": found[
            "pse"
        ]
        .notna()
        .any(),
    }
    return table(
        found,
        "rates",
        ["period"],
        ["years", "rate", "lowest", "highest", "closed_rate", "pse", "flags"],
        units={"unit": UNITS[baseline.history.unit]},
        titles={"period": "Period", "years": "Years open"},
        formats={"years": 0, "pse": lambda share: points(share, 0)},
        bold={"rate": found["borrowed"]},
        notes=[" ".join(note for note, applies in notes.items() if applies)],
    )


def group_rates(baseline: Baseline) -> Exhibit:
    layout = {"across": {"group": ""}, "titles": {"period": "Period"}}
    return table(rates_by_group(baseline), "group-rates", ["period"], ["rate"], **layout)


def while_closed(found: pd.DataFrame, unit: str, dead: Any, weight: float | None) -> Exhibit:
    """`dead` is each season's dead discards on closed days, or their share of the releases."""
    rows = found[["alternative", "season", "closed_landings", "closed_releases"]]
    rows = rows.assign(dead_releases=dead if np.ndim(dead) else rows["closed_releases"] * dead)
    rows["dead_release_pounds"] = rows["dead_releases"] * (weight or np.nan)
    return table(
        rows,
        "closed-season",
        _naming(found),
        ["closed_landings", "closed_releases", "dead_releases", "dead_release_pounds"],
        units={"unit": UNITS[unit]},
        titles={
            "dead_releases": "Dead discards (fish)",
            "dead_release_pounds": f"Dead discards ({POUNDS})",
        },
    )


def hindcasts(past: pd.DataFrame, history: History, level: float) -> Exhibit:
    unit = UNITS[history.unit]
    return table(
        past.drop(columns="miss"),
        "hindcasts",
        ["year", "baseline"],
        ["forecast", "lower", "upper", "landings", "ratio", "at_pace"],
        units={"unit": unit},
        titles=under(f"Forecast ({unit})", forecast="Estimate", lower="Lower", upper="Upper")
        | {"landings": f"Landed ({unit})", "ratio": "Landed over forecast"},
        formats=dict.fromkeys(["forecast", "lower", "upper"], 0)
        | {"year": lambda x: history.calendar.year.other(x).name},
        bold=past["outside"],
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
    as_of = lead.year.date(so_far.last_day) if so_far else None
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
        ["name"],
        ["chance"],
        across=["open_days"],
        titles={"name": "Season"},
        formats={"name": printed_name},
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


def other_choices(seasons: pd.DataFrame) -> str:
    """What the seasons after the first differ in, such as `alternatives` or `opening date`."""
    words = {"alternative": "alternative", "season": "opening date"}
    ending = "s" if len(seasons) > 2 else ""
    return " and ".join(
        word + ending for name, word in words.items() if seasons[name].nunique() > 1
    )


# Those below take the result, so that a notebook need not know how it was worked out.


def seasons_table(result: SeasonLength) -> Exhibit:
    return seasons(result.seasons, result.projector)


def rates_table(result: SeasonLength) -> Exhibit:
    return rates(result.baseline)


def group_rates_table(result: SeasonLength) -> Exhibit:
    return group_rates(result.baseline)


def running_total(result: SeasonLength) -> Exhibit:
    return cumulative(result.lead, result.limit_unit)


def risk_figure(result: SeasonLength) -> Exhibit:
    return risk(result.projections)


def risk_table(result: SeasonLength) -> Exhibit:
    return risks(result.projections)


def baselines_table(result: SeasonLength) -> Exhibit:
    return baselines(result.projector, result.baselines, result.opens[0], result.lead.measure)


def hindcasts_table(result: SeasonLength) -> Exhibit:
    return hindcasts(result.hindcasts, result.history, result.projector.level)


def what_if_panel(result: SeasonLength) -> Exhibit:
    return what_if(result.projector, result.opens, result.measures)


def _with_plans(found: pd.DataFrame) -> pd.DataFrame:
    names = [
        found[x].map(printed_name) for x in ("alternative", "season") if found[x].nunique() > 1
    ]
    plan = (
        pd.concat(names, axis=1).agg(", ".join, axis=1)
        if names
        else found["alternative"].map(printed_name)
    )
    return found.assign(plan=plan, choice=plan)


def closing_dates(result: SeasonLength, at_baseline: bool = False) -> Exhibit:
    return by_year.closing_dates(
        _with_plans(result.seasons), result.seasons, result.year, at_baseline
    )


def overview(result: SeasonLength) -> str:
    return by_year.overview(_with_plans(result.seasons), result.year)


def on_catch_rates(result: SeasonLength) -> str:
    rows = _with_plans(result.seasons)
    return by_year.on_catch_rates(rows, result.year, result.catch_rates, result.fleets)
