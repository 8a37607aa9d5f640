"""What a marked memorandum says of its confidentiality, and the totals in it that are thin."""

from collections.abc import Iterable, Mapping

import pandas as pd

from fishmemo.analyses.exhibits import Exhibit, table
from fishmemo.errors import ParameterError
from fishmemo.exchange import Bannered
from fishmemo.formats import sentence

UNCHECKED = "The logbook names no vessels, so we cannot tell which totals rest on too few."
NOT_FOR_RELEASE = Bannered(
    "**Not for release.** These results are exact, so arithmetic on them can give away one "
    "vessel's trip. To publish them, set the parameter `confidential` to `withhold`."
).with_banner("Not for release")

# An exhibit, the logbook's rows behind it, and the name of the total that each row is in.
Totals = tuple[str, pd.DataFrame, pd.Series | str]


def thin_totals(totals: Iterable[Totals], min_vessels: int) -> pd.DataFrame:
    """Each `cell` of a `table` that rests on some vessels, but too few."""
    found = []
    for exhibit, rows, names in totals:
        if "vessel" in rows:
            own = names.reindex(rows.index) if isinstance(names, pd.Series) else names
            vessels = rows.assign(cell=own).groupby("cell", sort=False)["vessel"].nunique()
            found += [
                (exhibit, cell) for cell in vessels.index[vessels.between(1, min_vessels - 1)]
            ]
    return pd.DataFrame(found, columns=["table", "cell"]).drop_duplicates()


def no_thin_totals() -> pd.DataFrame:
    return pd.DataFrame(columns=["table", "cell"])


def on_marked(rows: pd.DataFrame) -> list[str]:
    """The notices of a memorandum that is computed from the trips themselves."""
    return [NOT_FOR_RELEASE] if "vessel" in rows else [NOT_FOR_RELEASE, UNCHECKED]


def require_vessels(rows: pd.DataFrame) -> None:
    if "vessel" not in rows:
        raise ParameterError(
            'parameter "confidential": "withhold" needs the logbook\'s column "vessel_id"'
        )


def exhibit(thin: pd.DataFrame, titles: Mapping[str, str] | None = None) -> Exhibit:
    formats = {"table": titles.get if titles else str, "cell": sentence}
    return table(thin, "confidential", ["table"], ["cell"], formats=formats)
