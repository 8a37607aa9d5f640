"""The result of `fishery.catch_limits`: its frames and its notices."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from fishmemo.analyses import descriptions, facts
from fishmemo.analyses.catch_limits import sharing
from fishmemo.analyses.catch_limits.allocations import Divided
from fishmemo.exchange import Routine, escape
from fishmemo.formats import runs, sentence
from fishmemo.inputs.fishery.advice import Advice
from fishmemo.inputs.fishery.sector_landings import SectorLandings
from fishmemo.inputs.given import Given
from fishmemo.units import Unit


@dataclass(repr=False)
class CatchLimits(Given):
    """Each frame is the table that the memorandum saves.

    Attributes
    ----------
    advice
        By `year`: any `ofl`, the `abc` and the total `acl`, with their `unit`.
    limits
        By `allocation`, `sector` and `year`: the `acl` and the `act`, with their `unit`.
    shares
        The same rows, with each sector's `share` of that year's total ACL.
    described
        Each `allocation`, with its `rules` in a sentence.
    unit, sector_units
        The unit of the advice and the total ACL, and that of each sector's limits.
    factors
        By sector, how many of its own unit make one of the total's.
    buffers
        By sector, the share of its ACL that is held back to give its ACT.
    description
        What the results cover and the units of the saved tables, for `memo.describe`.
    unused
        The arguments that were set and could have no effect, by name. Each has a `reason`.
    notices
        Markdown on what could change a decision.
    """

    source: Advice
    totals: pd.DataFrame
    divided: Mapping[str, Divided]
    unit: Unit
    sector_units: Mapping[str, Unit]
    factors: Mapping[str, float]
    buffers: Mapping[str, float]
    scale: str | None
    cautions: Sequence[str]
    landings: SectorLandings | None
    has_chosen_years: bool

    @cached_property
    def advice(self) -> pd.DataFrame:
        table = self.totals.rename_axis("year").reset_index().assign(unit=str(self.unit))
        table.attrs["unit"] = str(self.unit)
        return table

    @cached_property
    def _in_one_unit(self) -> pd.DataFrame:
        parts = {
            name: sharing.with_targets(x.acls, self.buffers) for name, x in self.divided.items()
        }
        return pd.concat(parts, names=["allocation"]).reset_index(level=0).reset_index(drop=True)

    @cached_property
    def limits(self) -> pd.DataFrame:
        rows = self._in_one_unit
        factors = rows["sector"].map(self.factors)
        unit = rows["sector"].map(self.sector_units).map(str)
        return rows.assign(acl=rows["acl"] * factors, act=rows["act"] * factors, unit=unit)

    @cached_property
    def shares(self) -> pd.DataFrame:
        rows = self._in_one_unit
        total = rows["year"].map(self.totals["acl"])
        return rows[["allocation", "sector", "year"]].assign(
            share=rows["acl"] / total.where(total > 0)
        )

    @cached_property
    def described(self) -> pd.DataFrame:
        rows = [(name, sentence(x.words) + ".") for name, x in self.divided.items()]
        return pd.DataFrame(rows, columns=["allocation", "rules"])

    @property
    def description(self) -> descriptions.Description:
        by_sector = {sector: str(unit) for sector, unit in self.sector_units.items()}
        found = descriptions.of_catch_limits(list(self.totals.index), str(self.unit), by_sector)
        stated = [
            facts.fact(facts.ROLE, "limits"),
            *facts.of_advice(self.advice),
            *facts.of_limits(self.limits),
        ]
        return found | {"scale": self.scale, "facts": stated}

    @cached_property
    def notices(self) -> list[str]:
        of_allocations = [text for divided in self.divided.values() for text in divided.notices]
        return [*self._on_advice(), *of_allocations, *self.cautions]

    def _on_advice(self) -> Iterator[str]:
        rows = self.totals
        if self.source.is_forecast:
            yield (
                "**This advice is an assessment program's own forecast.** We take its landings as "
                "the ABC. They follow from the catches or the F that its analyst set, which in the "
                "first years are often catches already made."
                + (
                    ""
                    if self.has_chosen_years
                    else " Choose the years that are advice with `years`."
                )
            )
        if self.source.ofl_has_discards and "ofl" in rows:
            yield Routine("The OFL counts dead discards. The ABC and the ACLs are landings alone.")
        if "ofl" in rows and (is_over := rows["abc"] > rows["ofl"]).any():
            years = runs(rows.index[is_over])
            yield f"**The ABC is above the OFL in {years}**, which is not allowed."
        if lacking := set(range(rows.index[0], rows.index[-1])) - set(rows.index):
            yield Routine(f"There is no advice for {runs(lacking)}, and so no limit.")
        yield from map(escape, self.source.cautions)
