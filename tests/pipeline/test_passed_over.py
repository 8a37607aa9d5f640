"""The build says what it was given and did not use."""

import pytest

from fishmemo.pipeline import cell_options
from fishmemo.pipeline.passed_over import on_shared_keys
from support import code, md, parameters

READING = """\
from fishmemo import memo
from fishmemo.inputs.table import Column, read_table
total = read_table("boats.csv", [Column("pounds")])["pounds"].sum()
memo.unused(["own", "shared", "as_usual"], "in this test")
"""


def test_the_build_warns_and_the_provenance_lists(workspace):
    workspace.notebook(parameters("closure: str = ''\nseed: int = 1"), name="other")
    workspace.write("boats.csv", "port,pounds,taxon\nDestin,40,cod\nTampa,60,cod\n")
    workspace.write("params/test/shared/all.yaml", "closure: June\nseed: 2\nshared: 2")
    workspace.notebook(
        parameters("species = 'gag'\nown = 1\nshared = 1\nas_usual = 1\nclosures = ''"),
        md("# It\n\n## Summary\n\nThey landed {{ total | number }} lb."),
        code(READING),
        code("#| eval: false\ntotal *= 10"),
        code("# | include: false\nprint('A secret boat')"),
        code("#| output: false\n#| echo: true\nprint('Another secret')"),
        settings="extends: shared/all.yaml\nown: 2\nas_usual: 1",
    )
    done = workspace.run("report", "params/test/memo.yaml")
    shared, own, echo = done.stderr.splitlines()
    assert 'all.yaml: "closure" is not used by memo. It takes "closures"' in shared
    assert 'params/test/memo.yaml, line 3, parameter "own": not used in this test' in own
    assert 'cell 6: the cell option "echo: true" is not honored' in echo

    report = workspace.report()
    assert "They landed 100 lb." in report.text
    assert "secret" not in report.text
    assert "A table may be of another species" in report.pages[0]
    assert "The parameters own and shared were set, and not used in this test." in report.text
    assert "This notebook takes no closure or seed from the shared files." in report.text
    assert report.provenance["unused_columns"] == {"boats.csv": ["port", "taxon"]}
    assert "Destin" not in str(report.provenance)


@pytest.mark.parametrize(
    ("key", "parameter", "is_alike"),
    [
        ("bag_limit", "bag_limits", True),
        ("years", "baseline_years", True),
        ("min_size", "current_min_size", True),
        ("current_bag", "current_rules", True),
        ("catch_limit", "catch_at_age", False),
        ("target_spr", "target_ssb", False),
    ],
)
def test_which_shared_keys_resemble_a_parameter(key, parameter, is_alike):
    assert bool(on_shared_keys({key: "all.yaml"}, [parameter], "memo")) == is_alike


@pytest.mark.parametrize(
    ("source", "count"),
    [
        ("#| echo: false\n#| label: tbl-a\n#| eval: true\nx", 0),
        ("#| fig-cap: A caption\n#| output: asis\nx", 2),
        ("#| {include: false}\nx", 1),
        ("#| eval: flase\nx", 1),
        ("x\n#| eval: false", 1),
    ],
)
def test_an_option_that_is_not_honored_gets_a_warning(source, count):
    assert len(list(cell_options.warnings_on(source))) == count
    assert cell_options.tags_for(source) == []


WITH_READING = """\
from fishmemo.inputs.table import Column, read_table
total = read_table("boats.csv", [Column("pounds")], reading=reading)["pounds"].sum()
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("pounds", "warning"),
    [
        ("40", 'parameter "reading": not used, since no file leaves it anything to settle'),
        ("40,5", 'parameter "reading": "sheet" is not used, since no file leaves it anything'),
    ],
)
def test_the_build_says_which_settings_of_reading_settled_nothing(workspace, pounds, warning):
    workspace.write("boats.csv", f"port;pounds\nDestin;{pounds}\n")
    workspace.notebook(
        parameters("reading: dict = {}"),
        md("# It\n\nThey landed {{ total | number }} lb."),
        code(WITH_READING),
        settings='reading: {decimal: ",", sheet: Boats}',
    )
    (said,) = workspace.run("report", "params/test/memo.yaml").stderr.splitlines()
    assert warning in said
