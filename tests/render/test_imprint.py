"""A memorandum's heading, an office's style, and the workbook of tables."""

import base64
import io
import re
import shutil
import subprocess
import zipfile

import openpyxl
import pypandoc
import pytest
from bs4 import BeautifulSoup
from pypdf import PdfReader

from fishmemo.errors import UserError
from fishmemo.pipeline.plan import make_plan
from fishmemo.pipeline.reports import Report
from fishmemo.render.word_styles import with_body_section
from support import Workspace, code, md, parameters, squeezed

pytestmark = pytest.mark.xdist_group("imprint")

SUBJECT = 'Bags <b>& "slots"</b> #1 *of* $2 {{ 7 * 7 }} @x'
HEADING = f"""
memorandum:
  authors:
    - {{name: First Analyst, affiliation: [Stock Office, Survey Office]}}
    - {{name: Second Análÿst, affiliation: Survey Office}}
    - Third Analyst
  date: 2026-03-04
  to: [The Council, Its Panel]
  from: Stock Office
  subject: '{SUBJECT}'
  number: 2026.10
  status: Draft
  logo: data/logo.svg
"""
LOGO = '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="30"><rect width="90" height="30" fill="teal"/></svg>'
TABLE = """\
import pandas as pd
from fishmemo import memo
catch = pd.DataFrame({"code": ["007", "=1+1"], "fish": [1 / 3, 2.0]})
memo.table(catch, "catch", "The catch.", formats={"fish": 1}, place="summary")
"""
TEXT = "# A title\n\n## Summary\n\nSee @tbl-catch.\n\nMore.\n\n## A\n\n## B\n\n## C\n\n## D\n\n"


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    workspace = Workspace.empty(tmp_path_factory.mktemp("office"))
    workspace.notebook(parameters(), md(TEXT + "Words. " * 900), code(TABLE), settings=HEADING)
    workspace.write("data/logo.svg", LOGO)
    plain = workspace.root / "plain.docx"
    pypandoc.convert_text("Letterhead", "docx", "md", outputfile=plain)
    with zipfile.ZipFile(plain) as a, zipfile.ZipFile(workspace.root / "office.docx", "w") as b:
        for name in a.namelist():
            b.writestr(name, a.read(name).replace(b'<w:sz w:val="24"', b'<w:sz w:val="23"'))
    workspace.write(
        "style.yaml",
        'paper: A4\nfont: DejaVu Sans\ncolor: "#5b2333"\nword_template: office.docx\n',
    )
    workspace.build("--format", "html,pdf,docx")
    return workspace


def test_the_heading_is_text_in_every_format(office):
    lines = (
        "The Council; Its Panel",
        "March 4, 2026",
        SUBJECT,
        "2026.10 · Draft",
        "Second Análÿst",
    )
    for text in office.report().texts():
        assert [line for line in lines if squeezed(line) not in text] == []
    assert re.search("See Table 1.*Table 1. The catch.*More", office.report().pages[0])


def test_the_heading_reaches_the_metadata(office):
    report = office.report()
    pdf = PdfReader(report.file("pdf")).metadata
    assert (pdf.subject, str(pdf.creation_date.date())) == (SUBJECT, "2026-03-04")
    assert "Second Análÿst" in pdf.author
    page = BeautifulSoup(report.html, "html.parser")
    assert len(page.select("meta[name=author]")) == 3
    assert page.select_one("meta[name=description]")["content"] == SUBJECT
    core = zipfile.ZipFile(report.file("docx")).read("docProps/core.xml").decode()
    assert all(text in core for text in ("Second Análÿst", "2026-03-04", "Draft", "&lt;b&gt;"))
    assert {"data/logo.svg", "style.yaml", "office.docx"} <= set(report.provenance["inputs"])


def test_the_style_reaches_every_format(office):
    report = office.report()
    page = PdfReader(report.file("pdf")).pages[0]
    assert (round(page.mediabox.width), round(page.mediabox.height)) == (595, 842)
    assert any(
        "DejaVuSans" in font["/BaseFont"]
        for font in page["/Resources"]["/Font"].values()
        for font in [font.get_object()]
    )
    assert "#5b2333" in report.html
    word = zipfile.ZipFile(report.file("docx"))
    styles, body = (word.read(f"word/{x}.xml").decode() for x in ("styles", "document"))
    assert all(text in styles.lower() for text in ("dejavu sans", 'w:val="23"'))
    assert 'w:w="11906"' in body


