"""Works that are cited, and text that follows markup."""

import string

import nbformat
import pytest
from bs4 import BeautifulSoup

from fishmemo.errors import UserError
from fishmemo.exchange import escape
from fishmemo.render.bibliography import as_typed
from fishmemo.render.bibliography_checks import CitedWorks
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
        (r"title = {T}, url = {https://example.org/{~}a}", "https://example.org/~a"),
        (
            r"note = {At https://example.org/~a/b--c\_d. Seen}",
            "https://example.org/~a/b--c_d. Seen",
        ),
        (r"title = {Age of $\backslash$textit{\{}Mola{\}}}", "Age of Mola."),
        (r"title = {T}, journal = {\mbox{Pond} Notes}", "Pond Notes"),
        ("title = {US$ + tax and CA$ each}", "US$ + tax and CA$ each."),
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
    assert list(CitedWorks({"a.bib": works}, "See @k.").misprints()) == []


def test_a_cited_work_s_fault_is_named_by_file_and_line():
    files = {"a.bib": "\n@book{odd, title = {Age of \\species{Mola}}}\n@book{open, title = {Age,\n"}
    (lost,) = CitedWorks(files, "See @odd.").misprints()
    assert lost.startswith('a.bib, line 2: the entry "odd" is printed without the \\species in its')
    CitedWorks(files, "See @odd.").refuse_unreadable()
    with pytest.raises(UserError, match=r'a\.bib, line 3: the entry "open" cannot be read'):
        CitedWorks(files, "See @open.").refuse_unreadable()


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ("author = {Reed, A., Lake, C., Stone, B.}", "authors that BibTeX would misread"),
        ("author = {Reed, A.; Lake, C.}", "misread"),
        ("author = {Reed, A., C. Lake}", "misread"),
        ("author = {Reed, A. & Lake, C.}", "misread"),
        ("author = {Reed A, Lake C}", "misread"),
        ("author = {Reed AB and Lake C}", "misread"),
        ("author = {Reed, A. et al.}", "misread"),
        ("editor = {A. Reed, C. Lake}", "editors that BibTeX would misread"),
        ("author = {{Pond Council ({PC})} and Reed II, A. and Lake, C., and others}", ""),
        ("author = {Reed, A. AND Lake, C. AND {FOOD AND PONDS}}", ""),
        ("author = {Ann Reed Jr.}", "misread"),
        ("url = {https://example.org/a https://example.org/b}", "a space in its url"),
        ("author = {family=Berg, given=Jan, prefix=van den, useprefix=true}", ""),
        ("owner = {a}, owner = {b}", ""),
        ("author = {Pond and Lake Commission}", "an organization"),
        ("year = 2001, year = 2002", "its year twice"),
        ("journal = tafs", "tafs as its journal"),
        ("crossref = {gone}", 'a crossref to "gone"'),
        ("author = {{Pond and Lake Commission} and Reed, Jr., A. and C. Lake}, month = jan", ""),
    ],
)
def test_an_entry_that_would_be_misread_is_warned_of(fields, words):
    said = list(CitedWorks({"a.bib": f"\n@book{{k, {fields}}}"}, "See @k.").misprints())
    assert [x.startswith("a.bib, line 2:") and words in x for x in said] == [True] * bool(words)


@pytest.mark.parametrize(
    ("typed", "printed"),
    [("{PhD} {Thesis}", "PhD Thesis"), (r"Th{\`e}se, 50% of #2", "Th\u00e8se, 50% of #2")],
)
def test_a_thesis_s_type_is_plain_text(tmp_path, typed, printed):
    works = (
        f"@phdthesis{{k, author = {{Reed, A.}}, title = {{T}}, year = 2001, type = {{{typed}}}}}"
    )
    assert printed in built(tmp_path, "See @k.", kinds=["html"], works=works).html


def test_an_entry_that_is_commented_out_is_not_read(tmp_path):
    works = "@book{k, author = {Reed, A.}, year = 2001} % @book{k, year = 1998}\n"
    works += "% @book{k,\n author = {Lake, C.}, year = 1999}"
    page = built(tmp_path, "See @k.", kinds=["html"], works=works).html
    assert "See Reed (2001)." in BeautifulSoup(page, "html.parser").get_text()
    assert list(CitedWorks({"a.bib": works}, "See @k.").shared_keys()) == []


