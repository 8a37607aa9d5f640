"""The parts of ASAP 3's objective that no estimate depends on."""

from collections.abc import Iterable
from math import lgamma

import numpy as np

from fishmemo.inputs.fishery.asap_file import AsapFile
from fishmemo.models.sca.specification import (
    CATCH,
    INDICES,
    PENALTIES,
    Gear,
    Selectivity,
    Setting,
    Specification,
)

_HALF_LOG = np.log(2 * np.pi) / 2


def constant(file: AsapFile, spec: Specification, unused: Iterable[Selectivity]) -> float:
    """The likelihood constants, and priors on what nothing uses, which end at their middles."""
    curve = spec.recruitment
    idle = [x for some in unused for x in some.settings]
    if not spec.has_curve:
        idle.append(curve.steepness)
    total = sum(x.weight * np.log(np.log1p(x.cv**2)) / 2 for x in idle if x.free)
    if file.values["Use Likelihood Constants"] != 1:
        return float(total)
    gears = (*spec.fleets, *spec.indices)
    priors = [x for some in spec.selectivities.values() for x in some.settings] + idle
    priors += [x for gear in gears for x in (gear.level, gear.steps) if x]
    priors += [curve.unfished, spec.first_numbers.setting]
    if spec.has_curve:
        priors.append(curve.steepness)
    total += sum(map(_of_prior, priors))
    if spec.recruitment_cv is not None:
        total += spec.weights[PENALTIES, "Recruitment"] * len(spec.years) * _HALF_LOG
    for place, gear in enumerate(gears):
        group = CATCH if place < len(spec.fleets) else INDICES
        total += spec.weights[group, gear.name] * _of_totals(gear).sum()
        if gear.releases:
            # ASAP keeps only the last year's constant for discards.
            dead = gear.releases.dead
            total += spec.weights[CATCH, dead.name] * _of_totals(dead)[-1:].sum()
    return float(total + _of_compositions(file))


def _of_prior(setting: Setting) -> float:
    used = setting.free and setting.weight
    return float(setting.weight * (_HALF_LOG + np.log(setting.value))) if used else 0.0


def _of_totals(gear: Gear) -> np.ndarray:
    return np.asarray(_HALF_LOG + np.log(gear.total[gear.total > 1e-15]))


def _of_compositions(file: AsapFile) -> float:
    """The multinomial coefficients, of samples rounded to whole fish."""
    v, parts = file.values, []
    for kind, data in (("Catch", v["Catch Data"]), ("Discard", v["Discards Data"])):
        for n, rows in enumerate(data):
            ages = slice(int(v["Fleet Start Age"][n]) - 1, int(v["Fleet End Age"][n]))
            parts.append(
                (rows[:, ages] * (rows[:, -1:] > 0), v[f"{kind} Effective Sample Size"][:, n])
            )
    for n in np.flatnonzero(v["Use Index"] * v["Estimate Proportion"]).tolist():
        rows, ages = (
            v["Index Data"][n],
            slice(int(v["Index Start Age"][n]) - 1, int(v["Index End Age"][n])),
        )
        parts.append((rows[:, 3:][:, ages], rows[:, -1] * (rows[:, 1] > 0)))
    total = 0.0
    for amounts, sizes in parts:
        for row, size in zip(amounts[sizes > 0], sizes[sizes > 0], strict=True):
            fish = size * row / row.sum() + 0.5 if row.sum() > 0 else []
            total += sum(lgamma(int(x) + 1) for x in fish) - lgamma(int(size) + 1)
    return total
