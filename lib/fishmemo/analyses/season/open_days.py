"""The days that were open so far this year, where the landings say how many there were."""

import numpy as np

from fishmemo.analyses.season.history import History
from fishmemo.exchange import Routine
from fishmemo.formats import listing
from fishmemo.models.season import Array


def with_own_open_days(history: History, is_open: Array, last_day: int) -> tuple[Array, list[str]]:
    """`is_open` by group and day, held through `last_day` to the table's `open_days`; and notices.

    A table gives only their number. They are taken to be the first of the season's days in the
    period, or the last if the fishery was closed in the period before and not in the one after.
    """
    days, is_open = history.calendar.year.days, is_open.copy()
    periods = history.period(days)
    starts = np.flatnonzero(np.diff(periods, prepend=-1))
    spans = np.split(np.arange(len(days)), starts[1:])
    given = np.array([history.open_days_in(days[x].year, periods[x]) for x in starts]).T
    fewer, more, later = set[int](), set[int](), set[int]()
    for group, position in np.argwhere(~np.isnan(given)):
        span, count = spans[position], round(given[group, position])
        planned = span[is_open[group, span] > 0]
        past = planned[planned <= last_day]
        if span[0] > last_day:
            later |= {position} if count < len(planned) else set()
        elif count < len(past):
            before, after = np.pad(given[group], 1, constant_values=np.nan)[
                [position, position + 2]
            ]
            was_opening = before == 0 and after != 0
            is_open[group, past[: len(past) - count] if was_opening else past[count:]] = 0
            fewer.add(position)
        # A period that the fishing year starts or ends within has open days in the other year too.
        elif count > len(planned) and len(span) >= 28 * history.months:
            more.add(position)

    def named(positions: set[int]) -> str:
        return listing(history.period_name(periods[starts[x]]) for x in sorted(positions))

    notices: list[str] = []
    if more:
        notices.append(
            f"The landings give more open days in {named(more)} than the season has. We count all "
            "those landings, but on the season's days."
        )
    if later:
        notices.append(
            f"The landings give fewer open days in {named(later)} than the season has. That is "
            'after "as_of", so we use the season\'s days. To close some, set "closures".'
        )
    if fewer:
        notices.append(
            Routine(
                f"The landings give fewer open days in {named(fewer)} than the season has. We use "
                "their number of days, and assume that those were consecutive."
            )
        )
    return is_open, notices
