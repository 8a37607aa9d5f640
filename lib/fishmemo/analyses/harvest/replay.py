"""What a regulation leaves of each record's landings."""

from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses.closures import YEAR
from fishmemo.analyses.coverage import years_sampled
from fishmemo.analyses.harvest.limits import Limits, Where, calendar
from fishmemo.analyses.harvest.rules import Regulation, everywhere, todays
from fishmemo.analyses.harvest.sizes import Sizes, Weighing
from fishmemo.analyses.lengths import refuse_other_unit
from fishmemo.errors import ParameterError
from fishmemo.inputs.fishery.records import Records
from fishmemo.models import harvest
from fishmemo.models.harvest import Array

MONTH_OF_DAY = np.array([month for month, _ in YEAR])


@dataclass(frozen=True)
class Rules:
    """A coastwide bag limit and slot. NaN is no limit."""

    bag_limit: float = np.nan
    min_size: float = np.nan
    max_size: float = np.nan


def rules_still_broken(
    compliance: str, bag_limit: int | None, min_size: float | None, max_size: float | None
) -> Rules | None:
    """Today's coastwide rules if anglers go on breaking them, or None under full compliance."""
    today = todays([], bag_limit, min_size, max_size)
    return Rules(**today[0]) if Conduct(today, compliance).broken else None


@dataclass(frozen=True)
class Conduct:
    """Today's rules, and what anglers do about them and about a closure.

    Parameters
    ----------
    compliance
        With `current`, the fish that are landed against today's rules go on being landed. With
        `full`, they do not. The default is `current` if today's rules are `layered`.
    layered
        Whether, under full compliance, today's rules stay in force beneath every new one.
    effort_shift
        The share of a newly closed day's effort that moves to open days.
    no_targeting
        Whether a closure also stops the trips that sought the species, unless a rule says.
    """

    today: Regulation = ()
    compliance: str | None = None
    layered: bool = False
    effort_shift: float = 0
    no_targeting: bool = False

    def __post_init__(self) -> None:
        if self.broken and not self.today:
            raise ParameterError(
                'parameter "compliance": "current" needs today\'s rules. Set "current_rules".'
            )

    @property
    def broken(self) -> bool:
        return self.compliance == "current" or (
            not self.compliance and self.layered and bool(self.today)
        )


