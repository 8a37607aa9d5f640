"""Number the sections, tables, figures and equations, and resolve references to them."""

import re
from collections import Counter
from collections.abc import Collection
from copy import deepcopy
from typing import Any

from fishmemo.errors import NotebookError, suggestion
from fishmemo.formats import sentence
from fishmemo.render.contents import Contents
from fishmemo.render.nodes import (
    Node,
    attribute,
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
_AS_COPY: dict[str, dict[str, Any]] = {"tbl": {"label": "", "csv": ""}, "fig": {"is_copy": True}}
_EQUATION_LABEL = re.compile(r"\{#(eq-[\w-]+)\}(.*)")


def number(blocks: list[Node], works: Collection[str]) -> list[Node]:
    """The blocks with numbers attached and references linked. `works` can be cited.

    The exhibits of a block that has a `chapter` are numbered within it, as 2.1 and 2.2 are.
    """
    label_equations(blocks)
    names = _number_sections(blocks)
    counts: Counter[tuple[str, int | None]] = Counter()
    for block, item in ((x, inner) for x in blocks for inner in walk(x)):
        kind = next((kind for kind in _NOUNS if has_class(item, kind)), None)
        if kind and (label := item["c"][0][0]):
            if label in names:
                with in_cell(block.get("cell")):
                    raise NotebookError(f'the label "{label}" is used twice', typed=f"#{label}")
            chapter = block.get("chapter")
            counts[kind, chapter] += 1
            text = f"{chapter}.{counts[kind, chapter]}" if chapter else str(counts[kind, chapter])
            item["c"][0][2].append(["number", text])
            names[label] = f"{_NOUNS[kind]}\u00a0{text}"
    resolved: list[Node] = []
    for block in blocks:
        with in_cell(block.get("cell")):
            if _shown_again(block):
                resolved.append(block)
            else:
                resolved += rewrite([block], lambda item: _resolve(item, names, works))
    return resolved


def _shown_again(block: Node) -> str | None:
    """The label in a paragraph such as `!@tbl-seasons.removals`, which shows that exhibit there."""
    if block["t"] != "Para" or [x["t"] for x in block["c"]] != ["Str", "Cite"]:
        return None
    mark, cite = block["c"]
    return str(cite["c"][0][0]["citationId"]) if mark["c"] == "!" else None


def with_copies(blocks: list[Node], contents: Contents) -> list[Node]:
    """The numbered blocks, with a copy of an exhibit wherever a paragraph asks to show it again."""
    held: dict[str, list[Any]] = {"tbl": contents.tables, "fig": contents.figures}
    exhibits = {
        x["c"][0][0]: (kind, x) for x in walk(blocks) for kind in held if has_class(x, kind)
    }
    found = []
    for block in blocks:
        if (label := _shown_again(block)) is None:
            found.append(block)
            continue
        if label not in exhibits:
            with in_cell(block.get("cell")):
                raise NotebookError(
                    f"!@{label} shows no table or figure.{suggestion(label, exhibits)}"
                )
        kind, item = exhibits[label]
        # The copy has the same number, but no label and no saved file of its own.
        held[kind].append(held[kind][int(attribute(item, "place"))] | _AS_COPY[kind])
        own = attributes(
            "", [kind], place=str(len(held[kind]) - 1), number=attribute(item, "number")
        )
        found.append(node("Div", [own, deepcopy(item["c"][1])]) | {"cell": block.get("cell")})
    return found


def label_equations(blocks: list[Node]) -> None:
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
    # The level of the unnumbered heading that this one is under, if it is under any.
    unnumbered: int | None = None
    for heading in (item for item in walk(blocks) if item["t"] == "Header"):
        typed, (label, _, _), inlines = heading["c"]
        above = [level for level in above if level < typed] + [typed]
        level = heading["c"][0] = len(above)
        if not (unnumbered and level > unnumbered):
            unnumbered = level if has_class(heading, "unnumbered") else None
        if unnumbered:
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
        kind = next(
            (x for x in ("appendix", "chapter") if level == 1 and has_class(heading, x)), ""
        )
        names[label] = f"{'Appendix' if kind == 'appendix' else kind or 'section'}\u00a0{text}"
        lead = f"{kind.capitalize()}\u00a0{text}." if kind else text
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
            raise NotebookError(
                f"@{typed} shares its brackets with a label. Give each its own.", typed=f"@{typed}"
            )
        if label not in names:
            raise NotebookError(
                f"@{typed} refers to no table, figure, equation, section or work."
                + (suggestion(typed, [*names, *works]) or f" To print it, write \\@{typed}."),
                typed=f"@{typed}",
            )
        text = names[label] if typed == label else sentence(names[label])
        prefix = citation["citationPrefix"]
        inlines += words("; ") if inlines else []
        inlines += [*prefix, node("Space")] if prefix else []
        inlines += [link(words(text), label), *citation["citationSuffix"]]
    if citations[0]["citationMode"]["t"] == "AuthorInText":
        return inlines
    return [node("Str", "("), *inlines, node("Str", ")")]
