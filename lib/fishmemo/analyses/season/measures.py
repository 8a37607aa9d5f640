"""What bag, vessel and size limits leave of each group's landings on each day."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from fishmemo.analyses.harvest import undetermined
from fishmemo.analyses.harvest.monthly import MonthlyLandings
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.analyses.harvest.sizes import FISH, POUNDS
from fishmemo.analyses.season.history import History
from fishmemo.errors import ParameterError
from fishmemo.formats import listing
from fishmemo.headings import NO_NEW_RULE
from fishmemo.inputs.columns import matched
from fishmemo.inputs.dates import MONTHS, month_number
from fishmemo.models.season import Array
from fishmemo.regulations.limits import KEEPING, Regulation
from fishmemo.regulations.rules import only
from fishmemo.regulations.strata import TripStrata, places_within


@dataclass(frozen=True)
class Measure:
    """What an alternative does to a season. Each share is by group and day, or one for all.

    Parameters
    ----------
    kept
        The share of the baseline's daily rate that is landed. It is 0 on a closed day.
    open
        The share of the fishery that is open.
    kept_fish
        The share of the fish, where `kept` is that of the pounds.
    unlawful
        The share of the daily rate that is landed in breach of a new closure.
    weekly
        Whether it opens some days of the week and not others.
    needs
        What is lacking to know its effect, in words.
    """

    kept: Any = 1.0
    open: Any = 1.0
    kept_fish: Any = None
    weekly: bool = False
    needs: str = ""
    unlawful: Any = 0.0

    def less(self, other: "Measure") -> "Measure":
        """With another's reduction too."""
        fish = self.kept if self.kept_fish is None else self.kept_fish
        return replace(self, kept=self.kept * other.kept, kept_fish=fish * other.kept)


def measures(
    history: History,
    reductions: Mapping[str, Any],
    alternatives: Mapping[str, Regulation],
    trips: Replay | MonthlyLandings | None,
) -> dict[str, Measure]:
    """Each alternative's measure by its name, after that of the status quo."""
    if twice := [x for x in reductions if x in (*alternatives, NO_NEW_RULE)]:
        raise ParameterError(
            f'parameter "reductions": "{twice[0]}" is the name of another alternative'
        )
    monthly = MonthlyLandings(trips) if isinstance(trips, Replay) else trips
    if monthly:
        monthly.replay.check_sizes(list(alternatives.values()))
    status_quo, *others = (
        replayed(history, monthly, rules) if monthly else _closures_alone(history, rules)
        for rules in ([], *alternatives.values())
    )
    found = {name: status_quo.less(given(history, x)) for name, x in reductions.items()}
    return {NO_NEW_RULE: status_quo} | found | dict(zip(alternatives, others, strict=True))


def refuse_past_limits(past: Regulation) -> None:
    if only(past, KEEPING):
        raise ParameterError(
            'parameter "trips": needed to replay the limits of "past_rules" under today\'s'
        )


def given(history: History, cuts: float | Mapping[str, float]) -> Measure:
    """One cut, or one for each month or group named. A month's and a group's are both applied."""
    if not isinstance(cuts, Mapping):
        return Measure(1 - cuts)
    groups, month = history.groups, history.calendar.year.days.month
    kept = np.ones((len(groups), len(month)))
    for name, cut in cuts.items():
        if number := month_number(name):
            kept[:, month == number] *= 1 - cut
        else:
            known = [*set(groups.to_numpy().ravel()), *MONTHS]
            value = matched(name, known, "reductions", "months and groups")
            kept[(groups == value).any(axis=1).to_numpy()] *= 1 - cut
    return Measure(kept)


class _OpenDays(NamedTuple):
    """By place and day of the year: 1 if it is open `today`, and under the `proposed` rules.

    `weekly` says whether any day of the week is closed under those rules.
    """

    today: Array
    proposed: Array
    weekly: bool


def _open_days(history: History, places: pd.DataFrame, rules: Regulation) -> _OpenDays:
    strata = TripStrata.on_dates(places, history.calendar.year.days)
    today = strata.limits(history.calendar.today)
    proposed = strata.limits(rules, today)
    return _OpenDays(
        today=1 - strata.share_closed(today).reshape(len(places), -1),
        proposed=1 - strata.share_closed(proposed).reshape(len(places), -1),
        weekly=bool(proposed.closed_weekdays.any()),
    )


