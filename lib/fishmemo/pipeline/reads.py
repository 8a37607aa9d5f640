"""Inside the kernel: record all that a notebook depends on, and what it does out of our sight."""

import ast
import glob
import os
import re
import site
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from types import FrameType
from typing import Any
from urllib.parse import unquote

from fishmemo.inputs import described, settled, unused_columns
from fishmemo.pipeline import native_readers
from fishmemo.pipeline.freshness import LIBRARY, file_digest, files_below

_SYSTEM = ("/proc", "/sys", "/dev", "/etc", "/usr/share", "/usr/lib", "/System", "/Library")
# Each holds the name of one of Windows' own folders.
_WINDOWS = ("SYSTEMROOT", "PROGRAMFILES", "PROGRAMFILES(X86)", "PROGRAMDATA")
_WRITING = os.O_WRONLY | os.O_TRUNC | os.O_EXCL
_STANDARD = os.path.join(os.path.dirname(os.__file__), "")
_ID = "builtins.id"
_PROCESS = "starts another program"
_NETWORK = "uses the network"
# The events of our own readers, each with the method of `Reads` that hears it.
_OF_READERS = {unused_columns.EVENT: "_passed_over", described.EVENT: "_converted"}
_UNSEEN = {
    **dict.fromkeys(["subprocess.Popen", "os.system", "os.exec", "os.posix_spawn"], _PROCESS),
    **dict.fromkeys(["os.spawn", "os.fork", "os.forkpty", "os.startfile"], _PROCESS),
    **dict.fromkeys(["socket.connect", "socket.getaddrinfo", "socket.sendto"], _NETWORK),
    "_winapi.CreateProcess": _PROCESS,
}
# These ask the system about itself, which no result depends on.
_HOUSEKEEPING = ("importlib", "platform", "ctypes", "uuid", "matplotlib.font_manager", "cpuinfo")
_DRIVERS = ("psycopg", "psycopg2", "pyodbc", "pymssql", "oracledb", "cx_Oracle", "MySQLdb", "rpy2")


