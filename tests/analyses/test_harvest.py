import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import TypeAdapter, ValidationError

from fishmemo.analyses import anglers
from fishmemo.analyses.harvest.options import combinations, least_restrictive_of
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.analyses.harvest.response import AnglerResponse
from fishmemo.errors import ParameterError
from fishmemo.inputs.fishery.trips import Selection, read_trips
from fishmemo.models.harvest import allowed_share, split_parties
from fishmemo.regulations.dates import Closure, closed_days
from fishmemo.released.definitions import estimate
from support import SHARED, needs_shared


@pytest.fixture
def records(tmp_path):
    def read(*trips, lengths=()):
        header = "trip_id,date,mode,anglers,kept,released,expansion"
        (tmp_path / "trips.csv").write_text("\n".join([header, *trips]))
        (tmp_path / "fish.csv").write_text("\n".join(["trip_id,length,fish", *lengths]))
        fish = tmp_path / "fish.csv" if lengths else None
        return read_trips(
            [tmp_path / "trips.csv"], Selection("cod"), length_unit="in", lengths=fish
        )

    return read


def test_mcgovern_1000_fish_cut_to_900_is_a_7_5_percent_cut_in_the_kill(records):
    replay = Replay(records("1,2024-05-01,private,1,10,0,100"))
    row = estimate(replay, combinations([9], [], [], [], "in"), 0.25, 0.95, 0.3).iloc[1]
    assert row[["landings", "reduction", "kill_reduction"]].tolist() == pytest.approx(
        [900, 0.1, 0.075]
    )


def test_fish_already_released_are_part_of_the_kill(records):
    replay = Replay(records("1,2024-05-01,private,1,10,8,100"))
    row = estimate(replay, combinations([9], [], [], [], "in"), 0.25, 0.95, 0.3).iloc[1]
    # Of 100 fish released, 75 live. The kill was 1,000 and a quarter of 800.
    assert row["kill_reduction"] == pytest.approx(75 / 1200)


def test_the_bag_acts_on_what_the_size_limit_leaves(records):
    replay = Replay(records("1,2024-05-01,private,1,10,0,1", lengths=["1,11,6", "1,12,4"]))
    # Multiplying the two savings would leave 10 * 0.4 * 0.5 = 2.
    assert replay.by_record([{"bag_limit": 5, "min_size": 12}]).tolist() == pytest.approx([4])
    assert replay.by_record([{"bag_limit": 3, "min_size": 12}]).tolist() == pytest.approx([3])
    assert replay.by_record([{"max_size": 12}]).tolist() == pytest.approx([6])


def test_unmeasured_fish_borrow_from_their_own_mode(records):
    trips = [
        "1,2024-05-01,private,1,2,0,1",
        "2,2024-05-01,shore,1,2,0,1",
        "3,2024-09-01,shore,1,8,0,1",
    ]
    replay = Replay(records(*trips, lengths=["1,20,2", "2,10,1", "2,20,1"]))
    # The third trip has no lengths, and half of the measured shore fish are legal.
    assert replay.by_record([{"min_size": 12}]).tolist() == pytest.approx([2, 1, 4])


def test_fork_length_becomes_total_length(records):
    found = records("1,2024-05-01,private,1,2,0,1", lengths=["1,10,1", "1,11,1"])
    replay = Replay(anglers.as_total_length(found, {"intercept": 0.5, "slope": 1.1}))
    # The total lengths are 11.5 and 12.6.
    assert replay.by_record([{"min_size": 12}]).tolist() == pytest.approx([1])


def test_fish_landed_against_todays_bag_go_on_being_landed(records):
    found = records("1,2024-05-01,private,1,7,0,1")
    assert Replay(found).by_record([{"bag_limit": 3}]).tolist() == pytest.approx([3])
    replay = Replay(found, AnglerResponse([{"bag_limit": 5}], "current"))
    assert replay.by_record([{"bag_limit": 3}]).tolist() == pytest.approx([5])
    assert replay.by_record([]).tolist() == pytest.approx([7])


def test_a_closure_runs_across_new_year_and_includes_both_ends(records):
    days = ["2023-11-14", "2023-11-15", "2024-02-28", "2024-02-29"]
    replay = Replay(records(*(f"{n},{day},shore,1,1,0,1" for n, day in enumerate(days))))
    assert replay.by_record([{"closure": "Nov 15 to Feb 28"}]).tolist() == [1, 0, 0, 1]


@pytest.mark.parametrize(
    "text", ["January-April", "01-01 to 04-30", "1/1 - 4/30", {"start": "Jan 1", "end": "April 30"}]
)
def test_a_closure_may_be_written_several_ways(text):
    assert TypeAdapter(Closure).validate_python(text) == "Jan 1 to Apr 30"
    assert len(closed_days("Jan 1 to Apr 30")) == 121


@pytest.mark.parametrize("text", ["Feb 30 to Mar 2", "spring", "2024-01-01 to 2024-04-30", 5])
def test_a_closure_that_is_not_dates_is_refused(text):
    with pytest.raises(ValidationError):
        TypeAdapter(Closure).validate_python(text)


