"""Inside the kernel: the variables as each cell of prose found them, to fill new prose from."""

import copy
import random
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FunctionType, ModuleType
from typing import Any, NoReturn
from unittest import mock

import numpy as np
import pandas as pd
from matplotlib.artist import Artist

_SHELL = {"In", "Out", "exit", "quit", "get_ipython", "open"}
_GENERATORS = (np.random.Generator, np.random.RandomState, random.Random)
_MOST_SECONDS = 0.03


class NotKept(BaseException):
    """Prose used a value that has no copy, so the notebook must run again."""


class _Lost:
    def _refuse(self, *_: Any) -> NoReturn:
        raise NotKept

    __getattr__ = __getitem__ = __call__ = __iter__ = __len__ = __bool__ = _refuse
    __str__ = __float__ = __eq__ = __contains__ = _refuse


class Snapshots:
    """Copies of a notebook's variables, by the number of cells that had run."""

    def __init__(self, variables: dict[str, Any], is_own: Callable[[Any], bool]) -> None:
        self._variables, self._is_own = variables, is_own
        self._kept: dict[int, dict[str, Any]] = {0: {}}
        self._slow: set[int] = set()

    def take(self, count: int) -> None:
        if count in self._kept:
            return
        seen: dict[int, Any] = {id(self._variables): self._variables}
        # pandas copies a frame's data only when one of the two is changed.
        with mock.patch.object(
            pd.DataFrame.__base__, "__deepcopy__", lambda x, _: x.copy(deep=False)
        ):
            self._kept[count] = {x: self._copied(self._variables[x], seen) for x in self._own()}

    @contextmanager
    def as_after(self, count: int | None) -> Iterator[None]:
        """Put a copy in place, where the notebook's functions find it too. None is the last."""
        if count is not None and count not in self._kept:
            raise NotKept
        now = {name: self._variables.pop(name) for name in self._own()}
        self._variables.update(self._kept[max(self._kept) if count is None else count])
        try:
            yield
        finally:
            for name in self._own():
                del self._variables[name]
            self._variables.update(now)

    def _own(self) -> list[str]:
        return [
            x
            for x in self._variables
            if x not in _SHELL and not x.startswith(("__", "_i", "_oh", "_dh"))
        ]

    def _copied(self, value: Any, seen: dict[int, Any]) -> Any:
        if isinstance(value, ModuleType):
            return value if value.__name__.startswith("fishmemo") else _Lost()
        if type(value).__module__ == "typing":
            return value
        own_class = isinstance(value, type) and value.__module__ == "__main__"
        closure = isinstance(value, FunctionType) and value.__closure__
        # The analyst's own module may keep a state of its own, and a generator's moves on with use.
        home = sys.modules.get(getattr(value, "__module__", None) or "")
        stateful = isinstance(value, _GENERATORS) or self._is_own(getattr(home, "__file__", None))
        if own_class or closure or stateful or isinstance(value, Artist) or id(value) in self._slow:
            return _Lost()
        start, known = time.perf_counter(), len(seen)
        try:
            return copy.deepcopy(value, seen)
        except Exception:
            # A copy that was left half made must not serve another variable.
            for key in list(seen)[known:]:
                del seen[key]
            return _Lost()
        finally:
            if time.perf_counter() - start > _MOST_SECONDS:
                self._slow.add(id(value))
