"""The fish that are still caught, and released, once their fishery is closed. McGovern (2008)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.random import Generator

from fishmemo.models.season import PLACES, day_met

Step = Callable[[float, float], float]


@dataclass(frozen=True)
class Thresholds:
    """Which trips would still be made in a closure.

    Parameters
    ----------
    net_revenue
        The least that a trip must clear, in dollars.
    directed
        The least catch of one co-occurring species that shows a trip to have sought it.
    share
        The most of a trip's catch that may be of the closed species.
    """

    net_revenue: float
    directed: float
    share: float


def pays(net_revenue: pd.Series, least: float) -> pd.Series:
    """Whether each trip clears the least net revenue. One with no economic data does.

    Net revenue is a trip's revenue less its cost, in dollars. McGovern (2008).
    """
    return ~(net_revenue.round(PLACES) < least)


def screens(trips: pd.DataFrame, thresholds: Thresholds) -> pd.DataFrame:
    """Whether each trip passes each test for being made in a closure, in the order applied.

    Parameters
    ----------
    trips
        The `catch` of the closed species, the `total` of all, the `largest` of one co-occurring
        species, the `net_without` the closed species' revenue, and whether its gear is `excluded`.
    """
    return pd.DataFrame(
        {
            "pays": pays(trips["net_without"], thresholds.net_revenue),
            "directed": trips["largest"].round(PLACES) >= thresholds.directed,
            "mixed": (trips["catch"] - thresholds.share * trips["total"]).round(PLACES) <= 0,
            "gear": ~trips["excluded"],
        }
    )


def quota_dates(daily: pd.Series, quota: float) -> pd.Series:
    """For each year of landings by date, the date on which they reach the quota, or NaT.

    The landings and the quota share one unit, usually pounds gutted. McGovern (2008).
    """
    years = daily.groupby(daily.index.year)
    met = ((year, days.index, day_met(days.cumsum().to_numpy(), quota)) for year, days in years)
    dates = {year: pd.NaT if place is None else index[place] for year, index, place in met}
    return pd.Series(dates, dtype=daily.index.dtype).rename_axis(daily.index.name)


def resample(
    catch: np.ndarray, reductions: Sequence[float], draws: int, rng: Generator
) -> np.ndarray:
    """The catch left when each share of the trips is dropped at random: one row for each draw.

    `catch` has each trip's amount, and `reductions` are shares from 0 to 1. McGovern (2008).
    """
    places, left = np.arange(len(catch) + 1), (1 - np.asarray(reductions)) * len(catch)
    sums = (np.concatenate([[0], rng.permutation(catch).cumsum()]) for _ in range(draws))
    return np.array([np.interp(left, places, running) for running in sums])


def share_dying(release_mortality: float, avoidance: float) -> float:
    """The share of the incidental catch that dies, if fishermen avoid a share of it.

    McGovern (2008).

    Examples
    --------
    >>> share_dying(0.4, 0.5)
    0.2
    """
    return release_mortality * (1 - avoidance)


def dead_discards(
    catch: pd.Series,
    caught: pd.Series,
    release_mortality: float,
    landings: float,
    step: Step = share_dying,
) -> pd.DataFrame:
    """`discards`, `dead_discards` and `effectiveness` for each trip reduction and avoidance.

    Parameters
    ----------
    catch
        The incidental catch, by trip reduction.
    caught
        The share of it that is not avoided, by avoidance.
    landings
        What was landed in the same period. With none, there is no effectiveness.
    """
    names = ["trip_reduction", "avoidance"]
    cells = pd.MultiIndex.from_product([catch.index, caught.index], names=names)
    grid = pd.DataFrame({"discards": np.outer(catch, caught).ravel()}, cells)
    grid["dead_discards"] = np.outer(
        catch, [step(release_mortality, 1 - x) for x in caught]
    ).ravel()
    grid["effectiveness"] = 1 - grid["dead_discards"] / (landings or np.nan)
    return grid.reset_index()


def adjusted_quotas(daily: pd.DataFrame, quota: float, dying: Sequence[float]) -> pd.DataFrame:
    """The largest quota that holds landings plus later dead discards within the original.

    There is one row for each share of the incidental catch that dies, with the quota that does so
    on `average` and in `every_year`. It is NaN if even a closure after the first day would not.

    Parameters
    ----------
    daily
        By date, the `landings`, and the `incidental` catch that a closed day would still have.
    """
    years = [days.cumsum().to_numpy().T for _, days in daily.groupby(daily.index.year)]
    tried = np.unique(np.concatenate([[quota], *(landed for landed, _ in years)]))
    tried = tried[(tried > 0) & (tried <= quota)]
    landings, later = [], []
    for landed, incidental in years:
        last_open = np.searchsorted(landed, tried - 10**-PLACES).clip(max=len(landed) - 1)
        landings.append(landed[last_open])
        later.append(incidental[-1] - incidental[last_open])
    rows = []
    for share in dying:
        kill = np.array(landings) + share * np.array(later)
        fits = (x.round(PLACES) <= quota for x in (kill.mean(axis=0), kill.max(axis=0)))
        rows.append([tried[within].max() if within.any() else np.nan for within in fits])
    return pd.DataFrame(rows, columns=["average", "every_year"])
