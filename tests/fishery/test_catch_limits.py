"""From adopted advice to each sector's limits. Expected values are published, or worked by hand."""

import pandas as pd
import pytest

from fishmemo import fishery
from fishmemo.analyses.catch_limits import exhibits
from fishmemo.errors import UserError
from support import ROOT, SHARED, needs_shared

GAG = ROOT / "data/gag-amendment-53"
pytestmark = pytest.mark.filterwarnings("ignore::fishmemo.errors.InputWarning")

HALVES = {"commercial": "50%", "recreational": "50%"}
ADVICE = "year,ofl,abc\n2025,1200,1000\n2026,1500,1400\n2027,900,800\n"


@pytest.fixture
def limits(tmp_path):
    def limits(allocation=HALVES, advice=ADVICE, landings=None, **given):
        (tmp_path / "advice.csv").write_text(advice)
        if landings:
            (tmp_path / "landings.csv").write_text(landings)
            given["landings"] = tmp_path / "landings.csv"
        given = {"advice_unit": "lb whole", "allocations": {"A": allocation}} | given
        return fishery.catch_limits(tmp_path / "advice.csv", **given)

    return limits


def by_sector(result, amount="acl"):
    return {x: some[amount].round(6).tolist() for x, some in result.limits.groupby("sector")}


def test_the_sector_limits_of_gag_match_amendment_53_within_a_pound():
    shared_gains = {"first_year": {"commercial": 85326, "recreational": 90306}, "changes": HALVES}
    result = fishery.catch_limits(GAG / "advice.csv", allocations={"Adopted": shared_gains})
    ours = result.limits.pivot_table("acl", "year", "sector")
    gaps = (ours - pd.read_csv(GAG / "adopted.csv", index_col="year")).abs()
    assert gaps.count().sum() == 20 and gaps.max(axis=None) <= 1
    assert list(result.limits) == ["allocation", "sector", "year", "acl", "act", "unit"]
    assert (set(result.limits["unit"]), result.notices) == ({"lb gutted"}, [])


def test_shares_by_year_hold_until_the_next(limits):
    result = limits({2027: {"a": 0.25, "b": 0.75}, 2020: {"A": 0.5, "B": 0.5}})
    assert by_sector(result) == {"A": [500, 700, 200], "B": [500, 700, 600]}


def test_a_fall_in_the_total_is_shared_as_a_rise_is(limits):
    first = {"commercial": "0.1 klb", "recreational": 800}
    result = limits({"first_year": first, "changes": HALVES}, acl_share="90%")
    assert by_sector(result) == {"commercial": [100, 280, 10], "recreational": [800, 980, 710]}


def test_first_limits_are_in_the_unit_of_the_advice(limits):
    result = limits({"first_year": {"a": 1000}, "changes": {"a": 1}}, advice_unit="klb")
    assert by_sector(result) == {"a": [1e6, 1.4e6, 8e5]}


WIDE = "year,Commercial,Recreational,Total\n2010,10,30,40\n2011,30,30,60\n2012,50,0,50\n"
LONG = (
    "year,sector,pounds,unit\n2010,commercial,8,lb gutted\n2011,commercial,24,lb gutted\n"
    "2010,recreational,30,lb whole\n2011,recreational,0.03,klb whole\n"
)


@pytest.mark.parametrize(
    ("landings", "allocation", "share"),
    [
        (WIDE, {"years": "2010-2011"}, 40 / 100),
        (WIDE, {"years": [2010, 2012]}, 60 / 90),
        (WIDE, {"years": "2010-2012", "recent_years": 2012}, (30 + 50) / (50 + 50)),
        (LONG, {"years": "2010-2011"}, 40 / 100),
        ("year,Commercial (1000 lb),Rec. landings (lb)\n2010,2,3000\n", {"years": 2010}, 0.4),
        ("year,commercial,rec\n,lb,1000 lb\n2010,2000,3\n2011,1,1\n", {"years": 2010}, 0.4),
        ("year,Commercial gw,Rec ww,Total (lb ww)\n2010,16,30,50\n", {"years": 2010}, 0.4),
    ],
)
def test_shares_of_the_landings(limits, landings, allocation, share):
    result = limits(allocation, landings=landings, whole_per_gutted=1.25)
    assert by_sector(result)["commercial"][0] == pytest.approx(1000 * share)


