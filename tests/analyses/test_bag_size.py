import re
from dataclasses import replace

import numpy as np
import pytest

from fishmemo.analyses import biology
from fishmemo.analyses.bag_size import advice, effects, stock
from fishmemo.analyses.bag_size.options import Limits, choose_options
from fishmemo.errors import UserError
from fishmemo.formats import words
from fishmemo.inputs.fishery.limits import read_retained
from fishmemo.pipeline.reports import Report
from support import ROOT

BASE = {"base": {"outside": 1.0, "inside": 0.0}}
MADE_UP = """\
notebook: bag_size_limits
species: amber grunt
fishing_mortality: data/synthetic/bag-size/fishing_mortality.csv
length_frequency: data/synthetic/bag-size/length_frequency.csv
age_length_key: data/synthetic/bag-size/age_length_key.csv
retained: data/synthetic/bag-size/retained.csv
gears:
  rod: {fishery: recreational}
  Spear: {fishery: recreational}
  released: {fishery: released}
  trap: {fishery: commercial}
length_unit: cm
current_min_size: 25
current_max_size: 55
bag_limits: [1, 2, 4]
min_sizes: [30, 35, 40]
max_sizes: [45, 50]
release_mortality: {rod: {0: 10%, 40: 20%}, spear: 0.9}
natural_mortality: 0.3
growth: {b0: 66, b1: 0, k: 0.24, t0: -1.2}
weight_length: {a: 1.4e-5, b: 3}
female_share: 0.5
maturity: {0: 0, 2: 0.4, 3: 1}
max_age: 18
escapement_age: 3
"""


def spr(report, commercial, bag, low, high):
    table = report.table("benchmarks").set_index(effects.CASE)
    return table.loc[(commercial, bag, low, high), "spr"]


@pytest.fixture(scope="module")
def south():
    given = Report(ROOT, ROOT / "params/south/red-drum-bag-size.yaml").settings()
    files = (
        ROOT / given[name] for name in ("fishing_mortality", "length_frequency", "age_length_key")
    )
    fishery = stock.read_fishery(*files, given["gears"])
    limits = Limits([1, 5], [15], [22], 14, 27, "in")
    options = choose_options(limits, read_retained(ROOT / given["retained"]), fishery.lengths)
    names = ("max_age", "natural_mortality", "growth", "weight_length", "female_share", "maturity")
    ages = biology.lived_ages(fishery.f_by_gear.index, given["max_age"])
    life = biology.life_history(biology.at_age_table(ages, *(given[name] for name in names[1:])))
    return fishery, options, life


def test_south_matches_table_11_and_corrects_the_one_fish_bag(shipped):
    report = shipped("south/red-drum-bag-size")
    assert list(report.table("benchmarks")) == [*effects.CASE, "escapement", "spr"]
    assert spr(report, "base", 2, 14, 27) == pytest.approx(0.3215, abs=5e-5)
    corrected = [0.3974, 0.3956, 0.3943, 0.4029, 0.4063, 0.4106, 0.4154]
    assert [spr(report, "base", 1, n, 27) for n in range(14, 21)] == pytest.approx(
        corrected, abs=5e-5
    )
    errata = report.audit.query("status == 'erratum'")
    assert set(errata["table"]) == {"8a", "11a", "text"}
    assert "65.0 to 69.2%, but its own inputs give 39.4 to 41.5%" in report.pages[0]


@pytest.mark.parametrize("region", ["south", "north"])
def test_fishing_mortality_is_dated_by_its_own_years(shipped, region):
    report = shipped(f"{region}/red-drum-bag-size")
    assert "At the fishing mortality of 1992\u20131997" in report.pages[0]
    assert "by age and gear in 1992\u20131997" in report.text
    assert "recreational landings in 1992\u20131998" in report.text


