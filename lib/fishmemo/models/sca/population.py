"""Recruits, the first year's fish and their survivors, as CasADi expressions."""

from collections.abc import Callable

import casadi as ca
import numpy as np

from fishmemo.models.sca.specification import PENALTIES, Specification
from fishmemo.models.sca.terms import Terms, sigma_of

_LEAST_STEEPNESS = 0.20001
_FIRST = "Prior on the first year's fish"


def per_recruit(spec: Specification, z: ca.SX) -> ca.SX:
    """The spawning output of a recruit under each year's total mortality."""
    alive = ca.exp((1 - spec.spawning_time) * z - ca.cumsum(z, 1)) * ca.DM(spec.reproduction)
    return ca.sum2(alive[:, :-1]) + alive[:, -1] / (1 - ca.exp(-z[:, -1]))


def numbers(terms: Terms, m: ca.SX, z: ca.SX, survival: ca.SX, counted: ca.SX) -> ca.SX:
    """Fish by year and age. `counted` is 1 for each year that has data."""
    spec, curve = terms.spec, terms.spec.recruitment
    years = spec.years
    unfished = 1 if curve.in_recruits else per_recruit(spec, m)[-1]
    if spec.has_curve:
        recruits, deviations = _on_curve(terms, per_recruit(spec, m)[-1], counted)
        spawning = ca.exp(-spec.spawning_time * z) * ca.DM(spec.reproduction)
    else:
        free = terms.unbounded("numbers", [f"Recruits, {year}" for year in years])
        level = ca.dot(counted, ca.log(free)) / ca.sum1(counted)
        deviations = ca.log(free) - level
        terms.prior("Prior on the unexploited stock", curve.unfished, level + ca.log(unfished))
    first, rows = spec.first_numbers, list[ca.SX]()
    if first.setting.free or first.values is None:
        names = [f"Fish of age {age}, {years[0]}" for age in spec.ages[1:]]
        older = terms.unbounded("numbers", names).T
    else:
        older = ca.SX(ca.DM(first.values[1:]).T)
    for year in range(len(years)):
        if year:
            left = rows[-1] * survival[year - 1, :]
            older = ca.horzcat(left[:, :-2], left[-2] + left[-1])
        if not spec.has_curve:
            rows.append(ca.horzcat(free[year], older))
            continue
        # The first recruits come from their own year's older fish, for want of a year before.
        parents = rows[-1] * spawning[year - 1, :] if year else older * spawning[0, 1:]
        rows.append(ca.horzcat(recruits(ca.sum2(parents)) * ca.exp(deviations[year]), older))
    found = ca.vertcat(*rows)
    _penalties(terms, found, deviations, z)
    return found


def _on_curve(
    terms: Terms, unfished: ca.SX, counted: ca.SX
) -> tuple[Callable[[ca.SX], ca.SX], ca.SX]:
    """The curve's recruits from a spawning stock, and each year's deviation from it."""
    curve, years = terms.spec.recruitment, terms.spec.years
    h = terms.bounded("Steepness", curve.steepness, 1, _LEAST_STEEPNESS, "steepness")
    per = 1 if curve.in_recruits else unfished
    recruits = curve.unfished.value / per
    if curve.unfished.free:
        recruits = ca.exp(terms.unbounded("unfished", ["Recruits of the unexploited stock"]))
        terms.prior("Prior on the unexploited stock", curve.unfished, ca.log(recruits * per))
    most, half = 4 * h * recruits / (5 * h - 1), unfished * recruits * (1 - h) / (5 * h - 1)
    deviations = ca.SX.zeros(len(years))
    if curve.deviates:
        # They sum to zero, so the first is no parameter of its own.
        free = ca.vertcat(0, terms.unbounded("deviation", [f"Recruits, {x}" for x in years[1:]]))
        deviations = free - ca.dot(counted, free) / ca.sum1(counted)
    return lambda spawners: most * spawners / (half + spawners), deviations


def _penalties(terms: Terms, found: ca.SX, deviations: ca.SX, z: ca.SX) -> None:
    spec, first = terms.spec, terms.spec.first_numbers
    expected = ca.log(found[:, 0]) - deviations
    if spec.recruitment_cv is not None:
        terms.add(PENALTIES, "Recruitment", 1.0, sigma_of(spec.recruitment_cv), deviations)
        if spec.recruitment.with_constants:
            weight = spec.weights.get((PENALTIES, "Recruitment"), 1.0)
            terms.tilt("Recruitment", expected, weight, spec.years)
    if first.setting.free and first.setting.weight:
        if first.equilibrium or first.values is None:
            about = (expected[0] + z[0, :] - ca.cumsum(z[0, :], 1)).T
            about[-1] -= ca.log(1 - ca.exp(-z[0, -1]))
        else:
            about = ca.SX(ca.DM(np.log(first.values)))
        terms.prior(_FIRST, first.setting, ca.log(found[0, :].T) - about)
        # ASAP counts this part of the density always, and at equilibrium it moves the estimates.
        terms.tilt(_FIRST, ca.sum1(about), first.setting.weight)
