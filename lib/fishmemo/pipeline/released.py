"""The notebooks of earlier releases, which a parameter file may name as `notebook: name@0.1`."""

import json
import re
from pathlib import Path

from fishmemo.errors import UserError, suggestion

FOLDER = Path(__file__).parent.parent / "released"


def find_released(name: str, version: str) -> Path:
    versions = sorted(path.name for path in FOLDER.glob("[0-9]*"))
    if version not in versions:
        raise UserError(f'no release "{version}". The earlier releases are: {", ".join(versions)}.')
    known = {path.stem: path for path in (FOLDER / version).glob("*.ipynb")}
    if name not in known:
        hint = suggestion(name, known, otherwise="notebooks")
        raise UserError(f'no notebook "{name}" in the release {version}.{hint}')
    return known[name]


def offer(notebook: Path, variable: str) -> str:
    """A sentence that names the latest release whose notebook set a variable, or ""."""
    setting = re.compile(rf"(?m)^\s*(\w+, )*{re.escape(variable)}(, \w+)*( =|:)")
    for path in sorted(FOLDER.glob(f"*/{notebook.stem}.ipynb"), reverse=True):
        cells = json.loads(path.read_bytes())["cells"]
        code = "\n".join("".join(x["source"]) for x in cells if x["cell_type"] == "code")
        if path != notebook and setting.search(code):
            return (
                f' The notebook of release {path.parent.name} had "{variable}". To build with '
                f'that, write "notebook: {notebook.stem}@{path.parent.name}".'
            )
    return ""
