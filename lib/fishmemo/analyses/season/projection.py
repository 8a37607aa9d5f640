"""A season's running total, day by day, and when it meets the limit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses.closures import closed_days
from fishmemo.analyses.harvest.rules import NO_NEW_RULE, WEEKDAYS
from fishmemo.analyses.season.baseline import Baseline, mean
from fishmemo.analyses.season.calendar import FishingYear
from fishmemo.analyses.season.ledger import Ledger
from fishmemo.analyses.season.measures import Measure
from fishmemo.errors import ParameterError
from fishmemo.models import harvest
from fishmemo.models.season import Array, day_met


def allowed_days(
    year: FishingYear, closures: Sequence[str], weekdays: Sequence[str] = ()
) -> np.ndarray:
    """The days that no closure and no rule on the days of the week shuts."""
    shut = {day for closure in closures for day in closed_days(closure)}
    dates = np.array([(day.month, day.day) not in shut for day in year.days])
    return dates & year.days.day_of_week.isin([WEEKDAYS.index(day) for day in weekdays or WEEKDAYS])


def refuse_unknown(baseline: Baseline, day: int, what: str) -> None:
    history = baseline.history
    groups = [
        name for name, x in zip(history.names, baseline.rate[:, day], strict=True) if np.isnan(x)
    ]
    others = f"; and {len(groups) - 5} more" * (len(groups) > 5)
    whose = f" ({'; '.join(groups[:5])}{others})" * (len(history.names) > 1)
    remedy = (
        "That rule finds no rate to borrow."
        if baseline.borrow
        else (
            'Name a rule to borrow a rate: "nearest", "mean", "other_years", or months as in {May: '
            "Jun}."
        )
    )
    raise ParameterError(
        f'parameter "borrow": {what} needs {history.period_name(baseline.period[day])}, which in '
        f"{baseline.name} was never open or has no records{whose}. {remedy}"
    )


@dataclass(frozen=True)
class Projector:
    """What all of a memorandum's projections share.

    Parameters
    ----------
    allowed
        The days of the year that can be open.
    by_day
        A factor on each day's rate, for its day of the week.
    effort_shift
        The share of the effort on the baseline's open days that moves, if they close, to open ones.
    count_closed
        Whether what is landed on closed days counts toward the limit.
    level, risk
        The coverage of the intervals, and the chance of passing the limit that can be accepted.
    """

    baseline: Baseline
    ledger: Ledger
    allowed: Any = True
    by_day: Any = 1.0
    effort_shift: float = 0
    count_closed: bool = False
    level: float = 0.9
    risk: float = 0.25

    @cached_property
    def closed_rate(self) -> Array:
        """Landings on a closed day. A period never closed takes its group's mean."""
        own = self.baseline.mean(self.baseline.history.closed_rate)
        if self.count_closed and np.isnan(own).all():
            raise ParameterError(
                'parameter "count_closed_landings": no period of the baseline is known to have '
                "been closed"
            )
        return np.nan_to_num(np.where(np.isnan(own), mean(own, 1)[:, None], own))

    @cached_property
    def was_open(self) -> Array:
        return np.nan_to_num(self.baseline.mean(self.baseline.history.share))

    def of(self, season: str, measure: Measure | None = None) -> "Projection":
        days = self.baseline.year.open(season, "opens", onward=True) & self.allowed
        return Projection(self, days, measure or Measure())

    def named(
        self, opens: Sequence[str], measures: Mapping[str, Measure]
    ) -> dict[str, "Projection"]:
        """Each alternative and opening, by a name that tells them apart."""
        words = self.baseline.year.described
        return {
            f"{name}, " * (len(measures) > 1) + words(season): self.of(season, measure)
            for name, measure in measures.items()
            for season in opens
        }

    def seasons(self, opens: Sequence[str], measures: Mapping[str, Measure]) -> pd.DataFrame:
        """A row for each alternative and opening. One that needs an unknown rate is refused."""
        rows, year = [], self.baseline.year
        for name, measure in measures.items():
            for season in opens:
                found = self.of(season, measure)
                if not found.days.any():
                    raise ParameterError(
                        f'parameter "opens": "{season}" leaves no day open'
                        + f' under "{name}"' * (name != NO_NEW_RULE)
                    )
                if found.unknown is not None:
                    refuse_unknown(
                        self.baseline, found.unknown, f"the season of {year.described(season)}"
                    )
                rows.append(
                    found.summary() | {"alternative": name, "season": year.described(season)}
                )
        return risk_last(pd.DataFrame(rows))


