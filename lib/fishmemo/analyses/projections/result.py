"""The result of `fishery.project`: its frames and its notices."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from fishmemo.analyses import descriptions, facts
from fishmemo.analyses.assessment.criteria import Determination
from fishmemo.analyses.projections import effects, notices
from fishmemo.analyses.projections.advice import ControlRule
from fishmemo.analyses.projections.availability import available
from fishmemo.analyses.projections.futures import Futures
from fishmemo.analyses.projections.rebuilding import Rebuilding
from fishmemo.analyses.projections.sectors import Sector, SectorScenario
from fishmemo.exchange import escape
from fishmemo.inputs.fishery.stocks import Start
from fishmemo.inputs.given import Given
from fishmemo.models.projection import Harvest, Path

AMOUNTS = ["f", "recruits", "ssb", "landings", "dead_discards"]


@dataclass(frozen=True)
class Thresholds:
    """What a projected stock is judged against. A value that is not known is NaN.

    Attributes
    ----------
    mfmt, name
        The MFMT on the projection's scale of F, and the reference point that gives it.
    msst, target
        The MSST, and the SSB to rebuild to.
    """

    mfmt: float
    msst: float
    target: float
    name: str


@dataclass(frozen=True)
class Assumptions:
    """What a projection starts from, and how its futures are drawn.

    Attributes
    ----------
    program, start_year
        The program that made the assessment, and the first year that is projected.
    f_basis, ssb_unit
        In words, what F is the rate of; and the unit of SSB, if the file names one.
    spawning_time
        The share of the year that passes before spawning.
    recruitment_in_words
        Where the recruits come from, as the end of a sentence about them.
    recruitment_sigma
        The standard deviation of log recruitment. It is None if past years' recruits are drawn.
    start_cv
        The coefficient of variation of the starting stock. It is 0 if that is taken as exact.
    """

    program: str
    start_year: int
    f_basis: str
    ssb_unit: str
    spawning_time: float
    recruitment_in_words: str
    recruitment_sigma: float | None
    start_cv: float


@dataclass(repr=False)
class Projections(Given):
    """Each frame is the table that the memorandum saves, in the assessment's own units.

    Attributes
    ----------
    projections
        By `scenario` and `year`: the path with no noise, then quantiles and probabilities.
    outcomes
        Each scenario's first year, its long-run SPR, and its year of rebuilding.
    effects
        With `sectors`, their scenarios by year: the `landings`, `removals` and `spr`, beside
        the `abc`, the `abc_removals` and the `mfmt_spr`. Without them, it is empty.
    available
        By `scenario`, `fleet` and `year`: the `biomass` and `numbers` that the fleet can catch, in
        the assessment's last ten years and in the projected ones.
    advice, limits
        The OFL and ABC by year; and each sector's ACL and ACT, in pounds if the unit is known.
    own_projection
        The program's own projection beside ours, with the relative `gap`.
    described
        Each interim year and each scenario, with its `rules` in a sentence.
    first_year, weight_unit
        The first year after the interim ones, and the unit of the catches.
    changes_fleets
        Whether any scenario changes some fleets' F and not the others'.
    status, thresholds
        Whether the stock is overfished, and the levels that it is judged against.
    rebuilding
        The rebuilding plan, or None if the stock needs none and none was asked for.
    assumptions
        What the projection starts from, and how its futures are drawn.
    description
        What the results cover and the units of the saved tables, for `memo.describe`.
    unused
        The arguments that were set and could have no effect, by name. Each has a `reason`.
    notices
        Markdown on what could change a decision.
    """

    futures: Futures
    interim: Sequence[Harvest]
    harvests: Mapping[str, Sequence[Harvest]]
    described: pd.DataFrame
    thresholds: Thresholds
    status: Determination
    rebuilding: Rebuilding | None
    advice: pd.DataFrame
    limits: pd.DataFrame
    weight_unit: str
    level: float
    step_notices: Sequence[str] = ()
    abc_rule: ControlRule | None = None
    sectors: Sequence[Sector] = ()
    sector_scenarios: Mapping[str, SectorScenario] = field(default_factory=dict)

    @property
    def start(self) -> Start:
        return self.futures.start

    @property
    def first_year(self) -> int:
        """The first year of the scenarios, after the interim ones."""
        return self.start.year + len(self.interim)

    @property
    def assumptions(self) -> Assumptions:
        start, futures = self.start, self.futures
        return Assumptions(
            program=start.run.program,
            start_year=start.year,
            f_basis=start.f_basis,
            ssb_unit=start.run.units["ssb"],
            spawning_time=start.stock.spawning_time,
            recruitment_in_words=futures.recruitment_in_words,
            recruitment_sigma=futures.spread if futures.pool is None else None,
            start_cv=futures.cv,
        )

    @cached_property
    def projections(self) -> pd.DataFrame:
        parts = [self._scenario(name, [*self.interim, *x]) for name, x in self.harvests.items()]
        return self._with_unit(pd.concat(parts, ignore_index=True))

    def _with_unit(self, table: pd.DataFrame) -> pd.DataFrame:
        table.attrs["unit"] = self.weight_unit
        return table

    def _scenario(self, name: str, harvests: Sequence[Harvest]) -> pd.DataFrame:
        plain, drawn = (self.futures.run(harvests, x) for x in (False, True))
        fish = self._fish_caught(harvests, plain)
        table = pd.DataFrame({"scenario": name, "year": self.start.year + np.arange(len(harvests))})
        plain, drawn = (self.futures.with_peak_f(x, harvests) for x in (plain, drawn))
        table = table.assign(**{x: getattr(plain, x)[:, 0] for x in AMOUNTS})
        probabilities = self._probabilities(drawn)
        if name in self.sector_scenarios:
            # Its mix of landings and discards is not the MFMT's, so its F cannot be judged by that.
            probabilities["p_overfishing"][len(self.interim) :] = np.nan
        shares = [0.5 - self.level / 2, 0.5, 0.5 + self.level / 2]
        for amount in ("ssb", "landings", "f"):
            ends = [f"{amount}_{end}" for end in ("lower", "median", "upper")]
            table[ends] = np.quantile(getattr(drawn, amount), shares, axis=1).T
        return table.assign(
            ssb_mean=drawn.ssb.mean(axis=1),
            **probabilities,
            short=plain.short[:, 0] > 0,
            landings_fish=fish[:, 0],
            dead_discards_fish=fish[:, 1],
        )

    def _fish_caught(self, harvests: Sequence[Harvest], path: Path) -> np.ndarray:
        """By year: the numbers landed, and the numbers that die as discards."""
        found = []
        for harvest, f, alive in zip(harvests, path.f[:, 0], path.average, strict=True):
            stock = harvest.stock or self.start.stock
            # ASAP gives no weight to the ages that it leaves out of a fleet's catch.
            is_counted = np.array([stock.landed_weight, stock.discarded_weight]) > 0
            found.append((stock.fleet_f(f) * is_counted).sum(axis=1) @ alive)
        return np.array(found) * (self.start.fish_per_number or 1)

    @cached_property
    def available(self) -> pd.DataFrame:
        parts = {
            name: available(self.start, self.futures.run([*self.interim, *x], False).average)
            for name, x in self.harvests.items()
        }
        table = pd.concat(parts, names=["scenario"]).reset_index(level=0).reset_index(drop=True)
        return self._with_unit(table)

    @cached_property
    def effects(self) -> pd.DataFrame:
        return self._with_unit(effects.effects(self) if self.sectors else pd.DataFrame())

    @property
    def changes_fleets(self) -> bool:
        typed = [x for name, x in self.harvests.items() if name not in self.sector_scenarios]
        return any(harvest.stock for some in typed for harvest in some)

    def _probabilities(self, drawn: Path) -> dict[str, np.ndarray]:
        limits = self.thresholds
        beyond = {
            "p_overfishing": (drawn.f > limits.mfmt * (1 + 1e-9), limits.mfmt),
            "p_overfished": (drawn.ssb < limits.msst, limits.msst),
            "p_rebuilt": (drawn.ssb >= limits.target, limits.target),
            "p_short": (drawn.short, 0),
        }
        return {name: x.mean(axis=1) + 0 * known for name, (x, known) in beyond.items()}

    @cached_property
    def outcomes(self) -> pd.DataFrame:
        rows, planned = [], self.projections[self.projections["year"] >= self.first_year]
        probability = self.rebuilding.probability if self.rebuilding else 0.5
        for name, some in planned.groupby("scenario", sort=False):
            first, last = some.iloc[0], some.iloc[-1]
            stock = self.harvests[name][0].stock or self.start.stock
            nominal = (
                first["f"] * self.start.stock.selectivity.max() / (stock.selectivity.max() or 1)
            )
            rows.append(
                {"scenario": name, **first[["f", "landings", "dead_discards"]]}
                | {"spr": stock.spr(nominal), "ssb": last["ssb"], "p_rebuilt": last["p_rebuilt"]}
                | {"rebuilt_in": some["year"][some["p_rebuilt"] >= probability].min()}
            )
        return self._with_unit(pd.DataFrame(rows))

    @cached_property
    def own_projection(self) -> pd.DataFrame:
        start, own = self.start, self.start.own
        if own.empty:
            return own
        harvests = [Harvest(1, stock=start.stock.scaled(x, x)) for x in start.own_f.to_numpy()]
        path = Futures(start, 1, 0, sigma=0 if start.curve else None).run(harvests, False)
        ours = pd.DataFrame({x: getattr(path, x)[:, 0] for x in own}, own.index)
        # Discards are a difference of two rounded totals, so their gap is a share of the catch.
        scale = own.assign(dead_discards=own.drop(columns="ssb").sum(axis=1))[list(own)]
        gap = ((ours - own).abs() / scale.where(scale > 0)).max(axis=1)
        return (
            own.rename(columns={x: f"{x}_own" for x in ours})
            .join(ours)
            .assign(gap=gap)
            .reset_index()
        )

    @property
    def description(self) -> descriptions.Description:
        years = range(self.first_year, int(self.projections["year"].max()) + 1)
        units = self.weight_unit, self.start.run.units["ssb"], self.limits.attrs.get("unit", "")
        found = descriptions.of_projections(
            years, *units, "fish" if self.start.fish_per_number else ""
        )
        return found | {"facts": list(self._facts())}

    def _facts(self) -> Iterator[facts.Fact]:
        if self.sectors or len(self.advice):
            yield facts.fact(facts.ROLE, "effects" if self.sectors else "advice")
        yield from facts.of_assessment(self.start.run)
        yield from facts.of_advice(self.advice)
        yield from facts.of_limits(self.limits)
        for sector in self.sectors:
            fleets = np.array(self.start.fleets)[sector.is_own].tolist()
            yield from facts.of_fleets(fleets, sector.name.casefold())
            if sector.catches.is_limit and sector.name not in set(self.limits["sector"]):
                limits = sector.catches.rows.rename(columns={"landings": "acl"}).dropna(
                    subset="acl"
                )
                unit = str(sector.catches.unit)
                yield from facts.of_limits(limits.assign(sector=sector.name, unit=unit))

    @cached_property
    def notices(self) -> list[str]:
        return [
            *self.step_notices,
            *map(escape, self.start.run.cautions),
            *effects.notices(self),
            *notices.on_projection(self),
            *notices.on_advice(self),
            *notices.on_plan(self),
        ]
