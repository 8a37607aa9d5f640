"""A stock's status: the one rule by which every memorandum says whether a threshold is breached."""

import math
from dataclasses import dataclass
from typing import Literal

Quantity = Literal["f", "spr", "ssb"]

NOT_DETERMINED = "not determined"
# Programs print six or seven digits, and some ratios are given to three.
AGREEMENT = 0.002


@dataclass(frozen=True)
class Figure:
    """A value, and its `basis`: what it measures, in words, or None if that is not known.

    Two figures can be compared only on one basis. An F on the most selected age cannot be held
    against a threshold for the mean F of some ages, nor against one whose basis is unknown.
    """

    value: float
    basis: str | None


@dataclass(frozen=True)
class Verdict:
    """Whether a threshold is `breached`. If that is None, `reason` says why it is not known."""

    quantity: Quantity
    breached: bool | None
    ratio: float = math.nan
    reason: str = ""

    @property
    def words(self) -> str:
        """Of spawning stock, such as `not overfished`; of fishing, such as `occurring`."""
        if self.breached is None:
            return NOT_DETERMINED
        state = "overfished" if self.quantity == "ssb" else "occurring"
        return state if self.breached else f"not {state}"


def judge(
    quantity: Quantity, estimate: Figure, threshold: Figure, own_ratio: float | None = None
) -> Verdict:
    """Hold an estimate against its threshold. One exactly at the threshold does not breach it.

    Overfishing is an F above the maximum fishing mortality threshold (MFMT), or an SPR below its
    threshold. A stock is overfished if its spawning stock is below the minimum stock size
    threshold (MSST). 50 CFR 600.310(e)(2).

    Parameters
    ----------
    quantity
        `f`, `spr` or `ssb`.
    own_ratio
        The assessment's own ratio of the two, if it gives one. Ours must equal it.

    Examples
    --------
    >>> judge("f", Figure(0.3, "full F"), Figure(0.2, "full F")).words
    'occurring'
    >>> judge("f", Figure(0.3, "full F"), Figure(0.2, None)).words
    'not determined'
    """
    if not estimate.value >= 0 or math.isinf(estimate.value):
        return Verdict(quantity, None, reason="there is no estimate for the last year")
    if not 0 < threshold.value < math.inf:
        return Verdict(quantity, None, reason="there is no threshold")
    if estimate.basis is None or threshold.basis is None:
        reason = "we do not know on what basis the estimate or its threshold is given"
        return Verdict(quantity, None, reason=reason)
    if estimate.basis != threshold.basis:
        reason = f"the estimate is {estimate.basis}, and its threshold is {threshold.basis}"
        return Verdict(quantity, None, reason=reason)
    ratio = estimate.value / threshold.value
    if own_ratio is not None and not _agree(ratio, own_ratio):
        reason = f"the file's own ratio is {own_ratio:.3f}, and its figures give {ratio:.3f}"
        return Verdict(quantity, None, reason=reason)
    return Verdict(quantity, bool(ratio > 1 if quantity == "f" else ratio < 1), ratio)


def _agree(ours: float, theirs: float) -> bool:
    same_side = (ours - 1) * (theirs - 1) >= 0
    return same_side and math.isclose(ours, theirs, rel_tol=AGREEMENT, abs_tol=5e-4)


def judge_spr(spr: float, threshold: float) -> Verdict:
    """Whether a static SPR means overfishing. Both are shares of unfished spawning per recruit."""
    return judge("spr", Figure(spr, "static SPR"), Figure(threshold, "static SPR"))
