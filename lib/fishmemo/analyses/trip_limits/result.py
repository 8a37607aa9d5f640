"""The result of `fishery.trip_limits`: its frames, its notices, and what it may show."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np
import pandas as pd

from fishmemo.analyses import confidential, descriptions
from fishmemo.analyses.harvest.sizes import Weighing
from fishmemo.analyses.season import notices, sources
from fishmemo.analyses.season.baseline import Baseline
from fishmemo.analyses.season.calendar import FishingYear
from fishmemo.analyses.season.hindcast import hindcasts
from fishmemo.analyses.season.ledger import Ledger
from fishmemo.analyses.season.past_calendar import PastCalendar
from fishmemo.analyses.trip_limits.limits import Option, Trips
from fishmemo.analyses.trip_limits.seasons import Seasons, StepDown
from fishmemo.errors import ParameterError
from fishmemo.formats import listing, words
from fishmemo.inputs.given import Given


def checked_options(
    trips: Trips,
    limits: Sequence[float],
    steps: Sequence[StepDown],
    calendar: PastCalendar | None,
    as_of: date | None,
    min_vessels: int,
    treatment: str,
) -> tuple[list[Option], pd.DataFrame, list[str]]:
    """The options that may be shown, the cells that are thin, and notices on both.

    To withhold thin cells, it sets the trips to pool, and drops each limit that too few vessels
    tell apart from its neighbor.
    """
    stepped = [Option(step["limit"]) for step in steps]
    options = trips.options(limits)
    cells = trips.cells([*options, *stepped], bool(calendar))
    if calendar:
        cells += sources.closed_day_cells(trips.rows.assign(gear="all"), trips.years, calendar)
        cells += sources.in_season_cells(trips.rows, calendar, as_of)
    thin = confidential.thin_cells(cells, min_vessels)
    cautions = confidential.cautions(trips.rows, treatment)
    if treatment != "withhold" or thin.empty:
        return options, thin, cautions

    def is_thin(chosen: Sequence[Option]) -> bool:
        return not confidential.thin_cells(trips.overall_cells(chosen), min_vessels).empty

    if is_thin([options[0], *stepped]):
        raise ParameterError(
            f'parameter "confidential": fewer than {words(min_vessels)} vessels stand behind the '
            "whole baseline, its trips above today's limit, or a step down, so nothing can be shown"
        )
    kept: list[float] = []
    for limit in sorted(limits):
        kept += [] if is_thin([*trips.options([*kept, limit]), *stepped]) else [limit]
    dropped = [trips.name(Option(limit)) for limit in sorted(set(limits) - set(kept))]
    trips.pooling = min_vessels
    cautions.append(
        f"{confidential.POOLED} Each limit takes the same share of every month's landings, and no "
        "result is given by month or gear."
        + (
            f" The results under a limit of {listing(dropped, 'or')} are withheld."
            if dropped
            else ""
        )
    )
    return trips.options(kept), thin[:0], cautions


@dataclass(repr=False)
class TripLimits(Given):
    """Each frame is the table that the memorandum saves.

    Attributes
    ----------
    reductions, by_month, by_gear
        A mean year under each limit. The last two are empty where they are withheld.
    seasons, past_seasons, at_pace, hindcasts
        With a catch limit: when it is met, when it would have been in each past year, when it is
        at this year's pace, and how the method would have done.
    thin
        The cells that rest on too few vessels. With any, nothing is for release.
    distribution
        The trips, in classes by what they landed.
    baseline_years, weight_name
        The fishing years that were used, and whether pounds are `whole` or `gutted`.
    limit_unit, current_trip_limit, step_down
        Whether the trip limits are in `pounds` or `fish`. Then, as numbers in that unit, today's
        limit and the steps down.
    mean_weight
        The pounds of a fish, if they were given.
    over_today
        The number of trips above today's limit, and the share of all pounds that lay above it.
    year, ledger
        The fishing year to project and, with a catch limit, the way from that to the quota.
    landed_to_date, pace
        Of a year under way: its landings, and their ratio to those expected. Before the year, the
        landings are None.
    description
        What the results cover and the units of the saved tables, for `memo.describe`.
    unused
        The arguments that were set and could have no effect, by name. Each has a `reason`.
    notices
        Markdown on what could change a decision.

    Methods
    -------
    seasons_under
        The seasons under another quota.
    """

    trips: Trips
    options: list[Option]
    year: FishingYear
    weighing: Weighing
    ledger: Ledger | None
    model: Seasons | None
    level: float
    min_vessels: int
    thin: pd.DataFrame
    cautions: list[str]

    @cached_property
    def reductions(self) -> pd.DataFrame:
        return self.trips.cuts(self.options)

    @property
    def baseline_years(self) -> list[int]:
        return list(self.trips.years)

    @property
    def weight_name(self) -> str:
        return self.weighing.name

    @property
    def limit_unit(self) -> str:
        return self.trips.unit

    @property
    def current_trip_limit(self) -> float | None:
        return self.trips.today

    @property
    def step_down(self) -> Sequence[StepDown]:
        return self.model.steps if self.model else []

    @property
    def mean_weight(self) -> float | None:
        return self.trips.mean_weight

    @property
    def over_today(self) -> tuple[int, float]:
        return self.trips.over_today()

    @property
    def landed_to_date(self) -> float | None:
        return self.model.so_far.total if self.model and self.model.so_far else None

    def _by(self, name: str) -> pd.DataFrame:
        found = self.trips.cuts(self.options, name)
        return found[:0] if self.trips.pooling else found

    @cached_property
    def by_month(self) -> pd.DataFrame:
        return self._by("month")

    @cached_property
    def by_gear(self) -> pd.DataFrame:
        return self._by("gear")

    @cached_property
    def distribution(self) -> pd.DataFrame:
        """Trips by what they landed."""
        return self.trips.distribution(self.min_vessels, self._limits)

    @property
    def _limits(self) -> list[Option]:
        return [*self.options, *(Option(step["limit"]) for step in self.step_down)]

    @property
    def _model(self) -> Seasons:
        if self.model is None:
            raise ParameterError('parameter "catch_limit": needed to project a season')
        return self.model

    @property
    def baseline(self) -> Baseline:
        """The rates under the status quo."""
        return self._model.baseline(self.options[0])

    @cached_property
    def seasons(self) -> pd.DataFrame:
        found, so_far = self._model.projected(self.options, self.level), self._model.so_far
        return found.assign(landed_to_date=so_far.total) if so_far else found

    def seasons_under(self, quota: float) -> pd.DataFrame:
        """The seasons under another quota."""
        model = self._model
        return model.projected(self.options, self.level, replace(model.quota, amount=quota))

    @cached_property
    def pace(self) -> float:
        """This year's landings over what the baseline gives for the same days, or NaN."""
        so_far = self._model.so_far
        return so_far.pace(self.baseline) if so_far else np.nan

    @cached_property
    def at_pace(self) -> pd.DataFrame:
        model, paces = self._model, {"The baseline's rates": 1.0, "This year's pace": self.pace}
        found = [
            model.projected(self.options[:1], self.level, model.quota, pace).assign(
                basis=name, pace=pace
            )
            for name, pace in paces.items()
            if model.so_far and not np.isnan(pace)
        ]
        return (
            pd.concat(found, ignore_index=True).query("not step_down") if found else pd.DataFrame()
        )

    @cached_property
    def past_seasons(self) -> pd.DataFrame:
        return self._model.replayed(self.options)

    @cached_property
    def hindcasts(self) -> pd.DataFrame:
        so_far = self._model.so_far
        through = so_far.last_day if so_far else -1
        return hindcasts(self.baseline.history, len(self.trips.years), self.level, through)

    @property
    def description(self) -> descriptions.Description:
        year = self.year.year if self.ledger else None
        return descriptions.of_trip_limits(
            self.trips.years, year, self.weighing.name, self.limit_unit
        )

    @cached_property
    def notices(self) -> list[str]:
        if not (model := self.model):
            return self.cautions
        this_year = notices.of_this_year(self.baseline.history, model.so_far)
        return [*self.cautions, *this_year, *notices.cautions(self.baseline, model.open_days)]
