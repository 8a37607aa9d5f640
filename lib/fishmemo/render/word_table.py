"""A table for Word. One too wide for the page is split by columns, so that no number wraps."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from fishmemo.exchange import Heading, Row, Table
from fishmemo.render.closing import is_closing
from fishmemo.render.nodes import Node, attributes, node, raw, words

# Widths are in digits of the table's type, of which this many fill a line.
_LINE = 104
_PADDING = 2
# Bold type is this much wider.
_BOLD = 1.1
# A table with more rows may not fit on a page.
_LONG_TABLE = 36
_NARROWEST_TEXT, _WIDEST_TEXT = 16, 70


def word_tables(table: Table, label: str, caption: list[Node]) -> list[Node]:
    """The table's parts, of which the first has its label and caption."""
    needs, wants = zip(*(_widths(table, i) for i in range(len(table["numeric"]))), strict=True)
    first, *rest = _split(needs, table["stub"], table["header"][0])
    more = [node("Emph", words("Continued: further columns."))]
    return [
        _part(table, columns, _shares(columns, needs, wants), name, title)
        for columns, name, title in [(first, label, caption), *((x, "", more) for x in rest)]
    ]


def styled_blocks(style: str, blocks: list[Node]) -> Node:
    return node("Div", [["", [], [["custom-style", style]]], blocks])


def caption_of(inlines: list[Node]) -> list[Any]:
    return [None, [node("Para", inlines)] if inlines else []]


def _text(row: Row, column: int) -> str:
    return row["cells"][column] + ("\u2020" if column in row["marked"] else "")


def _width(text: str) -> float:
    return sum(
        0.5 if x in ".,:; ()ilt" else 1.5 if x.isupper() or x in "%mw" else 1.05 for x in text
    )


def _widths(table: Table, column: int) -> tuple[float, float]:
    """The width that a column needs, and that at which none of its cells wraps."""
    rows = [row for row in table["rows"] if row["cells"]]
    cells = [_text(row, column) for row in rows]
    weight = _BOLD if any(column in row["bold"] for row in rows) else 1
    title = table["header"][-1][column]["text"]
    whole = min(weight * max(map(_width, cells), default=0), _WIDEST_TEXT)
    word = min(max(_width(x) for text in [title, *cells] for x in text.split(" ")), _LINE / 3)
    word = max([word, *_shares_of_groups(table, column)])
    need = max(word, whole if table["numeric"][column] else min(whole, _NARROWEST_TEXT))
    return need + _PADDING, max(need, whole, min(_width(title), _NARROWEST_TEXT)) + _PADDING


def _shares_of_groups(table: Table, column: int) -> Iterator[float]:
    """The width that a column must lend to the longest word of each heading above its own."""
    for headings in table["header"][:-1]:
        above = [x for x in headings for _ in range(x["span"])][column]
        yield min(max(map(_width, above["text"].split(" "))), _LINE / 3) / above["span"]


def _split(needs: Sequence[float], stub: int, top: Sequence[Heading]) -> list[list[int]]:
    """Sets of columns that each fit the line, about equally wide, and each led by the stub.

    The columns under one of the `top` headings stay together, if they fit.
    """
    if sum(needs) <= _LINE:
        return [list(range(len(needs)))]
    while sum(needs[:stub]) > _LINE / 2:
        stub -= 1
    free, rest = _LINE - sum(needs[:stub]), sum(needs[stub:])
    even = rest / math.ceil(rest / free)
    owners = _heading_of_each_column(top)
    blocks: list[list[int]] = []
    for owner, run in groupby(range(stub, len(needs)), owners.__getitem__):
        columns = list(run)
        stay_together = top[owner]["text"] and sum(needs[i] for i in columns) <= free
        blocks += [columns] if stay_together else [[column] for column in columns]
    parts: list[list[int]] = [[]]
    for block in blocks:
        used, need = (sum(needs[i] for i in some) for some in (parts[-1], block))
        if used and (used >= even or used + need > free):
            parts.append([])
        parts[-1] += block
    return [[*range(stub), *part] for part in parts]


def _shares(columns: list[int], needs: Sequence[float], wants: Sequence[float]) -> list[float]:
    """Each column's share of the line."""
    need, want = (sum(widths[i] for i in columns) for widths in (needs, wants))
    if want > _LINE:
        spare = max(0, _LINE - need) / (want - need) if want > need else 0
        return [(needs[i] + spare * (wants[i] - needs[i])) / max(_LINE, need) for i in columns]
    extra = min(4, (_LINE - want) / len(columns))
    return [(wants[i] + extra) / _LINE for i in columns]


def _heading_of_each_column(headings: Sequence[Heading]) -> list[int]:
    """For each column, the position of the heading that stands above it."""
    return [place for place, heading in enumerate(headings) for _ in range(heading["span"])]


def _groups(headings: list[Heading], columns: list[int]) -> list[tuple[str, int]]:
    owners = _heading_of_each_column(headings)
    runs = groupby(owners[column] for column in columns)
    return [(headings[owner]["text"], len(list(run))) for owner, run in runs]


def _part(
    table: Table, columns: list[int], shares: list[float], label: str, caption: list[Node]
) -> Node:
    def cell(text: list[Node], keep: bool, span: int = 1, align: str = "AlignDefault") -> Any:
        style = "Provenance" if is_closing(table) else "Table Text Kept" if keep else "Table Text"
        # Pandoc would give an empty cell the body's style, which makes its whole row taller.
        paragraph = node("Para", text or [raw("openxml", "<w:r/>")])
        return [attributes(), node(align), 1, span, [styled_blocks(style, [paragraph])]]

    *groups, titles = table["header"]
    head = [
        [cell(words(text), True, span, "AlignCenter") for text, span in _groups(row, columns)]
        for row in groups
        if any(text for text, _ in _groups(row, columns))
    ]
    head.append([cell(words(titles[column]["text"]), True) for column in columns])
    body, count = [], len(table["rows"])
    for number, row in enumerate(table["rows"], 1):
        if row["band"]:
            body.append([cell([node("Emph", words(row["band"]))], True, len(columns), "AlignLeft")])
            continue
        # A short table stays on one page, and a long one leaves at least three rows on each.
        keep = number < count and (count <= _LONG_TABLE or number in (1, 2, count - 2, count - 1))
        if number == count and table["notes"]:
            # The last row stays with its notes.
            keep = True
        texts = ((words(_text(row, column)), column in row["bold"]) for column in columns)
        body.append([cell([node("Strong", x)] if bold and x else x, keep) for x, bold in texts])
    specification = [
        [node("AlignRight" if table["numeric"][column] else "AlignLeft"), node("ColWidth", share)]
        for column, share in zip(columns, shares, strict=True)
    ]
    top, rows = ([[attributes(), cells] for cells in part] for part in (head, body))
    parts = [[attributes(), top], [[attributes(), 0, [], rows]], [attributes(), []]]
    return node("Table", [attributes(label), caption_of(caption), specification, *parts])
