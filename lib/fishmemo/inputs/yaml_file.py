"""YAML as people type it, without the surprises of YAML 1.1 (`010` is ten, `NO` is text)."""

import re
from collections.abc import Iterator
from copy import deepcopy
from functools import lru_cache
from itertools import pairwise
from pathlib import Path
from typing import Any

import yaml

from fishmemo.errors import UserError
from fishmemo.inputs.text import decode, read_bytes

MOST_BYTES = 1024**2
MOST_DEPTH = 30
MOST_NODES = 100_000
# A key that ends in this adds its entries to those of the plain key, and may be repeated.
ADDING = "+"
# The panels of version 0.3 and before gave this key for pasting, so it may be repeated too.
_PASTED = "alternatives"

_OPENERS = {"quoted scalar": "quote", "flow sequence": "bracket", "flow mapping": "brace"}
_DECIMAL = r"[-+]?(?:\d[\d_]*\.?\d*|\.\d+)"
_SCALARS = {
    "tag:yaml.org,2002:null": r"~|null|Null|NULL|",
    "tag:yaml.org,2002:bool": r"true|True|TRUE|false|False|FALSE",
    "tag:yaml.org,2002:int": r"[-+]?\d+(?:_\d{3})*",
    "tag:yaml.org,2002:float": rf"{_DECIMAL}(?:[eE][-+]?\d+)?",
    "tag:yaml.org,2002:merge": r"<<",
    "!percent": rf"{_DECIMAL} ?%",
}


class _Loader(yaml.SafeLoader):
    yaml_implicit_resolvers: dict[Any, Any] = {}  # noqa: RUF012

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self._depth = 0
        self._sizes: dict[int, tuple[int, int]] = {}

    def compose_node(self, parent: yaml.Node | None, index: int) -> yaml.Node | None:
        """Hold the limits while reading, counting an alias as all that it stands for."""
        mark = self.peek_event().start_mark
        alias = self.check_event(yaml.AliasEvent)
        self._depth += 1
        _check(self._depth, 0, mark)
        node = super().compose_node(parent, index)
        self._depth -= 1
        if alias and id(node) not in self._sizes:
            raise _refusal("an alias refers to itself", mark)
        if parent is None and isinstance(node, yaml.MappingNode):
            _join_pasted(node, self)
        if not alias and isinstance(node, yaml.SequenceNode):
            _mark_groups(node)
        if not alias and node is not None:
            self._sizes[id(node)] = self._measure(node)
            _check(*self._sizes[id(node)], mark)
        return node

    def _measure(self, node: yaml.Node) -> tuple[int, int]:
        children = node.value if isinstance(node, yaml.CollectionNode) else []
        if isinstance(node, yaml.MappingNode):
            self._refuse_repeats(node)
            children = [part for pair in children for part in pair]
        sizes = [self._sizes[id(child)] for child in children]
        return 1 + max((d for d, _ in sizes), default=0), 1 + sum(n for _, n in sizes)

    def _refuse_repeats(self, node: yaml.MappingNode) -> None:
        lines: dict[Any, int] = {}
        for key, _ in node.value:
            if not isinstance(key, yaml.ScalarNode):
                raise _refusal("a key must be a word or a number", key.start_mark)
            number = key.tag.endswith(("int", "float"))
            name = self.construct_object(key) if number else key.value
            if name in lines:
                problem = f'the key "{key.value}" is repeated from line {lines[name]}'
                raise _refusal(problem, key.start_mark)
            lines[name] = key.start_mark.line + 1


for _tag, _pattern in _SCALARS.items():
    _Loader.add_implicit_resolver(_tag, re.compile(rf"(?:{_pattern})\Z"), None)
_Loader.add_constructor("tag:yaml.org,2002:int", lambda _, node: _typed(int(node.value), node))
_Loader.add_constructor(
    "tag:yaml.org,2002:float", lambda _, node: _typed(float(node.value.replace("_", "")), node)
)
_Loader.add_constructor(
    "!percent", lambda _, node: _typed(float(node.value.rstrip(" %") + "e-2"), node)
)


_Loader.add_constructor("tag:yaml.org,2002:str", lambda loader, node: _text(loader, node))


def _mark_groups(items: yaml.SequenceNode) -> None:
    """Mark each item of a list that could be the thousands of the one before, as in `[350,000]`."""
    for before, item in pairwise(items.value):
        touching = item.start_mark.index == before.end_mark.index + 1
        if touching and all(isinstance(x, yaml.ScalarNode) and not x.style for x in (before, item)):
            written = f"{getattr(before, 'grouped', before.value)},{item.value}"
            if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?( .*)?", written):
                item.grouped = written


def _text(loader: Any, node: Any) -> str:
    text = loader.construct_scalar(node)
    if not hasattr(node, "grouped"):
        return text
    marked = _GroupedText(text)
    marked.grouped = node.grouped
    return marked


class _GroupedText(str):
    grouped: str


class _TypedInt(int):
    typed: str
    grouped: str


