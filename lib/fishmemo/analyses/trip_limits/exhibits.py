"""The tables and figures of `trip_limits`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import cast

import pandas as pd

from fishmemo.analyses.exhibits import Exhibit, figure, table, under
from fishmemo.analyses.plotting import GRAY, SHADES, panels, tick_as
from fishmemo.analyses.season import by_year
from fishmemo.analyses.season.calendar import short
from fishmemo.analyses.season.exhibits import UNITS as UNITS
from fishmemo.analyses.season.exhibits import at_pace as at_pace
from fishmemo.analyses.season.exhibits import cumulative as cumulative
from fishmemo.analyses.season.exhibits import dates
from fishmemo.analyses.season.exhibits import ledger as ledger
from fishmemo.analyses.season.exhibits import rates as rates
from fishmemo.analyses.season.exhibits import thin_cells as thin_cells
from fishmemo.analyses.season.ledger import Ledger
from fishmemo.analyses.season.projection import Projection
from fishmemo.analyses.trip_limits.limits import TripLimitBasis
from fishmemo.analyses.trip_limits.result import TripLimits
from fishmemo.analyses.trip_limits.seasons import Seasons
from fishmemo.formats import brief, number, percent, points, rate, sentence
from fishmemo.formats import runs as runs
from fishmemo.inputs.dates import month_name as month_name
from fishmemo.units import POUNDS


def _rises(found: pd.DataFrame) -> list[str]:
    return ["A reduction below zero is an increase."] if (found["reduction"] < 0).any() else []


def cuts(found: pd.DataFrame) -> Exhibit:
    notes = _rises(found) + (["Changes are taken before rounding."] if "revenue" in found else [])
    return table(
        found,
        "reductions",
        ["name"],
        [
            "landings",
            "reduction",
            "trips_affected",
            "vessels_affected",
            "revenue",
            "revenue_change",
        ],
        titles={"name": "Trip limit"}
        | under("Landings", landings="Pounds", reduction="Reduction (%)"),
        notes=[" ".join(notes)],
    )


def cuts_by(found: pd.DataFrame, by: str) -> Exhibit:
    return table(
        # Today's limit is shown only if every other is withheld.
        found[(found["name"] != found["name"].iloc[0]) | (found["name"].nunique() == 1)],
        f"reductions-by-{by}",
        ["name"],
        ["reduction"],
        across={by: ""},
        titles={"name": "Trip limit"},
        formats={"month": lambda month: month_name(month)[:3]},
        notes=_rises(found),
        csv=found,
    )


def _class_names(classes: pd.DataFrame) -> list[str]:
    pairs = zip(classes["above"], classes["up_to"], strict=True)
    return [f"{brief(a)}\u2013{brief(b)}" if pd.notna(b) else f"Over {brief(a)}" for a, b in pairs]


def distribution(classes: pd.DataFrame, unit: str) -> Exhibit:
    return table(
        classes.assign(name=_class_names(classes)),
        "distribution",
        ["name"],
        ["trips", "share", "landings_share"],
        titles={"name": f"Landings a trip ({UNITS[unit]})", "share": "Share of trips (%)"},
        formats={"share": points},
        notes=["A class takes in its upper edge."],
        csv=classes,
    )


def distribution_figure(classes: pd.DataFrame, trips: TripLimitBasis) -> Exhibit:
    drawing, (axes,) = panels(height=2.6)
    names = _class_names(classes)
    for shift, column, label, color in (
        (-0.2, "share", "Trips", SHADES[1]),
        (0.2, "landings_share", "Landings", SHADES[3]),
    ):
        axes.bar(classes.index + shift, classes[column], 0.4, color=color, label=label)
    axes.set_xticks(
        classes.index, [x.replace("\u2013", "\u2013\n").replace(" ", "\n") for x in names], size=9
    )
    axes.set(
        xlabel=f"Landings a trip, as reported ({UNITS[trips.unit]})", ylabel="Share of the total"
    )
    tick_as(axes, "y", "percent")
    axes.legend(labelcolor=GRAY)
    most = classes["share"].idxmax()
    alt = (
        f"Bars by size of trip. The commonest, {names[most]}, has "
        f"{percent(classes['share'][most], 0)} of the trips."
    )
    return figure(drawing, "distribution", alt)


def _worded(found: pd.DataFrame) -> pd.DataFrame:
    counts = {"limit_met": "open_days", "earliest": "open_days_lower", "latest": "open_days_upper"}
    return found.assign(
        plan=found["name"] + found["step_down"].map({True: ", stepping down", False: ""}),
        steps_down=found["steps_down"].map(lambda x: None if pd.isna(x) else short(x)),
        **{name: dates(found[name], found[days]) for name, days in counts.items() if name in found},
    )


def _bands(found: pd.DataFrame) -> str | None:
    return "season" if found["season"].nunique() > 1 else None


def seasons(found: pd.DataFrame, level: float) -> Exhibit:
    return table(
        _worded(found.sort_values("opens", kind="stable")),
        "seasons",
        ["plan"],
        ["quota", "steps_down", "limit_met", "open_days", "earliest", "latest"],
        hidden=[] if _bands(found) else ["quota"],
        units={"level": rate(level)},
        bands=_bands(found),
        csv=found,
    )


def distribution_bars(result: TripLimits) -> Exhibit:
    return distribution_figure(result.distribution, result.trips)


def rates_table(result: TripLimits) -> Exhibit:
    return rates(result.baseline)


def running_total(result: TripLimits) -> Exhibit:
    """The whole year's landings under the status quo, against its whole quota."""
    model = cast(Seasons, result.model)
    found = model.projection(result.options[0], result.level, model.open_days)
    projector = replace(found.projector, ledger=cast(Ledger, result.ledger))
    return cumulative(Projection(projector, model.open_days, found.measure), "pounds")


