"""Arguments that once did nothing now act, and a result lists those that still cannot."""

import numpy as np
import pandas as pd
import pytest

from fishmemo import fishery
from fishmemo.errors import ParameterError
from fishmemo.inputs.fishery.lowestoft import is_lowestoft, read_lowestoft
from fishmemo.models import growth_fit
from support import ROOT

DATA = ROOT / "data/synthetic"
STOCK = DATA / "amendment/stock.rdat"
SEASON = {"baseline_years": [2022, 2023], "year": 2025, "opens": "Jan 1", "catch_limit": 200_000}


@pytest.fixture(scope="module")
def trips():
    return fishery.read_trips(DATA / "mrip", species="amber grunt")


@pytest.fixture
def steady(tmp_path):
    """Landings of 1,000 lb on every day of 2022 and 2023, and any `more` rows."""

    def read(*more, **chosen):
        months = pd.period_range("2022-01", "2023-12", freq="M")
        rows = [(x.year, x.month, 1000 * x.days_in_month, x.days_in_month) for x in months]
        table = pd.DataFrame([*rows, *more], columns=["year", "month", "pounds", "open_days"])
        table.to_csv(path := tmp_path / "landings.csv", index=False)
        return fishery.read_landings(path, species="amber grunt", **chosen)

    return read


def met(result, row=0):
    return f"{result.seasons['limit_met'][row]:%b %d}"


def test_a_result_lists_what_was_set_to_no_effect_with_its_readers(trips):
    assert fishery.harvest_reduction(trips, bag_limits=3, release_mortality=0.5).unused == []
    records = fishery.read_trips(DATA / "mrip", species="amber grunt", columns={"kept": "K"})
    unused = fishery.harvest_reduction(records, bag_limits=3, keep_share=0.5).unused
    assert records.unused == ["columns"]
    assert unused == ["columns", "keep_share"]
    assert unused[1].reason == "since no rule is looser than today's"


def test_noncompliance_acts_on_an_alternatives_closure(steady, trips):
    def result(share):
        closed = {"A": [{"closure": "Jun 1 to Jun 30"}]}
        return fishery.season_length(
            steady(), trips, **SEASON, alternatives=closed, noncompliance=share
        )

    # Day 200 is July 19. Half of June's 30,000 lb is made up in 15 days.
    assert [met(result(share), 1) for share in (0, 0.5, 1)] == ["Aug 18", "Aug 03", "Jul 19"]
    assert met(result(0.5)) == "Jul 19"


def test_a_subregion_chooses_the_trips_if_the_landings_have_none(steady, trips):
    with pytest.warns(UserWarning, match="names no subregion"):
        landings = steady(subregion="South Atlantic")
    notices = fishery.season_length(landings, trips, **SEASON).notices
    assert any("The subregion applies only to the trips" in text for text in notices)
    with pytest.raises(ParameterError, match='parameter "subregion"'):
        fishery.season_length(landings, **SEASON)


def test_this_years_open_days_place_its_landings(steady):
    landings = steady((2025, 1, 31_000, 31), (2025, 2, 200_000, 10), (2025, 3, 0, 0))
    result = fishery.season_length(landings, **SEASON, as_of="2025-03-31")
    # The other 169,000 lb take nine of February's ten days, at 20,000 lb each.
    assert (met(result), result.seasons["open_days"][0]) == ("Feb 09", 40)
    assert not any("Nothing was landed" in text for text in result.notices)


def test_moved_effort_is_spread_over_the_whole_season_even_when_it_is_under_way(steady):
    days = [31, 28, 31, 30, 31, 30]
    landings = steady(*[(2025, month, 1000 * n, n) for month, n in enumerate(days, 1)])
    result = fishery.season_length(landings, **SEASON, as_of="2025-06-30", effort_shift=0.5)
    # If July 1 were the last of 182 open days, it would have its share of half of the other 183.
    assert np.diff(result.lead.total)[180] == pytest.approx(1000 * (1 + 0.5 * 183 / 182))


