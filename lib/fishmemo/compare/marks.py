"""Mark, in the HTML of one memorandum, where its words, cells and figures differ from another's."""

import re
from collections import Counter
from collections.abc import Iterator
from copy import copy
from difflib import SequenceMatcher

from bs4 import Tag
from bs4.element import NavigableString, PageElement

from fishmemo.compare.sentences import SENTENCE_END
from fishmemo.compare.table_marks import mark_table
from fishmemo.compare.tags import inserted, struck, wrapped

Word = tuple[str, PageElement]
_MOVED = "data-moved"
_BLOCKS = "p, div, ul, ol, li, dl, dt, dd, table, figure, figcaption, h1, h2, h3, h4, pre"
# Two passages that share less than this of their words are not versions of each other.
_LEAST_LIKENESS = 0.4
_NUMBER = re.compile(r"(Table|Figure)\xa0(\d+\.)+")
_HEADING = re.compile(r"(Appendix|Chapter)\xa0\w+\.|([A-Z]|\d+)(\.\d+)+|\d+")


def mark(old: Tag, new: Tag) -> None:
    """Change `new` so that what it adds is in `ins`, and what it drops from `old` is in `del`."""
    if old == new:
        return
    if new.name == "table":
        mark_table(old, new)
    elif new.name == "img":
        new.insert_before(struck(old))
        inserted(new)
    elif (
        all(x.select_one(_BLOCKS) and not _has_text(x) for x in (old, new)) or new.name == "figure"
    ):
        _mark_blocks(old, new)
    else:
        _mark_words(old, new)


def _has_text(tag: Tag) -> bool:
    return any(isinstance(child, NavigableString) and child.strip() for child in tag.children)


def _mark_blocks(old: Tag, new: Tag) -> None:
    """Mark the differences between two elements that hold blocks, such as paragraphs."""
    olds, news = _mark_exhibits(_child_tags(old), _child_tags(new))
    pairs = list(_paired(olds, news))
    _spare_moved(pairs)
    last: Tag | None = None
    for before, after in pairs:
        if after and (before or after.select_one(f"[{_MOVED}]")):
            last = after
            mark(before or Tag(name=after.name), after)
        elif after:
            last = inserted(after)
        elif before and not _is_empty_paragraph(before):
            gone = struck(before)
            position = new.index(last) + 1 if last and last.parent is new else 0
            new.insert(position, gone)
            last = gone


def _child_tags(tag: Tag) -> list[Tag]:
    return [child for child in tag.children if isinstance(child, Tag)]


def _mark_exhibits(olds: list[Tag], news: list[Tag]) -> tuple[list[Tag], list[Tag]]:
    """Mark the tables and figures that both versions have, and return each one's other blocks."""
    # An exhibit is known by its label, wherever it has moved.
    labeled = {x["id"]: x for x in olds if x.name == "figure" and x.has_attr("id")}
    twins = {x["id"]: x for x in news if x.name == "figure" and x.get("id") in labeled}
    for label, twin in twins.items():
        mark(labeled[label], twin)
    other_olds = [block for block in olds if block.get("id") not in twins]
    other_news = [block for block in news if block.get("id") not in twins]
    return other_olds, other_news


def _is_empty_paragraph(block: Tag) -> bool:
    return block.name == "p" and not block.get_text().strip() and not block.img


def _spare_moved(pairs: list[tuple[Tag | None, Tag | None]]) -> None:
    """Leave unmarked each sentence that is the same, and has only come to another paragraph."""
    olds = _placed_sentences([old for old, _ in pairs])
    news = _placed_sentences([new for _, new in pairs])
    was, now = ([tuple(key for key, _ in words) for _, words in some] for some in (olds, news))
    for a, b, count in SequenceMatcher(None, was, now, autojunk=False).get_matching_blocks():
        matched = zip(olds[a:][:count], news[b:][:count], strict=True)
        for (old_paragraph, before), (new_paragraph, after) in matched:
            if old_paragraph != new_paragraph:
                for (_, old), (_, new) in zip(before, after, strict=True):
                    old.extract()
                    new.wrap(Tag(name="span", attrs={_MOVED: ""}))


def _placed_sentences(blocks: list[Tag | None]) -> list[tuple[int, list[Word]]]:
    """Each sentence of the paragraphs among some blocks, with its paragraph's position."""
    return [
        (position, sentence)
        for position, block in enumerate(blocks)
        if block and block.name == "p"
        for sentence in _sentences(block)
    ]


