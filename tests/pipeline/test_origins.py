"""A message names the file and line that hold the mistake."""

import pytest

from support import code, md, parameters

DECLARED = parameters(
    'from typing import Annotated\nfrom fishmemo.parameters import Formerly\nbag: Annotated[int, Formerly("creel")] = 1\nbackground: str = ""\nrules: dict[str, int] = {}'
)


def failure(workspace, shared, own=""):
    workspace.write("params/test/shared/base.yaml", shared)
    workspace.notebook(
        DECLARED,
        md("# It\n\n{{ background | prose }}"),
        settings=f"extends: shared/base.yaml\n{own}",
    )
    return workspace.fail("--format", "html")


@pytest.mark.parametrize(
    ("shared", "own", "place"),
    [
        ("# Shared.\nbag: many", "", 'shared/base.yaml, line 2, parameter "bag"'),
        ("bag: 2", "creel: many", 'memo.yaml, line 3, parameter "bag"'),
        ("bag: 2", "bag: many", 'memo.yaml, line 3, parameter "bag"'),
        (
            "rules:\n  a: 1\n  b: x",
            "rules+: {c: 1}",
            'base.yaml, line 3, parameter "rules", key "b"',
        ),
        ("rules: {a: 1}", "rules+:\n  c: x", 'memo.yaml, line 4, parameter "rules", key "c"'),
        ("rules: {a: 1}", "rules+:\n  a: 2", '"rules" has that name already'),
    ],
)
def test_a_bad_value_is_blamed_on_the_file_that_holds_it(workspace, shared, own, place):
    assert place in failure(workspace, shared, own)


@pytest.mark.slow
@pytest.mark.parametrize(
    "slip",
    [
        "@tbl-none",
        "[@nobody]",
        "{{ nothing }}",
        r"$\frac{1$ and $\nosuch{x}$",
        "![A map](none.png)",
    ],
)
def test_a_slip_in_a_parameter_s_prose_is_blamed_on_its_line(workspace, slip):
    said = failure(workspace, f"bag: 2\nbackground: |\n  Fine.\n\n  See {slip}.\n")
    assert said.startswith('params/test/shared/base.yaml, line 5, parameter "background"')


@pytest.mark.slow
@pytest.mark.parametrize(
    ("source", "said"),
    [
        ("x = 1\nx = (", "memo.ipynb, cell 2, line 2: SyntaxError"),
        ("import own\nown.share(0)", "in notebooks/own.py, line 2: return 1 / x"),
        ("try:\n    {}['a']\nexcept KeyError:\n    1 / 0", "line 4: ZeroDivisionError"),
        ("import broken", "in notebooks/broken.py, line 1: def"),
        (
            "from fishmemo.models.discards import share_dying\nshare_dying(None, None)",
            "in fishmemo/models/discards.py, line",
        ),
    ],
)
def test_an_error_in_code_names_its_module_and_no_temporary_file(workspace, source, said):
    workspace.write("notebooks/own.py", "def share(x):\n    return 1 / x")
    workspace.write("notebooks/broken.py", "def")
    workspace.notebook(parameters(), code(source))
    message = workspace.fail("--format", "html")
    assert said in message and ".py, line 2)" not in message


def test_a_syntax_error_above_the_parameters_is_not_blamed_on_them(workspace):
    imports = code("from fishmemo.parameters import Share\nprint(")
    workspace.notebook(md("# It"), imports, parameters("a: Share = 0.1\nb: Share = 0.2"))
    assert workspace.fail() == (
        "notebooks/memo.ipynb, cell 2, line 2: SyntaxError: '(' was never closed"
    )
