"""Mark, in the HTML of one memorandum, where its words, cells and figures differ from another's."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from copy import copy
from difflib import SequenceMatcher
from itertools import groupby
from typing import TypeVar

from bs4 import Tag
from bs4.element import NavigableString, PageElement

_K = TypeVar("_K", bound=Hashable)
Column = tuple[tuple[str, ...], int]
_BLOCKS = "p, div, ul, ol, li, dl, dt, dd, table, figure, figcaption, h1, h2, h3, h4, pre"
# Two passages that share less than this of their words are not versions of each other.
_LEAST_LIKENESS = 0.4
_NUMBER = re.compile(r"(Table|Figure)\xa0\d+\.")
_HEADING = re.compile(r"Appendix\xa0[A-Z]+\.|([A-Z]|\d+)(\.\d+)+|\d+")


def mark(old: Tag, new: Tag) -> None:
    """Change `new` so that what it adds is in `ins`, and what it drops from `old` is in `del`."""
    if old == new:
        return
    if new.name == "table":
        _mark_table(old, new)
    elif new.name == "img":
        new.insert_before(_gone(old))
        _came(new)
    elif (
        all(x.select_one(_BLOCKS) and not _has_text(x) for x in (old, new)) or new.name == "figure"
    ):
        _mark_blocks(old, new)
    else:
        _mark_words(old, new)


def _has_text(tag: Tag) -> bool:
    return any(isinstance(child, NavigableString) and child.strip() for child in tag.children)


def _wrapped(kind: str, parts: Iterable[PageElement]) -> Tag:
    tag = Tag(name=kind)
    tag.extend(list(parts))
    return tag


def _gone(old: Tag) -> Tag:
    """A copy, struck out, that no link can lead to."""
    kept = copy(old)
    for tag in (kept, *kept.select("[id]")):
        tag.attrs.pop("id", None)
    return _came(kept, "del")


def _came(tag: Tag, kind: str = "ins") -> Tag:
    if tag.name in ("li", "dt", "dd", "tr"):
        for holder in tag.select("th, td") if tag.name == "tr" else [tag]:
            holder.append(_wrapped(kind, holder.contents))
        return tag
    whole = Tag(name=kind, attrs={"class": "whole"})
    if tag.parent:
        return tag.wrap(whole)
    whole.append(tag)
    return whole


def _mark_blocks(old: Tag, new: Tag) -> None:
    olds, news = ([x for x in tag.children if isinstance(x, Tag)] for tag in (old, new))
    # An exhibit is known by its label, wherever it has moved.
    labeled = {x["id"]: x for x in olds if x.name == "figure" and x.has_attr("id")}
    twins = {x["id"]: x for x in news if x.name == "figure" and x.get("id") in labeled}
    for label, twin in twins.items():
        mark(labeled[label], twin)
    olds, news = ([x for x in some if x.get("id") not in twins] for some in (olds, news))
    last: Tag | None = None
    for before, after in list(_paired(olds, news)):
        if before and after:
            last = after
            mark(before, after)
        elif after:
            last = _came(after)
        elif before:
            gone = _gone(before)
            new.insert(new.index(last) + 1 if last and last.parent is new else 0, gone)
            last = gone


def _paired(olds: list[Tag], news: list[Tag]) -> Iterator[tuple[Tag | None, Tag | None]]:
    """Every block in order, beside its other version if it has one."""
    was, now = ([(x.name, _unnumbered(x)) for x in some] for some in (olds, news))
    for _, a, b, c, d in SequenceMatcher(None, was, now, autojunk=False).get_opcodes():
        for before in olds[a:b]:
            scores = [_likeness(before, after) for after in news[c:d]]
            if b - a == d - c == 1 and before.name == news[c].name:
                scores = [1]
            if max(scores, default=0) < _LEAST_LIKENESS:
                yield before, None
                continue
            place = c + scores.index(max(scores))
            yield from ((None, after) for after in news[c:place])
            yield before, news[place]
            c = place + 1
        yield from ((None, after) for after in news[c:d])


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


def _words(tag: Tag) -> Iterator[tuple[str, PageElement]]:
    """Each word as its own node. A link is its target, so that renumbering is no change."""
    for place, child in enumerate(list(tag.children)):
        if isinstance(child, NavigableString) and child.strip():
            parts = list(map(NavigableString, re.findall(r"\s*\S[\S\xa0]*\s*", child)))
            child.replace_with(*parts)
            numbered = re.fullmatch(r"h\d", tag.name) and _HEADING.fullmatch(parts[0].strip())
            parts = parts[1:] if numbered and not place else parts
            yield from ((part.strip(), part) for part in parts)
        elif not isinstance(child, Tag):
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
            gone = _wrapped("del", (copy(word) for _, word in olds[a:b]))
            news[c][1].insert_before(gone) if c < len(news) else new.append(gone)
        for _, word in news[c:d]:
            if isinstance(above := word.previous_sibling, Tag) and above.name == "ins":
                above.append(word)
            else:
                word.wrap(Tag(name="ins"))


def _numbered(keys: Iterable[_K]) -> Iterator[tuple[_K, int]]:
    seen: Counter[_K] = Counter()
    for key in keys:
        seen[key] += 1
        yield key, seen[key]


def _columns(table: Tag) -> list[Column]:
    levels = (
        [x.get_text() for x in row.select("th, td") for _ in range(int(str(x.get("colspan", "1"))))]
        for row in table.select("thead tr")
    )
    return list(_numbered(tuple(filter(None, path)) for path in zip(*levels, strict=False)))


def _rows(table: Tag) -> dict[Hashable, Tag]:
    """Each row, by its subheading and its stub."""
    rows, keys, band = table.select("tbody tr"), [], ""
    for row in rows:
        band = row.get_text() if row.select_one("[scope=rowgroup]") else band
        keys.append((band, *(x.get_text() for x in row.select("th"))))
    return dict(zip(_numbered(keys), rows, strict=True))


def _mark_table(old: Tag, new: Tag) -> None:
    was, now = _columns(old), _columns(new)
    olds, news = _rows(old), _rows(new)
    dropped = [column for column in was if column not in now]
    if not set(was) & set(now):
        new.insert_before(_gone(old))
        _came(new)
        return
    for key, row in news.items():
        if key not in olds:
            _came(row)
            continue
        cells = dict(zip(was, olds[key].select("th, td"), strict=False))
        for column, cell in zip(now, row.select("th, td"), strict=False):
            before = cells.get(column)
            if cell.get("scope") != "rowgroup" and (not before or before.contents != cell.contents):
                cell.append(_wrapped("ins", cell.contents))
                if before:
                    cell.insert(0, _wrapped("del", map(copy, before.contents)))
    if dropped:
        now = _strike_columns(was, now, olds, news, new)
    _strike_rows(olds, news, [was.index(x) if x in was else None for x in now], new)


def _strike_columns(
    was: list[Column],
    now: list[Column],
    olds: dict[Hashable, Tag],
    news: dict[Hashable, Tag],
    table: Tag,
) -> list[Column]:
    """Put back each dropped column, struck out. Returns all the columns that the table then has."""
    every = list(now)
    for place, column in enumerate(was):
        if column in every:
            continue
        at = every.index(was[place - 1]) + 1 if place else 0
        every.insert(at, column)
        for key, row in news.items():
            if heading := row.select_one("[scope=rowgroup]"):
                heading["colspan"] = str(len(every))
                continue
            cell = Tag(name="td", attrs={"class": "number"})
            if key in olds:
                cell.append(_wrapped("del", map(copy, olds[key].select("th, td")[place].contents)))
            row.insert(at, cell)
    levels = max(len(path) for path, _ in every)
    head = table.select("thead")[0]
    head.clear()
    for level in range(levels):
        padded = [(("",) * levels + path)[-levels:][: level + 1] for path, _ in every]
        line = Tag(name="tr")
        groups = groupby(range(len(every)), lambda n: padded[n] if level < levels - 1 else n)  # noqa: B023
        for places in ([*some] for _, some in groups):
            text = NavigableString(padded[places[0]][-1])
            cell = Tag(name="th", attrs={"scope": "col", "colspan": str(len(places))})
            cell.append(text if any(every[n] in now for n in places) else _wrapped("del", [text]))
            line.append(cell)
        head.append(line)
    return every


def _strike_rows(
    olds: dict[Hashable, Tag], news: dict[Hashable, Tag], places: list[int | None], table: Tag
) -> None:
    """Put back each dropped row. `places` gives the old place of each of the table's columns."""
    last = None
    for key, row in olds.items():
        if key in news:
            last = news[key]
            continue
        cells = row.select("th, td")
        if len(cells) > 1:
            row = _wrapped("tr", (Tag(name="td") if x is None else copy(cells[x]) for x in places))
        gone = _gone(row)
        last.insert_after(gone) if last else table.select("tbody")[0].insert(0, gone)
        last = gone
