"""Our catch at the MFMT beside the file's own: its first OFL, or else its long-run catch."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fishmemo.analyses.projections.futures import Futures
from fishmemo.exchange import escape
from fishmemo.formats import number, percent
from fishmemo.inputs.fishery.stocks.start import SAME_OFL
from fishmemo.models.projection import Harvest


class Comparison(NamedTuple):
    """The file's figure and ours, with words for `what` they are."""

    what: str
    theirs: float
    ours: float


def compared(futures: Futures, mfmt: float) -> Comparison | None:
    """None if the file has no such figure, or there is no MFMT."""
    start, run = futures.start, futures.start.run
    if not mfmt > 0:
        return None
    if "ofl" in run.forecast:
        ours = futures.run([Harvest(mfmt)], False, mfmt).at_limit.sum()
        what = f"OFL for {run.forecast.index[0]}, with its dead discards,"
        return Comparison(what, run.forecast["ofl"].iloc[0], ours)
    for point, theirs in run.points["yield"].dropna().items():
        if np.isclose(start.f_at(point), mfmt):
            landings, dead_discards = start.long_run_catch(mfmt)
            has_discards = "dead discards" in run.units["yield"]
            what = f"long-run {'catch' if has_discards else 'landed catch'} at {run.title(point)}"
            return Comparison(what, theirs, landings + has_discards * dead_discards)
    return None


def on_difference(futures: Futures, mfmt: float, unit: str, is_chosen: bool) -> Iterator[str]:
    """A warning if ours differs. `is_chosen` says whether the analyst set the MFMT."""
    found = compared(futures, mfmt)
    if not found or abs(gap := found.ours / found.theirs - 1) <= SAME_OFL:
        return
    theirs, ours = (escape(f"{number(x)} {unit}".strip()) for x in (found.theirs, found.ours))
    difference = f"Ours is {ours}, which is {percent(abs(gap))} {'more' if gap > 0 else 'less'}."
    if np.isnan(gap):
        difference = "In our projection, that F leaves no stock in the long run."
    cause = (
        "We use the MFMT that was chosen for this memorandum, which may not be the program's."
        if is_chosen and "ofl" in futures.start.run.forecast
        else "Find the cause before you rely on the results here."
    )
    yield f"**The program's own {escape(found.what)} is {theirs}.** {difference} {cause}"
