"""The curves of selectivity, as CasADi expressions."""

import casadi as ca
import numpy as np

from fishmemo.models.sca.specification import LINKED_AGES, PENALTIES, SMOOTHING, Setting
from fishmemo.models.sca.terms import Terms

_LOGISTIC = ("age at half", "slope", "age at half of the fall", "slope of the fall")
# A logistic curve is cut off at this exponent, so that a knife's edge has finite derivatives.
_STEEPEST = 60


def curves(terms: Terms) -> dict[str, ca.SX]:
    """Each curve that a gear uses, as a row by age."""
    spec, found, shared = terms.spec, {}, None
    ages = spec.ages.to_numpy() if spec.curve_ages is None else spec.curve_ages
    for name in dict.fromkeys(c for gear in (*spec.fleets, *spec.indices) for c in gear.curves):
        curve = spec.selectivities[name]
        if curve.form == "linked":
            titles = (f"Selectivity at age {x}, as a share" for x in spec.ages[LINKED_AGES:][:2])
            shared = shared or [terms.bounded(title, Setting(0.3, True), 1) for title in titles]
            found[name] = _linked(terms, name, shared)
        elif curve.form == "by_age":
            pairs = zip(spec.ages, curve.settings, strict=True)
            found[name] = ca.horzcat(*(terms.bounded(f"{name}, age {a}", x, 1) for a, x in pairs))
        else:
            named = zip(_LOGISTIC, curve.settings, strict=False)
            half, slope, *fall = (terms.bounded(f"{name}, {a}", x, ages[-1]) for a, x in named)
            rising = _logistic(half - ca.DM(ages).T, slope)
            whole = rising * _logistic(ca.DM(ages).T - fall[0], fall[1]) if fall else rising
            found[name] = whole / (ca.mmax(whole) if fall else whole[-1])
    return found


def _logistic(short: ca.SX, slope: ca.SX) -> ca.SX:
    return 1 / (1 + ca.exp(ca.fmin(short / (slope + 1e-12), _STEEPEST)))


def _linked(terms: Terms, name: str, shared: list[ca.SX]) -> ca.SX:
    ages = terms.spec.ages
    # The logarithms sum to zero, so the last is no parameter of its own.
    free = terms.unbounded("shape", [f"{name}, age {age}" for age in ages[: LINKED_AGES - 1]])
    logs = ca.vertcat(free, -ca.sum1(free))
    terms.add(PENALTIES, SMOOTHING, 1.0, np.sqrt(0.5), logs, year=0, normed=False)
    young = ca.exp(logs).T
    older = [shared[min(n, 1)] * young[-1] for n in range(len(ages) - LINKED_AGES)]
    return ca.horzcat(young, *older)