def test_each_sector_has_its_own_unit_and_buffer(limits):
    result = limits(
        sector_units={"Recreational": "fish", "commercial": "lb gutted"},
        mean_weight="4 lb gutted",
        whole_per_gutted=1.25,
        buffer={"recreational": "10%"},
        years=2025,
    )
    assert by_sector(result) == {"commercial": [400], "recreational": [100]}
    assert by_sector(result, "act") == {"commercial": [400], "recreational": [90]}
    assert result.limits["unit"].tolist() == ["lb gutted", "fish"]
    assert result.shares["share"].tolist() == [0.5, 0.5]


@pytest.mark.parametrize(
    ("advice", "given"),
    [
        ("year,abc,unit\n2025/26,2,klb gw\n", {}),
        ("Fishing year,ABC (thousand lb gutted)\n2025-2026,2\n", {}),
        ('Year,OFL (mp gw),ABC (mp gw),"Total ACL (mp gw, MRIP-FES)"\n2025,9,8,0.002\n', {}),
        ("year,ABC gw,Stock ACL gw\n2025,3,2\n", {"advice_unit": "klb"}),
        ("year,Advice in klb gw\n2025,2\n", {"columns": {"abc": "Advice in klb gw"}}),
        ("year,abc\n,klb gutted\n2025+,2\n2026,3\n", {}),
        ("year,abc,acl,unit\n2025,3,2,klb\n", {"advice_unit": "klb gutted"}),
    ],
)  # fmt: skip
def test_the_ways_in_which_a_table_states_its_unit_and_its_years(limits, advice, given):
    first = limits(advice=advice, **{"advice_unit": None} | given).limits.iloc[0]
    assert first[["year", "acl", "unit"]].tolist() == [2025, 1000, "lb gutted"]


@pytest.mark.parametrize(
    ("allocation", "given", "notice"),
    [
        ({"a": "51%", "b": "39%"}, {}, "shares under A add up to 90%"),
        ({2025: {"a": 1}, 2026: {"a": 0.9}}, {}, "under A in 2026\u20132027 add up to 90%"),
        ({2025: {"a": 1}, 2030: {"a": 0.9}}, {}, "from 2030 hold in no year"),
        (
            {"first_year": {"a": 900}, "changes": {"a": 1}},
            {},
            "Part of the total ACL is not allocated",
        ),
        (
            HALVES,
            {"advice": "year,abc,Final ACL,Rec ACL\n2025,5,4,2\n"},
            "of the advice is not read",
        ),
        ({"years": 2010}, {"landings": "year,a (fish),b (fish)\n2010,1,2\n"}, "landings in fish"),
        (HALVES, {"advice": "year,ofl,abc\n2025,5,6\n"}, "The ABC is above the OFL in 2025"),
        (
            {"years": 2010},
            {"landings": WIDE, "landings_scale": "CHTS", "limit_scale": "FES"},
            "from landings on another survey scale",
        ),
    ],
)
def test_what_page_one_warns_of(limits, allocation, given, notice):
    (said,) = limits(allocation, **given).notices
    assert notice in said


