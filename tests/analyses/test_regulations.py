"""Vessel limits, allowances, rules by place and day, pounds and targets, worked by hand."""

import numpy as np
import pandas as pd
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from pydantic import TypeAdapter, ValidationError

from fishmemo.analyses.harvest import refusals, review
from fishmemo.analyses.harvest.comparison import Comparison, overall
from fishmemo.analyses.harvest.estimates import Estimator
from fishmemo.analyses.harvest.margins import MarginalReductions
from fishmemo.analyses.harvest.monthly import MonthlyLandings
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.analyses.harvest.response import AnglerResponse
from fishmemo.analyses.harvest.sizes import Weighing
from fishmemo.analyses.harvest.target import Target
from fishmemo.analyses.scales import Scales
from fishmemo.errors import ParameterError
from fishmemo.inputs.fishery.trips import Selection, read_trips
from fishmemo.models import harvest, survey
from fishmemo.regulations import rules, wording
from mrip_support import group, write_wave
from support import ROOT, SHARED, needs_shared

TRIP = {"date": "2024-05-01", "mode": "private", "anglers": 1, "released": 0, "state": "NC"}


def parsed(text):
    return TypeAdapter(rules.RuleList).validate_python(yaml.safe_load(text))


def left(replay, text, unit=0):
    return replay.after(parsed(text))[unit].tolist()


def estimated(replay, text, by=(), **more):
    return Estimator(replay, 0.25, 0.95, 0.3, **more).of({0: parsed(text)}, by, yearly=True)


@pytest.fixture
def trips(tmp_path):
    def read(*rows, lengths=""):
        pd.DataFrame(TRIP | row for row in rows).rename_axis("trip_id").to_csv(tmp_path / "t.csv")
        (tmp_path / "f.csv").write_text(lengths)
        fish = tmp_path / "f.csv" if lengths else None
        return read_trips([tmp_path / "t.csv"], Selection("cod"), length_unit="in", lengths=fish)

    return read


@pytest.fixture(scope="module")
def example():
    return read_trips([ROOT / "data/synthetic/mrip"], Selection("amber grunt"), length_unit="in")


def test_the_stricter_of_bag_and_vessel_limit_binds_and_shore_is_exempt(trips):
    found = trips(
        *(
            {"anglers": n, "kept": 12, "mode": x}
            for n, x in [(2, "private"), (4, "private"), (4, "shore")]
        )
    )
    assert left(Replay(found), "[{bag_limit: 3, vessel_limit: 8}]") == pytest.approx([6, 8, 12])
    assert left(Replay(found), "[{bag_limit: 0}]") == [0, 0, 0]


def test_a_vessel_limit_counts_all_aboard(tmp_path):
    # Two of six anglers kept 5, so the boat had 15. On the headboat, 4 of 20 kept 6, so it had 30.
    headboat = {"boat": 9, "MODE_FX": 4, "PARTY": 20, "anglers": 2}
    groups = [group(5, anglers=2, PARTY=6), group(6, **headboat), group(0, **headboat)]
    replay = Replay(read_trips([write_wave(tmp_path, groups)], Selection("red drum")))
    assert left(replay, "[{vessel_limit: 12}]") == pytest.approx([4, 2.4])
    assert refusals.vessels(replay, [[{"vessel_limit": 12}]]) == {
        "boats": 2,
        "scaled": 2,
        "unknown": 0,
    }


def test_a_vessel_limit_is_refused_where_nobody_counted_those_aboard(tmp_path):
    replay = Replay(
        read_trips([write_wave(tmp_path, [group(5, PARTY=""), group(5)])], Selection("red drum"))
    )
    with pytest.raises(ParameterError, match=r"PARTY.*50% of the fish"):
        refusals.check(replay, {"A": [{"vessel_limit": 3}]}, {})


