"""What a table's columns must hold."""

import re
import unicodedata
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from fishmemo.errors import ParameterError, suggestion

Kind = Literal["text", "name", "id", "number", "whole", "size", "date"]


@dataclass(frozen=True)
class Column:
    """One column of a table.

    Parameters
    ----------
    name
        Its header, in any case and spacing, and its name in the frame.
    kind
        `text` as typed; `name` in lower case with single spaces; `id`, text that a spreadsheet
        has not rounded; `number`; `whole`; `size`, a number that may end in `+`; or `date`.
    optional
        The column may be absent.
    blank
        A cell may be empty.
    at_least, above, at_most
        Bounds on a number.
    choices
        For a `name`: each accepted spelling, and the name that it stands for.
    aliases
        Other headers that mean this column.
    private
        An error never quotes the value.
    classes
        A range such as `10-14` stands for its lower edge.
    unknown
        Marks, in lower case, that stand for a value that is not given, as an empty cell does.
    counts
        What each row is taken to be if this optional column is absent, such as `one fish`. A table
        that has a column like `count` in its place is then refused.
    unit
        The unit that it is read in, such as `lb` or `fish`. If the table is one that a memorandum
        saved in another unit, the column is converted.
    """

    name: str
    kind: Kind = "number"
    optional: bool = False
    blank: bool = False
    at_least: float | None = None
    above: float | None = None
    at_most: float | None = None
    choices: Mapping[str, str] | None = None
    aliases: tuple[str, ...] = ()
    private: bool = False
    classes: bool = False
    unknown: tuple[str, ...] = ()
    counts: str = ""
    unit: str = ""

    @property
    def numeric(self) -> bool:
        return self.kind in ("number", "whole", "size")

    @property
    def expectation(self) -> str:
        """What a good value is, to follow the word "expected"."""
        if self.choices:
            return "one of " + ", ".join(dict.fromkeys(self.choices.values()))
        if not self.numeric:
            return {"date": "a date", "id": "an ID", "name": "a name"}.get(self.kind, "text")
        bounds = (("of at least", self.at_least), ("above", self.above), ("up to", self.at_most))
        words = " and ".join(f"{word} {bound:g}" for word, bound in bounds if bound is not None)
        return f"{'a whole number' if self.kind == 'whole' else 'a number'} {words}".strip()


YEAR = Column("year", "whole")


def texts(*names: str) -> list[Column]:
    return [Column(name, "text") for name in names]


def optional_numbers(*names: str) -> list[Column]:
    """Columns that may be absent, or have empty cells."""
    return [Column(name, optional=True, blank=True) for name in names]


def one_of(name: str, *choices: str) -> Column:
    return Column(name, "name", choices={choice: choice for choice in choices})


@lru_cache(4096)
def plain_name(text: str) -> str:
    """A name in lower case, with single spaces for underscores and runs of white space."""
    return " ".join(unicodedata.normalize("NFKC", text).replace("_", " ").casefold().split())


@lru_cache(4096)
def name_key(text: str) -> str:
    """What two spellings of a header or name share, whatever their case, spacing and hyphens."""
    return re.sub(r"[\s\-\ufeff\u200b]|(?<!\d)\.|\.(?!\d)", "", plain_name(text))


def matched(name: str, known: Collection[str], parameter: str, kind: str) -> str:
    """The one of `known` that a parameter names, in any case and spacing."""
    for candidate in known:
        if name_key(candidate) == name_key(name):
            return candidate
    hint = suggestion(name, known, otherwise=kind)
    raise ParameterError(f'parameter "{parameter}": "{name}" is not among the {kind}.{hint}')
