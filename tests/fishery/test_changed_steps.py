"""A changed step is always announced, and an unedited one never is."""

import ast
from functools import partial, wraps
from types import SimpleNamespace

import IPython
import nbformat
import numpy as np
import pandas as pd
import pytest

from fishmemo import fishery, memo
from fishmemo.errors import ParameterError
from fishmemo.fishery import changed_steps, types
from records import trips_of
from support import ROOT

DATA = ROOT / "data/synthetic"
WARNING = "**A step of the method was changed.**"
USUAL = {
    "landings_under": changed_steps.TRIP_LANDINGS,
    "landed_each_day": changed_steps.DAILY_LANDINGS,
    "landed_under": changed_steps.TRIP_LIMIT,
    "extra_kept": changed_steps.EXTRA_KEPT,
    "saved_and_alive": changed_steps.SAVED_ALIVE,
    "share_dying": changed_steps.SHARE_DYING,
    "abc_from_ofl": changed_steps.ABC_FROM_OFL,
}


def defined(source, **more):
    """The last function that some source defines, among the names that a notebook has."""
    names = {"fishery": fishery, "saved_alive": fishery.saved_alive, "types": types}
    names |= {"np": np, "pd": pd, **more}
    exec(source, names)
    return names[ast.parse(source).body[-1].name]


def is_announced(usual, step):
    return bool(usual.take(step)[1])


@pytest.mark.parametrize(("folder", "count"), [("notebooks", 9), ("lib/fishmemo/released/0.3", 8)])
def test_no_shipped_step_counts_as_changed_until_it_is_edited(folder, count):
    cells = [x for path in (ROOT / folder).glob("*.ipynb") for x in nbformat.read(path, 4).cells]
    code = [line for x in cells if x.cell_type == "code" for line in ast.parse(x.source).body]
    steps = [x for x in code if isinstance(x, ast.FunctionDef) and x.name in USUAL]
    assert len(steps) == count
    for step in steps:
        source = ast.unparse(step)
        assert not is_announced(USUAL[step.name], defined(source))
        assert is_announced(USUAL[step.name], defined(f"{source} * 1.000001"))


@pytest.mark.parametrize(
    "body",
    [
        "# A comment.\n    return fishery.apply_trip_limit(\n        x,\n        y,\n    )",
        "'''Other words.'''\n    held = fishery.apply_trip_limit(x, y)\n    return held",
        "return fishery.apply_trip_limit(limit=y, landed=x)",
    ],
)
def test_rewording_a_step_is_no_change(body):
    assert not is_announced(USUAL["landed_under"], defined(f"def mine(x, y):\n    {body}"))


@pytest.mark.parametrize(
    "body",
    [
        "return fishery.apply_trip_limit(x, 500)",
        "return fishery.apply_trip_limit(y, x)",
        "return fishery.apply_trip_limit(x, other)",
        "return fishery.daily_landings(x, y)",
        "return fishery.apply_trip_limit(x, y).round()",
        "return x if y == 12345 else fishery.apply_trip_limit(x, y)",
        "return x if y is None else fishery.apply_trip_limit(x, y)",
        "x[0] = 0\n    return fishery.apply_trip_limit(x, y)",
        "unused = x.clip(0, 9, inplace=True)\n    return fishery.apply_trip_limit(x, y)",
        "unused = np.random.shuffle(x)\n    return fishery.apply_trip_limit(x, y)",
        "unused = setattr(x, 'iloc', 0)\n    return fishery.apply_trip_limit(x, y)",
        "try:\n        return x.round()\n    except Exception:\n        return fishery.apply_trip_limit(x, y)",
        "return x",
    ],
)
def test_an_edit_that_can_alter_a_number_is_a_change(body):
    assert is_announced(USUAL["landed_under"], defined(f"def mine(x, y):\n    {body}", other=500))


def test_a_step_left_out_or_put_in_another_order_is_a_change():
    usual = ["closure", "size_limits", "bag_limit", "vessel_limit"]
    for order in (usual, usual[1:], usual[::-1], [*usual, "bag_limit"]):
        calls = "".join(f"    kept = fishery.apply_{name}(kept, rules)\n" for name in order)
        step = defined(f"def mine(kept, rules):\n{calls}    return kept")
        assert is_announced(USUAL["landings_under"], step) == (order != usual)


