"""The nbconvert exporter: an executed notebook as Markdown, with its exhibits set aside."""

import re
from functools import cache
from threading import Lock
from typing import Any

from nbconvert.exporters.templateexporter import TemplateExporter
from nbformat import NotebookNode

from fishmemo import exchange
from fishmemo.errors import NotebookError
from fishmemo.render import outputs
from fishmemo.render.contents import Contents
from fishmemo.render.markdown import Reader
from fishmemo.render.pages import TEMPLATES

_REMOVED = {"remove-cell", "remove_cell", "remove-output", "remove_output"}
_in_use = Lock()


class MemoExporter(TemplateExporter):
    """Writes the Markdown, with a mark before each cell that gives its place."""

    def __init__(self) -> None:
        super().__init__(
            template_file="memo.md.j2",
            extra_template_paths=[str(TEMPLATES)],
            template_name="base",
            default_preprocessors=[],
            filters={"parts": _parts},
        )

    def export(self, notebook: NotebookNode, first: int = 0) -> tuple[str, Contents]:
        """`first` is the place of the first cell."""
        contents = Contents(cell=first - 1)
        prose = (cell.source for cell in notebook.cells if cell.cell_type == "markdown")
        resources = {"contents": contents, "reader": Reader(contents, prose)}
        markdown, filled = self.from_notebook_node(notebook, resources)
        return markdown, filled["contents"]

    def _preprocess(self, nb: Any, resources: Any) -> Any:
        """There is no preprocessor, so the notebook need not be copied for one."""
        return nb, resources


def export(notebook: NotebookNode, first: int = 0) -> tuple[str, Contents]:
    """As `MemoExporter.export`, by one exporter, since its template is slow to compile."""
    with _in_use:
        return _exporter().export(notebook, first)


@cache
def _exporter() -> MemoExporter:
    return MemoExporter()


def _parts(cell: NotebookNode, resources: dict[str, Any]) -> list[outputs.Part]:
    contents = resources["contents"]
    contents.cell += 1
    try:
        found = _shown(cell, contents, resources["reader"])
    except NotebookError as error:
        error.cell = contents.cell
        raise
    return [{"kind": "cell", "place": contents.cell}, *found] if found else []


def _shown(cell: NotebookNode, contents: Contents, reader: Reader) -> list[outputs.Part]:
    if _REMOVED & set(cell.metadata.get("tags", [])):
        # A warning for the first page is never removed.
        kept = [x for x in cell.get("outputs", []) if exchange.NOTICE in x.get("data", {})]
        return list(outputs.parts(NotebookNode(source="", outputs=kept), contents, reader))
    if cell.cell_type == "code":
        return list(outputs.parts(cell, contents, reader))
    text: str = cell.source
    if cell.cell_type == "raw":
        if text.startswith("---") or {"format", "raw_mimetype"} & set(cell.metadata):
            contents.warn('a raw cell for another tool is left out. Tag it "remove-cell".')
            return []
        return [outputs.verbatim(text)] if text.strip() else []
    if re.search(r"(?m)^:::.*\.content-(hidden|visible)", text):
        contents.warn(
            "Quarto's conditional content is not honored, and is printed in every format."
        )
    for name, bundle in cell.get("attachments", {}).items():
        picture = contents.bundled(bundle) or name
        for typed in (name, name.replace(" ", "%20")):
            text = text.replace(f"attachment:{typed}", picture)
    return [{"kind": "text", "text": reader.prose(text)}] if text.strip() else []
