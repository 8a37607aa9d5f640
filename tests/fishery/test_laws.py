"""What must hold of any records, in every function."""

import numpy as np
import pandas as pd
import pytest

from fishmemo import fishery
from fishmemo.errors import ParameterError
from mrip_support import group, write_wave
from records import day, landings_of, logbook_of, monthly, random_trips, steady, trips_of
from support import ROOT

TODAY = [{"bag_limit": 4, "min_size": 12}, {"states": ["NJ"], "closure": "Jun 10 to Jul 20"}]
SEASON = {"baseline_years": [2022, 2023], "year": 2025, "opens": "Jan 1", "limit_unit": "fish"}
seeded = pytest.mark.parametrize("seed", range(3))


def limits_on_spr(trips, **given):
    kinds = {
        "rod": "recreational",
        "spear": "recreational",
        "rod.D": "released",
        "trap": "commercial",
    }
    return fishery.bag_size_limits(
        trips,
        assessment=ROOT / "data/synthetic/amendment/stock.rdat",
        gears={name: {"fishery": kind} for name, kind in kinds.items()},
        length_unit="in",
        release_mortality=0.2,
        **({"current_min_size": None} if "current_rules" not in given else {}) | given,
    )


def mixed_trips(folder, seed):
    """Parties in two states that keep cod, haddock or both."""
    rng, days = np.random.default_rng(seed), pd.date_range("2022-01-01", "2023-12-31")
    parties = [(n, rng.choice(days), rng.choice(["NY", "NJ"])) for n in range(300)]
    rows = [(*party, name, rng.poisson(2)) for party in parties for name in ("cod", "haddock")]
    table = pd.DataFrame(rows, columns=["trip_id", "date", "state", "species", "kept"])
    table.assign(mode="private", anglers=2, released=0).to_csv(folder / "all.csv", index=False)
    return fishery.read_trips(folder / "all.csv", species=None), table.query("species == 'cod'")


@seeded
def test_repeating_today_s_rules_changes_nothing(tmp_path, seed):
    trips = random_trips(tmp_path, seed)
    given = {
        "current_rules": TODAY,
        "alternatives": {"Again": TODAY},
        "effort_shift": 0.3,
        "noncompliance": 0.1,
    }
    found = fishery.harvest_reduction(trips, **given).alternatives
    assert found[["reduction", "kill_reduction"]].abs().max(axis=None) < 1e-12
    seasons = fishery.season_length(trips, catch_limit=900, **SEASON, **given).seasons
    assert len(seasons.drop(columns="alternative").drop_duplicates()) == 1


@seeded
@pytest.mark.parametrize("today", [{}, {"current_bag": 4}, {"current_rules": TODAY}])
def test_adding_a_proposal_changes_no_other(tmp_path, seed, today):
    trips = random_trips(tmp_path, seed)
    more = {
        "vessel_limits": 5,
        "alternatives": {"A": [{"states": "NY", "min_size": 14}], "B": [{"bag_limit": 9}]},
    }
    alone, among = (
        fishery.harvest_reduction(trips, min_sizes=15, **today, **x) for x in ({}, more)
    )
    columns = ["landings", "pounds", "reduction", "reduction_lower", "kill_reduction"]
    same = among.options[among.options["vessel_limit"].isna()].reset_index()
    pd.testing.assert_frame_equal(alone.options[columns], same[columns])


@seeded
def test_adding_an_alternative_changes_no_other_season(tmp_path, seed):
    trips, bag = random_trips(tmp_path, seed), {"Bag": [{"bag_limit": 1}]}
    more = bag | {"Week": [{"closed_weekdays": "Sat"}], "Looser": [{"min_size": 10}]}
    alone, among = (
        fishery.season_length(
            trips, catch_limit=900, current_rules=TODAY, alternatives=x, **SEASON
        ).seasons
        for x in (bag, more)
    )
    pd.testing.assert_frame_equal(alone, among[:2], check_dtype=False)
    assert among["needs"].iloc[-1].startswith("the lengths of released fish")


@seeded
def test_one_quantity_has_one_figure(tmp_path, seed):
    trips = random_trips(tmp_path, seed, 400)
    rule = {"alternatives": {"A": [{"bag_limit": 2, "min_size": 14}]}}
    result = fishery.harvest_reduction(trips, bag_limits=2, min_sizes=14, **rule)
    reduction, yearly = result.overview["reduction"][1], result.overview["landings"].tolist()
    assert result.options["reduction"].iloc[-1] == pytest.approx(reduction)
    seasons = fishery.season_length(trips, catch_limit=1e9, **SEASON, **rule).seasons
    assert seasons["landings"].tolist() == pytest.approx(yearly)
    named = limits_on_spr(trips, bag_limits=2, min_sizes=14).named
    assert 1 - named.query("min_size == 14")["kept"].iloc[0] == pytest.approx(reduction)
    higher = fishery.bag_increase(trips, current_bag=5, bag_limits=6).averages
    assert higher.query("bag_limit == 5")["landings"].tolist() == pytest.approx([yearly[0]] * 2)


