"""The library as a script uses it, and as the notebooks show it."""

import ast
import doctest
import inspect
import os
import re
import runpy
import subprocess
import sys

import nbformat
import pandas as pd
import pytest

from fishmemo import fishery, memo
from fishmemo.analyses import exhibits
from fishmemo.errors import ParameterError
from fishmemo.pipeline.declarations import read_parameters_cell
from records import trips_of
from support import ROOT

PUBLIC = {name: getattr(fishery, name) for name in fishery.__all__}
FUNCTIONS = [x for x in PUBLIC.values() if inspect.isfunction(x)]
CALLS = {
    "harvest_reduction": ["read_trips", "harvest_reduction"],
    "season_length": ["read_trips", "read_landings", "read_logbook", "season_length"],
    "trip_limits": ["read_logbook", "trip_limits"],
    "projections": ["project"],
    "catch_limits": ["catch_limits"],
    "bag_increase": ["read_trips", "bag_increase"],
    "bag_size_limits": ["read_trips", "bag_size_limits"],
    "post_quota_discards": ["read_trips", "read_logbook", "post_quota_discards"],
    "assessment_summary": ["stock_status"],
}
# Parameters that only word or lay out a memorandum.
FOR_THE_PAGE = {
    *("title", "background", "caveats", "data_notes", "model_notes", "source", "species"),
    *("stock_name", "period", "fishing_mortality_period", "survey_name", "trip_columns"),
    *("regulations", "comparison", "example_min_size", "other_hit_rates", "bag_example"),
    *("weights", "target_spr", "interval_level"),
}
DOCUMENTED = {"fishmemo", "fishmemo.fishery", "fishmemo.formats", "fishmemo.parameters"}


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda x: x.__name__)
def test_each_public_function_has_an_example_that_runs(function, monkeypatch):
    monkeypatch.chdir(ROOT)
    names = vars(sys.modules[function.__module__]) | PUBLIC
    test = doctest.DocTestParser().get_doctest(function.__doc__, names, function.__name__, "", 0)
    failed, tried = doctest.DocTestRunner().run(test)
    assert tried and not failed


@pytest.mark.parametrize("notebook", CALLS)
def test_a_notebook_and_its_functions_have_the_same_parameters_and_defaults(notebook):
    cell = read_parameters_cell((ROOT / f"notebooks/{notebook}.ipynb").read_bytes(), notebook)
    taken = {}
    for name in CALLS[notebook]:
        taken |= inspect.signature(getattr(fishery, name)).parameters
    unused = set(cell.declarations) - set(taken)
    assert unused <= FOR_THE_PAGE
    for name, parameter in taken.items():
        if name not in cell.declarations and notebook in ("bag_increase", "post_quota_discards"):
            continue  # They read no lengths, and choose gears by leaving some out.
        if parameter.kind == parameter.KEYWORD_ONLY and parameter.default is not parameter.empty:
            assert cell.evaluate(cell.declarations[name])[1] == parameter.default or name in (
                "scenarios",
                "allocations",
            ), name


def test_editors_see_the_names_that_are_exported():
    tree = ast.parse(inspect.getsource(fishery))
    block = next(x for x in tree.body if isinstance(x, ast.If))
    assert ast.unparse(block.test) == "TYPE_CHECKING"
    visible = {name.asname: line.module for line in block.body for name in line.names}
    assert visible == {name: PUBLIC[name].__module__ for name in fishery.__all__}


def test_mypy_sees_a_real_signature(tmp_path):
    script = (
        "from fishmemo import fishery\n"
        "reveal_type(fishery.project)\n"
        "fishery.project('stock.rdat', through=2030, p_stra=0.4)\n"
        "fishery.no_such_name\n"
    )
    # Reading only our own modules keeps this to a few seconds.
    command = [sys.executable, "-m", "mypy", "--no-site-packages", "--follow-imports=silent"]
    own = {**os.environ, "MYPYPATH": str(ROOT / "lib")}
    said = subprocess.run(
        [*command, "-c", script], cwd=tmp_path, env=own, capture_output=True, text=True
    ).stdout
    assert re.search(r"Revealed type is .*through: (builtins\.)?int.*-> [\w.]*Projections", said)
    assert 'Unexpected keyword argument "p_stra"' in said
    assert 'has no attribute "no_such_name"' in said


def test_the_types_load_without_the_methods():
    code = "import sys, fishmemo.fishery.types; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert [x for x in loaded if x.startswith("fishmemo.fishery.")] == ["fishmemo.fishery.types"]


def test_help_has_the_notebooks_explanations_as_they_now_stand():
    script = runpy.run_path(str(ROOT / "scripts/write_argument_docs.py"))
    assert list(script["stale_files"]()) == [], "run make docstrings"
    source = inspect.getsource(sys.modules[fishery.project.__module__])
    stale = source.replace("The last year to project.", "Some year.")
    assert stale != source
    assert script["with_section"](stale, "project") == source


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda x: x.__name__)
def test_help_explains_every_keyword_argument(function):
    explained = re.findall(r"(?m)^(\w+)\n    \S", inspect.getdoc(function))
    parameters = inspect.signature(function).parameters.values()
    assert {x.name for x in parameters if x.kind == x.KEYWORD_ONLY} <= set(explained)


