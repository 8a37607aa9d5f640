import zipfile

import numpy as np
import pandas as pd
import pytest

from fishmemo.analyses.discards import outcomes, recreational
from fishmemo.analyses.discards.commercial import Choice, Logbook
from fishmemo.analyses.discards.fleet import Resampling
from fishmemo.errors import UserError
from fishmemo.inputs.fishery.logbook import read_logbook
from fishmemo.inputs.fishery.trips import Selection, read_trips
from fishmemo.models import discards
from mrip_support import group, write_wave
from support import SHARED, needs_shared

EXAMPLE = "params/example/post-quota-discards.yaml"
DRAWS = Resampling([0.0, 0.5], 200, 0.95, 1)


def trip(date, gag, scamp=100, porgy=0, net=1000, gag_revenue=10, gear="line"):
    """`net` is what the trip clears with its gag."""
    rows = [
        ("gag", gag, gag_revenue),
        ("scamp", scamp, net + 500 - gag_revenue),
        ("porgy", porgy, 0),
    ]
    return [(date, gear, *row, 500) for row in rows]


def logbook(*trips):
    rows = [(f"TRIP{n}X", f"BOAT{n % 2}X", *row) for n, some in enumerate(trips) for row in some]
    names = ["trip_id", "vessel_id", "date", "gear", "species", "pounds", "revenue", "trip_cost"]
    return pd.DataFrame(rows, columns=names)


@pytest.fixture
def summarize(tmp_path):
    def run(table, quota=100, closure=None, ratio=1.0, species="gag", others=(), count=8, gears=()):
        table.to_csv(tmp_path / "log.csv", index=False)
        book = Logbook(
            read_logbook([tmp_path / "log.csv"]),
            species,
            [],
            discards.Thresholds(50, 100, 0.75),
            ratio,
        )
        return book.exact(quota, closure, Choice(others, count, gears), DRAWS, 3)

    return run


MEETS = trip("2020-03-01", 100)


@pytest.mark.parametrize(
    ("later", "landings", "incidental"),
    [
        ({"date": "2020-03-01"}, 0, 0),
        ({}, 30, 30),
        ({"net": 49.99, "gag_revenue": 0}, 0, 0),
        ({"net": 50, "gag_revenue": 0}, 30, 30),
        ({"net": 59.99}, 30, 0),
        ({"net": 60}, 30, 30),
        ({"scamp": 99.9, "porgy": 99.9}, 30, 0),
        ({"scamp": 0, "porgy": 100}, 30, 30),
        ({"gag": 300}, 300, 300),
        ({"gag": 300.1}, 300.1, 0),
        ({"gear": "Diving"}, 30, 0),
    ],
)
def test_each_threshold_on_both_sides_of_its_edge(summarize, later, landings, incidental):
    table = logbook(
        MEETS,
        trip("2020-01-05", 0, gear="diving"),
        trip(**{"date": "2020-03-02", "gag": 30} | later),
    )
    (case,) = summarize(table, gears=["diving"]).cases
    assert (case.landings, case.catch["catch"][0]) == pytest.approx((landings, incidental))


def test_the_quota_is_gutted_weight_and_a_year_short_of_it_counts_in_the_average(summarize):
    table = logbook(
        trip("2020-03-01", 118),
        trip("2020-04-01", 59),
        trip("2021-03-01", 117.9),
        trip("2021-04-01", 0),
    )
    summary = summarize(table, ratio=1.18)
    assert summary.after_quota.tolist() == pytest.approx([50, 0])
    grid = outcomes.grids(summary.cases, [0, 0.4], {"commercial": 0.4})
    assert grid["dead_discards"].tolist() == pytest.approx([10, 6, 5, 3])
    assert grid["effectiveness"].tolist() == pytest.approx([0.6, 0.76, 0.8, 0.88])


def test_a_trip_that_does_not_pay_does_not_count_toward_the_quota(summarize):
    table = logbook(trip("2020-01-01", 100, net=0), MEETS, trip("2020-05-01", 7))
    assert summarize(table).cases[0].landings == 7
    assert summarize(table.drop(columns=["revenue", "trip_cost"])).cases[0].landings == 107


