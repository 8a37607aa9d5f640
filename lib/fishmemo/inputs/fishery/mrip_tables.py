"""One MRIP file as a frame, with its flaws held back until it is known which rows matter.

Only the columns named here are loaded, and none of them is about an angler's person or home.
"""

from collections.abc import Callable, Sequence
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from fishmemo.inputs import unused_columns
from fishmemo.inputs.columns import Column, name_key, plain_name
from fishmemo.inputs.dates import to_date
from fishmemo.inputs.fishery.mrip_files import SurveyFile
from fishmemo.inputs.fishery.records import among
from fishmemo.inputs.grid import Damage, report_problems
from fishmemo.inputs.table import refuse_rows, scan_table
from fishmemo.inputs.workbook import STORED_NUMBER
from fishmemo.parameters import Reading


def _spare(*names: str) -> list[Column]:
    """Numbers that some years lack, or leave empty."""
    return [Column(name, optional=True, blank=True, at_least=0) for name in names]


def _spare_ids(*names: str) -> list[Column]:
    return [Column(name, "id", optional=True, blank=True) for name in names]


_INTERVIEW = [Column("ID_CODE", "id"), *_spare("YEAR", "WAVE")]
_SPECIES = [Column("COMMON", "name", blank=True), *_spare_ids("SP_CODE")]
# The species that the angler named first and second as the trip's aim.
SOUGHT = [Column(f"PRIM{n}_COMMON", "name", optional=True, blank=True) for n in (1, 2)]
COLUMNS = {
    "trip": [
        *_INTERVIEW,
        *_spare_ids("PRT_CODE", "LEADER", "VAR_ID", "STRAT_ID"),
        Column("PSU_ID", "id", blank=True),
        Column("MODE_FX", "whole", at_least=1, at_most=7),
        Column("ST", "whole"),
        Column("SUB_REG", "whole"),
        *_spare("AREA_X", "CNTY", "CNTRBTRS", "PARTY", "IMP_REC"),
    ],
    "catch": [
        *_INTERVIEW,
        *_SPECIES,
        *(Column(name, blank=True, at_least=0) for name in ("LANDING", "RELEASE")),
        *_spare("CLAIM_UNADJ", "HARVEST_UNADJ", "RELEASE_UNADJ"),
        *_spare("WP_CATCH", "WP_INT", "WGT_AB1", "ST", "SUB_REG"),
        Column("DATE_PUBLISHED", "text", optional=True, blank=True),
    ],
    "size": [
        *_INTERVIEW,
        *_SPECIES,
        Column("LNGTH", blank=True, at_least=0),
        *_spare("LNGTH_IMP", "WP_SIZE", "WGT"),
    ],
}


class SurveyTable:
    """A trip file's `rows`, or a catch or size file's for one species (for any, if it is None).

    `others` counts the rows of other species, and `names` has every species in the file.
    """

    def __init__(
        self,
        file: SurveyFile,
        kind: str,
        species: str | None,
        reading: Reading | None,
        more: Sequence[Column] = (),
    ) -> None:
        self.name, columns = str(file), [*COLUMNS[kind], *more]
        self._scan = scan_table(file.read(), self.name, columns, reading=reading, forgiving=True)
        self.repaired, self.damaged = self._scan.grid.repaired, self._scan.grid.damaged
        self.bare = not self.has("ID_CODE")
        self.names: set[str] = set()
        self._marks: set[str] = set()
        wanted = None if kind == "trip" or self.bare else self._of_species(species)
        self.others = 0 if wanted is None else int(np.count_nonzero(~wanted))
        self.published = self._date()
        self.rows, self.faults = self._scan.convert(wanted)
        unused_columns.announce(self.name, self._scan.unused)
        self._absent = {column.name: column for column in columns}

    def has(self, column: str) -> bool:
        return self._scan.title(column) is not None

    def __getitem__(self, column: str) -> Any:
        """A column's values as an array, all missing if the file lacks it."""
        numeric = self._absent[column].numeric
        if column in self.rows:
            return self.rows[column].to_numpy(float) if numeric else self.rows[column].array
        nothing = np.full(len(self.rows), np.nan)
        return nothing if numeric else pd.array(pa.nulls(len(nothing), pa.large_string()), "str")

    def refuse(self, bad: np.ndarray, column: str, problem: str) -> None:
        """Raise one error for the rows that a mask marks."""
        if bad.any():
            refuse_rows(pd.Series(bad, self.rows.index), self.name, column, problem)

    def refuse_flaws(self, used: np.ndarray, year: int, wave: int) -> None:
        """Raise an error for any bad cell in the rows that are used."""
        self.faults.refuse(self.rows.index[used])
        for column, value in (("YEAR", year), ("WAVE", wave)):
            other = ~np.isnan(self[column]) & (self[column] != value)
            self.refuse(used & other, column, f"expected {value}, as in the file's name")

    def refuse_damage(self, harmless: Callable[[Damage], bool]) -> None:
        """Raise an error for each unreadable row that might bear on the result."""
        harmful = {row: damage for row, damage in self.damaged.items() if not harmless(damage)}
        report_problems([f"{self.name}, row {row}: {d.problem}" for row, d in harmful.items()])

    def cell(self, damage: Damage, column: str) -> str:
        """What a damaged row holds in a column, or "" if it does not reach so far."""
        return damage.cells.get(self._scan.title(column) or "", "").strip()

    def is_of_another_species(self, damage: Damage) -> bool:
        """Whether a damaged row names a species, and nowhere the one that is wanted."""
        text = name_key("".join(damage.fields))
        named = self.cell(damage, "COMMON") or self.cell(damage, "SP_CODE")
        return bool(named and self._marks) and not any(mark in text for mark in self._marks)

    def _texts(self, column: str) -> pa.Array:
        title = self._scan.title(column)
        none = pa.nulls(len(self._scan.grid.rows), pa.large_string()).fill_null("")
        return none if title is None else self._scan.grid.cells[title]

    def _of_species(self, species: str | None) -> np.ndarray:
        names, codes = self._texts("COMMON"), self._texts("SP_CODE")
        spellings = [x for x in names.unique().to_pylist() if x.strip() not in ("", ".", "NA")]
        self.names = set(map(plain_name, spellings))
        if species is None:
            return np.asarray(pc.is_in(names, pa.array(spellings, names.type)))
        wanted = pc.is_in(names, pa.array(among(spellings, [species]), names.type))
        if species.strip().isdigit():
            bare = pc.utf8_trim(codes, f' ="{STORED_NUMBER}')
            wanted = pc.is_in(bare, pa.array([species.strip(), f"{species.strip()}.0"], bare.type))
            self.names |= {species} if pc.any(wanted).as_py() else set()
        own = (x for cells in (names, codes) for x in cells.filter(wanted).unique().to_pylist())
        self._marks = {name_key(text) for text in (species, *own) if len(text.strip()) > 1}
        return np.asarray(wanted)

    def _date(self) -> date | None:
        """The date that the file bears. Its column is not converted with the others."""
        title = self._scan.title("DATE_PUBLISHED")
        if title is None:
            return None
        del self._scan.columns[title]
        texts = self._scan.grid.cells[title].unique().to_pylist()
        return max(filter(None, (to_date(text.strip(), "mdy") for text in texts)), default=None)
