"""Fit a catch-at-age model by maximum likelihood."""

import numpy as np

from fishmemo.models.sca.case import Case
from fishmemo.models.sca.compiled import Compiled
from fishmemo.models.sca.fit import Fit
from fishmemo.models.sca.minimize import minimize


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

    found = minimize(
        objective,
        lambda point: model.hessian(at(point), inputs)[np.ix_(free, free)],
        angles[free],
        start.minimum.root if start is not None and (start.free == free).all() else None,
    )
    return Fit(model, case, inputs, at(found.point), free, found)
