"""Makes the names in `old_names.py` work at their old paths, by a hook on Python's imports.

A name is looked up only when it is used, so today's code loads none of the old definitions.
"""

import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pkgutil import resolve_name
from types import ModuleType
from typing import Any

from fishmemo.released.old_names import ATTRIBUTES, MODULES, NAMES


def install() -> None:
    """Put the hook before Python's own ways of finding a module."""
    if _Finder not in sys.meta_path:
        sys.meta_path.insert(0, _Finder)


class _Finder:
    @staticmethod
    def find_spec(
        name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if not any(name in listed for listed in (MODULES, NAMES, ATTRIBUTES)):
            return None
        spec = PathFinder.find_spec(name, path)
        if spec is None or spec.origin is None:
            return ModuleSpec(name, _GoneModule(name, ""))
        spec.loader = _LiveModule(name, spec.origin)
        return spec


class _LiveModule(SourceFileLoader):
    """Loads a module that still exists, and adds its old names."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        _add_old_names(module)


class _GoneModule(SourceFileLoader):
    """Makes a module that has only old names."""

    def exec_module(self, module: ModuleType) -> None:
        _add_old_names(module)


def _add_old_names(module: ModuleType) -> None:
    path = module.__name__

    def look_up(name: str) -> Any:
        if name in NAMES.get(path, {}):
            return resolve_name(NAMES[path][name])
        if path in MODULES and not name.startswith("__"):
            return getattr(resolve_name(MODULES[path]), name)
        raise AttributeError(f"module {path!r} has no attribute {name!r}")

    vars(module)["__getattr__"] = look_up
    for old, home in ATTRIBUTES.get(path, {}).items():
        owner, name = old.split(".")
        setattr(getattr(module, owner), name, _old_attribute(home))


def _old_attribute(home: str) -> property:
    """`home` is the attribute's new name, or the path of a function of the object that gives it."""
    if ":" in home:
        return property(lambda self: resolve_name(home)(self))
    return property(lambda self: getattr(self, home))
