"""The figures of the harvest reduction memorandum."""

import textwrap

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from fishmemo.analyses import plotting
from fishmemo.analyses.plotting import GRAY, SHADES, literal
from fishmemo.formats import rate, sentence
from fishmemo.inputs.fishery.records import Records

MOST_OPTIONS_DRAWN = 18


def landings_profile(records: Records, unit: str) -> Figure:
    """Landings by the party's fish per angler and, where fish were measured, by length."""
    catch, lengths = records.catch, records.lengths
    landings = catch["kept"] * catch["expansion"]
    figure, panels = plotting.panels(2 if len(lengths) else 1, height=2.4)
    per_angler = catch.groupby("party")["counted"].transform("sum") / catch["anglers"]
    bars = {
        "Fish kept per angler, rounded up": landings.groupby(np.ceil(per_angler.round(9))).sum()
    }
    if len(lengths):
        within = lengths["fish"] / lengths.groupby("record")["fish"].transform("sum")
        width = 10 if unit == "mm" else 1
        classes = (lengths["length"] // width + 0.5) * width
        bars[f"Length ({unit})"] = (within * lengths["record"].map(landings)).groupby(classes).sum()
    for axes, (title, amounts) in zip(panels, bars.items(), strict=True):
        shares = amounts[amounts > 0] / amounts.sum()
        axes.bar(shares.index, shares, 8.5 if title.endswith("(mm)") else 0.85, color=SHADES[2])
        axes.set(xlabel=title, ylabel="Share of landings")
        plotting.tick_as(axes, "x", "whole")
        plotting.tick_as(axes, "y", "percent")
    return figure


def against_target(options: pd.DataFrame, measure: str, title: str, target: float | None) -> Figure:
    """Some options' reductions with their intervals, against the target if there is one."""
    shown = options.sort_values(measure, kind="stable")
    names = [textwrap.fill(literal(sentence(name)), 46) for name in shown["name"]]
    lines = sum(name.count("\n") * 0.55 + 1 for name in names)
    figure, (axes,) = plotting.panels(height=0.8 + 0.22 * lines)
    places = np.cumsum([1 + 0.55 * name.count("\n") for name in names], dtype=float)
    places -= [0.275 * name.count("\n") for name in names]
    reaches = (shown[measure] >= (target or 0)).to_numpy()
    axes.hlines(
        places, shown[f"{measure}_lower"], shown[f"{measure}_upper"], color=SHADES[2], linewidth=1.2
    )
    faces = np.where(reaches, SHADES[2], "white")
    axes.scatter(
        shown[measure],
        places,
        s=22,
        facecolors=faces,
        edgecolors=SHADES[2],
        zorder=3,
        clip_on=False,
    )
    if target is not None:
        axes.axvline(target, color=GRAY, linewidth=0.8)
        axes.text(
            target,
            1.01,
            f"Target, {rate(target)}",
            transform=axes.get_xaxis_transform(),
            ha="center",
            va="bottom",
            color=GRAY,
            size=9,
        )
    axes.set_yticks(places, names, fontsize=9, linespacing=0.95)
    axes.set(
        xlabel=title,
        xlim=(min(0, shown[f"{measure}_lower"].min()), None),
        ylim=(places[0] - 0.8, places[-1] + 0.8),
    )
    axes.grid(axis="y")
    plotting.tick_as(axes, "x", "percent")
    return figure
