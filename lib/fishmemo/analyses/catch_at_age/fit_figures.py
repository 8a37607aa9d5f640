"""Figures of how a model fits its data, and of its refits."""

import textwrap
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fishmemo.analyses import plotting
from fishmemo.analyses.catch_at_age.fitted import QUANTITIES
from fishmemo.analyses.plotting import GRAY, SHADES, literal


def _title(axes: Axes, name: object) -> None:
    axes.set_title(textwrap.shorten(literal(str(name)), 36, placeholder="\u2026"), fontsize=9)
    plotting.tick_as(axes, "x", "whole")


def _rounded_up(value: float) -> float:
    """To one significant digit."""
    step = 10 ** np.floor(np.log10(value))
    return float(np.ceil(value / step) * step)


def fits(rows: pd.DataFrame, ylabel: str, below: str = "Residual") -> Figure:
    """For each component, the data and the fit above the residuals."""
    components = list(rows.groupby("component", sort=False))
    columns = 2 if len(components) == 4 else min(3, len(components))
    lines = -(-len(components) // columns)
    height = min(plotting.MOST_HEIGHT, 0.5 + 1.6 * lines)
    figure = Figure(figsize=(plotting.WIDTH, height), layout="constrained")
    grid = figure.subplots(
        2 * lines, columns, sharex=True, squeeze=False, height_ratios=[2, 1] * lines
    )
    for panel in grid.flat:
        plotting.tell_apart(panel)
    pairs = list(zip(grid[::2].flat, grid[1::2].flat, strict=True))
    for (name, some), (top, bottom) in zip(components, pairs, strict=False):
        top.plot(some["year"], some["observed"], "ko", markersize=2, label="Observed")
        top.plot(some["year"], some["predicted"], "-", color=SHADES[2], label="Fitted")
        top.set_ylim(min(0, 1.1 * some["observed"].min()), None)
        plotting.tick_as(top, "y", "count")
        _title(top, name)
        limit = max(2.5 if below == "Residual" else 1e-3, 1.1 * some["residual"].abs().max())
        bottom.bar(some["year"], some["residual"], color=GRAY)
        # The panel is short, so three ticks fit only if the outer two are near its edges.
        edge = _rounded_up(0.8 * limit)
        bottom.set_yticks([-edge, 0, edge])
        bottom.set_ylim(-max(limit, edge), max(limit, edge))
        bottom.tick_params(labelbottom=True)
    for axes, label in zip(grid[:, 0], [ylabel, below] * lines, strict=True):
        axes.set_ylabel(label)
    for spare in np.ravel(pairs[len(components) :]):
        spare.remove()
    plotting.legend_below(figure, grid[0, 0])
    return figure


def bubbles(shares: pd.DataFrame) -> Figure:
    """Pearson residuals of each composition by year and age."""
    components = list(shares.groupby("component", sort=False))
    figure, panels = plotting.small_multiples(len(components), 1.9)
    for axes, (name, rows) in zip(panels, components, strict=True):
        share = rows["predicted"].clip(1e-12, 1 - 1e-12)
        residual = ((rows["observed"] - share) / np.sqrt(share * (1 - share) / rows["size"])).clip(
            -4, 4
        )
        faces = np.where(residual > 0, SHADES[2], "white")
        axes.scatter(
            rows["year"],
            rows["age"],
            9 * residual.abs(),
            faces,
            edgecolors=SHADES[3],
            linewidths=0.3,
        )
        axes.set(ylabel="Age (years)")
        plotting.tick_as(axes, "y", "whole")
        _title(axes, name)
    return figure


def runs(
    table: pd.DataFrame, quantities: tuple[str, ...] = ("ssb", "f", "recruits", "spr_3yr")
) -> Figure:
    """Each `run`'s time series, the first in heavy black, with a dot at each one's end."""
    figure, panels = plotting.small_multiples(len(quantities), 2.2, columns=2)
    for axes, quantity in zip(panels, quantities, strict=True):
        for position, (name, rows) in enumerate(
            table[table["quantity"] == quantity].groupby("run", sort=False)
        ):
            style: dict[str, Any] = (
                {"linewidth": 1}
                if position
                else {"color": "black", "linestyle": "-", "linewidth": 1.8}
            )
            label = textwrap.shorten(literal(str(name)), 34, placeholder="\u2026")
            axes.plot(
                rows["year"],
                rows["estimate"],
                marker="o",
                markevery=[-1],
                markersize=3,
                label=label,
                **style,
            )
        axes.set(ylabel=QUANTITIES[quantity], ylim=(0, None))
        plotting.tick_as(axes, "x", "whole")
        plotting.tick_as(axes, "y", "percent" if quantity.startswith("spr") else "count")
    plotting.legend_below(figure, panels[0], 3)
    return figure


def profile(table: pd.DataFrame, limit: float) -> Figure:
    """The rise in the objective against the last three-year SPR."""
    figure, (axes,) = plotting.panels(height=2.3)
    axes.plot(table["spr_3yr"], table["rise"], marker="o")
    plotting.reference_line(axes, limit, "Limit of the interval", place="outside")
    axes.set(xlabel="Three-year SPR in the last year", ylabel="Rise in the objective")
    plotting.tick_as(axes, "x", "percent")
    return figure
