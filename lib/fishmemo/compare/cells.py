"""Which rows and cells of a saved table changed, and by how much."""

import csv
import io
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from fishmemo.errors import UserError
from fishmemo.formats import places_needed
from fishmemo.inputs.text import decode, read_bytes

# Smaller relative changes come from a machine's arithmetic. They are counted, and not listed.
_NOISE = 1e-9

Key = tuple[tuple[str, ...], int]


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
        names = [f"{x} ({n + 1})" if header.count(x) > 1 else x for n, x in enumerate(header)]
        return cls({name: [row[n] for row in rows] for n, name in enumerate(names)})

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()), []))

    def names(self, keys: Sequence[str]) -> list[tuple[str, ...]]:
        return [tuple(self.columns[key][row] for key in keys) for row in range(len(self))]

    def places(self, keys: Sequence[str]) -> dict[Key, int]:
        """Each row's place, by its keys and by how many earlier rows have the same."""
        seen: Counter[tuple[str, ...]] = Counter()
        found = {}
        for place, name in enumerate(self.names(keys)):
            found[name, seen[name]] = place
            seen[name] += 1
        return found


def table_changes(old: Saved, new: Saved, hints: Sequence[str] = ()) -> list[str]:
    """A line that sums the changes up, then one for each. `hints` are columns that name a row."""
    shared = [name for name in new.columns if name in old.columns]
    keys = _keys(old, new, shared, hints)
    before, after = old.places(keys), new.places(keys)
    both = [key for key in after if key in before]
    moves = [
        (f"{_row(keys, key, after[key])}: {name}", was, now)
        for key in both
        for name in shared
        if (was := old.columns[name][before[key]]) != (now := new.columns[name][after[key]])
    ]
    listed = [move for move in moves if not 0 < _relative(*move[1:]) < _NOISE]
    counts = {
        "cell{} changed": len(listed),
        "cell{} changed by less than one part in a billion": len(moves) - len(listed),
        "row{} added": len(after) - len(both),
        "row{} removed": len(before) - len(both),
    }
    summary = [f"{n:,} {what.format('s' * (n > 1))}" for what, n in counts.items() if n]
    if largest := max((_relative(was, now) for _, was, now in listed), default=0):
        summary[0] += f" (by up to {_brief(100 * largest, 3)}%)"
    summary += [f'column "{name}" added' for name in new.columns if name not in shared]
    summary += [f'column "{name}" removed' for name in old.columns if name not in shared]
    if [key for key in before if key in after] != both:
        summary.append("rows in another order")
    if [name for name in old.columns if name in shared] != shared:
        summary.append("columns in another order")
    lines = [f"{place} {change(was, now)}" for place, was, now in listed]
    lines += [*_rows("-", old, keys, before, after), *_rows("+", new, keys, after, before)]
    return [", ".join(summary), *lines] if summary else []


def change(was: str, now: str) -> str:
    """`0.4 -> 0.5 (+0.1, +25%)`, with as many digits as tell the two apart."""
    old, new = _number(was), _number(now)
    if old is None or new is None or old == new:
        return f"{_text(was)} -> {_text(now)}"
    digits = next(n for n in range(6, 18) if f"{old:.{n}g}" != f"{new:.{n}g}")
    sign, gap = "+" if new > old else "-", abs(new - old)
    share = f", {sign}{_brief(100 * gap / abs(old), 3)}%" if old else ""
    return f"{_brief(old, digits)} -> {_brief(new, digits)} ({sign}{_brief(gap, 6)}{share})"


def _keys(old: Saved, new: Saved, shared: Sequence[str], hints: Sequence[str]) -> list[str]:
    """The hints, and then each column that mostly kept its values and tells more rows apart."""

    def repeats(keys: Sequence[str]) -> int:
        return sum(len(table) - len(set(table.names(keys))) for table in (old, new))

    def is_steady(name: str) -> bool:
        was, now = set(old.columns[name]), set(new.columns[name])
        return 2 * len(was & now) >= min(len(was), len(now))

    keys = [name for name in shared if name in hints]
    # The last column is taken for a value, so that a change in it is never a new row.
    for name in shared[:-1]:
        if name not in keys and is_steady(name) and repeats([*keys, name]) < repeats(keys):
            keys.append(name)
    return keys


def _rows(
    mark: str, table: Saved, keys: Sequence[str], own: dict[Key, int], other: dict[Key, int]
) -> Iterator[str]:
    for key, place in own.items():
        if key not in other:
            rest = (f"{x} {_text(c[place])}" for x, c in table.columns.items() if x not in keys)
            yield f"{mark} {_row(keys, key, place)}: {', '.join(rest)}".rstrip(": ")


def _row(keys: Sequence[str], key: Key, place: int) -> str:
    parts = [f"{name}={_text(value)}" for name, value in zip(keys, key[0], strict=True)]
    return ", ".join([*parts, f"row {place + 2}"] if key[1] or not keys else parts)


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
    return (" ".join(text.split()) or "(empty)") if number is None else _brief(number, 6)


def _brief(value: float, digits: int) -> str:
    if 0 < abs(value) < 1e-4:
        return f"{value:.{digits}g}"
    return f"{value:,.{places_needed([value], digits)}f}"