class _TypedFloat(float):
    typed: str
    grouped: str


def _join_pasted(document: yaml.MappingNode, loader: _Loader) -> None:
    """Join the blocks of each key whose entries a what-if panel gives for pasting.

    An entry's name may still not be repeated.
    """
    sizes = loader._sizes
    names = [key.value for key, _ in document.value if isinstance(key, yaml.ScalarNode)]
    for name in dict.fromkeys(x for x in names if x == _PASTED or x.endswith(ADDING)):
        blocks = [pair for pair in document.value if pair[0].value == name]
        filled = [value for _, value in blocks if not value.tag.endswith("null")]
        if len(blocks) > 1 and filled and all(isinstance(x, yaml.MappingNode) for x in filled):
            joined = yaml.MappingNode(filled[0].tag, [pair for x in filled for pair in x.value])
            loader._refuse_repeats(joined)
            sizes[id(joined)] = (
                max(sizes[id(x)][0] for x in filled),
                sum(sizes[id(x)][1] for x in filled),
            )
            others = [pair for pair in document.value if pair[0].value != name]
            document.value = [*others, (blocks[0][0], joined)]


def _typed(value: float, node: yaml.Node) -> float:
    """A number that remembers how it was `typed`, such as 01 or 1.10, in case text was meant.

    If it could be the thousands of the item before it, `grouped` is the two as they were written.
    """
    grouped = getattr(node, "grouped", "")
    if str(value) == node.value and not grouped:
        return value
    number = _TypedInt(value) if isinstance(value, int) else _TypedFloat(value)
    number.typed, number.grouped = node.value, grouped
    return number


def _check(depth: int, nodes: int, mark: yaml.Mark) -> None:
    if depth > MOST_DEPTH:
        raise _refusal(f"nested more than {MOST_DEPTH} levels deep", mark)
    if nodes > MOST_NODES:
        raise _refusal(f"more than {MOST_NODES:,} values, once aliases are expanded", mark)


def _refusal(problem: str, mark: yaml.Mark) -> yaml.MarkedYAMLError:
    return yaml.MarkedYAMLError(problem=problem, problem_mark=mark)


@lru_cache(16)
def _parsed(text: str) -> Any:
    """A build reads each parameter file several times."""
    return yaml.load(text, _Loader)


def parse_yaml(text: str, name: str) -> Any:
    """The value of a YAML text. `name` says where it came from, for errors."""
    try:
        return deepcopy(_parsed(text))
    except yaml.MarkedYAMLError as error:
        place = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        problem = ", ".join(part for part in (error.context, error.problem) if part)
        if "'\\t'" in problem:
            problem = "a tab is not allowed here; use spaces"
        if opened := _left_open(error, text):
            raise UserError(f"{name}, {opened}") from None
        raise UserError(f"{name}{place}: {problem}") from None
    except (yaml.YAMLError, ValueError) as error:
        raise UserError(f"{name}: not valid YAML: {str(error).splitlines()[0]}") from None


def _left_open(error: yaml.MarkedYAMLError, text: str) -> str:
    """The line on which a quote or a bracket was opened and never closed, if that is the fault."""
    lines, start, end = text.splitlines(), error.context_mark, error.problem_mark
    kind = next((x for words, x in _OPENERS.items() if words in (error.context or "")), "")
    number = start.line if kind and start and end and end.line > start.line else None
    # A quote that is left open ends at the next one, and the parser stumbles only after that.
    for token in _tokens(text):
        in_quotes = isinstance(token, yaml.ScalarToken) and token.style in ("'", '"')
        if in_quotes and end and token.start_mark.line < token.end_mark.line == end.line:
            kind, number = "quote", token.start_mark.line
    if kind == "quote" and start and number is None:
        number = start.line
    if number is None or number >= len(lines) or "escape" in (error.problem or ""):
        return ""
    quoted = lines[number].strip()[:120]
    return f"line {number + 1}: a {kind} opens here and is not closed\n    {quoted}"


def _tokens(text: str) -> Iterator[Any]:
    """Those that come before a fault."""
    scanner = yaml.SafeLoader(text)
    try:
        while token := scanner.get_token():
            yield token
    except yaml.YAMLError:
        yield from scanner.tokens


def parse_mapping(data: bytes, name: str) -> dict[str, Any]:
    """The `name: value` pairs of a YAML file's content."""
    value = parse_yaml(decode(data, name), name)
    if not isinstance(value, dict):
        raise UserError(f'{name}: expected lines of the form "name: value"')
    return {str(key): item for key, item in value.items()}


def read_nodes(path: Path) -> yaml.Node | None:
    """A valid file's tree, in which each part knows its line."""
    tree: yaml.Node | None = yaml.compose(decode(read_bytes(path, MOST_BYTES), str(path)), _Loader)
    return tree


def read_mapping(path: Path) -> dict[str, Any]:
    """The `name: value` pairs of a YAML file."""
    return parse_mapping(read_bytes(path, MOST_BYTES), str(path))
