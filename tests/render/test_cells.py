"""What JupyterLab shows for a cell reaches all three formats, or the build names the cell."""

import re

import pytest

from support import Workspace, code, md, parameters, squeezed

pytestmark = pytest.mark.xdist_group("cells")

SETUP = """\
import sys, warnings
import matplotlib, numpy as np, pandas as pd
matplotlib.use("Agg")
import matplotlib.pyplot as plt
from IPython.display import HTML, Image, JSON, Latex, Math, display
from fishmemo import memo
frame = pd.DataFrame({"lb": [10, 20, 30]}, index=range(2019, 2022))
plt.figure(figsize=(1, 1)).savefig("notebooks/map.png"); plt.close()
"""
# Each cell, what must be in every format, and what must be in none.
SHOWN = [
    (code("frame"), ["2019", "2021"], []),
    (code("memo.table(frame.set_axis([1991, 1992, 1993]), 'a', 'A', values={'lb': 'Pounds'})"), ["1992"], []),
    (code("plt.plot([1]); plt.title('One'); plt.show()\n0.4321"), ["0.4321"], []),
    (code("plt.title('Two'); plt.hist([1, 2, 2])"), [], ["BarContainer", "array("]),
    (code("%matplotlib notebook\nplt.title('Three'); plt.plot([1, 2]); plt.xlim(0, 7.25)"), [], ["7.25)"]),
    (code("from scipy import stats\n{'mean': 0.777, 'law': stats.norm()}"), ["0.777"], [" at 0x"]),
    (code("import statsmodels.api as sm\nx = np.arange(30.0)\nsm.OLS(2 * x + np.sin(x), x).fit().summary().tables[1]"), ["std err"], ["tabular"]),
    (code("pd.DataFrame({'t': pd.to_datetime(['2020-03-04 06:30', '2020-03-04 18:45'])})"), ["06:30", "18:45"], []),
    (code("pd.DataFrame({'year': [1987.0, None]})"), ["1987"], ["1,987"]),
    (code("with pd.option_context('display.float_format', '{:.1f} kg'.format):\n    display(pd.Series([1.26]))"), ["1.3 kg"], []),
    (code("pd.DataFrame(np.arange(30).reshape(2, 15) + 8_000_000).add_prefix('Wide ').style"), ["8000029", "Wide 14"], []),
    (code("print('W' * 200)"), ["W" * 200], []),
    (code("pd.Series(['M' * 200])"), ["M" * 200], []),
    (code("print('hidden')", "remove-cell"), [], ["hidden"]),
    (code("%%time\nfrom tqdm import tqdm\nfor _ in tqdm(range(3), file=sys.stdout): pass\nfor _ in tqdm(range(3)): pass"), [], ["Wall time", "it/s"]),
    (code("display(JSON({'quota': 4471}), HTML('<p onclick=\"x()\">Plain <b>5582</b></p>'), Math(r'\\alpha_1'))"), ["4471", "5582"], ["onclick", "alpha_1"]),
    (code("import altair as alt\nalt.Chart(frame).mark_bar().encode(y='lb')"), [], ["alt.Chart"]),
    (code("warnings.warn('first'); warnings.warn('second')"), [], []),
    (code("Image('notebooks/map.png', width=50)"), [], []),
    (code("fig, ax = plt.subplots(); memo.figure(fig, 'same', 'The same.', alt='The same')\nplt.figure(); plt.imshow([[1]]);"), [], []),
    (md("Revenue ($) and cost ($) by year, from $5 to $9 or $ 7 and US$."), ["Revenue ($) and cost ($) by year, from $5 to $9 or $ 7 and US$."], []),
    (md("\\begin{align} Z &= F + M \\\\ S &= e^{-Z} \\end{align}\n\n$ F = 0.2 $ and \\\\(x_1\\\\)"), [], ["begin{", "$ F", "x_1"]),
    (md("$\\newcommand{\\Fm}[1]{F_{\\rm #1}}$"), [], ["newcommand"]),
    (md("$\\Fm{MSY}$ at $20\\degree$ $$a = b \\\\ c = {d \\over e} \\tag{77}$$"), ["(77)"], ["\\"]),
    (md("CO<sub>2</sub><br><b>heavy</b> <img src='map.png' alt='A map' width='10%'>\n\n<table><tr><th>Gear</th></tr><tr><td>{{ '<i>x' }} $y_2$</td></tr></table>"), ["heavy", "<i>x"], ["<sub>", "<br>", "<b>", "<img", "<td>"]),
    (md("Above\n| a | b |\n|---|---|\n| piped | 1 |\n\n1. outer\n  - inner\n\n[Up](#Nowhere)\n\n```\nnever closed"), ["piped", "inner", "never closed"], ["|---", "- inner"]),
    (md("First.[^1]\n\n[^1]: Note on nets."), ["Note on nets."], []),
    (md("Second.[^1]\n\n[^1]: Note on hooks.\n\n[^2]: Unused."), ["Note on hooks."], []),
]  # fmt: skip


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    workspace = Workspace.empty(tmp_path_factory.mktemp("cells"))
    workspace.notebook(parameters(), code(SETUP), *(cell for cell, *_ in SHOWN))
    done = workspace.run("report", "--format", "html,pdf,docx")
    assert done.returncode == 0, done.stderr
    return workspace.report(), done.stderr


