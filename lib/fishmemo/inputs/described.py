"""What a built memorandum's `datapackage.json` says of a saved table that another one reads."""

import json
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from fishmemo import units
from fishmemo.errors import UserError
from fishmemo.exchange import DATAPACKAGE, SHARE

# The audit event that `announce` raises, and that a build hears.
EVENT = "fishmemo.converted"
PERCENT = "percent"

Field = Mapping[str, Any]


def announce(path: Path, title: str, form: str = "") -> None:
    """Tell a build that a reader has taken a column's unit into account.

    If the reader is not told whether weights are `whole` or `gutted`, `form` says which the table's
    are, for the build to check.
    """
    sys.audit(EVENT, str(path), title, form)


def fields_of(path: Path) -> dict[str, Field]:
    """The description of each column of a saved table, by its header. Any other file has none."""
    file = path.parent.parent / DATAPACKAGE
    if path.parent.name != "tables" or not file.is_file():
        return {}
    try:
        resources = json.loads(file.read_bytes())["resources"]
        own = [x for x in resources if x["path"] == f"tables/{path.name}"]
        return {field["name"]: field for x in own for field in x["schema"]["fields"]}
    except (ValueError, KeyError, TypeError):
        raise UserError(f"{file}: it does not describe its tables. Build it again.") from None


def unit_in(field: Field, row: Mapping[str, str]) -> str:
    """A column's unit in one row, or "" if none is stated. A row is given as its saved text."""
    by_row = (units_of.get(row.get(key)) for key, units_of in field.get("units_by", {}).items())
    return str(field.get("unit") or next(filter(None, by_row), ""))


def units_of_rows(path: Path, title: str) -> pd.Series | None:
    """A saved column's unit in each row, by the row's number in the file, if it states any."""
    field = fields_of(path).get(title, {})
    if not (field.get("unit") or field.get("units_by")):
        return None
    rows = pd.read_csv(path, dtype=str, keep_default_na=False, skip_blank_lines=False)
    stated = [unit_in(field, dict(row)) for _, row in rows.iterrows()]
    return pd.Series(stated, index=range(2, len(rows) + 2), dtype=object)


def converted(values: pd.Series, path: Path, title: str, wanted: str) -> pd.Series:
    """A saved column's `values` in the unit that its reader wants, which may be `PERCENT`."""
    stated = units_of_rows(path, title)
    if stated is None:
        return values
    stated = stated[values.index].where(values.notna(), "")
    factors = {text: _factor(text, wanted, f'{path}, column "{title}"') for text in set(stated)}
    forms = {unit.form for unit in map(units.unit_of, factors) if unit and unit.form}
    if len(forms) > 1:
        raise UserError(f'{path}, column "{title}": it has both whole and gutted weights')
    announce(path, title, "".join(forms))
    return values if set(factors.values()) == {1} else values * stated.map(factors)


def _factor(text: str, wanted: str, place: str) -> float:
    if not text or text == wanted:
        return 1
    if (text, wanted) == (SHARE, PERCENT):
        return 100
    given, needed = units.unit_of(text), units.unit_of(wanted)
    if not (given and needed and given.measures == needed.measures):
        raise UserError(
            f'{place}: its unit is "{text}", which cannot be converted to {wanted}. Check which '
            "column is meant."
        )
    return units.factor(given, needed)