def test_north_uses_its_own_lengths_and_says_what_that_changes(shipped):
    report = shipped("north/red-drum-bag-size")
    assert set(report.table("benchmarks")["commercial"]) == {"base", "a", "b", "c"}
    corrected = [0.2873, 0.3156, 0.3532, 0.3888, 0.4133, 0.4411, 0.4990]
    assert [spr(report, "base", 1, n, 27) for n in range(18, 25)] == pytest.approx(
        corrected, abs=5e-5
    )
    assert "If the limits bound anglers alone" in report.pages[0]
    assert "11 of the 38 options" in report.pages[0] and "3.1 to 6.3 points lower" in report.text


@pytest.mark.slow
def test_as_published_gets_the_northern_tables_back(copy):
    copy.build("params/north/red-drum-bag-size.yaml", "--set", "as_published=true", "--strict")
    report = copy.report("north/red-drum-bag-size")
    assert spr(report, "base", 1, 21, 27) == pytest.approx(0.4335, abs=5e-5)
    tables = report.audit.query("table in ['9a', '9b', '12a', '12b', '13']")
    assert len(tables) == 2 * 175 + 2 * 70 + 105
    gaps = (tables["computed"] - tables["published"]).abs()
    kinds = tables["row"].str.extract("^(escapement|SPR)", expand=False).fillna("F")
    stated = {"F": 0.0021, "escapement": 0.24, "SPR": 0.29}
    assert set(kinds) == set(stated) and (gaps <= kinds.map(stated)).all()
    at_age_5 = tables["table"].isin(["9a", "9b"]) & tables["row"].str.endswith("age 5")
    assert set(tables["status"][~at_age_5]) == {"reproduced"}
    assert set(tables["status"][at_age_5]) == {"approximate"}
    assert all("As published, with known errors" in page for page in report.pages)


@pytest.mark.slow
def test_an_edited_input_is_a_mismatch_that_strict_refuses(copy):
    file = copy.root / "params/south/red-drum-bag-size.yaml"
    file.write_text(file.read_text("utf-8") + "release_mortality: 0.2\n", "utf-8")
    assert "audit mismatches" in copy.build(file)
    assert "for no known reason" in copy.report("south/red-drum-bag-size").pages[0]
    assert "mismatches with the published document" in copy.fail(file, "--strict")


@pytest.mark.slow
def test_a_made_up_species_gets_its_own_conclusions(copy):
    file = copy.write("params/test/memo.yaml", MADE_UP + "target_spr: 0.3\n")
    copy.build(file)
    report = copy.report()
    reaching = report.table("benchmarks").query("commercial == 'base' and spr >= 0.3")
    assert 1 < len(reaching) < 18
    assert "against a target of 30%" in report.pages[0]
    assert f"{words(len(reaching))} reach the target" in report.pages[0]
    assert all("Synthetic data" in page for page in report.pages)
    saved = (p for p in report.folder.rglob("*.*") if p.suffix != ".xlsx")
    texts = [report.text, report.html, *(p.read_text("utf-8") for p in saved)]
    assert not any(re.search("red.drum", text, re.IGNORECASE) for text in texts)

    copy.build(file, "--set", "target_spr=95%")
    assert "against a target of 95%" in report.pages[0]
    assert "None reaches the target" in report.pages[0]
    assert "is 0.95, not 0.3. This run is not audited" in report.pages[0]


def test_escapement_past_the_oldest_age_is_refused(south):
    fishery, _, life = south
    with pytest.raises(UserError, match='"escapement_age": expected an age from 1 to 60, found 61'):
        effects.status_quo(fishery, life, 61)


def test_a_minimum_above_the_maximum_names_the_file(copy):
    assert copy.fail("params/south/red-drum-bag-size.yaml", "--set", "min_sizes=[14, 30]") == (
        'params/south/red-drum-bag-size.yaml: parameters "min_sizes" and "current_max_size": '
        "the minimum size 30 is not below the maximum size 27\n"
        '    "current_max_size" is set in params/red-drum-bag-size.yaml, line 8'
    )


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        (([1], [12], []), "can only tighten"),
        (([1], [14.5], []), "not the lower edge of a length class"),
        (([7], [], []), "no count for a bag of 7"),
    ],
)
def test_limits_that_the_data_cannot_answer_are_refused(south, limits, message):
    retained = read_retained(ROOT / "data/red-drum-bag-size-2001/south/retained.csv")
    with pytest.raises(UserError, match=message):
        choose_options(Limits(*limits, 14, 27, "in"), retained, south[0].lengths)