class Reads:
    """What has been read since `clear`, apart from Python's and the system's files."""

    def __init__(self, ignored: Iterable[str]) -> None:
        roots = [sys.prefix, sys.base_prefix, site.getusersitepackages(), str(LIBRARY), *_SYSTEM]
        roots += filter(None, map(os.environ.get, _WINDOWS))
        # A workspace may lie inside one of these, as /usr/src does under the prefix /usr.
        roots = [root for root in roots if not Path.cwd().is_relative_to(root)]
        roots += [*site.getsitepackages(), _STANDARD, *ignored]
        self._ignored = tuple(os.path.normcase(os.path.join(root, "")) for root in roots)
        self.clear()
        # Every `id()` is an event, which a plain function passes over faster than a method.
        sys.addaudithook(lambda event, given: None if event == _ID else self._hook(event, given))
        native_readers.watch(self.named)
        self._watch_variables()

    def clear(self) -> None:
        self.files: dict[str, list[int] | None] = {}
        self.folders: set[str] = set()
        self.variables: set[str] = set()
        self.unseen: set[str] = set()
        self.written: set[str] = set()
        # By file and header: the names in each column that no reader of that file has used.
        self.unused_columns: dict[str, dict[str, list[str]]] = {}
        # By file and header: the form of the weights in each saved column that was converted.
        self.converted: dict[str, dict[str, str]] = {}
        self.reading = settled.Watch()
        # The digest that a file had when the notebook, having read it, could first change it.
        self._before: dict[str, str | None] = {}
        self._start = time.time_ns()

    def finish(self, sources: Iterable[str]) -> None:
        """Add what no event told of. `sources` are the code cells."""
        for module in list(sys.modules.values()):
            if isinstance(file := getattr(module, "__dict__", {}).get("__file__"), str):
                self._opened(file, os.O_RDONLY)
        # A C library that we do not know may have read a file that a cell names.
        for text in (text for source in sources for text in _texts(source)):
            if os.path.isfile(text) and os.stat(text).st_mtime_ns < self._start:
                self._opened(text, os.O_RDONLY)
        self.unseen |= {f"uses {name}" for name in _DRIVERS if name in sys.modules}
        for path, digest in list(self._before.items()):
            self.files[path] = stamp(path)
            if file_digest(Path(path)) != digest:
                self.unseen.add(f"reads {os.path.basename(path)} and then changes it")

    def state(self) -> str:
        """Text that changes whenever anything more has been read or written."""
        sets = (
            self.files,
            self.folders,
            self.variables,
            self.unseen,
            self.written,
            self.reading.used,
        )
        return repr([[sorted(x) for x in sets], self.unused_columns, self.converted])

    def is_own(self, file: Any) -> bool:
        """Whether a file is the analyst's."""
        return self._path(file) is not None

    def named(self, text: str, writable: bool = False) -> None:
        """Hear of a file, a folder, a pattern or a query that a C library was given."""
        if re.match(r"\w\w+://", text) and not text.startswith("file:"):
            self.unseen.add(_NETWORK)
        elif os.path.isdir(text):
            for path in files_below(Path(text)):
                (self._listed if path.is_dir() else self._read)(str(path))
        elif os.path.isfile(text):
            self._read(text, writable)
        elif re.fullmatch(r"[^\n']*[*?][^\n' ]*\.\w+", text) and (
            found := glob.glob(text, recursive=True)
        ):
            for name in found:
                self._read(name)
        else:
            for _, quoted in re.findall(r"""(['"])(.+?)\1""", text):
                self.named(quoted, writable)

    def _read(self, name: str, writable: bool = False) -> None:
        self._opened(name, os.O_RDONLY)
        if writable and (path := self._path(name)) in self.files and path not in self._before:
            self._before[path] = file_digest(Path(path))
            # A database keeps its newest rows in a log beside it.
            for log in filter(os.path.isfile, (f"{path}-wal", f"{path}.wal")):
                self._read(log, writable)

    def _listed(self, name: Any) -> None:
        if path := self._path(name):
            self.folders.add(path)

    def _passed_over(self, file: str, titles: list[str], names: dict[str, list[str]]) -> None:
        earlier = self.unused_columns.get(file, titles)
        self.unused_columns[file] = {x: names.get(x, []) for x in titles if x in earlier}

    def _converted(self, file: str, title: str, form: str) -> None:
        self.converted.setdefault(file, {})[title] = form

    def _hook(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open":
            self._opened(arguments[0], arguments[2])
        elif event in _OF_READERS:
            getattr(self, _OF_READERS[event])(*arguments)
        elif event == "sqlite3.connect":
            name = os.fsdecode(arguments[0])
            uri = re.match(r"file:(?://(?:localhost)?)?(?:/(?=\w:))?([^?#]*)", name)
            if name and ":memory:" not in name:
                self._read(unquote(uri[1]) if uri else name, writable=True)
        elif event in ("os.listdir", "os.scandir"):
            if "importlib" not in next(_callers()).f_code.co_filename:
                self._listed(arguments[0] or ".")
        elif event in ("os.rename", "os.remove"):
            self._opened(arguments[event == "os.rename"], os.O_WRONLY)
        elif event in _UNSEEN:
            # Windows makes a pair of sockets, for a program's own use, by connecting to itself.
            if next(_callers()).f_code.co_name.endswith("socketpair"):
                return
            modules = [frame.f_globals.get("__name__", "") for frame in _callers()]
            if "__main__" in modules[:-3] and not any(x.startswith(_HOUSEKEEPING) for x in modules):
                self.unseen.add(_UNSEEN[event])

    def _opened(self, name: Any, flags: int) -> None:
        path = self._path(name)
        if path is None or path in self.written or path.endswith(".pyc") or "<" in path:
            return
        if flags & (_WRITING | os.O_RDWR) and self.files.get(path, False) is not False:
            self._read(path, writable=True)
        if flags & _WRITING:
            self.written.add(path)
        elif path not in self.files and not os.path.isdir(path):
            self.files[path] = stamp(path)
            if flags & os.O_RDWR:
                self._read(path, writable=True)

    def _path(self, name: Any) -> str | None:
        if not isinstance(name, str | bytes | os.PathLike):
            return None
        text = os.fsdecode(name)
        # Every run asks about each loaded module, and a library's file needs no closer look.
        if text.startswith(self._ignored) and ".." not in text:
            return None
        path = os.path.abspath(text)
        return None if os.path.normcase(os.path.join(path, "")).startswith(self._ignored) else path

    def _watch_variables(self) -> None:
        kind: Any = type(os.environ)
        get = kind.__getitem__

        def noted(environment: Any, name: Any) -> Any:
            files = (frame.f_code.co_filename for frame in _callers())
            file = next((x for x in files if not _is_standard(x)), "")
            if file and self._path(file):
                self.variables.add(os.fsdecode(name))
            return get(environment, name)

        kind.__getitem__ = noted


def _is_standard(file: str) -> bool:
    return file.startswith(("<frozen", _STANDARD)) and "-packages" not in file


def _callers() -> Iterator[FrameType]:
    """The frames above our hook, from the innermost."""
    frame: FrameType | None = sys._getframe()
    while frame is not None:
        if frame.f_globals is not globals():
            yield frame
        frame = frame.f_back


def _texts(source: str) -> Iterator[str]:
    """The strings in a cell that could name a file."""
    with suppress(SyntaxError, ValueError):
        for part in ast.walk(ast.parse(re.sub(r"(?m)^\s*[%!].*", "", source))):
            if isinstance(part, ast.Constant) and isinstance(part.value, str) and "." in part.value:
                yield part.value


def stamp(path: str) -> list[int] | None:
    """A file's size and time of change, to tell whether it changed while a notebook ran."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return [status.st_size, status.st_mtime_ns]
