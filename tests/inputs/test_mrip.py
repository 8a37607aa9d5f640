"""Fish and anglers as they were on the dock, and the flaws of real files."""

import gzip
import zipfile

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fishmemo.analyses.bag_increase.from_trips import Trips
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.errors import UserError
from fishmemo.inputs.fishery.trips import Selection, read_trips
from mrip_support import group, write_wave
from support import ROOT, SHARED, needs_shared

DRUM = Selection("red drum")
NC = Selection("red drum", states=["North Carolina"])


def cut(folder, bag, selection=DRUM):
    return Replay(read_trips([folder], selection)).share_against([{"bag_limit": bag}])


@pytest.mark.parametrize(
    ("groups", "year", "saved"),
    [
        ([group(10, anglers=5, asked=1)], 2016, 0),
        ([group(12, anglers=3, asked=1, factor=1 / 3)], 2016, 0.5),
        ([group(6, anglers=3)], 1985, 0),
        ([group(8, boat=0), *[group(0, boat=0)] * 3], 2016, 0),
        ([group(8, boat=0, MODE_FX=4), *[group(0, boat=0, MODE_FX=4)] * 3], 2016, 0.75),
    ],
    ids=["contributors", "adjusted", "before 1991", "a boat pools", "a headboat does not"],
)
def test_what_a_bag_of_two_saves(tmp_path, groups, year, saved):
    assert cut(write_wave(tmp_path, groups, year), 2) == pytest.approx(saved)


@given(st.integers(1, 9), st.integers(1, 8), st.integers(1, 8), st.floats(0.1, 4))
@pytest.mark.slow
def test_a_party_that_kept_exactly_the_limit_has_hit_it_and_saves_nothing(
    tmp_path_factory, bag, anglers, asked, factor
):
    party = group(bag * anglers, anglers=anglers, asked=min(asked, anglers), factor=factor)
    records = read_trips([write_wave(tmp_path_factory.mktemp("wave"), [party])], DRUM)
    assert Replay(records).share_against([{"bag_limit": bag}]) == 0
    assert Trips(records, bag).hit_rate() == 1 and Trips(records, bag + 1).hit_rate() == 0


@pytest.mark.parametrize(("released", "landings"), [(5, 300), (0.5, 250)])
def test_a_higher_bag_adds_its_share_of_landings_up_to_the_weighted_releases(
    tmp_path, released, landings
):
    # The one angler of five who was interviewed stands for 100, each with 2 fish.
    party = group(10, anglers=5, asked=1, factor=0.2, released=released)
    table = Trips(read_trips([write_wave(tmp_path, [party])], DRUM), 2).project([2, 3], None)
    assert table["landings"][:2].tolist() == pytest.approx([200, landings])


@needs_shared
@pytest.mark.parametrize(
    ("folder", "species", "filters", "bag", "right"),
    [
        ("mrip-2022", "spotted seatrout", ([], ["North Carolina"], ["private", "charter"]), 4, 0),
        ("mrip-2022", "spotted seatrout", ([], ["North Carolina"], ["private", "charter"]), 3, 10.9),
        ("mrip-2022", "striped bass", (["North Atlantic", "Mid-Atlantic"], [], ["private", "charter"]), 1, 7.6),
        ("mrip-2022", "tautog", ([], [], ["headboat"]), 2, 34.2),
        ("mrip-1985", "spotted seatrout", (["Gulf"], [], ["private"]), 10, 26.4),
        ("mrip", "black sea bass", (["South Atlantic"], [], []), 5, 14.2),
    ],
)  # fmt: skip
def test_real_waves_match_an_independent_calculation(folder, species, filters, bag, right):
    selection = Selection(species, *filters[:2], modes=filters[2])
    assert 100 * cut(SHARED / folder, bag, selection) == pytest.approx(right, abs=0.05)


@needs_shared
@pytest.mark.parametrize("species", ["spotted seatrout", None])
def test_noaa_s_flawed_waves_are_read_and_their_flaws_counted(species):
    records = read_trips([SHARED / "mrip-flawed"], Selection(species))
    assert records.sampled == {(1998, 1), (2011, 2), (2021, 6)}
    assert records.repaired == {"A line broken in two": 1, "A NUL byte in a column not used": 2}
    assert records.left_out["An interview with no stratum or cluster"] == 157


@pytest.fixture
def flawed(tmp_path):
    """A wave with 3 and 1 red drum in North Carolina, a bluefish, and red drum in Georgia."""

    def write(kind, row, old, new):
        others = [group(7, species="BLUEFISH"), group(9, ST=13), group(0, species="SPOT")]
        path = write_wave(tmp_path, [group(3), group(1), *others]) / f"{kind}_20162.csv"
        lines = path.read_text().splitlines()
        assert old in lines[row - 1]
        lines[row - 1] = lines[row - 1].replace(old, new, 1)
        path.write_text("\n".join(lines) + "\n")
        return tmp_path

    return write


