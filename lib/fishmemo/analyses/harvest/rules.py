"""Regulations as a parameter file states them, in words, and as YAML again."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Annotated, Any, Literal

import pandas as pd
from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field, with_config
from typing_extensions import TypedDict

from fishmemo.analyses.closures import Closure
from fishmemo.analyses.wording import bag_name, runs, slot_name
from fishmemo.errors import ParameterError
from fishmemo.formats import listing
from fishmemo.headings import NO_NEW_RULE as NO_NEW_RULE
from fishmemo.headings import printed_name as printed_name
from fishmemo.inputs.fishery.codes import STATE_NAMES, STATES, Area, County, Mode, State
from fishmemo.parameters import Positive, Values

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
CLOSING = ("closure", "closed", "closed_weekdays")
SCOPE = ("states", "counties", "modes", "areas", "dates", "years")
# The fields of each kind of rule, whose savings the usual formula takes to be independent.
KINDS = {
    "bag": ("bag_limit",),
    "vessel": ("vessel_limit",),
    "size": ("min_size", "max_size", "above_slot"),
    "season": ("closure", "closed", "closed_weekdays", "no_targeting"),
}
# Marks, for its words alone, a rule that sets one end of a slot whose other end varies by place.
OTHER_END = "other_end"
_SHORT = {name: short for short, name in STATES.values()}


def _weekday(value: Any) -> str:
    text = str(value).casefold().rstrip("s.")
    for name in WEEKDAYS:
        if len(text) > 1 and name.casefold().startswith(text):
            return name
    raise ValueError("expected a day of the week, such as Monday or Mon")


Weekday = Annotated[str, BeforeValidator(_weekday)]
Limit = Annotated[int, Field(ge=0)]
Allowance = Literal["angler", "vessel"]


@with_config(ConfigDict(extra="forbid"))
class Rule(TypedDict, total=False):
    """Where and when a rule applies, and what it sets there. A limit of None is lifted."""

    states: Values[State]
    counties: Values[County]
    modes: Values[Mode]
    areas: Values[Area]
    dates: Closure
    bag_limit: Limit | None
    vessel_limit: Limit | None
    min_size: Positive | None
    max_size: Positive | None
    above_slot: Allowance | None
    closure: Closure | None
    closed: bool
    closed_weekdays: Values[Weekday]
    no_targeting: bool


@with_config(ConfigDict(extra="forbid"))
class PastRule(Rule, total=False):
    """A rule under which trips were made, in some `years` or in all."""

    years: Values[int]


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
Regulation = Sequence[Mapping[str, Any]]


def everywhere(**settings: Any) -> Regulation:
    """One rule with no scope, from those settings that are not missing. A closure is added."""
    given = {name: x for name, x in settings.items() if x is not None and x == x}
    closure = [{"dates": given.pop("closure"), "closed": True}] if "closure" in given else []
    return [given] * bool(given) + closure


def todays(
    rules: Regulation, bag: int | None, min_size: float | None, max_size: float | None
) -> Regulation:
    """The rules in force, from `current_rules` or from the three coastwide parameters."""
    if min_size is not None and max_size is not None and min_size >= max_size:
        raise ParameterError('parameter "current_min_size": expected less than "current_max_size"')
    coastwide = everywhere(bag_limit=bag, min_size=min_size, max_size=max_size)
    if rules and coastwide:
        raise ParameterError(
            'parameter "current_rules": expected it or "current_bag", "current_min_size" and '
            '"current_max_size", not both'
        )
    return rules or coastwide


def uses(regulations: Iterable[Regulation], *fields: str) -> bool:
    """Whether any rule sets one of these fields."""
    values = (rule.get(name) for rules in regulations for rule in rules for name in fields)
    return any(value is not None and value is not False for value in values)


def only(rules: Regulation, fields: Sequence[str]) -> Regulation:
    """The rules without their other fields."""
    some = (rule for rule in rules if any(name in rule for name in fields))
    return [{name: x for name, x in rule.items() if name in (*SCOPE, *fields)} for rule in some]


def in_state(rules: Regulation, state: str | None) -> Regulation:
    """The rules that reach a state, with no word of states."""
    some = (rule for rule in rules if state in (rule.get("states") or [state]))
    return [{name: x for name, x in rule.items() if name != "states"} for rule in some]


def merged(rules: Regulation) -> Regulation:
    """The same regulation, with each rule that has no scope written into the first."""
    general: dict[str, Any] = {}
    special: list[dict[str, Any]] = []
    for rule in rules:
        if any(rule.get(name) for name in SCOPE):
            special.append(dict(rule))
            continue
        overridden = {*rule, *({"closure", "closed"} if {"closure", "closed"} & set(rule) else ())}
        for earlier in (general, *special):
            for name in overridden - set(SCOPE):
                earlier.pop(name, None)
        general |= rule
    return [rule for rule in (general, *special) if set(rule) - set(SCOPE)]


def described(rules: Regulation, unit: str) -> str:
    """A regulation in words, or "" if it has no rules."""
    return "; ".join(filter(None, (_rule_words(rule, unit) for rule in rules)))


def _rule_words(rule: Mapping[str, Any], unit: str) -> str:
    low, high, vessel = (rule.get(name) for name in ("min_size", "max_size", "vessel_limit"))
    days = listing(f"{day}s" for day in rule.get("closed_weekdays") or [])
    words = {
        "bag_limit": bag_name(rule.get("bag_limit")),
        "vessel_limit": f"a vessel limit of {vessel:g}" if pd.notna(vessel) else "no vessel limit",
        "min_size": f"a size of {slot_name(low, high, unit)}" if low else "no minimum size",
        "max_size": f"a size of {slot_name(None, high, unit)}" * (not low)
        if high
        else "no maximum size",
        "above_slot": f"one larger fish for each {who}"
        if (who := rule.get("above_slot"))
        else "no larger fish",
        "closure": f"closing {rule['closure']}" if rule.get("closure") else "no closed season",
        "closed": "closing" if rule.get("closed") else "opening",
        "closed_weekdays": f"closing {days}"
        if rule.get("closed_weekdays")
        else "no closed weekday",
        "no_targeting": "no targeting while closed"
        if rule.get("no_targeting")
        else "targeting while closed",
    }
    if rule.get(OTHER_END) and low:
        words["min_size"] = f"a size of {low:g}\u00a0{unit} up to each place's own maximum"
    elif rule.get(OTHER_END):
        words["max_size"] = f"a size from each place's own minimum up to {high:g}\u00a0{unit}"
    dates = rule.get("dates")
    if dates and "closed" in rule:
        words["closed"], dates = (
            f"{words['closed']} {dates}",
            dates if len(set(rule) - set(SCOPE)) > 1 else None,
        )
    elif "closed" in rule:
        words["closed"] += " all year"
    counties = "county" if len(rule.get("counties", ())) == 1 else "counties"
    parts = [
        listing(text for name, text in words.items() if name in rule and text),
        f"in {listing(rule['states'])}" if rule.get("states") else "",
        f"({counties} {listing(rule['counties'])})" if rule.get("counties") else "",
        f"for {listing(rule['modes'])} anglers" if rule.get("modes") else "",
        f"in {listing(rule['areas'])} waters" if rule.get("areas") else "",
        f"from {dates}" if dates and " to " in dates else f"on {dates}" if dates else "",
        f"in {runs(rule['years'])}" if rule.get("years") else "",
    ]
    return " ".join(filter(None, parts))


def as_yaml(rules: Regulation, state: str | None = None) -> str:
    """Lines for one of the `alternatives`, held to a state if one is named."""

    def flow(value: Any) -> str:
        if isinstance(value, list):
            return f"[{', '.join(map(flow, value))}]"
        return value if isinstance(value, str) else json.dumps(value).removesuffix(".0")

    place = {"states": [_SHORT.get(state, json.dumps(state))]} if state else {}
    fields = (", ".join(f"{k}: {flow(x)}" for k, x in (place | dict(r)).items()) for r in rules)
    return "\n".join(f"    - {{{text}}}" for text in fields)
