"""Other programs' files: small ones written here, and real ones with their own figures."""

import random
import re
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest

from fishmemo.analyses.assessment import series
from fishmemo.errors import UserError
from fishmemo.inputs.fishery.by_year import read_year_by_age
from fishmemo.inputs.fishery.outputs import read_assessment
from fishmemo.inputs.fishery.outputs.r_dump import read_dump
from support import ROOT, SHARED, needs_shared

BAM = (ROOT / "data/synthetic/assessment/base.rdat").read_text()
LOWESTOFT = "Cod; catch\n1 2\n2001 2002\n1 3\n1\n10\t20.5 30\n40, 50, 60\n"

# In the layout of version 3.24: two areas, and F as a multiple of that at an SPR of 40%.
OLD = """#V3.24U
X DERIVED_QUANTITIES

DERIVED_QUANTITIES
SPR_ratio_basis:  (1-SPR)/(1-SPR_40%)
F_report_basis: (F)/(F40%SPR);_with_F=Z-M;_for_ages_2_3
 LABEL Value  StdDev (Val-1.0)/Stddev  CumNorm
 SPB_Virgin 900 9
 SPB_2001 500 50
 SPB_2002 400 60
 SPRratio_2002 1.2 0.1 2 1
 F_2002 2 0.5 2 1
 SSB_SPRtgt 320 10
 Fstd_SPRtgt 0.15 0.01

TIME_SERIES    Bio_Smry_age:_1  Continuous_F
Area Yr Era Seas Bio_all Bio_smry SpawnBio Recruit_0
1 2000 INIT 1 9 9 600 70
1 2001 TIME 1 9 9 300 70
1 2002 TIME 1 9 9 250 80
1 2003 FORE 1 9 9 200 90
2 2001 TIME 1 9 9 200 7
2 2002 TIME 1 9 9 150 8

SPR_series_uses_R0= 77
###note_Y/R_unit_is_Dead_Biomass
Year Bio_all SPBzero SPR SPR_std
2001 1 1 0.35  _
2002 1 1 0.28 1.2

INDEX_2
Fleet Name Yr Seas Yr.frac Vuln_bio Obs Exp SE Dev SuprPer Use
2 TRAWL 2001 1 2001.5 5 2 1 0.5 0.693 _ 1
2 TRAWL 2002 1 2002.5 5 9 1 0.5 _ _ -1

"""

# In that of 3.30: one area, two sexes, and a plus group at age 1.
NEW = """#V3.30.22
DEFINITIONS report:1
Spawn_timing_in_season: 0
Retro_year: 2001

DERIVED_QUANTITIES report:6
F_report_basis: _abs_F;_with_F=Exploit(bio)
Label Value StdDev
SSB_2001 500 50
F_2001 0.2 0.02
annF_MSY 0.25 0.01

TIME_SERIES report:16
Area Yr Era Seas SpawnBio Recruit_0
1 2001 TIME 1 500 70
1 2002 TIME 1 400 80

F_AT_AGE report:39
Area Fleet Sex Morph Yr Seas Era 0 1
1 1 1 1 2001 1 TIME 0.1 0.3
1 1 2 2 2001 1 TIME 0.9 0.9

Biology_at_age_in_endyr report:47
Seas Morph Sex int_Age M Len_Mid SD_Mid Mat*Fecund
1 1 1 0 0.2 10 1 0
1 1 1 1 0.2 20 2 1
1 2 2 0 0.2 10 1 0
1 2 2 1 0.2 15 2 0

"""


@pytest.fixture
def read(tmp_path):
    def from_text(text, reader=read_assessment):
        (path := tmp_path / "out.txt").write_text(text, encoding="utf-8")
        return reader(path)

    return from_text


def test_an_old_report_adds_its_areas_and_turns_a_ratio_back_into_f(read):
    run = read(OLD.replace("\n", "\r\n"))
    last = run.series.loc[2002]
    assert run.series.index.tolist() == [2001, 2002]
    assert last[["ssb", "ssb_se", "recruits", "f", "spr", "spr_se"]].tolist() == pytest.approx(
        [400, 60, 88, 0.3, 0.28, 0.06]
    )
    assert series.status(run, None).iloc[0][["f_ratio", "ssb_ratio"]].tolist() == pytest.approx(
        [2, 1.25]
    )
    assert run.indices["residual"].tolist() == [1.386]
    assert (run.at_age, run.lacking) == (None, "the model has 2 areas, which ours lacks")


