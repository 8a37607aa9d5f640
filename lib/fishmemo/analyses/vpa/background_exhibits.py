"""The tables and figures on an assessment's landings, growth, conversions and limits."""

from collections.abc import Mapping

import pandas as pd

from fishmemo.analyses.exhibits import Auditor, Exhibit, figure, table
from fishmemo.analyses.vpa import background, figures
from fishmemo.formats import (
    brief,
    percent,
    points,
    span,
)
from fishmemo.models.growth import VonBertalanffy
from fishmemo.models.savings import trips_by_catch

_BY_YEAR = {"rows": {"series": "Landings"}, "bands": "group", "across": {"year": ""}}


def _as_given(audit: Auditor) -> list[str]:
    return ["As printed. These cannot be recomputed."] if audit.citation else []


def landings(landed: pd.DataFrame, audit: Auditor) -> Exhibit:
    marked = audit.compare("amount", landed, ["series", "year"])
    return _BY_YEAR | table(
        landed, "landings", values={"amount": ""}, formats={"amount": 1}, marked=marked
    )


def landings_lines(landed: pd.DataFrame) -> Exhibit:
    top = landed.loc[landed["amount"].idxmax()]
    alt = f"Panels of lines. The highest point is {top['series']} in {top['year']}."
    return figure(figures.landings(landed), "landings", alt)


def landings_shares(landed: pd.DataFrame, audit: Auditor) -> Exhibit:
    parts = landed.dropna(subset="share")
    return _BY_YEAR | table(
        parts.assign(group="Share of " + parts["part_of"].str.lower() + " (%)"),
        "landings-shares",
        values={"share": ""},
        formats={"share": lambda share: points(share, 0)},
        marked=audit.compare("share", landed, ["series", "year"]),
    )


def mean_weight(weighed: pd.DataFrame, mean_weight: background.MeanWeight) -> Exhibit:
    return table(
        weighed.assign(name=f"Weight ({mean_weight['unit']})"),
        "mean-weight",
        rows={"name": "Year"},
        across={"year": ""},
        values={"mean_weight": ""},
        formats={"mean_weight": 1},
        csv=weighed,
    )


def growth(
    curves: Mapping[str, VonBertalanffy], fits: bool, length_unit: str, audit: Auditor
) -> Exhibit:
    rows = background.curve_table(curves)
    return table(
        rows,
        "growth",
        rows={"name": "Curve"},
        values={
            "linf": f"L∞ ({length_unit})",
            "k": ("Young fish", "K"),
            "t0": ("Young fish", "t₀"),
            "k2": ("Older fish", "K₂"),
            "t2": ("Older fish", "t₂"),
            "transition": "Transition age",
        },
        formats=dict.fromkeys(["k", "k2"], 3 if fits else 2)
        | dict.fromkeys(["t0", "t2", "transition"], 2)
        | {"linf": 1},
        marked={"transition": audit.compare("transition", rows, ["name"])},
        missing="—",
    )


def growth_lines(
    curves: Mapping[str, VonBertalanffy], samples: pd.DataFrame | None, max_age: int, unit: str
) -> Exhibit:
    asymptotes = span(curve.linf for curve in curves.values())
    alt = f"Curves that rise steeply and level off, with asymptotes of {asymptotes} {unit}."
    return figure(figures.growth(curves, samples, max_age, unit), "growth", alt)


def weights(relations: pd.DataFrame, weight_unit: str, audit: Auditor) -> Exhibit:
    return table(
        relations,
        "weights",
        rows={"source": "Sample"},
        values={
            "n": "Fish",
            "base": "Base",
            "unit": "Length in",
            "log_a": "Intercept",
            "b": "Slope",
            "r2": "r²",
            "weight": f"Weight ({weight_unit})",
        },
        formats={"n": 0, "log_a": 2, "b": 2, "r2": 2, "weight": 0},
        marked={"weight": audit.compare("weight", relations, ["source"])},
        missing="—",
    )


def lengths(relations: pd.DataFrame, length_unit: str, audit: Auditor) -> Exhibit:
    return table(
        relations,
        "lengths",
        rows={"source": "Sample", "gives": "Length", "from": "From"},
        values={"intercept": f"Intercept ({length_unit})", "slope": "Slope", "n": "Fish", "r": "r"},
        formats={"intercept": 2, "slope": 2, "n": 0, "r": 3},
        missing="—",
        notes=_as_given(audit),
    )


def estimates(local: pd.DataFrame, audit: Auditor) -> Exhibit:
    local = local.assign(sum=local["f"] + local["m"])
    heads = {"z": "Z", "z_high": "Up to", "f": "F", "m": "M", "sum": "F + M"}
    return table(
        local,
        "estimates",
        rows={"method": "Method"},
        bands="area",
        values=heads,
        formats=dict.fromkeys(heads, 2),
        marked={"sum": audit.compare("sum", local, ["area", "method"])},
        missing="—",
        notes=["All but the last column are as printed."] if audit.citation else [],
    )


def size_limits(sizes: pd.DataFrame, unit: str, audit: Auditor) -> Exhibit:
    return table(
        sizes.assign(limit=sizes["limit"].str.capitalize() + f" size ({unit})"),
        "size-limits",
        rows={"year": "Year"},
        across={"limit": "", "size": ""},
        values={"saving": ""},
        formats={"saving": lambda share: points(share, 0), "size": brief},
        missing="< 0.5",
        notes=_as_given(audit),
        csv=sizes,
    )


def bag_limits(bags: pd.DataFrame, audit: Auditor) -> Exhibit:
    return table(
        bags[["bag_limit", "fish", "saving"]],
        "bag-limits",
        rows={"bag_limit": "Bag (fish)"},
        values={"fish": "Fish within it", "saving": "Share protected"},
        formats={"bag_limit": 0, "fish": 0, "saving": 2},
        marked={"saving": audit.compare("bag_saving", bags, ["bag_limit"], "saving")},
    )


def fish_per_trip(bags: pd.DataFrame) -> Exhibit:
    trips = trips_by_catch(bags.set_index("bag_limit")["fish"])
    alt = f"Falling bars. {percent(trips.iloc[0] / trips.sum(), 0)} of the trips caught one fish."
    return figure(figures.fish_per_trip(trips), "fish-per-trip", alt)
