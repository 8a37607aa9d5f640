"""Work out the printed numbers that follow from others, such as those in a document's text."""

from collections.abc import Callable, Mapping
from fnmatch import filter as matching
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from jinja2 import StrictUndefined
from jinja2.sandbox import SandboxedEnvironment

from fishmemo.errors import UserError
from fishmemo.memo.source import PLACE, Source


def evaluate(
    source: Source, results: Mapping[str, float], variables: Mapping[str, Any]
) -> pd.Series:
    """The value of each `formula`, on the scale of print.

    A formula is a Jinja expression in the notebook's variables, `exp`, `log`, `printed(table, row,
    column)` and `computed(quantity)`. Those two give an array if a pattern fits several numbers.
    """
    cells = source.printed
    names, values = {**variables, **functions(source, results)}, {}
    for row, formula in cells["formula"][cells["formula"] != ""].items():
        try:
            values[row] = float(compiled(formula)(names))
        except LookupError:
            values[row] = np.nan
        except Exception as error:
            raise UserError(f'{source.file}, row {row}, column "formula": {error}') from None
    return pd.Series(values, dtype=float).reindex(cells.index) * cells["scale"]


def functions(source: Source, results: Mapping[str, float]) -> dict[str, Callable[..., Any]]:
    """The functions that a formula may call."""
    cells = source.printed
    places = map("|".join, zip(*(cells[name].tolist() for name in PLACE), strict=True))
    shown = dict(zip(places, cells["published"] / cells["scale"], strict=True))
    return {
        "printed": lambda *place: _picked(shown, "|".join(map(str, place))),
        "computed": lambda quantity: _picked(results, quantity),
        "exp": np.exp,
        "log": np.log,
    }


@cache
def compiled(formula: str) -> Callable[..., Any]:
    """A formula as a function of the names that it uses."""
    environment = SandboxedEnvironment(undefined=StrictUndefined)
    return environment.compile_expression(formula, undefined_to_none=False)


def _picked(values: Mapping[str, float], pattern: str) -> Any:
    if pattern in values:
        return np.float64(values[pattern])
    if not (names := matching(values, pattern)):
        raise KeyError(pattern)
    return np.array([values[name] for name in names])
