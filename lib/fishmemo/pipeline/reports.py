"""Find parameter files, and say what each one asks to have built."""

import json
import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fishmemo.errors import UserError, suggestion
from fishmemo.inputs.text import read_bytes
from fishmemo.inputs.yaml_file import MOST_BYTES
from fishmemo.pipeline.released import FOLDER, find_released
from fishmemo.pipeline.shared import layers
from fishmemo.workspace import find_workspace, portable

# The region of a parameter file that is not in a folder of `params/`.
LOCAL = "local"

# Keys that the build reads itself. A parameter file's other keys are the notebook's parameters.
BUILD_KEYS = ("notebook", "time_limit", "bibliography")
# The build reads this key too, unless the notebook has a parameter of that name for its own use.
CHAPTERS = "chapters"


@dataclass(frozen=True)
class Report:
    """One memorandum: its parameter file, and any values that `--set` puts over it."""

    workspace: Path
    file: Path
    overrides: Mapping[str, Any] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.file.stem

    @property
    def region(self) -> str:
        return self.file.parent.name if self.file.parent.parent.name == "params" else LOCAL

    @property
    def key(self) -> str:
        """Its place in the output folder."""
        return f"{self.region}/{self.name}"

    @property
    def shown(self) -> str:
        """The parameter file's name in messages."""
        return portable(self.file, self.workspace)

    def content(self) -> bytes:
        return read_bytes(self.file, MOST_BYTES)

    def settings(self) -> dict[str, Any]:
        """The parameter file's values, over those of the files that it extends."""
        return {
            key: x for own in layers(self.file, self.workspace).values() for key, x in own.items()
        }

    def notebook(self, settings: Mapping[str, Any]) -> Path:
        """The notebook that is run for the parameter file's `settings`."""
        return self.notebooks(settings)[-1]

    def notebooks(self, settings: Mapping[str, Any]) -> list[Path]:
        """The notebook that the settings name, and any that it hands over to.

        Its metadata may have `{"fishmemo": {"instead": {parameter: notebook}}}`.
        """
        name = settings.get("notebook")
        if not isinstance(name, str):
            raise UserError(f'{self.shown}: expected a line such as "notebook: bag_size_limits"')
        try:
            named, given = find_notebook(self.workspace, name), {**settings, **self.overrides}
            others = [other for key, other in _handovers(named).items() if given.get(key)]
            release = "".join(name.partition("@")[1:]) if FOLDER in named.parents else ""
            return [named, *(find_notebook(self.workspace, f"{x}{release}") for x in others[:1])]
        except UserError as error:
            raise UserError(f'{self.shown}, "notebook": {error}') from None


def _handovers(notebook: Path) -> dict[str, Any]:
    try:
        return dict(json.loads(read_bytes(notebook))["metadata"]["fishmemo"]["instead"])
    except (ValueError, KeyError, TypeError):
        return {}


def leaves(value: Any) -> list[Any]:
    """The single values within a parameter's lists and dictionaries."""
    if isinstance(value, Mapping | list | tuple):
        items = value.values() if isinstance(value, Mapping) else value
        return [leaf for item in items for leaf in leaves(item)]
    return [value]


def current_workspace() -> Path:
    """The workspace that holds the current folder."""
    workspace = find_workspace(Path.cwd())
    if workspace is None:
        raise UserError(
            f"{Path.cwd()} is not in a workspace: no folder here or above has both params/ and "
            'notebooks/. "fishmemo init DIR" writes one.'
        )
    return workspace


def find_notebook(workspace: Path, name: str) -> Path:
    """A notebook by its name in `notebooks/`, by its path, or as `name@0.1` from a release."""
    file = name if name.endswith((".ipynb", ".py", ".md")) else f"{name}.ipynb"
    for path in (workspace / "notebooks" / file, workspace / file):
        if path.is_file():
            return path
    if "@" in name:
        return find_released(*name.split("@", 1))
    known = [path.stem for path in (workspace / "notebooks").glob("*.ipynb")]
    hint = suggestion(Path(file).stem, known, otherwise="notebooks")
    raise UserError(f'no notebook "{name}".{hint}')


def find_reports(files: Sequence[Path] = (), *regions: str) -> list[Report]:
    """The reports of the named files and regions; with neither, all in the workspace."""
    reports = [_named(file) for file in files]
    if regions or not files:
        workspace = current_workspace()
        found = (path for path in (workspace / "params").glob("*/*") if _is_parameter_file(path))
        paths = sorted(found)
        shared = {file for path in paths for file in _extended(path, workspace)}
        every = [Report(workspace, path) for path in paths if path not in shared]
        known = {report.region for report in every}
        for region in regions:
            if region not in known:
                hint = suggestion(region, known, otherwise="regions")
                raise UserError(f'no region "{region}" in params/.{hint}')
        reports += [report for report in every if not regions or report.region in regions]
    if not reports:
        raise UserError("no parameter files: expected params/<region>/<name>.yaml")
    places: dict[str, Report] = {}
    for report in reports:
        other = places.setdefault(report.key.casefold(), report)
        if other.file != report.file:
            raise UserError(f"{other.shown} and {report.shown} would both be built as {report.key}")
    return list(places.values())


def find_memorandum(name: str) -> Report:
    """A report by its `region/name`, or by the path of its parameter file."""
    if name.endswith((".yaml", ".yml")):
        return _named(Path(name))
    reports = {report.key: report for report in find_reports()}
    if name not in reports:
        raise UserError(
            f'no memorandum "{name}".{suggestion(name, reports, otherwise="memoranda")}'
        )
    return reports[name]


def _extended(file: Path, workspace: Path) -> list[Path]:
    """The files that one extends and that name no notebook, and so are no memoranda themselves."""
    with suppress(UserError):
        if b"extends" in read_bytes(file, MOST_BYTES):
            return [
                x
                for x, own in layers(file, workspace).items()
                if x != file and "notebook" not in own
            ]
    return []


def _is_parameter_file(path: Path) -> bool:
    return path.suffix in (".yaml", ".yml") and not path.name.startswith(".")


def _named(file: Path) -> Report:
    read_bytes(file, MOST_BYTES)
    full = Path(os.path.abspath(file))
    return Report(find_workspace(full.parent) or current_workspace(), full)