class Projection:
    """`total` is what the year would count if each day were the last one open, or NaN."""

    def __init__(self, projector: Projector, season: np.ndarray, measure: Measure) -> None:
        self.projector, self.year, self.ledger = (
            projector,
            projector.baseline.year,
            projector.ledger,
        )
        rate = projector.baseline.rate
        self.open = season * measure.open * np.ones_like(rate)
        self.days = self.open.any(axis=0)
        self.weight = season * measure.kept * projector.by_day * np.ones_like(rate)
        self.daily = np.where(self.weight > 0, rate * self.weight, 0)
        lost = projector.was_open.sum(axis=1, keepdims=True) - (
            projector.was_open * self.open
        ).cumsum(axis=1)
        self.gain = harvest.effort_gain(lost, self.open.cumsum(axis=1), projector.effort_shift)
        self.landed = (self.daily.cumsum(axis=1) * self.gain).sum(axis=0)
        closed = projector.closed_rate
        self.while_closed = closed.sum() - (closed * self.open).sum(axis=0).cumsum()
        # Too little is left to open if the closed days alone would land it.
        self.shut = self.ledger.target <= closed.sum() * projector.count_closed
        self.total = self._counted(1)
        self.first = int(self.days.argmax())
        self.met = self._met(self.total)
        self.last = len(self.days) - 1 if self.met is None else self.met

    def _counted(self, factor: Any) -> Array:
        return np.maximum.accumulate(
            self.landed * factor + self.while_closed * self.projector.count_closed
        )

    def _met(self, total: Array) -> int | None:
        return self.first - 1 if self.shut else day_met(total, self.ledger.target)

    def _open_days(self, last: int | None) -> int:
        return int(self.days[: None if last is None else last + 1].sum())

    @property
    def unknown(self) -> int | None:
        """The first day that the season needs and has no rate for."""
        gaps = np.isnan(self.total)
        return int(gaps.argmax()) if self.met is None and gaps.any() else None

    @cached_property
    def spread(self) -> Any:
        return self.projector.baseline.spread(self.weight)

    @cached_property
    def band(self) -> tuple[Array, Array]:
        """The lower and upper bounds of `total`."""
        half = self.projector.level / 2
        lower, upper = (
            self._counted(np.where(self.landed == 0, 1, self.spread.factor(0.5 + x)))
            for x in (-half, half)
        )
        return np.minimum(lower, self.total), np.maximum(upper, self.total)

    @cached_property
    def chance(self) -> Array:
        """For each day, the chance of reaching the limit if it is the last one open."""
        room = np.maximum(self.ledger.limit - self.while_closed * self.projector.count_closed, 0)
        return np.maximum.accumulate(self.spread.chance_above(self.landed, room))

    def summary(self) -> dict[str, Any]:
        """The results. A date is missing if it never comes, and a count if it is unknown."""
        year, last = self.year, self.last
        if self.unknown is not None:
            return {"opens": year.date(self.first), "limit_met": pd.NaT, "open_days": np.nan}
        lower, upper = self.band
        earliest, latest = self._met(upper), self._met(lower)
        fewest, most = (
            np.nan if day is None and np.isnan(bound[-1]) else self._open_days(day)
            for day, bound in ((earliest, upper), (latest, lower))
        )
        safe = np.flatnonzero(self.days & (self.chance <= self.projector.risk))
        judged = not np.isnan(self.chance[self.first])
        closed = self.projector.closed_rate.sum() if self.shut else self.while_closed[last]
        return {
            "opens": year.date(self.first),
            "limit_met": year.date(self.met),
            "open_days": self._open_days(self.met),
            "landings": closed * self.projector.count_closed if self.shut else self.total[last],
            "earliest": year.date(earliest),
            "latest": year.date(latest),
            "chance": self.chance[-1],
            "open_days_lower": fewest,
            "open_days_upper": most,
            "closes": year.date(None if self.met is None else self.met + 1),
            "safe_days": len(safe) if judged else np.nan,
            "safe_until": year.date(safe[-1] if len(safe) else None),
            "closed_landings": closed,
            "closed_releases": self.closed_releases(),
            "season_risk": np.nan if self.shut else self.chance[last],
        }

    def closed_releases(self) -> float:
        """The fish released on closed days: as in the baseline, or else an open day's catch."""
        baseline, shift = self.projector.baseline, self.projector.effort_shift
        history = baseline.history
        released, caught = baseline.mean(history.closed_catch), baseline.mean(history.catch)
        daily = np.where(np.isnan(released), caught * (1 - shift), released)
        shut = 1 - self.open * (np.arange(len(self.days)) <= self.last)
        counted = (shut > 0) & baseline.present[:, None] & ~baseline.uncounted
        return float((daily * shut)[counted].sum())

    def curve(self) -> pd.DataFrame:
        """By `date`: the `open_days` so far, the `landings` with bounds, and the `chance`."""
        columns = {"date": self.year.days, "open_days": self.days.cumsum(), "landings": self.total}
        return pd.DataFrame(columns).assign(
            lower=self.band[0], upper=self.band[1], chance=self.chance
        )


def risk_last(seasons: pd.DataFrame) -> pd.DataFrame:
    """Seasons with `season_risk` after the columns that scripts may read by their place."""
    return seasons[sorted(seasons, key=lambda name: name == "season_risk")]


def day_factors(baseline: Baseline, weekend_ratio: float | None) -> Array | None:
    """For each day, its rate over a mean day's, from the ratio given or else from the records."""
    weekend = baseline.history.calendar.weekend
    kinds = baseline.kinds_of_day()
    if weekend_ratio:
        weekday = 7 / (7 + len(weekend) * (weekend_ratio - 1))
        kinds = (weekday, weekday * weekend_ratio)
    return kinds and np.where(baseline.year.days.day_of_week.isin(weekend), kinds[1], kinds[0])
