"""Seasons under way, uneven periods, agencies' files and all the dead fish, worked by hand."""

import zipfile

import pandas as pd
import pytest

from fishmemo import fishery
from fishmemo.errors import InputWarning, ParameterError, UserError
from records import day, landings_of, logbook_of, monthly, steady, trips_of, written
from support import SHARED, needs_shared

PAST = monthly(lambda year, _: {2022: 900, 2023: 1000, 2024: 1100}[year])
GIVEN = {"baseline_years": [2022, 2023, 2024], "year": 2025, "opens": "Jan 1"}
EXPORT = "Estimate Status,Year,Wave,State,Common Name,Total Harvest (A+B1),PSE\n"


def under_way(folder, rate, months, **given):
    landings = landings_of(folder, PAST + monthly(lambda *_: rate, [2025], range(1, months + 1)))
    return fishery.season_length(landings, **GIVEN | {"catch_limit": 300_000} | given)


def read(folder, text, **filters):
    return fishery.read_landings(written(folder, "landings.csv", text), species="cod", **filters)


def test_a_limit_that_is_met_already_says_when_and_by_how_much(tmp_path):
    found = under_way(tmp_path, 3000, 4, as_of="2025-04-30").seasons.iloc[0]
    assert (day(found["limit_met"]), day(found["closes"]), found["passed_by"]) == (
        "Apr 10",
        "May 1",
        60_000,
    )
    assert "Landings for 2025 are not counted" in under_way(tmp_path, 3000, 4).notices[0]


def test_the_rest_is_projected_at_the_baseline_s_rates_and_at_this_year_s_pace(tmp_path):
    result = under_way(tmp_path, 2000, 4, as_of="2025-03-31", reductions={"Half": 0.5})
    # 180,000 lb in 90 days leave 120 days at 1,000 lb, 60 at twice that, or 240 at half.
    assert result.at_pace["open_days"].tolist() == [210, 150]
    assert result.seasons["open_days"].tolist() == [210, 330]
    assert result.seasons["share_landed"][0] == pytest.approx(0.6)
    assert "Landings after March 31, 2025 are left out." in result.notices
    past = result.hindcasts.iloc[0]
    assert past[["forecast", "at_pace", "landings"]].tolist() == pytest.approx(
        [90_000 + 275 * 900, 365_000, 365_000]
    )


def test_the_interval_narrows_as_the_year_goes_on(tmp_path):
    ends = [None, "2025-02-28", "2025-04-30", "2025-06-30"]
    found = pd.concat(
        under_way(tmp_path, 1000, 6, as_of=x, catch_limit=200_000).seasons for x in ends
    )
    widths = (found["open_days_upper"] - found["open_days_lower"]).tolist()
    assert widths == sorted(set(widths), reverse=True) and set(found["open_days"]) == {200}


def test_a_missing_month_is_not_taken_for_zero_unless_it_was_closed(tmp_path):
    with pytest.raises(ParameterError, match="missing or withheld for March 2025"):
        under_way(tmp_path, 1000, 2, as_of="2025-03-31")
    result = under_way(tmp_path, 1000, 2, as_of="2025-03-31", closures="Mar")
    assert result.seasons["landed_to_date"][0] == pytest.approx(59_000)


def test_a_logbook_under_way_serves_both_functions_alike(tmp_path):
    book = logbook_of(
        tmp_path, steady(last="2025-03-20", pounds=lambda x: 20 * (1 + (x.year == 2025)))
    )
    given = {"catch_limit": 20_000, "as_of": "2025-03-10"}
    one = fishery.season_length(book, **GIVEN, **given).seasons
    other = fishery.trip_limits(
        book, trip_limits=10, step_down={"at": 0.9, "limit": 5}, **given
    ).seasons
    # 69 days of 200 lb leave 6,200: 62 days at 100 lb, or 42 and then 80 at 25 lb.
    assert [one["open_days"][0], *other["open_days"]] == [131, 131, 191, 193, 233]


