"""Rewrite the works that are cited, so that pandoc prints what was typed."""

import html
import re

from fishmemo.render.bibtex import Entry, entries

# The fields that are not text, or that no list of references prints.
VERBATIM = {"url", "doi", "eprint", "crossref", "xdata", "ids", "options"}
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
    "inf": "textsubscript",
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


def keys_of(bibliography: str) -> set[str]:
    return {entry.key for entry in entries(bibliography) if entry.fields is not None}


def as_typed(bibliography: str) -> str:
    """The same works, in a form that pandoc reads whole."""
    texts = []
    for entry in entries(bibliography):
        if entry.fields is not None:
            fields = printed_fields(entry)
            # Without this option, von Bertalanffy would be cited as Bertalanffy.
            fields["options"] = ",".join(filter(None, ["useprefix=true", fields.get("options")]))
            written = "".join(f", {name} = {{{value}}}" for name, value in fields.items())
            texts.append(f"@{entry.kind}{{{entry.key}{written}}}")
    return "\n".join(texts)


def printed_fields(entry: Entry) -> dict[str, str]:
    """The fields that a list of references can print, each as LaTeX that pandoc reads whole."""
    fields = (entry.fields or {}).items()
    # A name such as "bdsk:url" is some program's own, and pandoc cannot read it.
    return {x: _as_latex(x, value) for x, value in fields if x.isalnum() and x not in _UNPRINTED}


def _as_latex(name: str, value: str) -> str:
    """A field's value, with its HTML as LaTeX, and with what LaTeX would misread escaped."""
    if name in ("doi", "url"):
        # Reference managers escape these characters as if the address were text.
        value = re.sub(r"\{\\([_%&#])\}|\\([_%&#])", r"\1\2", value)
    if name == "doi":
        return re.sub(r"(?i)^\s*(https?://(dx\.)?doi\.org/|doi:\s*)", "", value)
    if name in VERBATIM:
        return value
    # Pandoc would drop a space at the start, together with the one before the field.
    text = re.sub(r"^\s*(\{?)\s*", r"\1", _ITALIC_SPAN.sub(r"<i>\1</i>", value))
    while _TAGGED.search(text):
        text = _TAGGED.sub(lambda x: f"\\{_COMMANDS[x[2].lower()]}{{{x[3]}}}", text)
    text = _ENTITY.sub(lambda x: html.unescape(x[1]), text)
    text = _SPECIAL.sub(lambda x: f"\\{x[1]}" if x[1] else x[0], text)
    text = _ABOUT.sub(r"\\textasciitilde{}", text)
    text = re.sub(r"\\textbar\b(\{\})?", "|", text)
    # An accent on LaTeX's dotless i would not join it to make one letter.
    text = re.sub(r"""(\\['`^"]\{?)\\i\b ?""", r"\1i", text)
    if name == "type" and "\\" not in text:
        # Pandoc prints this field as it stands, with any braces.
        return re.sub("[{}]", "", text)
    if name == "year":
        return text.replace("--", "\u2013")
    # BibTeX would put a title in lower case, "Gulf of Mexico" too, and a style might then put a
    # Latin name in upper case. A second pair of braces stops both.
    return f"{{{text}}}" if text and ("title" in name or name == "series") else text
