"""Which sentences of a memorandum changed: its prose, notices, captions, notes and printed text."""

import re
from collections.abc import Collection, Iterator, Sequence
from difflib import SequenceMatcher
from typing import Any, NamedTuple

from fishmemo.pipeline import toolchain
from fishmemo.render.nodes import Node, node, plain_text, rewrite, walk, words
from fishmemo.render.parsing import SUMMARY_TITLES, parse

_ABBREVIATIONS = "".join(rf"(?<!\b{x}\.)" for x in ("[A-Z]", "al", "e.g", "i.e", "eq", "No", "pp"))
SENTENCE_END = re.compile(rf"(?<=[.!?]){_ABBREVIATIONS} +(?=[A-Z0-9@“(\[$])")


class Prose(NamedTuple):
    """A memorandum's sentences: the `first_page`'s, in its warnings and summary, and the `rest`.

    `labels_in_summary`, such as `tbl-seasons`, name what is shown under the summary's heading.
    """

    first_page: Sequence[str] = ()
    rest: Sequence[str] = ()
    labels_in_summary: Collection[str] = ()


def prose_of(notebook: dict[str, Any]) -> Prose:
    """An executed notebook's prose. References stay labels, so renumbering is no change."""
    toolchain.load("fishmemo.render.exporter")
    from nbformat.v4 import to_notebook_json

    from fishmemo.render.exporter import export

    markdown, contents = export(to_notebook_json(notebook))
    blocks = parse(markdown, contents)["blocks"]
    notices = list(zip(contents.notices, blocks, strict=False))
    warnings = [block for notice, block in notices if not notice.get("routine")]
    routine = [block for notice, block in notices if notice.get("routine")]
    summary, body = _summary(blocks[len(notices) :])
    first = [*(notice["banner"] for notice in contents.notices), *_paragraphs(warnings + summary)]
    rest = [*_paragraphs(routine + body), *(f"Alt text: {x['alt']}" for x in contents.figures)]
    labels = {block["c"][0][0] for block in summary if block["t"] == "Div"}
    return Prose(_split(first), _split(rest), labels)


def _summary(blocks: list[Node]) -> tuple[list[Node], list[Node]]:
    """The section that opens a memorandum as its summary, if there is one, and the other blocks."""
    starts = [n for n, block in enumerate(blocks) if block["t"] == "Header"]
    for start in starts[:2]:
        level, _, title = blocks[start]["c"]
        if plain_text(title).casefold() in SUMMARY_TITLES:
            end = next((n for n in starts if n > start and blocks[n]["c"][0] <= level), len(blocks))
            return blocks[:end], blocks[end:]
    return [], blocks


def _split(texts: list[str]) -> list[str]:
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
    for block in walk(rewrite(blocks, _as_rows)):
        if block["t"] == "CodeBlock":
            yield from block["c"][1].splitlines()
        elif block["t"] in ("Para", "Plain", "Header"):
            text = " ".join(plain_text(block["c"]).split())
            yield re.sub(r" ?\{#eq-[\w-]+\}", "", text)


def _as_rows(item: Node) -> list[Node] | None:
    """A table that was typed in the prose, as a paragraph for its caption and for each row."""
    if item["t"] != "Table":
        return None
    _, caption, _, head, bodies, foot = item["c"]
    rows = [*head[1], *(row for body in bodies for row in body[2] + body[3]), *foot[1]]
    lines = (" | ".join(plain_text(cell[4]) or "(empty)" for cell in cells) for _, cells in rows)
    return [*caption[1], *(node("Para", words(line)) for line in lines)]