def test_a_month_that_a_logbook_covers_in_part_has_the_rate_of_those_days(tmp_path):
    book = logbook_of(tmp_path, steady("2023-01-01", "2024-06-05"))
    assert fishery.daily_rates(book, baseline_years=[2023, 2024])["rate"].tolist() == pytest.approx(
        [100] * 12
    )
    assert fishery.trip_limits(book, trip_limits=50).reductions["landings"][0] == pytest.approx(
        36_550
    )


def test_a_fishing_year_that_starts_inside_a_wave_splits_it_by_open_days(tmp_path):
    rows = [{"year": 2022 + n, "wave": 4, "pounds": 31_000 * 2**n} for n in range(3)]
    result = fishery.season_length(
        landings_of(tmp_path, rows),
        **GIVEN | {"opens": "Aug 1 to Aug 31"},
        year_starts="Aug 1",
        past_seasons=dict.fromkeys(range(2021, 2025), "Aug"),
        catch_limit=1e6,
    )
    assert result.rates["rate"][0] == pytest.approx(7000 / 3)
    assert result.hindcasts["landings"].tolist() == pytest.approx([62_000, 124_000])


def test_a_baseline_of_weekends_has_the_weekend_s_rate_already(tmp_path):
    seasons = {2022: "Jul 9 to Jul 10", 2023: "Jul 8 to Jul 9", 2024: "Jul 13 to Jul 14"}
    landings = landings_of(tmp_path, [{"year": x, "month": 7, "fish": 2000} for x in seasons])
    given = GIVEN | {
        "opens": "Jul 5",
        "past_seasons": seasons,
        "weekend_ratio": 4,
        "catch_limit": 4000,
    }
    assert (
        fishery.season_length(landings, open_weekdays=["Sat", "Sun"], **given).seasons["open_days"][
            0
        ]
        == 4
    )
    # A weekend, five weekdays of 250, and the next Saturday.
    assert fishery.season_length(landings, **given).seasons["open_days"][0] == 8


@pytest.mark.parametrize("mark", [".", "", "*"])
def test_a_withheld_estimate_is_unknown(tmp_path, mark):
    text = f"FINAL,2022,MAY/JUNE,FLORIDA,COD,6100,60\nFINAL,2023,MAY/JUNE,FLORIDA,COD,{mark},*\n"
    given = {
        "baseline_years": [2022, 2023],
        "year": 2024,
        "opens": "May 1 to Jun 30",
        "catch_limit": 500,
    }
    result = fishery.season_length(read(tmp_path, EXPORT + text), **given)
    assert result.seasons["open_days"][0] == 5
    assert all(
        x in "".join(result.notices) for x in ("NOAA withholds", "PSE) is above 50 in May–Jun")
    )


def test_waves_after_sampling_stopped_are_unknown(tmp_path):
    text = "FINAL,2017,MAY/JUNE,PUERTO RICO,COD,1,9\nFINAL,2018,MAY/JUNE,FLORIDA,COD,1,9\n"
    rows = read(tmp_path, EXPORT + text, states="PR").rows
    assert [*zip(rows["year"], rows["period"], strict=True)] == [(2017, x) for x in (1, 2, 3, 4)]


def test_the_monitoring_file_adds_its_rows_by_wave(tmp_path):
    text = (
        "YEAR,MONTH,WAVE,SUB_REG,NEW_STA,NEW_MODEN,NEW_AREAN,NEW_COM,AB1,B2,LBSEST_SECWWT,VAR_AB1\n"
    )
    text += "2023,NA,3,6,FLE,Priv,Ocean>3mi,cod,10,1,80,4\n2023,NA,3,6,FLE,Priv,Inshore,cod,20,1,160,9\n"
    text += "2023,5,3,6,FLE/GA,Hbt,Ocean>3mi,cod,2,1,16,0\n"
    assert read(tmp_path, text).rows["pounds"].sum() == 256
    assert read(tmp_path, text, areas="federal", states=["FL", "GA"]).rows["pounds"].sum() == 96
    assert read(tmp_path, text).rows["period"].max() == 3
    with pytest.raises(ParameterError, match="Florida/Georgia together"):
        read(tmp_path, text, states="FL")


