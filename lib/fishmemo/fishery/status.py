"""Whether a stock is overfished, and whether overfishing is occurring."""

from collections.abc import Sequence
from pathlib import Path

from fishmemo import checks
from fishmemo.analyses.assessment.criteria import Criteria
from fishmemo.analyses.assessment.result import StockStatus
from fishmemo.analyses.assessment.results import read_runs
from fishmemo.fishery.arguments import argument, checks_arguments
from fishmemo.fishery.readers import File
from fishmemo.parameters import Count, Positive, Share, Values


@checks_arguments
def stock_status(
    assessment: File | Sequence[File],
    *,
    run_names: Values[str] = [],
    ssb_unit: str = "",
    reference: str | None = None,
    mfmt: Positive | None = None,
    msst: Positive | None = None,
    msst_share: Share | None = None,
    status_years: Count | None = None,
    threshold_spr: Share | None = None,
) -> StockStatus:
    """The status of a stock, from the output of Stock Synthesis, BAM, ASAP or NOAA's VPA.

    It is judged by the file's own criteria unless others are given, and amounts are in the file's
    own units. `fishmemo params assessment_summary` explains each argument.

    Examples
    --------
    >>> result = stock_status("data/synthetic/assessment/base.rdat", mfmt=10, msst=1)
    >>> result.verdicts["verdict"].tolist()
    ['not occurring', 'not overfished']
    """
    given = Criteria(reference, mfmt, msst, msst_share, status_years, threshold_spr)
    paths = argument("assessment", assessment, Values[Path])
    checks.each(assessment=paths)
    runs = read_runs(paths, run_names)
    for run in runs.values():
        run.units["ssb"] = ssb_unit or run.units["ssb"]
    return StockStatus(runs, given)
