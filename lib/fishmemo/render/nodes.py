"""Build and walk pandoc's JSON syntax tree."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from fishmemo.errors import NotebookError

Node = dict[str, Any]
_BRANCHES = (list, dict)


def node(kind: str, content: Any = None) -> Node:
    return {"t": kind} if content is None else {"t": kind, "c": content}


def attributes(name: str = "", classes: Sequence[str] = (), **pairs: str) -> list[Any]:
    return [name, list(classes), [[key, value] for key, value in pairs.items()]]


def words(text: str) -> list[Node]:
    """Plain text as inline nodes."""
    parts = re.split(r"([ \t\n]+)", text)
    return [
        node("Str", part) if i % 2 == 0 else node("Space") for i, part in enumerate(parts) if part
    ]


def link(inlines: list[Node], name: str) -> Node:
    return node("Link", [attributes(), inlines, [f"#{name}", ""]])


def raw(language: str, code: str) -> Node:
    return node("RawInline", [language, code])


def raw_block(language: str, code: str) -> Node:
    return node("RawBlock", [language, code])


def has_class(item: Node, name: str) -> bool:
    if item["t"] not in ("Div", "Span", "Header", "Image"):
        return False
    return name in item["c"][1 if item["t"] == "Header" else 0][1]


def attribute(item: Node, key: str) -> str:
    """A value attached to a Div or a Span, or "" if it has none."""
    return str(dict(item["c"][0][2]).get(key, ""))


@contextmanager
def in_cell(cell: int | None) -> Iterator[None]:
    """Lay any error at a cell's door."""
    try:
        yield
    except NotebookError as error:
        error.cell = cell if error.cell is None else error.cell
        raise


def walk(tree: Any) -> Iterator[Node]:
    """Every node, in reading order."""
    waiting = [tree]
    while waiting:
        item = waiting.pop()
        if isinstance(item, list):
            waiting += reversed(item)
        elif isinstance(item, dict):
            if "t" in item:
                yield item
            if isinstance(inner := item.get("c"), _BRANCHES):
                waiting.append(inner)


def rewrite(tree: Any, change: Callable[[Node], list[Node] | None]) -> Any:
    """A copy in which each node, children first, is replaced by what `change` returns, if any."""
    if isinstance(tree, dict):
        return {**tree, "c": rewrite(tree["c"], change)} if "c" in tree else tree
    if not isinstance(tree, list):
        return tree
    result: list[Any] = []
    for item in tree:
        # Most nodes are words and spaces, which hold nothing to rewrite.
        is_word = type(item) is dict and item.get("t") in ("Str", "Space")
        copy = item if is_word else rewrite(item, change)
        if isinstance(copy, dict) and "t" in copy and (replacement := change(copy)) is not None:
            result += replacement
        else:
            result.append(copy)
    return result


def plain_text(tree: Any) -> str:
    """The words of a tree, without their formatting."""
    quotes = {"DoubleQuote": ("“", "”"), "SingleQuote": ("‘", "’")}

    def unquote(item: Node) -> list[Node] | None:
        if item["t"] != "Quoted":
            return [] if item["t"] == "Note" else None
        opening, closing = quotes[item["c"][0]["t"]]
        return [node("Str", opening), *item["c"][1], node("Str", closing)]

    parts = []
    for item in walk(rewrite(tree, unquote)):
        if item["t"] in ("Str", "Code", "Math"):
            parts.append(item["c"] if item["t"] == "Str" else item["c"][1])
        elif item["t"] in ("Space", "SoftBreak", "LineBreak"):
            parts.append(" ")
    return "".join(parts).strip()
