"""Minimize a smooth function with quasi-Newton steps, rescaled from time to time by its Hessian.

The gradient is exact, and the Hessian is its differences. Building an exact Hessian, or loading a
library's optimizer, takes longer than a small model's whole search.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

Objective = Callable[[np.ndarray], tuple[float, np.ndarray]]

# A minimum is reached when a Newton step would gain less than this.
TOLERANCE = 1e-6
# A direction is flat if its curvature is below this, once each parameter's own is scaled to 1.
FLAT = 1e-8
# A parameter is unseen if, with the others free to follow, its slope and curvature are below this.
UNSEEN = 1e-3
_ROUNDS, _STEPS, _POLISHES, _LONGEST_STEP = 25, 300, 2, 0.1


@dataclass(frozen=True)
class Minimum:
    """Where a search ended. `gain` is what a further Newton step would bring.

    `root @ root.T` is the inverse of the Hessian if that is `definite`, without the parameters that
    are `held`. Each column of `unseen` is the way that all would move with one of those. `flattest`
    is the direction of least curvature, and `scale` each parameter's error with the others fixed.
    """

    point: np.ndarray
    value: float
    gradient: np.ndarray
    root: np.ndarray
    definite: bool
    flattest: np.ndarray
    scale: np.ndarray
    held: np.ndarray
    unseen: np.ndarray

    @property
    def gain(self) -> float:
        return float(np.sum((self.gradient @ self.root) ** 2) / 2)

    @property
    def reached(self) -> bool:
        return self.definite and self.gain < TOLERANCE


def minimize(
    objective: Objective, start: np.ndarray, holdable: np.ndarray, like: Minimum | None = None
) -> Minimum:
    """The minimum near a start. That of a `like` problem saves the first Hessian.

    The `holdable` parameters may be held where the others can stand in for them.
    """
    found = like or _examine(objective, start, None, holdable)
    point, last = start, np.inf
    for _ in range(_ROUNDS):
        point = _descend(objective, point, found.root)
        found = _examine(objective, point, found.scale, holdable)
        if found.reached or not last - found.value > 1e-13:
            break
        last = found.value
        if not found.definite and found.gain < 1e-3:
            # A saddle, such as a bound that the data would leave, has no slope to follow.
            way = found.root[:, 0] / np.abs(found.root[:, 0]).max()
            tried = [point + side * step * way for step in 5.0 ** -np.arange(7) for side in (1, -1)]
            point = min(tried, key=lambda x: np.nan_to_num(objective(x)[0], nan=np.inf))
    for _ in range(_POLISHES if found.reached else 0):
        point = found.point - found.root @ (found.gradient @ found.root)
        value, gradient = objective(point)
        closer = replace(found, point=point, value=value, gradient=gradient)
        if closer.gain < found.gain and closer.value < found.value + 1e-9:
            found = closer
    return found


def improved(
    objective: Objective, start: np.ndarray, moving: np.ndarray
) -> tuple[np.ndarray, float]:
    """A quick descent in which only some parameters move, and the value that it comes to."""
    point = start.copy()

    def partial(some: np.ndarray) -> tuple[float, np.ndarray]:
        point[moving] = some
        value, gradient = objective(point)
        return value, gradient[moving]

    if not moving.any():
        return point, np.inf
    root = _examine(partial, start[moving], None, moving[moving]).root
    return point, partial(_descend(partial, start[moving], root, 1e-5))[0]


def slopes(
    function: Callable[[np.ndarray], np.ndarray], point: np.ndarray, scale: np.ndarray
) -> np.ndarray:
    """The Jacobian by central differences, over a thousandth of each parameter's error."""
    steps = np.clip(1e-3 * scale, 1e-9, 1e-5)
    rises = [function(point + step) - function(point - step) for step in np.diag(steps)]
    return np.array(rises).T / (2 * steps)


