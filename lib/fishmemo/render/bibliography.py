"""Check the works that are cited, and rewrite them so that pandoc prints what was typed."""

import html
import re
from collections.abc import Iterator, Mapping
from functools import lru_cache

from fishmemo.errors import NotebookError, UserError
from fishmemo.formats import listing
from fishmemo.render import pandoc
from fishmemo.render.bibtex import Entry, entries

# The fields that are not text, or that no list of references prints.
_VERBATIM = {"url", "doi", "eprint", "crossref", "xdata", "ids", "options"}
_UNPRINTED = {"abstract", "annote", "annotation", "file", "keywords", "comment", "review"}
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
_TAGGED = re.compile(
    rf"(?is){_OPEN}((?:jats:)?({'|'.join(_COMMANDS)})){_CLOSE}(.*?){_OPEN}/\1{_CLOSE}"
)
_ITALIC_SPAN = re.compile(r"(?is)<span [^>]*italic[^>]*>(.*?)</span>")
_ENTITY = re.compile(r"\\?(&#?\w+;)")
# A dollar sign opens no formula if a price follows, as in "$5 million", or if plain words do, as in
# "US$ and CA$".
_PRICE = r"\d[^$\\^_]*(?:\$\d|[A-Za-z]{2})"
_WORDS = r"[^$\\^_=]*(?:\s[A-Za-z]{2}|[A-Za-z]{2}\s)[^$\\^_=]*\$"
_FORMULA = rf"\$(?!{_PRICE}|{_WORDS})[^$]+\$"
# In "of ~50 fish", the tilde means "about". Between two words, it is LaTeX's unbreakable space.
_ABOUT = re.compile(r"(?<![^\s(])~(?= ?\d)")
# LaTeX that is kept as it is, or else a character that LaTeX would misread.
_SPECIAL = re.compile(rf"\\(?:url|href)\{{[^}}]*\}}|\\.|{_FORMULA}|([%#$])")
_UNUSUAL_COMMAND = re.compile(r"\\(?!(?:textit|emph|textbf|it|em|url)\b)[A-Za-z]{2}")


def keys_of(bibliography: str) -> set[str]:
    return {entry.key for entry in entries(bibliography) if entry.fields is not None}


def as_typed(bibliography: str) -> str:
    """The same works, in a form that pandoc reads whole."""
    texts = []
    for entry in entries(bibliography):
        if entry.fields is not None:
            # Without this option, von Bertalanffy would be cited as Bertalanffy.
            fields = _printed_fields(entry)
            fields["options"] = ",".join(filter(None, ["useprefix=true", fields.get("options")]))
            written = "".join(f", {name} = {{{value}}}" for name, value in fields.items())
            texts.append(f"@{entry.kind}{{{entry.key}{written}}}")
    return "\n".join(texts)


def refuse_unreadable(files: Mapping[str, str], prose: str) -> None:
    """Raise an error if the prose cites a work that the files have only in a faulty entry."""
    known = {key for text in files.values() for key in keys_of(text)}
    for file, entry in _cited(files, prose):
        if entry.key not in known:
            raise UserError(
                f'{file}, line {entry.line}: the entry "{entry.key}" cannot be read. Each field '
                'must be "name = {value}", with its braces closed.'
            )


def clashes(files: Mapping[str, str], prose: str) -> Iterator[str]:
    """A message for each cited key that two entries share, if a field that both have differs."""
    first: dict[str, tuple[str, dict[str, str]]] = {}
    for file, entry in _cited(files, prose):
        place, fields = f"{file}, line {entry.line}", _printed_fields(entry).items()
        letters = {name: re.sub(r"\W", "", value).casefold() for name, value in fields}
        if letters:
            other, known = first.setdefault(entry.key, (place, letters))
            if differing := [name for name, x in letters.items() if known.get(name, x) != x]:
                yield (
                    f'{place}: the key "{entry.key}" is also that of the entry in {other}, which '
                    f"has another {listing(differing)}. Give each work its own key."
                )


def losses(files: Mapping[str, str], prose: str) -> Iterator[str]:
    """A message for each field of a cited work that has LaTeX which cannot be printed."""
    for file, entry in _cited(files, prose):
        for name, value in _printed_fields(entry).items():
            if name not in _VERBATIM and _UNUSUAL_COMMAND.search(value) and (lost := _lost(value)):
                yield (
                    f'{file}, line {entry.line}: the {name} of "{entry.key}" is printed without '
                    f"{lost}. Type plain text there, with \\textit{{}} for italics."
                )


def _cited(files: Mapping[str, str], prose: str) -> Iterator[tuple[str, Entry]]:
    for file, text in files.items():
        for entry in entries(text):
            if f"@{entry.key}" in prose and re.search(rf"@{re.escape(entry.key)}(?![\w-])", prose):
                yield file, entry


def _printed_fields(entry: Entry) -> dict[str, str]:
    fields = (entry.fields or {}).items()
    # A name such as "bdsk:url" is some program's own, and pandoc cannot read it.
    return {x: _as_latex(x, value) for x, value in fields if x.isalnum() and x not in _UNPRINTED}


def _as_latex(name: str, value: str) -> str:
    """A field's value, with its HTML as LaTeX, and with what LaTeX would misread escaped."""
    if name == "doi":
        return re.sub(r"(?i)^\s*(https?://(dx\.)?doi\.org/|doi:\s*)", "", value)
    if name in _VERBATIM:
        return value
    # Pandoc would drop a space at the start, together with the one before the field.
    text = re.sub(r"^\s*(\{?)\s*", r"\1", _ITALIC_SPAN.sub(r"<i>\1</i>", value))
    while _TAGGED.search(text):
        text = _TAGGED.sub(lambda x: f"\\{_COMMANDS[x[2].lower()]}{{{x[3]}}}", text)
    text = _ENTITY.sub(lambda x: html.unescape(x[1]), text)
    text = _SPECIAL.sub(lambda x: f"\\{x[1]}" if x[1] else x[0], text)
    text = _ABOUT.sub(r"\\textasciitilde{}", text)
    if name == "year":
        return text.replace("--", "\u2013")
    # BibTeX would put a title in lower case, "Gulf of Mexico" too, and a style might then put a
    # Latin name in upper case. A second pair of braces stops both.
    return f"{{{text}}}" if text and ("title" in name or name == "series") else text


@lru_cache(256)
def _lost(latex: str) -> str:
    """In words, what pandoc would leave out of some LaTeX, or "" if nothing."""
    try:
        tree = pandoc.run(latex, ["--from=latex+raw_tex", "--to=native"])[0].decode()
    except NotebookError:
        return "any of its text, since its LaTeX has a fault"
    unknown = re.findall(r'Format "latex"\s*\)\s*"\\(\\[A-Za-z]+)', tree)
    return " and ".join(dict.fromkeys(unknown))
