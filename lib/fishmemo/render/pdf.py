"""A memorandum as a tagged PDF/UA-1 file, typeset by Typst."""

import json
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from fishmemo.exchange import Table
from fishmemo.render.closing import is_closing
from fishmemo.render.document import Document, exhibit
from fishmemo.render.nodes import Node, attribute, has_class, node, plain_text, raw, raw_block
from fishmemo.render.pages import TEMPLATES, page
from fishmemo.render.spoken_math import spoken
from fishmemo.render.typesetter import gather_fonts, typesetter

# A page that ends above this share of its height, before an exhibit, is set again.
_HALF_EMPTY = 0.56
# A figure may be made this small to fill it.
_LEAST_SCALE = 0.62
# A figure of the summary may be made this small to stay on page one, however full that is.
_LEAST_SCALE_IN_SUMMARY = 0.7
_MOST_REMEDIES = 8
# Pandoc writes each of these as a call, such as `#emph[...]`. Typst would read a `.word` after it
# as more code, and a `- ` that starts it as a list. `_BREAK` prints nothing, and stops both.
_CALLS = ("Emph", "Strong", "Underline", "Strikeout", "Superscript", "Subscript", "SmallCaps")
_OTHER_MARKUP = ("Link", "Span", "Cite", "Note", "Code")
_BREAK = raw("typst", "#none;")
# Pandoc rounds two spaces in a formula to whole ems. So `\;` would vanish, and `\!` would print one
# symbol on top of another.
_SPACES = {r"\;": r"\:", r"\!": " "}


def write_pdf(document: Document, folder: Path) -> bytes:
    """The file's content. `folder` is for working files."""
    contents, look = document.contents, document.look
    marked = replace(document, blocks=_marked(document))
    body = marked.write(_as_typst, ["--to=typst-citations"], folder).decode()
    # Typst would print the hyphen of "{SEDAR}-73" or "*A*-2" as a minus sign.
    body = re.sub(r"(?<=#none;)-(?=\d)", r"\\-", body)
    families = gather_fonts([*look.fonts, *document.fonts], folder)
    font, heading_font, *fallbacks = (
        name and families.get(name.casefold(), name)
        for name in (
            look.style.get("font", "Libertinus Serif"),
            look.style.get("heading_font"),
            *document.fonts.values(),
        )
    )
    # Users' text reaches Typst as data, never as markup.
    data: dict[str, Any] = {
        "title": document.title,
        "banners": document.banners,
        "series": look.series,
        "authors": look.creators,
        "subject": look.heading.get("subject"),
        "keywords": look.keywords,
        "date": look.date and look.date.timetuple()[:3],
        "page": look.page,
        "color": look.color,
        "font": font,
        "heading_font": heading_font,
        "fonts": fallbacks,
        "tables": [_with_widest(table) for table in contents.tables],
        "alts": [figure["alt"] for figure in contents.figures],
    }
    files = {
        "data.json": json.dumps(data).encode(),
        "remedies.json": b"{}",
        "memo.typ": page("memo.typ.j2", body=body).encode(),
        **{path.name: path.read_bytes() for path in TEMPLATES.glob("*.typ")},
        **{f"figure-{i}.svg": figure["svg"].encode() for i, figure in enumerate(contents.figures)},
        **contents.pictures,
    }
    for name, content in files.items():
        (folder / name).write_bytes(content)
    remedies: dict[str, float] = {}
    in_summary = {f"fig-{i}" for i, x in enumerate(contents.figures) if x.get("place") == "summary"}
    with typesetter(folder / "memo.typ") as compiler:
        while True:
            content = compiler.compile(format="pdf", pdf_standards="ua-1")
            gaps = json.loads(compiler.query("<gaps>", field="value", one=True))
            remedy = _remedy([x for x in gaps if x["name"] not in remedies], in_summary)
            if len(remedies) == _MOST_REMEDIES or not remedy:
                return bytes(content)
            remedies |= remedy
            (folder / "remedies.json").write_text(json.dumps(remedies))


