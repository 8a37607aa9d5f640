"""Landings and reductions under each option, with their precision."""

from collections.abc import Mapping, Sequence
from copy import copy
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses import anglers
from fishmemo.analyses.harvest.options import regulations
from fishmemo.analyses.harvest.replay import Conduct, Replay
from fishmemo.analyses.harvest.rules import Regulation, uses
from fishmemo.models import survey

# Options are estimated in batches of about this many values, to bound the memory.
_BATCH = 500_000
# For fish and for pounds: the names of the landings and of their cut, and of the kill and its cut.
COLUMNS = {
    "fish": ("landings", "reduction", "kill", "kill_reduction"),
    "pounds": ("pounds", "pounds_reduction", "kill_pounds", "kill_pounds_reduction"),
}


def estimate(
    replay: Replay,
    options: pd.DataFrame,
    release_mortality: float,
    level: float,
    dominance_limit: float,
) -> pd.DataFrame:
    """Landings and reductions for each `option` (its row's label), overall and by mode and wave."""
    estimator = Estimator(replay, release_mortality, level, dominance_limit)
    return estimator.of(regulations(options), ["mode", "wave"]).join(options, on="option")


class Estimator:
    """Turns replays into estimates. `release_weight` is the pounds of a fish released today."""

    def __init__(
        self,
        replay: Replay,
        release_mortality: float,
        level: float,
        dominance_limit: float,
        release_weight: float | None = None,
    ) -> None:
        self.replay, self.mortality, self.level = replay, release_mortality, level
        self.dominance_limit, self.release_weight = dominance_limit, release_weight
        rows = replay.rows
        self._landed = rows[["kept", "pounds"]].to_numpy(dtype=float).T
        released = rows["released"].to_numpy(dtype=float)
        each = np.nan if release_weight is None else release_weight
        self._released = np.array([released, np.where(released > 0, released * each, 0)])

    def of(
        self, options: Mapping[Any, Regulation], by: Sequence[str] = (), yearly: bool = False
    ) -> pd.DataFrame:
        """A row for each `option` and `group`, with `by` as `all` or a column of the records.

        Amounts are over all years together, or a mean of the years. A group that landed nothing
        is left out.
        """
        replay, conduct = self.replay, self.replay.conduct
        replay.check_sizes(list(options.values()))
        moving = (
            bool(conduct.effort_shift)
            or conduct.no_targeting
            or uses(options.values(), "no_targeting")
        )
        sample = _Sample(replay, by, yearly, len(replay.rows) if moving else replay.landing)
        names, size = list(options), max(1, _BATCH // sample.varying)
        bases = [
            (sample.fixed(landed), sample.fixed(landed + self.mortality * released))
            for landed, released in zip(self._landed, self._released, strict=True)
        ]
        parts = []
        for start in range(0, len(names), size):
            batch = [options[name] for name in names[start : start + size]]
            saved = np.zeros((2, len(batch), sample.varying))
            for place, rules in enumerate(batch):
                np.subtract(
                    replay.before, replay.after(rules), out=saved[:, place, : replay.landing]
                )
            gone = np.array([1 - replay.trips_made(rules) for rules in batch]) if moving else None
            columns: dict[str, np.ndarray] = {}
            for unit in range(2):
                columns |= self._columns(sample, unit, saved[unit], gone, *bases[unit])
            parts.append(columns)
        joined = {name: np.hstack([part[name] for part in parts]).ravel() for name in parts[0]}
        keys = sample.groups.merge(pd.DataFrame({"option": names}), how="cross")
        table = pd.concat([keys, pd.DataFrame(joined)], axis=1)
        landing = np.repeat(bases[0][0][0].ravel() > 0, len(names))
        return self._finished(table[landing].reset_index(drop=True))

    def status_quo(self, by: Sequence[str] = ()) -> pd.DataFrame:
        """Yearly means of the catch as it was, against the rules or not, by `group`."""
        (replay := copy(self.replay)).conduct = Conduct()
        (estimator := copy(self)).replay = replay
        return estimator.of({0: []}, by, yearly=True).set_index("group")

    def _columns(
        self,
        sample: "_Sample",
        unit: int,
        saved: np.ndarray,
        gone: np.ndarray | None,
        landings: Any,
        kill: Any,
    ) -> dict[str, np.ndarray]:
        amount, cut, killed, kill_cut = list(COLUMNS.values())[unit]
        weighted, m = sample.weighted(saved), self.mortality
        moments = sample.domains.moments(weighted)
        columns = self._change(amount, cut, weighted, moments, landings)
        if gone is None:
            columns |= self._change(killed, kill_cut, weighted, moments, kill, 1 - m)
        else:
            caught = self._landed[unit] + self._released[unit]
            spared = sample.weighted((1 - m) * saved + m * gone * caught)
            columns |= self._change(killed, kill_cut, spared, sample.domains.moments(spared), kill)
        lost = (
            0
            if gone is None
            else sample.domains.moments(sample.weighted(gone * self._landed[unit]))[0]
        )
        columns[("added_dead_releases", "added_dead_pounds")[unit]] = m * (moments[0] - lost)
        if unit == 0:
            left = landings[3][: len(weighted), None] - weighted
            columns["largest"] = sample.largest(left, columns[amount])
            columns["reduction_largest"] = sample.largest(weighted, moments[0])
            columns["parties"] = sample.parties(weighted > 1e-9)
        return columns

    def _change(
        self, amount: str, cut: str, saved: np.ndarray, moments: Any, base: Any, scale: float = 1
    ) -> dict[str, np.ndarray]:
        """What is left of a base and the share of it that is saved, which is a linearized ratio."""
        whole, whole_variance, slopes, _ = base
        part, variance, both = scale * moments[0], scale**2 * moments[1], scale * (slopes @ saved)
        with np.errstate(divide="ignore", invalid="ignore"):
            share = (part / whole).round(14)
            left = whole * (1 - share)
            se = (
                np.sqrt(np.maximum(variance - 2 * share * both + share**2 * whole_variance, 0))
                / whole
            )
            pse = np.sqrt(np.maximum(variance - 2 * both + whole_variance, 0)) / np.where(
                left > 0, left, np.nan
            )
            se = np.where(share * (1 - share) == 0, 0, se)
            lower, upper = survey.share_interval(share, se, self.level)
        spread = survey.lognormal_spread(np.nan_to_num(pse), self.level)
        return {
            amount: left,
            f"{amount}_lower": left / spread,
            f"{amount}_upper": left * spread,
            f"{amount}_pse": pse,
            cut: share,
            f"{cut}_lower": lower,
            f"{cut}_upper": upper,
            f"{cut}_se": se,
        }

    def _finished(self, table: pd.DataFrame) -> pd.DataFrame:
        table = table.rename(columns={"landings_pse": "pse"})
        table["reduction_pse"] = table["reduction_se"] / table["reduction"].abs().replace(0, np.nan)
        return table.assign(
            net_reduction=table["reduction"] * (1 - self.mortality),
            dead_releases=table["kill"] - table["landings"],
            dead_release_pounds=table["kill_pounds"] - table["pounds"],
            flags=anglers.flags(table["pse"], table["largest"], self.dominance_limit),
            reduction_flags=anglers.flags(
                table["reduction_pse"], table["reduction_largest"], self.dominance_limit
            ),
        )


class _Sample:
    """The replay's rows as weighted records again, in the groups that are to be estimated."""

    def __init__(self, replay: Replay, by: Sequence[str], yearly: bool, varying: int) -> None:
        from scipy.sparse import csr_array

        rows = replay.rows
        record = (
            rows.groupby(["record", "month"] if "month" in by else "record", sort=False)
            .ngroup()
            .to_numpy()
        )
        records = rows.iloc[np.unique(record, return_index=True)[1]]
        weight = rows["yearly" if yearly else "weight"].to_numpy()
        self._all = csr_array((weight, (record, np.arange(len(rows)))))
        self.varying, count = varying, record[:varying].max() + 1
        self._some = self._all[:count, :varying]
        keys, groups = [("all", "all")], [np.zeros(len(records), dtype=int)]
        for name in by:
            codes, values = pd.factorize(records[name], sort=True, use_na_sentinel=False)
            groups.append(codes + len(keys))
            keys += [(name, "not known" if pd.isna(value) else value) for value in values]
        self.groups = pd.DataFrame(keys, columns=["by", "group"], dtype=object)
        self.domains = survey.Domains(records, groups, count)
        party = records["party"].to_numpy()
        self._parties = [
            csr_array(
                (np.ones(len(some), dtype=bool), (pd.factorize(party[some])[0], some)),
                shape=(len(some), count),
            )
            for some in self.domains.members
        ]

    def fixed(self, values: np.ndarray) -> tuple[Any, ...]:
        weighted = self._all @ values
        return *self.domains.fixed(weighted), weighted

    def weighted(self, values: np.ndarray) -> np.ndarray:
        """A row for each record, from a row for each option."""
        return np.asarray(self._some @ values.T)

    def largest(self, values: np.ndarray, totals: np.ndarray) -> np.ndarray:
        """The share of each total that its largest record supplies."""
        most = np.array([values[some].max(axis=0, initial=0) for some in self.domains.members])
        return np.asarray(most / np.where(totals > 0, totals, np.inf))

    def parties(self, losing: np.ndarray) -> np.ndarray:
        return np.array([np.count_nonzero(some @ losing, axis=0) for some in self._parties])
