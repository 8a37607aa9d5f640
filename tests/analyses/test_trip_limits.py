"""A logbook worked by hand."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fishmemo.analyses.confidential import thin_totals
from fishmemo.analyses.logbooks import covered_months
from fishmemo.analyses.season.calendar import FishingYear
from fishmemo.analyses.season.past_calendar import PastCalendar
from fishmemo.analyses.trip_limits.limits import Option, Trips
from fishmemo.analyses.trip_limits.seasons import Quota, Seasons
from fishmemo.errors import ParameterError
from fishmemo.models.season import stepped
from fishmemo.released.definitions import species_rows

CALENDAR = PastCalendar(FishingYear(2023))
LOGBOOK = """trip_id,vessel_id,date,gear,species,pounds,revenue
1,SEAWOLF,2022-01-10,line,gag,100,400
2,B,2022-01-20,line,gag,450,900
2,B,2022-01-20,spear,gag,450,900
3,C,2022-02-05,line,gag,1500,3000
3,C,2022-02-05,line,scamp,700,900
4,C,2022-02-15,spear,gag,500,1000
"""


def logged(rows):
    return species_rows(rows.assign(date=pd.to_datetime(rows["date"])), "gag", [], CALENDAR)


@pytest.fixture
def rows():
    fields = [line.split(",") for line in LOGBOOK.replace("_id", "").splitlines()]
    return logged(
        pd.DataFrame(fields[1:], columns=fields[0]).astype({"pounds": float, "revenue": float})
    )


def test_trips_are_held_to_todays_limit_and_a_raised_one_is_bracketed(rows):
    trips = Trips(rows, [], 1000)
    found = trips.cuts(trips.options([500, 1200]))
    assert found["landings"].tolist() == [2500, 3000, 2500, 1600]
    assert found["reduction"].tolist() == [0, -0.2, 0, 0.36]
    assert found.iloc[3][
        ["trips_affected", "vessels_affected", "revenue_change"]
    ].tolist() == pytest.approx([0.5, 2 / 3, -1800])
    assert trips.over_today() == (1, pytest.approx(500 / 3000))
    assert trips.cuts([Option(500)], "month")["reduction"].tolist() == pytest.approx([0.4, 1 / 3])
    assert trips.cuts([Option(500)], "gear")["reduction"].tolist() == pytest.approx(
        [700 / 1550, 200 / 950]
    )


def test_limits_in_fish_and_in_gutted_weight(rows):
    assert (
        Trips(rows, [], unit="fish", mean_weight=10).cuts([Option(50)])["landings"].item() == 1600
    )
    counted = rows.assign(fish=[10, 10, 10, 100, 5])
    assert (
        Trips(counted, [], unit="fish").cuts([Option(10)])["landings"].item()
        == 100 + 450 + 150 + 500
    )
    assert Trips(rows, [], whole_per_gutted=2).cuts([Option(500)])["landings"].item() == 1250


def test_thin_cells_are_listed_and_classes_are_joined(rows):
    trips = Trips(rows, [])
    thin = thin_totals(trips.shown_totals(trips.options([1000]), False), 3)["cell"].tolist()
    assert {"January", "spear"} <= set(thin)
    assert not {"line", "All trips"} & set(thin)
    assert [trips.distribution(n)["trips"].tolist() for n in (2, 3)] == [[2, 2], [4]]


DAILY = logged(
    pd.DataFrame(
        {
            "date": pd.date_range("2022-01-01", "2022-12-31"),
            "trip": range(365),
            "species": "gag",
            "gear": "line",
            "pounds": 100.0,
        }
    )
)


def test_a_yearly_mean_takes_each_month_over_the_years_that_have_it():
    year = FishingYear(2023, "Jul 1")
    halves = species_rows(DAILY, "gag", [], PastCalendar(year))
    trips = Trips(halves, [], covered=covered_months(DAILY["date"], year))
    assert (trips.years, trips.cuts([Option(50)])["landings"].item()) == ([2021, 2022], 365 * 50)


def seasons(quota, limits=(), steps=(), **past):
    trips = Trips(DAILY, [])
    model = Seasons(trips, DAILY["date"], PastCalendar(CALENDAR.year, **past), quota, steps)
    return model, model.projected(trips.options(limits), 0.9)


def test_a_step_down_acts_once_its_share_is_landed():
    model, found = seasons(Quota(2000, {}), [50], [{"at": 0.75, "limit": 20}])
    assert found["open_days"].tolist() == [20, 15 + 25, 40, 30 + 25]
    assert found["steps_down"][1] == pd.Timestamp("2023-01-15")
    assert model.replayed([Option(None), Option(50)])["open_days"].tolist() == [20, 40, 40, 55]


@pytest.mark.parametrize(("carry", "days"), [(True, 30), (False, 20)])
def test_a_split_season_carries_over_its_remainder(carry, days):
    _, found = seasons(Quota(4000, {"Jul 1": 0.5, "Jan 1 to Jan 10": 0.5}, carry))
    assert found["open_days"].tolist() == [10, days] and found["limit_met"].isna().tolist() == [
        True,
        False,
    ]


@given(st.floats(100, 4e4), st.floats(1, 2), st.floats(30, 120), st.floats(0.3, 1))
def test_a_higher_quota_or_a_lower_limit_never_closes_sooner(quota, more, limit, less):
    def days(amount, cap):
        daily = [np.minimum(np.arange(365.0) % 130, x) for x in (cap, min(cap, 25))]
        found = Quota(amount, {}).run(CALENDAR.year, lambda *_: stepped(daily, [0.75 * amount]))
        return next(found)["open_days"]

    assert days(quota * more, limit) >= days(quota, limit) <= days(quota, limit * less)


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (
            lambda: seasons(Quota(1, {"Jan 1 to Jul 1": 0.5, "Jul 1": 0.5})),
            "overlaps another season on Jul 1",
        ),
        (lambda: Quota(1, {"Jan 1": 0.5}), "add up to 100%"),
        (lambda: Trips(DAILY, [2021]), "no landings for 2021"),
        (lambda: Trips(DAILY, [], unit="fish"), "mean_weight"),
        (lambda: seasons(Quota(1e5, {}), seasons={2022: "Jan 1 to Mar 31"}), "needs April"),
    ],
)
def test_bad_parameters_get_one_message(attempt, message):
    with pytest.raises(ParameterError, match=message):
        attempt()


@pytest.mark.slow
def test_a_small_logbook_is_marked_on_every_page_and_names_no_vessel(copy):
    copy.write("log.csv", LOGBOOK)
    copy.write(
        "params/own/a.yaml",
        "notebook: trip_limits\nlogbook: log.csv\nspecies: gag\ntrip_limits: 500\nquota: 2000",
    )
    copy.build("--region", "own")
    report = copy.report("own/a")
    assert all("Not for release" in page for page in report.pages)
    assert "Not for release. <strong>What if" in " ".join(report.html.split())
    assert not any(b"seawolf" in data.lower() for data in copy.snapshot().values())
    assert report.table("reductions")["reduction"].tolist() == pytest.approx([0, 1400 / 3000])
