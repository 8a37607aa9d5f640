"""Markdown as JupyterLab reads it, rewritten as the Markdown that pandoc reads."""

import html
import re
from collections import Counter
from collections.abc import Callable, Iterable

from fishmemo.markup import pieces, without_tags
from fishmemo.render.contents import Contents
from fishmemo.render.tex import Macros
from fishmemo.render.typed_html import as_markdown

_MASK = re.compile("\ue000(\\d+)\ue001")
_ITEM = re.compile(r"( *)((?:[-*+]|\d{1,9}[.)]) +)(?=\S)")
_RULE = r" *\|? *:?-+:? *(?:\| *:?-+:? *)*\|? *"
_PIPE_TABLE = re.compile(rf"^.*\|.*\n(?=.*\|){_RULE}$(?:\n.*\|.*)*", re.MULTILINE)
_DEFINED = re.compile(r"^ {0,3}\[([^]\n]+)\]:", re.MULTILINE)
_INDENTED = re.compile(r"(?:\A\n*|\n\n)((?:(?: {4}|\t).*(?:\n|\Z))+)")


class Reader:
    """Reads a notebook's Markdown in order, since macros and notes reach across cells."""

    def __init__(self, contents: Contents, sources: Iterable[str] = ()) -> None:
        self._contents, self._macros = contents, Macros()
        self._definitions = Counter(x for text in sources for x in set(_DEFINED.findall(text)))
        self._passed: Counter[str] = Counter()

    def caption(self, source: str) -> str:
        """For text that code made, and that may hold a user's values: its HTML stays text."""
        return self.prose(without_tags(source))

    def prose(self, source: str) -> str:
        """For a cell."""
        kept: list[tuple[str, str]] = []

        def mask(kind: str, text: str) -> str:
            if kind == "text":
                return text
            kept.append((kind, text))
            return f"\ue000{len(kept) - 1}\ue001"

        def restored(text: str, written: Callable[[str, str], str]) -> str:
            return _MASK.sub(lambda match: written(*kept[int(match[1])]), text)

        def fragment(text: str) -> str:
            return self._contents.fragment(restored(text, self._as_html))

        text = "".join(mask(*piece) for piece in pieces(_fenced(source.replace("\r\n", "\n"))))
        text = as_markdown(re.sub(r"<!--.*?-->", "", text, flags=re.DOTALL), fragment)
        text = _PIPE_TABLE.sub(r"\n\g<0>\n", self._own_notes(_nested(text)))
        # Pandoc would end a paragraph before a line that starts with a citation and a full stop.
        text = re.sub(r"(?<=[\w,;:\ue001])[ \t]*\n(?=@[\w-]+[.)])", " ", text)
        return restored(text, self._as_markdown)

    def _as_markdown(self, kind: str, text: str) -> str:
        if kind == "code" and (fence := re.match(r"\s*(`{3,}(?=[^`\n]*$)|~{3,})", text, re.M)):
            closed = "\n" in text and text.rstrip().endswith(fence[1])
            return text if closed else f"{text}\n{fence[1]}"
        return self._macros.formula(text) if kind == "math" else "\\$" if kind == "dollar" else text

    def _as_html(self, kind: str, text: str) -> str:
        if kind == "math":
            return f'<script type="math/tex">{self._macros.formula(text).strip("$")}</script>'
        return html.escape(text[1:] if kind == "escape" else text)

    def _own_notes(self, text: str) -> str:
        """Where cells use one label for their notes or links, give each cell's its own."""
        defined = set(_DEFINED.findall(text))
        for label, count in self._definitions.items():
            if count > 1:
                name, typed = f"{label}-{min(self._passed[label], count - 1)}", re.escape(label)
                used = (
                    rf"\[{typed}\]" if label[0] == "^" else rf"(?<=\])\[{typed}\]|\[{typed}\](?=:)"
                )
                text = re.sub(used, f"[{name}]".replace("\\", r"\\"), text)
        self._passed.update(defined)
        return text


def _fenced(source: str) -> str:
    """Indented code between fences, where nothing else in the cell can be what is indented."""
    if re.search(r"^\s*([-*+] |\d+[.)] |```|~~~|\[\^|<\w)|\$\$|\\begin", source, re.MULTILINE):
        return source
    return _INDENTED.sub(
        lambda x: "\n\n~~~~\n" + re.sub(r"(?m)^( {4}|\t)", "", x[1]).rstrip() + "\n~~~~\n\n", source
    )


def _nested(text: str) -> str:
    """Indent each sub-list as far as its parent's text, however little it was indented."""
    lines, blank = [], False
    open_items: list[tuple[int, int, int]] = []
    for line in re.sub(r"(?m)^\t+", lambda x: "    " * len(x[0]), text).split("\n"):
        indent = len(line) - len(line.lstrip(" "))
        if (item := _ITEM.match(line)) and (open_items or indent < 4):
            while open_items and indent < open_items[-1][0] + 2:
                open_items.pop()
            moved = open_items[-1][2] if open_items else 0
            open_items.append((indent, moved, moved + len(item[2])))
            line = " " * moved + line[indent:].replace(item[2], item[2].replace(")", "."), 1)
        elif line.strip() and blank:
            while open_items and indent < open_items[-1][0] + 2:
                open_items.pop()
            line = " " * open_items[-1][2] + line[indent:] if open_items else line
        blank = not line.strip()
        lines.append(line)
    return "\n".join(lines)