def _marked(document: Document) -> list[Node]:
    """The blocks, with a mark where the text ends before each exhibit of the body."""
    found: list[Node] = [*_call("masthead", document.masthead)] if document.masthead else []
    in_body, closing = True, []
    for block in document.blocks:
        in_body &= not has_class(block, "appendix")
        if block["t"] == "Header" and block["c"][1][0] == "sec-provenance":
            found.append(raw_block("typst", "#provenance["))
            closing = [raw_block("typst", "]")]
        if in_body and (kind := next((x for x in ("tbl", "fig") if has_class(block, x)), "")):
            # A heading goes with what follows it.
            end = next(n for n in range(len(found), 0, -1) if found[n - 1]["t"] != "Header")
            found.insert(
                end, raw_block("typst", f'#text-ends("{kind}-{attribute(block, "place")}")')
            )
        if _is_equation(block) and found and found[-1]["t"] == "Para":
            # The words that introduce an equation stay on its page.
            found[-1:] = _call("block(sticky: true, width: 100%)", found[-1:])
        if block["t"] == "Para" and found and has_class(found[-1], "chapter"):
            # A chapter's title and the line under it never end a page.
            found += _call("block(sticky: true, width: 100%)", [block])
        else:
            found.append(block)
    return found + closing


def _is_equation(block: Node) -> bool:
    return block["t"] == "Para" and len(block["c"]) == 1 and has_class(block["c"][0], "eq")


def _remedy(gaps: list[dict[str, Any]], in_summary: set[str]) -> dict[str, float]:
    """For the first exhibit that leaves a page half empty: a figure's scale, or a table to float.

    Exhibits otherwise stand where they are written, so that none drifts past a heading.
    """
    for gap in gaps:
        if gap["name"] in in_summary and _LEAST_SCALE_IN_SUMMARY <= gap["scale"] < 1:
            return {gap["name"]: gap["scale"]}
        if gap["filled"] >= _HALF_EMPTY:
            continue
        if gap["name"].startswith("tbl"):
            return {gap["name"]: 0}
        if _LEAST_SCALE <= gap["scale"] < 1:
            return {gap["name"]: gap["scale"]}
    return {}


def _as_typst(item: Node) -> list[Node] | None:
    if item["t"] == "Math":
        alt = _string(spoken(item["c"][1]))
        kind, tex = item["c"]
        spaced = re.sub(r"\\.", lambda command: _SPACES.get(command[0], command[0]), tex)
        return [raw("typst", f"#formula({alt})["), node("Math", [kind, spaced]), raw("typst", "];")]
    if item["t"] == "Image":
        return [_image(item)]
    for name in ("unlisted", "chapter"):
        if item["t"] == "Header" and has_class(item, name):
            return _call(name, [item])
    if has_class(item, "what-if"):
        return []
    if has_class(item, "eq"):
        opening = f"#numbered({_string(attribute(item, 'number'))}, {_label(item)})["
        return [raw("typst", opening), *item["c"][1], raw("typst", "];")]
    if has_class(item, "tbl") or has_class(item, "fig"):
        return [_table_or_figure(item)]
    if has_class(item, "address"):
        start, between, end = (raw("typst", x) for x in ("#address[", "][#none;", "]"))
        lines = item["c"][1][0]["c"]
        return [node("Para", [start, *x, between, *text[0][0]["c"], end]) for x, text in lines]
    for name in ("front", "notice", "routine", "contents"):
        if has_class(item, name):
            return _call(name, item["c"][1])
    return _set_apart(item)


def _set_apart(item: Node) -> list[Node] | None:
    """Inline markup, such that the text in it and after it can only be read as text."""
    if item["t"] in _CALLS:
        return [node(item["t"], [_BREAK, *item["c"]]), _BREAK]
    if item["t"] in ("Link", "Span"):
        item = node(item["t"], [item["c"][0], [_BREAK, *item["c"][1]], *item["c"][2:]])
    return [item, _BREAK] if item["t"] in _OTHER_MARKUP else None


def _image(item: Node) -> Node:
    """The Typst call that sets the logo, or a picture in the prose."""
    name, alt = _string(item["c"][2][0]), _string(plain_text(item["c"][1]))
    if has_class(item, "logo"):
        return raw("typst", f"#logo({name}, {alt});")
    return raw("typst", f"#picture({name}, {alt}, {_width(attribute(item, 'width'))});")


def _table_or_figure(item: Node) -> Node:
    """The Typst call that sets a table or a figure, with its caption and notes."""
    index, caption, notes = exhibit(item)
    if has_class(item, "tbl"):
        title = _string(f"Table {attribute(item, 'number')}".strip())
        call = f"#memo-table({index}, {_label(item)}, {title})"
    else:
        call = f"#memo-figure({index}, {_label(item)})"
    inlines = [raw("typst", call)]
    if caption:
        for text in [caption, *notes]:
            inlines += [raw("typst", "[#none;"), *text, raw("typst", "]")]
    return node("Plain", inlines)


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
    return {
        **table,
        "csv": "",
        "widest": widest,
        "closing": is_closing(table),
    }


def _longest(texts: set[str]) -> list[str]:
    return sorted(texts, key=lambda text: (-len(text), text))[:8] or [""]
