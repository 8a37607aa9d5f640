"""A slip in a notebook is refused or printed rightly, and never changes the page in silence."""

import errno
import io
import os
import re
from datetime import datetime
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from PIL import Image

from fishmemo import memo
from fishmemo.cli import main
from fishmemo.errors import NotebookError, UserError
from fishmemo.inputs.yaml_file import parse_mapping
from fishmemo.memo.prose import fill
from fishmemo.render.look import Look
from support import Workspace, code, md, parameters

CODES = """\
import numpy as np, pandas as pd
pd.DataFrame({
    "area": ["27.1", "27.10"], "grid": ["2e3", "12e1"], "cpue": [1.5, np.inf],
    "day": pd.to_datetime(["2024-03-01"] * 2),
})"""
PLOTS = """\
import matplotlib.pyplot as plt
from fishmemo import memo
plt.imshow([[1, 2], [3, 4]]); plt.colorbar(); plt.title("Heat"); plt.tight_layout(); plt.show()
figure, axes = plt.subplots()
lines = [axes.plot([2019, 2020, 2021], [n, 2, 3])[0] for n in range(3)]
memo.figure(figure, "years", "Years.", alt="Three lines.")
print("Styles", *(line.get_linestyle() for line in lines), "end")
print("Ticks", all(tick == int(tick) for tick in axes.get_xticks()))"""
TALL = """\
from IPython.display import HTML
HTML('<table><thead><tr><th rowspan="2">Gearname</th><th colspan="2">Pounds</th></tr>'
     '<tr><th>Before</th><th>After</th></tr></thead><tr><td>Pots</td><td>1</td><td>2</td></tr></table>')"""
LONG = """\
long = pd.DataFrame({"n": range(1, 40_001), "text": ["x" * 40_000, *["some words here"] * 39_999]})
memo.table(long, "long", "Long.", values={"n": "Row"}, formats={"n": lambda n: f"row{n}."})"""


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    workspace = Workspace.empty(tmp_path_factory.mktemp("slips"))
    workspace.notebook(
        code("from datetime import datetime"),
        parameters("pulled: datetime = datetime(2024, 1, 1)"),
        code("landed, year = 2000.0, 2000.0\nprint(pulled)"),
        md("Boats landed {{ landed }} lb in {{ year }}. They released fish <a minimum size and >."),
        *map(code, (CODES, PLOTS, TALL, LONG)),
        settings="pulled: 2024-03-01T12:00:00-05:00",
    )
    workspace.build()
    return workspace.report()


def test_plain_words_and_numbers_print_as_meant(built):
    assert "landed 2,000 lb in 2000. They released fish <a minimum size and >." in built.text
    assert "2024-03-01 12:00:00-05:00" in built.text
    assert built.text.count("Gearname") == 1


def test_lines_are_solid_and_years_whole(built):
    assert "Styles - - - end" in built.text
    assert "Ticks True" in built.text


def test_the_workbook_keeps_codes_as_text_and_says_what_it_cut(built):
    book = openpyxl.load_workbook(built.folder / "tables.xlsx", read_only=True)
    day = datetime(2024, 3, 1)
    assert list(book.worksheets[1].values)[1:] == [
        ("27.1", "2e3", 1.5, day),
        ("27.10", "12e1", "inf", day),
    ]
    assert any("Cut to Excel's size" in str(row[-1]) for row in book["Contents"].values)
    assert sum(1 for _ in book["long"].values) == 40_001


def test_a_very_long_table_prints_its_head_and_is_saved_whole(built):
    for text in (built.text, built.html):
        assert "row1000." in text
        assert "row1001." not in text
        assert "The first 1,000 of 40,000 rows" in text
    assert len(built.table("long")) == 40_000
    (link,) = re.findall(r'download="long.csv" href="(.*?)"', built.html)
    assert (built.file("html").parent / link).samefile(built.folder / "tables/long.csv")


@pytest.mark.parametrize("met", [True, False])
def test_other_spellings_of_a_condition_hold(met):
    text = fill("[[if met]]\nMet.\n[[endif]]\nAlways.\n[[ if met ]] Rebuilds.", {"met": met})
    assert text.split() == (["Met.", "Always.", "Rebuilds."] if met else ["Always."])


