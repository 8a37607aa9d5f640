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
    """One work. Its `fields` have names in lower case, and are None if they cannot be read.

    `repeated` names the fields that it gives twice with different values, of which the last is
    kept. `undefined` has the bare words that no `@string` defines, by their fields' names.
    """

    kind: str
    key: str
    fields: dict[str, str] | None
    line: int
    repeated: list[str]
    undefined: dict[str, str]


class _Field(NamedTuple):
    """`undefined` is a bare word in its value that no `@string` defines, or else ""."""

    name: str
    value: str
    undefined: str


@lru_cache(8)
def entries(text: str) -> list[Entry]:
    """The works in a file, with each name that `@string` defines written out."""
    found, strings, offset = [], dict[str, str](), 0
    line_ends = [x.start() for x in re.finditer("\n", text)]
    while start := _START.search(text, offset):
        kind, offset = (start[1] or "").lower(), start.end()
        if not kind:
            continue
        if kind in ("comment", "preamble"):
            offset = _closing(text, offset - 1) if start[2] == "{" else offset
        elif kind == "string":
            defined, offset = _fields(text, offset, strings)
            strings |= {x.name: x.value for x in defined or ()}
        elif key := _KEY.match(text, offset):
            fields, offset = _fields(text, key.end(), strings)
            found.append(_entry(kind, key[1], fields, bisect(line_ends, start.start()) + 1))
    return found


def _entry(kind: str, key: str, fields: list[_Field] | None, line: int) -> Entry:
    if fields is None:
        return Entry(kind, key, None, line, [], {})
    values = {x.name: x.value for x in fields}
    repeated = list(dict.fromkeys(x.name for x in fields if x.value != values[x.name]))
    undefined = {x.name: x.undefined for x in fields if x.undefined}
    return Entry(kind, key, values, line, repeated, undefined)


def _fields(text: str, start: int, strings: dict[str, str]) -> tuple[list[_Field] | None, int]:
    """The fields from `start` to the entry's end, and the offset at which to read on."""
    fields, offset = [], start
    while name := _NAME.match(text, offset):
        field, offset = _field(name[1].lower(), text, name.end(), strings)
        if field is None:
            return None, start
        fields.append(field)
    end = _END.match(text, offset)
    return (fields, end.end()) if end else (None, start)


def _field(name: str, text: str, offset: int, strings: dict[str, str]) -> tuple[_Field | None, int]:
    """The field whose value starts at `offset`, and the offset after it. `#` joins its parts."""
    value = undefined = ""
    while True:
        if bare := _BARE.match(text, offset):
            value, offset = value + strings.get(bare[0].lower(), bare[0]), bare.end()
            if bare[0][0].isalpha() and bare[0].lower() not in strings:
                undefined = bare[0]
        elif text.startswith(("{", '"'), offset) and (end := _closing(text, offset)) > offset:
            value, offset = value + text[offset + 1 : end], end + 1
        else:
            return None, offset
        if not (joined := _JOINED.match(text, offset)):
            return _Field(name, value, undefined), offset
        offset = joined.end()


def _closing(text: str, start: int) -> int:
    """Where the brace or quotation mark at `start` is closed, or else `start` itself."""
    depth, closing = 0, "}" if text[start] == "{" else '"'
    for mark in _MARK.finditer(text, start + 1):
        if mark[0] == closing and not depth:
            return mark.start()
        depth += {"{": 1, "}": -1}.get(mark[0], 0)
    return start
