"""Check a parameter file against its notebook, before anything is run."""

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from enum import Enum
from pathlib import Path
from typing import Any

from fishmemo.errors import UserError, suggestion
from fishmemo.imprint import Heading, Style
from fishmemo.inputs.checking import checked, comma_warnings
from fishmemo.inputs.text import nearest_file, read_bytes
from fishmemo.inputs.yaml_file import MOST_BYTES, parse_mapping
from fishmemo.parameters import REQUIRED, Positive, Values, former_name
from fishmemo.pipeline.chapters import BuiltChapter, built_chapters
from fishmemo.pipeline.declarations import (
    ParametersCell,
    as_ipynb,
    declared_names,
    has_own_chapters,
    read_parameters_cell,
)
from fishmemo.pipeline.freshness import digest
from fishmemo.pipeline.link_checks import fit_to_parameters
from fishmemo.pipeline.links import Link, Resolver
from fishmemo.pipeline.passed_over import on_shared_keys
from fishmemo.pipeline.reports import BUILD_KEYS, CHAPTERS, Report
from fishmemo.pipeline.saved_tables import Package
from fishmemo.pipeline.shared import layers
from fishmemo.pipeline.sources import BuiltPath, source_folders
from fishmemo.workspace import STYLE_FILE, portable

DEFAULT_TIME_LIMIT = 600.0
_OWN = {"time_limit": (Positive, DEFAULT_TIME_LIMIT), "bibliography": (Values[Path], [])}
# The build reads this key too, unless the notebook has a parameter of that name.
_HEADING = "memorandum"


@dataclass(frozen=True)
class Plan:
    """All that is needed to run one report. Paths among the values are from the workspace.

    `origins` has the file that set each parameter which is not at its default. `not_taken` has the
    file that holds each shared key which this notebook lacks.
    """

    report: Report
    notebook: Path
    notebook_content: bytes
    digests: dict[str, str]
    values: dict[str, Any]
    changed: dict[str, tuple[Any, Any]]
    time_limit: float
    bibliography: list[Path]
    warnings: list[str]
    heading: dict[str, Any]
    style: dict[str, Any]
    links: list[Link]
    built_paths: list[BuiltPath]
    inherited: list[dict[str, Any]]
    sources: dict[str, str]
    origins: dict[str, str]
    not_taken: dict[str, str]
    chapters: list[BuiltChapter] = field(default_factory=list)

    @property
    def notebook_name(self) -> str:
        return portable(self.notebook, self.report.workspace)


@dataclass
class _Settings:
    """What the parameter files set, the file that set each, and a message for each unknown name."""

    values: dict[str, Any] = field(default_factory=dict)
    origins: dict[str, str] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    not_taken: dict[str, str] = field(default_factory=dict)


