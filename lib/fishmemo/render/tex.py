"""Math as MathJax reads it in JupyterLab, rewritten as the TeX that pandoc reads."""

import re
from dataclasses import dataclass, field

from fishmemo.errors import NotebookError

_MOST_EXPANSIONS = 2_000
_DEFINITION = re.compile(
    r"\\(?:(?:re)?newcommand|providecommand|def|(?P<operator>DeclareMathOperator))\*?\s*"
    r"\{?(?P<name>\\[a-zA-Z]+)\}?\s*(?:\[(?P<count>\d)\]|(?P<marks>(?:#\d)*))\s*"
    r"(?:\[(?P<default>[^]]*)\])?"
)
_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|.", re.DOTALL)
_FONTS = {"rm": "mathrm", "bf": "mathbf", "it": "mathit", "sf": "mathsf", "tt": "mathtt"}
_FONTS |= {"cal": "mathcal", "mit": "mathit", "scr": "mathscr", "frak": "mathfrak"}
_SIZES = ("tiny", "scriptsize", "footnotesize", "small", "normalsize", "large", "Large", "LARGE")


@dataclass(frozen=True)
class _Macro:
    body: str
    count: int = 0
    default: str | None = None


_BUILT_IN = {
    r"\degree": _Macro(r"{}^{\circ}"),
    r"\textdegree": _Macro(r"{}^{\circ}"),
    r"\celsius": _Macro(r"{}^{\circ}\mathrm{C}"),
    r"\permil": _Macro(r"\text{‰}"),
    r"\newline": _Macro(r"\\"),
    r"\tag": _Macro(r"\qquad\text{(#1)}", 1),
    r"\textcolor": _Macro("{#2}", 2),
    **dict.fromkeys([r"\color", r"\label", r"\require"], _Macro("", 1)),
    **dict.fromkeys([rf"\{x}" for x in (*_SIZES, "huge", "Huge", "nonumber", "notag")], _Macro("")),
}


@dataclass
class Macros:
    """The commands that a notebook has defined so far."""

    known: dict[str, _Macro] = field(default_factory=lambda: dict(_BUILT_IN))

    def formula(self, source: str) -> str:
        """Markdown for a piece of math with its delimiters, or nothing if it only defines."""
        inline = source.startswith("\\\\(") or (source[0] == "$" and source[1] != "$")
        tex = re.sub(r"\A(\$\$?|\\\\[(\[])|(\$\$?|\\\\[)\]])\Z", "", source)
        tex = re.sub(r"(?<!\\)%.*", "", tex.replace(r"\tag*", r"\qquad\text"))
        tex = _switched(self._expanded(self._defined(tex)))
        tex = " ".join(tex.split()).removesuffix("\\\\").strip()
        if "\\\\" in re.sub(r"\\begin\{.*\\end\{|\\substack\{.*?\}", "", tex):
            kind = "aligned" if "&" in re.sub(r"\\begin\{.*\\end\{|\\&", "", tex) else "gathered"
            tex = rf"\begin{{{kind}}} {tex} \end{{{kind}}}"
        mark = "$" if inline else "$$"
        return f"{mark}{tex}{mark}" if tex else ""

    def _defined(self, tex: str) -> str:
        while match := _DEFINITION.search(tex):
            body, end = _argument(tex, match.end())
            count = int(match["count"] or len(match["marks"]) // 2)
            body = rf"\operatorname{{{body}}}" if match["operator"] else body
            self.known[match["name"]] = _Macro(body, count, match["default"])
            tex = tex[: match.start()] + tex[end:]
        return tex

    def _expanded(self, tex: str) -> str:
        start, done = 0, 0
        while match := _TOKEN.match(tex, start):
            start = match.end()
            if (macro := self.known.get(match[0])) is None:
                continue
            if (done := done + 1) > _MOST_EXPANSIONS:
                raise NotebookError(f"the command {match[0]} is defined by itself", typed=match[0])
            given = []
            if macro.default is not None:
                option = re.compile(r"\[([^]]*)\]").match(tex, start)
                given, start = ([option[1]], option.end()) if option else ([macro.default], start)
            while len(given) < macro.count:
                argument, start = _argument(tex, start)
                given.append(argument)
            body = macro.body
            for number, argument in enumerate(given, 1):
                body = body.replace(f"#{number}", argument)
            # As in TeX, a command that follows ^ or _ is raised or lowered whole.
            whole = tex[: match.start()].endswith(("^", "_"))
            tex = tex[: match.start()] + (f"{{{body}}}" if whole else f" {body} ") + tex[start:]
            start = match.start()
        return tex


def _group_end(tex: str, start: int, ends: tuple[str, ...] = ("}",)) -> int:
    depth = 0
    for token in _TOKEN.finditer(tex, start):
        if depth == 0 and token[0] in ends:
            return token.start()
        depth += (token[0] in ("{", r"\left")) - (token[0] in ("}", r"\right"))
    return len(tex)


def _argument(tex: str, start: int) -> tuple[str, int]:
    """The group or the token that comes next, and where it ends."""
    start = len(tex) - len(tex[start:].lstrip())
    if tex.startswith("{", start):
        end = _group_end(tex, start + 1)
        return tex[start + 1 : end], end + 1
    token = _TOKEN.match(tex, start)
    return (token[0], token.end()) if token else ("", start)


def _switched(tex: str) -> str:
    r"""`{\rm x}` as `\mathrm{x}`, and `{a \over b}` as a fraction."""
    ends = ("}", "&", "\\\\", r"\end", r"\right")
    while match := re.search(rf"\\({'|'.join(_FONTS)})(?![a-zA-Z])\s*", tex):
        end = _group_end(tex, match.end(), ends)
        tex = f"{tex[: match.start()]}\\{_FONTS[match[1]]}{{{tex[match.end() : end]}}}{tex[end:]}"
    while match := re.search(r"\\over(?![a-zA-Z])", tex):
        opened = (x.end() for x in re.finditer(r"(?<!\\)\{", tex[: match.start()]))
        start = max((x for x in opened if _group_end(tex, x) > match.start()), default=0)
        end = _group_end(tex, match.end(), ends)
        above, below = tex[start : match.start()], tex[match.end() : end]
        tex = rf"{tex[:start]}\frac{{{above}}}{{{below}}}{tex[end:]}"
    return tex