@seeded
def test_today_s_rules_give_today_s_limits_to_every_function(tmp_path, seed):
    trips = random_trips(tmp_path, seed)
    by_rules, by_name = (
        fishery.bag_increase(trips, bag_limits=6, **x).projections
        for x in ({"current_rules": TODAY}, {"current_bag": 4})
    )
    pd.testing.assert_frame_equal(by_rules, by_name)
    by_rules, by_name = (
        limits_on_spr(trips, bag_limits=2, min_sizes=14, **x).benchmarks
        for x in ({"current_rules": TODAY}, {"current_min_size": 12})
    )
    pd.testing.assert_frame_equal(by_rules, by_name)


@seeded
def test_a_closed_season_does_not_count_the_days_that_are_closed_today(tmp_path, seed):
    trips, cod = mixed_trips(tmp_path, seed)
    given = {"species": "cod", "closure": "Jun 1 to Jul 31", "draws": 5}
    day_of = cod["date"].dt.strftime("%m-%d")
    shut = (cod["state"] == "NJ") & day_of.between("06-10", "07-20")
    result = fishery.post_quota_discards(trips=trips, current_rules=TODAY, **given)
    landed = cod["kept"][day_of.between("06-01", "07-31") & ~shut].sum()
    assert result.closures["landings"].item() == pytest.approx(landed / 2)
    assert result.cases[0].steps["catch"]["closed"] == pytest.approx(landed / 2)
    again = fishery.post_quota_discards(
        trips=trips, current_rules={"closure": "Jun to Jul"}, **given
    )
    assert again.closures[["landings", "dead_discards"]].sum(axis=None) == 0
    assert any("already close" in x for x in again.notices)


@seeded
def test_adding_an_option_changes_no_other_in_any_function(tmp_path, seed):
    trips, (mixed, _) = random_trips(tmp_path, seed), mixed_trips(tmp_path, seed)
    closed = {"trips": mixed, "species": "cod", "closure": "Jun to Jul", "draws": 50}
    pairs = [
        [fishery.bag_increase(trips, current_bag=4, bag_limits=x).outlook for x in (6, [5, 6, 9])],
        [
            limits_on_spr(trips, bag_limits=x, min_sizes=y).benchmarks
            for x, y in ((2, 14), ([1, 2, 6], [13, 14]))
        ],
        [
            fishery.post_quota_discards(**closed, avoidances=x, trip_reductions=x).dead_discards
            for x in (0.4, [0.1, 0.4])
        ],
    ]
    for alone, among in pairs:
        assert len(alone.round(9).merge(among.round(9))) == len(alone) < len(among)


def test_years_of_different_waves_give_one_mean_year(tmp_path):
    for year, wave, fish in ((2015, 6, 8), (2016, 6, 4), (2016, 5, 2)):
        write_wave(tmp_path, [group(fish), group(1)], year=year, wave=wave)
    trips = fishery.read_trips(tmp_path, species="red drum")
    weight = trips.catch["expansion"].iloc[0]
    result = fishery.harvest_reduction(trips, bag_limits=3)
    # Wave 6 is the mean of 9 and 5 fish, and wave 5 has 3. The bag saves 5, 1 and none.
    assert result.overview["landings"][0] == pytest.approx(10 * weight)
    assert [result.options["reduction"][1], result.overview["reduction"][1]] == pytest.approx(
        [0.3, 0.3]
    )
    catch = fishery.bag_increase(trips, current_bag=8, bag_limits=9).catch
    mean = catch.query("source == 'all' and outcome == 'all' and period == 'Average'")["kept"]
    assert mean.item() == pytest.approx(10 * weight)


def test_a_closure_where_nothing_was_sampled_is_unknown_state_by_state(tmp_path):
    write_wave(tmp_path, [group(4, ST=12)], wave=1)
    write_wave(tmp_path, [group(4, ST=12), group(4, ST=45)], wave=2)
    trips, winter = fishery.read_trips(tmp_path, species="red drum"), {"closure": "Jan 1 to Feb 29"}
    proposals = {"Coast": [winter], "One state": [winter | {"states": "SC"}]}
    found = fishery.harvest_reduction(trips, alternatives=proposals, target_reduction=0.1)
    rows = found.alternatives.set_index(["alternative", "state"])
    assert rows["reduction"]["Coast"].fillna(-1).tolist() == pytest.approx([0.5, -1, 1 / 3])
    assert rows["reduction"]["One state"].fillna(-1).tolist() == [0, -1, -1]
    assert rows["verdict"]["One state", "all"] == "not determined" and found.best["name"] == "Coast"


