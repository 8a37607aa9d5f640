"""A specification as CasADi expressions: parameters, the stock, and the predicted data."""

from collections.abc import Sequence
from typing import Any

import casadi as ca
import numpy as np
import pandas as pd

from fishmemo.models.per_recruit import YEARS_AVERAGED
from fishmemo.models.sca.specification import (
    AGES,
    CATCH,
    INDICES,
    LINKED_AGES,
    PENALTIES,
    SMOOTHING,
    TAGS,
    Gear,
    Selectivity,
    Specification,
)

# Logarithms may move this far from their starting values.
LOG_RANGE = 18.0


def sigma_of(cv: Any) -> Any:
    """The standard deviation of a logarithm, from a coefficient of variation."""
    return np.sqrt(np.log1p(np.square(cv)))


class Graph:
    """The model's expressions.

    Most parameters are `middle + half * sin(angle)`, which keeps them within bounds with no
    constraint. A number of fish is `exp(middle) * sinh(angle)²`, which acts as a logarithm, yet has
    a true minimum at zero for an age that was never seen. The middles are inputs, so that the data
    can set the scales.

    Attributes
    ----------
    parameters
        Each one's `name`, `kind`, `middle`, `half` and `start`.
    lognormal, multinomial
        Each datum's `group`, `component`, `year`, `observed` value and `weight`, with its `sigma`
        and `offset`, or its `age` and sample `size`.
    predicted, predicted_shares
        The expressions that go with those rows. The first are logarithms, with the offset.
    """

    def __init__(self, spec: Specification) -> None:
        self.spec = spec
        self._rows: list[tuple[str, str, float, float, float]] = []
        self._angles: list[ca.SX] = []
        self._middles: list[ca.SX] = []
        self._lognormal: list[tuple[dict[str, Any], ca.SX]] = []
        self._multinomial: list[tuple[dict[str, Any], ca.SX]] = []
        self.m_scale = ca.SX.sym("m_scale")
        self.counted = ca.SX.sym("counted", len(spec.years))
        self._shared: ca.SX | None = None
        used = dict.fromkeys(c for gear in (*spec.fleets, *spec.indices) for c in gear.curves)
        self.curves = {name: self._curve(name, spec.selectivities[name]) for name in used}
        self.fleet_f = {fleet.name: self._fishing(fleet) for fleet in spec.fleets}
        self.f: ca.SX = sum(self.fleet_f.values())
        self.m = self.m_scale * ca.DM(spec.natural_mortality)
        self.z = self.f + self.m
        survival = ca.exp(-self.z)
        self.numbers = self._numbers(survival)
        self._observe(self.numbers * (1 - survival) / self.z)
        self.angles, self.middles = ca.vertcat(*self._angles), ca.vertcat(*self._middles)
        self.parameters = pd.DataFrame(
            self._rows, columns=["name", "kind", "middle", "half", "start"]
        )
        self.lognormal, self.predicted = _gathered(self._lognormal)
        self.multinomial, self.predicted_shares = _gathered(self._multinomial)

    def _new(
        self, kind: str, names: Sequence[str], middle: float, half: float, start: float
    ) -> ca.SX:
        angle, center = (ca.SX.sym(x, len(names)) for x in ("angle", "middle"))
        self._rows += [(name, kind, middle, half, start) for name in names]
        self._angles.append(angle)
        self._middles.append(center)
        if kind == "numbers":
            return ca.exp(center) * ca.sinh(angle) ** 2
        return center + half * ca.sin(angle)

    def _unbounded(self, kind: str, names: Sequence[str]) -> ca.SX:
        return self._new(kind, names, 0, LOG_RANGE, 0)

    def _bounded(self, name: str, most: float, start: float) -> ca.SX:
        inside = min(max(start, 0.02 * most), 0.98 * most)
        return self._new("selectivity", [name], most / 2, most / 2, inside)

    def _add(
        self, group: str, name: str, observed: Any, sigma: Any, logs: ca.SX, **more: Any
    ) -> None:
        """Add the lognormal data that are not missing. By default there is one for each year."""
        columns = {"group": group, "component": name, "year": self.spec.years, "offset": 0.0}
        columns["weight"] = self.spec.weights.get((group, name), 1.0)
        columns |= {"observed": observed, "sigma": sigma, **more}
        known = np.flatnonzero(~np.isnan(np.broadcast_to(observed, logs.numel())))
        full = {key: np.broadcast_to(x, logs.numel())[known] for key, x in columns.items()}
        if len(known):
            self._lognormal.append((full, logs[known.tolist()]))

    def _curve(self, name: str, curve: Selectivity) -> ca.SX:
        ages = self.spec.ages
        if curve.form == "linked":
            return self._linked(name)
        by_age = curve.form == "by_age"
        titles = [f"age {age}" for age in ages] if by_age else ["age at half", "slope"]
        values = []
        for title, setting in zip(titles, curve.settings, strict=True):
            value = ca.SX(setting.value)
            if setting.free:
                value = self._bounded(f"{name}, {title}", 1 if by_age else ages[-1], setting.value)
            if setting.free and setting.weight:
                prior = (setting.value, sigma_of(setting.cv), ca.log(value))
                self._add(
                    PENALTIES, f"Prior on {name}, {title}", *prior, year=0, weight=setting.weight
                )
            values.append(value)
        if by_age:
            return ca.horzcat(*values)
        rising = 1 / (1 + ca.exp((values[0] - ca.DM(ages.to_numpy()).T) / values[1]))
        return rising / rising[-1]

    def _linked(self, name: str) -> ca.SX:
        ages = self.spec.ages
        if self._shared is None:
            titles = [f"Selectivity at age {age}, as a share" for age in ages[LINKED_AGES:][:2]]
            self._shared = ca.horzcat(*(self._bounded(title, 1, 0.3) for title in titles))
        # The logarithms sum to zero, so the last is no parameter of its own.
        free = self._unbounded("shape", [f"{name}, age {age}" for age in ages[: LINKED_AGES - 1]])
        logs = ca.vertcat(free, -ca.sum1(free))
        self._add(PENALTIES, SMOOTHING, 1.0, np.sqrt(0.5), logs, year=0)
        young = ca.exp(logs).T
        older = [self._shared[min(n, 1)] * young[-1] for n in range(len(ages) - LINKED_AGES)]
        return ca.horzcat(young, *older)

    def _selected(self, gear: Gear) -> ca.SX:
        return ca.vertcat(*(self.curves[name] for name in gear.curves))

    def _fishing(self, fleet: Gear) -> ca.SX:
        logs = self._unbounded(
            f"f {fleet.name}", [f"F of {fleet.name}, {y}" for y in self.spec.years]
        )
        return ca.repmat(ca.exp(logs), 1, len(self.spec.ages)) * self._selected(fleet)

    def _numbers(self, survival: ca.SX) -> ca.SX:
        spec = self.spec
        recruits = self._unbounded("numbers", [f"Recruits, {year}" for year in spec.years])
        first = self._unbounded(
            "numbers", [f"Fish of age {age}, {spec.years[0]}" for age in spec.ages[1:]]
        )
        if spec.recruitment_cv is not None:
            logs = ca.log(recruits)
            mean = ca.dot(self.counted, logs) / ca.sum1(self.counted)
            self._add(PENALTIES, "Recruitment", 1.0, sigma_of(spec.recruitment_cv), logs - mean)
        rows = [ca.horzcat(recruits[0], first.T)]
        for year in range(1, len(spec.years)):
            left = rows[-1] * survival[year - 1, :]
            rows.append(ca.horzcat(recruits[year], left[:, :-2], left[-2] + left[-1]))
        return ca.vertcat(*rows)

    def _observe(self, mean_numbers: ca.SX) -> None:
        spec = self.spec
        for fleet in spec.fleets:
            self._fit(CATCH, fleet, self.fleet_f[fleet.name] * mean_numbers, spec.offsets.catch)
        for index in spec.indices:
            present = mean_numbers
            if index.timing is not None:
                present = self.numbers * ca.exp(-index.timing * self.z)
            q = ca.exp(self._unbounded(f"q {index.name}", [f"Catchability of {index.name}"]))
            self._fit(INDICES, index, present * self._selected(index), spec.offsets.index, q)
        for tags in spec.tags:
            f: ca.SX = sum(self.fleet_f[name] for name in tags.fleets)
            at_age = highest(f) if tags.age is None else f[:, spec.ages.get_loc(tags.age)]
            self._add(TAGS, tags.name, tags.f, sigma_of(tags.cv), ca.log(at_age))

    def _fit(self, group: str, gear: Gear, fish: ca.SX, offset: float, q: Any = 1) -> None:
        ages, years = list(gear.ages), np.flatnonzero(gear.sizes > 0)

        def amounts(weights: np.ndarray | None) -> ca.SX:
            return (fish if weights is None else fish * ca.DM(weights))[:, ages]

        total = ca.log(q * ca.sum2(amounts(gear.total_weights)) + offset)
        self._add(group, gear.name, gear.total, sigma_of(gear.cv), total, offset=offset)
        if len(years):
            some = amounts(gear.share_weights)[years.tolist(), :]
            shares = some * ca.repmat(1 / ca.sum2(some), 1, len(ages))
            columns = {
                "group": np.repeat(AGES, shares.numel()),
                "component": np.repeat(gear.name, shares.numel()),
                "year": np.repeat(self.spec.years[years], len(ages)),
                "age": np.tile(self.spec.ages[ages], len(years)),
                "observed": gear.shares[years].ravel(),
                "size": np.repeat(gear.sizes[years], len(ages)),
                "weight": np.repeat(self.spec.weights.get((AGES, gear.name), 1.0), shares.numel()),
            }
            self._multinomial.append((columns, ca.vec(shares.T)))

    def derived(self) -> dict[str, ca.SX]:
        """The logarithm of each reported quantity, by year."""
        spec = self.spec
        output = ca.DM(spec.reproduction)

        def per_recruit(z: ca.SX) -> ca.SX:
            alive = ca.exp((1 - spec.spawning_time) * z - ca.cumsum(z, 1)) * output
            return ca.sum2(alive[:, :-1]) + alive[:, -1] / (1 - ca.exp(-z[:, -1]))

        spr = per_recruit(self.z) / per_recruit(self.m)
        span = len(spec.years) - YEARS_AVERAGED + 1
        values = {
            "ssb": ca.sum2(self.numbers * ca.exp(-spec.spawning_time * self.z) * output),
            "f": ca.sum2(self.f[:, list(spec.report_ages)]) / len(spec.report_ages),
            "recruits": self.numbers[:, 0],
            "spr": spr,
            "spr_3yr": sum(spr[lag : lag + span] for lag in range(YEARS_AVERAGED)) / YEARS_AVERAGED,
        }
        return {name: ca.log(value) for name, value in values.items()}


def highest(by_year_and_age: ca.SX) -> ca.SX:
    """Each year's highest value."""
    return ca.vertcat(*map(ca.mmax, ca.vertsplit(by_year_and_age)))


def _gathered(parts: Sequence[tuple[dict[str, Any], ca.SX]]) -> tuple[pd.DataFrame, ca.SX]:
    names = (
        parts[0][0]
        if parts
        else ["group", "component", "year", "age", "observed", "size", "weight"]
    )
    columns = {x: np.concatenate([rows[x] for rows, _ in parts] or [[]]) for x in names}
    return pd.DataFrame(columns), ca.vertcat(ca.SX(0, 1), *(values for _, values in parts))
