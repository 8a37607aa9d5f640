"""Projections against the programs' own, against AGEPRO, and by hand."""

from dataclasses import replace

import numpy as np
import pytest

from fishmemo import fishery
from fishmemo.analyses.projections.advice import abc_share
from fishmemo.errors import ParameterError, UserError
from fishmemo.inputs.fishery.stocks import read_start
from fishmemo.models.projection import Harvest, Stock, project
from support import ROOT, SHARED, needs_shared

STOCK = ROOT / "data/synthetic/amendment/stock.rdat"


@pytest.fixture(scope="module")
def start():
    return read_start(STOCK)


def run(start, **given):
    return fishery.project(start, **{"through": 2035, "draws": 500} | given)


@needs_shared
@pytest.mark.parametrize(
    ("name", "year", "figures"),
    [
        ("bam-gag.rdat", 2025, [1033.272, 655.9964, 43.97833]),
        ("bam-red-porgy.rdat", 2025, [258.742, 152.3798, 68.30084]),
        ("ss3-simple-Report.sso", 2032, [20529.6, 2542.05, 0]),
        ("ss3-pacific-cod-Report.sso", 2037, [161895, 71863.3, 0]),
        ("ss3-vermilion-Report.sso", 2027, [2.13812e11, 2656.99, 309.499]),
    ],
)
def test_each_program_s_own_projection_is_reproduced(name, year, figures):
    result = run(SHARED / "outputs" / name, scenarios={"F30": {"f": "F30"}})
    columns, own = ["ssb", "landings", "dead_discards"], result.own_projection.set_index("year")
    assert own["gap"].max() < 1e-5
    assert own.loc[year, columns].tolist() == pytest.approx(figures, rel=1e-4, abs=1e-6)
    if name.startswith("bam"):
        assert result.projections.set_index("year").loc[year, columns].tolist() == pytest.approx(
            figures, rel=1e-6
        )


@needs_shared
def test_a_long_run_at_fmsy_gives_bam_s_ssbmsy_and_msy():
    result = run(SHARED / "outputs/bam-gag.rdat", through=2119, scenarios={"MSY": {"f": "Fmsy"}})
    assert result.projections.iloc[-1][["ssb", "landings"]].tolist() == pytest.approx(
        [1563.904, 1455.102], rel=1e-6
    )


@needs_shared
def test_asap_s_own_f40_leaves_40_percent():
    result = run(SHARED / "asap-more/bluefish.rdat", scenarios={"F40": {"f": "F40"}})
    assert result.outcomes["spr"][0] == pytest.approx(0.4, abs=2e-5)


@needs_shared
def test_draws_agree_with_agepro_s_haddock():
    lines = (SHARED / "agepro/Example2.INP").read_text().splitlines()

    def row(heading, below=2):
        return np.array(lines[lines.index(f"[{heading}]") + below].split(), dtype=float)

    numbers = np.tile(np.loadtxt(SHARED / "agepro/Example2.BSN"), (10, 1))
    selectivity, weight = row("FISHERY")[None], row("MEAN_WEIGHT")[None]
    stock = Stock(
        row("NATMORT"),
        row("MATURITY") * row("STOCK_WEIGHT"),
        0.25,
        selectivity,
        0 * selectivity,
        weight,
        weight,
    )
    rng, recruits = np.random.default_rng(1), row("HARVEST", -1)
    path = project(
        stock,
        numbers,
        [Harvest(landings=500), *[Harvest(0.2)] * 3],
        lambda *_: rng.choice(recruits, len(numbers)),
    )
    assert path.ssb.mean(axis=1) == pytest.approx([6615, 11090, 12864, 12604], rel=0.01)


def test_one_year_by_hand():
    one, weight = np.ones((1, 2)), np.array([[1.0, 2]])
    stock = Stock(np.full(2, 0.2), np.array([0.0, 3]), 0.5, 0.75 * one, 0.25 * one, weight, one)
    path = project(
        stock,
        np.array([[100.0, 50]]),
        [Harvest(0.4), Harvest(landings=1e6)],
        lambda *_: np.array([10.0]),
    )
    dying = (1 - np.exp(-0.6)) / 0.6
    assert [path.landings[0, 0], path.dead_discards[0, 0]] == pytest.approx(
        [0.3 * dying * 200, 0.1 * dying * 150]
    )
    assert path.ssb[:, 0] == pytest.approx([150 * np.exp(-0.3), 450 * np.exp(-0.6 - 2.6)])
    assert path.short[:, 0].tolist() == [0, 1]


def test_fixed_landings_are_landed_or_flagged(start):
    result = run(start, scenarios={"Little": {"landings": 400}, "Too much": {"landings": 9000}})
    rows = result.projections.set_index("scenario")
    assert (
        rows["landings"]["Little"].tolist() == pytest.approx([400] * 11)
        and rows["short"]["Too much"].any()
    )
    assert "**The stock may not supply the landings of Too much" in "".join(result.notices)