def test_a_grid_of_years_by_months_and_the_yearly_commercial_export(tmp_path):
    rows = read(tmp_path, 'Year,Jan,Feb,Mar,Sept,Total\n2020,"1,000",,3,4,1007\n').rows
    assert dict(zip(rows["period"], rows["pounds"], strict=True)) == {1: 1000, 3: 3, 9: 4}
    text = "Year,State,NMFS Name,Pounds,Collection,Confidentiality\n2021,FLORIDA-EAST,COD,5,Commercial,Public\n"
    text += (
        "2021,FLORIDA-WEST,COD,7,Commercial,Public\n2021,DELAWARE,COD,,Commercial,Confidential\n"
    )
    found = read(tmp_path, text)
    assert found.rows["pounds"].sum() == 12 and "Delaware in 2021" in found.cautions[0]
    assert read(tmp_path, text, subregion="Gulf").rows["pounds"].sum() == 7


def test_a_logbook_with_areas_serial_dates_and_units(tmp_path):
    text = (
        "SCHEDULE_NUMBER,LAND_DATE,GEAR,AREA_FISHED,COMMON_NAME,TOTAL_WHOLE_POUNDS\n,date,,,,{}\n"
    )
    text += "1,45356,H,3378,COD,300\n1,45356,H,3377,COD,400\n"
    with pytest.warns(InputWarning, match="row 2: left out as a row of units"):
        rows = fishery.read_logbook(
            written(tmp_path, "book.csv", text.format("(lb)")), species="cod"
        ).rows
    assert rows[["date", "pounds"]].to_numpy().tolist() == [[pd.Timestamp("2024-03-05"), 700]]
    with pytest.raises(UserError, match='expected pounds, found the unit "kg"'):
        fishery.read_logbook(written(tmp_path, "book.csv", text.format("kg")), species="cod")


def test_a_stray_cell_is_named_before_the_sheet_is_read(tmp_path):
    with zipfile.ZipFile(tmp_path / "book.xlsx", "w") as book:
        book.writestr(
            "xl/worksheets/sheet1.xml", '<c r="A1"><v>1</v></c><c r="XFD5000"><v>1</v></c>'
        )
    with pytest.raises(UserError, match="the cell XFD5000 lies far from the table"):
        fishery.read_landings(tmp_path / "book.xlsx", species="cod")


@needs_shared
@pytest.mark.parametrize(
    ("name", "species"),
    [
        ("gulf-red-snapper-commercial-grid", "red snapper"),
        ("gulf-red-snapper-by-wave", "red snapper"),
        ("atlantic-amberjack-by-wave", "greater amberjack"),
    ],
)
def test_real_files_give_a_season(name, species):
    landings = fishery.read_landings(SHARED / f"season/{name}.csv", species=species)
    given = {
        "baseline_years": [2010, 2011, 2012],
        "year": 2013,
        "opens": "May 1",
        "catch_limit": 1e5,
    }
    assert fishery.season_length(landings, **given).seasons["limit_met"].notna().all()


def test_a_higher_minimum_kills_releases_on_open_days(tmp_path):
    days = pd.date_range("2022-01-01", "2022-12-31")
    trips = trips_of(
        tmp_path, [{"date": x, "kept": 2, "released": 1} for x in days], [[12, 16]] * 365
    )
    given = {
        "baseline_years": 2022,
        "year": 2023,
        "opens": "Jan 1",
        "catch_limit": 200,
        "release_mortality": 0.1,
    }
    found = fishery.season_length(trips, alternatives={"14 in": {"min_size": 14}}, **given).removals
    # 100 open days release one fish and 265 closed ones three; or 200 release two and 165 three.
    columns = ["open_dead_releases", "closed_dead_releases", "dead_releases"]
    assert found[columns].to_numpy().ravel() == pytest.approx([10, 79.5, 89.5, 40, 49.5, 89.5])
