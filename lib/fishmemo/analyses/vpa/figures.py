"""The figures of the VPA memorandum."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from fishmemo.analyses import plotting
from fishmemo.analyses.plotting import GRAY, SHADES, literal
from fishmemo.analyses.vpa.runs import Series
from fishmemo.formats import rate
from fishmemo.models.growth import VonBertalanffy

OLDEST_DRAWN = 20
MOST_NAMED_YEARS = 6


def lines(
    panels: Mapping[str, Mapping[str, pd.Series]],
    xlabel: str,
    ylabel: str,
    own_legends: bool = False,
) -> Figure:
    """Named series in titled panels."""
    figure, drawn = plotting.small_multiples(len(panels), 2.3, columns=2)
    for axes, (title, curves) in zip(drawn, panels.items(), strict=True):
        for name, curve in curves.items():
            axes.plot(curve, label=literal(name))
        axes.set(title=literal(title), xlabel=xlabel, ylabel=ylabel, ylim=(0, None))
        plotting.tick_as(axes, "x", "whole")
        plotting.tick_as(axes, "y", "count")
        if own_legends and len(curves) > 1:
            axes.legend(fontsize=8, labelspacing=0.2, ncols=1 + len(curves) // 4)
            axes.set_ylim(0, 1.35 * axes.get_ylim()[1])
    if not own_legends:
        plotting.legend_below(figure, drawn[0])
    return figure


def landings(table: pd.DataFrame) -> Figure:
    """A panel for each group of landings."""
    panels = {
        group: {
            name: some.set_index("year")["amount"]
            for name, some in rows.groupby("series", sort=False)
        }
        for group, rows in table.groupby("group", sort=False)
    }
    return lines(panels, "", "", own_legends=True)


def growth(
    curves: Mapping[str, VonBertalanffy], samples: pd.DataFrame | None, oldest: int, unit: str
) -> Figure:
    """Single and double curves apart, over any aged fish."""
    ages = np.linspace(0, oldest, 200)
    panels: dict[str, dict[str, pd.Series]] = {}
    for name, curve in curves.items():
        kind = "Single curves" if curve.k2 is None else "Double curves"
        panels.setdefault(kind, {})[name] = pd.Series(curve.length(ages), ages)
    figure = lines(panels, "Age (years)", f"Length ({unit})")
    figure.legends.clear()
    for axes in figure.axes:
        if samples is not None:
            axes.scatter(samples["age"], samples["length"], s=4, color=SHADES[1], zorder=0)
            axes.set_ylim(0, 1.05 * samples["length"].max())
        axes.legend(fontsize=8, labelspacing=0.2, loc="lower right")
    return figure


def catch_curves(series: Series, name: Callable[[str], str]) -> Figure:
    """Catch against age on a log scale, in a panel for each scenario."""
    scenarios = list(dict.fromkeys(key[0] for key in series))
    figure, panels = plotting.small_multiples(len(scenarios), 2.7, columns=2, sharey=True)
    years = sorted({year for _, basis, year in series if basis == "annual"})
    # Many years are told apart by their shade, since a legend of them would cover the curves.
    shades = ScalarMappable(Normalize(years[0], years[-1]), "viridis")
    shaded = len(years) > MOST_NAMED_YEARS
    for (scenario, basis, year), catch in series.items():
        axes, caught = panels[scenarios.index(scenario)], catch.where(catch > 0)
        if basis == "cohort":
            axes.semilogy(caught, marker="o", label=f"{year} cohort", color="k" if shaded else None)
        elif shaded:
            color = shades.to_rgba(np.array(year))
            axes.semilogy(caught, color=color, linestyle="-", linewidth=0.7)
        else:
            axes.semilogy(caught, marker="o", label=str(year))
        axes.set(title=literal(name(scenario)), xlabel="Age (years)")
        plotting.tick_as(axes, "x", "whole")
    panels[0].set_ylabel("Catch (fish)")
    if shaded:
        figure.colorbar(shades, ax=panels, label="Year", ticks=MaxNLocator(6, integer=True))
    if panels[0].get_legend_handles_labels()[0]:
        plotting.legend_below(figure, panels[0], 6)
    return figure


def cohorts(table: pd.DataFrame, name: Callable[[str], str]) -> Figure:
    """Each measure of a cohort by age, as a share of its highest with no fishing."""
    panels = {}
    for measure, rows in table.groupby("measure", sort=False):
        shares = rows.droplevel("measure").iloc[:, : OLDEST_DRAWN + 1] / rows.iloc[0].max()
        panels[measure] = {name(case): curve for case, curve in shares.iterrows()}
    return lines(panels, "Age (years)", "Share of unfished peak")


def isopleths(
    panels: Mapping[str, pd.DataFrame],
    value: str,
    levels: Sequence[float],
    goal: float | None = None,
) -> Figure:
    """Contours of a share over the multiple of F and the age at entry, with today marked."""
    figure, drawn = plotting.small_multiples(len(panels), 2.4, columns=2, sharey=True)
    for axes, (title, rows) in zip(drawn, panels.items(), strict=True):
        grid = rows.pivot(index="entry", columns="multiple", values=value)
        styles = [
            ([x for x in levels if x != goal], SHADES[2], 0.8),
            ([goal] if goal else [], "black", 1.6),
        ]
        for some, color, width in styles:
            inside = [x for x in some if grid.min(axis=None) < x < grid.max(axis=None)]
            if inside:
                contours = axes.contour(
                    grid.columns, grid.index, grid, inside, colors=color, linewidths=width
                )
                axes.clabel(contours, fmt=rate, fontsize=8)
        axes.axvline(1, color=GRAY, linewidth=0.8, linestyle=":")
        axes.plot(1, grid.index[0], "ko", clip_on=False)
        axes.set(title=literal(title), xlabel="Multiple of F", ylabel="Age at entry (years)")
        plotting.tick_as(axes, "y", "whole")
    return figure


def fish_per_trip(trips: pd.Series) -> Figure:
    """Angler trips by the fish that they caught. The last bar counts all larger catches."""
    figure, (axes,) = plotting.panels(height=2.2)
    axes.bar(trips.index, trips / trips.sum(), color=SHADES[2])
    axes.set_xticks(trips.index, [*(f"{n:g}" for n in trips.index[:-1]), f"{trips.index[-1]:g}+"])
    axes.set(xlabel="Fish per angler trip", ylabel="Share of trips")
    plotting.tick_as(axes, "y", "percent")
    return figure
