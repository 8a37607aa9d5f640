"""The figures of a projected season."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, DateFormatter, MonthLocator
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator

from fishmemo.analyses.plotting import (
    GRAY,
    SHADES,
    legend_below,
    literal,
    panels,
    reference_line,
    tick_as,
)
from fishmemo.analyses.season.calendar import short
from fishmemo.analyses.season.ledger import Ledger


def date_axis(axes: Axes) -> None:
    low, high = axes.get_xlim()
    locator: Any = MonthLocator if high - low > 80 else AutoDateLocator
    axes.xaxis.set_major_locator(locator())
    axes.xaxis.set_major_formatter(DateFormatter("%b" if high - low > 80 else "%b %d"))


def cumulative(
    curve: pd.DataFrame, ledger: Ledger, met: Any, unit: str, level: str, as_of: Any = None
) -> Figure:
    """Through `as_of`, the landings are counted, and have no interval."""
    figure, (axes,) = panels(height=2.7)
    start = curve["date"].iloc[0]
    if as_of is not None:
        counted, curve = curve[curve["date"] <= as_of], curve[curve["date"] >= as_of]
        axes.plot(counted["date"], counted["landings"], color="black", label="Landed so far")
    if curve["upper"].notna().any():
        axes.fill_between(
            curve["date"],
            curve["lower"],
            curve["upper"],
            color=SHADES[0],
            label=f"{level} interval",
        )
    style = "-" if as_of is None else "--"
    axes.plot(curve["date"], curve["landings"], style, label="Projected")
    reference_line(axes, ledger.limit, "ACL", place="outside")
    if ledger.has_target:
        reference_line(axes, ledger.target, "ACT", ":", "below")
    if pd.notna(met) and met >= start:
        axes.plot(met, ledger.target, "o", color="black", label=f"Met on {short(met)}")
    top = max(1.8 * ledger.limit, 1.2 * curve["landings"][:1].sum() if as_of is not None else 0)
    axes.set(ylim=(0, top or None), ylabel=f"Landings so far ({unit})")
    axes.margins(x=0)
    tick_as(axes, "y", "count")
    date_axis(axes)
    legend_below(figure, axes)
    return figure


def risk(curves: dict[str, pd.DataFrame], accepted: float, count: int) -> Figure:
    figure, (axes,) = panels(height=2.7)
    for name, curve in curves.items():
        axes.plot(curve["open_days"], curve["chance"], label=literal(name))
    reference_line(axes, accepted, "Risk\naccepted", ":", "outside")
    axes.set(
        xlim=(0, None), ylim=(0, 1), xlabel="Open days", ylabel="Probability of\nexceeding the ACL"
    )
    tick_as(axes, "y", "percent")
    if len(curves) > 1:
        legend_below(figure, axes, 2)
    if count > len(curves):
        axes.set_title(f"The first {len(curves)} of {count} seasons")
    return figure


def hindcasts(past: pd.DataFrame, unit: str, level: str) -> Figure:
    figure, (axes,) = panels(height=2.5)
    if past["upper"].notna().any():
        axes.vlines(
            past["year"], past["lower"], past["upper"], SHADES[1], lw=4, label=f"{level} interval"
        )
    axes.plot(past["year"], past["forecast"], "_", color=GRAY, markersize=9, label="Forecast")
    axes.plot(past["year"], past["landings"], "o", color="black", label="Landed")
    axes.set(ylabel=f"Landings ({unit})")
    # An interval from two or three years can be many times its forecast.
    if past["upper"].max() > 3 * past[["forecast", "landings"]].max(axis=None):
        axes.set(yscale="log", ylabel=f"Landings ({unit}, log scale)")
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.yaxis.set_minor_locator(NullLocator())
    else:
        axes.set_ylim(bottom=0)
    axes.set_xlim(past["year"].min() - 0.6, past["year"].max() + 0.6)
    axes.set_xticks(past["year"][:: 1 + len(past) // 14])
    tick_as(axes, "y", "count")
    legend_below(figure, axes)
    return figure
