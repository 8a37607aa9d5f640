"""Memoranda as the chapters of one document."""

import re

import pytest
from bs4 import BeautifulSoup

from fishmemo.render.bibliography_checks import CitedWorks
from support import Workspace, code, md, parameters

CHAPTER = """\
import matplotlib.pyplot as plt
import pandas as pd
from fishmemo import memo
open("runs.txt", "a").write(name)
memo.table(pd.DataFrame({"year": [2026], "x": [x]}), "t", "The catch in {{ name }}.", units={"x": "lb"})
memo.figure(plt.subplots()[0], "f", "A figure.", alt="Nothing.")
memo.notice(warning or [], banner=banner)
"""
PROSE = """\
# On {{ name }}

## Summary

It is {{ x }} (@tbl-t), by @eq-e and @ricker. See @fig-f and @sec-method.

## Method {#sec-method}

$$x = 1$$ {#eq-e}
"""
FRONT = "# The whole\n\n## Summary\n\n@Sec-second has @tbl-second.t.\n\n!@tbl-second.t\n"
WORKS = "@book{ricker, author={Ricker, W. E.}, title={Computation}, year={1975}}"


def write(workspace, front=FRONT):
    declared = parameters('x: int = 1\nname: str = ""\nwarning: str = ""\nbanner: str = ""')
    workspace.notebook(declared, md(PROSE), code(CHAPTER), name="first", settings="name: one")
    second = "notebook: first\nname: two\nx: {from: first, table: t, column: x, unit: lb}\n"
    secret = 'warning: "**Secret.** See @tbl-t."\nbanner: Not for release'
    workspace.write("params/test/second.yaml", second + secret)
    workspace.write("notebooks/works.bib", WORKS)
    workspace.notebook(parameters(), md(front), settings="chapters: [first, second]")
    return workspace


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    workspace = write(Workspace.empty(tmp_path_factory.mktemp("chapters")))
    workspace.build("params/test/memo.yaml", "--format", "html,pdf,docx")
    return workspace


def test_each_format_has_the_chapters_with_their_own_numbers(built):
    for text in built.report().texts():
        assert "Chapter2hasTable2.1." in text
        assert "Itis1(Table1.1),byequation1.1andRicker(1975).SeeFigure1.1andsection1.1." in text
        assert "Itis1(Table2.1),byequation2.1andRicker(1975).SeeFigure2.1andsection2.1." in text
        assert (text.count("Table2.1.Thecatchintwo."), text.count("Ricker,W.E.")) == (2, 1)
        assert text.count("Thismemorandumwasbuiltby") == 1


def test_no_chapter_is_run_again(built):
    assert (built.root / "runs.txt").read_text() == "onetwo"


def test_a_chapter_marks_every_page_and_its_warning_is_on_the_first(built):
    pages = built.report().pages
    assert all("Not for release" in page for page in pages)
    assert "Chapter 2: Secret. See Table 2.1." in pages[0]


def test_every_link_leads_to_one_place_and_every_table_is_saved(built):
    page = BeautifulSoup(built.report().html, "html.parser")
    names = [tag["id"] for tag in page.select("[id]")]
    assert len(names) == len(set(names))
    assert {tag["href"][1:] for tag in page.select('[href^="#"]')} <= set(names)
    assert built.report().table("second.t")["x"].tolist() == [1]


def test_the_index_lists_a_document_before_its_chapters(built):
    page = BeautifulSoup((built.root / "reports/index.html").read_text("utf-8"), "html.parser")
    assert [x.get_text() for x in page.select("h3")] == [
        "The whole",
        "Chapter 1. On one",
        "Chapter 2. On two",
    ]
    assert page.select("article")[2].select_one(".notice").get_text().startswith("Secret.")
    assert "It is 1, by" in page.get_text()


@pytest.mark.slow
def test_a_changed_chapter_rebuilds_the_document_and_shows_in_its_diff(workspace):
    write(workspace).build("params/test/memo.yaml", "--format", "html", "--out", "old")
    workspace.build("params/test/memo.yaml", "--format", "html")
    assert "built in" not in workspace.build("params/test/memo.yaml", "--format", "html")
    workspace.write("params/test/first.yaml", "notebook: first\nname: one\nx: 7")
    assert workspace.build("params/test/memo.yaml", "--format", "html").count("built in") == 3
    said = workspace.run("diff", "old/test/memo", "reports/test/memo").stdout
    workspace.run("diff", "old/test/memo", "reports/test/memo", "--html", "diff.html")
    for line in ("chapter first.x 1 -> 7", "In the chapter second", "tables/second.t.csv: 1 cell"):
        assert line in said
    marked = BeautifulSoup((workspace.root / "diff.html").read_text("utf-8"), "html.parser")
    assert [x.get_text() for x in marked.select("td ins")].count("7") >= 3


@pytest.mark.slow
@pytest.mark.parametrize(
    ("chapters", "front", "message"),
    [
        ("[first, third]", FRONT, 'no memorandum "third" to be a chapter'),
        ("[first, first]", FRONT, 'would both be cited as "first"'),
        ("[first, memo]", FRONT, "go round in a circle"),
        (
            "[first]",
            "# It\n\n!@tbl-first.u",
            r'shows no table or figure. Did you mean "tbl-first.t"',
        ),
    ],
)
def test_what_is_refused(workspace, chapters, front, message):
    write(workspace, front).write("params/test/memo.yaml", f"notebook: memo\nchapters: {chapters}")
    assert re.search(message, workspace.fail("params/test/memo.yaml", "--format", "html"))


@pytest.mark.slow
def test_a_notebook_keeps_a_parameter_of_its_own_that_is_named_chapters(workspace):
    cells = parameters("chapters: int = 1"), md("# It\n\nIt has {{ chapters }} chapters.")
    workspace.notebook(*cells, settings="chapters: 12")
    workspace.build("--format", "html")
    assert "It has 12 chapters." in workspace.report().html


def test_one_key_for_two_works_is_refused_only_if_it_is_cited():
    files = {"a.bib": WORKS, "b.bib": WORKS.replace("1975", "1958"), "c.bib": f"% Ours.\n{WORKS}\n"}
    (message,) = CitedWorks(files, "See @ricker.").shared_keys()
    assert message.startswith('b.bib, line 1: the key "ricker" is also used in a.bib')
    assert list(CitedWorks(files, "See @ricker1954.").shared_keys()) == []
    reordered = (
        "@Book{ricker,\n  year = 1975,\n  title = {Computation},\n  author = {Ricker, W. E.},\n}"
    )
    files["b.bib"] = reordered + "\n@Comment{jabref-meta: databaseType:bibtex;}"
    assert list(CitedWorks(files, "See @ricker.").shared_keys()) == []
