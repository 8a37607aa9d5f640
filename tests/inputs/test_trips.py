import zipfile

import pandas as pd
import pytest

from fishmemo.errors import UserError
from fishmemo.inputs.fishery import mrip, mrip_tables
from fishmemo.inputs.fishery.trips import Selection, read_trips
from support import SHARED, needs_shared

A, B, C = (f"11111202401150{n:02}" for n in (1, 2, 3))
TRIP = f"""ID_CODE,PRT_CODE,LEADER,VAR_ID,PSU_ID,MODE_FX,ST,SUB_REG,ZIP
{A},{A},{A},s,p,7,37,6,27514
{B},{A},{A},s,p,7,37,6,27514
{C},{C},{C},s,q,3,45,6,.
"""
CATCH = f"""id_code,common,landing,release,wp_catch,wp_int
{A},RED PORGY,12,2,100,90
{B},,0,0,100,90
{C},RED PORGY,1,0,.,50
"""
PORGY = Selection("Red  porgy")


@pytest.fixture
def survey(tmp_path):
    def write(trip=TRIP, catch=CATCH, **others):
        for name, text in {"trip_20241": trip, "catch_20241": catch, **others}.items():
            (tmp_path / f"{name}.csv").write_text(text)
        return [tmp_path]

    return write


def test_anglers_come_from_the_trip_file_and_a_missing_weight_from_the_interview(survey):
    catch = read_trips(survey(), PORGY).catch
    assert catch[["anglers", "kept", "expansion", "mode"]].values.tolist() == [
        [2, 12, 100, "private"],
        [1, 1, 50, "shore"],
    ]
    assert set(catch["date"]) == {pd.Timestamp("2024-01-15")}


def test_a_zip_reads_as_its_folder_does(survey, tmp_path_factory):
    (folder,) = survey()
    packed = tmp_path_factory.mktemp("zip") / "ps_2024_csv.zip"
    with zipfile.ZipFile(packed, "w") as archive:
        for file in folder.iterdir():
            archive.write(file, f"inner/{file.name.upper()}")
    pd.testing.assert_frame_equal(
        read_trips([packed], PORGY).catch, read_trips([folder], PORGY).catch
    )
    with pytest.raises(UserError, match="are the same wave"):
        read_trips([packed, folder], PORGY)


def test_personal_columns_are_never_loaded(survey, monkeypatch):
    scans, scan = [], mrip_tables.scan_table
    monkeypatch.setattr(
        mrip_tables, "scan_table", lambda *a, **k: (scans.append(scan(*a, **k)), scans[-1])[1]
    )
    read_trips(survey(), PORGY)
    loaded = {title for found in scans for title in found.grid.cells}
    assert "PRT_CODE" in loaded and "ZIP" not in loaded


def test_a_wave_with_only_headers_is_not_counted_as_sampled(survey):
    empty = {"trip_20242": TRIP.splitlines()[0], "catch_20242": CATCH.splitlines()[0]}
    assert read_trips(survey(**empty), PORGY).sampled == {(2024, 1)}


def test_a_repeated_interview_is_one_angler_and_is_counted(survey):
    records = read_trips(survey(trip=TRIP + TRIP.splitlines()[2]), PORGY)
    assert records.catch["anglers"].tolist() == [2, 1]
    assert records.left_out["A repeat of an interview in the trip file"] == 1


def test_without_party_codes_those_who_shared_a_catch_are_the_party(survey):
    records = read_trips(survey(trip=TRIP.replace("PRT_CODE", "OTHER")), PORGY)
    assert records.catch["anglers"].tolist() == [2, 1]
    assert "name no party" in records.remarks[0]