def test_a_size_limit_takes_particular_fish_and_allows_one_above_the_slot(trips):
    lengths = "trip_id,length,fish,pounds\n0,10,1,1\n0,20,2,4\n0,30,3,17"
    replay = Replay(trips({"anglers": 2, "kept": 6, "pounds": 60}, lengths=lengths))
    assert left(replay, "[{min_size: 12}]", 1) == pytest.approx([59])
    for who, fish, pounds in (("null", 3, 9), ("vessel", 4, 26), ("angler", 5, 43)):
        text = f"[{{max_size: 27, above_slot: {who}}}]"
        assert left(replay, text) + left(replay, text, 1) == pytest.approx([fish, pounds])
    assert left(replay, "[{max_size: 27, above_slot: angler, bag_limit: 2}]") == pytest.approx([4])


def test_pounds_come_from_a_relation_and_never_from_the_mean(trips):
    found = trips({"kept": 2, "pounds": 9}, {"kept": 1}, lengths="trip_id,length\n0,10\n0,20\n1,10")
    assert np.isnan(left(Replay(found), "[{min_size: 12}]", 1)).all()
    gutted = Weighing({"a": 0.001, "b": 3}, whole_per_gutted=1.25)
    assert left(Replay(found, None, gutted), "[]", 1) == pytest.approx([7.2, 0.8])
    assert left(Replay(found, None, gutted), "[{min_size: 12}]", 1) == pytest.approx([6.4, 0])
    with pytest.raises(ParameterError, match="Give it in pounds and in"):
        Replay(found, None, Weighing({"a": 1e-8, "b": 3}))


def test_a_later_rule_overrides_field_by_field(trips):
    rows = [
        {},
        {"state": "GA"},
        {"state": "GA", "mode": "shore"},
        {"date": "2024-07-01"},
        {"date": "2024-07-02"},
    ]
    replay = Replay(trips(*(row | {"kept": 9} for row in rows)))
    text = """
    - {bag_limit: 2, vessel_limit: 6}
    - {states: [GA], bag_limit: null}
    - {dates: July, bag_limit: 4, closed_weekdays: [Tue]}
    """
    assert left(replay, text) == pytest.approx([2, 6, 9, 4, 0])
    assert left(replay, "[{closure: May-July}, {dates: Jul 2, closed: false}]") == [0, 0, 0, 0, 9]


def test_an_undated_record_is_spread_over_its_wave(trips):
    found = trips({"kept": 6}, {"kept": 1})
    found.catch.loc[0, "date"] = pd.NaT
    row = estimated(Replay(found), "[{dates: June, bag_limit: 2}]").iloc[0]
    assert row["landings"] == pytest.approx(1 + 6 * 31 / 61 + 2 * 30 / 61) and row["parties"] == 1


def test_todays_bag_is_no_saving_and_a_looser_one_is_flagged(trips):
    found, today = trips({"kept": 7}, {"kept": 3}), parsed("[{bag_limit: 5}]")
    options = {"same": today, "new": [{"bag_limit": 4}], "loose": [{"bag_limit": 6}]}
    for compliance, landed in ((None, [7, 3]), ("full", [5, 3])):
        replay = Replay(found, AnglerResponse(today, compliance, layered=True))
        assert (
            left(replay, "[{bag_limit: 5}]")
            == left(replay, "[{bag_limit: 6}]")
            == pytest.approx(landed)
        )
        split = MarginalReductions(MonthlyLandings(replay)).sources(options)
        assert split.to_numpy().ravel() == pytest.approx([0, 0.2, 0.1, 0.2, 0, 0.2])
        assert review.looser(replay, options).tolist() == ["", "", "bag"]
        assert "bag_increase" in list(review.cautions(replay, options, {}))[-1]


def test_opening_a_closed_season_is_looser_though_it_matches_no_trip(trips):
    replay = Replay(
        trips({"kept": 1}), AnglerResponse(parsed("[{closure: January}]"), layered=True)
    )
    opened = {"A": parsed("[{dates: January, closed: false}]")}
    refusals.check(replay, opened, {})
    assert review.looser(replay, opened).tolist() == ["season"]


