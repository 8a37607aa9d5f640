"""Mark the cells, rows and columns in which one version of a table differs from another."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from copy import copy
from itertools import groupby
from typing import TypeVar

from bs4 import Tag
from bs4.element import NavigableString

from fishmemo.compare.tags import inserted, struck, wrapped

_K = TypeVar("_K", bound=Hashable)
Column = tuple[tuple[str, ...], int]


def _numbered(keys: Iterable[_K]) -> Iterator[tuple[_K, int]]:
    seen: Counter[_K] = Counter()
    for key in keys:
        seen[key] += 1
        yield key, seen[key]


def _columns(table: Tag) -> list[Column]:
    levels = (
        [x.get_text() for x in row.select("th, td") for _ in range(int(str(x.get("colspan", "1"))))]
        for row in table.select("thead tr")
    )
    return list(_numbered(tuple(filter(None, path)) for path in zip(*levels, strict=False)))


def _rows(table: Tag) -> dict[Hashable, Tag]:
    """Each row, by its subheading and its stub."""
    rows, keys, band = table.select("tbody tr"), [], ""
    for row in rows:
        band = row.get_text() if row.select_one("[scope=rowgroup]") else band
        keys.append((band, *(x.get_text() for x in row.select("th"))))
    return dict(zip(_numbered(keys), rows, strict=True))


def mark_table(old: Tag, new: Tag) -> None:
    was, now = _columns(old), _columns(new)
    olds, news = _rows(old), _rows(new)
    dropped = [column for column in was if column not in now]
    if not set(was) & set(now):
        new.insert_before(struck(old))
        inserted(new)
        return
    for key, row in news.items():
        if key not in olds:
            inserted(row)
            continue
        cells = dict(zip(was, olds[key].select("th, td"), strict=False))
        for column, cell in zip(now, row.select("th, td"), strict=False):
            before = cells.get(column)
            if cell.get("scope") != "rowgroup" and (not before or before.contents != cell.contents):
                cell.append(wrapped("ins", cell.contents))
                if before:
                    cell.insert(0, wrapped("del", map(copy, before.contents)))
    if dropped:
        now = _strike_columns(was, now, olds, news, new)
    _strike_rows(olds, news, [was.index(x) if x in was else None for x in now], new)


def _strike_columns(
    was: list[Column],
    now: list[Column],
    olds: dict[Hashable, Tag],
    news: dict[Hashable, Tag],
    table: Tag,
) -> list[Column]:
    """Put back each dropped column, struck out. Returns all the columns that the table then has."""
    every = list(now)
    for position, column in enumerate(was):
        if column in every:
            continue
        at = every.index(was[position - 1]) + 1 if position else 0
        every.insert(at, column)
        for key, row in news.items():
            if heading := row.select_one("[scope=rowgroup]"):
                heading["colspan"] = str(len(every))
                continue
            cell = Tag(name="td", attrs={"class": "number"})
            if key in olds:
                cell.append(
                    wrapped("del", map(copy, olds[key].select("th, td")[position].contents))
                )
            row.insert(at, cell)
    levels = max(len(path) for path, _ in every)
    head = table.select("thead")[0]
    head.clear()
    for level in range(levels):
        padded = [(("",) * levels + path)[-levels:][: level + 1] for path, _ in every]
        line = Tag(name="tr")
        groups = groupby(range(len(every)), lambda n: padded[n] if level < levels - 1 else n)  # noqa: B023
        for places in ([*some] for _, some in groups):
            text = NavigableString(padded[places[0]][-1])
            cell = Tag(name="th", attrs={"scope": "col", "colspan": str(len(places))})
            cell.append(text if any(every[n] in now for n in places) else wrapped("del", [text]))
            line.append(cell)
        head.append(line)
    return every


def _strike_rows(
    olds: dict[Hashable, Tag], news: dict[Hashable, Tag], places: list[int | None], table: Tag
) -> None:
    """Put back each dropped row. `places` gives the old place of each of the table's columns."""
    last = None
    for key, row in olds.items():
        if key in news:
            last = news[key]
            continue
        cells = row.select("th, td")
        if len(cells) > 1:
            row = wrapped("tr", (Tag(name="td") if x is None else copy(cells[x]) for x in places))
        gone = struck(row)
        last.insert_after(gone) if last else table.select("tbody")[0].insert(0, gone)
        last = gone