def _sentences(paragraph: Tag) -> Iterator[list[Word]]:
    sentence: list[Word] = []
    for word in list(_words(paragraph)):
        start = "@" if word[0].startswith(("#", "<")) else word[0]
        if sentence and SENTENCE_END.search(f"{sentence[-1][0]} {start}"):
            yield sentence
            sentence = []
        sentence.append(word)
    yield sentence


def _paired(olds: list[Tag], news: list[Tag]) -> Iterator[tuple[Tag | None, Tag | None]]:
    """Every block in order, beside its other version if it has one."""
    was, now = ([(x.name, _known_by(x)) for x in some] for some in (olds, news))
    for kind, a, b, c, d in SequenceMatcher(None, was, now, autojunk=False).get_opcodes():
        if kind == "equal":
            yield from zip(olds[a:b], news[c:d], strict=True)
            continue
        for before in olds[a:b]:
            scores = [_likeness(before, after) for after in news[c:d]]
            if b - a == d - c == 1 and before.name == news[c].name:
                scores = [1]
            if max(scores, default=0) < _LEAST_LIKENESS:
                yield before, None
                continue
            closest = c + scores.index(max(scores))
            yield from ((None, after) for after in news[c:closest])
            yield before, news[closest]
            c = closest + 1
        yield from ((None, after) for after in news[c:d])


def _known_by(block: Tag) -> str:
    """A block's words. For a table they are only its headings, since any cell may change."""
    is_table = block.name in ("table", "figure") or block.get("class") == ["scroll"]
    return _unnumbered(block.thead if is_table and block.thead else block)


def _unnumbered(block: Tag) -> str:
    """A block's text, without the numbers of its heading and of what it refers to."""
    return " ".join(key for key, _ in _words(copy(block)))


def _likeness(old: Tag, new: Tag) -> float:
    """The share of their words that two blocks have in common. All numbers are one word."""
    if (old.name, old.get("class")) != (new.name, new.get("class")):
        return 0
    if old.name in ("header", "figcaption", "img") or old.get("class") == ["scroll"]:
        return 1
    one, other = (Counter(re.sub(r"\d[\d,.]*", "0", x.get_text(" ")).split()) for x in (old, new))
    # A paragraph that keeps a whole sentence is the same paragraph, however much else it gains.
    if set.intersection(
        *({*re.findall(r"[A-Z][^.]{20,}\.", " ".join(x.get_text().split()))} for x in (old, new))
    ):
        return max(_LEAST_LIKENESS, 2 * (one & other).total() / (one + other).total())
    return 2 * (one & other).total() / (one + other).total() if one or other else 1


def _words(tag: Tag) -> Iterator[Word]:
    """Each word as its own node. A link is its target, so that renumbering is no change."""
    for position, child in enumerate(list(tag.children)):
        if isinstance(child, NavigableString) and child.strip():
            parts = list(map(NavigableString, re.findall(r"\s*\S[\S\xa0]*\s*", child)))
            child.replace_with(*parts)
            numbered = re.fullmatch(r"h\d", tag.name) and _HEADING.fullmatch(parts[0].strip())
            parts = parts[1:] if numbered and not position else parts
            yield from ((part.strip(), part) for part in parts)
        elif not isinstance(child, Tag) or child.has_attr(_MOVED):
            continue
        elif re.match("#(tbl|fig|eq|sec)-", target := str(child.get("href", ""))):
            yield target, child
        elif child.name in ("math", "img"):
            yield str(child), child
        elif not _NUMBER.fullmatch(child.get_text().strip()):
            yield from _words(child)


def _mark_words(old: Tag, new: Tag) -> None:
    olds, news = list(_words(old)), list(_words(new))
    was, now = ([key for key, _ in some] for some in (olds, news))
    for kind, a, b, c, d in SequenceMatcher(None, was, now, autojunk=False).get_opcodes():
        if kind == "equal":
            continue
        new["data-changed"] = ""
        if b > a:
            gone = wrapped("del", (copy(word) for _, word in olds[a:b]))
            news[c][1].insert_before(gone) if c < len(news) else new.extend([" ", gone])
        for _, word in news[c:d]:
            if isinstance(above := word.previous_sibling, Tag) and above.name == "ins":
                above.append(word)
            else:
                word.wrap(Tag(name="ins"))
