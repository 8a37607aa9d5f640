"""A table as HTML, for the memorandum and for JupyterLab."""

from html import escape
from itertools import groupby

from fishmemo.exchange import Row, Table

# Text of up to this many characters, such as a range of sizes, stays on one line.
_SHORT = 12


def html_table(table: Table) -> str:
    """The `<table>` element, without its caption and notes."""
    lines = ["<table>", "<thead>"]
    for level, headings in enumerate(table["header"], 1):
        cells, column = [], 0
        for heading in headings:
            last = level == len(table["header"])
            style = _alignment(table, column) if last else ' class="group"'
            span = f' colspan="{heading["span"]}"' if heading["span"] > 1 else ""
            text = escape(heading["text"])
            cells.append(
                f'<th scope="col"{span}{style}>{text}</th>' if text else f"<td{span}></td>"
            )
            column += heading["span"]
        lines.append(f"<tr>{''.join(cells)}</tr>")
    lines += ["</thead>", "<tbody>"]
    for is_band, rows in groupby(table["rows"], key=lambda row: bool(row["band"])):
        if is_band and lines[-1] != "<tbody>":
            lines += ["</tbody>", "<tbody>"]
        lines += [_row(table, row) for row in rows]
    return "\n".join([*lines, "</tbody>", "</table>"])


def _alignment(table: Table, column: int) -> str:
    return ' class="number"' if table["numeric"][column] else ""


def _row(table: Table, row: Row) -> str:
    if row["band"]:
        span, band = len(table["numeric"]), f"<span>{escape(row['band'])}</span>"
        return f'<tr><th scope="rowgroup" colspan="{span}">{band}</th></tr>'
    cells = []
    for column, plain in enumerate(row["cells"]):
        text = f"<strong>{escape(plain)}</strong>" if column in row["bold"] else escape(plain)
        if column in row["marked"]:
            text += '<span class="mark">\u2020</span>'
        tag, scope = ("th", ' scope="row"') if column < table["stub"] and plain else ("td", "")
        style = _alignment(table, column) or (' class="short"' if len(plain) <= _SHORT else "")
        cells.append(f"<{tag}{scope}{style}>{text}</{tag}>")
    return f"<tr>{''.join(cells)}</tr>"