def test_a_closed_season_runs_across_new_year(summarize):
    days = {"2020-12-14": 1, "2020-12-15": 2, "2021-01-10": 4, "2021-01-11": 8}
    (case,) = summarize(logbook(*map(trip, days, days.values())), None, "Dec 15 to Jan 10").cases
    # The logbook has one December and one January, though in two calendar years.
    assert case.catch["catch"][0] == 2 + 4


def test_co_occurring_species_are_ranked_or_given(summarize):
    table = logbook(trip("2020-03-01", 100, scamp=900), trip("2020-04-01", 30, scamp=0, porgy=200))
    assert summarize(table, count=1).species[0][["species", "used"]].values.tolist() == [
        ["scamp", True],
        ["gag", False],
    ]
    assert [
        summarize(table, **how).cases[0].catch["catch"][0]
        for how in ({"count": 1}, {"others": ["Porgy"]})
    ] == [0, 30]


@pytest.mark.parametrize(
    "headers",
    [
        ["SCHEDULE_NUMBER", "VESSEL_ID", "LAND_DATE", "GEAR", "COMMON_NAME", "TOTAL_WHOLE_POUNDS"],
        ["schedule", "vessel_id", "landed", "gear", "species", "totlbs"],
    ],
)
def test_the_coastal_logbook_reads_with_no_mapping(summarize, headers):
    table = logbook(MEETS, trip("2020-05-01", 7)).replace("gag", "SNAPPER,VERMILION").iloc[:, :6]
    assert (
        summarize(table.set_axis(headers, axis=1), species="vermilion snapper").cases[0].landings
        == 7
    )


@pytest.mark.parametrize(
    ("how", "message"),
    [
        ({"species": "gagg"}, '"species".*"gag"'),
        ({"gears": ["lines"]}, '"excluded_gears".*"line"'),
        ({"others": ["scampi"]}, '"co_occurring".*"scamp"'),
    ],
)
def test_a_name_that_matches_nothing_gets_the_nearest(summarize, how, message):
    with pytest.raises(UserError, match=message):
        summarize(logbook(MEETS), **how)


@pytest.mark.parametrize("column", ["date", "pounds", "trip_cost", "vessel_id"])
def test_an_error_quotes_no_cell_of_a_logbook(summarize, column):
    table = logbook(MEETS).astype(str)
    table.loc[1, column] = "SECRET"
    with pytest.raises(UserError, match=f'row 3, column "{column}"') as error:
        summarize(table)
    assert not any(word in str(error.value) for word in ("SECRET", "BOAT", "TRIP0"))


def test_dropping_half_of_four_trips_leaves_two():
    drawn = discards.resample(np.array([1.0, 2, 4, 8]), [0.5], 300, np.random.default_rng(1))
    assert set(drawn.ravel()) == {3, 5, 6, 9, 10, 12}


def test_the_adjusted_quota_leaves_room_for_the_discards_that_follow():
    days = pd.date_range("2020-01-01", periods=10).append(pd.date_range("2021-01-01", periods=4))
    daily = pd.DataFrame({"landings": 10.0, "incidental": 5.0}, days)
    # In 2020 a quota q kills q + 0.2 (100 - q), and in 2021 no more than 40.
    table = discards.adjusted_quotas(daily, 60, [0.4, 0.0])
    assert table.values.tolist() == [[60, 50], [60, 60]]
    assert discards.adjusted_quotas(daily, 20, [0.4]).isna().all(axis=None)


def test_anglers_are_counted_in_fish_by_their_weights(tmp_path):
    rows = [
        "1,2020-02-01,private,gag,2,10",
        "1,2020-02-01,private,scamp,1,10",
        "2,2020-02-01,private,gag,3,1",
        "3,2020-06-01,private,gag,9,1",
    ]
    rows += ["4,2020-02-01,headboat,gag,4,1", "4,2020-02-01,headboat,scamp,1,1"]
    (tmp_path / "t.csv").write_text(
        "\n".join(
            [
                "trip_id,date,mode,species,kept,expansion,anglers,released",
                *(f"{row},2,0" for row in rows),
            ]
        )
    )
    records = read_trips([tmp_path / "t.csv"], Selection())
    cases = recreational.summarize(
        records, "gag", "Jan 1 to Apr 30", [], 8, discards.Thresholds(0, 1, 1), DRAWS
    ).cases
    assert [(case.sector, case.landings, case.catch["catch"][0]) for case in cases] == [
        ("survey", 23, 20),
        ("headboat", 4, 4),
    ]


