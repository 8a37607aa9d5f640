"""Functions that released notebooks call, and that today's code has no use for."""

from collections.abc import Sequence

import pandas as pd

from fishmemo.analyses import coverage, logbooks
from fishmemo.analyses.harvest.estimates import Estimator
from fishmemo.analyses.harvest.options import regulations
from fishmemo.analyses.harvest.replay import Conduct, Replay, Rules
from fishmemo.analyses.harvest.rules import todays
from fishmemo.analyses.season.baseline import Baseline
from fishmemo.analyses.season.past_calendar import PastCalendar
from fishmemo.models.harvest import Array


def estimate(
    replay: Replay,
    options: pd.DataFrame,
    release_mortality: float,
    level: float,
    dominance_limit: float,
) -> pd.DataFrame:
    """Landings and reductions for each `option` (its row's label), overall and by mode and wave."""
    estimator = Estimator(replay, release_mortality, level, dominance_limit)
    return estimator.of(regulations(options), ["mode", "wave"]).join(options, on="option")


def rules_still_broken(
    compliance: str, bag_limit: int | None, min_size: float | None, max_size: float | None
) -> Rules | None:
    """Today's coastwide rules if anglers go on breaking them, or None under full compliance."""
    today = todays([], bag_limit, min_size, max_size)
    return Rules(**today[0]) if Conduct(today, compliance).broken else None


def unknown_closures(replay: Replay, options: pd.DataFrame) -> pd.Series:
    """Which options close only waves that have no records."""
    sampled = {wave for _, wave in replay.records.sampled}
    closures = options["closure"].dropna().unique()
    return options["closure"].isin([x for x in closures if coverage.unsampled_waves(x, sampled)[1]])


def day_factors(baseline: Baseline, weekend_ratio: float | None) -> Array | None:
    return baseline.day_factors(weekend_ratio)


def species_rows(
    book: pd.DataFrame, species: str, gears: Sequence[str], calendar: PastCalendar
) -> pd.DataFrame:
    """The logbook's rows that landed the species, with their fishing `year` and their `month`."""
    return logbooks.species_rows(book, species, gears, calendar.year)


def total_kill(landed: Array, caught: Array, release_mortality: float) -> Array:
    """Fish landed, and those among the rest of the catch that die after release.

    `landed` and `caught` are in fish or in pounds alike, and `release_mortality` is the share of
    released fish that die. McGovern (2008).
    """
    return landed + release_mortality * (caught - landed)
