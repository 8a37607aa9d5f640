"""An analyst's own step can read its rules as a list, and see the fishes' lengths."""

from copy import deepcopy

import pandas as pd
import pytest

from fishmemo import fishery
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.analyses.harvest.sizes import Weighing
from fishmemo.errors import ParameterError
from records import trips_of
from support import ROOT

TODAY = [
    {"bag_limit": 6, "min_size": 11},
    {"states": ["NC"], "closure": "Jan 1 to Mar 31", "bag_limit": 4},
]
ALTERNATIVES = {
    "Stricter": [{"bag_limit": 2}, {"states": ["SC"], "min_size": 13, "closed_weekdays": ["Mon"]}],
    "Mixed": [{"bag_limit": 5}, {"dates": "Jun 1 to Jun 30", "closed": True}],
}


@pytest.fixture(scope="module")
def trips():
    return fishery.read_trips(ROOT / "data/synthetic/mrip", species="amber grunt")


@pytest.fixture(scope="module")
def caught(trips):
    """With a weight at each length, which the synthetic records lack."""
    return Replay(trips, weighing=Weighing({"a": 0.0005, "b": 3})).as_caught


def usual(trips, rules):
    kept = fishery.apply_closure(trips, rules)
    kept = fishery.apply_size_limits(kept, rules)
    kept = fishery.apply_bag_limit(kept, rules)
    return fishery.apply_vessel_limit(kept, rules)


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"current_rules": TODAY},
        {"current_rules": TODAY, "compliance": "full", "effort_shift": 0.5},
        {"current_rules": TODAY, "past_rules": [{"years": [2022], "bag_limit": 10}]},
    ],
)
def test_a_step_that_copies_its_rules_one_by_one_gives_the_usual_results(trips, settings):
    def copying(trips, rules):
        return usual(trips, [dict(rule) for rule in rules])

    own, expected = (
        fishery.harvest_reduction(trips, step, alternatives=ALTERNATIVES, **settings).overview
        for step in (copying, usual)
    )
    pd.testing.assert_frame_equal(own, expected)


def test_a_step_is_given_todays_rules_and_then_the_alternatives(trips):
    seen = []

    def watching(trips, rules):
        seen.append(list(rules))
        return usual(trips, rules)

    today, new = [{"min_size": 11}], [{"bag_limit": 2}]
    fishery.harvest_reduction(
        trips, watching, current_rules=today, alternatives={"A": new}, compliance="full"
    ).overview.to_csv()
    assert today in seen
    assert today + new in seen


def test_a_rule_that_a_step_adds_is_checked(trips):
    def adding(trips, rules):
        return usual(trips, [*rules, {"states": ["Maine"], "bag_limit": 1}])

    with pytest.raises(ParameterError, match="no trip in the records matches it"):
        fishery.harvest_reduction(
            trips, adding, current_rules=TODAY, bag_limits=[2]
        ).options.to_csv()


def test_the_lengths_add_up_to_the_totals_after_every_step(caught):
    kept = usual(caught, [{"min_size": 12, "max_size": 15, "above_slot": "angler", "bag_limit": 2}])
    lengths = kept.lengths
    weight = kept.trips["weight"].to_numpy()[lengths["trip"]]
    assert (weight @ lengths[["fish", "pounds"]]).tolist() == pytest.approx(kept.total.tolist())


def test_an_own_slot_is_the_library_s_and_the_bag_acts_on_what_it_leaves(caught):
    own = caught.keeping(caught.lengths["length"].between(12, 15, inclusive="left"))
    rules = [{"min_size": 13, "bag_limit": 2}]
    expected = usual(caught, [{"min_size": 13, "max_size": 15, "bag_limit": 2}])
    assert usual(own, rules).total.tolist() == pytest.approx(expected.total.tolist())


@pytest.mark.parametrize("share", [[1, 0], 1.5, float("nan")])
def test_a_share_that_does_not_fit_the_lengths_is_refused(caught, share):
    given = share if isinstance(share, list) else [share] * len(caught.lengths)
    with pytest.raises(ParameterError, match="needs a share from 0 to 1 for each"):
        caught.keeping(given)


