"""Angler trips by date, with their sizes and the limits under which they were made."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from fishmemo.analyses.coverage import years_sampled
from fishmemo.analyses.harvest.releases import Loosening, ReleasedSizes
from fishmemo.analyses.harvest.response import AnglerResponse
from fishmemo.analyses.harvest.sizes import FISH, Sizes, Weighing
from fishmemo.analyses.lengths import refuse_other_unit
from fishmemo.errors import ParameterError
from fishmemo.inputs.fishery.records import Records
from fishmemo.models.harvest import Array, Crews
from fishmemo.regulations.closed_days import days_of_records
from fishmemo.regulations.dates import MONTH_OF_DAY, YEAR
from fishmemo.regulations.limits import Limits, Regulation
from fishmemo.regulations.strata import PLACES, TripStrata


class UnderToday(NamedTuple):
    """Some places and dates, and the limits that today's rules set on each."""

    strata: TripStrata
    today: Limits


class DatedTrips:
    """The records as rows that each have one date.

    A record with no date becomes a row for each day of its wave, each with a part of its weight.
    The rows that could land a fish under some regulation come first, and are the *landing rows*.
    The other rows have only releases. An array of amounts has fish in its row `FISH` and pounds in
    its row `POUNDS`, and is not yet multiplied by the survey weights.

    Parameters
    ----------
    loosening
        What a looser rule can draw on. Without it, such a rule adds nothing.
    by_state
        Whether a record borrows lengths and weights within its state first.
    by_county
        Whether any rule names counties.

    Attributes
    ----------
    rows, landing_count
        All the rows, and how many of them are landing rows. A row's `weight` gives totals over all
        the years, and its weight `yearly` gives those of a mean year.
    strata, recorded
        The landing rows' places and dates, and the amounts that they landed.
    today, when_fished
        The limits on the landing rows today, and when the trips were made.
    was_open
        1 for each landing row that was open when its trip was made, and 0 for the others.
    """

    def __init__(
        self,
        records: Records,
        response: AnglerResponse | None = None,
        weighing: Weighing | None = None,
        loosening: Loosening | None = None,
        by_state: bool | None = None,
        by_county: bool = False,
    ) -> None:
        self.records, self.catch = records, records.catch
        self.response, self.loosening = response or AnglerResponse(), loosening
        self.weights = self.catch["expansion"].to_numpy(dtype=float)
        if not self.catch["kept"].to_numpy() @ self.weights > 0:
            raise ParameterError("no fish were landed in the chosen records, so none can be saved")
        self.by_state = self.response.layered if by_state is None else by_state
        self.sizes = Sizes(records, weighing or Weighing(), self.by_state)

        county = self.catch["county"] if by_county else np.nan
        self.rows = _dated(
            self.catch.assign(pounds=self.sizes.pounds, county=county, landing=self._could_land())
        )
        self.rows["yearly"] = self.rows["weight"] / years_sampled(records, self.rows)
        self.landing_count = int(self.rows["landing"].sum())
        landing_rows = self.rows.iloc[: self.landing_count]
        self.record_of_row = landing_rows["record"].to_numpy()
        self.recorded: Array = landing_rows[["kept", "pounds"]].to_numpy(dtype=float).T.copy()
        self.crews = _crews(landing_rows)

        self.strata, self.today = self.under_today(TripStrata(landing_rows))
        self.when_fished = self.limits_when_fished(UnderToday(self.strata, self.today))
        self.was_open = 1 - self.strata.share_closed(self.when_fished)
        self._shares_below: dict[float, Array] = {}

    def _could_land(self) -> pd.Series:
        """Which records kept fish, or released some that a looser rule could let them keep."""
        catch, known_rules = self.catch, [*self.response.today, *self.response.past]
        kept_any = catch["kept"] > 0
        if not (self.loosening and known_rules):
            return kept_any
        keeping_banned = any(
            0 in (rule.get("bag_limit"), rule.get("vessel_limit")) for rule in known_rules
        )
        if self.loosening.lengths is not None or keeping_banned:
            return kept_any | (catch["released"] > 0)
        boat_kept_any = catch["boat"].isin(catch["boat"][kept_any])
        return kept_any | ((catch["released"] > 0) & boat_kept_any)

    @property
    def _unset(self) -> Limits:
        return Limits(no_targeting=self.response.no_targeting)

    def under_today(self, strata: TripStrata) -> UnderToday:
        return UnderToday(strata, strata.limits(self.response.today, self._unset))

    def limits_when_fished(self, at: UnderToday) -> Limits:
        """The limits under which trips were made at some places and dates."""
        return at.strata.when_fished(self.response.past, at.today, self._unset)

    @property
    def layered(self) -> bool:
        """Whether today's rules stay in force beneath a new one."""
        return self.response.layered or self.response.breaks_rules

    def limits(self, rules: Regulation, at: UnderToday | None = None) -> Limits:
        """What a regulation comes to on the landing rows, or `at` other places and dates."""
        strata, today = at or (self.strata, self.today)
        if not self.layered:
            return strata.limits(rules, self._unset)
        stated = strata.limits(rules, today)
        return stated if self.loosening else stated.no_looser_than(today)

    @cached_property
    def all_rows(self) -> UnderToday:
        """The landing rows and the others."""
        return self.under_today(TripStrata(self.rows))

    @cached_property
    def calendar(self) -> UnderToday:
        """Every place that has records, on every day of the year."""
        return self.under_today(TripStrata.all_year(self.rows))

    @cached_property
    def places(self) -> pd.DataFrame:
        """Each state, mode, area and county that has records."""
        return self.calendar.strata.rows.iloc[:: len(YEAR)]

    @cached_property
    def place_of_row(self) -> np.ndarray:
        """Each row's position in `places`."""
        return self.rows.groupby([*PLACES.values()], dropna=False, sort=False).ngroup().to_numpy()

    @cached_property
    def place_and_month(self) -> np.ndarray:
        """Each row's position in a flattened array by place and month."""
        return np.asarray(12 * self.place_of_row + self.rows["month"] - 1)

    @cached_property
    def mean_pounds(self) -> Array:
        """The mean weight of a legal fish on each landing row."""
        return self.sizes.mean_pounds[self.record_of_row]

    def share_shorter(self, length: float) -> Array:
        """The share of each landing row's fish, and of its pounds, that is under a length."""
        if length not in self._shares_below:
            self._shares_below[length] = self.sizes.below(length)[:, self.record_of_row]
        return self._shares_below[length]

    @cached_property
    def length_shares(self) -> pd.DataFrame:
        """Each `length`'s share of the `fish` and `pounds` of each landing row, or `trip`."""
        trips = pd.DataFrame({"trip": range(self.landing_count), "record": self.record_of_row})
        return trips.merge(self.sizes.by_length()).drop(columns="record")

    @cached_property
    def released_sizes(self) -> ReleasedSizes | None:
        if self.loosening is None or self.loosening.lengths is None:
            return None
        return ReleasedSizes(self.loosening.lengths, self.strata.rows, self.sizes.weigh)

    def from_releases(self, per_release: Array) -> tuple[Array, Array]:
        """What anglers would keep of their releases: the fish as counted, and the amounts.

        `per_release` is the fish and the pounds that become legal, for each fish released. A day
        that was closed gains nothing here, since other days' trips stand for it if it reopens.
        """
        rows = self.strata.rows
        wanted = per_release * self.was_open * (self.loosening or Loosening()).keep_share
        counted = rows["counted_released"].to_numpy() * wanted[FISH]
        return counted, rows["released"].to_numpy() * wanted

    def check_sizes(self, regulations: list[Regulation]) -> None:
        """Refuse size limits, today's among them, that are not in the unit of the lengths."""
        every = (self.response.today, self.response.past, *regulations)
        minimums = {rule.get("min_size") for rules in every for rule in rules}
        maximums = {rule.get("max_size") for rules in every for rule in rules}
        unit = self.records.length_unit
        refuse_other_unit(minimums, maximums, self.records.lengths["length"], unit)
        if self.loosening and (released := self.loosening.lengths) is not None:
            refuse_other_unit(minimums, maximums, released["length"], unit, released["fish"])


def _dated(catch: pd.DataFrame) -> pd.DataFrame:
    """A row for each of the records' days, with the `landing` rows first."""
    days = days_of_records(catch)
    records_in_party = np.bincount(catch["party"])[catch["party"]]
    records = catch.assign(effort=catch["anglers"] / records_in_party)
    rows = records.take(days["record"]).reset_index(drop=True).assign(**days)
    rows["weight"] = rows["expansion"] / np.bincount(days["record"])[days["record"]]
    rows["month"] = MONTH_OF_DAY[rows["day"]]
    return rows.sort_values("landing", ascending=False, kind="stable", ignore_index=True)


def _crews(rows: pd.DataFrame) -> Crews:
    """The rows' parties and boats. Each day of an undated record is a trip of its own."""
    party = rows.groupby(["party", "days_in"]).ngroup().to_numpy()
    boat = rows.groupby(["boat", "days_in"]).ngroup().to_numpy()
    aboard = np.fmax(rows["aboard"].groupby(boat).transform("max"), rows["boat_anglers"])
    sampled = (rows["boat_anglers"] / aboard).mask(rows["mode"] == "shore")
    return Crews(party, rows["anglers"].to_numpy(dtype=float), boat, sampled.to_numpy(dtype=float))
