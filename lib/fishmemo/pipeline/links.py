"""Values that a parameter file takes from another memorandum's saved table."""

import csv
import io
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fishmemo.errors import UserError, suggestion
from fishmemo.formats import listing
from fishmemo.pipeline.reports import Report

_KEYS = ("from", "table", "column", "where", "unit")


@dataclass(frozen=True)
class Link:
    """One cell of the `table` of the memorandum `source`, as it was read."""

    parameter: str
    source: str
    table: str
    column: str
    where: Mapping[str, str]
    value: float | str
    unit: str
    file: Path
    content: bytes


def is_link(value: Any) -> bool:
    return isinstance(value, dict) and "from" in value and bool({"table", "column"} & set(value))


def _within(value: Any) -> Iterator[dict[str, Any]]:
    if is_link(value):
        yield value
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _within(item)


def source_of(report: Report, link: Mapping[str, Any]) -> Report:
    """The memorandum that a link names, as `region/name` or, in its own folder, as `name`."""
    region, _, name = str(link["from"]).rpartition("/")
    folder = report.workspace / "params" / region if region else report.file.parent
    for path in (folder / f"{name}.yaml", folder / f"{name}.yml"):
        if path.is_file():
            return Report(report.workspace, path)
    hint = suggestion(name, (path.stem for path in folder.glob("*.y*ml")))
    raise UserError(f'{report.shown}: no memorandum "{link["from"]}" to take a value from.{hint}')


def sources(report: Report) -> list[Report]:
    """The memoranda that must be built before this one.

    A link that `--set` replaces counts too, since the first page says what was changed from.
    """
    settings = report.settings()
    given = [*settings.items(), *report.overrides.items()]
    if not any(_within([value for _, value in given])):
        return []
    from fishmemo.pipeline.declarations import declared_names

    # A shared file may hold links that this notebook has no use for.
    names = declared_names(report.notebook(settings | dict(report.overrides)))
    found = (source_of(report, x) for x in _within([x for name, x in given if name in names]))
    return list({source.key: source for source in found}.values())


def in_order(reports: Sequence[Report]) -> tuple[list[list[Report]], dict[str, list[str] | str]]:
    """Rounds of reports to build, each after all that it takes values from, which are added.

    For each report's key, the second result has its sources' keys, or else what is wrong.
    """
    known = {report.key: report for report in reports}
    needs: dict[str, list[str] | str] = {}
    depths: dict[str, int] = {}

    def depth(report: Report, path: tuple[str, ...]) -> int:
        if report.key in path:
            circle = " needs ".join((*path[path.index(report.key) :], report.key))
            needs[report.key] = f"{report.shown}: its values go round in a circle: {circle}"
            return -1
        if report.key not in depths:
            try:
                earlier = [known.setdefault(x.key, x) for x in sources(report)]
            except UserError:
                # Its own build reports this.
                earlier = []
            needs[report.key] = [source.key for source in earlier]
            depths[report.key] = max(
                (1 + depth(x, (*path, report.key)) for x in earlier), default=0
            )
        return depths[report.key]

    for report in reports:
        depth(report, ())
    levels = sorted(set(depths.values()))
    return [[x for key, x in known.items() if depths[key] == n] for n in levels], needs


def resolved(value: Any, report: Report, name: str, out: Path, found: list[Link]) -> Any:
    """A parameter's value with each link replaced by its cell, and added to those `found`."""
    if is_link(value):
        found.append(_read(value, report, name, out))
        return found[-1].value
    if isinstance(value, dict):
        return {key: resolved(item, report, name, out, found) for key, item in value.items()}
    return (
        [resolved(x, report, name, out, found) for x in value] if isinstance(value, list) else value
    )


def _read(link: Mapping[str, Any], report: Report, name: str, out: Path) -> Link:
    """Read the cell that the parameter `name` links to, from the memoranda built in `out`."""
    in_parameter = f'{report.shown}, parameter "{name}"'
    _refuse_wrong_keys(link, in_parameter)
    source = source_of(report, link)
    table, column = str(link["table"]), str(link["column"])
    where = {str(key): str(value) for key, value in link.get("where", {}).items()}
    file = _table_file(source, table, out, in_parameter)
    content = file.read_bytes()
    in_table = f'{in_parameter}: the table "{table}" of {source.key}'
    row = _chosen_row(content, column, where, in_table)
    unit = row.get("unit") or ""
    if "unit" in link and str(link["unit"]).casefold() != unit.casefold():
        stated = f'gives its unit as "{unit}"' if unit else "states no unit"
        raise UserError(f'{in_table} {stated}, where "{link["unit"]}" is expected')
    value = _as_value(row[column])
    return Link(name, source.key, table, column, where, value, unit, file, content)


def _refuse_wrong_keys(link: Mapping[str, Any], in_parameter: str) -> None:
    """Raise an error if a link has a key that links do not have, or lacks one that they need."""
    for key in link:
        if key not in _KEYS:
            hint = suggestion(str(key), _KEYS, otherwise="keys")
            raise UserError(f'{in_parameter}: unknown key "{key}".{hint}')
    if not ({"table", "column"} <= set(link) and isinstance(link.get("where", {}), dict)):
        raise UserError(
            f'{in_parameter}: expected "from", "table", "column" and any "where: {{column: value}}"'
        )


def _table_file(source: Report, table: str, out: Path, in_parameter: str) -> Path:
    """The CSV file in which a built memorandum saved one of its tables."""
    tables = {path.stem: path for path in (out / source.key / "tables").glob("*.csv")}
    if not tables:
        raise UserError(
            f'{in_parameter}: build {source.key} first, with "fishmemo report {source.shown}"'
        )
    if table not in tables:
        hint = suggestion(table, tables, otherwise="tables")
        raise UserError(f'{in_parameter}: {source.key} has no table "{table}".{hint}')
    return tables[table]


def _chosen_row(
    content: bytes, column: str, where: Mapping[str, str], in_table: str
) -> dict[str, str]:
    """The one row of a saved table that matches `where`. It must have a value in `column`."""
    reader = csv.DictReader(io.StringIO(content.decode("utf-8-sig")))
    titles = reader.fieldnames or []
    for title in (column, *where):
        if title not in titles:
            hint = suggestion(title, titles, otherwise="columns")
            raise UserError(f'{in_table} has no column "{title}".{hint}')
    rows = [row for row in reader if all(_same(row[key], x) for key, x in where.items())]
    conditions = [f"{key} is {value}" for key, value in where.items()]
    chosen = f" where {listing(conditions)}" if conditions else ""
    if len(rows) != 1:
        count = len(rows) or "no"
        raise UserError(f'{in_table} has {count} rows{chosen}. Expected one: set "where".')
    if not rows[0][column]:
        raise UserError(f'{in_table} has no "{column}"{chosen}, so the value is not determined')
    return rows[0]


def _as_value(text: str) -> float | str:
    try:
        number = float(text)
    except ValueError:
        # A saved table puts a quote before text that a spreadsheet would take for a formula.
        return text.removeprefix("'")
    return text if not math.isfinite(number) else int(number) if number.is_integer() else number


def _same(cell: str, wanted: str) -> bool:
    own, other = _as_value(cell), _as_value(wanted)
    return own == other or str(own).casefold() == str(other).casefold()


def unit_checked(value: Any) -> bool:
    """Whether every link within a value says what unit it expects."""
    return all("unit" in link for link in _within(value))
