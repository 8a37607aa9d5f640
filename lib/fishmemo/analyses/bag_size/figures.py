"""The figures of the bag and size limit memorandum."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from fishmemo.analyses import plotting
from fishmemo.analyses.bag_size.advice import FACTORS
from fishmemo.analyses.bag_size.options import Limits
from fishmemo.analyses.plotting import SHADES, literal
from fishmemo.formats import percent, rate, sentence


def length_frequencies(shares: pd.DataFrame, limits: Limits) -> Figure:
    """Each sample's catch by length class, over the current slot."""
    figure, (axes,) = plotting.panels(height=2.5)
    lengths = shares.index.to_numpy()
    width = np.diff(lengths).min() if len(lengths) > 1 else 1.0
    for name in shares:
        axes.plot(lengths + width / 2, shares[name], label=literal(sentence(str(name))))
    low, high = (
        limits.current_min_size or lengths[0],
        limits.current_max_size or lengths[-1] + width,
    )
    axes.axvspan(low, high, color="0.93", zorder=0, label="Current slot")
    axes.set(xlabel=f"Length ({literal(limits.unit)})", ylabel="Share of the catch", ylim=(0, None))
    plotting.tick_as(axes, "y", "percent")
    # The legend may lie on the slot's shading, which would hide the slot's own key.
    axes.legend(frameon=True, framealpha=1, edgecolor="white")
    return figure


def catch_per_trip(stocks: Mapping[str, pd.DataFrame]) -> Figure:
    """The share of angler trips that kept each number of fish, for one stock or two."""
    figure, (axes,) = plotting.panels(height=2.3)
    most = int(min(trips["fish"].max() for trips in stocks.values()))
    width = 0.76 / len(stocks)
    for position, (name, trips) in enumerate(stocks.items()):
        shares = trips.groupby(trips["fish"].clip(upper=most))["share"].sum()
        offset = (position - (len(stocks) - 1) / 2) * width
        label = literal(sentence(name))
        bars = axes.bar(
            shares.index + offset, shares, width, color=SHADES[2 - position], label=label
        )
        axes.bar_label(bars, [*map(percent, shares)], fontsize=9, padding=1)
    axes.set_xticks(range(1, most + 1), [*map(str, range(1, most)), f"{most} or more"])
    axes.set(xlabel="Fish kept on the trip", ylabel="Share of angler trips")
    axes.margins(y=0.1)
    plotting.tick_as(axes, "y", "percent")
    axes.legend()
    return figure


def spr_map(arms: pd.DataFrame, threshold: float, target: float) -> Figure:
    """Static SPR for each bag limit and size, shaded by where it stands."""
    groups = list(arms.groupby("arm", sort=False))
    height = 1.1 + 0.22 * min(arms["bag_limit"].nunique(), 16)
    figure, panels = plotting.panels(len(groups), height=height, sharey=True)
    for axes, (title, some) in zip(panels, groups, strict=True):
        grid = some.pivot(index="bag_limit", columns="size", values="spr")[some["size"].unique()]
        spr = grid.to_numpy()
        standing = (spr >= threshold).astype(int) + (spr >= target)
        axes.pcolormesh(
            standing, cmap=ListedColormap(SHADES[:3]), vmin=0, vmax=2, edgecolors="w", linewidth=0.4
        )
        if max(spr.shape) <= 16:
            size = min(9.5, 150 / (len(groups) * spr.shape[1]))
            plotting.label_cells(axes, spr, spr >= target, size)
        _outline(axes, spr >= threshold, ":")
        _outline(axes, spr >= target, "-")
        axes.set_xticks(np.arange(spr.shape[1]) + 0.5, grid.columns)
        axes.set_yticks(np.arange(spr.shape[0]) + 0.5, [f"{bag:g}" for bag in grid.index])
        axes.set_xlabel(literal(str(title)))
        axes.tick_params(length=0)
        axes.spines[:].set_visible(False)
    panels[0].set_ylabel("Bag limit (fish)")
    names = ("Below the threshold", "Between", "At or above the target")
    handles = [
        *(Patch(color=shade, label=name) for shade, name in zip(SHADES, names, strict=False)),
        Line2D([], [], color="black", linestyle=":", label=f"{rate(threshold)} threshold"),
        Line2D([], [], color="black", linestyle="-", label=f"{rate(target)} target"),
    ]
    figure.legend(
        handles=handles,
        loc="outside lower center",
        ncols=5,
        columnspacing=1,
        handlelength=1.4,
        handletextpad=0.5,
    )
    return figure


def _outline(axes: Axes, above: np.ndarray, style: str) -> None:
    """Draw the cell edges that part the cells above a level from those below."""
    rows, columns = np.nonzero(above[:, 1:] != above[:, :-1])
    axes.vlines(columns + 1, rows, rows + 1, colors="black", linestyles=style, linewidth=1.6)  # type: ignore[arg-type]
    rows, columns = np.nonzero(above[1:] != above[:-1])
    axes.hlines(rows + 1, columns, columns + 1, colors="black", linestyles=style, linewidth=1.6)  # type: ignore[arg-type]


def sensitivity(curves: pd.DataFrame, names: list[str], threshold: float, target: float) -> Figure:
    """Static SPR of some options against release mortality and against non-compliance."""
    figure, panels = plotting.panels(2, height=2.9, sharey=True)
    for axes, (factor, title) in zip(panels, FACTORS.items(), strict=True):
        for name in dict.fromkeys(names):
            line = curves[(curves["factor"] == factor) & (curves["name"] == name)]
            axes.plot(line["level"], line["spr"], marker="o", label=literal(sentence(name)))
        plotting.goals(axes, threshold, target, named=axes is panels[-1])
        axes.set_xlabel(title)
        axes.margins(y=0.12)
        plotting.tick_as(axes, "x", "percent")
        plotting.tick_as(axes, "y", "percent")
    panels[0].set_ylabel("Static SPR")
    plotting.legend_below(figure, panels[0], 3)
    return figure
