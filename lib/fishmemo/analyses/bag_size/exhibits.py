"""The tables and figures of the memorandum on bag and size limits."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from fishmemo.analyses import anglers
from fishmemo.analyses.bag_size import advice, effects, figures, tables
from fishmemo.analyses.bag_size.options import Limits
from fishmemo.analyses.bag_size.stock import Fishery
from fishmemo.analyses.exhibits import Auditor, Exhibit, figure, table, under
from fishmemo.exchange import escape
from fishmemo.formats import (
    brief,
    percent,
    points,
    rate,
    sentence,
)
from fishmemo.inputs.fishery import limits as limit_files
from fishmemo.models.per_recruit import LifeHistory
from fishmemo.models.savings import OPTION
from fishmemo.parameters import Reading

_TARGET_NOTE = "Bold: SPR at or above the target of {{ target_spr | rate }}, before rounding."
_ARMS = {"arm": "", "size": ""}
_TITLES = {"kept": "Fish kept (%)", "spr": "Static SPR (%)"}

records, described, change_in_words = (
    anglers.accounting_layout,
    anglers.described,
    advice.change_in_words,
)


def regulations(limits: pd.DataFrame, length_unit: str) -> Exhibit:
    values, units = ["min_size", "max_size", "bag_limit", "notes"], {"length_unit": length_unit}
    return table(limits, "regulations", ["jurisdiction"], values, units=units, missing="none")


def limits_in_force(path: Path, length_unit: str, reading: Reading) -> Exhibit:
    return regulations(limit_files.read_regulations(path, reading), length_unit)


def other_angler_trips(retained: Path, reading: Reading) -> pd.DataFrame:
    """Those of another stock, to draw beside this one's."""
    return tables.angler_trips(limit_files.read_retained(retained, reading))


def fishing_mortality(fishery: Fishery) -> Exhibit:
    across = {"gear": "Fishing mortality (per year)"}
    return table(tables.f_by_gear(fishery), "fishing-mortality", ["age"], ["f"], across=across)


def lengths(shares: pd.DataFrame, limits: Limits, sector: str) -> Exhibit:
    peaks = (
        f"The {name} catch peaks at {x.idxmax():g} {limits.unit}." for name, x in shares.items()
    )
    alt = f"Lines of catch share against length. {' '.join(peaks)}"
    return figure(figures.length_frequencies(shares, limits), f"{sector}-lengths", alt)


def length_frequency(
    anglers_lengths: pd.DataFrame, commercial_lengths: pd.DataFrame, length_unit: str
) -> Exhibit:
    return table(
        tables.tidy(anglers_lengths.combine_first(commercial_lengths), "sample", "share"),
        "length-frequency",
        ["length"],
        ["share"],
        units={"length_unit": length_unit},
        across={"sample": ""},
        formats={"share": 3, "sample": sentence},
        notes=["Each class is named by its lower edge. The last holds all longer fish."],
    )


def age_length_key(fishery: Fishery, length_unit: str) -> Exhibit:
    key = tables.tidy(fishery.key, "age", "share")
    if fishery.fish_aged is not None:
        key["sample_size"] = key["length"].map(fishery.fish_aged)
    sums = fishery.key.sum(axis=1)
    uneven = "".join(
        f" The row for {length:g} {escape(length_unit)} sums to {total:.3f}, and is used as given."
        for length, total in sums[((sums - 1).abs() > 0.01) & (sums > 0)].items()
    )
    return table(
        key,
        "age-length-key",
        [name for name in ("length", "sample_size") if name in key],
        ["share"],
        units={"length_unit": length_unit},
        across={"age": "Age (years)"},
        titles={"sample_size": "Fish aged"},
        formats={"share": 3, "sample_size": 0},
        notes=[f"The last age holds all older fish.{uneven}"],
    )


def retained(counts: pd.DataFrame, limits: Limits) -> Exhibit:
    shown = tables.with_no_slot(counts, limits)
    return table(
        shown, "retained", ["bag"], ["fish"], across=_ARMS, formats={"fish": 0}, csv=counts
    )


def catch_per_trip(trips_by_catch: Mapping[str, pd.DataFrame]) -> Exhibit:
    one, two = next(iter(trips_by_catch.values()))["share"].iloc[:2]
    return figure(
        figures.catch_per_trip({name: x for name, x in trips_by_catch.items() if len(x) > 1}),
        "catch-per-trip",
        f"Bars of the share of trips by number of fish. One fish accounts for {percent(one)} of "
        f"trips, and two for {percent(two)}.",
    )


