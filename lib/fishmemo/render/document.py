"""The memorandum as one syntax tree, in its printed order, for each format to write."""

import json
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fishmemo.errors import NotebookError
from fishmemo.exchange import FINDINGS_LABEL
from fishmemo.render import citations, notices, pandoc, title_block
from fishmemo.render.bibliography import keys_of
from fishmemo.render.chapters import relabel, take_in
from fishmemo.render.contents import Contents
from fishmemo.render.look import Look
from fishmemo.render.nodes import (
    Node,
    attribute,
    attributes,
    has_class,
    link,
    node,
    plain_text,
    rewrite,
    walk,
    words,
)
from fishmemo.render.numbering import label_equations, number, with_copies
from fishmemo.render.pages import LANGUAGE
from fishmemo.render.parsing import SUMMARY_TITLES, made_safe, parse
from fishmemo.render.plain_tables import as_exhibit

# Fewer sections than this need no table of contents.
_FEWEST_FOR_CONTENTS = 4


@dataclass(frozen=True)
class Document:
    """A memorandum. Among its blocks, each format replaces the Divs of these classes:
    `front` (the title block), `address`, `notice`, `routine`, `contents`, `tbl`, `fig` and
    `what-if`; and Spans of class `eq`.
    """

    title: str
    headline: str
    banners: list[str]
    blocks: list[Node]
    contents: Contents
    api: list[int]
    fonts: dict[Path, str] = field(default_factory=dict)
    look: Look = field(default_factory=Look)
    masthead: list[Node] = field(default_factory=list)
    # The notices as plain text, for other memoranda and programs to read.
    notices: list[dict[str, Any]] = field(default_factory=list)
    # The folder, beside the memorandum's own files, that holds its tables.
    folder: str = ""

    def write(
        self, change: Callable[[Node], list[Node] | None], options: Sequence[str], folder: Path
    ) -> bytes:
        """Pandoc's output for the blocks as `change` rewrites them. `folder` holds its files."""
        tree = {
            "pandoc-api-version": self.api,
            "meta": {"lang": node("MetaString", LANGUAGE)},
            "blocks": rewrite(self.blocks, change),
        }
        common = ["--from=json", "--wrap=none", "--eol=lf", "--syntax-highlighting=none"]
        output, messages = pandoc.run(json.dumps(tree), [*common, *options], folder)
        self.contents.warnings += [(None, message) for message in messages]
        return output

    def outline(self) -> Node:
        """The table of contents as a list of links."""
        items: list[list[Node]] = []
        for block in self.blocks:
            if block["t"] != "Header" or block["c"][0] > 2 or has_class(block, "unlisted"):
                continue
            entry = [node("Plain", [link(words(plain_text(block["c"][2])), block["c"][1][0])])]
            if block["c"][0] == 1 or not items:
                items.append(entry)
            elif len(items[-1]) == 1:
                items[-1].append(node("BulletList", [entry]))
            else:
                items[-1][1]["c"].append(entry)
        return node("BulletList", items)


@dataclass(frozen=True)
class Parts:
    """One notebook's blocks in their places, before any is numbered.

    `front` has the lines under the title, and `opening` is the cell that they are in.
    """

    title: str
    front: list[Node]
    warnings: list[Node]
    summary: list[Node]
    body: list[Node]
    contents: Contents
    api: list[int]
    opening: int | None


def parts_of(markdown: str, contents: Contents, name: str, read: Callable[[str], bytes]) -> Parts:
    """The exporter's work as safe blocks.

    `name` is the title if the notebook does not open with one, and `read` loads an image file.
    """
    tree = parse(markdown, contents)
    _check_exhibits(tree["blocks"], contents)
    blocks = made_safe(tree["blocks"], contents, read)
    blocks = rewrite(blocks, lambda item: as_exhibit(item, contents))
    warnings, routine = notices.sorted_out(blocks[: len(contents.notices)], contents.notices)
    blocks = blocks[len(contents.notices) :]
    opening = blocks[0]["cell"] if blocks else None
    title, front, blocks = _title_block(blocks, name)
    summary, body = _placed(*_summary(blocks), contents)
    api = tree["pandoc-api-version"]
    return Parts(title, front, warnings, [*summary, *routine], body, contents, api, opening)


