"""A table as HTML, for the memorandum and for JupyterLab."""

from html import escape
from itertools import groupby

from fishmemo.exchange import Row, Table

# Text of up to this many characters, such as a range of sizes, stays on one line.
_SHORT = 12


def html_table(table: Table) -> str:
    """The `<table>` element, without its caption and notes."""
    lines = ["<table>", "<thead>"]
    lines += [_headings(table, level) for level in range(len(table["header"]))]
    lines += ["</thead>", "<tbody>"]
    for is_band, rows in groupby(table["rows"], key=lambda row: bool(row["band"])):
        if is_band and lines[-1] != "<tbody>":
            lines += ["</tbody>", "<tbody>"]
        lines += [_row(table, row) for row in rows]
    return "\n".join([*lines, "</tbody>", "</table>"])


def _headings(table: Table, level: int) -> str:
    cells, column = [], 0
    for heading in table["header"][level]:
        span, text = heading["span"], escape(heading["text"])
        if not text:
            cells += [f"<td{_classes(table, x, '')}></td>" for x in range(column, column + span)]
        elif level == len(table["header"]) - 1:
            cells.append(f'<th scope="col"{_span(span)}{_classes(table, column, "")}>{text}</th>')
        else:
            cells.append(f'<th scope="col"{_span(span)} class="group">{text}</th>')
        column += span
    return f"<tr>{''.join(cells)}</tr>"


def _span(count: int) -> str:
    return f' colspan="{count}"' if count > 1 else ""


def _classes(table: Table, column: int, of_text: str) -> str:
    """`of_text` is the class that a cell has unless its column holds numbers."""
    names = ["label" * (column < table["stub"]), "number" if table["numeric"][column] else of_text]
    return f' class="{" ".join(filter(None, names))}"' if any(names) else ""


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
        style = _classes(table, column, "short" if len(plain) <= _SHORT else "")
        cells.append(f"<{tag}{scope}{style}>{text}</{tag}>")
    return f"<tr>{''.join(cells)}</tr>"
