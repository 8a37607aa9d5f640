"""Memoranda that start from another program's files."""

import numpy as np
import pandas as pd
import pytest
import yaml

from fishmemo import memo
from fishmemo.analyses.bag_increase import sizes
from fishmemo.analyses.bag_size import effects, stock
from fishmemo.analyses.bag_size.assessed import Assessed
from fishmemo.analyses.vpa import catches, figures, runs
from fishmemo.errors import UserError
from fishmemo.inputs.fishery.outputs import read_assessment
from fishmemo.models.vpa import murphy_vpa
from support import ROOT

FOLDER = ROOT / "data/synthetic"
BASE = FOLDER / "assessment/base.rdat"
GEARS = {"rod": "recreational", "spear": "recreational", "trap": "commercial", "rod.D": "released"}
GEARS = {name: {"fishery": kind} for name, kind in GEARS.items()}


@pytest.mark.slow
def test_the_summary_saves_the_programs_series_and_mohns_rho(shipped):
    report = shipped("example/assessment-summary")
    table = report.table("time_series").set_index("year")
    assert list(table)[:3] == ["ssb", "f", "recruits"]
    ends = [
        read_assessment(BASE.with_stem(f"peel-{n}")).series["f"].iloc[-1] / table["f"][2024 - n] - 1
        for n in (1, 2)
    ]
    assert report.table("retrospective")["f"].tolist() == pytest.approx([*ends, np.mean(ends)])
    assert ends[1] < -0.15 and "agrees with the program’s" in report.pages[0]
    assert {"notebooks/sca_summary.ipynb", "notebooks/assessment_summary.ipynb"} <= set(
        report.provenance["inputs"]
    )


def test_bag_and_size_limits_start_from_the_programs_own_spr():
    assessed, tables = Assessed(BASE, [2020]), FOLDER / "bag-size"
    fishery = stock.read_fishery(
        assessed, tables / "length_frequency.csv", tables / "age_length_key.csv", GEARS
    )
    assert effects.status_quo(fishery, assessed.life, 3)["spr"] == pytest.approx(
        read_assessment(BASE).series["spr"][2020], abs=1e-5
    )
    assert (fishery.catch("rod").sum() > 0).tolist() == [True] * 11
    with pytest.raises(UserError, match="does not cover 1990"):
        Assessed(BASE, [1990])


def test_a_bag_increase_takes_the_releases_and_lengths():
    found = sizes.read_stock(None, 66 * (1 - np.exp(-0.24 * 3.2)), "cm", None, None, None, BASE)
    assert found.loc[2, ["legal", "discard_selectivity"]].tolist() == pytest.approx(
        [0.5, np.exp(-1 / 3)], abs=1e-4
    )
    with pytest.raises(UserError, match='"trawl" is not among the curves'):
        sizes.read_stock(None, 30, "cm", None, "trawl", None, BASE)


@pytest.mark.parametrize("unit", [1e3, 1e6, 1e9])
def test_no_estimate_of_mortality_depends_on_the_unit_of_the_catch(unit):
    catch = pd.Series([810_345.0, 102_111, 12_987, 2_013], [1, 2, 3, 4])
    whole, scaled = (
        runs.catch_curves({("a", "annual", 1): x}, [(1, 4)]) for x in (catch, catch / unit)
    )
    names = ["z", "se", "chapman_robson"]
    assert scaled[names].to_numpy() == pytest.approx(whole[names].to_numpy(), rel=1e-5)
    f = [murphy_vpa(x, 0 * catch + 0.3, 3, 1.5)["f"].tolist() for x in (catch, catch / unit)]
    assert f[1] == pytest.approx(f[0])


def lowestoft(kind, *rows):
    return f"Title\n1 {kind}\n2001 2002\n1 5\n{1 + (len(rows) == 1)}\n" + "\n".join(rows) + "\n"


def test_a_lowestoft_catch_in_its_unit(tmp_path):
    (path := tmp_path / "cn.dat").write_text(lowestoft(2, "90 50 20 8 5", "80 45 18 7 4"))
    catch = catches.read_catch(path, False, None, "thousands")
    assert catch.query("year == 2002 and age == 2")["catch"].item() == 45_000
    assert "was not given" in catches.doubt(path, catch, None)
    with pytest.raises(UserError, match="holds catch numbers, not natural mortality"):
        catches.at_age(path, [2001], (5,), None)