def test_the_workbook_has_each_table_unrounded_and_its_text_is_never_run(office):
    report = office.report()
    saved = (report.folder / "tables.xlsx").read_bytes()
    link = BeautifulSoup(report.html, "html.parser").select_one("[download='tables.xlsx']")
    assert base64.b64decode(link["href"].partition(",")[2]) == saved
    book = openpyxl.load_workbook(io.BytesIO(saved))
    assert book.sheetnames[:2] == ["Contents", "catch"]
    assert list(book["catch"].values) == [("code", "fish"), ("007", 1 / 3), ("=1+1", 2)]
    assert book["catch"]["A3"].data_type == "s"


def test_the_contents_stay_in_view_on_a_wide_screen(office, browser):
    page = browser.new_page(viewport={"width": 1500, "height": 600})
    page.goto(office.report().file("html").as_uri())
    page.evaluate("scrollTo(0, document.body.scrollHeight)")
    listing, text = (page.locator(x).bounding_box() for x in ("nav", "main"))
    assert text["y"] < 0 < listing["y"]
    assert listing["x"] + listing["width"] <= text["x"]


@pytest.mark.slow
def test_a_change_of_style_builds_again_and_the_clock_changes_nothing(office, tmp_path):
    copy = Workspace(shutil.copytree(office.root, tmp_path / "copy"))
    before = copy.snapshot()
    copy.build("--format", "html,pdf,docx", "--force")
    assert copy.snapshot() == before
    copy.write("style.yaml", 'color: "#5b2333"')
    copy.build("--format", "pdf,docx")
    assert b"5B2333" in zipfile.ZipFile(copy.report().file("docx")).read("word/styles.xml")
    assert PdfReader(copy.report().file("pdf")).pages[0].mediabox.width == 612


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_libreoffice_opens_the_word_file(office, tmp_path):
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--convert-to", "pdf", office.report().file("docx")]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    first = squeezed(PdfReader(tmp_path / "memo.pdf").pages[0].extract_text())
    assert all(squeezed(text) in first for text in ("A title", "The Council", "The catch"))


def test_a_templates_front_matter_and_appendices_do_not_set_the_pages():
    header = '<w:headerReference w:type="default" r:id="rId9"/>'
    sections = [
        f'<w:p><w:pPr><w:sectPr>{header}<w:pgNumType w:fmt="lowerRoman"/></w:sectPr></w:pPr></w:p>',
        '<w:p><w:pPr><w:sectPr w:rsidR="1"><w:pgNumType w:start="1"/></w:sectPr></w:pPr></w:p>',
        '<w:p><w:pPr><w:sectPr><w:pgNumType w:chapStyle="1"/></w:sectPr></w:pPr></w:p>',
        '<w:sectPr><w:pgSz w:orient="landscape"/></w:sectPr>',
    ]
    with zipfile.ZipFile(template := io.BytesIO(), "w") as archive:
        archive.writestr("word/document.xml", f"<w:body>{''.join(sections)}</w:body>")
    body = zipfile.ZipFile(io.BytesIO(with_body_section(template.getvalue()))).read(
        "word/document.xml"
    )
    assert re.findall("<w:sectPr.*</w:sectPr>", body.decode()) == [
        f'<w:sectPr>{header}<w:pgNumType w:start="1"/></w:sectPr>'
    ]


def plan(workspace):
    return make_plan(Report(workspace.root, workspace.root / "params/test/memo.yaml"))


def test_a_notebook_keeps_its_own_parameter_of_that_name(workspace):
    workspace.notebook(parameters("memorandum = 'a'"), settings="memorandum: b")
    assert (plan(workspace).values, plan(workspace).heading) == ({"memorandum": "b"}, {})


@pytest.mark.parametrize(
    ("heading", "style", "message"),
    [
        ("{author: Someone}", "", r'memo.yaml.*"author".*"authors"'),
        ("{authors: [{affiliation: Office}]}", "", r'memo.yaml.*authors.*"name"'),
        ("{logo: gone.png}", "", r"memo.yaml.*gone.png"),
        ("{}", "paper: a5", r"style.yaml.*paper.*a4"),
        ("{}", "colour: '#000000'", r'style.yaml.*"colour".*"color"'),
        ("{}", "color: #17466b", r"style.yaml.*color.*quotes"),
        ("{}", "color: '#ffff00'", r"style.yaml.*darker"),
        ("{}", "font: 'x\"; }'", r"style.yaml.*font family"),
    ],
)
def test_a_bad_heading_or_style_names_its_file_and_key(workspace, heading, style, message):
    workspace.notebook(parameters(), settings=f"memorandum: {heading}")
    workspace.write("style.yaml", style)
    with pytest.raises(UserError, match=message):
        plan(workspace)