def test_each_cell_has_its_meaning_in_every_format(built):
    for text in built[0].texts():
        assert [x for _, shown, _ in SHOWN for x in shown if squeezed(x) not in text] == []
        assert [x for *_, hidden in SHOWN for x in hidden if squeezed(x) in text] == []


def test_structure_figures_and_saved_tables(built):
    report = built[0]
    assert report.outside_margins() == []
    assert len(list(report.folder.glob("figures/*"))) == 6
    assert report.table("a").iloc[:, 0].tolist() == [1991, 1992, 1993]
    assert "<sub>2</sub><br />" in report.html
    assert re.search(r"<li>outer\s*<ul>", report.html)
    assert "onclick" not in report.html


def test_each_warning_names_its_cell(built):
    def cell(text):
        return next(n for n, (cell, *_) in enumerate(SHOWN, 3) if text in cell.source)

    expected = [
        (cell("'first'"), "UserWarning: first"),
        (cell("'first'"), "UserWarning: second"),
        (cell("The same"), "repeats its caption"),
        (cell("The same"), "no title or axis label"),
        (cell("Unused"), "not used"),
        (cell("Image("), "no alt text"),
    ]
    lines = built[1].splitlines()
    assert len(lines) == len(expected), lines
    for line, (number, text) in zip(lines, expected, strict=True):
        assert line.startswith(f"warning: notebooks/memo.ipynb, cell {number}: ")
        assert text in line


REFUSED = {
    "tex": (md("$\\nonsense{x}$"), "Could not convert TeX"),
    "glyph": (md("A \U00030edd."), "\U00030edd"),
    "mention": (md("ask @jsmith"), "write \\@jsmith"),
    "frame": (code("from IPython.display import IFrame\nIFrame('map.html', 9, 9)"), "PNG or SVG"),
    "path": (code("open('../params/test/path.yaml')"), 'Write "params/test/path.yaml"'),
}


@pytest.mark.slow
def test_what_cannot_be_printed_names_its_cell_and_the_remedy(workspace):
    for name, (cell, _) in REFUSED.items():
        workspace.notebook(md("Before."), parameters(), cell, md("After."), name=name)
    messages = re.split(r"(?m)^(?=notebooks/)", workspace.fail())[1:]
    for message, (name, (_, remedy)) in zip(messages, sorted(REFUSED.items()), strict=True):
        assert message.startswith(f"notebooks/{name}.ipynb, cell 3")
        assert remedy in message


@pytest.mark.slow
def test_a_plotly_chart_is_drawn_the_same_each_time(workspace):
    chart = "import plotly.express as px\npx.line(x=[1, 2], y=[3, 4], title='Landings').show()"
    workspace.notebook(parameters(), code(chart))
    workspace.build()
    first = workspace.snapshot()
    assert "Landings" in workspace.report().text
    workspace.build("--force")
    assert workspace.snapshot() == first
