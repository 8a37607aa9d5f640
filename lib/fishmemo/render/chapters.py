"""A built memorandum as a chapter of a document, with labels that no other chapter has.

A chapter's label has its name after the kind, so the table `removals` of the chapter `seasons` is
cited as `@tbl-seasons.removals`. The chapter itself is `@sec-seasons`.
"""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any

from fishmemo.render.contents import Contents
from fishmemo.render.nodes import Node, attribute, has_class, walk

_KIND = re.compile(r"(?:tbl|fig|eq|sec|what-if)-")
# Every memorandum has this section, and a document has only one.
_SHARED = "sec-provenance"


@dataclass(frozen=True)
class Chapter:
    """`notebook` is the executed one as JSON, and `read` loads an image that its prose names."""

    name: str
    notebook: bytes
    provenance: Mapping[str, Any]
    read: Callable[[str], bytes]


def within(name: str, label: str) -> str:
    """A chapter's label as the document has it.

    Examples
    --------
    >>> within("seasons", "tbl-removals"), within("seasons", "methods")
    ('tbl-seasons.removals', 'seasons.methods')
    """
    kind = match[0] if (match := _KIND.match(label)) else ""
    return f"{kind}{name}.{label.removeprefix(kind)}" if label and label != _SHARED else label


def relabel(blocks: list[Node], name: str, works: Collection[str]) -> None:
    """Put the chapter's name in each label of its blocks, and in each reference to one."""
    for item in walk(blocks):
        kind, content = item["t"], item.get("c")
        if kind in ("Div", "Span", "Header", "Table", "Figure", "CodeBlock", "Image"):
            own = item["c"][1 if kind == "Header" else 0]
            own[0] = within(name, own[0])
        elif kind == "Link" and item["c"][2][0].startswith("#"):
            item["c"][2][0] = "#" + within(name, item["c"][2][0][1:])
        elif kind == "Cite" and content:
            for citation in (x for x in content[0] if x["citationId"] not in works):
                # A capital first letter asks for a capital in the words, and is kept.
                typed = citation["citationId"]
                label = within(name, typed[:1].lower() + typed[1:])
                citation["citationId"] = (
                    label[:1].upper() + label[1:] if typed[:1].isupper() else label
                )


def take_in(blocks: list[Node], own: Contents, name: str, whole: Contents) -> None:
    """Add a chapter's `own` exhibits to the `whole` document's, and point its blocks at them."""
    lists: dict[str, tuple[list[Any], list[Any]]] = {
        "tbl": (own.tables, whole.tables),
        "fig": (own.figures, whole.figures),
        "what-if": (own.what_ifs, whole.what_ifs),
    }
    pictures = {x: whole.picture(y, f".{x.rpartition('.')[2]}") for x, y in own.pictures.items()}
    for item in walk(blocks):
        if item["t"] == "Image":
            item["c"][2][0] = pictures[item["c"][2][0]]
        for kind, (_, before) in lists.items():
            if item["t"] == "Div" and has_class(item, kind):
                item["c"][0][2] = [["place", str(int(attribute(item, "place")) + len(before))]]
    for exhibits, every in [*lists.values(), (own.saved_tables, whole.saved_tables)]:
        every += [x | {"label": x["label"] and f"{name}.{x['label']}"} for x in exhibits]
    for key in ("units", "year_of"):
        described = {f"{name}.{label}": x for label, x in own.description.get(key, {}).items()}
        whole.description[key] = whole.description.get(key, {}) | described
