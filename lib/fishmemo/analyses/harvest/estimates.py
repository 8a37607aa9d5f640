"""Landings and reductions under each option, with their precision."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses import anglers
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.analyses.harvest.rules import Regulation
from fishmemo.models import survey

# Options are estimated in batches of about this many values, to bound the memory.
_BATCH = 500_000
# For fish and for pounds: the names of the landings and of their cut, and of the kill and its cut.
COLUMNS = {
    "fish": ("landings", "reduction", "kill", "kill_reduction"),
    "pounds": ("pounds", "pounds_reduction", "kill_pounds", "kill_pounds_reduction"),
}


class Estimator:
    """Turns replays into estimates. `release_weight` is the pounds of a fish released today.

    `release_mortality` is one share, or one for each of the replay's `places`.
    """

    def __init__(
        self,
        replay: Replay,
        release_mortality: Any,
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
        self._by_place = np.ndim(release_mortality) > 0
        self._dying = release_mortality[replay.cell // 12] if self._by_place else release_mortality

    def of(
        self, options: Mapping[Any, Regulation | None], by: Sequence[str] = (), yearly: bool = False
    ) -> pd.DataFrame:
        """A row for each `option` and `group`, with `by` as `all` or a column of the records.

        Amounts are over all years together, or a mean of the years. A group that landed nothing
        is left out. An option of None is the status quo itself, lawful or not.
        """
        replay = self.replay
        given = [rules for rules in options.values() if rules is not None]
        replay.check_sizes(given)
        by_row = replay.moves(given) or self._by_place
        sample = _Sample(replay, by, yearly, len(replay.rows) if by_row else replay.landing)
        names, size = list(options), max(1, _BATCH // sample.varying)
        made = replay.trips_made([]) if replay.conduct.past else 1
        before = np.zeros_like(self._landed)
        before[:, : replay.landing] = replay.before
        releases = (self._landed + self._released) * made - before
        bases = [
            (sample.fixed(landed), sample.fixed(landed + self._dying * released))
            for landed, released in zip(before, releases, strict=True)
        ]
        parts = []
        for start in range(0, len(names), size):
            batch = [options[name] for name in names[start : start + size]]
            saved = np.zeros((2, len(batch), sample.varying))
            gone = np.zeros(saved.shape[1:]) if by_row else None
            for place, rules in enumerate(batch):
                if rules is not None:
                    saved[:, place, : replay.landing] = replay.before - replay.after(rules)
                if rules is not None and gone is not None:
                    gone[place] = made - replay.trips_made(rules)
            signed = np.array([rules is not None and replay.loosens(rules) for rules in batch])
            columns = {"signed": np.tile(signed, (len(sample.groups), 1))}
            for unit in range(2):
                columns |= self._columns(sample, unit, saved[unit], gone, *bases[unit], signed)
            parts.append(columns)
        joined = {name: np.hstack([part[name] for part in parts]).ravel() for name in parts[0]}
        keys = sample.groups.merge(pd.DataFrame({"option": names}), how="cross")
        table = pd.concat([keys, pd.DataFrame(joined)], axis=1)
        landing = np.repeat(bases[0][0][0].ravel() > 0, len(names))
        return self._finished(table[landing].reset_index(drop=True))

    def status_quo(self, by: Sequence[str] = ()) -> pd.DataFrame:
        """Yearly means of the status quo, against the rules or not, by `group`."""
        return self.of({0: None}, by, yearly=True).set_index("group")

    def _columns(
        self,
        sample: "_Sample",
        unit: int,
        saved: np.ndarray,
        gone: np.ndarray | None,
        landings: Any,
        kill: Any,
        signed: np.ndarray,
    ) -> dict[str, np.ndarray]:
        """`gone` is the share of each row's trips that are no longer made, if any can be."""
        amount, cut, killed, kill_cut = list(COLUMNS.values())[unit]
        weighted, m = sample.weighted(saved), self._dying
        moments = sample.domains.moments(weighted)
        columns = self._change(amount, cut, weighted, moments, landings, signed)
        if gone is None:
            columns |= self._change(killed, kill_cut, weighted, moments, kill, signed, 1 - m)
            added = m * moments[0]
        else:
            caught = self._landed[unit] + self._released[unit]
            spared = sample.weighted((1 - m) * saved + m * gone * caught)
            spared_moments = sample.domains.moments(spared)
            columns |= self._change(killed, kill_cut, spared, spared_moments, kill, signed)
            now_released = saved - gone * self._landed[unit]
            added = sample.domains.moments(sample.weighted(m * now_released))[0]
        columns[("added_dead_releases", "added_dead_pounds")[unit]] = added
        if unit == 0:
            left = landings[3][: len(weighted), None] - weighted
            changed = np.where(signed, abs(weighted), weighted) if signed.any() else weighted
            whole = sample.domains.moments(changed)[0] if signed.any() else moments[0]
            columns["largest"] = sample.largest(left, columns[amount])
            columns["reduction_largest"] = sample.largest(changed, whole)
            columns["parties"] = sample.parties(changed > 1e-9)
            with np.errstate(divide="ignore", invalid="ignore"):
                net = (
                    sample.domains.moments(sample.weighted((1 - m) * saved))[0]
                    if self._by_place
                    else (1 - m) * moments[0]
                )
                dead, spared_dead = kill[0] - landings[0], kill[0] - columns[killed] - moments[0]
                columns["discard_reduction"] = (
                    spared_dead / np.where(dead > 0, dead, np.nan)
                ).round(12) + 0
                columns["net_reduction"] = (net / landings[0]).round(14)
        return columns

    def _change(
        self,
        amount: str,
        cut: str,
        saved: np.ndarray,
        moments: Any,
        base: Any,
        signed: np.ndarray,
        scale: float = 1,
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
            lower, upper = survey.share_interval(share, se, self.level, signed)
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
