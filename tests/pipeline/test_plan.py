from datetime import date
from pathlib import Path

import pytest

from fishmemo.cli import main
from fishmemo.errors import UserError
from fishmemo.pipeline.plan import make_plan
from fishmemo.pipeline.reports import Report
from support import code, parameters

IMPORTS = code(
    "%matplotlib inline\nfrom datetime import date\nfrom pathlib import Path\nimport not_installed\n"
    "from fishmemo.parameters import Required, Share, Values"
)
DECLARED = parameters(
    "release_mortality: Share | dict[str, Share] = 0.1  # Share that die.\n"
    "# The first day.\nopens: date = date(2020, 1, 1)\n"
    "trips: Path | None = None\nbags: Values[int] = [1]\nsmall: float = 1.0\nname = 'x'"
)


def plan(workspace, settings, **overrides):
    workspace.notebook(IMPORTS, DECLARED, settings=settings)
    return make_plan(Report(workspace.root, workspace.root / "params/test/memo.yaml", overrides))


def test_values_take_their_declared_types(workspace):
    workspace.write("data/trips.csv", "")
    settings = 'opens: "2024-03-01"\nrelease_mortality: 7%\ntrips: data/trips.csv\nbags: 010\nsmall: 1e-6\nname: NO'
    assert plan(workspace, settings).values == {
        "release_mortality": 0.07,
        "opens": date(2024, 3, 1),
        "trips": Path("data/trips.csv"),
        "bags": [10],
        "small": 1e-6,
        "name": "NO",
    }


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (
            "relase_mortality: 0.1",
            ': unknown parameter "relase_mortality". Did you mean "release_mortality"?',
        ),
        (
            "release_mortality: 10",
            ', parameter "release_mortality": expected a share from 0 to 1 (for 10 percent, write 10%), found 10',
        ),
        (
            "release_mortality: 140%",
            ', parameter "release_mortality": expected a percentage of at most 100%, found 140%',
        ),
        (
            "release_mortality: {rod: -1}",
            ', parameter "release_mortality", key "rod": expected a share from 0 to 1, found -1',
        ),
        (
            "release_mortality: true",
            ', parameter "release_mortality": expected a number, found true or false',
        ),
        ("bags: [1, two]", ', parameter "bags", item 2: expected a whole number, found "two"'),
        ("bags: [1, 1]", ', parameter "bags": expected each value once, found [1, 1]'),
        ("small: nan", ', parameter "small": expected a finite number, found "nan"'),
        ("trips: data/trips.csv", ', parameter "trips": no such file: data/trips.csv.'),
        ("small: 1\nsmall: 2", ', line 3: the key "small" is repeated from line 2'),
    ],
)
def test_a_mistake_names_the_file_and_the_parameter(workspace, settings, message):
    with pytest.raises(UserError) as error:
        plan(workspace, settings)
    assert str(error.value) == "params/test/memo.yaml" + message


def test_a_required_parameter_never_falls_back_on_its_default(workspace):
    workspace.notebook(IMPORTS, parameters("m: Required[float] = 0.2  # Per year."))
    with pytest.raises(UserError, match=r'the parameter "m" is missing\. Per year\.'):
        make_plan(Report(workspace.root, workspace.root / "params/test/memo.yaml"))


def test_a_path_from_the_command_line_is_from_the_current_folder(workspace, monkeypatch):
    monkeypatch.chdir(workspace.write("data/trips.csv", "").parent)
    result = plan(workspace, "small: 2", trips="trips.csv", small=2.0)
    assert result.changed == {"trips": (None, Path("data/trips.csv"))}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("report --region tset", 'no region "tset" in params/. Did you mean "test"?'),
        ("report --set smal=1", '--set: unknown parameter "smal". Did you mean "small"?'),
        ("report --set small", '--set: expected NAME=VALUE, found "small"'),
        ("report --format pfd", '--format: unknown format "pfd". Did you mean "pdf"?'),
        (
            "report --format pfd --format html",
            '--format: unknown format "pfd". Did you mean "pdf"?',
        ),
        ("report --region tset --region test", 'no region "tset" in params/. Did you mean "test"?'),
        ("report --jobs 0", "--jobs: expected a whole number above 0, found 0"),
        ("report none.yaml", "none.yaml: no such file."),
        ("params meme", 'no notebook "meme". Did you mean "memo"?'),
    ],
)
def test_a_mistake_on_the_command_line(workspace, monkeypatch, capsys, arguments, message):
    workspace.notebook(IMPORTS, DECLARED)
    monkeypatch.chdir(workspace.root)
    assert main(arguments.split()) == 1
    assert capsys.readouterr().err == message + "\n"


def test_params_and_list(workspace, monkeypatch, capsys):
    workspace.notebook(IMPORTS, DECLARED)
    monkeypatch.chdir(workspace.root / "notebooks")
    assert (main(["params", "memo"]), main(["list"])) == (0, 0)
    out = capsys.readouterr().out
    assert "release_mortality: Share | dict[str, Share] = 0.1\n    Share that die.\n" in out
    assert "opens: date = date(2020, 1, 1)\n    The first day.\n" in out
    assert "params/test/memo.yaml  memo" in out


def test_a_comment_of_several_lines_is_read_whole(workspace, monkeypatch, capsys):
    workspace.notebook(parameters("a = 1  # Its own.\n# First,\n# then second.\nb = 2"))
    monkeypatch.chdir(workspace.root)
    assert main(["params", "memo"]) == 0
    assert capsys.readouterr().out.endswith("= 2\n    First, then second.\n")
