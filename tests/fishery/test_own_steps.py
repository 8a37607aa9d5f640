"""An analyst's own step can read its rules as a list, and see the fishes' lengths."""

import pandas as pd
import pytest

from fishmemo import fishery
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.analyses.harvest.sizes import Weighing
from fishmemo.errors import ParameterError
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
