"""The figures of the VPA memorandum."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.contour import ContourSet
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from scipy.spatial.distance import cdist

from fishmemo.analyses import plotting
from fishmemo.analyses.plotting import GRAY, SHADES, literal
from fishmemo.analyses.vpa.runs import Series
from fishmemo.formats import rate
from fishmemo.models.growth import VonBertalanffy

OLDEST_DRAWN = 20
MOST_NAMED_YEARS = 6
# The room that a contour's label needs, as a share of the panel's side.
_CLEAR_OF_CONTOURS, _CLEAR_OF_EDGES, _CLEAR_OF_LABELS = 0.05, 0.08, 0.25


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
    """Contours of a share over the multiple of F and the age at entry. A dot marks no change."""
    figure, drawn = plotting.small_multiples(len(panels), 2.6, columns=2, sharey=True)
    for axes, (title, rows) in zip(drawn, panels.items(), strict=True):
        grid = rows.pivot(index="entry", columns="multiple", values=value)
        wanted = {*levels, goal} if goal else set(levels)
        inside = sorted(x for x in wanted if grid.min(axis=None) < x < grid.max(axis=None))
        if inside:
            contours = axes.contour(
                grid.columns,
                grid.index,
                grid,
                inside,
                colors=["black" if level == goal else SHADES[2] for level in inside],
                linewidths=[1.6 if level == goal else 0.8 for level in inside],
            )
            contours.clabel(fmt=rate, fontsize=8, manual=_label_points(contours))
        axes.axvline(1, color=GRAY, linewidth=0.8, linestyle=":")
        axes.plot(1, grid.index[0], "ko", clip_on=False)
        axes.set(title=literal(title), xlabel="Multiple of F", ylabel="Age at entry (years)")
        plotting.tick_as(axes, "y", "whole")
    return figure


def _label_points(contours: ContourSet) -> list[tuple[float, float]]:
    """For each contour, its point that is farthest from other lines, labels and the edges."""
    to_panel = contours.axes.transLimits
    ages = contours.axes.get_ylim()
    paths = [path.interpolated(4) if len(path) else path for path in contours.get_paths()]
    lines = [to_panel.transform(path.vertices) for path in paths]
    unchanged_f = to_panel.transform([(1, age) for age in np.linspace(*ages, 50)])
    labels = np.empty((0, 2))
    for index, line in enumerate(lines):
        if len(line) == 0:
            continue
        room = np.minimum(line, 1 - line).min(axis=1) / _CLEAR_OF_EDGES
        others = np.vstack([unchanged_f, *lines[:index], *lines[index + 1 :]])
        for obstacles, clearance in ((others, _CLEAR_OF_CONTOURS), (labels, _CLEAR_OF_LABELS)):
            if len(obstacles):
                room = np.minimum(room, cdist(line, obstacles).min(axis=1) / clearance)
        labels = np.vstack([labels, line[room.argmax()]])
    return [(x, y) for x, y in to_panel.inverted().transform(labels)]


def fish_per_trip(trips: pd.Series) -> Figure:
    """Angler trips by the fish that they caught. The last bar counts all larger catches."""
    figure, (axes,) = plotting.panels(height=2.2)
    axes.bar(trips.index, trips / trips.sum(), color=SHADES[2])
    axes.set_xticks(trips.index, [*(f"{n:g}" for n in trips.index[:-1]), f"{trips.index[-1]:g}+"])
    axes.set(xlabel="Fish per angler trip", ylabel="Share of trips")
    plotting.tick_as(axes, "y", "percent")
    return figure
