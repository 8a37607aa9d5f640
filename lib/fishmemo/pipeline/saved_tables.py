"""A built memorandum's saved tables, with what its `datapackage.json` says of them."""

import csv
import io
import json
import math
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from fishmemo import headings
from fishmemo.errors import UserError, suggestion
from fishmemo.exchange import DATAPACKAGE
from fishmemo.formats import listing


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

    def unit(self, table: str, column: str) -> str:
        fields = self.resource(table).get("schema", {}).get("fields", ())
        return next((field.get("unit", "") for field in fields if field["name"] == column), "")

    @property
    def warnings(self) -> list[dict[str, Any]]:
        """The notices that travel with a value, each with the `source` that first gave it."""
        return [
            {"source": self.key, **notice}
            for notice in self._package.get("notices", ())
            if notice["banner"] or not notice["routine"]
        ]


def chosen_row(
    content: bytes, column: str, where: Mapping[str, str], in_table: str
) -> dict[str, str]:
    """The one row of a saved table that matches `where`. It must have a value in `column`.

    A row is sought by its saved values, and failing that by what the page prints for them.
    """
    reader = csv.DictReader(io.StringIO(content.decode("utf-8-sig")))
    titles, every = reader.fieldnames or [], list(reader)
    for title in (column, *where):
        if title not in titles:
            hint = suggestion(title, titles, otherwise="columns")
            raise UserError(f'{in_table} has no column "{title}".{hint}')
    rows = [row for row in every if all(_same(row[key], x) for key, x in where.items())] or [
        row for row in every if all(_prints_as(key, row[key], x) for key, x in where.items())
    ]
    conditions = [f"{key} is {value}" for key, value in where.items()]
    chosen = f" where {listing(conditions)}" if conditions else ""
    if len(rows) != 1:
        count = len(rows) or "no"
        raise UserError(f'{in_table} has {count} rows{chosen}. Expected one: set "where".')
    if not rows[0][column]:
        raise UserError(f'{in_table} has no "{column}"{chosen}, so the value is not determined')
    return rows[0]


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