@pytest.mark.parametrize(
    ("flaw", "counted"),
    [
        (("trip", 2, ",x", ",\0x"), "A NUL byte in a column not used"),
        (("catch", 4, "BLUEFISH", "BLUEFISH\n"), "A line broken in two"),
        (("catch", 2, "RED DRUM", "RED DRUM\n"), "A line broken in two"),
        (("catch", 4, ",7,0,7,0,100", ",7"), "A damaged line that bears on no chosen record"),
        (("catch", 4, ",100,", ",1\0,"), "A damaged line that bears on no chosen record"),
        (("trip", 4, ",7,37,6,", ",7,"), "A damaged line that bears on no chosen record"),
        (("trip", 4, ",s,p2,", ",,,"), "An interview with no stratum or cluster"),
        (("trip", 4, ",7,37,", ",boat,37,"), "An interview with a bad value, in no chosen party"),
        (("catch", 4, ",100,", ",many,"), "Another species, or no catch"),
        (("catch", 5, ",100,", ",many,"), "Outside the chosen area, dates or modes"),
    ],
)
def test_a_flaw_that_cannot_move_the_result_is_counted(flawed, flaw, counted):
    folder = flawed(*flaw)
    records = read_trips([folder], NC)
    assert records.catch["kept"] @ records.catch["expansion"] == 400 and cut(folder, 2, NC) == 0.25
    assert (records.left_out + records.repaired)[counted] >= 1


@pytest.mark.parametrize(
    ("flaw", "message"),
    [
        (("catch", 2, "RED DRUM", "RED\0DRUM"), "catch_20162.csv, row 2: holds a NUL"),
        (("catch", 2, ",3,0,3,0,100", ",3"), "catch_20162.csv, row 2: 5 fields"),
        (("catch", 2, ",100,", ",10\n0,"), "catch_20162.csv, row 2: 7 fields"),
        (("catch", 6, ",100,0,05/04/2021", ""), "catch_20162.csv, row 6: 6 fields"),
        (("catch", 2, ",3,0,3,", ",,0,3,"), 'row 2, column "CLAIM_UNADJ"'),
        (("trip", 2, ",s,p0,", ",s,,"), 'trip_20162.csv, row 2, column "PSU_ID"'),
        (("trip", 2, ",7,37,", ",7,,"), 'trip_20162.csv, row 2, column "ST"'),
        (("trip", 2, ",7,37,6,", ",7,"), "trip_20162.csv, row 2: 12 fields"),
    ],
)
def test_a_flaw_that_could_move_the_result_is_refused_by_file_and_row(flawed, flaw, message):
    with pytest.raises(UserError, match=message):
        read_trips([flawed(*flaw)], NC)


def test_a_bare_header_is_an_empty_wave_only_if_both_files_are_bare(tmp_path):
    write_wave(tmp_path, [group(3)], wave=1)
    write_wave(tmp_path, [group(1)])
    (tmp_path / "catch_20161.csv").write_text("date_published\n")
    with pytest.raises(UserError, match="catch_20161.csv: has no catch"):
        read_trips([tmp_path], DRUM)
    (tmp_path / "trip_20161.csv").write_text("date_published\n")
    assert read_trips([tmp_path], DRUM).sampled == {(2016, 2)}


@pytest.mark.parametrize(
    ("filters", "kept"),
    [
        ({"areas": ["federal"]}, [2]),
        ({"areas": ["inland", "state"]}, [1, 3]),
        ({"counties": [12087]}, [2]),
        ({"counties": [1], "states": ["Florida"]}, [3]),
        ({"subregions": ["South Atlantic"]}, [1]),
        ({"subregions": ["South Atlantic"], "monroe_county": "South Atlantic"}, [1, 2]),
        ({"subregions": ["Gulf"], "monroe_county": "South Atlantic"}, [3]),
    ],
)
def test_filters_by_waters_and_county(tmp_path, filters, kept):
    gulf = {"ST": 12, "SUB_REG": 7}
    write_wave(
        tmp_path, [group(1), group(2, CNTY=87, AREA_X=4, **gulf), group(3, AREA_X=3, **gulf)]
    )
    assert read_trips([tmp_path], Selection("red drum", **filters)).catch["kept"].tolist() == kept


def test_sas_data_sets_read_as_their_csv_does_zipped_or_not(tmp_path):
    """ReadStat 1.1.8 wrote the data sets from the first synthetic wave."""
    with zipfile.ZipFile(tmp_path / "ps_2024_sas.zip", "w") as archive:
        for packed in (ROOT / "tests/inputs/sas").iterdir():
            archive.writestr(packed.stem, gzip.decompress(packed.read_bytes()))
        archive.extractall(tmp_path / "plain")
    grunt = Selection("amber grunt", waves=[1])
    expected = read_trips([ROOT / "data/synthetic/mrip"], grunt, length_unit="in")
    for source in ("ps_2024_sas.zip", "plain"):
        found = read_trips([tmp_path / source], grunt, length_unit="in")
        pd.testing.assert_frame_equal(found.catch, expected.catch)
        pd.testing.assert_frame_equal(found.lengths, expected.lengths)
    path = tmp_path / "plain/catch_20241.sas7bdat"
    path.write_bytes(path.read_bytes()[:-5000])
    with pytest.raises(UserError, match="catch_20241.sas7bdat: .*Download"):
        read_trips([tmp_path / "plain"], grunt)
