"""Minimize a smooth function with quasi-Newton steps, rescaled from time to time by its Hessian."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy import optimize

Objective = Callable[[np.ndarray], tuple[float, np.ndarray]]

# A minimum is reached when a Newton step would gain less than this.
TOLERANCE = 1e-6
# A direction is flat if its curvature is below this, once each parameter's own is scaled to 1.
FLAT = 1e-9
_ROUNDS, _STEPS, _POLISHES = 25, 80, 2


@dataclass(frozen=True)
class Minimum:
    """Where a search ended. `gain` is what a further Newton step would bring.

    `root @ root.T` is the inverse of the Hessian if that is `definite`. `flattest` is the direction
    of least curvature.
    """

    point: np.ndarray
    value: float
    gradient: np.ndarray
    root: np.ndarray
    definite: bool
    flattest: np.ndarray

    @property
    def gain(self) -> float:
        return float(np.sum((self.gradient @ self.root) ** 2) / 2)

    @property
    def reached(self) -> bool:
        return self.definite and self.gain < TOLERANCE


def minimize(
    objective: Objective,
    hessian: Callable[[np.ndarray], np.ndarray],
    start: np.ndarray,
    root: np.ndarray | None = None,
) -> Minimum:
    """The minimum near a start. A `root` from a like problem saves the first Hessian."""
    point = start if root is None else _descend(objective, start, root)
    last = np.inf
    for _ in range(_ROUNDS):
        found = _examine(objective, hessian(point), point)
        if found.reached or not last - found.value > 1e-13:
            break
        last = found.value
        if not found.definite and found.gain < 1e-3:
            # A saddle, such as a bound that the data would leave, has no slope to follow.
            way = found.root[:, 0] / np.abs(found.root[:, 0]).max()
            tried = [point + side * step * way for step in 5.0 ** -np.arange(7) for side in (1, -1)]
            point = min(tried, key=lambda x: objective(x)[0])
        point = _descend(objective, point, found.root)
    for _ in range(_POLISHES if found.reached else 0):
        point = found.point - found.root @ (found.gradient @ found.root)
        value, gradient = objective(point)
        closer = replace(found, point=point, value=value, gradient=gradient)
        if closer.gain < found.gain and closer.value < found.value + 1e-9:
            found = closer
    return found


def _examine(objective: Objective, hessian: np.ndarray, point: np.ndarray) -> Minimum:
    finite = bool(np.isfinite(hessian).all())
    hessian = hessian if finite else np.eye(len(point))
    scale = 1 / np.sqrt(np.maximum(np.abs(np.diag(hessian)), 1e-12))
    curvatures, directions = np.linalg.eigh(hessian * np.outer(scale, scale))
    definite = finite and curvatures[0] > FLAT
    # Far from the minimum, slight curvatures would send the first step much too far.
    used = curvatures if definite else np.maximum(np.abs(curvatures), 1e-4)
    root = scale[:, None] * directions / np.sqrt(used)
    return Minimum(point, *objective(point), root, definite, directions[:, 0])


def _descend(objective: Objective, start: np.ndarray, root: np.ndarray) -> np.ndarray:
    def scaled(step: np.ndarray) -> tuple[float, np.ndarray]:
        value, gradient = objective(start + root @ step)
        return (value, gradient @ root) if np.isfinite(value) else (1e30, 0 * step)

    # No one direction may move a parameter by more than this at a unit step.
    root = root / np.maximum(1, np.abs(root).max(axis=0) / 0.1)
    options = {"maxiter": _STEPS, "maxcor": 20, "ftol": 0, "gtol": 3e-6}
    return (
        start
        + root
        @ optimize.minimize(scaled, 0 * start, jac=True, method="L-BFGS-B", options=options).x
    )
