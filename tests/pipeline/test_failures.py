"""A build that fails says why in one message, and leaves the last good report whole."""

import signal
import sys
import time

import psutil
import pytest

from fishmemo.pipeline import publish
from fishmemo.pipeline.reports import Report
from support import code, md, parameters

CELL = "notebooks/bad-{name}.ipynb, cell 2"
FAILURES = {
    "raises": (
        code("x = 1\nx / 0"),
        CELL + ", line 2: ZeroDivisionError: division by zero\n    x / 0",
    ),
    "chained": (
        code("import pandas as pd\npd.Series([1], ['a'])['b']"),
        CELL + ", line 2: KeyError: 'b'\n    pd.Series",
    ),
    "exits": (code("import sys; sys.exit(0)"), CELL + ": called sys.exit(0) before the end"),
    "killed": (code("import psutil; psutil.Process().kill()"), CELL + ": the kernel died."),
    "undefined": (md("{{ nothing }}"), CELL + ": 'nothing' is undefined"),
    "label": (md("See @tbl-none."), CELL + ": @tbl-none refers to no table"),
    "alt": (
        code(
            "from fishmemo import memo; import matplotlib.pyplot as p\nmemo.figure(p.figure(), 'f', 'F')"
        ),
        CELL + ': the figure "f" has no alt text',
    ),
}


@pytest.mark.slow
def test_each_failure_is_named_and_does_not_stop_the_others(workspace):
    for name, (cell, _) in FAILURES.items():
        workspace.notebook(parameters(), cell, name=f"bad-{name}")
    workspace.notebook(code("x = 1"), name="bad-untagged")
    workspace.notebook(parameters(), md("Fine."))
    messages = workspace.fail()
    for name, (_, message) in FAILURES.items():
        assert message.format(name=name) in messages
    assert 'bad-untagged.ipynb: expected one code cell with the tag "parameters"' in messages
    assert len(messages.splitlines()) == len(FAILURES) + 3
    assert {path.stem for path in (workspace.root / "reports/test").iterdir()} == {"memo"}


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.slow
def test_a_time_limit_ctrl_c_and_a_kill_leave_the_report_whole_and_no_kernel(workspace):
    slow = "import os, time\nif wait:\n    open('p', 'w').write(str(os.getpid()))\n    os.rename('p', 'pid')\ntime.sleep(wait)"
    workspace.notebook(parameters("wait: float = 0"), code(slow), md("Waited {{ wait }}."))
    workspace.build()
    before, pid = workspace.snapshot(), workspace.root / "pid"

    assert "after the time limit of 3 s" in workspace.fail("--set", "wait=100", "time_limit=3")
    for stop, status in ((signal.SIGINT, 130), (signal.SIGKILL, -signal.SIGKILL)):
        pid.unlink(missing_ok=True)
        process = workspace.start("report", "--set", "wait=100")
        wait_until(pid.exists)
        process.send_signal(stop)
        assert "Traceback" not in process.communicate(timeout=60)[1]
        assert process.returncode == status
        wait_until(lambda: is_gone(int(pid.read_text())))
    assert workspace.snapshot() == before
    assert "up to date" in workspace.build()


def test_a_publish_that_was_cut_short_is_finished_by_any_command(workspace, monkeypatch):
    report, out = (
        Report(workspace.root, workspace.root / "params/test/memo.yaml"),
        workspace.root / "reports",
    )
    publish.publish(
        report, out, dict.fromkeys(["memo.pdf", "memo.docx", "memo/provenance.json"], b"old")
    )
    with monkeypatch.context() as patch:
        patch.setattr(publish, "recover", lambda *_: None)
        publish.publish(report, out, dict.fromkeys(["memo.pdf", "memo/provenance.json"], b"new"))
    assert list(workspace.snapshot().values()) == [b"old"] * 3
    assert workspace.run("list").stderr.count("Traceback") == 0
    assert list(workspace.snapshot().values()) == [b"new"] * 2


def test_a_folder_that_is_not_a_report_is_never_replaced(workspace):
    mine = workspace.write("reports/test/memo/thesis.txt", "mine")
    report = Report(workspace.root, workspace.root / "params/test/memo.yaml")
    with pytest.raises(Exception, match="not a built report"):
        publish.publish(report, workspace.root / "reports", {"memo/provenance.json": b""})
    assert mine.read_text() == "mine"
