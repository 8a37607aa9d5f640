"""The tables that a projection may be given: adopted advice, and each sector's catches."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from fishmemo import units
from fishmemo.analyses.projections import sectors as of_sectors
from fishmemo.analyses.projections.scenarios import in_unit
from fishmemo.analyses.projections.sectors import GivenSector, Sector
from fishmemo.errors import ParameterError
from fishmemo.formats import runs
from fishmemo.inputs.fishery.advice import read_advice
from fishmemo.inputs.fishery.sector_catches import read_sector_catches
from fishmemo.inputs.fishery.stocks import Start
from fishmemo.parameters import Reading


@dataclass(frozen=True)
class GivenCatches:
    """Reads those tables into the assessment's own units. `unit` is that of its catches."""

    start: Start
    unit: str
    whole_per_gutted: float | None
    reading: Reading | None

    def advice(self, path: Path, advice_unit: str | None, years: range) -> pd.DataFrame:
        """The `abc`, and any `ofl` and `acl`, of each of the years."""
        found = read_advice(path, advice_unit, {}, self.reading)
        if lacking := set(years) - set(found.rows.index):
            raise ParameterError(
                f'parameter "advice": it has nothing for {runs(lacking)}. It must have each year '
                f'after "interim", through "through", which is {runs(years)}.'
            )
        return found.rows.loc[list(years)] * self._to_weight(found.unit, "advice")

    def sectors(self, given: Mapping[str, GivenSector]) -> list[Sector]:
        found = []
        for name, is_own in of_sectors.own_fleets(self.start, given).items():
            catches = read_sector_catches(given[name]["catches"], self.reading)
            of_sectors.refuse_other_sector(name, catches, given)
            in_fish, per_number = catches.unit.measures == "fish", self.start.fish_per_number
            factor = (
                catches.unit.size / (per_number or 1)
                if in_fish
                else self._to_weight(catches.unit, "sectors")
            )
            found.append(Sector(name, is_own, catches, factor))
            if not per_number and (in_fish or of_sectors.has_own_discards(found[-1])):
                raise ParameterError(
                    f'parameter "sectors", key "{name}": its table counts fish, and the assessment '
                    "does not say whether its numbers are single fish or thousands. Give a table "
                    "that has only landings in weight."
                )
        return found

    def _to_weight(self, unit: units.Unit, parameter: str) -> float:
        one = in_unit({"landings": f"1 {unit}"}, parameter, self.unit, self.whole_per_gutted)
        return float(one["landings"])
