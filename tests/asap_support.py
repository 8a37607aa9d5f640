"""A small ASAP input file whose stock is known."""

import numpy as np


def asap_text(**changes):
    """A small ASAP file with no noise: a logistic fleet, and a mid-year index of biomass."""
    years, ages, m = 8, np.arange(1, 5), 0.2
    curve = 1 / (1 + np.exp((2.2 - ages) / 0.5))
    f = np.outer([0.3, 0.5, 0.8, 0.6, 0.4, 0.2, 0.3, 0.5], curve / curve.max())
    n = [np.array([900.0, 500, 300, 400])]
    for year, recruits in enumerate([1500, 600, 1100, 2000, 700, 900, 1300]):
        left = n[-1] * np.exp(-f[year] - m)
        n.append(np.array([recruits, left[0], left[1], left[2] + left[3]]))
    mean = np.array(n) * (1 - np.exp(-f - m)) / (f + m)
    catch, every = f * mean, np.ones((years, 1))
    unused = [[1, -1, 0, 1]]
    parts = {
        "size": [
            years,
            2001,
            4,
            1,
            1,
            1,
            *[m] * 32,
            0,
            0,
            *[0, 0.5, 1, 1] * years,
            1,
            *[*ages] * years,
            *[1] * (6 + years),
        ],
        "form": 2,
        "selectivity": [*unused * 4, [2, 1, 0, 1], [1, 1, 0, 1], *unused * 4],
        "ages": [1, 4, 4, 4, 1, 0, 0],
        "catch": np.c_[catch, catch @ ages],
        "discards": np.zeros(years * 9),
        "index settings": [1, 2, 1, -1, -1, 1, 1, 4, 1, 1],
        "index selectivity": unused * 10,
        "index": np.c_[2001 + np.arange(years), 0.01 * mean @ ages, 0.2 * every, mean, 50 * every],
        "phases": [1, 1, 1, 1, 1, -1, 1, -1],
        "weights": [
            *[1] * years,
            1,
            1,
            0,
            *[0.05] * years,
            *[0] * years,
            *[50] * years,
            *[0] * years,
        ],
        "priors": [0, 1, 0, 1, 0, 1, 0, 0, 1, 0, 1, 0, 1, 0, 1],
        "rest": [
            1,
            9,
            9,
            9,
            9,
            0.2,
            0.01,
            1,
            1000,
            1,
            5,
            0,
            0,
            1,
            2009,
            2009,
            -1,
            3,
            -99,
            1,
            *[0] * 9,
            -23456,
        ],
    }
    return (
        "\n".join(
            f"# {name}\n" + " ".join(map(str, np.ravel(x))) for name, x in (parts | changes).items()
        ),
        np.array(n),
        f,
    )
