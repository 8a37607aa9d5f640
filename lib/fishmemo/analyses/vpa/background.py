"""The assessment's supporting tables: landings, growth, conversions, tags and limits."""

from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pandas as pd
from typing_extensions import TypedDict

from fishmemo.analyses.biology import Curve
from fishmemo.errors import ParameterError, UserError
from fishmemo.formats import brief, number
from fishmemo.inputs.columns import YEAR, matched, one_of, optional_numbers, texts
from fishmemo.inputs.fishery.records import MILLIMETERS
from fishmemo.inputs.table import Column, read_table, refuse_rows
from fishmemo.models import growth_fit
from fishmemo.models.growth import VonBertalanffy
from fishmemo.models.mortality import f_from_tags
from fishmemo.parameters import Reading

# A curve is undetermined if its asymptote could be this many times the longest fish.
_UNDETERMINED = 2

_TABLES = {
    "landings": [
        *texts("group", "series"),
        YEAR,
        Column("amount", at_least=0),
        Column("part_of", "text", optional=True, blank=True),
    ],
    "length_conversions": [
        *texts("source", "gives", "from"),
        Column("intercept"),
        Column("slope"),
        *optional_numbers("n", "r"),
    ],
    "weight_conversions": [
        *texts("source"),
        *(Column(name) for name in ("log_a", "b")),
        one_of("base", "10", "e"),
        one_of("unit", "mm", "cm"),
        *optional_numbers("n", "r2"),
    ],
    "mortality_estimates": [*texts("area", "method"), *optional_numbers("z", "z_high", "f", "m")],
    "size_savings": [
        YEAR,
        one_of("limit", "minimum", "maximum"),
        Column("size"),
        Column("saving", blank=True, at_least=0, at_most=1),
    ],
    "bag_counts": [Column("bag_limit", "whole", blank=True, above=0), Column("fish", above=0)],
    "tag_returns": [Column("tagged", above=0), Column("returned", at_least=0)],
    "age_length": [
        Column("age", at_least=0),
        Column("length", above=0, aliases=("fl", "tl")),
        Column("fish", "whole", optional=True, at_least=0, at_most=100_000, counts="one fish"),
    ],
}


def read(kind: str, path: Path, reading: Reading | None) -> pd.DataFrame:
    """One of the supporting tables, by the name of its parameter."""
    keys = {
        "landings": ["group", "series", "year"],
        "bag_counts": ["bag_limit"],
        "size_savings": ["year", "limit", "size"],
    }
    table = read_table(path, _TABLES[kind], unique=keys.get(kind, []), reading=reading)
    if kind == "tag_returns":
        refuse_rows(
            table["returned"] > table["tagged"],
            str(path),
            "returned",
            "expected no more than were tagged",
        )
    if kind == "bag_counts" and table["bag_limit"].notna().all():
        raise UserError(f"{path}: expected a row with an empty bag limit, for all the fish")
    if kind == "age_length":
        each_fish = table.index.repeat(table.get("fish", 1))
        return table.loc[each_fish, ["age", "length"]]
    return table.reindex(columns=[column.name for column in _TABLES[kind]])


def with_shares(landings: pd.DataFrame, path: Path) -> pd.DataFrame:
    """The landings with the `share` of each that is `part_of` another series.

    A series that the table lacks is the sum of its parts, and is added.
    """
    landings = landings.assign(part_of=landings["part_of"].where(landings["part_of"] != ""))
    parts = landings.dropna(subset="part_of")
    summed = parts[~parts["part_of"].isin(landings["series"])]
    sums = summed.groupby(["group", "part_of", "year"], sort=False)["amount"].sum().reset_index()
    table = pd.concat([landings, sums.rename(columns={"part_of": "series"})], ignore_index=True)
    wholes = table[table["series"].isin(parts["part_of"])].set_index(["series", "year"])["amount"]
    if wholes.index.has_duplicates:
        raise UserError(f'{path}: two groups have a series that "part_of" names')
    whole = wholes.reindex(pd.MultiIndex.from_frame(table[["part_of", "year"]])).to_numpy()
    return table.assign(share=table["amount"] / np.where(whole > 0, whole, np.nan))


