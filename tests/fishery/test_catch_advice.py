"""The OFL against each file's own, and what page one says of an ABC and of its rebuilding plan."""

import re
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from fishmemo import fishery
from fishmemo.analyses.assessment.doubts import on_mfmt_scale
from fishmemo.analyses.projections.futures import Futures
from fishmemo.analyses.projections.own_figures import compared
from fishmemo.errors import UserError
from fishmemo.exchange import Routine
from fishmemo.inputs.fishery.stocks import read_start
from fishmemo.inputs.fishery.stocks.from_synthesis import _year_fished_by_rule
from fishmemo.models.projection import Stock
from support import ROOT, SHARED, needs_shared

STOCK = ROOT / "data/synthetic/amendment/stock.rdat"
OUTPUTS = SHARED / "outputs"
REBUILD = {
    "through": 2037,
    "draws": 500,
    "interim": {2025: {"f": "current"}},
    "rebuild_probability": 0.7,
    "scenarios": {"Rebuild": {"f": "Frebuild"}},
    "abc_scenario": "Rebuild",
}


def advised(assessment, **given):
    start = assessment if hasattr(assessment, "stock") else read_start(assessment)
    return fishery.project(
        start, **{"through": start.year + 3, "draws": 100, "p_star": 0.4} | given
    )


def warnings(result):
    return " ".join(x for x in result.notices if not isinstance(x, Routine))


@needs_shared
@pytest.mark.parametrize(
    ("name", "ofl"),
    [
        ("simple", 1729.19),
        ("pacific-cod", 37499.4),
        ("big-skate", 1676.94),
        ("vermilion", 5469.08),
        ("vermilion-324", 1783.92),
    ],
)
@pytest.mark.slow
def test_the_first_ofl_is_stock_synthesis_s(name, ofl):
    result = advised(OUTPUTS / f"ss3-{name}-Report.sso")
    assert result.advice.loc[0, ["ofl", "ofl_dead_discards"]].sum() == pytest.approx(ofl, rel=1e-5)
    assert "The program's own" not in warnings(result)


@needs_shared
@pytest.mark.parametrize(
    "name", ["ss3-vermilion-324-Report.sso", "ss3-hake-peels/retro0-Report.sso"]
)
def test_an_older_report_s_biology_gives_its_own_spr(name):
    series = fishery.stock_status(OUTPUTS / name).time_series
    assert series["spr_recomputed"].tolist() == pytest.approx(series["spr"].tolist(), abs=1e-5)


@needs_shared
def test_a_bycatch_fleet_keeps_its_f_whatever_the_others_land():
    start = read_start(OUTPUTS / "ss3-vermilion-Report.sso")
    interim = {year: {"landings": start.own["landings"][year]} for year in (2018, 2019, 2020)}
    result = advised(start, interim=interim)
    # Its own catches are shared among the fleets a little differently from its later years'.
    assert result.projections["dead_discards"][:3].tolist() == pytest.approx([350, 292, 284], 0.02)
    assert result.advice.loc[0, ["ofl", "ofl_dead_discards"]].sum() == pytest.approx(5522.51, 0.01)
    assert start.stock.spr(result.thresholds.mfmt) == pytest.approx(0.373, abs=1e-5)


@needs_shared
@pytest.mark.parametrize(("peel", "ofl"), [(0, 145_517), (1, 164_930)])
def test_the_fleets_share_f_as_in_the_ofl_though_the_forecast_drifts_from_that(peel, ofl):
    result = advised(OUTPUTS / f"ss3-hake-peels/retro{peel}-Report.sso")
    # The program's OFL has its curve's recruits at age 0, and its forecast a quarter fewer.
    assert result.advice["ofl"][0] == pytest.approx(ofl, rel=1e-3)
    assert "The program's own" not in warnings(result)


@needs_shared
def test_a_model_with_two_areas_is_not_projected():
    with pytest.raises(UserError, match="the model has 2 areas"):
        read_start(OUTPUTS / "ss3-red-snapper-Report.sso")


@needs_shared
@pytest.mark.parametrize(
    ("name", "landings"),
    [("scamp", 157.2737), ("gag", 1455.102), ("red-porgy", 531.3674), ("tilefish", 541.6234)],
)
def test_the_long_run_landings_are_bam_s_in_the_file_s_own_unit(name, landings):
    result = advised(OUTPUTS / f"bam-{name}.rdat")
    found = compared(result.futures, result.thresholds.mfmt)
    assert [found.theirs, found.ours] == pytest.approx([landings] * 2, rel=1e-5)


@needs_shared
def test_asap_counts_a_fleet_s_catch_only_over_its_own_ages():
    start = read_start(SHARED / "asap-more/plaice-converted.rdat")
    catch = start.stock.catch(start.run.numbers.loc[start.year - 1].to_numpy(), start.current_f)
    assert catch[0] == pytest.approx(start.run.removals["amount"].iloc[-1], rel=1e-5)


@needs_shared
@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "reported", "multiplier"), [("vermilion", 0.139, 0.48), ("vermilion-324", 0.103, 0.33)]
)
def test_an_mfmt_on_the_other_scale_of_f_is_warned_of(name, reported, multiplier):
    path = OUTPUTS / f"ss3-{name}-Report.sso"
    for mfmt in (reported, multiplier):
        assert ("wrong scale" in warnings(advised(path, mfmt=mfmt))) == (mfmt == reported)
        status = fishery.stock_status(path, mfmt=mfmt)
        assert ("wrong scale" in warnings(status)) == (mfmt == multiplier)


