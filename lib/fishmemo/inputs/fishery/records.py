"""Angler records in the one form that every analysis takes, whatever file they came from."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.errors import ParameterError, suggestion
from fishmemo.inputs.columns import name_key
from fishmemo.inputs.fishery import codes
from fishmemo.inputs.given import Given

CATCH_COLUMNS = [
    *("party", "species", "date", "year", "wave", "mode", "area", "anglers"),
    *("kept", "released", "expansion", "pounds", "stratum", "cluster", "clusters"),
    *("counted", "counted_released", "boat", "aboard", "state", "waters", "imputed"),
    *("boat_anglers", "sought", "county"),
]
LENGTH_COLUMNS = ["record", "length", "fish", "imputed", "pounds"]
# Rows left out for this reason were read, and stay among the records.
PART_OF_USED = "A party with no measured fish"
OTHER_SPECIES = "Another species, or no catch"
NOT_CHOSEN = "Outside the chosen area, dates or modes"
MILLIMETERS = {"in": 25.4, "cm": 10.0, "mm": 1.0}


@dataclass(frozen=True)
class Selection:
    """Which records to use. An empty filter keeps all, and so does a species of None.

    `counties` are FIPS codes, of five digits unless one state is chosen. `monroe_county` is the
    subregion to which that county of Florida is counted.
    """

    species: str | None = None
    subregions: Sequence[str] = ()
    states: Sequence[str] = ()
    years: Sequence[int] = ()
    waves: Sequence[int] = ()
    modes: Sequence[str] = ()
    areas: Sequence[str] = ()
    counties: Sequence[int] = ()
    monroe_county: str = "Gulf"

    @property
    def county_codes(self) -> list[int]:
        """The counties' five-digit codes."""
        own = [code for code, name in codes.STATE_NAMES.items() if [name] == [*self.states]]
        if not own and any(county < 1000 for county in self.counties):
            raise ParameterError(
                'parameter "counties": a county\'s own code needs one state in "states". Or write '
                "the state's code before it, as in 12087."
            )
        return [county if county >= 1000 else 1000 * own[0] + county for county in self.counties]

    @property
    def filters(self) -> dict[str, Sequence[object]]:
        """The values wanted in each column that is filtered, other than the species."""
        every: dict[str, Sequence[object]] = {
            "subregion": self.subregions,
            "state": self.states,
            "year": self.years,
            "wave": self.waves,
            "mode": self.modes,
            "waters": self.areas,
            "county": self.county_codes,
        }
        return {column: wanted for column, wanted in every.items() if wanted}

    def keeps(self, rows: pd.DataFrame, unknown: bool = False) -> pd.Series:
        """Which rows pass each filter that they have a column for. A blank passes if `unknown`."""
        kept = np.ones(len(rows), dtype=bool)
        for column, wanted in self.filters.items():
            if column in rows:
                kept &= rows[column].isin(wanted).to_numpy() | (
                    unknown & pd.isna(rows[column].array)
                )
        return pd.Series(kept, index=rows.index)

    def dropped(self, rows: pd.DataFrame) -> set[tuple[str, str]]:
        """Each filter on places and modes, with each value in the rows that it does not keep."""
        names = {"subregion": "subregion", "state": "states", "mode": "modes", "waters": "areas"}
        return {
            (names[column], str(value))
            for column, wanted in self.filters.items()
            if column in rows and column in names
            for value in rows[column].dropna().unique()
            if value not in wanted
        }


