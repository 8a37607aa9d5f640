"""Groups of a table's rows that add up other groups, and so would be counted twice."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
import pandas as pd

from fishmemo.inputs.table import refuse_rows

# "All other gears" and "Trap and pot combined" are ordinary groups, and do not match.
_NAME_OF_A_SUM = re.compile(
    r".*\b(sub ?-?)?totals?\b.*|(all|both)\b(?! (other|remaining)).*"
    r"|\w+ ?-?wide|overall|combined|sum",
    re.IGNORECASE,
)
_STARTS_AS_TOTAL = re.compile(r"(grand |sub ?-?)?totals?\b|sum$", re.IGNORECASE)
# A sum may differ from its parts by this share, besides any rounding to whole units.
_TOLERANCE = 0.002
# It must hold in this share of the cells. The others may have a slip, or lack a confidential part.
_MOST_CELLS = 0.75
# Amounts that agree only through their rounding show nothing, unless they are this many times it.
_TIMES_THE_ROUNDING = 20
# In fewer cells than this, one group may equal the sum of some others by chance.
_FEWEST_CELLS = 3
# A sum of only some groups is sought in tables of at most this many groups and cells.
_MOST_GROUPS, _MOST_TO_SEARCH = 60, 5_000
# With at most this many groups to choose from, every set of them is tried.
_MOST_TO_COMBINE = 10


def is_called_total(name: str) -> bool:
    return bool(_NAME_OF_A_SUM.fullmatch(name))


def subtotals(
    rows: pd.DataFrame, column: str, keys: Sequence[str], amount: str
) -> dict[str, list[str]]:
    """Each value of `column` whose `amount` is the sum of some others', with those others.

    The `keys` name a cell, such as a year and a month. A name such as `All` or `Hook subtotal` is
    enough, if it shares a cell with other groups. If its arithmetic shows no parts, all those are.
    """
    sums = rows.groupby([*keys, column], dropna=False, observed=True)[amount].sum(min_count=1)
    cell = sums.groupby(list(keys), dropna=False, observed=True).ngroup().to_numpy()
    long = pd.DataFrame(
        {"cell": cell, "group": sums.index.get_level_values(column), "own": sums.to_numpy()}
    ).dropna(subset="group")
    # A cell with an amount that is withheld shows no arithmetic.
    known = long[~long["cell"].isin(long["cell"][long["own"].isna()])]
    return _by_name(long) | _sums_of_some(known) | _sums_of_all(known)


def _by_name(long: pd.DataFrame) -> dict[str, list[str]]:
    found = {}
    for name in filter(is_called_total, long["group"].unique()):
        beside = long["group"][long["cell"].isin(long["cell"][long["group"] == name])]
        if others := [other for other in beside.unique() if not is_called_total(other)]:
            found[name] = others
    return found


def _rounding(amounts: pd.Series) -> float:
    """The most by which each amount may have been rounded: half of the unit that all share."""
    return next((unit / 2 for unit in (1000, 100, 10, 1) if (amounts % unit == 0).all()), 0.0)


def _agreement(own: np.ndarray, total: np.ndarray, rounding: np.ndarray | float) -> np.ndarray:
    """Whether each amount equals a sum, too closely for their rounding alone to explain it."""
    gap = np.abs(own - total)
    within_rounding = (gap <= rounding) & (total > _TIMES_THE_ROUNDING * rounding)
    return np.asarray((gap <= _TOLERANCE * total) | within_rounding)


def _sums_of_all(long: pd.DataFrame) -> dict[str, list[str]]:
    """The groups that equal the sum of all the others. This is quick on a table of any size."""
    own = long["own"]
    rest = own.groupby(long["cell"]).transform("sum") - own
    parts = (own > 0).groupby(long["cell"]).transform("sum") - (own > 0)
    agrees = _agreement(own.to_numpy(), rest.to_numpy(), _rounding(own) * (parts.to_numpy() + 1))
    # One group that equals one other is no sum.
    cells = long.assign(agrees=agrees, adds_up=agrees & (parts > 1))[rest > 0]
    share = cells.groupby("group")["agrees"].mean()
    sums = cells[cells["adds_up"]].groupby("group")["own"]
    # Two cells are enough if their amounts are large and not round, which chance seldom gives.
    is_fine = (sums.min() > 1 / _TOLERANCE) & (_rounding(own) <= 0.5)
    is_shown = (sums.size() >= _FEWEST_CELLS) | ((sums.nunique() > 1) & is_fine)
    groups = sorted(long["group"].unique())
    return {
        name: [other for other in groups if other != name]
        for name in is_shown.index[is_shown]
        if share[name] >= _MOST_CELLS
    }


def _sums_of_some(long: pd.DataFrame) -> dict[str, list[str]]:
    """The groups that equal the sum of only some others, as a coast does among all the states."""
    if not 3 < long["group"].nunique() <= _MOST_GROUPS or long["cell"].nunique() > _MOST_TO_SEARCH:
        return {}
    wide, rounding = (
        long.pivot_table("own", "cell", "group", fill_value=0.0),
        _rounding(long["own"]),
    )
    found: dict[str, list[str]] = {}
    # The smallest first, so that a sum of sums is tried against the groups that they all add up.
    for name in wide.sum().sort_values().index:
        cells = wide[wide[name] > 0]
        own, others = cells[name].to_numpy(), cells.drop(columns=[name, *found])
        is_smaller = others.le(own * (1 + _TOLERANCE), axis=0).mean() >= _MOST_CELLS
        others = others.loc[:, is_smaller & others.any()]
        for chosen in _subsets(others.to_numpy(), own) if len(own) >= _FEWEST_CELLS else ():
            parts = others.to_numpy()[:, chosen]
            agrees = _agreement(own, parts.sum(axis=1), rounding * (len(chosen) + 1))
            if agrees.mean() >= _MOST_CELLS and _is_evidence(parts[agrees]):
                found[name] = others.columns[chosen].tolist()
                break
    return found


def _subsets(others: np.ndarray, own: np.ndarray) -> Iterator[list[int]]:
    """Every set of the columns or, if they are many, the set that least squares points to."""
    count = others.shape[1]
    if count > _MOST_TO_COMBINE:
        yield np.flatnonzero(np.linalg.lstsq(others, own)[0] > 0.5).tolist()
        return
    for size in range(2, count + 1):
        yield from map(list, combinations(range(count), size))


def _is_evidence(parts: np.ndarray) -> bool:
    """Not if the parts all rise and fall together, since such groups can be summed in many ways."""
    several = parts[(parts > 0).sum(axis=1) > 1]
    if len(several) < _FEWEST_CELLS:
        return False
    shares = several / several.sum(axis=1, keepdims=True)
    return bool(np.ptp(shares, axis=0).max() > 5 * _TOLERANCE)


def refuse_named_totals(names: pd.Series, column: str, file: str) -> None:
    """Raise one error for the rows whose name starts with `Total`. It quotes no cell."""
    called = [name for name in names.dropna().unique() if _STARTS_AS_TOTAL.match(name)]
    refuse_rows(names.isin(called), file, column, '"Total" adds up other rows. Remove it')


def refuse_subtotals(
    rows: pd.DataFrame, column: str, keys: Sequence[str], amount: str, file: str
) -> None:
    """Raise one error for the rows that are called a total, or are one. It quotes no cell."""
    refuse_named_totals(rows[column], column, file)
    if rows[column].nunique() > 1:
        problem = f'its "{amount}" adds up other rows, and would count twice. Remove it'
        refuse_rows(rows[column].isin(subtotals(rows, column, keys, amount)), file, column, problem)
