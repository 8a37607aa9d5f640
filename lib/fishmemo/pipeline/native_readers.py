"""Inside the kernel: hear what is given to the readers that open their files in C, unseen."""

import os
import sys
from collections.abc import Callable, Sequence
from fnmatch import fnmatchcase
from functools import wraps
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import Any

# Hears a text, and whether the reader could also write there.
Listener = Callable[[str, bool], None]

_QUERIES = "connect sql query execute executemany from_query read_* from_parquet from_csv_auto"
# For each module, patterns of its functions, and of its classes' methods.
_READERS = {
    "pandas": "read_parquet read_feather read_orc read_hdf read_spss",
    "pyarrow": "memory_map input_stream",
    "pyarrow.csv": "read_csv open_csv",
    "pyarrow.dataset": "dataset",
    "pyarrow.feather": "read_*",
    "pyarrow.ipc": "open_*",
    "pyarrow.json": "read_json open_json",
    "pyarrow.orc": "read_table ORCFile.__init__",
    "pyarrow.parquet": "read_* ParquetFile.__init__ ParquetDataset.__init__",
    "polars": "read_* scan_*",
    "duckdb": " ".join([_QUERIES, *(f"DuckDBPyConnection.{x}" for x in _QUERIES.split())]),
    "h5py": "File.__init__",
    "pyogrio": "read_*",
    "pyreadstat": "read_*",
    "rasterio": "open",
    "xarray": "open_* load_*",
}


class _Finder:
    """Has each of those modules watched as soon as it is imported."""

    def __init__(self, listener: Listener) -> None:
        self._listener, self._finding = listener, set[str]()

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        if name not in _READERS or name in self._finding:
            return None
        self._finding.add(name)
        try:
            spec: Any = find_spec(name)
        finally:
            self._finding.discard(name)
        if spec is not None and spec.loader is not None:
            load = spec.loader.exec_module

            def loaded(module: ModuleType) -> None:
                load(module)
                _wrap(module, self._listener)

            spec.loader.exec_module = loaded
        return spec


def watch(listener: Listener) -> None:
    """Tell the listener of each text that one of the readers is given from now on."""
    sys.meta_path.insert(0, _Finder(listener))
    for name in _READERS.keys() & sys.modules.keys():
        _wrap(sys.modules[name], listener)


def _wrap(module: ModuleType, listener: Listener) -> None:
    for pattern in _READERS[module.__name__].split():
        kind, _, pattern = pattern.rpartition(".")
        owner = getattr(module, kind, None) if kind else module
        for name in (x for x in dir(owner) if owner and fnmatchcase(x, pattern)):
            if callable(reader := getattr(owner, name)):
                setattr(owner, name, _watched(reader, listener, module.__name__ == "duckdb"))


def _watched(reader: Any, listener: Listener, database: bool) -> Callable[..., Any]:
    @wraps(reader)
    def watched(*given: Any, **named: Any) -> Any:
        for value in (*given, *named.values()):
            for item in value if isinstance(value, list | tuple) else [value]:
                if isinstance(item, str | os.PathLike) and os.fspath(item) not in ("", ".", "/"):
                    listener(os.fspath(item), database)
        return _as_caller(reader, given, named) if database else reader(*given, **named)

    return watched


def _as_caller(reader: Any, given: Sequence[Any], named: dict[str, Any]) -> Any:
    """DuckDB looks for the frames that a query names among its caller's variables."""
    caller = sys._getframe(2)
    variables = {**caller.f_locals, "_call": (reader, given, named)}
    return eval("_call[0](*_call[1], **_call[2])", caller.f_globals, variables)
