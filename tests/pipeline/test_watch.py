import threading

import pytest

from fishmemo.pipeline.reports import Report
from fishmemo.pipeline.watch import Watcher
from support import md, parameters


@pytest.mark.slow
def test_a_save_rebuilds_and_a_mistake_does_not_end_the_watch(workspace):
    workspace.notebook(parameters("n: int = 1"), md("There are {{ n }}."), settings="n: many")
    process = workspace.start("report", "--watch", "--force", "--format", "html")
    deadline = threading.Timer(120, process.kill)
    deadline.start()

    def round_():
        lines = iter(process.stdout.readline, "")
        return "".join(iter(lambda: next(lines), "Watching for changes. Press Ctrl-C to stop.\n"))

    try:
        assert "test/memo: failed" in round_()
        workspace.write("params/test/memo.yaml", "notebook: memo\nn: 2")
        assert "test/memo: built in" in round_()
        assert "There are 2." in workspace.report().html
        workspace.write("data/unread.csv", "")
        assert "test/memo" not in round_()
    finally:
        deadline.cancel()
        process.terminate()
    errors = process.communicate(timeout=60)[1]
    assert 'parameter "n"' in errors
    assert "Traceback" not in errors


def test_what_is_watched(workspace, tmp_path):
    outside = tmp_path / "outside.csv"
    outside.write_text("1")
    file = workspace.write("params/test/memo.yaml", f"trips: ['{outside}']\ntitle: .")
    watcher = Watcher(lambda: [Report(workspace.root, file)], workspace.root / "data/out")
    for name in (
        "notebooks/.ipynb_checkpoints/a.ipynb",
        "data/~$a.xlsx",
        "data/out/a",
        "notes.txt",
    ):
        workspace.write(name, "")
    assert watcher.changed() == []
    outside.write_text("22")
    new = workspace.write("notebooks/new.ipynb", "")
    assert watcher.changed() == sorted([str(outside), str(new)])
    outside.write_text("22")
    new.unlink()
    assert watcher.changed() == [str(new)]
