import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fishmemo.models import growth_fit, mortality, per_recruit, reference_points
from fishmemo.models.age_length import catch_at_age
from fishmemo.models.growth import VonBertalanffy
from fishmemo.models.per_recruit import LifeHistory
from fishmemo.models.vpa import murphy_vpa
from fishmemo.models.weighting import mean_age_residuals, sdsr_limit
from support import SHARED, needs_shared


def textbook(name, **options):
    return pd.read_csv(SHARED / "textbook" / f"{name}.csv", **options)


def test_catch_curve_matches_miranda_and_bettoli():
    catch = pd.Series([162, 110, 55, 41, 20, 14, 7, 5], index=range(3, 11))
    curve = mortality.catch_curve(catch)
    assert (curve.z, curve.se) == pytest.approx((0.5112218, 0.0156099), abs=5e-8)
    assert mortality.chapman_robson_survival(catch) == pytest.approx(0.579858, abs=5e-7)


def test_pauly_matches_fsa():
    assert mortality.pauly_mortality(12.93, 0.23, 17) == pytest.approx(0.685224, abs=5e-7)


def test_tags_give_back_the_f_of_fish_marked_all_through_a_year():
    at_large = (np.arange(10_000) + 0.5) / 10_000
    caught = (0.6 / 1.0 * (1 - np.exp(-1.0 * at_large))).mean()
    assert mortality.f_from_tags(1000, 1000 * 0.9 * caught * 0.5, 1.0, 0.1, 0.5) == pytest.approx(
        0.6
    )


@needs_shared
def test_growth_matches_kimura_females():
    fish = textbook("kimura").query("sex == 'F'")
    curve = growth_fit.fit_single(fish["age"], fish["length"]).curve
    assert (curve.linf, curve.k, curve.t0) == pytest.approx(
        (61.2333, 0.296254, -0.057263), rel=1e-4
    )


@needs_shared
def test_red_drum_growth_matches_fsa_and_the_double_curve_finds_the_best_optimum():
    fish = textbook("red_drum_growth")
    single = growth_fit.fit_single(fish["age"], fish["fl"])
    assert (single.curve.linf, single.curve.k, single.curve.t0) == pytest.approx(
        (1007.749, 0.315933, -0.380595), rel=1e-4
    )
    assert single.rss == pytest.approx(2_833_188, abs=1)
    assert growth_fit.fit_double(fish["age"], fish["fl"]).rss <= 2_664_100


def test_a_double_curve_is_continuous_and_is_recovered_from_its_own_lengths():
    truth, ages = VonBertalanffy(1152.6, 0.25, -0.37, 0.04, -34.98), np.arange(0.5, 40)
    assert truth.transition == pytest.approx(6.22, abs=0.005)
    assert np.ptp(truth.length(truth.transition + np.array([-1e-9, 1e-9]))) < 1e-5
    assert vars(growth_fit.fit_double(ages, truth.length(ages)).curve) == pytest.approx(
        vars(truth), rel=1e-4
    )


@pytest.mark.parametrize("lengths", [[10, 20, 30, 40, 50], [30] * 5, [50, 40, 30, 20, 10]])
def test_lengths_that_never_level_off_give_no_curve(lengths):
    with pytest.raises(growth_fit.FitError):
        growth_fit.fit_single([1, 2, 3, 4, 5], lengths)


@needs_shared
def test_the_age_length_key_matches_quinn_and_deriso():
    table = textbook("alkdata", index_col="len")
    ages = catch_at_age(table.pop("nl"), table)
    assert (ages / ages.sum()).tolist()[:4] == pytest.approx(
        [0.000305, 0.021304, 0.162448, 0.092567], abs=5e-7
    )


