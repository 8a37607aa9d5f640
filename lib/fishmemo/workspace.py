"""The folder that holds `params/`, `notebooks/` and `data/`."""

import os
from pathlib import Path


def find_workspace(start: Path) -> Path | None:
    """The nearest folder at or above `start` that has a `notebooks` folder and a `params` one."""
    for folder in (start, *start.parents):
        if (folder / "params").is_dir() and (folder / "notebooks").is_dir():
            return folder
    return None


def portable(path: Path, workspace: Path) -> str:
    """A path as it is recorded: relative to the workspace when inside it, with forward slashes."""
    full = Path(os.path.normpath(workspace / path))
    return (full.relative_to(workspace) if full.is_relative_to(workspace) else full).as_posix()


# An office's paper, fonts, color and Word template, and a folder for the fonts' files.
STYLE_FILE, FONT_FOLDER = "style.yaml", "fonts"
