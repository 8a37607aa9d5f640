"""The result of `fishery.trip_limits`: its frames and its notices."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np
import pandas as pd

from fishmemo import checks, units
from fishmemo.analyses import descriptions, facts
from fishmemo.analyses.harvest.sizes import Weighing
from fishmemo.analyses.season import cases, notices
from fishmemo.analyses.season.baseline import Baseline
from fishmemo.analyses.season.calendar import FishingYear
from fishmemo.analyses.season.cases import Case
from fishmemo.analyses.season.catch_rates import CatchRates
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
    in_detail
        The result for one year and allocation alone. With `catch_limits`, every attribute here but
        `seasons`, `notices` and `description` is about that one.
    has_several, allocation, catch_rate, catch_rates
        Whether there are several years or allocations. Then this one's allocation, and its catch
        rate over the baseline's. Last, any such rates by year.
    fleets
        The fleets whose available stock gave the catch rates, if a projection did.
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
    models: Sequence[tuple[Case, Seasons]]
    shown: tuple[Case, Seasons] | None
    level: float
    min_vessels: int
    thin: pd.DataFrame
    cautions: list[str]
    rates_given: CatchRates
    sector: str | None = None

    @property
    def ledger(self) -> Ledger | None:
        return self.shown[0].ledger if self.shown else None

    @property
    def model(self) -> Seasons | None:
        return self.shown[1] if self.shown else None

    @cached_property
    def in_detail(self) -> "TripLimits":
        return replace(self, models=[self.shown]) if self.shown and self.has_several else self

    @property
    def has_several(self) -> bool:
        return len(self.models) > 1

    @property
    def allocation(self) -> str:
        return self.shown[0].allocation if self.shown else ""

    @property
    def catch_rate(self) -> float:
        return self.shown[0].rate.landings if self.shown else 1

    @property
    def catch_rates(self) -> dict[int, float]:
        by_year = {case.year: case.rate.landings for case, _ in self.models}
        return dict(sorted(by_year.items())) if self.rates_given.by_year else {}

    @property
    def fleets(self) -> Sequence[str]:
        return self.rates_given.fleets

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
        checks.needed(not self.models, "to project a season", catch_limit=None)
        every = self.models
        found = cases.stacked((case, self._seasons_of(model)) for case, model in every)
        if self.has_several or self.catch_rates:
            found = cases.with_limits(found, [case for case, _ in every])
        if self.catch_rates:
            unchanged = (model.at_baseline_rates() for _, model in every)
            ends = [x.projected(self.options, self.level, x.quota) for x in unchanged]
            renamed = pd.concat(ends, ignore_index=True).rename(columns=cases.AT_BASELINE)
            found = found.join(renamed[list(cases.AT_BASELINE.values())])
        return self.year.stated_in(found)

    def _seasons_of(self, model: Seasons) -> pd.DataFrame:
        found = model.projected(self.options, self.level)
        return found.assign(landed_to_date=model.so_far.total) if model.so_far else found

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
        model = self._model.at_baseline_rates()
        paces = {"The baseline's rates": 1.0, "This year's pace": self.pace}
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
        found = descriptions.of_trip_limits(
            self._years or self.trips.years, year, self.weighing.name, self.limit_unit
        )
        return found | {"facts": list(self._facts())}

    def _facts(self) -> Iterator[facts.Fact]:
        sector, pounds = self.sector or facts.COMMERCIAL, units.in_form("pounds", self.weight_name)
        yield facts.fact(facts.ROLE, "trip limits", sector=sector)
        yield from facts.of_cases((case for case, _ in self.models), sector)
        yield from facts.of_payback((case for case, _ in self.models), sector, pounds)
        yield from facts.of_fleets(self.fleets, sector)
        if self.model:
            is_open = np.any([days for _, days, _ in self.model.quota.parts(self.year)], axis=0)
            yield facts.of_open_season(facts.on_common_days(self.year.days, is_open), sector, ())
        reported = self.reductions["landings"].iloc[0] / (1 - self.over_today[1])
        yield from facts.amounts(facts.LANDINGS, sector, self.trips.years, {pounds: reported})
        if isinstance(self.trips, CellTotals):
            yield facts.fact(facts.CELLS, self.trips.cells.fingerprint)

    @property
    def _years(self) -> list[int]:
        return sorted({case.year for case, _ in self.models})

    @cached_property
    def notices(self) -> list[str]:
        if not (model := self.model):
            return self.cautions
        _, first = min(self.models, key=lambda x: x[0].year)
        return [
            *self.cautions,
            *self.rates_given.notices(self._years),
            *notices.of_this_year(first.baseline(self.options[0]).history, first.so_far),
            *notices.cautions(self.baseline, model.open_days),
        ]
