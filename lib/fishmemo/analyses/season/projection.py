"""A season's running total, day by day, and when it meets the limit."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from fishmemo.analyses.borrowing import REMEDY
from fishmemo.analyses.season.baseline import Baseline, mean
from fishmemo.analyses.season.catch_rates import AS_BASELINE, Rate
from fishmemo.analyses.season.in_season import SoFar
from fishmemo.analyses.season.ledger import Ledger
from fishmemo.analyses.season.measures import Measure
from fishmemo.errors import ParameterError
from fishmemo.headings import NO_NEW_RULE
from fishmemo.models import harvest
from fishmemo.models.season import Array, day_met, stepped

_MOST_NAMED = 5


def refuse_unknown(baseline: Baseline, day: int, what: str) -> None:
    """Raise the error for a day that `what` needs, and that has no rate."""
    history = baseline.history
    groups = list(compress(history.names, np.isnan(baseline.rate[:, day])))
    if len(groups) > _MOST_NAMED:
        groups = [*groups[:_MOST_NAMED], f"and {len(groups) - _MOST_NAMED} more"]
    whose = f" ({'; '.join(groups)})" if len(history.names) > 1 else ""
    remedy = "That rule finds no rate to borrow." if baseline.borrow else REMEDY
    raise ParameterError(
        f'parameter "borrow": {what} needs {history.period_name(baseline.period[day])}, which in '
        f"{baseline.name} was never open or has no records{whose}. {remedy}"
    )


def daily_landings(rates: Array, share_kept: Array) -> Array:
    """By group and day: the landings of an open day, times the share that the rules leave.

    A day that is closed has a share of 0, and lands nothing even if its rate is unknown. Rates and
    the result are in pounds or in fish.

    Examples
    --------
    >>> daily_landings(np.array([[100, 100, np.nan]]), np.array([[1, 0.8, 0]])).tolist()
    [[100.0, 80.0, 0.0]]
    """
    return np.where(share_kept == 0, 0, rates * share_kept)


class Releases(NamedTuple):
    """For each group, a year's released fish.

    `forgone` is the part of the other two that would have been kept in the baseline, and that a
    closure or a new limit now makes anglers release.
    """

    on_open_days: Array
    on_closed_days: Array
    forgone: Array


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
        The share of a newly closed day's effort that moves to open days.
    count_closed
        Whether what is landed on closed days counts toward the limit.
    level, risk
        The coverage of the intervals, and the chance of passing the limit that can be accepted.
    by_weekday
        The factors in place of `by_day`, for a measure that closes days of the week.
    so_far
        The landings of a year that is under way.
    pace
        A factor on the rates of the days still to come.
    method
        The step from the rates to each day's landings.
    catch_rate
        How many times the baseline's catch a day of this year takes, since the stock has changed.
    """

    baseline: Baseline
    ledger: Ledger
    allowed: Any = True
    by_day: Any = 1.0
    effort_shift: float = 0
    count_closed: bool = False
    level: float = 0.9
    risk: float = 0.25
    by_weekday: Any = None
    so_far: SoFar | None = None
    pace: float = 1
    method: Callable[[Array, Array], Array] = daily_landings
    catch_rate: Rate = AS_BASELINE

    @cached_property
    def to_come(self) -> np.ndarray:
        """Which days of the year are projected, and not counted."""
        days = np.arange(len(self.baseline.year.days))
        return days > (self.so_far.last_day if self.so_far else -1)

    @cached_property
    def closed_rate(self) -> Array:
        """Landings on a closed day. A period never closed takes its group's mean."""
        own = self.baseline.mean(self.baseline.history.closed_rate)
        if self.count_closed and np.isnan(own).all():
            raise ParameterError(
                'parameter "count_closed_landings": no period of the baseline is known to have '
                "been closed"
            )
        filled = np.nan_to_num(np.where(np.isnan(own), mean(own, 1)[:, None], own))
        return filled * self.catch_rate.landings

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
        found = {}
        for name, measure in measures.items():
            for season in opens:
                opening = self.baseline.year.described(season)
                label = f"{name}, {opening}" if len(measures) > 1 else opening
                found[label] = self.of(season, measure)
        return found

    def seasons(self, opens: Sequence[str], measures: Mapping[str, Measure]) -> pd.DataFrame:
        """A row for each alternative and opening. See `each`."""
        return table_of(self.each(opens, measures))

    def each(self, opens: Sequence[str], measures: Mapping[str, Measure]) -> "Projections":
        """The projection of each alternative and opening.

        A status quo that needs an unknown rate is refused. An alternative says what it `needs`.
        """
        found, year = [], self.baseline.year
        for name, measure in measures.items():
            for season in opens:
                one, opening = self.of(season, measure), year.described(season)
                if not one.days.any():
                    under = "" if name == NO_NEW_RULE else f' under "{name}"'
                    raise ParameterError(f'parameter "opens": "{season}" leaves no day open{under}')
                if one.unknown is not None and name == next(iter(measures)):
                    refuse_unknown(self.baseline, one.unknown, f"the season of {opening}")
                found.append((name, opening, one))
        return found


