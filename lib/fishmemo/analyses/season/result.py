"""The result of `fishery.season_length`: its frames and its notices."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses import descriptions
from fishmemo.analyses.harvest import mortality
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.analyses.harvest.sizes import Weighing
from fishmemo.analyses.scales import Scales
from fishmemo.analyses.season import cases, notices, outcomes
from fishmemo.analyses.season.baseline import Baseline
from fishmemo.analyses.season.calendar import FishingYear
from fishmemo.analyses.season.catch_rates import AS_BASELINE, CatchRates
from fishmemo.analyses.season.hindcast import hindcasts
from fishmemo.analyses.season.history import History
from fishmemo.analyses.season.ledger import Ledger
from fishmemo.analyses.season.measures import Measure
from fishmemo.analyses.season.outcomes import Setting
from fishmemo.analyses.season.projection import Projection, Projector
from fishmemo.analyses.season.rates import rates_by_period
from fishmemo.analyses.season.stated_facts import stated_facts
from fishmemo.exchange import escape
from fishmemo.formats import listing
from fishmemo.headings import NO_NEW_RULE
from fishmemo.inputs.given import Given

UNITS = {"pounds": "lb", "fish": "fish"}


@dataclass(frozen=True)
class Basis:
    """The past landings that a season is projected from.

    Attributes
    ----------
    name
        The baseline years, as they are printed.
    source
        The kind of records, such as `trips`, `logbook`, `estimates` or `monitoring`.
    months, groups
        The number of months in each period of the records, and of groups with their own rates.
    has_closures
        Whether the past years' open days were given. If not, every day is taken as open.
    closed_share
        The share of the baseline's landings that came on closed days.
    spread_years
        The years whose spread gives the intervals.
    """

    name: str
    source: str
    months: int
    groups: int
    has_closures: bool
    closed_share: float
    spread_years: list[int]


@dataclass(repr=False)
class SeasonLength(Given):
    """Each frame is the table that the memorandum saves.

    Attributes
    ----------
    seasons
        For each year, allocation, alternative and opening: when the limit is met, its interval and
        the risk. A season that cannot be projected says what it `needs`.
    in_detail
        The result for one year and allocation alone. With `catch_limits`, every attribute here but
        `seasons`, `removals`, `notices` and `description` is about that one.
    has_several, allocation, catch_rate, catch_rates
        Whether there are several years or allocations. Then this one's allocation, and its catch
        rate over the baseline's. Last, any such rates by year.
    fleets
        The fleets whose available stock gave the catch rates, if a projection did.
    rates
        Landings per open day, by period.
    removals
        Each season's landings, and the year's dead discards on open days and on closed.
    at_pace
        Of a year under way: the status quo at the baseline's rates, and at this year's pace.
    hindcasts
        How the method would have done in past years.
    thin
        With `confidential="mark"`, the totals of a logbook that rest on too few vessels.
    year, ledger, basis
        The fishing year, the way from the ACL to the figure used, and the past landings used.
    baseline_names
        The baselines that are compared, with the chosen one first.
    limit_unit, unit
        Whether the limit is in `pounds` or `fish`, and that unit as it is printed.
    weight_name, converts_weight, scales
        Whether pounds are `whole` or `gutted`, whether they were converted to that, and the survey
        scales of the landings and the limit.
    stays_shut
        Whether nothing is left of the limit before the status quo season opens.
    as_of
        The last day whose landings are counted. With `withhold`, it ends a whole period.
    landed_to_date, landed_by_day, already_met, pace
        Of a year under way: its landings, whether their days are known, whether they have met the
        limit, and their ratio to those expected. Before the year, the landings are None.
    weekend_ratio
        A weekend day's rate over a weekday's, if any season tells them apart.
    release_weight
        The pounds of a released fish, if they were given.
    todays_rules, rules_in_words, mortality_in_words
        In words: today's rules, each alternative's by its name, and the release mortality.
    description
        What the results cover and the units of the saved tables, for `memo.describe`.
    unused
        The arguments that were set and could have no effect, by name. Each has a `reason`.
    notices
        Markdown on what could change a decision.
    """

    settings: Sequence[Setting]
    shown: Setting
    opens: Sequence[str]
    rules_in_words: Mapping[str, str]
    todays_rules: str
    weighing: Weighing
    scales: Scales
    release_mortality: Any
    release_weight: float | None
    other_baselines: Sequence[Sequence[int]]
    thin: pd.DataFrame
    cautions: list[str]
    step_notices: Sequence[str] = ()
    replay: Replay | None = None
    rates_given: CatchRates = field(default_factory=CatchRates)
    sector: str | None = None
    closures: Sequence[str] = ()
    open_weekdays: Sequence[str] = ()
    cells: str = ""
    seasons: pd.DataFrame = field(init=False)

    def __post_init__(self) -> None:
        dying = outcomes.share_dying(self.projector, self.release_mortality)
        parts = ((x.case, outcomes.seasons_of(x, self.opens, dying)) for x in self.settings)
        self._rows = cases.stacked(parts)
        self.seasons = outcomes.without_removals(self._rows)
        if self.has_several or self.catch_rates:
            self.seasons = cases.with_limits(self.seasons, [x.case for x in self.settings])
        if self.catch_rates:
            ends = [outcomes.at_baseline_rates(x, self.opens) for x in self.settings]
            self.seasons = self.seasons.join(pd.concat(ends, ignore_index=True))

    @cached_property
    def in_detail(self) -> "SeasonLength":
        return replace(self, settings=[self.shown]) if self.has_several else self

    @property
    def has_several(self) -> bool:
        return len(self.settings) > 1

    @property
    def projector(self) -> Projector:
        return self.shown.projector

    @property
    def measures(self) -> Mapping[str, Measure]:
        return self.shown.measures

    @property
    def allocation(self) -> str:
        return self.shown.case.allocation

    @property
    def catch_rate(self) -> float:
        return self.shown.case.rate.landings

    @property
    def catch_rates(self) -> dict[int, float]:
        by_year = {x.case.year: x.case.rate.landings for x in self.settings}
        return dict(sorted(by_year.items())) if self.rates_given.by_year else {}

    @property
    def fleets(self) -> Sequence[str]:
        return self.rates_given.fleets

    @property
    def baseline(self) -> Baseline:
        return self.projector.baseline

    @property
    def history(self) -> History:
        return self.baseline.history

    @property
    def ledger(self) -> Ledger:
        return self.projector.ledger

    @property
    def year(self) -> FishingYear:
        return self.baseline.year

    @property
    def baseline_names(self) -> list[str]:
        return [baseline.name for baseline in self.baselines]

    @property
    def limit_unit(self) -> str:
        return self.history.unit

    @property
    def weight_name(self) -> str:
        return self.weighing.name

    @property
    def converts_weight(self) -> bool:
        return self.weighing.factor != 1

    @property
    def stays_shut(self) -> bool:
        return bool(self.lead.shut)

    @property
    def landed_to_date(self) -> float | None:
        return self.projector.so_far.total if self.projector.so_far else None

    @property
    def as_of(self) -> date | None:
        so_far = self.projector.so_far
        return self.year.days[so_far.last_day].date() if so_far else None

    @property
    def landed_by_day(self) -> bool:
        return bool(self.projector.so_far and self.projector.so_far.dated)

    @cached_property
    def basis(self) -> Basis:
        baseline, history = self.baseline, self.history
        return Basis(
            name=baseline.name,
            source=history.landings.kind,
            months=history.months,
            groups=int(baseline.present.sum()),
            has_closures=bool(history.dated),
            closed_share=baseline.closed_share(),
            spread_years=baseline.spread_years,
        )

    @property
    def unit(self) -> str:
        return UNITS[self.history.unit]

    @property
    def mortality_in_words(self) -> str:
        return mortality.in_words(self.release_mortality)

    @cached_property
    def projections(self) -> dict[str, Projection]:
        return self.projector.named(self.opens, self.measures)

    @property
    def lead(self) -> Projection:
        """The status quo under the first opening."""
        return next(iter(self.projections.values()))

    @property
    def rates(self) -> pd.DataFrame:
        return rates_by_period(self.baseline)

    @property
    def already_met(self) -> bool:
        """Whether the landings to date have met the limit."""
        so_far, met = self.projector.so_far, self.lead.met
        return bool(so_far and met is not None and met <= so_far.last_day)

    @property
    def weekend_ratio(self) -> float | None:
        """A weekend day's rate over a weekday's, if any season tells them apart."""
        used = np.ndim(self.projector.by_day) or any(x.weekly for x in self.measures.values())
        if not used or (factors := self.projector.by_weekday) is None:
            return None
        weekend = self.baseline.year.days[:7].day_of_week.isin(self.history.calendar.weekend)
        if weekend.all() or not weekend.any():
            return None
        return float(factors[0, :7][weekend][0] / (factors[0, :7][~weekend][0] or np.nan))

    @cached_property
    def pace(self) -> float:
        """This year's landings over what the baseline gives for the same days, or NaN."""
        so_far = self.projector.so_far
        return so_far.pace(self.baseline, self.projector.by_day) if so_far else np.nan

    @cached_property
    def at_pace(self) -> pd.DataFrame:
        paces = {"The baseline's rates": 1.0, "This year's pace": self.pace}
        return pd.DataFrame(
            {"basis": name, "pace": pace}
            | replace(self.projector, pace=pace, catch_rate=AS_BASELINE)
            .of(self.opens[0], self.measures[NO_NEW_RULE])
            .summary()
            for name, pace in paces.items()
            if self.projector.so_far and not np.isnan(pace)
        )

    @cached_property
    def removals(self) -> pd.DataFrame:
        table = self.year.stated_in(outcomes.removals_of(self._rows, self.release_weight))
        table.attrs["unit"] = self.unit
        return table

    @cached_property
    def hindcasts(self) -> pd.DataFrame:
        so_far = self.projector.so_far
        through = so_far.last_day if so_far else -1
        return hindcasts(self.history, len(self.baseline.years), self.projector.level, through)

    @cached_property
    def baselines(self) -> list[Baseline]:
        return self.baseline.others(self.other_baselines)

    @property
    def description(self) -> descriptions.Description:
        found = descriptions.of_season(
            self.year.year, self._years, self.limit_unit, self.weighing.name
        )
        # A season's landings have been brought to the scale of its limit.
        return found | {
            "scale": self.scales.limit or self.scales.landings,
            "facts": list(stated_facts(self)),
        }

    @property
    def _years(self) -> list[int]:
        return sorted({x.case.year for x in self.settings})

    @cached_property
    def notices(self) -> list[str]:
        projector, projections = self.projector, self.projections.values()
        needed = np.any([x.days for x in projections], axis=0) & projector.to_come
        found = [
            f"**Not determined: {escape(listing(some['alternative'].unique()))}.** "
            f"The season needs {escape(need)}."
            for need, some in self.seasons.groupby("needs", sort=False)
            if need
        ]
        found += self.rates_given.notices(self._years)
        found += notices.of_crowding(self.projections)
        first = min(self.settings, key=lambda x: x.case.year).projector
        found += notices.of_this_year(first.baseline.history, first.so_far)
        found += notices.cautions(self.baseline, needed)
        if self.scales.ratio != 1 and self.removals["dead_releases"].any():
            found.append(escape(self.scales.on_discards))
        return [*self.step_notices, *found, *self.cautions]
