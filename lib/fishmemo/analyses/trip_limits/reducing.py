"""Trips reduced to cells, in which a class is a band between the trip limits that are compared."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from fishmemo.analyses.logbook_cells import Cells, Reducer
from fishmemo.analyses.trip_limits.limits import Option, Trips
from fishmemo.errors import ParameterError
from fishmemo.exchange import Routine
from fishmemo.formats import listing

# The class of every trip in a year that is under way. No limit is tried on those.
UNDIVIDED = -1
_NO_EXCESS = Routine(
    "Each trip of the baseline is held to today's limit before any figure is computed. We do not "
    "report any pounds above it, since too few vessels, or none, landed them."
)
_NO_EXCESS_TO_DATE = (
    "**This year's landings leave out any pounds above today's trip limit**, so the quota may be "
    "met sooner than is shown. To count them, take this year out of `baseline_years`."
)
# Changing a weight's unit can leave a trip that is just at a limit this share above it.
_ROUNDING = 1e-12


@dataclass(frozen=True)
class TripCells:
    """The cells, with what is needed to read them.

    Parameters
    ----------
    cells
        Each sums the `trips`, their catch in the limits' unit (`whole`), their `pounds`, and any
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


def trip_cells(
    trips: Trips,
    limits: Sequence[float],
    steps: Sequence[float],
    reducer: Reducer,
    year_under_way: int | None,
) -> TripCells:
    """The cells for the limits that enough vessels tell apart. Any other limit is left out."""
    rows, today = _by_trip(trips), trips.today
    largest = rows["whole"][rows["year"].isin(trips.years)].max() * (1 - _ROUNDING)
    undivided = None if year_under_way in trips.years else year_under_way

    def allows(edges: Sequence[float]) -> bool:
        return reducer.allows(_classed(rows, edges, undivided), trips.years)

    if steps and not allows(steps):
        raise ParameterError(
            'parameter "step_down": too few vessels land more than its limit, or between two of '
            'its limits, so its effect cannot be shown with "confidential: withhold"'
        )
    edges, shown, notices = list(steps), list[float](), list[str]()
    # That no trip is above today's limit is hidden too, or else its hiding would show that one is.
    shows_excess = bool(today and largest > today and allows([*edges, today]))
    if today and shows_excess:
        edges.append(today)
    elif today:
        notices += [_NO_EXCESS_TO_DATE] * (year_under_way in trips.years) + [_NO_EXCESS]
    for limit in sorted(limits):
        edge = _edge_of(limit, trips)
        # After a withheld limit, a higher one that affects no trip would bracket the largest trip.
        is_telling = len(shown) < sorted(limits).index(limit) and largest <= max(edge, default=0)
        if allows([*edges, *edge]) and not is_telling:
            edges, shown = [*edges, *edge], [*shown, limit]
    if dropped := [trips.name(Option(limit)) for limit in sorted(set(limits) - set(shown))]:
        notices.append(
            f"**The results under a limit of {listing(dropped, 'or')} are withheld.** Too few "
            "vessels landed more than such a limit, or between it and a neighboring one."
        )
    options, stepped = trips.options(shown), [Option(limit) for limit in steps]
    rows = _classed(rows, edges, undivided)
    summed = _with_sums(rows, trips, [*options, *stepped], shows_excess)
    cells = reducer.cells(
        rows[["date", "year", "vessel", "gear", "class"]].join(summed), list(summed), trips.years
    )
    cells.require_counts()
    return TripCells(cells, sorted(set(edges)), options, stepped, notices)


def _edge_of(limit: float, trips: Trips) -> list[float]:
    """The edge between classes that a limit needs, if it needs one besides today's."""
    if trips.today is None or limit < trips.today:
        return [limit]
    # A raised limit acts on the trips that are full today, including those just at that edge.
    return [trips.near * trips.today * (1 - 1e-9)] if limit > trips.today else []


def _by_trip(trips: Trips) -> pd.DataFrame:
    """The first row of each trip, with the trip's sums. Several gears are a gear of their own."""
    rows = trips.rows
    amounts = [name for name in ("pounds", "revenue") if name in rows]
    found = rows.assign(**rows.groupby("trip")[amounts].transform("sum"))
    found["gear"] = found["gear"].mask(rows["trip"].duplicated(keep=False), "several gears")
    return found.drop_duplicates("trip")


def _classed(rows: pd.DataFrame, edges: Sequence[float], undivided: int | None) -> pd.DataFrame:
    """The rows with their `class`. A class takes in its upper edge."""
    number = np.searchsorted(sorted(set(edges)), rows["whole"] * (1 - _ROUNDING), side="left")
    return rows.assign(**{"class": np.where(rows["year"] == undivided, UNDIVIDED, number)})


def _with_sums(
    rows: pd.DataFrame, trips: Trips, options: Sequence[Option], shows_excess: bool
) -> pd.DataFrame:
    """What each trip adds to its cell. The analyst's own step is applied here."""
    is_undivided = rows["class"] == UNDIVIDED
    held = trips.share_kept(Option(None))[rows.index].mask(is_undivided, 1.0)
    found = rows.filter(["whole", "pounds", "revenue"]).assign(trips=1, over=1 * (held < 1 - 1e-9))
    if not shows_excess:
        # A month's trips above the limit all lose one share, so that no trip's own price matters.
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
