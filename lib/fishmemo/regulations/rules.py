"""Regulations as a parameter file states them: their types, and the parts of one."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Annotated, Any

import pandas as pd
from pydantic import AfterValidator, BeforeValidator, ConfigDict, with_config
from typing_extensions import TypedDict

from fishmemo.errors import ParameterError
from fishmemo.headings import NO_NEW_RULE
from fishmemo.inputs.fishery.codes import STATE_NAMES, Area, County, Mode, State
from fishmemo.parameters import Values
from fishmemo.regulations.dates import Closure
from fishmemo.regulations.limits import FIELDS, Regulation

# Where and when a rule applies. Only a past rule can name `years`.
_SCOPE_TYPES = {
    "states": Values[State],
    "counties": Values[County],
    "modes": Values[Mode],
    "areas": Values[Area],
    "dates": Closure,
}
SCOPE = (*_SCOPE_TYPES, "years")

if TYPE_CHECKING:
    Rule = dict[str, Any]
    PastRule = dict[str, Any]
else:
    _TYPES = _SCOPE_TYPES | {name: row.type for name, row in FIELDS.items()}
    _no_other_keys = with_config(ConfigDict(extra="forbid"))
    Rule = _no_other_keys(TypedDict("Rule", _TYPES, total=False))
    PastRule = _no_other_keys(TypedDict("PastRule", _TYPES | {"years": Values[int]}, total=False))


def _sound(rule: Rule) -> Rule:
    low, high = rule.get("min_size"), rule.get("max_size")
    if low and high and low >= high:
        raise ValueError(f"expected a minimum size below the maximum, not {low:g} and {high:g}")
    if not set(rule) - set(SCOPE):
        raise ValueError('expected a rule to set something, such as "bag_limit" or "closed"')
    if {"closure", "closed"} <= set(rule):
        raise ValueError('expected "closure" or "closed", not both')
    if any(county < 1000 for county in rule.get("counties", ())):
        own = [code for code, name in STATE_NAMES.items() if [name] == rule.get("states")]
        if not own:
            raise ValueError("expected one state, or five-digit codes for the counties, as 12087")
        rule["counties"] = [x if x >= 1000 else 1000 * own[0] + x for x in rule["counties"]]
    return rule


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, dict) else [] if value is None else value


def _by_name(value: Any) -> Any:
    named = {str(name): x for name, x in value.items()} if isinstance(value, dict) else value
    if isinstance(named, dict) and NO_NEW_RULE in named:
        raise ValueError(f'expected a name other than "{NO_NEW_RULE}", which is always shown')
    return named


RuleList = Annotated[list[Annotated[Rule, AfterValidator(_sound)]], BeforeValidator(_listed)]
PastRules = Annotated[list[Annotated[PastRule, AfterValidator(_sound)]], BeforeValidator(_listed)]
Alternatives = Annotated[dict[str, RuleList], BeforeValidator(_by_name)]


def coastwide_rule(**settings: Any) -> Regulation:
    """A regulation that applies everywhere, from those of the settings that are not missing.

    A `closure` is added to any days that are closed already, and does not replace them.
    """
    given = {name: value for name, value in settings.items() if pd.notna(value)}
    closure = given.pop("closure", None)
    rules = [given] if given else []
    if closure is not None:
        rules.append({"dates": closure, "closed": True})
    return rules


def todays(
    rules: Regulation, bag: int | None, min_size: float | None, max_size: float | None
) -> Regulation:
    """The rules in force, from `current_rules` or from the three coastwide parameters."""
    if min_size is not None and max_size is not None and min_size >= max_size:
        raise ParameterError('parameter "current_min_size": expected less than "current_max_size"')
    coastwide = coastwide_rule(bag_limit=bag, min_size=min_size, max_size=max_size)
    if rules and coastwide:
        raise ParameterError(
            'parameter "current_rules": expected it or "current_bag", "current_min_size" and '
            '"current_max_size", not both'
        )
    return rules or coastwide


def uses(regulations: Iterable[Regulation], *fields: str) -> bool:
    """Whether any rule gives one of these fields a value other than None or False."""
    values = (rule.get(name) for rules in regulations for rule in rules for name in fields)
    return any(value is not None and value is not False for value in values)


def only(rules: Regulation, fields: Sequence[str]) -> Regulation:
    """The rules that name any of these fields, even to lift it, with no other field."""
    some = (rule for rule in rules if any(name in rule for name in fields))
    return [{name: x for name, x in rule.items() if name in (*SCOPE, *fields)} for rule in some]


def in_state(rules: Regulation, state: str | None) -> Regulation:
    """The rules that apply in a state, each without its list of states."""
    some = (rule for rule in rules if state in (rule.get("states") or [state]))
    return [{name: x for name, x in rule.items() if name != "states"} for rule in some]


def merged(rules: Regulation) -> Regulation:
    """The same regulation, with every rule that has no scope written into the first."""
    general: dict[str, Any] = {}
    scoped: list[dict[str, Any]] = []
    for rule in rules:
        if any(rule.get(name) for name in SCOPE):
            scoped.append(dict(rule))
            continue
        for earlier in (general, *scoped):
            for name in _overridden(earlier, rule):
                earlier.pop(name, None)
        general |= rule
    return [rule for rule in (general, *scoped) if set(rule) - set(SCOPE)]


def _overridden(earlier: Mapping[str, Any], later: Mapping[str, Any]) -> set[str]:
    """The fields of an earlier rule that no longer count, after one that applies everywhere."""
    fields = set(later) - set(SCOPE)
    if "closed" in later:
        return fields | {"closure"}
    # Dates that were `closed` stay so under a new closure, and a closed year under any.
    stays_closed = earlier.get("closed") and (later.get("closure") or not earlier.get("dates"))
    return fields | {"closed"} if "closure" in later and not stays_closed else fields
