"""The parameters of a catch-at-age model, and the terms of its objective, as they are declared."""

from collections.abc import Sequence
from typing import Any

import casadi as ca
import numpy as np
import pandas as pd

from fishmemo.models.sca.specification import PENALTIES, Setting, Specification

# Logarithms may move this far from their starting values.
LOG_RANGE = 18.0
# The kinds of parameter that are estimated as they are, between bounds.
BOUNDED = ("selectivity", "steepness")


def sigma_of(cv: Any) -> Any:
    """The standard deviation of a logarithm, from a coefficient of variation."""
    return np.sqrt(np.log1p(np.square(cv)))


class Terms:
    """Collects parameters and data.

    Most parameters are `middle + half * sin(angle)`, which keeps them within bounds with no
    constraint. A number of fish is `exp(middle) * sinh(angle)²`, which acts as a logarithm, yet has
    a true minimum at zero for an age that was never seen. The middles are inputs, so that the data
    can set the scales.
    """

    def __init__(self, spec: Specification) -> None:
        self.spec = spec
        self.rows: list[tuple[str, str, float, float, float]] = []
        self.angles: list[ca.SX] = []
        self.middles: list[ca.SX] = []
        self.lognormal: list[tuple[dict[str, Any], ca.SX]] = []
        self.multinomial: list[tuple[dict[str, Any], ca.SX]] = []

    def _new(
        self, kind: str, names: Sequence[str], middle: float, half: float, start: float
    ) -> ca.SX:
        angle, center = (ca.SX.sym(x, len(names)) for x in ("angle", "middle"))
        self.rows += [(name, kind, middle, half, start) for name in names]
        self.angles.append(angle)
        self.middles.append(center)
        if kind == "numbers":
            return ca.exp(center) * ca.sinh(angle) ** 2
        return center + half * ca.sin(angle)

    def unbounded(self, kind: str, names: Sequence[str]) -> ca.SX:
        """Logarithms, or for the kind `numbers` the fish themselves."""
        return self._new(kind, names, 0, LOG_RANGE, 0)

    def bounded(
        self, name: str, setting: Setting, most: float, least: float = 0, kind: str = "selectivity"
    ) -> ca.SX:
        """A parameter between bounds, with any prior, or else its fixed value."""
        if not setting.free:
            return ca.SX(setting.value)
        room = most - least
        inside = min(max(setting.value, least + 0.02 * room), most - 0.02 * room)
        value = self._new(kind, [name], least + room / 2, room / 2, inside)
        self.prior(f"Prior on {name}", setting, ca.log(value))
        return value

    def prior(self, name: str, setting: Setting, logs: ca.SX, year: Any = 0) -> None:
        """A lognormal prior on one value or on several, which share one constant."""
        if setting.free and setting.weight and logs.numel():
            more = {"year": year, "weight": setting.weight, "normed": np.arange(logs.numel()) == 0}
            self.add(PENALTIES, name, setting.value, sigma_of(setting.cv), logs, **more)

    def tilt(self, name: str, values: ca.SX, weight: float, year: Any = 0) -> None:
        """Add values to the objective as they are."""
        self.add(PENALTIES, name, 1.0, np.inf, values, year=year, weight=weight, normed=False)

    def add(
        self, group: str, name: str, observed: Any, sigma: Any, logs: ca.SX, **more: Any
    ) -> None:
        """Add the lognormal data that are not missing. By default there is one for each year."""
        columns = {"group": group, "component": name, "year": self.spec.years, "offset": 0.0}
        columns["weight"] = self.spec.weights.get((group, name), 1.0)
        columns |= {"observed": observed, "sigma": sigma, "normed": True, **more}
        count = logs.numel()
        known = np.flatnonzero(~np.isnan(np.broadcast_to(observed, count)))
        full = {key: np.broadcast_to(x, count)[known] for key, x in columns.items()}
        if len(known):
            self.lognormal.append((full, logs if len(known) == count else logs[known.tolist()]))


def gathered(parts: Sequence[tuple[dict[str, Any], ca.SX]]) -> tuple[pd.DataFrame, ca.SX]:
    """Terms as one table, and the expressions that go with its rows."""
    names = (
        parts[0][0]
        if parts
        else ["group", "component", "year", "age", "observed", "size", "weight"]
    )
    columns = {x: np.concatenate([rows[x] for rows, _ in parts] or [[]]) for x in names}
    return pd.DataFrame(columns), ca.vertcat(ca.SX(0, 1), *(values for _, values in parts))