@seeded
@pytest.mark.parametrize("shift", [0, 0.5])
@pytest.mark.parametrize(
    "season", ["Jun 1 to Jun 10", "Nov 15 to Feb 10", "Mar 20 to May 5 and Sep 1 to Sep 3"]
)
def test_the_baseline_s_own_season_gives_its_landings(tmp_path, seed, shift, season):
    rng, years = np.random.default_rng(seed), [2021, 2022, 2023]
    waves = pd.DataFrame(
        [(y, w, rng.uniform(5e3, 9e3)) for y in years for w in range(1, 7)],
        columns=["year", "wave", "pounds"],
    )
    result = fishery.season_length(
        landings_of(tmp_path, waves),
        baseline_years=years,
        past_seasons=dict.fromkeys(years, season),
        year=2025,
        opens=season,
        catch_limit=1e9,
        effort_shift=shift,
        count_closed_landings=True,
    )
    assert result.seasons["landings"].item() == pytest.approx(waves["pounds"].sum() / 3)


def test_today_s_closure_is_part_of_the_status_quo(tmp_path):
    landings = landings_of(tmp_path, monthly(lambda _, month: 100 * 14 / 30 if month == 6 else 100))
    given = {"baseline_years": [2022, 2023], "year": 2025, "opens": "Jun 1", "catch_limit": 2000}
    result = fishery.season_length(
        landings, current_rules=[{"closure": "Jun 15 to Jul 31"}], **given
    )
    # June's 1,400 lb came on its 14 open days, and six more in August make 2,000.
    assert day(result.seasons["limit_met"][0]) == "Aug 6"


@seeded
def test_one_logbook_gives_one_season_and_one_interval(tmp_path, seed):
    levels = dict(
        zip((2022, 2023, 2024), np.random.default_rng(seed).uniform(10, 30, 3), strict=True)
    )
    book = logbook_of(
        tmp_path, steady(pounds=lambda day: levels[day.year] * (1 + day.month / day.year % 3))
    )
    given = {"baseline_years": list(levels), "year": 2025}
    one = fishery.season_length(book, opens="Jan 1", catch_limit=15_000, **given).seasons
    other = fishery.trip_limits(book, trip_limits=5, quota=15_000, **given).seasons[:1]
    columns = ["limit_met", "earliest", "latest", "open_days", "landings"]
    pd.testing.assert_frame_equal(one[columns], other[columns], check_dtype=False)


def test_eighteen_months_of_a_hundred_pounds_are_twelve_hundred_a_year(tmp_path):
    days = pd.date_range("2023-01-01", periods=18, freq="MS") + pd.Timedelta(days=14)
    book = logbook_of(tmp_path, [(x, "V", 100) for x in days])
    assert fishery.trip_limits(book, trip_limits=500).reductions["landings"][0] == pytest.approx(
        1200
    )


def test_a_rule_that_cannot_act_is_refused(tmp_path):
    given = {"baseline_years": 2022, "year": 2025, "opens": "Jan 1", "catch_limit": 9}
    landings = landings_of(tmp_path, monthly(lambda *_: 1))
    with pytest.raises(ParameterError, match='"noncompliance": not used without "trips"'):
        fishery.season_length(landings, noncompliance=0.1, **given)
    with pytest.raises(ParameterError, match='trips.csv, row 2, has "fedral"'):
        trips = trips_of(
            tmp_path, [{"kept": 1, "area": x} for x in ("fedral", "federal.", "federal")]
        )
        fishery.harvest_reduction(trips, alternatives={"A": {"areas": "federal", "bag_limit": 0}})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("source", "idle"),
    [
        ("logbook: data/synthetic/discards/logbook.csv", "states: GA"),
        ("trips: data/synthetic/mrip", "regions: Gulf"),
    ],
)
def test_a_filter_that_cannot_act_is_refused(copy, source, idle):
    text = "notebook: season_length\nspecies: gag\nbaseline_years: 2024\nyear: 2025\nopens: Jan 1\ncatch_limit: 9\n"
    copy.write("params/test/memo.yaml", f"{text}{source}\n{idle}\n")
    assert f'parameter "{idle.split(":")[0]}": not used' in copy.fail("--region", "test")


@pytest.mark.slow
@pytest.mark.parametrize(
    "key", ["south/black-sea-bass-bag-increase", "south/red-drum-bag-size", "south/gag-discards"]
)
def test_a_filter_of_trips_is_refused_where_there_are_none(copy, key):
    error = copy.fail(f"params/{key}.yaml", "--set", "modes=private")
    assert 'parameter "modes": not used without "trips"' in error
