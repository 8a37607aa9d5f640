"""Shared values, and values from another memorandum's table."""

from dataclasses import replace

import pytest

from fishmemo.errors import UserError
from fishmemo.inputs.yaml_file import parse_mapping
from fishmemo.pipeline.plan import make_plan
from fishmemo.pipeline.reports import Report, find_reports
from fishmemo.pipeline.sources import in_order
from support import code, parameters

LINK = "{from: first, table: limits, column: acl, where: {year: 2026}%s}"
TABLE = "year,acl,unit\n2025,5,lb\n2026,7.5,lb\n2027,,lb\n"


@pytest.fixture
def plan(workspace):
    workspace.notebook(parameters("limit: float = 0\nname: str = ''"))
    workspace.notebook(parameters("other: int = 0"), name="first")
    workspace.write("reports/test/first/tables/limits.csv", TABLE)

    def planned(text):
        return make_plan(
            Report(
                workspace.root, workspace.write("params/test/memo.yaml", f"notebook: memo\n{text}")
            )
        )

    return planned


def test_a_link_that_is_replaced_for_one_run_still_has_its_source_built(plan):
    report = replace(plan(f"limit: {LINK % ', unit: lb'}").report, overrides={"limit": 3})
    assert in_order([report], report.workspace / "reports")[1]["test/memo"] == ["test/first"]
    assert make_plan(report).changed == {"limit": (7.5, 3)}


def test_a_notebook_takes_the_shared_keys_that_it_declares(workspace, plan, monkeypatch):
    workspace.write("params/test/stock.yaml", "limit: 3\nname: shared\nother: 1\n")
    found = plan("extends: stock.yaml\nname: own\n")
    assert found.values == {"limit": 3, "name": "own"} and "params/test/stock.yaml" in found.digests
    monkeypatch.chdir(workspace.root)
    assert [x.name for x in find_reports()] == ["first", "memo"]


@pytest.mark.parametrize(
    ("shared", "message"),
    [
        ("limmit: 3", 'params/stock.yaml: unknown parameter "limmit". Did you mean "limit"?'),
        ("limit: many", 'params/stock.yaml, parameter "limit": expected a number'),
        ("extends: params/test/memo.yaml", "these go round in a circle"),
    ],
)
def test_a_slip_in_a_shared_file_names_that_file(workspace, plan, shared, message):
    workspace.write("params/stock.yaml", shared)
    with pytest.raises(UserError) as error:
        plan("extends: params/stock.yaml")
    assert message in str(error.value)


def test_a_link_takes_one_cell_and_records_its_table(plan):
    found = plan("limit: " + LINK % ", unit: lb")
    assert found.values["limit"] == 7.5 and "reports/test/first/tables/limits.csv" in found.digests


@pytest.mark.parametrize(
    ("link", "message"),
    [
        (LINK % "", 'gives its unit as "lb", and this parameter takes a bare number'),
        (LINK % ", unit: days", 'gives its unit as "lb", where "days" is expected'),
        (LINK.replace("2026", "2027") % "", "so the value is not determined"),
        (LINK.replace("year: 2026", "unit: lb") % "", "has 3 rows where unit is lb"),
        (LINK.replace("acl", "act") % "", 'has no column "act"'),
        (LINK.replace("first", "frist") % "", 'no memorandum "frist"'),
    ],
)
def test_a_bad_link_is_refused(plan, link, message):
    with pytest.raises(UserError, match=message):
        plan(f"limit: {link}")


@pytest.mark.parametrize(
    ("printed", "value"), [("Status quo", 1), ("500 lb", 2), ("No new rule", 1)]
)
def test_a_row_is_found_by_what_the_page_prints(workspace, plan, printed, value):
    workspace.write("reports/test/first/tables/t.csv", "name,x\nNo new rule,1\n500\u00a0lb,2\n")
    found = plan(f"limit: {{from: first, table: t, column: x, where: {{name: {printed}}}}}")
    assert found.values["limit"] == value


@pytest.mark.parametrize(
    ("where", "rows"), [("", TABLE), (", where: {year: 2026}", "year,acl,unit\n2026,7.5,lb\n")]
)
def test_a_link_with_no_column_gives_a_table(workspace, plan, where, rows):
    link = f"{{from: first, table: limits{where}}}"
    with pytest.raises(UserError, match='it takes no table, so the link needs a "column"'):
        plan(f"name: {link}")
    workspace.notebook(code("from pathlib import Path"), parameters("rows: Path | None = None"))
    found = plan(f"rows: {link}")
    assert (workspace.root / found.values["rows"]).read_text() == rows
    assert "reports/test/first/tables/limits.csv" in found.digests


def test_sources_come_first_and_a_circle_is_refused(workspace, plan):
    report = plan("limit: " + LINK % ", unit: lb").report
    rounds, _ = in_order([report], workspace.root / "reports")
    assert [[x.name for x in some] for some in rounds] == [["first"], ["memo"]]
    workspace.write(
        "params/test/first.yaml", "notebook: first\nother: {from: memo, table: t, column: c}"
    )
    assert "test/memo needs test/first needs test/memo" in workspace.fail("params/test/memo.yaml")


def test_pasted_alternatives_join_those_that_are_there():
    text = "alternatives:\n  A: []\nx: 1\nalternatives:\n  {}: []\n"
    assert list(parse_mapping(text.format("B").encode(), "f")["alternatives"]) == ["A", "B"]
    with pytest.raises(UserError, match='"A" is repeated'):
        parse_mapping(text.format("A").encode(), "f")


def test_the_amendment_cites_its_sources(shipped):
    alternatives, limits = shipped("amendment/alternatives"), shipped("amendment/catch-limits")
    number, unit = alternatives.provenance["parameters"]["catch_limit"].split(" ", 1)
    assert (float(number), unit) == (pytest.approx(limits.table("limits")["acl"][0]), "lb whole")
    assert "is from the memorandum amendment/catch-limits" in alternatives.text


@pytest.mark.slow
def test_changing_p_star_in_one_place_moves_the_closing_date(copy):
    def closing():
        said = copy.build("params/amendment/seasons.yaml", "--format", "html")
        return copy.report("amendment/seasons").table("seasons")["limit_met"][0], said

    before = closing()[0]
    assert "built in" not in closing()[1]
    path = copy.root / "params/amendment/catch-advice.yaml"
    path.write_text(path.read_text().replace("p_star: 0.40", "p_star: 0.30"))
    assert closing()[0] < before
    path.write_text(path.read_text().replace("p_star: 0.30", "p_star: 2"))
    assert "not built, since it needs amendment/catch-" in copy.fail(
        "params/amendment/seasons.yaml"
    )
