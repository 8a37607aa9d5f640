"""Every name of ours that a released notebook uses is still there, and takes the same call."""

import ast
import inspect
import re
from importlib import import_module
from pkgutil import resolve_name

import nbformat
import pytest

from fishmemo.released import old_names
from support import ROOT

NOTEBOOKS = sorted(ROOT.glob("lib/fishmemo/released/*/*.ipynb"))


def imported(code):
    """What each of a notebook's imports from fishmemo binds, by the name that it is given."""
    names = {}
    for statement in ast.walk(code):
        if isinstance(statement, ast.ImportFrom) and statement.module.startswith("fishmemo"):
            exec(ast.unparse(statement), names)
    return {name: value for name, value in names.items() if name != "__builtins__"}


def resolved(node, names):
    """The object that `name` or `module.name` stands for, or None if it is not one of ours."""
    if isinstance(node, ast.Name):
        return names.get(node.id)
    if isinstance(node, ast.Attribute) and inspect.ismodule(owner := resolved(node.value, names)):
        return getattr(owner, node.attr)
    return None


def check(cells):
    """Resolve each name in the code and the prose, bind each call, and count the names."""
    code = ast.parse("\n".join(cell.source for cell in cells if cell.cell_type == "code"))
    names = imported(code)
    # A notebook may later use a module's name for a value of its own.
    own = {x.id for x in ast.walk(code) if isinstance(x, ast.Name) and isinstance(x.ctx, ast.Store)}
    names = {name: value for name, value in names.items() if name not in own}
    prose = " ".join(re.findall(r"\{\{.*?\}\}|\[\[.*?\]\]", " ".join(x.source for x in cells)))
    in_prose = [ast.parse(x) for x in re.findall(r"(?<![\w.])[a-z_]+\.[A-Za-z_]\w*", prose)]
    found = set()
    for node in (node for tree in (code, *in_prose) for node in ast.walk(tree)):
        if resolved(node, names) is not None:
            found.add(ast.unparse(node))
        if isinstance(node, ast.Call) and callable(function := resolved(node.func, names)):
            positional = [x for x in node.args if not isinstance(x, ast.Starred)]
            keywords = {x.arg: x for x in node.keywords if x.arg}
            if not (inspect.isclass(function) and issubclass(function, Exception)):
                inspect.signature(function).bind_partial(*positional, **keywords)
    return len(found)


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda x: f"{x.stem}@{x.parent.name}")
def test_a_released_notebook_finds_every_name_that_it_uses(path):
    assert check(nbformat.read(path, 4).cells) > 10


@pytest.mark.parametrize(
    ("line", "error"),
    [("review.gone", AttributeError), ("review.vessels(replay, gone=1)", TypeError)],
)
def test_a_lost_name_or_argument_is_found(line, error):
    cell = nbformat.v4.new_code_cell(f"from fishmemo.analyses.harvest import review\n{line}")
    with pytest.raises(error, match="gone"):
        check([cell])


def test_every_alias_leads_somewhere():
    for old, new in old_names.MODULES.items():
        assert import_module(old) and import_module(new)
    for old, names in old_names.NAMES.items():
        for name, home in names.items():
            assert getattr(import_module(old), name) is resolve_name(home)
