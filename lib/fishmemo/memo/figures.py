"""Figures for a memorandum."""

from __future__ import annotations

import io
import re
import warnings
from typing import TYPE_CHECKING, Any

from fishmemo import exchange
from fishmemo.errors import NotebookError
from fishmemo.formats import listing
from fishmemo.memo.prose import fill, fill_plain
from fishmemo.memo.session import checked_label, show

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def figure(drawing: Figure, label: str, caption: str, *, alt: str = "") -> None:
    """Show a numbered figure, which prose cites as `@fig-<label>`.

    Parameters
    ----------
    caption
        Markdown, with Jinja expressions as in prose.
    alt
        What the figure shows, for a reader who cannot see it. It is an error to leave it out.
    """
    if not alt.strip():
        raise NotebookError(
            f'the figure "{label}" has no alt text. Say what it shows with alt="...".'
        )
    show(_bundle(drawing, checked_label(label), fill(caption), " ".join(fill_plain(alt).split())))
    if drawing.canvas.manager is not None:
        from matplotlib import pyplot

        pyplot.close(drawing)


def plain_figure(drawing: Figure) -> dict[str, Any]:
    """The output for a figure that a cell shows by itself. Its alt text comes from its labels."""
    panels = [_describe(axes) for axes in drawing.axes if axes.has_data()]
    alt = " ".join(filter(None, [drawing.get_suptitle(), *panels])) or "An empty chart."
    return _bundle(drawing, "", "", alt)


def _describe(axes: Axes) -> str:
    title = "".join(axes.get_title(side) for side in ("left", "center", "right"))
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    series = axes.get_legend_handles_labels()[1]
    return (
        f"{title + ': chart' if title else 'Chart'} of {axes.get_ylabel() or 'values'} from "
        f"{bottom:.3g} to {top:.3g} against {axes.get_xlabel() or 'values'} from {left:.4g} to "
        f"{right:.4g}{', for ' + listing(series) if series else ''}."
    )


def _bundle(drawing: Figure, label: str, caption: str, alt: str) -> dict[str, Any]:
    from matplotlib import rc_context

    buffer = io.StringIO()
    with (
        warnings.catch_warnings(),
        rc_context({"svg.hashsalt": "fishmemo", "svg.fonttype": "path"}),
    ):
        warnings.filterwarnings("error", "Glyph .* missing")
        try:
            drawing.savefig(buffer, format="svg", metadata={"Date": None, "Creator": None})
        except UserWarning as missing:
            raise NotebookError(
                f"a figure has a character that no font can print: {missing}"
            ) from None
    svg = re.sub(r"<metadata>.*?</metadata>|<!DOCTYPE.*?>", "", buffer.getvalue(), flags=re.S)
    content = exchange.Figure(label=label, caption=caption, alt=alt, svg=svg)
    return {exchange.FIGURE: content, "image/svg+xml": svg, "text/plain": alt}
