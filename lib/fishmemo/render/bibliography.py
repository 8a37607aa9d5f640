"""Rewrite the works that are cited, so that pandoc prints what was typed."""

import html
import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from functools import lru_cache

from fishmemo.errors import NotebookError
from fishmemo.render import pandoc
from fishmemo.render.bibtex import Entry, entries

# The fields that are not text, or that no list of references prints.
VERBATIM = {"url", "doi", "eprint", "crossref", "xdata", "ids", "options"}
_UNPRINTED = {
    *("abstract", "annote", "annotation", "file", "keywords", "comment", "review", "pdf", "biburl"),
    *("owner", "groups", "timestamp", "creationdate", "modificationdate"),
    *("key", "indextitle", "indexsorttitle", "sorttitle", "sortname", "sortkey", "sortyear"),
}
_ONE_NAME = {"publisher", "institution", "school", "organization", "address", "location"}
# Reference managers put the length of these whole works in the field `pages`.
_WHOLE_WORKS = {"book", "manual", "mastersthesis", "phdthesis", "report", "techreport", "thesis"}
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
    "inf": "textsubscript",
    "sup": "textsuperscript",
    "sc": "textsc",
    "scp": "textsc",
}
_TAGGED = re.compile(
    rf"(?is){_OPEN}((?:jats:)?({'|'.join(_COMMANDS)})){_CLOSE}(.*?){_OPEN}/\1{_CLOSE}"
)
_ITALIC_SPAN = re.compile(r"(?is)<span [^>]*italic[^>]*>(.*?)</span>")
# Mendeley escapes a `\textit{}` that was typed in a title.
_ESCAPED_ITALICS = re.compile(r"\$\\backslash\$(?:textit|emph)\{\\\{\}(.*?)\{\\\}\}")
_ENTITY = re.compile(r"\\?(&#?\w+;)")
# A dollar sign opens no formula if a price follows, as in "$5 million", or if plain words do, as in
# "US$ and CA$".
_PRICE = r"\d[^$\\^_]*(?:\$\d|[A-Za-z]{2})"
_WORDS = r"[^$\\^_=]*(?:\s[A-Za-z]{2}|[A-Za-z]{2}\s)[^$\\^_=]*\$"
_FORMULA = rf"\$(?!{_PRICE}|{_WORDS})[^$]+\$"
# In "of ~50 fish", the tilde means "about". Between two words, it is LaTeX's unbreakable space.
_ABOUT = r"(?<![^\s(])~(?= ?\d)"
_ADDRESS = r"https?://(?:\\[_%&#]|\{\\?[_%&#~]\}|[^\s{}\\])+(?<![.,;)])"
# LaTeX that is kept as it is, or else an address or a character that LaTeX would misread.
_SPECIAL = re.compile(rf"\\(?:url|href)\{{[^}}]*\}}|{_ADDRESS}|\\.|{_FORMULA}|{_ABOUT}|[%#$]")
_ESCAPED = {"%": r"\%", "#": r"\#", "$": r"\$", "~": r"\textasciitilde{}"}


def keys_of(bibliography: str) -> set[str]:
    return {entry.key for entry in entries(bibliography) if entry.fields is not None}


def as_typed(bibliography: str) -> str:
    """The same works, in a form that pandoc reads whole.

    Entries with one key are merged if they are the same work. Otherwise the last one is kept.
    """
    works: dict[str, tuple[str, dict[str, str]]] = {}
    for entry in (x for x in entries(bibliography) if x.fields is not None):
        kind, fields = entry.kind, printed_fields(entry)
        earlier_kind, earlier = works.get(entry.key, ("", {}))
        if is_same_work(fields, earlier):
            # The fuller entry says what kind of work it is.
            kind, fields = earlier_kind if len(earlier) > len(fields) else kind, earlier | fields
        works[entry.key] = kind, fields
    for _, fields in works.values():
        if "crossref" in fields:
            fields["crossref"] = parent_key(fields["crossref"], works)
    return "\n".join(_written(kind, key, fields) for key, (kind, fields) in works.items())


def parent_key(crossref: str, keys: Collection[str]) -> str:
    """The key that a `crossref` names. As in BibTeX, it may differ in its capitals."""
    if not crossref or crossref in keys:
        return crossref
    return next((key for key in keys if key.casefold() == crossref.casefold()), crossref)


def _written(kind: str, key: str, fields: Mapping[str, str]) -> str:
    """One entry as BibTeX, with the changes that pandoc needs."""
    # Pandoc prints these two fields as they stand, with any braces and backslashes.
    own = {x: _plain(value) if x in ("type", "year") else value for x, value in fields.items()}
    # Without this option, von Bertalanffy would be cited as Bertalanffy.
    own["options"] = ",".join(filter(None, ["useprefix=true", own.get("options")]))
    if kind in _WHOLE_WORKS and own.get("pages", "").isdigit() and "pagetotal" not in own:
        own["pagetotal"] = own.pop("pages")
    written = "".join(f", {name} = {{{value}}}" for name, value in own.items())
    return f"@{kind}{{{key}{written}}}"


