"""Trips reduced to cells, in which a class is a band between the trip limits that are compared."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from fishmemo.analyses.logbook_cells import Cells, Reducer
from fishmemo.analyses.season.exhibits import UNITS
from fishmemo.analyses.trip_limits.limits import Option, Trips
from fishmemo.errors import ParameterError
from fishmemo.formats import brief, listing

# The class of every trip in a year that is under way. No limit is tried on those.
UNDIVIDED = -1


@dataclass(frozen=True)
class Reduced:
    """The cells, with what is needed to read them.

    Parameters
    ----------
    cells
        Each sums the `trips`, their `whole` catch in the limits' unit, their `pounds`, and any
        `revenue`. For the option at each position n, it sums what is `kept n` of that catch, and
        the trips that are `affected n`. `over` counts the trips above today's limit.
    edges
        The upper edge of each class but the last.
    options, steps
        The options that may be shown, and then those of the steps down.
    """

    cells: Cells
    edges: list[float]
    options: list[Option]
    steps: list[Option]
    notices: list[str]

    def class_names(self, unit: str) -> dict[int, str]:
        names = [
            f"those of {brief(a)} to {brief(b)}" if b < np.inf else f"those over {brief(a)}"
            for a, b in pairwise([0, *np.round(self.edges, 3), np.inf])
        ]
        return {n: f"{name}\u00a0{UNITS[unit]}" for n, name in enumerate(names) if self.edges}


def reduced(
    trips: Trips,
    limits: Sequence[float],
    steps: Sequence[float],
    reducer: Reducer,
    year_under_way: int | None,
) -> Reduced:
    """The cells for the limits that enough vessels tell apart. Any other limit is left out."""
    rows, today = _by_trip(trips), trips.today
    undivided = None if year_under_way in trips.years else year_under_way

    def allows(edges: Sequence[float]) -> bool:
        return reducer.allows(_classed(rows, edges, undivided), trips.years)

    if steps and not allows(steps):
        raise ParameterError(
            'parameter "step_down": too few vessels land more than its limit, or between two of '
            'its limits, so its effect cannot be shown with "confidential: withhold"'
        )
    edges, kept, notices = list(steps), list[float](), []
    shows_excess = bool(today and allows([*edges, today]))
    if today and shows_excess:
        edges.append(today)
    elif today:
        notices.append(
            "Too few vessels exceeded today's limit, or came near it, to show by how much. Every "
            "figure is for the trips once they are held to it."
        )
    for limit in sorted(limits):
        # A raised limit acts on the trips that are full today, and today's own on none.
        is_raised = today is not None and limit > today
        edge = [trips.near * (today or 0) * (1 - 1e-9)] if is_raised else [limit]
        edge = [] if limit == today else edge
        if allows([*edges, *edge]):
            edges, kept = [*edges, *edge], [*kept, limit]
    if dropped := [trips.name(Option(limit)) for limit in sorted(set(limits) - set(kept))]:
        notices.append(
            f"**The results under a limit of {listing(dropped, 'or')} are withheld.** Too few "
            "vessels tell them from the results under another limit, or under none."
        )
    options, stepped = trips.options(kept), [Option(limit) for limit in steps]
    rows = _classed(rows, edges, undivided)
    summed = _with_sums(rows, trips, [*options, *stepped], shows_excess)
    cells = reducer.cells(
        rows[["date", "year", "vessel", "gear", "class"]].join(summed), list(summed), trips.years
    )
    return Reduced(cells, sorted(set(edges)), options, stepped, notices)


def _by_trip(trips: Trips) -> pd.DataFrame:
    """The first row of each trip, with the trip's sums. Several gears are a gear of their own."""
    rows = trips.rows
    amounts = [name for name in ("pounds", "revenue") if name in rows]
    found = rows.assign(**rows.groupby("trip")[amounts].transform("sum"))
    found["gear"] = found["gear"].mask(rows["trip"].duplicated(keep=False), "several gears")
    return found.drop_duplicates("trip")


def _classed(rows: pd.DataFrame, edges: Sequence[float], undivided: int | None) -> pd.DataFrame:
    """The rows with their `class`. A class takes in its upper edge."""
    number = np.searchsorted(sorted(set(edges)), rows["whole"], side="left")
    return rows.assign(**{"class": np.where(rows["year"] == undivided, UNDIVIDED, number)})


def _with_sums(
    rows: pd.DataFrame, trips: Trips, options: Sequence[Option], shows_excess: bool
) -> pd.DataFrame:
    """What each trip adds to its cell. The analyst's own step is applied here."""
    is_undivided = rows["class"] == UNDIVIDED
    held = trips.share_kept(Option(None))[rows.index].mask(is_undivided, 1.0)
    found = rows.filter(["whole", "pounds", "revenue"]).assign(trips=1, over=1 * (held < 1 - 1e-9))
    if not shows_excess:
        # The excess comes off the pounds and revenue of the month's trips that had any, as a whole.
        alike = [rows["date"].dt.to_period("M"), rows["year"], rows["gear"], found["over"]]
        after, before = (
            x.groupby(alike).transform("sum") for x in (held * rows["whole"], rows["whole"])
        )
        amounts = found.columns.intersection(["whole", "pounds", "revenue"])
        found = found.assign(**found[amounts].mul((after / before).fillna(1), axis=0), over=0)
    for position, option in enumerate(options):
        share = trips.share_kept(option)[rows.index].mask(is_undivided, 1.0)
        found[f"kept {position}"] = share * rows["whole"]
        found[f"affected {position}"] = 1 * ((share - held).abs() > 1e-9)
    return found
