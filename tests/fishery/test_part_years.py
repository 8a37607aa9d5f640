"""Part of a year is never judged as if it were a whole one."""

import pandas as pd
import pytest

from fishmemo import fishery
from records import trips_of
from support import ROOT

MRIP = ROOT / "data/synthetic/mrip"
ALTERNATIVES = {"Two": [{"bag_limit": 2}], "One": [{"bag_limit": 1}]}


def monthly(folder, months, **filters):
    """One trip a month, which lands three fish."""
    return trips_of(folder, [{"date": f"2022-{x:02}-15", "kept": 3} for x in months], **filters)


def judged(trips, limit, **more):
    return fishery.harvest_reduction(trips, alternatives=ALTERNATIVES, catch_limit=limit, **more)


@pytest.mark.parametrize(("months", "waves"), [([11, 12], []), (range(1, 13), [6])])
def test_one_wave_can_miss_a_yearly_limit_and_cannot_meet_it(tmp_path, months, waves):
    result = judged(monthly(tmp_path, months, waves=waves), "5 fish")
    assert result.overview["verdict"].tolist() == ["misses", "not determined", "not determined"]
    assert result.overview["chance"].isna().tolist() == [False, True, True]
    assert result.overview["closure_days"].isna().all() and result.shortest_closures.empty
    assert result.overview["landings"].tolist() == pytest.approx([6, 4, 2])
    # The trips are in New York, where wave 1 is never sampled.
    assert "these landings lack waves 2–5" in result.notices[0]


def test_a_closed_wave_is_not_missing(tmp_path):
    today = [{"closure": "Jan 1 to Apr 30"}]
    result = judged(monthly(tmp_path, range(5, 13)), "20 fish", current_rules=today)
    assert result.overview["verdict"].tolist() == ["misses", "meets", "meets"]


def test_a_wave_that_is_closed_only_in_part_is_missing(tmp_path):
    today = [{"closure": "Jan 1 to Mar 31"}]
    assert judged(monthly(tmp_path, range(5, 13)), "20 fish", current_rules=today).target.lacking


def test_a_wave_that_the_survey_never_samples_is_not_missing():
    result = judged(fishery.read_trips(MRIP, species="amber grunt", states="SC"), "9,000,000 fish")
    assert set(result.overview["verdict"]) == {"meets"}
    assert result.left_out == "states other than South Carolina; and headboats in South Carolina"


def test_a_reduction_from_one_wave_says_so_wherever_it_is_used():
    trips = fishery.read_trips(MRIP, species="amber grunt", waves=[6])
    warned = fishery.harvest_reduction(trips, alternatives=ALTERNATIVES).notices
    assert any("Every result is for wave 6 alone" in notice for notice in warned)
    assert any("measured on wave 6 alone" in notice for notice in season_with(trips).notices)


def season_with(trips):
    landings = fishery.read_landings(
        ROOT / "data/synthetic/season/landings.csv", species="amber grunt"
    )
    return fishery.season_length(
        landings,
        trips,
        alternatives=ALTERNATIVES,
        baseline_years=[2023, 2024],
        year=2026,
        opens="Apr 1",
        catch_limit="200,000 fish",
    )


@pytest.mark.parametrize("words", ["The data are thin", "Headboats are left out"])
def test_a_season_warns_of_its_trips_as_a_reduction_does(tmp_path, words):
    thin = "thin" in words
    trips = (
        monthly(tmp_path, range(1, 13)) if thin else fishery.read_trips(MRIP, species="amber grunt")
    )
    (warning,) = (x for x in fishery.harvest_reduction(trips).notices if words in x)
    assert warning in season_with(trips).notices


def test_a_higher_bag_gets_no_probability_from_part_of_a_year():
    survey = ROOT / "data/synthetic/bag-increase/survey.csv"

    def chances(waves):
        trips = fishery.read_trips(survey, species="black sea bass", waves=waves)
        settings = {"current_bag": 5, "bag_limits": [7], "legal_share": 0, "catch_limit": 1e9}
        return pd.notna(fishery.bag_increase(trips, **settings).outlook["chance"])

    assert chances([]).all() and not chances([3, 4]).any()


@pytest.mark.slow
def test_the_memorandum_of_one_wave_gives_no_verdict(copy):
    copy.write(
        "params/test/memo.yaml",
        "{notebook: harvest_reduction, species: amber grunt, trips: data/synthetic/mrip, waves: 6, "
        "alternatives: {Two: [{bag_limit: 2}]}, bag_limits: [3], catch_limit: 400000 fish}",
    )
    copy.build("params/test/memo.yaml")
    text = copy.report().text
    assert "Whether the whole year needs a reduction is not determined" in text
    assert "in the chosen waves of an average year" in text
    assert "no reduction is needed" not in text
