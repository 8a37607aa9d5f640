import pandas as pd
import pytest

from fishmemo.analyses.bag_increase import figures
from fishmemo.analyses.bag_increase.from_trips import Trips
from fishmemo.analyses.bag_increase.sizes import read_stock
from fishmemo.inputs.fishery.trips import Selection, read_trips
from support import SHARED, needs_shared

EXAMPLE, PUBLISHED = "params/example/bag-increase.yaml", "south/black-sea-bass-bag-increase"
TRIPS = """trip_id,date,mode,anglers,kept,released,expansion
1,2024-05-01,private,3,15,5,10
2,2024-05-01,charter,3,12,8,2
3,2024-05-01,headboat,50,100,200,1
"""


@pytest.mark.slow
def test_own_trips_without_pounds_give_weighted_projections(copy):
    copy.write("trips.csv", TRIPS)
    copy.build(EXAMPLE, "--set", "trips=trips.csv", "bag_limits=[6, 10]", "legal_share=10%")
    report = copy.report("example/bag-increase")
    table = report.table("projections")
    assert list(table)[:5] == ["source", "method", "year", "bag_limit", "landings"]
    landings = table.set_index(["source", "method", "bag_limit"]).sort_index()["landings"]
    assert landings["survey", "by_trip"].tolist() == [174, 204, 224]
    assert landings["headboat", "by_angler"].tolist() == [100, 120, 180]
    assert landings["all", "selectivity"].tolist() == pytest.approx([274, 287, 287])
    assert "no results in pounds" in report.pages[0]


def test_extra_fish_weigh_what_the_party_kept_and_unweighed_fish_what_others_did(tmp_path):
    lines = zip(TRIPS.splitlines(), ["pounds", "30", "", "100"], strict=True)
    (tmp_path / "t.csv").write_text("\n".join(map(",".join, lines)))
    records = read_trips([tmp_path / "t.csv"], Selection("cod"))
    for mean_weight, second in ((None, 48), (1.0, 24)):
        table = Trips(records, 5, mean_weight).project([5, 6], None)
        assert table["pounds"][:2].tolist() == [300 + second, 360 + second]


def test_a_lower_bag_points_to_harvest_reduction(copy):
    assert "harvest_reduction" in copy.fail(EXAMPLE, "--set", "bag_limits=[4, 6]")


def test_sizes_may_be_given_as_mean_and_sd(tmp_path):
    (tmp_path / "a.csv").write_text(
        "age,abundance,discard selectivity,length,length SD\n1,9,1,11,2\n2,5,0.5,13,2"
    )
    assert read_stock(tmp_path / "a.csv", 13, "in", None, "", None)[
        "legal"
    ].tolist() == pytest.approx([0.158655, 0.5], abs=1e-6)


def test_the_reproduction_has_the_erratum_on_page_one_and_mends_table_26(shipped):
    report = shipped(PUBLISHED)
    assert "at most 3,001 fish, yet the document prints a gain of 4,598" in report.pages[0]
    cell = report.audit.set_index(["table", "row", "column"]).loc["26", "2014", "bag 10"]
    assert (cell["status"], cell["computed"]) == (
        "erratum",
        pytest.approx(116_055 * 146_501 / 111_282),
    )
    assert (
        report.table("outlook")
        .query("method != 'selectivity'")
        .groupby("method")["chance"]
        .diff()
        .dropna()
        > 0
    ).all()


def test_a_figure_rounds_a_half_as_the_table_does():
    rates = pd.DataFrame({"group": ["a", "b"], "period": "Average", "share": [0.0945, 0.0015]})
    labels = [text.get_text() for text in figures.hit_rates(rates).axes[0].texts]
    assert labels == ["0.2%", "9.5%"]


@pytest.mark.slow
def test_as_published_gets_tables_10_and_30_back(copy):
    copy.build(
        f"params/{PUBLISHED}.yaml", "--strict", "--format", "html", "--set", "as_published=true"
    )
    audit = copy.report(PUBLISHED).audit
    assert set(audit[audit["table"].isin(["10", "30"])]["status"]) == {"reproduced"}


@needs_shared
@pytest.mark.slow
def test_real_survey_files_and_assessment_output_give_a_flagged_memorandum(copy):
    bam = SHARED / "bam/black-sea-bass"
    real = [f"trips={SHARED / 'mrip'}", "subregion=6", f"at_age={bam}", "min_size=13"]
    copy.build(EXAMPLE, "--set", *real)
    report = copy.report("example/bag-increase")
    table = report.table("projections").query("source == 'all' and bag_limit == 5")
    assert table.groupby("method")["landings"].sum().tolist() == pytest.approx(
        [915_519.6] * 3, abs=0.05
    )
    for words in ("The data are thin", "no headboat records", "not whole years"):
        assert words in report.pages[0]
    assert (
        report.table("at-age")["abundance"].tolist()
        == pd.read_csv(bam / "N_age.csv").iloc[-1, 1:].tolist()
    )


@pytest.mark.slow
def test_with_no_sizes_the_gain_is_an_upper_bound(copy):
    settings = (copy.root / "params/example/bag-increase.yaml").read_text().split("at_age")[0]
    copy.write("params/own/bag.yaml", settings)
    copy.build("params/own/bag.yaml", "--format", "pdf")
    page = copy.report("own/bag").pages[0]
    assert (
        "would add at most" in page and "every released fish is taken to be of legal size" in page
    )
