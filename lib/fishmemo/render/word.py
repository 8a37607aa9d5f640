"""A memorandum as a Word file, with real tables, equations and captions."""

from pathlib import Path
from typing import Any

from fishmemo.exchange import Table
from fishmemo.render.document import Document, exhibit
from fishmemo.render.nodes import Node, attribute, attributes, has_class, node, words
from fishmemo.render.pdf import compile_typst
from fishmemo.render.word_styles import styled

_PICTURE = '#set page(width: auto, height: auto, margin: 0pt)\n#image("{name}")'
_DOTS_PER_INCH = 200


def write_word(document: Document, folder: Path) -> bytes:
    """The file's content. `folder` is for working files."""
    options = ["--to=docx", "--output=-", f"--dpi={_DOTS_PER_INCH}"]
    content = document.write(lambda item: _as_word(item, document, folder), options, folder)
    return styled(content, document.title, document.banners)


def _as_word(item: Node, document: Document, folder: Path) -> list[Node] | None:
    if item["t"] == "Image":
        name = item["c"][2][0]
        item["c"][2][0] = _raster(name, document.contents.pictures[name], folder)
    elif has_class(item, "contents"):
        return [document.outline()]
    elif has_class(item, "notice"):
        return [_styled("Block Text", item["c"][1])]
    elif has_class(item, "eq"):
        kind, tex = item["c"][1][0]["c"]
        numbered = node("Math", [kind, rf"{tex} \qquad \text{{({attribute(item, 'number')})}}"])
        return [node("Span", [attributes(item["c"][0][0]), [numbered]])]
    elif has_class(item, "tbl"):
        place, caption, notes = exhibit(item)
        grid = _table(document.contents.tables[place], item["c"][0][0], caption)
        return [grid, _styled("Footnote Text", [node("Para", note) for note in notes])]
    elif has_class(item, "fig"):
        place, caption, _ = exhibit(item)
        figure = document.contents.figures[place]
        name = _raster(f"figure-{place}.svg", figure["svg"].encode(), folder)
        image = node("Image", [attributes(), words(figure["alt"]), [name, ""]])
        return [
            node(
                "Figure", [attributes(item["c"][0][0]), _caption(caption), [node("Plain", [image])]]
            )
        ]
    return None


def _raster(name: str, content: bytes, folder: Path) -> str:
    """Write an image in a form that Word shows, and give its file name."""
    (folder / name).write_bytes(content)
    if not name.endswith(".svg"):
        return name
    (folder / "picture.typ").write_text(_PICTURE.format(name=name), encoding="utf-8")
    pixels = compile_typst(folder / "picture.typ", format="png", ppi=_DOTS_PER_INCH)
    (folder / f"{name}.png").write_bytes(pixels)
    return f"{name}.png"


def _styled(style: str, blocks: list[Node]) -> Node:
    return node("Div", [["", [], [["custom-style", style]]], blocks])


def _caption(inlines: list[Node]) -> list[Any]:
    return [None, [node("Para", inlines)] if inlines else []]


def _cell(inlines: list[Node], span: int = 1, alignment: str = "AlignDefault") -> list[Any]:
    return [attributes(), node(alignment), 1, span, [node("Plain", inlines)]]


def _table(table: Table, label: str, caption: list[Node]) -> Node:
    *groups, titles = table["header"]
    head = [[_cell(words(h["text"]), h["span"], "AlignCenter") for h in row] for row in groups]
    head.append([_cell(words(heading["text"])) for heading in titles])
    body = []
    for row in table["rows"]:
        cells = (
            [_cell([node("Emph", words(row["band"]))], len(titles), "AlignLeft")]
            if row["band"]
            else []
        )
        for column, text in enumerate(row["cells"]):
            inlines = words(text + ("\u2020" if column in row["marked"] else ""))
            cells.append(_cell([node("Strong", inlines)] if column in row["bold"] else inlines))
        body.append(cells)
    sizes = [
        2
        + min(
            32,
            max(
                [
                    *(len(r["cells"][i]) for r in table["rows"] if r["cells"]),
                    *map(len, h["text"].split(" ")),
                ]
            ),
        )
        for i, h in enumerate(titles)
    ]
    columns = [
        [node("AlignRight" if numeric else "AlignLeft"), node("ColWidth", size / sum(sizes))]
        for numeric, size in zip(table["numeric"], sizes, strict=True)
    ]
    rows = [[[attributes(), cells] for cells in part] for part in (head, body)]
    parts = [[attributes(), rows[0]], [[attributes(), 0, [], rows[1]]], [attributes(), []]]
    return node("Table", [attributes(label), _caption(caption), columns, *parts])