def test_a_year_with_no_catch_and_an_age_with_no_weight_are_left_out_with_a_notice(tmp_path):
    (path := tmp_path / "cn.dat").write_text(lowestoft(2, "0 80 40 20 5", "0 0 0 0 0"))
    total = catches.totals(catches.read_catch(path, False, None), {"all": ["all"]})
    total, notice = catches.without_empty_years(total)
    assert set(total["year"]) == {2001} and "Nothing was caught in 2002" in notice
    (weights := tmp_path / "sw.dat").write_text(lowestoft(4, "0 2 3 4 5", "0 0 0 0 0"))
    total, notice = catches.without_unweighed_ages(total, weights, None)
    assert total["age"].min() == 2 and "younger than 2" in notice
    assert catches.at_age(weights, [2001, 2002], (4, 3), None) == {2: 2, 3: 3, 4: 4, 5: 5}
    weights.write_text(lowestoft(4, "0 0 3 4 5"))
    with pytest.raises(UserError, match='"weights": .*sw.dat has no weight for age 2'):
        catches.without_unweighed_ages(total, weights, None)


def test_sixty_catch_curves_can_be_read_and_a_crowded_figure_is_reported(shown, capsys):
    catch = pd.Series([80.0, 40, 20], [1, 2, 3])
    drawing = figures.catch_curves({("a", "annual", 1960 + n): catch for n in range(60)}, str)
    memo.figure(drawing, "curves", "Curves.", alt="They fall.")
    assert capsys.readouterr().err == ""
    drawing.legend(drawing.axes[0].lines, map(str, range(60)), loc="outside lower center")
    memo.figure(drawing, "curves", "Curves.", alt="They fall.")
    assert 'the figure "curves" cannot be read' in capsys.readouterr().err


@pytest.mark.slow
def test_each_notebook_builds_from_such_files(copy):
    files = {
        "cn": lowestoft(2, "90 50 20 8 5", "80 45 18 7 4"),
        "nm": lowestoft(5, "0.3 0.2 0.2 0.2 0.2"),
        "mo": lowestoft(6, "0 0.5 1 1 1"),
        "sw": lowestoft(4, "1 2 3 4 5"),
    }
    for name, text in files.items():
        copy.write(f"{name}.dat", text)
    given = {
        name: f"data/synthetic/bag-size/{name}.csv"
        for name in ("length_frequency", "age_length_key", "retained")
    }
    settings = {
        "vpa_assessment": {
            "catch_at_age": "cn.dat",
            "natural_mortality": "nm.dat",
            "maturity": {"ICES": "mo.dat"},
            "weights": "sw.dat",
            "weight_unit": "kg",
            "mortality_runs": {"all": [{"m": 0.2, "z": 0.9}]},
            "start_age": 4,
            "curve_ages": [[2, 4]],
            "max_age": 15,
            "entry_age": 2,
        },
        "bag_size_limits": given
        | {
            "assessment": str(BASE),
            "gears": GEARS,
            "length_unit": "cm",
            "current_min_size": 25,
            "current_max_size": 55,
            "bag_limits": [1, 2],
            "min_sizes": [25, 30],
            "max_sizes": [50, 55],
            "release_mortality": 0.1,
            "escapement_age": 3,
        },
        "bag_increase": yaml.safe_load((ROOT / "params/example/bag-increase.yaml").read_text())
        | {
            "assessment": str(BASE),
            "at_age": None,
            "min_size": 14,
        },
    }
    for name, values in settings.items():
        copy.write(
            f"params/own/{name}.yaml",
            yaml.safe_dump(values | {"notebook": name, "species": values.get("species", "cod")}),
        )
    copy.build("--region", "own")
    assert copy.report("own/vpa_assessment").table("biology")["weight"].tolist()[:6] == [
        1,
        2,
        3,
        4,
        5,
        5,
    ]
    assert "mean of 2022–2024" in copy.report("own/bag_size_limits").text
    assert len(copy.report("own/bag_increase").table("projections"))
