import shutil
import subprocess

import pytest

from fishmemo.cli import main
from support import ROOT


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
