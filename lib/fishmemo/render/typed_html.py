"""The common HTML that people type in a Markdown cell. Any other, a script included, stays text."""

import html
import re
import textwrap
from collections.abc import Callable

from fishmemo.exchange import escape

# Each tag, and the pandoc node that it becomes.
STYLES = {
    **dict.fromkeys(["b", "strong", "mark"], "Strong"),
    **dict.fromkeys(["i", "em", "var", "cite"], "Emph"),
    **dict.fromkeys(["u", "ins"], "Underline"),
    **dict.fromkeys(["s", "del", "strike"], "Strikeout"),
    **dict.fromkeys(["code", "tt", "kbd"], "Code"),
    "sub": "Subscript",
    "sup": "Superscript",
}
# An attribute has a value, but for a few. So `<a minimum size and >` is words, and no tag.
_BARE = "open|hidden|download|nowrap|border|compact|reversed|noshade"
_ATTRIBUTES = rf"""((?:\s+(?:[\w:-]+\s*=\s*(?:"[^"]*"|'[^']*'|[^\s>]+)|{_BARE}))*)\s*/?>"""
_WHOLE = "table|ul|ol|dl|pre|blockquote"
_BLOCKS = "div|p|center|details|summary|figure|figcaption|section"
_UNSEEN = "span|font|small|big|abbr|nobr|a"
_FLAGS = re.DOTALL | re.IGNORECASE


def as_markdown(text: str, fragment: Callable[[str], str]) -> str:
    """The text with its tags as Markdown. `fragment` takes a table or a list, as HTML."""
    if "<" not in text:
        return text
    while opening := re.search(rf"<({_WHOLE}){_ATTRIBUTES}", text, _FLAGS):
        depth, end = 0, len(text)
        for tag in re.compile(rf"<(/?){opening[1]}\b[^>]*>", _FLAGS).finditer(
            text, opening.start()
        ):
            depth += -1 if tag[1] else 1
            if not depth:
                end = tag.end()
                break
        text = text[: opening.start()] + fragment(text[opening.start() : end]) + text[end:]
    text = re.sub(r"<style\b.*?</style>", "", text, flags=_FLAGS)
    parts = re.split(rf"[ \t]*</?(?:{_BLOCKS}){_ATTRIBUTES}", text, flags=_FLAGS)[::2]
    text = "\n\n".join(textwrap.dedent(x) if parts[1:] else x for x in parts)
    for pattern, written in _REWRITES:
        count = 1
        while count:
            text, count = re.subn(pattern, written, text, flags=_FLAGS)
    return text


def _attributes(text: str) -> dict[str, str]:
    pairs = re.findall(r"""([\w:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))""", text)
    return {name.lower(): html.unescape("".join(value)) for name, *value in pairs}


def _image(match: re.Match[str]) -> str:
    given = _attributes(match[1])
    width = re.match(r"[\d.]+\w*%?", given.get("width", "")) or re.search(
        r"(?<![\w-])width:\s*([\d.]+\w*%?)", given.get("style", "")
    )
    size = f"{{width={width[width.lastindex or 0]}}}" if width else ""
    return f"![{escape(given.get('alt', ''))}]({given.get('src', '').replace(' ', '%20')}){size}"


def _styled(match: re.Match[str]) -> str:
    kind = STYLES[match[1].lower()]
    return "\n\n".join(f"[{x}]{{.typed-{kind}}}" for x in re.split(r"\n\s*\n", match[3]) if x)


def _link(match: re.Match[str]) -> str:
    target = _attributes(match[1]).get("href", "").replace(" ", "%20")
    return f"[{match[2]}]({target})" if target else match[2]


_REWRITES: list[tuple[str, Callable[[re.Match[str]], str]]] = [
    (rf"<img{_ATTRIBUTES}", _image),
    (r"</?br\s*/?>(?:[ \t]*\n(?=[^\W\d]))?", lambda _: "[]{.typed-LineBreak}"),
    (rf"<hr{_ATTRIBUTES}", lambda _: "\n\n***\n\n"),
    (rf"<({'|'.join(STYLES)}){_ATTRIBUTES}((?:(?!<\1\b).)*?)</\1>", _styled),
    (rf"<a{_ATTRIBUTES}(.*?)</a>", _link),
    (
        rf"<h([1-6]){_ATTRIBUTES}(.*?)</h\1>",
        lambda x: f"\n\n{'#' * int(x[1])} {' '.join(x[3].split())}\n\n",
    ),
    (rf"</?(?:{_UNSEEN}){_ATTRIBUTES}", lambda _: ""),
]
