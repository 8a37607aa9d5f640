"""Scenarios in which each sector takes what its seasons, or its limits, give it in each year."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from typing import Annotated, NamedTuple

import numpy as np
import pandas as pd
from pydantic import ConfigDict, Field, with_config
from typing_extensions import TypedDict

from fishmemo.analyses.facts import COMMERCIAL, RECREATIONAL
from fishmemo.analyses.projections.futures import Futures
from fishmemo.errors import ParameterError
from fishmemo.formats import listing, runs
from fishmemo.inputs.columns import matched, name_key
from fishmemo.inputs.fishery.sector_catches import SectorCatches
from fishmemo.inputs.fishery.stocks import Start
from fishmemo.models.projection import MOST_F, Array, Harvest, Stock
from fishmemo.parameters import Values

# The F of each part of a catch is adjusted until every amount is met within this share.
_CLOSE_ENOUGH = 1e-8
_MOST_ROUNDS = 300
# An amount that is missed by more than this share could not be caught.
_SHORT = 1e-3


@with_config(ConfigDict(extra="forbid"))
class GivenSector(TypedDict):
    """The assessment's `fleets` that make up a sector, and the table of its `catches`."""

    fleets: Annotated[Values[str], Field(min_length=1)]
    catches: Path


@dataclass(frozen=True)
class Sector:
    """`is_own` marks its fleets among the assessment's.

    `factor` brings its landings to the assessment's unit of weight, or of numbers if they are fish.
    """

    name: str
    is_own: np.ndarray
    catches: SectorCatches
    factor: float


class Part(NamedTuple):
    """One part of a sector's catch, whose F is sought so that it takes an `amount` in each year.

    Each of `landed` and `discarded` is an F by fleet and class. `is_forgone` says that the discards
    would have been kept, so that they weigh as landed fish do. `catch_per_fish` is by class: the
    catch, in the unit of the `amounts`, that this F takes for each fish alive.
    """

    landed: Array
    discarded: Array
    is_forgone: bool
    catch_per_fish: Array
    amounts: Array


@dataclass(frozen=True)
class SectorScenario:
    """One `allocation` with one of each sector's `alternatives`, and the harvests that they make.

    The harvests are empty if some amounts are `lacking`, which are named in words. `short` has the
    years in which the stock cannot supply the catches.
    """

    allocation: str
    alternatives: Mapping[str, str]
    harvests: Sequence[Harvest] = ()
    short: Sequence[int] = ()
    lacking: str = ""

    def in_words(self) -> str:
        catches = [
            f"the {sector} catches" + (f" of {name}" if name else "")
            for sector, name in self.alternatives.items()
        ]
        return listing(catches) + (f", under {self.allocation}" if self.allocation else "")


def own_fleets(start: Start, given: Mapping[str, GivenSector]) -> dict[str, np.ndarray]:
    """For each sector, which of the assessment's fleets are its own. None may be in two."""
    found, taken = {}, np.zeros(len(start.fleets), dtype=bool)
    for name, sector in given.items():
        names = [matched(x, start.fleets, "sectors", "fleets") for x in sector["fleets"]]
        found[name] = is_own = np.isin(start.fleets, names)
        place = f'parameter "sectors", key "{name}"'
        if (is_own & taken).any():
            raise ParameterError(f"{place}: one of its fleets is in another sector too")
        if is_own[list(start.stock.bycatch)].any():
            raise ParameterError(f"{place}: the assessment holds one of its fleets' F fixed")
        if not start.stock.landed[is_own].any():
            raise ParameterError(f"{place}: the assessment has no landings for {listing(names)}")
        taken |= is_own
    return found


def refuse_other_sector(name: str, catches: SectorCatches, every: Collection[str]) -> None:
    """Raise an error if a sector was given a table whose rows name another."""
    own, theirs = name_key(name), name_key(catches.sector)
    is_listed = theirs in map(name_key, every)
    if theirs != own and (is_listed or {own, theirs} == {COMMERCIAL, RECREATIONAL}):
        raise ParameterError(
            f'parameter "sectors", key "{name}": its table has the catches of the sector '
            f'"{catches.sector}". In a link, write "where: {{sector: {name}}}".'
        )


def choices(sectors: Sequence[Sector]) -> dict[str, SectorScenario]:
    """Every allocation with every choice of alternatives, by name, and with no harvests yet."""
    named = [x for sector in sectors if any(x := list(sector.catches.rows["allocation"].unique()))]
    if any(set(some) != set(named[0]) for some in named):
        raise ParameterError(
            'parameter "sectors": their tables have different allocations: '
            f'{"; ".join(map(listing, named))}. Choose the same in each, with "where".'
        )
    each = [list(sector.catches.rows["alternative"].unique()) for sector in sectors]
    found = {}
    for allocation, *chosen in product(named[0] if named else [""], *each):
        parts = [name for name, some in zip(chosen, each, strict=True) if len(some) > 1]
        parts = parts or [next(filter(None, chosen), "At the limits")]
        name = ", ".join([*parts, allocation] if named and len(named[0]) > 1 else parts)
        found[name] = SectorScenario(
            allocation, {x.name: y for x, y in zip(sectors, chosen, strict=True)}
        )
    return found


