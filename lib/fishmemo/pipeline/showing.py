"""Inside the kernel: have frames, figures and charts shown in forms that a page can hold."""

import sys
from collections.abc import Callable
from functools import partial
from typing import Any

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.container import Container
from matplotlib.figure import Figure

from fishmemo.errors import NotebookError
from fishmemo.memo.figures import plain_figure
from fishmemo.memo.other_frames import as_pandas, is_other_frame
from fishmemo.memo.tables import plain_table


def install(shell: Any) -> None:
    """Set up an IPython shell."""
    bundles = shell.display_formatter.mimebundle_formatter
    for kind, show in (
        (Figure, plain_figure),
        (pd.DataFrame, plain_table),
        (pd.Series, plain_table),
    ):
        bundles.for_type(kind, partial(_shown, show))
    usual, enable = shell.display_formatter.format, shell.enable_matplotlib

    def formatted(value: Any, *given: Any, **named: Any) -> Any:
        if _is_echo(value):
            return {}, {}
        if is_other_frame(value):
            return usual(as_pandas(value), *given, **named)
        if type(value).__module__.startswith("altair.") and hasattr(value, "to_html"):
            return {"application/vnd.vegalite.v5+json": _chart(value)}, {}
        return usual(value, *given, **named)

    shell.display_formatter.format = formatted
    # A build has no screen, so whatever backend a notebook asks for, its figures come inline.
    shell.enable_matplotlib = lambda gui=None: enable("inline")
    matplotlib.use = lambda *_, **__: None


def _shown(show: Callable[[Any], Any], value: Any) -> Any:
    try:
        return show(value)
    except NotImplementedError as error:
        # IPython takes this error to mean that the value's name will do in its place.
        raise NotebookError(f"a {type(value).__name__} cannot be shown: {error}") from None


def _chart(chart: Any) -> dict[str, Any]:
    with sys.modules["altair"].data_transformers.enable("default", max_rows=None):
        return chart.to_dict()


def _is_echo(value: Any) -> bool:
    """Whether a value is only what a plotting call gives back."""
    if isinstance(value, Artist | Container):
        return not isinstance(value, Figure)
    if isinstance(value, np.ndarray):
        value = list(value.flat) if value.dtype == object else []
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, list | tuple):
        # A histogram gives its counts beside its bars, and `plt.xticks` its places.
        rest = [item for item in value[:100] if not _is_echo(item)]
        plain = all(
            isinstance(x, np.ndarray | Figure) or (isinstance(x, list) and not x) for x in rest
        )
        return plain and len(rest) < len(value[:100])
    return type(value).__module__.startswith(
        ("matplotlib.colorbar", "seaborn.axisgrid", "seaborn.matrix")
    )
