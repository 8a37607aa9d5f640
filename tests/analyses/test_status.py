"""Verdicts on a stock's status, from small files written here and from real ones."""

import math

import pandas as pd
import pytest

from fishmemo.analyses.assessment import criteria, series
from fishmemo.analyses.assessment.criteria import Criteria
from fishmemo.inputs.fishery.outputs import read_assessment
from fishmemo.models.status import Figure, judge
from support import SHARED, needs_shared


@pytest.mark.parametrize(
    ("quantity", "estimate", "threshold", "own", "words"),
    [
        ("f", Figure(0.3, "a"), Figure(0.2, "a"), 1.5, "occurring"),
        ("f", Figure(0.2, "a"), Figure(0.2, "a"), None, "not occurring"),
        ("spr", Figure(0.2, "a"), Figure(0.3, "a"), None, "occurring"),
        ("ssb", Figure(99, "a"), Figure(100, "a"), None, "overfished"),
        ("ssb", Figure(100, "a"), Figure(100, "a"), None, "not overfished"),
        ("f", Figure(0.3, "a"), Figure(0.2, "a"), 1.4, "not determined"),
        ("f", Figure(0.9999, "a"), Figure(1, "a"), 1.0001, "not determined"),
        ("f", Figure(0.3, "a"), Figure(0.2, "b"), None, "not determined"),
        ("f", Figure(0.3, None), Figure(0.2, None), None, "not determined"),
        ("spr", Figure(math.nan, "a"), Figure(0.3, "a"), None, "not determined"),
        ("ssb", Figure(1, "a"), Figure(0, "a"), None, "not determined"),
    ],
)
def test_the_one_rule(quantity, estimate, threshold, own, words):
    verdict = judge(quantity, estimate, threshold, own)
    assert (verdict.words, bool(verdict.reason)) == (words, words == "not determined")


def bam(parms, more="", ssb="80, 90, 100, 50"):
    """The geometric mean of its last three F is 0.4, and the last is 0.2."""
    columns = f"year = 2001:2004, SSB = c({ssb}), F.full = c(0.8, 0.4, 0.2, NA), recruits = 1:4"
    frame = f"structure(list({columns}), row.names = 2001:2004)"
    return f"list(parms = list(endyr = 2003, {parms}), {more} t.series = {frame})"


def synthesis(basis, f, more="annF_MSY 0.2 0\nSSB_MSY 50 0", tail=""):
    return (
        f"#V3.30.22\nDERIVED_QUANTITIES\nSPR_report_basis: (1-SPR)/(1-SPR_40%)\n"
        f"F_report_basis: {basis}\nLabel Value StdDev\nSSB_2003 100 0\nF_2003 {f} 0\n"
        f"SPRratio_2003 1.25 0\n{more}\n\nTIME_SERIES\nArea Yr Era Seas SpawnBio Recruit_0\n"
        f"1 2003 TIME 1 100 9\n\n{tail}\n"
    )


@pytest.fixture
def read(tmp_path):
    def from_text(text):
        (path := tmp_path / "out.txt").write_text(text)
        return read_assessment(path)

    return from_text


def verdicts(run, **given):
    chosen = Criteria(**given)
    found = criteria.overfishing(run, chosen, run.series["spr"]), criteria.overfished(run, chosen)
    return [x for each in found for x in (each.verdict.words, each.verdict.ratio)]


MSY = "Fmsy = 0.25, SSBmsy = 100, msst = 75"
F40 = "F40 = 0.5, SSB.F40 = 200, msst.F40 = 150"
EDGE = "eq.series = structure(list(F.eq = c(0, 0.25)), row.names = 1:2),"
UNKNOWN = ["not determined", math.nan]
FULL = "_with_F=sum(full_Fs)"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (bam(MSY), ["occurring", 1.6, "not overfished", 4 / 3]),
        (bam(f"{MSY}, Fend.Fmsy.mean = 1.6"), ["occurring", 1.6, "not overfished", 4 / 3]),
        # This file averages two years.
        (bam(f"{MSY}, Fend.Fmsy.mean = 1.1314"), ["occurring", 1.13137, "not overfished", 4 / 3]),
        (bam(f"{MSY}, Fend.Fmsy.mean = 0.9, SSBend.MSST = 0.9"), UNKNOWN * 2),
        (bam(f"{MSY}, Fend.mean = 0.4, Fend.Fmsy.mean = 0.8"), [*UNKNOWN, "not overfished", 4 / 3]),
        (bam(f"{MSY}, {F40}"), ["occurring", 1.6, "not overfished", 4 / 3]),
        (bam(f"{MSY}, {F40}", EDGE), ["not occurring", 0.8, "overfished", 2 / 3]),
        (bam(MSY, EDGE), UNKNOWN * 2),
        (
            bam(f"{MSY}, {F40.replace('F40', 'Fproxy')}"),
            ["not occurring", 0.8, "overfished", 2 / 3],
        ),
        (bam(f"{MSY.replace('75', '150')}, {F40}"), ["not occurring", 0.8, "overfished", 2 / 3]),
        (bam(MSY.replace("75", "150")), ["occurring", 1.6, *UNKNOWN]),
        (bam(MSY.replace("75", "0.75")), ["occurring", 1.6, "not overfished", 4 / 3]),
        # The older layout, judged on the spawning stock that follows the last F.
        (
            bam("Fmsy = 0.25, SSBmsy = 100, SSB.msst = 75, SSBend.d.msst = 0.66667"),
            ["occurring", 1.6, "overfished", 2 / 3],
        ),
        (synthesis(f"_abs_F;{FULL}", 0.3), ["occurring", 1.5, *UNKNOWN]),
        (synthesis(f"(F)/(Fmsy);{FULL};log", 0.405465), ["occurring", 1.5, *UNKNOWN]),
        (synthesis(f"_abs_F;{FULL};log;multi:3", -1.203973), ["occurring", 1.5, *UNKNOWN]),
        (synthesis(f"(F)/(Fmsy);{FULL};multi:3", 0.5), ["not occurring", 0.5, *UNKNOWN]),
        (synthesis(f"(F)/(Fnew);{FULL}", 0.1), UNKNOWN * 2),
        (synthesis(f"_abs_F;{FULL}", 0.1, tail="MSY_basis:_set_Fmsy_using_Fmult=1"), UNKNOWN * 2),
        (
            synthesis(f"(F)/(F_at_B40%);{FULL}", 1.5, "annF_MSY 0.9 0\nannF_F01 0.1 0"),
            ["occurring", 1.5, *UNKNOWN],
        ),
    ],
    ids=range(20),
)
def test_a_file_is_judged_as_it_judges_itself(read, text, expected):
    assert verdicts(read(text)) == pytest.approx(expected, abs=1e-5, nan_ok=True)


