"""How often the 90% interval holds the true closing day: `python bench/season_coverage.py`."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from fishmemo.analyses.season.baseline import Baseline
from fishmemo.analyses.season.calendar import FishingYear
from fishmemo.analyses.season.history import History
from fishmemo.analyses.season.in_season import SoFar
from fishmemo.analyses.season.ledger import Ledger
from fishmemo.analyses.season.past_calendar import PastCalendar
from fishmemo.analyses.season.projection import Projector
from fishmemo.inputs.fishery.landings import Landings, read_landings

REAL = Path(__file__).parents[2] / "shared" / "data" / "season"
SERIES = {
    "gag": "gulf-gag.csv",
    "black sea bass": "nc-black-sea-bass-wave-estimates.csv",
    "greater amberjack": "atlantic-amberjack-by-wave.csv",
    "red snapper": "gulf-red-snapper-commercial-grid.csv",
}
Trial = tuple[bool, bool, float] | None


def trial(landings: Landings, year: int, opens: str, days: int, halfway: bool) -> Trial:
    """Whether the limit was met before the interval, whether after it, and the interval's width.

    The limit is what three years' rates give in so many days. A year that was closed on any day
    of either season cannot judge it. Nor can one that has met the limit `halfway` through those
    days. The width is in open days, as a share of those.
    """
    history = History(landings, PastCalendar(FishingYear(year)))
    past, own = Baseline(history, range(year - 3, year)), Baseline(history, [year])
    running = Projector(past, Ledger(1)).of(opens)
    if not (limit := running.total[running.first + days - 1]) > 0:
        return None
    actual, so_far = Projector(own, Ledger(limit)).of(opens), None
    if actual.unknown is not None:
        return None
    if halfway:
        place = running.first + days // 2 - 1
        if actual.met is not None and actual.met <= place:
            return None
        landed = np.where(np.arange(len(actual.days)) <= place, actual.daily.sum(axis=0), 0)
        so_far = SoFar(place, landed, actual.open, True, [])
    told = Projector(past, Ledger(limit), so_far=so_far).of(opens).summary()
    true, fewest, most = (
        actual.summary()["open_days"],
        told["open_days_lower"],
        told["open_days_upper"],
    )
    return true < fewest, true > most, (most - fewest) / days


def simulated(rng: np.random.Generator, years: int, drift: float) -> Landings:
    """A strength for each year, a random walk beneath it, and a sampling error for each month."""
    rows = pd.DataFrame(
        {"year": np.repeat(range(2020 - years, 2021), 12), "period": [*range(1, 13)] * (years + 1)}
    )
    strength = np.exp(rng.normal(0, 0.25, years + 1) + rng.normal(0, drift, years + 1).cumsum())
    usual = np.repeat(strength, 12) * (2 + np.cos((rows["period"] - 7) * np.pi / 6))
    return Landings(rows.assign(pounds=usual * rng.lognormal(0, 0.4, len(rows))), 1, "table")


def cases(count: int, halfway: bool) -> Iterator[tuple[str, list[Trial]]]:
    rng = np.random.default_rng(1)
    for years, drift, words in ((3, 0, ""), (10, 0, ""), (10, 0.15, ", drifting")):
        trials = [
            trial(simulated(rng, years, drift), 2020, "May 1", 90, halfway) for _ in range(count)
        ]
        yield f"Simulated, {years} past years{words}", trials
    for species, name in SERIES.items() if REAL.is_dir() else ():
        landings = read_landings(REAL / name, species)
        every = sorted(set(landings.rows["year"]))[3:]
        plans = [(opens, days) for opens in ("May 1", "Jul 1", "Sep 1") for days in (30, 60, 90)]
        yield (
            f"{species.capitalize()}, {every[0]}\u2013{every[-1]}",
            [trial(landings, year, *plan, halfway) for year in every for plan in plans],
        )


if __name__ == "__main__":
    print("| Series | Made | Seasons | Within | Met earlier | Met later | Width |")
    print("|---|---|--:|--:|--:|--:|--:|")
    for halfway, made in ((False, "Before"), (True, "Halfway")):
        for name, trials in cases(1000, halfway):
            judged = np.array([x for x in trials if x])
            (early, late), width = judged[:, :2].mean(axis=0), np.nanmedian(judged[:, 2])
            shares = f"{1 - early - late:.0%} | {early:.0%} | {late:.0%} | {width:.0%}"
            print(f"| {name} | {made} | {len(judged):,} | {shares} |")
