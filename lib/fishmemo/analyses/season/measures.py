"""What bag, vessel and size limits leave of each group's landings on each day."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses.harvest import undetermined
from fishmemo.analyses.harvest.margins import Margins
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.analyses.harvest.rules import KINDS, NO_NEW_RULE, Regulation, only
from fishmemo.analyses.season.calendar import Reductions as Reductions
from fishmemo.analyses.season.history import History
from fishmemo.analyses.season.past_calendar import on_days, places_within
from fishmemo.errors import ParameterError
from fishmemo.formats import listing
from fishmemo.inputs.columns import matched
from fishmemo.inputs.dates import MONTHS, month_number
from fishmemo.models.season import Array

LIMITS = [field for kind, fields in KINDS.items() if kind != "season" for field in fields]


@dataclass(frozen=True)
class Measure:
    """By group and day, or for all: the share of the landings `kept`, and of the fishery `open`.

    Parameters
    ----------
    kept_fish
        The share of the fish, where `kept` is that of the pounds.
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

    def less(self, other: "Measure") -> "Measure":
        """With another's reduction too."""
        fish = self.kept if self.kept_fish is None else self.kept_fish
        return replace(self, kept=self.kept * other.kept, kept_fish=fish * other.kept)


def measures(
    history: History,
    reductions: Mapping[str, Any],
    alternatives: Mapping[str, Regulation],
    replay: Replay | None,
) -> dict[str, Measure]:
    """Each alternative's measure by its name, after that of the status quo."""
    if twice := [x for x in reductions if x in (*alternatives, NO_NEW_RULE)]:
        raise ParameterError(
            f'parameter "reductions": "{twice[0]}" is the name of another alternative'
        )
    if replay:
        replay.check_sizes(list(alternatives.values()))
    margins = Margins(replay) if replay else None
    every = {NO_NEW_RULE: [], **alternatives}
    status_quo, *others = (
        replayed(history, margins, rules) if margins else _closures_alone(history, rules)
        for rules in every.values()
    )
    found = {name: status_quo.less(given(history, x)) for name, x in reductions.items()}
    return {NO_NEW_RULE: status_quo} | found | dict(zip(alternatives, others, strict=True))


def refuse_past_limits(past: Regulation) -> None:
    if only(past, LIMITS):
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


def _open_places(
    history: History, places: pd.DataFrame, rules: Regulation
) -> tuple[Array, Array, bool]:
    """By place and day of the year: 1 if it is open under today's rules, and under these too.

    The last says whether they close any day of the week.
    """
    where = on_days(places, history.calendar.year.days)
    today = where.limits(history.calendar.today)
    limits = where.limits(rules, today)
    now, then = (
        1 - (where.closed(x) + np.zeros(len(where.day))).reshape(len(places), -1)
        for x in (today, limits)
    )
    return now, then, bool(np.any(limits.weekdays))


def _closures_alone(history: History, rules: Regulation) -> Measure:
    """With no trips to weigh its places, a group's landings are open or closed as a whole."""
    places = places_within(history.groups, [*history.calendar.today, *rules])
    today, proposed, weekly = _open_places(history, places, rules)
    some, every = (
        pd.DataFrame(proposed).groupby(places["group"].to_numpy()).agg(x).to_numpy()
        for x in ("max", "min")
    )
    in_part = (some > every)[places["group"]]
    if (in_part & (proposed != today)).any() or (in_part.any() and history.calendar.past):
        raise ParameterError(
            'parameter "trips": needed, since a rule closes part of a fishery that the landings '
            "do not divide"
        )
    return Measure(some, some, weekly=weekly)


def replayed(history: History, margins: Margins, rules: Regulation) -> Measure:
    """The limits act as on the trips of each group and month, and closures on the days themselves.

    A month in which a group's trips landed nothing takes their whole year, and a group with no
    trips takes all of them.
    """
    replay, year = margins.replay, history.calendar.year
    limits = replace(replay.limits(rules), closed=replay.then.closed, weekdays=replay.then.weekdays)
    before, after = (
        margins.on_open_days(x) for x in (replay.recorded, replay.after(rules, limits, moved=False))
    )
    unit = int(history.unit == "pounds")
    if np.isnan(before + after)[unit].any() and (rules or replay.conduct.past):
        raise ParameterError(
            'parameter "weight_length": needed, since the trips do not give the pounds that a '
            "rule saves"
        )
    unit *= not np.isnan(before[unit]).any()
    today, proposed, weekly = _open_places(history, margins.places, rules)
    month, shares, needs = year.days.month - 1, [], set()
    for some in _places(history, margins):
        blank = before[0, some].sum(axis=0) == 0
        old, new = (
            np.where(blank, x[:, some].sum(axis=2, keepdims=True), x[:, some])[:, :, month]
            for x in (before, after)
        )
        # The group's rate has nothing from a place that was closed while others were open.
        if ((proposed > today)[some].any(axis=0) & today[some].any(axis=0)).any():
            needs.add("the rate of landings in the part of the fishery that it reopens")
        whole = old.sum(axis=1)
        kept, opened = ((x * proposed[some]).sum(axis=1) / whole for x in (new, old))
        shares.append((kept[unit], opened[unit], kept[0]))
    lacking = undetermined.reasons(replay, only(rules, LIMITS))
    needs |= {replace(lacking, unsampled={}).overall} - {""}
    kept, opened, fish = np.array(shares).swapaxes(0, 1)
    return Measure(kept, opened, fish, weekly, listing(sorted(needs)) if needs else "")


def _places(history: History, margins: Margins, borrow: bool = True) -> list[np.ndarray]:
    """For each group, which of the trips' places stand for it."""
    landing, found = margins.on_open_days(margins.replay.recorded)[0].sum(axis=1) > 0, []
    for _, group in history.groups.iterrows():
        own = np.ones(len(landing), dtype=bool)
        for name in {"state", "mode"} & set(group.index):
            own &= (margins.places[name].fillna("not known") == group[name]).to_numpy()
        some = own & landing
        found.append(own if some.any() else landing if borrow else some)
    return found


def without_trips(history: History, replay: Replay) -> list[str]:
    """The groups for which no trip landed a fish."""
    found = _places(history, Margins(replay), borrow=False)
    return [name for name, some in zip(history.names, found, strict=True) if not some.any()]
