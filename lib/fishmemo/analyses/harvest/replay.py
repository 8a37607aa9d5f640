"""What a regulation leaves of each record's landings."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses.closures import YEAR
from fishmemo.analyses.coverage import years_sampled
from fishmemo.analyses.harvest import reopening, steps
from fishmemo.analyses.harvest.limits import PLACES, Limits, Where, calendar
from fishmemo.analyses.harvest.releases import Loosening, ReleasedSizes
from fishmemo.analyses.harvest.rules import KINDS, Regulation, everywhere, only, uses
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
    past
        The rules under which the trips were made, where they were not today's.
    noncompliance
        The share of the fish that a new rule protects and that are landed anyway.
    """

    today: Regulation = ()
    compliance: str | None = None
    layered: bool = False
    effort_shift: float = 0
    no_targeting: bool = False
    past: Regulation = ()
    noncompliance: float = 0

    def __post_init__(self) -> None:
        if self.broken and not (self.today or self.past):
            raise ParameterError(
                'parameter "compliance": "current" needs today\'s rules. Set "current_rules".'
            )

    @property
    def broken(self) -> bool:
        return self.compliance == "current" or (
            not self.compliance and self.layered and bool(self.today or self.past)
        )


class Replay:
    """Replays the records under a regulation: the season, the slot, the bag and the vessel limit.

    It works on `rows`: the records, with the first `landing` of them those that could land a fish.
    A record with no date is a row for each day of its wave, with that `part` of its weight.
    `recorded` has the landing rows' fish and pounds, and `before` their status quo.

    Parameters
    ----------
    method
        The steps that apply a regulation.
    loosening
        What a looser rule can draw on. Without it, such a rule adds nothing.
    by_state
        Whether a record borrows lengths and weights within its state first.
    by_county
        Whether any rule names counties.
    """

    def __init__(
        self,
        records: Records,
        conduct: Conduct | Rules | None = None,
        weighing: Weighing | None = None,
        method: steps.Method | None = None,
        loosening: Loosening | None = None,
        by_state: bool | None = None,
        by_county: bool = False,
    ) -> None:
        if isinstance(conduct, Rules):
            conduct = Conduct(everywhere(**asdict(conduct)), "current")
        self.records, self.catch, self.conduct = records, records.catch, conduct or Conduct()
        self.method, self.loosening = method or steps.landings_under, loosening
        self.weights = self.catch["expansion"].to_numpy(dtype=float)
        if not self.catch["kept"].to_numpy() @ self.weights > 0:
            raise ParameterError("no fish were landed in the chosen records, so none can be saved")
        self.by_state = self.conduct.layered if by_state is None else by_state
        self.sizes = Sizes(records, weighing or Weighing(), self.by_state)
        county = self.catch["county"] if by_county else np.nan
        self.rows = _dated(
            self.catch.assign(pounds=self.sizes.pounds, county=county, landing=self._could_land())
        )
        self.rows["yearly"] = self.rows["weight"] / years_sampled(records, self.rows)
        self.landing = int(self.rows["landing"].sum())
        some = self.rows.iloc[: self.landing]
        self.where, self._record = Where(some), some["record"].to_numpy()
        self.recorded = some[["kept", "pounds"]].to_numpy(dtype=float).T.copy()
        self.as_caught = steps.Kept(self, some["counted"].to_numpy(dtype=float), self.recorded)
        self.crews, self._below = _crews(some), dict[float, Array]()
        self.today = self._today(self.where)
        self.then = self.in_force(self.where, self.today)
        self._was_open = 1 - self.where.closed(self.then)

    def _could_land(self) -> pd.Series:
        catch, known = self.catch, [*self.conduct.today, *self.conduct.past]
        kept = catch["kept"] > 0
        if not (self.loosening and known):
            return kept
        anyone = self.loosening.lengths is not None or any(
            0 in (rule.get("bag_limit"), rule.get("vessel_limit")) for rule in known
        )
        return kept | ((catch["released"] > 0) & (catch["boat"].isin(catch["boat"][kept]) | anyone))

    @property
    def _unset(self) -> Limits:
        return Limits(no_targeting=self.conduct.no_targeting)

    def _today(self, where: Where) -> Limits:
        return where.limits(self.conduct.today, self._unset)

    def in_force(self, where: Where, today: Limits) -> Limits:
        """The limits under which the trips were made, at some places and days."""
        return where.in_force(self.conduct.past, today, self._unset)

    @cached_property
    def everywhere(self) -> tuple[Where, Limits]:
        """All the rows, and today's limits on them."""
        return (where := Where(self.rows)), self._today(where)

    @cached_property
    def calendar(self) -> tuple[Where, Limits]:
        """Every day at every place, and today's limits there."""
        return (where := calendar(self.rows)), self._today(where)

    @cached_property
    def places(self) -> pd.DataFrame:
        """Each state, mode, area and county that has records."""
        return self.calendar[0].rows.iloc[:: len(YEAR)]

    @cached_property
    def cell(self) -> np.ndarray:
        """Each row's place and month, as 12 times the one plus the other, both from 0."""
        place = self.rows.groupby([*PLACES.values()], dropna=False, sort=False).ngroup()
        return np.asarray(12 * place + self.rows["month"] - 1)

    @cached_property
    def released_sizes(self) -> ReleasedSizes | None:
        lengths = self.loosening.lengths if self.loosening else None
        return (
            None if lengths is None else ReleasedSizes(lengths, self.where.rows, self.sizes.weigh)
        )

    @cached_property
    def mean_pounds(self) -> Array:
        """The mean weight of a legal fish on each landing row."""
        return self.sizes.mean_pounds[self._record]

    def from_releases(self, shares: Array) -> tuple[Array, Array]:
        """The fish as counted, and the survey's fish and pounds, that anglers would keep of a
        share of their releases. Days that were closed are left to `trips_made`."""
        rows = self.where.rows
        wanted = shares * self._was_open * (self.loosening or Loosening()).keep_share
        return rows["counted_released"].to_numpy() * wanted[0], rows["released"].to_numpy() * wanted

    @cached_property
    def before(self) -> Array:
        """The status quo: the landings as recorded, or replayed under today's rules."""
        if not self.conduct.past:
            return self.recorded
        return self._unmoved(self.today, True) * self.trips_made([])[: self.landing]

    @cached_property
    def obeying(self) -> Array:
        """The fish and pounds that the rules of the day allowed, on open days and closed alike."""
        return self.legal(self.then)

    @cached_property
    def unlawful(self) -> Array:
        """The fish and pounds that were landed against the rules of the day."""
        return np.asarray(self.recorded - self.obeying * self._was_open)

    @property
    def layered(self) -> bool:
        """Whether today's rules stay in force beneath a new one."""
        return self.conduct.layered or self.conduct.broken

    def limits(self, rules: Regulation, at: tuple[Where, Limits] | None = None) -> Limits:
        """What a regulation comes to on the landing rows, or `at` other places."""
        where, today = at or (self.where, self.today)
        if not self.layered:
            return where.limits(rules, self._unset)
        stated = where.limits(rules, today)
        return stated if self.loosening else stated.no_looser_than(today)

    def after(self, rules: Regulation, limits: Limits | None = None, moved: bool = True) -> Array:
        """The fish and the pounds that each landing row would land, before its weight.

        Unless `moved`, every trip is made as it was.
        """
        limits, broken = limits or self.limits(rules), self.conduct.broken
        landed = self._unmoved(limits, broken)
        if share := self.conduct.noncompliance:
            today = self.limits([])
            protected = self._unmoved(today, broken) - self._unmoved(
                limits.no_looser_than(today), broken
            )
            landed = landed + share * protected
        if moved and self.moves([rules]):
            landed = landed * self.trips_made(rules)[: self.landing]
        return landed

    def _unmoved(self, limits: Limits, broken: bool) -> Array:
        looser = bool(self.loosening and self.layered and limits.loosened(self.then))
        caught = replace(self.as_caught, with_releases=looser)
        if not broken:
            return self.method(caught, limits).amounts
        kept = self.method(self.as_caught, limits.no_looser_than(self.then))
        landed = kept.amounts + (self.recorded - self.obeying) * kept.is_open
        landed = np.where(self._was_open, np.minimum(self.recorded, landed), self.recorded)
        if looser:
            # Fish that were landed against the old rule are counted already, legal now or not.
            with_releases, without = (self.method(x, limits) for x in (caught, self.as_caught))
            landed = landed + with_releases.amounts - without.amounts
        return landed

    def loosens(self, rules: Regulation) -> bool:
        """Whether a regulation can add to the status quo's landings anywhere."""
        counted = self.loosening and self.layered and self.conduct.today
        return bool(counted and self.limits(rules, self.calendar).loosened(self.calendar[1]))

    def moves(self, regulations: Iterable[Regulation]) -> bool:
        """Whether any trip could be added, moved or given up."""
        conduct, every = self.conduct, list(regulations)
        if conduct.effort_shift or conduct.no_targeting or conduct.past:
            return True
        return uses([*every, conduct.today], "no_targeting") or any(map(self.reopens, every))

    def reopens(self, rules: Regulation) -> bool:
        """Whether a regulation may open a day that was closed when the trips were made."""
        if not (self.loosening and self.layered):
            return False
        if self.conduct.past:
            return True
        season = only(rules, KINDS["season"])
        looser = self.limits(season, self.calendar).loosened(self.calendar[1]) if season else []
        return bool({"season", "week"} & set(looser))

    @cached_property
    def _sampled_days(self) -> tuple[Where, Limits, Limits]:
        days = reopening.sampled_days(self.places, self.records)
        return days, (today := self._today(days)), self.in_force(days, today)

    def reopened(self, rules: Regulation, borrow: bool = True) -> tuple[Array, np.ndarray]:
        """What `reopening.added_days` gives for a regulation."""
        days, today, then = self._sampled_days
        lending = self.loosening.borrow if self.loosening and borrow else None
        limits = self.limits(rules, (days, today))
        return reopening.added_days(days, limits, then, len(self.places), lending)

    def trips_made(self, rules: Regulation) -> Array:
        """For every row, the factor on its whole catch, as trips move, stop or are added."""
        where, today = self.everywhere
        limits, then = self.limits(rules, self.everywhere), self.in_force(where, today)
        closed, was_closed = (where.closed(x) + np.zeros(len(self.rows)) for x in (limits, then))
        newly, shift = np.maximum(closed - was_closed, 0), self.conduct.effort_shift
        pool, effort = self._effort
        lost = np.bincount(pool, effort * newly)[pool]
        left = np.bincount(pool, effort * (1 - closed))[pool]
        banned = np.logical_and(
            limits.no_targeting, (newly > 0) | np.logical_not(then.no_targeting)
        )
        on_closed_days = 1 - banned * np.nan_to_num(self.rows["sought"])
        on_closed_days *= 1 - shift * newly * (left > 0)
        on_open_days = harvest.effort_gain(lost, left, shift)
        if self.reopens(rules):
            # The trips of open days stand for the reopened ones, in place of those days' own.
            added = self.reopened(rules)[0].ravel()[self.cell]
            on_open_days = (on_open_days + added) * (1 - was_closed)
        return np.where(closed, on_closed_days, on_open_days)

    @cached_property
    def _effort(self) -> tuple[np.ndarray, Array]:
        pools = self.rows.groupby(["state", "mode", "year"], dropna=False).ngroup()
        return pools.to_numpy(), (self.rows["effort"] * self.rows["weight"]).to_numpy()

    def legal(self, limits: Limits) -> Array:
        """The recorded fish and pounds that some limits allow, whatever the season."""
        return self.method(self.as_caught, replace(limits, closed=False, weekdays=0)).amounts

    def shorter(self, length: Any, otherwise: float) -> Array:
        """The share of each landing row's fish that is shorter, by number and by weight."""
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
        return float(1 - legal @ weight / (self.recorded[0] @ weight))

    def length_sources(self) -> pd.DataFrame:
        """The `share` of the landings whose lengths came from each `source`."""
        return self.sizes.sources()

    def check_sizes(self, regulations: list[Regulation]) -> None:
        """Refuse size limits, today's among them, that are not in the lengths' unit."""
        rules = [
            rule for some in (self.conduct.today, self.conduct.past, *regulations) for rule in some
        ]
        lows, highs = ({rule.get(name) for rule in rules} for name in ("min_size", "max_size"))
        refuse_other_unit(lows, highs, self.records.lengths["length"], self.records.length_unit)
        if self.loosening and (released := self.loosening.lengths) is not None:
            unit = self.records.length_unit
            refuse_other_unit(lows, highs, released["length"], unit, released["fish"])


def newly_closed(catch: pd.DataFrame, closure: str, today: Regulation) -> Array:
    """The share of each record that a closure shuts and that today's rules leave open."""
    where = Where(rows := _dated(catch.assign(landing=True)))
    new, old = (where.closed(where.limits(x)) for x in (everywhere(closure=closure), today))
    return np.bincount(rows["record"], rows["part"] * new * (1 - old)).astype(float)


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