def imports(path):
    code = "\n".join(x.source for x in nbformat.read(path, 4).cells if x.cell_type == "code")
    found = (x for x in ast.walk(ast.parse(code)) if isinstance(x, ast.ImportFrom))
    return {
        (x.module, name.name) for x in found for name in x.names if x.module.startswith("fishmemo")
    }


@pytest.mark.parametrize("notebook", [*CALLS, "amendment"])
def test_a_management_notebook_imports_one_private_module_at_most(notebook):
    private = [x for x in imports(ROOT / f"notebooks/{notebook}.ipynb") if x[0] not in DOCUMENTED]
    assert [name for _, name in private] == ["exhibits"]


def test_the_notebooks_that_run_an_assessment_pin_no_new_name():
    pinned = set().union(*map(imports, ROOT.glob("lib/fishmemo/released/*/*.ipynb")))
    others = [x for x in ROOT.glob("notebooks/*.ipynb") if x.stem not in [*CALLS, "amendment"]]
    new = {x for x in set().union(*map(imports, others)) - pinned if x[0] not in DOCUMENTED}
    assert others and new == set()


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda x: x.stem)
def test_no_cell_of_prose_has_too_many_branches_to_reword(path):
    for cell in nbformat.read(path, 4).cells:
        assert len(re.findall(r"(?m)^\[\[(?:if|elif|else|for)", cell.source)) <= 8, cell.source


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"alternatives": {"A": [{"bag_limit": -1}]}}, "expected a number of at least 0"),
        ({"alternatives": {"A": [{"states": "NX", "bag_limit": 1}]}}, "expected a state"),
        ({"bag_limit": 2}, 'Did you mean "bag_limits"'),
        ({"release_mortality": 25}, "write 25%"),
        ({"release_mortality": {"charter": 0.1}}, "no share is given for private"),
        ({"alternatives": {n: [] for n in range(1001)}}, "at most 1,000 values"),
        ({"current_rules": [{"bag_limit": 1}] * 1001}, "at most 1,000 values"),
        ({"catch_limit": 5, "catch_limit_unit": "lb gutted"}, 'its unit is "lb gutted"'),
    ],
)
def test_a_script_s_slip_is_refused_by_name(tmp_path, given, message):
    with pytest.raises(ParameterError, match=re.escape(message)):
        fishery.harvest_reduction(trips_of(tmp_path, [{"kept": 4}]), **given)


def test_the_steps_by_hand(tmp_path):
    rows = [
        {"kept": 6, "anglers": 2},
        {"kept": 2, "date": "2022-01-05"},
        {"kept": 4, "state": "NJ"},
    ]
    trips = trips_of(tmp_path, rows, [[10, 14, 14], [14], [14]])
    rules = [
        {"closure": "Jan", "min_size": 12, "vessel_limit": 3},
        {"states": "nj", "bag_limit": 1},
    ]
    steps = [
        fishery.apply_closure,
        fishery.apply_size_limits,
        fishery.apply_bag_limit,
        fishery.apply_vessel_limit,
    ]
    kept, totals = trips, []
    for step in steps:
        kept = step(kept, rules)
        totals.append(kept.total["fish"])
    assert totals == pytest.approx([10, 8, 5, 4])
    assert kept.trips["fish"].tolist() == pytest.approx([3, 0, 1])


def test_an_analyst_s_own_step_is_followed_by_every_result(tmp_path):
    days = pd.date_range("2022-01-01", "2022-12-31")
    trips = trips_of(tmp_path, [{"kept": 4, "date": x} for x in days])

    def a_tenth_cheat(trips, rules):
        kept = fishery.apply_bag_limit(fishery.apply_closure(trips, rules), rules)
        return kept + 0.1 * (trips - kept)

    given = {"alternatives": {"A": [{"bag_limit": 3}]}, "target_reduction": 0.5}
    own, usual = (fishery.harvest_reduction(trips, x, **given) for x in (a_tenth_cheat, None))
    named = fishery.harvest_reduction(trips, noncompliance=0.1, **given)
    # The bag leaves 3.1 fish a day and a closed day 0.4, so 1.1 more a day take 149 days to save.
    for result in (own, named):
        assert result.overview[["reduction", "closure_days"]].iloc[1].tolist() == pytest.approx(
            [0.225, 149]
        )
    assert usual.overview["closure_days"][1] == 122


def test_a_table_lists_its_columns_and_takes_their_usual_headings(shown):
    frame = pd.DataFrame({"state": ["all"], "reduction": 0.1234, "pounds": None, "my_column": 2})
    memo.table(frame, "t", "T.", values=["reduction", "pounds", "my_column"])
    (table,) = (x for x in shown[0].values() if isinstance(x, dict))
    assert [x["text"] for x in table["header"][-1]] == ["State", "Fish", "My column"]
    assert table["rows"][0]["cells"] == ["Coastwide", "12.3", "2"]