def _examine(
    objective: Objective, point: np.ndarray, scale: np.ndarray | None, holdable: np.ndarray
) -> Minimum:
    """With no `scale`, the Hessian is only rough."""
    value, gradient = objective(point)
    if scale is None:
        hessian = (
            np.array([objective(x)[1] - gradient for x in point + 1e-7 * np.eye(len(point))]) / 1e-7
        )
    else:
        hessian = slopes(lambda x: objective(x)[1], point, scale)
    finite = bool(np.isfinite(hessian).all())
    hessian = (hessian + hessian.T) / 2 if finite else np.eye(len(point))
    own = 1 / np.sqrt(np.maximum(np.abs(np.diag(hessian)), 1e-12))

    def judged(held: np.ndarray, unseen: np.ndarray) -> Minimum:
        some = np.ix_(~held, ~held)
        curvatures, directions = np.linalg.eigh((hessian * np.outer(own, own))[some])
        definite = finite and curvatures[0] > FLAT
        # Far from the minimum, slight curvatures would send the first step much too far.
        used = curvatures if definite else np.maximum(np.abs(curvatures), 1e-4)
        every = np.zeros((len(point), len(used)))
        every[~held] = directions
        root = own[:, None] * every / np.sqrt(used)
        return Minimum(point, value, gradient, root, definite, every[:, 0], own, held, unseen)

    if finite and scale is not None:
        found = judged(*_unseen(hessian, gradient, holdable))
        if found.reached or not found.held.any():
            return found
    return judged(np.zeros(len(point), dtype=bool), np.zeros((len(point), 0)))


def _unseen(
    hessian: np.ndarray, gradient: np.ndarray, holdable: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Which parameters to hold, and the way that all would move with each.

    The others are freed first, and then these, the best seen first, for as long as one is seen.
    """
    own, ways = np.abs(np.diag(hessian)), np.eye(len(hessian))
    held, limit = holdable | (own < UNSEEN), np.maximum(UNSEEN, 1e-6 * own)
    try:
        ways[np.ix_(~held, held)] = -np.linalg.solve(
            hessian[np.ix_(~held, ~held)], hessian[np.ix_(~held, held)]
        )
    except np.linalg.LinAlgError:
        held[:] = False
    while held.any():
        some = ways[:, held]
        left = some.T @ hessian @ some
        seen = np.maximum(np.abs(np.diag(left)) / limit[held], np.abs(gradient @ some) / UNSEEN)
        if seen[best := seen.argmax()] < 1:
            break
        ways[:, held] -= np.outer(some[:, best], left[best] / (left[best, best] or np.inf))
        held[np.flatnonzero(held)[best]] = False
    return held, ways[:, held]


def _descend(
    objective: Objective, point: np.ndarray, root: np.ndarray, least_gain: float = 1e-10
) -> np.ndarray:
    """The method of Broyden, Fletcher, Goldfarb and Shanno, from an inverse Hessian's root."""
    root = root / np.maximum(1, np.abs(root).max(axis=0) / _LONGEST_STEP)
    inverse, (value, gradient) = root @ root.T, objective(point)
    for _ in range(_STEPS):
        way = -inverse @ gradient
        if not (slope := gradient @ way) < -least_gain:
            break
        longest = _LONGEST_STEP / np.abs(way).max()
        length = min(1.0, longest)
        while not (after := objective(point + length * way))[0] <= value + 1e-4 * length * slope:
            if (length := length / 4) * slope > -1e-12:
                return point
        while after[1] @ way < 0.9 * slope and 4 * length <= longest:
            if not (farther := objective(point + 4 * length * way))[0] < after[0]:
                break
            length, after = 4 * length, farther
        step, change = length * way, after[1] - gradient
        point, (value, gradient) = point + step, after
        if (bend := step @ change) > 0:
            moved = inverse @ change
            pair = np.array([step / bend, (1 + change @ moved / bend) * step / 2 - moved])
            inverse += pair.T @ pair[::-1]
    return point