@pytest.mark.parametrize(
    ("allocation", "given", "message"),
    [
        ({"a": 0.6, "b": 0.6}, {}, "add up to more than 100%"),
        ({"a": 49, "b": 51}, {}, "for 49 percent, write 49%"),
        ({"a": 0.5, "A": 0.5}, {}, "names a sector twice"),
        ({2026: HALVES}, {}, "so 2025 has no shares"),
        ({2025: HALVES, 2026: {"commercial": 1}}, {}, "expected a share for each of"),
        ({"first_year": {"a": 1100}, "changes": {"a": 1}}, {}, "add up to 1,100 lb whole"),
        ({"first_year": {"a": 50, "b": 950}, "changes": {"a": 1, "b": 0}}, {}, "zero in 2027"),
        ({"first_year": {"a": 1000}}, {}, 'the key "changes" is missing'),
        ({"years": 2010}, {}, '"landings": needed'),
        ({"years": "2009-2011"}, {"landings": WIDE}, "no commercial landings for 2009"),
        ({"years": 2010}, {"landings": LONG}, 'Set "whole_per_gutted"'),
        ({"years": 2010}, {"landings": "year,a (lb),b (fish)\n2010,1,2\n"}, "all be fish or all"),
        ({"years": 2010}, {"landings": "year,a,b,Rec PSE\n2010,1,2,3\n"}, "taken as a sector"),
        ({"years": 2010}, {"landings": "year,a,b,c,d\n2010,9,1,2,3\n2011,9,2,2,4\n"}, '"d" is the sum'),
        (HALVES, {"advice": "year,ABC (x1000)\n2025,1\n"}, '"x1000" is not a whole unit'),
        (HALVES, {"advice": "year,ABC (gw)\n2025,1\n"}, "says that it is in lb gutted"),
        (HALVES, {"advice": "year,OFL (lb ww),ABC (mp gw)\n2025,9,1\n"}, "Expected one unit"),
        (HALVES, {"advice_unit": None}, '"advice_unit": needed'),
        (HALVES, {"advice_unit": "tons"}, "expected a unit such as"),
        (HALVES, {"advice": "year,abc,unit\n2025,1,mt\n"}, "says that it is in metric tons"),
        (HALVES, {"advice": "year,abc,unit\n2025,1,lb\n2026,1,kg\n"}, "in lb and in kg"),
        (HALVES, {"advice": "year,abc\n2025,1\n2025,2\n"}, "the same year as row 2"),
        (HALVES, {"advice": "year,abc\n2025-2028,1\n"}, "expected one year"),
        (HALVES, {"advice": "year,abc,acl\n2025,1,2\n"}, "ACL is above the ABC"),
        (HALVES, {"advice": "year,abc,acl\n2025,2,1\n", "acl_share": 0.9}, '"acl_share": not used'),
        (HALVES, {"years": 2024}, "nothing for 2024"),
        (HALVES, {"sector_units": {"recreational": "fish"}}, 'Set "mean_weight"'),
        (HALVES, {"sector_units": {"commercial": "lb gw"}}, 'Set "whole_per_gutted"'),
        (HALVES, {"sector_units": {"commercial": "lb gw"}, "advice_unit": "lb"}, "must say whether"),
    ],
)  # fmt: skip
def test_what_is_refused(limits, allocation, given, message):
    with pytest.raises(UserError, match=message):
        limits(allocation, **given)


def test_each_unit_is_printed_with_its_own_decimal_places(limits):
    result = limits(sector_units={"commercial": "million lb"}, years=2025)
    printed = exhibits.by_sector(result, "acl", "limits")["data"]["acl"]
    assert printed.tolist() == ["0.000500", "500"]


def test_both_notebooks_give_the_same_limits(tmp_path):
    given = {"acl_share": 0.95, "buffer": {"commercial": 0.05}}
    stock = ROOT / "data/synthetic/amendment/stock.rdat"
    projected = fishery.project(
        stock, through=2027, draws=100, p_star=0.4, allocation=HALVES, **given
    )
    projected.advice.to_csv(tmp_path / "advice.csv", index=False)
    # The saved advice carries the total ACL.
    del given["acl_share"]
    result = fishery.catch_limits(tmp_path / "advice.csv", allocations={"A": HALVES}, **given)
    pd.testing.assert_frame_equal(result.limits.drop(columns="allocation"), projected.limits)


@needs_shared
@pytest.mark.slow
def test_a_model_with_two_areas_gives_its_own_forecast_as_advice(copy):
    """Its Report.sso has OFLCatch_2017 9991.99 and ForeCatchret_2017 6969.01, in metric tons."""
    file = SHARED / "outputs/ss3-red-snapper-Report.sso"
    result = fishery.catch_limits(file, years=[2017, 2018])
    tons = result.advice[["ofl", "abc"]].iloc[0] / 2204.622622
    assert tons.tolist() == pytest.approx([9991.99, 6969.01], rel=1e-5)
    assert "program's own forecast" in result.notices[0] and "counts dead" in result.notices[1]

    named = "species: red snapper\nnotebook: "
    copy.write("params/test/status.yaml", f"{named}assessment_summary\nassessment: {file}")
    link = "advice: {from: status, table: forecast}\nyears: [2017, 2018]"
    copy.write("params/test/memo.yaml", f"{named}catch_limits\n{link}")
    copy.build("--region", "test", "--format", "html")
    assert "could not be checked" not in copy.report().html
    assert copy.report().table("limits")["acl"].tolist() == pytest.approx(result.limits["acl"])
