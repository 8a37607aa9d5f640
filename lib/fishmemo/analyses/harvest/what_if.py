"""The rows of the what-if panel: each state's part of the coastwide result, under each choice."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses.exhibits import Exhibit
from fishmemo.analyses.harvest import review, undetermined
from fishmemo.analyses.harvest.comparison import Comparison
from fishmemo.analyses.harvest.options import FIELDS, regulations
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.analyses.harvest.rules import (
    SCOPE,
    Regulation,
    as_yaml,
    described,
    in_state,
    merged,
)
from fishmemo.inputs.fishery.codes import STATE_NAMES

# An option is laid over each alternative too, if that makes no more choices than this.
MOST_LAYERED = 600
# The panel offers no more rows than this, which keeps the page to a few megabytes.
MOST_ROWS = 20_000
_NO_ALTERNATIVE = "None"


def panel(
    comparison: Comparison, options: pd.DataFrame, alternatives: Mapping[str, Regulation], unit: str
) -> Exhibit:
    """A state's landings do not depend on another's rules, so the parts add up exactly."""
    margins, target = comparison.margins, comparison.target
    replay = margins.replay
    # Rules can name only the states that the survey knows.
    apart = set(margins.states) <= set(STATE_NAMES.values())
    states = margins.states if apart else [None]
    choices = _choices(options, alternatives, len(states))
    every = [rules for *_, rules in choices]

    def by_part(landed: np.ndarray) -> np.ndarray:
        return margins.by_state(landed) if apart else landed.sum(axis=(1, 2))[:, None]

    landed, before = np.array([by_part(margins.landed(x)) for x in every]), by_part(margins.before)
    saved = 100 * (before - landed) / before.sum(axis=1, keepdims=True)
    results = {
        "landings": landed[:, 0],
        "pounds": landed[:, 1],
        "reduction": saved[:, 0],
        "pounds_reduction": saved[:, 1],
    }
    if target.measure == "kill":
        results[target.cut] = _spared(comparison, every, states)
    lacking = [undetermined.reasons(replay, rules) for rules in every]
    impossible = [review.impossible_in(replay, rules) for rules in every]
    rows = []
    for place, state in enumerate(states):
        for number, (name, option, rules) in enumerate(choices):
            if impossible[number] & ({state} if state else impossible[number]):
                continue
            own = in_state(rules, state) if state else rules
            needs = lacking[number].by_state.get(state, "") if state else lacking[number].overall
            row = {key: np.nan if needs else x[number, place] for key, x in results.items()}
            row |= _menus(
                option,
                in_state(alternatives.get(name, []), state)
                if state
                else alternatives.get(name, []),
            )
            row |= {
                "state": state or "",
                "alternative": name,
                "yaml": as_yaml(_usable(replay, own, state), state),
            }
            rows.append(row | {"words": _words(replay, own, state, needs, unit)})
    controls = {
        "alternative": "Alternative",
        "bag_limit": "Bag",
        "vessel_limit": "Vessel limit",
        "min_size": f"Minimum ({unit})",
        "max_size": f"Maximum ({unit})",
        "closure": "Also closed",
    }
    values = {"reduction": "Reduction in fish (%)", "landings": "Fish a year"}
    if not np.isnan(before).any():
        values |= {"pounds_reduction": "Reduction in pounds (%)", "pounds": "Pounds a year"}
    values.setdefault(target.cut, f"Reduction in {target.measured} (%)")
    return {
        "data": pd.DataFrame(rows).drop_duplicates(["state", *controls], ignore_index=True),
        "label": "rules",
        "parts": "state",
        "controls": controls,
        "preset": "alternative",
        "values": values,
        "places": {name: 1 for name in values if name.endswith("reduction")},
        "goal": None if target.share is None else (target.cut, 100 * target.share, target.name),
        "words": "words",
        "snippets": "yaml",
        "heading": "alternatives:\n  Choice {choice}:",
    }


def _choices(
    options: pd.DataFrame, alternatives: Mapping[str, Regulation], parts: int
) -> list[tuple[Any, Mapping[str, Any], Regulation]]:
    """Each choice's alternative, the option that is laid over it, and the rules of both."""
    most = max(1, MOST_ROWS // parts - len(alternatives))
    # Of too many options, those with the fewest rules are kept.
    options = options.loc[options["rules"].sort_values(kind="stable").index[:most].sort_values()]
    grid = list(zip(options[FIELDS].to_dict("records"), regulations(options).values(), strict=True))
    over = grid if len(grid) * len(alternatives) <= MOST_LAYERED else grid[:1]
    plain = "None of them" if _NO_ALTERNATIVE in alternatives else _NO_ALTERNATIVE
    return [(plain, option, rules) for option, rules in grid] + [
        (name, option, [*own, *rules])
        for name, own in alternatives.items()
        for option, rules in over
    ]


def _menus(option: Mapping[str, Any], alternative: Regulation) -> dict[str, str]:
    """What each menu shows: the option's limit, or else the alternative's in this state."""
    shown, rules = {}, merged(alternative)
    for name in FIELDS:
        setting = [rule for rule in rules if name in rule]
        if pd.notna(option[name]):
            shown[name] = option[name] if name == "closure" else f"{option[name]:g}"
        elif name == "closure":
            closes = any({"closure", "closed", "closed_weekdays"} & set(rule) for rule in rules)
            shown[name] = "As proposed" if closes else "As today"
        elif not setting:
            shown[name] = "As today"
        elif len(setting) == 1 and not set(setting[0]) & set(SCOPE):
            shown[name] = "None" if setting[0][name] is None else f"{setting[0][name]:g}"
        else:
            shown[name] = "As proposed"
    return shown


def _usable(replay: Replay, rules: Regulation, state: str | None) -> Regulation:
    """Without the rules that reach no record of a state, which a parameter file may not have."""
    days, place = replay.calendar[0], {"states": [state]} if state else {}
    return [x for x in rules if not set(x) & set(SCOPE) or np.any(days.matches({**x, **place}))]


def _words(replay: Replay, rules: Regulation, state: str | None, needs: str, unit: str) -> str:
    under = replay.conduct.today if replay.layered else []
    today = in_state(under, state) if state else under
    words = described(merged([*today, *rules]), unit) or "status quo"
    if needs:
        return f"{words} (not determined: it needs {needs})"
    if not replay.loosening:
        held = [{**rule, "states": [state]} if state else rule for rule in rules]
        if what := review.looser(replay, {0: held})[0]:
            return f"{words} (looser than today in {what}, so the reduction is overstated)"
    return words


def _spared(comparison: Comparison, every: list[Regulation], states: list[Any]) -> np.ndarray:
    """By choice and state: the reduction in total removals, in percent of the coast's."""
    estimator, target = comparison.estimator, comparison.target
    by = ["state"] if states != [None] else []
    found = estimator.of(dict(enumerate(every)), by, yearly=True)
    kill = found.pivot(index="option", columns="group", values=target.amount)
    base = estimator.status_quo(by)[target.amount]
    spared = (100 * (base - kill) / target.base).reindex(columns=states if by else ["all"])
    return np.asarray(spared.fillna(0))
