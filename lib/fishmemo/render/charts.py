"""Draw the Vega-Lite and Plotly charts that JupyterLab would draw in the browser."""

import re
from typing import Any

from nbformat import NotebookNode

from fishmemo import exchange
from fishmemo.errors import NotebookError
from fishmemo.render.nodes import in_cell

_PLOTLY = "application/vnd.plotly.v1+json"
_VEGA = re.compile(r"application/vnd\.vega(-?lite)?\.v\d+[+.]json")
_INSTALL = 'Install fishmemo with its extra "charts", or draw it with Matplotlib.'


def draw_charts(notebook: NotebookNode) -> None:
    """Add a figure to each output that is a chart."""
    for place, cell in enumerate(notebook.cells):
        for data in (output.get("data", {}) for output in cell.get("outputs", [])):
            kind = next((x for x in data if x == _PLOTLY or _VEGA.fullmatch(x)), None)
            if kind and exchange.FIGURE not in data:
                with in_cell(place):
                    data[exchange.FIGURE] = _figure(kind, data[kind])


def _figure(kind: str, chart: dict[str, Any]) -> exchange.Figure:
    name = "Plotly" if kind == _PLOTLY else "Vega"
    try:
        svg = _plotly(chart) if kind == _PLOTLY else _vega(chart, "lite" in kind)
    except ImportError:
        raise NotebookError(f"this {name} chart needs a renderer. {_INSTALL}") from None
    except Exception as error:
        cause = " ".join(str(error).split())[:300]
        raise NotebookError(
            f"this {name} chart cannot be drawn: {cause} Draw it with Matplotlib, or save it as "
            "a PNG or SVG file and show that."
        ) from None
    texts = re.findall(r"<text[^>]*>([^<]*[^\W\d_]{2}[^<]*)</text>", svg)
    alt = (
        chart.get("description")
        or f"A chart labeled: {'; '.join(list(dict.fromkeys(texts))[:12])}."
    )
    return exchange.Figure(label="", caption="", alt=alt, svg=_in_bundled_font(svg))


def _vega(chart: dict[str, Any], lite: bool) -> str:
    import vl_convert

    # Data from the network would escape the provenance.
    draw = vl_convert.vegalite_to_svg if lite else vl_convert.vega_to_svg
    if re.search(r"'url': '(?!data:)", repr(chart.get("data", "")) + repr(chart.get("layer", ""))):
        raise ValueError("its data come from an address, and not from a frame.")
    return draw(chart, allowed_base_urls=[])


def _plotly(chart: dict[str, Any]) -> str:
    import kaleido

    size = {"width": 620, "height": 380} | {
        side: length for side in ("width", "height") if (length := chart["layout"].get(side))
    }
    figure = {"data": chart["data"], "layout": chart["layout"]}
    drawn = kaleido.calc_fig_sync(figure, opts={"format": "svg", **size}, kopts={"mathjax": False})
    svg: str = drawn.decode()
    # Plotly names its parts at random, and the same inputs must give the same bytes.
    names = re.findall(r'(?:id="defs-|class="trace[^"]* trace)([0-9a-f]{6})', svg)
    for number, random in enumerate(dict.fromkeys(names)):
        svg = svg.replace(random, f"part{number}")
    return svg


def _in_bundled_font(svg: str) -> str:
    svg = re.sub(r'font-family="[^"]*"', 'font-family="DejaVu Sans"', svg)
    return re.sub(r'font-family: (?:&quot;|[^;"])*', "font-family: DejaVu Sans", svg)