def assemble(
    markdown: str,
    contents: Contents,
    name: str,
    bibliography: str,
    read: Callable[[str], bytes],
    look: Look | None = None,
    chapters: Mapping[str, Parts] = {},
) -> Document:
    """A document from the exporter's work, as in `parts_of`, and from any `chapters` by name."""
    own = parts_of(markdown, contents, name, read)
    warnings, summary, body = own.warnings, [*own.summary], [*own.body]
    works = keys_of(bibliography)
    if chapters:
        body = _with_chapters(body, chapters, works, contents)
    cites = (x["c"][0] for x in walk([warnings, own.front, summary, body]) if x["t"] == "Cite")
    cited = {citation["citationId"] for some in cites for citation in some} & works
    if cited:
        end = _end(body)
        body[end:end] = [_heading("References", body), citations.REFERENCES]
    if sum(block["t"] == "Header" for block in body) >= _FEWEST_FOR_CONTENTS:
        listing = node("Div", [attributes("", ["contents"]), []])
        summary += [_heading("Contents", body, "unlisted"), listing]
    look = look or Look()
    front = [*own.front, *title_block.byline(look), *title_block.address(look)]
    head = node("Div", [attributes("", ["front"]), front]) | {"cell": own.opening}
    blocks = with_copies(number([head, *warnings, *summary, *body], works), contents)
    in_words = notices.as_text([block for block in blocks if "chapter" not in block])
    if cited:
        blocks = citations.cited(blocks, bibliography, look.citation_style, own.api, contents)
    lead = (block for block in blocks[1 + len(warnings) :] if block["t"] == "Para")
    return Document(
        title=own.title,
        headline=plain_text([next(lead, node("Space"))])
        if summary[:1] and has_class(summary[0], "summary")
        else "",
        banners=list(dict.fromkeys(n["banner"] for n in contents.notices if n["banner"])),
        blocks=notices.boxed(blocks),
        contents=contents,
        api=own.api,
        look=look,
        notices=in_words,
        masthead=title_block.masthead(look, contents),
    )


def _with_chapters(
    body: list[Node], chapters: Mapping[str, Parts], works: Collection[str], contents: Contents
) -> list[Node]:
    """A document's own body, with its chapters before its appendices.

    Its own sections lose their numbers, so that a number always starts with a chapter's.
    """
    end, top, added = _end(body), _top(body), []
    for heading in (block for block in body[:end] if block["t"] == "Header"):
        heading["c"][1][1].append("unnumbered")
    for position, (name, parts) in enumerate(chapters.items(), 1):
        blocks = [*parts.front, *parts.warnings, *parts.summary, *parts.body]
        label_equations(blocks)
        relabel(blocks, name, works)
        take_in(blocks, parts.contents, name, contents)
        lowered = top + 1 - _top(blocks)
        for heading in (item for item in walk(blocks) if item["t"] == "Header"):
            heading["c"][0] += lowered
            heading["c"][1][1] = [x for x in heading["c"][1][1] if x not in ("summary", "appendix")]
        title = node("Header", [top, attributes(f"sec-{name}", ["chapter"]), words(parts.title)])
        added += [block | {"cell": None, "chapter": position} for block in [title, *blocks]]
    return [*body[:end], *added, *body[end:]]


def table_title(item: Node) -> str:
    """A table's caption as plain text, without its number."""
    text = plain_text(exhibit(item)[1]).replace("\u00a0", " ")
    return text.removeprefix(f"Table {attribute(item, 'number')}. ")


def exhibit(item: Node) -> tuple[int, list[Node], list[list[Node]]]:
    """A table's or figure's place in `Contents`, its numbered caption and its notes."""
    caption, *notes = (_text_of(part) for part in item["c"][1])
    if count := attribute(item, "number"):
        noun = "Table" if has_class(item, "tbl") else "Figure"
        caption = [node("Strong", words(f"{noun}\u00a0{count}.")), node("Space"), *caption]
    return int(attribute(item, "place")), caption, notes


