"""The nbconvert exporter: an executed notebook as Markdown, with its exhibits set aside."""

import base64
import re
from dataclasses import dataclass, field
from typing import Any

from nbconvert.exporters.templateexporter import TemplateExporter
from nbformat import NotebookNode

from fishmemo import exchange
from fishmemo.errors import NotebookError
from fishmemo.render import pandoc
from fishmemo.render.pages import TEMPLATES

IMAGE_TYPES = {"image/svg+xml": ".svg", "image/png": ".png", "image/jpeg": ".jpg"}


@dataclass
class Contents:
    """What a notebook showed, apart from its prose."""

    tables: list[exchange.Table] = field(default_factory=list)
    figures: list[exchange.Figure] = field(default_factory=list)
    notices: list[dict[str, str]] = field(default_factory=list)
    pictures: dict[str, bytes] = field(default_factory=dict)
    audit: dict[str, Any] | None = None

    def picture(self, content: bytes, suffix: str) -> str:
        """Keep an image, and give the name that it goes by."""
        name = f"picture-{len(self.pictures) + 1}{suffix}"
        self.pictures[name] = content
        return name

    def bundled(self, bundle: dict[str, str]) -> str | None:
        """Keep the image in a MIME bundle, if it has one."""
        for kind, suffix in IMAGE_TYPES.items():
            if kind in bundle:
                text = bundle[kind]
                drawn = text.lstrip().startswith("<")
                return self.picture(text.encode() if drawn else base64.b64decode(text), suffix)
        return None


class MemoExporter(TemplateExporter):
    """Writes the Markdown, and leaves a `Contents` in the resources under `contents`."""

    def __init__(self) -> None:
        super().__init__(
            template_file="memo.md.j2",
            extra_template_paths=[str(TEMPLATES)],
            template_name="base",
            default_preprocessors=[],
            filters={"prose": _prose, "parts": _parts},
        )

    def export(self, notebook: NotebookNode) -> tuple[str, Contents]:
        markdown, resources = self.from_notebook_node(notebook, {"contents": Contents()})
        return markdown, resources["contents"]


def _prose(cell: NotebookNode, resources: dict[str, Any]) -> str:
    text: str = re.sub(r"(?<![\\`])<!--.*?-->", "", cell.source, flags=re.DOTALL)
    for name, bundle in cell.get("attachments", {}).items():
        text = text.replace(f"attachment:{name}", resources["contents"].bundled(bundle) or name)
    return text


def _parts(cell: NotebookNode, resources: dict[str, Any]) -> list[dict[str, Any]]:
    """What a code cell adds to the memorandum."""
    parts, seen = [], []
    drew = any(exchange.FIGURE in output.get("data", {}) for output in cell.outputs)
    for output in cell.outputs:
        data = output.get("data", {})
        # A figure that ends a cell is shown twice, and a plotting call's result is noise.
        if data.get(exchange.FIGURE) in seen or (drew and _is_echo(output)):
            continue
        seen += [data[exchange.FIGURE]] if exchange.FIGURE in data else []
        if output.get("name") == "stdout":
            parts.append(_verbatim(output.text))
        elif data and (part := _part(output, resources["contents"])):
            parts.append(part)
    return parts


def _is_echo(output: NotebookNode) -> bool:
    return output.output_type == "execute_result" and list(output.data) == ["text/plain"]


def _part(output: NotebookNode, contents: Contents) -> dict[str, Any] | None:
    data = output.data
    if table := data.get(exchange.TABLE):
        contents.tables.append(table)
        return _exhibit("tbl", table, len(contents.tables), table["notes"])
    if figure := data.get(exchange.FIGURE):
        contents.figures.append(figure)
        return _exhibit("fig", figure, len(contents.figures), [])
    if exchange.NOTICE in data:
        contents.notices.append(data[exchange.NOTICE])
    elif exchange.AUDIT in data:
        contents.audit = data[exchange.AUDIT]
    elif name := contents.bundled(data):
        alt = next(
            (m["alt"] for m in output.metadata.values() if isinstance(m, dict) and "alt" in m), ""
        )
        return {"kind": "text", "text": f"![{exchange.escape(alt)}]({name})"}
    elif text := data.get("text/markdown") or data.get("text/latex"):
        return {"kind": "text", "text": text}
    elif "text/html" in data:
        options = ["--sandbox", "--from", "html-native_divs-native_spans", "--to", pandoc.MARKDOWN]
        return {"kind": "text", "text": pandoc.run(data["text/html"], options).decode()}
    elif "text/plain" not in data:
        raise NotebookError(f"an output of type {', '.join(data)} cannot be printed")
    elif not re.search(r"<.* at 0x[0-9a-fA-F]+>", data["text/plain"]):
        return _verbatim(data["text/plain"])
    return None


def _exhibit(kind: str, content: dict[str, Any], count: int, notes: list[str]) -> dict[str, Any]:
    label = content["label"] and f"{kind}-{content['label']}"
    return {"kind": kind, "label": label, "place": count - 1, "texts": [content["caption"], *notes]}


def _verbatim(text: str) -> dict[str, Any]:
    text = re.sub(r"\x1b\[[0-9;]*[A-Za-z]|[^\n]*\r(?!\n)", "", text).rstrip()
    longest = max(map(len, re.findall("`+", text)), default=0)
    return {"kind": "verbatim", "text": text, "fence": "`" * max(3, longest + 1)}
