"""Functions that released notebooks call, and that today's code has no use for."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses import coverage, logbooks
from fishmemo.analyses.harvest.estimates import Estimator
from fishmemo.analyses.harvest.options import regulations
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.analyses.harvest.response import AnglerResponse
from fishmemo.analyses.season.baseline import Baseline
from fishmemo.analyses.season.calendar import FishingYear
from fishmemo.analyses.season.past_calendar import PastCalendar
from fishmemo.models.harvest import Array
from fishmemo.regulations import closed_days
from fishmemo.regulations.limits import Limits, Regulation
from fishmemo.regulations.rules import coastwide_rule, todays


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


def coastwide_limits(
    bag_limit: float | None = None, min_size: float | None = None, max_size: float | None = None
) -> Regulation:
    return coastwide_rule(bag_limit=bag_limit, min_size=min_size, max_size=max_size)


class _BrokenRules(AnglerResponse):
    """Serves both as a replay's response and as the list of today's rules."""

    def __iter__(self) -> Iterator[Mapping[str, Any]]:
        return iter(self.today)


def rules_still_broken(
    compliance: str, bag_limit: int | None, min_size: float | None, max_size: float | None
) -> AnglerResponse | None:
    """Today's coastwide rules if anglers go on breaking them, or None under full compliance."""
    response = _BrokenRules(todays([], bag_limit, min_size, max_size), compliance)
    return response if response.breaks_rules else None


def length_sources(replay: Replay) -> Callable[[], pd.DataFrame]:
    return replay.sizes.sources


def weekday_bits(limits: Limits) -> np.ndarray:
    """The closed days of the week as a sum: 1 for Monday, 2 for Tuesday, 4 for Wednesday."""
    return np.asarray(2 ** np.arange(7) @ limits.closed_weekdays).squeeze()


def allowed_days(
    year: FishingYear, closures: Sequence[str], weekdays: Sequence[str] = ()
) -> np.ndarray:
    return closed_days.allowed_days(year.days, closures, weekdays)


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
