"""The status determination criteria of a run, the file's or the analyst's, and the two verdicts."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fishmemo.errors import ParameterError
from fishmemo.formats import rate
from fishmemo.inputs.columns import matched
from fishmemo.inputs.fishery.outputs import Assessment
from fishmemo.models.status import Figure, Quantity, Verdict, judge, judge_spr

_SPELLED_OUT = {
    "F": "the fishing mortality rate",
    "SSB": "the spawning stock biomass",
    "SPR": "the static spawning potential ratio",
}
_THRESHOLDS = {
    "f": "maximum fishing mortality threshold (MFMT)",
    "spr": "overfishing threshold",
    "ssb": "minimum stock size threshold (MSST)",
}
_GIVEN = "given for this memorandum"


@dataclass(frozen=True)
class Criteria:
    """What the analyst sets in place of the file's own criteria.

    Parameters
    ----------
    reference
        The reference point that gives the MFMT and the MSST.
    mfmt, msst
        The thresholds themselves, on the scales of the program's F and SSB.
    msst_share
        The MSST as a share of the reference point's SSB.
    status_years
        How many of the last years' F to take the geometric mean of.
    threshold_spr
        The static SPR below which there is overfishing, to judge by in place of F.
    """

    reference: str | None = None
    mfmt: float | None = None
    msst: float | None = None
    msst_share: float | None = None
    status_years: int | None = None
    threshold_spr: float | None = None

    def __post_init__(self) -> None:
        for first, second in (("msst", "msst_share"), ("mfmt", "threshold_spr")):
            if getattr(self, first) and getattr(self, second):
                raise ParameterError(f'parameter "{first}": expected it or "{second}", not both')


@dataclass(frozen=True)
class Determination:
    """One `verdict`, with the `estimate` and the `threshold` that it rests on, each described.

    Attributes
    ----------
    breached, reason
        Whether the threshold is breached. If that is not known it is None, and the reason says why.
    words
        The verdict as it is printed, such as `not overfished`.
    estimate, threshold, ratio
        The two figures that are compared, and the first divided by the second.
    estimate_name, estimate_in_words
        What the estimate is, with its symbol and with the symbol spelled out.
    kind, threshold_name
        What the threshold is called, and how it was set.
    """

    verdict: Verdict
    estimate: float
    estimate_name: str
    threshold: float = np.nan
    threshold_name: str = ""

    @property
    def breached(self) -> bool | None:
        return self.verdict.breached

    @property
    def reason(self) -> str:
        return self.verdict.reason

    @property
    def words(self) -> str:
        return self.verdict.words

    @property
    def ratio(self) -> float:
        return self.verdict.ratio

    @property
    def kind(self) -> str:
        """What the threshold is called."""
        return _THRESHOLDS[self.verdict.quantity]

    @property
    def estimate_in_words(self) -> str:
        """The `estimate_name` with its symbol spelled out, for its first mention."""
        symbol, _, years = self.estimate_name.partition(" ")
        if years.startswith("("):
            return f"{_SPELLED_OUT[symbol]} ({symbol}), taken as {years[1:-1]},"
        return f"{_SPELLED_OUT[symbol]} ({symbol}) {years}"


def chosen_point(run: Assessment, reference: str | None) -> str | None:
    """The reference point that the analyst names, or else the one that the file judges by."""
    if not reference:
        return run.governing
    return matched(reference, list(run.points.index), "reference", "reference points")


def current_f(run: Assessment, status_years: int | None = None) -> tuple[float, str]:
    """The F that status is judged on, and which years it is of."""
    f = run.series["f"]
    if not status_years or status_years == run.f_years > 1:
        return run.status_f or (f.iloc[-1], f"that of {f.index[-1]}")
    if run.f_years > 1:
        raise ParameterError(
            f'parameter "status_years": {run.path} gives F only as a mean of {run.f_years} years'
        )
    return _mean_of_last(f, status_years)


def _mean_of_last(series: pd.Series, count: int, geometric: bool = True) -> tuple[float, str]:
    if count > len(series):
        raise ParameterError(f'parameter "status_years": expected at most {len(series)}')
    last = series.tail(count)
    if count == 1:
        return last.iloc[0], f"that of {last.index[0]}"
    span = f"{last.index[0]}\u2013{last.index[-1]}"
    if geometric:
        return float(last.prod(skipna=False) ** (1 / count)), f"the geometric mean of {span}"
    return float(last.mean(skipna=False)), f"the mean of {span}"


def current_ssb(run: Assessment) -> tuple[float, int]:
    """The spawning stock that status is judged on, and its year."""
    return run.status_ssb or (run.series["ssb"].iloc[-1], run.series.index[-1])


def against_point(run: Assessment, point: str, kind: str, years: int | None = None) -> Verdict:
    """The stock against a reference point's `f`, `ssb` or `msst`, checked by the file's ratio."""
    own = run.own_ratios.get((point, kind))
    if kind == "f":
        basis = run.units["f"] if run.f_is_known else None
        estimate, threshold = current_f(run, years)[0], run.points["f"][point]
        return judge("f", Figure(estimate, basis), Figure(threshold, basis), None if years else own)
    threshold = run.least_ssb.get(point, np.nan) if kind == "msst" else run.points["ssb"][point]
    return judge("ssb", Figure(current_ssb(run)[0], "SSB"), Figure(threshold, "SSB"), own)


def overfishing(run: Assessment, criteria: Criteria, spr: pd.Series) -> Determination:
    """Whether overfishing is occurring. `spr` is the static SPR by year."""
    if criteria.threshold_spr and not criteria.reference:
        value, years = _mean_of_last(spr, criteria.status_years or 1, geometric=False)
        verdict, threshold = judge_spr(value, criteria.threshold_spr), criteria.threshold_spr
        return Determination(verdict, value, _named("SPR", years), threshold, _GIVEN)
    f, years = current_f(run, criteria.status_years)
    name, point = _named("F", years), chosen_point(run, criteria.reference)
    if criteria.mfmt:
        basis = run.units["f"] if run.f_is_known else None
        verdict = judge("f", Figure(f, basis), Figure(criteria.mfmt, basis))
        return Determination(verdict, f, name, criteria.mfmt, _GIVEN)
    if point is None or not run.points["f"][point] > 0:
        return Determination(_lacking("f", run, point), f, name)
    verdict = against_point(run, point, "f", criteria.status_years)
    return Determination(verdict, f, name, run.points["f"][point], f"F at {run.title(point)}")


def overfished(run: Assessment, criteria: Criteria) -> Determination:
    """Whether the stock is overfished."""
    ssb, year = current_ssb(run)
    name, point = f"SSB in {year}", chosen_point(run, criteria.reference)
    at_point = run.points["ssb"].get(point, np.nan)
    if criteria.msst:
        threshold, words = criteria.msst, _GIVEN
    elif point and criteria.msst_share and at_point > 0:
        threshold = criteria.msst_share * at_point
        words = f"a given {rate(criteria.msst_share)} of SSB at {run.title(point)}"
    elif point in run.least_ssb and not criteria.msst_share:
        threshold = run.least_ssb[point]
        share = f"{rate(round(threshold / at_point, 3))} of SSB at" if at_point > 0 else "that of"
        words = f"{share} {run.title(point)}"
        return Determination(against_point(run, point, "msst"), ssb, name, threshold, words)
    else:
        return Determination(_lacking("ssb", run, point), ssb, name)
    verdict = judge("ssb", Figure(ssb, "SSB"), Figure(threshold, "SSB"))
    return Determination(verdict, ssb, name, threshold, words)


def _named(quantity: str, years: str) -> str:
    one_year = years.startswith("that of ")
    return (
        f"{quantity} in {years.removeprefix('that of ')}" if one_year else f"{quantity} ({years})"
    )


def _lacking(quantity: Quantity, run: Assessment, point: str | None) -> Verdict:
    whose = f" for {run.title(point)}" if point else ""
    reason = f"the file names no {_THRESHOLDS[quantity]}{whose}, and none was given"
    return Verdict(quantity, None, reason=reason)


def as_table(fishing: Determination, stock: Determination) -> pd.DataFrame:
    """A row for each `question`, `overfishing` and `overfished`."""
    rows = [
        {
            "question": question,
            "verdict": found.verdict.words,
            "estimate": found.estimate,
            "threshold": found.threshold,
            "ratio": found.verdict.ratio,
            "estimate_name": found.estimate_name,
            "threshold_name": found.threshold_name or None,
            "reason": found.verdict.reason,
        }
        for question, found in (("overfishing", fishing), ("overfished", stock))
    ]
    return pd.DataFrame(rows)
