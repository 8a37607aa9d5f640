"""Groups of a table's rows that add up other groups, and so would be counted twice."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from fishmemo.inputs import footers
from fishmemo.inputs.table import refuse_rows

_ALL = re.compile(r"(all|both)\b.*|.*\b(combined|totals?)\b.*|overall|coastwide", re.IGNORECASE)
# Amounts that were rounded before they were saved add up only to within this share.
_ROUNDING = 0.002
# In fewer cells than this, one group may equal the sum of two others by chance.
_FEWEST_CELLS = 3
# A sum of only some of the groups is sought in tables of at most this many.
_MOST_GROUPS = 60


def subtotals(
    rows: pd.DataFrame, column: str, keys: Sequence[str], amount: str
) -> dict[str, list[str]]:
    """Each value of `column` whose `amount` is the sum of some others', with those others.

    The `keys` name a cell, such as a year and a month. The sum must hold in every cell that has
    both. A name such as `All` needs only to be no less than the rest.
    """
    sums = rows.groupby([*keys, column], dropna=False, observed=True)[amount].sum(min_count=1)
    cell = sums.groupby(list(keys), dropna=False, observed=True).ngroup().to_numpy()
    long = pd.DataFrame(
        {"cell": cell, "group": sums.index.get_level_values(column), "own": sums.to_numpy()}
    )
    # A cell with an amount that is withheld shows nothing.
    long = long[~long["cell"].isin(long["cell"][long["own"].isna()])].dropna()
    found = _sums_of_all(long)
    return found or _sums_of_some(long)


def _sums_of_all(long: pd.DataFrame) -> dict[str, list[str]]:
    in_cell = long.groupby("cell")["own"]
    rest = in_cell.transform("sum") - long["own"]
    parts = (long["own"] > 0).groupby(long["cell"]).transform("sum") - (long["own"] > 0)
    slack = np.maximum(_ROUNDING * rest, _half_of_last_digit(long["own"]) * (parts + 1))
    tests = pd.DataFrame(
        {
            "equal": (long["own"] - rest).abs() <= slack,
            "no_less": long["own"] >= rest - slack,
            # Small whole numbers agree within their rounding too often to show anything.
            "telling": (parts > 1)
            & (((long["own"] - rest).abs() <= _ROUNDING * rest) | (rest > 20 * slack)),
        }
    )[rest > 0]
    by_group = tests.groupby(long["group"]).agg(
        {"equal": "all", "no_less": "all", "telling": "sum"}
    )
    is_named = np.array([bool(_ALL.fullmatch(name)) for name in by_group.index], dtype=bool)
    adds_up = by_group["equal"] & (by_group["telling"] >= _FEWEST_CELLS)
    groups = long["group"].unique().tolist()
    return {
        name: [other for other in groups if other != name]
        for name in by_group.index[adds_up | (is_named & by_group["no_less"])]
    }


def _half_of_last_digit(amounts: pd.Series) -> float:
    """The most by which rounding to whole numbers has moved each, if they are whole."""
    return 0.5 if (amounts % 1 == 0).all() else 0.0


def _sums_of_some(long: pd.DataFrame) -> dict[str, list[str]]:
    """Such as a coast's row among those of all the states.

    Groups that all rise and fall together can be summed in many ways, so they show nothing.
    """
    if not 3 < long["group"].nunique() <= _MOST_GROUPS:
        return {}
    wide = long.pivot_table("own", "cell", "group", fill_value=0.0)
    wide = wide.loc[:, wide.any()]
    found: dict[str, list[str]] = {}
    # The smallest first, so that a sum of sums is tried against the groups that they all add up.
    for name in wide.sum().sort_values().index:
        smaller = wide.columns[(wide <= wide[[name]].to_numpy() * (1 + _ROUNDING)).all()]
        others = wide[smaller.drop([name, *found], errors="ignore")]
        count = len(others.columns)
        if count < 2 or (wide[name] > 0).sum() < count + _FEWEST_CELLS:
            continue
        shares, _, rank, _ = np.linalg.lstsq(others, wide[name], rcond=_ROUNDING / 100)
        parts = others.loc[:, shares > 0.5]
        slack = _half_of_last_digit(long["own"]) * (parts.shape[1] + 1)
        agree = np.allclose(parts.sum(axis=1), wide[name], rtol=_ROUNDING, atol=slack)
        if agree and rank == count and parts.shape[1] > 1 and wide[name].median() > 20 * slack:
            found[name] = parts.columns.tolist()
    return found


def is_called_total(name: str) -> bool:
    return bool(footers.TOTAL.fullmatch(name) or _ALL.fullmatch(name))


def refuse_subtotals(
    rows: pd.DataFrame, column: str, keys: Sequence[str], amount: str, file: str
) -> None:
    """Raise one error for the rows that are called a total, or are one. It quotes no cell."""
    names = rows[column].dropna().unique().tolist()
    called = [name for name in names if footers.TOTAL.fullmatch(name)]
    refuse_rows(rows[column].isin(called), file, column, '"Total" adds up other rows. Remove it')
    if len(names) > 1:
        problem = f'its "{amount}" is the sum of other rows\', and would count twice. Remove it'
        refuse_rows(rows[column].isin(subtotals(rows, column, keys, amount)), file, column, problem)
