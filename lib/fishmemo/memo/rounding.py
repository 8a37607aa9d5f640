"""Notice when a table's printed numbers do not add up, although its values do."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import combinations

import numpy as np
import pandas as pd

NOTE = "Sums and differences are taken before rounding."

_NUMBER = re.compile(r"[-+]?\d+(\.\d+)?")
# In a wider table the columns are ages or years, and the search would be slow.
_MOST_COLUMNS = 12


def looks_off(data: pd.DataFrame, printed: Mapping[str, Sequence[str]]) -> bool:
    """Whether a column is the sum of two others, or of a run of them, but not as `printed`."""
    names = [name for name in printed if data[name].dtype.kind in "fiu"]
    if not 3 <= len(names) <= _MOST_COLUMNS:
        return False
    values = data[names].to_numpy(float, na_value=np.nan, copy=True)
    values[np.isinf(values)] = np.nan
    pairs = list(combinations(range(len(names)), 2))
    for terms in [*map(list, pairs), *(list(range(a, b + 1)) for a, b in pairs if b > a + 1)]:
        sums = values[:, terms].sum(axis=1, keepdims=True)
        known = ~np.isnan(values + sums)
        exact = np.isclose(values, sums, rtol=1e-9, atol=1e-12)
        for total in set(np.flatnonzero((exact == known).all(axis=0)).tolist()) - set(terms):
            for row in np.flatnonzero(known[:, total]).tolist():
                shown = [_number(printed[names[position]][row]) for position in (total, *terms)]
                if None not in shown and shown[0] != sum(x or 0 for x in shown[1:]):
                    return True
    return False


def _number(text: str) -> Decimal | None:
    bare = text.replace("\u2212", "-").replace(",", "").strip("$%")
    return Decimal(bare) if _NUMBER.fullmatch(bare) else None
