"""A report is rebuilt when, and only when, the content of something it depends on changes."""

import hashlib
import shutil

import pytest

from fishmemo.pipeline import freshness
from fishmemo.pipeline.reports import Report
from support import Workspace, code, md, parameters

READS = """\
import glob, pandas as pd, helper
total = pd.read_csv("data/a.csv").x.sum() + len(glob.glob("data/waves/*.csv")) + helper.ONE
try:
    open("data/optional.txt")
except FileNotFoundError:
    pass
"""
pytestmark = pytest.mark.xdist_group("freshness")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    workspace = Workspace.empty(tmp_path_factory.mktemp("fresh") / "a b")
    workspace.write("data/a.csv", "x\n40\n")
    workspace.write("data/waves/1.csv", "")
    workspace.write("notebooks/helper.py", "ONE = 1\n")
    cells = (md("# T\n\n## Summary\n\nTotal <{{ total }}>."), parameters("k: int = 1"), code(READS))
    workspace.notebook(
        *cells,
        code("import matplotlib.pyplot as plt\nplt.plot([1, 2]); plt.title('T');"),
        kernel="elsewhere",
    )
    builds = [workspace.start("report", "--format", "html,pdf,docx") for _ in range(2)]
    outputs = [build.communicate()[0] for build in builds]
    assert [build.returncode for build in builds] == [0, 0]
    assert sorted("built in" in output for output in outputs) == [False, True]
    return workspace


@pytest.fixture
def twin(built, tmp_path):
    return Workspace(shutil.copytree(built.root, tmp_path / "twin", copy_function=shutil.copyfile))


def is_current(workspace, **overrides):
    report = Report(workspace.root, workspace.root / "params/test/memo.yaml", overrides)
    return freshness.current_provenance(report, workspace.root / "reports") is not None


def test_new_times_and_unread_files_change_nothing(twin):
    twin.write("data/unread.csv", "")
    twin.write("notebooks/other.ipynb", "")
    twin.write("notebooks/._works.bib", "")
    assert is_current(twin)
    assert twin.build(folder="data").startswith("test/memo: up to date")


@pytest.mark.parametrize(
    "name",
    [
        "params/test/memo.yaml",
        "notebooks/memo.ipynb",
        "notebooks/helper.py",
        "notebooks/new.bib",
        "data/a.csv",
        "data/waves/2.csv",
        "data/optional.txt",
        "reports/test/memo.pdf",
    ],
)
def test_a_changed_file_makes_it_stale(twin, name):
    with (twin.root / name).open("a") as file:
        file.write("\n")
    assert not is_current(twin)


def test_a_changed_setting_template_or_package_makes_it_stale(twin, tmp_path, monkeypatch):
    assert not is_current(twin, k=2)
    library = shutil.copytree(freshness.LIBRARY, tmp_path / "library")
    with monkeypatch.context() as patch:
        patch.setattr(freshness, "LIBRARY", library)
        assert is_current(twin)
        (library / "render/templates/style.typ").write_text("")
        freshness.library_digest.cache_clear()
        assert not is_current(twin)
    newer = freshness.versions() | {"pandas": "99"}
    monkeypatch.setattr(freshness, "versions", lambda: newer)
    assert not is_current(twin)


@pytest.mark.slow
def test_the_same_inputs_give_the_same_bytes_in_another_folder(built, twin):
    assert "built in" in twin.build("--force")
    assert len(twin.snapshot()) > 6
    assert {p.relative_to(twin.root): content for p, content in twin.snapshot().items()} == {
        p.relative_to(built.root): content for p, content in built.snapshot().items()
    }


def test_provenance_and_the_index(built):
    digest = hashlib.sha256((built.root / "data/a.csv").read_bytes()).hexdigest()
    assert built.report().provenance["inputs"]["data/a.csv"] == digest
    assert digest in built.report().text
    index = (built.root / "reports/index.html").read_text("utf-8")
    assert "Total &lt;42&gt;." in index
    assert 'href="test/memo.pdf"' in index