def test_one_key_is_two_works_only_if_a_field_differs():
    files = {"a.bib": "@book{k, year = 2001}", "b.bib": "\n@book{k, year = 2001, doi = {10.1/x}}"}
    assert list(CitedWorks(files, "See @k.").shared_keys()) == []
    (message,) = CitedWorks(files | {"b.bib": "\n@book{k, year = 2002}"}, "See @k.").shared_keys()
    assert message.startswith("b.bib, line 2:") and "line 1, with a different year" in message


def test_two_works_clash_though_a_third_entry_agrees_with_both():
    works = "@book{k, year = 2001}\n@book{k, year = 2001, title = {A}}\n@book{k, title = {B}, year = 2001}"
    (message,) = CitedWorks({"a.bib": works}, "See @k.").shared_keys()
    assert message.startswith("a.bib, line 3:") and "line 2, with a different title" in message


@pytest.mark.parametrize(
    ("works", "printed"),
    [
        (
            "@techreport{k, title = {T}, author = {Reed, AB}, pages = 57}",
            "Reed, A. B. n.d. T. 57 pages.",
        ),
        (
            "@book{k, title = {T}, author = {Andr\u00e9, JE}, pagetotal = {382 pp.}}",
            "J. E. n.d. T. 382 pp.\n",
        ),
        ("@inbook{k, title = {T}, author = {A}, chapter = {Growth}}", "T. Growth."),
        ("@article{k, title = {T}, journal = {J}, volume = 3}\n@misc{k, title = {T}}", "J 3."),
        (
            "@book{k, title = {T}, author = {A}, publisher = {Chapman and Hall}}",
            "Chapman and Hall.",
        ),
        ("@inbook{k, title = {T}, chapter = 7, pages = {5--9}}", "Chapter 7. Pages 5\u20139."),
        (
            "@incollection{k, author = {Reed, A.}, crossref = {P}}\n@book{p, year = 1999}",
            "A. 1999.",
        ),
    ],
)
def test_a_report_s_length_a_chapter_and_a_parent_are_printed(tmp_path, works, printed):
    page = built(tmp_path, "See @k.", kinds=["html"], works=works).html
    assert printed in BeautifulSoup(page, "html.parser").select_one("#refs").get_text()
    assert list(CitedWorks({"a.bib": works}, "See @k.").misprints()) == []


def test_entries_for_one_work_are_merged(tmp_path):
    works = "@book{k, author = {Reed, A.}, title = {Ponds}, year = 2001, timestamp = 1}\n"
    works += "@book{k, title = {Ponds}, year = 2001, doi = {10.1/x}, timestamp = 2}\n@misc{k, year = 2001}"
    page = built(tmp_path, "See @k.", kinds=["html"], works=works).html
    listed = BeautifulSoup(page, "html.parser").select_one("#refs").get_text()
    assert "Reed, A. 2001. Ponds. https://doi.org/10.1/x" in listed


def test_entries_that_share_only_a_year_are_not_taken_for_one_work():
    works = "@book{k, title = {Ponds}, year = 2001}\n@book{k, booktitle = {Lakes}, year = 2001}"
    (message,) = CitedWorks({"a.bib": works}, "See @k.").shared_keys()
    assert "with other fields" in message


def test_the_work_that_a_crossref_names_is_checked_too():
    works = "@book{p, editor = {Pond Commission}}\n@incollection{k, title = {T}, crossref = {p}}"
    (message,) = CitedWorks({"a.bib": works}, "See @k.").misprints()
    assert message.startswith('a.bib, line 1: the entry "p" seems to have an organization')


def test_a_tilde_in_a_formula_is_left_as_it_is():
    assert "On $a_1 ~2$" in as_typed("@book{k, note = {On $a_1 ~2$}}")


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


def test_a_formula_s_small_spaces_are_neither_lost_nor_enlarged(tmp_path):
    def width(space):
        ink = built(tmp_path, rf"$$W {space} W {space} W$$", kinds=["pdf"]).ink[0][:700]
        last_line = ink[ink.any(axis=1)][-5:].any(axis=0).nonzero()[0]
        return last_line.max() - last_line.min()

    assert width(r"\;") > width("") == width(r"\!")


def test_a_hyphen_after_markup_is_not_made_a_minus_sign(tmp_path):
    works = "@book{k, author = {Reed, A.}, title = {On {POND}-73}}"
    text = built(tmp_path, "See *A*-2 in @k.", kinds=["pdf"], works=works).text
    assert "A-2" in squeezed(text) and "POND-73" in squeezed(text)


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
