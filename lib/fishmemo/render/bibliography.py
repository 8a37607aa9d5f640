"""Read BibTeX files as far as pandoc does not: their keys, and their titles as typed."""

import re
from collections.abc import Iterator, Mapping

_ENTRY = re.compile(r"@\w+\s*\{\s*([^,\s]+)\s*,")
_TITLE = re.compile(r"""(?i)[,\s](?:\w*title\w*|series)\s*=\s*(?=["{])""")
# A space just inside "{{". Pandoc would drop it, together with the space before the field.
_OPENING_SPACE = re.compile(r"""(=\s*["{]\{)\s+""")
# Publishers' records mark a Latin name with HTML, and reference managers escape its brackets.
_OPEN = r"(?:<|&lt;|\$<\$|\{\\textless\}|\\textless(?:\{\}| )?)"
_CLOSE = r"(?:>|&gt;|\$>\$|\{\\textgreater\}|\\textgreater(?:\{\})?)"
_COMMANDS = {
    "i": "textit",
    "em": "textit",
    "italic": "textit",
    "b": "textbf",
    "strong": "textbf",
    "sub": "textsubscript",
    "sup": "textsuperscript",
    "sc": "textsc",
    "scp": "textsc",
}
_TAGGED = re.compile(rf"(?is){_OPEN}({'|'.join(_COMMANDS)}){_CLOSE}(.*?){_OPEN}/\1{_CLOSE}")


def keys_of(bibliography: str) -> set[str]:
    return set(_ENTRY.findall(bibliography))


def clashes(files: Mapping[str, str], prose: str) -> Iterator[str]:
    """A message for each key that the prose cites, and that two of the files define differently."""
    first: dict[str, tuple[str, set[str]]] = {}
    for file, text in files.items():
        for entry in _ENTRY.finditer(text):
            key, fields = entry[1], _fields(entry)
            other, known = first.setdefault(key, (file, fields))
            if known != fields and re.search(rf"@{re.escape(key)}(?![\w-])", prose):
                yield (
                    f'{file}: the key "{key}" is that of another work in {other}. Give each work '
                    "its own key."
                )


def _fields(entry: re.Match[str]) -> set[str]:
    """The letters of each field of an entry, so that order, case and layout do not count."""
    end = _end_of_value(entry.string, entry.start() + entry[0].index("{"))
    fields = re.split(r",(?=\s*[\w-]+\s*=)", entry.string[entry.end() : end])
    return {re.sub(r"\W", "", field).casefold() for field in fields}


def with_titles_as_typed(bibliography: str) -> str:
    """The same works, with each title's capitals protected and its HTML tags made italics.

    BibTeX would put a title in lower case, "Gulf of Mexico" too, and a style might then put a
    Latin name in upper case. A second pair of braces stops both.
    """
    parts, done = [], 0
    for field in _TITLE.finditer(bibliography):
        start = field.end()
        if start < done or (end := _end_of_value(bibliography, start)) is None:
            continue
        title = bibliography[start + 1 : end]
        while _TAGGED.search(title):
            title = _TAGGED.sub(lambda x: f"\\{_COMMANDS[x[1].lower()]}{{{x[2]}}}", title)
        parts += [bibliography[done : start + 1], f"{{{title}}}" if title.strip() else title]
        done = end
    return _OPENING_SPACE.sub(r"\1", "".join([*parts, bibliography[done:]]))


def _end_of_value(text: str, start: int) -> int | None:
    """The place of the brace or quotation mark that closes the one at `start`."""
    depth, closing = 0, "}" if text[start] == "{" else '"'
    for mark in re.compile(r'\\.|[{}"]').finditer(text, start + 1):
        if mark[0] == closing and not depth:
            return mark.start()
        depth += {"{": 1, "}": -1}.get(mark[0], 0)
    return None
