"""Every year and allocation of a sector's limits in one run, and catch rates that change."""

from datetime import date

import pandas as pd
import pytest

from fishmemo import fishery
from fishmemo.errors import UserError
from fishmemo.inputs.fishery.sector_limits import read_sector_limits
from support import ROOT

DATA = ROOT / "data/synthetic"
LIMITS = (
    "allocation,year,acl,act,unit\nHigh,2027,500,450,klb\nHigh,2028,700,,klb\n"
    "Low,2028,0,0,klb\nLow,2027,300,300,klb\n"
)
SEASON = {
    "baseline_years": [2022, 2023, 2024],
    "opens": ["Feb 1", "Jun 1"],
    "reductions": {"Less": {"Feb": 0.5, "private": 0.2}},
    "open_weekdays": ["Fri", "Sat", "Sun"],
    "weekend_ratio": 2,
    "effort_shift": 0.3,
    "borrow": "nearest",
}
ADDED = ["allocation", "acl", "act", "catch_rate"]


@pytest.fixture(scope="module")
def landings():
    return fishery.read_landings(DATA / "season/landings.csv", species="amber grunt")


@pytest.fixture(scope="module")
def logbook():
    return fishery.read_logbook(DATA / "discards/logbook.csv", species="vermilion snapper")


@pytest.fixture
def table(tmp_path):
    def table(text=LIMITS, name="limits"):
        (tmp_path / f"{name}.csv").write_text(text)
        return tmp_path / f"{name}.csv"

    return table


def rows_of(found, allocation, year):
    some = found[(found["allocation"] == allocation) & (found["year"] == year)]
    return some.drop(columns=ADDED, errors="ignore").reset_index(drop=True)


def assert_same(several, alone, allocation, year):
    pd.testing.assert_frame_equal(
        rows_of(several, allocation, year), rows_of(alone, "", year), check_dtype=False
    )


@pytest.mark.parametrize(
    ("allocation", "year", "limit"),
    [
        ("High", 2027, {"catch_limit": 500_000, "catch_target": 450_000, "overage": 50_000}),
        # This leap year has other weekdays, and pays no overage.
        ("High", 2028, {"catch_limit": 700_000}),
        ("Low", 2027, {"catch_limit": 300_000, "overage": 50_000}),
    ],
)
def test_each_row_is_the_season_of_that_year_and_limit_alone(
    landings, table, allocation, year, limit
):
    several = fishery.season_length(landings, catch_limits=table(), overage="50 klb", **SEASON)
    alone = fishery.season_length(landings, year=year, **limit, **SEASON)
    assert_same(several.seasons, alone.seasons, allocation, year)
    assert_same(several.removals, alone.removals, allocation, year)
    assert rows_of(several.seasons, "Low", 2028)["open_days"].tolist() == [0] * 4


@pytest.mark.parametrize("confidential", ["mark", "withhold"])
def test_each_row_of_trip_limits_is_that_of_its_year_alone(logbook, table, confidential):
    given = {
        "trip_limits": 300,
        "seasons": {"Jan 1 to Jun 30": 0.5, "Jul 1 to Dec 31": 0.5},
        "step_down": {"at": 0.75, "limit": 100},
        "buffer": 0.1,
        "confidential": confidential,
    }
    limits = table("year,acl\n2027,60000\n2028,90000\n")
    several = fishery.trip_limits(logbook, catch_limits=limits, overage=5000, **given)
    for year, own in (
        (2027, {"catch_limit": 60000, "overage": 5000}),
        (2028, {"catch_limit": 90000}),
    ):
        assert_same(
            several.seasons,
            fishery.trip_limits(logbook, year=year, **own, **given).seasons,
            "",
            year,
        )


def test_only_the_first_year_is_under_way(landings, table):
    given = {"baseline_years": [2022, 2023], "opens": "May 1"}
    limits, as_of = table("year,acl\n2024,900000\n2025,900000\n"), date(2024, 6, 30)
    several = fishery.season_length(landings, catch_limits=limits, as_of=as_of, **given).seasons
    first = fishery.season_length(landings, year=2024, catch_limit=9e5, as_of=as_of, **given)
    second = fishery.season_length(landings, year=2025, catch_limit=9e5, **given)
    assert_same(several, first.seasons, "", 2024)
    assert_same(several[list(second.seasons)], second.seasons, "", 2025)


def test_one_year_and_allocation_can_be_chosen_for_the_detail(landings, table):
    chosen = {"year": 2028, "allocation": "high"}
    result = fishery.season_length(landings, catch_limits=table(), in_detail=chosen, **SEASON)
    assert (result.year.year, result.ledger.limit) == (2028, 700_000)
    assert_same(result.seasons, result.in_detail.seasons.assign(allocation=""), "High", 2028)


