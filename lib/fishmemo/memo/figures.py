"""Figures for a memorandum."""

from __future__ import annotations

import io
import re
import sys
import warnings
from typing import TYPE_CHECKING, Any

from fishmemo import exchange
from fishmemo.errors import NotebookError
from fishmemo.formats import listing
from fishmemo.memo.prose import fill, fill_plain
from fishmemo.memo.session import checked_label, checked_place, show, takes_exhibit
from fishmemo.render.fonts import machine_fonts

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure

# In inches.
_SMALLEST_PANEL = 0.25


@takes_exhibit
def figure(
    drawing: Figure, label: str, caption: str, *, alt: str = "", place: exchange.Place = "here"
) -> None:
    """Show a numbered figure, which prose cites as `@fig-<label>`.

    Parameters
    ----------
    caption
        Markdown, with Jinja expressions as in prose.
    alt
        What the figure shows, for a reader who cannot see it. It is an error to leave it out.
    place
        `summary` puts it on page one, and `appendix` after the references.
    """
    if not alt.strip():
        raise NotebookError(
            f'the figure "{label}" has no alt text. Say what it shows with alt="...".'
        )
    described = " ".join(fill_plain(alt).split())
    if described.casefold().strip(".") == fill_plain(caption).casefold().strip(". "):
        _warn(f'the alt text of the figure "{label}" repeats its caption. Say what it shows.')
    bundle = _bundle(drawing, checked_label(label), fill(caption), described)
    bundle[exchange.FIGURE]["place"] = checked_place(place, saved=False)
    show(bundle)
    if drawing.canvas.manager is not None:
        from matplotlib import pyplot

        pyplot.close(drawing)


def plain_figure(drawing: Figure) -> dict[str, Any]:
    """The output for a figure that a cell shows by itself. Its alt text comes from its labels."""
    panels = [_describe(axes) for axes in drawing.axes if axes.has_data()]
    alt = " ".join(filter(None, [drawing.get_suptitle(), *panels])) or "An empty chart."
    if not (drawing.get_suptitle() or any(map(_is_labeled, drawing.axes))):
        _warn(
            "a figure has no title or axis label to describe it by. Add them, or use memo.figure."
        )
    return _bundle(drawing, "", "", alt)


def _warn(text: str) -> None:
    print(text, file=sys.stderr)


def _title(axes: Axes) -> str:
    return "".join(axes.get_title(side) for side in ("left", "center", "right"))


def _is_labeled(axes: Axes) -> bool:
    return bool(_title(axes) or axes.get_xlabel() or axes.get_ylabel())


def _describe(axes: Axes) -> str:
    title = _title(axes)
    series = axes.get_legend_handles_labels()[1]
    return (
        f"{title + ': chart' if title else 'Chart'} of {axes.get_ylabel() or 'values'}"
        f"{_span(axes.yaxis)} against {axes.get_xlabel() or 'values'}{_span(axes.xaxis)}"
        f"{', for ' + listing(series) if series else ''}."
    )


def _span(axis: Axis) -> str:
    """The range of an axis of plain numbers. One of dates or names has none to give."""
    low, high = sorted(axis.get_view_interval())
    plain = type(axis.get_major_formatter()).__name__.startswith(("Scalar", "Log"))
    return f" from {low:.4g} to {high:.4g}" if plain else ""


def _whole_years(drawing: Figure) -> None:
    """Tick an axis of years at whole ones, unless its author has chosen the ticks."""
    from matplotlib.ticker import AutoLocator, MaxNLocator, ScalarFormatter

    for axis in (x for axes in drawing.axes for x in (axes.xaxis, axes.yaxis)):
        low, high = axis.get_data_interval()
        form, usual = axis.get_major_formatter(), type(axis.get_major_locator()) is AutoLocator
        if usual and isinstance(form, ScalarFormatter) and 1900 <= low <= high - 1 <= 2100:
            axis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
            form.set_useOffset(False)


def _add_fonts(drawing: Figure) -> None:
    """Let each text fall back on a font of this machine, for a character that ours lack."""
    from matplotlib.font_manager import fontManager
    from matplotlib.text import Text

    texts = drawing.findobj(Text)
    letters = "".join(x.get_text() for x in texts)
    for path, (family, characters) in machine_fonts(letters, outlined=True).items():
        fontManager.addfont(path)
        _warn(f'a figure sets "{characters[:10]}" in this machine\'s font {family}.')
        for text in texts:
            text.set_fontfamily([*text.get_fontfamily(), family])


def _as_svg(drawing: Figure) -> str:
    from matplotlib.backends.backend_svg import FigureCanvasSVG

    buffer, canvas, dpi = io.StringIO(), drawing.canvas, drawing.dpi
    undated = {"Date": None, "Creator": None}
    if canvas.manager is not None or drawing.get_layout_engine() is None:
        # As in JupyterLab, whatever lies beyond the figure's edge is kept.
        drawing.savefig(buffer, format="svg", metadata=undated, bbox_inches="tight")
        return buffer.getvalue()
    try:
        # Unlike `savefig`, this does not draw a figure twice in order to lay it out.
        FigureCanvasSVG(drawing).print_svg(buffer, metadata=undated)
    finally:
        drawing.set_canvas(canvas)
        drawing.set_dpi(dpi)
    return buffer.getvalue()


def _layout_fault(drawing: Figure) -> str:
    """What is wrong with a figure that has just been drawn, or ""."""
    if drawing.get_layout_engine() is None:
        return ""
    panels = [axes for axes in drawing.axes if axes.get_label() != "<colorbar>" and axes.axison]
    for axes in panels:
        box = axes.get_window_extent()
        if min(box.width, box.height) < _SMALLEST_PANEL * drawing.dpi:
            return "its legend or its labels leave no room for a panel"
        if any(box.overlaps(legend.get_window_extent()) for legend in _outside_legends(drawing)):
            return "its legend covers a panel"
    return ""


def _outside_legends(drawing: Figure) -> list[Any]:
    """The legends meant to lie beside the panels. Any other is where its author put it."""
    return [legend for legend in drawing.legends if getattr(legend, "_outside_loc", None)]


def _bundle(drawing: Figure, label: str, caption: str, alt: str) -> dict[str, Any]:
    from matplotlib import rc_context

    _whole_years(drawing)
    with (
        warnings.catch_warnings(record=True) as raised,
        rc_context({"svg.hashsalt": "fishmemo", "svg.fonttype": "path"}),
    ):
        warnings.filterwarnings("always", ".*layout not applied")
        warnings.filterwarnings("error", "Glyph .* missing")
        try:
            try:
                drawn = _as_svg(drawing)
            except UserWarning:
                _add_fonts(drawing)
                drawn = _as_svg(drawing)
        except UserWarning as missing:
            raise NotebookError(
                f"a figure has a character that no font can print: {missing}"
            ) from None
    failed = [x for x in raised if "layout not applied" in str(x.message)]
    for other in (x for x in raised if x not in failed):
        warnings.showwarning(other.message, other.category, other.filename, other.lineno)
    if fault := "its parts do not fit" if failed else _layout_fault(drawing):
        name = f'the figure "{label}"' if label else "a figure"
        _warn(f"{name} cannot be read as it is laid out: {fault}. Make it larger, or show less.")
    svg = re.sub(r"<metadata>.*?</metadata>|<!DOCTYPE.*?>", "", drawn, flags=re.S)
    content = exchange.Figure(label=label, caption=caption, alt=alt, svg=svg)
    return {exchange.FIGURE: content, "image/svg+xml": svg, "text/plain": alt}
