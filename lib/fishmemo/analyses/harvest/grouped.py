"""The replay's rows as survey records again, in the groups that are to be estimated."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from fishmemo.analyses.harvest.replay import Replay
from fishmemo.models import survey
from fishmemo.models.harvest import Array


class Base(NamedTuple):
    """An amount under the status quo, from which options save a part.

    `total` and `variance` have a row for each group. `covariances`, times a saving on each record,
    gives each group's covariance of that saving with the amount. `by_record` is weighted.
    """

    total: Array
    variance: Array
    covariances: Any
    by_record: Array


class Saving(NamedTuple):
    """What some options save, with a column for each. `by_record` is weighted.

    If only a share of these amounts is saved, `factor` is that share.
    """

    total: Array
    variance: Array
    by_record: Array
    factor: float = 1


class GroupedSample:
    """`groups` has a row for all the records, and one for each value of each column in `by`.

    Options change only the first `changing_rows` of the replay's rows.
    """

    def __init__(self, replay: Replay, by: Sequence[str], yearly: bool, changing_rows: int) -> None:
        from scipy.sparse import csr_array

        rows = replay.rows
        # An undated record lies in two months, so by month it is two records.
        keys = ["record", "month"] if "month" in by else ["record"]
        record = rows.groupby(keys, sort=False).ngroup().to_numpy()
        records = rows.iloc[np.unique(record, return_index=True)[1]]
        changing_records = record[:changing_rows].max() + 1
        weight = rows["yearly" if yearly else "weight"].to_numpy()
        self.changing_rows = changing_rows
        self._weights = csr_array((weight, (record, np.arange(len(rows)))))
        self._changing_weights = self._weights[:changing_records, :changing_rows]

        self.groups, group_numbers = _groups(records, by)
        self._domains = survey.Domains(records, group_numbers, changing_records)
        # For each group, a matrix with a row for each party that marks the party's records.
        self._parties = []
        for members in self._domains.members:
            party = pd.factorize(records["party"].to_numpy()[members])[0]
            marks = np.ones(len(members), dtype=bool)
            shape = (len(members), changing_records)
            self._parties.append(csr_array((marks, (party, members)), shape=shape))

    def base(self, by_row: Array) -> Base:
        """The estimate of an amount on every row."""
        by_record = self._weights @ by_row
        return Base(*self._domains.fixed(by_record), by_record)

    def saving(self, by_row: Array) -> Saving:
        """The estimates of an array by option and changing row."""
        by_record = np.asarray(self._changing_weights @ by_row.T)
        return Saving(*self._domains.moments(by_record), by_record)

    def totals(self, by_record: Array) -> Array:
        return self._domains.moments(by_record)[0]

    def largest_share(self, by_record: Array, totals: Array) -> Array:
        """The share of each total that its largest record supplies."""
        largest = [by_record[members].max(axis=0, initial=0) for members in self._domains.members]
        return np.asarray(np.array(largest) / np.where(totals > 0, totals, np.inf))

    def count_parties(self, chosen: np.ndarray) -> np.ndarray:
        """By group and option, how many parties have any of the chosen records."""
        return np.array([np.count_nonzero(marks @ chosen, axis=0) for marks in self._parties])


def _groups(records: pd.DataFrame, by: Sequence[str]) -> tuple[pd.DataFrame, list[np.ndarray]]:
    """The groups, and for each way of grouping, each record's row among them."""
    names, numbers = [("all", "all")], [np.zeros(len(records), dtype=int)]
    for column in by:
        codes, values = pd.factorize(records[column], sort=True, use_na_sentinel=False)
        numbers.append(codes + len(names))
        names += [(column, "not known" if pd.isna(value) else value) for value in values]
    return pd.DataFrame(names, columns=["by", "group"], dtype=object), numbers
