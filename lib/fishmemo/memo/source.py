"""A published document, as its description and its printed numbers give it."""

from fnmatch import fnmatchcase
from pathlib import Path
from typing import Literal, NotRequired

import pandas as pd
from typing_extensions import TypedDict

from fishmemo.inputs.checking import checked
from fishmemo.inputs.table import Column, read_table, refuse_rows
from fishmemo.inputs.yaml_file import read_mapping
from fishmemo.parameters import Rate


class Cells(TypedDict):
    """Printed cells, chosen by patterns in which `*` stands for any text."""

    table: NotRequired[list[str]]
    row: NotRequired[list[str]]
    column: NotRequired[list[str]]
    quantity: NotRequired[list[str]]


class Rule(Cells):
    """How closely some cells should agree, or why they cannot be computed."""

    note: str
    tolerance: NotRequired[Rate]
    status: NotRequired[Literal["reproduced", "approximate"]]


class Erratum(TypedDict):
    """Something in the document that does not follow from the rest."""

    title: str
    explanation: str
    cells: NotRequired[list[Cells]]
    note: NotRequired[str]
    advice: NotRequired[str]
    repeatable: NotRequired[bool]


class Description(TypedDict):
    citation: str
    cite: str
    printed: str
    rules: NotRequired[list[Rule]]
    errata: NotRequired[list[Erratum]]


def read_source(path: Path) -> tuple[Description, pd.DataFrame]:
    """A document's description, and its printed numbers with the rounding of each."""
    description: Description = checked(read_mapping(path), Description, str(path))
    file = path.parent / description["printed"]
    names = ("table", "row", "column", "printed", "quantity")
    printed = read_table(file, [Column(name, "text") for name in names], unique=names[:3])
    digits = printed["printed"].str.removesuffix("%")
    printed["published"] = pd.to_numeric(digits, errors="coerce")
    refuse_rows(printed["published"].isna(), str(file), "printed", "expected a number")
    printed["scale"] = printed["printed"].str.endswith("%").map({True: 100.0, False: 1.0})
    printed["rounding"] = digits.map(_half_unit)
    return description, printed


def _half_unit(digits: str) -> float:
    mantissa, _, exponent = digits.lower().partition("e")
    return float(f"5e{int(exponent or 0) - len(mantissa.partition('.')[2]) - 1}")


def chosen(printed: pd.DataFrame, cells: Cells) -> pd.Series:
    """Which of the printed numbers are among `cells`."""
    mask = pd.Series(True, index=printed.index)
    for field, patterns in cells.items():
        if field in Cells.__annotations__ and isinstance(patterns, list):
            texts = printed[field].unique()
            mask &= printed[field].isin(
                [t for t in texts if any(fnmatchcase(t, p) for p in patterns)]
            )
    return mask
