"""A column that is not read is listed, and is refused if it would change a result."""

import pytest

from fishmemo import fishery
from fishmemo.analyses.vpa import background
from fishmemo.errors import UserError
from fishmemo.inputs.fishery.release_lengths import read_release_lengths
from fishmemo.inputs.unused_columns import other_species, other_units

TRIPS = "trip_id,date,mode,anglers,kept,released"


@pytest.fixture
def file(tmp_path):
    def written(text, name="table.csv"):
        (path := tmp_path / name).write_text(text, encoding="utf-8")
        return path

    return written


@pytest.mark.parametrize(
    "header", ["count", "N", "Number", "frequency", "No. of fish", "n_fish", "NumAtLength", "nlen"]
)
def test_a_count_that_would_be_taken_as_one_is_refused(file, header):
    with pytest.raises(UserError, match=f'column "{header}": .* taken as one fish'):
        read_release_lengths(file(f"length,{header}\n9,90\n11.5,10\n"), "scup")
    with pytest.raises(UserError, match="taken as one fish"):
        background.read("age_length", file(f"age,length,{header}\n1,9,90\n2,11,10\n"), None)


@pytest.mark.parametrize("numbers", [(1, 1, 1), (1, 2, 3)])
def test_a_column_of_ones_or_of_row_numbers_is_no_count(file, numbers):
    rows = "".join(f"{9 + n},{number}\n" for n, number in enumerate(numbers))
    assert read_release_lengths(file(f"length,number\n{rows}"), "scup")["fish"].sum() == 3


def test_aged_fish_may_be_counted(file):
    aged = background.read("age_length", file("age,length,fish\n1,9,3\n2,11,1\n"), None)
    assert aged["age"].tolist() == [1, 1, 1, 2]


def test_released_fish_of_another_species_are_left_out(file):
    path = file("species,length,fish\nScup,9,5\ntautog,20,7\n")
    assert read_release_lengths(path, "scup")["length"].tolist() == [9]
    with pytest.raises(UserError, match='no "cod" in'):
        read_release_lengths(path, "cod")


def test_an_unread_column_of_several_species_is_refused(file):
    path = file(f"{TRIPS},SPP\n1,2023-02-15,private,2,4,0,scup\n2,2023-02-15,private,2,4,0,cod\n")
    with pytest.raises(UserError, match=r'column "SPP": it names several species \(scup, cod\)'):
        fishery.read_trips(path, species="scup")


def test_the_lengths_share_the_headers_of_the_trips(file):
    trips = file(f"{TRIPS},SPP\n1,2023-02-15,private,2,4,0,scup\n1,2023-02-15,private,2,1,0,cod\n")
    lengths = file("trip_id,SPP,length\n1,scup,9\n1,cod,25\n", "lengths.csv")
    found = fishery.read_trips(
        trips, species="scup", trip_lengths=lengths, columns={"species": "SPP"}
    )
    assert found.lengths["length"].tolist() == [9]


def test_lengths_with_no_species_get_a_warning_if_their_trips_kept_others(file):
    rows = "".join(f"1,2023-02-15,private,2,4,0,{name}\n" for name in ("scup", "cod"))
    trips, lengths = file(f"{TRIPS},species\n{rows}"), file("trip_id,length\n1,9\n", "fish.csv")
    (caution,) = fishery.read_trips(trips, species="scup", trip_lengths=lengths).cautions
    assert "fish.csv names no species, and 1 of its trips also kept other fish" in caution


def test_which_unread_units_are_not_the_memorandums():
    names = {"unit": ["CM", "mm", "lb", "lb gw"], "port": ["cm"]}
    assert other_units(names, "mm", "whole") == {"unit": ["CM", "lb gw"]}


@pytest.mark.parametrize("unit", ["kg", "kilos", "tons", "1000s"])
def test_a_column_that_says_the_pounds_are_not_pounds_is_refused(file, unit):
    with pytest.raises(UserError, match=f'column "Units": it says that amounts are in {unit}'):
        fishery.read_landings(file(f"year,month,pounds,Units\n2020,1,5,{unit}\n"), species="scup")
    assert len(
        fishery.read_landings(file("year,month,pounds,unit\n2020,1,5,lbs\n"), species="x").rows
    )


@pytest.mark.parametrize(
    ("names", "doubted"),
    [
        ({"Taxon": ["Sablefish"]}, {"Taxon": ["Sablefish"]}),
        ({"Taxon": ["SNAPPER, RED"]}, {}),
        ({"Stock": ["Red snapper", "Gag"]}, {"Stock": ["Gag"]}),
        ({"Target": ["Red snapper", "Gag"]}, {}),
        ({"Port": ["Destin", "Tampa"]}, {}),
    ],
)
def test_which_unread_columns_seem_to_name_another_species(names, doubted):
    assert other_species(names, "red snapper") == doubted
