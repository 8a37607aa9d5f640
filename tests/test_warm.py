"""The tests' quick way of starting a build gives what a user's way gives."""

import shutil

import pytest


@pytest.mark.slow
def test_a_build_from_a_cold_start_writes_the_same_bytes(copy):
    command = ("report", "params/example/season-length.yaml", "--format", "html,pdf,docx")
    written = []
    for cold in (False, True):
        done = copy.run(*command, cold=cold)
        assert (done.returncode, done.stderr) == (0, "")
        written.append(copy.snapshot())
        shutil.rmtree(copy.root / "reports")
    assert len(written[0]) > 5
    assert [x for x in written[1] if written[0].get(x) != written[1][x]] == []