def test_an_analyst_adds_a_column_to_an_exhibit_and_takes_one_away(shown):
    frame = pd.DataFrame({"year": [2020], "z": 0.5, "f": 0.3, "m": 0.2, "mine": 0.25})
    exhibit = exhibits.table(frame, "t", ["year"], ["z", "f", "spr"], titles={"f": "Fishing"})
    memo.table(
        exhibit,
        caption="T.",
        values=["f", "m", "spr", "mine"],
        titles={"mine": "Mine"},
        formats={"mine": memo.percent},
    )
    (table,) = (x for x in shown[0].values() if isinstance(x, dict))
    assert [x["text"] for x in table["header"][-1]] == ["Year", "Fishing", "M", "Mine"]
    assert table["rows"][0]["cells"] == ["2020", "0.300", "0.20", "25.0%"]
    assert table["csv"].splitlines()[0] == "year,z,f,m,mine"


@pytest.mark.slow
def test_a_script_gets_the_frames_that_the_memorandum_saves(shipped, monkeypatch):
    monkeypatch.chdir(ROOT)
    (script, *_) = re.findall(
        r"```python\n(.*?)```", (ROOT / "docs/scripts.md").read_text("utf-8"), re.S
    )
    exec(script, names := {})
    saved = (
        shipped("example/state-alternatives")
        .table("alternatives")
        .query("alternative == 'Option 1'")
    )
    own = names["result"].alternatives.query("alternative == 'Option 1'")
    assert list(own) == list(saved)
    assert own["reduction"].tolist() == pytest.approx(saved["reduction"].tolist())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("key", "notebook", "old", "new", "same"),
    [
        (
            "example/state-alternatives",
            "harvest_reduction",
            "kept = fishery.apply_bag_limit(kept, rules)",
            "",
            {"records", "status-quo", "length-sources", "rules"},
        ),
        (
            "example/season-length",
            "season_length",
            "(rates, share_kept)",
            "(2 * rates, share_kept)",
            {"ledger", "rates", "group-rates", "hindcasts"},
        ),
        (
            "example/trip-limits",
            "trip_limits",
            "(landed, limit)",
            "(landed, 1.5 * limit)",
            {"distribution", "rates"},
        ),
        (
            "example/bag-increase",
            "bag_increase",
            "(released, legal_share, room)",
            "(0.5 * released, legal_share, room)",
            {"records", "status-quo", "hit-rates", "catch", "kill", "at-age", "releases"}
            | {"area-rates", "area-releases"},
        ),
        (
            "example/limits-and-spr",
            "bag_size_limits",
            "(saving, mortality, noncompliance)",
            "(saving, mortality**2, noncompliance)",
            {"records", "fishing-mortality", "length-frequency", "age-length-key", "retained"}
            | {"life-history", "bag-savings", "example"},
        ),
        (
            "example/post-quota-discards",
            "post_quota_discards",
            "(release_mortality, avoidance)",
            "(0.5 * release_mortality, avoidance)",
            {"records", "cumulative", "quota-dates", "season", "steps"}
            | {"species-commercial", "species-survey", "species-headboat"},
        ),
        (
            "amendment/catch-advice",
            "projections",
            "(ofl, share)",
            "(ofl, 0.8 * share)",
            {"rebuilding"},
        ),
    ],
)
def test_a_changed_step_changes_every_result(copy, shipped, key, notebook, old, new, same):
    path = copy.root / f"notebooks/{notebook}.ipynb"
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")
    copy.build(f"params/{key}.yaml", "--format", "html")
    before, after = shipped(key), copy.report(key)
    labels = {x.stem for x in after.folder.glob("tables/*.csv") if "provenance" not in x.stem}
    saved = {x.stem for x in before.folder.glob("tables/*.csv")}
    unchanged = {x for x in labels & saved if before.table(x).equals(after.table(x))}
    assert unchanged == same
    assert "A step of the method was changed" not in before.html
    assert after.html.count("A step of the method was changed") == 1
    assert after.html.index("A step of the method was changed") < after.html.index('id="summary"')
    panels = [re.findall('data-panel="(.*?)"', x.html) for x in (before, after)]
    assert all(old != new for old, new in zip(*panels, strict=True))


@pytest.mark.slow
def test_prose_for_an_old_notebook_is_offered_that_notebook(copy):
    text = "trips: data/synthetic/mrip\nspecies: amber grunt\ncaveats: We saw {{ overall.landings | number }}.\n"
    copy.write("params/old/memo.yaml", f"notebook: harvest_reduction\n{text}")
    error = copy.fail("--region", "old")
    assert error.startswith(
        "params/old/memo.yaml, line 4, parameter \"caveats\": 'overall' is undefined"
    )
    line = re.search(r'"(notebook: .*?)"', error)[1]
    assert line == "notebook: harvest_reduction@0.1"
    copy.write("params/old/memo.yaml", f"{line}\n{text}")
    copy.build("--region", "old")
    assert "We saw 755,019." in copy.report("old/memo").text
