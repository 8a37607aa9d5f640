"""Values that a parameter file takes from another memorandum's saved table."""

import csv
import io
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fishmemo.errors import UserError, suggestion
from fishmemo.formats import listing
from fishmemo.pipeline.reports import Report
from fishmemo.pipeline.sources import BuiltPath, built_path, is_link, links_within, source_of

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


@dataclass
class Resolver:
    """Replaces the links in a report's values, and gathers what they took.

    Attributes
    ----------
    links
        The cells that were read.
    folders
        The paths that lead into built memoranda. Each is read from `out`, where its source has
        just been brought up to date.
    """

    report: Report
    out: Path
    links: list[Link] = field(default_factory=list)
    folders: list[BuiltPath] = field(default_factory=list)

    def resolved(self, value: Any, name: str, base: Path) -> Any:
        """The value of the parameter `name`, whose paths are from `base`."""
        if is_link(value):
            self.links.append(_read(value, self.report, name, self.out))
            return self.links[-1].value
        if isinstance(value, dict):
            return {key: self.resolved(item, name, base) for key, item in value.items()}
        if isinstance(value, list):
            return [self.resolved(item, name, base) for item in value]
        if path := built_path(value, base, self.report, self.out):
            self.folders.append(path)
            return (self.out / path.within).absolute().as_posix() if path.source else value
        return value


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
    return all("unit" in link for link in links_within(value))
