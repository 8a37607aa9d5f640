"""Spreadsheets as people keep them."""

import openpyxl
import pandas as pd
import pytest

from fishmemo.errors import InputWarning, UserError
from fishmemo.inputs.fishery.at_age import read_length_frequency
from fishmemo.inputs.fishery.logbook import read_logbook
from fishmemo.inputs.table import Column, read_table

COLUMNS = [Column("state", "text"), Column("year", "whole", optional=True), Column("pounds", blank=True)]  # fmt: skip
ROWS = "state,year,pounds\nNC,2020,10\nSC,2021,20\n"


def written(tmp_path, text):
    (tmp_path / "a.csv").write_text(text)
    return tmp_path / "a.csv"


def book(tmp_path, rows, *merged):
    workbook = openpyxl.Workbook()
    for row in rows:
        workbook.active.append(row)
    for cells in merged:
        workbook.active.merge_cells(cells)
    workbook.save(tmp_path / "a.xlsx")
    return tmp_path / "a.xlsx"


@pytest.mark.parametrize(
    "text",
    [
        ROWS + "Total,,30\n",
        ROWS + ",Total,30\n\nSource: a survey, in 2022\n* Preliminary,,\n",
        ROWS + "\nPreliminary\n",
        "state,pounds\nNC,10\nSC,20\nTOTAL,30\n",
    ],
)
def test_totals_and_notes_under_a_table_are_left_out_with_a_remark(tmp_path, text):
    with pytest.warns(InputWarning, match=r"a.csv, row \d: left out"):
        assert read_table(written(tmp_path, text), COLUMNS)["pounds"].tolist() == [10, 20]


def test_a_last_row_of_data_is_never_taken_for_a_note(tmp_path):
    assert len(read_table(written(tmp_path, ROWS + "Total Bay,2020,7\n"), COLUMNS)) == 3
    with pytest.raises(UserError, match="row 4: 1 fields"):
        read_table(written(tmp_path, ROWS + "South Carolina"), COLUMNS)


def test_cells_merged_down_a_column(tmp_path):
    path = book(tmp_path, [["state", "pounds"], ["NC", 1], [None, 2], ["SC", 3]], "A2:A3")
    with pytest.warns(InputWarning, match="merged"):
        assert read_table(path, COLUMNS)["state"].tolist() == ["NC", "NC", "SC"]


@pytest.mark.parametrize(("cell", "shown"), [("#DIV/0!", "#DIV/0!"), ("=1+1", "FORMULA")])
def test_a_failed_formula_is_not_a_blank(tmp_path, cell, shown):
    with pytest.raises(UserError, match=f'row 2, column "pounds".*{shown}'):
        read_table(book(tmp_path, [["state", "pounds"], ["NC", cell], ["SC", 1]]), COLUMNS)


def test_length_classes_with_a_total_and_remarks(tmp_path):
    text = "Length,rod,net,Total,Remarks\n10-14,1,2,3,few\n15–19,4,5,9,\nTotal,5,7,12,\n"
    with pytest.warns(InputWarning):
        table = read_length_frequency(written(tmp_path, text))
    assert table.to_dict("list") == {"length": [10, 15], "rod": [1, 4], "net": [2, 5]}


def test_a_logbook_s_totals_are_refused_and_its_years_are_past(tmp_path):
    text = "trip_id,date,gear,species,pounds\n1,1/15/68,line,gag,5\n"
    assert read_logbook([written(tmp_path, text)])["date"][0] == pd.Timestamp(1968, 1, 15)
    with pytest.raises(UserError, match='row 3, column "species": "Total"'):
        read_logbook([written(tmp_path, text + "1,1/15/68,line,Total,5\n")])


@pytest.mark.parametrize(
    ("text", "cause"),
    [(ROWS + "GA,NA,1\n", 'found "NA"'), ("A title\n" * 60 + ROWS, "header is below row 50")],
)
def test_the_real_cause(tmp_path, text, cause):
    with pytest.raises(UserError, match=cause):
        read_table(written(tmp_path, text), COLUMNS)
