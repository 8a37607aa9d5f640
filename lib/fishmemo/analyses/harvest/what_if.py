"""The rows of the what-if panel: each state's part of the coastwide result, under each option."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from fishmemo.analyses.exhibits import Exhibit
from fishmemo.analyses.harvest import review
from fishmemo.analyses.harvest.comparison import Comparison
from fishmemo.analyses.harvest.options import FIELDS, regulations
from fishmemo.analyses.harvest.rules import Regulation, as_yaml, described, in_state, merged
from fishmemo.inputs.fishery.codes import STATE_NAMES

_AS_TODAY = "As today"


def panel(
    comparison: Comparison, options: pd.DataFrame, alternatives: Mapping[str, Regulation], unit: str
) -> Exhibit:
    """A state's landings do not depend on another's rules, so the parts add up exactly."""
    margins, target = comparison.margins, comparison.target
    replay = margins.replay
    every = [*regulations(options).values(), *alternatives.values()]
    menu = pd.concat([options[FIELDS], pd.DataFrame({"alternative": list(alternatives)})])
    menu = menu.map(lambda x: _AS_TODAY if pd.isna(x) else x if isinstance(x, str) else f"{x:g}")
    menu["alternative"] = ["None"] * len(options) + list(alternatives)
    # Rules can name only the states that the survey knows.
    apart = set(margins.states) <= set(STATE_NAMES.values())
    states = margins.states if apart else [None]

    def by_part(landed: np.ndarray) -> np.ndarray:
        return margins.by_state(landed) if apart else landed.sum(axis=(1, 2))[:, None]

    landed, before = np.array([by_part(margins.landed(x)) for x in every]), by_part(margins.before)
    saved = 100 * (before - landed) / before.sum(axis=1, keepdims=True)
    if target.measure == "kill":
        found = comparison.estimator.of(dict(enumerate(every)), ["state"] * apart, yearly=True)
        kill = found.pivot(index="option", columns="group", values=target.amount)
        base = comparison.estimator.status_quo(["state"] * apart)[target.amount]
        spared = (100 * (base - kill) / target.base).reindex(columns=states if apart else ["all"])
    under = replay.conduct.today if replay.conduct.layered or replay.conduct.broken else []
    loose = review.looser(replay, dict(enumerate(every)))
    parts = []
    for place, state in enumerate(states):
        own = [in_state(rules, state) if state else rules for rules in every]
        today = in_state(under, state) if state else under
        held = {
            n: [x | {"states": [state]} if state else x for x in map(dict, own[n])]
            for n in loose.index[loose != ""]
        }
        flagged = review.looser(replay, held)
        words = [described(merged([*today, *rules]), unit) or "status quo" for rules in own]
        for n, what in flagged[flagged != ""].items():
            words[n] += f" (looser than today in {what}, so the reduction is overstated)"
        part = menu.assign(
            state=state or "",
            words=words,
            yaml=[as_yaml(rules, state) for rules in own],
            landings=landed[:, 0, place],
            pounds=landed[:, 1, place],
            reduction=saved[:, 0, place],
            pounds_reduction=saved[:, 1, place],
        )
        if target.measure == "kill":
            part[target.cut] = spared.iloc[:, place].fillna(0).to_numpy()
        parts.append(part)
    values = {"reduction": "Reduction in fish (%)", "landings": "Fish a year"}
    if not np.isnan(before).any():
        values |= {"pounds_reduction": "Reduction in pounds (%)", "pounds": "Pounds a year"}
    values.setdefault(target.cut, f"Reduction in {target.measured} (%)")
    return {
        "data": pd.concat(parts, ignore_index=True),
        "label": "rules",
        "parts": "state",
        "controls": {
            "alternative": "Alternative",
            "bag_limit": "Bag",
            "vessel_limit": "Vessel limit",
            "min_size": f"Minimum ({unit})",
            "max_size": f"Maximum ({unit})",
            "closure": "Also closed",
        },
        "values": values,
        "places": {name: 1 for name in values if name.endswith("reduction")},
        "goal": None if target.share is None else (target.cut, 100 * target.share, target.name),
        "words": "words",
        "snippets": "yaml",
        "heading": "alternatives:\n  My choice:",
    }
