"""Closed days, counted by hand on a calendar."""

import pandas as pd
import pytest

from fishmemo import fishery
from fishmemo.regulations.closed_days import days_of_records
from fishmemo.regulations.rules import merged
from records import trips_of

JANUARY = {"dates": "Jan 1 to Jan 31", "closed": True}


def test_an_undated_wave_has_its_own_days_of_the_week():
    catch = pd.DataFrame({"date": pd.to_datetime([None]), "year": 2022, "wave": 3})
    assert days_of_records(catch)["weekday"].tolist() == list(
        pd.date_range("2022-05-01", "2022-06-30").day_of_week
    )


@pytest.mark.parametrize(
    ("later", "keeps_january"),
    [
        ({"closure": "Mar 1 to Mar 31"}, True),
        ({"closure": None}, False),
        ({"closed": False}, False),
    ],
)
def test_merged_rules_close_what_the_rules_did(tmp_path, later, keeps_january):
    trips = trips_of(
        tmp_path, [{"date": "2022-01-15", "kept": 1}, {"date": "2022-03-15", "kept": 2}]
    )
    rules = merged([JANUARY, later])
    assert (JANUARY in rules) == keeps_january
    landed = [fishery.apply_closure(trips, x).total["fish"] for x in (rules, [JANUARY, later])]
    assert landed[0] == landed[1]


def test_the_shortest_closure_stops_the_trips_that_a_rule_stops(tmp_path):
    days = pd.date_range("2022-01-01", "2022-12-31")
    trips = trips_of(
        tmp_path, [{"date": f"{x:%Y-%m-%d}", "kept": 1, "sought": "cod"} for x in days]
    )
    found = fishery.harvest_reduction(
        trips,
        alternatives={"Stopped": [{"no_targeting": True}], "Released": [{"bag_limit": 9}]},
        target_reduction=0.1,
        target_measure="kill",
        release_mortality=0.5,
    )
    # A closed day spares one fish if its trip is not made, and half a fish if it is.
    assert found.overview["closure_days"].tolist()[1:] == [37, 73]
