"""The result of `fishery.trip_limits`: its frames and its notices."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np
import pandas as pd

from fishmemo.analyses import descriptions
from fishmemo.analyses.harvest.sizes import Weighing
from fishmemo.analyses.season import notices
from fishmemo.analyses.season.baseline import Baseline
from fishmemo.analyses.season.calendar import FishingYear
from fishmemo.analyses.season.hindcast import hindcasts
from fishmemo.analyses.season.ledger import Ledger
from fishmemo.analyses.trip_limits.from_cells import CellTotals
from fishmemo.analyses.trip_limits.limits import Option, Trips
from fishmemo.analyses.trip_limits.seasons import Seasons, StepDown
from fishmemo.errors import ParameterError
from fishmemo.inputs.given import Given


@dataclass(repr=False)
class TripLimits(Given):
    """Each frame is the table that the memorandum saves.

    Attributes
    ----------
    reductions, by_month, by_gear
        A mean year under each limit. Where gears are withheld, the last has only `all gears`.
    seasons, past_seasons, at_pace, hindcasts
        With a catch limit: when it is met, when it would have been in each past year, when it is
        at this year's pace, and how the method would have done.
    thin
        With `confidential="mark"`, the totals that rest on too few vessels.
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
    as_of
        The last day whose landings are counted. With `withhold`, it ends a whole period.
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

    trips: Trips | CellTotals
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

    @property
    def as_of(self) -> date | None:
        return self.model.as_of if self.model else None

    @cached_property
    def by_month(self) -> pd.DataFrame:
        return self.trips.cuts(self.options, "month")

    @cached_property
    def by_gear(self) -> pd.DataFrame:
        return self.trips.cuts(self.options, "gear")

    @cached_property
    def distribution(self) -> pd.DataFrame:
        """Trips by what they landed."""
        return self.trips.distribution(self.min_vessels)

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
