"""The kernel that runs a notebook for a build, and the build's helper inside it.

`python -m fishmemo.pipeline.in_kernel CONNECTION_FILE`
"""

import gc
import inspect
import json
import os
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, chdir, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

from fishmemo.errors import NotebookError
from fishmemo.exchange import CHANGED_VARIABLE, HELPER
from fishmemo.pipeline.reads import Reads
from fishmemo.pipeline.toolchain import collect_rarely

# Seconds in which the kernel answers the build, before it tidies up.
_SETTLING = 0.05


class Helper:
    """Fills the prose, and reports what the notebook read."""

    def __init__(self, reads: Reads, shell: Any) -> None:
        from fishmemo.pipeline.aside import Aside
        from fishmemo.pipeline.unseeded import Draws

        self.aside = Aside(shell, reads)
        self._reads, self._shell, self._draws = reads, shell, Draws(reads.is_own)
        self._prose: dict[int, str] = {}
        self._waiting: dict[int, str] = {}
        self._errors: dict[int, str] = {}
        self._run, self._warm = ExitStack(), False

    def begin(self, notebook_folder: str, changed: list[str], warm: bool) -> None:
        """Hear of the notebook, and of the parameters that `--set` changed.

        A `warm` kernel forgets its last run, and keeps what `refill` needs of this one.
        """
        self._warm = warm
        if warm:
            from fishmemo.pipeline.snapshots import Snapshots

            self.aside.begin()
            self._run.close()
            self._prose, self._waiting, self._errors = {}, {}, {}
            self._run.enter_context(_undone(self._shell, self._reads))
            self._snapshots = Snapshots(self._shell.user_ns, self._reads.is_own)
        self._draws.clear()
        sys.path.append(notebook_folder)
        os.environ[CHANGED_VARIABLE] = ",".join(changed)

    def reach(self, index: int, source: str) -> None:
        """Fill a Markdown cell in its turn. A warm kernel keeps the variables as it found them."""
        self._keep()
        self.fill(index, source)

    def _keep(self) -> None:
        if self._warm:
            self._snapshots.take(self._shell.execution_count - 1)

    def refill(self, path: str, cells: list[tuple[int, int, str]]) -> None:
        """Fill Markdown cells as if each had stood after a count of the last run's code cells.

        A cell that is gone has the index -1. It is filled too, to learn whether it had changed
        anything that later cells met.
        """
        from fishmemo.pipeline.snapshots import NotKept
        from fishmemo.pipeline.unseeded import states

        self._prose, self._waiting, self._errors, result = {}, {}, {}, None
        before = states()
        with suppress(NotKept):
            for index, count, source in cells:
                with self._snapshots.as_after(count):
                    self.fill(index, source)
            with self._snapshots.as_after(None):
                filled = self._filled()
            for texts in filled.values():
                texts.pop(-1, None)
            result = filled if states() == before else None
        Path(path).write_text(json.dumps(result), encoding="utf-8")

    def _filled(self) -> dict[str, Any]:
        for index, source in self._waiting.items():
            self.fill(index, source, last=True)
        result = {"prose": self._prose, "errors": self._errors}
        self._prose, self._waiting, self._errors = {}, {}, {}
        return result

    def fill(self, index: int, source: str, last: bool = False) -> None:
        """Fill a Markdown cell where it stands or, if it looks ahead, when the notebook ends."""
        from fishmemo.memo.prose import NotYetDefinedError, fill

        try:
            self._prose[index] = fill(source)
        except NotYetDefinedError as error:
            (self._errors if last else self._waiting)[index] = str(error) if last else source
        except NotebookError as error:
            self._errors[index] = str(error)

    def finish(self, path: str, sources: list[str]) -> None:
        """Write all that the build needs to know to a file. `sources` are the code cells."""
        from fishmemo.pipeline.unseeded import CAUSE

        self._keep()
        reads, result = self._reads, self._filled()
        reads.finish(sources)
        result["aside"] = self.aside.gathered()
        reads.unseen |= {CAUSE} if self._draws.unseeded else set()
        result |= {"files": dict(reads.files), "unused_columns": reads.unused_columns}
        result |= {"converted": reads.converted, "reading_used": reads.reading.used}
        result |= {
            x: sorted(getattr(reads, x)) for x in ("folders", "variables", "unseen", "written")
        }
        Path(path).write_text(json.dumps(result), encoding="utf-8")
        if self._warm:
            threading.Timer(_SETTLING, _collect).start()


