"""Read the public-use files of NOAA's Marine Recreational Information Program (MRIP).

A flaw stops the reading only if it lies in a row that could bear on the result. Any other is
repaired or passed over, and counted.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from fishmemo.errors import ParameterError, UserError
from fishmemo.inputs.columns import Column
from fishmemo.inputs.fishery import codes
from fishmemo.inputs.fishery.mrip_files import SurveyFile, find_waves
from fishmemo.inputs.fishery.mrip_parties import named, parties, places
from fishmemo.inputs.fishery.mrip_tables import SOUGHT, SurveyTable
from fishmemo.inputs.fishery.records import (
    MILLIMETERS,
    NOT_CHOSEN,
    OTHER_SPECIES,
    Records,
    Selection,
    combine,
    no_lengths,
)
from fishmemo.inputs.grid import Damage
from fishmemo.parameters import Reading
from fishmemo.units import POUNDS_PER_KILOGRAM

# The survey has linked the anglers of one boat since this year.
FIRST_LINKED_YEAR = 1991
# An ID's first characters name the day's assignment, which no party spans.
_ASSIGNMENT = 13
_FILTERED = {"waters": "AREA_X", "county": "CNTY"}


def read_mrip(
    paths: Sequence[Path],
    selection: Selection,
    length_unit: str | None = None,
    reading: Reading | None = None,
    sought: bool = False,
) -> Records:
    """The selected records. Lengths, which are fork lengths, are read if a unit is given."""
    waves = find_waves(paths)
    readers = [
        _Wave(year, wave, files, selection, reading, SOUGHT if sought else [])
        for (year, wave), files in waves.items()
        if year in (selection.years or [year]) and wave in (selection.waves or [wave])
    ]
    if not readers:
        found = ", ".join(f"{year} wave {wave}" for year, wave in waves)
        raise ParameterError(f'parameters "years" and "waves": the MRIP files cover only {found}')
    records = combine([reader.read(length_unit) for reader in readers])
    catch = records.catch
    # A stratum can span waves, so its clusters are counted once all are read.
    for year in {reader.year for reader in readers}:
        sampled = pa.concat_tables(reader.clusters for reader in readers if reader.year == year)
        counts = sampled.group_by("stratum").aggregate([("cluster", "count_distinct")]).to_pandas()
        own = catch["year"] == year
        by_stratum = counts.set_index("stratum")["cluster_count_distinct"]
        catch.loc[own, "clusters"] = by_stratum.reindex(catch["stratum"][own]).to_numpy()
    records.catch = catch.assign(
        stratum=catch["year"].astype("str") + " " + catch["stratum"],
        date=pd.to_datetime(catch["date"].str.slice(5, 13), format="%Y%m%d", errors="coerce"),
    )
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
        aims: Sequence[Column],
    ) -> None:
        self.year, self.wave, self.files = year, wave, files
        self.selection, self.reading, self.aims = selection, reading, aims
        self.found = Records(pd.DataFrame(), no_lengths(), from_survey=True)
        self.clusters: pa.Table = None

    def read(self, length_unit: str | None) -> Records:
        found, catch, trips = self.found, self._table("catch"), self._table("trip")
        if catch.bare and len(trips.rows):
            raise UserError(f"{catch.name}: has no catch, though {trips.name} has interviews")
        found.names = catch.names
        found.left_out[OTHER_SPECIES] += catch.others
        found.left_out["The header of an empty wave"] += catch.bare + trips.bare
        where = places(trips, self.selection)
        trip, used = self._matched(catch, trips, where)
        counts = self._anglers(trips, trip)
        people = parties(trips, counts)
        self._check_trips(trips, where, trip, people["party"])
        self._note_design(trips, where, counts)
        columns = {name: values[trip] for name, values in people.items()}
        columns |= {
            name: where[name].array.take(trip).astype("str")
            for name in ("mode", "area", "waters", "state")
        }
        columns |= self._fish(catch, used, columns.pop("asked"))
        columns["county"] = where["county"].to_numpy(dtype=float)[trip]
        columns["sought"] = self._sought(trips, trip, catch["COMMON"][used])
        found.catch = pd.DataFrame(columns | self._design(trips, trip), copy=False)
        if len(trip):
            found.published.add(catch.published)
            self._remark_on_parties(trips, trip)
        if length_unit and (columns["kept"] > 0).any():
            found.lengths = self._lengths(length_unit)
        return found

    def _table(self, kind: str) -> SurveyTable:
        if kind not in self.files:
            other = next(iter(self.files.values()))
            remedy = ". Add it, or leave out the size limits." if kind == "size" else ""
            raise UserError(
                f"{other}: its {kind} file, {kind}_{self.year}{self.wave}.csv, is missing{remedy}"
            )
        more = self.aims if kind == "trip" else ()
        table = SurveyTable(self.files[kind], kind, self.selection.species, self.reading, more)
        if kind != "trip":
            table.refuse_damage(table.is_of_another_species)
        self.found.repaired += Counter(table.repaired)
        self.found.left_out["A damaged line that bears on no chosen record"] += len(table.damaged)
        return table

    def _matched(
        self, catch: SurveyTable, trips: SurveyTable, where: pd.DataFrame
    ) -> tuple[np.ndarray, np.ndarray]:
        """The trip row of each catch row that is used, and which those are."""
        ids = pc.index_in(pa.array(catch["ID_CODE"]), pa.array(trips["ID_CODE"]), skip_nulls=True)
        trip = np.asarray(ids.fill_null(-1))
        # The last place answers for the interviews that the trip file lacks.
        chosen = np.append(self.selection.keeps(where, unknown=True), True)[trip]
        if (trip < 0).any():
            own = pd.DataFrame({"state": named(catch["ST"], codes.STATE_NAMES)})
            if self.selection.monroe_county == "Gulf":
                own["subregion"] = named(catch["SUB_REG"], codes.SUBREGIONS)
            chosen &= (trip >= 0) | self.selection.keeps(own, unknown=True).to_numpy()
        assignments = {text[:_ASSIGNMENT] for text in catch["ID_CODE"][chosen].dropna().tolist()}

        def elsewhere(damage: Damage) -> bool:
            known = len(trips.cell(damage, "ID_CODE")) > _ASSIGNMENT
            return known and not any(text[:_ASSIGNMENT] in assignments for text in damage.fields)

        trips.refuse_damage(elsewhere)
        catch.refuse_flaws(chosen, self.year, self.wave)
        if (chosen & (trip < 0)).any():
            # The interview may be there, under an ID that cannot be read.
            trips.refuse_flaws(trips["ID_CODE"].isna(), self.year, self.wave)
        undesigned = np.append(_undesigned(trips), True)[trip]
        weight = np.where(np.isnan(catch["WP_CATCH"]), catch["WP_INT"], catch["WP_CATCH"])
        idle = undesigned & ((weight == 0) | (catch["LANDING"] + catch["RELEASE"] == 0))
        used = chosen & ~idle
        catch.refuse(used & (trip < 0), "ID_CODE", f"this interview is not in {trips.name}")
        self.found.dropped |= self.selection.dropped(where.iloc[trip[~chosen & (trip >= 0)]])
        self.found.left_out[NOT_CHOSEN] += int(np.count_nonzero(~chosen))
        self.found.left_out["A catch of no weight, outside the design"] += int(
            (chosen & idle).sum()
        )
        return trip[used], used

    def _anglers(self, trips: SurveyTable, trip: np.ndarray) -> np.ndarray:
        """Which rows of the trip file are not repeats of an earlier one."""
        ids = pd.Series(trips["ID_CODE"])
        repeated = ids.duplicated().to_numpy()
        if repeated.any():
            unclear = repeated & ~trips.rows.duplicated().to_numpy()
            problem = "this interview is repeated, with other details"
            trips.refuse(unclear & ids.isin(ids.take(trip)).to_numpy(), "ID_CODE", problem)
            self.found.left_out["A repeat of an interview in the trip file"] += int(repeated.sum())
        return ~repeated

    def _check_trips(
        self, trips: SurveyTable, where: pd.DataFrame, trip: np.ndarray, party: np.ndarray
    ) -> None:
        """Refuse a flaw in an interview that is used, or in another of its party."""
        in_party, used = np.isin(party, party[trip]), np.isin(np.arange(len(party)), trip)
        trips.refuse_flaws(in_party, self.year, self.wave)
        trips.refuse(used & trips["PSU_ID"].isna(), "PSU_ID", "expected an ID, found nothing")
        trips.refuse(used & _undesigned(trips), "VAR_ID", "expected a stratum here or in STRAT_ID")
        for name in _FILTERED.keys() & self.selection.filters.keys():
            problem = "expected a code to filter by, found nothing"
            trips.refuse(used & where[name].isna().to_numpy(), _FILTERED[name], problem)
        self.found.left_out["An interview with a bad value, in no chosen party"] += len(
            trips.faults.rows
        )

    def _note_design(self, trips: SurveyTable, where: pd.DataFrame, counts: np.ndarray) -> None:
        """Note each stratum's clusters, and the states that were sampled."""
        found, undesigned = self.found, _undesigned(trips)
        found.left_out["An interview with no stratum or cluster"] += int(
            (counts & undesigned).sum()
        )
        design = pa.table({"stratum": _strata(trips), "cluster": pa.array(trips["PSU_ID"])})
        self.clusters = design.filter(~undesigned).group_by(design.column_names).aggregate([])
        in_region = self.selection.keeps(where[["subregion", "state"]]).to_numpy() & ~undesigned
        chosen = self.selection.keeps(where).to_numpy() & ~undesigned
        states = where["state"].array
        found.covered = {(x, self.year, self.wave) for x in states[in_region].dropna().unique()}
        found.states = {(x, self.year) for x in states[chosen].dropna().unique()}
        found.sampled = {(self.year, self.wave)} if chosen.any() else set()

    def _design(self, trips: SurveyTable, trip: np.ndarray) -> dict[str, object]:
        # These are codes for a number aboard that was not asked or not given.
        aboard = trips["PARTY"][trip]
        return {
            "stratum": pd.array(_strata(trips).take(trip), "str"),
            "cluster": trips["PSU_ID"].take(trip),
            "clusters": np.zeros(len(trip), dtype=int),
            "aboard": np.where((aboard > 0) & ~np.isin(aboard, (88, 99, 998, 999)), aboard, np.nan),
            "imputed": trips["IMP_REC"][trip] == 1,
            "year": np.full(len(trip), self.year),
            "wave": np.full(len(trip), self.wave),
        }

    def _fish(self, catch: SurveyTable, used: np.ndarray, asked: np.ndarray) -> dict[str, object]:
        weight = np.where(np.isnan(catch["WP_CATCH"]), catch["WP_INT"], catch["WP_CATCH"])
        catch.refuse(used & np.isnan(weight), "WP_CATCH", "expected a weight here or in WP_INT")
        counts = ["CLAIM_UNADJ", "HARVEST_UNADJ"]
        on_dock = all(map(catch.has, counts))
        for column in ("LANDING", "RELEASE", *counts * on_dock):
            needed = used & (catch["LANDING"] != 0 if column in counts else True)
            catch.refuse(
                needed & np.isnan(catch[column]), column, "expected a number, found nothing"
            )
        kept, released = catch["LANDING"][used], catch["RELEASE"][used]
        counted = np.nan_to_num(sum(catch[column] for column in counts))[used] if on_dock else kept
        if not on_dock and used.any():
            self.found.cautions.append(
                "Some catch files lack the fish as counted (CLAIM_UNADJ and HARVEST_UNADJ). Their "
                "adjusted landings stand in, which misstates what a bag limit does."
            )
        ids, names = catch["ID_CODE"][used], catch["COMMON"][used]
        if pd.Series(ids + names).duplicated().any():
            self.found.remarks.append(
                f"Some interviews of {self.year} list a species twice. Both rows count, as they do "
                "in the survey's own totals."
            )
        # The survey writes a weight of zero for fish whose weight it does not know.
        kilograms = np.where(catch["WGT_AB1"] == 0, np.nan, catch["WGT_AB1"])[used]
        let_go = np.where(
            np.isnan(catch["RELEASE_UNADJ"]), catch["RELEASE"], catch["RELEASE_UNADJ"]
        )
        return {
            "species": names,
            # The ID holds the date, which is read from it once all waves are in.
            "date": ids,
            "kept": kept,
            "released": released,
            "counted": np.where(counted > 0, counted, kept),
            # Only those who were interviewed tell of their releases.
            "counted_released": let_go[used] / asked,
            "expansion": weight[used],
            "pounds": np.where(kept == 0, 0.0, kilograms) * POUNDS_PER_KILOGRAM,
        }

    def _sought(self, trips: SurveyTable, trip: np.ndarray, species: Any) -> np.ndarray:
        asked = [trips[aim.name].take(trip) == species for aim in self.aims if trips.has(aim.name)]
        return np.any(asked, axis=0).astype(float) if asked else np.full(len(trip), np.nan)

    def _remark_on_parties(self, trips: SurveyTable, trip: np.ndarray) -> None:
        if self.year < FIRST_LINKED_YEAR or trips["PRT_CODE"].isna()[trip].any():
            self.found.remarks.append(
                f"Some interviews of {self.year} name no party, so those who shared a catch stand "
                "for one. That overstates the saving from a bag limit."
            )

    def _lengths(self, unit: str) -> pd.DataFrame:
        table, catch = self._table("size"), self.found.catch
        landed = catch[catch["kept"] > 0]
        keys = pd.DataFrame({"key": landed["date"] + landed["species"], "record": landed.index})
        rows = pd.DataFrame({"key": table["ID_CODE"] + table["COMMON"]}).reset_index(names="row")
        pairs = rows.merge(keys, on="key")
        row, record = pairs["row"].to_numpy(), pairs["record"].to_numpy()
        used = np.isin(np.arange(len(rows)), row) | table["ID_CODE"].isna()
        table.refuse_flaws(used, self.year, self.wave)
        measured = table["LNGTH"][row] > 0
        self.found.left_out["A row of the size file with no length"] += int((~measured).sum())
        row, record = row[measured], record[measured]
        weight, imputed = table["WP_SIZE"][row], table["LNGTH_IMP"][row] == 1
        self.found.measured = len(set(row[~imputed]))
        # Only the weights within an interview matter, and there they may all be zero.
        unweighted = np.isin(record, record[~(weight > 0)])
        columns = {
            "record": record,
            "length": table["LNGTH"][row] / MILLIMETERS[unit],
            "fish": np.where(unweighted, 1.0, weight),
            "imputed": imputed,
            "pounds": np.where(table["WGT"] > 0, table["WGT"], np.nan)[row] * POUNDS_PER_KILOGRAM,
        }
        return pd.DataFrame(columns)


def _strata(trips: SurveyTable) -> pa.Array:
    return pc.coalesce(pa.array(trips["VAR_ID"]), pa.array(trips["STRAT_ID"]))


def _undesigned(trips: SurveyTable) -> np.ndarray:
    """Which interviews lack a stratum or a cluster."""
    return trips["PSU_ID"].isna() | (trips["VAR_ID"].isna() & trips["STRAT_ID"].isna())
