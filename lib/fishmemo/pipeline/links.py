"""Values that a parameter file takes from another memorandum's saved table."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fishmemo import units
from fishmemo.errors import UserError, suggestion
from fishmemo.parameters import Linked
from fishmemo.pipeline.reports import Report
from fishmemo.pipeline.saved_tables import Package, as_value, chosen_row
from fishmemo.pipeline.sources import BuiltPath, built_path, is_link, source_of

_KEYS = ("from", "table", "column", "where", "unit")


class _LinkedInt(int, Linked):
    pass


class _LinkedFloat(float, Linked):
    pass


@dataclass(frozen=True)
class Link:
    """One cell of the `table` of the memorandum `source`, as it was read.

    Attributes
    ----------
    value
        What the parameter is given. A number is `Linked`, and so carries its unit.
    unit_column
        What the row's own column `unit` says, if the link did not say what unit it expects.
    year, for_year
        The year that the cell is for, and the year under which the link stands, where known.
    anchor
        The table's place in the source's HTML, or "" if it is only saved.
    """

    parameter: str
    source: str
    table: str
    column: str
    where: Mapping[str, str]
    value: Any
    unit_column: str
    year: int | None
    for_year: int | None
    anchor: str
    file: Path
    content: bytes

    @property
    def unit(self) -> str:
        return getattr(self.value, "unit", "")

    @property
    def is_amount(self) -> bool:
        """Whether the parameter took the unit with the number. This is known once it is checked."""
        return getattr(self.value, "is_amount", False)

    def record(self) -> dict[str, Any]:
        """What the provenance keeps."""
        kept = {x: y for x, y in vars(self).items() if x not in ("unit_column", "file", "content")}
        is_past = getattr(self.value, "is_past", False)
        return kept | {"unit": self.unit, "is_amount": self.is_amount, "is_past": is_past}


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
    packages
        What each of those memoranda says of itself, by its key.
    """

    report: Report
    out: Path
    links: list[Link] = field(default_factory=list)
    folders: list[BuiltPath] = field(default_factory=list)
    packages: dict[str, Package] = field(default_factory=dict)

    def resolved(self, value: Any, name: str, base: Path, key: Any = None) -> Any:
        """The value of the parameter `name`, whose paths are from `base`.

        `key` is the nearest whole number that the value stands under, which is taken for its year.
        """
        if is_link(value):
            self.links.append(self._read(value, name, key))
            return self.links[-1].value
        if isinstance(value, dict):
            return {
                own: self.resolved(item, name, base, own if isinstance(own, int) else key)
                for own, item in value.items()
            }
        if isinstance(value, list):
            return [self.resolved(item, name, base, key) for item in value]
        if path := built_path(value, base, self.report, self.out):
            root = self.out if path.source else path.root
            self.folders.append(path)
            self.packages[path.key] = Package(path.key, root / path.key)
            return (root / path.within).absolute().as_posix()
        return value

    @property
    def warnings(self) -> list[dict[str, Any]]:
        """The sources' warnings, each once."""
        every = (notice for package in self.packages.values() for notice in package.warnings)
        return list({(notice["source"], notice["text"]): notice for notice in every}.values())

    def _read(self, link: Mapping[str, Any], name: str, for_year: int | None) -> Link:
        in_parameter = f'{self.report.shown}, parameter "{name}"'
        _refuse_wrong_keys(link, in_parameter)
        source = source_of(self.report, link)
        table, column = str(link["table"]), str(link["column"])
        where = {str(key): str(value) for key, value in link.get("where", {}).items()}
        file = _table_file(source, table, self.out, in_parameter)
        content = file.read_bytes()
        in_table = f'{in_parameter}: the table "{table}" of {source.key}'
        row = chosen_row(content, column, where, in_table)

        package = self.packages[source.key] = Package(source.key, self.out / source.key)
        resource, in_row = package.resource(table), row.get("unit") or ""
        unit = package.unit(table, column) or in_row
        value = _with_unit(as_value(row[column]), unit, in_row, link.get("unit"), in_table)
        year = as_value(row["year"]) if "year" in row else resource.get("year")
        return Link(
            parameter=name,
            source=source.key,
            table=table,
            column=column,
            where=where,
            value=value,
            unit_column="" if "unit" in link else in_row,
            year=year if isinstance(year, int) else None,
            for_year=for_year,
            anchor=resource.get("anchor", ""),
            file=file,
            content=content,
        )


def _with_unit(value: float | str, unit: str, in_row: str, expected: Any, in_table: str) -> Any:
    """A cell's value, marked with its unit. It is converted if the link `expected` another."""
    wanted = "" if expected is None else str(expected)
    is_vouched_for = bool(wanted) and wanted.casefold() in (unit.casefold(), in_row.casefold())
    if wanted and not is_vouched_for:
        given, needed = units.unit_of(unit), units.unit_of(wanted)
        if not (given and needed) or isinstance(value, str):
            stated = f'gives its unit as "{unit}"' if unit else "states no unit"
            raise UserError(f'{in_table} {stated}, where "{wanted}" is expected')
        try:
            value *= units.factor(given, needed)
        except ValueError:
            raise UserError(
                f'{in_table} gives its unit as "{unit}", which a link cannot convert to "{wanted}".'
                ' Leave out "unit", and a parameter that takes amounts will ask for the factor.'
            ) from None
        unit = f"{needed.name} {needed.form or given.form}".strip()
    if isinstance(value, str):
        return value
    number = _LinkedInt(value) if isinstance(value, int) else _LinkedFloat(value)
    number.unit, number.is_vouched_for = unit, is_vouched_for
    return number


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
