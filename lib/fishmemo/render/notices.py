"""A memorandum's notices: one box of warnings above the summary, and one of routine notes below."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any

from fishmemo.render.nodes import Node, attributes, has_class, node, plain_text


def sorted_out(
    blocks: Sequence[Node], notices: Sequence[Mapping[str, Any]]
) -> tuple[list[Node], list[Node]]:
    """The blocks of the warnings, and those of the routine notices. Each block is one notice.

    A warning with a banner, such as "Not for release", governs the whole paper and comes first.
    """
    marked: list[Node] = [
        block | {"notice": notice} for block, notice in zip(blocks, notices, strict=True)
    ]
    marked.sort(key=lambda block: not block["notice"]["banner"])
    warnings = [block for block in marked if not block["notice"].get("routine")]
    routine = [
        block | {"c": [attributes("", ["routine"]), block["c"][1]]}
        for block in marked
        if block["notice"].get("routine")
    ]
    return warnings, routine


def as_text(blocks: Sequence[Node]) -> list[dict[str, Any]]:
    """The notices among some blocks, as plain text. An inherited one keeps its `source`."""
    found = []
    for block in (block for block in blocks if "notice" in block):
        notice = block["notice"]
        found.append(
            {
                "text": notice.get("said") or plain_text(block["c"][1]),
                "banner": notice["banner"],
                "routine": bool(notice.get("routine")),
                **({"source": notice["source"]} if "source" in notice else {}),
            }
        )
    return found


def boxed(blocks: Sequence[Node]) -> list[Node]:
    """The blocks, with each run of notices of one kind joined in a single box."""

    def kind(block: Node) -> str:
        return next((name for name in ("notice", "routine") if has_class(block, name)), "")

    found: list[Node] = []
    for name, run in groupby(blocks, kind):
        members = list(run)
        if name:
            parts = [part for block in members for part in block["c"][1]]
            # Pandoc reads a notice of one line as plain text, which would run on into the next.
            paragraphs = [part | {"t": "Para"} if part["t"] == "Plain" else part for part in parts]
            members = [members[0] | node("Div", [attributes("", [name]), paragraphs])]
        found += members
    return found
