"""The columns of a table that its reader did not ask for, and those of them that may matter."""

import re
import sys
from collections.abc import Collection, Mapping, Sequence

from fishmemo.errors import UserError
from fishmemo.inputs.columns import Column, name_key
from fishmemo.inputs.dates import MONTHS
from fishmemo.units import unit_of

# A build hears this audit event, and lists the columns in the provenance. Its arguments are the
# file, the headers, and the different `Names` in those columns that hold some.
EVENT = "fishmemo.unused_columns"
Names = Mapping[str, Sequence[str]]

# These patterns match a header's `name_key`, which is in lower case with no spaces.
_SPECIES = re.compile(
    r"(species|spp?|taxon|taxa)(name|code|id|common|commonname)?"
    r"|(common|scientific|sci|latin|nmfs|fish)name|common|newcom"
)
# What a trip was made for need not be what it caught.
_SOUGHT = re.compile(r".*(target|sought|prim\d|notes?|comments?|remarks?).*")
_COUNT = re.compile(
    r"(total)?(counts?|cnt|n|no|num|numbers?|#|freq|frequency|qty|quantity|tally)"
    r"(of)?(fish|trips|parties|measured|released|sampled)?|fish(count|number)s?"
    r"|(n|no|num|number|count|freq|frequency)(at)?(len|length|age|meas|obs)|kept|landed"
    r"|wp(int|catch|size)|(sample|sampling|survey)weight|(expansion|raising)factor"
)
_UNIT = re.compile(r"(weight|wt|catch|landings?|length|len)?units?(ofmeasure(ment)?)?|uom")
# Units that `units.py` does not know, since each has several meanings. None is a pound or a fish.
_NOT_SINGLE = re.compile(r".*\b(tons?|thousands?|millions?|1,?000s?|g|grams?)\b.*", re.IGNORECASE)
_LENGTHS = {"mm": "mm", "cm": "cm", "in": "in", "inch": "in", "inches": "in"}
_IN_SINGLE_UNITS = frozenset(["pounds", "fish", "releases", *MONTHS])
_MOST_QUOTED = 3


def announce(file: str, titles: Sequence[str], names: Names | None = None) -> None:
    sys.audit(EVENT, file, list(titles), dict(names or {}))


def may_matter(title: str, loaded: Collection[str]) -> bool:
    """Whether an unused column must be looked into. `loaded` names the columns that are read."""
    key = name_key(title)
    return "species" not in loaded or bool(_COUNT.fullmatch(key) or _UNIT.fullmatch(key))


def checked_names(
    file: str, cells: Names, loaded: Collection[str], columns: Sequence[Column]
) -> Names:
    """The different values of each unused column that could name a species or a unit.

    It refuses one that divides the rows among species, counts them, or gives them another unit.
    `cells` has the unused columns, by header. `loaded` names those of `columns` that the file has.
    """
    names = {} if "species" in loaded else {x: _names_in(some) for x, some in cells.items()}
    _refuse_several_species(file, names, columns)
    _refuse_counts(file, cells, [x for x in columns if x.counts and x.name not in loaded])
    if not _IN_SINGLE_UNITS.isdisjoint(loaded):
        _refuse_other_units(file, cells)
    return names | {x: _names_in(some) for x, some in cells.items() if _UNIT.fullmatch(name_key(x))}


def _refuse_several_species(file: str, names: Names, columns: Sequence[Column]) -> None:
    for title, found in names.items():
        if _SPECIES.fullmatch(name_key(title)) and len(found) > 1:
            remedy = "Keep only the rows of one."
            if any(column.name == "species" for column in columns):
                remedy = 'Head it "species", and only the chosen one\'s rows are read.'
            quoted = ", ".join(found[:_MOST_QUOTED])
            raise UserError(
                f'{file}, column "{title}": it names several species ({quoted}), and is not a '
                f"column that is read, so they would be pooled. {remedy}"
            )


def _refuse_counts(file: str, cells: Names, assumed: Sequence[Column]) -> None:
    """`assumed` are the columns that the file lacks, and that are taken to be 1."""
    for column in assumed:
        for title, some in cells.items():
            if _COUNT.fullmatch(name_key(title)) and _could_count(some):
                raise UserError(
                    f'{file}, column "{title}": it is not a column that is read, so each row would '
                    f'be taken as {column.counts}. If it says how many, head it "{column.name}". '
                    "If it does not, give it a header that says what it holds."
                )


def _refuse_other_units(file: str, cells: Names) -> None:
    for title in (x for x in cells if _UNIT.fullmatch(name_key(x))):
        for text in _names_in(cells[title]):
            unit = unit_of(text)
            if unit.size != 1 if unit else _NOT_SINGLE.fullmatch(text):
                raise UserError(
                    f'{file}, column "{title}": it says that amounts are in {text}, but they are '
                    "read as single pounds or fish. Convert them, and remove this column."
                )


def _names_in(cells: Sequence[str]) -> list[str]:
    """The different values, in one spelling each."""
    return list({name_key(cell): cell for cell in dict.fromkeys(cells) if cell}.values())


def _could_count(cells: Sequence[str]) -> bool:
    """Not if every row is 1 already, or if the column only numbers three rows or more."""
    values = [cell.removesuffix(".0") for cell in cells if cell]
    serial = [str(number) for number in range(1, len(values) + 1)]
    has_numbers = any(value[0].isdigit() for value in values)
    return has_numbers and not set(values) <= {"1"} and not (len(values) > 2 and values == serial)


def other_species(names: Names, species: str) -> dict[str, list[str]]:
    """By header, the names in an unused column that seem to be of other species than this one."""
    found = {}
    for title, some in names.items():
        others = [name for name in some if _words(name) != _words(species)]
        has_ours = len(others) < len(some) and not _SOUGHT.fullmatch(name_key(title))
        if others and (has_ours or _SPECIES.fullmatch(name_key(title))):
            found[title] = others[:_MOST_QUOTED]
    return found


def other_units(names: Names, length_unit: str | None, weight: str) -> dict[str, list[str]]:
    """By header, the units in an unused column that are not the memorandum's.

    `weight` is `whole` or `gutted`, as the table's pounds are taken to be.
    """

    def is_other(text: str) -> bool:
        if unit := unit_of(text):
            return unit.form not in ("", weight)
        return bool(length_unit) and _LENGTHS.get(text.casefold(), length_unit) != length_unit

    of_units = {x: some for x, some in names.items() if _UNIT.fullmatch(name_key(x))}
    return {x: others for x, some in of_units.items() if (others := list(filter(is_other, some)))}


def _words(name: str) -> list[str]:
    """In any order, since some files put the noun first."""
    return sorted(re.findall(r"[^\W_]+", name.casefold()))