def test_a_change_outside_the_step_s_own_text_is_a_change(monkeypatch):
    @wraps(fishery.share_dying)
    def halved(mortality, avoidance):
        return mortality / 2

    usual = USUAL["share_dying"]
    source = "def mine(m, a):\n    return fishery.share_dying(m, a)"
    assert is_announced(usual, halved)
    assert is_announced(usual, partial(halved))
    assert is_announced(usual, defined(source, fishery=SimpleNamespace(share_dying=halved)))
    monkeypatch.setitem(vars(fishery), "share_dying", halved)
    assert is_announced(usual, defined(source))


def test_a_name_that_is_redefined_later_cannot_change_a_step_in_silence():
    step = defined("def mine(m, a):\n    return dying(m, a)", dying=fishery.share_dying)
    taken, notices = USUAL["share_dying"].take(step)
    step.__globals__["dying"] = max
    assert (taken(0.4, 0.5), notices) == (0.2, [])


def test_a_notebook_shows_the_warning_once_whether_or_not_it_asks(shown, monkeypatch):
    monkeypatch.setattr(IPython, "get_ipython", object)
    _, notices = USUAL["share_dying"].take(max)
    assert len(shown) == 1
    memo.notice(notices)
    assert len(shown) == 1


def test_a_script_is_told_in_the_first_notice_and_nothing_is_printed(tmp_path, shown):
    def no_bag(trips, rules):
        return fishery.apply_closure(trips, rules)

    trips = trips_of(tmp_path, [{"kept": 4}])
    first = fishery.harvest_reduction(trips, no_bag, bag_limits=[2]).notices[0]
    assert first.startswith(WARNING)
    assert "no\\_bag" in first and "may no longer be what was computed" in first
    assert WARNING not in "".join(fishery.harvest_reduction(trips, bag_limits=[2]).notices)
    assert shown == []


def test_going_through_a_step_and_back_gives_the_notice_and_takes_it_away():
    book = fishery.read_logbook(DATA / "discards/logbook.csv", species="gag")
    changed = fishery.post_quota_discards(book, None, max, species="gag", catch_limit=32000)
    assert changed.notices[0].startswith(WARNING)
    assert changed.through(fishery.share_dying).notices == changed.notices[1:]


def test_both_steps_of_a_season_are_announced():
    def all_kept(trips, rules):
        return trips

    trips = fishery.read_trips(DATA / "mrip", species="amber grunt")
    years = sorted(trips.catch["year"].unique())
    given = {"baseline_years": years, "year": 2030, "opens": "Sep 1", "catch_limit": 1000}
    notices = fishery.season_length(trips, None, all_kept, np.multiply, **given).notices
    assert [x.startswith(WARNING) for x in notices[:2]] == [True, True]


def project(*step, **given):
    return fishery.project(DATA / "amendment/stock.rdat", *step, through=2030, draws=100, **given)


@pytest.mark.parametrize("rule", [{"p_star": 0.4}, {"abc_share": 0.75}, {"abc_scenario": "Low"}])
def test_the_advice_the_limits_and_the_scenario_follow_the_abc_step(rule):
    given = {"scenarios": {"Low": {"f": 0.1}, "Fixed": {"landings": 100}}, **rule}
    usual, own = project(**given), project(lambda ofl, share: 100, **given)
    assert own.advice["abc"].tolist() == pytest.approx([100] * len(own.advice))
    assert own.limits["acl"].tolist() == pytest.approx([100_000] * len(own.advice))
    paths = own.projections.set_index("scenario")["ssb"]
    assert paths["ABC"].tolist() == pytest.approx(paths["Fixed"].tolist())
    # Landing less leaves more fish, and so a higher OFL in every year but the first.
    assert own.advice["ofl"][0] == usual.advice["ofl"][0]
    assert (own.advice["ofl"][1:] > usual.advice["ofl"][1:]).all()
    assert own.notices[0].startswith(WARNING) and WARNING not in "".join(usual.notices)


@pytest.mark.parametrize("abc", [-1, np.nan, np.inf, None])
def test_an_abc_that_is_no_catch_is_refused(abc):
    with pytest.raises(ParameterError, match="expected a number of at least 0"):
        project(lambda ofl, share: abc, p_star=0.4)
