"""Set the tables that were typed, or came as HTML, as our own: fitted to the page, or split."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from fishmemo.exchange import Heading, Row, Table
from fishmemo.render.contents import Contents
from fishmemo.render.nodes import Node, attributes, node, plain_text, walk

_PLAIN = {"Plain", "Para", "Str", "Space", "SoftBreak", "Strong", "Quoted"}
_PLAIN |= {"DoubleQuote", "SingleQuote"}
_NUMBER = re.compile(r"[-+\u2212$(<]*[\d.,]+(e[-+]?\d+)?[%)*]*|[-\u2013\u2014]?|nan|NaN")
# The most columns side by side in a table that holds more than plain text.
_MOST_COLUMNS = 8

_EMPTY = [attributes(), node("AlignDefault"), 1, 1, []]

Grid = list[list[Any]]


def as_exhibit(item: Node, contents: Contents) -> list[Node] | None:
    """What takes a pandoc table's place, if anything does."""
    if item["t"] != "Table":
        return None
    _, caption, columns, head, bodies, foot = item["c"]
    top = _grid(head[1], len(columns))
    rows = _grid([row for body in bodies for row in body[2] + body[3]] + foot[1], len(columns))
    if not (
        top
        and rows
        and all(x["t"] in _PLAIN for row in top + rows for c in row for x in walk(c[4]))
    ):
        return _split(item, top, rows) if len(columns) > _MOST_COLUMNS else None
    contents.tables.append(_table(top, rows, [column[0]["t"] for column in columns]))
    name = attributes("", ["tbl"], place=str(len(contents.tables) - 1))
    return [{**item, **node("Div", [name, [node("Div", [attributes(), caption[1]])]])}]


def _grid(rows: list[Any], width: int) -> Grid:
    """The cells by row and column. One that spans several stands in each."""
    grid: Grid = [[None] * width for _ in rows]
    for y, (_, cells) in enumerate(rows):
        for cell in cells:
            x = grid[y].index(None) if None in grid[y] else width
            for line in grid[y : y + cell[2]]:
                line[x : x + cell[3]] = [cell] * len(line[x : x + cell[3]])
    return [[cell or [attributes(), node("AlignDefault"), 1, 1, []] for cell in x] for x in grid]


def _text(cell: Any) -> str:
    return " ".join(plain_text(block) for block in cell[4])


def _runs(row: list[Any]) -> list[Heading]:
    starts = [x for x, cell in enumerate(row) if not x or cell is not row[x - 1]]
    ends = [*starts[1:], len(row)]
    return [Heading(text=_text(row[a]), span=b - a) for a, b in zip(starts, ends, strict=True)]


def _table(top: Grid, rows: Grid, aligned: list[str]) -> Table:
    """One of our tables, from a pandoc table's header rows, body rows and column alignments."""
    body = [_body_row(row) for row in rows]
    columns = zip(*(row["cells"] for row in body), strict=True)
    return Table(
        label="",
        caption="",
        header=_header(_with_index_names_merged(top)),
        rows=body,
        numeric=[_is_numeric(how, texts) for how, texts in zip(aligned, columns, strict=True)],
        stub=1,
        notes=[],
        csv="",
        keys=[],
    )


def _with_index_names_merged(top: Grid) -> Grid:
    """The header with its last two rows as one, if no column has text in both."""
    # pandas puts the names of the index in a row of their own, under the others.
    if len(top) < 2:
        return top
    pairs = list(zip(top[-2], top[-1], strict=True))
    if any(_text(upper) and _text(lower) for upper, lower in pairs):
        return top
    return [*top[:-2], [lower if _text(lower) else upper for upper, lower in pairs]]


def _header(top: Grid) -> list[list[Heading]]:
    """The rows of headings. One that spans rows is printed once, in the last of them."""
    groups = [
        _runs([_EMPTY if cell is below[x] else cell for x, cell in enumerate(row)])
        for row, below in pairwise(top)
    ]
    return [*groups, [Heading(text=_text(cell), span=1) for cell in top[-1]]]


def _body_row(row: list[Any]) -> Row:
    """A row of the body. A cell that spans columns is printed once, in the first of them."""
    texts = ["" if x and cell is row[x - 1] else _text(cell) for x, cell in enumerate(row)]
    bold = [x for x, cell in enumerate(row) if any(part["t"] == "Strong" for part in walk(cell[4]))]
    return Row(band="", cells=texts, bold=bold, marked=[])


def _is_numeric(alignment: str, texts: Sequence[str]) -> bool:
    """Whether a column is set as numbers. Its texts decide only if the author did not align it."""
    if alignment == "AlignDefault":
        return all(map(_NUMBER.fullmatch, texts))
    return alignment == "AlignRight"


def _split(item: Node, top: Grid, rows: Grid) -> list[Node]:
    """A wide table as several, each led by its first column."""
    _, caption, columns, *_ = item["c"]
    tables = []
    for start in range(1, len(columns), _MOST_COLUMNS - 2):
        kept = [0, *range(start, min(len(columns), start + _MOST_COLUMNS - 2))]
        head, body = (
            [[attributes(), [[*row[x][:2], 1, 1, row[x][4]] for x in kept]] for row in part]
            for part in (top, rows)
        )
        specification = [[columns[x][0], node("ColWidthDefault")] for x in kept]
        parts = [[attributes(), head], [[attributes(), 0, [], body]], [attributes(), []]]
        title = caption if start == 1 else [None, []]
        tables.append({**item, "c": [attributes(), title, specification, *parts]})
    return tables