def life_history(biology: pd.DataFrame, schedules: list[Any], length_unit: str) -> Exhibit:
    note = (
        "Growth: $b_0$ = {{ growth.b0 }}, $b_1$ = {{ growth.b1 }}, $k$ = {{ growth.k }}, "
        "$t_0$ = {{ growth.t0 }}. Weight: $a$ = {{ weight_length.a }}, "
        "$b$ = {{ weight_length.b }}; its unit cancels in SPR."
    )
    return table(
        tables.biology_rows(biology, schedules),
        "life-history",
        ["age"],
        ["natural_mortality", "length", "weight", "female_share", "maturity"],
        units={"length_unit": length_unit},
        formats={"length": 1, "natural_mortality": 2},
        notes=[note],
        csv=biology.reset_index(),
    )


def bag_savings(savings: pd.DataFrame, limits: Limits, audit: Auditor) -> Exhibit:
    shown, marked = (
        tables.with_no_slot(savings, limits),
        audit.compare("bag_saving", savings, OPTION, "saving"),
    )
    return table(
        shown, "bag-savings", ["bag"], ["saving"], across=_ARMS, marked=marked, csv=savings
    )


def example(by_length: pd.DataFrame, audit: Auditor) -> Exhibit:
    audit.compare("length_saving", by_length, ["sector", "length"], "saving")
    return table(
        by_length.drop_duplicates(["range", "sector"]),
        "example",
        ["range"],
        ["saving"],
        across={"sector": ""},
        titles={"range": "Length"},
        formats={
            "sector": lambda x: (
                "Recreational" if x == "recreational" else f"Commercial, {sentence(x)}"
            )
        },
        csv=by_length,
    )


def release_mortality(rates: pd.DataFrame, length_unit: str) -> Exhibit:
    titles = {"length": f"From length ({length_unit})", "rate": "Release mortality"}
    layout = {"titles": titles, "formats": {"rate": percent}}
    return table(rates, "release-mortality", ["gear", "length"], ["rate"], **layout)


def adjusted_f(
    f: pd.DataFrame, as_printed: pd.DataFrame, main: str, limits: Limits, audit: Auditor
) -> Exhibit:
    f_by_age, repeated = effects.by_age(f), effects.by_age(as_printed)
    f_differs = audit.compare("adjusted_f", f_by_age, [*effects.CASE, "age"], "f", repeated)
    return table(
        limits.arms(f_by_age[f_by_age["commercial"] == main]),
        "adjusted-f",
        ["age"],
        ["f"],
        across=_ARMS,
        bands="bag_limit",
        formats={"bag_limit": lambda bag: f"Bag of {bag:g} fish"},
        marked=f_differs,
        csv=f_by_age,
    )


def compared(
    benchmarks: pd.DataFrame, as_printed: pd.DataFrame, target: float, audit: Auditor
) -> Exhibit:
    """What sets apart the benchmarks that reach the target, and those that differ from print."""
    marked = {
        x: audit.compare(x, benchmarks, effects.CASE, repeated=as_printed)
        for x in ("escapement", "spr")
    }
    return {"bold": {"spr": benchmarks["spr"] >= target}, "marked": marked, "notes": [_TARGET_NOTE]}


def benchmarks(
    main: pd.DataFrame,
    benchmarks: pd.DataFrame,
    limits: Limits,
    escapement_age: int | None,
    marks: Exhibit,
) -> Exhibit:
    return marks | table(
        limits.arms(main),
        "benchmarks",
        ["bag_limit"],
        ["escapement", "spr"],
        across=_ARMS,
        stack=True,
        titles=_TITLES | {"escapement": f"Escapement through age {escapement_age} (%)"},
        csv=benchmarks,
    )


def what_if(results: pd.DataFrame, limits: Limits, target: float) -> Exhibit:
    """The arguments of `memo.what_if`. It opens on the largest bag at the current size limits."""
    first = (
        limits.at_current_slot(results)
        .sort_values("bag_limit", kind="stable", ascending=False)
        .index[:1]
    )
    rows = pd.concat([results.loc[first], results.drop(first)])
    titles = {
        "spr": "Static SPR (%)",
        "escapement": "Escapement (%)",
        "kept": "Anglers' fish still kept (%)",
    }
    values = {name: title for name, title in titles.items() if rows[name].notna().any()}
    return {
        "data": rows.assign(**{name: 100 * rows[name] for name in values}),
        "label": "limits",
        "controls": {
            "bag_limit": "Bag",
            "min_size": f"Minimum ({limits.unit})",
            "max_size": f"Maximum ({limits.unit})",
            "commercial": "Commercial assumption",
        },
        "values": values,
        "places": dict.fromkeys(values, 1),
        "goal": ("spr", 100 * target, f"the target of {rate(target)} SPR"),
    }


