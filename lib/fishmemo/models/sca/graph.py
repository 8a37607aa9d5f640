"""A specification as CasADi expressions: mortality, the stock, and the predicted data."""

from collections.abc import Sequence
from typing import Any

import casadi as ca
import numpy as np
import pandas as pd

from fishmemo.models.per_recruit import YEARS_AVERAGED
from fishmemo.models.sca import population
from fishmemo.models.sca.curves import curves
from fishmemo.models.sca.specification import (
    AGES,
    CATCH,
    INDICES,
    TAGS,
    Gear,
    Setting,
    Specification,
)
from fishmemo.models.sca.terms import Terms, gathered, sigma_of


class Graph:
    """The model's expressions.

    Attributes
    ----------
    parameters
        Each one's `name`, `kind`, `middle`, `half` and `start`.
    lognormal, multinomial
        Each datum's `group`, `component`, `year`, `observed` value and `weight`, with its `sigma`,
        its `offset` and whether it is `normed` by its sigma, or its `age` and sample `size`. A row
        whose sigma is infinite adds its predicted value to the objective.
    predicted, predicted_shares
        The expressions that go with those rows. The first are logarithms, with the offset.
    fleet_f, landed_f, full_f
        For each fleet: the F that kills, the F that lands, and by year the highest rate of capture.
    """

    def __init__(self, spec: Specification) -> None:
        self.spec = spec
        terms = self._terms = Terms(spec)
        self.m_scale = ca.SX.sym("m_scale")
        self.counted = ca.SX.sym("counted", len(spec.years))
        self.curves = curves(terms)
        self.fleet_f: dict[str, ca.SX] = {}
        self.landed_f: dict[str, ca.SX] = {}
        self.full_f: dict[str, ca.SX] = {}
        for fleet in spec.fleets:
            self._fishing(fleet)
        self.f: ca.SX = sum(self.fleet_f.values())
        self.m = self.m_scale * ca.DM(spec.natural_mortality)
        self.z = self.f + self.m
        survival = ca.exp(-self.z)
        self.numbers = population.numbers(terms, self.m, self.z, survival, self.counted)
        self._observe(self.numbers * (1 - survival) / self.z)
        if spec.constant:
            terms.tilt("Constants", ca.SX(spec.constant), 1.0)
        self.angles, self.middles = ca.vertcat(*terms.angles), ca.vertcat(*terms.middles)
        self.parameters = pd.DataFrame(
            terms.rows, columns=["name", "kind", "middle", "half", "start"]
        )
        self.lognormal, self.predicted = gathered(terms.lognormal)
        self.multinomial, self.predicted_shares = gathered(terms.multinomial)

    def _selected(self, gear: Gear) -> ca.SX:
        return ca.vertcat(*(self.curves[name] for name in gear.curves))

    def _levels(
        self, gear: Gear, kind: str, title: str, years: Sequence[int], steps: Setting
    ) -> ca.SX:
        """The logarithm of a gear's F or catchability in each of some years, or in all alike."""
        terms, named = self._terms, f"{title} of {gear.name}"
        names = [f"{named}, {year}" for year in years] if steps.free else [named]
        fixed = [] if gear.level.free else [np.log(gear.level.value)]
        logs = ca.vertcat(*fixed, terms.unbounded(f"{kind} {gear.name}", names[len(fixed) :]))
        terms.prior(f"Prior on {named}", gear.level, logs[0])
        if steps.free and len(years) > 1:
            terms.prior(f"Changes in {named}", steps, logs[1:] - logs[:-1], years[1:])
        return logs

    def _fishing(self, fleet: Gear) -> None:
        spec, name = self.spec, fleet.name
        steps = fleet.steps or Setting(1.0, True)
        level = ca.exp(self._levels(fleet, "f", "F", spec.years, steps)) * ca.DM.ones(
            len(spec.years)
        )
        caught = ca.repmat(level, 1, len(spec.ages)) * self._selected(fleet)
        peaks = {curve: ca.mmax(self.curves[curve]) for curve in set(fleet.curves)}
        self.full_f[name] = level * ca.vertcat(*map(peaks.get, fleet.curves))
        self.fleet_f[name] = self.landed_f[name] = caught
        if releases := fleet.releases:
            self.landed_f[name] = caught * ca.DM(1 - releases.share)
            self.fleet_f[name] = caught * ca.DM(1 - releases.share * (1 - releases.mortality))

    def _observe(self, mean_numbers: ca.SX) -> None:
        spec = self.spec
        for fleet in spec.fleets:
            landed = self.landed_f[fleet.name]
            self._fit(CATCH, fleet, landed * mean_numbers, spec.offsets.catch)
            if releases := fleet.releases:
                dying = releases.share * releases.mortality
                share = ca.DM(dying / np.where(dying > 0, 1 - releases.share + dying, 1))
                dead = self.fleet_f[fleet.name] * share * mean_numbers
                self._fit(CATCH, releases.dead, dead, spec.offsets.catch)
        present = {None: mean_numbers, 0.0: self.numbers}
        for index in spec.indices:
            if index.timing not in present and index.timing is not None:
                present[index.timing] = self.numbers * ca.exp(-index.timing * self.z)
            known = ~np.isnan(index.total)
            steps = index.steps or Setting(1.0)
            q = ca.exp(self._levels(index, "q", "Catchability", spec.years[known], steps))
            if steps.free:
                q = q[np.maximum(known.cumsum() - 1, 0).tolist()]
            fish = present[index.timing] * self._selected(index)
            self._fit(INDICES, index, fish, spec.offsets.index, q)
        for tags in spec.tags:
            f: ca.SX = sum(self.fleet_f[name] for name in tags.fleets)
            at_age = highest(f) if tags.age is None else f[:, spec.ages.get_loc(tags.age)]
            self._terms.add(TAGS, tags.name, tags.f, sigma_of(tags.cv), ca.log(at_age))

    def _fit(self, group: str, gear: Gear, fish: ca.SX, offset: float, q: Any = 1) -> None:
        ages, years = list(gear.ages), np.flatnonzero(gear.sizes > 0)
        fish = fish[:, ages]

        def amounts(weights: np.ndarray | None) -> tuple[ca.SX, ca.SX]:
            some = fish if weights is None else fish * ca.DM(weights[:, ages])
            return some, ca.sum2(some)

        whole = amounts(gear.total_weights)
        total = ca.log(q * whole[1] + offset)
        self._terms.add(group, gear.name, gear.total, sigma_of(gear.cv), total, offset=offset)
        if len(years):
            same = gear.share_weights is gear.total_weights
            some, sums = (
                x[years.tolist(), :] for x in (whole if same else amounts(gear.share_weights))
            )
            shares, count = some * ca.repmat(1 / sums, 1, len(ages)), some.numel()
            columns = {
                "group": np.repeat(AGES, count),
                "component": np.repeat(gear.name, count),
                "year": np.repeat(self.spec.years[years], len(ages)),
                "age": np.tile(self.spec.ages[ages], len(years)),
                "observed": gear.shares[years].ravel(),
                "size": np.repeat(gear.sizes[years], len(ages)),
                "weight": np.repeat(self.spec.weights.get((AGES, gear.name), 1.0), count),
            }
            self._terms.multinomial.append((columns, ca.vec(shares.T)))

    def derived(self) -> dict[str, ca.SX]:
        """The logarithm of each reported quantity, by year."""
        spec, ages = self.spec, list(self.spec.report_ages)
        spr = population.per_recruit(spec, self.z) / population.per_recruit(spec, self.m)
        span = len(spec.years) - YEARS_AVERAGED + 1
        f = ca.sum2(self.f[:, ages]) / len(ages)
        if spec.report_weights is not None:
            weights = (self.numbers * ca.DM(spec.report_weights))[:, ages]
            f = ca.sum2(self.f[:, ages] * weights) / ca.sum2(weights)
        spawning = ca.exp(-spec.spawning_time * self.z) * ca.DM(spec.reproduction)
        values = {
            "ssb": ca.sum2(self.numbers * spawning),
            "f": f,
            "recruits": self.numbers[:, 0],
            "spr": spr,
            "spr_3yr": sum(spr[lag : lag + span] for lag in range(YEARS_AVERAGED)) / YEARS_AVERAGED,
        }
        return {name: ca.log(value) for name, value in values.items()}


def highest(by_year_and_age: ca.SX) -> ca.SX:
    """Each year's highest value."""
    return ca.vertcat(*map(ca.mmax, ca.vertsplit(by_year_and_age)))
