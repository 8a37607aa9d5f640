import pandas as pd
import pytest
from matplotlib.figure import Figure

from fishmemo import memo
from fishmemo.errors import NotebookError
from fishmemo.exchange import TABLE
from fishmemo.memo.csv_file import to_csv

DATA = pd.DataFrame({"bag": [1, 1, 2], "size": [14, 15, 14], "spr": [0.41, 0.123456789, 0.3]})
PIVOT = {"rows": {"bag": "Bag"}, "across": {"size": "Size"}, "values": {"spr": ""}}


def test_a_table_is_pivoted_on_the_page_and_tidy_in_its_file(shown):
    flags = {"bold": DATA["spr"] > 0.4, "marked": DATA["bag"] == 2}
    memo.table(DATA, "t", "T", **PIVOT, formats={"spr": memo.percent}, **flags)
    table = shown[0][TABLE]
    assert table["header"][0] == [{"text": "", "span": 1}, {"text": "Size", "span": 2}]
    assert [(row["cells"], row["bold"], row["marked"]) for row in table["rows"]] == [
        (["1", "41.0%", "12.3%"], [1], []),
        (["2", "30.0%", "—"], [], [1]),
    ]
    assert table["csv"] == "bag,size,spr\n1,14,0.41\n1,15,0.123456789\n2,14,0.3\n"


@pytest.mark.parametrize(
    ("data", "label", "message"),
    [
        (DATA.assign(spr=None), "t", "missing value"),
        (DATA.assign(size=14), "t", "two values fall in one cell"),
        (DATA.rename(columns={"spr": "sprs"}), "t", 'Did you mean "sprs"'),
        (DATA, "../t", "may hold only"),
    ],
)
def test_mistakes(data, label, message):
    with pytest.raises(NotebookError, match=message):
        memo.table(data, label, "T", **PIVOT)


def test_a_character_that_no_font_has_is_an_error_in_a_figure():
    figure = Figure()
    figure.suptitle("\U00013000")
    with pytest.raises(NotebookError, match="no font can print"):
        memo.figure(figure, "f", "F", alt="A")


def test_formulas_stay_text_and_negative_numbers_stay_numbers():
    frame = pd.DataFrame({"=h": ["=1+1", "@a", "- a", " +b", "a\r=1", "-2"], "n": -1.5})
    assert to_csv(frame) == "'=h,n\n" + "".join(
        f"{text},-1.5\n" for text in ("'=1+1", "'@a", "'- a", "' +b", '"a\r=1"', "-2")
    )


@pytest.mark.parametrize(
    ("before", "after", "change", "noted"),
    [(10.26, 5.04, 5.22, True), (10.3, 5.0, 5.3, False), (10.26, 5.04, 5.2, False)],
)
def test_a_difference_that_looks_off_gets_a_note(shown, before, after, change, noted):
    data = pd.DataFrame({"before": [before], "after": [after], "change": [change]})
    memo.table(data, "change", "Change.", formats=dict.fromkeys(data, 1))
    assert ("before rounding" in str(shown)) == noted


def test_a_very_wide_table_prints_its_first_columns_and_is_saved_whole(shown):
    frame = pd.DataFrame({"row": "a", "column": range(300), "value": 1})
    memo.table(frame, "t", "T.", rows=["row"], across=["column"], values=["value"])
    (table,) = (x for x in shown[0].values() if isinstance(x, dict))
    assert len(table["rows"][0]["cells"]) == 200 and len(table["csv"].splitlines()) == 301
    assert table["notes"] == ["The first 200 of 301 columns. The workbook has them all."]


def test_whole_amounts_have_separators_and_years_and_codes_do_not(shown):
    frame = pd.DataFrame(
        {"port": [12087], "year": [2021], "pounds": [-1234567], "vessel_id": [654321]}
    )
    memo.table(frame, "a", "A.", rows={"port": "Port"}, values={x: x for x in frame.columns[1:]})
    assert shown[0][TABLE]["rows"][0]["cells"] == ["12087", "2021", "\u22121,234,567", "654321"]
    memo.table(frame.assign(pounds=1950)[["year", "pounds"]], "b", "B.")
    assert shown[1][TABLE]["rows"][0]["cells"] == ["2021", "1,950"]


def test_a_polars_frame_prints_as_one_of_pandas(shown):
    import polars as pl

    frame = pl.DataFrame({"port": ["a", "b"], "fish": [12000, None]})
    memo.table(
        frame.lazy(),
        "a",
        "A.",
        rows=["port"],
        values=["fish"],
        formats={"fish": 0},
        bold=frame["port"] == "a",
    )
    table = shown[0][TABLE]
    assert [(row["cells"], row["bold"]) for row in table["rows"]] == [
        (["a", "12,000"], [1]),
        (["b", "\u2014"], []),
    ]
    assert table["csv"] == "port,fish\na,12000\nb,\n"
