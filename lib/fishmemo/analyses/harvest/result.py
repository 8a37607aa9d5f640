"""The result of `fishery.harvest_reduction`: its frames, its leading proposal and its notices."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from fishmemo import units
from fishmemo.analyses import anglers, coverage, descriptions, facts
from fishmemo.analyses.harvest import mortality, refusals, review
from fishmemo.analyses.harvest.columns import BY_GROUP, LAST, OF_OPTIONS, OVERALL
from fishmemo.analyses.harvest.comparison import Comparison, overall
from fishmemo.analyses.harvest.options import least_restrictive_of, regulations
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.analyses.harvest.sizes import Weighing
from fishmemo.analyses.harvest.target import Target
from fishmemo.exchange import escape
from fishmemo.formats import counted, listing, percent, sentence
from fishmemo.headings import NO_NEW_RULE
from fishmemo.inputs.fishery.records import Records
from fishmemo.inputs.given import Given
from fishmemo.regulations.limits import Regulation
from fishmemo.regulations.phrases import OTHER_END, slot_name
from fishmemo.regulations.rules import uses
from fishmemo.regulations.wording import described

_MOST_NAMED = 5


@dataclass(repr=False)
class HarvestReduction(Given):
    """The results of `harvest_reduction`. Each frame is computed when it is first asked for.

    Attributes
    ----------
    overview
        A mean year under each alternative, coastwide, with its `verdict` and what it `needs`.
    alternatives, by_year, by_month
        The same by state, by year and by month.
    options
        Every combination of the coastwide limits. Its amounts are over all the years together, but
        for `yearly_landings` and `yearly_pounds`.
    dead_discards, status_quo, rules
        Dead discards by alternative; the landings as recorded; and each regulation in words.
    shortest_closures
        For each proposal that misses the target, the closure that would make up the rest.
    target
        The reduction that is needed, with the status quo that it is taken from.
    candidates, best
        The alternatives, or with none the options; and the mildest that meets the target, or else
        the strongest.
    all_options, known_options
        The coastwide options with their estimates, and those of them that can be judged.
    reaching
        The options that meet the target, smallest reduction first.
    frontier
        Those of `reaching` in which no rule can be relaxed without missing the target.
    leading_option
        The first of `frontier`, or the largest reduction if no option meets the target.
    option_estimates
        Every option again, overall, by mode and by wave.
    todays_rules, mortality_in_words, gaps
        In words: today's rules, the release mortality, and the waves that have no records.
    left_out
        In words, the places and modes whose landings are not counted, or "".
    breaches_continue
        Whether anglers are assumed to go on breaking today's rules.
    boats
        Of the sampled `boats` under a vessel limit, the number `scaled` up to all aboard, and the
        share of their landings for which the number aboard is `unknown`.
    weight_name, converts_weight
        Whether pounds are `whole` or `gutted`, and whether they were converted to that.
    unweighed, weighed_by_fish
        The share of the landed fish whose records give no weight, and whether the weights of single
        fish are known.
    borrows_within_state
        Whether unmeasured fish take their lengths from their own state first.
    description
        What the results cover and the units of the saved tables, for `memo.describe`.
    unused
        The arguments that were set and could have no effect, by name. Each has a `reason`.
    notices
        Markdown on what could change a decision.

    Methods
    -------
    in_words
        A list of rules, as a sentence would give it.
    uses
        Whether any rule, old or new, sets one of some fields.
    """

    comparison: Comparison
    grid: pd.DataFrame
    named: Mapping[str, Regulation]
    weighing: Weighing
    release_mortality: Any
    step_notices: Sequence[str] = ()

    @property
    def replay(self) -> Replay:
        return self.comparison.estimator.replay

    @property
    def trips(self) -> Records:
        return self.replay.records

    @property
    def target(self) -> Target:
        return self.comparison.target

    @property
    def gaps(self) -> str:
        """The waves that have no records, in words."""
        return coverage.gaps(self.trips, self.trips.selection)

    @property
    def left_out(self) -> str:
        return coverage.left_out(self.trips)

    @property
    def mortality_in_words(self) -> str:
        return mortality.in_words(self.release_mortality)

    @property
    def todays_rules(self) -> str:
        return self.in_words(self.replay.response.today)

    @property
    def breaches_continue(self) -> bool:
        return bool(self.replay.response.breaks_rules)

    @property
    def weight_name(self) -> str:
        return self.weighing.name

    @property
    def converts_weight(self) -> bool:
        return self.weighing.factor != 1

    @property
    def unweighed(self) -> float:
        return self.replay.sizes.unweighed

    @property
    def weighed_by_fish(self) -> bool:
        return self.replay.sizes.weighed_by_fish

    @property
    def borrows_within_state(self) -> bool:
        return self.replay.by_state

    def in_words(self, rules: Regulation) -> str:
        """A regulation, with both ends of any slot that it changes."""
        return described(review.with_both_ends(self.replay, rules), self.trips.length_unit or "")

    @cached_property
    def _every(self) -> list[Regulation]:
        response = self.replay.response
        return [
            *regulations(self.grid).values(),
            *self.named.values(),
            response.today,
            response.past,
        ]

    def uses(self, *fields: str) -> bool:
        """Whether any rule sets one of these fields."""
        return uses(self._every, *fields)

    @cached_property
    def boats(self) -> dict[str, float]:
        return refusals.vessels(self.replay, self._every)

    @cached_property
    def status_quo(self) -> pd.DataFrame:
        estimator, by = self.comparison.estimator, ["year", "mode", "wave"]
        return anglers.recorded_landings(self.trips, by, estimator.level, estimator.dominance_limit)

    @cached_property
    def rules(self) -> pd.DataFrame:
        response, unit = self.replay.response, self.trips.length_unit or ""
        words = {
            "When the trips were made": described(response.past, unit),
            "Today": described(response.today, unit),
        } | {name: self.in_words(rules) for name, rules in self.named.items()}
        rows = [(name, sentence(text) + ".") for name, text in words.items() if text]
        return pd.DataFrame(rows, columns=["alternative", "rules"])

    @cached_property
    def option_estimates(self) -> pd.DataFrame:
        """The coastwide options, overall, by mode and by wave."""
        grid = self.grid.copy()
        if self.replay.layered:
            for label, rules in regulations(grid).items():
                if uses([rules], "min_size", "max_size"):
                    rule = review.with_both_ends(self.replay, rules)[0]
                    grid.loc[label, ["name", "slot"]] = self.in_words(rules), self._slot(rule)
        return self.comparison.of_options(grid)

    def _slot(self, rule: Mapping[str, Any]) -> str:
        low, high, unit = rule.get("min_size"), rule.get("max_size"), self.trips.length_unit or ""
        if rule.get(OTHER_END):
            return (
                f"{low:g}\u00a0{unit} to today's maximum"
                if low
                else f"today's minimum to {high:g}\u00a0{unit}"
            )
        return slot_name(low, high, unit)

    @cached_property
    def all_options(self) -> pd.DataFrame:
        return overall(self.option_estimates)

    @cached_property
    def known_options(self) -> pd.DataFrame:
        return self.all_options[self.all_options["needs"] == ""]

    @property
    def options(self) -> pd.DataFrame:
        return self.all_options[OF_OPTIONS].reset_index(drop=True)

    @cached_property
    def reaching(self) -> pd.DataFrame:
        """The options that meet the target, smallest reduction first."""
        known = self.known_options
        return known[known["meets"]].sort_values(self.target.cut, kind="stable")

    @cached_property
    def frontier(self) -> pd.DataFrame:
        """Those of them that cannot be relaxed."""
        return least_restrictive_of(self.reaching)

    @cached_property
    def leading_option(self) -> pd.Series:
        if len(self.reaching):
            return self.frontier.iloc[0]
        cuts = self.known_options[self.target.cut]
        if len(cuts) > 1 and cuts.min() < 0:
            # Looser rules are being compared, so the status quo in the first row does not lead.
            cuts = cuts[1:]
        return self.known_options.loc[cuts.idxmax()]

    @cached_property
    def proposals(self) -> dict[str, Regulation]:
        """The status quo and the alternatives, or with none the leading option."""
        if self.named:
            return {NO_NEW_RULE: [], **self.named}
        lead = self.leading_option
        leading = (
            {sentence(lead["name"]): regulations(self.grid)[lead.name]} if lead["rules"] else {}
        )
        return {NO_NEW_RULE: [], **leading}

    @cached_property
    def compared(self) -> pd.DataFrame:
        """The proposals, overall and by state, year and month."""
        found = self.comparison.of_alternatives(self.proposals)
        order = {name: position for position, name in enumerate(self.proposals)}
        found = found.sort_values("option", key=lambda names: names.map(order), kind="stable")
        return found.assign(alternative=found["option"])

    @cached_property
    def totals(self) -> pd.DataFrame:
        return overall(self.compared)

    @property
    def overview(self) -> pd.DataFrame:
        return self.totals[["alternative", *BY_GROUP, *OVERALL, *LAST]].reset_index(drop=True)

    def _saved(self, rows: pd.DataFrame, group: str) -> pd.DataFrame:
        table = rows.rename(columns={"group": group})[["alternative", group, *BY_GROUP, *LAST]]
        return table.reset_index(drop=True)

    def _by_period(self, period: str) -> pd.DataFrame:
        """The target is for a whole mean year, so no one year or month is judged by it."""
        rows = self.compared[self.compared["by"] == period]
        verdict = rows["verdict"].where(rows["needs"] != "", "")
        return self._saved(rows.assign(chance=float("nan"), verdict=verdict), period)

    @property
    def alternatives(self) -> pd.DataFrame:
        rows = self.compared
        is_state, is_total = rows["by"] == "state", rows["by"] == "all"
        has_states = (rows["group"][is_state] != "not known").any()
        # Each alternative's states come first, and then its total.
        rows = rows.assign(order=rows["option"].factorize()[0], is_total=is_total)
        rows = rows[is_state | is_total if has_states else is_total]
        return self._saved(rows.sort_values(["order", "is_total"], kind="stable"), "state")

    @property
    def by_year(self) -> pd.DataFrame:
        return self._by_period("year")

    @property
    def by_month(self) -> pd.DataFrame:
        return self._by_period("month")

    @property
    def dead_discards(self) -> pd.DataFrame:
        columns = [
            *("dead_releases", "added_dead_releases", "dead_release_pounds", "added_dead_pounds"),
            *("kill_reduction", "kill_pounds_reduction"),
        ]
        return self.totals[["alternative", *columns]].reset_index(drop=True)

    @property
    def shortest_closures(self) -> pd.DataFrame:
        """For each proposal that misses the target, the closure that would make up the rest."""
        # On part of a year, no closure can be shown to be enough.
        missing = self.totals[(self.totals["verdict"] == "misses") & (not self.target.lacking)]
        columns = [self.target.cut, "closure_needed", "closure_days", "closure_replayed"]
        return missing[["alternative", *columns]].reset_index(drop=True)

    @property
    def candidates(self) -> pd.DataFrame:
        """What is to be chosen from, by `name`: the alternatives, or with none the options."""
        if self.named:
            return self.totals[1:].assign(name=self.totals["alternative"])
        return self.all_options[1:]

    @cached_property
    def best(self) -> pd.Series:
        """The smallest reduction that meets the target, or else the largest, of those known."""
        if not self.named:
            return self.leading_option
        known = self.candidates[self.candidates["needs"] == ""]
        if known.empty:
            return self.totals.assign(name="the status quo").iloc[0]
        cuts = known[self.target.cut]
        return known.loc[cuts[known["meets"]].idxmin() if known["meets"].any() else cuts.idxmax()]

    @property
    def description(self) -> descriptions.Description:
        found = descriptions.of_harvest(self.trips, self.replay.response.today, self.weighing.name)
        return found | {"scale": self.target.scales.landings, "facts": list(self._facts())}

    def _facts(self) -> Iterator[facts.Fact]:
        sector, today, yearly = facts.RECREATIONAL, self.replay.response.today, self.target.yearly
        years = sorted({year for year, _ in self.trips.sampled})
        pounds = units.in_form("pounds", self.weight_name)
        yield facts.fact(facts.ROLE, "reductions", sector=sector)
        yield from facts.of_alternatives(
            {x: self.in_words(y) for x, y in self.named.items()}, sector
        )
        yield from facts.of_rules(today, self.trips.length_unit or "in", sector)
        weekdays = facts.weekdays_under(today, self.replay.places)
        yield facts.of_open_season(facts.open_under(today, self.replay.places), sector, weekdays)
        yield facts.fact(facts.MORTALITY, self.mortality_in_words, sector=sector)
        # Every chapter states its landings on the survey scale of its limit.
        ratio = self.target.scales.ratio
        landed = {pounds: ratio * yearly["pounds"], "fish": ratio * yearly["landings"]}
        yield from facts.amounts(facts.LANDINGS, sector, years, landed)
        dead = {"fish": yearly["kill"] - yearly["landings"]}
        yield from facts.amounts(facts.DEAD_DISCARDS, sector, years, dead)
        if limit := self.target.catch_limit:
            unit = pounds if self.target.unit == "pounds" else "fish"
            yield from facts.amounts(facts.ACL, sector, [], {unit: limit})

    @cached_property
    def notices(self) -> list[str]:
        trips, replay, limit = self.trips, self.replay, self.comparison.estimator.dominance_limit
        found = [
            *self.step_notices,
            self._part_of_a_year(),
            *self._undetermined(),
            *coverage.cautions(trips, trips.selection),
            *review.cautions(replay, self.named, regulations(self.grid)),
            *review.contradictions(replay),
            *review.assumptions(replay, self.uses("min_size", "max_size")),
            anglers.thin_data(self.status_quo, limit),
        ]
        if self.best["reduction"]:
            found.append(anglers.few_parties("The leading reduction", self.best["parties"]))
        return [notice for notice in found if notice]

    def _part_of_a_year(self) -> str:
        if not self.target.lacking:
            return ""
        return (
            "**Whether the ACL would be met is not determined.** It is a limit on a whole year, "
            f"and these landings lack {self.target.lacking}. They can show that it is exceeded, "
            "but not that it is met."
        )

    def _undetermined(self) -> list[str]:
        found = []
        lacking = self.totals[self.totals["needs"] != ""]
        for name, row in lacking[:_MOST_NAMED].iterrows():
            most = row["reduction_at_most"]
            bound = f" Its reduction in fish is at most {percent(most)}." if most > 0 else ""
            found.append(
                f"**Not determined: {escape(name)}.** It needs {escape(row['needs'])}.{bound}"
            )
        if len(lacking) > _MOST_NAMED:
            found.append(
                f"**Not determined:** {counted(len(lacking) - _MOST_NAMED, 'more alternative')}."
            )
        options = self.all_options["needs"]
        for need, count in options[options != ""].value_counts(sort=False)[:_MOST_NAMED].items():
            found.append(
                f"**Not determined: {counted(count, 'coastwide option')}.** The effect is unknown "
                f"without {escape(need)}."
            )
        states = self.compared.query("by == 'state' and needs != ''")
        states = states[~states["option"].isin(lacking.index)]
        for name, some in list(states.groupby("option", sort=False))[:_MOST_NAMED]:
            found.append(
                f"**Unknown in part: {escape(name)}.** The waves that it changes were not sampled "
                f"in {escape(listing(some['group']))}, so the coastwide result counts nothing "
                "there."
            )
        return found
