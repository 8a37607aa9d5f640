import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fishmemo.errors import NotebookError
from fishmemo.formats import number, percent, runs
from fishmemo.memo.prose import fill
from fishmemo.render.contents import Contents
from fishmemo.render.markdown import Reader
from fishmemo.render.nodes import plain_text
from fishmemo.render.parsing import parse


def test_numbers():
    assert [number(-1234.5), number(-0.0004, 3), number(2.675, 2)] == ["−1,235", "0.000", "2.68"]
    assert percent(0.3215) == "32.2%"


@pytest.mark.parametrize(
    "value", [float("nan"), np.float64("inf"), None, pd.NA, [np.nan], pd.Series([1])]
)
@pytest.mark.parametrize("source", ["{{ x }}", "{{ x | percent }}"])
def test_a_missing_value_is_an_error(source, value):
    with pytest.raises(NotebookError):
        fill(source, {"x": value})


def test_math_code_and_labels_are_left_alone():
    kept = "$x^{{2}}$ `{{ a }}` {#eq-a}"
    assert (
        fill(kept + " from $5 to ${{ a }} and ${{ a }}", {"a": 7}) == kept + " from $5 to $7 and $7"
    )
    with pytest.raises(NotebookError, match="inside math"):
        fill("$F = {{ a }}$", {"a": 7})


def test_prose_from_a_parameter_cannot_reach_python():
    with pytest.raises(NotebookError, match="unsafe"):
        fill("{{ text | prose }}", {"text": "{{ text.__class__.__mro__ }}"})


@settings(max_examples=8)
@given(
    st.lists(
        st.text('ab1 #*_$@<>[]{}()`~^&|\\!.-+:=%"', min_size=1, max_size=8).filter(str.strip),
        min_size=30,
        max_size=30,
    )
)
def test_any_value_prints_as_typed(texts):
    blocks = read("\n\n".join(fill("{{ x }}", {"x": text}) for text in texts))
    assert [plain_text(block).split() for block in blocks] == [text.split() for text in texts]
    assert {block["t"] for block in blocks} == {"Para"}


def test_a_citation_that_starts_a_line_stays_in_its_paragraph():
    assert len(read("the tables of\n@asmfc2017. It")) == 1


def read(markdown):
    return parse(Reader(Contents()).prose(markdown), Contents())["blocks"]


@pytest.mark.parametrize(
    ("x", "expected"),
    [(0, "A\nnone\nZ"), (1, "A\none\nIn\n1\nZ"), (2, "A\nmany\nIn\ntwo\n1\n2\nZ")],
)
def test_a_mark_holds_for_its_line_or_alone_for_those_below(x, expected):
    source = (
        "A\n[[if x == 1]] one\n[[elif x]] many\n[[else]] none\n"
        "[[if x]]\nIn\n[[if x == 2]] two\n[[for n in range(x)]] {{ n + 1 }}\n[[end]]\nZ"
    )
    assert fill(source, {"x": x}).strip() == expected


def test_an_empty_table_and_a_missing_number_do_not_hold():
    values = {"empty": pd.DataFrame(), "full": pd.Series([0, 0]), "nan": float("nan")}
    assert fill("[[if empty]] a\n[[if full]] b\n[[if nan]] c", values).strip() == "b"


def test_each_side_of_a_condition_may_be_a_table_or_a_missing_number():
    values = {"none": pd.Series([], dtype=float), "some": pd.Series([0, 0]), "nan": float("nan")}
    source = "[[if none or some]] a\n[[if some and nan]] b\n[[if not none and not nan]] c"
    assert fill(source, values).split() == ["a", "c"]


@pytest.mark.parametrize(
    ("count", "total", "text"),
    [
        (0, 5, "no year"),
        (1, 1, "the one year"),
        (2, 2, "both years"),
        (1, 5, "one of the five years"),
        (12, 12, "all 12 years"),
    ],
)
def test_a_part_of_a_whole_reads_at_zero_one_and_many(count, total, text):
    assert fill('{{ n | out_of(total, "year") }}', {"n": count, "total": total}) == text


def test_a_run_of_years_names_a_repeated_year_once():
    assert runs([2026, 2026, 2027, 2027, 2029]) == "2026\u20132027 and 2029"
