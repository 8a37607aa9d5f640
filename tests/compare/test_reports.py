import re
import shutil
from pathlib import Path

import pytest
from bs4 import BeautifulSoup

from fishmemo.cli import main
from fishmemo.compare.reports import differences
from support import Workspace, code, md, parameters

pytestmark = pytest.mark.xdist_group("compare")

TABLE = """\
import pandas as pd
from fishmemo import memo
catch = pd.read_csv("data/catch.csv").assign(dead=lambda x: x.fish * rate)
memo.table(catch, "dead", "Dead at {{ rate | rate }}.", rows={"year": "Year"}, values={"dead": "Dead"})
"""


@pytest.fixture(scope="module")
def builds(tmp_path_factory):
    workspace = Workspace.empty(tmp_path_factory.mktemp("compare"))
    prose = "Fish were let go. Of them, **{{ catch.dead.sum() }}** died (@tbl-dead). That is all."
    workspace.notebook(parameters("rate: float = 0.1"), code(TABLE), md(prose))
    workspace.write("data/catch.csv", "year,fish\n2002,100\n")
    workspace.build("--out", "old", "--format", "html")
    workspace.write("data/catch.csv", "year,fish\n2001,50\n2002,100\n")
    workspace.build("--out", "new", "--format", "html", "--set", "rate=0.2")
    return workspace.root


