"""Inside the kernel: record each file that the notebook opens and each folder that it lists."""

import os
import site
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from fishmemo.pipeline.freshness import LIBRARY

_SYSTEM = ("/proc", "/sys", "/dev", "/etc", "/usr/share", "/usr/lib", "/System", "/Library")
_WRITING = os.O_WRONLY | os.O_TRUNC | os.O_EXCL


class Reads:
    """What has been read since this was made, apart from Python's and the system's files."""

    def __init__(self, ignored: Iterable[str]) -> None:
        self.files: dict[str, list[int] | None] = {}
        self.folders: set[str] = set()
        self._written: set[str] = set()
        roots = [sys.prefix, sys.base_prefix, site.getusersitepackages(), str(LIBRARY), *_SYSTEM]
        # A workspace may lie inside one of these, as /usr/src does under the prefix /usr.
        roots = [root for root in roots if not Path.cwd().is_relative_to(root)]
        roots += [*site.getsitepackages(), os.path.dirname(os.__file__), *ignored]
        self._ignored = tuple(os.path.join(root, "") for root in roots)
        sys.addaudithook(self._hook)

    def note_modules(self) -> None:
        """Add the analyst's own modules, which Python may have loaded from compiled copies."""
        for module in list(sys.modules.values()):
            if isinstance(file := getattr(module, "__dict__", {}).get("__file__"), str):
                self._opened(file, os.O_RDONLY)

    def _hook(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open":
            self._opened(arguments[0], arguments[2])
        elif event == "sqlite3.connect":
            self._opened(arguments[0], os.O_RDONLY)
        elif event in ("os.listdir", "os.scandir"):
            importing = "importlib" in sys._getframe(1).f_code.co_filename
            if not importing and (path := self._path(arguments[0] or ".")):
                self.folders.add(path)

    def _opened(self, name: Any, flags: int) -> None:
        path = self._path(name)
        if path is None or path in self._written or path.endswith(".pyc") or "<" in path:
            return
        if flags & _WRITING:
            self._written.add(path)
        elif path not in self.files and not os.path.isdir(path):
            self.files[path] = stamp(path)

    def _path(self, name: Any) -> str | None:
        if not isinstance(name, str | bytes | os.PathLike):
            return None
        path = os.path.abspath(os.fsdecode(name))
        return None if os.path.join(path, "").startswith(self._ignored) else path


def stamp(path: str) -> list[int] | None:
    """A file's size and time of change, to tell whether it changed while a notebook ran."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return [status.st_size, status.st_mtime_ns]
