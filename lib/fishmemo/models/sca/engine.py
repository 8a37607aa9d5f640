"""Fit a catch-at-age model by maximum likelihood."""

import numpy as np

from fishmemo.models.sca.case import Case
from fishmemo.models.sca.compiled import Compiled
from fishmemo.models.sca.fit import Fit
from fishmemo.models.sca.minimize import Minimum, improved, minimize
from fishmemo.models.sca.restarts import doubtful_curves
from fishmemo.models.sca.terms import BOUNDED

_LEAST_GAIN, _MOST_PASSES = 1e-4, 5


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

    def restarted(best: Minimum) -> Minimum:
        """The best minimum that is found by starting each doubtful curve from elsewhere."""
        for moving, new in doubtful_curves(model, at(best.point).copy(), thorough=start is None):
            tried = at(best.point).copy()
            tried[list(new)] = list(new.values())
            point, value = improved(objective, tried[free], moving[free])
            if value < best.value - _LEAST_GAIN or not best.reached:
                again = search(point)
                if again.reached and (again.value < best.value or not best.reached):
                    best = again
        return best

    found = search(angles[free], start.minimum if start and (start.free == free).all() else None)
    # A better minimum can leave another curve in doubt, so the curves are judged again there.
    for _ in range(_MOST_PASSES):
        last, found = found, restarted(found)
        if not found.value < last.value - _LEAST_GAIN:
            break
    return Fit(model, case, inputs, at(found.point), free, found)
