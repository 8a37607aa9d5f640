import numpy as np
import pandas as pd
import pytest

from fishmemo.analyses.catch_at_age.diagnostics import read_diagnostics
from fishmemo.analyses.catch_at_age.stock import read_stock
from fishmemo.analyses.vpa import background, catches, runs
from fishmemo.errors import UserError
from support import ROOT, SHARED, needs_shared, squeezed

VPA = "coastwide/red-drum-1989"


@pytest.mark.parametrize(
    ("region", "spr", "mortality"),
    [
        ("north", 0.443, [0.20, 0.13, 0.10, 0.09, 0.08, 0.08, 0.07]),
        ("south", 0.538, [0.20, 0.16, 0.14, 0.13, 0.13, 0.12, 0.11]),
    ],
)
def test_terminal_spr_and_the_mortality_that_the_tables_imply(shipped, region, spr, mortality):
    report = shipped(f"{region}/red-drum-sca")
    table = report.table("benchmarks")
    assert list(table) == ["year", "static_escapement", "cohort_escapement", "spr", "spr_3yr"]
    assert table["spr_3yr"].iloc[-1] == pytest.approx(spr, abs=5e-4)
    assert report.table("biology")["natural_mortality"].round(2).tolist() == mortality


def test_the_conclusion_says_what_an_f_on_the_adults_would_do(shipped):
    said = "0.043 on them would bring the last year\u2019s SPR down to the threshold"
    assert squeezed(said) in squeezed(shipped("north/red-drum-sca").text)


@needs_shared
@pytest.mark.slow
def test_static_spr_matches_the_beaufort_model_for_black_sea_bass(copy):
    bam = SHARED / "bam/black-sea-bass"
    files = (
        f"numbers: {bam}/N_age.csv\nfishing_mortality: {bam}/F_age.csv\nat_age: {bam}/at_age.csv"
    )
    copy.write(
        "params/south/bam.yaml",
        f"notebook: sca_summary\nspecies: black sea bass\nspawning_time: 0.25\n{files}",
    )
    copy.build("params/south/bam.yaml")
    report = copy.report("south/bam")
    expected = pd.read_csv(bam / "reference.csv")["static_spr"].dropna()
    assert report.table("benchmarks")["spr"].tolist() == pytest.approx(expected.tolist(), abs=5e-5)
    assert "red drum" not in report.text and report.outside_margins() == []


@pytest.mark.parametrize(
    ("numbers", "message"),
    [
        ("year,1,2\n2000,9,5\n2002,9,5", "n.csv: nothing for year 2001"),
        ("year,1,3\n2000,9,5\n2001,9,5", "n.csv: nothing for age 2"),
        ("year,age,n\n2000,1,9\n2000,2,5\n2001,1,9", "n.csv: nothing for age 2 in 2001"),
        ("year,1,2\n2000,9,5", "only one has the year 2001"),
        ("year,1,2\n2000,9,5\n2001,9,0", "more than 0 fish at age 2 in 2001"),
    ],
)
def test_a_missing_year_or_age_of_a_stock_is_named(tmp_path, numbers, message):
    (tmp_path / "n.csv").write_text(numbers)
    (tmp_path / "f.csv").write_text("year,1,2\n2000,0.1,0.2\n2001,0.1,0.2")
    with pytest.raises(UserError, match=message):
        read_stock(tmp_path / "n.csv", tmp_path / "f.csv", None)


@pytest.mark.parametrize(
    ("dropped", "message"),
    [
        ("mrfss,1987,", "mrfss: nothing for year 1987"),
        ("commercial,1986,2,", "commercial in 1986: nothing for age 2"),
    ],
)
def test_a_missing_year_or_age_of_a_catch_is_named(tmp_path, dropped, message):
    lines = (ROOT / "data/red-drum-assessment-1989/catch_at_age.csv").read_text().splitlines()
    (tmp_path / "c.csv").write_text(
        "\n".join(line for line in lines if not line.startswith(dropped))
    )
    with pytest.raises(UserError, match=message):
        catches.read_catch(tmp_path / "c.csv", False, None)


def test_a_zero_catch_in_a_catch_curve_is_named():
    with pytest.raises(UserError, match="for boats in 2020, the catch at age 2 is zero"):
        runs.catch_curves({("boats", "annual", 2020): pd.Series([9, 5, 0, 1])}, [(1, 3)])


def test_a_growth_fit_that_fails_names_its_file():
    with pytest.raises(UserError, match="fish.csv: the growth curve did not converge"):
        background.fitted_curves(
            pd.DataFrame({"age": [1, 2, 3, 4], "length": [1, 2, 3, 4]}), "fish.csv"
        )