def spr_map(main: pd.DataFrame, limits: Limits, threshold: float, target: float) -> Exhibit:
    best, worst = main.loc[main["spr"].idxmax()], main.loc[main["spr"].idxmin()]
    return figure(
        figures.spr_map(limits.arms(main), threshold, target),
        "spr-map",
        f"A grid of options, shaded by SPR. It is highest, {percent(best['spr'])}, with "
        f"{best['name']}, and lowest, {percent(worst['spr'])}, with {worst['name']}.",
    )


def all_slots(main: pd.DataFrame, marks: Exhibit) -> Exhibit:
    return table(
        main.sort_values(["min_size", "max_size", "bag_limit"], na_position="first"),
        "all-slots",
        ["slot"],
        ["spr"],
        across=["bag_limit"],
        bold=marks["bold"],
        notes=marks["notes"],
        csv=main[[*OPTION, "spr"]],
    )


def commercial(others: pd.DataFrame, limits: Limits, marks: Exhibit) -> Exhibit:
    return marks | table(
        limits.arms(others),
        "commercial",
        ["bag_limit"],
        ["spr"],
        across=_ARMS,
        bands="commercial",
        formats={"commercial": lambda name: f"Assumption {sentence(name)}"},
        csv=others[[*effects.CASE, "spr"]],
    )


def least_restrictive(frontier: pd.DataFrame, others: pd.DataFrame) -> Exhibit:
    return table(
        frontier,
        "least-restrictive",
        ["bag_limit", "slot"],
        ["kept", "escapement", "spr"],
        bands="commercial" if len(others) else None,
        titles=_TITLES,
        formats={
            "kept": points,
            "commercial": lambda name: f"Commercial assumption {sentence(name)}",
        },
        csv=frontier[[*effects.CASE, "kept", "escapement", "spr"]],
    )


def sensitivity_curves(
    curves: pd.DataFrame, followed: list[str], threshold: float, target: float
) -> Exhibit:
    spr = curves["spr"][curves["name"] == followed[0]]
    return figure(
        figures.sensitivity(curves, followed, threshold, target),
        "sensitivity",
        f"Two panels of lines. For {followed[0]}, SPR runs from {percent(spr.max())} down to "
        f"{percent(spr.min())} over the range shown.",
    )


def sensitivity(sensitivity: pd.DataFrame) -> Exhibit:
    leading = under("The one that keeps most fish", bag_limit="Bag (fish)", slot="Slot", **_TITLES)
    return table(
        sensitivity,
        "sensitivity",
        ["level"],
        ["reaching", *leading],
        bands="factor",
        titles={"level": "Rate", "reaching": "Options that reach the target"} | leading,
        formats={"factor": advice.FACTORS.get, "level": rate, "bag_limit": brief, "kept": points},
        csv=sensitivity.drop(columns="slot"),
    )


def compare_text(
    fishery: Fishery, status_quo: pd.Series, angler_trips: pd.DataFrame, audit: Auditor
) -> None:
    """Compare the printed numbers that are in none of the tables."""
    audit.compare("total_f", fishery.f_at_age.reset_index(name="total_f"), ["age"])
    audit.compare_values(
        status_quo_escapement=status_quo["escapement"],
        status_quo_spr=status_quo["spr"],
        angler_trips=angler_trips["trips"].sum(),
        one_fish_share=angler_trips["share"].head(1).sum(),
        fish_aged=0 if fishery.fish_aged is None else fishery.fish_aged.sum(),
    )


def assessed_life(life: LifeHistory) -> Exhibit:
    output = life.reproduction / life.reproduction.max()
    rows = pd.DataFrame({"natural_mortality": life.natural_mortality, "output": output})
    layout = {"titles": {"output": "Spawning output, over its highest"}, "formats": {"output": 3}}
    return table(rows.reset_index(), "life-history", ["age"], [*rows], **layout)