@pytest.mark.parametrize(
    ("files", "selection", "message"),
    [
        ({}, Selection("red porgie"), 'Did you mean "red porgy"'),
        ({}, Selection("red porgy", states=["Texas"]), "no trip caught red porgy"),
        ({}, Selection("red porgy", years=[2020]), "cover only 2024 wave 1"),
        ({"trip_20242": TRIP}, PORGY, "catch_20242.csv, is missing"),
        ({"catch": CATCH.replace(",12,", ",-12,")}, PORGY, 'row 2, column "landing"'),
        ({"catch": CATCH.replace(C, "1.11112E+15")}, PORGY, "spreadsheet"),
        ({"trip": TRIP.replace(f"{C},{C}", f"9{C[1:]},{C}")}, PORGY, "row 4.*is not in"),
    ],
)
def test_a_fault_in_the_survey_files_is_named(survey, files, selection, message):
    with pytest.raises(UserError, match=message):
        read_trips(survey(**files), selection)


PARTIES = "Trip,Date,Mode,Anglers,Kept,Released\n7,1/15/2024,Private Boat,2,5,1\n8,2024-03-02,SHORE,1,0,4\n"


def test_a_table_of_parties_reads_with_its_own_headers_and_lengths(tmp_path):
    (tmp_path / "trips.csv").write_text(PARTIES)
    (tmp_path / "fish.csv").write_text("trip_id,length\n7,14.5\n7,41+\n")
    records = read_trips(
        [tmp_path / "trips.csv"],
        PORGY,
        length_unit="in",
        lengths=tmp_path / "fish.csv",
        headers={"trip_id": "Trip"},
    )
    assert records.catch[["mode", "wave", "expansion"]].values.tolist() == [
        ["private", 1, 1],
        ["shore", 2, 1],
    ]
    assert records.lengths[["record", "length"]].values.tolist() == [[0, 14.5], [0, 41]]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("7,1/15/2024,private,2,5,1", "row 4.*the same trip_id as row 2"),
        ("9,1/15/2024,private,0,5,1", 'row 4, column "Anglers": expected a whole number above 0'),
        ("9,1/15/2024,kayak,1,5,1", 'row 4, column "Mode"'),
    ],
)
def test_a_bad_party_is_named(tmp_path, row, message):
    (tmp_path / "trips.csv").write_text(PARTIES + row)
    with pytest.raises(UserError, match=message):
        read_trips([tmp_path / "trips.csv"], PORGY, headers={"trip_id": "Trip"})


@needs_shared
def test_weighted_catch_matches_noaa_official_north_carolina_cells(monkeypatch):
    # Keep the survey's own codes for mode and area, which are finer than ours.
    for codes in ("MRIP_MODES", "MRIP_AREAS"):
        monkeypatch.setattr(mrip.codes, codes, {n: str(n) for n in range(1, 8)})
    catch = read_trips(
        [SHARED / "mrip"], Selection("black sea bass", states=["North Carolina"])
    ).catch
    keys = [catch[name].astype(int) for name in ("year", "wave", "mode", "area")]
    ours = catch[["kept", "released"]].mul(catch["expansion"], axis=0).groupby(keys).sum()
    official = pd.read_csv(next(SHARED.rglob("mrip-official-nc-black-sea-bass.csv")))
    official = official[official["YEAR"].isin([2013, 2014]) & official["WAVE"].isin([1, 2, 6])]
    official = official.groupby(["YEAR", "WAVE", "MODE_FX", "AREA_X"])[["LANDING", "ESTREL"]].sum()
    assert len(official) > 20 and set(ours.index[ours.any(axis=1)]) <= set(official.index)
    assert ours.reindex(official.index, fill_value=0).to_numpy() == pytest.approx(
        official.to_numpy(), abs=0.001
    )


def test_ids_saved_as_decimals_still_match(survey):
    catch = CATCH.replace(A, f"{A}.0").replace(B, f"{B}.0").replace(C, f"{C}.0")
    assert read_trips(survey(catch=catch), PORGY).catch["kept"].tolist() == [12, 1]


def test_utf8_with_a_stray_byte_is_not_read_as_a_code_page(tmp_path):
    (tmp_path / "trips.csv").write_bytes(
        PARTIES.replace("7,", "\u00e97,").encode().replace(b"8,", b"\xe98,")
    )
    with pytest.raises(UserError, match="line 3: this is not UTF-8"):
        read_trips([tmp_path / "trips.csv"], PORGY, headers={"trip_id": "Trip"})