def test_draws_are_seeded_and_their_mean_is_not_corrected_twice(start):
    first, again, other = (
        run(start, scenarios={"F": {"f": 0.2}}, draws=5000, start_cv=0.2, seed=x).projections
        for x in (1, 1, 2)
    )
    assert first.equals(again) and not first.equals(other)
    assert first["ssb_mean"].tolist() == pytest.approx(first["ssb"].tolist(), rel=0.01)


def test_chosen_years_give_the_recruits(start):
    found = run(start, scenarios={"F": {"f": 0}}, recruitment_years=[2020, 2021]).projections
    assert found["recruits"].iloc[-1] == pytest.approx(
        start.run.series["recruits"][[2020, 2021]].mean()
    )


def test_from_the_ofl_to_each_sector_s_act(start):
    assert abc_share(0.45, 0.5) == pytest.approx(0.939, abs=5e-4)
    result = run(
        start,
        p_star=0.45,
        acl_share=0.9,
        allocation={"anglers": 0.6, "boats": 0.4},
        buffer={"boats": 0.1},
    )
    advice, limits = result.advice, result.limits.set_index(["sector", "year"])
    assert (advice["abc"] / advice["ofl"]).tolist() == pytest.approx([abc_share(0.45, 0.5)] * 11)
    acl = 1000 * advice["abc"][0] * 0.9 * 0.4
    assert limits.loc["boats", 2025].tolist() == [
        pytest.approx(acl),
        pytest.approx(0.9 * acl),
        "lb whole",
    ]
    by_f = run(start, abc_share=0.75, scenarios={"Same": {"f": "F30", "times": 0.75}})
    assert by_f.advice["abc"].tolist() == pytest.approx(
        by_f.projections.query("scenario == 'Same'")["landings"].tolist()
    )


def test_the_times_to_rebuild(start):
    result = run(
        start, scenarios={"None": {"f": 0}, "Plan": {"f": "Frebuild"}}, rebuild_probability=0.7
    )
    plan, rows = result.rebuilding, result.projections.set_index(["scenario", "year"])
    assert result.outcomes["rebuilt_in"][0] == 2024 + plan.t_min and (plan.t_max, plan.year) == (
        10,
        2034,
    )
    assert rows["p_rebuilt"]["Plan", 2034] == pytest.approx(0.7, abs=0.002)
    slow = replace(plan, target=0.96 * rows["ssb"]["None", 2035] * 1.1)
    assert slow.t_min > 10 and replace(slow, method="twice").t_max == 2 * slow.t_min
    assert slow.t_max == slow.t_min + round(slow.generation_time)
    assert np.isnan(replace(slow, method="mfmt").t_max)


def test_a_scenario_scales_one_fleet(start):
    every = {"f": 0.4, "fleet": start.fleets, "reduction": "50%", "discard_reduction": "50%"}
    anglers = {"f": 0.4, "fleet": "rod", "reduction": 0.3, "discard_reduction": -0.5}
    found = run(
        start, scenarios={"All": every, "Half": {"f": 0.2}, "Rod": anglers, "Now": {"f": 0.4}}
    ).outcomes
    columns = ["f", "landings", "dead_discards", "spr"]
    assert found[columns].iloc[0].tolist() == pytest.approx(found[columns].iloc[1].tolist())
    assert (
        found["landings"][2] < found["landings"][3]
        and found["dead_discards"][2] > found["dead_discards"][3]
    )


@pytest.mark.slow
def test_our_own_fit_is_projected_from_its_saved_tables(shipped):
    report = shipped("example/sca-fit")
    result = run(report.folder, scenarios={"Now": {"f": "current"}})
    assert result.outcomes["spr"][0] == pytest.approx(
        report.table("time_series")["spr"].iloc[-1], rel=1e-6
    )


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"interim": {2026: {"f": 0}}}, "expected each year from 2025"),
        ({"scenarios": {"A": {"f": 1, "landings": 1}}}, "and not both"),
        ({"scenarios": {"A": {"f": "Fbest"}}}, '"Fbest" is no F that can be used'),
        (
            {"scenarios": {"A": {"f": 1, "fleet": "trap", "discard_reduction": 0.1}}},
            "no dead discards for trap",
        ),
        ({"p_star": 0.4, "abc_share": 0.7}, "expected only one"),
        ({"p_star": 0.6}, "at most 0.5"),
        ({"scenarios": {"A": {"f": 1}}, "allocation": {"a": 1}}, "not used without an ABC"),
        ({"p_star": 0.4, "weight_unit": "kg"}, "thousand lb whole"),
    ],
)
def test_bad_parameters_are_named(start, given, message):
    with pytest.raises(ParameterError, match=message):
        run(start, **given)


def test_a_file_with_no_weights_is_refused():
    with pytest.raises(UserError, match="no weights at age"):
        read_start(ROOT / "data/synthetic/assessment/base.rdat")
