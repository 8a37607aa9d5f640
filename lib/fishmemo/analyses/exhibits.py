"""Each notebook's `exhibits` module gives the arguments of `memo.table` and `memo.figure`.

A table's exhibit is its frame, with its notes and its audit. The notebook adds the caption and
lists the columns: `memo.table(exhibits.kill(kill, audit), caption="Removals.", values=["kept"])`.
Headings and formats are in `fishmemo.headings`, unless a table means something else by a name.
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


def table(
    data: pd.DataFrame,
    label: str,
    rows: Sequence[str],
    values: Sequence[str],
    **layout: Any,
) -> Exhibit:
    """`values` are the columns that print if the notebook lists none.

    Those that are `hidden`, or that `data` lacks, are left out even if it lists them. `units` fill
    the blanks in the headings.
    """
    hidden, units = layout.pop("hidden", ()), layout.pop("units", {})
    absent = [name for name in values if name in hidden or name not in data]
    shown = data.assign(**dict.fromkeys(absent, float("nan")))
    shown.attrs |= units
    saved = {"csv": data} if absent else {}
    return {"data": shown, "label": label, "rows": rows, "values": values} | saved | layout


def under(group: str, **titles: str) -> dict[str, Any]:
    """The `titles` of columns that share a group header."""
    return {name: (group, title) for name, title in titles.items()}


def figure(drawing: Figure, label: str, alt: str) -> Exhibit:
    """`alt` is plain text."""
    return {"drawing": drawing, "label": label, "alt": escape(alt)}
