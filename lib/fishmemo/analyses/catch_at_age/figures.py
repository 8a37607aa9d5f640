"""Figures of a stock's history, which the summary and the fit share."""

import math
import textwrap
from collections.abc import Mapping

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fishmemo.analyses import plotting
from fishmemo.analyses.plotting import SHADES, literal


def series(axes: Axes, table: pd.DataFrame, label: str = "Estimate") -> None:
    """The `estimate` by `year`, with a band from `lower` to `upper` and the `truth`, if known."""
    (line,) = axes.plot(table["year"], table["estimate"], label=label)
    if "lower" in table and table["lower"].notna().any():
        bounds = table["year"], table["lower"], table["upper"]
        axes.fill_between(*bounds, color=line.get_color(), alpha=0.18, linewidth=0)
    if "truth" in table:
        axes.plot(table["year"], table["truth"], "k.", label="Truth")
    plotting.tick_as(axes, "x", "whole")


def histories(tables: Mapping[str, pd.DataFrame]) -> Figure:
    """A panel for each `series`, by the title of its axis."""
    figure, panels = plotting.panels(1, len(tables), 0.7 + 1.6 * len(tables), sharex=True)
    for axes, (title, table) in zip(panels, tables.items(), strict=True):
        series(axes, table)
        axes.set(ylabel=literal(title), ylim=(0, None))
        plotting.tick_as(axes, "y", "count")
    if any("truth" in table for table in tables.values()):
        plotting.legend_below(figure, panels[0])
    return figure


def abundance(numbers: pd.DataFrame, adult_age: int) -> Figure:
    """Numbers of young fish, of adults, and of all."""
    young = numbers.columns < adult_age
    parts = {
        f"Under age {adult_age}": numbers.loc[:, young],
        f"Age {adult_age} and older": numbers.loc[:, ~young],
        "All ages": numbers,
    }
    figure, (axes,) = plotting.panels(height=2.6)
    for name, part in parts.items():
        axes.plot(part.sum(axis=1), label=name)
    axes.set(ylabel="Fish at the start of the year", ylim=(0, None))
    plotting.tick_as(axes, "x", "whole")
    plotting.tick_as(axes, "y", "count")
    plotting.legend_below(figure, axes)
    return figure


def fleet_f(by_fleet: Mapping[str, pd.DataFrame]) -> Figure:
    """Each fleet's F on its most selected age."""
    figure, (axes,) = plotting.panels(height=2.8)
    for name, f in by_fleet.items():
        axes.plot(f.max(axis=1), label=literal(name))
    axes.set(ylabel="Full F (per year)", ylim=(0, None))
    plotting.tick_as(axes, "x", "whole")
    plotting.legend_below(figure, axes, 3)
    return figure


def selectivities(table: pd.DataFrame) -> Figure:
    """A panel for each `fleet`, with its `selectivity` at `age` in each `block`."""
    fleets = list(table.groupby("fleet", sort=False))
    # Each legend stands above its curves, in rows of two.
    legend_rows = math.ceil(table.groupby("fleet")["block"].nunique().max() / 2)
    top = 1.12 + 0.15 * legend_rows
    figure, panels = plotting.small_multiples(len(fleets), 0.65 + top, sharey=True)
    for axes, (fleet, rows) in zip(panels, fleets, strict=True):
        for block, curve in rows.groupby("block", sort=False):
            axes.plot(curve["age"], curve["selectivity"], marker="o", label=block)
        axes.set(title=textwrap.fill(literal(fleet), 30), xlabel="Age (years)")
        axes.set(ylim=(0, top), yticks=[0, 0.5, 1])
        axes.legend(
            loc="upper left",
            ncols=2,
            fontsize=8,
            handlelength=1.8,
            handletextpad=0.3,
            labelspacing=0.2,
            columnspacing=0.6,
            borderpad=0,
        )
        plotting.tick_as(axes, "x", "whole")
    figure.supylabel("Selectivity", size=10)
    return figure


def shares(
    panels: Mapping[str, Mapping[str, pd.DataFrame]], levels: plotting.Goals | None = None
) -> Figure:
    """Named `series` of shares in titled panels, against any threshold and target `levels`."""
    figure, drawn = plotting.panels(len(panels), height=2.4, sharey=True, sharex=True)
    for axes, (title, lines) in zip(drawn, panels.items(), strict=True):
        for label, table in lines.items():
            series(axes, table, literal(label))
        axes.set(title=title, ylim=(0, 1))
        plotting.tick_as(axes, "y", "percent")
        if levels:
            plotting.goals(axes, *levels, named=axes is drawn[-1])
    if len(drawn[-1].get_legend_handles_labels()[0]) > 1:
        plotting.legend_below(figure, drawn[-1], 3)
    return figure


def plus_group(table: pd.DataFrame) -> Figure:
    """The plus group against plain decay, and its share of the stock."""
    figure, (numbers, share) = plotting.panels(2, height=2.6)
    numbers.plot(table["plus"], "o", label="Model")
    numbers.plot(table["decay"], label="Exponential curve")
    numbers.set(ylabel="Fish in the plus group", ylim=(0, None))
    share.plot(table["share"], color=SHADES[2])
    share.set(ylabel="Share of all fish", ylim=(0, None))
    for axes in (numbers, share):
        plotting.tick_as(axes, "x", "whole")
    plotting.tick_as(numbers, "y", "count")
    plotting.tick_as(share, "y", "percent")
    plotting.legend_below(figure, numbers)
    return figure


def adult_f(curve: pd.Series, age: int, threshold: float, target: float) -> Figure:
    """Static SPR against the F on adults."""
    figure, (axes,) = plotting.panels(height=2.5)
    axes.plot(curve)
    plotting.goals(axes, threshold, target)
    axes.set_ylim(0, 1)
    plotting.tick_as(axes, "y", "percent")
    axes.set(xlabel=f"F on ages {age} and older (per year)", ylabel="Static SPR", xlim=(0, None))
    return figure
