"""The running notebook: its set-up, and the way out for what it shows."""

import os
import re
import sys
from pathlib import Path
from typing import Any

from fishmemo.errors import NotebookError
from fishmemo.exchange import NOTICE
from fishmemo.memo.prose import fill
from fishmemo.workspace import find_workspace

STYLE = Path(__file__).with_name("memo.mplstyle")


def start() -> None:
    """Make JupyterLab behave as a build does: paths from the workspace, figures in house style."""
    import matplotlib.style

    os.chdir(find_workspace(Path.cwd()) or ".")
    matplotlib.style.use(STYLE)


def notice(text: str, banner: str = "") -> None:
    """Put a warning on the memorandum's first page, and the words of `banner` on every page."""
    filled = fill(text)
    show({NOTICE: {"text": filled, "banner": banner}, "text/markdown": f"> {filled}"})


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
