"""How the method would have done in each past year, from the years before it."""

from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses.season.baseline import Baseline
from fishmemo.analyses.season.history import History


def hindcasts(history: History, length: int, level: float, through: int = -1) -> pd.DataFrame:
    """Each `year`'s `landings` on its open days, against a `forecast` from `length` years before.

    Days that those years give no rate for are left out of both. A year with fewer before it uses
    what there are.

    To test a projection made in season, `through` is the number of the last day that is counted,
    from 0. Only the rest are then forecast, both at the baseline's rates and `at_pace`.
    """
    in_season, projected = through >= 0, history.calendar.year.year
    # A year that is under way has no total to hold a forecast against.
    years = [year for year in history.years if year <= (projected - 1 if in_season else projected)]
    rows = []
    for count, number in enumerate(years[1:], 1):
        year = history.calendar.year.other(number)
        baseline = Baseline(history, years[:count][-length:], year=year)
        if row := _hindcast(baseline, level, through):
            rows.append(row)
    columns = ["year", "baseline", "forecast", "lower", "upper", "landings", "ratio", "at_pace"]
    found = pd.DataFrame(rows, columns=columns)
    at_pace = found.pop("at_pace")
    found = found.assign(
        miss=np.maximum(found["ratio"], 1 / found["ratio"].where(found["ratio"] > 0)),
        outside=(found["landings"] < found["lower"] * (1 - 1e-9))
        | (found["landings"] > found["upper"] * (1 + 1e-9)),
    )
    return found.assign(at_pace=at_pace) if in_season else found


def _hindcast(baseline: Baseline, level: float, through: int) -> dict[str, Any] | None:
    """The row for the year that a baseline projects, or None if it forecasts nothing."""
    history, year = baseline.history, baseline.year
    rate = history.take(history.rate, [year.year], year)[0]
    share_open = history.take(history.share, [year.year], year)[0]
    is_comparable = ~np.isnan(rate + baseline.rate) & baseline.present[:, None]
    all_days = np.where(is_comparable, share_open, 0)
    to_come = all_days * (np.arange(len(year.days)) > through)
    rest = np.nansum(baseline.rate * to_come)
    if not rest > 0:
        return None
    so_far = np.nansum(rate * (all_days - to_come))
    expected_so_far = np.nansum(baseline.rate * (all_days - to_come))
    landings, spread = np.nansum(rate * all_days), baseline.spread(to_come)
    return {
        "year": year.year,
        "baseline": baseline.name,
        "forecast": so_far + rest,
        "lower": so_far + rest * spread.factor(0.5 - level / 2)[-1],
        "upper": so_far + rest * spread.factor(0.5 + level / 2)[-1],
        "landings": landings,
        "ratio": landings / (so_far + rest),
        "at_pace": so_far + rest * so_far / (expected_so_far or np.nan),
    }