def test_a_mistyped_format_is_refused(shown):
    cuts = pd.DataFrame({"cut": [0.25]})
    with pytest.raises(NotebookError, match='no column "cuts" to format'):
        memo.table(cuts, "cuts", "Cuts.", values={"cut": "Cut"}, formats={"cuts": 1})


@pytest.mark.parametrize("line", ['title: "Open', "limits: [1, 2"])
def test_an_open_quote_or_bracket_is_shown_where_it_starts(line):
    with pytest.raises(UserError, match="line 2") as raised:
        parse_mapping(f"a: 1\n{line}\nb: 2\nc: 3\n".encode(), "memo.yaml")
    assert line in str(raised.value)


def test_a_damaged_or_huge_logo_is_refused_by_its_name(tmp_path):
    huge = io.BytesIO()
    Image.new("1", (6000, 6000)).save(huge, "PNG")
    for content in (b"not a picture", huge.getvalue()):
        with pytest.raises(UserError, match=r"logo\.png"):
            Look.of({"logo": Path("logo.png")}, {}, tmp_path, lambda _, content=content: content)


def test_a_damaged_word_template_is_refused_by_its_name(tmp_path):
    with pytest.raises(UserError, match=r'style\.yaml, key "word_template": ours\.docx is not'):
        Look.of({}, {"word_template": Path("ours.docx")}, tmp_path, lambda _: b"PK, and no more")


def test_a_slip_in_a_parameter_s_prose_is_blamed_on_that_parameter(workspace):
    cells = parameters('caveats: str = ""'), md("{{ caveats | prose }}")
    workspace.notebook(*cells, settings="caveats: We saw {{ nothing }}.")
    assert workspace.fail().startswith(
        "params/test/memo.yaml, line 2, parameter \"caveats\": 'nothing'"
    )


def test_an_import_that_fails_is_reported_once_and_blamed_on_no_parameter(workspace):
    workspace.notebook(
        code("from fishmemo.parameters import Shares"), parameters("a: Shares = 0\nb: Shares = 1")
    )
    first, second = workspace.fail().splitlines()
    assert first.startswith("notebooks/memo.ipynb: ImportError: cannot import name 'Shares'")
    assert second == "    from fishmemo.parameters import Shares"


@pytest.mark.slow
def test_a_full_disk_names_the_output_folder_and_keeps_the_last_report(
    workspace, monkeypatch, capsys
):
    workspace.notebook(parameters(), md("First."))
    workspace.build("--format", "html")
    before, write = workspace.snapshot(), Path.write_bytes

    def nearly_full(path, content):
        if "reports" in path.parts and path.suffix != ".html":
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return write(path, content)

    workspace.notebook(parameters(), md("Second."))
    monkeypatch.chdir(workspace.root)
    monkeypatch.setattr(Path, "write_bytes", nearly_full)
    assert main(["report", "--format", "html"]) == 1
    assert "reports: cannot be written: No space left" in capsys.readouterr().err
    assert workspace.snapshot() == before and not list(workspace.root.rglob("*.staging"))


@pytest.mark.parametrize("name", ["test/own.yaml", "test/own.py"])
def test_new_takes_a_name_with_its_ending(workspace, monkeypatch, name):
    monkeypatch.chdir(workspace.root)
    assert main(["new", name, "--blank"]) == 0
    assert [x.name for x in workspace.root.glob("params/test/*")] == ["own.yaml"]


@pytest.mark.slow
def test_an_unseeded_draw_is_always_rebuilt(workspace):
    workspace.notebook(
        parameters(), code("import numpy as np\nprint(np.random.default_rng().normal())")
    )
    assert "with no seed" in workspace.run("report", "--format", "html").stderr
    first = workspace.report().html
    workspace.run("report", "--format", "html")
    assert workspace.report().html != first


def test_an_error_in_an_analyst_s_module_gives_its_line_and_the_section(workspace):
    workspace.write("notebooks/own.py", "def ratio():\n    return 1 / 0\n")
    workspace.notebook(parameters(), md("## Results"), code("import own\nown.ratio()"))
    message = workspace.fail()
    assert all(x in message for x in ("own.py", "line 2", "Results", "own.ratio()"))
