"""Run a notebook in this process, quickly enough to try it once for each of its parameters."""

import json
import re
import sys
import types
import warnings
from contextlib import contextmanager
from dataclasses import dataclass, field
from unittest import mock

import IPython.display

from fishmemo import exchange
from fishmemo.errors import UserError
from fishmemo.inputs import settled
from fishmemo.memo import figures
from fishmemo.memo.prose import NotYetDefinedError, fill


@dataclass
class Run:
    """What a memorandum would hold outside its provenance: its results, and its sentences."""

    results: list = field(default_factory=list)
    sentences: list = field(default_factory=list)
    unused: set = field(default_factory=set)
    refusal: str = ""

    def show(self, bundle, raw):
        if table := bundle.get(exchange.TABLE):
            self.results.append(_rounded(table["csv"]))
            self.sentences.append(_rounded(json.dumps(table)))
        elif figure := bundle.get(exchange.FIGURE):
            self.results.append(figure["svg"])
            self.sentences.append(figure["caption"] + figure["alt"])
        elif exchange.UNUSED in bundle:
            self.unused |= set(bundle[exchange.UNUSED])
        else:
            self.sentences.append(repr(bundle))


def _rounded(text):
    """Text without the last digits of its numbers, which another order of sums would change."""
    return re.sub(
        r"-?\d+(\.\d+)?e-\d+|-?\d+\.\d{7,}", lambda x: f"{round(float(x[0]), 6) + 0:.8g}", text
    )


def _points(drawing, label, caption, alt):
    """A figure by the points of its lines, since drawing it would take most of the time."""
    lines = [
        _rounded(str(line.get_xydata().tolist())) for axes in drawing.axes for line in axes.lines
    ]
    return {exchange.FIGURE: {"svg": lines, "caption": caption, "alt": alt}}


def run(notebook, values, before=None):
    """It stops as soon as it knows what is unused, and a result differs from those `before`."""
    found, main, watch = Run(), types.ModuleType("__main__"), settled.Watch()
    with (
        _as_main(main),
        mock.patch.object(IPython.display, "display", found.show),
        mock.patch.object(figures, "_bundle", _points),
        warnings.catch_warnings(action="ignore"),
    ):
        try:
            _run_cells(json.loads(notebook)["cells"], vars(main), values, found, before)
        except UserError as error:
            found.refusal = str(error)
    # As in a build, the whole run decides this.
    found.unused = found.unused - {"reading"} if watch.used else found.unused | {"reading"}
    return found


@contextmanager
def _as_main(module):
    """`mock.patch.dict` would also forget every module that was first imported meanwhile."""
    before, sys.modules["__main__"] = sys.modules["__main__"], module
    try:
        yield
    finally:
        sys.modules["__main__"] = before


def _run_cells(cells, variables, values, found, before):
    sources, waiting = ["".join(cell["source"]) for cell in cells], []
    for index, (cell, source) in enumerate(zip(cells, sources, strict=True)):
        if cell["cell_type"] == "markdown":
            try:
                found.sentences.append(fill(source))
            except NotYetDefinedError:
                waiting.append(source)
        elif not source.startswith("memo.what_if("):
            exec(source, variables)
        if "parameters" in cell["metadata"].get("tags", ()):
            variables.update(values)
        knows_unused = not any("memo.unused(" in later for later in sources[index + 1 :])
        if before and knows_unused and found.results != before.results[: len(found.results)]:
            return
    found.sentences += map(fill, waiting)