@pytest.mark.parametrize(
    ("text", "given", "message"),
    [
        (LIMITS, {"allocation": 0.5}, '"allocation": not used beside "catch_limits"'),
        (LIMITS, {"buffer": 0.1}, '"buffer": not used since "catch_limits" has a column "act"'),
        (LIMITS, {"year": 2027}, '"year": not used'),
        (LIMITS, {"catch_limit": 5}, '"catch_limit": not used'),
        (LIMITS, {"overage": 50}, "50 needs its unit"),
        (LIMITS, {"in_detail": {"year": 2030}}, "no limit for 2030"),
        ("year,acl,sector\n2027,1,a\n2028,1,b\n", {}, "the rows must be one sector's"),
        ("year,acl\n2027,1\n2027,2\n", {}, "the same year as row 2"),
        ("year,acl,act\n2027,1,2\n", {}, "the ACT is above the ACL"),
        ("year,ACL (lb gw)\n2027,1\n", {}, 'parameter "catch_limits": its unit is "lb gutted"'),
    ],
)
def test_what_is_refused(landings, table, text, given, message):
    with pytest.raises(UserError, match=message):
        fishery.season_length(landings, catch_limits=table(text), **SEASON, **given)


def test_twice_the_catch_rate_is_as_half_the_limit_with_twice_the_catch(landings, table):
    given = {"year": 2027, "baseline_years": [2022, 2023, 2024], "opens": "May 1"}
    faster = fishery.season_length(landings, catch_limit=8e5, catch_rates={2027: 2}, **given)
    halved = fishery.season_length(landings, catch_limit=4e5, **given)
    unchanged = fishery.season_length(landings, catch_limit=8e5, **given)
    dates = ["limit_met", "open_days", "earliest", "latest", "safe_days"]
    assert faster.seasons[dates].equals(halved.seasons[dates])
    amounts = [
        "total_landings",
        "open_dead_releases",
        "closed_dead_releases",
        "forgone_dead_releases",
    ]
    assert faster.removals.loc[0, amounts].tolist() == pytest.approx(
        (2 * halved.removals.loc[0, amounts]).tolist()
    )
    assert faster.seasons["limit_met_at_baseline"].equals(unchanged.seasons["limit_met"])


def test_a_year_with_no_catch_rate_is_named(landings, table):
    rates = {2027: 1.2, 2040: 2}
    notices = fishery.season_length(
        landings, catch_limits=table(), catch_rates=rates, **SEASON
    ).notices
    assert "no catch rate for 2028" in notices[0] and "for 2040 are not used" in notices[1]


def test_the_catch_at_a_constant_f_gives_a_season_of_nearly_constant_length(landings, table):
    projected = fishery.project(
        DATA / "amendment/stock.rdat", through=2034, draws=100, scenarios={"A": {"f": 0.15}}
    )
    acls = projected.projections.assign(acl=lambda x: 900 * x["landings"])[["year", "acl"]]
    result = fishery.season_length(
        landings,
        baseline_years=[2022, 2023, 2024],
        opens="Apr 1",
        catch_limits=table(acls.to_csv(index=False)),
        catch_rates=table(projected.available.to_csv(index=False), "available"),
        fleets=projected.start.fleets,
    )
    with_rates, without = (result.seasons[x] for x in ("open_days", "open_days_at_baseline"))
    assert with_rates.max() - with_rates.min() <= 1
    assert without.max() - without.min() > 50


def test_a_closure_forgoes_the_fish_that_would_have_been_kept(table):
    """Each day has 10 fish kept and 30 released. The limit lasts 100 days of 365."""
    months = pd.date_range("2023-01-01", periods=12, freq="MS").days_in_month
    rows = "".join(f"2023,{n},{10 * days},{30 * days}\n" for n, days in enumerate(months, 1))
    landings = fishery.read_landings(table("year,month,fish,releases\n" + rows), species="gag")
    given = {"baseline_years": 2023, "year": 2025, "opens": "Jan 1", "release_mortality": 0.5}
    result = fishery.season_length(landings, catch_limit=1000, reductions={"Half": 0.5}, **given)
    dead = result.removals[["open_dead_releases", "closed_dead_releases", "forgone_dead_releases"]]
    assert dead.to_numpy().ravel().tolist() == pytest.approx(
        [100 * 15, 265 * 20, 265 * 5, 200 * 17.5, 165 * 20, 200 * 2.5 + 165 * 5]
    )


def test_two_spellings_of_an_allocation_are_one(table):
    limits = read_sector_limits(table(LIMITS.replace("High,2028", "HIGH.,2028")), None)
    assert limits.rows["allocation"].tolist() == ["High", "High", "Low", "Low"]
