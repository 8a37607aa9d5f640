"""A regulation in words, and as the lines of a parameter file."""

import json
from typing import Any

from fishmemo.formats import listing, runs
from fishmemo.inputs.fishery.codes import STATES
from fishmemo.regulations.limits import FIELDS, Regulation
from fishmemo.regulations.phrases import Rule
from fishmemo.regulations.rules import SCOPE

_ABBREVIATIONS = {name: short for short, name in STATES.values()}


def described(rules: Regulation, unit: str) -> str:
    """A regulation in words, or "" if it has no rules. `unit` is that of its size limits."""
    return "; ".join(filter(None, (_rule_in_words(rule, unit) for rule in rules)))


def _rule_in_words(rule: Rule, unit: str) -> str:
    phrases = [row.words(rule, unit) for name, row in FIELDS.items() if name in rule]
    parts = [listing(filter(None, phrases)), *_where(rule), *_when(rule)]
    return " ".join(parts)


def _where(rule: Rule) -> list[str]:
    parts = []
    if states := rule.get("states"):
        parts.append(f"in {listing(states)}")
    if counties := rule.get("counties"):
        parts.append(f"({'county' if len(counties) == 1 else 'counties'} {listing(counties)})")
    if modes := rule.get("modes"):
        parts.append(f"for {listing(modes)} anglers")
    if areas := rule.get("areas"):
        parts.append(f"in {listing(areas)} waters")
    return parts


def _when(rule: Rule) -> list[str]:
    parts = []
    # The phrase for `closed` has given the dates already, which is enough if it sets nothing else.
    if (dates := rule.get("dates")) and set(rule) - set(SCOPE) != {"closed"}:
        parts.append(f"from {dates}" if " to " in dates else f"on {dates}")
    if years := rule.get("years"):
        parts.append(f"in {runs(years)}")
    return parts


def as_yaml(rules: Regulation, state: str | None = None) -> str:
    """Lines for one of the `alternatives`. If a state is named, every rule applies there alone."""
    scope = {"states": [_ABBREVIATIONS.get(state, json.dumps(state))]} if state else {}
    lines = []
    for rule in rules:
        pairs = [f"{name}: {_yaml_value(value)}" for name, value in (scope | dict(rule)).items()]
        lines.append(f"    - {{{', '.join(pairs)}}}")
    return "\n".join(lines)


def _yaml_value(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_yaml_value, value))}]"
    return value if isinstance(value, str) else json.dumps(value).removesuffix(".0")