def test_effort_moves_and_targeting_stops(trips):
    june = {"date": "2024-06-01", "kept": 2, "released": 4}
    found = trips({"kept": 6, "sought": ""}, june | {"sought": "cod"}, june | {"sought": "hake"})
    # Half of two trips' effort doubles the one open trip. Of 12 fish caught in June, 6 still are.
    row = estimated(Replay(found, AnglerResponse(effort_shift=0.5)), "[{closure: June}]").iloc[0]
    assert row[["landings", "reduction", "dead_releases"]].tolist() == pytest.approx(
        [12, -0.2, 1.5]
    )
    assert row["reduction_lower"] < -0.2 < row["reduction_upper"]
    row = estimated(Replay(found), "[{closure: June, no_targeting: true}]").iloc[0]
    assert row[["landings", "dead_releases", "added_dead_releases"]].tolist() == pytest.approx(
        [6, 1.5, 0.5]
    )


def test_dead_releases_in_pounds_need_the_weight_of_a_released_fish(trips):
    replay = Replay(trips({"kept": 4, "released": 8, "pounds": 12}))
    row = estimated(replay, "[{bag_limit: 2}]").iloc[0]
    assert row["added_dead_pounds"] == 1.5 and np.isnan(row["dead_release_pounds"])
    assert estimated(replay, "[{bag_limit: 2}]", release_weight=0.5)["dead_release_pounds"][
        0
    ] == pytest.approx(2.5)


def test_a_yearly_mean_counts_each_wave_over_its_own_years(tmp_path):
    for year, wave, kept in ((2016, 2, 2), (2017, 2, 4), (2016, 3, 5)):
        write_wave(tmp_path, [group(kept)], year, wave)
    replay = Replay(read_trips([tmp_path], Selection("red drum")))
    assert estimated(replay, "[]")["landings"][0] == pytest.approx(800)


def test_errors_by_state_are_those_of_the_plain_estimator(example):
    replay, catch = Replay(example), example.catch
    row = estimated(replay, "[{bag_limit: 2}]", ["state"]).set_index("group").loc["South Carolina"]
    some, before = catch["state"] == "South Carolina", catch["kept"] * catch["expansion"]
    after = before * np.minimum(
        1, 2 * catch["anglers"] / catch.groupby("party")["counted"].transform("sum")
    )
    total = survey.total(after[some].to_frame(), catch[some]).iloc[0]
    cut = survey.share((before - after)[some].to_frame(), before[some], catch[some]).iloc[0]
    names = ["landings_lower", "largest", "reduction_lower", "reduction_largest"]
    assert row[names].tolist() == pytest.approx(
        [*total[["lower", "largest"]], *cut[["lower", "largest"]]]
    )


def test_the_chance_agrees_with_the_interval(example):
    estimator = Estimator(Replay(example), 0.25, 0.9, 0.3)
    yearly, found = estimator.status_quo().loc["all"], estimator.of({0: [{"bag_limit": 2}]})
    assert Target(yearly, found["reduction_lower"][0]).judged(found)["chance"][0] == pytest.approx(
        0.95
    )
    scales = Scales("FES", "CHTS", 0.5)
    limit = Target(yearly, None, found["pounds_upper"][0] / 2, unit="pounds", scales=scales)
    assert limit.judged(found)[["meets", "chance"]].iloc[0].tolist() == [True, pytest.approx(0.95)]


def test_a_step_a_day_and_the_shortest_closure(trips):
    found = trips(
        {"kept": 31, "anglers": 20},
        {"kept": 60, "anglers": 20, "date": "2024-06-20"},
        {"kept": 9, "anglers": 9, "date": "2024-09-01"},
    )
    estimator = Estimator(Replay(found), 0.25, 0.95, 0.3)
    comparison = Comparison(estimator, Target(estimator.status_quo().loc["all"], 0.65))
    bag = {"A": [{"bag_limit": 3}]}
    assert comparison.margins.steps(bag)["reduction"].tolist() == pytest.approx([0.2])
    days = comparison.margins.days(bag)["reduction"]
    assert days[[4, 5]].tolist() == pytest.approx([0.01, 0.02]) and np.isnan(days[0])
    row = overall(comparison.of_alternatives(bag)).iloc[0]
    assert row[["closure_needed", "closure_days", "closure_replayed"]].tolist() == [
        "May 27 to Jun 30",
        35,
        pytest.approx(0.6),
    ]