@pytest.fixture(scope="module")
def daily(tmp_path_factory):
    """One angler on each day of a year, who keeps fish of 10, 12, 14 and 16 in."""
    days = pd.date_range("2022-01-01", "2022-12-31")
    rows = [{"date": f"{day:%Y-%m-%d}", "kept": 4, "released": 4} for day in days]
    return trips_of(tmp_path_factory.mktemp("daily"), rows, [[10, 12, 14, 16]] * len(days))


def fish_a_day(daily, step, rules, **settings):
    """Under the status quo and under some rules."""
    found = fishery.harvest_reduction(daily, step, alternatives={"A": rules}, **settings)
    return (found.overview["landings"] / 365).tolist()


def fish_a_day_in_season(daily, step, rules, **settings):
    found = fishery.season_length(
        daily,
        method=step,
        alternatives={"A": rules},
        baseline_years=[2022],
        year=2025,
        opens="Jan 1",
        catch_limit=1e6,
        limit_unit="fish",
        **settings,
    )
    return (found.seasons["landings"] / 365).tolist()


BOTH_QUESTIONS = pytest.mark.parametrize("landed", [fish_a_day, fish_a_day_in_season])


@BOTH_QUESTIONS
@pytest.mark.parametrize("today", [[], [{"bag_limit": 4}]])
def test_an_own_size_rule_saves_its_fish_whatever_todays_rules_are(daily, landed, today):
    def protecting(trips, rules):
        return usual(trips.keeping(trips.lengths["length"] != 14), rules)

    found = landed(daily, protecting, [{"bag_limit": 2}], current_rules=today)
    assert found == pytest.approx([3, 2])


@BOTH_QUESTIONS
@pytest.mark.parametrize("copy", [lambda rules: rules, list, deepcopy])
def test_a_rule_that_a_step_edits_is_applied_as_edited(daily, landed, copy):
    def one_more(trips, rules):
        rules = copy(rules)
        for rule in rules:
            if rule.get("bag_limit"):
                rule["bag_limit"] += 1
        return usual(trips, rules)

    assert landed(daily, one_more, [{"bag_limit": 2}]) == pytest.approx([4, 3])


@BOTH_QUESTIONS
def test_a_step_that_takes_one_rule_at_a_time_counts_a_closure_once(daily, landed):
    def one_at_a_time(trips, rules):
        for rule in rules:
            trips = usual(trips, [rule])
        return trips

    found = landed(daily, one_at_a_time, [{"closure": "Jan 1 to Jan 15"}, {"bag_limit": 2}])
    assert found == pytest.approx([4, 2 * 350 / 365])


@pytest.mark.parametrize(
    ("landed", "added", "settings", "message"),
    [
        (fish_a_day, {"bag_limit": 6}, {"current_rules": [{"bag_limit": 4}]}, "the bag looser"),
        (fish_a_day, {"closure": "January"}, {"effort_shift": 0.5}, "closes days"),
        (fish_a_day_in_season, {"closure": "January"}, {}, "closes days"),
    ],
)
def test_a_change_that_the_question_cannot_follow_is_refused(
    daily, landed, added, settings, message
):
    with pytest.raises(ParameterError, match=message):
        landed(
            daily,
            lambda trips, rules: usual(trips, [*rules, added]),
            [{"bag_limit": 3}],
            **settings,
        )


def test_a_size_limit_that_is_applied_twice_cuts_once(daily):
    kept = daily
    for size in (11, 13, 13):
        kept = fishery.apply_size_limits(kept, [{"min_size": size}])
    assert kept.total["fish"] == pytest.approx(2 * 365)


def test_shares_from_a_sorted_copy_go_to_their_own_rows(daily):
    caught = fishery.as_caught(daily)
    kept = caught.keeping(caught.lengths.sort_values("length")["length"] >= 13)
    assert set(kept.lengths.query("fish > 0")["length"]) == {14, 16}
    january = caught * (caught.trips[::-1]["month"] == 1)
    assert set(january.trips.query("fish > 0")["month"]) == {1}


def test_a_step_that_returns_nothing_is_told_so(daily):
    with pytest.raises(ParameterError, match="the step gave NoneType"):
        fish_a_day(daily, lambda trips, rules: None, [{"bag_limit": 2}])
