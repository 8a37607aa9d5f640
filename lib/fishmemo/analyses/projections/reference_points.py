"""The thresholds that a projection is judged by: the file's, the analyst's, or our own."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from fishmemo.analyses.assessment import criteria, doubts
from fishmemo.analyses.projections.result import Thresholds
from fishmemo.analyses.projections.scenarios import reference_f
from fishmemo.exchange import Routine, escape
from fishmemo.formats import percent
from fishmemo.inputs.columns import name_key
from fishmemo.inputs.fishery.stocks import Start

# Our long-run SSB is taken to agree with a file's own within this share.
_AGREEMENT = 0.02


def overfished(
    start: Start, reference: str | None, msst: float | None, msst_share: float | None
) -> criteria.Determination:
    """Whether the stock is overfished.

    A `reference` that the file lacks, such as a level of SPR, has the SSB that its F leaves in the
    long run. The file's own MSST then holds, unless another is given.
    """
    run = start.run
    if reference and _lacks(start, reference):
        if not msst_share:
            return criteria.overfished(run, criteria.Criteria(msst=msst))
        points = pd.DataFrame({"ssb": [_computed_ssb(start, reference)]}, index=[reference])
        run = replace(run, points=points)
    return criteria.overfished(run, criteria.Criteria(reference, None, msst, msst_share))


def thresholds(
    start: Start, reference: str | None, mfmt: float | None, msst: float, target: float | None
) -> Thresholds:
    """The MFMT and the rebuilding target: those that are given, or else the reference point's."""
    run, name = start.run, reference or start.forecast_point or start.run.governing
    point = next((x for x in run.points.index if name and name_key(x) == name_key(name)), None)
    f = np.nan
    if not mfmt and name and (reference or run.points["f"][point] > 0):
        f = reference_f(start, name, "reference")
    ssb = run.points["ssb"].get(point, np.nan)
    if reference and _lacks(start, reference):
        ssb = _computed_ssb(start, reference)
    title = "the value given" if mfmt else run.title(point) if point else name or ""
    return Thresholds(mfmt or f, msst, target or ssb, title)


def on_doubts(start: Start, reference: str | None, mfmt: float | None, msst: float) -> list[str]:
    """Warnings on an MFMT that was given on the file's scale of F, and on a low MSST."""
    run = start.run
    projected = list(start.f_by_point().values()) if mfmt else []
    scales = (start.f_basis, "F as the program reports it")
    is_own = not (reference and _lacks(start, reference))
    point = criteria.chosen_point(run, reference) if is_own else None
    return [
        *doubts.on_mfmt_scale(mfmt, projected, run.points["f"], scales),
        *doubts.on_msst(run, point, msst),
    ]


def _computed_ssb(start: Start, reference: str) -> float:
    return start.long_run_ssb(reference_f(start, reference, "reference"))


def _lacks(start: Start, reference: str) -> bool:
    """Whether the file has no SSB for a reference point that we can work one out for."""
    points = start.run.points.rename(index=name_key)
    if name_key(reference) not in points.index:
        return True
    f, ssb = points.loc[name_key(reference), ["f", "ssb"]]
    return bool(f > 0 and np.isnan(ssb) and re.fullmatch(r"f\d\d%?", name_key(reference)))


def on_computed_point(start: Start, reference: str | None) -> list[str]:
    """A notice if we work out a reference point's SSB, with how near we come to the file's own."""
    if not (reference and _lacks(start, reference)):
        return []
    run, own = start.run, start.run.governing
    recruits = (
        "its stock-recruitment curve" if start.curve else "the mean recruits of all its years"
    )
    text = (
        f"The file has no SSB at {escape(reference)}, so we compute the equilibrium SSB at that F, "
        f"from {recruits}."
    )
    if not (own and run.points["f"][own] > 0 and run.points["ssb"][own] > 0 and start.same_scale):
        return [f"{text} We could not check that against the file's own reference points."]
    ratio = start.long_run_ssb(run.points["f"][own]) / run.points["ssb"][own]
    if abs(ratio - 1) <= _AGREEMENT:
        return [Routine(text)]
    gap = f"differs from the file's by {percent(abs(ratio - 1), 0)}" if ratio > 0 else "fails"
    return [f"{text} It may be wrong: at {escape(run.title(own))}, that calculation {gap}."]