def test_a_wave_with_headboats_alone_takes_the_surveys_usual_rate(tmp_path):
    rows = [
        (year, wave, mode, pounds)
        for year, wave in [*((2023, n) for n in range(1, 7)), (2025, 1), (2025, 2)]
        for mode, pounds in (("Priv", 61_000), ("Hbt", 600))
        if (year, wave, mode) != (2025, 2, "Priv")
    ]
    table = pd.DataFrame(rows, columns=["YEAR", "WAVE", "NEW_MODEN", "LBSEST_SECWWT"])
    table.assign(NEW_STA="FLW", NEW_COM="gag").to_csv(path := tmp_path / "a.csv", index=False)
    landings = fishery.read_landings(path, species="gag")
    result = fishery.season_length(
        landings, **SEASON | {"baseline_years": 2023}, as_of="2025-04-30"
    )
    assert result.landed_to_date == pytest.approx(2 * 61_600)
    assert "Part of the landings to date is an estimate" in result.notices[0]


@pytest.mark.parametrize(("late", "landed"), [("FLW", 3 * 6100), ("LA", 4 * 6100)])
def test_one_state_that_has_not_reported_gets_a_warning(tmp_path, late, landed):
    waves = [*((2023, n) for n in range(1, 7)), (2025, 1), (2025, 2)]
    rows = [(*wave, x) for wave in waves for x in (late, "AL") if (*wave, x) != (2025, 2, late)]
    table = pd.DataFrame(rows, columns=["YEAR", "WAVE", "NEW_STA"])
    table.assign(LBSEST_SECWWT=6100, NEW_COM="gag").to_csv(path := tmp_path / "a.csv", index=False)
    season = SEASON | {"baseline_years": 2023, "as_of": "2025-04-30"}
    result = fishery.season_length(fishery.read_landings(path, species="gag"), **season)
    assert result.landed_to_date == pytest.approx(landed)
    assert "landings to date" in result.notices[0]


def test_a_share_of_ssb_holds_at_a_level_of_spr_that_the_file_lacks():
    def thresholds(reference):
        given = {"through": 2026, "draws": 100, "p_star": 0.4, "msst_share": 0.5}
        return fishery.project(STOCK, reference=reference, **given).thresholds

    # The file's recruits are constant, so its SSB goes with SPR.
    own, other = thresholds("F30"), thresholds("F35")
    assert other.target == pytest.approx(own.target * 35 / 30, rel=1e-4)
    assert other.msst == pytest.approx(other.target / 2)


def test_todays_rules_overrule_a_minimum_size_given_by_itself(trips):
    kinds = {
        "rod": "recreational",
        "spear": "recreational",
        "rod.D": "released",
        "trap": "commercial",
    }
    result = fishery.bag_size_limits(
        trips,
        assessment=STOCK,
        gears={name: {"fishery": kind} for name, kind in kinds.items()},
        length_unit="in",
        current_min_size=11,
        current_rules=[{"min_size": 13}],
        bag_limits=2,
        min_sizes=[11, 15],
        release_mortality=0.2,
    )
    assert (result.limits.current_min_size, result.limits.min_sizes) == (13, [15])
    assert "Two minimum sizes were given" in result.notices[0]
    assert result.unused == ["current_min_size"]


def test_the_interval_of_the_asymptotic_length_has_no_end_until_growth_levels_off():
    def interval(oldest):
        ages = np.repeat(np.arange(1, oldest + 1), 6)
        lengths = 1000 * (1 - np.exp(-0.12 * ages)) + np.resize(
            [-30, -18, -6, 6, 18, 30], len(ages)
        )
        return growth_fit.linf_interval(ages, lengths, growth_fit.fit_single(ages, lengths))

    assert interval(4)[1] == np.inf
    low, high = interval(25)
    assert 980 < low < 1000 < high < 1020


def test_a_lowestoft_line_may_end_in_a_comment():
    data = b"Catch\n1 2 # kind\n2019 2020 # years\n1 2\n1\n# young fish\n5 4 #2019\n3 2 #2020\n"
    assert is_lowestoft(data)
    assert read_lowestoft(data, "cn.dat").to_numpy().tolist() == [[5, 4], [3, 2]]


@pytest.mark.parametrize(("pounds", "unused"), [("1500", ["reading"]), ('"1,500"', [])])
def test_reading_is_unused_where_a_file_leaves_it_nothing_to_settle(tmp_path, pounds, unused):
    (file := tmp_path / "landings.csv").write_text(f"year,wave,pounds\n2023,1,{pounds}\n")
    assert fishery.read_landings(file, species="gag", reading={"decimal": "."}).unused == unused
