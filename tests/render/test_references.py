"""Works that are cited, and text that follows markup."""

import string

import nbformat
import pytest
from bs4 import BeautifulSoup

from fishmemo.errors import UserError
from fishmemo.exchange import escape
from fishmemo.render.bibliography_checks import clashes, doubts, losses, refuse_unreadable
from fishmemo.render.document import assemble
from fishmemo.render.exporter import MemoExporter
from fishmemo.render.look import Look
from fishmemo.render.memorandum import write
from support import Built, md, squeezed

WORKS = r"""
@article{one, author = {Reed, Ann}, year = {2019}, journal = {Pond Notes}, volume = 3, pages = {5--9},
  title = {Diet of \textit{{Perca} ficta} in the Gulf of Mexico}, doi = {10.1/x}}
@article{two, author = {Stone, B. and Reed, A. and Lake, C.}, year = 2020, journal = {Pond Notes},
  title = "Growth of <i>Salmo fictus</i> and {\textless}i{\textgreater}S. alter{\textless}/i{\textgreater} at <5 m"}
@techreport{three, author = {{Pond Board}}, year = {2021}, title = {{\"O}resund: a survey},
  institution = {{ Lakeside Board, Milltown. 12 p.}}}
"""
NUMBERED = """<style xmlns="http://purl.org/net/xbiblio/csl" class="in-text" version="1.0">
<info><title>Numbers</title><id>numbers</id><updated>2020-01-01T00:00:00+00:00</updated></info>
<citation><layout prefix="[" suffix="]"><text variable="citation-number"/></layout></citation>
<bibliography second-field-align="flush"><layout><text variable="citation-number" suffix="."/>
<text variable="title" text-case="title"/><text variable="publisher" font-style="italic" prefix=" "/></layout></bibliography></style>"""


def built(folder, text, look=None, kinds=("html", "pdf"), works=WORKS):
    markdown, contents = MemoExporter().export(nbformat.v4.new_notebook(cells=[md(text)]))
    report = Built(folder / "memo")
    for kind, content in write(
        assemble(markdown, contents, "A", works, bytes, look), kinds
    ).items():
        report.file(kind).write_bytes(content)
    return report


def look_with(folder, style):
    (folder / "office.csl").write_text(style)
    return Look.of({}, {"citation_style": "office.csl"}, folder, lambda path: path.read_bytes())


def test_a_title_keeps_its_capitals_and_its_italics(tmp_path):
    report = built(tmp_path, "See @one, and others [@two; @three, p. 4].")
    for expected in (
        "See Reed (2019), and others (Stone et al. 2020; Pond Board 2021, p. 4).",
        "Reed, A. 2019. Diet of Perca ficta in the Gulf of Mexico. Pond Notes 3:5–9. https://doi.org/10.1/x",
        "Stone, B., A. Reed, and C. Lake. 2020. Growth of Salmo fictus and S. alter at <5 m. Pond Notes.",
        "Pond Board. 2021. Öresund: a survey. Lakeside Board, Milltown. 12 p.",
    ):
        assert squeezed(expected) in squeezed(report.text)
    assert "a survey. Lakeside Board" in report.text
    italics = BeautifulSoup(report.html, "html.parser").select("#refs em")
    assert [x.text for x in italics] == ["Perca ficta", "Salmo fictus", "S. alter"]


@pytest.mark.parametrize(
    ("fields", "printed"),
    [
        ("title = {To reach 40% SPR, in plan #2}", "To reach 40% SPR, in plan #2."),
        ("title = {From $5 million to $10 million}", "From $5 million to $10 million."),
        (r"title = {$\delta^{13}$C at $<$5 m}, note = {95% of it}", "5 m. 95% of it."),
        ("title = {Costs in US$ and CA$ per trip}", "Costs in US$ and CA$ per trip."),
        ("title = {A catch of ~50 fish}, options = {skipbib=false}", "A catch of ~50 fish."),
        (r"title = {T}, doi = {10.1/a{\_}1\_2}", "https://doi.org/10.1/a_1_2"),
        (r"title = {T}, url = {https://example.org/a{\_}b{\%}20c}", "https://example.org/a_b%20c"),
        (r"title = {CO<inf>2</inf> {\textbar} Mart{\'\i}n}", "CO2 | Mart\u00edn."),
        ('title = "Age in " # gulf', "Age in the Gulf of Mexico."),
        (
            'title = {<span class="italic">Mola</span> &amp; <jats:italic>Zeus</jats:italic>}',
            "Mola & Zeus.",
        ),
        (
            "title = {T},\n % A remark.\n doi = {https://doi.org/10.1/a_b},",
            "T. https://doi.org/10.1/a_b",
        ),
        (r"note = {\url{https://example.org/a%20b#c}}", "https://example.org/a%20b#c"),
    ],
)
def test_nothing_that_was_typed_in_a_field_is_lost(tmp_path, fields, printed):
    works = '@string{gulf = "the Gulf of Mexico"}\n@book{broken, title = {\n'
    works += f"@article(k, author = {{von Teich, A.}}, year = {{1998--1999}}, {fields})"
    page = BeautifulSoup(
        built(tmp_path, "See @k.", kinds=["html"], works=works).html, "html.parser"
    )
    assert "See von Teich (1998–1999)." in page.get_text()
    assert printed in page.select_one("#refs").get_text()
    assert list(losses({"a.bib": works}, "See @k.")) == []


