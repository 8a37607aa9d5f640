"""Tell the code and the math in a Markdown cell from its prose, as a reader of it would."""

import re
from collections.abc import Iterator
from typing import Literal

Kind = Literal["text", "jinja", "escape", "code", "math", "dollar"]

_WITHIN_PARAGRAPH = r"(?:(?!\n[ \t]*\n).)"
_MARKDOWN = rf"""
    (?P<math>\\\\\({_WITHIN_PARAGRAPH}+?\\\\\) | \\\\\[.+?\\\\\] | \$\$.+?\$\$
        | \\begin\{{(?P<name>[a-zA-Z]+\*?)\}}.*?\\end\{{(?P=name)\}})
  | (?P<escape>\\[^\w\s]|\\_)
  | (?P<code>^[ \t]*(?P<fence>`{{3,}}(?=[^`\n]*$)|~{{3,}}).*?(?:\n[ \t]*(?P=fence)[`~]*[ \t]*$|\Z)
        | (?<!`)(?P<ticks>`+)(?!`){_WITHIN_PARAGRAPH}+?(?<!`)(?P=ticks)(?!`))
  | (?P<dollar>\$)
"""
_FLAGS = re.DOTALL | re.VERBOSE | re.MULTILINE
_NEXT = re.compile(_MARKDOWN, _FLAGS)
_NEXT_WITH_JINJA = re.compile(r"(?P<jinja>\{\{.*?\}\}|\{%.*?%\})|" + _MARKDOWN, _FLAGS)
_INLINE = re.compile(rf"\$((?:\\.|(?![$\\]){_WITHIN_PARAGRAPH})+)\$(?!\d)", re.DOTALL)
_WORDS = re.compile(r"\b[a-z]{2,}[,.;:]?\s+[a-zA-Z]{2,}\b|\s(and|or|per|to|for|of|in|is|at)\s")


def pieces(source: str, jinja: bool = False) -> Iterator[tuple[Kind, str]]:
    """The source in order. A `dollar` is a dollar sign that opens no math."""
    start = 0
    while match := (_NEXT_WITH_JINJA if jinja else _NEXT).search(source, start):
        kind: Kind = match.lastgroup  # type: ignore[assignment]
        inline = kind == "dollar" and _INLINE.match(source, match.start())
        if inline and _is_math(inline[1]):
            kind, match = "math", inline
        yield "text", source[start : match.start()]
        yield kind, match[0]
        start = match.end()
    yield "text", source[start:]


def _is_math(inner: str) -> bool:
    """Whether what lies between two dollar signs is TeX, and not the words between two prices."""
    bare = re.sub(r"\\(?:text\w*|mbox|mathrm)\s*\{[^{}]*\}|\\[a-zA-Z]+", "\\\\", inner)
    padded = inner != inner.strip()
    if re.match(r"[^(\[]*\).*\([^)\]]*$", bare, re.DOTALL) or inner.startswith(("{{ ", ")")):
        return False
    if (padded or "\n" in inner) and re.search(r"\{\{ |\{%", inner):
        return False
    if not padded:
        return bool(re.search(r"[\\^_=]", bare)) or not _WORDS.search(bare)
    symbol = re.fullmatch(r"\s+[a-zA-Z]\w{0,2}\s+", inner)
    signs = re.search(r"[\\^_=<>+]|\w\s*[-/]\s*\w", re.sub(r"\\\W", "", bare))
    priced = re.match(r"\s*[\d/]", inner) and inner[0].isspace() != inner[-1].isspace()
    return bool(symbol or signs) and not _WORDS.search(bare) and not priced


def without_tags(source: str) -> str:
    """Markdown in which anything that looks like HTML prints as typed."""
    return "".join(
        re.sub(r"<(?!https?://)", r"\\<", text) if kind == "text" else text
        for kind, text in pieces(source)
    )
