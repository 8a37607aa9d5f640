"""A memorandum as one offline HTML file."""

import base64
import hashlib
import json
import mimetypes
import re
from copy import deepcopy
from html import escape
from pathlib import Path
from urllib.parse import quote

from fishmemo.render.document import Document, exhibit
from fishmemo.render.files import stem
from fishmemo.render.html_table import html_table
from fishmemo.render.nodes import Node, attribute, has_class, node, raw, raw_block, rewrite
from fishmemo.render.pages import LANGUAGE, TEMPLATES, page
from fishmemo.render.workbook import MEDIA_TYPE, WORKBOOK, workbook

_LARGEST_DOWNLOAD = 500_000
_LONGEST_PASSED = 500


def write_html(document: Document, folder: Path) -> bytes:
    """The file's content. `folder` is for working files."""
    options = ["--to=html5", "--mathml", "--shift-heading-level-by=1"]
    held: list[str] = []

    def change(item: Node) -> list[Node] | None:
        found = _as_html(item, document)
        # Pandoc is slow to pass tables, figures and downloads through, so it gets a mark for each.
        for place, part in enumerate(found or []):
            if found and part["t"] == "RawBlock" and len(part["c"][1]) > _LONGEST_PASSED:
                found[place] = raw_block("html", f"<!--held {len(held)}-->")
                held.append(part["c"][1])
        return found

    marked = document.write(change, options, folder).decode()
    body = re.sub(r"<!--held (\d+)-->", lambda mark: held[int(mark[1])], marked)
    names = ["wide-tables.js", *(["what-if.js"] if document.contents.what_ifs else [])]
    script = "\n".join((TEMPLATES / name).read_text("utf-8") for name in names)
    return page(
        "memo.html.j2",
        title=document.title,
        banners=document.banners,
        look=document.look,
        body=body,
        language=LANGUAGE,
        script=script,
        # The page's policy lets this script run, and no other.
        digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    ).encode()


def _as_html(item: Node, document: Document) -> list[Node] | None:
    if item["t"] == "Image":
        name = item["c"][2][0]
        kind = mimetypes.guess_type(name)[0] or "image/png"
        item["c"][2][0] = _data(kind, document.contents.pictures[name])
    elif item["t"] == "Table":
        return _within('<div class="scroll" tabindex="0">', [item], "</div>")
    elif has_class(item, "front"):
        logo = rewrite(deepcopy(document.masthead), lambda x: _as_html(x, document))
        above = _within('<div class="masthead">', logo, "</div>") if logo else []
        title = raw_block("html", f"<h1>{escape(document.title)}</h1>")
        book = workbook(document)
        source = _download(MEDIA_TYPE, book, f"{document.folder}/{WORKBOOK}")
        link = f'<a download="{WORKBOOK}" href="{source}">the Excel workbook</a>'
        download = [raw_block("html", f'<p class="download">{link}</p>')] if book else []
        return _within("<header>", [*above, title, *item["c"][1], *download], "</header>")
    elif has_class(item, "contents"):
        return _within(
            '<nav aria-label="Contents">',
            [document.outline()],
            f"{_panel_link(document, 'What if?')}</nav>",
        )
    elif item["t"] == "Header" and "summary" in item["c"][1][1]:
        link = _panel_link(document, "Try other choices in the what-if panel")
        return [item, raw_block("html", link)] if link else None
    elif has_class(item, "eq"):
        opening = f'<span class="equation" id="{escape(item["c"][0][0])}"><span tabindex="0">'
        closing = f"</span><span>({attribute(item, 'number')})</span></span>"
        return [raw("html", opening), *item["c"][1], raw("html", closing)]
    elif has_class(item, "tbl"):
        return _table(item, document)
    elif has_class(item, "what-if"):
        place, caption, _ = exhibit(item)
        own = document.contents.what_ifs[place]
        panel = json.dumps(own["panel"] | {"label": own["label"]}, separators=(",", ":"))
        opening = f'<div class="what-if" id="{escape(item["c"][0][0])}">'
        closing = f'<what-if data-panel="{escape(panel)}"></what-if></div>'
        return _within(opening, [node("Para", caption)], closing)
    elif has_class(item, "fig"):
        place, caption, _ = exhibit(item)
        figure = document.contents.figures[place]
        source = _data("image/svg+xml", figure["svg"].encode())
        image = raw_block("html", f'<img src="{source}" alt="{escape(figure["alt"])}">')
        return _within(_opening(item), [image, *_caption(caption)], "</figure>")
    return None


def _panel_link(document: Document, words: str) -> str:
    """A link to the first what-if panel, if there is one."""
    panels = document.contents.what_ifs
    return (
        f'<p class="to-panel"><a href="#what-if-{panels[0]["label"]}">{words}</a></p>'
        if panels
        else ""
    )


def _table(item: Node, document: Document) -> list[Node]:
    place, caption, notes = exhibit(item)
    table = document.contents.tables[place]
    name = stem("table", table["label"], place + 1)
    grid = f'<div class="scroll" tabindex="0">{html_table(table)}</div>'
    file = f"{document.folder}/tables/{name}.csv"
    source = _download("text/csv;charset=utf-8", table["csv"].encode(), file)
    download = f'<p class="download"><a download="{name}.csv" href="{source}">{name}.csv</a></p>'
    blocks = [*_caption(caption), raw_block("html", grid), *(node("Para", note) for note in notes)]
    return _within(_opening(item), blocks, f"{download if table['csv'] else ''}</figure>")


def _opening(item: Node) -> str:
    label = item["c"][0][0]
    return f'<figure id="{escape(label)}">' if label else "<figure>"


def _caption(inlines: list[Node]) -> list[Node]:
    return _within("<figcaption>", [node("Plain", inlines)], "</figcaption>") if inlines else []


def _within(opening: str, blocks: list[Node], closing: str) -> list[Node]:
    return [raw_block("html", opening), *blocks, raw_block("html", closing)]


def _download(kind: str, content: bytes, file: str) -> str:
    """The address of a small file's content, or of a large one's own file."""
    return _data(kind, content) if len(content) < _LARGEST_DOWNLOAD else quote(file)


def _data(kind: str, content: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"
