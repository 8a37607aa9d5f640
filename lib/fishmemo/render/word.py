"""A memorandum as a Word file, with real tables, equations and captions."""

import re
from copy import deepcopy
from pathlib import Path

from fishmemo.render.closing import is_closing
from fishmemo.render.document import Document, exhibit
from fishmemo.render.nodes import Node, attribute, attributes, has_class, node, raw, rewrite, words
from fishmemo.render.typesetter import gather_fonts, typesetter
from fishmemo.render.word_styles import styled, with_body_section
from fishmemo.render.word_table import caption_of, styled_blocks, word_tables

_PICTURE = '#set page(width: auto, height: auto, margin: 0pt)\n#image("{name}")'
_DOTS_PER_INCH = 200


def write_word(document: Document, folder: Path) -> bytes:
    """The file's content. `folder` is for working files."""
    options = ["--to=docx", "--output=-", f"--dpi={_DOTS_PER_INCH}"]
    if document.look.template:
        (folder / "template.docx").write_bytes(with_body_section(document.look.template))
        options.append("--reference-doc=template.docx")
    gather_fonts(document.fonts, folder)
    content = document.write(lambda item: _as_word(item, document, folder), options, folder)
    return styled(content, document.title, document.banners, document.look)


def _as_word(item: Node, document: Document, folder: Path) -> list[Node] | None:
    if item["t"] == "Image":
        name = item["c"][2][0]
        item["c"][2][0] = _raster(name, document.contents.pictures[name], folder)
    elif item["t"] == "Math":
        return [node("Math", [item["c"][0], _portable(item["c"][1])])]
    elif has_class(item, "front"):
        above = rewrite(deepcopy(document.masthead), lambda x: _as_word(x, document, folder))
        return [
            *above,
            styled_blocks("Title", [node("Para", words(document.title))]),
            *item["c"][1],
        ]
    elif has_class(item, "address"):
        tab = raw("openxml", "<w:r><w:tab/></w:r>")
        lines = [
            node("Para", [node("Strong", label), tab, *text[0][0]["c"]])
            for label, text in item["c"][1][0]["c"]
        ]
        return [styled_blocks("Address", lines)]
    elif has_class(item, "contents"):
        return _contents(document.outline())
    elif has_class(item, "what-if"):
        return []
    elif has_class(item, "notice") or has_class(item, "routine"):
        return [styled_blocks("Block Text", item["c"][1])]
    elif has_class(item, "eq"):
        kind, tex = item["c"][1][0]["c"]
        number = _portable(rf"\qquad \text{{({attribute(item, 'number')})}}")
        numbered = node("Math", [kind, f"{tex} {number}"])
        return [node("Span", [attributes(item["c"][0][0]), [numbered]])]
    elif has_class(item, "tbl") or item["t"] == "Table":
        return _tables(item, document)
    elif has_class(item, "fig"):
        place, caption, _ = exhibit(item)
        figure = document.contents.figures[place]
        name = _raster(f"figure-{place}.svg", figure["svg"].encode(), folder)
        image = node("Image", [attributes(), words(figure["alt"]), [name, ""]])
        return [
            node(
                "Figure",
                [attributes(item["c"][0][0]), caption_of(caption), [node("Plain", [image])]],
            )
        ]
    return None


def _tables(item: Node, document: Document) -> list[Node]:
    """One of our tables in its parts, with its notes, or else a table that pandoc sets."""
    if item["t"] == "Table":
        return _with_gap_before(item)
    place, caption, notes = exhibit(item)
    table = document.contents.tables[place]
    first, *rest = word_tables(table, item["c"][0][0], caption)
    style = "Provenance" if is_closing(table) else "Footnote Text"
    return [
        *_with_gap_before(first),
        *rest,
        styled_blocks(style, [node("Para", note) for note in notes]),
    ]


def _with_gap_before(table: Node) -> list[Node]:
    """A table, after an empty line if it has no caption. Word joins two tables that touch."""
    has_caption = bool(table["c"][1][1])
    gap = styled_blocks("Table Text Kept", [node("Para", [raw("openxml", "<w:r/>")])])
    return [table] if has_caption else [gap, table]


def _portable(tex: str) -> str:
    """An equation without the forms that LibreOffice drops or cannot read."""
    tex = re.sub(r"\\(q+)uad\b", lambda m: "\\text{" + "\u00a0" * 5 * len(m[1]) + "}", tex)
    tex = re.sub(r"\^(\*|\{\*\})", r"^{\\text{*}}", tex)
    if re.search(r"\\[bB]ig", tex):
        return tex
    return re.sub(r"(?<!\\left)\(([^()]*)(?<!\\right)\)(?=[_^])", r"\\left(\1\\right)", tex)


def _raster(name: str, content: bytes, folder: Path) -> str:
    """Write an image in a form that Word shows, and give its file name."""
    (folder / name).write_bytes(content)
    if not name.endswith(".svg"):
        return name
    (folder / "picture.typ").write_text(_PICTURE.format(name=name), encoding="utf-8")
    with typesetter(folder / "picture.typ") as compiler:
        pixels = compiler.compile(format="png", ppi=_DOTS_PER_INCH)
    (folder / f"{name}.png").write_bytes(pixels)
    return f"{name}.png"


def _contents(outline: Node, level: int = 1) -> list[Node]:
    blocks = []
    for entry, *below in outline["c"]:
        blocks.append(styled_blocks(f"Contents {level}", [node("Para", entry["c"])]))
        blocks += [block for inner in below for block in _contents(inner, level + 1)]
    return blocks