def test_a_closure_may_cross_new_year_and_lengthens_as_effort_moves():
    landings, effort = np.array([5.0, 1, 1, 1, 4]), np.ones(5)
    assert harvest.shortest_closure(landings, effort, 9) == (4, 2)
    assert harvest.shortest_closure(landings, effort, 9, shift=0.5)[1] == 4
    assert harvest.shortest_closure(landings, effort, 13) is None


@given(
    st.integers(0, 8),
    st.integers(0, 20),
    st.integers(10, 14),
    st.sampled_from([None, "vessel", "angler"]),
)
def test_no_rule_adds_fish_and_yaml_reads_back(example, bag, vessel, low, allowance):
    replay = Replay(example)
    some = [{"bag_limit": bag, "min_size": low, "max_size": 15, "above_slot": allowance}]
    more = [
        *some,
        {"states": ["North Carolina"], "vessel_limit": vessel, "closure": "Nov 1 to Feb 29"},
    ]
    assert (replay.after(more)[0] <= replay.after(some)[0] + 1e-12).all()
    assert (replay.after(some)[0] <= replay.before[0] + 1e-12).all()
    assert parsed(wording.as_yaml(more)) == more


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[{states: [NX], bag_limit: 2}]", "expected a state"),
        ("[{min_size: 20, max_size: 18}]", "not 20 and 18"),
        ("[{bag: 2}]", "bag"),
        ("[{states: [NC]}]", "to set something"),
        ("[{closed_weekdays: [S]}]", "day of the week"),
        ("[{states: [GA], bag_limit: 2}]", r'"A", rule 1: no trip .*states: Georgia'),
        ("[{max_size: 14}, {min_size: 15}]", "rule 1: with the other rules"),
        ("[{above_slot: angler}]", 'needs a "max_size"'),
        ("[{closure: June, no_targeting: true}]", "PRIM1_COMMON"),
    ],
)
def test_a_bad_rule_gets_one_message(example, text, message):
    with pytest.raises((ValidationError, ParameterError), match=message):
        refusals.check(Replay(example), {"A": parsed(text)}, {})


@needs_shared
def test_south_atlantic_seatrout_matches_an_independent_calculation():
    selection = Selection("spotted seatrout", ["South Atlantic"], modes=["private", "charter"])
    replay = Replay(read_trips([SHARED / "mrip-2022"], selection, sought=True))
    texts = [
        "[]",
        "[{bag_limit: 3}]",
        "[{vessel_limit: 8}]",
        "[{bag_limit: 3, vessel_limit: 8}]",
        "[{states: [NC], bag_limit: 2}, {states: [GA], bag_limit: 5, vessel_limit: 10}]",
    ]
    options = dict(enumerate(map(parsed, texts)))
    found = Estimator(replay, 0.1, 0.95, 0.3).of(options, yearly=True)
    assert found.loc[0, ["landings", "pounds"]].tolist() == pytest.approx(
        [1_684_245, 2_902_597], rel=2e-6
    )
    assert found["reduction"].tolist() == pytest.approx([0, 0.162, 0.103, 0.189, 0.21], abs=5e-4)
    assert found["pounds_reduction"][:4].tolist() == pytest.approx(
        [0, 0.145, 0.098, 0.179], abs=6e-4
    )
    assert MarginalReductions(MonthlyLandings(replay)).formula(options)[3] == pytest.approx(
        0.249, abs=5e-4
    )
    assert 0.3 < replay.rows["sought"].mean() < 0.9


def test_a_target_in_pounds_is_refused_where_a_size_limit_s_pounds_are_unknown(example):
    replay = Replay(example)
    target = Target(estimated(replay, "[]").iloc[0], 0.15, unit="pounds")
    assert target.judged(estimated(replay, "[{bag_limit: 2}]"))["meets"][0]
    with pytest.raises(ParameterError, match="weight_length"):
        target.judged(estimated(replay, "[{min_size: 15}]"))
