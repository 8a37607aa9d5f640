"""Mark the cells, rows and columns in which one version of a table differs from another."""

from copy import copy
from difflib import SequenceMatcher
from itertools import groupby
from typing import NamedTuple

from bs4 import Tag
from bs4.element import NavigableString

from fishmemo.compare.pairing import Label, paired_columns, paired_rows
from fishmemo.compare.tags import inserted, struck, wrapped


class _Column(NamedTuple):
    """A column's position in each version, or None where it is not in that one."""

    was: int | None
    now: int | None


def mark_table(old: Tag, new: Tag) -> None:
    old_headings, new_headings = _headings(old), _headings(new)
    column_pairs = paired_columns(old_headings, new_headings)
    if not column_pairs:
        new.insert_before(struck(old))
        inserted(new)
        return
    columns = _merged(column_pairs, len(old_headings), len(new_headings))
    olds, news = old.select("tbody tr"), new.select("tbody tr")
    row_pairs = paired_rows(_labels(olds), _labels(news))
    for position, row in enumerate(news):
        _mark_row(olds[row_pairs[position]] if position in row_pairs else None, row, columns)
    _mark_moves(news, row_pairs)
    _strike_rows(olds, {was: news[now] for now, was in row_pairs.items()}, columns, new)
    if old_headings != new_headings:
        _mark_headings(old_headings, new_headings, columns, new)


def _cells(row: Tag) -> list[Tag]:
    return list(row.select("th, td"))


def _headings(table: Tag) -> list[Label]:
    """Each column's heading, after those that stand above it."""
    levels = (
        [x.get_text() for x in _cells(row) for _ in range(int(str(x.get("colspan", "1"))))]
        for row in table.select("thead tr")
    )
    return [tuple(filter(None, path)) for path in zip(*levels, strict=False)]


def _labels(rows: list[Tag]) -> list[Label]:
    """Each row's subheading and stub."""
    labels, band = [], ""
    for row in rows:
        band = row.get_text() if row.select_one("[scope=rowgroup]") else band
        labels.append((band, *(x.get_text() for x in row.select("th"))))
    return labels


def _merged(pairs: dict[int, int], old_count: int, new_count: int) -> list[_Column]:
    """The new columns, with each dropped one after the column that it used to follow."""
    columns = [_Column(pairs.get(now), now) for now in range(new_count)]
    for was in range(old_count):
        places = [column.was for column in columns]
        if was not in places:
            columns.insert(places.index(was - 1) + 1 if was else 0, _Column(was, None))
    return columns


def _mark_row(old: Tag | None, new: Tag, columns: list[_Column]) -> None:
    olds, news = _cells(old) if old else [], _cells(new)
    if news[0].get("scope") == "rowgroup":
        news[0]["colspan"] = str(len(columns))
        _mark_cell(olds[0] if olds else None, news[0])
        return
    for position, column in enumerate(columns):
        before = olds[column.was] if olds and column.was is not None else None
        if column.now is not None:
            _mark_cell(before, news[column.now])
            continue
        cell = Tag(name="td", attrs={"class": "number"})
        cell.extend([wrapped("del", map(copy, before.contents))] if before else [])
        new.insert(position, cell)


def _mark_cell(old: Tag | None, new: Tag) -> None:
    if old and old.get_text() == new.get_text():
        if bool(old.strong) != bool(new.strong):
            new.append(_remark("now bold" if new.strong else "no longer bold"))
        return
    new.append(wrapped("ins", new.contents))
    if old:
        new.insert(0, wrapped("del", map(copy, old.contents)))


def _remark(text: str) -> Tag:
    remark = wrapped("ins", [NavigableString(text)])
    remark["class"] = "remark"
    return remark


def _mark_moves(rows: list[Tag], old_positions: dict[int, int]) -> None:
    """Put a remark on each row that has left its place in the order of the others."""
    order = list(old_positions.values())
    blocks = SequenceMatcher(None, sorted(order), order, autojunk=False).get_matching_blocks()
    in_place = {was for _, start, count in blocks for was in order[start : start + count]}
    for now in (now for now, was in old_positions.items() if was not in in_place):
        _cells(rows[now])[0].append(_remark("moved"))


def _strike_rows(olds: list[Tag], kept: dict[int, Tag], columns: list[_Column], table: Tag) -> None:
    """Put back each dropped row. `kept` has the others' new versions, by their old positions."""
    last = None
    for position, row in enumerate(olds):
        if position in kept:
            last = kept[position]
            continue
        if len(cells := _cells(row)) > 1:
            placed = (Tag(name="td") if x.was is None else copy(cells[x.was]) for x in columns)
            row = wrapped("tr", placed)
        gone = struck(row)
        last.insert_after(gone) if last else table.select("tbody")[0].insert(0, gone)
        last = gone


def _mark_headings(old: list[Label], new: list[Label], columns: list[_Column], table: Tag) -> None:
    """Write the table's head again, with the old and new words of each heading that changed."""
    depth = max(map(len, [*old, *new]))

    def padded(headings: list[Label], position: int | None) -> Label:
        return (("",) * depth + (() if position is None else headings[position]))[-depth:]

    paths = [(padded(old, column.was), padded(new, column.now)) for column in columns]
    head = table.select("thead")[0]
    styles = [cell.get_attribute_list("class") for cell in _cells(head.select("tr")[-1])]
    head.clear()
    for level in range(depth - 1):
        line = Tag(name="tr")
        groups = [(now if any(now) else was)[: level + 1] for was, now in paths]
        for _, some in groupby(zip(groups, paths, strict=True), lambda item: item[0]):
            under = [pair for _, pair in some]
            # A group that gains or loses a column has "" for that one's heading.
            was, now = (max(pair[side][level] for pair in under) for side in (0, 1))
            line.append(_heading(was, now, "group" if was or now else "", len(under)))
        head.append(line)
    head.append(line := Tag(name="tr"))
    for column, (before, after) in zip(columns, paths, strict=True):
        style = "number" if column.now is None else " ".join(filter(None, styles[column.now]))
        line.append(_heading(before[-1], after[-1], style, 1))


def _heading(was: str, now: str, style: str, span: int) -> Tag:
    cell = Tag(name="th", attrs={"scope": "col", "colspan": str(span), "class": style})
    versions = [("del", was), ("ins", now)]
    marked = [wrapped(kind, [NavigableString(text)]) for kind, text in versions if text]
    cell.extend([NavigableString(now)] if was == now else marked)
    return cell
