"""The sources of a memorandum that is being edited, which are built apart from `reports/`.

A trial in the preview or in JupyterLab must never replace a report that may have been signed.
"""

import os
import subprocess
import sys
from pathlib import Path

from fishmemo.editing.lab import MEMO_VARIABLE
from fishmemo.errors import UserError
from fishmemo.pipeline.reports import Report
from fishmemo.pipeline.sources import sources


def drafts_folder(report: Report) -> Path:
    return report.workspace / ".drafts"


def make_drafts_folder(report: Report) -> None:
    drafts_folder(report).mkdir(exist_ok=True)
    (drafts_folder(report) / ".gitignore").write_text("*\n")


def source_failure(report: Report, message: str) -> UserError:
    return UserError(f"{report.shown}: a source could not be built.\n{message}")


def build_sources(report: Report) -> Path:
    """Bring a memorandum's sources up to date, in a process of their own, and give their folder."""
    out = drafts_folder(report)
    needed = sources(report, out)
    if not needed:
        return out
    make_drafts_folder(report)
    # JupyterLab's settings would make the sources' kernels follow the open notebook.
    of_lab = (MEMO_VARIABLE, "PYTHONSTARTUP", "JPY_SESSION_NAME")
    command = [sys.executable, "-P", "-m", "fishmemo", "report", "--format=html", f"--out={out}"]
    done = subprocess.run(
        [*command, *(str(source.file) for source in needed)],
        cwd=report.workspace,
        env={name: value for name, value in os.environ.items() if name not in of_lab},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    if done.returncode:
        raise source_failure(report, done.stderr.strip())
    return out
