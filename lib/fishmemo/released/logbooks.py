"""What released notebooks call to mark or withhold a logbook's results.

Those notebooks say "Not for release" only if they find a thin total, which is not enough. These
functions have them say it always.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import pandas as pd

from fishmemo.analyses import confidential
from fishmemo.analyses.discards.commercial import Choice, Logbook
from fishmemo.analyses.discards.summaries import Summaries
from fishmemo.analyses.exhibits import Exhibit
from fishmemo.exchange import Routine
from fishmemo.memo.session import notice_at_once

_OLDER_TEXT = Routine(
    "This notebook's text describes the exact method. Here no commercial trips were drawn at "
    "random, the other species are not ranked, and a count of trips that is too small to show is "
    "given as none."
)


def thin_cells(totals: Iterable[confidential.Totals], min_vessels: int) -> pd.DataFrame:
    """With no logbook, a notebook of version 0.2 gives no totals."""
    if totals := list(totals):
        notice_at_once(confidential.NOT_FOR_RELEASE)
    return confidential.thin_totals(totals, min_vessels)


def summarize(book: Logbook) -> Callable[..., Summaries]:
    def summarized(
        quota: float | None,
        closure: str | None,
        co_occurring: Sequence[str],
        count: int,
        excluded_gears: Sequence[str],
        resampling: Any,
        min_vessels: int,
    ) -> Summaries:
        notice_at_once(confidential.NOT_FOR_RELEASE)
        choice = Choice(co_occurring, count, excluded_gears)
        return book.exact(quota, closure, choice, resampling, min_vessels)

    return summarized


class Screen:
    """It once left out thin tables. A withheld result now has none, so it shows them all."""

    def __init__(self, thin: pd.DataFrame | None, withhold: bool) -> None:
        self.marked = 0 if thin is None or withhold else len(thin)
        self.notices: list[str] = [_OLDER_TEXT] if withhold else []

    def shows(self, label: str) -> bool:
        return True

    def __call__(self, exhibit: Exhibit) -> Exhibit:
        return exhibit
