"""Decide by content whether a built report is still current.

A build with nothing to do runs little else, so this module imports nothing heavy.
"""

import hashlib
import json
import os
import platform
import re
import sys
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from fishmemo.errors import UserError
from fishmemo.inputs.text import is_clutter
from fishmemo.pipeline.reports import Report
from fishmemo.pipeline.sources import source_folders
from fishmemo.workspace import STYLE_FILE, portable

LIBRARY = Path(__file__).parent.parent


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def file_digest(path: Path) -> str | None:
    """A file's SHA-256, or None if there is no such file."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


def folder_digest(path: Path) -> str | None:
    """A digest of the names in a folder, or None if there is no such folder."""
    try:
        names = sorted(name for name in os.listdir(path) if not is_clutter(name))
    except OSError:
        return None
    return digest(json.dumps(names).encode())


def variable_digest(name: str) -> str | None:
    """A digest of an environment variable, or None if it is not set."""
    return digest(os.fsencode(f"{name}={os.environ[name]}")) if name in os.environ else None


def files_below(root: Path) -> Iterator[Path]:
    """A folder, and the user's files and folders within it. Built reports are left out."""
    for folder, folders, files in os.walk(root):
        if ".fishmemo" in folders:
            folders.clear()
            continue
        folders[:] = sorted(name for name in folders if not is_clutter(name))
        yield Path(folder)
        yield from (Path(folder, name) for name in sorted(files) if not is_clutter(name))


@cache
def library_digest(library: Path) -> str:
    """A digest of fishmemo's own code and templates, as this process first saw them."""
    parts = []
    for folder, folders, files in os.walk(library):
        # No build reads what `fishmemo init` copies, and only a wheel holds all of that.
        folders[:] = [name for name in folders if name not in ("__pycache__", "starter")]
        paths = (Path(folder, name) for name in files if not name.startswith("."))
        parts += [(path.relative_to(library).as_posix(), file_digest(path)) for path in paths]
    return digest(json.dumps(sorted(parts)).encode())


@cache
def versions() -> dict[str, str]:
    """The version of Python and of each installed package, from the names of their folders."""
    found = {"python": platform.python_version()}
    for folder in filter(os.path.isdir, sys.path):
        for name in os.listdir(folder):
            if match := re.fullmatch(r"(.+?)-([^-]+)(-py.*)?\.(dist|egg)-info", name):
                found.setdefault(re.sub(r"[_.]+", "-", match[1]).lower(), match[2])
    return dict(sorted(found.items()))


def bibliographies(notebook: Path) -> list[Path]:
    """The `.bib` files beside a notebook, which its prose may cite."""
    return sorted(path for path in notebook.parent.glob("*.bib") if not is_clutter(path.name))


def request(report: Report) -> dict[str, Any]:
    """What a report depends on, apart from the files that it reads."""
    # A path given with `--set` is from the current folder.
    folder = portable(Path.cwd(), report.workspace) if report.overrides else "."
    return {
        "parameter_file": report.shown,
        "set": {name: repr(value) for name, value in sorted(report.overrides.items())},
        "set_from": folder,
        "style": file_digest(report.workspace / STYLE_FILE),
        "library": library_digest(LIBRARY),
        "versions": versions(),
    }


def read_provenance(folder: Path) -> dict[str, Any] | None:
    """The provenance in a built report's folder, if it has any that can be read."""
    try:
        provenance = json.loads((folder / "provenance.json").read_bytes())
    except (OSError, ValueError):
        return None
    return provenance if isinstance(provenance, dict) and "outputs" in provenance else None


def current_provenance(report: Report, out: Path) -> dict[str, Any] | None:
    """The built report's provenance, if it is whole and nothing that it depends on has changed."""
    built = read_provenance(out / report.key)
    if built is None or any(built.get(key) != value for key, value in request(report).items()):
        return None
    try:
        if built["sources"] != source_folders(report, out):
            return None
    except UserError:
        return None
    root = report.workspace
    works = [path.name for path in bibliographies(root / built["notebook"])]
    unchanged = (
        works == built["bibliographies"]
        and not changed_inputs(built, root)
        and all(
            file_digest(out / report.region / path) == known
            for path, known in built["outputs"].items()
        )
    )
    return built if unchanged else None


def changed_inputs(built: dict[str, Any], root: Path) -> set[str]:
    """The files, folders and variables that are not as a build found them, and all unseen."""
    return {
        *built["unseen"],
        *(x for x, known in built["environment"].items() if variable_digest(x) != known),
        *(x for x, known in built["inputs"].items() if file_digest(root / x) != known),
        *(x for x, known in built["folders"].items() if folder_digest(root / x) != known),
    }


def has_formats(provenance: dict[str, Any] | None, formats: Sequence[str]) -> bool:
    return provenance is not None and set(formats) <= set(provenance["formats"])