def _closures_alone(history: History, rules: Regulation) -> Measure:
    """With no trips to weigh its places, a group's landings are open or closed as a whole."""
    places = places_within(history.groups, [*history.calendar.today, *rules])
    today, proposed, weekly = _open_days(history, places, rules)
    by_group = pd.DataFrame(proposed).groupby(places["group"].to_numpy())
    any_open, all_open = by_group.max().to_numpy(), by_group.min().to_numpy()
    partly_open = (any_open > all_open)[places["group"]]
    # A part that was closed all along is in the rates already. Any other needs a weight.
    may_have_changed = (proposed != today) | bool(history.calendar.past)
    if (partly_open & may_have_changed).any():
        raise ParameterError(
            'parameter "trips": needed, since a rule closes part of a fishery that the landings '
            "do not divide"
        )
    return Measure(any_open, any_open, weekly=weekly)


def replayed(history: History, monthly: MonthlyLandings, rules: Regulation) -> Measure:
    """The limits act as on the trips of each group and month, and closures on the days themselves.

    A month in which a group's trips landed nothing takes their whole year, and a group with no
    trips takes all of them.
    """
    replay = monthly.replay
    before = monthly.on_open_days(replay.recorded)
    after = monthly.under_limits(rules)
    unit = _unit_of_shares(history, before, after, changes=bool(rules or replay.response.past))
    today, proposed, weekly = _open_days(history, monthly.places, rules)

    month_of_day = history.calendar.year.days.month - 1
    broken = replay.response.noncompliance * np.maximum(today - proposed, 0)
    under_today = monthly.under_limits([]) if broken.any() else before
    kept, opened, unlawful, needs = [], [], [], set()
    for places in _places_of_groups(history, monthly):
        is_empty = before[FISH, places].sum(axis=0) == 0
        old = _or_whole_year(before[:, places], is_empty)[:, :, month_of_day]
        new = _or_whole_year(after[:, places], is_empty)[:, :, month_of_day]
        kept.append((new * proposed[places]).sum(axis=1) / old.sum(axis=1))
        opened.append((old * proposed[places]).sum(axis=1) / old.sum(axis=1))
        if_open = _or_whole_year(under_today[:, places], is_empty)[:, :, month_of_day]
        unlawful.append((if_open * broken[places]).sum(axis=1) / old.sum(axis=1))
        # The group's rate has nothing from a place that was closed while others were open.
        if ((proposed > today)[places].any(axis=0) & today[places].any(axis=0)).any():
            needs.add("the rate of landings in the part of the fishery that it reopens")

    lacking = undetermined.reasons(replay, only(rules, KEEPING))
    if lacking.looser:
        needs.add(lacking.overall)
    return Measure(
        kept=np.array(kept)[:, unit],
        open=np.array(opened)[:, unit],
        kept_fish=np.array(kept)[:, FISH],
        unlawful=np.array(unlawful)[:, unit],
        weekly=weekly,
        needs=listing(sorted(needs)) if needs else "",
    )


def _unit_of_shares(history: History, before: Array, after: Array, changes: bool) -> int:
    """The season's own unit, if the trips give it. The status quo can do with their fish."""
    if history.unit != "pounds":
        return FISH
    if changes and np.isnan(before + after)[POUNDS].any():
        raise ParameterError(
            'parameter "weight_length": needed, since the trips do not give the pounds that a '
            "rule saves"
        )
    return FISH if np.isnan(before[POUNDS]).any() else POUNDS


def _or_whole_year(landed: Array, is_empty: np.ndarray) -> Array:
    """Landings by unit, place and month, with the year's total in each month that `is_empty`."""
    return np.where(is_empty, landed.sum(axis=2, keepdims=True), landed)


def _places_of_groups(history: History, monthly: MonthlyLandings) -> list[np.ndarray]:
    """For each group, which of the trips' places stand for it."""
    landed = _have_landings(monthly)
    own = _own_places(history, monthly)
    return [places if (places & landed).any() else landed for places in own]


def _own_places(history: History, monthly: MonthlyLandings) -> list[np.ndarray]:
    """For each group, which of the trips' places have its state and mode."""
    shared = [name for name in ("state", "mode") if name in history.groups]
    places = monthly.places[shared].fillna("not known").to_numpy()
    return [(places == group).all(axis=1) for group in history.groups[shared].to_numpy()]


def _have_landings(monthly: MonthlyLandings) -> np.ndarray:
    return np.asarray(monthly.on_open_days(monthly.replay.recorded)[FISH].sum(axis=1) > 0)


def without_trips(history: History, replay: Replay) -> list[str]:
    """The groups for which no trip landed a fish."""
    monthly = MonthlyLandings(replay)
    landed, own = _have_landings(monthly), _own_places(history, monthly)
    return [name for name, x in zip(history.names, own, strict=True) if not (x & landed).any()]
