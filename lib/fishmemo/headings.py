"""The heading and the format of a table's column, kept once for each column's name."""

import re
from collections.abc import Callable
from typing import Any

from fishmemo.formats import day, number, points, sentence

Title = str | tuple[str, ...]
Format = int | Callable[[Any], str]

# The status quo's name in the saved tables.
NO_NEW_RULE = "No new rule"


def probability(share: float) -> str:
    """In percent. No method holds all that could go wrong, so none prints as certain."""
    return ">99" if share >= 0.995 else "<1" if share < 0.005 else points(share, 0)


def printed_name(name: str) -> str:
    """An alternative's or an option's name, as a table or a figure prints it."""
    return re.sub(f"^{NO_NEW_RULE}(?=$|, )", "Status quo", name)


def _group(name: Any) -> str:
    return "Coastwide" if name == "all" else sentence(str(name))


def _month(month: int) -> str:
    from calendar import month_name

    return month_name[int(month)]


def _amount(value: float) -> str:
    return number(value, 0 if abs(value) >= 100 else 2)


def _ends(name: str, title: str, form: Format) -> dict[str, tuple[Title, Format]]:
    return {f"{name}_{end}": ((title, end.title()), form) for end in ("lower", "upper")}


# `{unit}` stands for the frame's `attrs["unit"]`, or for fish.
COLUMNS: dict[str, tuple[Title, Format]] = {
    "alternative": ("Alternative", printed_name),
    "scenario": ("Scenario", printed_name),
    "rules": ("Rules", str),
    "state": ("State", _group),
    "sector": ("Sector", sentence),
    "year": ("Year", lambda year: f"{year:.0f}"),
    "month": ("Month", _month),
    "season": ("Opens", lambda season: re.sub(r" (?=\d)", "\u00a0", season)),
    "landings": ("Landings ({unit})", 0),
    "pounds": ("Landings (lb)", 0),
    "reduction": (("Reduction (%)", "Fish"), points),
    "pounds_reduction": (("Reduction (%)", "Pounds"), points),
    "kill_reduction": (("Reduction in total removals (%)", "Fish"), points),
    "kill_pounds_reduction": (("Reduction in total removals (%)", "Pounds"), points),
    **_ends("reduction", "Interval, fish (%)", points),
    **_ends("pounds_reduction", "Interval, pounds (%)", points),
    **_ends("kill_reduction", "Interval, removals (%)", points),
    **_ends("kill_pounds_reduction", "Interval, removals in pounds (%)", points),
    "chance": ("Probability (%)", probability),
    "verdict": ("Target", sentence),
    "reduction_flags": ("Flags", str),
    "flags": ("Flags", str),
    "parties": ("Parties", 0),
    "dead_releases": (("Dead discards (fish)", "All"), 0),
    "added_dead_releases": (("Dead discards (fish)", "Added"), 0),
    "dead_release_pounds": (("Dead discards (lb)", "All"), 0),
    "added_dead_pounds": (("Dead discards (lb)", "Added"), 0),
    "open_dead_releases": (("Dead discards (fish)", "Open days"), 0),
    "closed_dead_releases": (("Dead discards (fish)", "Closed days"), 0),
    "closure_needed": ("Closure", str),
    "closure_days": ("Days", 0),
    "closure_replayed": ("Reduction on the dates sampled (%)", points),
    "open_days": ("Open days", 0),
    "date": ("Date", day),
    "f": ("F", 3),
    "recruits": ("Recruits", 0),
    "dead_discards": ("Dead discards ({unit})", 0),
    "ofl": (("Landings ({unit})", "OFL"), 0),
    "abc": (("Landings ({unit})", "ABC"), 0),
    "ofl_dead_discards": (("Dead discards ({unit})", "At the OFL"), 0),
    "abc_dead_discards": (("Dead discards ({unit})", "At the ABC"), 0),
    "acl": ("ACL ({unit})", 0),
    "act": ("ACT ({unit})", 0),
    "p_overfishing": (("Probability (%)", "Overfishing"), probability),
    "p_overfished": (("Probability (%)", "Overfished"), probability),
    "p_rebuilt": (("Probability (%)", "Rebuilt"), probability),
    "rebuilt_in": ("Rebuilt in", lambda year: f"{year:.0f}"),
    "spr": ("SPR (%)", points),
    "ssb": ("Spawning stock", _amount),
}


def of(name: str, unit: str = "fish") -> tuple[Title, Format | None]:
    """A column's heading and format. One that is not listed is headed by its name."""
    title, form = COLUMNS.get(name, (sentence(str(name).replace("_", " ")), None))
    parts = [title] if isinstance(title, str) else title
    filled = tuple(x.replace("{unit}", unit).replace(" ()", "") for x in parts)
    return filled[0] if isinstance(title, str) else filled, form
