"""The memoranda that one takes its inputs from, and the order in which to build them.

A *source* is named by a link, by a path into its built folder, or as a chapter. A build with
nothing to do asks for each report's sources, so this module imports nothing heavy.
"""

import json
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fishmemo.errors import UserError, suggestion
from fishmemo.inputs.text import read_bytes
from fishmemo.pipeline.reports import CHAPTERS, LOCAL, Report, leaves
from fishmemo.workspace import portable

# The longest chain of memoranda in which each takes a value from the next.
MOST_DEPTH = 50
_LONGEST_PATH = 250


def is_link(value: Any) -> bool:
    return isinstance(value, dict) and "from" in value and bool({"table", "column"} & set(value))


def links_within(value: Any) -> Iterator[dict[str, Any]]:
    if is_link(value):
        yield value
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from links_within(item)


def source_of(report: Report, link: Mapping[str, Any], parameter: str) -> Report:
    """The memorandum that a link names, as `region/name` or, in its own folder, as `name`."""
    return _named(report, str(link["from"]), parameter, "to take a value from")


def chapters_of(report: Report, settings: Mapping[str, Any]) -> list[Report]:
    """The memoranda that follow a document's own text, in order. `settings` are its values."""
    if not (names := settings.get(CHAPTERS)):
        return []
    from fishmemo.pipeline.declarations import has_own_chapters, read_parameters_cell

    notebook = report.notebook(settings)
    if has_own_chapters(read_parameters_cell(read_bytes(notebook), notebook.name).declarations):
        return []
    names = names if isinstance(names, list) else [names]
    if not all(isinstance(name, str | int) for name in names):
        raise UserError(f'{report.shown}, parameter "{CHAPTERS}": expected names of memoranda')
    return [_named(report, str(name), CHAPTERS, "to be a chapter") for name in names]


def _named(report: Report, typed: str, parameter: str, purpose: str) -> Report:
    region, _, name = typed.rpartition("/")
    folder = report.workspace / "params" / region if region else report.file.parent
    if path := _parameter_file(folder, name):
        return Report(report.workspace, path)
    hint = suggestion(name, (path.stem for path in folder.glob("*.y*ml")))
    raise UserError(
        f'{report.shown}, parameter "{parameter}": no memorandum "{typed}" {purpose}.{hint}'
    )


def _parameter_file(folder: Path, name: str) -> Path | None:
    return next(filter(Path.is_file, (folder / f"{name}.yaml", folder / f"{name}.yml")), None)


@dataclass(frozen=True)
class BuiltPath:
    """A path that leads into the folder of the built memorandum `key`.

    `within` is the path from the output folder `root`. `source` is None if the memorandum's
    parameter file is gone, so that it cannot be built again.
    """

    key: str
    root: Path
    within: Path
    source: Report | None


def built_path(value: Any, base: Path, report: Report, out: Path) -> BuiltPath | None:
    """What a parameter's text leads to from `base`, if that is within `reports/` or `out`."""
    if not isinstance(value, str) or len(value) > _LONGEST_PATH or not value.isprintable():
        return None
    path = Path(os.path.normpath(base / os.path.expanduser(value.replace("\\", "/"))))
    for root in (Path(os.path.abspath(out)), report.workspace / "reports"):
        if path.is_relative_to(root) and len((within := path.relative_to(root)).parts) >= 2:
            region, name = within.parts[:2]
            provenance = root / region / name / "provenance.json"
            source = _builder(report, region, name, provenance)
            if source or provenance.is_file():
                return BuiltPath(f"{region}/{name}", root, within, source)
    return None


def _builder(report: Report, region: str, name: str, provenance: Path) -> Report | None:
    """The report that is built as `region/name`, if its parameter file can be found."""
    file = _parameter_file(report.workspace / "params" / region, name)
    if not file and region == LOCAL:
        # Its parameter file is outside `params/`: beside this one, or where it last was.
        file = _parameter_file(report.file.parent, name) if report.region == LOCAL else None
        with suppress(OSError, ValueError, KeyError, TypeError):
            file = file or report.workspace / json.loads(provenance.read_bytes())["parameter_file"]
    return Report(report.workspace, file) if file and file.is_file() else None


