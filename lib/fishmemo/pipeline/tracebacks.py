"""Read from IPython's traceback the few lines that say where a cell failed."""

import os
import re
from pathlib import Path
from typing import NamedTuple

from nbformat import NotebookNode

from fishmemo.pipeline.freshness import LIBRARY
from fishmemo.workspace import portable

_COLORS = re.compile(r"\x1b\[[0-9;]*m")
_CHAINED = re.compile(r"(?m)^(?:During handling of the above|The above exception was the).*")
# A line that ran is marked by an arrow. One that could not be compiled stands under its place.
_RAN = re.compile(r"(?m)^-+> *(\d+) (.*)")
_NOT_COMPILED = re.compile(r"(?m)^ +Cell In\[\d+\], line (\d+)\n(.*)")
_RAN_IN_FILE = re.compile(r"(?ms)^File ([^\n]+?\.py):(\d+).*?^-+> *\d+ ([^\n]*)")
_NOT_COMPILED_IN_FILE = re.compile(r"(?m)^ +File (.+?\.py):(\d+)\n(.*)")
# Python ends a syntax error with its file, and a cell's is a temporary one.
_FILE_NAMED = re.compile(r" \([^()]+, line \d+\)$")


class Failure(NamedTuple):
    """The parts of a message. All but the `cause` start with their own separator, or are empty.

    `line` and `code` are the cell's. `modules` has the last line that ran in the analyst's own
    modules, and the last in fishmemo's.
    """

    cause: str
    line: str
    code: str
    modules: str


def read_failure(error: NotebookNode, execution_count: int, workspace: Path) -> Failure:
    # Errors that were caught come first, and only the last one ended the cell.
    trace = _CHAINED.split(_COLORS.sub("", "\n".join(error.traceback)))[-1]
    own = trace[max(0, trace.find(f"In[{execution_count}]")) :]
    line = _NOT_COMPILED.search(trace) or _RAN.search(own)
    is_syntax = error.ename in ("SyntaxError", "IndentationError", "TabError")
    return Failure(
        cause=f"{error.ename}: {_FILE_NAMED.sub('', error.evalue) if is_syntax else error.evalue}",
        line=f", line {line[1]}" if line else "",
        code=f"\n    {line[2].strip()}" if line else "",
        modules=_in_modules(trace, workspace),
    )


def _in_modules(trace: str, workspace: Path) -> str:
    last = {}
    for file, number, code in _RAN_IN_FILE.findall(trace) + _NOT_COMPILED_IN_FILE.findall(trace):
        path = workspace / os.path.expanduser(file)
        is_ours = path.is_relative_to(LIBRARY)
        if path.is_relative_to(workspace) and "site-packages" not in path.parts:
            name = portable(path, workspace)
        elif is_ours:
            name = path.relative_to(LIBRARY.parent).as_posix()
        else:
            continue
        last[is_ours] = f"\n    in {name}, line {number}: {code.strip()}"
    return "".join(last.values())
