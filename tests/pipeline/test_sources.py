"""A value that is taken from another memorandum is never stale."""

import os
import shutil

import nbformat
import pytest
from nbclient import NotebookClient

from fishmemo.editing.lab import MEMO_VARIABLE
from fishmemo.editing.session import Session
from fishmemo.errors import UserError
from fishmemo.pipeline.reports import Report
from fishmemo.pipeline.shared import layers
from fishmemo.pipeline.sources import MOST_DEPTH, in_order
from support import Built, code, md, parameters

SAVING = """\
import pandas as pd
from fishmemo import memo
memo.table(pd.DataFrame({"name": ["a"], "x": [x]}), "t", "X.", rows={"name": "Name"}, values={"x": "X"})
"""
LINK = "x: {from: %s, table: t, column: x}"
MEMO = ("params/test/memo.yaml", "--format", "html")


@pytest.fixture
def linked(workspace):
    """`memo` takes its number from `first`."""
    cells = [parameters("x: int = -1"), md("# It\n\nIt is {{ x }} (@tbl-t)."), code(SAVING)]
    workspace.notebook(*cells, name="first", settings="x: 1")
    workspace.notebook(*cells, settings=LINK % "first")
    return workspace


def change_source(workspace, value):
    workspace.write("params/test/first.yaml", f"notebook: first\nx: {value}")


def report_of(workspace, name="memo"):
    return Report(workspace.root, workspace.root / f"params/test/{name}.yaml")


@pytest.mark.slow
def test_a_copy_of_the_reports_follows_its_own_sources(linked):
    linked.build(*MEMO)
    shutil.copytree(linked.root / "reports", linked.root / "final")
    change_source(linked, 2)
    linked.build(*MEMO, "--out", "final")
    assert Built(linked.root / "final/test/memo").table("t")["x"][0] == 2
    assert linked.report().table("t")["x"][0] == 1
    assert "built in" not in linked.build(*MEMO, "--out", "final")

    (linked.root / "params/test/first.yaml").unlink()
    assert 'no memorandum "first"' in linked.fail(*MEMO)


@pytest.mark.slow
def test_a_path_into_a_built_folder_is_a_link(linked):
    reading = 'import pandas as pd\nx = pd.read_csv(fit / "tables/t.csv")["x"][0]'
    linked.notebook(
        code("from pathlib import Path"),
        parameters('fit: Path = Path(".")'),
        code(reading),
        md("# It\n\nIt is {{ x }}."),
        settings="fit: reports/test/first",
    )
    linked.build(*MEMO)
    assert "It is 1." in linked.report().file("html").read_text()
    change_source(linked, 2)
    linked.build(*MEMO)
    assert "It is 2." in linked.report().file("html").read_text()
    change_source(linked, 3)
    linked.build(*MEMO, "--out", "final")
    assert "It is 3." in Built(linked.root / "final/test/memo").file("html").read_text()

    (linked.root / "params/test/first.yaml").unlink()
    linked.build(*MEMO)
    assert "It is 2." in linked.report().file("html").read_text()
    assert "An input may be out of date" in linked.report().file("html").read_text()


@pytest.mark.slow
def test_the_preview_follows_its_sources_and_leaves_the_reports_alone(linked):
    linked.build("params/test/memo.yaml", "--format", "html,docx")
    signed = linked.snapshot()
    with Session(report_of(linked)) as session:
        for value in (2, 3):
            change_source(linked, value)
            assert f"It is {value} " in session.update().files["memo.html"].decode()
        change_source(linked, "many")
        with pytest.raises(UserError, match='parameter "x": expected a whole number'):
            session.update()
    assert linked.snapshot() == signed


def run_as_in_lab(workspace):
    """The outputs of a last cell that prints `x`, when every cell is tried in turn."""
    start = code("from fishmemo import memo\nmemo.start()")
    workspace.notebook(start, parameters("x: int = -1"), code("print(x)"), settings=LINK % "first")
    path = workspace.root / "notebooks/memo.ipynb"
    notebook = nbformat.read(path, 4)
    settings = {MEMO_VARIABLE: str(report_of(workspace).file), "JPY_SESSION_NAME": str(path)}
    client = NotebookClient(notebook, allow_errors=True)
    client.execute(cwd=str(workspace.root), env=os.environ | settings)
    return notebook.cells[-1].outputs


@pytest.mark.slow
def test_jupyterlab_brings_its_sources_up_to_date_or_stops(linked):
    assert run_as_in_lab(linked)[0].text == "1\n"
    change_source(linked, 2)
    assert run_as_in_lab(linked)[0].text == "2\n"
    assert not (linked.root / "reports").exists()
    change_source(linked, "many")
    (refusal,) = run_as_in_lab(linked)
    assert "This cell was not run" in refusal.evalue


def test_a_long_chain_of_links_is_refused_and_none_of_it_is_built(linked):
    for number in range(600):
        source = f"m{number - 1}" if number else "first"
        linked.write(f"params/test/m{number}.yaml", f"notebook: first\n{LINK % source}")
    rounds, needs = in_order([report_of(linked, "m599")], linked.root / "reports")
    assert [[report.name for report in some] for some in rounds] == [["m599"]]
    assert f"more than {MOST_DEPTH} memoranda" in needs["test/m599"]
    rounds, _ = in_order([report_of(linked, f"m{MOST_DEPTH - 1}")], linked.root / "reports")
    assert len(rounds) == MOST_DEPTH + 1


def test_a_long_chain_of_shared_files_is_refused(workspace):
    for number in range(600):
        workspace.write(f"s{number}.yaml", f"extends: [s{number + 1}.yaml, s{number + 1}.yaml]")
    with pytest.raises(UserError, match='s0.yaml, "extends": more than 20 files'):
        layers(workspace.root / "s0.yaml", workspace.root)


@pytest.mark.parametrize(
    ("files", "winner"),
    [
        ({"a": "extends: b.yaml\nx: a", "b": "x: b"}, "b"),
        ({"a": "x: a", "b": "extends: a.yaml\nx: b"}, "b"),
        # A base that both share does not undo what the first changed.
        ({"a": "extends: c.yaml\nx: a", "b": "extends: c.yaml", "c": "x: c"}, "a"),
    ],
)
def test_the_later_of_two_shared_files_wins(workspace, files, winner):
    for name, text in files.items():
        workspace.write(f"{name}.yaml", text)
    workspace.write("params/test/memo.yaml", "extends: [a.yaml, b.yaml]")
    assert report_of(workspace).settings()["x"] == winner