class Projection:
    """One season under one measure. Days are numbered from 0, and arrays have one value for each.

    Parameters
    ----------
    season
        The days that may be open.
    window
        The days whose landings so far count toward this season, in a year that is under way.

    Attributes
    ----------
    open, days
        The share of each group's fishery that is open each day, and whether any of it is.
    total
        For each day, the landings that would count toward the limit if the season closed after
        it, or NaN if they are unknown. It is the sum of `to_date`, `landed` on the open days to
        come, and, if closed days count, `while_closed`.
    weight
        By group and day, the factor on the rate from the season, the measure and the weekday.
    first, met, last
        The first open day, the day on which the limit is met (or None), and the last open day.
    shut
        Whether too little of the limit is left to open at all.
    """

    def __init__(
        self, projector: Projector, season: np.ndarray, measure: Measure, window: Any = True
    ) -> None:
        self.projector, self.measure = projector, measure
        self.year, self.ledger = projector.baseline.year, projector.ledger
        rate = projector.baseline.rate * projector.catch_rate.landings
        so_far, to_come = projector.so_far, projector.to_come
        self.open = season * measure.open * np.ones_like(rate)
        self.to_date = np.zeros(len(to_come))
        if so_far:
            self.open = np.where(to_come, self.open, season * so_far.open)
            self.to_date = (so_far.daily * window).cumsum()
        self.days = self.open.any(axis=0)

        weekly = measure.weekly and projector.by_weekday is not None
        self._by_day = projector.by_weekday if weekly else projector.by_day
        self.weight = season * to_come * measure.kept * self._by_day * np.ones_like(rate)
        self.daily = projector.method(rate * projector.pace, self.weight)
        # Effort that moves away from a closed day is not there to break the closure.
        staying = 1 - projector.effort_shift
        self._unlawful = season * to_come * measure.unlawful * staying * np.ones_like(rate)
        self._on_closed_days = projector.method(
            rate * projector.pace, self._unlawful * self._by_day
        )
        self.gain = self._crowding()
        if_closed = projector.closed_rate * to_come
        replaced = (if_closed * (self.open + self._unlawful)).sum(axis=0).cumsum()
        self.while_closed = (if_closed.sum() - replaced) * to_come
        self.landed = self._landed_on_open_days()

        landed_anyway = if_closed.sum() if projector.count_closed else 0
        self.shut = not so_far and self.ledger.target <= landed_anyway
        self.total = self._counted(1)
        self.first = int(self.days.argmax())
        self.met = self._met(self.total)
        self.last = len(self.days) - 1 if self.met is None else self.met
        if so_far:
            self.last = max(self.last, so_far.last_day)

    def _landed_on_open_days(self) -> Array:
        """What the open days to come would land if each day were the last one open."""
        landed = (self.daily.cumsum(axis=1) * self.gain).sum(axis=0)
        landed += self._on_closed_days.sum(axis=0).cumsum()
        if self.measure.needs:
            landed = np.where(self.projector.to_come, np.nan, landed)
        if not self.projector.effort_shift:
            return np.asarray(landed)
        # A season cut short is more crowded, but never lands more than a longer one.
        total = landed + self._fixed
        least_of_longer = np.fmin.accumulate(total[::-1])[::-1]
        return np.where(np.isnan(total), np.nan, np.maximum(least_of_longer - self._fixed, 0))

    def _crowding(self) -> Array:
        """By group and last open day: the factor on the rates, as closed days' effort moves.

        A period loses effort only if it has fewer open days than it had in the baseline. That
        effort is spread over the whole season, so the days already past have had their share.
        """
        projector, period = self.projector, self.projector.baseline.period
        if not projector.effort_shift:
            return np.ones_like(self.open)
        was_open, is_open = projector.was_open, self.open
        lost = np.zeros_like(is_open)
        for days in (period == number for number in np.unique(period)):
            had = (was_open * days).sum(axis=1, keepdims=True)
            lost += np.maximum(had - (is_open * days).cumsum(axis=1), 0).round(9)
        return harvest.effort_gain(lost, is_open.cumsum(axis=1), projector.effort_shift)

    @property
    def _fixed(self) -> Array:
        """The part of the total that no error in the open days' rates changes."""
        return self.to_date + self.while_closed if self.projector.count_closed else self.to_date

    def _counted(self, factor: Any) -> Array:
        return np.maximum.accumulate(self.landed * factor + self._fixed)

    def _met(self, total: Array) -> int | None:
        return self.first - 1 if self.shut else day_met(total, self.ledger.target)

    def _open_days(self, last: int | None) -> int:
        return int(self.days[: None if last is None else last + 1].sum())

    def with_steps(
        self, side: int, amounts: Sequence[float], shares: Sequence[Array]
    ) -> tuple[Array, list[int]]:
        """The running total if the rates fall to these `shares` as it reaches these `amounts`.

        The days on which it reaches them come second. `side` is 0 for the total itself, -1 for its
        lower bound and 1 for its upper one.
        """
        total = self.total
        if side:
            lower, upper = self.band
            total = upper if side > 0 else lower
        if not amounts:
            return total, []
        daily = np.diff(total, prepend=0)
        later = (np.where(self.projector.to_come & (daily != 0), daily * x, daily) for x in shares)
        return stepped([daily, *later], amounts)

    @property
    def unknown(self) -> int | None:
        """The first day that the season needs and has no rate for."""
        gaps = np.isnan(self.total)
        return int(gaps.argmax()) if self.met is None and gaps.any() else None

    @property
    def needs(self) -> str:
        """What is lacking to project this season, in words, or ""."""
        if self.unknown is None:
            return ""
        baseline = self.projector.baseline
        period = baseline.history.period_name(baseline.period[self.unknown])
        return self.measure.needs or f"a rate for {period}, which the baseline lacks"

    @cached_property
    def spread(self) -> Any:
        return self.projector.baseline.spread(self.weight + self._unlawful)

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
        room = np.maximum(self.ledger.limit - self._fixed, 0)
        return np.maximum.accumulate(self.spread.chance_above(self.landed, room))

    def end(self) -> tuple[Any, float]:
        """The day on which the limit is met, and the open days, as `summary` gives them."""
        if self.unknown is not None:
            return pd.NaT, np.nan
        return self.year.date(self.met), self._open_days(self.met)

    def summary(self) -> dict[str, Any]:
        """The results. A date is missing if it never comes, and a count if it is unknown."""
        year, last = self.year, self.last
        if self.unknown is not None:
            known = {"opens": year.date(self.first), "limit_met": pd.NaT, "open_days": np.nan}
            return known | {"needs": self.needs}
        lower, upper = self.band
        earliest, latest = self._met(upper), self._met(lower)
        fewest, most = (
            np.nan if day is None and np.isnan(bound[-1]) else self._open_days(day)
            for day, bound in ((earliest, upper), (latest, lower))
        )
        safe = np.flatnonzero(self.days & (self.chance <= self.projector.risk))
        judged = not np.isnan(self.chance[(self.days & self.projector.to_come).argmax()])
        if self.shut:
            closed = self.projector.closed_rate.sum()
            landings = closed if self.projector.count_closed else 0.0
        else:
            closed, landings = self.while_closed[last], self.total[last]
        return {
            "opens": year.date(self.first),
            "limit_met": year.date(self.met),
            "open_days": self._open_days(self.met),
            "landings": landings,
            "earliest": year.date(earliest),
            "latest": year.date(latest),
            "chance": self.chance[-1],
            "open_days_lower": fewest,
            "open_days_upper": most,
            "closes": year.date(None if self.met is None else last + 1),
            "safe_days": len(safe) if judged else np.nan,
            "safe_until": year.date(safe[-1] if len(safe) else None),
            "closed_landings": closed,
            "closed_releases": float(self.released.on_closed_days.sum()),
            "season_risk": np.nan if self.shut else self.chance[last],
            "needs": "",
        }

    @cached_property
    def released(self) -> Releases:
        """The year's releases.

        An open day's are its catch less what is kept. A closed day's are as in the baseline, or
        else all of an open day's catch.
        """
        projector, baseline, measure = self.projector, self.projector.baseline, self.measure
        history, staying = baseline.history, 1 - projector.effort_shift
        caught, when_closed = baseline.mean(history.catch), baseline.mean(history.closed_catch)
        fish_rate = baseline.filled(baseline.mean(history.fish_rate), history.fish_rate)
        caught, when_closed, fish_rate, caught_or_borrowed = (
            x * projector.catch_rate.fish
            for x in (caught, when_closed, fish_rate, baseline.filled(caught, history.catch))
        )
        in_season = np.arange(len(self.days)) <= self.last
        fished = self.open * in_season
        is_counted = baseline.present[:, None] & ~baseline.uncounted

        def on_closed(per_day: Array) -> Array:
            found = np.where(is_counted & (fished < 1), per_day * (1 - fished), 0)
            kept_anyway = projector.method(fish_rate, self._unlawful * in_season)
            return np.asarray(np.maximum(found - kept_anyway * is_counted, 0).sum(axis=1))

        share_kept = measure.kept if measure.kept_fish is None else measure.kept_fish
        share_kept = np.where(projector.to_come, share_kept, fished) * (fished > 0)
        kept = projector.method(fish_rate, share_kept)

        def on_open(per_day: Array) -> Array:
            not_kept = (per_day * fished - kept) * self._by_day
            found = np.where(is_counted & (fished > 0), np.maximum(not_kept, 0), 0)
            return np.asarray(found.sum(axis=1) * self.gain[:, self.last])

        was_never_closed = np.isnan(when_closed)
        return Releases(
            on_open_days=on_open(caught_or_borrowed),
            on_closed_days=on_closed(np.where(was_never_closed, caught * staying, when_closed)),
            forgone=on_open(fish_rate)
            + on_closed(np.where(was_never_closed, fish_rate * staying, 0)),
        )

    def curve(self) -> pd.DataFrame:
        """By `date`: the `open_days` so far, the `landings` with bounds, and the `chance`."""
        columns = {"date": self.year.days, "open_days": self.days.cumsum(), "landings": self.total}
        return pd.DataFrame(columns).assign(
            lower=self.band[0], upper=self.band[1], chance=self.chance
        )


# Projections, each after the name of its alternative and its opening in words.
Projections = list[tuple[str, str, Projection]]


def table_of(projections: Projections) -> pd.DataFrame:
    rows = [x.summary() | {"alternative": name, "season": opens} for name, opens, x in projections]
    return risk_last(pd.DataFrame(rows))


def risk_last(seasons: pd.DataFrame) -> pd.DataFrame:
    """Seasons with `season_risk` and `needs` last, since scripts may read the rest by position."""
    return seasons[sorted(seasons, key=lambda name: name in ("season_risk", "needs"))]
