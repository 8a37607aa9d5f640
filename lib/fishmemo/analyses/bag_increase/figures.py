"""The figures of the bag increase memorandum."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from fishmemo.analyses import plotting
from fishmemo.analyses.bag_increase.totals import AVERAGE, METHOD_NAMES
from fishmemo.analyses.plotting import GRAY, SHADES, literal
from fishmemo.formats import percent, sentence

MOST_PER_ANGLER = 10
MOST_YEARS_NAMED = 5


def hit_rates(rates: pd.DataFrame) -> Figure:
    """The average share of each group that hit the bag, and that did not."""
    shares = rates[rates["period"] == AVERAGE].set_index("group")["share"][::-1]
    figure, (axes,) = plotting.panels(height=0.9 + 0.2 * len(shares))
    names = [literal(sentence(name)) for name in shares.index]
    hit = axes.barh(names, shares, color=SHADES[3], label="Hit the bag")
    axes.barh(names, 1 - shares, left=shares, color=SHADES[0], label="Did not")
    axes.bar_label(hit, [*map(percent, shares)], padding=3, size=9)
    axes.set(xlim=(0, 1))
    plotting.tick_as(axes, "x", "percent")
    plotting.legend_below(figure, axes)
    return figure


def per_angler(parties: pd.DataFrame) -> Figure:
    """Trips by the fish kept per angler, the same for trips that kept any, and by fish released."""
    figure, panels = plotting.panels(3, height=2.3)
    cases = {
        "All trips": (parties, "kept"),
        "Trips that kept any": (parties[parties["kept"] > 0], "kept"),
        "All trips ": (parties, "released"),
    }
    for axes, (title, (some, fish)) in zip(panels, cases.items(), strict=True):
        classes = np.floor((some[fish] / some["anglers"]).round(5)).clip(upper=MOST_PER_ANGLER)
        shares = some["weight"].groupby(classes).sum() / some["weight"].sum()
        axes.bar(shares.index, shares, color=SHADES[2])
        axes.set(title=title, xlabel=f"Fish {fish} per angler", xlim=(-0.7, MOST_PER_ANGLER + 0.7))
        ticks = range(0, MOST_PER_ANGLER + 1, 2)
        axes.set_xticks(ticks, [*map(str, ticks[:-1]), f"{MOST_PER_ANGLER}+"])
        plotting.tick_as(axes, "y", "percent")
    panels[0].set_ylabel("Share of trips")
    return figure


def selectivities(stock: pd.DataFrame, releases: pd.DataFrame) -> Figure:
    """The two selectivities of releases, each with what it is made from."""
    figure, (small, large) = plotting.panels(2, height=2.9, sharey=True)
    abundance = stock["abundance"] / stock["abundance"].sum()
    small.plot(releases["undersized_selectivity"], marker="o", label="Selectivity used")
    small.plot(1 - stock["legal"], label="Probability of that size")
    small.plot(stock["discard_selectivity"], label="Assessment's selectivity")
    large.plot(releases["legal_selectivity"], marker="o")
    large.plot(stock["legal"])
    for axes, title in ((small, "Undersized releases"), (large, "Legal releases")):
        axes.bar(stock.index, abundance, color=SHADES[1], zorder=0, label="Share of the stock")
        axes.set(title=title, xlabel="Age (years)")
        plotting.tick_as(axes, "x", "whole")
    small.set_ylabel("Share")
    plotting.legend_below(figure, small)
    return figure


def release_sizes(releases: pd.DataFrame) -> Figure:
    """Undersized and legal releases, as shares of each age and of all releases."""
    figure, panels = plotting.panels(2, height=2.6)
    fish = releases[["undersized", "legal"]]
    totals = fish.sum(axis=1)
    shares = {"Share of the age": fish.div(totals.where(totals > 0), axis=0)}
    shares["Share of all releases"] = fish / totals.sum()
    for axes, (title, share) in zip(panels, shares.items(), strict=True):
        axes.bar(fish.index, share["undersized"], color=SHADES[1], label="Undersized")
        axes.bar(
            fish.index, share["legal"], bottom=share["undersized"], color=SHADES[3], label="Legal"
        )
        axes.set(xlabel="Age (years)", ylabel=title)
        plotting.tick_as(axes, "x", "whole")
        plotting.tick_as(axes, "y", "percent")
    plotting.legend_below(figure, panels[0])
    return figure


def landings(gains: pd.DataFrame, measure: str, limit: float | None) -> Figure:
    """All landings against the bag limit, in a panel for each method."""
    whole = gains[gains["source"] == "all"]
    figure, panels = plotting.panels(whole["method"].nunique(), height=2.9, sharey=True)
    many = whole["period"].nunique() > MOST_YEARS_NAMED + 1
    for axes, (method, some) in zip(panels, whole.groupby("method", sort=False), strict=True):
        for period, line in some.groupby("period"):
            style: dict[str, object] = (
                {"color": GRAY, "linewidth": 0.5, "linestyle": "-"} if many else {"label": period}
            )
            if period == AVERAGE:
                style = {"color": "black", "linestyle": "-", "marker": "o", "label": period}
            axes.plot(line["bag_limit"], line[measure], **style)  # type: ignore[arg-type]
        if limit:
            plotting.reference_line(axes, limit, "ACL")
        axes.set(title=METHOD_NAMES[method], xlabel="Bag limit (fish)")
        plotting.tick_as(axes, "x", "whole")
    top = 1.12 * max(whole[measure].max(), limit or 0)
    panels[0].set(ylabel=f"Landings ({'lb' if measure == 'pounds' else 'fish'})", ylim=(0, top))
    plotting.tick_as(panels[0], "y", "count")
    plotting.legend_below(figure, panels[0], 6)
    return figure
