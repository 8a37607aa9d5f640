"""The figures of the discards memorandum. None is finer than a month, which keeps trips private."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from fishmemo.analyses import plotting
from fishmemo.formats import rate, sentence
from fishmemo.inputs.dates import MONTHS
from fishmemo.units import POUNDS


def cumulative_catch(cumulative: pd.DataFrame, quota: float) -> Figure:
    """Each year's landings to date, against the quota."""
    figure, (axes,) = plotting.panels(height=3.1)
    for year, months in cumulative.groupby("year"):
        axes.plot([0, *months["month"]], [0, *months["landings"]], label=str(year))
    plotting.reference_line(axes, quota, "Quota", place="left")
    axes.set_xticks(range(13), [])
    axes.set_xticks(np.arange(12) + 0.5, [month[:3] for month in MONTHS], minor=True)
    axes.tick_params(axis="x", which="minor", length=0)
    top = 1.08 * max(quota, cumulative["landings"].max())
    axes.set(xlim=(0, 12), ylim=(0, top), ylabel=f"Landings to date ({POUNDS})")
    plotting.tick_as(axes, "y", "count")
    plotting.legend_below(figure, axes, 7)
    return figure


def effectiveness(grid: pd.DataFrame) -> Figure:
    """A panel for each case, with its effectiveness by trip reduction and avoidance."""
    cases = list(grid.dropna(subset="effectiveness").groupby("case", sort=False))
    figure, panels = plotting.small_multiples(len(cases), 2.2, columns=2)
    lowest = min(grid["effectiveness"].min(), 0.99)
    for axes, (name, cells) in zip(panels, cases, strict=True):
        shares = cells.pivot(index="trip_reduction", columns="avoidance", values="effectiveness")
        axes.pcolormesh(shares, cmap="Blues", vmin=lowest, vmax=1, edgecolors="white")
        values = shares.to_numpy()
        plotting.label_cells(axes, values, values > lowest + 0.6 * (1 - lowest))
        for axis, levels in ((axes.xaxis, shares.columns), (axes.yaxis, shares.index)):
            axis.set_ticks(np.arange(len(levels)) + 0.5, [*map(rate, levels)])
        axes.set(title=plotting.literal(sentence(name)), xlabel="Avoided", ylabel="Fewer trips")
        axes.spines[:].set_visible(False)
        axes.tick_params(length=0)
    return figure
