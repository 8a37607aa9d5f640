"""The text that R's `dput` writes, and that other programs imitate. Nothing in it is evaluated."""

import re
from math import prod
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.errors import UserError

MOST_DEPTH = 30
# All the ranges of a file, such as 1:5, may stand for this many numbers.
MOST_RANGED = 1_000_000

_SPACE = r"(?:\s++|\#[^\n]*+)*+"
_TOKEN = re.compile(
    _SPACE
    + r"""(?:(?P<missing>[-+]?(?:1\.\#[A-Z]+\w*(?:[-+]\d+)?
    |nan(?:\(\w*\))?|NaN|NA(?:_\w+_)?|[iI]nf)(?![\w.]))
    |(?P<range>-?\d{1,9}L?:-?\d{1,9}L?)
    |(?P<number>[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?)L?
    |"(?P<text>(?:[^"\\\n]|\\.)*+)"|'(?P<single>[^'\n]*+)'|`(?P<quoted>[^`\n]*+)`
    |(?P<word>[A-Za-z.][\w.]*+)|(?P<mark>[(),=])|(?P<end>\Z))""",
    re.VERBOSE | re.ASCII,
)
_PLAIN_NUMBERS = re.compile(r"[-+\d.eE,\s]++\)", re.ASCII)
_WORDS = {"NULL": None, "TRUE": 1.0, "T": 1.0, "FALSE": 0.0, "F": 0.0}
_EMPTY = ("numeric", "integer", "character", "logical")


def read_dump(path: Path, text: str) -> Any:
    """A list as a dict, a matrix or data frame as a frame, and a vector as a series or an array.

    Anything that is not a finite number, where one should be, is NaN.
    """
    parser = _Parser(text, path)
    value = parser.value(0)
    parser.expect("end", "the end of the file")
    return value


class _Parser:
    def __init__(self, text: str, path: Path) -> None:
        self.text, self.path, self.ranged = text, path, 0
        self.start = self.end = 0
        self.kind = self.word = ""
        self.advance()

    def error(self, problem: str, at: int | None = None) -> UserError:
        line = self.text.count("\n", 0, self.start if at is None else at) + 1
        return UserError(f"{self.path}, line {line}: {problem}")

    def advance(self) -> str:
        """The current token's text, after moving to the next."""
        passed, match = self.word, _TOKEN.match(self.text, self.end)
        if match is None:
            self.start = re.compile(_SPACE).match(self.text, self.end).end()  # type: ignore[union-attr]
            raise self.error(
                f"cannot read {self.text[self.start :][:20].splitlines()[0]!r}. The file is "
                "damaged or cut short."
            )
        kind = str(match.lastgroup)
        self.start, self.end, self.word = match.start(kind), match.end(), match[kind]
        self.kind = {"mark": self.word, "single": "text"}.get(kind, kind)
        return passed

    def expect(self, kind: str, words: str) -> None:
        if self.kind != kind:
            cut = "the file ends here, so it was cut short"
            raise self.error(
                cut if self.kind == "end" else f'expected {words}, found "{self.word[:30]}"'
            )
        self.advance()

    def value(self, depth: int) -> Any:
        kind, at = self.kind, self.start
        if kind not in ("missing", "range", "number", "text", "word"):
            self.expect("value", "a value")
        word = self.advance()
        if kind == "text":
            return word
        if kind == "range":
            return self._range(word, at)
        if kind != "word":
            return float(word) if kind == "number" and np.isfinite(float(word)) else np.nan
        if word in _WORDS:
            return _WORDS[word]
        return self._call(word, at, depth)

    def _range(self, word: str, at: int) -> np.ndarray:
        """The numbers that a range such as `1:5` stands for."""
        first, last = map(int, word.replace("L", "").split(":"))
        self.ranged += abs(last - first)
        if self.ranged > MOST_RANGED:
            raise self.error(f"the ranges stand for more than {MOST_RANGED:,} numbers", at)
        return np.linspace(first, last, abs(last - first) + 1)

    def _call(self, word: str, at: int, depth: int) -> Any:
        """The data that a call such as `c(...)` or `list(...)` builds. `word` is its name."""
        if word not in ("c", "list", "structure", *_EMPTY):
            raise self.error(f'expected data, found "{word[:30]}"', at)
        if depth >= MOST_DEPTH:
            raise self.error(f"nested more than {MOST_DEPTH} deep", at)
        if word == "c" and (numbers := self._plain_numbers()) is not None:
            return numbers
        arguments = self._arguments(depth + 1)
        try:
            return _built(word, arguments)
        except (ValueError, TypeError, IndexError, OverflowError):
            raise self.error(
                "the values that start here do not fit their names or dimensions", at
            ) from None

    def _plain_numbers(self) -> np.ndarray | None:
        """The short way through the long vectors that make up most of a file."""
        if self.kind != "(" or not (match := _PLAIN_NUMBERS.match(self.text, self.end)):
            return None
        try:
            numbers = np.array([*map(float, match[0][:-1].split(","))])
        except ValueError:
            return None
        self.end = match.end()
        self.advance()
        return np.where(np.isfinite(numbers), numbers, np.nan)

    def _arguments(self, depth: int) -> list[tuple[str, Any]]:
        self.expect("(", '"("')
        found: list[tuple[str, Any]] = []
        while self.kind != ")":
            if found:
                self.expect(",", '"," or ")"')
            name, ahead = "", _TOKEN.match(self.text, self.end)
            if (
                self.kind in ("word", "text", "quoted", "missing")
                and ahead
                and ahead["mark"] == "="
            ):
                name, _ = self.advance(), self.advance()
            found.append((name, self.value(depth)))
        self.advance()
        return found