def weights_at(conversions: pd.DataFrame, millimeters: float) -> pd.Series:
    """The weight that each relation gives at one length."""
    base = conversions["base"].map({"10": 10, "e": np.e})
    length = millimeters / conversions["unit"].map(MILLIMETERS)
    return base ** conversions["log_a"] * length ** conversions["b"]


def on_undetermined(
    samples: pd.DataFrame, fit: growth_fit.GrowthFit, unit: str, max_age: int
) -> str:
    """Markdown for the first page if the aged fish do not show where growth levels off, or ""."""
    low, high = growth_fit.linf_interval(samples["age"], samples["length"], fit)
    longest = samples["length"].max()
    if high <= _UNDETERMINED * longest:
        return ""
    if np.isinf(high):
        interval = f"starts at {number(low)} {unit} and has no upper end"
    else:
        interval = f"runs from {number(low)} to {number(high)} {unit}"
    return (
        f"**The aged fish do not determine the growth curve.** Its asymptotic length is "
        f"{number(fit.curve.linf)} {unit}, with a 95% interval that {interval}. The longest fish "
        f"is {number(longest)} {unit} and the oldest is {brief(samples['age'].max())}, but the "
        f"curve is carried to age {max_age}. The weights of old fish, and so the yields and the "
        "spawning stock ratios, may be far off."
    )


def fitted_curves(samples: pd.DataFrame, path: Path) -> tuple[dict[str, growth_fit.GrowthFit], str]:
    """The single and double curves by name, and why the double one failed, if it did."""
    try:
        fits = {"Fitted, single": growth_fit.fit_single(samples["age"], samples["length"])}
    except growth_fit.FitError as error:
        raise UserError(f"{path}: the growth curve did not converge: {error}") from None
    try:
        return fits | {
            "Fitted, double": growth_fit.fit_double(samples["age"], samples["length"])
        }, ""
    except growth_fit.FitError as error:
        return fits, str(error)


def as_curve(curve: Curve) -> VonBertalanffy:
    """A curve from its parameters."""
    if ("k2" in curve) != ("t2" in curve):
        raise ParameterError("a double growth curve needs both k2 and t2")
    return VonBertalanffy(**curve)


def curve_table(curves: Mapping[str, VonBertalanffy]) -> pd.DataFrame:
    """Each curve's parameters and transition age, by its `name`."""
    rows = {
        name: asdict(curve) | {"transition": curve.transition} for name, curve in curves.items()
    }
    return pd.DataFrame(rows, dtype=float).T.reset_index(names="name")


def partition(z: pd.Series, m: Mapping[str, float], tag_f: Mapping[str, float]) -> pd.DataFrame:
    """Each scenario's Z as F and M, by each `method`."""
    rows = [
        (name, "Tag returns", z[name], tag_f[name], z[name] - tag_f[name])
        for name in z.index
        if name in tag_f
    ]
    rows += [
        (name, method, z[name], z[name] - rate, rate)
        for name in z.index
        for method, rate in m.items()
    ]
    rows.sort(key=lambda row: z.index.get_loc(row[0]))
    return pd.DataFrame(rows, columns=["scenario", "method", "z", "f", "m"])


def tag_mortality(
    returns: pd.DataFrame, z: pd.Series, loss: float, nonreporting: float
) -> dict[str, float]:
    """F from all the tags together, at each scenario's Z."""
    if not (z > 0).all() or max(loss, nonreporting) == 1:
        raise ParameterError(
            'parameter "tag_returns": F needs a Z above 0, and some tags kept and reported'
        )
    tagged, returned = returns["tagged"].sum(), returns["returned"].sum()
    return {
        name: f_from_tags(tagged, returned, rate, loss, 1 - nonreporting)
        for name, rate in z.items()
    }


class MeanWeight(TypedDict):
    """Two series of the landings, and the unit of the first over the second."""

    weight: str
    number: str
    unit: str


def mean_weights(landed: pd.DataFrame, names: MeanWeight, path: Path) -> pd.DataFrame:
    """The `mean_weight` of a fish in each year that has both series."""
    wide = landed.pivot_table("amount", "year", "series")
    weight, fish = (
        wide[matched(name, list(wide), "mean_weight", f"series of {path}")]
        for name in (names["weight"], names["number"])
    )
    return (weight / fish[fish > 0]).dropna().reset_index(name="mean_weight")
