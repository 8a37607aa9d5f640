"""What users stored with the released version keeps working, and gives the same numbers."""

import io
import os
import shutil
import subprocess
import sys
import tarfile

import pandas as pd
import pytest

from support import ROOT, Workspace

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("release")]

RELEASE = "fe79ca3"
# What docs/upgrading.md lists, by file: the columns that may differ, in the rows that a query finds.
CORRECTED = {
    "tables/catch-curves.csv": (["chapman_robson"], "index >= 0"),
    "tables/bounds.csv": (["estimate", "se"], "bound.notna()"),
    "tables/numbers.csv": (["n"], "n < 1e-9"),
    "audit.csv": (["tolerance", "status", "note"], "index >= 0"),
}
# The fit's optimum is found to a tolerance, and its Hessian by differences.
PRECISION = {"sca-fit": 1e-4}


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    """The released tree, with every report built by its own library."""
    root = tmp_path_factory.mktemp("released")
    git = ["git", "-C", ROOT, "archive", RELEASE]
    packed = subprocess.run(git, capture_output=True, check=bool(os.environ.get("CI")))
    if packed.returncode:
        pytest.skip("needs the project's git history")
    with tarfile.open(fileobj=io.BytesIO(packed.stdout)) as archive:
        archive.extractall(root, filter="data")
    own = {**os.environ, "PYTHONPATH": str(root / "lib")}
    subprocess.run([sys.executable, "-m", "fishmemo", "report"], cwd=root, env=own, check=True)
    assert "style" not in Workspace(root).report("south/gag-discards").provenance
    return Workspace(root)


def stored(released, folder, *more):
    for name in ("params", "notebooks", "data", *more):
        shutil.copytree(released.root / name, folder / name)
    return Workspace(folder)


@pytest.mark.parametrize("notebooks", ["released", "today's"])
def test_released_files_give_the_released_numbers(released, tmp_path, notebooks):
    workspace = stored(released, tmp_path)
    if notebooks == "today's":
        shutil.copytree(ROOT / "notebooks", tmp_path / "notebooks", dirs_exist_ok=True)
    workspace.build("--strict")
    reports = [path.parent for path in released.root.glob("reports/*/*/provenance.json")]
    assert len(reports) == 12
    for report in reports:
        for path in report.rglob("*.csv"):
            name = path.relative_to(report).as_posix()
            old, new = pd.read_csv(path), pd.read_csv(tmp_path / path.relative_to(released.root))
            assert list(new)[: old.shape[1]] == list(old), path
            # These count the statuses, and restate the inputs.
            if name.startswith(("tables/audit", "tables/provenance-")):
                continue
            if name == "audit.csv":
                new = old[["table", "row", "column"]].merge(new, how="left")
            if name in CORRECTED:
                columns, rows = CORRECTED[name]
                new.loc[old.query(rows).index, columns] = old.query(rows)[columns]
            same = [column for column in old if column != "gradient"]
            close = {"rtol": PRECISION.get(report.name, 1e-9), "atol": 1e-12}
            pd.testing.assert_frame_equal(new[same], old[same], obj=str(path), **close)


def test_a_released_report_is_listed_compared_and_replaced(released, tmp_path):
    workspace, key = stored(released, tmp_path, "reports"), "south/gag-discards"
    assert "built in" in workspace.build(f"params/{key}.yaml")
    index = (tmp_path / "reports/index.html").read_text("utf-8")
    assert released.report("north/red-drum-sca").provenance["title"] in index
    old = released.root / "reports"
    assert workspace.run("diff", old / "north", "reports/north").returncode == 0
    listed = workspace.run("diff", old, "reports")
    assert (listed.returncode, listed.stderr) == (1, "")
    assert "fishmemo's code or templates changed" in listed.stdout
    assert workspace.run("diff", old, "reports", "--html").stderr == ""
    assert "<ins" in (tmp_path / "diff.html").read_text("utf-8")
