"""Age-length keys, which have a row for each length class and a column for each age."""

import pandas as pd


def catch_index(length_frequency: pd.Series, key: pd.DataFrame) -> pd.DataFrame:
    """Share of a gear's catch in each length class (rows) and age (columns).

    The terms of Vaughan & Carmichael (2001), eq. 4.
    """
    return key.mul(length_frequency / length_frequency.sum(), axis=0)


def catch_at_age(catch_at_length: pd.Series, key: pd.DataFrame) -> pd.Series:
    """Catch by age, from an age-length key of shares or of counts. Each length needs its row.

    Catches are in fish. The key has a row for each length class and a column for each age.
    """
    rows = key.loc[catch_at_length.index[catch_at_length > 0]]
    return catch_at_length[rows.index] @ rows.div(rows.sum(axis=1), axis=0)
