"""Number the sections, tables, figures and equations, and resolve references to them."""

import re
from collections import Counter
from collections.abc import Collection
from typing import Any

from fishmemo.errors import NotebookError, suggestion
from fishmemo.formats import sentence
from fishmemo.render.nodes import (
    Node,
    attributes,
    has_class,
    in_cell,
    link,
    node,
    plain_text,
    rewrite,
    walk,
    words,
)

_NOUNS = {"tbl": "Table", "fig": "Figure", "eq": "equation"}
_EQUATION_LABEL = re.compile(r"\{#(eq-[\w-]+)\}(.*)")


def number(blocks: list[Node], works: Collection[str]) -> list[Node]:
    """The blocks with numbers attached and references linked. `works` can be cited."""
    _label_equations(blocks)
    names = _number_sections(blocks)
    counts: Counter[str] = Counter()
    for block, item in ((x, inner) for x in blocks for inner in walk(x)):
        kind = next((kind for kind in _NOUNS if has_class(item, kind)), None)
        if kind and (label := item["c"][0][0]):
            if label in names:
                with in_cell(block.get("cell")):
                    raise NotebookError(f'the label "{label}" is used twice')
            counts[kind] += 1
            item["c"][0][2].append(["number", str(counts[kind])])
            names[label] = f"{_NOUNS[kind]}\u00a0{counts[kind]}"
    resolved: list[Node] = []
    for block in blocks:
        with in_cell(block.get("cell")):
            resolved += rewrite([block], lambda item: _resolve(item, names, works))
    return resolved


def _label_equations(blocks: list[Node]) -> None:
    """Turn `$$ ... $$ {#eq-name}` into a span around the equation."""
    for block in list(walk(blocks)):
        if block["t"] not in ("Para", "Plain"):
            continue
        inlines: list[Node] = []
        for item in block["c"]:
            match = item["t"] == "Str" and _EQUATION_LABEL.fullmatch(item["c"])
            while match and inlines and inlines[-1]["t"] in ("Space", "SoftBreak"):
                inlines.pop()
            if match and inlines and inlines[-1]["t"] == "Math":
                inlines[-1] = node("Span", [attributes(match[1], ["eq"]), [inlines[-1]]])
                inlines += words(match[2])
            else:
                inlines.append(item)
        block["c"] = inlines


def _number_sections(blocks: list[Node]) -> dict[str, str]:
    """Number the headings, closing any gap in their levels, which PDF/UA forbids."""
    names: dict[str, str] = {}
    above: list[int] = []
    counts: list[Any] = []
    sections = appendices = 0
    for heading in (item for item in walk(blocks) if item["t"] == "Header"):
        typed, (label, _, _), inlines = heading["c"]
        above = [level for level in above if level < typed] + [typed]
        level = heading["c"][0] = len(above)
        if has_class(heading, "unnumbered") or (level > 1 and len(counts) < level - 1):
            counts = counts[: level - 1]
            names[label] = plain_text(inlines)
            continue
        if level > 1:
            counts = [*counts[: level - 1], sum(counts[level - 1 : level]) + 1]
        elif has_class(heading, "appendix"):
            appendices += 1
            counts = [chr(ord("A") + appendices - 1)]
        else:
            sections += 1
            counts = [sections]
        text = ".".join(map(str, counts))
        appendix = level == 1 and has_class(heading, "appendix")
        names[label] = f"{'Appendix' if appendix else 'section'}\u00a0{text}"
        lead = f"Appendix\u00a0{text}." if appendix else text
        heading["c"][2] = [node("Str", lead + "\u00a0"), node("Space"), *inlines]
    return names


def _resolve(item: Node, names: dict[str, str], works: Collection[str]) -> list[Node] | None:
    if item["t"] != "Cite":
        return None
    inlines: list[Node] = []
    citations = item["c"][0]
    if all(citation["citationId"] in works for citation in citations):
        return None
    for citation in citations:
        typed = citation["citationId"]
        label = typed[:1].lower() + typed[1:]
        if typed in works:
            raise NotebookError(f"@{typed} shares its brackets with a label. Give each its own.")
        if label not in names:
            raise NotebookError(
                f"@{typed} refers to no table, figure, equation, section or work."
                + (suggestion(typed, [*names, *works]) or f" To print it, write \\@{typed}.")
            )
        text = names[label] if typed == label else sentence(names[label])
        prefix = citation["citationPrefix"]
        inlines += words("; ") if inlines else []
        inlines += [*prefix, node("Space")] if prefix else []
        inlines += [link(words(text), label), *citation["citationSuffix"]]
    if citations[0]["citationMode"]["t"] == "AuthorInText":
        return inlines
    return [node("Str", "("), *inlines, node("Str", ")")]
