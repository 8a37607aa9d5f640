"""How much faster or slower than in the baseline the fish are caught in each projected year."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from fishmemo import checks
from fishmemo.errors import ParameterError, UserError
from fishmemo.exchange import Routine
from fishmemo.formats import listing, runs
from fishmemo.inputs import described
from fishmemo.inputs.columns import YEAR, Column, matched
from fishmemo.inputs.table import read_table, refuse_repeats
from fishmemo.parameters import Reading

_COLUMNS = [
    YEAR,
    Column("rate", optional=True, above=0, aliases=("catch rate",)),
    Column("scenario", "text", optional=True),
    Column("fleet", "text", optional=True),
    *(Column(name, optional=True, at_least=0) for name in ("biomass", "numbers", "fleet_f")),
]


class Rate(NamedTuple):
    """A year's catch per day over the baseline's: in the limit's own unit, and in fish."""

    landings: float = 1
    fish: float = 1


AS_BASELINE = Rate()


@dataclass(frozen=True)
class CatchRates:
    """The `Rate` of each year that has one. `fleets` are those whose available stock gave them."""

    by_year: Mapping[int, Rate] = field(default_factory=dict)
    fleets: Sequence[str] = ()

    def of(self, year: int) -> Rate:
        return self.by_year.get(year, AS_BASELINE)

    def notices(self, years: Sequence[int]) -> Iterator[str]:
        """On the projected `years` that have no rate, and the rates that are for none of them."""
        if self.by_year and (lacking := set(years) - set(self.by_year)):
            yield (
                f"**There is no catch rate for {runs(lacking)}**, so fish are caught then at the "
                "baseline's rates."
            )
        if not self.fleets and (idle := set(self.by_year) - set(years)):
            yield Routine(
                f"The catch rates for {runs(idle)} are not used, since no season is then."
            )


def catch_rates_of(
    given: Mapping[int, float] | Path,
    fleets: Sequence[str],
    baseline_years: Sequence[int],
    measure: str,
    reading: Reading | None,
) -> CatchRates:
    """From rates by year, a table of them, or a projection's table of the available stock.

    `measure` says whether the limit is in `pounds` or `fish`.
    """
    if isinstance(given, Path):
        rows = read_table(given, _COLUMNS, reading=reading)
        if "rate" not in rows:
            # Only the ratios between years are used, so any unit will do.
            for title in ("biomass", "numbers"):
                described.announce(given, title)
            return _from_stock(rows, str(given), fleets, baseline_years, measure)
        refuse_repeats(rows, ["year"], str(given))
        given = dict(zip(rows["year"].tolist(), rows["rate"].tolist(), strict=True))
    checks.unused('unless "catch_rates" is a projection\'s table "available"', fleets=fleets)
    return CatchRates({year: Rate(rate, rate) for year, rate in given.items()})


def _from_stock(
    rows: pd.DataFrame, file: str, fleets: Sequence[str], baseline: Sequence[int], measure: str
) -> CatchRates:
    """Each year's catch at a constant F, over the mean of that in the baseline years."""
    if not {"fleet", "biomass", "numbers"} <= set(rows):
        raise UserError(f'{file}: expected a column "rate", or a projection\'s table "available"')
    if "scenario" in rows and len(scenarios := rows["scenario"].unique()) > 1:
        raise ParameterError(
            f'parameter "catch_rates": the table has the scenarios {listing(scenarios)}. Choose '
            f'one, as with "where: {{scenario: {scenarios[0]}}}".'
        )
    refuse_repeats(rows, ["year", "fleet"], file)
    known = list(rows["fleet"].unique())
    if not fleets and len(known) > 1:
        raise ParameterError(
            f'parameter "fleets": needed, to say which of {listing(known)} are this sector\'s'
        )
    names = list(dict.fromkeys(matched(x, known, "fleets", "fleets") for x in fleets or known))
    rows = rows[rows["fleet"].isin(names)]
    caught = rows[["biomass", "numbers"]].mul(rows.get("fleet_f", 1), axis=0)
    by_year = caught.groupby(rows["year"]).sum()[rows.groupby("year").size() == len(names)]
    if lacking := set(baseline) - set(by_year.index):
        raise ParameterError(
            f'parameter "catch_rates": the table has no stock for {runs(lacking)}, which is in the '
            f"baseline. It covers {runs(by_year.index)}."
        )
    rates = by_year / by_year.loc[list(baseline)].mean()
    landings = rates["biomass" if measure == "pounds" else "numbers"]
    return CatchRates({x: Rate(landings[x], rates["numbers"][x]) for x in rates.index}, names)