def test_the_1989_assessment_reproduces(shipped):
    report = shipped(VPA)
    vpa = report.table("vpa")
    assert list(vpa)[:7] == ["scenario", "year", "m", "z", "age", "f", "n"]
    assert vpa[vpa["f"].isna()][["scenario", "year", "age"]].drop_duplicates().values.tolist() == [
        ["mrfss", 1986, 5]
    ]
    assert "The forward solution diverges" in report.text
    cohort = report.table("catch-curves").query("basis == 'cohort'")
    assert cohort["z"].tolist() == pytest.approx([1.812, 1.647], abs=5e-4)
    assert report.table("yield").query("entry == 0 and multiple == 1")[
        "ypr"
    ].tolist() == pytest.approx([463, 450], abs=2)
    printed = report.audit[report.audit["row"].str.endswith(": yield per recruit")]
    assert len(printed) == 2
    assert printed["computed"].tolist() == pytest.approx(printed["published"].tolist(), rel=0.03)


@pytest.mark.slow
def test_as_published_gets_the_cohort_of_table_13_back(copy):
    copy.build(f"params/{VPA}.yaml", "--strict", "--format", "html", "--set", "as_published=true")
    audit = copy.report(VPA).audit
    assert set(audit[audit["row"].str.contains(r"\(cohort\)")]["status"]) == {"reproduced"}


@pytest.mark.slow
def test_another_stock_from_lengths_aged_fish_tags_and_fecundity(copy):
    # At equilibrium under F = 0.5 and M = 0.3, with each age in its own length class.
    ages = np.arange(1, 7)
    catch = 1e5 * np.exp(-0.8 * (ages - 1)) * 0.5 / 0.8 * (1 - np.exp(-0.8))
    copy.write(
        "c.csv",
        pd.DataFrame({"year": 2020, "length": 10 * ages, "catch": catch}).to_csv(index=False),
    )
    copy.write("key.csv", pd.DataFrame(np.eye(6), 10 * ages, ages).to_csv(index_label="length"))
    copy.write(
        "fish.csv",
        pd.DataFrame({"age": ages, "length": 80 * (1 - np.exp(-0.25 * ages))}).to_csv(index=False),
    )
    copy.write("tags.csv", "tagged,returned\n1000,97")
    copy.write(
        "params/south/own.yaml",
        """notebook: vpa_assessment
species: cod
catch_at_length: c.csv
age_length_keys: {2020: key.csv}
age_length: fish.csv
tag_returns: tags.csv
tag_nonreporting: 50%
mortality_runs: {base: [{m: 0.3, z: 0.8}]}
start_age: 3
curve_ages: [[1, 5]]
length_unit: cm
weight_unit: kg
weight_length: {a: 1e-5, b: 3}
natural_mortality: 0.3
max_age: 15
maturity: {all: {1: 0, 3: 1}}
fecundity: {form: power, a: 2, b: 3}
entry_age: 3
min_sizes: [20]
""",
    )
    copy.build("params/south/own.yaml")
    report = copy.report("south/own")
    assert report.table("vpa")["f"].tolist() == pytest.approx([0.5] * 5)
    assert report.table("growth")["linf"][0] == pytest.approx(80)
    assert report.table("partition")["f"][0] == pytest.approx(0.498, abs=5e-4)
    assert report.table("size-limits")["saving"][0] == pytest.approx(catch[0] / catch.sum())
    ratios = report.table("ratio").groupby("measure")["ratio"].mean()
    assert ratios["eggs"] == pytest.approx(ratios["biomass"])
    assert "drum" not in report.text


def test_a_diagnostic_table_is_found_in_any_case_and_beside_an_editors_files(tmp_path):
    (tmp_path / "Indices.CSV").write_text("index,first,last\nTrawl,1990,2000\n")
    (tmp_path / "recruitment.csv").write_text("year,lower,upper\n1990,1,2\n")
    for name in ("._Indices.CSV", "~$indices.xlsx", "recruitment.csv~"):
        (tmp_path / name).write_bytes(b"\0\5\x16\7")
    found = read_diagnostics(tmp_path, None)
    assert found["indices"]["last"].tolist() == [2000]
    assert found["recruitment"]["upper"].tolist() == [2]


def test_two_files_for_one_diagnostic_table_are_refused(tmp_path):
    (tmp_path / "indices.csv").write_text("index,first,last\nTrawl,1990,2000\n")
    (tmp_path / "indices.tsv").write_text("index\tfirst\tlast\nTrawl\t1990\t2010\n")
    with pytest.raises(UserError, match=r"indices\.csv and .*indices\.tsv are the same table"):
        read_diagnostics(tmp_path, None)
