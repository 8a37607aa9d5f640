"""What a memorandum says of the records that it lacks, and of units and scales."""

import pandas as pd
import pytest

from fishmemo.analyses import bags, coverage
from fishmemo.analyses.bag_increase.sizes import read_stock
from fishmemo.analyses.bag_size.options import Limits
from fishmemo.analyses.harvest.options import combinations
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.analyses.lengths import refuse_other_unit
from fishmemo.analyses.scales import Scales
from fishmemo.analyses.vpa.catches import size_savings
from fishmemo.errors import ParameterError
from fishmemo.inputs.fishery.trips import Selection, read_trips
from fishmemo.released.definitions import estimate
from mrip_support import group, write_wave


def said(folder, **filters):
    selection = Selection("red drum", **filters)
    records = read_trips([folder], selection)
    cautions = " ".join(coverage.cautions(records, selection))
    return coverage.scope(records, selection), coverage.gaps(records, selection), cautions


def test_a_state_with_no_survey_is_named_and_not_listed_as_covered(tmp_path):
    write_wave(tmp_path, [group(9, ST=22, SUB_REG=7), group(1, ST=28, SUB_REG=7)], 2013)
    write_wave(tmp_path, [group(1, ST=28, SUB_REG=7)], 2014)
    scope, _, cautions = said(tmp_path, states=["Louisiana", "Mississippi", "Texas"])
    assert scope == "2013–2014 in Louisiana (2013 only) and Mississippi"
    assert "no records for Texas" in cautions
    assert "Louisiana in 2014. The years therefore cover different states" in said(tmp_path)[2]
    assert "Alabama, Florida or Texas" in said(tmp_path, subregions=["Gulf"])[2]


def test_waves_that_are_never_sampled_or_were_left_out_are_not_missing(tmp_path):
    for wave in range(2, 7):
        write_wave(tmp_path, [group(1, ST=34, SUB_REG=5), group(1, ST=12)], wave=wave)
    assert said(tmp_path, states=["New Jersey"])[1:] == ("", "")
    assert said(tmp_path)[1] == "wave 1 of 2016"
    assert said(tmp_path, waves=[3, 4])[:2] == ("waves 3–4 of 2016", "")
    assert "Every result is for waves 3–4 alone" in said(tmp_path, waves=[3, 4])[2]
    assert "Headboats are left out in Florida." in said(tmp_path, waves=[3, 4])[2]
    assert "Headboats" not in said(tmp_path, waves=[3, 4], modes=["private"])[2]


def test_imputed_interviews_dates_and_mixed_calibrations_are_told(tmp_path):
    write_wave(tmp_path, [group(1, IMP_REC=1), group(2)], 2016, published="04/26/2023")
    write_wave(tmp_path, [group(1)], 2017)
    about = coverage.about(read_trips([tmp_path], Selection("red drum"), length_unit="in"))
    for words in ("May 4, 2021 to April 26, 2023", "supply 25.0%", "measured four fish"):
        assert words in about
    assert "calibrations" not in said(tmp_path)[2]
    write_wave(tmp_path, [group(1)], 2018, published="09/01/2026")
    assert "may mix calibrations" in said(tmp_path)[2]


@pytest.mark.parametrize(("bag", "words"), [(4, ""), (2, "kept more"), (10, "pile up at 4")])
def test_a_current_bag_is_judged_by_the_pile_up(bag, words):
    counts = [1] * 60 + [2] * 35 + [3] * 20 + [4] * 40 + [5]
    catch = pd.DataFrame({"counted": counts, "anglers": 1, "party": range(len(counts))})
    warning = bags.contradiction(catch, bag)
    assert words in warning and bool(warning) == bool(words)


INCHES = [13, 14, 15, 16, 16, 17, 19, 23]


@pytest.mark.parametrize(
    ("limits", "lengths"), [(2.54, 1), (25.4, 1), (1, 2.54), (1, 25.4), (2.54, 25.4), (25.4, 2.54)]
)
def test_limits_in_another_unit_are_refused(limits, lengths):
    refuse_other_unit([12 * limits, 15 * limits], [24 * limits], [x * limits for x in INCHES], "in")
    with pytest.raises(ParameterError, match="length_unit"):
        refuse_other_unit([15 * limits], [20 * limits], [x * lengths for x in INCHES], "in")


def test_every_notebook_s_size_limits_are_checked(tmp_path):
    records = read_trips(
        [write_wave(tmp_path, [group(2)])], Selection("red drum"), length_unit="in"
    )
    (tmp_path / "a.csv").write_text(
        "age,abundance,discard_selectivity,length,length_sd\n1,9,1,280,9"
    )
    for attempt in (
        lambda: estimate(Replay(records), combinations([], [457], [], [], "in"), 0.1, 0.9, 0.3),
        lambda: read_stock(tmp_path / "a.csv", 13, "in", None, "", None),
        lambda: Limits([1], [15], [], 14, None, "in").check_unit([300, 400]),
        lambda: size_savings(pd.DataFrame({"year": 1, "length": [300], "catch": 1}), [14], []),
    ):
        with pytest.raises(ParameterError, match="length_unit"):
            attempt()


def test_scales_that_differ_need_a_ratio():
    assert "were not given" in Scales().statement and "both" in Scales("FES", "fes").statement
    for arguments in (("FES", "CHTS"), ("FES", "FES", 0.5), (None, None, 0.5)):
        with pytest.raises(ParameterError, match="scale_ratio"):
            Scales(*arguments)


@pytest.mark.slow
def test_a_limit_on_another_scale_is_met_by_scaled_landings_in_a_year_with_no_winter(copy):
    for wave in range(2, 7):
        write_wave(copy.root / "mrip", [group(2, ST=34, SUB_REG=5, released=1)] * 2, wave=wave)
    copy.write(
        "params/own/bag.yaml",
        "{notebook: bag_increase, trips: mrip, species: red drum, current_bag: 2, bag_limits: 3, "
        "catch_limit: 10000, landings_scale: FES, limit_scale: CHTS, scale_ratio: 0.5}",
    )
    copy.build("params/own/bag.yaml")
    page = copy.report("own/bag").pages[0]
    # 3,000 fish of a kilogram are 6,614 lb.
    assert "33.1% of the annual catch limit (ACL) of 10,000 lb" in page
    assert "multiply the landings by 0.5" in page
    assert "not whole years" not in page


@pytest.mark.slow
def test_a_closure_in_waves_with_no_records_is_unknown(copy):
    write_wave(
        copy.root / "mrip", [group(3), group(1), group(40, species="SCALED SARDINE", boat=0)]
    )
    common = "trips: mrip, species: red drum"
    copy.write(
        "params/own/a.yaml", f"{{notebook: harvest_reduction, {common}, closures: [July, April]}}"
    )
    for name, month in (("b", "July"), ("c", "April")):
        copy.write(
            f"params/own/{name}.yaml",
            f"{{notebook: post_quota_discards, {common}, closure: {month}}}",
        )
    copy.build("--region", "own")
    harvest, july, april = (copy.report(f"own/{name}") for name in "abc")
    assert harvest.table("reductions")["reduction"].fillna(-1).tolist() == [0, -1, 1]
    assert july.table("dead_discards")["dead_discards"].isna().all()
    assert "unknown" in harvest.pages[0] and "unknown" in july.pages[0]
    assert "no discards" not in july.text and "rests on two sampled parties" in april.pages[0]
    assert april.table("species-survey")["species"].tolist() == ["red drum"]