def sources(report: Report, out: Path) -> list[Report]:
    """The memoranda that must be built into `out` before this one.

    A source that `--set` replaces counts too, since the first page says what was changed from.
    """
    settings = report.settings()
    links: list[tuple[str, dict[str, Any]]] = []
    folders: list[tuple[str, Report]] = []
    for given, base in ((settings, report.workspace), (report.overrides, Path.cwd())):
        for name, value in given.items():
            links += [(name, link) for link in links_within(value)]
            paths = (built_path(leaf, base, report, out) for leaf in leaves(value))
            folders += [(name, path.source) for path in paths if path and path.source]
    chapters = chapters_of(report, settings)
    if not (links or folders):
        return chapters
    from fishmemo.pipeline.declarations import declared_names

    # A shared file may name sources that this notebook has no use for.
    used = declared_names(report.notebook(settings | dict(report.overrides)))
    found = [source_of(report, link, name) for name, link in links if name in used]
    found += [source for name, source in folders if name in used]
    return list({source.key: source for source in [*found, *chapters]}.values())


def source_folders(report: Report, out: Path) -> dict[str, str]:
    """Where each source is read from. A report that read them elsewhere is not current."""
    folder = Path(os.path.abspath(out))
    return {x.key: portable(folder / x.key, report.workspace) for x in sources(report, out)}


def in_order(
    reports: Sequence[Report], out: Path
) -> tuple[list[list[Report]], dict[str, list[str] | str]]:
    """Rounds of reports to build, each after all of its sources, which are added.

    For each report's key, the second result has its sources' keys, or else what is wrong.
    """
    known = {report.key: report for report in reports}
    needs: dict[str, list[str] | str] = {}
    waiting = list(reports)
    while waiting:
        report = waiting.pop()
        try:
            found = sources(report, out)
        except UserError as error:
            needs[report.key] = str(error)
            continue
        needs[report.key] = [source.key for source in found]
        new = {source.key: source for source in found if source.key not in known}
        waiting += new.values()
        known |= new

    rounds: list[list[Report]] = []
    left = dict(known)
    while left:
        ready = [key for key in left if not set(_keys(needs[key])) & set(left)]
        if not ready:
            circle = _circle(next(iter(left)), needs, left)
            ready = circle[:1]
            needs[ready[0]] = (
                f"{left[ready[0]].shown}: its values go round in a circle: {' needs '.join(circle)}"
            )
        rounds.append([left.pop(key) for key in ready])
    _refuse_long_chains(reports, rounds, needs)
    return rounds, needs


def _keys(need: list[str] | str) -> list[str]:
    return [] if isinstance(need, str) else need


def _circle(start: str, needs: Mapping[str, list[str] | str], left: Mapping[str, Any]) -> list[str]:
    """Follow sources from a report until one comes again. Each of those `left` needs another."""
    path = [start]
    while path[-1] not in path[:-1]:
        path.append(next(key for key in _keys(needs[path[-1]]) if key in left))
    return path[path.index(path[-1]) :]


def _refuse_long_chains(
    asked: Sequence[Report], rounds: list[list[Report]], needs: dict[str, list[str] | str]
) -> None:
    """Give an error to each report that ends too long a chain, and build nothing for its sake."""
    depths: dict[str, int] = {}
    for report in (report for some in rounds for report in some):
        depths[report.key] = max((1 + depths[key] for key in _keys(needs[report.key])), default=0)
        if depths[report.key] > MOST_DEPTH:
            needs[report.key] = (
                f"{report.shown}: its values pass through more than {MOST_DEPTH} memoranda in "
                "turn. Take them from one that is nearer to their start."
            )
    wanted = {report.key for report in asked}
    for some in reversed(rounds):
        some[:] = [report for report in some if report.key in wanted]
        wanted |= {key for report in some for key in _keys(needs[report.key])}
    rounds[:] = filter(None, rounds)
