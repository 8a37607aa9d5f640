"""One notebook that uses none of the science, with everything awkward in it."""

import html
import re
import zipfile

import pytest
from pypdf import PdfReader

from support import Workspace, code, md, parameters

pytestmark = pytest.mark.xdist_group("documents")

HOSTILE = ["#set $x$ <b>*a*</b> @ref {{ 1 }}", "- a", "= b // c \\ `d`"]
SYMBOLS = "λ μ ≥ ± ∞ ñ"
CELLS = [
    md("# Notes on {{ texts[0] }}"),
    parameters(f"texts: list[str] = {HOSTILE!r}"),
    code(
        "import numpy as np, pandas as pd, matplotlib.pyplot as plt\nfrom fishmemo import memo\nn = 4"
    ),
    md(
        f"## Prose\n\n{SYMBOLS}. Value: {{{{ texts[0] }}}}\n\n{{{{ texts[1] }}}}\n\nThe count is\n{{{{ n }}}}. "
        "See @tbl-long, @eq-square and @fig-line. <script>alert(1)</script> [x](javascript:alert(1))\n\n"
        "$$y = x^{{2}}$$ {#eq-square}\n\n| a | b |\n|---|--:|\n| pipe | 1 |\n\n---\n\n#### Deep"
    ),
    code("n = 5"),
    code(f"memo.table(pd.DataFrame({{'{SYMBOLS}': texts}}), 'typed', 'Holds {{{{ texts[0] }}}}')"),
    code(
        "long = pd.DataFrame({'i': range(420), 'a': -1.5, 'b': 2.0})\n"
        "memo.table(long, 'long', 'Long', rows={'i': 'Row'}, values={'a': ('Pair', 'Left'), 'b': ('Pair', 'Right')})"
    ),
    code("pd.DataFrame(np.arange(675).reshape(45, 15) + 7000000.25).add_prefix('Column ')"),
    code("pd.DataFrame({'k': ['u', 'v'], 'x': [1.0, None]}).groupby('k').agg(['min', 'max'])"),
    code(f"plt.plot([1, 2]); plt.xlabel('{SYMBOLS}'); plt.show()"),
    code(
        "fig, ax = plt.subplots(); ax.plot([1, 3]); memo.figure(fig, 'line', 'A line', alt='It rises.')"
    ),
    code("print('printed ``` text')"),
]


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    workspace = Workspace.empty(tmp_path_factory.mktemp("documents"))
    workspace.notebook(*CELLS)
    workspace.build("--format", "html,pdf,docx")
    return workspace.report()


@pytest.fixture(scope="module")
def word(report):
    return zipfile.ZipFile(report.file("docx")).read("word/document.xml").decode()


def test_text_prints_as_typed_in_every_format(report, word):
    for text in (
        report.text,
        *(html.unescape(re.sub("<[^>]+>", "", x)) for x in (report.html, word)),
    ):
        # In the title, the prose, a caption and a cell.
        assert text.count(HOSTILE[0]) >= 4
        assert text.count("- a") >= 2
        assert HOSTILE[2] in text
        assert text.count(SYMBOLS) >= 2
        assert "printed ``` text" in text
    assert not re.search("<b>|href=.javascript|(src|href)=.https?:", report.html)
    # The page's own script is the only one.
    assert report.html.count("<script") == 1


def test_prose_takes_a_value_where_it_stands_and_math_is_left_alone(report):
    assert "The count is 4. See Table 2, equation 1 and Figure 1." in report.text
    assert "x^{{2}}" in report.html


def test_a_long_table_repeats_its_header_and_a_wide_one_loses_nothing(report):
    assert sum("Pair Row Left Right" in page for page in report.pages) >= 3
    text = report.text
    assert text.count("−1.5") == 420
    assert all(f"{7_000_000.25 + n:,}" in text for n in range(675))
    assert report.outside_margins() == []


def test_the_pdf_is_accessible(report):
    pdf = PdfReader(report.file("pdf"))
    assert pdf.metadata.title == f"Notes on {HOSTILE[0]}"
    assert pdf.root_object["/Lang"] == "en-US"
    assert b"pdfuaid:part>1<" in pdf.root_object["/Metadata"].get_data()
    assert "Prose" in pdf.outline[0].title
    alts = {tag.get("/Alt") for tag in report.tags()}
    assert {"It rises.", "y equals x super 2"} <= alts
    assert any(SYMBOLS in alt for alt in filter(None, alts))
    assert "/TH" in {tag["/S"] for tag in report.tags()}


def test_word_has_real_tables_equations_and_figures(word):
    # Seven tables, of which the wide one is in two parts or more.
    assert word.count("<w:tbl>") == 7 + word.count(">Continued") > 7
    assert all(f">{7_000_000.25 + n:,}<" in word for n in range(675))
    assert "<m:oMath>" in word
    assert 'descr="It rises."' in word
    assert 'w:val="TableCaption"' in word


def test_no_two_tables_touch_in_word(word):
    assert not re.search(r"</w:tbl>\s*(<w:bookmark[^>]*>\s*)*<w:tbl>", word)


def test_plain_outputs_are_saved_and_the_code_is_not_shown(report):
    assert report.table("table-3").shape == (45, 15)
    assert {path.name for path in report.folder.glob("figures/*")} == {"figure-1.svg", "line.svg"}
    assert not re.search(r"import |Line2D|\bnan\b|<Figure", report.text, re.IGNORECASE)


def test_an_empty_cell_in_word_has_the_table_s_style(word):
    empty = re.findall(r"<w:tc>(?:(?!<w:t[ >]|</w:tc>).)*</w:tc>", word)
    assert empty and all("<w:pStyle" in cell for cell in empty)
