"""An executed notebook as the files of a memorandum."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from nbformat import NotebookNode, from_dict

from fishmemo.render import closing
from fishmemo.render.document import Document, assemble
from fishmemo.render.exporter import MemoExporter
from fishmemo.render.files import stem
from fishmemo.render.html import write_html
from fishmemo.render.pdf import write_pdf
from fishmemo.render.word import write_word

_WRITERS = {"html": write_html, "pdf": write_pdf, "docx": write_word}


def compose(
    notebook: NotebookNode,
    provenance: Mapping[str, Any],
    bibliography: str,
    read: Callable[[str], bytes],
) -> Document:
    """The memorandum in a notebook, with its provenance. `read` loads an image that prose names."""
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    level = 1 if len(re.findall(r"^# ", prose, flags=re.MULTILINE)) > 1 else 2
    cells = [
        _cell("memo-notices", closing.notices(provenance)),
        *notebook.cells,
        _cell("memo-provenance", closing.appendix(provenance, level)),
    ]
    markdown, contents = MemoExporter().export(NotebookNode({**notebook, "cells": cells}))
    name = provenance["name"].replace("-", " ").replace("_", " ").capitalize()
    return assemble(markdown, contents, name, bibliography, read)


def write(document: Document, formats: Sequence[str]) -> dict[str, bytes]:
    """The memorandum in each format."""

    def one(kind: str) -> bytes:
        with TemporaryDirectory(prefix="fishmemo-") as folder:
            return _WRITERS[kind](document, Path(folder))

    with ThreadPoolExecutor() as pool:
        return dict(zip(formats, pool.map(one, formats), strict=True))


def attachments(document: Document) -> Iterator[tuple[str, str]]:
    """The path and text of each table, each figure and the audit."""
    contents = document.contents
    for place, table in enumerate(contents.tables, 1):
        yield f"tables/{stem('table', table['label'], place)}.csv", table["csv"]
    for place, figure in enumerate(contents.figures, 1):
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
