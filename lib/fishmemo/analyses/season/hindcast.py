"""How the method would have done in each past year, from the years before it."""

import numpy as np
import pandas as pd

from fishmemo.analyses.season.baseline import Baseline
from fishmemo.analyses.season.history import History


def hindcasts(history: History, length: int, level: float) -> pd.DataFrame:
    """Each `year`'s `landings` on its open days, against a `forecast` from `length` years before.

    Days that those years give no rate for are left out of both. A year with fewer before it uses
    what there are.
    """
    rows, years = [], [x for x in history.years if x <= history.calendar.year.year]
    for place, number in enumerate(years[1:], 1):
        year = history.calendar.year.other(number)
        baseline = Baseline(history, years[max(0, place - length) : place], year=year)
        rate, share = (history.take(x, [number], year)[0] for x in (history.rate, history.share))
        weight = np.where(np.isnan(rate + baseline.rate) | ~baseline.present[:, None], 0, share)
        forecast, landings = (np.nansum(x * weight) for x in (baseline.rate, rate))
        if forecast > 0:
            spread = baseline.spread(weight)
            bounds = (forecast * spread.factor(0.5 + x)[-1] for x in (-level / 2, level / 2))
            rows.append((number, baseline.name, forecast, *bounds, landings, landings / forecast))
    found = pd.DataFrame(
        rows, columns=["year", "baseline", "forecast", "lower", "upper", "landings", "ratio"]
    )
    return found.assign(
        miss=np.maximum(found["ratio"], 1 / found["ratio"].where(found["ratio"] > 0)),
        outside=(found["landings"] < found["lower"] * (1 - 1e-9))
        | (found["landings"] > found["upper"] * (1 + 1e-9)),
    )