def past_seasons(found: pd.DataFrame) -> Exhibit:
    note = "A dash means that the season would have run into days that were closed that year."
    return table(
        _worded(found.iloc[found["season"].factorize()[0].argsort(kind="stable")]),
        "past-seasons",
        ["plan"],
        ["limit_met"],
        across={"year": ""},
        bands=_bands(found),
        notes=[note] if found["open_days"].isna().any() else [],
        csv=found,
    )


def what_if(found: pd.DataFrame, by_quota: Sequence[tuple[float, pd.DataFrame]]) -> Exhibit:
    """From the cuts, and the seasons under each of some quotas."""
    rows = found.assign(**{x: 100 * found[x] for x in ("reduction", "trips_affected")})
    controls = {"name": "Trip limit"}
    values = {"reduction": "Reduction in landings (%)", "trips_affected": "Trips affected (%)"}
    if by_quota:
        every = _worded(
            pd.concat(
                [x.assign(amount=number(amount)) for amount, x in by_quota], ignore_index=True
            )
        )
        controls |= {"step_down": "Step down", "amount": f"Quota ({POUNDS})"}
        keys = every[list(controls)].drop_duplicates().reset_index(drop=True)
        for season, some in every.groupby("season", sort=False):
            for name, title in {"limit_met": "met on", "open_days": "open days"}.items():
                values[f"{season} {name}"] = (
                    f"{season}: {title}" if _bands(every) else sentence(title)
                )
                keys[f"{season} {name}"] = (
                    some[name].fillna("unknown") if name == "limit_met" else some[name]
                ).to_numpy()
        rows = keys.assign(step_down=keys["step_down"].map({True: "Yes", False: "No"})).merge(
            rows[["name", "reduction", "trips_affected"]], how="left"
        )
    return {
        "data": rows,
        "label": "trip-limits",
        "controls": controls,
        "values": values,
        "places": {"reduction": 1, "trips_affected": 1},
    }


def _with_plans(found: pd.DataFrame) -> pd.DataFrame:
    plan = _worded(found)["plan"]
    # A season's name ends on February 29 in some years, so it is told by its first day.
    opens = found["opens"].map(short)
    return found.assign(plan=plan, choice=plan + ", from " + opens if opens.nunique() > 1 else plan)


def closing_dates(result: TripLimits, at_baseline: bool = False) -> Exhibit:
    return by_year.closing_dates(
        _with_plans(result.seasons), result.seasons, result.year, at_baseline
    )


def overview(result: TripLimits) -> str:
    return by_year.overview(_with_plans(result.seasons), result.year)


def on_catch_rates(result: TripLimits) -> str:
    rows = _with_plans(result.seasons)
    return by_year.on_catch_rates(rows, result.year, result.catch_rates, result.fleets)