@pytest.fixture
def diff(builds, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(shutil.copytree(builds, tmp_path / "copy"))
    shutil.copytree("old", "same")

    def run(*paths):
        status = main(["diff", *paths])
        return status, "".join(capsys.readouterr())

    return run


@pytest.mark.parametrize(
    "paths",
    [
        ("old", "new"),
        ("old/test", "new/test"),
        ("old/test/memo", "new/test/memo.html"),
        ("old/test/memo/provenance.json", "new"),
    ],
)
def test_parameters_inputs_sentences_and_cells(diff, paths):
    assert diff(*paths) == (
        1,
        """\
test/memo
  Parameters
    rate 0.1 -> 0.2 (+0.1, +100%)
  Inputs
    data/catch.csv changed
  Sentences
    - Dead at 10%.
    + Dead at 20%.
    - Of them, 10 died (@tbl-dead).
    + Of them, 30 died (@tbl-dead).
  tables/dead.csv: 1 cell changed (by up to 100%), 1 row added
    year=2002: dead 10 -> 20 (+10, +100%)
    + year=2001: fish 50, dead 10
""",
    )


SEASON = """\
import pandas as pd
from fishmemo import memo
season = pd.DataFrame({"opens": [opens], "days": [days], "risk": [40], "pounds": [5]})
headings = {"days": "Days", "risk": "Risk", "pounds": unit}
memo.table(season, "season", "The season.", rows={"opens": "Opens"}, values=headings, place="summary",
           bold={"risk": season.days > 90})
"""


@pytest.mark.slow
def test_page_one_leads(workspace):
    text = "# Title\n\n## Summary\n\nIt lasts {{ days }} days.\n\n## Method\n\nIt opens on {{ opens }}."
    workspace.notebook(
        parameters("opens = 'Apr 1'\ndays = 100\nunit = 'lb'"), code(SEASON), md(text)
    )
    workspace.build("--out", "old", "--format", "html")
    workspace.build("--format", "html", "--set", "opens=Jun 1", "days=76", "unit=kg")
    assert workspace.run("diff", "old", "reports").stdout.startswith(
        """\
test/memo
  On page one
    - It lasts 100 days.
    + It lasts 76 days.
    @tbl-season
      heading "lb" -> "kg"
      3 cells changed (the largest percentage change is 24%)
      Opens=Jun 1: Opens Apr 1 -> Jun 1
      Opens=Jun 1: Days 100 -> 76 (-24, -24%)
      Opens=Jun 1: Risk 40 (bold) -> 40
  Parameters
"""
    )


@pytest.mark.slow
def test_page_one_names_a_column_or_a_table_that_came(workspace):
    workspace.notebook(parameters("opens = 'Apr 1'\ndays = 100\nunit = 'lb'"), code(SEASON))
    workspace.build("--out", "old", "--format", "html")
    wider = SEASON.replace('"pounds": [5]', '"pounds": [5], "part": [1]').replace(
        "unit}", 'unit, "part": "Part"}'
    )
    more = code('memo.table(season, "more", "More.", place="summary")')
    workspace.notebook(parameters("opens = 'Apr 1'\ndays = 100\nunit = 'lb'"), code(wider), more)
    workspace.build("--format", "html")
    said = workspace.run("diff", "old", "reports").stdout
    assert '    @tbl-season\n      column "Part" added\n    @tbl-more added\n' in said


@pytest.mark.slow
def test_a_source_built_elsewhere_is_no_change_and_a_table_under_the_summary_leads(workspace):
    start = "import pandas as pd\nfrom fishmemo import memo\n"
    source = start + 'memo.table(pd.DataFrame({"k": [1, 2], "v": [v, 5]}), "t", "T.")'
    workspace.notebook(parameters("v: int = 3"), code(source), name="source")
    workspace.notebook(
        parameters("from pathlib import Path\nrows: Path | None = None"),
        md("# It\n\n## Summary\n\nShort."),
        code(start + 'memo.table(pd.read_csv(rows), "mine", "Mine.")'),
        settings="rows: {from: source, table: t, where: {k: 1}}",
    )
    workspace.build("--out", "old", "--format", "html")
    workspace.build("--format", "html")
    assert workspace.run("diff", "old", "reports").stdout == ""
    workspace.write("params/test/source.yaml", "notebook: source\nv: 4")
    workspace.build("--format", "html")
    said = workspace.run("diff", "old/test/memo", "reports").stdout
    assert said.startswith("test/memo\n  On page one\n    @tbl-mine\n")
    assert "  Inputs\n    test/source/tables/t.csv changed\n  tables/" in said


@pytest.mark.slow
def test_a_link_to_another_row_is_named_though_its_value_is_the_same(workspace):
    source = "import pandas as pd\nfrom fishmemo import memo\n"
    source += 'memo.table(pd.DataFrame({"k": ["a", "b"], "v": [5, 5]}), "t", "T.")'
    workspace.notebook(parameters("w: int = 3"), code(source), name="source")
    for row, out in (("a", "old"), ("b", "reports")):
        link = f"v: {{from: source, table: t, where: {{k: {row}}}, column: v}}"
        workspace.notebook(parameters("v: int = 0"), md("It is {{ v }}."), settings=link)
        workspace.build("--out", out, "--format", "html")
    assert 'v (link 1).where.k "a" -> "b"' in workspace.run("diff", "old", "reports").stdout


def test_a_typed_table_s_rows_and_a_move_of_the_bold_are_listed(workspace):
    table = (
        "import pandas as pd\nfrom fishmemo import memo\n"
        "rows = pd.DataFrame({'name': ['a', 'b'], 'x': [1, 2 + v]})\n"
        "memo.table(rows, 't', 'T.', rows={'name': 'Name'}, values={'x': 'X'}, bold=rows.index.to_series() == v)"
    )
    typed = "See @tbl-t.\n\n| Mode | Bag | Vessel |\n|---|---|---|\n| charter | {{ '' if v else 6 }} | {{ 6 if v else '' }} |"
    workspace.notebook(parameters("v: int = 0"), code(table), md(typed))
    for value, folder in enumerate(("old", "new")):
        workspace.build("--out", folder, "--format", "html", "--set", f"v={value}")
    lines = {x.strip() for x in differences(workspace.root / "old", workspace.root / "new")}
    assert {"- charter | 6 | (empty)", "+ charter | (empty) | 6"} <= lines
    assert {"Name=a: X no longer bold", "Name=b: X now bold"} <= lines


def test_the_same_is_silent_and_exits_0(diff):
    assert diff("old", "same") == (0, "")


def test_a_report_on_one_side_or_an_edited_paper_is_a_difference(diff, tmp_path):
    record = shutil.copytree("same/test/memo", "same/test/more") + "/provenance.json"
    record = tmp_path / "copy" / record
    record.write_text(
        record.read_text("utf-8").replace('"name": "memo"', '"name": "more"'), "utf-8"
    )
    (tmp_path / "copy/same/test/memo.html").write_text("edited")
    status, text = diff("old", "same")
    assert status == 1
    assert "The html files differ" in text
    assert text.endswith("Only in same: test/more\n")


@pytest.mark.parametrize(
    ("path", "damaged", "message"),
    [
        ("olf", None, "olf: no such file or folder."),
        ("data", None, "data: no built reports in this folder"),
        ("data/catch.csv", None, "not part of a built report"),
        ("same", "provenance.json", "provenance.json: not a report's provenance"),
        ("same", "notebook.ipynb", "notebook.ipynb: not a Jupyter notebook"),
        ("same", "tables/dead.csv", "dead.csv: not a readable table"),
    ],
)
def test_trouble_exits_2(diff, tmp_path, path, damaged, message):
    if damaged:
        (tmp_path / "copy/same/test/memo" / damaged).write_text("")
    status, text = diff("old", path)
    assert status == 2
    assert message in text


@pytest.mark.parametrize(
    "arguments",
    ["--html old new", "old new --html", "old new --html diff.html", "--html diff.html old new"],
)
def test_the_page_marks_sentences_and_cells_in_place(diff, arguments):
    assert diff(*arguments.split()) == (1, "diff.html\n")
    page = BeautifulSoup(Path("diff.html").read_bytes(), "html.parser")
    sentence = next(p for p in page.select("p") if "Fish were let go" in p.text)
    assert [x.text for x in sentence.select("del, ins")] == ["10", "30"]
    cells = page.select("#r0-tbl-dead tbody :is(del, ins)")
    assert [f"{x.name} {x.text}" for x in cells] == ["ins 2001", "ins 10", "del 10", "ins 20"]
    assert "rate 0.1 -> 0.2" in page.pre.text


def test_the_page_never_replaces_a_report_and_says_when_nothing_changed(diff):
    assert diff("old", "new", "--html", "new/test/memo.html")[0] == 2
    assert diff("old", "new", "--html", "new/index.html")[0] == 2
    assert diff("old", "same", "--html")[0] == 0
    assert "No differences" in Path("diff.html").read_text("utf-8")


def gist(text):
    """A sentence's plain words, which are the same in the report and on the page."""
    return " ".join(re.findall(r"\b[a-z]{4,}\b", re.sub(r"@\S+|\$.*?\$", "", text)))


def marked_sentences(page, own, other):
    """The sentences of one version's paragraphs that hold its marks, and those that hold none."""
    version = BeautifulSoup(page, "html.parser").select_one("section.report")
    for tag in version.select("#r0-sec-provenance ~ *, details, table, math, a[href^='#r0-']"):
        tag.extract()
    # The report gives this warning as a list of the parameters that changed.
    for tag in version.select(".notice p"):
        if tag.get_text().startswith("Changed from the parameter file"):
            tag.extract()
    for tag in version.select(other):
        whole = tag.get("class") == ["whole"] or re.fullmatch(r"[A-Z].* .*\.\s*", tag.get_text())
        tag.replace_with("" if whole else "\u2063")
    for tag in version.select(own):
        for text in tag.find_all(string=True):
            text.replace_with(re.sub(r"(?<=\w)(?=\w)|^(?=\S)", "\u2063", text))
    found = {True: set(), False: set()}
    for block in version.select("p, li"):
        text = " ".join(block.get_text().split())
        for sentence in re.split(r"(?<=[.!?]) +(?=\u2063?[A-Z0-9(]| )|(?<=\.) (?= )", text):
            found["\u2063" in sentence].add(gist(sentence.replace("\u2063", "")))
    return found[True] - {""}, found[False] - {""}


@pytest.mark.slow
@pytest.mark.parametrize("change", ["release_mortality=30%", "avoidances=[0, 0.2, 0.4]"])
def test_the_page_marks_exactly_the_sentences_that_the_report_lists(copy, change):
    key = "params/south/vermilion-discards.yaml"
    copy.build(key, "--out", "before", "--format", "html")
    copy.build(key, "--set", change, "--format", "html")
    listed = copy.run("diff", "before", "reports").stdout
    copy.run("diff", "before", "reports", "--html")
    page = (copy.root / "diff.html").read_text("utf-8")
    for sign, own, other in (("+", "ins", "del"), ("-", "del", "ins")):
        changed = {gist(x) for x in re.findall(rf"(?m)^    \{sign} (.*)", listed)} - {""}
        marked, unmarked = marked_sentences(page, own, other)
        every = " | ".join(changed)
        assert (
            marked
            and [x for x in marked if not any(y in x for y in changed) and x not in every] == []
        )
        assert (changed & unmarked) - marked == set()
    for table in BeautifulSoup(page, "html.parser").select("del.whole figure[id], del.whole table"):
        assert "Fewer trips" not in table.get_text()
