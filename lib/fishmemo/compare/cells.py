"""Which rows and cells of a saved table changed, and by how much."""

import csv
import io
import math
from collections.abc import Collection, Hashable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from fishmemo.compare.pairing import paired_rows
from fishmemo.errors import UserError
from fishmemo.formats import places_needed
from fishmemo.inputs.text import decode, read_bytes

# Smaller relative changes come from a machine's arithmetic. They are counted, and not listed.
_NOISE = 1e-9


@dataclass(frozen=True)
class Saved:
    """A table as its CSV file has it: each column's cells as text."""

    columns: dict[str, list[str]]

    @classmethod
    def read(cls, path: Path) -> "Saved":
        try:
            header, *rows = csv.reader(io.StringIO(decode(read_bytes(path), str(path)), newline=""))
        except (csv.Error, ValueError):
            raise UserError(f"{path}: not a readable table") from None
        for number, row in enumerate(rows, 2):
            if len(row) != len(header):
                raise UserError(
                    f"{path}, row {number}: {len(row)} fields, where the header has {len(header)}"
                )
        return cls({name: [row[n] for row in rows] for n, name in enumerate(distinct(header))})

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()), []))

    def names(self, keys: Sequence[str]) -> list[tuple[str, ...]]:
        return [tuple(self.columns[key][row] for key in keys) for row in range(len(self))]

    def row_names(self, keys: Sequence[str]) -> list[str]:
        """What to call each row. One that its keys do not tell from an earlier one is numbered."""
        seen, found = set(), []
        for position, name in enumerate(self.names(keys)):
            parts = [f"{key}={_text(value)}" for key, value in zip(keys, name, strict=True)]
            found.append(
                ", ".join([*parts, f"row {position + 2}"] if name in seen or not keys else parts)
            )
            seen.add(name)
        return found


@dataclass(frozen=True)
class _ChangedCell:
    """A cell that differs between two tables. Its `name` gives its row and column."""

    name: str
    was: str
    now: str


def table_changes(old: Saved, new: Saved, hints: Sequence[str] = ()) -> list[str]:
    """A line that sums the changes up, then one for each. `hints` are columns that name a row."""
    shared = [name for name in new.columns if name in old.columns]
    keys = _keys(old, new, shared, hints)
    pairs, names = paired_rows(old.names(keys), new.names(keys)), new.row_names(keys)
    changed = []
    for after, before in pairs.items():
        for column in shared:
            was, now = old.columns[column][before], new.columns[column][after]
            if was != now:
                changed.append(_ChangedCell(f"{names[after]}: {column}", was, now))
    listed = [cell for cell in changed if not 0 < _relative(cell.was, cell.now) < _NOISE]
    removed = list(_rows("-", old, keys, {*pairs.values()}))
    added = list(_rows("+", new, keys, pairs))
    summary = [
        *_cell_summary(listed, unlisted=len(changed) - len(listed)),
        *_count_phrase(len(added), "row", "added"),
        *_count_phrase(len(removed), "row", "removed"),
        *_layout_summary(old, new, list(pairs.values())),
    ]
    if not summary:
        return []
    lines = [f"{cell.name} {change(cell.was, cell.now)}" for cell in listed]
    return [", ".join(summary), *lines, *removed, *added]


def distinct(names: Sequence[str]) -> list[str]:
    """Columns' names, with its number after each that is repeated."""
    return [f"{x} ({n + 1})" if names.count(x) > 1 else x for n, x in enumerate(names)]


def _count_phrase(count: int, noun: str, what_happened: str) -> list[str]:
    """A phrase such as `2 rows added`, in a list that is empty if the count is zero."""
    if not count:
        return []
    plural = "s" if count > 1 else ""
    return [f"{count:,} {noun}{plural} {what_happened}"]


def _cell_summary(listed: Sequence[_ChangedCell], unlisted: int) -> list[str]:
    """Phrases that say how many cells changed, and by how much at most."""
    # A change in text, or from zero, cannot be given as a percentage.
    shares = [share for cell in listed if (share := _relative(cell.was, cell.now))]
    which = "the largest percentage change is" if len(shares) < len(listed) else "by up to"
    extent = f" ({which} {_rounded(100 * max(shares), 3)}%)" if shares else ""
    return [
        *_count_phrase(len(listed), "cell", f"changed{extent}"),
        *_count_phrase(unlisted, "cell", "changed by less than one part in a billion"),
    ]


