"""Fill the Jinja expressions in Markdown from the notebook's variables."""

import re
import sys
from collections.abc import Mapping
from functools import cache
from typing import Any

from jinja2 import StrictUndefined, Template, Undefined, UndefinedError, nodes, pass_context
from jinja2.runtime import Context
from jinja2.sandbox import SandboxedEnvironment

from fishmemo import formats
from fishmemo.errors import NotebookError
from fishmemo.exchange import IN_VARIABLE, escape
from fishmemo.markup import pieces, without_tags
from fishmemo.memo import conditions

_KEPT = re.compile("\ue000(\\d+)\ue001")

# A number that starts a line and ends a sentence must not turn into an item of a list.
_VALUE_END = "\ue002"
_OPENS_LIST = re.compile(rf"^(\s*\d+){_VALUE_END}([.)])", re.MULTILINE)


class NotYetDefinedError(NotebookError):
    """The prose uses a name that the notebook has not defined, or not yet."""


class _Markdown(str):
    """Text that is Markdown already, and is not to be escaped."""


def is_template(source: str) -> bool:
    """Whether Markdown has anything to fill."""
    return "{{" in source or "{%" in source or "[[" in source


def fill(source: str, variables: Mapping[str, Any] | None = None) -> str:
    """Markdown with its expressions replaced by their values, each of which prints as typed.

    Math and code are left alone. The variables default to the running notebook's.
    """
    if not is_template(source):
        return source
    if variables is None:
        variables = vars(sys.modules["__main__"])
    try:
        template, kept = _compile(source)
        text = _OPENS_LIST.sub(r"\1\\\2", template.render(variables)).replace(_VALUE_END, "")
        return _KEPT.sub(lambda match: kept[int(match[1])], text)
    except (UndefinedError, NotYetDefinedError) as error:
        raise NotYetDefinedError(str(error)) from None
    except SyntaxError:
        raise NotebookError(
            "Jinja cannot read a slice such as [:, 0]. Take it in a code cell."
        ) from None
    except Exception as error:
        line = "" if str(error).startswith(IN_VARIABLE) else _line(error, source)
        raise NotebookError(f"{error}{line}") from None


def fill_plain(source: str) -> str:
    """As `fill`, for text that is not Markdown, such as alt text."""
    return re.sub(r"\\([^\w\s])", r"\1", fill(source))


def _line(error: Exception, source: str) -> str:
    """The line of the prose in which an error arose."""
    number, frame = getattr(error, "lineno", None), error.__traceback__
    while frame and number is None:
        if frame.tb_frame.f_code.co_filename == "<template>":
            number = frame.tb_lineno
        frame = frame.tb_next
    lines = source.splitlines()
    return f', in "{lines[number - 1].strip()[:120]}"' if number and number <= len(lines) else ""


@cache
def _compile(source: str) -> tuple[Template, list[str]]:
    kept: list[str] = []

    def keep(kind: str, text: str) -> str:
        if kind not in ("math", "code", "escape"):
            return text
        if kind == "math" and (inner := re.search(r"\{\{ .+? \}\}", text)):
            raise NotebookError(
                f"{inner[0]} is inside math, where it is not filled. Move it outside."
            )
        kept.append(text)
        return f"\ue000{len(kept) - 1}\ue001"

    masked = "".join(keep(*piece) for piece in pieces(source, jinja=True))
    parsed = _environment().parse(conditions.as_jinja(masked))
    return _environment().from_string(conditions.throughout(_with_years(parsed))), kept


def _with_years(template: nodes.Template) -> nodes.Template:
    """A whole number with decimals prints as an amount, such as 2,000, and not as a year.

    It is a year if it is called one, is the name of a row, or follows a word such as "since".
    """

    def is_called_year(value: nodes.Node) -> bool:
        parts = [value, *value.find_all((nodes.Name, nodes.Getattr, nodes.Const))]
        words = (getattr(x, name, "") for x in parts for name in ("name", "attr", "value"))
        return any(
            re.search(r"(?:^|_)(?:year|yr)s?(?:_|$)|^(idxm..|name|index)$", str(x), re.I)
            for x in words
        )

    for output in template.find_all(nodes.Output):
        for position, value in enumerate(output.nodes):
            before = getattr(output.nodes[position - 1], "data", "") if position else ""
            dated = re.search(r"\b(in|since|until|through|during) $", before, re.I)
            if dated or is_called_year(value):
                output.nodes[position] = nodes.Filter(
                    value, "as_year", [], [], None, None, lineno=value.lineno
                )
    return template


def _as_year(value: Any) -> Any:
    return int(value) if isinstance(value, float) and formats.is_year(value) else value


def _as_markdown(value: Any) -> str:
    if isinstance(value, Undefined | _Markdown):
        return str(value)
    return escape(formats.plain(value, may_be_year=False)) + _VALUE_END


def _when(text: Any, condition: Any, otherwise: Any = "") -> Any:
    return text if conditions.holds(condition) else otherwise


@pass_context
def _prose(context: Context, source: str) -> _Markdown:
    variables = context.get_all()
    try:
        return _Markdown(without_tags(fill(str(source), variables)))
    except NotebookError as error:
        names = [x for x, value in variables.items() if value is source and not x.startswith("_")]
        if not names or str(error).startswith(IN_VARIABLE):
            raise
        raise type(error)(f"{IN_VARIABLE}{names[0]}: {error}") from None


@cache
def _environment() -> SandboxedEnvironment:
    environment = SandboxedEnvironment(
        undefined=StrictUndefined,
        finalize=_as_markdown,
        # `{#` opens a label in Markdown, so it cannot open a comment.
        comment_start_string="{%#",
        comment_end_string="#%}",
    )
    names = [
        "number",
        "percent",
        "points",
        "rate",
        "brief",
        "dollars",
        "words",
        "counted",
        "out_of",
        "listing",
        "day",
        "sentence",
        "span",
        "tally",
    ]
    environment.filters.update({name: getattr(formats, name) for name in names}, prose=_prose)
    environment.filters.update(holds=conditions.holds, when=_when, as_year=_as_year)
    return environment
