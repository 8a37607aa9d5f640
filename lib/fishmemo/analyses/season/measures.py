"""What bag, vessel and size limits leave of each group's landings on each day."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses.harvest.limits import PLACES, Where
from fishmemo.analyses.harvest.margins import Margins
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.analyses.harvest.rules import KINDS, NO_NEW_RULE, Regulation, only
from fishmemo.analyses.season.history import History
from fishmemo.errors import ParameterError
from fishmemo.inputs.columns import matched
from fishmemo.inputs.dates import MONTHS, month_number
from fishmemo.parameters import Share

Reductions = dict[str, Share | dict[str, Share]]
LIMITS = [field for kind, fields in KINDS.items() if kind != "season" for field in fields]


@dataclass(frozen=True)
class Measure:
    """By group and day, or for all: the share of the landings `kept`, and of the fishery `open`."""

    kept: Any = 1.0
    open: Any = 1.0


def measures(
    history: History,
    reductions: Mapping[str, Any],
    alternatives: Mapping[str, Regulation],
    replay: Replay | None,
) -> dict[str, Measure]:
    """Each alternative's measure by its name, after that of no new rule."""
    if twice := [x for x in reductions if x in (*alternatives, NO_NEW_RULE)]:
        raise ParameterError(
            f'parameter "reductions": "{twice[0]}" is the name of another alternative'
        )
    found = {NO_NEW_RULE: Measure()} | {name: given(history, x) for name, x in reductions.items()}
    if alternatives and replay:
        replay.check_sizes(list(alternatives.values()))
        margins = Margins(replay)
        found |= {name: replayed(history, margins, x) for name, x in alternatives.items()}
    return found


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


def replayed(history: History, margins: Margins, rules: Regulation) -> Measure:
    """The limits act as on the trips of each group and month, and closures on the days themselves.

    A month in which a group's trips landed nothing takes their whole year, and a group with no
    trips takes all of them.
    """
    year, unit = history.calendar.year, int(history.unit == "pounds")
    before, after = (margins.landed(x)[unit] for x in ([], only(rules, LIMITS)))
    if np.isnan(before + after).any():
        raise ParameterError(
            'parameter "weight_length": needed, since the trips do not give the pounds that a '
            "rule saves"
        )
    days = pd.DataFrame({"day": year.places, "weekday": year.days.day_of_week})
    where = Where(margins.places[[*PLACES.values()]].merge(days, how="cross"))
    shut = where.closed(where.limits(only(rules, KINDS["season"]))) + np.zeros(len(where.day))
    is_open, month = 1 - shut.reshape(-1, len(days)), year.days.month - 1
    kept, opened = [], []
    for some in _places(history, margins):
        blank = before[some].sum(axis=0) == 0
        old, new = (
            np.where(blank, x[some].sum(axis=1, keepdims=True), x[some])[:, month]
            for x in (before, after)
        )
        kept.append((new * is_open[some]).sum(axis=0) / old.sum(axis=0))
        opened.append((old * is_open[some]).sum(axis=0) / old.sum(axis=0))
    return Measure(np.array(kept), np.array(opened))


def _places(history: History, margins: Margins, borrow: bool = True) -> list[np.ndarray]:
    """For each group, which of the trips' places stand for it."""
    landing, found = margins.before[0].sum(axis=1) > 0, []
    for _, group in history.groups.iterrows():
        some = landing
        for name in {"state", "mode"} & set(group.index):
            some = some & (margins.places[name].fillna("not known") == group[name]).to_numpy()
        found.append(some if some.any() or not borrow else landing)
    return found


def without_trips(history: History, replay: Replay) -> list[str]:
    """The groups for which no trip landed a fish."""
    found = _places(history, Margins(replay), borrow=False)
    return [name for name, some in zip(history.names, found, strict=True) if not some.any()]
