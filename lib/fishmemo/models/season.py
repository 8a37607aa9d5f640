"""When landings reach a limit, and how far off a forecast of them may be."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

# Sums of decimals must not miss a threshold that they equal, so they are rounded first.
PLACES = 6
# On the scale of logarithms, a year with almost no landings counts as this share of the mean.
_LEAST = 0.1


def day_met(total: Array, limit: float) -> int | None:
    """The place of the first day whose running total reaches the limit, if one does."""
    reached = np.flatnonzero(total.round(PLACES) >= round(limit, PLACES))
    return int(reached[0]) if len(reached) else None


def after_payback(amount: float, overage: float) -> float:
    """A limit or a target, less last year's overage."""
    return max(0.0, amount - overage)


def overages(limit: float, catches: Sequence[float]) -> list[float]:
    """What each year's catch, in order, passed its limit by, after that year's own payback."""
    found = [0.0]
    for catch in catches:
        found.append(max(0.0, catch - after_payback(limit, found[-1])))
    return found[1:]


def stepped(daily: Sequence[Array], steps: Sequence[float]) -> tuple[Array, list[int]]:
    """The running total, and the days on which it reached each step.

    `daily` has the landings before the first step and after each. The rest of a step's own day is
    fished at the lower rate. If it waited for the next day, a higher quota could close sooner.
    """
    landings, days = daily[0].copy(), []
    for amount, (now, later) in zip(steps, pairwise(daily), strict=True):
        total = landings.cumsum()
        if (day := day_met(total, amount)) is None:
            break
        if (beyond := total[day] - amount) > 0:
            landings[day] -= beyond * (1 - later[day] / now[day])
        landings[day + 1 :] = later[day + 1 :]
        days.append(day)
    return landings.cumsum(), days


@dataclass(frozen=True)
class Spread:
    """For each day, a Student's t for the logarithm of the true total over the projected one.

    The `scale` is NaN where nothing tells it.
    """

    scale: Array
    freedom: Array

    @classmethod
    def of(cls, years: Array, sampling: Array, averaged: int) -> "Spread":
        """The error of predicting one more year from the mean of `averaged` years.

        Parameters
        ----------
        years
            Past totals on any common scale, by year and day, with NaN for those unknown.
        sampling
            For each day, the relative variance that sampling gives to one year's total. The
            variance between years includes it, and so is taken to be at least that.
        """
        past = np.ma.masked_invalid(years)
        logs = np.ma.log(np.ma.maximum(past / past.mean(axis=0), _LEAST))
        count = logs.count(axis=0)
        between = np.where(
            count > 1, logs.var(axis=0).filled(np.nan) * count / np.maximum(count - 1, 1), np.nan
        )
        variance = np.fmax(between, np.where(sampling > 0, np.log1p(sampling), np.nan))
        return cls(np.sqrt(variance * (1 + 1 / averaged)), np.where(count > 1, count - 1.0, np.inf))

    def factor(self, share: float) -> Array:
        """The factor on the projection that this share of years would stay below."""
        from scipy.special import stdtrit

        return np.asarray(np.exp(self.scale * stdtrit(self.freedom, share)))

    def chance_above(self, total: Array, limit: float) -> Array:
        """For each day, the chance that a total projected at this much has reached the limit."""
        from scipy.special import stdtr

        with np.errstate(divide="ignore", invalid="ignore"):
            chance = stdtr(self.freedom, np.log(total / limit) / self.scale)
        sure = (total == 0) | (self.scale < 1e-9) | (limit == 0)
        return np.asarray(np.where(sure, total.round(PLACES) >= limit, chance))
