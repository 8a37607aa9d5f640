"""A fitted model's numbers and fishing mortality at age, with the stock's biology."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NotRequired

import numpy as np
import pandas as pd
from typing_extensions import TypedDict

from fishmemo.errors import ParameterError, UserError
from fishmemo.inputs.columns import matched, name_key
from fishmemo.inputs.fishery.at_age import read_by_age
from fishmemo.inputs.fishery.by_year import read_year_by_age
from fishmemo.inputs.subtotals import subtotals
from fishmemo.inputs.table import Column
from fishmemo.models.mortality import implied_mortality
from fishmemo.parameters import Reading

TOTAL = "total"


class Blocks(TypedDict):
    """The first year of each of a fleet's selectivity blocks, and whether they were `fixed`."""

    blocks: list[int]
    fixed: NotRequired[bool]


@dataclass(frozen=True)
class Stock:
    """Tables by year (rows) and age (columns). The oldest age of `numbers` is a plus group."""

    numbers: pd.DataFrame
    f: pd.DataFrame
    by_fleet: dict[str, pd.DataFrame]

    def f_at(self, ages: pd.Index) -> pd.DataFrame:
        """Total F at these ages. The oldest age that has one speaks for all older fish."""
        return self.f.reindex(columns=ages, method="ffill")

    def recovered_mortality(self, name: Path) -> pd.Series:
        """The natural mortality that the tables imply."""
        if len(self.numbers) > 2 and self.numbers.shape[1] > 2:
            found = implied_mortality(self.numbers, self.f_at(self.numbers.columns))
            if (found > 0).all():
                return found
        raise ParameterError(f'parameter "natural_mortality": needed, as {name} does not imply it')


def _refuse_summed_fleet(fleets: Mapping[str, pd.DataFrame], path: Path) -> None:
    """A fleet that adds up the others under another name than `total` would count twice."""
    rows = (
        pd.concat(fleets, names=["fleet"]).rename_axis(columns="age").stack().reset_index(name="f")
    )
    for name in subtotals(rows, "fleet", ["year", "age"], "f"):
        raise UserError(
            f'{path}: the fleet "{name}" is the sum of others, and would count twice. Name it '
            '"total" if it is the sum of them all, and otherwise remove it.'
        )


def read_stock(numbers: Path, fishing_mortality: Path, reading: Reading | None) -> Stock:
    """The stock. Total F is the fleet named `total` if there is one, and else the sum."""
    n = read_year_by_age(numbers, reading, unit="fish")
    table = read_year_by_age(fishing_mortality, reading, [Column("fleet", "text", optional=True)])
    fleets = {TOTAL: table}
    if table.index.nlevels > 1:
        fleets = {name: table.loc[name] for name in table.index.unique("fleet")}
    totals = [fleets.pop(name) for name in list(fleets) if name_key(name) == TOTAL]
    if not totals and len(fleets) > 1:
        _refuse_summed_fleet(fleets, fishing_mortality)
    f = totals[0] if totals else table.groupby("year").sum()
    if odd := set(n.index) ^ set(f.index):
        raise UserError(f"{numbers} and {fishing_mortality}: only one has the year {min(odd)}")
    if f.columns[0] != n.columns[0] or f.columns[-1] > n.columns[-1] or n.shape[1] < 2:
        raise UserError(
            f"{fishing_mortality}: expected ages from {n.columns[0]}, and none past "
            f"{n.columns[-1]}, as in {numbers}, which needs at least two"
        )
    if not (n > 0).all(axis=None):
        year, age = n.stack().idxmin()
        raise UserError(f"{numbers}: expected more than 0 fish at age {age} in {year}")
    return Stock(n, f, fleets or {"all fleets": f})


def read_biology(path: Path, ages: pd.Index, reading: Reading | None) -> pd.DataFrame:
    """By age: `reproduction`, or `weight` and `maturity`, and any `natural_mortality`."""
    columns = [
        Column("natural_mortality", optional=True, above=0, aliases=("m",)),
        Column("reproduction", optional=True, at_least=0, aliases=("reprod",)),
        Column("weight", optional=True, at_least=0),
        *(Column(x, optional=True, at_least=0, at_most=1) for x in ("maturity", "female_share")),
    ]
    table = read_by_age(path, reading, columns)
    if "reproduction" not in table and not {"weight", "maturity"} <= set(table):
        raise UserError(f'{path}: expected a column "reproduction", or "weight" and "maturity"')
    if lacking := set(ages) - set(table.index):
        raise UserError(f"{path}: nothing for age {min(lacking)}")
    return table.loc[ages[0] :]


def selectivity(stock: Stock, fleets: Mapping[str, Blocks]) -> pd.DataFrame:
    """Each fleet's F at age over each `block` of years, relative to its highest."""
    starts = {}
    for name, fleet in fleets.items():
        starts[matched(name, stock.by_fleet, "fleets", "fleets")] = fleet["blocks"]
        if odd := set(fleet["blocks"]) - set(stock.f.index):
            raise ParameterError(f'parameter "fleets": the tables do not cover {min(odd)}')
    parts = {}
    for name, f in stock.by_fleet.items():
        firsts = sorted({f.index[0], *starts.get(name, [])})
        for _, years in f.groupby(np.searchsorted(firsts, f.index, side="right")):
            sums = years.sum()
            parts[name, f"{years.index[0]}\u2013{years.index[-1]}"] = sums / (sums.max() or 1)
    return pd.concat(parts, names=["fleet", "block"]).reset_index(name="selectivity")


def parameter_counts(
    years: int, ages: int, fleets: Mapping[str, Blocks], indices: int, free_ages: int = 3
) -> pd.DataFrame:
    """The `count` of each `kind` of parameter, as ASMFC (2017) counts them, by `group`."""
    fishing = {
        name: years + (0 if fleet.get("fixed") else free_ages * len(fleet["blocks"]))
        for name, fleet in fleets.items()
    }
    groups = {
        "fishing mortality": fishing | {"selectivity of older fish": 2},
        "abundance": {"recruitment": years, "initial numbers": ages - 1, "catchability": indices},
    }
    rows = [(group, *item) for group, kinds in groups.items() for item in kinds.items()]
    return pd.DataFrame(rows, columns=["group", "kind", "count"])
