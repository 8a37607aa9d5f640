"""Give a message the file and line of the value that it is about.

A check, in the build or in a notebook, names only the parameter, and any key or item within it.
The value may come from any of the files that the parameter file extends.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import dropwhile
from pathlib import Path
from typing import NamedTuple

import yaml

from fishmemo.errors import UserError
from fishmemo.inputs.text import decode, read_bytes
from fishmemo.inputs.yaml_file import ADDING, read_nodes
from fishmemo.pipeline.declarations import present_names
from fishmemo.pipeline.reports import Report
from fishmemo.pipeline.shared import layers
from fishmemo.workspace import portable

_ABOUT_ONE = re.compile(
    r'(?P<file>.+?\.ya?ml)[,:] (?P<rest>(?P<unknown>unknown )?(?:parameter )?"(?P<name>[^"]+)"'
    r'(?P<steps>(?:, key "[^"]*"|, item \d+)*)(?:[:.].*)?)'
)
_STEP = re.compile(r', key "([^"]*)"|, item (\d+)')


class _Entry(NamedTuple):
    """A key in a file, its value, and the present name of the parameter that it sets or adds to."""

    name: str
    file: Path
    key: yaml.Node
    value: yaml.Node


class Origins:
    """Where each of a report's values stands."""

    def __init__(self, report: Report) -> None:
        self._report = report
        try:
            files = list(layers(report.file, report.workspace))
        except UserError:
            files = [report.file]
        self._present: dict[str, str] = {}
        with suppress(UserError):
            self._present = present_names(report.notebook(report.settings()))
        self._entries: list[_Entry] = []
        for file in files:
            with suppress(UserError, yaml.YAMLError, ValueError):
                if isinstance(tree := read_nodes(file), yaml.MappingNode):
                    # What a file adds comes after what it sets, wherever it is written.
                    pairs = sorted(tree.value, key=lambda pair: pair[0].value.endswith(ADDING))
                    for key, value in pairs:
                        name = key.value.removesuffix(ADDING)
                        self._entries += [_Entry(self._present.get(name, name), file, key, value)]

    def placed(self, message: str) -> str:
        """The message with a file and line for each parameter that it blames."""
        return "\n".join(map(self._placed_line, message.split("\n")))

    def of_text(self, typed: str) -> str:
        """The place of the first value that holds some text, or "" if none does."""
        for name in dict.fromkeys(entry.name for entry in self._entries):
            for _, file, _, value in self._in_effect(name):
                for part in (x for x in _scalars(value) if typed in x.value):
                    line = _line_with(re.compile(re.escape(typed)), part, file)
                    return f'{self._place(file, line)}, parameter "{name}"'
        return ""

    def where_set(self, names: Sequence[str]) -> str:
        """An indented line for each of these parameters that a file sets."""
        entries = {name: some[0] for name in names if (some := self._in_effect(name))}
        return "".join(
            f'\n    "{name}" is set in {self._place(x.file, x.key.start_mark.line)}'
            for name, x in entries.items()
        )

    def _placed_line(self, line: str) -> str:
        about = _ABOUT_ONE.fullmatch(line)
        entries = self._in_effect(about["name"], about["file"]) if about else []
        if about and entries:
            steps = [key or int(item or 0) for key, item in _STEP.findall(about["steps"])]
            reached = [(entry.file, _path_down(entry, steps)) for entry in entries]
            file, path = max(reached, key=lambda pair: len(pair[1]))
            line_number = path[-1].start_mark.line
            if undefined := re.search(r"'(\w+)' is undefined", about["rest"]):
                used = re.compile(rf"(?:\{{[{{%]|\[\[)[^}}]*\b{undefined[1]}\b")
                line_number = _line_with(used, entries[0].value, entries[0].file)
            place = self._place(file, line_number)
            return f"{place}{':' if about['unknown'] else ','} {about['rest']}"
        if line.startswith(f"{self._report.shown}: "):
            return line + self.where_set(re.findall(r'"(\w+)"', line))
        return line

    def _in_effect(self, name: str, blamed: str = "") -> list[_Entry]:
        """The entries that make up a parameter's value, with the last that was read first.

        If a message has `blamed` a shared file, the files after that one are left out.
        """
        name = self._present.get(name, name)
        if name in (self._present.get(x, x) for x in self._report.overrides):
            return []
        latest_first, found = self._entries[::-1], []
        if blamed not in ("", self._report.shown):
            root = self._report.workspace
            latest_first = list(dropwhile(lambda x: portable(x.file, root) != blamed, latest_first))
        for entry in latest_first:
            if entry.name == name:
                found.append(entry)
                if not entry.key.value.endswith(ADDING):
                    break
        return found

    def _place(self, file: Path, line: int) -> str:
        """`line` counts from 0, as YAML's marks do."""
        return f"{portable(file, self._report.workspace)}, line {line + 1}"


def placed(report: Report, message: str) -> str:
    """A message about a report, with a file and line for each parameter that it blames."""
    return Origins(report).placed(message) if re.search(r'\.ya?ml[,:] .*"', message) else message


@contextmanager
def placing(report: Report) -> Iterator[None]:
    """Give any error about a report's parameters their files and lines."""
    try:
        yield
    except UserError as error:
        raise UserError(placed(report, str(error))) from None


def _path_down(entry: _Entry, steps: Sequence[str | int]) -> list[yaml.Node]:
    """An entry's key, and the node of each key or item in turn, for as many as it has."""
    path, node = [entry.key], entry.value
    for step in steps:
        inner: dict[str | int, tuple[yaml.Node, yaml.Node]] = {}
        if isinstance(node, yaml.MappingNode):
            inner = {key.value: (key, value) for key, value in node.value}
        elif isinstance(node, yaml.SequenceNode):
            inner = {number: (item, item) for number, item in enumerate(node.value, 1)}
        if step not in inner:
            break
        start, node = inner[step]
        path.append(start)
    return path


def _scalars(node: yaml.Node) -> Iterator[yaml.Node]:
    if isinstance(node, yaml.ScalarNode):
        yield node
        return
    for item in node.value:
        yield from _scalars(item[1] if isinstance(node, yaml.MappingNode) else item)


def _line_with(words: re.Pattern[str], text: yaml.Node, file: Path) -> int:
    """The line of a long text on which some words stand, or else its first."""
    lines = decode(read_bytes(file), str(file)).split("\n")
    own = range(text.start_mark.line, min(text.end_mark.line + 1, len(lines)))
    return next((number for number in own if words.search(lines[number])), text.start_mark.line)
