"""The running notebook: its set-up, and the way out for what it shows."""

import os
import re
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, TypeVar

from fishmemo.errors import NotebookError
from fishmemo.exchange import NOTICE, PROGRESS
from fishmemo.memo.prose import fill
from fishmemo.workspace import find_workspace

STYLE = Path(__file__).with_name("memo.mplstyle")

_T = TypeVar("_T")


def start() -> None:
    """Make JupyterLab behave as a build does: paths from the workspace, figures in house style."""
    import matplotlib.style

    os.chdir(find_workspace(Path.cwd()) or ".")
    matplotlib.style.use(STYLE)


def notice(text: str, banner: str = "") -> None:
    """Put a warning on the memorandum's first page, and the words of `banner` on every page."""
    filled = fill(text)
    show({NOTICE: {"text": filled, "banner": banner}, "text/markdown": f"> {filled}"})


def progress(items: Iterable[_T], label: str) -> Iterator[_T]:
    """The items of a slow loop, whose progress a build shows under a label."""
    listed = list(items)
    for place, item in enumerate(listed, 1):
        show({PROGRESS: {"label": label, "place": place, "count": len(listed)}})
        yield item


def show(bundle: dict[str, Any]) -> None:
    """Add an output to the cell. Outside a notebook there is nowhere to show it."""
    if "IPython" in sys.modules:
        from IPython.display import display

        display(bundle, raw=True)


def checked_label(label: str) -> str:
    """A label, which also names a file."""
    if not re.fullmatch(r"[a-z0-9]+([-_][a-z0-9]+)*", label):
        raise NotebookError(
            f'the label "{label}" may hold only lower-case letters, digits, - and _'
        )
    return label