def test_a_proxy_at_the_edge_of_the_search_gives_way_to_msy(read):
    edge = "pr.series = structure(list(F.spr = c(0, 0.5)), row.names = 1:2),"
    run = read(bam(f"{MSY}, {F40.replace('F40', 'Fproxy')}", edge))
    assert list(run.set_aside) == ["Proxy"]
    assert verdicts(run) == pytest.approx(["occurring", 1.6, "not overfished", 4 / 3])


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({"reference": "f40"}, ["not occurring", 0.8, "overfished", 2 / 3]),
        ({"mfmt": 0.8, "msst": 125}, ["not occurring", 0.5, "overfished", 0.8]),
        ({"status_years": 1, "msst_share": 0.5}, ["not occurring", 0.8, "not overfished", 2]),
    ],
)
def test_parameters_override_the_criteria(read, given, expected):
    run = read(bam(f"{MSY}, {F40}, Fend.Fmsy.mean = 1.6"))
    assert verdicts(run, **given) == pytest.approx(expected)


def test_spr_from_its_ratio_a_proxy_by_its_name_and_a_point_of_collapse(read):
    points = "annF_MSY 0.2 0\nSSB_MSY 5e-13 0\nannF_SPR 0.2 0\nSSB_SPR 5e-13 0"
    run = read(synthesis(f"_abs_F;{FULL}", 0.1, points))
    assert verdicts(run, threshold_spr=0.3)[:2] == ["occurring", pytest.approx(0.25 / 0.3)]
    assert run.title(run.governing) == "the MSY proxy (SPR target)"
    assert series.status(run, None)["ssb_ratio"].isna().all()
    assert "collapses" in run.set_aside["SPR target"]


# The ratios are each file's own: F to its MFMT, and SSB to its MSST.
REAL = {
    "bam-gag.rdat": ("occurring", 2.1474, "overfished", 0.2004),
    "bam-red-porgy.rdat": ("occurring", 1.7302, "overfished", 0.3468),
    "bam-red-porgy-2012.rdat": ("not occurring", 0.6420, "overfished", 0.6076),
    "bam-tilefish.rdat": ("not occurring", 0.9472, "not overfished", 1.2353),
    "ss3-simple-Report.sso": ("occurring", 0.226617 / 0.197529, *UNKNOWN),
    "ss3-pacific-cod-Report.sso": ("not occurring", 0.297924 / 0.643602, *UNKNOWN),
    "ss3-vermilion-Report.sso": ("not occurring", 0.0758543 / 0.164865, *UNKNOWN),
    "ss3-hake-peels/retro0-Report.sso": ("not occurring", 0.548486, *UNKNOWN),
    "ss3-hake-peels/retro1-Report.sso": ("not occurring", 0.505106, *UNKNOWN),
    "vpa-yellowtail.rdat": (*UNKNOWN, *UNKNOWN),
}


@needs_shared
@pytest.mark.parametrize("name", REAL)
def test_a_real_file_gets_its_own_ratios(name):
    found = verdicts(read_assessment(SHARED / "outputs" / name))
    assert found == pytest.approx(REAL[name], abs=5e-5, nan_ok=True)


@needs_shared
@pytest.mark.slow
def test_every_real_file_builds_and_says_each_verdict_once(copy):
    for place, name in enumerate(REAL):
        settings = (
            f"notebook: assessment_summary\nspecies: cod\nassessment: {SHARED}/outputs/{name}"
        )
        copy.write(f"params/real/n{place}.yaml", settings)
    copy.build("--region", "real", "--format", "pdf")
    for place, (fishing, _, stock, _) in enumerate(REAL.values()):
        report = copy.report(f"real/n{place}")
        assert report.table("verdicts")["verdict"].tolist() == [fishing, stock]
        assert f"is {fishing}" in report.pages[0] and "overfishing threshold" not in report.text
    forecast = pd.read_csv(copy.root / "reports/real/n5/tables/forecast.csv")
    assert list(forecast) == ["year", "catch", "ssb", "ofl", "landings"]