def _layout_summary(old: Saved, new: Saved, old_positions: list[int]) -> list[str]:
    """Phrases that say which columns came or went, and whether rows or columns changed order."""
    phrases = [f'column "{name}" added' for name in new.columns if name not in old.columns]
    phrases += [f'column "{name}" removed' for name in old.columns if name not in new.columns]
    if old_positions != sorted(old_positions):
        phrases.append("rows in another order")
    if _is_reordered(old.columns, new.columns):
        phrases.append("columns in another order")
    return phrases


def _is_reordered(old: Collection[Hashable], new: Collection[Hashable]) -> bool:
    """Whether the items that are in both come in a different order."""
    return [item for item in old if item in new] != [item for item in new if item in old]


def change(was: str, now: str) -> str:
    """`0.4 -> 0.5 (+0.1, +25%)`, with as many digits as tell the two apart."""
    old, new = _number(was), _number(now)
    if old is None or new is None or old == new:
        return f"{_text(was)} -> {_text(now)}"
    digits = next(n for n in range(6, 18) if f"{old:.{n}g}" != f"{new:.{n}g}")
    sign, gap = "+" if new > old else "-", abs(new - old)
    share = f", {sign}{_rounded(100 * gap / abs(old), 3)}%" if old else ""
    return f"{_rounded(old, digits)} -> {_rounded(new, digits)} ({sign}{_rounded(gap, 6)}{share})"


def _keys(old: Saved, new: Saved, shared: Sequence[str], hints: Sequence[str]) -> list[str]:
    """The columns that name a row.

    The `hints` always do. Otherwise the last column is taken to be a value. We try the rest in the
    table's order, and again starting with the columns whose values did not change. We keep the
    choice under which more cells are unchanged.
    """

    def has_other_values(name: str) -> bool:
        return set(old.columns[name]) != set(new.columns[name])

    def unchanged_cells(keys: Sequence[str]) -> int:
        pairs = paired_rows(old.names(keys), new.names(keys)).items()
        return sum(old.columns[x][was] == new.columns[x][now] for now, was in pairs for x in shared)

    hinted = [name for name in shared if name in hints]
    orders = sorted(shared[:-1], key=has_other_values), shared[:-1]
    first, second = (_with_more_keys(old, new, hinted, order) for order in orders)
    best = first if first == second else max(first, second, key=unchanged_cells)
    return hinted + [name for name in shared if name in best and name not in hinted]


def _with_more_keys(
    old: Saved, new: Saved, keys: Sequence[str], candidates: Sequence[str]
) -> list[str]:
    """The keys, and then each candidate that mostly kept its values and tells more rows apart."""

    def repeats(names: Sequence[str]) -> int:
        return sum(len(table) - len(set(table.names(names))) for table in (old, new))

    def is_steady(name: str) -> bool:
        was, now = set(old.columns[name]), set(new.columns[name])
        return 2 * len(was & now) >= min(len(was), len(now))

    found = list(keys)
    for name in candidates:
        if name not in found and is_steady(name) and repeats([*found, name]) < repeats(found):
            found.append(name)
    return found


def _rows(mark: str, table: Saved, keys: Sequence[str], paired: Collection[int]) -> Iterator[str]:
    """A line for each row that the other table lacks."""
    for position, name in enumerate(table.row_names(keys)):
        if position not in paired:
            rest = (f"{x} {_text(c[position])}" for x, c in table.columns.items() if x not in keys)
            yield f"{mark} {name}: {', '.join(rest)}".rstrip(": ")


def _number(text: str) -> float | None:
    try:
        value = float(text)
    except ValueError:
        return None
    return value if math.isfinite(value) else None


def _relative(was: str, now: str) -> float:
    """A change as a share of the old number, or 0 where it has none."""
    old, new = _number(was), _number(now)
    return abs(new - old) / abs(old) if old and new is not None else 0


def _text(text: str) -> str:
    number = _number(text) if "." in text else None
    return (" ".join(text.split()) or "(empty)") if number is None else _rounded(number, 6)


def _rounded(value: float, digits: int) -> str:
    if 0 < abs(value) < 1e-4:
        return f"{value:.{digits}g}"
    return f"{value:,.{places_needed([value], digits)}f}"
