"""A built memorandum's content, in the forms that other ways of running it need."""

import json
from pathlib import Path

import nbformat

# Stock nbconvert cannot print our tables and figures, so this has `memo` show forms that it can.
# They need no call to pandoc or to an image converter, which would slow the stock tools down.
_STOCK_SETUP = r"""
import base64, html, io, re
from IPython.display import display
from fishmemo import exchange
from fishmemo.memo import figures, tables

def _tex(text):
    text = re.sub(r"[&%$#_{}]", r"\\\g<0>", text.replace("\\", ""))
    return text.replace("^", r"\^{}").replace("[", "{[}")

def _show_table(bundle):
    table = bundle[exchange.TABLE]
    rows = [[heading["text"] for heading in table["header"][-1]]]
    rows += [row["cells"] or [row["band"]] for row in table["rows"]]
    body = "".join(" & ".join(map(_tex, row)) + "\\\\\n" for row in rows)
    grid = "\\begin{longtable}{" + "r" * len(rows[0]) + "}\n" + body + "\\end{longtable}\n"
    words = " ".join([table["caption"], *table["notes"]])
    page = f"<p>{html.escape(words)}</p>{bundle['text/html']}"
    display({"text/html": page, "text/latex": f"{_tex(words)}\n{grid}"}, raw=True)

def _figure_bundle(drawing, label, caption, alt):
    picture = io.BytesIO()
    drawing.savefig(picture, format="png")
    display({"image/png": base64.b64encode(picture.getvalue()).decode()}, raw=True)
    return {exchange.FIGURE: {}, "text/html": html.escape(caption), "text/latex": _tex(caption)}

tables.show, figures._bundle = _show_table, _figure_bundle
"""


def script(executed: Path) -> str:
    """The code cells of an executed notebook, its parameters among them, as one program."""
    cells = json.loads(executed.read_bytes())["cells"]
    return "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")


def write_stock_notebook(executed: Path, path: Path) -> None:
    """The notebook for stock papermill: the same code, and the prose already filled."""
    notebook = nbformat.read(executed, as_version=4)
    for cell in notebook.cells:
        cell.metadata = {}
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    notebook.cells.insert(0, nbformat.v4.new_code_cell(_STOCK_SETUP))
    nbformat.write(notebook, path)
