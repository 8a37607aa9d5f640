"""Other places to start a logistic curve from, when its fit may be only a local optimum.

On a knife's edge the next age is fully selected whatever the slope, so a search can stall there.
It can also stall on a bound, and a dome can be drawn in more than one way.
"""

from collections.abc import Iterator

import numpy as np

from fishmemo.models.sca.compiled import Compiled

# A slope below the first, in years, is a knife's edge, and is tried again from the second.
_KNIFE_EDGE, _BLUNT = 0.12, 0.35
_PARTS = ("age at half", "slope", "age at half of the fall", "slope of the fall")
_SLOPES = (_PARTS.index("slope"), _PARTS.index("slope of the fall"))


def doubtful_curves(
    model: Compiled, angles: np.ndarray, thorough: bool
) -> Iterator[tuple[np.ndarray, dict[int, float]]]:
    """Yield each other start for the selectivity curves whose fit is in doubt.

    A start is a mask of the parameters to search again, and the new angles of some of them.
    """
    spec, table = model.spec, model.parameters
    names = table["name"].tolist()
    middle, half = table["middle"].to_numpy(), table["half"].to_numpy()
    for name, curve in spec.selectivities.items():
        rows = _rows_of_parts(name, names)
        values = {part: middle[row] + half[row] * np.sin(angles[row]) for part, row in rows.items()}
        starts = [_blunted(values)] if _knife_edges(values) else []
        on_bound = any(abs(np.sin(angles[row])) > 0.999 for row in rows.values())
        if thorough and rows and (on_bound or curve.form == "double_logistic"):
            starts += _usual_starts(list(rows), len(spec.ages))
        # The level of F or of catchability must be free to follow the curve.
        moving = _levels_of_gears(model, name)
        moving[list(rows.values())] = True
        for start in starts:
            new_angles = {}
            for part, value in start.items():
                row = rows[part]
                sine = (value - middle[row]) / half[row]
                new_angles[row] = np.arcsin(np.clip(sine, -0.99, 0.99))
            yield moving, new_angles


def _rows_of_parts(curve: str, names: list[str]) -> dict[int, int]:
    """The row among the parameters of each estimated part of a curve, by its index in `_PARTS`."""
    wanted = [f"{curve}, {part}" for part in _PARTS]
    return {part: names.index(name) for part, name in enumerate(wanted) if name in names}


def _levels_of_gears(model: Compiled, curve: str) -> np.ndarray:
    """A mask of the parameters that set F or catchability for the gears that use a curve."""
    spec = model.spec
    gears = [gear.name for gear in (*spec.fleets, *spec.indices) if curve in gear.curves]
    kinds = [f"{level} {gear}" for level in ("f", "q") for gear in gears]
    return np.isin(model.parameters["kind"].to_numpy(), kinds)


def _usual_starts(parts: list[int], ages: int) -> list[dict[int, float]]:
    """Values for the estimated parts that select fish early, midway and, for a dome, late."""
    early = (1, _BLUNT, ages / 2, 2)
    midway = (ages / 2, 1, 0.8 * ages, 1)
    late = (0.9 * ages, 2, 0.9 * ages, 0.5)
    shapes = [early, midway, late] if len(parts) > 2 else [early, midway]
    return [{part: shape[part] for part in parts} for shape in shapes]


def _knife_edges(values: dict[int, float]) -> list[int]:
    """The parts of a curve that are slopes, and are steep enough to be a knife's edge."""
    return [part for part, value in values.items() if part in _SLOPES and value < _KNIFE_EDGE]


def _blunted(values: dict[int, float]) -> dict[int, float]:
    """Each knife's edge as a slope, with about the same value at the nearest age."""
    found = {}
    for slope in _knife_edges(values):
        found[slope] = _BLUNT
        if (half := values.get(slope - 1)) is not None:
            age = max(1, round(half))
            found[slope - 1] = age + _BLUNT * np.clip(
                (half - age) / max(values[slope], 1e-9), -2, 2
            )
    return found
