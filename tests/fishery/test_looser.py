"""Looser rules and past rules, worked by hand."""

import pandas as pd
import pytest

from fishmemo import fishery
from fishmemo.analyses.bag_increase.from_trips import Trips
from fishmemo.errors import ParameterError
from records import random_trips, trips_of, written
from support import ROOT, SHARED, needs_shared

YEAR = pd.date_range("2022-01-01", "2022-12-31")


def judged(trips, today, rules, **given):
    return fishery.harvest_reduction(trips, current_rules=today, alternatives={"A": rules}, **given)


def outcome(*arguments, **given):
    return judged(*arguments, **given).overview.iloc[1]


@pytest.fixture
def forty(tmp_path):
    return trips_of(tmp_path, [{"kept": 1, "released": 2}] * 40, [16] * 40)


@pytest.fixture
def released(tmp_path):
    return written(tmp_path, "released.csv", "length,fish\n13.5,1\n10.5,3\n")


@pytest.mark.parametrize(("bag", "gain"), [(10, 0.4), (1, 0)])
def test_a_lower_minimum_draws_on_releases_within_the_bag(forty, released, bag, gain):
    given = {"release_lengths": released, "keep_share": 0.8, "weight_length": {"a": 0.0005, "b": 3}}
    found = outcome(forty, {"bag_limit": bag, "min_size": 14}, {"min_size": 13}, **given)
    assert found["reduction"] == pytest.approx(-gain)
    # A fish that is kept is no longer among the 80 releases, of which a quarter die.
    assert found["dead_releases"] == pytest.approx(0.25 * (80 - 40 * gain))
    if gain:
        assert found["pounds_reduction"] == pytest.approx(-gain * (13.5 / 16) ** 3)


def test_a_shifted_slot_loses_and_gains(tmp_path):
    trips = trips_of(tmp_path, [{"kept": 2, "released": 4}] * 10, [[15, 20]] * 10)
    sizes = written(tmp_path, "released.csv", "length\n10\n10\n24\n30\n")
    today, shifted = {"min_size": 14, "max_size": 23}, {"min_size": 18, "max_size": 25}
    assert outcome(trips, today, shifted, release_lengths=sizes)["landings"] == pytest.approx(20)
    # Half of the one fish that is newly protected is landed anyway.
    assert outcome(trips, today, shifted, release_lengths=sizes, noncompliance=0.5)[
        "landings"
    ] == pytest.approx(25)
    assert "a size of 18–23" in judged(trips, today, {"min_size": 18}).rules["rules"][1].lower()


def test_without_the_data_there_is_no_verdict_probability_or_rank(forty):
    proposals = {
        "Trade": {"min_size": 13, "bag_limit": 0},
        "Bag": {"bag_limit": 20},
        "Closed": {"closure": "Jan 1"},
    }
    result = fishery.harvest_reduction(
        forty,
        current_rules={"bag_limit": 10, "min_size": 14},
        alternatives=proposals,
        target_reduction=0.05,
    )
    found = result.overview[1:3]
    assert found[["reduction", "chance"]].isna().all(axis=None) and set(found["verdict"]) == {
        "not determined"
    }
    assert result.notices[0].startswith(
        "**Not determined: Trade.** It needs the lengths of released fish"
    )
    assert result.best["name"] == "the status quo"


def test_one_state_s_releases_are_not_lent_to_another(tmp_path):
    trips = trips_of(
        tmp_path, [{"kept": 1, "released": 1, "state": x} for x in ("NY", "NJ")], [16, 16]
    )
    sizes = written(tmp_path, "released.csv", "length,state\n13,NY\n")
    found = judged(trips, {"min_size": 14}, {"min_size": 13}, release_lengths=sizes).alternatives[
        3:
    ]
    assert found["reduction"].fillna(9).tolist() == [9, -1, 9]


@pytest.mark.parametrize("seed", range(3))
def test_a_higher_bag_is_that_of_bag_increase(tmp_path, seed):
    trips = random_trips(tmp_path, seed)
    sizes = written(tmp_path, "released.csv", "length,fish\n13,1\n10,3\n")
    theirs = (
        Trips(trips, 5)
        .project([5, 7], 0.25)
        .query("method == 'selectivity'")
        .groupby("bag_limit")["landings"]
        .sum()
    )
    found = outcome(
        trips, {"bag_limit": 5, "min_size": 11}, {"bag_limit": 7}, release_lengths=sizes
    )
    assert (
        -found["reduction"] == pytest.approx(theirs[7] / theirs[5] - 1) and found["reduction"] < 0
    )


def test_a_higher_vessel_limit_draws_on_full_boats(tmp_path):
    trips = trips_of(tmp_path, [{"kept": x, "released": 5, "anglers": 3} for x in (6, 2)])
    assert outcome(trips, {"vessel_limit": 6}, {"vessel_limit": 8})["landings"] == pytest.approx(10)


