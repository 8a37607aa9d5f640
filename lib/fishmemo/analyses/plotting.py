"""Marks and axes that the memoranda's figures share. Colors and type come from the house style."""

from itertools import cycle, islice
from typing import Literal

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from fishmemo.formats import points, rate

WIDTH = 6.5
MOST_HEIGHT = 8.0
GRAY = "0.35"

# The threshold and the target of SPR. Either may be unknown.
Goals = tuple[float | None, float | None]

# Fills for bars and cells, from light to dark, so that they differ in gray print too.
SHADES = ("#e4eef6", "#9cc3e0", "#0072b2", "#0b2f4a")


def tell_apart(axes: Axes) -> None:
    """Give each series a dash of its own beside its color, so that they differ in gray print."""
    colors = rcParams["axes.prop_cycle"].by_key()["color"]
    axes.set_prop_cycle(
        color=colors, linestyle=list(islice(cycle(["-", "--", "-.", ":"]), len(colors)))
    )


def panels(
    columns: int = 1, rows: int = 1, height: float = 2.7, sharey: bool = False, sharex: bool = False
) -> tuple[Figure, list[Axes]]:
    """A figure as wide as the text, `height` inches tall, and its axes in reading order."""
    figure = Figure(figsize=(WIDTH, height), layout="constrained")
    axes = figure.subplots(rows, columns, sharex=sharex, sharey=sharey, squeeze=False)
    for panel in axes.flat:
        tell_apart(panel)
    return figure, list(axes.flat)


def small_multiples(
    count: int, height: float, columns: int = 3, sharey: bool = False
) -> tuple[Figure, list[Axes]]:
    """As `panels`, for any number of them, in rows that are each `height` inches tall."""
    columns = 2 if count == 4 else min(columns, count)
    rows = -(-count // columns)
    figure, axes = panels(columns, rows, min(MOST_HEIGHT, height * rows), sharey)
    for spare in axes[count:]:
        spare.remove()
    return figure, axes[:count]


def reference_line(
    axes: Axes,
    value: float,
    label: str,
    style: str = "-",
    place: Literal["left", "right", "outside", "below"] = "right",
) -> None:
    """A labeled horizontal line, such as a target."""
    axes.axhline(value, color=GRAY, linewidth=0.8, linestyle=style, zorder=1)
    x, offset, ha, va = {
        "left": (0.01, (0, 1.5), "left", "bottom"),
        "below": (0.01, (0, -2), "left", "top"),
        "right": (1, (0, 1.5), "right", "bottom"),
        "outside": (1, (3, 0), "left", "center"),
    }[place]
    axes.annotate(
        label,
        (x, value),
        xycoords=("axes fraction", "data"),
        xytext=offset,
        textcoords="offset points",
        ha=ha,
        va=va,
        fontsize=9,
        color=GRAY,
    )


def goals(axes: Axes, threshold: float | None, target: float | None, named: bool = True) -> None:
    """The threshold and target of SPR, named beside the axes, where no series can cross them."""
    for level, name, style in ((threshold, "Threshold", ":"), (target, "Target", "-")):
        if level is not None:
            reference_line(axes, level, name if named else "", style, "outside")


def label_cells(
    axes: Axes, shares: np.ndarray, dark: np.ndarray, size: float | None = None
) -> None:
    """Write each share of a heat map in its cell, in percent, and in white where it is `dark`."""
    for (row, column), share in np.ndenumerate(shares):
        color = "white" if dark[row, column] else "black"
        style = {"ha": "center", "va": "center", "color": color, "size": size}
        # These lie within the axes, so the layout need not measure them.
        axes.text(column + 0.5, row + 0.5, points(share), style).set_in_layout(False)


def tick_as(
    axes: Axes, side: Literal["x", "y"], kind: Literal["percent", "count", "whole"]
) -> None:
    """Label an axis in percent, with thousands separators, or at whole numbers only."""
    axis = axes.xaxis if side == "x" else axes.yaxis
    if kind == "percent":
        axis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10]))
        axis.set_major_formatter(lambda share, _: rate(round(share, 10)))
    elif kind == "count":
        axis.set_major_formatter(StrMethodFormatter("{x:,.10g}"))
    else:
        axis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))


def legend_below(figure: Figure, axes: Axes, columns: int = 4) -> None:
    """One legend for all the panels, from the series in one of them.

    It has as many of the `columns` as fit the figure's width.
    """
    entries = axes.get_legend_handles_labels()
    for count in range(columns, 0, -1):
        legend = figure.legend(*entries, loc="outside lower center", ncols=count)
        if count == 1 or legend.get_window_extent().width <= 0.98 * figure.bbox.width:
            return
        legend.remove()


def literal(text: str) -> str:
    """A user's text for a label, so that Matplotlib does not read dollar signs as math."""
    return text.replace("$", r"\$").lstrip("_")