class Replay:
    """Replays the records under a regulation: the season, the slot, the bag and the vessel limit.

    It works on `rows`: the records, with the first `landing` of them those that kept fish. A record
    with no date is a row for each day of its wave, with that `part` of its weight. `before` has
    the landing rows' fish and pounds.
    """

    def __init__(
        self,
        records: Records,
        conduct: Conduct | Rules | None = None,
        weighing: Weighing | None = None,
    ) -> None:
        if isinstance(conduct, Rules):
            conduct = Conduct(everywhere(**asdict(conduct)), "current")
        self.records, self.catch, self.conduct = records, records.catch, conduct or Conduct()
        self.weights = self.catch["expansion"].to_numpy(dtype=float)
        if not self.catch["kept"].to_numpy() @ self.weights > 0:
            raise ParameterError("no fish were landed in the chosen records, so none can be saved")
        self.sizes = Sizes(records, weighing or Weighing(), self.conduct.layered)
        self.rows = _dated(self.catch.assign(pounds=self.sizes.pounds))
        self.rows["yearly"] = self.rows["weight"] / years_sampled(records, self.rows)
        self.landing = int((self.rows["kept"] > 0).sum())
        some = self.rows.iloc[: self.landing]
        self.where, self.before = (
            Where(some),
            some[["kept", "pounds"]].to_numpy(dtype=float).T.copy(),
        )
        self._record, self._counted = (
            some["record"].to_numpy(),
            some["counted"].to_numpy(dtype=float),
        )
        self.crews, self._below = _crews(some), dict[float, Array]()
        self.today = self._today(self.where)
        self._open_today = 1 - self.where.closed(self.today)

    def _today(self, where: Where) -> Limits:
        return where.limits(self.conduct.today, Limits(no_targeting=self.conduct.no_targeting))

    @cached_property
    def everywhere(self) -> tuple[Where, Limits]:
        """All the rows, and today's limits on them."""
        return (where := Where(self.rows)), self._today(where)

    @cached_property
    def calendar(self) -> tuple[Where, Limits]:
        """Every day at every place, and today's limits there."""
        return (where := calendar(self.rows)), self._today(where)

    @cached_property
    def obeying(self) -> Array:
        """The fish and pounds that today's rules allow, on open days and closed alike."""
        return self.legal(self.today)

    @cached_property
    def unlawful(self) -> Array:
        """The fish and pounds that were landed against today's rules."""
        return np.asarray(self.before - self.obeying * self._open_today)

    def limits(self, rules: Regulation, at: tuple[Where, Limits] | None = None) -> Limits:
        """What a regulation comes to on the landing rows, or `at` other places."""
        where, today = at or (self.where, self.today)
        if self.conduct.layered or self.conduct.broken:
            return where.limits(rules, today).no_looser_than(today)
        return where.limits(rules, Limits(no_targeting=self.conduct.no_targeting))

    def after(self, rules: Regulation, limits: Limits | None = None) -> Array:
        """The fish and the pounds that each landing row would land, before its weight."""
        limits = limits or self.limits(rules)
        landed, is_open = self.legal(limits), 1 - self.where.closed(limits)
        if self.conduct.broken:
            landed = np.minimum(self.before, landed + (self.before - self.obeying))
            landed = np.where(self._open_today, landed * is_open, self.before)
        else:
            landed = landed * is_open
        if self.conduct.effort_shift and np.any(is_open < self._open_today):
            landed = landed * self.trips_made(rules)[: self.landing]
        return landed

    def trips_made(self, rules: Regulation) -> Array:
        """For every row, the factor on its whole catch, as effort leaves closed days."""
        where, today = self.everywhere
        limits, shift = self.limits(rules, self.everywhere), self.conduct.effort_shift
        shut = where.closed(limits)
        newly = np.maximum(shut - where.closed(today), 0) * np.ones(len(self.rows))
        pool, effort = self._effort
        lost, left = (np.bincount(pool, effort * x)[pool] for x in (newly, 1 - shut))
        stopped = np.where(limits.no_targeting, np.nan_to_num(self.rows["sought"]), 0)
        staying = (1 - shift * (left > 0)) * (1 - stopped)
        return np.where(newly, staying, np.where(shut, 1, harvest.effort_gain(lost, left, shift)))

    @cached_property
    def _effort(self) -> tuple[np.ndarray, Array]:
        pools = self.rows.groupby(["state", "mode", "year"], dropna=False).ngroup()
        return pools.to_numpy(), (self.rows["effort"] * self.rows["weight"]).to_numpy()

    def legal(self, limits: Limits) -> Array:
        """The rules act on the fish as counted, and leave the same share of the survey's own."""
        short, under = self._shorter(limits.min_size, 0.0), self._shorter(limits.max_size, 1.0)
        inside, above = np.maximum(under - short, 0), 1 - np.maximum(under, short)
        small, large = harvest.retained(
            self._counted * inside[0],
            self._counted * above[0],
            self.crews,
            limits.bag_limit,
            limits.vessel_limit,
            limits.above_slot,
        )
        return np.asarray(self.before * (inside * small + above * large))

    def _shorter(self, length: Any, otherwise: float) -> Array:
        shares = np.full((2, 1), otherwise)
        for value in np.unique(length):
            if not np.isnan(value):
                if value not in self._below:
                    self._below[value] = self.sizes.below(value)[:, self._record]
                shares = (
                    np.where(length == value, self._below[value], shares)
                    if np.ndim(length)
                    else self._below[value]
                )
        return shares

    def landed(self, rules: Rules, closure: str | None = None) -> Array:
        """The fish that each record would land under coastwide rules, before its survey weight."""
        fish = self.after(everywhere(**asdict(rules), closure=closure))[0]
        parts = np.bincount(self._record, fish * self.where.rows["part"], len(self.catch))
        return parts.astype(float)

    def share_against(self, rules: Rules) -> float:
        """The share of the landings that these rules do not allow."""
        legal = self.legal(self.where.limits(everywhere(**asdict(rules))))[0]
        weight = self.where.rows["weight"].to_numpy()
        return float(1 - legal @ weight / (self.before[0] @ weight))

    def length_sources(self) -> pd.DataFrame:
        """The `share` of the landings whose lengths came from each `source`."""
        return self.sizes.sources()

    def check_sizes(self, regulations: list[Regulation]) -> None:
        """Refuse size limits, today's among them, that are not in the lengths' unit."""
        rules = [rule for some in (self.conduct.today, *regulations) for rule in some]
        lows, highs = ({rule.get(name) for rule in rules} for name in ("min_size", "max_size"))
        refuse_other_unit(lows, highs, self.records.lengths["length"], self.records.length_unit)


def _dated(catch: pd.DataFrame) -> pd.DataFrame:
    dates = catch["date"].dt
    first = np.searchsorted(MONTH_OF_DAY, range(1, 14))
    known = catch["date"].notna().to_numpy()
    month = np.where(known, dates.month, 2 * catch["wave"] - 1).astype(int)
    days = np.where(known, 1, first[np.minimum(month + 1, 12)] - first[month - 1])
    rows = catch.assign(
        record=np.arange(len(catch)),
        day=first[month - 1] + np.where(known, dates.day - 1, 0).astype(int),
        weekday=dates.day_of_week.fillna(0).astype(int),
        part=1 / days,
        weight=catch["expansion"] / days,
        effort=catch["anglers"] / np.bincount(catch["party"])[catch["party"]],
        landing=catch["kept"] > 0,
    ).take(np.repeat(np.arange(len(catch)), days))
    turn = np.arange(len(rows)) - np.repeat(np.cumsum(days) - days, days)
    rows = rows.assign(
        turn=turn, day=rows["day"] + turn, weekday=(rows["weekday"] + turn) % 7
    ).sort_values("landing", ascending=False, kind="stable", ignore_index=True)
    return rows.assign(month=MONTH_OF_DAY[rows["day"]])


def _crews(rows: pd.DataFrame) -> harvest.Crews:
    party, boat = (rows.groupby([x, "turn"]).ngroup().to_numpy() for x in ("party", "boat"))
    aboard = np.fmax(rows["aboard"].groupby(boat).transform("max"), rows["boat_anglers"])
    sampled = (rows["boat_anglers"] / aboard).mask(rows["mode"] == "shore")
    return harvest.Crews(
        party, rows["anglers"].to_numpy(dtype=float), boat, sampled.to_numpy(dtype=float)
    )
