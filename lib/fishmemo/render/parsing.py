"""The exporter's Markdown as a safe syntax tree, in which each block knows its `cell`."""

import base64
import json
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import unquote, unquote_to_bytes

from fishmemo.errors import NotebookError, UserError
from fishmemo.render import pandoc
from fishmemo.render.contents import IMAGE_TYPES, Contents
from fishmemo.render.nodes import (
    Node,
    attribute,
    attributes,
    has_class,
    in_cell,
    node,
    plain_text,
    rewrite,
    walk,
    words,
)

_MARK = re.compile(r"^::: \{\.cell place=(-?\d+)\}$", re.MULTILINE)
_FROM_HTML = ["--sandbox", "--from=html-native_divs-native_spans-auto_identifiers", "--to=json"]

# A link may lead to the web, to an address for mail, or to a table of another memorandum.
_ALLOWED_LINK = re.compile(
    r"https?://|mailto:|\.\./[^/.][^/]*/[^/.][^/]*(\.html#tbl-[^/]+|/tables/[^/]+\.csv)$"
)
# A first section with one of these titles goes on page one, above the contents.
SUMMARY_TITLES = ("summary", "abstract")


def parse(markdown: str, contents: Contents) -> dict[str, Any]:
    """Pandoc's tree for the notices and then the rest, with HTML in its place."""
    notices = "".join(
        f"::: {{.cell place={x['cell']}}}\n:::\n\n::: notice\n{x['text']}\n:::\n\n"
        for x in contents.notices
    )
    source, blocks = notices + markdown, list[Node]()
    output, messages = pandoc.run(source, ["--from", pandoc.MARKDOWN, "--to=json"])
    tree: dict[str, Any] = json.loads(output)
    contents.warnings += [_placed(message, source) for message in messages]
    contents.cell = None
    for block in tree["blocks"]:
        if has_class(block, "cell"):
            contents.cell = int(attribute(block, "place"))
            continue
        with in_cell(contents.cell):
            if any(has_class(item, "cell") for item in walk(block)):
                raise NotebookError(
                    "the text opens a block, with :::, that it does not close", typed=":::"
                )
            found = rewrite([block], lambda item: _from_html(item, contents))
        blocks += [{**item, "cell": contents.cell} for item in found]
    return tree | {"blocks": blocks}


def made_safe(blocks: list[Node], contents: Contents, read: Callable[[str], bytes]) -> list[Node]:
    """Keep prose from running anything or reaching the network, and take in its images."""
    names = {item["c"][1][0] for item in walk(blocks) if item["t"] == "Header"}
    names |= {item["c"][0][0] for item in walk(blocks) if item["t"] in ("Div", "Span")}

    def change(item: Node) -> list[Node] | None:
        kind = item["t"]
        if kind in ("Div", "Span", "Link", "Image", "Code", "CodeBlock", "Header", "Figure"):
            pairs = item["c"][1 if kind == "Header" else 0][2]
            pairs[:] = [pair for pair in pairs if pair[0] in ("place", "width")]
        if kind == "Table":
            _without_attributes(item["c"])
        if kind == "Image":
            _take_in(item, contents, read)
        if kind == "Link" and not _ALLOWED_LINK.match(target := item["c"][2][0]):
            # JupyterLab's anchors keep a heading's capitals.
            name = next((x for x in (target[1:], target[1:].lower()) if x in names), "")
            if not (target.startswith("#") and name):
                return list(item["c"][1])
            item["c"][2][0] = f"#{name}"
        return None

    safe = []
    for block in blocks:
        contents.cell = block["cell"]
        with in_cell(contents.cell):
            safe += rewrite([block], change)
    return safe


def _placed(message: str, source: str) -> tuple[int | None, str]:
    """One of pandoc's warnings, with the cell in place of the line."""
    line = re.search(r" (?:at|in) [^']*?line (\d+) column \d+", message)
    above = "\n".join(source.split("\n")[: int(line[1])]) if line else ""
    cells = _MARK.findall(above)
    return int(cells[-1]) if cells else None, message.replace(line[0], "") if line else message


def _from_html(item: Node, contents: Contents) -> list[Node] | None:
    if has_class(item, "html") and attribute(item, "place").isdigit():
        html = contents.fragments[int(attribute(item, "place"))]
        return list(json.loads(pandoc.run(html, _FROM_HTML)[0])["blocks"])
    if item["t"] == "Span" and (typed := re.fullmatch(r"typed-(\w+)", "".join(item["c"][0][1]))):
        inner = item["c"][1]
        forms = {"Code": [attributes(), plain_text(inner)], "LineBreak": None}
        return [node(typed[1], forms.get(typed[1], inner))]
    return None


def _without_attributes(part: Any) -> None:
    """A table that came as HTML has attributes on each row and cell, which could hold a script."""
    if isinstance(part, list):
        if len(part) == 3 and isinstance(part[0], str) and isinstance(part[2], list):
            part[:] = attributes()
        for inner in part:
            _without_attributes(inner)


def _take_in(image: Node, contents: Contents, read: Callable[[str], bytes]) -> None:
    target = image["c"][2][0]
    if not plain_text(image["c"][1]):
        contents.warn(
            "an image has no alt text. Say what it shows, as in ![what it shows](file) or "
            'Image(file, alt="what it shows").'
        )
        image["c"][1] = words("An image with no description.")
    if inline := re.match(r"data:([^;,]+)[^,]*?(;base64)?,(.*)", target, re.DOTALL):
        content = base64.b64decode(inline[3]) if inline[2] else unquote_to_bytes(inline[3])
        image["c"][2][0] = contents.picture(content, IMAGE_TYPES.get(inline[1], ".png"))
    elif re.match(r"\w\w+:", target):
        raise NotebookError(
            f"the image {target} is not a file. Save it beside the notebook.", typed=target
        )
    elif target not in contents.pictures:
        with _as_notebook_error(target):
            image["c"][2][0] = contents.picture(read(unquote(target)), Path(target).suffix.lower())


@contextmanager
def _as_notebook_error(typed: str) -> Iterator[None]:
    try:
        yield
    except UserError as error:
        raise NotebookError(str(error), typed=typed) from None
