"""The result of `fishery.bag_increase`: its frames and its notices."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import pandas as pd

from fishmemo.analyses import anglers, coverage, descriptions
from fishmemo.analyses.bag_increase import notices, sizes, totals
from fishmemo.analyses.bag_increase.from_trips import Trips
from fishmemo.analyses.bag_increase.sizes import LegalShare
from fishmemo.analyses.bag_increase.summaries import Summaries, mend_pounds
from fishmemo.analyses.scales import Scales
from fishmemo.formats import runs
from fishmemo.inputs.given import Given
from fishmemo.models.bag_increase import Step


@dataclass(repr=False)
class BagIncrease(Given):
    """Each frame is the table that the memorandum saves, and is computed when first asked for.

    Attributes
    ----------
    projections
        Landings in fish and pounds, by source, method, year and bag.
    increases
        The same with a mean year, each with its gain over the current bag and its share of the ACL.
    outlook
        A mean year with its interval, and the probability that a coming year exceeds the ACL.
    hit_rates, catch, kill
        How often the bag is hit, the fish kept and released, and total removals.
    averages, readings
        The mean year's rows of `increases`, and the gain under each reading of the legal share.
    counts, summary
        The tables of the trips that a document would print, and the same with the projections.
    mended, falling
        The printed projections whose pounds cannot be right, and those whose fish fall as the bag
        rises.
    parties, unweighed
        The sampled parties that caught fish, with whether each `hit` the bag; and the share of
        the landings whose records give no weight. Without trips, there are none.
    bags, legal
        The current bag and then the higher ones, and the share of releases that is of legal size.
    catch_limit
        The ACL in pounds whole, on its own survey scale, or None.
    weighed, limit, scales
        Whether there are pounds, the ACL on their scale if there are, and the two survey scales.
    scope, gaps, lacking
        In words: what the data cover, the waves that have no records, and those that a mean year
        therefore lacks or that were left out.
    mean_weight
        The pounds of a fish whose record has no weight, if they were given.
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
    """

    method: Step
    sample: Trips | None
    counts: Summaries
    bags: list[int]
    legal: LegalShare
    catch_limit: float | None
    scales: Scales
    release_mortality: float
    level: float
    dominance_limit: float
    as_published: bool
    take_step: Callable[[Step], tuple[Step, list[str]]]
    cautions: Sequence[str] = ()
    step_notices: Sequence[str] = ()

    def through(self, method: Step) -> Self:
        """The same question, with every result computed through another step."""
        if not self.sample:
            return self  # Printed projections pass through no step.
        method, step_notices = self.take_step(method)
        return replace(self, method=method, step_notices=step_notices)

    @property
    def scope(self) -> str:
        """The years, places and modes of the data, in words."""
        if not self.sample:
            return runs(self.counts.catch["year"].unique())
        return coverage.scope(self.sample.records, self.sample.records.selection)

    @property
    def gaps(self) -> str:
        """The waves that have no records, in words."""
        trips = self.sample.records if self.sample else None
        return coverage.gaps(trips, trips.selection) if trips else ""

    @property
    def parties(self) -> pd.DataFrame:
        return self.sample.met if self.sample else pd.DataFrame()

    @property
    def unweighed(self) -> float:
        return self.sample.unweighed if self.sample else 0.0

    @cached_property
    def hit_rates(self) -> pd.DataFrame:
        return totals.with_average(self.counts.hit_rates, ["group"], ["share"])

    @cached_property
    def catch(self) -> pd.DataFrame:
        found = totals.catch_table(self.counts.catch)
        return totals.with_published_totals(found, self.counts) if self.as_published else found

    @cached_property
    def kill(self) -> pd.DataFrame:
        return totals.kill_table(self.catch, self.release_mortality)

    @cached_property
    def summary(self) -> Summaries:
        """The counts with the projections: those in print, or else the trips' own."""
        if not self.sample:
            return self.counts
        projected = self.sample.project(self.bags, self.legal.share, self.method)
        return replace(self.counts, projections=projected)

    @cached_property
    def mended(self) -> pd.DataFrame:
        """The printed projections whose pounds cannot be right, with pounds that can."""
        return mend_pounds(self.summary.projections)

    @cached_property
    def falling(self) -> pd.DataFrame:
        """The printed projections that land fewer fish than the next smaller bag."""
        return totals.falls(self.summary.projections)

    @cached_property
    def projections(self) -> pd.DataFrame:
        found = self.summary.projections.copy()
        if not self.as_published:
            found.loc[self.mended.index, "pounds"] = self.mended["pounds"]
        return totals.together(found)

    @property
    def lacking(self) -> str:
        return coverage.lacking_from_year(self.sample.records) if self.sample else ""

    @property
    def weighed(self) -> bool:
        if self.sample:
            return self.sample.weighed
        return bool(self.counts.projections["pounds"].notna().all())

    @property
    def limit(self) -> float | None:
        """The ACL on the landings' own scale, if there are pounds to hold against it."""
        return self.catch_limit / self.scales.ratio if self.weighed and self.catch_limit else None

    @cached_property
    def increases(self) -> pd.DataFrame:
        found = totals.increases(self.projections)
        return found.assign(limit_share=found["pounds"] / (self.limit or float("nan")))

    @cached_property
    def averages(self) -> pd.DataFrame:
        return totals.averages(self.increases)

    @cached_property
    def outlook(self) -> pd.DataFrame:
        measure = "pounds" if self.weighed else "landings"
        found = totals.outlook(self.projections, measure, self.level, self.limit)
        if self.lacking:
            # Part of a year can show that the ACL is exceeded, but never that it is not.
            found["chance"] = found["chance"].where(found["share"] > 1)
        return found

    @cached_property
    def readings(self) -> pd.DataFrame:
        """The gain under each reading of the legal share, or without trips the most it can be."""
        if not self.sample:
            return sizes.ceilings(self.catch, self.increases, self.legal.shares)
        tried = {}
        for name, share in self.legal.shares.items():
            if share == self.legal.share:
                projected = self.summary.projections
            else:
                projected = self.sample.project(self.bags, share, self.method)
            tried[name] = totals.together(projected)
        gains = pd.concat({x: totals.increases(tried[x]) for x in tried}, names=["reading"])
        mean = totals.averages(gains.reset_index("reading"))
        return mean[(mean["method"] == "selectivity") & (mean["bag_limit"] > self.bags[0])]

    @property
    def mean_weight(self) -> float | None:
        return self.sample.mean_weight if self.sample else None

    @property
    def description(self) -> descriptions.Description:
        records = self.sample.records if self.sample else None
        found = descriptions.of_bag_increase(records, set(self.counts.catch["year"]), self.weighed)
        return found | {"scale": self.scales.landings}

    @cached_property
    def notices(self) -> list[str]:
        if not self.sample:
            of_summaries = notices.of_summaries(self.summary, False, self.legal.chosen != "once")
            return [*self.cautions, *of_summaries]
        trips, hitting = self.sample.records, int(self.sample.met["hit"].sum())
        part_year = bool(self.limit and (self.gaps or self.lacking))
        landed = anglers.recorded_landings(
            trips, ["year", "mode"], self.level, self.dominance_limit
        )
        found = [
            *self.step_notices,
            *self.cautions,
            *coverage.cautions(trips, trips.selection),
            *notices.of_summaries(self.summary, part_year, False),
            *notices.of_records(trips, landed, self.bags[0], hitting, self.dominance_limit),
        ]
        return list(filter(None, found))
