"""Files of shared values, which a parameter file names under `extends`."""

from itertools import takewhile
from pathlib import Path
from typing import Any

from fishmemo.errors import UserError
from fishmemo.inputs.text import nearest_file, read_bytes
from fishmemo.inputs.yaml_file import ADDING, MOST_BYTES, parse_mapping
from fishmemo.workspace import portable

EXTENDS = "extends"
# The longest chain of files in which each extends the next.
MOST_DEPTH = 20

_Layers = dict[Path, dict[str, Any]]


def layers(file: Path, workspace: Path) -> _Layers:
    """The values of each file that a parameter file extends, and last its own.

    A later file's value for a key takes the place of an earlier one's, whole, unless it is written
    `name+`. A file is sought from the workspace, and then beside the one that names it.
    """
    found, so_far = dict[Path, dict[str, Any]](), dict[str, Any]()
    for path, own in _as_written(file, workspace, (), {}).items():
        found[path] = _with_additions(own, so_far, portable(path, workspace))
        so_far |= found[path]
    return found


def _with_additions(own: dict[str, Any], inherited: dict[str, Any], shown: str) -> dict[str, Any]:
    """A file's values, with the entries of each `name+` added to those that `name` has."""
    found = {key: value for key, value in own.items() if not key.endswith(ADDING)}
    for key in (key for key in own if key not in found):
        name, added = key.removesuffix(ADDING), own[key] or {}
        before = found.get(name, inherited.get(name)) or {}
        if not (isinstance(added, dict) and isinstance(before, dict)):
            raise UserError(f'{shown}, "{key}": only pairs of the form "name: value" can be added')
        for entry in added:
            if entry in before:
                raise UserError(f'{shown}, "{key}", key "{entry}": "{name}" has that name already')
        found[name] = before | added
    return found


def _as_written(
    file: Path, workspace: Path, within: tuple[Path, ...], known: dict[Path, _Layers]
) -> _Layers:
    """As `layers`, with each `name+` still as it was written.

    `within` is the chain of files that led here, and `known` has the files read so far.
    """
    if len(within) > MOST_DEPTH:
        raise UserError(
            f'{portable(within[0], workspace)}, "{EXTENDS}": more than {MOST_DEPTH} files extend '
            "each other in turn. Name them in one list."
        )
    shown = portable(file, workspace)
    own = parse_mapping(read_bytes(file, MOST_BYTES), shown)
    names = own.pop(EXTENDS, None) or []
    names = names if isinstance(names, list) else [names]
    if not all(isinstance(name, str) for name in names):
        raise UserError(f'{shown}, "{EXTENDS}": expected the path of a file, or a list of them')
    found: _Layers = {}
    for name in names:
        path = next((x for x in (workspace / name, file.parent / name) if x.is_file()), None)
        if path is None:
            hint = nearest_file(workspace / name)
            raise UserError(f'{shown}, "{EXTENDS}": no such file: {name}.{hint}')
        path = workspace / portable(path, workspace)
        if path in (*within, file):
            circle = " extends ".join(portable(x, workspace) for x in (*within, file, path))
            raise UserError(f'{shown}, "{EXTENDS}": these go round in a circle: {circle}')
        if path not in known:
            known[path] = _as_written(path, workspace, (*within, file), known)
        found = _laid_over(found, known[path])
    return found | {file: own}


def _laid_over(earlier: _Layers, later: _Layers) -> _Layers:
    """One file's layers over those of the files that were named before it.

    A base that both start from stays beneath both. The later file itself always comes last, even
    if an earlier one extends it.
    """
    bases = list(takewhile(earlier.__contains__, list(later)[:-1]))
    moved = {file: values for file, values in later.items() if file not in bases}
    return {file: values for file, values in earlier.items() if file not in moved} | moved
