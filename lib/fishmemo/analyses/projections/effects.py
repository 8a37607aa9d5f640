"""The scenarios of the sectors' own catches, set beside the ABC."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from fishmemo.analyses.projections.advice import ABC
from fishmemo.analyses.projections.sectors import has_own_discards
from fishmemo.exchange import Routine, escape
from fishmemo.formats import listing, out_of, percent, runs

if TYPE_CHECKING:
    from fishmemo.analyses.projections.result import Projections

# Catches are not called above the ABC, or its removals, unless they are by more than this share.
# A season ends on a whole day, so it lands a little more than its limit.
_SLACK = 0.01
# A stock that differs by more than this share from the one behind the catch rates gets a warning.
_MOST_DRIFT = 0.1
_MOST_NAMED = 3


def effects(result: "Projections") -> pd.DataFrame:
    """By `scenario` and `year`: the catch and the SPR, each beside what it is judged against."""
    advice = result.advice.set_index("year")
    rows = result.projections[result.projections["year"] >= result.first_year]
    stock, parts = result.start.stock, []
    for name, scenario in result.sector_scenarios.items():
        if not scenario.harvests:
            continue
        own = rows[rows["scenario"] == name].set_index("year")
        table = own[["landings"]].assign(
            abc=advice["abc"],
            dead_discards=own["dead_discards"],
            removals=own["landings"] + own["dead_discards"],
            abc_removals=advice["abc"] + advice["abc_dead_discards"],
            spr=[(harvest.stock or stock).spr(1) for harvest in scenario.harvests],
            mfmt_spr=stock.spr(result.thresholds.mfmt),
            p_rebuilt=own["p_rebuilt"],
            stock_change=_stock_change(result, name),
        )
        names = {"scenario": name, "allocation": scenario.allocation}
        names |= {f"{sector}_alternative": x for sector, x in scenario.alternatives.items() if x}
        parts.append(pd.DataFrame(names, table.index).join(table).reset_index())
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()


def _stock_change(result: "Projections", name: str) -> pd.Series:
    """By year: how far the biomass available to the sectors with seasons is from the ABC's."""
    with_seasons = [x for x in result.sectors if not x.catches.is_limit] or result.sectors
    fleets = np.array(result.start.fleets)[np.any([x.is_own for x in with_seasons], axis=0)]
    rows = result.available[result.available["fleet"].isin(fleets)]
    caught = (rows["biomass"] * rows["fleet_f"]).groupby([rows["scenario"], rows["year"]]).sum()
    return pd.Series(caught[name] / caught[ABC] - 1)


def notices(result: "Projections") -> Iterator[str]:
    scenarios, rows = result.sector_scenarios, result.effects
    for lacking in dict.fromkeys(x.lacking for x in scenarios.values() if x.lacking):
        names = listing(name for name, x in scenarios.items() if x.lacking == lacking)
        yield f"**Not determined: {escape(names)}.** The table lacks {escape(lacking)}."
    for name, scenario in scenarios.items():
        if scenario.short:
            yield (
                f"**The stock cannot supply the catches of {escape(name)}** in "
                f"{runs(scenario.short)}. The tables give what it could."
            )
    if rows.empty:
        return
    yield from _on_spr(rows)
    yield from _on_excess(
        rows, "removals", "abc_removals", "Total removals are above those that the ABC assumed"
    )
    yield from _on_excess(rows, "landings", "abc", "Total landings are above the ABC")
    yield _on_drift(rows["stock_change"])
    yield from _on_assumptions(result)


def _on_drift(changes: pd.Series) -> str:
    """How far the stock differs from the one that set the seasons' catch rates."""
    drift = changes.iloc[changes.abs().argmax()]
    text = (
        f"Under these alternatives, the biomass available to the fleets is up to "
        f"{percent(abs(drift), 0)} {'higher' if drift > 0 else 'lower'} than under the ABC. "
        "Closing dates that rest on the ABC's stock may therefore be too "
        f"{'late' if drift > 0 else 'early'}. We did not project the seasons again."
    )
    return text if abs(drift) > _MOST_DRIFT else Routine(text)


def _on_excess(rows: pd.DataFrame, amount: str, allowed: str, words: str) -> Iterator[str]:
    excess = rows[amount] / rows[allowed].where(rows[allowed] > 0) - 1
    over = rows[(excess > _SLACK) | ((rows[allowed] == 0) & (rows[amount] > 0))]
    if over.empty:
        return
    by = f", by up to {percent(excess.max(), 0)}" if excess.max() > _SLACK else ""
    yield f"**{words}** in {runs(over['year'])}{by}. {_under_which(over, rows)}"


def _on_spr(rows: pd.DataFrame) -> Iterator[str]:
    below = rows[rows["spr"] < rows["mfmt_spr"] * (1 - _SLACK)]
    if len(below):
        yield (
            f"**The SPR is below that at the MFMT** in {runs(set(below['year']))}, and falls as "
            f"low as {percent(below['spr'].min())}. {_under_which(below, rows)}"
        )


def _under_which(some: pd.DataFrame, rows: pd.DataFrame) -> str:
    """A sentence that names the alternatives of `some` among all the rows."""
    names, count = some["scenario"].unique(), rows["scenario"].nunique()
    if len(names) == count:
        return "This happens under every alternative." if count > 1 else ""
    if len(names) > _MOST_NAMED:
        return f"This happens under {out_of(len(names), count, 'alternative')}."
    return f"This happens under {escape(listing(f'“{name}”' for name in names))}."


def on_sectors(result: "Projections") -> str:
    """Markdown on each sector whose landings or dead discards do not come from its own seasons."""
    sentences = []
    for sector in result.sectors:
        name = escape(sector.name)
        if sector.catches.is_limit:
            sentences.append(f"We take the {name} sector to land its whole ACL.")
        if not has_own_discards(sector):
            sentences.append(
                f"The {name} dead discards keep the assessment's ratio to the landings."
                if result.start.stock.discarded[sector.is_own].any()
                else f"The assessment has no {name} discards, so we project none."
            )
    return " ".join(sentences)


def _on_assumptions(result: "Projections") -> Iterator[str]:
    start = result.start
    for sector in result.sectors:
        if starts := sector.catches.year_starts:
            yield escape(
                f"The {sector.name} catches are for fishing years that start on {starts}. We count "
                "each in the assessment's year in which it starts, so check that the two match."
            )
        if (
            sector.catches.unit.measures == "fish"
            and sector.catches.rows["alternative"].nunique() > 1
        ):
            yield (
                f"**The {escape(sector.name)} landings are given in fish, and we give them the "
                "same sizes under every alternative.** A higher minimum size lands heavier fish, "
                "so its removals are too low here, and its probability of rebuilding is too high."
            )
        if has_own_discards(sector) and not start.stock.discarded[sector.is_own].any():
            yield (
                f"The assessment has no discards for the {escape(sector.name)} sector, so all its "
                "dead discards are given the ages of its landings. If they are younger, their "
                "weight is too high."
            )
    is_left = ~np.any([sector.is_own for sector in result.sectors], axis=0)
    is_left[list(start.stock.bycatch)] = False
    is_left &= (start.stock.landed + start.stock.discarded).any(axis=1)
    if is_left.any():
        fleets = escape(listing(np.array(start.fleets)[is_left]))
        yield f"**No sector has {fleets}**, so that fishing goes on at its current F."
