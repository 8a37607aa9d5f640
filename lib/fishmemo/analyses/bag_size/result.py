"""The result of `fishery.bag_size_limits`: its frames and its notices."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import pandas as pd

from fishmemo.analyses import descriptions
from fishmemo.analyses.bag_size import advice, effects, tables
from fishmemo.analyses.bag_size.assessed import Assessed
from fishmemo.analyses.bag_size.effects import Behavior
from fishmemo.analyses.bag_size.options import Limits, choose_options
from fishmemo.analyses.bag_size.stock import Fishery
from fishmemo.inputs.given import Given
from fishmemo.models.per_recruit import LifeHistory
from fishmemo.models.savings import OPTION, Step, bag_savings
from fishmemo.models.status import Verdict, judge_spr


@dataclass(repr=False)
class BagSizeLimits(Given):
    """Each frame is the table that the memorandum saves, and is computed when first asked for.

    Attributes
    ----------
    benchmarks
        Escapement and static SPR under each bag, slot and commercial assumption.
    status_quo, verdict, overfishing
        The two at the assessment's own F, the verdict on that SPR, and whether it is overfishing.
    bag_savings, adjusted_f
        The share of legal fish that each bag saves, and F at age under each option.
    least_restrictive
        The options that reach the target and cannot be relaxed, with the share of fish `kept`.
    sensitivity
        How that choice moves with release mortality and with non-compliance.
    curves
        The SPR of every option at each of those levels.
    options, named
        The bags and slots that are tried, and the benchmarks with each option's `name` and the
        share of fish `kept`.
    limits, fishery, response
        The limits to try, F by age and gear, and what becomes of the fish that a limit protects.
    retained, sample, angler_trips
        The fish kept under each option, their number with no limit, and the trips by fish kept.
    release_rates, mortal_gears
        Release mortality by gear and length, and the commercial gears if any of them has one.
    assessed, biology, life
        The assessment that gave the biology, or else the table of it by age; and the life history
        that either gives, to be passed to an exhibit.
    ages, spawning_time, plus_group
        The ages that SPR sums over, the share of the year before spawning, and whether the oldest
        age stands for older fish too.
    printed_f
        F at age with a published document's slip repeated.
    description
        What the results cover and the units of the saved tables, for `memo.describe`.
    unused
        The arguments that were set and could have no effect, by name. Each has a `reason`.
    notices
        Markdown on what could change a decision.

    Methods
    -------
    through
        The same question, with every result computed through another step.
    lengths
        The length frequencies of the recreational or the commercial gears.
    example
        One option in words, with its savings by length.
    break_even
        The release mortality or non-compliance above which an option misses the target.
    spr_from_anglers_alone
        An option's SPR if the commercial gears' F does not change.
    printed_benchmarks
        The benchmarks that follow from `printed_f`.
    """

    fishery: Fishery
    as_given: Fishery
    as_printed: Fishery
    assessed: Assessed | None
    retained: pd.DataFrame
    limits: Limits
    response: Behavior
    life: LifeHistory
    biology: pd.DataFrame | None
    escapement_age: int | None
    target_spr: float
    threshold_spr: float
    levels: Sequence[float]
    cautions: list[str]
    take_step: Callable[[Step], tuple[Step, list[str]]]
    step_notices: Sequence[str] = ()

    def through(self, method: Step) -> Self:
        """The same question, with every result computed through another step."""
        method, step_notices = self.take_step(method)
        response = replace(self.response, saved_alive=method)
        return replace(self, response=response, step_notices=step_notices)

    @property
    def description(self) -> descriptions.Description:
        years = self.assessed.years if self.assessed else []
        return descriptions.of_bag_size_limits(years, self.limits.unit)

    @property
    def notices(self) -> list[str]:
        return [*self.step_notices, *self.cautions]

    def lengths(self, kind: str, beside: str | None = None) -> pd.DataFrame:
        """The length frequencies of the `recreational` or `commercial` gears, and one `beside`."""
        given = self.as_given
        other = [given.sample(beside, "comparison")] if beside else []
        own = tables.length_shares(given, given.samples_of(kind))
        return own.combine_first(tables.length_shares(given, other)) if beside else own

    @property
    def sample(self) -> float:
        """The fish that were kept with no limit."""
        return float(tables.unslotted(self.retained)["fish"].max())

    @cached_property
    def angler_trips(self) -> pd.DataFrame:
        return tables.angler_trips(self.retained)

    @cached_property
    def options(self) -> pd.DataFrame:
        return choose_options(self.limits, self.retained, self.fishery.lengths)

    @cached_property
    def bag_savings(self) -> pd.DataFrame:
        return bag_savings(self.retained)

    @cached_property
    def mortal_gears(self) -> list[str]:
        """The commercial gears, if any of them has a release mortality."""
        gears = self.fishery.gears("commercial")
        return gears if self.response.release_mortality[gears].any(axis=None) else []

    @cached_property
    def release_rates(self) -> pd.DataFrame:
        gears = self.fishery.gears("recreational") + self.mortal_gears
        return tables.release_rates(self.response, gears)

    def example(self, min_size: float | None) -> tuple[str, pd.DataFrame]:
        """The smallest bag at a minimum size in words, and its savings by length."""
        option = advice.example_option(self.options, self.limits, min_size)
        by_length = tables.example_savings(self.fishery, option, self.response)
        return self.limits.describe(option.iloc[0]), by_length

    @cached_property
    def adjusted_f(self) -> pd.DataFrame:
        return effects.apply_limits(self.fishery, self.options, self.response)

    @cached_property
    def benchmarks(self) -> pd.DataFrame:
        return effects.benchmarks(self.adjusted_f, self.life, self.escapement_age)

    @cached_property
    def printed_f(self) -> pd.DataFrame:
        """F with the published document's slip repeated."""
        return effects.apply_limits(self.as_printed, self.options, self.response)

    def printed_benchmarks(self, **life: float) -> pd.DataFrame:
        """The benchmarks from `printed_f`, with any change to the life history."""
        changed = replace(self.life, **life)  # type: ignore[arg-type]
        return effects.benchmarks(self.printed_f, changed, self.escapement_age)

    @cached_property
    def status_quo(self) -> pd.Series:
        return effects.status_quo(self.fishery, self.life, self.escapement_age)

    @property
    def verdict(self) -> Verdict:
        return judge_spr(self.status_quo["spr"], self.threshold_spr)

    @property
    def overfishing(self) -> bool | None:
        return self.verdict.breached

    @property
    def ages(self) -> pd.Index:
        return self.life.ages

    @property
    def spawning_time(self) -> float:
        return self.life.spawning_time

    @property
    def plus_group(self) -> bool:
        return self.life.plus_group

    @cached_property
    def named(self) -> pd.DataFrame:
        """The benchmarks, with each option's `name`, its `slot` and the share of fish `kept`."""
        return advice.with_landings(self.benchmarks, self.options, self.limits, self.sample)

    @cached_property
    def least_restrictive(self) -> pd.DataFrame:
        return advice.frontier(self.named, self.target_spr)

    @property
    def _test(self) -> advice.Sensitivity:
        return advice.Sensitivity(self.fishery, self.life, self.response)

    @cached_property
    def curves(self) -> pd.DataFrame:
        found = self._test.curves(self.options, self.levels)
        return advice.with_landings(found, self.options, self.limits, self.sample)

    @cached_property
    def sensitivity(self) -> pd.DataFrame:
        return advice.sensitivity_summary(self.curves, self.target_spr)

    def _option(self, row: pd.Series) -> pd.DataFrame:
        return row[OPTION].to_frame().T.astype(float).merge(self.options)

    def break_even(self, row: pd.Series, factor: str) -> float | None:
        """The `release_mortality` or `noncompliance` above which an option misses the target."""
        return self._test.break_even(self._option(row), factor, self.target_spr)

    def spr_from_anglers_alone(self, row: pd.Series) -> float:
        """An option's SPR if the commercial gears' F does not change."""
        f = effects.apply_limits(self.fishery, self._option(row), self.response.anglers_only())
        return float(effects.benchmarks(f, self.life, None)["spr"].item())
