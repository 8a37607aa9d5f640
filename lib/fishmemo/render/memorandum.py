"""An executed notebook as the files of a memorandum."""

import json
import os
import re
from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from nbformat import NotebookNode, from_dict
from nbformat.v4 import new_notebook, to_notebook_json

from fishmemo.errors import NotebookError
from fishmemo.exchange import DESCRIPTION, NOTICE
from fishmemo.render import closing
from fishmemo.render.chapters import Chapter
from fishmemo.render.charts import draw_charts
from fishmemo.render.document import Document, Parts, assemble, parts_of
from fishmemo.render.exporter import export
from fishmemo.render.files import stem
from fishmemo.render.fonts import machine_fonts
from fishmemo.render.html import write_html
from fishmemo.render.look import Look
from fishmemo.render.nodes import Node, rewrite
from fishmemo.render.pages import template
from fishmemo.render.pdf import write_pdf
from fishmemo.render.typesetter import bundled_fonts
from fishmemo.render.word import write_word

_WRITERS = {"html": write_html, "pdf": write_pdf, "docx": write_word}


def warm_up() -> None:
    """Load the templates and the fonts, as can be done while a notebook is still running."""
    export(new_notebook())
    for name in ("memo.html.j2", "memo.typ.j2"):
        template(name)
    bundled_fonts()
    import_module("xlsxwriter")


def compose(
    notebook: NotebookNode,
    provenance: Mapping[str, Any],
    bibliography: str,
    read: Callable[[str], bytes],
    look: Look,
    chapters: Sequence[Chapter] = (),
) -> Document:
    """The memorandum in a notebook, with any chapters and its provenance.

    `read` loads an image that its prose names.
    """
    draw_charts(notebook)
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    level = 1 if len(re.findall(r"^# ", prose, flags=re.MULTILINE)) > 1 else 2
    description = _description(notebook)
    keys = [chapter["key"] for chapter in provenance.get("chapters", ())]
    added = closing.notices(provenance, description.get("covers", {}))
    # A document's own warnings are about the whole, so they come before those of its chapters.
    later = [x for x in added if x[NOTICE].get("source") in keys and not x[NOTICE]["banner"]]
    cells = [
        _cell("memo-notices", [x for x in added if x not in later]),
        *notebook.cells,
        _cell("memo-chapter-notices", later),
        _cell("memo-provenance", closing.appendix(provenance, level)),
    ]
    markdown, contents = export(NotebookNode({**notebook, "cells": cells}), first=-1)
    contents.description = description
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        exported = list(pool.map(lambda chapter: _parts_of_chapter(chapter, keys), chapters))
    by_name = {x.name: parts for x, (_, parts) in zip(chapters, exported, strict=True)}
    document = assemble(markdown, contents, _name_of(provenance), bibliography, read, look, by_name)
    markdown += "".join(text for text, _ in exported)
    document = replace(document, folder=provenance["name"])
    # Matplotlib's letters are outlines, but other charts hold text.
    lettered = [x["svg"] for x in contents.figures if "<text" in x["svg"]]
    texts = json.dumps(
        [lettered, contents.tables, contents.fragments, contents.notices, provenance["memorandum"]],
        ensure_ascii=False,
    )
    for path, (family, characters) in machine_fonts(markdown + texts + bibliography).items():
        read(str(path))
        document.fonts[path] = family
        shown = (json.dumps(cell, ensure_ascii=False) for cell in notebook.cells)
        contents.cell = next((i for i, text in enumerate(shown) if characters[0] in text), None)
        contents.warn(
            f'the PDF sets "{characters[:10]}" in this machine\'s font {family}, so another '
            "machine may not give the same file."
        )
    return document


def _name_of(provenance: Mapping[str, Any]) -> str:
    """The title of a memorandum whose notebook gives it none."""
    return str(provenance["name"]).replace("-", " ").replace("_", " ").capitalize()


def _parts_of_chapter(chapter: Chapter, keys: Sequence[str]) -> tuple[str, Parts]:
    """A chapter's Markdown and its parts. `keys` name all the chapters of its document."""
    notebook = to_notebook_json(json.loads(chapter.notebook))
    description = _description(notebook)
    added = closing.notices(chapter.provenance, description.get("covers", {}))
    # The document says these once, and a chapter need not repeat another chapter's warnings.
    kept = [x for x in added if not (x[NOTICE].get("routine") or x[NOTICE].get("source") in keys)]
    cells = [_cell("memo-notices", kept), *notebook.cells]
    markdown, contents = export(NotebookNode({**notebook, "cells": cells}), first=-1)
    contents.description = description
    return markdown, parts_of(markdown, contents, _name_of(chapter.provenance), chapter.read)


def _description(notebook: NotebookNode) -> dict[str, Any]:
    """What the notebook's last call of `memo.describe` said."""
    shown = (x.get("data", {}) for cell in notebook.cells for x in cell.get("outputs", ()))
    said = [data[DESCRIPTION] for data in shown if DESCRIPTION in data]
    return dict(said[-1]) if said else {}


def write(document: Document, formats: Sequence[str]) -> dict[str, bytes]:
    """The memorandum in each format."""

    def one(kind: str) -> bytes:
        try:
            return _written(document, kind)
        except NotebookError as error:
            error.cell = _culprit(document, kind)
            raise

    with ThreadPoolExecutor() as pool:
        return dict(zip(formats, pool.map(one, formats), strict=True))


def _written(document: Document, kind: str) -> bytes:
    with TemporaryDirectory(prefix="fishmemo-") as folder:
        return _WRITERS[kind](document, Path(folder))


def _culprit(document: Document, kind: str) -> int | None:
    """The first cell that a format cannot be written with, found by halving."""

    def unlinked(item: Node) -> list[Node] | None:
        return item["c"][1] if item["t"] == "Link" else None

    def fails(count: int) -> bool:
        try:
            _written(replace(document, blocks=rewrite(document.blocks[:count], unlinked)), kind)
        except NotebookError:
            return True
        return False

    count = bisect_left(range(1, len(document.blocks) + 1), True, key=fails)
    return document.blocks[count].get("cell") if count < len(document.blocks) else None


def attachments(document: Document) -> Iterator[tuple[str, str]]:
    """The path and text of each table, each figure and the audit."""
    contents = document.contents
    for place, table in enumerate([*contents.tables, *contents.saved_tables], 1):
        if table["csv"]:
            yield f"tables/{stem('table', table['label'], place)}.csv", table["csv"]
    for place, figure in enumerate(contents.figures, 1):
        if figure.get("is_copy"):
            continue
        yield f"figures/{stem('figure', figure['label'], place)}.svg", figure["svg"]
    if contents.audit:
        yield "audit.csv", contents.audit["csv"]


def _cell(name: str, bundles: list[closing.Bundle]) -> NotebookNode:
    outputs = [{"output_type": "display_data", "data": data, "metadata": {}} for data in bundles]
    cell: dict[str, Any] = {
        "cell_type": "code",
        "id": name,
        "metadata": {},
        "source": "",
        "execution_count": None,
    }
    result: NotebookNode = from_dict({**cell, "outputs": outputs})
    return result