@needs_shared
def test_reference_points_match_gabriel_haddock():
    table = textbook("haddock_per_recruit", index_col="age")
    life = LifeHistory(
        pd.Series(0.2, table.index), table["ssbwgt"] * table["pmat"], 0.1667, fishing_time=0.2
    )
    slopes = [
        reference_points.f_at_slope(table["partial"], life, table["ssbwgt"], x) for x in (0.1, 0)
    ]
    assert slopes == pytest.approx([0.196, 0.335], abs=0.001)
    levels = [reference_points.f_at_spr(table["partial"], life, spr) for spr in (0.3, 0.4)]
    assert levels == pytest.approx([0.28778, 0.20313], abs=2e-5)


def test_a_lone_plus_group_has_spr_m_over_z_and_no_fmax():
    life = LifeHistory(pd.Series([0.2]), pd.Series([1.0]), plus_group=True)
    half = -np.log(1 - 2 * (1 - np.exp(-0.2))) - 0.2
    assert reference_points.f_at_spr(pd.Series([1.0]), life, 0.5) == pytest.approx(half, abs=1e-6)
    assert np.isnan(reference_points.f_at_slope(pd.Series([1.0]), life, pd.Series([1.0]), 0))


@needs_shared
def test_vpa_matches_the_whiting_example():
    table = textbook("whiting_vpa", index_col="age")
    found = murphy_vpa(table["catch"], pd.Series(0.2, table.index), 6, 0.5)
    assert found["f"].tolist() == pytest.approx(table["F_vpa"].tolist(), abs=1e-4)
    assert found["n"].tolist() == pytest.approx(table["N_vpa"].tolist(), rel=1e-4)


@given(st.lists(st.floats(0.01, 1.5), min_size=5, max_size=5), st.integers(0, 4))
def test_vpa_recovers_a_cohort_from_any_starting_age(rates, start):
    f, m = pd.Series(rates), pd.Series(0.3, range(5))
    n = 1e6 * np.exp(-(f + m).cumsum().shift(fill_value=0))
    found = murphy_vpa(n * f / (f + m) * (1 - np.exp(-f - m)), m, start, f[start])
    assert found["f"].tolist() == pytest.approx(rates, rel=1e-5)


def test_the_forward_vpa_has_no_root_when_the_catch_exceeds_the_fish():
    found = murphy_vpa(pd.Series([100.0, 500, 5]), pd.Series(0.2, range(3)), 0, 1.0)
    assert found["f"].isna().tolist() == [False, True, True]


def test_ricker_yield_with_no_growth_is_baranovs():
    life, f = (
        LifeHistory(pd.Series([0.2] * 3), pd.Series([1.0] * 3)),
        pd.DataFrame([[0.5, 0.3, 0.0]]),
    )
    weight = pd.Series([2.0] * 3)
    assert per_recruit.ricker_yield(f, life, weight)[0] == pytest.approx(
        per_recruit.yield_per_recruit(f, life, weight)[0]
    )


def test_recovery_runs_from_the_old_spr_to_the_new_one_age_at_a_time():
    life = LifeHistory(pd.Series([0.2] * 3), pd.Series([0.0, 0.0, 1.0]))
    path = per_recruit.recovery(pd.Series([1.0, 2.0]), pd.Series([0.1, 0.2]), life, 3)
    assert np.log(path).tolist() == pytest.approx([-3, -1.2, -0.3, -0.3])


def test_a_cohort_meets_each_years_f_and_then_the_last():
    f = pd.DataFrame([[1, 2, 3], [4, 5, 6]])
    assert per_recruit.along_cohorts(f).values.tolist() == [[1, 5, 6], [4, 5, 6]]


def test_sdsr_limits_match_asmfc_table_28():
    assert sdsr_limit([6, 12, 23]).tolist() == pytest.approx([1.49, 1.34, 1.24], abs=0.005)


@needs_shared
def test_francis_multiplier_matches_gulf_of_maine_haddock():
    table = textbook("francis_gom_haddock").query("n > 0")
    observed, predicted = (table.filter(like=kind).to_numpy() for kind in ("obs", "pred"))
    assert 1 / mean_age_residuals(observed, predicted, table["n"].to_numpy()).var(
        ddof=1
    ) == pytest.approx(0.646094, abs=5e-7)
