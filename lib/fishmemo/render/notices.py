"""A memorandum's notices: one box of warnings above the summary, and one of routine notes below."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any

from fishmemo.render.nodes import Node, attributes, has_class, node


def sorted_out(
    blocks: Sequence[Node], notices: Sequence[Mapping[str, Any]]
) -> tuple[list[Node], list[Node]]:
    """The blocks of the warnings, and those of the routine notices. Each block is one notice.

    A warning with a banner, such as "Not for release", governs the whole paper and comes first.
    """
    pairs = sorted(zip(blocks, notices, strict=True), key=lambda pair: not pair[1]["banner"])
    warnings = [block for block, notice in pairs if not notice.get("routine")]
    routine = [
        block | {"c": [attributes("", ["routine"]), block["c"][1]]}
        for block, notice in pairs
        if notice.get("routine")
    ]
    return warnings, routine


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
