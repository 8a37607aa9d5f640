"""A memorandum as a tagged PDF/UA-1 file, typeset by Typst."""

import json
import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import typst

from fishmemo.errors import NotebookError
from fishmemo.exchange import Table
from fishmemo.render.document import Document, exhibit
from fishmemo.render.fonts import BUNDLED
from fishmemo.render.nodes import Node, attribute, has_class, node, plain_text, raw, raw_block
from fishmemo.render.pages import TEMPLATES, page
from fishmemo.render.spoken_math import spoken

# A table with more rows is likely to break across pages.
LONG_TABLE = 14


def write_pdf(document: Document, folder: Path) -> bytes:
    """The file's content. `folder` is for working files."""
    contents = document.contents
    body = document.write(_as_typst, ["--to=typst-citations"], folder).decode()
    # Users' text reaches Typst as data, never as markup.
    data = {
        "title": document.title,
        "banners": document.banners,
        "fonts": list(document.fonts.values()),
        "tables": [_with_widest(table) for table in contents.tables],
        "floats": _floats(body, contents.tables),
        "alts": [figure["alt"] for figure in contents.figures],
    }
    files = {
        "data.json": json.dumps(data).encode(),
        "memo.typ": page("memo.typ.j2", body=body).encode(),
        **{path.name: path.read_bytes() for path in TEMPLATES.glob("*.typ")},
        **{f"figure-{i}.svg": figure["svg"].encode() for i, figure in enumerate(contents.figures)},
        **contents.pictures,
    }
    for name, content in files.items():
        (folder / name).write_bytes(content)
    return compile_typst(folder / "memo.typ", *document.fonts, format="pdf", pdf_standards="ua-1")


def _floats(body: str, tables: Sequence[Table]) -> list[int]:
    """The figures that may float. One beside a long table could land in the middle of it."""
    order = [(kind, int(n)) for kind, n in re.findall(r"(?<!\\)#memo-(table|figure)\((\d+)", body)]
    long = [kind == "table" and len(tables[n]["rows"]) > LONG_TABLE for kind, n in order]
    return [
        n
        for place, (kind, n) in enumerate(order)
        if kind == "figure" and not any(long[max(0, place - 1) : place + 2])
    ]


def compile_typst(source: Path, *fonts: Path, **options: Any) -> bytes:
    """Typst's output, with no fonts but these and the bundled ones, the same on any machine."""
    try:
        result: bytes = typst.compile(source, font_paths=_fonts(fonts), **options)
    except typst.TypstError as error:
        lacking = "could not be displayed" in error.message
        remedy = ". Install a font that has it, or write it another way." if lacking else ""
        raise NotebookError(f"the PDF cannot be typeset: {error.message}{remedy}") from None
    return result


@cache
def _fonts(files: tuple[Path, ...]) -> typst.Fonts:
    return typst.Fonts(include_system_fonts=False, font_paths=[BUNDLED, *files])


def _as_typst(item: Node) -> list[Node] | None:
    if item["t"] == "Math":
        alt = _string(spoken(item["c"][1]))
        return [raw("typst", f"#formula({alt})["), item, raw("typst", "];")]
    if item["t"] == "Image":
        name, alt = _string(item["c"][2][0]), _string(plain_text(item["c"][1]))
        return [raw("typst", f"#picture({name}, {alt}, {_width(attribute(item, 'width'))});")]
    if item["t"] == "Header" and has_class(item, "unlisted"):
        return _call("unlisted", [item])
    if has_class(item, "what-if"):
        return []
    if has_class(item, "eq"):
        opening = f"#numbered({_string(attribute(item, 'number'))}, {_label(item)})["
        return [raw("typst", opening), *item["c"][1], raw("typst", "];")]
    if has_class(item, "tbl") or has_class(item, "fig"):
        place, caption, notes = exhibit(item)
        function = "memo-table" if has_class(item, "tbl") else "memo-figure"
        inlines = [raw("typst", f"#{function}({place}, {_label(item)})")]
        for text in [caption, *notes] if caption else []:
            inlines += [raw("typst", "[#none;"), *text, raw("typst", "]")]
        return [node("Plain", inlines)]
    for name in ("front", "notice", "contents"):
        if has_class(item, name):
            return _call(name, item["c"][1])
    return None


def _width(typed: str) -> str:
    """An image's width in Typst. A bare number is pixels, of which 96 make an inch."""
    match = re.fullmatch(r"(\d+(?:\.\d+)?)(%|in|cm|mm|pt|em|px|)", typed)
    if match is None:
        return "auto"
    return f"{float(match[1]) * 0.75}pt" if match[2] in ("px", "") else typed


def _call(function: str, blocks: list[Node]) -> list[Node]:
    return [raw_block("typst", f"#{function}["), *blocks, raw_block("typst", "]")]


def _string(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _label(item: Node) -> str:
    return f"label({_string(item['c'][0][0])})" if item["c"][0][0] else "none"


def _with_widest(table: Table) -> dict[str, Any]:
    """The table, with each column's longest cells and words, so that Typst measures only those."""
    widest = []
    for column, heading in enumerate(table["header"][-1]):
        cells = {row["cells"][column] for row in table["rows"] if row["cells"]}
        parts = {part for text in {*cells, heading["text"]} for part in re.split(" ", text)}
        widest.append({"cells": _longest(cells), "words": _longest(parts)})
    return {**table, "csv": "", "widest": widest, "long": len(table["rows"]) > LONG_TABLE}


def _longest(texts: set[str]) -> list[str]:
    return sorted(texts, key=lambda text: (-len(text), text))[:8] or [""]
