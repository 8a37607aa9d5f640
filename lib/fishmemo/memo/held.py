"""Find a printed number where a memorandum holds it: in a parameter, or in a file that one names.

An address is a parameter and its keys, `growth/b0`, or a parameter that names a table or its
folder, then the first cells of a row and a column: `summaries/area_rates.csv|state waters|kept`.
"""

import csv
import math
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from fishmemo.inputs.text import decode, read_bytes

_NUMBER = re.compile(r"-?\d[\d,]*(?:\.\d+)?(?:[eE][-+]?\d+)?%?")


class Holdings:
    """The numbers in a notebook's parameters, and in the CSV files that they name."""

    def __init__(self, parameters: Mapping[str, Any]) -> None:
        self.parameters = parameters
        self.tables: dict[Path, list[list[str]]] = {}
        self._rows: dict[tuple[Path, int], dict[tuple[str, ...], list[str]]] = {}

    def value(self, addresses: str, expected: float) -> float:
        """What is held, or NaN if nothing is. Of addresses joined by `&`, the worst speaks."""
        found = []
        for address in addresses.split(" & "):
            try:
                holder, key = self.locate(address)
                found.append(_number(holder[key], expected))
            except (LookupError, TypeError):
                return math.nan
        return max(found, key=lambda x: math.inf if math.isnan(x) else abs(x - expected))

    def locate(self, address: str) -> tuple[Any, Any]:
        """The container that an address points into, and the key."""
        path, *cell = address.split("|")
        key: Any
        key, *steps = path.split("/")
        holder: Any = self.parameters
        while steps and not isinstance(holder[key], Path):
            holder, step = holder[key], steps.pop(0)
            key = int(step) if step.isdigit() and step not in holder else step
        if not cell:
            return holder, key
        file, (*first, column) = Path(holder[key], *steps), cell
        if file not in self.tables:
            text = decode(read_bytes(file), str(file))
            self.tables[file] = list(csv.reader(text.splitlines()))
        header, *rows = self.tables[file]
        if (file, len(first)) not in self._rows:
            self._rows[file, len(first)] = {tuple(row[: len(first)]): row for row in rows}
        return self._rows[file, len(first)][tuple(first)], {x: i for i, x in enumerate(header)}[
            column
        ]


def _number(held: Any, expected: float) -> float:
    """A number, or of those in a text the one nearest to that expected."""
    if not isinstance(held, str):
        return float(held)
    texts = (text.replace(",", "") for text in _NUMBER.findall(held))
    numbers = [float(x[:-1]) / 100 if x.endswith("%") else float(x) for x in texts]
    return min(numbers, key=lambda x: abs(x - expected), default=math.nan)
