"""What a memorandum's saved tables hold, in the Frictionless Data Package standard."""

import csv
import io
import json
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from fishmemo.exchange import Table
from fishmemo.formats import sentence
from fishmemo.render.document import Document, exhibit, table_title
from fishmemo.render.files import stem
from fishmemo.render.nodes import has_class, walk

# The first of these that fits every value of a column is its type. Any other column is text.
_TYPES = {
    "number": r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|-?inf",
    "boolean": r"True|False",
    "date": r"\d{4}-\d\d-\d\d",
}


def datapackage(document: Document, provenance: Mapping[str, Any]) -> str:
    """The text of `datapackage.json`.

    `covers`, `notices`, `facts`, `anchor`, `unit`, `units_by`, `year` and `years` are our own keys.
    """
    description = document.contents.description
    covers = {"species": provenance["parameters"].get("species")} | description.get("covers", {})
    resources: list[dict[str, Any]] = []
    for label, table, title, anchor in _saved_tables(document):
        units = description.get("units", {}).get(label, {}) | table.get("units", {})
        years = description.get("year_of", {}).get(label, {})
        resources.append(
            {
                "name": _slug(label, [resource["name"] for resource in resources]),
                "path": f"tables/{label}.csv",
                "profile": "tabular-data-resource",
                "title": title,
                "format": "csv",
                "encoding": "utf-8",
                "dialect": {"delimiter": ","},
                **({"anchor": anchor} if anchor else {}),
                "schema": {"fields": _fields(table, units, years)},
            }
        )
    package = {
        "name": _slug(f"{provenance['region']}-{provenance['name']}"),
        "profile": "tabular-data-package",
        "title": document.title,
        "covers": {name: value for name, value in covers.items() if value},
        "notices": document.notices,
        "facts": description.get("facts", []),
        "resources": resources,
    }
    return json.dumps(package, indent=2, ensure_ascii=False) + "\n"


def _saved_tables(document: Document) -> Iterator[tuple[str, Table, str, str]]:
    """Each table's file name, the table, its title, and its anchor in the HTML if it has one."""
    contents = document.contents
    titles = {exhibit(x)[0]: table_title(x) for x in walk(document.blocks) if has_class(x, "tbl")}
    for position, table in enumerate([*contents.tables, *contents.saved_tables]):
        if table["csv"]:
            label = stem("table", table["label"], position + 1)
            anchor = f"tbl-{label}" if position in titles and table["label"] else ""
            yield label, table, titles.get(position) or table["caption"] or label, anchor


def _fields(
    table: Table, units: Mapping[str, Any], years: Mapping[str, Any]
) -> list[dict[str, Any]]:
    names, *rows = csv.reader(io.StringIO(table["csv"]))
    fields = []
    for position, name in enumerate(names):
        values = [row[position] for row in rows if row and row[position]]
        is_text = name in table.get("text_columns", ())
        field: dict[str, Any] = {
            "name": name,
            "type": "string" if is_text else _type_of(values),
            "title": table.get("headings", {}).get(name) or sentence(name.replace("_", " ")),
        }
        unit, year = units.get(name), years.get(name)
        stated = {
            "units_by" if isinstance(unit, Mapping) else "unit": unit,
            "years" if isinstance(year, list) else "year": year,
        }
        fields.append(field | {key: value for key, value in stated.items() if value})
    return fields


def _type_of(values: Sequence[str]) -> str:
    fitting = (x for x, pattern in _TYPES.items() if all(re.fullmatch(pattern, v) for v in values))
    return next(fitting, "string") if values else "any"


def _slug(text: str, taken: Sequence[str] = ()) -> str:
    """A name as the standard allows it: lowercase ASCII, and unlike those that are taken."""
    slug = re.sub(r"[^a-z0-9._-]+", "-", text.lower())
    return f"{slug}-{len(taken) + 1}" if slug in taken else slug
