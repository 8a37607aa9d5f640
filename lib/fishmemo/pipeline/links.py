"""Values that a parameter file takes from another memorandum's saved table."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fishmemo import units
from fishmemo.errors import UserError, suggestion
from fishmemo.parameters import Linked
from fishmemo.pipeline.reports import Report
from fishmemo.pipeline.saved_tables import Package, as_value, chosen_row, chosen_rows, saved_apart
from fishmemo.pipeline.sources import BuiltPath, built_path, is_link, source_of
from fishmemo.workspace import portable

_KEYS = ("from", "table", "column", "where", "unit")


class _LinkedInt(int, Linked):
    pass


class _LinkedFloat(float, Linked):
    pass


@dataclass(frozen=True)
class Link:
    """One cell of the `table` of the memorandum `source`, or with no `column` some of its rows.

    Attributes
    ----------
    value
        What the parameter is given. A number is `Linked`, and so carries its unit. Rows are
        the path of a file.
    names_unit
        Whether the link says what unit it needs.
    unit_column
        What the row's own column `unit` says of the cell, if the link named no unit itself.
    column_units
        If it takes rows, the unit of each of their columns that states one.
    year, for_year
        The year that the cell is for, and the year under which the link stands, where known.
    period
        If the cell is for part of a year, or is a total of several years: which, in words.
    species, scale, lacking
        What the source is about, its survey scale, and the part of a year that its results lack.
        Each is "" if the source does not say.
    anchor
        The table's place in the source's HTML, or "" if it is only saved.
    """

    parameter: str
    source: str
    table: str
    column: str
    where: Mapping[str, str]
    value: Any
    names_unit: bool
    unit_column: str
    column_units: Mapping[str, str]
    year: int | None
    for_year: int | None
    period: str
    species: str
    scale: str
    lacking: str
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

    def record(self, workspace: Path) -> dict[str, Any]:
        """What the provenance keeps."""
        kept = {x: y for x, y in vars(self).items() if x not in ("unit_column", "file", "content")}
        if not self.column:
            kept |= {"value": "", "path": portable(Path(self.value), workspace)}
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

    def resolved(self, value: Any, name: str, base: Path, for_year: int | None = None) -> Any:
        """The value of the parameter `name`, whose paths are from `base`.

        `for_year` is the nearest key above the value that is a whole number, as in `{2025: ...}`.
        """
        if is_link(value):
            self.links.append(self._read(value, name, for_year))
            return self.links[-1].value
        if isinstance(value, dict):
            return {
                own: self.resolved(item, name, base, own if isinstance(own, int) else for_year)
                for own, item in value.items()
            }
        if isinstance(value, list):
            return [self.resolved(item, name, base, for_year) for item in value]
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
        source = source_of(self.report, link, name)
        table, column = str(link["table"]), str(link.get("column", ""))
        where = {str(key): str(value) for key, value in link.get("where", {}).items()}
        file = _table_file(source, table, self.out, in_parameter)
        content = file.read_bytes()
        in_table = f'{in_parameter}: the table "{table}" of {source.key}'
        if source.key not in self.packages:
            self.packages[source.key] = Package(source.key, self.out / source.key)
        package = self.packages[source.key]
        resource, in_row, year, period = package.resource(table), "", None, ""
        by_column: dict[str, str] = {}
        if column:
            row = chosen_row(content, column, where, in_table)
            in_row = row.get("unit") or ""
            unit = package.unit(table, column, [row]) or package.completed(in_row)
            value = _with_unit(as_value(row[column]), unit, in_row, link.get("unit"), in_table)
            year, period = package.time_of(table, column, row)
        else:
            rows = chosen_rows(content, where, in_table)
            by_column = {x: unit for x in rows[0] if (unit := package.unit(table, x, rows))}
            path = saved_apart(rows, resource, table, self.out) if where else file
            value = path.absolute().as_posix()
        return Link(
            parameter=name,
            source=source.key,
            table=table,
            column=column,
            where=where,
            value=value,
            unit_column=in_row if "unit" not in link and _is_of_amounts(value, in_row) else "",
            year=year,
            for_year=for_year,
            period=period,
            names_unit="unit" in link,
            column_units=by_column,
            species=str(package.covers.get("species", "")),
            scale=package.covers.get("scale", ""),
            lacking=package.covers.get("lacking", ""),
            anchor=resource.get("anchor", ""),
            file=file,
            content=content,
        )


def _is_of_amounts(value: Any, in_row: str) -> bool:
    """Whether a row's column `unit` speaks for this cell, which it does not for a share or an F."""
    unit = getattr(value, "unit", "")
    return unit == in_row or units.unit_of(unit) is not None


def _with_unit(value: float | str, unit: str, in_row: str, expected: Any, in_table: str) -> Any:
    """A cell's value, marked with its unit. It is converted if the link `expected` another."""
    wanted = "" if expected is None else str(expected)
    # A link to a share or an F may name the unit of its row's amounts, as it once had to.
    names = [unit] if units.unit_of(unit) else [unit, in_row]
    is_vouched_for = bool(wanted) and wanted.casefold() in [name.casefold() for name in names]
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
    if "table" not in link or not isinstance(link.get("where", {}), dict):
        raise UserError(
            f'{in_parameter}: expected "from", "table", "column" and any "where: {{column: value}}"'
        )
    if "unit" in link and "column" not in link:
        raise UserError(
            f'{in_parameter}: "unit" needs a "column". A table is converted by its reader.'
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
