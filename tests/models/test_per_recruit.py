import math

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fishmemo.models.growth import linear_von_bertalanffy
from fishmemo.models.per_recruit import LifeHistory, escapement, static_spr

AGES = [1, 2, 3]
LIFE = LifeHistory(pd.Series(math.log(2), AGES), pd.Series([0.0, 1.0, 4.0], AGES))
rates = st.lists(st.floats(0, 3), min_size=3, max_size=3)


def test_escapement_matches_vaughan_and_carmichael_southern_status_quo():
    f_at_age = pd.DataFrame([[0.141, 0.459, 0.584, 0.592, 0.361]], columns=range(1, 6))
    assert escapement(f_at_age, 4)[0] == pytest.approx(0.17, abs=0.005)


def test_spr_by_hand():
    # Unfished: 1/2 + 4/4. With half of the fish caught at age 2: 1/2 + 4/8.
    f_at_age = pd.DataFrame([[0, math.log(2), 9]], columns=AGES)
    assert static_spr(f_at_age, LIFE)[0] == pytest.approx(1 / 1.5)


def test_spawning_at_the_end_of_the_year_follows_that_years_fishing():
    late = LifeHistory(LIFE.natural_mortality, LIFE.reproduction, spawning_time=1.0)
    assert static_spr(pd.DataFrame([[0, math.log(2), 0]], columns=AGES), late)[0] == pytest.approx(
        0.5
    )


@given(rates, rates)
def test_spr_is_one_without_fishing_and_falls_with_it(f, more):
    rows = [[0, 0, 0], f, [a + b for a, b in zip(f, more, strict=True)]]
    none, some, most = static_spr(pd.DataFrame(rows, columns=AGES), LIFE)
    assert none == pytest.approx(1)
    assert most <= some + 1e-12 <= none + 2e-12


def test_growth_by_hand():
    length = linear_von_bertalanffy(pd.Index([0, 2]), b0=10, b1=1, k=math.log(2), t0=1)
    assert list(length) == pytest.approx([0, 6])
