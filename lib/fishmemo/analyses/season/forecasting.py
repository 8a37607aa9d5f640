"""From one history and one set of rules to the projector of each year and limit."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from fishmemo.analyses.harvest.monthly import MonthlyLandings
from fishmemo.analyses.season import notices
from fishmemo.analyses.season.baseline import Baseline
from fishmemo.analyses.season.cases import Case
from fishmemo.analyses.season.history import History
from fishmemo.analyses.season.in_season import landed_so_far
from fishmemo.analyses.season.measures import Measure, measures
from fishmemo.analyses.season.outcomes import Setting
from fishmemo.analyses.season.projection import Projector
from fishmemo.headings import NO_NEW_RULE
from fishmemo.models.season import Array
from fishmemo.regulations.closed_days import allowed_days
from fishmemo.regulations.limits import Regulation


@dataclass(frozen=True)
class Forecaster:
    """What every year shares. A field that is not listed is a parameter of `season_length`.

    Parameters
    ----------
    history
        The past landings. The year that it projects is the first.
    monthly
        The angler trips' landings, if there are trips to try the alternatives on.
    under_way
        If the first year is under way: the last day that is counted, and that year's season.
    """

    history: History
    baseline_years: Sequence[int]
    borrow: Any
    reductions: Mapping[str, Any]
    alternatives: Mapping[str, Regulation]
    monthly: MonthlyLandings | None
    closures: Sequence[str]
    open_weekdays: Sequence[str]
    weekend_ratio: float | None
    effort_shift: float
    count_closed: bool
    level: float
    risk: float
    method: Callable[[Array, Array], Array]
    under_way: tuple[date, str] | None

    def settings(self, cases: Sequence[Case]) -> list[Setting]:
        """One for each case. The allocations of a year differ only in their limit."""
        by_year: dict[int, Setting] = {}
        found = []
        for case in cases:
            if case.year not in by_year:
                by_year[case.year] = self._setting(case)
            same_year = by_year[case.year]
            projector = replace(same_year.projector, ledger=case.ledger)
            found.append(Setting(case, projector, same_year.measures))
        return found

    def _setting(self, case: Case) -> Setting:
        history = self.history.for_year(case.year)
        baseline = Baseline.checked(history, self.baseline_years, self.borrow)
        effects = measures(history, self.reductions, self.alternatives, self.monthly)
        by_weekday = baseline.day_factors(self.weekend_ratio)
        # Weekdays are told apart only where a season or a ratio treats them differently.
        by_day = by_weekday if by_weekday is not None and self._is_uneven(effects) else 1.0
        projector = Projector(
            baseline,
            case.ledger,
            allowed_days(baseline.year.days, self.closures, self.open_weekdays),
            by_day,
            self.effort_shift,
            self.count_closed,
            self.level,
            self.risk,
            by_weekday,
            method=self.method,
            catch_rate=case.rate,
        )
        if self.under_way and case.year == self.history.calendar.year.year:
            as_of, season = self.under_way
            is_open = projector.of(season, effects[NO_NEW_RULE]).open
            so_far = landed_so_far(history, as_of, is_open, baseline.rate * by_day)
            projector = replace(projector, so_far=so_far)
        return Setting(case, projector, effects)

    def _is_uneven(self, effects: Mapping[str, Measure]) -> bool:
        return bool(self.open_weekdays or self.weekend_ratio or effects[NO_NEW_RULE].weekly)

    def on_weekdays(self, setting: Setting) -> list[str]:
        """A warning if some season needs a weekend's rate, and nothing gives one."""
        effects = setting.measures
        is_needed = self._is_uneven(effects) or any(x.weekly for x in effects.values())
        return (
            [notices.NO_WEEKEND_RATE] if is_needed and setting.projector.by_weekday is None else []
        )
