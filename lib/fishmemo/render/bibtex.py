"""Split a BibTeX file into entries and fields, with the line of each entry.

Pandoc reads BibTeX too, but names no place for a fault, and drops a field that is not good LaTeX.
"""

import re
from bisect import bisect
from functools import lru_cache
from typing import NamedTuple

_GAP = r"(?:\s|%[^\n]*)*+"
# Between entries, a percent sign makes the rest of its line a comment.
_START = re.compile(r"%[^\n]*|@(\w+)\s*([{(])")
_KEY = re.compile(r"\s*([^,\s{}=]+)\s*")
_NAME = re.compile(rf"{_GAP}(?:,{_GAP})*([\w:.+-]+)\s*=\s*")
_BARE = re.compile(r"[^\s,#{}()\"]+")
_JOINED = re.compile(r"\s*#\s*")
_END = re.compile(rf"{_GAP}(?:,{_GAP})*[}})]")
_MARK = re.compile(r'\\.|[{}"]')


class Entry(NamedTuple):
    """One work. Its `fields` have names in lower case, and are None if they cannot be read."""

    kind: str
    key: str
    fields: dict[str, str] | None
    line: int


@lru_cache(8)
def entries(text: str) -> list[Entry]:
    """The works in a file, with each name that `@string` defines written out."""
    found, strings, place = [], dict[str, str](), 0
    line_ends = [x.start() for x in re.finditer("\n", text)]
    while start := _START.search(text, place):
        kind, place = (start[1] or "").lower(), start.end()
        if not kind:
            continue
        if kind in ("comment", "preamble"):
            place = _closing(text, place - 1) if start[2] == "{" else place
        elif kind == "string":
            defined, place = _fields(text, place, strings)
            strings |= defined or {}
        elif key := _KEY.match(text, place):
            fields, place = _fields(text, key.end(), strings)
            found.append(Entry(kind, key[1], fields, bisect(line_ends, start.start()) + 1))
    return found


def _fields(text: str, start: int, strings: dict[str, str]) -> tuple[dict[str, str] | None, int]:
    """The fields from `start` to the entry's end, and the place at which to read on."""
    fields, place = {}, start
    while name := _NAME.match(text, place):
        value, place = _value(text, name.end(), strings)
        if value is None:
            return None, start
        fields[name[1].lower()] = value
    end = _END.match(text, place)
    return (fields, end.end()) if end else (None, start)


def _value(text: str, place: int, strings: dict[str, str]) -> tuple[str | None, int]:
    """A value, whose parts may be joined by `#`, and the place after it."""
    value = ""
    while True:
        if bare := _BARE.match(text, place):
            value, place = value + strings.get(bare[0].lower(), bare[0]), bare.end()
        elif text.startswith(("{", '"'), place) and (end := _closing(text, place)) > place:
            value, place = value + text[place + 1 : end], end + 1
        else:
            return None, place
        if not (joined := _JOINED.match(text, place)):
            return value, place
        place = joined.end()


def _closing(text: str, start: int) -> int:
    """The place of the brace or quotation mark that closes the one at `start`, or else `start`."""
    depth, closing = 0, "}" if text[start] == "{" else '"'
    for mark in _MARK.finditer(text, start + 1):
        if mark[0] == closing and not depth:
            return mark.start()
        depth += {"{": 1, "}": -1}.get(mark[0], 0)
    return start
