"""Which rows of a file of landings are used: the species' own, within the chosen groups."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd

from fishmemo.errors import ParameterError, UserError, remark
from fishmemo.exchange import Routine
from fishmemo.formats import listing
from fishmemo.inputs import subtotals
from fishmemo.inputs.cells import Faults
from fishmemo.inputs.columns import matched
from fishmemo.inputs.fishery import codes
from fishmemo.inputs.fishery.records import is_named, require_named

GROUPS = ("region", "state", "mode", "area", "gear")
# The names that mean one thing to us. Any other may overlap what a filter asks for.
_UNDERSTOOD = {
    "region": set(codes.SUBREGIONS.values()),
    "state": set(codes.STATE_NAMES.values()),
    "mode": set(codes.MODES),
    "area": set(codes.WATERS_SPELLINGS),
}
_NOT_KNOWN = ("not known", "unknown", "unclassified")


@dataclass
class Choice:
    """What the analyst asks of one `file`, and the `cautions` that come of it for the first page.

    `wanted` gives the values to keep of any of `GROUPS`. `subregions` stand for the regions if none
    is named. If the file has no regions, they are not applied, and `lacks_subregions` says so.
    """

    file: str
    species: str
    wanted: Mapping[str, Sequence[str]]
    subregions: Sequence[str] = ()
    cautions: list[str] = field(default_factory=list)
    lacks_subregions: bool = False

    def may_be_ours(self, rows: pd.DataFrame) -> pd.Series:
        """Which rows are the species', or do not say whose they are."""
        if "sp_code" in rows and (rows["sp_code"] == self.species).any():
            return (rows["sp_code"] == self.species) | rows["sp_code"].isna()
        if "species" in rows:
            return is_named(rows["species"], [self.species]) | rows["species"].isna()
        return pd.Series(True, rows.index)

    def of_species(self, rows: pd.DataFrame) -> pd.DataFrame:
        if "sp_code" in rows and (rows["sp_code"] == self.species).any():
            return rows[rows["sp_code"] == self.species]
        if "species" in rows:
            require_named(rows["species"].dropna().unique(), self.species, "species", self.file)
            return rows[is_named(rows["species"], [self.species])]
        if "sp_code" in rows and (rows["sp_code"].nunique() > 1 or self.species.isdigit()):
            raise ParameterError(
                f'parameter "species": expected one of the codes in {self.file}, which has no names'
            )
        return rows

    def of_groups(self, rows: pd.DataFrame, faults: Faults) -> pd.DataFrame:
        """The chosen among the species' rows. Only a bad cell in one of those is refused."""
        chosen = rows
        for column, (parameter, wanted) in self._filters(rows).items():
            chosen = self._filtered(chosen, column, parameter, wanted)
        faults.refuse(chosen.index)
        for column in (name for name in GROUPS if name in rows):
            self._check_subtotals(rows, column, set(chosen[column]))
        return chosen

    def _filters(self, rows: pd.DataFrame) -> dict[str, tuple[str, Sequence[str]]]:
        """By column, the parameter that filters it and the values to keep."""
        found = {name: (f"{name}s", wanted) for name, wanted in self.wanted.items() if wanted}
        if self.subregions and "region" not in found:
            self.lacks_subregions = "region" not in rows
            if self.lacks_subregions:
                remark(f"{self.file} names no subregion, so all its landings are used.")
            else:
                found = {"region": ("subregion", self.subregions)} | found
        return found

    def _filtered(
        self, rows: pd.DataFrame, column: str, parameter: str, wanted: Sequence[str]
    ) -> pd.DataFrame:
        if column not in rows:
            raise ParameterError(f'parameter "{parameter}": {self.file} has no column "{column}"')
        known = rows[column].unique().tolist()
        kept = {matched(x, known, parameter, f"{column}s of {self.file}") for x in wanted}
        dropped = sorted(set(known) - kept)
        if odd := [name for name in dropped if _may_overlap(column, name, kept)]:
            self.cautions.append(
                f'The filter "{parameter}" leaves out the landings of {_quoted(odd)}, some of '
                f"which may be those of {listing(sorted(kept), 'or')}."
            )
        if plain := [name for name in dropped if name not in odd]:
            self.cautions.append(
                Routine(f'The filter "{parameter}" leaves out the landings of {_quoted(plain)}.')
            )
        return rows[rows[column].isin(kept)]

    def _check_subtotals(self, rows: pd.DataFrame, column: str, chosen: set[str]) -> None:
        """Refuse a group that is chosen together with others that it adds up."""
        if len(chosen) < 2:
            return
        is_listed = bool(self.wanted.get(column))
        for name, parts in _subtotals(rows, column).items():
            if name not in chosen or not chosen & set(parts):
                continue
            fact = f'the {column} "{name}" adds up other rows ({_quoted(parts[:5])})'
            if is_listed:
                self.cautions.append(
                    f"Some landings may count twice, since {fact}. Both are used, because "
                    f'"{column}s" names them.'
                )
                continue
            row = rows.index[rows[column] == name][0]
            raise UserError(
                f'{self.file}, row {row}, column "{column}": {fact}, so they would count twice. '
                f'Remove its rows, or name the {column}s to use in "{column}s".'
            )


def _subtotals(rows: pd.DataFrame, column: str) -> dict[str, list[str]]:
    """By the arithmetic of whole periods, and of each other group within them."""
    period = ["year", "period"]
    others = [name for name in (*GROUPS, "day_type") if name in rows and name != column]
    found: dict[str, list[str]] = {}
    for amount in (name for name in ("pounds", "fish") if name in rows):
        for keys in [period, [*period, *others]] if others else [period]:
            found |= subtotals.subtotals(rows, column, keys, amount)
    # One state, or one mode, is never the sum of others, whatever its figures.
    return {
        x: parts for x, parts in found.items() if not {x, *parts} <= _UNDERSTOOD.get(column, set())
    }


def _may_overlap(column: str, name: str, kept: set[str]) -> bool:
    """Whether a group that is left out could hold some landings of those that are `kept`."""
    understood = _UNDERSTOOD.get(column, set())
    if name in understood:
        return False
    if column in ("mode", "area") and kept <= understood:
        return True
    # Such as `fl/ga` or `west florida`, where Florida is kept.
    words = set(re.findall(r"\w+", name.casefold()))
    short = {full: abbreviation for abbreviation, full in codes.STATES.values()}
    return name in _NOT_KNOWN or any(
        set(x.casefold().split()) <= words or short.get(x, "").casefold() in words for x in kept
    )


def _quoted(names: Sequence[str]) -> str:
    return listing(f'"{name}"' for name in names)
