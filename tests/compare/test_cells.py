import pytest

from fishmemo.compare.cells import Saved, change, table_changes
from fishmemo.compare.pairing import paired_rows
from fishmemo.errors import UserError


@pytest.fixture
def compare(tmp_path):
    def lines(old, new, hints=()):
        for name, text in (("old", old), ("new", new)):
            (tmp_path / name).write_text(text.replace(" ", "\n"))
        return table_changes(Saved.read(tmp_path / "old"), Saved.read(tmp_path / "new"), hints)

    return lines


@pytest.mark.parametrize(
    ("was", "now", "text"),
    [
        ("0.4", "0.5", "0.4 -> 0.5 (+0.1, +25%)"),
        ("-2000", "-3000", "-2,000 -> -3,000 (-1,000, -50%)"),
        ("0", "2", "0 -> 2 (+2)"),
        ("12345678", "12345679", "12,345,678 -> 12,345,679 (+1, +8.1e-06%)"),
        ("", "0", "(empty) -> 0"),
        ("inf", "low", "inf -> low"),
    ],
)
def test_a_change_has_its_size(was, now, text):
    assert change(was, now) == text


def test_a_row_put_in_the_middle_moves_no_other(compare):
    assert compare("bag,spr 1,0.5 3,0.25", "bag,spr 1,0.5 2,0.4 3,0.2") == [
        "1 cell changed (by up to 20%), 1 row added",
        "bag=3: spr 0.25 -> 0.2 (-0.05, -20%)",
        "+ bag=2: spr 0.4",
    ]


def test_values_that_all_change_are_not_taken_for_the_names_of_rows(compare):
    lines = compare("n,year,f 10,2001,1 20,2002,1", "n,year,f 11,2001,1 22,2002,1")
    assert lines[1:] == ["year=2001: n 10 -> 11 (+1, +10%)", "year=2002: n 20 -> 22 (+2, +10%)"]


def test_a_hint_makes_other_options_other_rows(compare):
    assert compare("bag,spr 1,0.5", "bag,spr 2,0.4", ["bag"])[0] == "1 row added, 1 row removed"


@pytest.mark.parametrize(
    ("new", "summary"),
    [
        ("k,v b,2 a,1", "rows in another order"),
        ("v,k 1,a 2,b", "columns in another order"),
        ("k,w a,1 b,2", 'column "w" added, column "v" removed'),
        ("k,v a,1 b,2 b,2", "1 row added"),
        ("k,v", "2 rows removed"),
        ("k,v a,1.0000000000001 b,2", "1 cell changed by less than one part in a billion"),
    ],
)
def test_no_difference_goes_unsaid(compare, new, summary):
    assert compare("k,v a,1 b,2", new)[0] == summary


def test_a_damaged_file_is_named(compare):
    with pytest.raises(UserError, match="new, row 2: 1 fields"):
        compare("k,v a,1", "k,v a")


@pytest.mark.parametrize(
    ("old", "new", "pairs"),
    [
        (["A, Apr 1", "B, Apr 1"], ["B, June 15", "A, June 15"], {0: 1, 1: 0}),
        (["May 1", "May 1 to May 31 and from Sep 1"], ["Jul 1", "May 1"], {0: 1, 1: 0}),
        (["Decrease 10%", "Market 1"], ["Decrease 20%", "Market 2"], {}),
        (["A (preferred) (bold)", "B"], ["A", "B (preferred)"], {0: 0, 1: 1}),
        (["Bag of 3, Apr 1"], ["Bag of 4, Apr 1"], {}),
        (["March", "2025-04-01", "May 2024"], ["April", "2025-06-01", "May 2025"], {}),
    ],
)
def test_a_row_whose_opening_moved_is_the_same_row(old, new, pairs):
    assert paired_rows([(x,) for x in old], [(x,) for x in new]) == pairs


def test_rows_are_named_by_a_column_that_kept_its_values_before_a_result(compare):
    old, new = ("days,name,x 10,a,1 20,b,1 30,c,1", "days,name,x 10,a,1 30,b,1 40,c,1")
    assert compare(old, new) == [
        "2 cells changed (by up to 50%)",
        "name=b: days 20 -> 30 (+10, +50%)",
        "name=c: days 30 -> 40 (+10, +33.3%)",
    ]


def test_rows_are_not_named_by_a_rank(compare):
    old, new = "name,rank,x a,1,10 b,2,20 c,3,30", "name,rank,x b,1,20 c,2,30 d,3,40"
    assert compare(old, new)[:2] == [
        "2 cells changed (by up to 50%), 1 row added, 1 row removed",
        "name=b: rank 2 -> 1 (-1, -50%)",
    ]


def test_a_row_s_name_has_its_columns_in_the_table_s_order(compare):
    old = "year,age,n 2020,1,5 2020,2,4 2021,1,3 2021,2,2"
    assert compare(old, f"{old} 2022,1,1")[1] == "+ year=2022, age=1: n 1"


@pytest.mark.parametrize(("was", "now"), [("May", "June"), ("0", "50")])
def test_the_largest_change_speaks_only_for_cells_that_have_a_share(compare, was, now):
    lines = compare(f"name,y,x a,{was},100", f"name,y,x a,{now},101", ["name"])
    assert lines[0] == "2 cells changed (the largest percentage change is 1%)"