def test_a_new_report_is_recomputed_from_its_females_up_to_the_peel(read):
    run = read(NEW)
    spr = np.exp(-0.1) * (1 - np.exp(-0.2)) / (1 - np.exp(-0.5))
    assert series.own_spr(run).to_dict() == {2001: pytest.approx(spr)}
    assert "two sexes" in run.at_age.note and run.lengths.empty


def test_r_as_it_writes_today():
    text = "list(a = structure(1:4, dim = c(2L, 2L), dimnames = list(NULL, c('x', 'y'))), `b c` = c(u = 1, v = NA), d = c(1e-2, -nan(ind), 1.#INF))"
    found = read_dump("x", text)
    assert found["a"].to_dict("list") == {"x": [1, 2], "y": [3, 4]}
    assert found["b c"].isna().to_dict() == {"u": False, "v": True}
    assert np.isnan(found["d"]).tolist() == [False, True, True]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BAM[:900], r"line \d+: .*cut short"),
        ('list(a = 1,\nb = system("ls"))', 'line 2: expected data, found "system"'),
        ("list(" * 99, "nested more than 30"),
        ("list(a = 1:999999999)", "ranges stand for more"),
        ("list(\na = structure(c(1, 2), .Dim = c(99999, 99999)))", "line 2: .*do not fit"),
        ("list(a = 1)", "neither BAM"),
        (BAM.replace('"SSB"', '"S"'), 'no column "SSB"'),
        ("year,ssb\n", "expected Stock Synthesis"),
        (OLD[: OLD.index("1 2002 TIME")], "line 19: the file ends here"),
        (OLD[: OLD.index("TIME_SERIES")], "with no TIME_SERIES"),
        (
            OLD.replace("SPB_2002 400", "SPB_2002 4x0"),
            'line 10, column "value": expected a number, found "4x0"',
        ),
        (OLD.replace("9 9 250 80", "9"), "line 20: 5 fields"),
    ],
    ids=range(12),
)
def test_a_damaged_file_gets_one_message(read, text, message):
    with pytest.raises(UserError, match=message):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        LOWESTOFT,
        '"","1","2","3"\n"2001",10,20.5,30\n"2002",40,50,60\n',
        'Catch at age\n\n"","1","2","3"\n,,,\n"2001",10,20.5,30\n"2002",40,50,60\n',
        '"";"X1";"X2";"X3."\n"2001";10;20,5;30\n"2002";40;50;60\n',
        '"1"\t"2"\t"3+"\n"2001"\t10\t20.5\t30\n"2002"\t40\t50\t60\n',
    ],
)
def test_matrices_by_year_and_age(read, text):
    assert read(text, read_year_by_age).equals(
        pd.DataFrame([[10, 20.5, 30], [40, 50, 60]], [2001, 2002], [1, 2, 3], dtype=float)
    )


def test_lowestoft_layouts_and_faults(read):
    assert (
        read("M\n1 5\n2001 2002\n1 3\n3\n0.2\n", read_year_by_age).to_numpy().tolist()
        == [[0.2] * 3] * 2
    )
    for text, message in (
        (LOWESTOFT[:-11], "line 6: the file ends"),
        (LOWESTOFT.replace("20.5", "x"), "line 6: expected 3"),
        (LOWESTOFT + "1 2 3", "line 8: more rows"),
    ):
        with pytest.raises(UserError, match=message):
            read(text, read_year_by_age)


@pytest.mark.parametrize(
    ("text", "reader"),
    [
        (BAM, read_assessment),
        (OLD, read_assessment),
        (NEW, read_assessment),
        (LOWESTOFT, read_year_by_age),
    ],
    ids=range(4),
)
def test_fuzzed_files_are_read_or_refused(read, text, reader):
    rng, pieces, refused = random.Random(1), re.findall(r"[\w.]+|.", text, re.S), 0
    for _ in range(80):
        some = pieces.copy()
        for place in rng.sample(range(len(some)), 2):
            some[place] = rng.choice(
                ["", "\n", ")", "(", '"', "NA", "-1", "1e999", "_", "0", rng.choice(pieces)]
            )
        refused += 1
        with suppress(UserError):
            read("".join(some[: rng.choice([None, None, rng.randrange(len(some))])]), reader)
            refused -= 1
    assert 10 < refused < 80


