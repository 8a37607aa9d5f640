"""The folder of tidy tables that holds a catch-at-age model's data."""

from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from fishmemo.inputs.columns import YEAR
from fishmemo.inputs.fishery.at_age import AGE, read_by_age
from fishmemo.inputs.table import Column, find_table, read_table, refuse_rows
from fishmemo.parameters import Reading

_CV = Column("cv", above=0)
_COLUMNS = {
    "catch": [Column("fleet", "text"), YEAR, Column("catch", at_least=0), _CV],
    "indices": [Column("index", "text"), YEAR, Column("value", above=0), _CV],
    "compositions": [
        Column("gear", "text"),
        YEAR,
        AGE,
        Column("amount", at_least=0),
        Column("sample_size", at_least=0),
    ],
    "tags": [
        Column("fleet", "text", optional=True, blank=True),
        YEAR,
        replace(AGE, optional=True, blank=True),
        Column("f", above=0),
        _CV,
    ],
    "truth": [
        YEAR,
        *(Column(x, optional=True, at_least=0) for x in ("ssb", "f", "recruits", "spr")),
    ],
}


_BIOLOGY = [
    Column("natural_mortality", above=0, aliases=("m",)),
    Column("weight", above=0),
    Column("maturity", at_least=0, at_most=1),
]


@dataclass(frozen=True)
class Folder:
    """The tables, of which `catch` and `at_age` are needed."""

    path: Path
    reading: Reading | None = None

    def file(self, name: str) -> Path:
        return find_table(self.path, name)

    def read(self, name: str) -> pd.DataFrame:
        """A table, which is empty if it is optional and absent."""
        columns = _COLUMNS[name]
        names = [column.name for column in columns]
        if name != "catch" and not self.file(name).exists():
            return pd.DataFrame(columns=names)
        keys = [x for x in names if x in ("fleet", "index", "gear", "year", "age")]
        return read_table(self.file(name), columns, unique=keys, reading=self.reading).reindex(
            columns=names
        )

    def biology(self) -> pd.DataFrame:
        return read_by_age(self.file("at_age"), self.reading, _BIOLOGY)

    def refuse(self, name: str, bad: pd.Series, column: str, problem: str) -> None:
        refuse_rows(bad, str(self.file(name)), column, problem)
