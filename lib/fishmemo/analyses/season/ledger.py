"""From the annual catch limit to the figure that a season is set on."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from fishmemo.errors import ParameterError
from fishmemo.formats import number, rate
from fishmemo.models import season


@dataclass(frozen=True)
class Ledger:
    """The sector's `allocation` of a catch limit, a target below that, and last year's overage.

    The target is given, or is the sector's limit less a `buffer`. The overage is given, or follows
    from the `past_catches` of the last years in order, under the same limit.

    Attributes
    ----------
    limit, target
        After any payback: the limit that risk is judged against, and the figure that closes the
        fishery.
    has_target
        Whether that figure is an annual catch target, below the limit.
    target_share
        The target as a share of the sector's limit, before any payback.
    payback
        The overage that this year pays back.

    Methods
    -------
    steps
        A frame of the limit and the target after each deduction.
    """

    catch_limit: float
    allocation: float = 1
    buffer: float = 0
    catch_target: float | None = None
    overage: float = 0
    past_catches: Sequence[float] = ()

    def __post_init__(self) -> None:
        pairs = (("buffer", "catch_target"), ("overage", "past_catches"))
        for first, second in pairs:
            if getattr(self, first) and getattr(self, second):
                raise ParameterError(f'parameter "{first}": expected it or "{second}", not both')
        if self.allocation == 0 or self.buffer == 1:
            raise ParameterError(
                f'parameter "{"buffer" if self.allocation else "allocation"}": it leaves a '
                "limit of zero"
            )
        if self._target > self._share:
            raise ParameterError(
                'parameter "catch_target": expected no more than the limit of '
                f"{number(self._share)}"
            )

    @property
    def _share(self) -> float:
        return self.catch_limit * self.allocation

    @property
    def _target(self) -> float:
        return self.catch_target or self._share * (1 - self.buffer)

    @property
    def _overages(self) -> list[float]:
        return season.overages(self._share, self.past_catches) or [self.overage]

    @property
    def payback(self) -> float:
        """The overage that this year pays back."""
        return self._overages[-1]

    @property
    def limit(self) -> float:
        """What the risk is judged against."""
        return season.after_payback(self._share, self.payback)

    @property
    def target(self) -> float:
        """What closes the fishery."""
        return season.after_payback(self._target, self.payback)

    @property
    def target_share(self) -> float:
        """The target as a share of the sector's limit, before any payback."""
        return self._target / self._share

    @property
    def has_target(self) -> bool:
        return self._target < self._share

    def steps(self) -> pd.DataFrame:
        """The `limit` and the `target` after each `step`. The last row has the figures used."""
        rows: list[tuple[str, float, float | None]] = [
            ("Annual catch limit", self.catch_limit, None)
        ]
        if self.allocation < 1:
            rows.append((f"The sector's {rate(self.allocation)}", self._share, None))
        if self.has_target:
            words = f"Less a buffer of {rate(self.buffer)}" if self.buffer else "Catch target"
            rows.append((words, self._share, self._target))
        catches: Sequence[float | None] = [*self.past_catches] or [None]
        for catch, over in zip(catches, self._overages, strict=True):
            if over or catch is not None:
                cause = "" if catch is None else f", after a catch of {number(catch)}"
                left = [season.after_payback(x, over) for x in (self._share, self._target)]
                rows.append(
                    (
                        f"Less a payback of {number(over)}{cause}",
                        left[0],
                        left[1] if self.has_target else None,
                    )
                )
        return pd.DataFrame(rows, columns=["step", "limit", "target"]).astype({"target": float})