def _collect() -> None:
    """Free what earlier runs left while the page is typeset, so that the next need not wait."""
    gc.unfreeze()
    gc.collect()
    gc.freeze()


@contextmanager
def _undone(shell: Any, reads: Reads) -> Iterator[None]:
    """On leaving, take back what a run of a notebook leaves in the kernel."""
    from unittest import mock

    import matplotlib
    import numpy as np
    import pandas as pd

    with (
        chdir("."),
        mock.patch.dict(os.environ),
        mock.patch.object(sys, "path", list(sys.path)),
        warnings.catch_warnings(),
        matplotlib.rc_context(),
        np.printoptions(),
        np.errstate(),
    ):
        yield
    with warnings.catch_warnings(action="ignore"):
        pd.reset_option("all")
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")
    for name, module in list(sys.modules.items()):
        if reads.is_own(getattr(module, "__dict__", {}).get("__file__")):
            del sys.modules[name]
    shell.reset(new_session=True)
    reads.clear()


def _parse_less(shell: Any) -> None:
    """Spare IPython some work that it would repeat for every cell of every run."""
    # It scans a cell for its own syntax twice, and then hashes the cell in slow Python.
    scanner = shell.input_transformer_manager
    scanner.do_token_transforms = _remembered(scanner.do_token_transforms)
    shell.compile.get_code_name = _named_once(shell.compile.get_code_name)
    # It compiles a cell once more to see if it awaits, which a search can rule out.
    usual = shell.should_run_async
    shell.should_run_async = lambda cell, **given: (
        ("await" in cell or "async" in cell) and usual(cell, **given)
    )


def _remembered(scan: Callable[[list[str]], list[str]]) -> Callable[[list[str]], list[str]]:
    known = cache(lambda *lines: scan(list(lines)))
    return lambda lines: list(known(*lines))


def _named_once(name: Callable[[str, str, int], str]) -> Callable[[str, str, int], str]:
    """The kernel's name for a cell depends on its text alone."""
    known = cache(lambda text: name(text, text, 0))
    return lambda text, code, number: known(text)


def main(connection_file: str) -> None:
    # No build uses the debugger or completion, which are slow to load.
    sys.modules.update(debugpy=None, jedi=None)  # type: ignore[call-overload]
    collect_rarely()
    # While it loads, Matplotlib tidies the same few docstrings thousands of times.
    cleandoc, inspect.cleandoc = inspect.cleandoc, cache(inspect.cleandoc)
    import matplotlib.style
    from ipykernel.kernelapp import IPKernelApp
    from traitlets.config import Config

    from fishmemo.memo.session import use_style
    from fishmemo.pipeline import showing

    inspect.cleandoc = cleandoc
    matplotlib.style.use("default")
    use_style()
    config = Config()
    config.HistoryManager.enabled = False
    config.InlineBackend.figure_formats = set()
    config.InteractiveShellApp.ignore_cwd = True
    config.IPKernelApp.outstream_class = "fishmemo.pipeline.streams.Stream"
    # The kernel would pause after each cell for its output, which the build waits for in any case.
    config.IPythonKernel._execute_sleep = 0.0
    app = IPKernelApp.instance(config=config)
    app.initialize(["-f", connection_file])
    assert app.shell is not None
    showing.install(app.shell)
    _parse_less(app.shell)
    own = [str(Path(connection_file).parent), matplotlib.get_cachedir(), matplotlib.get_configdir()]
    sys.modules[HELPER] = Helper(Reads(own), app.shell)  # type: ignore[assignment]
    # What is loaded by now lasts, and need not be scanned.
    gc.freeze()
    app.start()


if __name__ == "__main__":
    main(*sys.argv[1:])
