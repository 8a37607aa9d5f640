"""Tables by age and by length class."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from fishmemo.errors import UserError
from fishmemo.inputs.numbers import header_number
from fishmemo.inputs.table import Column, read_table, refuse_rows, without_totals
from fishmemo.parameters import Reading

AGE = Column("age", "size", at_least=0, aliases=("ages",))
LENGTH = Column("length", "size", at_least=0, aliases=("length class", "tl", "size"), classes=True)
AMOUNT = Column("", at_least=0)

# A key's row may miss 1 by this much, which allows for rounding and for a fish or two miscounted.
_KEY_SLACK = 0.1


def read_by_age(
    path: Path, reading: Reading | None = None, columns: Sequence[Column] = ()
) -> pd.DataFrame:
    """A table indexed by consecutive ages, with these columns, or else all its own as amounts."""
    others = None if columns else AMOUNT
    table = read_table(path, [AGE, *columns], others=others, unique=["age"], reading=reading)
    refuse_rows(table["age"] % 1 != 0, str(path), "age", "expected a whole number")
    table = table.astype({"age": int}).set_index("age").sort_index()
    refuse_gaps(table.index, str(path), "age")
    return table


def age_headers(titles: Iterable[str], path: Path) -> pd.Index:
    """The age that each header names."""
    ages = {title: header_number(title) for title in titles}
    for title, age in ages.items():
        if age is None or list(ages.values()).count(age) > 1:
            raise UserError(f'{path}: expected each header to be a different age, found "{title}"')
    return pd.Index(list(ages.values()), dtype=int, name="age")


def refuse_gaps(index: pd.Index, name: str, what: str, wanted: Iterable[int] = ()) -> None:
    """Raise an error unless the ages or years run on without a gap, and include any wanted."""
    missing = sorted({*range(index.min(), index.max() + 1), *wanted} - set(index))
    if missing:
        raise UserError(f"{name}: nothing for {what} {', '.join(map(str, missing[:10]))}")


def read_length_frequency(path: Path, reading: Reading | None = None) -> pd.DataFrame:
    """Catch by length class (the `length` column, its lower edge) for each other column."""
    table = read_table(
        path, [LENGTH], others=replace(AMOUNT, unit="fish"), unique=["length"], reading=reading
    )
    return without_totals(table, str(path))


def read_age_length_key(
    path: Path, reading: Reading | None = None
) -> tuple[pd.DataFrame, pd.Series | None]:
    """Shares by length class (rows) and age (columns), and each class's sample size if given.

    Keys are printed with blanks for ages that a class lacks, so a blank is zero here. The check
    that each row sums to 1 catches one that is a mistake.
    """
    size = Column("sample_size", "whole", optional=True, at_least=0, aliases=("n",))
    share = Column("", blank=True, at_least=0, at_most=1)
    sums = Column("total", optional=True, blank=True, aliases=("totals", "sum"))
    table = read_table(path, [LENGTH, size, sums], others=share, unique=["length"], reading=reading)
    table = without_totals(table, str(path))
    titles = [title for title in table.columns if title not in ("length", "sample_size")]
    ages = age_headers(titles, path)
    total = table[titles].sum(axis=1)
    problem = total.map("the shares at this length sum to {:.3g}, not 1".format)
    refuse_rows(((total - 1).abs() > _KEY_SLACK) & (total > 0), str(path), "length", problem)
    table = table.set_index("length").sort_index()
    key = table[titles].fillna(0.0).set_axis(ages, axis=1)
    return key.sort_index(axis=1), table.get("sample_size")


def refuse_unaged(frequency: pd.DataFrame, key: pd.DataFrame, name: str, key_name: str) -> None:
    """Raise an error for each length class that has catch and no row in the age-length key."""
    caught = frequency.drop(columns="length").sum(axis=1) > 0
    unaged = caught & ~frequency["length"].isin(key.index[key.sum(axis=1) > 0])
    problem = frequency["length"].map(
        lambda x: f"length {x:g} has catch, but no ages in {key_name}"
    )
    refuse_rows(unaged, name, "length", problem)
