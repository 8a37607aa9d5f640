"""Start a memorandum: a parameter file from a notebook's declarations, and perhaps a notebook."""

import json
import re
import textwrap
from pathlib import Path
from typing import Any

import yaml

from fishmemo.errors import UserError
from fishmemo.inputs.text import read_bytes
from fishmemo.parameters import EXAMPLE, REQUIRED
from fishmemo.pipeline.declarations import as_ipynb, read_parameters_cell
from fishmemo.pipeline.plan import recorded
from fishmemo.pipeline.reports import find_notebook
from fishmemo.starter import create

_NAME = r"[^\W_][\w.-]*"


def write_memorandum(root: Path, key: str, notebook: str | None, blank: bool) -> list[Path]:
    """Write the files, and give their paths. If one exists already, none is written."""
    key = re.sub(r"^params/(?=.+/)|\.(ya?ml|py|ipynb|md)$", "", key)
    if not re.fullmatch(f"{_NAME}/{_NAME}", key):
        raise UserError(f'expected REGION/NAME, such as south/gag-season, found "{key}"')
    files = {}
    if blank:
        notebook = re.sub(r"\.(ipynb|py|md)$", "", notebook or key.partition("/")[2])
        if not re.fullmatch(_NAME, notebook):
            raise UserError(f'--notebook: expected a name for the new notebook, found "{notebook}"')
        content = files[root / "notebooks" / f"{notebook}.ipynb"] = _blank_notebook()
        source = "blank.ipynb"
    elif notebook:
        path = find_notebook(root, notebook)
        content, source = read_bytes(path), path.name
    else:
        raise UserError("expected --notebook NAME, or --blank for a new notebook")
    files[root / "params" / f"{key}.yaml"] = _parameter_file(notebook, content, source).encode()
    for path in (*files, root / "params" / f"{key}.yml"):
        if path.exists() or path.is_symlink():
            raise UserError(f"{path}: exists already. Nothing was written.")
    for path, text in files.items():
        create(path, text)
    return list(files)


def _blank_notebook() -> bytes:
    notebook = json.loads(as_ipynb(Path(__file__).with_name("blank.md").read_bytes(), "blank.md"))
    notebook["metadata"].pop("jupytext", None)
    return json.dumps(notebook, indent=1).encode() + b"\n"


def _parameter_file(notebook: str, content: bytes, source: str) -> str:
    cell = read_parameters_cell(content, source)
    needed, rest = [], []
    for item in cell.declarations.values():
        annotation, _ = cell.evaluate(item)
        value = cell.evaluate(type(item)(item.name, "", item.default, ""))[1]
        comment = textwrap.wrap(item.comment, 98, initial_indent="# ", subsequent_indent="# ")
        if {REQUIRED, EXAMPLE} & {
            x for x in getattr(annotation, "__metadata__", ()) if isinstance(x, str)
        }:
            needed += [*comment, _setting(item.name, value), ""]
        else:
            rest += [*comment, textwrap.indent(_setting(item.name, value), "# "), ""]
    parts = [_setting("notebook", notebook), ""]
    if needed:
        parts += ["# These values are examples. Put your own in their place.", "", *needed]
    if rest:
        parts += ["# These are the defaults. To change one, remove the # before it.", "", *rest]
    return "\n".join(parts)


def _setting(name: str, value: Any) -> str:
    def plain(item: Any) -> Any:
        if isinstance(item, dict):
            return {key: plain(inner) for key, inner in item.items()}
        return list(map(plain, item)) if isinstance(item, list | tuple) else recorded(item)

    flow = None if isinstance(value, dict | list | tuple) else False
    return yaml.safe_dump(
        {name: plain(value)}, default_flow_style=flow, sort_keys=False, allow_unicode=True, width=98
    ).rstrip()
