import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fishmemo.models import savings
from fishmemo.models.age_length import catch_index
from fishmemo.models.slots import in_slot


def options(*rows):
    return pd.DataFrame(rows, columns=savings.OPTION, dtype=float)


def test_a_slot_includes_its_minimum_and_not_its_maximum():
    assert list(in_slot([13, 14, 26, 27], 14, 27)) == [False, True, True, False]
    assert in_slot([1, 99], None, np.nan).all()


def test_bag_saving_matches_vaughan_and_carmichael_table_4a():
    retained = options((1, 14, 27), (None, 14, 27)).assign(fish=[1516, 2848])
    assert savings.bag_savings(retained)["saving"].item() == pytest.approx(0.468, abs=5e-4)


def test_a_slot_with_no_fish_saves_nothing_by_bag():
    retained = options((1, 14, 15), (None, 14, 15)).assign(fish=0)
    assert savings.bag_savings(retained)["saving"].item() == 0


@given(st.lists(st.integers(1, 6), min_size=1))
def test_trips_are_recovered_from_the_fish_kept_under_each_bag(catches):
    kept = pd.Series({bag: sum(min(bag, n) for n in catches) for bag in range(1, 7)})
    assert list(savings.trips_by_catch(kept)) == [catches.count(n) for n in range(1, 7)]


def test_f_is_split_in_proportion_to_catch():
    catch = pd.DataFrame({"a": [30, 0], "b": [10, 0]})
    assert savings.split_by_gear(pd.Series([0.4, 0]), catch).to_numpy().tolist() == [
        pytest.approx([0.3, 0.1]),
        [0, 0],
    ]


def test_adjusted_f_by_hand():
    lengths = pd.Index([10, 20])
    key = pd.DataFrame([[1, 0], [0.5, 0.5]], lengths, [1, 2])
    catch = catch_index(pd.Series([1, 2], lengths), key)
    saved = savings.savings_by_length(options((1, 20, None)), lengths, inside=0.2, outside=1)
    # Half of age 1 is undersized, so 0.6 is saved; 0.2 of age 2; nine in ten survive release.
    result = savings.adjusted_f(pd.Series([1.0, 2.0], [1, 2]), catch, 0.9 * saved)
    assert list(result.iloc[0]) == pytest.approx([0.46, 1.64])


def test_least_restrictive_drops_only_what_another_option_relaxes():
    rows = options((1, 14, 24), (3, 14, 24), (5, 14, 23), (1, 17, None), (1, 18, 27))
    assert list(savings.least_restrictive(rows).index) == [1, 2, 3]
