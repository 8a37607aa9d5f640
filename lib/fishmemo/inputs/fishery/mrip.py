"""Read the public-use files of NOAA's Marine Recreational Information Program (MRIP).

Only the columns named here are loaded, and none of them is about an angler's person or home.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from fishmemo.errors import ParameterError, UserError
from fishmemo.inputs.fishery import codes
from fishmemo.inputs.fishery.mrip_files import SurveyFile, find_waves
from fishmemo.inputs.fishery.records import (
    MILLIMETERS,
    Records,
    Selection,
    combine,
    is_named,
    no_lengths,
)
from fishmemo.inputs.table import Column, parse_table, refuse_rows
from fishmemo.parameters import Reading

POUNDS_PER_KILOGRAM = 1 / 0.45359237


def _spare(name: str, kind: str = "number") -> Column:
    """A column that some years lack, or leave empty."""
    if kind == "number":
        return Column(name, optional=True, blank=True, at_least=0)
    return Column(name, "id", optional=True, blank=True)


_INTERVIEW = [Column("ID_CODE", "id"), _spare("YEAR"), _spare("WAVE")]
_SPECIES = [Column("COMMON", "name", blank=True), _spare("SP_CODE", "id")]
COLUMNS = {
    "trip": [
        *_INTERVIEW,
        *(_spare(name, "id") for name in ("PRT_CODE", "LEADER", "VAR_ID", "STRAT_ID")),
        Column("PSU_ID", "id"),
        Column("MODE_FX", "whole", at_least=1, at_most=7),
        Column("ST", "whole"),
        Column("SUB_REG", "whole"),
        _spare("AREA_X"),
        _spare("CNTRBTRS"),
    ],
    "catch": [
        *_INTERVIEW,
        *_SPECIES,
        *(Column(name, blank=True, at_least=0) for name in ("LANDING", "RELEASE")),
        *map(_spare, ("WP_CATCH", "WP_INT", "WGT_AB1")),
    ],
    "size": [
        *_INTERVIEW,
        *_SPECIES,
        Column("LNGTH", blank=True, at_least=0),
        *map(_spare, ("LNGTH_IMP", "WP_SIZE")),
    ],
}


def read_mrip(
    paths: Sequence[Path],
    selection: Selection,
    length_unit: str | None = None,
    reading: Reading | None = None,
) -> Records:
    """The selected records. Lengths, which are fork lengths, are read if a unit is given."""
    waves = find_waves(paths)
    readers = [
        _Wave(year, wave, files, selection, reading)
        for (year, wave), files in waves.items()
        if year in (selection.years or [year]) and wave in (selection.waves or [wave])
    ]
    if not readers:
        found = ", ".join(f"{year} wave {wave}" for year, wave in waves)
        raise ParameterError(f'parameters "years" and "waves": the MRIP files cover only {found}')
    records = combine([reader.records(length_unit) for reader in readers])
    # A stratum can span waves, so its clusters are counted once all are read.
    sampled = pd.concat(reader.clusters for reader in readers).drop_duplicates()
    records.catch["clusters"] = records.catch["stratum"].map(sampled["stratum"].value_counts())
    return records


class _Wave:
    """One wave's files, which are read and let go before the next."""

    def __init__(
        self,
        year: int,
        wave: int,
        files: Mapping[str, SurveyFile],
        selection: Selection,
        reading: Reading | None,
    ) -> None:
        self.year, self.wave, self.files = year, wave, files
        self.selection, self.reading = selection, reading
        self.left_out: Counter[str] = Counter()
        self.remarks: list[str] = []
        self.clusters = pd.DataFrame()
        self.names: set[str] = set()

    def records(self, length_unit: str | None) -> Records:
        catch = self._catch()
        trips = self._trips(catch["ID_CODE"])
        unknown = trips.index.get_indexer(catch["ID_CODE"]) < 0
        problem = f"this interview is not in {self.files['trip']}"
        refuse_rows(pd.Series(unknown, catch.index), str(self.files["catch"]), "ID_CODE", problem)
        catch = catch.join(trips, on="ID_CODE")
        wanted = self.selection.keeps(catch)
        self.left_out["Outside the chosen area, dates or modes"] += int((~wanted).sum())
        catch = self._counted(catch[wanted])
        lengths = self._lengths(catch, length_unit) if length_unit else no_lengths()
        sampled = {(self.year, self.wave)} if self.selection.keeps(trips).any() else set()
        return Records(catch, lengths, self.left_out, self.remarks, sampled, self.names, True)

    def _read(self, kind: str) -> pd.DataFrame:
        if kind not in self.files:
            other = next(iter(self.files.values()))
            raise UserError(
                f"{other}: its {kind} file, {kind}_{self.year}{self.wave}.csv, is missing"
            )
        file = self.files[kind]
        table = parse_table(file.read(), str(file), COLUMNS[kind], reading=self.reading)
        for column in COLUMNS[kind]:
            if column.name not in table:
                table[column.name] = pd.Series(
                    index=table.index, dtype=float if column.numeric else "str"
                )
        for name, value in (("YEAR", self.year), ("WAVE", self.wave)):
            problem = f"expected {value}, as in the file's name"
            refuse_rows(table[name].notna() & (table[name] != value), str(file), name, problem)
        return table

    def _of_species(self, table: pd.DataFrame) -> pd.Series:
        species = self.selection.species
        if species is None:
            return table["COMMON"].notna()
        return is_named(table["COMMON"], [species]) | (table["SP_CODE"] == species.strip())

    def _catch(self) -> pd.DataFrame:
        table = self._read("catch")
        wanted = self._of_species(table)
        self.names = set(table["COMMON"].dropna().unique())
        self.names |= set(table["SP_CODE"][wanted].unique()) & {self.selection.species}
        self.left_out["Another species, or no catch"] += int((~wanted).sum())
        return table[wanted]

    def _trips(self, catching: pd.Series) -> pd.DataFrame:
        """Each interview's party, place and part in the survey's design, by its ID."""
        table, name = self._read("trip"), str(self.files["trip"])
        repeated = table["ID_CODE"].duplicated()
        if repeated.any():
            unclear = repeated & ~table.duplicated() & table["ID_CODE"].isin(catching)
            refuse_rows(unclear, name, "ID_CODE", "this interview is repeated, with other details")
            self.left_out["A repeat of an interview in the trip file"] += int(repeated.sum())
            table = table[~repeated]
        stratum = table["VAR_ID"].fillna(table["STRAT_ID"])
        refuse_rows(stratum.isna(), name, "VAR_ID", "expected a stratum here or in STRAT_ID")
        party = table["PRT_CODE"].fillna(table["LEADER"]).fillna(table["ID_CODE"])
        anglers = party.groupby(party).transform("size")
        if (unlisted := table["PRT_CODE"].isna()).any():
            sharing = table["CNTRBTRS"].where(unlisted).groupby(party).transform("max")
            anglers = anglers.clip(lower=sharing.fillna(0))
            self.remarks.append(
                f"Some interviews of {self.year} name no party, so those who shared a catch stand "
                "for one. That overstates the saving from a bag limit."
            )
        trips = pd.DataFrame(
            {
                "party": party,
                "anglers": anglers,
                "mode": table["MODE_FX"].map(codes.MRIP_MODES).astype("str"),
                "area": table["AREA_X"].map(codes.MRIP_AREAS).astype("str"),
                "subregion": table["SUB_REG"].map(codes.SUBREGIONS),
                "state": table["ST"].map(
                    {code: state for code, (_, state) in codes.STATES.items()}
                ),
                "stratum": f"{self.year} " + stratum,
                "cluster": table["PSU_ID"],
            }
        )
        self.clusters = trips[["stratum", "cluster"]].drop_duplicates()
        return trips.set_axis(table["ID_CODE"])

    def _counted(self, catch: pd.DataFrame) -> pd.DataFrame:
        name = str(self.files["catch"])
        expansion = catch["WP_CATCH"].fillna(catch["WP_INT"])
        refuse_rows(expansion.isna(), name, "WP_CATCH", "expected a weight here or in WP_INT")
        for column in ("LANDING", "RELEASE"):
            refuse_rows(catch[column].isna(), name, column, "expected a number, found nothing")
        if catch.duplicated(["ID_CODE", "COMMON"]).any():
            self.remarks.append(
                f"Some interviews of {self.year} list a species twice. Both rows count, as they do "
                "in the survey's own totals."
            )
        # The survey writes a weight of zero for fish whose weight it does not know.
        weight = catch["WGT_AB1"].mask(catch["WGT_AB1"] == 0).mask(catch["LANDING"] == 0, 0.0)
        return catch.assign(
            species=catch["COMMON"],
            date=pd.to_datetime(
                catch["ID_CODE"].str.slice(5, 13), format="%Y%m%d", errors="coerce"
            ),
            year=self.year,
            wave=self.wave,
            kept=catch["LANDING"],
            released=catch["RELEASE"],
            expansion=expansion,
            pounds=weight * POUNDS_PER_KILOGRAM,
            clusters=0,
        )

    def _lengths(self, catch: pd.DataFrame, unit: str) -> pd.DataFrame:
        table = self._read("size")
        keys = ["ID_CODE", "COMMON"]
        landed = catch.loc[catch["kept"] > 0, keys].rename_axis("record").reset_index()
        fish = table[self._of_species(table)].merge(landed, on=keys)
        measured = fish["LNGTH"] > 0
        self.left_out["A row of the size file with no length"] += int((~measured).sum())
        fish = fish[measured]
        # Only the weights within an interview matter, and there they may all be zero.
        weighted = (fish["WP_SIZE"] > 0).groupby(fish["record"]).transform("all")
        return pd.DataFrame(
            {
                "record": fish["record"],
                "length": fish["LNGTH"] / MILLIMETERS[unit],
                "fish": fish["WP_SIZE"].where(weighted.astype(bool), 1.0),
                "imputed": fish["LNGTH_IMP"] == 1,
            }
        )
