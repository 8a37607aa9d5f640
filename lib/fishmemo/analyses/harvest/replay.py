"""What a regulation leaves of each record's landings."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np

from fishmemo.analyses.harvest import reopening, steps
from fishmemo.analyses.harvest.kept import Kept
from fishmemo.analyses.harvest.releases import Loosening
from fishmemo.analyses.harvest.response import AnglerResponse
from fishmemo.analyses.harvest.sizes import FISH, Weighing
from fishmemo.analyses.harvest.trips import DatedTrips, UnderToday
from fishmemo.errors import ParameterError
from fishmemo.inputs.fishery.records import Records
from fishmemo.models import harvest
from fishmemo.models.harvest import Array
from fishmemo.regulations.limits import CLOSING, KINDS, Limits, Regulation
from fishmemo.regulations.listed import ListedLimits
from fishmemo.regulations.rules import only, uses


class Replay(DatedTrips):
    """Replays the trips under a regulation: the season, the slot, the bag and the vessel limit.

    `method` is the chain of steps that applies a regulation. `DatedTrips` explains the other
    arguments, and how amounts are laid out.
    """

    def __init__(
        self,
        records: Records,
        response: AnglerResponse | None = None,
        weighing: Weighing | None = None,
        method: steps.Method | None = None,
        loosening: Loosening | None = None,
        by_state: bool | None = None,
        by_county: bool = False,
    ) -> None:
        super().__init__(records, response, weighing, loosening, by_state, by_county)
        self.method = method or steps.landings_under
        self.as_caught = Kept.as_caught(self)

    @cached_property
    def before(self) -> Array:
        """The status quo on each landing row: as recorded, or replayed under today's rules."""
        if not self.response.past:
            return self.recorded
        on_same_trips = self._on_same_trips(self.today, breaks_rules=True)
        return on_same_trips * self.trips_made([])[: self.landing_count]

    def after(self, rules: Regulation, limits: Limits | None = None, moved: bool = True) -> Array:
        """The amounts that each landing row would land under a regulation.

        Parameters
        ----------
        limits
            What to apply in place of the regulation's own limits, if it is to be varied.
        moved
            Whether trips move, stop or are added. If not, every trip is made as it was.
        """
        limits = self.limits(rules) if limits is None else limits
        breaks_rules = self.response.breaks_rules
        landed = self._on_same_trips(limits, breaks_rules)
        if self.response.noncompliance:
            today = self.limits([])
            under_today = self._on_same_trips(today, breaks_rules)
            under_both = self._on_same_trips(limits.no_looser_than(today), breaks_rules)
            landed = landed + self.response.noncompliance * (under_today - under_both)
        if moved and self.moves([rules]):
            landed = landed * self.trips_made(rules)[: self.landing_count]
        return landed

    def by_record(self, rules: Regulation) -> Array:
        """The fish that each record would land under a regulation, before its survey weight."""
        fish = self.after(rules)[FISH] * self.strata.rows["part"]
        return np.bincount(self.record_of_row, fish, len(self.catch)).astype(float)

    def allowed_by(self, limits: Limits) -> Array:
        """The recorded amounts that some limits allow, whatever the season.

        A fish that only an analyst's own step would save was not landed against the limits.
        """
        all_open = limits.with_season_of(Limits())
        usual = steps.landings_under(self.as_caught, all_open).amounts
        return np.maximum(self._kept(self.as_caught, all_open).amounts, usual)

    @cached_property
    def legal_landings(self) -> Array:
        """The amounts within the limits under which the trips were made, whatever the season."""
        return self.allowed_by(self.when_fished)

    @cached_property
    def unlawful_landings(self) -> Array:
        """The amounts that were landed beyond those limits, or on days that were closed."""
        return np.asarray(self.recorded - self.legal_landings * self.was_open)

    def share_against(self, rules: Regulation) -> float:
        """The share of the fish landed that a regulation's limits do not allow."""
        allowed = self.allowed_by(self.strata.limits(rules))[FISH]
        weight = self.strata.rows["weight"].to_numpy()
        return float(1 - allowed @ weight / (self.recorded[FISH] @ weight))

    def _kept(self, caught: Kept, limits: Limits) -> Kept:
        listed = ListedLimits.of(limits, self.strata, self.limits)
        kept = self.method(replace(caught, asked=limits), listed)
        if not isinstance(kept, Kept):
            raise ParameterError(
                f"the step gave {type(kept).__name__}: expected it to return what the trips keep"
            )
        return kept

    def _on_same_trips(self, limits: Limits, breaks_rules: bool) -> Array:
        """What the trips would land under some limits, if each were made as it was."""
        is_looser = bool(self.loosening and self.layered and limits.loosened(self.when_fished))
        caught = replace(self.as_caught, with_releases=is_looser)
        if not breaks_rules:
            return self._kept(caught, limits).amounts
        lawful = self._kept(self.as_caught, limits.no_looser_than(self.when_fished))
        unlawful = (self.recorded - self.legal_landings) * lawful.is_open
        landed = np.minimum(self.recorded, lawful.amounts + unlawful)
        # What was landed on a closed day goes on being landed, whatever the new rules are.
        landed = np.where(self.was_open, landed, self.recorded)
        if is_looser:
            # Fish that were landed against the old rule are counted already, legal now or not.
            with_releases = self._kept(caught, limits).amounts
            landed = landed + with_releases - self._kept(self.as_caught, limits).amounts
        return landed

    def loosens(self, rules: Regulation) -> bool:
        """Whether a regulation can add to the status quo's landings anywhere."""
        return bool(self.response.today and self._loosened(rules))

    def reopens(self, rules: Regulation) -> bool:
        """Whether a regulation may open a day that was closed when the trips were made."""
        if self.response.past:
            return bool(self.loosening and self.layered)
        season = only(rules, KINDS["season"])
        return bool(season and set(CLOSING) & set(self._loosened(season)))

    def _loosened(self, rules: Regulation) -> list[str]:
        """The fields that a regulation makes looser than today's, if their gain is counted."""
        if not (self.loosening and self.layered):
            return []
        return self.limits(rules, self.calendar).loosened(self.calendar.today)

    def moves(self, regulations: Iterable[Regulation]) -> bool:
        """Whether any trip could be added, moved or given up."""
        response, every = self.response, list(regulations)
        if response.effort_shift or response.no_targeting or response.past:
            return True
        return uses([*every, response.today], "no_targeting") or any(map(self.reopens, every))

    def reopened(self, rules: Regulation, borrow: bool = True) -> reopening.Reopened:
        """The days that a regulation reopens. With `borrow`, a month may take another's rate."""
        days, when_fished = self._sampled_days
        borrowing = self.loosening.borrow if self.loosening and borrow else None
        limits = self.limits(rules, days)
        return reopening.added_days(days.strata, limits, when_fished, len(self.places), borrowing)

    @cached_property
    def _sampled_days(self) -> tuple[UnderToday, Limits]:
        days = self.under_today(reopening.sampled_days(self.places, self.records))
        return days, self.limits_when_fished(days)

    def trips_made(self, rules: Regulation) -> Array:
        """For every row, the factor on its whole catch as trips move, stop or are added."""
        strata, shift = self.all_rows.strata, self.response.effort_shift
        limits, old = self.limits(rules, self.all_rows), self.limits_when_fished(self.all_rows)
        closed, was_closed = strata.share_closed(limits), strata.share_closed(old)
        newly_closed = np.maximum(closed - was_closed, 0)
        effort_closed = self._pooled_effort(newly_closed)
        effort_open = self._pooled_effort(1 - closed)

        newly_banned = limits.no_targeting & ((newly_closed > 0) | np.logical_not(old.no_targeting))
        stopped = np.where(newly_banned, np.nan_to_num(self.rows["sought"]), 0)
        moved_away = np.where(effort_open > 0, shift * newly_closed, 0)
        on_closed_days = (1 - stopped) * (1 - moved_away)

        on_open_days = harvest.effort_gain(effort_closed, effort_open, shift)
        if self.reopens(rules):
            # The trips of open days stand for the reopened ones, in place of those days' own.
            added = self.reopened(rules).per_open_day.ravel()[self.place_and_month]
            on_open_days = (on_open_days + added) * (1 - was_closed)
        return np.where(closed, on_closed_days, on_open_days)

    def _pooled_effort(self, share: Array) -> Array:
        """For each row, a share of each row's angler trips summed over its state, mode and year."""
        pool, effort = self._effort
        return np.asarray(np.bincount(pool, effort * share)[pool], dtype=float)

    @cached_property
    def _effort(self) -> tuple[np.ndarray, Array]:
        pools = self.rows.groupby(["state", "mode", "year"], dropna=False).ngroup()
        return pools.to_numpy(), (self.rows["effort"] * self.rows["weight"]).to_numpy()
