"""A logbook as a season's source: exact and marked, or withheld."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

import pandas as pd

from fishmemo.analyses import confidential, logbooks
from fishmemo.analyses.confidential import Totals
from fishmemo.analyses.logbook_cells import Reducer
from fishmemo.analyses.season.past_calendar import PastCalendar
from fishmemo.analyses.season.sources import from_cells, from_logbook
from fishmemo.analyses.withheld_notices import on_withheld
from fishmemo.inputs.dates import month_name
from fishmemo.inputs.fishery.landings import Landings


class FromLogbook(NamedTuple):
    """A logbook's `landings`, its `thin` totals, notices, and the last day that is counted.

    `cells` is the fingerprint of its cells, if it was reduced to any.
    """

    landings: Landings
    thin: pd.DataFrame
    cautions: list[str]
    as_of: date | None
    cells: str = ""


def checked_logbook(
    book: logbooks.Logbook,
    calendar: PastCalendar,
    years: Sequence[int],
    as_of: date | None,
    unit: str | None,
    min_vessels: int,
    treatment: str,
) -> FromLogbook:
    """A logbook's landings: exact and marked, or with `withhold` from its cells alone."""
    rows = book.species_rows(calendar.year, unit == "fish")
    if treatment != "withhold":
        thin = confidential.thin_totals(shown_totals(rows, years), min_vessels)
        cautions = [*confidential.on_marked(rows), *book.on_dropped_gears()]
        return FromLogbook(from_logbook(rows, book.dates, calendar), thin, cautions, as_of)
    confidential.require_vessels(rows)
    reducer = Reducer(book.dates, calendar, min_vessels, as_of=as_of)
    cells = reducer.cells(
        rows.assign(**{"class": 0}), [x for x in ("pounds", "fish") if x in rows], years
    )
    if unit == "fish":
        cells.require_counts()
    return FromLogbook(
        from_cells(cells, cells.by_day(calendar), calendar, cells.shows_gears),
        confidential.no_thin_totals(),
        list(on_withheld(cells, calendar, min_vessels, years, as_of)),
        cells.as_of,
        cells.fingerprint,
    )


def shown_totals(rows: pd.DataFrame, years: Sequence[int]) -> list[Totals]:
    """The monthly and yearly totals that a projection from the baseline `years` shows."""
    used = rows[rows["year"].isin(years)].sort_values("month")
    month = used["month"].map(month_name)
    return [
        ("Daily rates, and the seasons, figures and what-if panel that rest on them", used, month),
        ("Daily rates by group", used, month + ", " + used["gear"]),
        (
            "Daily rates in the lowest and highest year",
            used,
            month + " " + used["year"].astype(str),
        ),
        ("Past years", rows, rows["year"].astype(str)),
    ]
