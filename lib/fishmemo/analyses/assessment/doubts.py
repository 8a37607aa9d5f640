"""Warnings on a threshold: that it may be on the wrong scale, or is outside the U.S. guidelines."""

from collections.abc import Collection, Iterator

import numpy as np

from fishmemo.formats import brief, number, percent
from fishmemo.inputs.fishery.outputs import Assessment

# The limits of 50 CFR 600.310(e)(2)(ii).
_LEAST_MSST_SHARE = 0.5
_MOST_YEARS_AVERAGED = 3
# An MFMT that is within this share of a reference point's F was probably copied from it.
_COPIED = 0.01
# One that is beyond the reference points by more than this factor is far from them.
_FAR = 1.5


def on_msst(run: Assessment, point: str | None, msst: float) -> Iterator[str]:
    """`point` is the reference point that stands for MSY."""
    share = msst / run.points["ssb"].get(point, np.nan)
    # A file prints its threshold to a few digits, so a half may fall just short.
    if round(share, 3) < _LEAST_MSST_SHARE:
        yield (
            f"**The MSST is only {percent(share, 0)} of the SSB at MSY or its proxy.** Under the "
            "U.S. guidelines it should be at least half (50 CFR 600.310(e)(2)(ii))."
        )


def on_years_averaged(run: Assessment, status_years: int | None) -> Iterator[str]:
    years = status_years or max(run.status_years, run.f_years)
    if years > _MOST_YEARS_AVERAGED:
        yield (
            f"**Overfishing is judged on a mean of {years} years.** The U.S. guidelines allow at "
            "most three (50 CFR 600.310(e)(2)(ii))."
        )


def on_mfmt_scale(
    mfmt: float | None,
    on_this_scale: Collection[float],
    on_other_scale: Collection[float],
    names: tuple[str, str],
) -> Iterator[str]:
    """Warn of an MFMT that looks as if it is on another scale of F, or is far from the file's own.

    `on_this_scale` and `on_other_scale` have the F of the file's reference points on each scale,
    and `names` describes the two scales.
    """
    own, others = (np.array([f for f in x if f > 0]) for x in (on_this_scale, on_other_scale))
    if not (mfmt and len(own)):
        return

    def is_copied(points: np.ndarray) -> bool:
        return bool(np.isclose(points, mfmt, rtol=_COPIED, atol=0).any())

    def is_near(points: np.ndarray) -> bool:
        return bool(len(points) and points.min() / _FAR <= mfmt <= points.max() * _FAR)

    taken = (
        f"We take it to be {names[0]}. On that scale, the file's reference points are {_span(own)}."
    )
    if (is_copied(others) and not is_copied(own)) or (is_near(others) and not is_near(own)):
        yield (
            f"**The MFMT of {brief(mfmt)} may be on the wrong scale.** {taken} But the MFMT "
            f"looks like {names[1]}. On that other scale, the reference points are "
            f"{_span(others)}."
        )
    elif not is_near(own):
        yield f"**The MFMT of {brief(mfmt)} is far from the assessment's own.** {taken}"


def _span(points: np.ndarray) -> str:
    return " to ".join(dict.fromkeys(number(f, 3) for f in (points.min(), points.max())))