@pytest.mark.slow
def test_few_vessels_mark_every_page_and_no_id_reaches_an_output(copy):
    logbook(MEETS, trip("2020-05-01", 7), trip("2020-02-01", 5)).to_csv(
        copy.root / "log.csv", index=False
    )
    copy.build(
        EXAMPLE,
        "--format",
        "html,pdf,docx",
        "--set",
        "logbook=log.csv",
        "quota=80",
        "confidential=mark",
        "excluded_gears=[]",
        "trips=[]",
    )
    report = copy.report("example/post-quota-discards")
    assert all("Not for release" in page for page in report.pages)
    assert ["incidental-quota", "May 2020"] in report.table("confidential").values.tolist()
    word = zipfile.ZipFile(report.file("docx")).read("word/document.xml")
    everything = b"".join([*copy.snapshot().values(), word, report.text.encode()])
    assert b"BOAT0X" not in everything and b"TRIP1X" not in everything


@pytest.mark.slow
def test_a_quota_that_is_never_met_has_no_discards(copy):
    copy.build(EXAMPLE, "--set", "quota=1e7", "closure=null", "trips=[]")
    report = copy.report("example/post-quota-discards")
    assert set(report.table("dead_discards")["dead_discards"]) == {0}
    assert "would have closed no days and caused no discards" in report.pages[0]


def vermilion(report):
    grid = report.table("dead_discards").set_index(["trip_reduction", "avoidance"])
    return [
        round(grid["dead_discards"][0, 0]),
        round(grid["effectiveness"][0, 0], 4),
        round(grid["dead_discards"][0.2, 0.4]),
    ]


def test_a_table_of_species_calls_printed_only_what_was(shipped):
    page = shipped("south/gag-discards").html
    assert page.count("Means, totals and shares are as printed.") == 1
    assert page.count("The totals are as printed.") == 2


def test_vermilion_snapper_by_the_stated_method(shipped):
    assert vermilion(shipped("south/vermilion-discards")) == [127_682, 0.8175, 42_613]


@pytest.mark.slow
def test_as_published_gets_the_printed_grids_back(copy):
    copy.build(
        "params/south/vermilion-discards.yaml",
        "params/south/gag-discards.yaml",
        "--strict",
        "--format",
        "html",
        "--set",
        "as_published=true",
    )
    assert vermilion(copy.report("south/vermilion-discards")) == [127_682, 0.8479, 34_090]
    audit = copy.report("south/gag-discards").audit
    assert "erratum" not in set(audit[audit["table"].isin(["10", "15", "18", "21"])]["status"])


def test_printed_tables_cannot_serve_another_quota(copy):
    assert 'rest on 353940. Another value needs a "logbook"' in copy.fail(
        "params/south/gag-discards.yaml", "--set", "quota=400000"
    )


@needs_shared
@pytest.mark.slow
def test_a_recreational_closure_runs_on_real_survey_files(copy):
    changes = [
        "logbook=[]",
        "quota=null",
        f"trips={SHARED / 'mrip'}",
        "species=black sea bass",
        "subregion=6",
    ]
    copy.build(EXAMPLE, "--set", *changes, has_unused=True)
    grid = copy.report("example/post-quota-discards").table("dead_discards")
    assert set(grid["sector"]) == {"survey"} and grid["effectiveness"].between(0.75, 1).all()


def test_anglers_discards_are_a_year_s_however_many_years_are_given(tmp_path):
    def case():
        records = read_trips([tmp_path], Selection(None))
        rules = discards.Thresholds(0, 0, 1)
        return recreational.summarize(records, "red drum", "April", [], 8, rules, DRAWS).cases[0]

    write_wave(tmp_path, [group(2), group(4)], year=2016)
    first = case()
    write_wave(tmp_path, [group(6), group(12)], year=2017)
    # The second year landed three times as many, so the mean is twice the first.
    assert (case().landings, case().unit) == (pytest.approx(2 * first.landings), "fish a year")
    assert first.landings > 0
