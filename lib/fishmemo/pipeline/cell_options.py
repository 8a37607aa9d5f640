"""Quarto's options at the top of a code cell, such as `#| include: false`."""

import re
from collections.abc import Iterator
from itertools import takewhile

# A formatter puts a space after the `#`, which Quarto allows.
_MARK = re.compile(r"# ?\|")
_OPTION = re.compile(r"# ?\| ?[\"']?([A-Za-z][\w.-]*)[\"']?\s*[:=]\s*(.*?)\s*(#.*)?")
_CONTINUED = re.compile(r"# ?\|(\s\s.*| -.*|\s*)")
_FALSE, _TRUE = ("false", "no", "off"), ("true", "yes", "on")
# The tag that does what each option does when it is false. nbclient knows the last.
SKIPPED = "skip-execution"
_TAGS = {"include": "remove-cell", "output": "remove-output", "eval": SKIPPED}
# Code and Python's warnings are never printed, and an error always stops the build.
_ALREADY_FALSE = ("echo", "warning", "message", "error")
_NO_CHANGE = re.compile(r"cache|code-[\w-]+|label")


def tags_for(source: str) -> list[str]:
    """The tags that stand for a cell's options."""
    return [_TAGS[name] for name, value in _options(source) if name in _TAGS and value in _FALSE]


def warnings_on(source: str) -> Iterator[str]:
    """A warning for each option that would change Quarto's page, and that we do not honor."""
    at_top = list(_options(source))
    for name, value in at_top:
        is_honored = name in _TAGS and value in (*_FALSE, *_TRUE)
        is_as_usual = name in _ALREADY_FALSE and value in _FALSE
        if not (is_honored or is_as_usual or _NO_CHANGE.fullmatch(name)):
            yield (
                f'the cell option "{name}: {value}" is not honored. Only "include", "output" and '
                '"eval" are, as true or false. memo.table and memo.figure take captions.'
            )
    for line in takewhile(_MARK.match, source.strip().splitlines()):
        if not (_OPTION.fullmatch(line) or _CONTINUED.fullmatch(line)):
            yield f'the cell option "{line}" is not understood. Write one a line, as "name: value".'
    every = [match for line in source.splitlines() if (match := _OPTION.fullmatch(line))]
    for match in every[len(at_top) :]:
        yield f'the cell option "{match[1]}" is not honored. Move it to the top of the cell.'


def _options(source: str) -> Iterator[tuple[str, str]]:
    for line in takewhile(_MARK.match, source.strip().splitlines()):
        if match := _OPTION.fullmatch(line):
            yield match[1], match[2].strip("\"'").casefold()
