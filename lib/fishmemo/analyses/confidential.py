"""The rule that a result from a logbook must rest on several vessels."""

from collections.abc import Iterable, Mapping

import pandas as pd

from fishmemo.analyses.exhibits import Exhibit, table
from fishmemo.errors import ParameterError
from fishmemo.exchange import Routine
from fishmemo.formats import sentence

UNCHECKED = "The logbook names no vessels, so no cell was checked for confidentiality."

POOLED = Routine(
    "**Some figures are pooled**, so that each rests on enough vessels to be released. Months with "
    "too few share their landings with their neighbors, and landings on closed days are counted "
    "with the open days'."
)

# The exhibit, the logbook's rows behind it, and the name of each row's cell.
Cells = tuple[str, pd.DataFrame, pd.Series | str]


def thin_cells(cells: Iterable[Cells], min_vessels: int) -> pd.DataFrame:
    """Each `cell` of a `table` that rests on some vessels, but too few."""
    found = []
    for exhibit, rows, names in cells:
        if "vessel" in rows:
            own = names.reindex(rows.index) if isinstance(names, pd.Series) else names
            vessels = rows.assign(cell=own).groupby("cell", sort=False)["vessel"].nunique()
            found += [
                (exhibit, cell) for cell in vessels.index[vessels.between(1, min_vessels - 1)]
            ]
    return pd.DataFrame(found, columns=["table", "cell"]).drop_duplicates()


def cautions(rows: pd.DataFrame, treatment: str) -> list[str]:
    """A notice if a logbook cannot be checked. Then nothing can be withheld from it, either."""
    if "vessel" in rows:
        return []
    if treatment == "withhold":
        raise ParameterError(
            'parameter "confidential": "withhold" needs the logbook\'s column "vessel_id"'
        )
    return [UNCHECKED]


def exhibit(thin: pd.DataFrame, titles: Mapping[str, str] | None = None) -> Exhibit:
    formats = {"table": titles.get if titles else str, "cell": sentence}
    return table(thin, "confidential", ["table"], ["cell"], formats=formats)
