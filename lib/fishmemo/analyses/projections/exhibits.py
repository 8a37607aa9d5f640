"""The figure and the wording of `projections`."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from fishmemo import units
from fishmemo.analyses.exhibits import Exhibit, figure, table
from fishmemo.analyses.plotting import legend_below, literal, panels, reference_line, tick_as
from fishmemo.analyses.projections.advice import ABC
from fishmemo.analyses.projections.effects import on_sectors as on_sectors
from fishmemo.analyses.projections.result import Projections
from fishmemo.formats import number, points, words

MOST_DRAWN = 6
QUANTITIES = {
    "t_min": "With no fishing (Tmin)",
    "t_max": "The longest allowed (Tmax)",
    "f_rebuild": "At the F that rebuilds",
}


def weights_in_words(unit: str) -> tuple[Callable[[float], str], str]:
    """A function that gives a weight as a sentence would, and a phrase on the kind of weight.

    Examples
    --------
    >>> in_words, basis = weights_in_words("thousand lb whole")
    >>> in_words(1724.2) + basis
    '1,724,000\\xa0lb, in whole weight'
    """
    known = units.unit_of(unit)
    name, form = (known.name, known.form) if known else (unit, "")
    factor, name = (1000, "lb") if name == "thousand lb" else (1, name)

    def in_words(weight: float) -> str:
        # Round as the tables do, but keep three significant digits.
        places = max(0, 2 - int(np.floor(np.log10(weight)))) if weight > 0 else 0
        amount = number(weight * factor, places - round(np.log10(factor)))
        return f"{amount}\u00a0{name}" if name else amount

    if not unit:
        return in_words, ", in the assessment's own unit of weight"
    return in_words, f", in {form} weight" if form else ""


def scenarios_drawn(result: Projections) -> str:
    """Which scenarios `paths` has room for, in words for its caption."""
    count = result.projections["scenario"].nunique()
    if count <= MOST_DRAWN:
        return "each scenario"
    return f"the first {words(MOST_DRAWN)} of the {words(count)} scenarios"


def paths(result: Projections) -> Exhibit:
    """The first scenarios' medians, with the interval of the first."""
    drawing, (stock, catch) = panels(1, 2, height=4.6, sharex=True)
    past, limits = result.start.run.series["ssb"].tail(15), result.thresholds
    scenarios = list(result.projections.groupby("scenario", sort=False))[:MOST_DRAWN]
    for position, (name, some) in enumerate(scenarios):
        for axes, amount in ((stock, "ssb"), (catch, "landings")):
            (line,) = axes.plot(some["year"], some[f"{amount}_median"], label=literal(name))
            if position == 0:
                bounds = some[f"{amount}_lower"], some[f"{amount}_upper"]
                axes.fill_between(some["year"], *bounds, color=line.get_color(), alpha=0.15, lw=0)
    stock.plot(past.index, past, "-", color="black", label="Assessed")
    for value, label, style in ((limits.target, "Target", "-"), (limits.msst, "MSST", ":")):
        if not np.isnan(value):
            reference_line(stock, value, label, style, "outside")
    for axes, title, unit in (
        (stock, "Spawning stock", result.start.run.units["ssb"]),
        (catch, "Landings", result.weight_unit),
    ):
        axes.set(ylabel=f"{title}\n({literal(unit)})" if unit else title, ylim=(0, None))
        if axes.get_ylim()[1] > 20:
            tick_as(axes, "y", "count")
        tick_as(axes, "x", "whole")
    legend_below(drawing, stock)
    last = result.outcomes.set_index("scenario")["ssb"][[name for name, _ in scenarios]]
    alt = (
        f"Of the scenarios drawn, the spawning stock ends highest under {last.idxmax()}, and "
        f"lowest under {last.idxmin()}."
    )
    return figure(drawing, "paths", alt)


def against_the_abc(result: Projections, due: int) -> Exhibit:
    """The first year under each of the sectors' scenarios, below the OFL's and the ABC's own.

    `due` is the year in which the stock should be rebuilt.
    """
    rows, advice = result.effects, result.advice.iloc[0]
    first = rows[rows["year"] == result.first_year].set_index("scenario")
    totals = rows.groupby("scenario")[["removals", "abc_removals"]].sum()
    rebuilt = result.projections[result.projections["year"] == due].set_index("scenario")
    own = {
        "At the MFMT": [advice["ofl"], advice["ofl_dead_discards"], first["mfmt_spr"].iloc[0]],
        ABC: [advice["abc"], advice["abc_dead_discards"], result.outcomes["spr"].iloc[0]],
    }
    amounts = ["landings", "dead_discards", "spr"]
    shown = pd.concat([pd.DataFrame.from_dict(own, "index", columns=amounts), first[amounts]])
    shown = shown.assign(
        removals=shown["landings"] + shown["dead_discards"],
        of_assumed=pd.concat([pd.Series({ABC: 1.0}), totals["removals"] / totals["abc_removals"]]),
        p_rebuilt=rebuilt["p_rebuilt"],
        lowest_spr=rows.groupby("scenario")["spr"].min(),
    )
    in_first = f"In {result.first_year}" + (
        f" ({result.weight_unit})" if result.weight_unit else ""
    )
    return table(
        shown.rename_axis("scenario").reset_index(),
        "effects",
        ["scenario"],
        ["landings", "dead_discards", "removals", "spr", "lowest_spr", "of_assumed", "p_rebuilt"],
        titles={
            "landings": (in_first, "Landings"),
            "dead_discards": (in_first, "Dead discards"),
            "removals": (in_first, "Removals"),
            "spr": ("SPR (%)", str(result.first_year)),
            "lowest_spr": ("SPR (%)", "Lowest"),
            "of_assumed": "All years' removals (% of the ABC's)",
            "p_rebuilt": f"Probability rebuilt in {due} (%)",
        },
        formats={"removals": 0, "lowest_spr": points, "of_assumed": lambda share: points(share, 0)},
        csv=rows,
    )