def printed_fields(entry: Entry) -> dict[str, str]:
    """The fields that a list of references can print, each as LaTeX that pandoc reads whole."""
    fields = (entry.fields or {}).items()
    # A name such as "bdsk:url" is some program's own, and pandoc cannot read it.
    return {x: _field(x, value) for x, value in fields if x.isalnum() and x not in _UNPRINTED}


def differing_fields(first: Mapping[str, str], second: Mapping[str, str]) -> list[str]:
    """The fields that both entries have, and that differ in their letters or digits."""

    def letters(value: str) -> str:
        return re.sub(r"\W", "", value).casefold()

    return [x for x in first if x in second and letters(first[x]) != letters(second[x])]


def is_same_work(first: Mapping[str, str], second: Mapping[str, str]) -> bool:
    """Whether no field differs, and the entries have enough in common to be one work.

    That is a DOI, or two of the author, title and year, or all the fields of the shorter entry.
    """
    shared = first.keys() & second.keys()
    has_enough = (
        "doi" in shared
        or len(shared & {"author", "title", "year"}) >= 2
        or len(shared) == min(len(first), len(second))
    )
    return has_enough and not differing_fields(first, second)


def _field(name: str, value: str) -> str:
    if name == "doi":
        return re.sub(r"(?i)^\s*(https?://(dx\.)?doi\.org/|doi:\s*)", "", _unescaped(value))
    if name in VERBATIM:
        return _unescaped(value) if name == "url" else value
    text = _as_latex(value)
    if name in ("author", "editor"):
        return _names(text)
    if name in _ONE_NAME and " and " in " ".join(text.split()):
        # Pandoc would read "Chapman and Hall" as a list, and print "Chapman; Hall".
        return f"{{{text}}}"
    if name == "year":
        return text.replace("--", "\u2013")
    # BibTeX would put a title in lower case, "Gulf of Mexico" too, and a style might then put a
    # Latin name in upper case. A second pair of braces stops both.
    return f"{{{text}}}" if text and ("title" in name or name == "series") else text


def _names(text: str) -> str:
    """A list of people. Whatever stands in braces is left as it is."""
    # BibTeX joins names with "and" in any case, but pandoc takes only lower case.
    text = re.sub(r"\s(?:AND|And)\s(?![^{]*\})", " and ", text)
    # "Powers, JE" has two initials, and pandoc would print only the first.
    initials = r"(?<=[^\W\dA-Z], )(?!II|IV)[A-Z]{2,3}(?=\s+and\s|\s*$)(?![^{]*\})"
    return re.sub(initials, lambda x: " ".join(f"{letter}." for letter in x[0]), text)


def _unescaped(address: str) -> str:
    """Reference managers escape some characters of an address, as if it were text."""
    return re.sub(r"\{\\?([_%&#~])\}|\\([_%&#])", r"\1\2", address)


def _as_latex(value: str) -> str:
    """Some text with its HTML as LaTeX, and with what LaTeX would misread escaped."""
    # Pandoc would drop a space at the start, together with the one before the field.
    text = re.sub(r"^\s*(\{?)\s*", r"\1", _ITALIC_SPAN.sub(r"<i>\1</i>", value))
    while _TAGGED.search(text):
        text = _TAGGED.sub(lambda x: f"\\{_COMMANDS[x[2].lower()]}{{{x[3]}}}", text)
    text = _ENTITY.sub(lambda x: html.unescape(x[1]), text)
    text = _ESCAPED_ITALICS.sub(r"\\textit{\1}", text)
    text = _SPECIAL.sub(lambda x: _protected(x[0]), text)
    # Pandoc would drop the words in an \mbox, and \noopsort only affects sorting.
    text = re.sub(r"\\mbox(?=\{)|\\noopsort\{[^{}]*\}", "", text)
    text = re.sub(r"\\textbar\b(\{\})?", "|", text)
    # An accent on LaTeX's dotless i would not join it to make one letter.
    return re.sub(r"""(\\['`^"]\{?)\\i\b ?""", r"\1i", text)


def _protected(special: str) -> str:
    """One match of `_SPECIAL`, in a form that LaTeX reads as it was meant."""
    if special.startswith("http"):
        return f"\\url{{{_unescaped(special)}}}"
    return _ESCAPED.get(special, special)


@lru_cache(256)
def _plain(latex: str) -> str:
    """The text that some LaTeX prints, with no braces."""
    if "\\" in latex:
        # LaTeX with a fault is printed as it was typed.
        with suppress(NotebookError):
            latex = pandoc.run(latex, ["--from=latex", "--to=plain", "--wrap=none"])[0].decode()
    return re.sub("[{}]", "", latex).strip()
