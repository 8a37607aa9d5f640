"""The tables and the figure of `catch_limits`."""

import numpy as np
import pandas as pd

from fishmemo.analyses.catch_limits.result import CatchLimits
from fishmemo.analyses.exhibits import Exhibit, figure, table
from fishmemo.analyses.plotting import legend_below, literal, small_multiples, tick_as
from fishmemo.formats import brief, listing, number, points, rate, sentence

# Amounts below this, such as thousands of pounds may be, print with decimals.
_LEAST_WHOLE = 100


def places(amounts: pd.Series) -> int:
    """The decimal places that keep three significant digits of the largest amount."""
    largest = amounts.max()
    return 0 if not 0 < largest < _LEAST_WHOLE else 2 - int(np.floor(np.log10(largest)))


def by_sector(result: CatchLimits, amount: str, label: str) -> Exhibit:
    """One of `acl` and `act` by year, with each allocation's sectors side by side."""
    rows, units = result.limits, result.sector_units
    is_one_unit = len(set(units.values())) == 1
    headed = {
        sector: sentence(sector) + ("" if is_one_unit else f" ({unit})")
        for sector, unit in units.items()
    }
    across = {"allocation": ""} if len(result.divided) > 1 else {}
    notes = [f"Amounts are in {rows['unit'].iloc[0]}."] if is_one_unit else []
    if len(units) > 1:
        notes.append("Each is rounded by itself, so the sectors may not add up to the total.")
    # Each unit has its own decimal places, so the amounts are turned into text here.
    decimals = rows.groupby("unit")[amount].transform(places).astype(int)
    printed = list(map(number, rows[amount], decimals))
    return table(
        rows.assign(sector=rows["sector"].map(headed), **{amount: printed}),
        label,
        ["year"],
        [amount],
        across=across | {"sector": ""},
        formats={amount: str, "sector": str},
        csv=rows,
        notes=[" ".join(notes)],
    )


def shares(result: CatchLimits) -> Exhibit:
    across = {"allocation": "", "sector": ""}
    return table(
        result.shares, "shares", ["year"], ["share"], across=across, formats={"share": points}
    )


def buffers(result: CatchLimits) -> list[str]:
    """Each buffer in words, as in `5% for the commercial sector`."""
    if len(shares := set(result.buffers.values())) == 1:
        return [rate(share) for share in shares if share]
    return [f"{rate(x)} for the {sector} sector" for sector, x in result.buffers.items() if x]


def conversions(result: CatchLimits) -> list[str]:
    """A sentence with the factor of each sector whose unit is not the total's."""
    return [
        f"For the {sector} sector, 1 {unit} is {brief(round(1 / factor, 4))} {result.unit}."
        for sector, unit in result.sector_units.items()
        if (factor := result.factors[sector]) != 1
    ]


def first_limits(result: CatchLimits) -> list[str]:
    """For each sector, its first year's ACL in words, as a range if the allocations differ."""
    rows = result.limits[result.limits["year"] == result.limits["year"].min()]
    phrases = []
    for sector, some in rows.groupby("sector", sort=False):
        ends = (number(x, places(some["acl"])) for x in (some["acl"].min(), some["acl"].max()))
        amount = " to ".join(dict.fromkeys(ends))
        phrases.append(f"{amount}\u00a0{some['unit'].iloc[0]} for the {sector} sector")
    return phrases


def paths(result: CatchLimits) -> Exhibit:
    """A panel for each sector, with a line for each allocation."""
    sectors = list(result.sector_units)
    drawing, panels = small_multiples(len(sectors), 2.9)
    for axes, sector in zip(panels, sectors, strict=False):
        rows = result.limits[result.limits["sector"] == sector]
        for name in result.divided:
            some = rows[rows["allocation"] == name]
            axes.plot(some["year"], some["acl"], label=literal(name))
        axes.set(
            title=literal(sentence(sector)),
            ylabel=f"ACL ({result.sector_units[sector]})",
            ylim=(0, None),
        )
        if axes.get_ylim()[1] > _LEAST_WHOLE:
            tick_as(axes, "y", "count")
        tick_as(axes, "x", "whole")
    legend_below(drawing, panels[0])
    total = result.totals["acl"]
    alt = f"A panel for each of {listing(sectors)}. The total ACL is highest in {total.idxmax()}."
    return figure(drawing, "limits", alt)
