"""The kernel that runs a notebook for a build, and the build's helper inside it.

`python -m fishmemo.pipeline.in_kernel CONNECTION_FILE`
"""

import inspect
import json
import os
import sys
from functools import cache
from pathlib import Path
from typing import Any

from fishmemo.errors import NotebookError
from fishmemo.exchange import CHANGED_VARIABLE
from fishmemo.pipeline.reads import Reads
from fishmemo.pipeline.toolchain import collect_rarely

# The name under which the build finds its `Helper` among the kernel's modules.
HELPER = "_fishmemo_helper"


class Helper:
    """Fills the prose, and reports what the notebook read."""

    def __init__(self, reads: Reads) -> None:
        self._reads = reads
        self._prose: dict[int, str] = {}
        self._waiting: dict[int, str] = {}
        self._errors: dict[int, str] = {}

    def begin(self, notebook_folder: str, changed: list[str]) -> None:
        """Hear of the notebook, and of the parameters that `--set` changed."""
        sys.path.append(notebook_folder)
        os.environ[CHANGED_VARIABLE] = ",".join(changed)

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
        for index, source in self._waiting.items():
            self.fill(index, source, last=True)
        reads = self._reads
        reads.finish(sources)
        result: dict[str, Any] = {"prose": self._prose, "errors": self._errors}
        result["files"] = dict(reads.files)
        result |= {
            x: sorted(getattr(reads, x)) for x in ("folders", "variables", "unseen", "written")
        }
        Path(path).write_text(json.dumps(result), encoding="utf-8")


def main(connection_file: str) -> None:
    # No build uses the debugger or completion, which are slow to load.
    sys.modules.update(debugpy=None, jedi=None)  # type: ignore[call-overload]
    collect_rarely()
    # While it loads, Matplotlib tidies the same few docstrings thousands of times.
    cleandoc, inspect.cleandoc = inspect.cleandoc, cache(inspect.cleandoc)
    import matplotlib.style
    from ipykernel.kernelapp import IPKernelApp
    from traitlets.config import Config

    from fishmemo.memo.session import STYLE
    from fishmemo.pipeline import showing

    inspect.cleandoc = cleandoc
    matplotlib.style.use(["default", STYLE])
    config = Config()
    config.HistoryManager.enabled = False
    config.InlineBackend.figure_formats = set()
    config.InteractiveShellApp.ignore_cwd = True
    app = IPKernelApp.instance(config=config)
    app.initialize(["-f", connection_file])
    assert app.shell is not None
    showing.install(app.shell)
    own = [str(Path(connection_file).parent), matplotlib.get_cachedir(), matplotlib.get_configdir()]
    sys.modules[HELPER] = Helper(Reads(own))  # type: ignore[assignment]
    app.start()


if __name__ == "__main__":
    main(*sys.argv[1:])
