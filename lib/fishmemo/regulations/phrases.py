"""The words for each thing that a rule can set. `wording.py` joins them into a sentence.

Each function that takes a rule is given the unit of length too, and is called only for a rule that
sets its field.
"""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from fishmemo.formats import listing

Rule = Mapping[str, Any]

# Marks, for its words alone, a rule that sets one end of a slot whose other end varies by place.
OTHER_END = "other_end"


def slot_name(min_size: float | None, max_size: float | None, unit: str) -> str:
    """`14–27 in`, `14 in or more`, `under 27 in` or `any size`."""
    low, high = pd.notna(min_size), pd.notna(max_size)
    if low and high:
        return f"{min_size:g}\u2013{max_size:g}\u00a0{unit}"
    if low:
        return f"{min_size:g}\u00a0{unit} or more"
    return f"under {max_size:g}\u00a0{unit}" if high else "any size"


def bag_name(bag_limit: float | None) -> str:
    """`a bag of 3 fish` or `no bag limit`."""
    return f"a bag of {bag_limit:g}\u00a0fish" if pd.notna(bag_limit) else "no bag limit"


def bag_limit(rule: Rule, unit: str) -> str:
    return bag_name(rule["bag_limit"])


def vessel_limit(rule: Rule, unit: str) -> str:
    limit = rule["vessel_limit"]
    return f"a vessel limit of {limit:g}" if pd.notna(limit) else "no vessel limit"


def min_size(rule: Rule, unit: str) -> str:
    """The whole slot, if the rule sets a maximum size too."""
    if not rule["min_size"]:
        return "no minimum size"
    if rule.get(OTHER_END):
        return f"a size of {rule['min_size']:g}\u00a0{unit} up to each place's own maximum"
    return f"a size of {slot_name(rule['min_size'], rule.get('max_size'), unit)}"


def max_size(rule: Rule, unit: str) -> str:
    """Nothing, if the phrase for the minimum size has given the whole slot."""
    if not rule["max_size"]:
        return "no maximum size"
    if rule.get("min_size"):
        return ""
    if rule.get(OTHER_END):
        return f"a size from each place's own minimum up to {rule['max_size']:g}\u00a0{unit}"
    return f"a size of {slot_name(None, rule['max_size'], unit)}"


def above_slot(rule: Rule, unit: str) -> str:
    holder = rule["above_slot"]
    return f"one larger fish for each {holder}" if holder else "no larger fish"


def closure(rule: Rule, unit: str) -> str:
    return f"closing {rule['closure']}" if rule["closure"] else "no closed season"


def closed(rule: Rule, unit: str) -> str:
    verb = "closing" if rule["closed"] else "opening"
    return f"{verb} {rule.get('dates') or 'all year'}"


def closed_weekdays(rule: Rule, unit: str) -> str:
    days = [f"{day}s" for day in rule["closed_weekdays"]]
    return f"closing {listing(days)}" if days else "no closed weekday"


def no_targeting(rule: Rule, unit: str) -> str:
    return "no targeting while closed" if rule["no_targeting"] else "targeting while closed"
