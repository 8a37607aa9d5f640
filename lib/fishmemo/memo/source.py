"""A published document, as its description and its printed numbers give it."""

from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Literal, NotRequired

import numpy as np
import pandas as pd
from typing_extensions import TypedDict

from fishmemo.errors import UserError, suggestion
from fishmemo.inputs.checking import checked
from fishmemo.inputs.table import Column, read_table, refuse_rows
from fishmemo.inputs.yaml_file import read_mapping
from fishmemo.parameters import Rate

PLACE = ["table", "row", "column"]
GIVEN = ["input", "unavailable"]

# What our test of a finding rests on. Only the first two can confirm it.
Basis = Literal[
    "recomputed", "recomputed in part", "printed results", "chosen reading", "nothing computed"
]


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
    status: NotRequired[Literal["reproduced", "approximate", "consistent"]]


class Erratum(TypedDict):
    """Something in the document that does not follow from the rest."""

    title: str
    explanation: str
    name: NotRequired[str]
    cells: NotRequired[list[Cells]]
    note: NotRequired[str]
    advice: NotRequired[str]
    repeatable: NotRequired[bool]


class Finding(TypedDict):
    """One of the document's main findings, its printed `figures`, and the `checks` of it.

    The `reason` explains the verdict in the finding's row. A `remark` is a note below the table.
    """

    claim: str
    basis: NotRequired[Basis]
    figures: NotRequired[list[str]]
    unit: NotRequired[str]
    checks: NotRequired[dict[str, str]]
    reason: NotRequired[str]
    remark: NotRequired[str]


class Description(TypedDict):
    citation: str
    cite: str
    printed: str
    pinned: NotRequired[str]
    rounded: NotRequired[list[Cells]]
    rules: NotRequired[list[Rule]]
    errata: NotRequired[list[Erratum]]
    question: NotRequired[str]
    findings: NotRequired[list[Finding]]
    findings_called: NotRequired[str]
    caveat: NotRequired[str]
    advice: NotRequired[str]
    additions: NotRequired[str]
    conclusions: NotRequired[str]


@dataclass(frozen=True)
class Source:
    """A document's description, its `printed` numbers, and the `pins` of its errata.

    `path` is the description's file, and `file` that of the printed numbers.
    """

    description: Description
    printed: pd.DataFrame
    pins: pd.DataFrame | None
    file: Path
    path: Path

    @property
    def noun(self) -> str:
        """What to call one of the document's findings."""
        return self.description.get("findings_called", "main finding")


def read_source(path: Path) -> Source:
    """The document that a YAML file describes."""
    description: Description = checked(read_mapping(path), Description, str(path))
    file = path.parent / description["printed"]
    columns = [Column(name, "text") for name in (*PLACE, "printed", "quantity")]
    texts = ["held", "formula", "date"]
    columns += [Column(name, "text", optional=True, blank=True) for name in texts]
    columns += [Column(name, optional=True, blank=True, at_least=0) for name in ("below", "above")]
    printed = read_table(file, columns, unique=PLACE).reindex(columns=[c.name for c in columns])
    printed = printed.astype(dict.fromkeys(texts, object))
    printed = printed.fillna(dict.fromkeys(texts, "") | {"below": 0.0, "above": 0.0})
    digits = printed["printed"].str.removesuffix("%")
    printed["published"] = pd.to_numeric(digits, errors="coerce").astype(float)
    refuse_rows(printed["published"].isna(), str(file), "printed", "expected a number")
    printed["scale"] = printed["printed"].str.endswith("%").map({True: 100.0, False: 1.0})
    printed["rounding"] = digits.map(_half_unit)
    pins = _read_pins(path, description) if "pinned" in description else None
    for position, finding in enumerate(description.get("findings", []), 1):
        for figure in finding.get("figures", []):
            if figure_rows(printed, figure).empty:
                raise UserError(
                    f'{path}, finding {position}: {file.name} has no figure "{figure}".'
                    + suggestion(figure, printed["quantity"].unique())
                )
    return Source(description, printed, pins, file, path)


def figure_rows(printed: pd.DataFrame, figure: str) -> pd.DataFrame:
    """The printed numbers with a quantity, or at a place such as `text|mean weight|value`.

    Those in the document's text come first, since that is where it states its findings.
    """
    places = printed["table"] + "|" + printed["row"] + "|" + printed["column"]
    rows = printed[(printed["quantity"] == figure) | (places == figure)]
    return rows.sort_values("table", key=lambda table: table != "text", kind="stable")


def _read_pins(path: Path, description: Description) -> pd.DataFrame:
    file = path.parent / description["pinned"]
    columns = [Column(name, "text") for name in ("erratum", *PLACE)]
    pins = read_table(file, [*columns, Column("published"), Column("computed")], unique=PLACE)
    names = [erratum.get("name") for erratum in description.get("errata", [])]
    refuse_rows(~pins["erratum"].isin(names), str(file), "erratum", f"not a name in {path}")
    if any("cells" in erratum for erratum in description.get("errata", [])):
        raise UserError(f'{path}: with "pinned", list an erratum\'s cells in {file.name}')
    return pins


def _half_unit(digits: str) -> float:
    mantissa, _, exponent = digits.lower().partition("e")
    return float(f"5e{int(exponent or 0) - len(mantissa.partition('.')[2]) - 1}")


def chosen(printed: pd.DataFrame, cells: Cells) -> pd.Series:
    """Which of the printed numbers are among `cells`."""
    mask = np.ones(len(printed), dtype=bool)
    for field, patterns in cells.items():
        if field in Cells.__annotations__ and isinstance(patterns, list):
            texts = printed[field].tolist()
            matching = {t for t in set(texts) if any(fnmatchcase(t, p) for p in patterns)}
            mask &= np.array([text in matching for text in texts], dtype=bool)
    return pd.Series(mask, printed.index)
