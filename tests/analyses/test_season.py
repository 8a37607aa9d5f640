"""Seasons worked by hand, and NOAA's own figures."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fishmemo.analyses.harvest.replay import Replay
from fishmemo.analyses.season import measures, notices, sources
from fishmemo.analyses.season.baseline import Baseline
from fishmemo.analyses.season.calendar import FishingYear
from fishmemo.analyses.season.hindcast import hindcasts
from fishmemo.analyses.season.history import History
from fishmemo.analyses.season.ledger import Ledger
from fishmemo.analyses.season.measures import Measure
from fishmemo.analyses.season.past_calendar import PastCalendar
from fishmemo.analyses.season.projection import Projector, day_factors
from fishmemo.errors import ParameterError
from fishmemo.inputs.fishery.landings import Landings, read_landings
from fishmemo.inputs.fishery.trips import Selection, read_trips
from fishmemo.regulations.closed_days import allowed_days
from support import SHARED, needs_shared


def table(rate=lambda year, month: 100, years=(2021, 2022), closed=(), **columns):
    """So many pounds on each open day, and one on each closed day."""
    rows = []
    for year in years:
        for month in range(1, 13):
            days, shut = (
                pd.Period(f"{year}-{month}").days_in_month,
                month in closed or (year, month) in closed,
            )
            rows.append((year, month, days * (1 if shut else rate(year, month)), days * (not shut)))
    return pd.DataFrame(rows, columns=["year", "period", "pounds", "open_days"]).assign(**columns)


def baseline(rows=None, years=(2021, 2022), year=2023, borrow=None, starts="Jan 1", seasons=None):
    rows = table() if rows is None else rows
    landings = rows if isinstance(rows, Landings) else Landings(rows, 1, "table")
    return Baseline.checked(
        History(landings, PastCalendar(FishingYear(year, starts), seasons)), years, borrow
    )


def season(base, limit, opens="Jan 1", measure=None, **settings):
    ledger = limit if isinstance(limit, Ledger) else Ledger(limit)
    return Projector(base, ledger, **settings).seasons([opens], {"A": measure or Measure()}).iloc[0]


def met(*arguments, **settings):
    return f"{season(*arguments, **settings)['limit_met']}"[:10]


def test_the_limit_is_met_on_the_day_that_the_total_reaches_it():
    found = season(baseline(), 1000)
    assert found[["limit_met", "closes"]].tolist() == [
        pd.Timestamp("2023-01-10"),
        pd.Timestamp("2023-01-11"),
    ]
    assert (found["open_days"], found["landings"], met(baseline(), 1001)) == (
        10,
        1000,
        "2023-01-11",
    )
    never = season(baseline(), 1e6, "Dec 1")
    assert pd.isna(never["limit_met"]) and (never["open_days"], never["landings"]) == (31, 3100)


def test_leap_years_split_seasons_and_other_fishing_years():
    assert met(baseline(year=2024), 6000) == "2024-02-29"
    assert met(baseline(), 1500, "May 1 to May 10 and Sep 1") == "2023-09-05"
    # The fishing year 2021 has July 2021 and January 2022.
    base = baseline(table(lambda year, month: 100 * (year - 2020)), [2021], starts="Jul 1")
    assert met(base, 3100 + 400, "Dec 1") == "2024-01-02"


def test_a_rate_is_a_mean_of_each_groups_open_years_and_never_of_closed_ones():
    north = table(lambda year, month: 100 if year == 2021 else 300, region="north")
    south = table(closed=[(2022, 1)], region="south")
    north.loc[0, ["pounds", "open_days"]] = 1000, 10
    assert baseline(pd.concat([north, south], ignore_index=True)).rate[:, 0].tolist() == [200, 100]


@pytest.mark.parametrize(
    ("borrow", "rate"),
    [("nearest", 50), ({"May": "December"}, 120), ("other_years", 7), ("mean", 22270 / 334)],
)
def test_a_period_never_open_is_refused_or_borrowed(borrow, rate):
    rows = pd.concat(
        [table(lambda year, month: 10 * month, closed=[5]), table(lambda *_: 7, [2019])],
        ignore_index=True,
    )
    assert met(baseline(rows), 100) == "2023-01-10"
    with pytest.raises(ParameterError, match="needs May, which in 2021–2022 was never open"):
        season(baseline(rows), 1e4, "Apr 1")
    # A day lands 10 lb times its month, so April and June average 50, and all land 22,270 lb in 334 days.
    base = baseline(rows, borrow=borrow)
    assert base.rate[0, 130] == pytest.approx(rate)
    assert "no open day in May" in "".join(notices.cautions(base, np.ones(365, dtype=bool)))


def test_past_seasons_as_dates():
    rows = table().drop(columns="open_days")
    base = baseline(rows, seasons={2021: "Jun 21 to Jul 31", 2022: "closed"})
    assert base.rate[0, [150, 160, 190]] == pytest.approx([np.nan, 300, 100], nan_ok=True)


def test_closed_days_landings_are_reported_and_counted_on_request():
    base = baseline(table(closed=[1, 2]))
    found = season(base, 1000, "Mar 1")
    # The baseline landed 30,600 lb on 306 open days, and 59 lb on the closed ones.
    assert (found["open_days"], found["closed_landings"], base.closed_share()) == (
        10,
        355,
        pytest.approx(59 / 30659),
    )
    # Seven open days land 700, and the other 358 one each.
    assert season(base, 1000, "Mar 1", count_closed=True)[["open_days", "landings"]].tolist() == [
        7,
        1058,
    ]
    assert season(base, 300, "Mar 1", count_closed=True)["open_days"] == 0


def test_releases_in_the_closed_season():
    rows = table(closed=[1]).assign(
        fish=lambda x: x["open_days"] * 10,
        releases=lambda x: x["open_days"] * 2 + 93 * (x["period"] == 1),
    )
    # January keeps its 93 releases. On 324 newly closed days, 10 landed fish join 2 released.
    assert season(baseline(rows), 1000, "Feb 1")["closed_releases"] == pytest.approx(93 + 324 * 12)


def test_effort_moves_from_the_days_that_were_open():
    # d days land 100 (d + 0.1 (365 - d)).
    assert season(baseline(), 4550, effort_shift=0.1)["open_days"] == 10


def test_a_ledger_gives_the_figures_of_gulf_gag_and_north_carolina_flounder():
    # 288,000 and 230,000, each less 124,624. Then 170,655 less 56,340, and less 127,294.
    gag = Ledger(288_000, catch_target=230_000, overage=124_624)
    assert (gag.limit, gag.target) == (163_376, 105_376)
    assert Ledger(170_655, past_catches=[226_995, 241_609]).steps()["limit"].tolist() == [
        170_655,
        114_315,
        43_361,
    ]
    spent = Ledger(1000, 0.5, 0.2, overage=450)
    assert (spent.limit, spent.target, season(baseline(), spent)["open_days"]) == (50, 0, 0)


def test_the_interval_is_a_t_prediction_on_the_logarithms():
    found = season(baseline(table(lambda year, month: 100 if year == 2021 else 110)), 10_500)
    # With one degree of freedom, t is 6.314 at 95%, and 1 at 75%.
    scale = np.log(1.1) / np.sqrt(2) * np.sqrt(1.5)
    days = [np.ceil(100 / np.exp(t * scale)) for t in (6.3138, -6.3138)]
    assert found[["open_days_lower", "open_days_upper", "safe_days"]].tolist() == [
        *days,
        np.floor(100 / np.exp(scale)),
    ]


def test_one_year_has_its_sampling_error_or_no_interval():
    assert np.isnan(season(baseline(table(years=[2022]), [2022]), 1000)["chance"])
    rows = table(years=[2022]).assign(pounds_variance=lambda x: (0.3 * x["pounds"]) ** 2)
    factor = np.exp(1.6449 * np.sqrt(2 * np.log(1.09)))
    assert season(baseline(rows, [2022]), 1000)["open_days_lower"] == np.ceil(10 / factor)


def test_a_hindcast_uses_only_the_years_before():
    rows = table(lambda year, month: 2 ** (year - 2019), range(2019, 2023))
    assert hindcasts(baseline(rows).history, 2, 0.9)["ratio"].tolist() == pytest.approx(
        [2, 4 / 1.5, 8 / 3]
    )


@pytest.fixture
def replay(tmp_path):
    """Every day of 2022, a shore angler keeps 1 fish, and a private one 2, or 6 on a weekend."""
    days = pd.date_range("2022-01-01", "2022-12-31")
    kept = {"shore": 1, "private": np.where(days.day_of_week > 4, 6, 2)}
    rows = pd.concat(pd.DataFrame({"date": days, "mode": x, "kept": n}) for x, n in kept.items())
    rows.assign(trip_id=range(730), anglers=1, released=0).to_csv(
        tmp_path / "trips.csv", index=False
    )
    return Replay(read_trips([tmp_path / "trips.csv"], Selection("gag")))


def test_weekends_take_their_own_rate_from_trips(replay):
    base = baseline(sources.from_trips(replay, PastCalendar(FishingYear(2023))), [2022])
    weekends = allowed_days(base.year.days, [], ["Saturday", "Sunday"])
    found = season(base, 1e6, allowed=weekends, by_day=day_factors(base, None))
    assert (found["open_days"], found["landings"]) == (105, pytest.approx(105 * 7, rel=0.002))
    assert day_factors(baseline(), None) is None
    # Five weekdays of 0.7 and two weekend days of 2.5 times that make a week of 7.
    assert day_factors(baseline(), 2.5)[0, :2] == pytest.approx([1.75, 0.7])


def test_alternatives_are_replayed_by_month_and_mode(replay):
    rows = pd.concat([table(mode="private"), table(mode="shore")], ignore_index=True)
    base, rules = (
        baseline(rows),
        [{"bag_limit": 2}, {"modes": ["shore"], "closure": "Feb 2 to Feb 3"}],
    )
    found = measures.measures(base.history, {"B": {"Feb": 0.5, "shore": 0.1}}, {}, None)["B"]
    assert found.kept[:, 30:32].tolist() == [[1, 0.5], [0.9, 0.45]]
    history = baseline(rows.rename(columns={"pounds": "fish"})).history
    found = measures.measures(history, {}, {"A": rules}, replay)["A"]
    # February 2022 had 20 weekdays and 8 weekend days.
    assert found.kept[:, 31:33].ravel() == pytest.approx([56 / 88, 56 / 88, 1, 0])


SEASONAL = baseline(table(lambda year, month: 10 * month + year % 3, closed=[1]))


@given(st.floats(100, 3e4), st.floats(1, 2), st.floats(0, 1), st.floats(0, 0.3), st.booleans())
def test_a_higher_limit_or_a_stricter_rule_never_closes_sooner(limit, more, cut, shift, count):
    def days(*arguments):
        return season(SEASONAL, *arguments, effort_shift=shift, count_closed=count)["open_days"]

    assert (
        days(limit * more, "Mar 1")
        >= days(limit, "Mar 1")
        <= days(limit, "Mar 1", Measure(1 - cut))
    )


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: baseline(years=[2020, 2021]), "no landings for 2020"),
        (lambda: season(baseline(), 1, "May 1 to Jun 5 and Jun 1"), "overlap on Jun 1"),
        (lambda: season(baseline(), 1, "2022-05-01"), "not within the fishing year 2023"),
        (lambda: baseline(seasons={2021: "June"}), "their own open days"),
        (
            lambda: baseline(Landings(table().query("period == 1").iloc[:, :3], 12, "estimates")),
            "yearly totals",
        ),
        (lambda: Ledger(100, catch_target=101), "no more than the limit"),
        (lambda: season(baseline(), 1, count_closed=True), "known to have been closed"),
    ],
)
def test_bad_parameters_get_one_message(attempt, message):
    with pytest.raises(ParameterError, match=message):
        attempt()


def test_the_example_saves_its_seasons(shipped):
    report = shipped("example/season-length")
    found = report.table("seasons")
    assert list(found)[:7] == [
        "opens",
        "limit_met",
        "open_days",
        "landings",
        "earliest",
        "latest",
        "chance",
    ]
    assert found.groupby(["alternative", "season"]).ngroups == len(found) == 4
    assert "differed by a factor of" in report.pages[0]


def day_reached(daily, first, limit):
    """The day on which a rate for each month, summed from the first day, reaches a limit."""
    days = pd.date_range(first, periods=366)
    return f"{days[(daily[days.month].cumsum() >= limit).argmax()]:%Y-%m-%d}"


@needs_shared
@pytest.mark.parametrize("years", [[2020, 2021, 2022], [2017, 2018, 2019]])
def test_gulf_gag_matches_a_sum_over_the_file_s_own_rows(years):
    rows = pd.read_csv(SHARED / "season/gulf-gag.csv").query("year in @years and open_days > 0")
    rates = (rows["pounds"] / rows["open_days"]).groupby([rows["month"], rows["region"]]).mean()
    daily = rates.groupby("month").sum().reindex(range(1, 13))
    base = baseline(read_landings(SHARED / "season/gulf-gag.csv", "gag"), years)
    assert base.rate[:, 250].sum() == pytest.approx(daily[9])
    assert met(base, 403_759, "Sep 1") == day_reached(daily, "2023-09-01", 403_759)


@needs_shared
def test_gulf_gag_in_2023_landed_3_4_times_the_forecast():
    # Hyman, Chagaris & Frazer's (2025) landings, against the rates of 2020-22.
    base = baseline(read_landings(SHARED / "season/gulf-gag.csv", "gag"), [2020, 2021, 2022])
    assert hindcasts(base.history, 3, 0.9)["ratio"].iloc[-1].round(1) == 3.4


@needs_shared
def test_black_sea_bass_matches_a_sum_over_noaa_s_wave_estimates():
    path, years = SHARED / "season/nc-black-sea-bass-wave-estimates.csv", [2017, 2018, 2019]
    pounds = pd.read_csv(path).query("YEAR in @years").groupby("WAVE")["LBS_AB1"].sum() / 3
    by_wave = pounds.reindex(range(1, 7), fill_value=0) / [59, 61, 61, 62, 61, 61]
    daily = pd.Series(by_wave.to_numpy().repeat(2), range(1, 13))
    found = met(baseline(read_landings(path, "black sea bass"), years, 2020), 250_000)
    assert found == day_reached(daily, "2020-01-01", 250_000)


def test_page_one_gives_the_acl_and_the_risk_of_the_season_that_it_shows(shipped):
    report = shipped("example/season-length")
    first, by_day = report.table("seasons").iloc[0], report.table("risk")
    at_that_length = by_day["chance"][by_day["open_days"] == first["open_days"]].iloc[0]
    assert first["season_risk"] == at_that_length < 0.5 < first["chance"]
    # 600,000 lb, less a payback of 40,000.
    assert "annual catch limit (ACL), which is 560,000 lb" in report.pages[0]
    assert f"landings exceed the ACL is {at_that_length:.0%}" in report.pages[0]
