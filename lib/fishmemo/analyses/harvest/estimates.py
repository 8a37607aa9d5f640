"""Landings and reductions under each option, with their precision."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from fishmemo.analyses import anglers
from fishmemo.analyses.harvest.columns import ESTIMATED
from fishmemo.analyses.harvest.grouped import Base, GroupedSample, Saving
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.analyses.harvest.sizes import FISH, POUNDS
from fishmemo.models import survey
from fishmemo.models.harvest import Array
from fishmemo.regulations.limits import Regulation

# Options are estimated in batches of about this many values, to bound the memory.
_BATCH = 500_000


class Names(NamedTuple):
    """The names of the columns in one unit. The kill is landings and dead releases together."""

    landings: str
    reduction: str
    kill: str
    kill_reduction: str
    added_dead: str


COLUMNS = {
    "fish": Names("landings", "reduction", "kill", "kill_reduction", "added_dead_releases"),
    "pounds": Names(
        "pounds", "pounds_reduction", "kill_pounds", "kill_pounds_reduction", "added_dead_pounds"
    ),
}


class _Batch(NamedTuple):
    """What some options change.

    `saved` is the landings saved, by unit, option and row. `trips_lost` is the share of each row's
    trips that is no longer made, or None if every trip is made as before. An option is `signed` if
    it could add landings as well as save them.
    """

    saved: Array
    trips_lost: Array | None
    signed: np.ndarray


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
        self._varies_by_place = np.ndim(release_mortality) > 0
        # The share of released fish that die: one for all rows, or one for each.
        self._dying = (
            release_mortality[replay.place_of_row] if self._varies_by_place else release_mortality
        )
        released = replay.rows["released"].to_numpy(dtype=float)
        weight = np.nan if release_weight is None else release_weight
        released_pounds = np.where(released > 0, released * weight, 0)
        self._landed = replay.rows[["kept", "pounds"]].to_numpy(dtype=float).T
        self._caught = self._landed + np.array([released, released_pounds])
        self._trips_today = replay.trips_made([]) if replay.response.past else 1
        self._status_quo: dict[tuple[tuple[str, ...], bool], pd.DataFrame] = {}

    def of(
        self, options: Mapping[Any, Regulation | None], by: Sequence[str] = (), yearly: bool = False
    ) -> pd.DataFrame:
        """A row for each `option` and `group`, with `by` as `all` or a column of the records.

        Amounts are over all years together, or a mean of the years. A group that landed nothing
        is left out. An option of None is the status quo itself, lawful or not.
        """
        replay, every = self.replay, list(options.values())
        regulations = [rules for rules in every if rules is not None]
        replay.check_sizes(regulations)
        # Rows with only releases change if their trips do, which is slower to work out.
        all_rows_change = replay.moves(regulations) or self._varies_by_place
        changing_rows = len(replay.rows) if all_rows_change else replay.landing_count
        sample = GroupedSample(replay, by, yearly, changing_rows)
        landings, kill = self._bases(sample)

        size, parts = max(1, _BATCH // changing_rows), []
        for start in range(0, len(every), size):
            batch = self._replayed(every[start : start + size], changing_rows, all_rows_change)
            columns = {"signed": np.tile(batch.signed, (len(sample.groups), 1))}
            for unit in (FISH, POUNDS):
                columns |= self._columns(sample, batch, unit, landings[unit], kill[unit])
            parts.append(columns)

        joined = {name: np.hstack([part[name] for part in parts]).ravel() for name in parts[0]}
        keys = sample.groups.merge(pd.DataFrame({"option": list(options)}), how="cross")
        table = keys.join(self._finished(pd.DataFrame(joined)))
        has_landings = np.repeat(landings[FISH].total.ravel() > 0, len(options))
        return table[has_landings].reset_index(drop=True)

    def status_quo(self, by: Sequence[str] = (), yearly: bool = True) -> pd.DataFrame:
        """The status quo by `group`, with the fish that are landed against the rules."""
        if (key := (tuple(by), yearly)) not in self._status_quo:
            self._status_quo[key] = self.of({0: None}, by, yearly).set_index("group")
        return self._status_quo[key].copy()

    def _bases(self, sample: GroupedSample) -> tuple[list[Base], list[Base]]:
        """The status quo's landings and its kill, each in fish and in pounds."""
        landed = np.zeros_like(self._landed)
        landed[:, : self.replay.landing_count] = self.replay.before
        killed = landed + self._dying * (self._caught * self._trips_today - landed)
        return [sample.base(x) for x in landed], [sample.base(x) for x in killed]

    def _replayed(
        self, options: Sequence[Regulation | None], changing_rows: int, all_rows_change: bool
    ) -> _Batch:
        replay = self.replay
        saved = np.zeros((2, len(options), changing_rows))
        trips_lost = np.zeros((len(options), changing_rows)) if all_rows_change else None
        signed = np.zeros(len(options), dtype=bool)
        for number, rules in enumerate(options):
            if rules is None:
                continue
            saved[:, number, : replay.landing_count] = replay.before - replay.after(rules)
            signed[number] = replay.loosens(rules)
            if trips_lost is not None:
                trips_lost[number] = self._trips_today - replay.trips_made(rules)
        return _Batch(saved, trips_lost, signed)

    def _columns(
        self, sample: GroupedSample, batch: _Batch, unit: int, landings: Base, kill: Base
    ) -> dict[str, Array]:
        """The estimates in one unit, each by group and option."""
        names = COLUMNS["fish" if unit == FISH else "pounds"]
        dying, saved, lost = self._dying, batch.saved[unit], batch.trips_lost
        saving = sample.saving(saved)
        if lost is None:
            # Every fish that is saved is released, so the kill falls by those that survive.
            kill_saving = saving._replace(factor=1 - dying)
            added_dead = dying * saving.total
        else:
            kill_saving = sample.saving((1 - dying) * saved + dying * lost * self._caught[unit])
            added_dead = sample.saving(dying * (saved - lost * self._landed[unit])).total
        columns = {
            **self._left(names.landings, names.reduction, landings, saving, batch.signed),
            **self._left(names.kill, names.kill_reduction, kill, kill_saving, batch.signed),
            names.added_dead: added_dead,
        }
        if unit == POUNDS:
            return columns

        columns |= _reliance(sample, landings, saving, columns["landings"], batch.signed)
        if self._varies_by_place:
            surviving = sample.saving((1 - dying) * saved).total
        else:
            surviving = (1 - dying) * saving.total
        dead_today = kill.total - landings.total
        dead_spared = kill.total - columns["kill"] - saving.total
        with np.errstate(divide="ignore", invalid="ignore"):
            of_dead = dead_spared / np.where(dead_today > 0, dead_today, np.nan)
            # Adding 0 turns a rounded -0.0 into 0.0.
            columns["discard_reduction"] = of_dead.round(12) + 0
            columns["net_reduction"] = (surviving / landings.total).round(14)
        return columns

    def _left(
        self, amount: str, reduction: str, base: Base, saving: Saving, signed: np.ndarray
    ) -> dict[str, Array]:
        """What a saving leaves of a base, and the share of it that is saved, under these names.

        The share's standard error is that of a linearized ratio.
        """
        saved, variance = saving.factor * saving.total, saving.factor**2 * saving.variance
        covariance = saving.factor * (base.covariances @ saving.by_record)
        with np.errstate(divide="ignore", invalid="ignore"):
            share = (saved / base.total).round(14)
            residual_variance = variance - 2 * share * covariance + share**2 * base.variance
            error = np.sqrt(np.maximum(residual_variance, 0)) / base.total
            error = np.where(share * (1 - share) == 0, 0, error)
            lower, upper = survey.share_interval(share, error, self.level, signed)

            left = base.total * (1 - share)
            left_variance = variance - 2 * covariance + base.variance
            pse = np.sqrt(np.maximum(left_variance, 0)) / np.where(left > 0, left, np.nan)
        spread = survey.lognormal_spread(np.nan_to_num(pse), self.level)
        return {
            amount: left,
            f"{amount}_lower": left / spread,
            f"{amount}_upper": left * spread,
            f"{amount}_pse": pse,
            reduction: share,
            f"{reduction}_lower": lower,
            f"{reduction}_upper": upper,
            f"{reduction}_se": error,
        }

    def _finished(self, table: pd.DataFrame) -> pd.DataFrame:
        """With the columns that follow from the others."""
        table = table.rename(columns={"landings_pse": "pse"})
        table["reduction_pse"] = table["reduction_se"] / table["reduction"].abs().replace(0, np.nan)
        table = table.assign(
            dead_releases=table["kill"] - table["landings"],
            dead_release_pounds=table["kill_pounds"] - table["pounds"],
            flags=anglers.flags(table["pse"], table["largest"], self.dominance_limit),
            reduction_flags=anglers.flags(
                table["reduction_pse"], table["reduction_largest"], self.dominance_limit
            ),
        )
        unlisted = set(table) ^ set(ESTIMATED)
        assert not unlisted, f"the estimates and `columns.ESTIMATED` disagree on {unlisted}"
        return table


def _reliance(
    sample: GroupedSample, landings: Base, saving: Saving, left: Array, signed: np.ndarray
) -> dict[str, Array]:
    """How much the landings and the reduction rest on one record, and how many parties change."""
    left_by_record = landings.by_record[: len(saving.by_record), None] - saving.by_record
    changed, total_change = saving.by_record, saving.total
    if signed.any():
        # Gains and losses would cancel, so each record counts by the size of its change.
        changed = np.where(signed, abs(changed), changed)
        total_change = sample.totals(changed)
    return {
        "largest": sample.largest_share(left_by_record, left),
        "reduction_largest": sample.largest_share(changed, total_change),
        "parties": sample.count_parties(changed > 1e-9),
    }
