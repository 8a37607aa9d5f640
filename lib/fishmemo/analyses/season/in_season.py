"""The landings of a fishing year that is under way."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from itertools import compress

import numpy as np
import pandas as pd

from fishmemo.analyses.season.baseline import Baseline
from fishmemo.analyses.season.history import History
from fishmemo.analyses.season.open_days import with_own_open_days
from fishmemo.errors import ParameterError
from fishmemo.exchange import Routine, escape
from fishmemo.formats import day, listing
from fishmemo.models.season import Array

# With no record for this many open days before the last one counted, some may be missing.
_SILENCE = 14


@dataclass(frozen=True)
class SoFar:
    """What was landed on each day of the year, through `last_day` and nothing after.

    Days are numbered from 0. `open` is by group and day. `dated` is False if each period's landings
    were spread evenly over its open days.
    """

    last_day: int
    daily: Array
    open: Array
    dated: bool
    cautions: list[str]

    @property
    def total(self) -> float:
        return float(self.daily.sum())

    def pace(self, baseline: Baseline, by_day: Array | float = 1.0) -> float:
        """These landings over what the baseline's rates give for the same days, or NaN."""
        past = (self.open * by_day)[:, : self.last_day + 1]
        expected = np.where(past > 0, baseline.rate[:, : self.last_day + 1] * past, 0).sum()
        on_open_days = self.daily[: self.last_day + 1] @ past.any(axis=0)
        return float(on_open_days / expected) if expected > 0 else np.nan


def landed_so_far(
    history: History, as_of: date, is_open: Array, usual: Array | None = None
) -> SoFar:
    """The year's landings through `as_of`, the last day for which they are complete.

    `is_open` is by group and day of the year. Landings on closed days count too. The `usual` rates,
    laid out in the same way, stand in for a survey's estimates that have not yet come.
    """
    year, last = history.calendar.year, pd.Timestamp(as_of)
    last_day, by_date = year.day_of(as_of), history.landings.by_date
    is_open = is_open * np.ones((len(history.groups), len(year.days)))
    counted = np.arange(len(year.days)) <= last_day
    if by_date is None:
        is_open, on_open_days = with_own_open_days(history, is_open, last_day)
        daily, cautions = _from_periods(history, last, is_open, usual)
        cautions += on_open_days
    else:
        if history.landings.kind == "trips":
            # This refuses a wave that should have been sampled by now and has no records.
            _from_periods(history, last, is_open)
        daily = by_date[history.unit].reindex(year.days, fill_value=0).to_numpy()
        later = daily[~counted].any()
        cautions = [_left_out(as_of)] if later else []
    daily = history.factor * daily * counted
    open_days = np.flatnonzero(is_open.any(axis=0) & counted)
    if len(open_days) >= _SILENCE and not daily[open_days[-_SILENCE] :].any():
        cautions.append(
            f"Nothing was landed in the last {_SILENCE} open days through {day(as_of)}. If records "
            "are still to come, the season is too long."
        )
    return SoFar(last_day, daily, is_open, by_date is not None, cautions)


def _from_periods(
    history: History, last: pd.Timestamp, is_open: Array, usual: Array | None = None
) -> tuple[Array, list[str]]:
    """Each period's landings spread over its open days, or over all its days if none was open."""
    year, months = history.calendar.year, history.months
    start = year.days[0]
    days = pd.date_range(start.replace(month=(start.month - 1) // months * months + 1, day=1), last)
    earlier = int((days < start).sum())
    weights = np.ones((len(history.groups), len(days)))
    if earlier:
        weights[:, :earlier] = np.nan_to_num(
            history.calendar.is_open(history.groups, days[:earlier]), nan=1
        )
    weights[:, earlier:] = is_open[:, : len(days) - earlier] > 0
    daily, lacking, cautions = np.zeros(len(days)), [], list[str]()
    periods = pd.Series(np.arange(len(days))).groupby([days.year, history.period(days)]).groups
    for (number, period), some in periods.items():
        landed, expected = history.landed_in(number, period)
        if (awaited := history.awaited_in(number, period) & expected).any():
            # A day before the fishing year has the rate of its first, which is in the same period.
            rates = np.nan if usual is None else usual[:, np.maximum(some - earlier, 0)]
            at_usual = np.where(weights[:, some] > 0, rates * weights[:, some], 0).sum(axis=1)
            when = f"{history.period_name(period)} {number}"
            # A group that usually lands nothing then is not missed.
            cautions += _on_awaited(history, when, awaited & (at_usual != 0), np.isnan(landed))
            landed = np.where(awaited & np.isnan(landed), at_usual / history.factor, landed)
        was_open = weights[:, some].sum(axis=1, keepdims=True) > 0
        shares = np.where(was_open, weights[:, some], 1)
        daily[some] = np.nan_to_num(landed) @ (shares / shares.sum(axis=1, keepdims=True))
        if (missing := np.isnan(landed) & expected & was_open[:, 0]).any():
            whose = [name for name, x in zip(history.names, missing, strict=True) if x]
            groups = f" ({'; '.join(whose[:5])})" if len(history.names) > 1 else ""
            lacking.append(f"{history.period_name(period)} {number}{groups}")
    if lacking:
        raise ParameterError(
            f'parameter "as_of": the landings are missing or withheld for {listing(lacking)}. Give '
            "them, as 0 if there were none, or name an earlier day."
        )
    following = last + pd.Timedelta(days=1)
    if following.day != 1 or (following.month - 1) % months:
        name = history.period_name((last.month - 1) // months)
        cautions.append(f"The landings given for {name} are taken to be those through {day(last)}.")
    rows = history.landings.rows
    order = 12 * rows["year"] + months * (rows["period"] - 1)
    if rows[history.unit][order > 12 * last.year + last.month - 1].sum() > 0:
        cautions.append(_left_out(last))
    return np.pad(daily[earlier:], (0, len(year.days) - len(days) + earlier)), cautions


def _on_awaited(
    history: History, when: str, awaited: np.ndarray, is_unknown: np.ndarray
) -> Iterator[str]:
    """Warnings on the groups whose source has not yet reported a period."""

    def names(chosen: np.ndarray) -> str:
        return escape("; ".join(compress(history.names, chosen)))

    if (estimated := awaited & is_unknown).any():
        yield (
            f"**Part of the landings to date is an estimate.** The survey has not yet reported "
            f"{when} for these groups: {names(estimated)}. We count them at the baseline's rates."
        )
    if (as_none := awaited & ~is_unknown).any():
        yield (
            f"**The landings to date may be incomplete.** These groups have no report for {when}, "
            f"and are counted as having landed nothing: {names(as_none)}. If their reports are "
            "still to come, the projected season is too long."
        )


def _left_out(last_day: date) -> str:
    return Routine(f"Landings after {day(last_day)} are left out.")