def test_nothing_is_saved_if_every_released_fish_dies_or_nobody_complies(south):
    fishery, options, _ = south
    for rates in ((1.0, BASE), (0.1, BASE, 1.0)):
        f_at_age = effects.apply_limits(fishery, options, effects.behavior(fishery, *rates))
        assert np.allclose(f_at_age, fishery.f_at_age)


def test_release_mortality_by_size_acts_on_the_ages_of_that_size(south):
    fishery, options, _ = south
    rates = {"retained": {0: 0.1, 30: 1.0}, "commercial line": 0.1}
    flat, sized = (
        effects.apply_limits(fishery, options, effects.behavior(fishery, rate, BASE))
        for rate in (0.1, rates)
    )
    # The key has no fish of age 1 at 30 in or more.
    assert np.allclose(sized[1], flat[1])
    assert (sized[5] > flat[5] + 0.05).all()


def test_break_even_is_where_spr_crosses_the_target(south):
    fishery, options, life = south
    test = advice.Sensitivity(fishery, life, effects.behavior(fishery, 0.1, BASE))
    option = options.query("bag_limit == 1 and max_size == 22")
    level = test.break_even(option, "noncompliance", 0.4)
    assert test.spr(option, "noncompliance", level).item() >= 0.4
    assert test.spr(option, "noncompliance", level + 0.001).item() < 0.4
    assert test.break_even(option, "noncompliance", 0.1) is None


def test_rounding_of_the_inputs_explains_the_southern_tolerances(south):
    """Inputs that would print the same move the results by as much as the audit allows."""
    fishery, options, life = south
    response = effects.behavior(fishery, 0.1, BASE)

    def results(some):
        f_at_age = effects.apply_limits(some, options, response)
        return effects.benchmarks(f_at_age, life, 4)[["escapement", "spr"]].assign(
            f=f_at_age[4].array
        )

    printed, reach = results(fishery), 0
    for name in ("f_by_gear", "frequencies"):
        frame = getattr(fishery, name)
        for row in frame.index:
            nudged = frame.copy()
            nudged.loc[row, frame.columns[0]] += 5e-4
            reach += (results(replace(fishery, **{name: nudged})) - printed).abs()
    assert (reach.max() > [0.0012, 0.0010, 0.0025]).all()


def test_a_total_column_is_divided_by_catch(tmp_path):
    folder = ROOT / "data/synthetic/bag-size"
    (tmp_path / "f.csv").write_text("Age,Rod,Trap,Total\n1,300,100,0.2\n2,50,50,0.5\n")
    gears = {"rod": {"fishery": "recreational"}, "trap": {"fishery": "commercial"}}
    files = (tmp_path / "f.csv", folder / "length_frequency.csv", folder / "age_length_key.csv")
    assert np.allclose(stock.read_fishery(*files, gears).f_by_gear, [[0.15, 0.05], [0.25, 0.25]])


def test_a_length_with_catch_and_no_ages_is_reported_by_row(tmp_path):
    (tmp_path / "f.csv").write_text("age,rod\n1,0.2\n")
    (tmp_path / "lengths.csv").write_text("length,rod\n10,5\n11,3\n12,0\n")
    (tmp_path / "key.csv").write_text("length,Age 1,2+\n10,1,\n")
    files = (tmp_path / name for name in ("f.csv", "lengths.csv", "key.csv"))
    with pytest.raises(
        UserError, match=r'lengths.csv, row 3, column "length": length 11 has catch.*csv$'
    ):
        stock.read_fishery(*files, {"rod": {"fishery": "recreational"}})
