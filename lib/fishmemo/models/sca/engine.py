"""Fit a catch-at-age model by maximum likelihood."""

import numpy as np

from fishmemo.models.sca.case import Case
from fishmemo.models.sca.compiled import Compiled
from fishmemo.models.sca.fit import Fit
from fishmemo.models.sca.minimize import Minimum, minimize
from fishmemo.models.sca.terms import BOUNDED

# A logistic curve with a slope below the first, in years, is tried again from the second.
_KNIFE_EDGE, _BLUNT = 0.12, 0.35


class Model(Compiled):
    """A specification, ready to be fitted to its own `case` or to another."""

    def fit(self, case: Case | None = None, start: Fit | None = None) -> Fit:
        """As `fit_case`."""
        return fit_case(self, case or self.case, start)


def fit_case(model: Compiled, case: Case, start: Fit | None = None) -> Fit:
    """The fit to a case. From a `start`, parameters that it says nothing of stay there."""
    inputs = model.inputs(case)
    angles = (model.start if start is None else start.angles).copy()
    free = np.ones(len(angles), dtype=bool)
    if start is not None:
        free = model.objective(model.start + 0.01, inputs)[1:] != 0

    def at(point: np.ndarray) -> np.ndarray:
        angles[free] = point
        return angles

    def objective(point: np.ndarray) -> tuple[float, np.ndarray]:
        both = model.objective(at(point), inputs)
        return both[0], both[1:][free]

    def search(point: np.ndarray, like: Minimum | None = None) -> Minimum:
        return minimize(
            objective, point, np.isin(model.parameters["kind"].to_numpy()[free], BOUNDED), like
        )

    found = search(angles[free], start.minimum if start and (start.free == free).all() else None)
    if ((blunt := _blunted(model, at(found.point))[free]) != found.point).any():
        again = search(blunt)
        if again.reached and (again.value < found.value - 1e-4 or not found.reached):
            found = again
    return Fit(model, case, inputs, at(found.point), free, found)


def _blunted(model: Compiled, angles: np.ndarray) -> np.ndarray:
    """The angles with each knife's edge made a slope, which keeps its value at the nearest age.

    On a knife's edge the next age is fully selected whatever the slope, so a search can stall
    there.
    """
    middle, half = (model.parameters[x].to_numpy() for x in ("middle", "half"))
    values, found = middle + half * np.sin(angles), angles.copy()
    names = model.parameters["name"].tolist()
    for place, name in enumerate(names):
        if name.endswith((", slope", ", slope of the fall")) and values[place] < _KNIFE_EDGE:
            new = {place: _BLUNT}
            if names[place - 1] == "age at half".join(name.rsplit("slope", 1)):
                age = max(1, round(values[place - 1]))
                new[place - 1] = age + _BLUNT * np.clip(
                    (values[place - 1] - age) / max(values[place], 1e-9), -2, 2
                )
            for where, value in new.items():
                found[where] = np.arcsin(
                    np.clip((value - middle[where]) / half[where], -0.99, 0.99)
                )
    return found
