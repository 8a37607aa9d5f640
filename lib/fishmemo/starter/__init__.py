"""Write a new workspace: the notebooks, parameter files and data, and a Makefile."""

import sys
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from fishmemo.errors import UserError

_HERE = Path(__file__).parent
_FOLDERS = ("notebooks", "params", "data")


@dataclass
class Written:
    """What became of each file, by its path from the workspace."""

    new: list[str] = field(default_factory=list)
    same: list[str] = field(default_factory=list)
    different: list[str] = field(default_factory=list)


def write_workspace(folder: Path) -> Written:
    """Write each file that the folder lacks. One that it has is never touched."""
    files = dict(sorted(_files()))
    for parent in sorted({parent for name in files for parent in (folder / name).parents}):
        if not parent.is_dir() and (parent.exists() or parent.is_symlink()):
            raise UserError(f"{parent}: expected a folder, found a file. Nothing was written.")
    written = Written()
    for name, content in files.items():
        path = folder / name
        if path.exists() or path.is_symlink():
            same = path.is_file() and path.read_bytes() == content
            (written.same if same else written.different).append(name)
        else:
            create(path, content)
            written.new.append(name)
    return written


def create(path: Path, content: bytes) -> None:
    """Write a file that must not exist yet."""
    path.parent.mkdir(parents=True, exist_ok=True)
    file = path.open("xb")
    try:
        with file:
            file.write(content)
    except BaseException:
        # The next run would keep half a file, taking it for the user's.
        path.unlink()
        raise


def _files() -> Iterator[tuple[str, bytes]]:
    python = Path(sys.executable).as_posix().replace("$", "$$").replace("#", "\\#")
    makefile = (_HERE / "workspace.mk").read_text(encoding="utf-8")
    yield "Makefile", makefile.replace("@PYTHON@", python).encode()
    yield ".gitignore", b"/reports/\n__pycache__/\n.ipynb_checkpoints/\n"
    root, folders = _shipped()
    for path in (
        path for folder in folders for path in (root / folder, *(root / folder).rglob("*"))
    ):
        name = path.relative_to(root)
        if path.is_file() and not any(part.startswith((".", "__pycache__")) for part in name.parts):
            yield name.as_posix(), path.read_bytes()


def _shipped() -> tuple[Path, list[str]]:
    """Where the files are: here in a wheel, and in a checkout those that a wheel takes."""
    if (_HERE / "params").is_dir():
        return _HERE, list(_FOLDERS)
    checkout = _HERE.parents[2]
    project = tomllib.loads((checkout / "pyproject.toml").read_text(encoding="utf-8"))
    included = project["tool"]["hatch"]["build"]["targets"]["wheel"]["only-include"]
    return checkout, [folder for folder in included if folder.startswith(_FOLDERS)]
