"""The recipes in docs/architecture.md are enough. Each is followed in a copy of the library."""

import os
import re
import shutil
import subprocess
import sys
from textwrap import indent

import pytest

from support import ROOT

pytestmark = pytest.mark.slow

START = """
from fishmemo import fishery
trips = fishery.read_trips("data/synthetic/mrip", species="amber grunt")
"""


def code_under(heading):
    section = (
        (ROOT / "docs/architecture.md").read_text().split(f"### {heading}\n")[1].split("\n#")[0]
    )
    return re.findall(r"```text\n(.*?)```", section, re.DOTALL)


def run_with(tmp_path, insertions, script):
    """`insertions` gives, for a file, the line before which some code goes, and that code."""
    library = shutil.copytree(ROOT / "lib/fishmemo", tmp_path / "fishmemo")
    for name, (line, code) in insertions.items():
        text = (library / name).read_text()
        assert text.count(line) == 1
        margin = line[: len(line) - len(line.lstrip(" "))]
        (library / name).write_text(text.replace(line, indent(code, margin) + line))
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    done = subprocess.run(
        [sys.executable, "-c", START + script],
        cwd=ROOT,
        env=environment,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr


def test_a_new_kind_of_rule_needs_a_row_and_a_step(tmp_path):
    row, step = code_under("A kind of rule")
    insertions = {
        "regulations/limits.py": ("    vessel_limit: Numbers", row),
        "analyses/harvest/steps.py": ("    if np.isnan(limits.bag_limit).all():", step),
    }
    script = """
result = fishery.harvest_reduction(
    trips,
    current_rules=[{"party_limit": 20}],
    compliance="full",
    alternatives={
        "None": [{"party_limit": 0}],
        "In one state": [{"states": ["NC"], "party_limit": 3}],
        "Looser": [{"party_limit": 30}],
    },
)
rows = result.overview.set_index("alternative")
assert rows["reduction"]["None"] == 1
assert rows["reduction"].iloc[0] < rows["reduction"]["In one state"] < 1
assert "A party limit of 3 in North Carolina." in result.rules["rules"].tolist()
assert rows["looser"]["Looser"] == "party limit"
assert rows["needs"]["Looser"].startswith("a method for what a looser party limit would add")
"""
    run_with(tmp_path, insertions, script)


def test_a_new_column_needs_its_sum_and_a_row(tmp_path):
    computed, row = code_under("A column of the estimates")
    insertions = {
        "analyses/harvest/estimates.py": ("        unlisted = set(table)", computed),
        "analyses/harvest/columns.py": ("}\n\n\ndef _intervals", row),
    }
    script = """
result = fishery.harvest_reduction(
    trips,
    current_rules=[{"bag_limit": 8, "min_size": 11}],
    bag_limits=[2],
    alternatives={"Known": [{"bag_limit": 2}], "Unknown": [{"min_size": 10}]},
)
for table in (result.options, result.overview, result.alternatives, result.by_year):
    assert table.columns[-1] == "removals"
    expected = table["landings"] + table["dead_releases"]
    assert (table["removals"].isna() == expected.isna()).all()
    assert (table["removals"] / expected - 1).abs().max() < 1e-9
assert result.overview["removals"].isna().tolist() == [False, False, True]
"""
    run_with(tmp_path, insertions, script)
