"""The rows of the what-if panel: each state's part of the coastwide result, under each choice."""

from collections.abc import Iterator, Mapping
from itertools import combinations, islice, product
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from fishmemo.analyses.exhibits import Exhibit
from fishmemo.analyses.harvest import refusals, review, undetermined
from fishmemo.analyses.harvest.comparison import Comparison
from fishmemo.analyses.harvest.options import LIMIT_COLUMNS
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.analyses.harvest.sizes import FISH, POUNDS
from fishmemo.inputs.fishery.codes import STATE_NAMES
from fishmemo.models.harvest import Array
from fishmemo.regulations.limits import CLOSING, Regulation
from fishmemo.regulations.rules import SCOPE, coastwide_rule, in_state, merged
from fishmemo.regulations.wording import as_yaml, described

# An option is laid over each alternative too, if that makes no more choices than this. It is also
# the most options that are added to the grid from the alternatives' own values.
MOST_LAYERED = 600
# The panel offers no more rows than this, which keeps the page to a few megabytes.
MOST_ROWS = 20_000
_NO_ALTERNATIVE = "None"

# The value of each limit that a coastwide option sets.
_Option = dict[Any, Any]


class _Choice(NamedTuple):
    """An alternative's name, the coastwide option that is laid over it, and the rules of both."""

    alternative: str
    option: _Option
    rules: Regulation


def panel(
    comparison: Comparison, options: pd.DataFrame, alternatives: Mapping[str, Regulation], unit: str
) -> Exhibit:
    """A state's landings do not depend on another's rules, so the parts add up exactly."""
    monthly, target = comparison.monthly, comparison.target
    # Rules can name only the states that the survey knows. None stands for the whole coast.
    states = monthly.states if set(monthly.states) <= set(STATE_NAMES.values()) else [None]
    rows = _rows(
        comparison, _choices(options, alternatives, len(states)), alternatives, states, unit
    )
    controls = {
        "alternative": "Alternative",
        "bag_limit": "Bag",
        "vessel_limit": "Vessel limit",
        "min_size": f"Minimum ({unit})",
        "max_size": f"Maximum ({unit})",
        "closure": "Also closed",
    }
    values = {"reduction": "Reduction in fish (%)", "landings": "Fish a year"}
    if not np.isnan(monthly.before).any():
        values |= {"pounds_reduction": "Reduction in pounds (%)", "pounds": "Pounds a year"}
    values.setdefault(target.cut, f"Reduction in {target.measured} (%)")
    goal = None
    if target.share is not None and not target.lacking:
        goal = (target.cut, 100 * target.share, target.name)
    return {
        "data": rows.drop_duplicates(["state", *controls], ignore_index=True),
        "label": "rules",
        "parts": "state",
        "controls": controls,
        "preset": "alternative",
        "values": values,
        "places": {name: 1 for name in values if name.endswith("reduction")},
        "goal": goal,
        "words": "words",
        "snippets": "yaml",
        "heading": "alternatives+:\n  Choice {choice}:",
    }


def _rows(
    comparison: Comparison,
    choices: list[_Choice],
    alternatives: Mapping[str, Regulation],
    states: list[Any],
    unit: str,
) -> pd.DataFrame:
    """A row for each state and each choice that is possible there."""
    replay, every = comparison.estimator.replay, [choice.rules for choice in choices]
    results = _results(comparison, every, states)
    lacking = [undetermined.reasons(replay, rules) for rules in every]
    impossible_in = [refusals.impossible_in(replay, rules) for rules in every]
    rows = []
    for column, state in enumerate(states):
        for number, (name, option, rules) in enumerate(choices):
            if state in impossible_in[number] or (not state and impossible_in[number]):
                continue
            needs = lacking[number].by_state.get(state, "") if state else lacking[number].overall
            own = _in(state, rules)
            rows.append(
                {
                    **{key: np.nan if needs else x[number, column] for key, x in results.items()},
                    **_menus(option, _in(state, alternatives.get(name, []))),
                    "state": state or "",
                    "alternative": name,
                    "yaml": as_yaml(_usable(replay, own, state), state),
                    "words": _words(replay, own, state, needs, unit),
                }
            )
    return pd.DataFrame(rows)


def _in(state: str | None, rules: Regulation) -> Regulation:
    return in_state(rules, state) if state else rules


