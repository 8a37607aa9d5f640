"""No parameter is passed over in silence, whatever the kind of input.

Each notebook's own list of parameters drives the test. A new parameter needs a value in
values.yaml. If it can be without effect, it also needs a line in `fishery/unused.py`, or a call
of `memo.unused` in its notebook.
"""

import json
from copy import deepcopy
from pathlib import Path

import pytest
from running import run
from trial_files import write_files

from fishmemo.errors import UserError
from fishmemo.inputs.checking import checked
from fishmemo.inputs.yaml_file import parse_mapping
from fishmemo.pipeline.declarations import read_parameters_cell
from support import ROOT

HERE = Path(__file__).parent
NOTEBOOKS = sorted(path.stem for path in ROOT.glob("notebooks/*.ipynb"))


def loaded(name, folder="TMP", built="BUILT"):
    text = (HERE / name).read_text("utf-8").replace("TMP/", f"{folder}/")
    text = text.replace("BUILT/", f"{built}/")
    return parse_mapping(text.encode(), name)


KINDS = [(notebook, kind) for notebook, kinds in loaded("inputs.yaml").items() for kind in kinds]


def declared(notebook):
    """A notebook's content, and the type and the default of each of its parameters."""
    content = (ROOT / f"notebooks/{notebook}.ipynb").read_bytes()
    cell = read_parameters_cell(content, notebook)
    return content, {name: cell.evaluate(x) for name, x in cell.declarations.items()}


def other_value(name, annotation, candidates, present):
    for candidate in candidates:
        try:
            value = checked(candidate, annotation, name)
        except UserError:
            continue
        if value != present:
            return value
    raise AssertionError(f'values.yaml has no other value of the right type for "{name}"')


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    write_files(found := tmp_path_factory.mktemp("trials"))
    return found.as_posix()


@pytest.mark.parametrize("notebook", NOTEBOOKS)
def test_every_notebook_has_inputs_and_every_parameter_a_value_to_try(notebook):
    assert notebook in loaded("inputs.yaml")
    assert set(declared(notebook)[1]) <= set(loaded("values.yaml"))


@pytest.mark.slow
@pytest.mark.parametrize(("notebook", "kind"), KINDS)
def test_each_parameter_acts_or_is_refused_or_is_unused(
    notebook, kind, folder, shipped, monkeypatch
):
    monkeypatch.chdir(ROOT)
    content, parameters = declared(notebook)
    built = (
        shipped("amendment/document").folder.parent.as_posix() if notebook == "amendment" else ""
    )
    given = loaded("inputs.yaml", folder, built)[notebook][kind]
    to_try = loaded("values.yaml", folder, built)
    to_try |= {name: [value] for name, value in given.pop("own", {}).items()}
    values = {x: checked(given.get(x, default), t, x) for x, (t, default) in parameters.items()}
    before = run(content, deepcopy(values))
    assert before.refusal == ""

    silent, acting = [], []
    # With one of these, the build runs another notebook.
    handovers = json.loads(content)["metadata"].get("fishmemo", {}).get("instead", ())
    for name, (annotation, _) in parameters.items():
        if name in handovers:
            continue
        value = other_value(name, annotation, to_try[name], values[name])
        after = run(content, deepcopy(values | {name: value}), before)
        if after.refusal:
            continue
        changes_result = after.results != before.results
        if name in after.unused and changes_result:
            acting.append(name)
        if not (name in after.unused or changes_result or after.sentences != before.sentences):
            silent.append(name)
    assert {"passed over": silent, "unused, yet acting": acting} == {
        "passed over": [],
        "unused, yet acting": [],
    }
