"""Each notebook's `exhibits` module gives the arguments of `memo.table` and `memo.figure`.

The notebook adds the caption: `memo.table(**exhibits.landings(landed), caption="Landings.")`.
"""

from collections.abc import Sequence
from typing import Any, Protocol

import pandas as pd
from matplotlib.figure import Figure

from fishmemo.exchange import escape

Exhibit = dict[str, Any]


class Auditor(Protocol):
    """What compares results with print, as `memo.Audit` does."""

    citation: str

    def compare(
        self,
        quantity: str,
        results: pd.DataFrame,
        keys: Sequence[str] = (),
        value: str | None = None,
        repeated: pd.DataFrame | None = None,
    ) -> pd.Series: ...

    def compare_values(self, **results: float) -> None: ...


def table(data: pd.DataFrame, label: str, **layout: Any) -> Exhibit:
    return {"data": data, "label": label, **layout}


def figure(drawing: Figure, label: str, alt: str) -> Exhibit:
    """`alt` is plain text."""
    return {"drawing": drawing, "label": label, "alt": escape(alt)}
