import re
import shutil
import subprocess

import pytest

from fishmemo.cli import main
from fishmemo.pipeline.plan import make_plan
from fishmemo.pipeline.reports import Report
from fishmemo.starter.new import write_memorandum
from support import ROOT, Workspace


def test_init_fills_in_what_is_missing_and_never_overwrites(tmp_path, capsys):
    folder = tmp_path / "new" / "my work"
    assert main(["init", str(folder)]) == 0
    mine, gone = folder / "params/south/gag-discards.yaml", folder / "notebooks/references.bib"
    mine.write_text("mine")
    gone.unlink()
    capsys.readouterr()
    assert main(["init", str(folder)]) == 0
    assert mine.read_text() == "mine"
    assert gone.read_bytes() == (ROOT / "notebooks/references.bib").read_bytes()
    said = capsys.readouterr().out.splitlines()
    assert said[0] == f"Kept your {mine}, which differs from ours."
    assert said[1].startswith("Wrote 1 of ")


def test_every_shipped_folder_of_data_is_written(tmp_path):
    main(["init", str(tmp_path)])
    documented = {path.parent.name for path in ROOT.glob("data/*/README.md")}
    assert {path.name for path in tmp_path.glob("data/*")} == documented
    assert not list(tmp_path.rglob("*.pyc"))


def test_every_shipped_notebook_and_parameter_file_is_written(tmp_path):
    Workspace(tmp_path).run("init", ".")
    for pattern in ("notebooks/*.ipynb", "params/**/*.yaml"):
        ours, written = (
            {x.relative_to(root) for x in root.glob(pattern)} for root in (ROOT, tmp_path)
        )
        assert written == ours


def test_a_file_in_the_place_of_a_folder_stops_it_before_anything_is_written(tmp_path, capsys):
    (tmp_path / "params").write_text("mine")
    assert main(["init", str(tmp_path)]) == 1
    assert f"{tmp_path / 'params'}: expected a folder" in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["params"]


@pytest.mark.skipif(not shutil.which("make"), reason="needs make")
def test_the_makefile_runs_the_python_that_wrote_it(tmp_path):
    main(["init", str(tmp_path)])
    command = ["make", "report", "REGION=soth"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert 'no region "soth" in params/. Did you mean "south"?' in done.stderr


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.stem)
def test_a_new_parameter_file_holds_the_notebook_s_own_values(copy, path):
    (file,) = write_memorandum(copy.root, "mine/new", path.stem, blank=False)
    values = make_plan(Report(copy.root, file)).values
    # With every setting uncommented, it says the same.
    text = re.sub(r"(?m)^# (?=\w+:( |$)(?!.*\.$)|[- ] )", "", file.read_text())
    assert set(values) <= set(re.findall(r"(?m)^(\w+):", text))
    file.write_text(text)
    assert make_plan(Report(copy.root, file)).values == values


@pytest.mark.slow
def test_a_blank_memorandum_builds_and_nothing_is_overwritten(workspace):
    assert workspace.run("new", "test/memo", "--blank").returncode == 0
    workspace.build()
    assert (
        "averaged 973 lb a year, against a limit of 1,000 lb. They passed it in 2022."
        in workspace.report().text
    )
    again = workspace.run("new", "test/other", "--notebook", "memo", "--blank")
    assert (again.returncode, "Nothing was written" in again.stderr) == (1, True)
    assert not (workspace.root / "params/test/other.yaml").exists()