def fitted(
    choice: SectorScenario,
    sectors: Sequence[Sector],
    futures: Futures,
    interim: Sequence[Harvest],
    years: range,
) -> SectorScenario:
    """The scenario with each year's harvest. Each part's F is found on the path with no noise."""
    start = futures.start
    rows = [_rows(sector, choice, years) for sector in sectors]
    for sector, some in zip(sectors, rows, strict=True):
        needed = {"landings": "landings", "dead_releases": "dead discards"}
        for column in needed if has_own_discards(sector) else ["landings"]:
            if len(unknown := some.index[some[column].isna()]):
                lacking = f"the {sector.name} {needed[column]} of {runs(unknown)}"
                return replace(choice, lacking=lacking)
    parts = [
        x for sector, some in zip(sectors, rows, strict=True) for x in _parts(start, sector, some)
    ]
    is_left = ~np.any([sector.is_own for sector in sectors], axis=0)
    wanted = np.array([part.amounts for part in parts]).T
    catch_per_fish = np.array([part.catch_per_fish for part in parts]).T
    most = MOST_F / np.array([(x.landed + x.discarded).sum(axis=0).max() for x in parts])
    f = np.zeros(wanted.shape)
    for _ in range(_MOST_ROUNDS):
        stocks = [_stock(start, is_left, parts, of_year) for of_year in f]
        path = futures.run([*interim, *(Harvest(1, stock=x) for x in stocks)], False)
        # A catch is its F times the mean stock alive, which falls a little as any F rises.
        taken_by_one = path.average[len(interim) :] @ catch_per_fish
        needed = np.minimum(wanted / np.maximum(taken_by_one, 1e-300), most)
        if np.allclose(needed, f, rtol=_CLOSE_ENOUGH, atol=0):
            break
        f = needed
    is_short = (f * taken_by_one < wanted * (1 - _SHORT)).any(axis=1)
    # Each draw lands the same weight, as it does under the ABC, with this mix of fishing.
    harvests = [
        Harvest(landings=landings, stock=stock) if landings > 0 else Harvest(1, stock=stock)
        for landings, stock in zip(path.landings[len(interim) :, 0], stocks, strict=True)
    ]
    return replace(choice, harvests=harvests, short=np.array(years)[is_short].tolist())


def _rows(sector: Sector, choice: SectorScenario, years: range) -> pd.DataFrame:
    """A sector's catch in each of the years, under one choice."""
    rows = sector.catches.rows
    rows = rows[rows["allocation"].isin(["", choice.allocation])]
    rows = rows[rows["alternative"] == choice.alternatives[sector.name]].set_index("year")
    if lacking := set(years) - set(rows.index):
        raise ParameterError(
            f'parameter "sectors", key "{sector.name}": its table has nothing for {runs(lacking)}. '
            f'It must have each year after "interim", through "through", which is {runs(years)}.'
        )
    return rows.loc[list(years)]


def has_own_discards(sector: Sector) -> bool:
    """Whether a sector's table gives any dead discards."""
    return bool(sector.catches.rows["dead_releases"].count())


def _parts(start: Start, sector: Sector, rows: pd.DataFrame) -> Iterator[Part]:
    """A sector's landings, its usual dead discards, and those that would have been kept."""
    stock, none = start.stock, np.zeros_like(start.stock.landed)
    landed, discarded = (x * sector.is_own[:, None] for x in (stock.landed, stock.discarded))
    in_fish = sector.catches.unit.measures == "fish"
    catch_per_fish = (landed * (stock.landed_weight > 0 if in_fish else stock.landed_weight)).sum(
        axis=0
    )
    landings = rows["landings"].to_numpy() * sector.factor
    if not has_own_discards(sector):
        yield Part(landed, discarded, False, catch_per_fish, landings)
        return
    yield Part(landed, none, False, catch_per_fish, landings)
    dead, forgone = (
        rows[x].to_numpy() / (start.fish_per_number or 1) for x in ("dead_releases", "forgone")
    )
    if discarded.any():
        yield Part(none, discarded, False, discarded.sum(axis=0), dead - forgone)
    yield Part(none, landed, True, landed.sum(axis=0), forgone if discarded.any() else dead)


def _stock(start: Start, is_left: np.ndarray, parts: Sequence[Part], f: Array) -> Stock:
    """The stock at whose F of 1 each part has its own `f`, and any other fleet its current F."""
    usual = start.stock
    is_bycatch = np.isin(np.arange(len(is_left)), usual.bycatch)
    others = np.where(is_bycatch, 1, is_left * start.current_f)[:, None]
    landed, discarded, forgone = usual.landed * others, usual.discarded * others, 0 * usual.landed
    for part, own_f in zip(parts, f, strict=True):
        landed = landed + own_f * part.landed
        discarded = discarded + own_f * part.discarded * (not part.is_forgone)
        forgone = forgone + own_f * part.discarded * part.is_forgone
    weight = discarded * usual.discarded_weight + forgone * usual.landed_weight
    dead = discarded + forgone
    mean_weight = np.divide(weight, dead, out=np.zeros_like(dead), where=dead > 0)
    return replace(usual, landed=landed, discarded=dead, discarded_weight=mean_weight)
