import pandas as pd
import pytest

from fishmemo.models import survey


def design(strata, clusters, counts):
    return pd.DataFrame({"stratum": strata, "cluster": clusters, "clusters": counts})


def test_clusters_without_the_species_count_as_zeros():
    # Totals 4, 2 and 0: mean 2, squares 8, times 3/2.
    values = pd.DataFrame({"y": [1.0, 3.0, 2.0]})
    assert survey.variance_of_total(values, design("a", [1, 1, 2], 3))["y"] == pytest.approx(12)


def test_a_stratum_with_one_cluster_adds_its_squared_total():
    values = pd.DataFrame({"y": [4.0, 2.0, 5.0]})
    variance = survey.variance_of_total(values, design(["a", "a", "b"], [1, 2, 1], [2, 2, 1]))
    assert variance["y"] == pytest.approx(4 + 25)


def test_a_share_that_is_the_same_in_every_cluster_has_no_variance():
    whole = pd.Series([10.0, 30.0, 5.0])
    share = survey.share(pd.DataFrame({"y": 0.2 * whole}), whole, design("a", [1, 2, 3], 3))
    assert share.loc["y", ["estimate", "lower", "upper"]].tolist() == pytest.approx([0.2] * 3)


def test_the_error_of_a_share_is_that_of_its_linearized_residuals():
    # The share is 1/4, and the residuals are (2 - 1) / 8 and (0 - 1) / 8.
    share = survey.share(
        pd.DataFrame({"y": [2.0, 0.0]}), pd.Series([4.0, 4.0]), design("a", [1, 2], 2)
    )
    assert share.loc["y", "se"] == pytest.approx(0.25)
    assert 0 < share.loc["y", "lower"] < 0.25 < share.loc["y", "upper"] < 1


def test_the_score_interval_matches_newcombe_1998_for_81_of_263():
    bounds = survey.score_interval(81 / 263, pd.Series([2.0] * 263), 0.95)
    assert bounds == pytest.approx((0.2553, 0.3662), abs=5e-5)
