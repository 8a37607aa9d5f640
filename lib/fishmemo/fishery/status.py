"""Whether a stock is overfished, and whether overfishing is occurring."""

from collections.abc import Sequence
from pathlib import Path

from fishmemo import checks, units
from fishmemo.analyses.assessment.criteria import Criteria
from fishmemo.analyses.assessment.result import StockStatus
from fishmemo.analyses.assessment.series import read_runs
from fishmemo.fishery import unused
from fishmemo.fishery.arguments import argument, checks_arguments, lists_unused
from fishmemo.fishery.readers import File
from fishmemo.inputs.fishery.stocks import points_as_projected
from fishmemo.parameters import Count, Positive, Share, StockSize, Values


@checks_arguments
@lists_unused(unused.of_status)
def stock_status(
    assessment: File | Sequence[File],
    *,
    run_names: Values[str] = [],
    ssb_unit: str = "",
    reference: str | None = None,
    mfmt: Positive | None = None,
    msst: StockSize | None = None,
    msst_share: Share | None = None,
    status_years: Count | None = None,
    threshold_spr: Share | None = None,
) -> StockStatus:
    """The status of a stock, from the output of Stock Synthesis, BAM, ASAP or NOAA's VPA.

    It is judged by the file's own criteria unless others are given, and amounts are in the file's
    own units.

    Other Parameters
    ----------------
    run_names
        A name for each file. The default is the file's or its folder's.
    ssb_unit
        The unit of spawning stock, where the file names none.
    reference
        The reference point that gives the MFMT and the MSST. The default is the file's own.
    mfmt
        The maximum fishing mortality threshold, on the program's scale of F. The default is the
        file's own.
    msst
        The minimum stock size threshold: a number in the file's unit of SSB, or with its own unit.
    msst_share
        The minimum stock size threshold as a share of the reference point's SSB, given in place of
        msst.
    status_years
        How many of the last years to average for overfishing.
    threshold_spr
        With no "reference", overfishing is a static SPR below this.

    Examples
    --------
    >>> result = stock_status("data/synthetic/assessment/base.rdat", mfmt=10, msst=1)
    >>> result.verdicts["verdict"].tolist()
    ['not occurring', 'not overfished']
    """
    paths = argument("assessment", assessment, Values[Path])
    checks.each(assessment=paths)
    runs = read_runs(paths, run_names)
    for run in runs.values():
        run.units["ssb"] = ssb_unit or run.units["ssb"]
    base = next(iter(runs.values()))
    if mfmt:
        # The result warns of an MFMT that looks as if it was taken from a projection.
        base.projection_f = points_as_projected(base)
    least = units.in_stock_unit("msst", msst, base.units["ssb"])
    given = Criteria(reference, mfmt, least, msst_share, status_years, threshold_spr)
    return StockStatus(runs, given)
