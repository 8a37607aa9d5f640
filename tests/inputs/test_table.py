import csv
import io
from datetime import datetime

import pandas as pd
import pytest
from openpyxl import Workbook

from fishmemo.errors import UserError
from fishmemo.inputs.table import Column, read_table

COLUMNS = [
    Column("trip_id", "id"),
    Column("date", "date"),
    Column("species", "name"),
    Column("anglers", "whole", above=0),
    Column("length", "size", at_least=0),
    Column("pounds", at_least=0),
]
HEADER = "trip_id,date,species,anglers,length,pounds\n"
ROWS = [
    ["007", "2014-03-01", "peña bass", "2", "14", "1234.5"],
    ["1511220130111001", "2014-03-25", "gag", "1200", "41", "0.25"],
]
EXPECTED = pd.DataFrame(
    {
        "trip_id": ["007", "1511220130111001"],
        "date": pd.to_datetime(["2014-03-01", "2014-03-25"]).as_unit("s"),
        "species": ["peña bass", "gag"],
        "anglers": [2, 1200],
        "length": [14.0, 41.0],
        "pounds": [1234.5, 0.25],
    }
)


def text(delimiter=",", header=HEADER, **changes):
    buffer = io.StringIO()
    names = HEADER.strip().split(",")
    rows = [
        [changes[n][i] if n in changes else v for n, v in zip(names, row, strict=True)]
        for i, row in enumerate(ROWS)
    ]
    csv.writer(buffer, delimiter=delimiter, lineterminator="\n").writerows(
        [header.strip().split(","), *rows]
    )
    return buffer.getvalue()


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def reader(content, columns=COLUMNS, **options):
        (tmp_path / "t.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table("t.csv", columns, **options)

    return reader


VARIANTS = {
    "clean": text(),
    **{name: text().encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")},
    "crlf": text().replace("\n", "\r\n"),
    "cr": text().replace("\n", "\r"),
    "tabs": text("\t"),
    "decimal commas": text(";", pounds=["1.234,5", "0,25"], anglers=["2", "1.200"]),
    "quoted decimal commas": text(pounds=["1234,5", "0,25"]),
    "thousands": text(pounds=["1,234.5", ".25"], anglers=["2.0", "1,200"]),
    "spaced thousands": text(";", pounds=["1\u00a0234,5", "0,25"]),
    "headers": text(header="Trip ID, DATE ,Species,Anglers,LENGTH,Pounds"),
    "names": text(species=["  Peña   BASS", "Gag "]),
    "title": "Trips, 2014\nFrom the survey\n\n" + text(),
    "separator line": "sep=;\n" + text(";"),
    "blank rows": text().replace("\n", "\n\n,,,,,\n"),
    "trailing delimiters": text().replace("\n", ",\n"),
    "us dates": text(date=["3/1/2014", "03/25/14 0:00"]),
    "day first": text(date=["01.03.2014", "25.03.2014"]),
    "named months": text(date=["1-Mar-14", "March 25, 2014"]),
    "plus group": text(length=["14", "41+"]),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_each_way_of_saving_gives_the_clean_result(read, name):
    pd.testing.assert_frame_equal(read(VARIANTS[name]).reset_index(drop=True), EXPECTED)


def workbook(*sheets):
    book = Workbook()
    book.active.append(["Read me"])
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"data{number}")
        for row in [["Trips"], [], HEADER.strip().split(","), *rows]:
            sheet.append(row)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def test_excel(read):
    rows = [
        ["007", datetime(2014, 3, 1), "Peña bass", 2, 14, 1234.5],
        ["1511220130111001", datetime(2014, 3, 25), "gag", 1200, "41+", 0.25],
    ]
    result = read(workbook(rows))
    assert list(result.index) == [4, 5]
    pd.testing.assert_frame_equal(result.reset_index(drop=True), EXPECTED)
    assert len(read(workbook(rows, rows[:1]), reading={"sheet": "data1"})) == 1
    with pytest.raises(UserError, match="reading: {sheet: data0}"):
        read(workbook(rows, rows))
    with pytest.raises(UserError, match=r"row 4.*has rounded this ID"):
        read(workbook([[1511220130111001, *rows[0][1:]]]))


@pytest.mark.parametrize(
    ("content", "message", "reading", "column", "value"),
    [
        (text(";", pounds=["1,234", "5"]), "decimal", {"decimal": ","}, "pounds", 1.234),
        (
            text(";", pounds=["1.234", "5"]),
            "decimal",
            {"files": {"t.csv": {"decimal": ","}}},
            "pounds",
            1234,
        ),
        (
            text(date=["3/1/2014"] * 2),
            "date_order",
            {"date_order": "dmy"},
            "date",
            datetime(2014, 1, 3),
        ),
        (
            text(species=["окунь", "сом"]).encode("cp1251"),
            "encoding",
            {"encoding": "cp1251"},
            "species",
            "окунь",
        ),
    ],
    ids=range(4),
)
def test_an_ambiguous_file_names_the_parameter_that_settles_it(
    read, content, message, reading, column, value
):
    with pytest.raises(UserError, match=f"reading: {{{message}"):
        read(content)
    assert read(content, reading=reading)[column].iloc[0] == value


def test_bad_values_are_listed_together_by_row_and_column(read):
    rows = "1,2014-01-01,gag,two,14,1\n\n1.51122E+15,2014-02-30,gag,0,,-1\n"
    with pytest.raises(UserError) as error:
        read("A title\n" + HEADER + rows)
    lines = str(error.value).splitlines()
    assert lines[1].startswith('t.csv, row 5, column "trip_id": a spreadsheet has rounded this ID')
    assert lines[:1] + lines[2:] == [
        't.csv, row 3, column "anglers": expected a whole number above 0, found "two"',
        't.csv, row 5, column "date": expected a date, found "2014-02-30"',
        't.csv, row 5, column "anglers": expected a whole number above 0, found "0"',
        't.csv, row 5, column "length": expected a number of at least 0, found nothing',
        't.csv, row 5, column "pounds": expected a number of at least 0, found "-1"',
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (text(trip_id=["1", "1"]), 'row 3, column "trip_id": the same trip_id as row 2'),
        (text() + "3,2014-01-01,gag,1,14,1,234\n", "row 4: 7 fields, where the header has 6"),
        (text() + "3,2014-01-01,gag\n", "row 4: 3 fields"),
        (text() + '3,2014-01-01,"gag,1,14,1\n4,2014-01-01,gag,1,14,1\n', "row 4: a quotation mark"),
        (text(pounds=["1.5", "2,5"]), "expected a number"),
        (text(pounds=["inf", "1e999"]), r"(?s)row 2.*row 3"),
        (
            text(header=HEADER.replace("anglers", "angler")),
            'no column "anglers". Did you mean "angler"',
        ),
        (HEADER.strip() + ",Pounds\n", "mean the same"),
        (HEADER, "no rows"),
        ("", "empty"),
        (b"PK\x03\x04broken", "not a readable Excel workbook"),
        (HEADER + "1,2014-01-01,gag,0,1,1\n" * 25, "and 15 more$"),
        (
            HEADER + "".join(f"15112201301110{n}0,2014-01-01,a,1,1,1\n" for n in range(6)),
            "has rounded",
        ),
    ],
    ids=range(13),
)
def test_refusals(read, content, message):
    with pytest.raises(UserError, match=message):
        read(content, unique=["trip_id"])


def test_other_headers_can_be_mapped(read):
    content = text(header=HEADER.replace("anglers", "Fishers"))
    assert list(read(content, headers={"anglers": "fishers"})["anglers"]) == [2, 1200]


def test_a_file_past_the_size_limit_is_refused_unread(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(3 * 1024**3)
    with pytest.raises(UserError, match="over the limit of 2,048 MB"):
        read_table(tmp_path / "big.csv", COLUMNS)


def test_where_every_column_counts_one_with_no_header_is_refused_unless_it_numbers_the_rows(read):
    year, others = [Column("year", "whole")], Column("")
    with pytest.raises(UserError, match="t.csv, row 1: column 2 has values and no header"):
        read("year,,2\n2001,5,6\n", year, others=others)
    for text in (",year,1\n0,2001,5\n1,2002,6\n", "year,,1\n2001,,5\n2002,,6\n"):
        assert read(text, year, others=others).to_numpy().tolist() == [[2001, 5], [2002, 6]]
