"""Which sentences of a memorandum changed: its prose, notices, captions, notes and printed text."""

import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from typing import Any

from fishmemo.pipeline import toolchain
from fishmemo.render.nodes import plain_text, walk
from fishmemo.render.parsing import parse

_ABBREVIATIONS = "".join(rf"(?<!\b{x}\.)" for x in ("[A-Z]", "al", "e.g", "i.e", "eq", "No", "pp"))
SENTENCE_END = re.compile(rf"(?<=[.!?]){_ABBREVIATIONS} +(?=[A-Z0-9@“(\[$])")


def sentences(notebook: dict[str, Any]) -> list[str]:
    """An executed notebook's sentences. References stay labels, so renumbering is no change."""
    toolchain.load("fishmemo.render.exporter")
    from nbformat.v4 import to_notebook_json

    from fishmemo.render.exporter import export

    markdown, contents = export(to_notebook_json(notebook))
    banners = [notice["banner"] for notice in contents.notices]
    blocks = parse(markdown, contents)["blocks"]
    texts = [
        *banners,
        *_paragraphs(blocks),
        *(f"Alt text: {figure['alt']}" for figure in contents.figures),
    ]
    return [sentence for text in texts for sentence in SENTENCE_END.split(text) if sentence.strip()]


def sentence_changes(old: Sequence[str], new: Sequence[str]) -> list[str]:
    """Each sentence that went, marked `-`, before any that took its place, marked `+`."""
    lines = []
    for kind, a, b, c, d in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        went, came = [f"- {text}" for text in old[a:b]], [f"+ {text}" for text in new[c:d]]
        if kind != "equal" and len(went) == len(came):
            lines += [line for pair in zip(went, came, strict=True) for line in pair]
        elif kind != "equal":
            lines += went + came
    return lines


def _paragraphs(blocks: list[Any]) -> Iterator[str]:
    for block in walk(blocks):
        if block["t"] == "CodeBlock":
            yield from block["c"][1].splitlines()
        elif block["t"] in ("Para", "Plain", "Header"):
            text = " ".join(plain_text(block["c"]).split())
            yield re.sub(r" ?\{#eq-[\w-]+\}", "", text)
