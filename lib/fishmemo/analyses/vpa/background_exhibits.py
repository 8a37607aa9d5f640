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

_BY_YEAR = {"bands": "group", "across": {"year": ""}, "titles": {"series": "Landings"}}


def _as_given(audit: Auditor) -> list[str]:
    return ["As printed. These cannot be recomputed."] if audit.citation else []


def landings(landed: pd.DataFrame, audit: Auditor) -> Exhibit:
    layout = {
        "formats": {"amount": 1},
        "marked": audit.compare("amount", landed, ["series", "year"]),
    }
    return table(landed, "landings", ["series"], ["amount"], **layout) | _BY_YEAR


def landings_lines(landed: pd.DataFrame) -> Exhibit:
    top = landed.loc[landed["amount"].idxmax()]
    alt = f"Panels of lines. The highest point is {top['series']} in {top['year']}."
    return figure(figures.landings(landed), "landings", alt)


def landings_shares(landed: pd.DataFrame, audit: Auditor) -> Exhibit:
    parts = landed.dropna(subset="share")
    return _BY_YEAR | table(
        parts.assign(group="Share of " + parts["part_of"].str.lower() + " (%)"),
        "landings-shares",
        ["series"],
        ["share"],
        formats={"share": lambda share: points(share, 0)},
        marked=audit.compare("share", landed, ["series", "year"]),
    )


def mean_weight(weighed: pd.DataFrame, mean_weight: background.MeanWeight) -> Exhibit:
    return table(
        weighed.assign(name=f"Weight ({mean_weight['unit']})"),
        "mean-weight",
        ["name"],
        ["mean_weight"],
        across={"year": ""},
        titles={"name": "Year"},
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
        ["name"],
        ["linf", "k", "t0", "k2", "t2", "transition"],
        units={"length_unit": length_unit},
        titles={"name": "Curve"},
        formats=dict.fromkeys(["k", "k2"], 3 if fits else 2),
        marked={"transition": audit.compare("transition", rows, ["name"])},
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
        ["source"],
        ["n", "base", "unit", "log_a", "b", "r2", "weight"],
        units={"weight_unit": weight_unit},
        titles={
            "source": "Sample",
            "unit": "Length in",
            "log_a": "Intercept",
            "b": "Slope",
            "r2": "r²",
        },
        formats={"log_a": 2, "b": 2, "r2": 2, "weight": 0},
        marked={"weight": audit.compare("weight", relations, ["source"])},
    )


def lengths(relations: pd.DataFrame, length_unit: str, audit: Auditor) -> Exhibit:
    return table(
        relations,
        "lengths",
        ["source", "gives", "from"],
        ["intercept", "slope", "n", "r"],
        units={"length_unit": length_unit},
        titles={"source": "Sample", "gives": "Length", "r": "r"},
        formats={"r": 3},
        notes=_as_given(audit),
    )


def estimates(local: pd.DataFrame, audit: Auditor) -> Exhibit:
    local, values = local.assign(sum=local["f"] + local["m"]), ["z", "z_high", "f", "m", "sum"]
    return table(
        local,
        "estimates",
        ["method"],
        values,
        bands="area",
        titles={"z_high": "Up to", "sum": "F + M"},
        formats=dict.fromkeys(values, 2),
        marked={"sum": audit.compare("sum", local, ["area", "method"])},
        notes=["All but the last column are as printed."] if audit.citation else [],
    )


def size_limits(sizes: pd.DataFrame, unit: str, audit: Auditor) -> Exhibit:
    return table(
        sizes.assign(limit=sizes["limit"].str.capitalize() + f" size ({unit})"),
        "size-limits",
        ["year"],
        ["saving"],
        across={"limit": "", "size": ""},
        formats={"limit": str, "saving": lambda share: points(share, 0), "size": brief},
        missing="< 0.5",
        notes=_as_given(audit),
        csv=sizes,
    )


def bag_limits(bags: pd.DataFrame, audit: Auditor) -> Exhibit:
    return table(
        bags[["bag_limit", "fish", "saving"]],
        "bag-limits",
        ["bag_limit"],
        ["fish", "saving"],
        titles={"fish": "Fish within it", "saving": "Share protected"},
        formats={"fish": 0, "saving": 2},
        marked={"saving": audit.compare("bag_saving", bags, ["bag_limit"], "saving")},
    )


def fish_per_trip(bags: pd.DataFrame) -> Exhibit:
    trips = trips_by_catch(bags.set_index("bag_limit")["fish"])
    alt = f"Falling bars. {percent(trips.iloc[0] / trips.sum(), 0)} of the trips caught one fish."
    return figure(figures.fish_per_trip(trips), "fish-per-trip", alt)