def test_a_cited_work_s_fault_is_named_by_file_and_line():
    files = {"a.bib": "\n@book{odd, title = {Age of \\species{Mola}}}\n@book{open, title = {Age,\n"}
    (lost,) = losses(files, "See @odd.")
    assert lost.startswith('a.bib, line 2: the title of "odd" is printed without \\species.')
    refuse_unreadable(files, "See @odd.")
    with pytest.raises(UserError, match=r'a\.bib, line 3: the entry "open" cannot be read'):
        refuse_unreadable(files, "See @open.")


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ("author = {Reed, A., Lake, C., Stone, B.}", "several authors"),
        ("author = {Reed, A.; Lake, C.}", "several authors"),
        ("editor = {A. Reed, C. Lake}", "several editors"),
        ("author = {Pond and Lake Commission}", "an organization"),
        ("year = 2001, year = 2002", "its year twice"),
        ("journal = tafs", "tafs as its journal"),
        ("crossref = {gone}", 'a crossref to "gone"'),
        ("author = {{Pond and Lake Commission} and Reed, Jr., A. and C. Lake}, month = jan", ""),
    ],
)
def test_an_entry_that_would_be_misread_is_warned_of(fields, words):
    said = list(doubts({"a.bib": f"\n@book{{k, {fields}}}"}, "See @k."))
    assert [x.startswith("a.bib, line 2:") and words in x for x in said] == [True] * bool(words)


def test_a_thesis_s_type_has_no_braces(tmp_path):
    works = "@phdthesis{k, author = {Reed, A.}, title = {T}, year = 2001, type = {{PhD} {Thesis}}}"
    assert "PhD Thesis" in built(tmp_path, "See @k.", kinds=["html"], works=works).html


def test_an_entry_that_is_commented_out_is_not_read(tmp_path):
    works = "@book{k, author = {Reed, A.}, year = 2001} % @book{k, year = 1998}\n"
    works += "% @book{k,\n author = {Lake, C.}, year = 1999}"
    page = built(tmp_path, "See @k.", kinds=["html"], works=works).html
    assert "See Reed (2001)." in BeautifulSoup(page, "html.parser").get_text()
    assert list(clashes({"a.bib": works}, "See @k.")) == []


def test_one_key_is_two_works_only_if_a_field_differs():
    files = {"a.bib": "@book{k, year = 2001}", "b.bib": "\n@book{k, year = 2001, doi = {10.1/x}}"}
    assert list(clashes(files, "See @k.")) == []
    (message,) = clashes(files | {"b.bib": "\n@book{k, year = 2002}"}, "See @k.")
    assert message.startswith("b.bib, line 2:") and "line 1, which has another year" in message


def test_two_works_clash_though_a_third_entry_agrees_with_both():
    works = "@book{k, year = 2001}\n@book{k, title = {A}}\n@book{k, title = {B}}"
    (message,) = clashes({"a.bib": works}, "See @k.")
    assert message.startswith("a.bib, line 3:") and "line 2, which has another title" in message


def test_an_office_has_its_own_style(tmp_path):
    report = built(tmp_path, "See both [@three] and [@one].", look_with(tmp_path, NUMBERED))
    assert "See both [1] and [2]." in report.text
    assert squeezed("2. Diet of Perca ficta in the Gulf of Mexico") in squeezed(report.text)


@pytest.mark.parametrize(
    ("style", "message"),
    [
        ("@article{a}", "is not a CSL file"),
        ("<style><citation/></style>", "has no <bibliography>"),
        (
            '<style><info><link rel="independent-parent" href="parent"/></info></style>',
            "Save parent",
        ),
    ],
)
def test_a_style_that_cannot_serve_is_named(tmp_path, style, message):
    with pytest.raises(
        UserError, match=f'style.yaml, key "citation_style": office.csl .*{message}'
    ):
        look_with(tmp_path, style)


def test_no_text_in_or_after_markup_is_read_as_code(tmp_path):
    forms = {"*{}*": "{}", "**{}**": "{}", "~~{}~~": "{}", "[{}](https://example.org)": "{}"}
    forms |= {
        "[{}]{{.smallcaps}}": "{}",
        "[{}]{{.underline}}": "{}",
        "`c`": "c",
        "[@one]": "(Reed 2019)",
    }
    marks = [*(x for x in string.punctuation if x not in "'\""), "//", "1."]
    texts = [f"{mark}{gap}word" for mark in marks for gap in ("", " ")]
    lines = {
        f"Q {form.format(escape(text))}{escape(text)} Z": f"Q{shown.format(text)}{text}Z"
        for form, shown in forms.items()
        for text in texts
    }
    printed = (
        squeezed(built(tmp_path, "\n\n".join(lines), kinds=["pdf"]).text)
        .casefold()
        .replace("-", "")
    )
    assert [
        x for x in lines.values() if squeezed(x).casefold().replace("-", "") not in printed
    ] == []