@needs_shared
@pytest.mark.parametrize(
    ("name", "year", "figures"),
    [
        ("outputs/bam-gag.rdat", 2019, {"ssb": 235.0773, "spr": 0.08673083}),
        ("outputs/bam-red-porgy.rdat", 2017, {"ssb": 780.1261, "spr": 0.5417479}),
        (
            "outputs/ss3-simple-Report.sso",
            2011,
            {"ssb": 26071.4, "recruits": 6639.55, "spr": 0.272984},
        ),
        ("asap-more/pollock.rdat", 2016, {"ssb": 226371.2}),
    ],
)
def test_real_files_give_their_own_figures_and_our_spr_agrees(name, year, figures):
    run = read_assessment(SHARED / name)
    assert run.series.loc[year, list(figures)].to_dict() == figures
    assert series.spr_checks(run, series.history(run))["gap"].abs().max() < 1e-5
    assert run.at_age.by_fleet and len(run.indices) and len(run.mean_ages)


@needs_shared
@pytest.mark.parametrize("name", ["vermilion", "pacific-cod"])
def test_spr_counts_the_fish_that_die_and_each_year_s_own_m(name):
    run = read_assessment(SHARED / f"outputs/ss3-{name}-Report.sso")
    assert series.spr_checks(run, series.history(run))["gap"].abs().max() < 1e-5
    assert run.at_age.by_fleet


def test_fish_that_survive_release_are_not_counted(read):
    z = "Z_AT_AGE_Annual_2 With_fishery\nBio_Pattern Sex Yr 0 1\n1 1 2001 0.25 _\n\n"
    spr = np.exp(-0.05) * (1 - np.exp(-0.2)) / (1 - np.exp(-0.5))
    assert series.own_spr(read(NEW + z)).item() == pytest.approx(spr)


def test_data_with_no_weight_are_not_shown_as_fitted(read):
    run = read(OLD + "Surv_lambda: _ 1 0\n\n")
    assert run.indices.empty and run.unweighted == ["TRAWL"]


def test_peels_that_name_no_year_end_with_the_data_that_they_used(tmp_path):
    (peel := tmp_path / "peel.sso").write_text(OLD.replace("SPB_2001 500", "SPB_2001 600"))
    (base := tmp_path / "base.sso").write_text(OLD.replace("0.5 _ _ -1", "0.5 2.2 _ 1"))
    runs = series.read_runs([peel, base])
    assert list(runs) == ["base", "peel"] and series.are_peels(runs)
    assert series.peel_errors(series.compared(runs))["ssb"].item() == pytest.approx(0.2)
    assert "may be a retrospective run" in series.read_runs([peel])["peel"].cautions[-1]


@needs_shared
def test_real_files_give_their_forecast_their_removals_and_their_spawners():
    cod = read_assessment(SHARED / "outputs/ss3-pacific-cod-Report.sso")
    assert cod.forecast.loc[2023].to_dict() == {"catch": 26993, "ssb": 89468.8, "ofl": 37499.4}
    assert cod.series["depletion"][2022] == 0.26589 and "both sexes" in cod.units["spawners"]
    assert series.status(cod, None)["ssb_ratio"]["Unfished"] == pytest.approx(0.26589, rel=1e-5)
    assert set(cod.indices["component"]) == {"Srv", "LLSrv"}
    gag = read_assessment(SHARED / "outputs/bam-gag.rdat")
    assert gag.forecast.loc[2020].tolist() == [162.3531, 267.6643, 25.56323]
    assert gag.points["yield"]["MSY"] == 1455.102
    porgy = read_assessment(SHARED / "outputs/bam-red-porgy-2012.rdat").removals
    # Its own total for 2010 is 258.1 thousand lb.
    assert porgy.query("year == 2010 and kind == 'landings'")["amount"].sum() == pytest.approx(
        258.1, abs=0.05
    )


@needs_shared
@pytest.mark.slow
def test_our_spr_at_asap_s_reference_points_in_fifteen_files():
    runs = [read_assessment(path) for path in SHARED.glob("asap-more/*.rdat")]
    gaps = [series.spr_checks(run, series.history(run))["gap"].abs().max() for run in runs]
    assert len(gaps) >= 15 and all(gap < 2e-5 for gap in gaps)
