"""Files that C libraries read, folders, variables, and what a build cannot see into."""

import re
import sqlite3
from pathlib import Path

import pandas as pd
import pytest

from fishmemo.errors import UserError
from fishmemo.pipeline import freshness, publish
from fishmemo.pipeline.plan import make_plan
from fishmemo.pipeline.reports import Report
from support import code, parameters

# The names are put together, so that none can be found in the code.
READS = """\
import os, sqlite3
import duckdb, pandas as pd, polars as pl, pyarrow.feather, pyarrow.parquet as pq
at = lambda *parts: "data/" + ".".join(parts)
mine = pd.read_parquet(at("a", "parquet"))
pq.ParquetFile(at("b", "parquet")).read()
pyarrow.feather.read_table(at("c", "feather"))
pl.scan_csv(at("d*", "csv")).collect()
duckdb.connect().execute(f"select * from mine, '{at('e', 'parquet')}'").fetchall()
sqlite3.connect(f"file:{at('f', 'db')}?mode=ro", uri=True).execute("select * from t").fetchall()
_ = os.getenv("QUOTA_KEY")
"""


def current(workspace):
    report = Report(workspace.root, workspace.root / "params/test/memo.yaml")
    return freshness.current_provenance(report, workspace.root / "reports") is not None


def test_native_readers_folders_and_variables_are_inputs(workspace, monkeypatch):
    data, frame = workspace.root / "data", pd.DataFrame({"x": [1]})
    names = ["a.parquet", "b.parquet", "c.feather", "d1.csv", "e.parquet", "f.db", "waves/1/g.bin"]
    workspace.write("data/waves/1/g.bin", "g")
    for name in names[:5]:
        getattr(frame, f"to_{name.split('.')[1]}")(data / name)
    frame.to_sql("t", sqlite3.connect(data / "f.db"))
    monkeypatch.setenv("QUOTA_KEY", "swordfish")
    declared = "from pathlib import Path\nfolder: Path = Path('data/waves')"
    workspace.notebook(parameters(declared), code(READS))
    workspace.build("--format", "html")
    provenance = workspace.report().provenance
    assert [x for x in provenance["inputs"] if "data/" in x] == [f"data/{x}" for x in names]
    assert list(provenance["environment"]) == ["QUOTA_KEY"]
    assert not any(b"swordfish" in content for content in workspace.snapshot().values())
    for name in ("d2.csv", "waves/1/new.bin"):
        assert current(workspace)
        workspace.write(f"data/{name}", "")
        assert not current(workspace)
        (data / name).unlink()
    monkeypatch.setenv("QUOTA_KEY", "marlin")
    assert not current(workspace)


def test_a_notebook_that_we_cannot_see_into_is_always_rebuilt(workspace):
    cache = workspace.write("data/cache.txt", "1")
    source = (
        "import socket, subprocess, sys\nsubprocess.run([sys.executable, '-V'], capture_output=True)\n"
        "server = socket.create_server(('127.0.0.1', 0))\nsocket.socket().connect(server.getsockname())\n"
        "n = int(open('data/cache.txt').read())\n_ = open('data/cache.txt', 'w').write(str(n + 1))"
    )
    workspace.notebook(parameters(), code(source))
    done = workspace.run("report", "--format", "html")
    assert (done.returncode, cache.read_text()) == (0, "2")
    for reason in (
        "starts another program",
        "uses the network",
        "reads cache.txt and then changes it",
    ):
        assert f"always rebuilt, because it {reason}" in done.stderr
        assert reason in workspace.report().html
    assert not current(workspace)


def test_parameters_as_people_write_them(workspace):
    cell = "start = 2000\nend = start + 5\nn = 5\nstate: str = ''\nmarks: dict[str, list[str]] = {}"
    workspace.write("notebooks/a.py", f'# %% tags=["parameters"]\n{cell}\n')
    settings = "notebook: notebooks/a.py\nstart: 1990\nn: five\nstate: 01\nmarks: {07: [1.10, 5%]}"
    plan = make_plan(Report(workspace.root, workspace.write("params/test/a.yaml", settings)))
    assert plan.values == {"start": 1990, "end": 1995, "n": "five", "state": "01", "marks": {"07": ["1.10", "5%"]}}  # fmt: skip
    assert ['parameter "n"' in warning for warning in plan.warnings] == [True]


@pytest.mark.parametrize("held", ["memo.pdf", "memo/tables/a.csv"])
def test_a_file_that_windows_holds_open_leaves_the_whole_report(workspace, monkeypatch, held):
    report, out = Report(workspace.root, workspace.root / "params/test/memo.yaml"), workspace.root / "reports"  # fmt: skip
    names = ["memo.html", "memo.pdf", "memo/provenance.json", "memo/tables/a.csv"]
    publish.publish(report, out, dict.fromkeys(names, b"old"))
    locked, replace = out / "test" / held, Path.replace

    def as_on_windows(source, target):
        if locked.exists() and (locked.is_relative_to(source) or locked == target):
            raise PermissionError(13, "Access is denied", str(source), None, str(target))
        return replace(source, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", as_on_windows)
        with pytest.raises(
            UserError, match=re.escape(f"{Path(held)}: cannot be replaced. Close it")
        ):
            publish.publish(report, out, dict.fromkeys(names, b"new"))
    publish.recover(report, out)
    assert list(workspace.snapshot().values()) == [b"old"] * 4
