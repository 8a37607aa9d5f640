"""Start JupyterLab on a workspace, or on one of its memoranda."""

import json
import os
import re
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from urllib.parse import quote

from fishmemo.errors import UserError
from fishmemo.pipeline.reports import Report, current_workspace
from fishmemo.workspace import portable

MEMO_VARIABLE = "FISHMEMO_MEMORANDUM"
# Marks the output that says which parameter file was applied.
APPLIED = "fishmemo-applied"
# Names a file that a kernel makes when it applies one, since a page's outputs can be cleared.
APPLIED_VARIABLE = "FISHMEMO_APPLIED"
# A call of `memo.start` that names a memorandum, outside a comment.
NAMING = re.compile(
    r"""(?m)^[^#\n]*(?:\bmemo\.|(?<![.\w]))start\(\s*(?:memorandum\s*=\s*)?["']([^"']+)["']"""
)


def run_lab(report: Report | None, arguments: Sequence[str]) -> int:
    """JupyterLab's exit status. The `arguments` are its own."""
    if find_spec("jupyterlab") is None:
        raise UserError('JupyterLab is not installed. Install fishmemo with its extra "lab".')
    root = report.workspace if report else current_workspace()
    opened = portable(report.notebook(report.settings()), root) if report else "notebooks"
    command = [
        *(sys.executable, "-m", "jupyterlab", f"--ServerApp.root_dir={root}"),
        f"--LabApp.default_url=/lab/tree/{quote(opened)}",
        f"--FileContentsManager.pre_save_hook={__name__}.before_saving",
        *(["--allow-root"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
    ]
    with TemporaryDirectory(prefix="fishmemo-") as folder:
        # Each kernel runs this first, so a notebook need not call `memo.start`.
        startup = Path(folder, "startup.py")
        startup.write_text(
            "__import__('importlib').import_module('fishmemo.editing.in_lab').choose()"
        )
        settings = {"JUPYTER_PREFER_ENV_PATH": "1", "PYTHONSTARTUP": str(startup)}
        settings[APPLIED_VARIABLE] = str(Path(folder, "applied"))
        settings[MEMO_VARIABLE] = str(report.file) if report else ""
        with subprocess.Popen([*command, *arguments], env=os.environ | settings) as lab:
            try:
                return lab.wait()
            except KeyboardInterrupt:
                lab.terminate()
                return 0


def before_saving(model: dict[str, Any], path: str, contents_manager: Any) -> None:
    """JupyterLab calls this with each file that it is about to save."""
    without_values(model)
    file = Path(contents_manager.root_dir, path.lstrip("/"))
    if model.get("type") == "notebook" and file.suffix == ".ipynb":
        with suppress(OSError, ValueError, KeyError, TypeError):
            _keep_kernel(model["content"]["metadata"], json.loads(file.read_bytes())["metadata"])


def _keep_kernel(new: dict[str, Any], stored: dict[str, Any]) -> None:
    """Leave out what JupyterLab adds about this machine's Python, unless the kernel was changed."""
    if new["kernelspec"]["name"] == stored["kernelspec"]["name"]:
        new.pop("language_info", None)
        new |= {key: stored[key] for key in ("kernelspec", "language_info") if key in stored}


def without_values(model: dict[str, Any], **_: Any) -> None:
    """As a notebook is saved, drop its outputs if they could hold a parameter file's values."""
    cells = model["content"]["cells"] if model.get("type") == "notebook" else []
    code = [cell for cell in cells if cell["cell_type"] == "code"]
    marked = any(APPLIED in x.get("metadata", {}) for cell in code for x in cell["outputs"])
    named = any(NAMING.search("".join(cell.get("source", ""))) for cell in code)
    applied = os.environ.get(MEMO_VARIABLE) or os.path.exists(os.environ.get(APPLIED_VARIABLE, ""))
    declares = any("parameters" in cell.get("metadata", {}).get("tags", []) for cell in code)
    if marked or named or (applied and declares):
        for cell in code:
            cell.update(outputs=[], execution_count=None)
