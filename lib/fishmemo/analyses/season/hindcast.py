"""How the method would have done in each past year, from the years before it."""

import numpy as np
import pandas as pd

from fishmemo.analyses.season.baseline import Baseline
from fishmemo.analyses.season.history import History


def hindcasts(history: History, length: int, level: float, through: int = -1) -> pd.DataFrame:
    """Each `year`'s `landings` on its open days, against a `forecast` from `length` years before.

    Days that those years give no rate for are left out of both. A year with fewer before it uses
    what there are. The days up to the place `through` are counted, and only the rest are forecast,
    both at the baseline's rates and `at_pace`.
    """
    rows, years = [], [x for x in history.years if x + (through >= 0) <= history.calendar.year.year]
    for place, number in enumerate(years[1:], 1):
        year = history.calendar.year.other(number)
        baseline = Baseline(history, years[max(0, place - length) : place], year=year)
        rate, share = (history.take(x, [number], year)[0] for x in (history.rate, history.share))
        weight = np.where(np.isnan(rate + baseline.rate) | ~baseline.present[:, None], 0, share)
        rest = weight * (np.arange(len(year.days)) > through)
        forecast, landings = np.nansum(baseline.rate * rest), np.nansum(rate * weight)
        expected, so_far = (np.nansum(x * (weight - rest)) for x in (baseline.rate, rate))
        if forecast > 0:
            spread = baseline.spread(rest)
            factors = [1, *(spread.factor(0.5 + x)[-1] for x in (-level / 2, level / 2))]
            totals = [so_far + forecast * factor for factor in factors]
            at_pace = so_far + forecast * so_far / (expected or np.nan)
            rows.append((number, baseline.name, *totals, landings, landings / totals[0], at_pace))
    found = pd.DataFrame(
        rows,
        columns=["year", "baseline", "forecast", "lower", "upper", "landings", "ratio", "at_pace"],
    )
    at_pace = found.pop("at_pace")
    found = found.assign(
        miss=np.maximum(found["ratio"], 1 / found["ratio"].where(found["ratio"] > 0)),
        outside=(found["landings"] < found["lower"] * (1 - 1e-9))
        | (found["landings"] > found["upper"] * (1 + 1e-9)),
    )
    return found.assign(at_pace=at_pace) if through >= 0 else found