def test_a_reopened_day_lands_what_an_open_one_of_its_month_does(tmp_path):
    closed = (YEAR >= "2022-06-21") & (YEAR <= "2022-07-31")
    trips = trips_of(
        tmp_path,
        [
            {"date": x, "kept": x.month * (not shut), "released": 1}
            for x, shut in zip(YEAR, closed, strict=True)
        ],
    )
    today, before = {"closure": "Jun 21 to Jul 31"}, trips.catch["kept"].sum()
    assert outcome(trips, today, {"closure": "Jul"})["landings"] == pytest.approx(before + 10 * 6)
    assert "reopened months" in outcome(trips, today, {"closure": None})["needs"]
    found = outcome(trips, today, {"closure": None}, borrow="nearest")
    assert found["landings"] == pytest.approx(before + 10 * 6 + 31 * 7)
    given = {
        "baseline_years": 2022,
        "year": 2023,
        "opens": "Jan 1",
        "catch_limit": 1e9,
        "borrow": "nearest",
    }
    seasons = fishery.season_length(
        trips, current_rules=today, alternatives={"A": {"closure": None}}, **given
    ).seasons
    assert seasons["landings"].tolist() == pytest.approx([before, found["landings"]])


def test_a_winter_closure_does_not_reopen_closed_waters(tmp_path):
    trips = trips_of(
        tmp_path,
        [{"date": x, "kept": 1, "area": "state"} for x in YEAR]
        + [{"kept": 0, "released": 1, "area": "federal"}],
    )
    found = outcome(trips, {"areas": "federal", "closed": True}, {"closure": "Dec 1 to Feb 28"})
    assert (found["looser"], found["reduction"]) == ("", pytest.approx(90 / 365))


def test_a_fish_that_was_legal_then_is_not_poaching_now(tmp_path):
    trips = trips_of(tmp_path, [{"kept": 1}] * 40, [29, 30.5, 33, 34] * 10)
    today, new = {"min_size": 28, "max_size": 31}, {"max_size": 30}
    unaware = judged(trips, today, new)
    assert unaware.overview["reduction"][1] == 0.25 and "may have changed" in "".join(
        unaware.notices
    )
    for years, landings in (([2022], [20, 10]), ([2019], [40, 30])):
        result = judged(
            trips, today, new, past_rules={"min_size": 28, "max_size": 35, "years": years}
        )
        assert result.overview["landings"].tolist() == pytest.approx(landings)
    with pytest.raises(ParameterError, match="status quo needs the lengths"):
        judged(trips, today, new, past_rules={"min_size": 28, "max_size": 29.5})


def test_no_targeting_acts_on_days_that_are_closed_already(tmp_path):
    rows = [
        {"kept": 1, "sought": "yes"},
        {"kept": 0, "released": 5, "date": "2022-04-15", "sought": "cod"},
    ]
    rule = {"closure": "Apr", "no_targeting": True}
    found = outcome(trips_of(tmp_path, rows * 20), {"closure": "Apr"}, rule, release_mortality=0.1)
    assert found["kill_reduction"] == pytest.approx(10 / 30)


def test_counties_and_a_release_mortality_for_each_mode(tmp_path):
    rows = [
        {"kept": 4, "released": 10, "county": 103},
        {"kept": 4, "county": 59, "mode": "charter"},
    ]
    rule = {"states": "NY", "counties": 59, "bag_limit": 1}
    found = outcome(
        trips_of(tmp_path, rows), [], rule, release_mortality={"private": "12%", "charter": "20%"}
    )
    assert found[["landings", "dead_releases", "discard_reduction"]].tolist() == pytest.approx(
        [5, 1.2 + 0.6, -0.5]
    )


def test_an_assessment_stands_in_for_the_lengths_and_a_season_gains_too():
    trips = fishery.read_trips(ROOT / "data/synthetic/mrip", species="amber grunt")
    given = {
        "current_rules": {"min_size": 11},
        "alternatives": {"A": {"min_size": 9}},
        "assessment": ROOT / "data/synthetic/amendment/stock.rdat",
    }
    gain = -fishery.harvest_reduction(trips, **given).overview["reduction"][1]
    seasons = fishery.season_length(
        trips,
        baseline_years=2024,
        year=2028,
        opens="Jan 1",
        catch_limit=1e9,
        limit_unit="fish",
        **given,
    ).seasons
    assert gain > 0.01 and seasons["landings"][1] / seasons["landings"][0] == pytest.approx(
        1 + gain
    )


@needs_shared
def test_real_parties_that_had_filled_the_bag_gain_from_a_higher_one():
    trips = fishery.read_trips(SHARED / "mrip-2022", species="tautog", states="NY", waves=6)
    theirs = (
        Trips(trips, 4)
        .project([4, 6], None)
        .query("method == 'by_angler'")
        .groupby("bag_limit")["landings"]
        .sum()
    )
    found = outcome(trips, {"bag_limit": 4}, {"bag_limit": 6})
    assert -found["reduction"] == pytest.approx(theirs[6] / theirs[4] - 1, rel=1e-6)


@pytest.mark.slow
def test_page_one_says_what_the_commercial_gears_are_assumed_to_do(shipped):
    report = shipped("example/limits-and-spr")
    assert "If the limits bound anglers alone, and the" in report.pages[0]
    assert "escapement" not in report.text.split("Provenance This")[0].lower()
    key = report.table("age-length-key")
    assert key.groupby("length")["share"].sum().tolist() == pytest.approx(
        [1] * key["length"].nunique()
    )
