"""Angler records in the one form that every analysis takes, whatever file they came from."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import pandas as pd

from fishmemo.errors import ParameterError, suggestion
from fishmemo.inputs.columns import name_key

CATCH_COLUMNS = [
    *("party", "species", "date", "year", "wave", "mode", "area", "anglers"),
    *("kept", "released", "expansion", "pounds", "stratum", "cluster", "clusters"),
]
LENGTH_COLUMNS = ["record", "length", "fish", "imputed"]
# Rows left out for this reason were read, and stay among the records.
PART_OF_USED = "A party with no measured fish"
MILLIMETERS = {"in": 25.4, "cm": 10.0, "mm": 1.0}


@dataclass(frozen=True)
class Selection:
    """Which records to use. An empty filter keeps all, and so does a species of None."""

    species: str | None = None
    subregions: Sequence[str] = ()
    states: Sequence[str] = ()
    years: Sequence[int] = ()
    waves: Sequence[int] = ()
    modes: Sequence[str] = ()

    def keeps(self, rows: pd.DataFrame) -> pd.Series:
        """Which rows pass each filter, other than species, that they have a column for."""
        filters = {
            "subregion": self.subregions,
            "state": self.states,
            "year": self.years,
            "wave": self.waves,
            "mode": self.modes,
        }
        kept = pd.Series(True, index=rows.index)
        for column, wanted in filters.items():
            if wanted and column in rows:
                kept &= rows[column].isin(wanted)
        return kept


@dataclass
class Records:
    """The catch that a selection found.

    Parameters
    ----------
    catch
        One row for each interview, or each party in a file of parties, and species. `anglers` is
        the whole party's. `expansion` is the survey weight. `clusters` counts all the clusters
        sampled in the row's stratum, with the species or without it. `pounds` may be missing.
    lengths
        Landed fish: the `record` of `catch`, a `length` in the unit asked for, the number of
        `fish` that it stands for, and whether the survey `imputed` it.
    left_out
        The number of rows not used, by reason.
    remarks
        Sentences on anything in the files that had to be worked around.
    sampled
        Each year and wave with any interview or trip that passes the filters.
    names
        Every species in the files.
    """

    catch: pd.DataFrame
    lengths: pd.DataFrame
    left_out: Counter[str] = field(default_factory=Counter)
    remarks: list[str] = field(default_factory=list)
    sampled: set[tuple[int, int]] = field(default_factory=set)
    names: set[str] = field(default_factory=set)
    from_survey: bool = False


def combine(parts: Sequence[Records]) -> Records:
    """Records from several files as one. No party spans two files."""
    catches, lengths, rows, parties = [], [], 0, 0
    for part in parts:
        codes, distinct = pd.factorize(part.catch["party"])
        catches.append(part.catch[CATCH_COLUMNS].assign(party=codes + parties))
        places = part.catch.index.get_indexer(part.lengths["record"])
        lengths.append(part.lengths[LENGTH_COLUMNS].assign(record=places + rows))
        rows, parties = rows + len(part.catch), parties + len(distinct)
    return Records(
        catch=pd.concat(catches, ignore_index=True),
        lengths=pd.concat(lengths, ignore_index=True),
        left_out=sum((part.left_out for part in parts), Counter()),
        remarks=list(dict.fromkeys(remark for part in parts for remark in part.remarks)),
        sampled=set().union(*(part.sampled for part in parts)),
        names=set().union(*(part.names for part in parts)),
        from_survey=any(part.from_survey for part in parts),
    )


def no_lengths() -> pd.DataFrame:
    kinds = {"record": int, "length": float, "fish": float, "imputed": bool}
    return pd.DataFrame({name: pd.Series(dtype=kind) for name, kind in kinds.items()})


def is_named(names: pd.Series, wanted: Iterable[str]) -> pd.Series:
    """Which names are among those wanted, in any case and spacing.

    Logbooks put the noun first, so `snapper,vermilion` is `vermilion snapper` too.
    """
    keys = {key for name in wanted for key in _keys(name)}
    return names.isin([name for name in names.dropna().unique() if _keys(name) & keys])


def require_named(names: Iterable[str], wanted: str, parameter: str, where: str) -> None:
    """Raise an error, with the nearest names, if a parameter matches none of them."""
    known = sorted(names)
    if not any(_keys(name) & _keys(wanted) for name in known):
        hint = suggestion(wanted, map(spoken_name, known), otherwise="names")
        raise ParameterError(f'parameter "{parameter}": no "{wanted}" in {where}.{hint}')


def spoken_name(name: str) -> str:
    """A name with its noun last: `snapper,vermilion` is `vermilion snapper`."""
    return " ".join(reversed([part.strip() for part in name.split(",")]))


def _keys(name: str) -> set[str]:
    return {name_key(name), name_key(spoken_name(name))}