@needs_shared
def test_an_mfmt_on_the_other_scale_from_asap_s_weighted_f_is_warned_of(tmp_path):
    """Plaice's file is relabeled as weighted, with an F of a third of its own."""
    text = (SHARED / "asap-more/plaice-converted.rdat").read_text(encoding="utf-8")
    text = text.replace("Freport.wtopt = 1", "Freport.wtopt = 2")
    for name, f in (("Fmax", 0.30), ("F01", 0.093), ("F30", 0.147), ("F40", 0.093)):
        text = re.sub(rf"(?m)^{name} = [^,]+,", f"{name} = {f},", text)
    path = tmp_path / "weighted.rdat"
    path.write_text(text, encoding="utf-8")
    reported, full = 0.147, read_start(path).f_at_spr(0.3)
    for mfmt in (reported, full):
        assert ("wrong scale" in warnings(advised(path, mfmt=mfmt))) == (mfmt == reported)
        assert ("wrong scale" in warnings(fishery.stock_status(path, mfmt=mfmt))) == (mfmt == full)


@pytest.mark.parametrize(
    ("mfmt", "other", "is_doubted"),
    [
        (0.11, [0.3], False),
        (0.3, [0.3], True),
        (0.3, [], True),
        (0.11, [], False),
        (5, [0.3], True),
    ],
)
def test_an_mfmt_is_doubted_whether_or_not_the_other_scale_is_known(mfmt, other, is_doubted):
    assert any(on_mfmt_scale(mfmt, [0.1, 0.12], other, ("this", "that"))) == is_doubted


@pytest.mark.parametrize(
    ("f", "year"), [([0.2, 0.21, 0.5], 2021), ([0.1, 0.2, 0.2], 2023), ([0.1, 0.1, 0.1], 2023)]
)
def test_the_year_that_gives_the_fleets_shares_is_one_fished_by_the_rule(f, year):
    future = pd.DataFrame({"abc_buffer": 0.5, "f": f}, [2021, 2022, 2023])
    run = SimpleNamespace(projection_f={"SPR target": 0.4, "MSY": 0.7})
    assert _year_fished_by_rule(run, future, future["f"]) == year


def test_a_fixed_f_acts_as_more_natural_mortality_and_has_a_catch_of_its_own():
    one, none = np.ones(2), np.zeros(2)
    rates = np.array([one, none]), np.array([none, 0.1 * one]), np.ones((2, 2)), np.ones((2, 2))
    stock = Stock(0.2 * one, one, 0, *rates, bycatch=[1])
    dying = 200 * (1 - np.exp(-0.6))
    assert stock.catch(100 * one, 0.3) == pytest.approx([dying * 3 / 6, dying / 6])
    assert stock.f_for(100 * one[None], dying * 3 / 6) == pytest.approx(0.3)
    assert stock.spr(0) == pytest.approx(np.expm1(-0.2) / np.expm1(-0.3))


def test_a_long_run_catch_that_is_not_the_file_s_leads_page_one():
    start = read_start(STOCK)
    long_run = advised(start, through=2120, scenarios={"MSY": {"f": "MFMT"}}).projections.iloc[-1]
    start.run.points.loc[start.run.governing, "yield"] = long_run["landings"]
    assert "The program's own" not in warnings(advised(start))
    heavier = replace(start.stock, landed_weight=1.05 * start.stock.landed_weight)
    first = advised(replace(start, stock=heavier)).notices[0]
    assert first.startswith("**The program's own long-run") and "5.0% more" in first
    assert compared(Futures(start, 1, 0), np.nan) is None


def test_an_abc_at_the_rebuilding_f_is_judged_by_that_rule():
    result = fishery.project(STOCK, **REBUILD)
    said = warnings(result)
    assert "must be consistent with its rebuilding plan" not in said
    assert "It is 70% if the ABC is set anew" in " ".join(result.notices)
    assert "This ABC is probably too high" in said
    assert "a new rebuilding plan that starts in 2026" in said
    assert "new rebuilding plan" not in warnings(fishery.project(STOCK, **REBUILD, rebuild_by=2035))
    year = result.outcomes.set_index("scenario")["rebuilt_in"]["Rebuild"]
    chance = result.projections.set_index(["scenario", "year"])["p_rebuilt"]["Rebuild"]
    assert 0.5 < chance[year - 1] < 0.7 <= chance[year]


def test_an_abc_whose_rule_does_not_rebuild_the_stock_is_still_warned_of():
    result = fishery.project(STOCK, through=2037, draws=200, abc_share=1)
    assert "must be consistent with its rebuilding plan" in warnings(result)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"allocation": {"a": 0.51, "b": 0.39}}, "The sectors' shares add up to 90%"),
        ({"msst_share": 0.4}, "The MSST is only 40%"),
        ({"p_star": 0.5, "draws": 500}, "more likely than not to be overfishing"),
    ],
)
def test_advice_outside_the_guidelines_is_flagged(given, words):
    usual = {"p_star": 0.2, "msst_share": 0.5, "allocation": {"a": 0.6, "b": 0.4}}
    assert words in warnings(advised(STOCK, **usual | given))
    assert words not in warnings(advised(STOCK, **usual))


def test_f_averaged_over_more_than_three_years_is_flagged():
    said = [warnings(fishery.stock_status(STOCK, status_years=count)) for count in (3, 4)]
    assert ["allow at most three" in x for x in said] == [False, True]
