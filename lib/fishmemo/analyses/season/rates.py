"""A baseline's rates as tables, by period."""

from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses import anglers
from fishmemo.analyses.season.baseline import Baseline


def _by_period(baseline: Baseline, **daily: Any) -> pd.DataFrame:
    """A period that a fishing year splits is shown by its part that has rates of its own."""
    found, period = pd.DataFrame(daily), pd.Series(baseline.period)
    own = pd.Series(~np.isnan(baseline.own).any(axis=0))
    shown = own | ~own.groupby(period).transform("any")
    found = found[shown].groupby(period[shown]).mean().reindex(period.unique())
    return found.set_axis(found.index.map(baseline.history.period_name)).reset_index(names="period")


def rates_by_period(baseline: Baseline) -> pd.DataFrame:
    """The `rate` of all groups together, with its range over the years and its precision."""
    history = baseline.history
    each = baseline.take(history.rate)[:, baseline.present]
    yearly = np.ma.masked_invalid(each.sum(axis=1))
    closed = baseline.mean(history.closed_rate)
    found = _by_period(
        baseline,
        years=(~np.isnan(each)).any(axis=1).sum(axis=0),
        rate=baseline.rate.sum(axis=0),
        lowest=yearly.min(axis=0).filled(np.nan),
        highest=yearly.max(axis=0).filled(np.nan),
        borrowed=(np.isnan(baseline.own) & ~np.isnan(baseline.rate)).any(axis=0),
        closed_rate=np.where(np.isnan(closed).all(axis=0), np.nan, np.nansum(closed, axis=0)),
        pse=baseline.relative_error(),
    ).astype({"borrowed": bool})
    return found.assign(flags=anglers.flags(found["pse"], 0 * found["pse"], 1))


def rates_by_group(baseline: Baseline) -> pd.DataFrame:
    """Each `group`'s `rate`."""
    groups = zip(baseline.history.names, baseline.rate, baseline.present, strict=True)
    return pd.concat(
        [_by_period(baseline, rate=x).assign(group=name) for name, x, present in groups if present],
        ignore_index=True,
    )