@dataclass
class Records(Given):
    """The catch that a selection found.

    Parameters
    ----------
    catch
        One row for each interview, or each party in a file of parties, and species. `kept` and
        `released`, times the survey weight `expansion`, give the totals. `counted` is the fish
        kept as they were on the dock, on which a bag acts, and `anglers` is all who pooled their
        bags in the `party`. `counted_released` is their releases. A `boat` may have many parties,
        which have `boat_anglers` in all, of the `aboard` who were on it if that is known. `sought`
        is 1 if the trip was made for the species, 0 if not, and NaN if not known. `clusters` counts
        all the clusters sampled in the row's stratum, with the species or without it. `pounds` may
        be missing. An `imputed` interview was copied from another year.
    lengths
        Landed fish: the `record` of `catch`, a `length` in the unit asked for, the number of
        `fish` that it stands for, whether the survey `imputed` it, and the `pounds` of one.
    left_out
        The number of rows not used, by reason.
    remarks
        Sentences on anything in the files that had to be worked around.
    sampled
        Each year and wave with any interview or trip that passes the filters.
    names
        Every species in the files.
    repaired
        The number of rows that were mended and then read, by flaw.
    covered
        Each state ("" if not known), year and wave with any interview, of whatever mode or area.
    states
        Each state and year with any interview that passes the filters.
    published
        The dates that the survey's files bear, with None for a file that has none.
    measured
        The number of the `lengths`' fish that were really measured.
    cautions
        Sentences on anything in the files that bears on the result, for the first page.
    selection
        The filters that chose the records.
    total_length
        Whether the lengths were converted from fork length.
    unread_lengths
        Why the lengths could not be read, to be said if a size limit needs them.
    mixed_trips
        Of one table of parties, the IDs of the trips that kept both this species and another.
    dropped
        Each filter, with each value of the species' records that it left out.
    unplaced
        The first rows whose area is none that a rule can name, to be said if a rule names one.
    """

    catch: pd.DataFrame
    lengths: pd.DataFrame
    left_out: Counter[str] = field(default_factory=Counter)
    remarks: list[str] = field(default_factory=list)
    sampled: set[tuple[int, int]] = field(default_factory=set)
    names: set[str] = field(default_factory=set)
    from_survey: bool = False
    repaired: Counter[str] = field(default_factory=Counter)
    covered: set[tuple[str, int, int]] = field(default_factory=set)
    states: set[tuple[str, int]] = field(default_factory=set)
    published: set[date | None] = field(default_factory=set)
    measured: int = 0
    cautions: list[str] = field(default_factory=list)
    length_unit: str | None = None
    selection: Selection = field(default_factory=Selection)
    total_length: bool = False
    unread_lengths: str = ""
    unplaced: list[str] = field(default_factory=list)
    mixed_trips: set[str] = field(default_factory=set)
    dropped: set[tuple[str, str]] = field(default_factory=set)


def combine(parts: Sequence[Records]) -> Records:
    """Records from several files as one. No party or boat spans two files."""
    catch = pd.concat([part.catch[CATCH_COLUMNS] for part in parts], ignore_index=True)
    lengths, rows = [], 0
    for part in parts:
        places = part.catch.index.get_indexer(part.lengths["record"])
        lengths.append(part.lengths[LENGTH_COLUMNS].assign(record=places + rows))
        rows += len(part.catch)
    file = np.repeat(np.arange(len(parts)), [len(part.catch) for part in parts])
    for name in ("party", "boat"):
        catch[name] = pd.factorize(catch[name].to_numpy(dtype="int64") * len(parts) + file)[0]
    sets: dict[str, Any] = {
        name: set().union(*(getattr(part, name) for part in parts))
        for name in ("sampled", "names", "covered", "states", "published", "dropped")
    }
    return Records(
        catch=catch,
        lengths=pd.concat(lengths, ignore_index=True),
        left_out=sum((part.left_out for part in parts), Counter()),
        repaired=sum((part.repaired for part in parts), Counter()),
        remarks=list(dict.fromkeys(remark for part in parts for remark in part.remarks)),
        cautions=list(dict.fromkeys(caution for part in parts for caution in part.cautions)),
        unplaced=[row for part in parts for row in part.unplaced],
        from_survey=any(part.from_survey for part in parts),
        measured=sum(part.measured for part in parts),
        **sets,
    )


def no_lengths() -> pd.DataFrame:
    kinds = {"record": int, "length": float, "fish": float, "imputed": bool, "pounds": float}
    return pd.DataFrame({name: pd.Series(dtype=kind) for name, kind in kinds.items()})


def is_named(names: pd.Series, wanted: Iterable[str]) -> pd.Series:
    """Which names are among those wanted, in any case and spacing.

    Logbooks put the noun first, so `snapper,vermilion` is `vermilion snapper` too.
    """
    return names.isin(among(names.dropna().unique().tolist(), wanted))


def among(names: Iterable[str], wanted: Iterable[str]) -> list[str]:
    """The names that are spellings of those wanted."""
    keys = {key for name in wanted for key in _keys(name)}
    return [name for name in names if _keys(name) & keys]


def require_named(names: Iterable[str], wanted: str, parameter: str, where: str) -> None:
    """Raise an error, with the nearest names, if a parameter matches none of them."""
    known = sorted(names)
    if not any(_keys(name) & _keys(wanted) for name in known):
        hint = suggestion(wanted, map(spoken_name, known), otherwise="names")
        raise ParameterError(f'parameter "{parameter}": no "{wanted}" in {where}.{hint}')


def spoken_name(name: str) -> str:
    """A name with its noun last: `snapper,vermilion` is `vermilion snapper`."""
    return " ".join(reversed([part.strip() for part in name.split(",")]))


@lru_cache(4096)
def _keys(name: str) -> frozenset[str]:
    return frozenset({name_key(name), name_key(spoken_name(name))})