def _built(call: str, arguments: list[tuple[str, Any]]) -> Any:
    names, values = [x for x, _ in arguments], [x for _, x in arguments]
    if call == "structure":
        return _structured(values[0], {name.lstrip(".").lower(): x for name, x in arguments[1:]})
    if call == "list":
        return dict(arguments) if values and all(names) else values
    if call in _EMPTY or not values:
        return np.array([])
    flat = [x for value in values for x in np.atleast_1d(value).tolist()]
    vector = np.array(flat, dtype=object if any(isinstance(x, str) for x in flat) else float)
    return pd.Series(vector, names) if all(names) else vector


def _labels(given: Any, count: int) -> pd.Index:
    """Names as numbers, if they all are."""
    if given is None:
        return pd.RangeIndex(count)
    names = pd.Index(np.atleast_1d(given))
    if len(names) != count:
        raise ValueError
    numbers = pd.to_numeric(names, errors="coerce")
    return names if numbers.hasnans else numbers.astype(int if (numbers % 1 == 0).all() else float)


def _structured(value: Any, attributes: dict[str, Any]) -> Any:
    names = attributes.get("names")
    if isinstance(value, dict | list):
        items = list(value.values()) if isinstance(value, dict) else value
        if names is not None:
            keys = np.atleast_1d(names).tolist()
            # A name that is repeated has left one entry, as R's own lookup would find.
            value = (
                value
                if isinstance(value, dict) and len(value) == len(set(keys)) < len(keys)
                else dict(zip(keys, items, strict=True))
            )
        if "row.names" not in attributes or not isinstance(value, dict):
            return value
        frame = pd.DataFrame({name: np.atleast_1d(np.asarray(x)) for name, x in value.items()})
        rows = np.atleast_1d(attributes["row.names"])
        # R writes the names 1 to n as c(NA, -n).
        return frame if pd.isna(rows[:1]).any() else frame.set_axis(_labels(rows, len(frame)))
    vector = np.atleast_1d(np.asarray(value))
    if "dim" not in attributes:
        return vector if names is None else pd.Series(vector, _labels(names, len(vector)))
    shape = [int(x) for x in np.atleast_1d(attributes["dim"])]
    if prod(shape) != len(vector) or min(shape) < 0 or max(shape) > max(len(vector), 1000):
        raise ValueError
    array = vector.reshape(shape, order="F")
    if len(shape) != 2:
        return array
    given = attributes.get("dimnames") or [None, None]
    rows, columns = given.values() if isinstance(given, dict) else given
    return pd.DataFrame(array, _labels(rows, shape[0]), _labels(columns, shape[1]))