def _text_of(part: Node) -> list[Node]:
    runs = [block["c"] for block in walk(part["c"][1]) if block["t"] in ("Para", "Plain")]
    return [item for run in runs for item in (node("Space"), *run)][1:]


def _heading(text: str, body: list[Node], *classes: str) -> Node:
    name = attributes(f"memo-{text.lower()}", ["unnumbered", *classes])
    return node("Header", [_top(body), name, words(text)])


def _title_block(blocks: list[Node], name: str) -> tuple[str, list[Node], list[Node]]:
    """The title, the lines under it, and the rest."""
    if not (blocks and blocks[0]["t"] == "Header" and blocks[0]["c"][0] == 1):
        return name, [], blocks
    end = next((i for i, block in enumerate(blocks) if i and block["t"] != "Para"), len(blocks))
    # Paragraphs that run on into a table or a figure are the text, not a title block.
    if (
        end == len(blocks)
        or blocks[end]["t"] != "Header"
        or blocks[end]["c"][1][0] == "sec-provenance"
    ):
        end = 1
    return plain_text(blocks[0]["c"][2]) or name, blocks[1:end], blocks[end:]


def _summary(blocks: list[Node]) -> tuple[list[Node], list[Node]]:
    """What comes before the contents, and the rest."""
    starts = [i for i, block in enumerate(blocks) if block["t"] == "Header"]
    if not starts or plain_text(blocks[starts[0]]["c"][2]).casefold() not in SUMMARY_TITLES:
        return [], blocks
    first = blocks[starts[0]]
    first["c"][1][1] += ["unnumbered", "unlisted", "summary"]
    end = next((i for i in starts[1:] if blocks[i]["c"][0] <= first["c"][0]), len(blocks))
    return blocks[:end], blocks[end:]


def _placed(
    summary: list[Node], body: list[Node], contents: Contents
) -> tuple[list[Node], list[Node]]:
    """The summary and the body, with each exhibit moved to the place that it asks for."""
    moved: dict[str, list[Node]] = {"here": [], "summary": [], "appendix": []}
    for block in body:
        held: dict[str, Sequence[Any]] = {"tbl": contents.tables, "fig": contents.figures}
        found = [held[x][int(attribute(block, "place"))] for x in held if has_class(block, x)]
        moved[found[0].get("place", "here") if found else "here"].append(block)
    body = moved["here"]
    if extra := moved["appendix"]:
        kinds = {"tables" if has_class(block, "tbl") else "figures" for block in extra}
        title = words(f"Supporting {' and '.join(sorted(kinds, reverse=True))}")
        heading = node("Header", [_top(body), attributes("sec-supporting", ["appendix"]), title])
        body[_end(body) : _end(body)] = [heading, *extra]
    return _with_exhibits(summary, moved["summary"]), body


def _with_exhibits(summary: list[Node], exhibits: list[Node]) -> list[Node]:
    """The summary with its exhibits after its first paragraph, where they are sure of page one.

    A table of findings has that place to itself, so that the caveats on the findings follow it.
    The other exhibits then end the summary.
    """
    findings = [block for block in exhibits if block["c"][0][0] == f"tbl-{FINDINGS_LABEL}"]
    leading = findings or exhibits
    closing = [block for block in exhibits if block not in leading]
    paragraphs = [i for i, block in enumerate(summary) if block["t"] == "Para"]
    second = paragraphs[1] if len(paragraphs) > 1 else len(summary)
    return [*summary[:second], *leading, *summary[second:], *closing]


def _top(body: list[Node]) -> int:
    return int(min((block["c"][0] for block in body if block["t"] == "Header"), default=2))


def _end(body: list[Node]) -> int:
    """Where the appendices start."""
    return next((i for i, block in enumerate(body) if has_class(block, "appendix")), len(body))


def _check_exhibits(blocks: list[Node], contents: Contents) -> None:
    found = sum(has_class(item, "tbl") or has_class(item, "fig") for item in walk(blocks))
    if found != len(contents.tables) + len(contents.figures):
        raise NotebookError("a Markdown cell opens a block, such as ```, that it does not close")
