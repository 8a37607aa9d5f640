"""Files of shared values, which a parameter file names under `extends`."""

from pathlib import Path
from typing import Any

from fishmemo.errors import UserError
from fishmemo.inputs.text import nearest_file, read_bytes
from fishmemo.inputs.yaml_file import MOST_BYTES, parse_mapping
from fishmemo.workspace import portable

EXTENDS = "extends"


def layers(
    file: Path, workspace: Path, within: tuple[Path, ...] = ()
) -> dict[Path, dict[str, Any]]:
    """The values of each file that a parameter file extends, and last its own.

    A later file's value for a key takes the place of an earlier one's, whole. A file is sought
    from the workspace, and then beside the one that names it.
    """
    shown = portable(file, workspace)
    own = parse_mapping(read_bytes(file, MOST_BYTES), shown)
    names = own.pop(EXTENDS, None) or []
    names = names if isinstance(names, list) else [names]
    if not all(isinstance(name, str) for name in names):
        raise UserError(f'{shown}, "{EXTENDS}": expected the path of a file, or a list of them')
    found: dict[Path, dict[str, Any]] = {}
    for name in names:
        path = next((x for x in (workspace / name, file.parent / name) if x.is_file()), None)
        if path is None:
            hint = nearest_file(workspace / name)
            raise UserError(f'{shown}, "{EXTENDS}": no such file: {name}.{hint}')
        path = workspace / portable(path, workspace)
        if path in (*within, file):
            circle = " extends ".join(portable(x, workspace) for x in (*within, file, path))
            raise UserError(f'{shown}, "{EXTENDS}": these go round in a circle: {circle}')
        found |= layers(path, workspace, (*within, file))
    return found | {file: own}