@dataclass
class _Parameters:
    """The checked values, those that `--set` changed, and what the author should hear of them."""

    values: dict[str, Any] = field(default_factory=dict)
    changed: dict[str, tuple[Any, Any]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    origins: dict[str, str] = field(default_factory=dict)


def make_plan(report: Report, out: Path | None = None, unsaved: str | None = None) -> Plan:
    """A report's checked parameters. Every mistake among them is listed in one error.

    `out` has the built memoranda that it may take values from. `unsaved` is the parameters
    cell as it stands in an editor.
    """
    root, content = report.workspace, report.content()
    files = layers(report.file, root)
    merged = {key: value for given in files.values() for key, value in given.items()}
    *passed_over, notebook = report.notebooks(merged)
    stored, shown = read_bytes(notebook), portable(notebook, root)
    source = as_ipynb(stored, shown)
    cell = read_parameters_cell(source, shown, unsaved)

    renamed = replace(report, overrides=_renamed(report.overrides, cell, report.shown))
    settings = _gathered_settings(report, files, cell, notebook)
    out = out or root / "reports"
    chapters = built_chapters(report, merged, out)
    if not has_own_chapters(cell.declarations):
        # The notebook is given each chapter's folder, if it asks for them.
        is_given = settings.values.pop(CHAPTERS, None) is not None
        if is_given and CHAPTERS in cell.declarations:
            settings.values[CHAPTERS] = [x.folder.absolute().as_posix() for x in chapters]
    linked, taken = _linked(renamed, settings.values, out)
    taken.packages |= {x.key: Package(x.key, x.folder) for x in chapters}
    parameters = _checked_parameters(linked, settings, cell)
    fit_to_parameters(report, taken.links, parameters.values)

    # The keys that the build reads are not passed to the notebook.
    values = parameters.values
    time_limit = values.pop("time_limit")
    bibliography = values.pop("bibliography")
    heading = None if _HEADING in cell.declarations else values.pop(_HEADING)

    unset = [
        name for name in cell.declarations if name not in {*settings.values, *linked.overrides}
    ]
    extended = [file for file in files if file != report.file]
    digests = {report.shown: digest(content), cell.notebook: digest(stored)}
    digests |= {portable(x, root): digest(read_bytes(x)) for x in [*passed_over, *extended]}
    digests |= {portable(link.file, root): digest(link.content) for link in taken.links}
    described = (package for package in taken.packages.values() if package.content)
    digests |= {portable(x.file, root): digest(x.content or b"") for x in described}
    digests |= {portable(x.folder / "provenance.json", root): x.provenance_digest for x in chapters}
    style, style_digests = _read_style(root)
    return Plan(
        report=report,
        notebook=notebook,
        notebook_content=source,
        digests=digests | style_digests,
        values=values,
        changed=parameters.changed,
        time_limit=time_limit,
        bibliography=bibliography,
        warnings=parameters.warnings + on_shared_keys(settings.not_taken, unset, notebook.stem),
        heading=heading or {},
        style=style,
        links=taken.links,
        built_paths=taken.folders,
        inherited=taken.warnings,
        sources=source_folders(report, out),
        origins=parameters.origins,
        not_taken=settings.not_taken,
        chapters=chapters,
    )


def _build_parameters(cell: ParametersCell) -> dict[str, tuple[Any, Any]]:
    """The type and default of each key that the build reads for itself."""
    if _HEADING in cell.declarations:
        return dict(_OWN)
    return {**_OWN, _HEADING: (Heading | None, None)}


def _gathered_settings(
    report: Report, files: Mapping[Path, dict[str, Any]], cell: ParametersCell, notebook: Path
) -> _Settings:
    """Gather the values that the files give to this notebook. A later file overrides an earlier."""
    known = {*cell.declarations, *_build_parameters(cell), *BUILD_KEYS, CHAPTERS}
    settings = _Settings()
    for file, given in files.items():
        origin = portable(file, report.workspace)
        for name, value in _renamed(given, cell, origin).items():
            if name in known:
                settings.values[name] = value
                settings.origins[name] = origin
                continue
            # A shared file may also hold the parameters of other notebooks.
            allowed = (
                known
                if file == report.file
                else known | _parameters_of_all_notebooks(report.workspace)
            )
            if name in allowed:
                settings.not_taken[name] = origin
            else:
                listed = f' "fishmemo params {notebook.stem}" lists them all.'
                hint = suggestion(str(name), allowed) or listed
                settings.problems.append(f'{origin}: unknown parameter "{name}".{hint}')
    return settings


def _checked_parameters(report: Report, settings: _Settings, cell: ParametersCell) -> _Parameters:
    """Check each parameter against its type, and raise one error that lists every mistake."""
    own = _build_parameters(cell)
    given = {*settings.values, *report.overrides}
    problems = list(settings.problems)
    found = _Parameters()
    for name in [*cell.declarations, *own]:
        try:
            annotation, default = own.get(name) or cell.evaluate(
                cell.declarations[name], found.values
            )
            if name not in given and is_required(annotation):
                if settings.problems:
                    # One of the unknown names is probably this one, misspelled.
                    continue
                comment = cell.declarations[name].comment
                raise UserError(f'{report.shown}: the parameter "{name}" is missing. {comment}')
            stored = settings.values.get(name, default)
            origin = settings.origins.get(name, report.shown)
            value, before = _value(report, name, annotation, stored, origin)
            found.values[name] = value
            typed = report.overrides.get(name, stored)
            if typed != default:
                found.origins[name] = report.shown if name in report.overrides else origin
            found.warnings += comma_warnings(typed, value, f'{origin}, parameter "{name}"')
            _refuse_unrecordable(value, f'{cell.notebook}, parameters cell, "{name}"')
            if value != before and name not in own:
                found.changed[name] = (before, value)
            if annotation is Any and not _alike(default, value):
                found.warnings.append(
                    f'{report.shown}, parameter "{name}": {value!r} is not of the same kind '
                    f"as its default, {default!r}. Declare its type in {cell.notebook}."
                )
        except UserError as error:
            problems.append(str(error))
    if problems:
        raise UserError("\n".join(dict.fromkeys(problems)))
    return found


def _read_style(workspace: Path) -> tuple[dict[str, Any], dict[str, str]]:
    """The office's checked style, and its file's digest by name. With no file, both are empty."""
    file = workspace / STYLE_FILE
    if not file.is_file():
        return {}, {}
    text = read_bytes(file, MOST_BYTES)
    given = checked(parse_mapping(text, STYLE_FILE), Style, STYLE_FILE)
    return _located(given, STYLE_FILE, workspace, workspace), {STYLE_FILE: digest(text)}


def _parameters_of_all_notebooks(workspace: Path) -> set[str]:
    """Every parameter that a notebook of the workspace declares."""
    names: set[str] = set()
    for path in (workspace / "notebooks").glob("*.*"):
        if path.suffix in (".ipynb", ".py", ".md"):
            with suppress(UserError):
                names |= declared_names(path)
    return names


def _linked(report: Report, settings: dict[str, Any], out: Path) -> tuple[Report, Resolver]:
    """Put each linked value in its place, among the settings and the report's overrides."""
    overrides, taken = dict(report.overrides), Resolver(report, out)
    for name, value in settings.items():
        # A value that `--set` replaces is only shown, so nothing is inherited from its source.
        resolver = Resolver(report, out) if name in overrides else taken
        settings[name] = resolver.resolved(value, name, report.workspace)
    for name, value in overrides.items():
        overrides[name] = taken.resolved(value, name, Path.cwd())
    return replace(report, overrides=overrides), taken


def _renamed(given: Mapping[str, Any], cell: ParametersCell, shown: str) -> dict[str, Any]:
    """The values, with each that has a parameter's former name under its present one."""
    found = dict(given)
    for name, declaration in cell.declarations.items():
        old = "Formerly" in declaration.annotation and former_name(cell.evaluate(declaration)[0])
        if old and old in found:
            if name in found:
                raise UserError(f'{shown}: "{old}" is the former name of "{name}". Give only one.')
            found[name] = found.pop(old)
    return found


def is_required(annotation: Any) -> bool:
    return REQUIRED in getattr(annotation, "__metadata__", ())


def recorded(value: Any) -> Any:
    """A parameter's value as JSON can hold it."""
    if isinstance(value, Mapping):
        return {str(recorded(key)): recorded(item) for key, item in value.items()}
    if isinstance(value, list | tuple | set | frozenset):
        return [
            recorded(item) for item in (value if isinstance(value, list | tuple) else sorted(value))
        ]
    if isinstance(value, Path | date):
        return value.as_posix() if isinstance(value, Path) else value.isoformat()
    if isinstance(value, Enum) or not isinstance(value, str | int | float | None):
        raise UserError(f"a {type(value).__name__} cannot be a parameter; use plain values")
    return value


def _refuse_unrecordable(value: Any, where: str) -> None:
    try:
        recorded(value)
    except UserError as error:
        raise UserError(f"{where}: {error}") from None


def _alike(default: Any, value: Any) -> bool:
    kinds = [(int, float), (list, tuple), (str, Path, date), (dict,)]
    same = any(isinstance(default, kind) and isinstance(value, kind) for kind in kinds)
    return same or default is None or value is None


def _value(report: Report, name: str, annotation: Any, stored: Any, origin: str) -> tuple[Any, Any]:
    """The value to use, and the value that it would be without `--set`."""

    def check(value: Any, where: str, base: Path) -> Any:
        return _located(checked(value, annotation, where), where, base, report.workspace)

    in_file = f'{origin}, parameter "{name}"'
    if name not in report.overrides:
        value = check(stored, in_file, report.workspace)
        return value, value
    value = check(report.overrides[name], f"{report.shown}, --set {name}", Path.cwd())
    try:
        return value, check(stored, in_file, report.workspace)
    except UserError:
        return value, stored


def _located(value: Any, where: str, base: Path, workspace: Path) -> Any:
    """The value with each path checked, and given from the workspace."""
    if isinstance(value, dict):
        return {key: _located(item, where, base, workspace) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return type(value)(_located(item, where, base, workspace) for item in value)
    if not isinstance(value, Path):
        return value
    path = base / os.path.expanduser(value)
    if not path.exists():
        path = base / str(value).replace("\\", "/")
    if not path.exists():
        raise UserError(f"{where}: no such file: {value.as_posix()}.{nearest_file(path)}")
    return Path(portable(path, workspace))
