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


def doubtful_curves(
    model: Compiled, angles: np.ndarray, thorough: bool
) -> Iterator[tuple[np.ndarray, dict[int, float]]]:
    """For each other start: the parameters to search again, and the new angles of some of them."""
    spec, table = model.spec, model.parameters
    names, kind = table["name"].tolist(), table["kind"].to_numpy()
    middle, half = table["middle"].to_numpy(), table["half"].to_numpy()
    for name, curve in spec.selectivities.items():
        own = {
            n: names.index(x) for n, part in enumerate(_PARTS) if (x := f"{name}, {part}") in names
        }
        values = {n: middle[x] + half[x] * np.sin(angles[x]) for n, x in own.items()}
        starts = (
            [_blunted(values)] if any(n % 2 and x < _KNIFE_EDGE for n, x in values.items()) else []
        )
        bounded = any(abs(np.sin(angles[x])) > 0.999 for x in own.values())
        if thorough and own and (bounded or curve.form == "double_logistic"):
            ages = len(spec.ages)
            usual = (
                (1, _BLUNT, ages / 2, 2),
                (ages / 2, 1, 0.8 * ages, 1),
                (0.9 * ages, 2, 0.9 * ages, 0.5),
            )
            starts += [{n: x[n] for n in own} for x in usual[: 3 if len(own) > 2 else 2]]
        gears = [x.name for x in (*spec.fleets, *spec.indices) if name in x.curves]
        # The level of F or of catchability must be free to follow the curve.
        moving = np.isin(kind, [f"{level} {gear}" for level in "fq" for gear in gears])
        for start in starts:
            moving[list(own.values())] = True
            yield (
                moving,
                {
                    own[n]: np.arcsin(np.clip((x - middle[own[n]]) / half[own[n]], -0.99, 0.99))
                    for n, x in start.items()
                },
            )


def _blunted(values: dict[int, float]) -> dict[int, float]:
    """Each knife's edge as a slope, with about the same value at the nearest age."""
    found = {}
    for slope in (n for n, x in values.items() if n % 2 and x < _KNIFE_EDGE):
        found[slope] = _BLUNT
        if (half := values.get(slope - 1)) is not None:
            age = max(1, round(half))
            found[slope - 1] = age + _BLUNT * np.clip(
                (half - age) / max(values[slope], 1e-9), -2, 2
            )
    return found
