"""A built memorandum's saved tables, with what its `datapackage.json` says of them."""

import csv
import io
import json
import math
import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Any

from fishmemo import headings, units
from fishmemo.errors import UserError, suggestion
from fishmemo.exchange import DATAPACKAGE, csv_text
from fishmemo.formats import is_year, listing, runs
from fishmemo.inputs.described import unit_in
from fishmemo.pipeline.freshness import digest

# Where the rows that a link chooses are copied, within the folder of reports.
CHOSEN_ROWS = ".fishmemo/rows"


class Package:
    """The description in the built folder of the memorandum `key`. An older one has none."""

    def __init__(self, key: str, folder: Path) -> None:
        self.key, self.file = key, folder / DATAPACKAGE
        self.content = self.file.read_bytes() if self.file.is_file() else None
        try:
            self._package = json.loads(self.content or b"{}")
        except ValueError:
            raise UserError(f"{self.file}: not valid JSON. Build {key} again.") from None

    def resource(self, table: str) -> dict[str, Any]:
        every = self._package.get("resources", ())
        return next((x for x in every if x["path"] == f"tables/{table}.csv"), {})

    def field(self, table: str, column: str) -> dict[str, Any]:
        fields = self.resource(table).get("schema", {}).get("fields", ())
        return next((field for field in fields if field["name"] == column), {})

    def unit(self, table: str, column: str, rows: Sequence[Mapping[str, str]]) -> str:
        """A column's unit in some rows. If they differ in it, each unit is named."""
        field = self.field(table, column)
        return " and ".join(sorted({unit_in(field, row) for row in rows} - {""}))

    def time_of(self, table: str, column: str, row: Mapping[str, str]) -> tuple[int | None, str]:
        """The year that a cell is for, if it is known; and its period, if that is not one year."""
        field = self.field(table, column)
        # Some tables name a row's kind in the column `by`, and its value in `group`.
        named = {row["by"]: row["group"], **row} if {"by", "group"} <= set(row) else row
        year = as_value(named.get("year") or named.get("period", "")) or field.get("year")
        year = year if isinstance(year, int) and is_year(year) else None
        parts = [
            f"{x} {named[x]}" for x in ("month", "wave") if named.get(x, "all") not in ("", "all")
        ]
        if year is None and len(field.get("years", ())) > 1:
            parts.append(f"{runs(field['years'])} together")
        return year, " of ".join(parts)

    def completed(self, unit: str) -> str:
        """A unit from a table's column `unit`, as whole or gutted if the memorandum says which."""
        known, form = units.unit_of(unit), self.covers.get("weight")
        is_open = known and known.measures == "pounds" and not known.form
        return str(replace(known, form=form)) if known and form and is_open else unit

    @property
    def covers(self) -> dict[str, Any]:
        return dict(self._package.get("covers", {}))

    @property
    def warnings(self) -> list[dict[str, Any]]:
        """The notices that travel with a value, each with the `source` that first gave it."""
        return [
            {"source": self.key, **notice}
            for notice in self._package.get("notices", ())
            if notice["banner"] or not notice["routine"]
        ]


def chosen_rows(
    content: bytes, where: Mapping[str, str], in_table: str, *needed: str
) -> list[dict[str, str]]:
    """The rows of a saved table that match `where`. There must be some, with the `needed` columns.

    Rows are sought by their saved values, and failing that by what the page prints for them.
    """
    reader = csv.DictReader(io.StringIO(content.decode("utf-8-sig")))
    titles, every = reader.fieldnames or [], list(reader)
    for title in (*needed, *where):
        if title not in titles:
            hint = suggestion(title, titles, otherwise="columns")
            raise UserError(f'{in_table} has no column "{title}".{hint}')
    rows = [row for row in every if all(_same(row[key], x) for key, x in where.items())] or [
        row for row in every if all(_prints_as(key, row[key], x) for key, x in where.items())
    ]
    if not rows:
        raise UserError(f'{in_table} has no rows{_in_words(where)}. Check "where".')
    return rows


def chosen_row(
    content: bytes, column: str, where: Mapping[str, str], in_table: str
) -> dict[str, str]:
    """The one row that matches `where`. It must have a value in `column`."""
    rows, chosen = chosen_rows(content, where, in_table, column), _in_words(where)
    if len(rows) > 1:
        raise UserError(f'{in_table} has {len(rows)} rows{chosen}. Expected one: set "where".')
    if not rows[0][column]:
        raise UserError(f'{in_table} has no "{column}"{chosen}, so the value is not determined')
    return rows[0]


def _in_words(where: Mapping[str, str]) -> str:
    conditions = [f"{key} is {value}" for key, value in where.items()]
    return f" where {listing(conditions)}" if conditions else ""


def saved_apart(
    rows: list[dict[str, str]], resource: Mapping[str, Any], table: str, out: Path
) -> Path:
    """Write some rows and their description to a folder that is named by what it holds."""
    files = {
        DATAPACKAGE: json.dumps({"resources": [resource] if resource else []}).encode(),
        f"tables/{table}.csv": csv_text([rows[0], *(row.values() for row in rows)]).encode(),
    }
    folder = out / CHOSEN_ROWS / digest(b"".join(files.values()))[:16]
    (folder / "tables").mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        if not ((folder / name).is_file() and (folder / name).read_bytes() == content):
            # Another build may be reading it, so it appears whole or not at all.
            with NamedTemporaryFile(dir=folder.parent, delete=False) as draft:
                draft.write(content)
            os.replace(draft.name, folder / name)
    return folder / "tables" / f"{table}.csv"


def as_value(text: str) -> float | str:
    try:
        number = float(text)
    except ValueError:
        # A saved table puts a quote before text that a spreadsheet would take for a formula.
        return text.removeprefix("'")
    return text if not math.isfinite(number) else int(number) if number.is_integer() else number


def _same(cell: str, wanted: str) -> bool:
    """Whatever their case, and whether or not their spaces may break a line."""
    own, other = as_value(cell), as_value(wanted)
    return own == other or str(own).casefold().split() == str(other).casefold().split()


def _prints_as(column: str, cell: str, wanted: str) -> bool:
    printed = [cell, headings.printed_name(cell)]
    if callable(usual := headings.of(column)[1]):
        with suppress(ValueError, TypeError, AttributeError, IndexError):
            printed.append(usual(as_value(cell)))
    return any(_same(text, wanted) for text in printed)