@given(st.lists(st.tuples(st.floats(0, 50), st.integers(0, 3)), min_size=1), st.integers(1, 9))
def test_landings_never_fall_as_the_bag_rises_nor_pass_the_status_quo(rows, bag):
    kept, party = map(np.array, zip(*rows, strict=True))
    tight, loose = (kept * allowed_share(kept, party, (party + 1) * x) for x in (bag, bag + 1))
    assert (tight <= loose).all() and (loose <= kept).all()
    assert (np.bincount(party, tight)[party] <= bag * (party + 1) + 1e-9).all()


def test_parties_split_as_in_vaughan_and_carmichael():
    split = split_parties(pd.Series([10, 6]), pd.Series([12, 3]))
    assert split.values.tolist() == [[10, 1], [3, 2]]


def test_options_start_with_no_new_rule_and_are_limited():
    options = combinations([3], [12, 20], [18], [], "in")
    assert options["name"][0] == "no new rule" and len(options) == 10
    with pytest.raises(ParameterError, match="over the limit of 10,000"):
        combinations(range(1, 200), range(1, 200), [], [], "in")
    with pytest.raises(ParameterError, match="20 is not below the maximum size 18"):
        combinations([], [20], [18], [], "in")


def test_a_shorter_closure_is_less_restrictive_only_within_the_longer():
    options = combinations(
        [], [], [], ["Jan 1 to Mar 31", "Jan 1 to Jan 31", "Jul 1 to Sep 30"], "in"
    )
    assert least_restrictive_of(options[1:])["closure"].tolist() == [
        "Jan 1 to Jan 31",
        "Jul 1 to Sep 30",
    ]


def test_the_example_saves_the_columns_that_scripts_read(shipped):
    table = shipped("example/harvest-reduction").table("reductions")
    assert list(table)[:6] == [
        "bag_limit",
        "min_size",
        "max_size",
        "closure",
        "landings",
        "reduction",
    ]
    assert len(table) == 27 and table.iloc[0, :4].isna().all() and table["reduction"][0] == 0


def under_bags(subregion, species, bags):
    """The fish landed, and those left by each bag, straight from MRIP's columns."""

    def read(kind):
        files = sorted((SHARED / "mrip").glob(f"{kind}_*.csv"))
        return pd.concat(pd.read_csv(x, dtype=str).rename(columns=str.upper) for x in files)

    trips = read("trip").query(f"SUB_REG == '{subregion}'").set_index("ID_CODE")
    trips["party"] = trips["PRT_CODE"].mask(trips["MODE_FX"] == "4", trips["LEADER"])
    sharing = trips["CNTRBTRS"].astype(float).groupby([trips["party"], trips["LEADER"]])
    anglers = np.fmax(sharing.max(), sharing.size()).groupby("party").sum()
    catch = read("catch").query("COMMON == @species and ID_CODE in @trips.index")
    fish = catch[["CLAIM_UNADJ", "HARVEST_UNADJ", "LANDING", "WP_CATCH"]].astype(float)
    party = trips["party"][catch["ID_CODE"]].to_numpy()
    counted = (fish["CLAIM_UNADJ"] + fish["HARVEST_UNADJ"]).groupby(party).sum()
    landed = (fish["LANDING"] * fish["WP_CATCH"]).groupby(party).sum()
    shares = ((bag * anglers[counted.index] / counted).clip(upper=1) for bag in bags)
    return landed.sum(), [(landed * share).sum() for share in shares]


@needs_shared
@pytest.mark.slow
def test_south_atlantic_black_sea_bass_from_the_example_file(copy):
    copy.build(
        "params/example/harvest-reduction.yaml",
        "--set",
        f"trips={SHARED / 'mrip'}",
        "species=black sea bass",
    )
    report = copy.report("example/harvest-reduction")
    table = report.table("reductions").iloc[:3]
    landed, left = under_bags(6, "BLACK SEA BASS", [5, 3])
    assert table["landings"][0] == pytest.approx(landed)
    assert table["reduction"].tolist() == pytest.approx([0, *(1 - x / landed for x in left)])
    assert "waves 3–5 of 2013–2014" in report.pages[0] and "The data are thin" in report.pages[0]
    assert "Synthetic" not in report.text


@pytest.mark.slow
def test_bag_and_size_limits_take_trips_in_place_of_counts(copy):
    stock = (copy.root / "params/south/red-drum-bag-size.yaml").read_text("utf-8")
    stock = stock.replace(
        "retained: data/red-drum-bag-size-2001/south/retained.csv",
        "trips: trips.csv\ntrip_lengths: fish.csv",
    )
    copy.write(
        "params/south/own.yaml",
        "\n".join(x for x in stock.splitlines() if not x.startswith("source")),
    )
    copy.write(
        "trips.csv",
        "trip_id,date,mode,anglers,kept,released\n1,2024-05-01,private,3,6,0\n2,2024-05-01,shore,12,10,0",
    )
    copy.write("fish.csv", "trip_id,length\n1,19\n2,16\n2,22")
    copy.build("params/south/own.yaml", "--format", "html")
    savings = (
        copy.report("south/own")
        .table("bag-savings")
        .set_index(["bag_limit", "min_size", "max_size"])
    )
    # Within 18-24 in, three anglers have two fish each and ten have half a fish.
    assert savings.loc[(1, 18, 24), "saving"] == pytest.approx(3 / 11)
