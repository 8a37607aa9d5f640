"""What users stored with each release keeps working, and gives the same numbers."""

import ast
import io
import os
import re
import shutil
import subprocess
import sys
import tarfile

import nbformat
import pandas as pd
import pytest

from support import ROOT, Workspace

pytestmark = pytest.mark.slow

FIRST, SECOND, THIRD = "fe79ca3", "e7a0187", "abe11fc"
# What docs/upgrading.md lists, by file or by a memorandum's file: the columns that may differ, in
# the rows that a query finds. A correction since the second release is one since the first too.
ANGLERS = "sector != 'commercial'"
SINCE_SECOND = {
    "assessment-summary/tables/status.csv": (["f_ratio"], "index >= 0"),
    "post-quota-discards/tables/closures.csv": (
        ["unit", "landings", "discards", "dead_discards"],
        ANGLERS,
    ),
    "post-quota-discards/tables/trip-reductions.csv": (
        ["catch", "lower", "upper", "expected_dead"],
        ANGLERS,
    ),
    "post-quota-discards/tables/dead_discards.csv": (["discards", "dead_discards"], ANGLERS),
    "post-quota-discards/tables/steps.csv": (["catch"], ANGLERS),
    "tables/outlook.csv": (["low", "high", "chance"], "index >= 0"),
    "state-alternatives/tables/rules.csv": (["rules"], "index >= 0"),
    "trip-limits/tables/seasons.csv": (
        ["earliest", "latest", "open_days_lower", "open_days_upper"],
        "index >= 0",
    ),
}
SINCE_FIRST = {
    "tables/catch-curves.csv": (["chapman_robson"], "index >= 0"),
    "tables/bounds.csv": (["estimate", "se"], "bound.notna()"),
    "tables/numbers.csv": (["n"], "n < 1e-9"),
    "audit.csv": (["tolerance", "status", "note"], "index >= 0"),
}
CORRECTED = {FIRST: SINCE_SECOND | SINCE_FIRST, SECOND: SINCE_SECOND, THIRD: {}}
VERSIONS = {FIRST: "0.1", SECOND: "0.2", THIRD: "0.3"}
MEMORANDA = {FIRST: 12, SECOND: 16, THIRD: 24}
# The fit's optimum is found to a tolerance, and its Hessian by differences.
PRECISION = {"sca-fit": 1e-4}


@pytest.fixture(
    scope="module",
    params=[pytest.param(commit, marks=pytest.mark.xdist_group(commit)) for commit in CORRECTED],
)
def release(request):
    return request.param


@pytest.fixture(scope="module")
def released(release, tmp_path_factory):
    """The released tree, with every report built by its own library."""
    root = tmp_path_factory.mktemp("released")
    git = ["git", "-C", ROOT, "archive", release]
    packed = subprocess.run(git, capture_output=True, check=bool(os.environ.get("CI")))
    if packed.returncode:
        pytest.skip("needs the project's git history")
    with tarfile.open(fileobj=io.BytesIO(packed.stdout)) as archive:
        archive.extractall(root, filter="data")
    own = {**os.environ, "PYTHONPATH": str(root / "lib")}
    subprocess.run([sys.executable, "-m", "fishmemo", "report"], cwd=root, env=own, check=True)
    where = [sys.executable, "-c", "import fishmemo; print(fishmemo.__file__)"]
    assert subprocess.check_output(where, env=own, text=True).startswith(str(root))
    return Workspace(root)


def stored(released, folder, *more):
    for name in ("params", "notebooks", "data", *more):
        shutil.copytree(released.root / name, folder / name)
    return Workspace(folder)


def build_marked_and_withheld(released, workspace):
    """A withheld memorandum is now computed from cells, and need only keep its tables' columns.

    So each is built twice, and the marked one is left to be compared with the release's numbers.
    """
    for file in list(workspace.root.glob("params/*/*.yaml")):
        if "confidential: withhold" in (text := file.read_text("utf-8")):
            workspace.write(f"params/withheld/{file.name}", text)
            file.write_text(text.replace("confidential: withhold", ""), "utf-8")
    done = workspace.run("report", "--strict")
    assert done.returncode == 0, done.stderr
    # Some stored files set a parameter to no effect, and today's notebooks say so.
    assert all(": not used" in line for line in done.stderr.splitlines()), done.stderr
    for folder in workspace.root.glob("reports/withheld/*/tables"):
        for path in released.root.glob(f"reports/*/{folder.parent.name}/tables/*.csv"):
            assert list(pd.read_csv(folder / path.name)) == list(pd.read_csv(path)), path


@pytest.mark.parametrize("notebooks", ["released", "today's"])
def test_released_files_give_the_released_numbers(release, released, tmp_path, notebooks):
    workspace = stored(released, tmp_path)
    if notebooks == "today's":
        shutil.copytree(ROOT / "notebooks", tmp_path / "notebooks", dirs_exist_ok=True)
    build_marked_and_withheld(released, workspace)
    reports = [path.parent for path in released.root.glob("reports/*/*/provenance.json")]
    assert len(reports) == MEMORANDA[release]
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
            # The third release withheld some rows of this table.
            if release == THIRD and name == "tables/steps.csv":
                new = old[["measure", "sector", "step"]].merge(new, how="left")
            for listed in {name, f"{report.name}/{name}"} & set(CORRECTED[release]):
                columns, rows = CORRECTED[release][listed]
                for column in columns:
                    new[column] = (
                        old[column].where(old.eval(rows), new[column]).astype(old[column].dtype)
                    )
            same = [column for column in old if column != "gradient"]
            close = {"rtol": PRECISION.get(report.name, 1e-9), "atol": 1e-12}
            pd.testing.assert_frame_equal(new[same], old[same], obj=str(path), **close)


def test_the_kept_notebooks_are_the_released_ones(release, released):
    def contents(folder):
        return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}

    kept = ROOT / "lib/fishmemo/released" / VERSIONS[release]
    assert contents(kept) == contents(released.root / "notebooks")


def test_every_name_that_a_release_imported_or_documented_is_still_there(released):
    manual = (released.root / "docs/notebooks.md").read_text("utf-8")
    imports = [
        f"from {module} import {', '.join(re.findall(r'[A-Za-z_]+', names))}"
        for module, names in re.findall(r"^\| `(fishmemo\.[\w.]+)` \| (`.*`) \|$", manual, re.M)
    ]
    notebooks = [nbformat.read(path, 4) for path in released.root.glob("notebooks/*.ipynb")]
    cells = [cell for notebook in notebooks for cell in notebook.cells if cell.cell_type == "code"]
    for statement in (x for cell in cells for x in ast.walk(ast.parse(cell.source))):
        if isinstance(statement, ast.ImportFrom) and statement.module.startswith("fishmemo"):
            imports.append(ast.unparse(statement))
    assert len(imports) > 50
    exec("\n".join(imports), {})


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
