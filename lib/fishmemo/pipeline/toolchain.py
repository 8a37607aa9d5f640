"""Load papermill and nbconvert once, without the optional parts that no build uses."""

import gc
import importlib
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

# Their users try to import each of these and do without it. Together they cost over a second.
_UNUSED = ("rfc3987_syntax", "pyarrow", "boto3", "azure", "gcsfs", "github")

# Threads that import overlapping packages at once can see them half made, or hidden by `load`.
importing = threading.Lock()


def collect_rarely() -> None:
    """Large imports make many lasting objects, which by default are scanned over and over."""
    gc.set_threshold(200_000)


def load(module: str) -> None:
    """Import one of our modules that stands on the toolchain."""
    if module not in sys.modules or importing.locked():
        with importing, _hidden():
            importlib.import_module(module)


@contextmanager
def _hidden() -> Iterator[None]:
    names = [name for name in _UNUSED if name not in sys.modules]
    sys.modules.update(dict.fromkeys(names))  # type: ignore[arg-type]
    try:
        yield
    finally:
        for name in names:
            del sys.modules[name]
