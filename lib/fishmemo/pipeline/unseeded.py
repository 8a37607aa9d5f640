"""Inside the kernel: whether a notebook drew random numbers that no seed fixes."""

import random
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

CAUSE = "draws random numbers with no seed"


def states() -> dict[str, Any]:
    """Those of Python's and NumPy's shared generators, by their modules' names."""
    _, keys, *rest = np.random.get_state()  # noqa: NPY002
    return {"random": random.getstate(), "numpy.random": (np.asarray(keys).tobytes(), *rest)}


class Draws:
    """`is_own` tells the analyst's files from a library's, whose own draws are its business."""

    def __init__(self, is_own: Callable[[Any], bool]) -> None:
        self._is_own = is_own
        self.clear()
        generators: Any = sys.modules["numpy.random.bit_generator"]
        generators.randbits = self._heard(generators.randbits, self._from_entropy)
        for name in self._start:
            module: Any = sys.modules[name]
            module.seed = self._heard(module.seed, lambda *seed, name=name: self._seed(name, seed))

    def clear(self) -> None:
        self._start, self._seeded, self._entropy = states(), set[str](), False

    @property
    def unseeded(self) -> bool:
        used = {name for name, state in states().items() if state != self._start[name]}
        return self._entropy or bool(used - self._seeded)

    def _heard(self, function: Callable[..., Any], listener: Callable[..., None]) -> Any:
        def calling(*given: Any, **named: Any) -> Any:
            listener(*given, *named.values())
            return function(*given, **named)

        return calling

    def _seed(self, name: str, seed: tuple[Any, ...]) -> None:
        if seed and seed[0] is not None:
            self._seeded.add(name)

    def _from_entropy(self, *_: Any) -> None:
        caller = sys._getframe(2).f_globals
        self._entropy |= caller.get("__name__") == "__main__" or self._is_own(
            caller.get("__file__")
        )
