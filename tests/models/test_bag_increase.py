import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fishmemo.models import bag_increase as model
from fishmemo.models.season import Spread
from support import ROOT


def landed(anglers, kept, released, new_bag, method="by_trip", headboat=False, share=1.0, bag=5):
    party = pd.DataFrame(
        {"anglers": [anglers], "kept": kept, "released": released, "headboat": headboat}
    )
    return kept + model.extra_landings(party, bag, new_bag, method, share).item()


def test_the_source_example_of_three_anglers():
    assert [landed(3, 15, 5, bag) for bag in (5, 6, 7, 10)] == [15, 18, 20, 20]
    assert {landed(3, 12, 8, 10, method) for method in model.METHODS} == {12}


def test_the_source_example_of_a_headboat():
    assert model.anglers_at_bag(pd.DataFrame({"anglers": [50], "kept": [100]}), 5).item() == 20
    assert [landed(50, 100, 200, bag, "by_angler", True) for bag in (6, 9, 20)] == [120, 180, 180]
    assert landed(50, 100, 200, 20, "by_trip", True) == 100
    assert landed(50, 100, 200, 20, "selectivity", True, share=0.1) == pytest.approx(108)


def test_a_party_over_the_bag_keeps_its_fish_and_gains_only_up_to_the_new_bag():
    assert [landed(2, 13, 9, bag) for bag in (5, 6, 7)] == [13, 13, 14]


def test_rounded_shares_of_a_full_bag_still_hit_it():
    assert landed(3, 14.999999, 5, 6) == pytest.approx(18)


@given(
    st.integers(1, 60),
    st.integers(0, 400),
    st.integers(0, 400),
    st.integers(5, 15),
    st.booleans(),
    st.floats(0, 1),
)
def test_the_methods_are_ordered_rise_with_the_bag_and_conserve_fish(
    anglers, kept, released, bag, headboat, share
):
    now, low, high = (
        {m: landed(anglers, kept, released, b, m, headboat, share) for m in model.METHODS}
        for b in (5, bag, bag + 1)
    )
    assert all(kept == now[m] <= low[m] <= high[m] <= kept + released for m in model.METHODS)
    assert max(high["selectivity"], high["by_trip"]) <= high["by_angler"]


def test_appendix_table_2():
    stock = pd.read_csv(ROOT / "data/black-sea-bass-bag-increase/at_age.csv", index_col="age")
    releases = model.releases_at_age(stock, 4, 0.010565)
    assert releases[["legal", "undersized"]].sum().round().tolist() == [6_575, 12_763_919]
    assert model.share_legal(releases) == pytest.approx(0.000515, abs=5e-7)
    assert model.share_legal(model.releases_at_age(stock, 4)) == pytest.approx(0.0465, abs=5e-5)


def test_the_chance_of_legal_size_is_normal():
    chance = model.chance_of_legal_size(pd.Series([13.0, 15.0]), pd.Series([1.0, 2.0]), 13)
    assert chance.tolist() == pytest.approx([0.5, 0.841345], abs=1e-6)


def test_a_forecast_from_two_years_is_cauchy():
    # The logs have a standard deviation of ln(4) / sqrt(2), and a quarter lies beyond one scale.
    spread = Spread.of(np.array([[100.0], [400]]), np.zeros(1), 2)
    assert spread.chance_above(np.array([250]), 250 * 4 ** (0.75**0.5)) == pytest.approx(0.25)


def test_a_forecast_from_one_year_needs_a_sampling_error():
    exact, sampled = (Spread.of(np.array([[100.0]]), np.array([x]), 1) for x in (0, 0.1**2))
    # exp(1.96 * sqrt(2 * ln(1.01)))
    assert np.isnan(exact.scale) and sampled.factor(0.975) == pytest.approx(1.3185, abs=1e-4)
