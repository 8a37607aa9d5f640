"""What a memorandum from a logbook says of its confidentiality, whether marked or withheld."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from datetime import date

import pandas as pd

from fishmemo.analyses.exhibits import Exhibit, table
from fishmemo.analyses.logbook_cells import Cells
from fishmemo.errors import ParameterError
from fishmemo.exchange import Bannered, Routine
from fishmemo.formats import counted, day, listing, sentence

UNCHECKED = "The logbook names no vessels, so we cannot tell which totals rest on too few."
NOT_FOR_RELEASE = Bannered(
    "**Not for release.** These results are exact, so arithmetic on them can give away one "
    "vessel's trip. To publish them, set the parameter `confidential` to `withhold`."
).with_banner("Not for release")
_MOST_LISTED = 6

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


def on_withheld(
    cells: Cells,
    min_vessels: int,
    years: Collection[int],
    as_of: date | None = None,
) -> Iterator[str]:
    """The notices of a memorandum that is computed from cells.

    `years` are the baseline, and `as_of` is the day that was asked for.
    """
    if as_of and cells.as_of != as_of:
        extent = f"counted only through {day(cells.as_of)}" if cells.as_of else "not counted"
        yield (
            f"**This year's landings are {extent}.** The other days through {day(as_of)} are "
            "projected instead, since they do not yet make a whole month, or run of months, with "
            "enough vessels."
        )
    yield from _on_left_out(cells, years)
    yield Routine(
        "**Some figures are pooled.** Every figure is computed from totals for a month or a run "
        f"of months, each of which rests on at least {counted(min_vessels, 'vessel')}. We spread "
        "each total evenly over its open days, so a date is less exact than one from the "
        "confidential trips. The logbook's first and last months are taken to be whole."
    )


def _on_left_out(cells: Cells, years: Collection[int]) -> Iterator[str]:
    """It names no class or gear, since a run that is left out may be a single trip."""
    periods = cells.left_out[["first_day", "last_day"]].drop_duplicates()
    year_of = cells.months.set_index("first_day")["year"]
    is_in_baseline = periods["first_day"].map(year_of).isin(years)
    if names := _in_words(periods[is_in_baseline]):
        yield (
            f"**Some trips of {names} are left out**, since too few vessels made trips like them. "
            "The landings of those months are therefore too low, or missing."
        )
    if names := _in_words(periods[~is_in_baseline]):
        yield Routine(
            f"Outside the baseline, some trips of {names} are left out, since too few vessels made "
            "trips like them."
        )


def _in_words(periods: pd.DataFrame) -> str:
    names = [_months(first, last) for first, last in periods.itertuples(index=False)]
    more = [counted(len(names) - _MOST_LISTED, "more period")] if names[_MOST_LISTED:] else []
    return listing([*names[:_MOST_LISTED], *more]) if names else ""


def _months(first: pd.Timestamp, last: pd.Timestamp) -> str:
    return " to ".join(dict.fromkeys(f"{x:%B %Y}" for x in (first, last)))


def exhibit(thin: pd.DataFrame, titles: Mapping[str, str] | None = None) -> Exhibit:
    formats = {"table": titles.get if titles else str, "cell": sentence}
    return table(thin, "confidential", ["table"], ["cell"], formats=formats)
