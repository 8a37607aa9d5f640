"""Lines of prose that apply only sometimes: `[[if x]]`, `[[elif y]]`, `[[else]]`, `[[for a in b]]`.

A mark holds for the rest of its line. Alone on a line, it holds until the next mark that is alone,
which may be `[[end]]`, or to the end of the cell.
"""

import re
from typing import Any

from jinja2 import nodes

from fishmemo.errors import NotebookError

MARK = re.compile(
    r"^\[\[ *(if|elif|else|for|end)(?:(?<=end) ?(?:if|for))?\b(.*?) *\]\](?: (.*)|[ \t]*)$",
    re.MULTILINE,
)
# What is meant for a mark, and would print as text.
_SLIP = re.compile(
    r"\[\[ *(?:(?:if|elif|for|else ?if) .*?|else|end ?(?:if|for)?) *\]\]", re.IGNORECASE
)


def holds(value: Any) -> bool:
    """Whether a condition is met. An empty table is not, and nor is a missing number."""
    return len(value) > 0 if getattr(value, "ndim", 0) else bool(value) and bool(value == value)


def throughout(template: nodes.Template) -> nodes.Template:
    """Judge each side of an `and`, an `or` or a `not` in a mark as the whole is judged."""

    def judged(test: nodes.Expr) -> nodes.Expr:
        if isinstance(test, nodes.And | nodes.Or):
            test.left, test.right = judged(test.left), judged(test.right)
        elif isinstance(test, nodes.Not):
            test.node = judged(test.node)
        return nodes.Filter(test, "holds", [], [], None, None, lineno=test.lineno)

    for mark in list(template.find_all(nodes.Filter)):
        if mark.name == "holds" and mark.node:
            mark.node = judged(mark.node)
    template.set_environment(template.environment)  # type: ignore[arg-type]
    return template


def as_jinja(source: str) -> str:
    """The source with Jinja's tags for its marks, line for line."""
    for line in source.split("\n"):
        mark = MARK.match(line)
        if slip := _SLIP.search((mark[3] or "") if mark else line):
            raise NotebookError(
                f"the mark {slip[0]} must be in lower case and start a line, with a space after it"
            )
    if not MARK.search(source):
        return source
    lines, line_block, cell_block = [], "", ""
    for line in source.split("\n"):
        word, test, text = match.groups() if (match := MARK.match(line)) else ("", "", line)
        if word == "end" and text:
            lines.append(line_block + cell_block)
            word = line_block = cell_block = ""
        follows = word in ("elif", "else")
        if word in ("if", "elif"):
            test = f" ({test}) | holds"
        tag = f"{{% {word}{test} %}}" if word not in ("", "end") else ""
        closing = "" if follows and text is not None else line_block
        if text is None:
            closing += "" if follows else cell_block
            cell_block = cell_block if follows else _end(word)
        line_block = "" if text is None else line_block if follows else _end(word)
        # A lone mark keeps its line in the template, so that an error quotes the right one.
        lines.append(closing + tag + ("{%#\n#%}" if text is None else f"{text}\n"))
    return "".join(lines) + line_block + cell_block


def _end(word: str) -> str:
    return f"{{% end{word} %}}" if word in ("if", "for") else ""