def _results(
    comparison: Comparison, every: list[Regulation], states: list[Any]
) -> dict[str, Array]:
    """Each result by choice and state. A reduction is in percent of the whole coast's amount."""
    monthly, target = comparison.monthly, comparison.target

    def by_state(landed: Array) -> Array:
        return landed.sum(axis=(1, 2))[:, None] if states == [None] else monthly.by_state(landed)

    before = by_state(monthly.before)
    landed = np.array([by_state(monthly.landed(rules)) for rules in every])
    saved = 100 * (before - landed) / before.sum(axis=1, keepdims=True)
    results = {
        "landings": landed[:, FISH],
        "pounds": landed[:, POUNDS],
        "reduction": saved[:, FISH],
        "pounds_reduction": saved[:, POUNDS],
    }
    if target.measure == "kill":
        results[target.cut] = _spared(comparison, every, states)
    return results


def _choices(
    options: pd.DataFrame, alternatives: Mapping[str, Regulation], state_count: int
) -> list[_Choice]:
    most = max(1, MOST_ROWS // state_count - len(alternatives))
    # Of too many options, those with the fewest rules are kept.
    options = options.loc[options["rules"].sort_values(kind="stable").index[:most].sort_values()]
    grid = [
        {name: value for name, value in row.items() if pd.notna(value)}
        for row in options[LIMIT_COLUMNS].to_dict("records")
    ]
    over = grid if len(grid) * len(alternatives) <= MOST_LAYERED else grid[:1]
    mixed = list(islice(_mixed(grid, alternatives), MOST_LAYERED))
    plain = "None of them" if _NO_ALTERNATIVE in alternatives else _NO_ALTERNATIVE
    if len(every := grid + mixed) * len(alternatives) <= MOST_LAYERED:
        over = every
    return [_Choice(plain, option, _rules(option)) for option in every] + [
        _Choice(name, option, [*own, *_rules(option)])
        for name, own in alternatives.items()
        for option in over
    ]


def _mixed(grid: list[_Option], alternatives: Mapping[str, Regulation]) -> Iterator[_Option]:
    """The further options that the alternatives' own values make, those with fewest rules first."""
    rules = [*grid, *(rule for own in alternatives.values() for rule in own)]
    values = {
        name: list(dict.fromkeys(rule[name] for rule in rules if _is_offered(rule, name)))
        for name in LIMIT_COLUMNS
    }
    known = {frozenset(option.items()) for option in grid}
    for count in range(1, len(values) + 1):
        for names in combinations(values, count):
            for chosen in product(*(values[name] for name in names)):
                option = dict(zip(names, chosen, strict=True))
                is_slot = (option.get("min_size") or 0) < (option.get("max_size") or np.inf)
                if is_slot and frozenset(option.items()) not in known:
                    yield option


def _is_offered(rule: Mapping[str, Any], name: str) -> bool:
    """A limit may be lifted, but the menu of closures only adds one span to those of today."""
    return isinstance(rule.get(name), str) if name == "closure" else name in rule


def _rules(option: _Option) -> Regulation:
    lifted = {name: value for name, value in option.items() if value is None}
    return [*filter(None, [lifted]), *coastwide_rule(**option)]


def _menus(option: _Option, alternative: Regulation) -> dict[str, str]:
    """What each menu shows: the option's limit, or else the alternative's in this state."""
    shown, rules = {}, merged(alternative)
    for name in LIMIT_COLUMNS:
        setting = [rule for rule in rules if name in rule]
        if name in option:
            shown[name] = option[name] if name == "closure" else _limit(option[name])
        elif name == "closure":
            closes = any(field in rule for rule in rules for field in CLOSING)
            shown[name] = "As proposed" if closes else "As today"
        elif not setting:
            shown[name] = "As today"
        elif len(setting) == 1 and not set(setting[0]) & set(SCOPE):
            shown[name] = _limit(setting[0][name])
        else:
            shown[name] = "As proposed"
    return shown


def _limit(value: float | None) -> str:
    return "None" if value is None else f"{value:g}"


def _usable(replay: Replay, rules: Regulation, state: str | None) -> Regulation:
    """Without the rules that reach no record of a state, which a parameter file may not have."""
    calendar, scope = replay.calendar.strata, {"states": [state]} if state else {}
    return [
        rule
        for rule in rules
        if not set(rule) & set(SCOPE) or np.any(calendar.matches({**rule, **scope}))
    ]


def _words(replay: Replay, rules: Regulation, state: str | None, needs: str, unit: str) -> str:
    today = _in(state, replay.response.today) if replay.layered else []
    words = described(merged([*today, *rules]), unit) or "status quo"
    if needs:
        return f"{words} (not determined: it needs {needs})"
    if not replay.loosening:
        scoped = [{**rule, "states": [state]} if state else rule for rule in rules]
        if what := review.looser(replay, {0: scoped})[0]:
            return f"{words} (looser than today in the {what}, so the reduction is overstated)"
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
