"""The heading and the format of a table's column, kept once for each column's name."""

import re
from calendar import month_name
from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import Any

from fishmemo.formats import day, number, points, rate, sentence
from fishmemo.units import POUNDS

Title = str | tuple[str, ...]
Format = int | Callable[[Any], str]
Columns = dict[str, tuple[Title, Format | None]]

# The status quo's name in the saved tables.
NO_NEW_RULE = "No new rule"
_REMOVALS = "Reduction in total removals (%)"


def probability(share: float) -> str:
    """In percent. No method holds all that could go wrong, so none prints as certain."""
    return ">99" if share >= 0.995 else "<1" if share < 0.005 else points(share, 0)


def printed_name(name: str) -> str:
    """An alternative's or an option's name, as a table or a figure prints it."""
    return re.sub(f"^{NO_NEW_RULE}(?=$|, )", "Status quo", name)


def _group(name: Any) -> str:
    return "Coastwide" if name == "all" else sentence(str(name))


def _month(month: int) -> str:
    return month_name[int(month)]


def _amount(value: float) -> str:
    return number(value, 0 if abs(value) >= 100 else 2)


def _ends(name: str, title: str, form: Format) -> Columns:
    return {f"{name}_{end}": ((title, end.title()), form) for end in ("lower", "upper")}


def _fine(share: float) -> str:
    return points(share, 2)


def _whole(share: float) -> str:
    return points(share, 0)


def _year(year: float | str) -> str:
    return year if isinstance(year, str) else f"{year:.0f}"


def _under(group: str, form: Format | None, **titles: str) -> Columns:
    """Columns that share a group header and a format."""
    return {name: ((group, title), form) for name, title in titles.items()}


def _each(form: Format | None, **titles: str) -> Columns:
    """Columns that share a format. With None, the values decide it."""
    return {name: (title, form) for name, title in titles.items()}


# A blank such as `{unit}` is filled from the frame's `attrs`.
_ROWS: Columns = (
    _each(printed_name, alternative="Alternative", scenario="Scenario")
    | _each(str, allocation="Allocation")
    | _each(sentence, sector="Sector", gear="Gear", area="Area", species="Species")
    | _each(_year, year="Year", rebuilt_in="Rebuilt in")
    | _each(None, period="Year", length="Length ({length_unit})", block="Years")
    | _each(None, bag_limit="Bag (fish)", vessel_limit="Vessel", closure="Closed")
    | _each(rate, trip_reduction="Fewer trips", avoidance="")
    | _under("Size ({length_unit})", None, min_size="Minimum", max_size="Maximum")
    | {"state": ("State", _group), "month": ("Month", _month), "date": ("Date", day)}
    | {"season": ("Opens", lambda season: re.sub(r" (?=\d)", "\u00a0", season))}
)
_ANGLERS: Columns = (
    _each(0, landings="Landings ({unit})", pounds=f"Landings ({POUNDS})", releases="Releases")
    | _each(0, parties="Parties", closure_days="Days", trips="Trips")
    | _each(str, rules="Rules", reduction_flags="Flags", flags="Flags", closure_needed="Closure")
    | _under("Reduction (%)", points, reduction="Fish", pounds_reduction="Pounds")
    | _under("Reduction (%)", points, rule_reduction="New rule alone")
    | _under(_REMOVALS, points, kill_reduction="Fish", kill_pounds_reduction="Pounds")
    | _ends("reduction", "Interval, fish (%)", points)
    | _ends("pounds_reduction", "Interval, pounds (%)", points)
    | _ends("kill_reduction", "Interval, removals (%)", points)
    | _ends("kill_pounds_reduction", "Interval, removals in pounds (%)", points)
    | _each(points, closure_replayed="Reduction on the dates sampled (%)", pse="PSE")
    | _each(points, formula_reduction="Formula (%)", gap="Difference (points)")
    | _under("Fish", 0, kept="Kept", released="Released", dead="Dead discards")
    | _under("Share (%)", points, kept_share="Kept", released_share="Released")
    | _under("Share (%)", points, dead_share="Dead discards")
    | _under("Trips that kept any", 2, kept_if_landing="Kept", released_if_landing="Released")
    | _each(points, landings_increase="Fish (%), by bag", pounds_increase="Pounds (%), by bag")
    | _each(3, discard_selectivity="Discard selectivity", saving="Saving")
    | _each(3, undersized_selectivity="Undersized selectivity")
    | _each(0, abundance="Abundance (fish)", undersized="Undersized")
    | _each(probability, chance="Probability (%)")
    | _each(sentence, verdict="Target")
)
_DISCARDS = (
    _under("Dead discards (fish)", 0, dead_releases="All", added_dead_releases="Added")
    | _under("Dead discards (fish)", 0, open_dead_releases="Open days")
    | _under("Dead discards (fish)", 0, closed_dead_releases="Closed days")
    | _under(f"Dead discards ({POUNDS})", 0, dead_release_pounds="All", added_dead_pounds="Added")
    | _each(0, discards="Discards", dead_discards="Dead discards ({unit})", catch="Catch")
    | _each(0, expected_dead="Dead discards", after=f"Landings after the quota ({POUNDS})")
    | _under(f"All years ({POUNDS})", 0, whole="Whole", gutted="Gutted")
    | _each(_fine, effectiveness="Effectiveness (%)", cumulative="Cumulative share (%)")
)
_SEASONS: Columns = (
    _each(None, limit_met="Met on", steps_down="Steps down", plan="Trip limit")
    | _under("{level} interval", None, earliest="Earliest", latest="Latest")
    | _each(0, open_days="Open days", safe_days="Days at {risk} risk", quota=f"Quota ({POUNDS})")
    | _each(0, closed_landings="Landings ({unit})", closed_releases="Releases (fish)")
    | _each(0, at_pace="Forecast at pace ({unit})", limit="ACL ({unit})", target="ACT ({unit})")
    | _under("Landings on an open day ({unit})", 1, rate="Used")
    | _under("Landings on an open day ({unit})", 1, lowest="Lowest year", highest="Highest year")
    | _under("Affected (%)", points, trips_affected="Trips", vessels_affected="Vessels")
    | _under("Revenue ($)", 0, revenue="Total", revenue_change="Change")
    | _each(1, closed_rate="On a closed day ({unit})")
    | _each(probability, season_risk="Risk (%)")
    | _each(_whole, pace="Share of the baseline's rates (%)")
    | _each(points, landings_share="Share of landings (%)")
)
_STOCKS: Columns = (
    _each(
        3, f="F", natural_mortality="Natural mortality (per year)", reproduction="Spawning output"
    )
    | _each(2, z="Z", m="M", chapman_robson="Chapman\u2013Robson Z", selectivity="Selectivity")
    | _each(2, female_share="Share female", maturity="Share mature", multiple="Multiple of F")
    | _each(3, estimate="Estimate", se="Standard error", correlation="Correlation")
    | _each(2, cv="Coefficient of variation", ratio="Ratio", weight="Weight ({weight_unit})")
    | _each(points, spr="SPR (%)", escapement="Escapement (%)", gain="Gain (%)")
    | _each(points, of_most="Share of greatest (%)")
    | _each(0, recruits="Recruits", n="Fish", acl="ACL ({unit})", act="ACT ({unit})")
    | _each(None, entry="Age at entry", ypr="Yield ({weight_unit})", point="Reference point")
    | _under("Young fish", 2, k="K", t0="t₀")
    | _under("Older fish", 2, k2="K₂", t2="t₂")
    | _each(2, transition="Transition age", intercept="Intercept ({length_unit})", slope="Slope")
    | _each(2, tss="TSS", rss="RSS", nll="Likelihood", sdsr="SDSR", factor="Factor")
    | _under("Landings ({unit})", 0, ofl="OFL", abc="ABC")
    | _under("Dead discards ({unit})", 0, ofl_dead_discards="At the OFL")
    | _under("Dead discards ({unit})", 0, abc_dead_discards="At the ABC")
    | _under("Probability (%)", probability, p_overfishing="Overfishing", p_rebuilt="Rebuilt")
    | _under("Probability (%)", probability, p_overfished="Overfished")
    | {"ssb": ("Spawning stock", _amount), "linf": ("L∞ ({length_unit})", 1)}
)
COLUMNS: Columns = _ROWS | _ANGLERS | _DISCARDS | _SEASONS | _STOCKS


def of(name: str, units: Mapping[Any, Any] | None = None) -> tuple[Title, Format | None]:
    """A column's heading and format. One that is not listed is headed by its name.

    `units` fill the heading's blanks. `unit` is fish unless they give it.
    """
    if name not in COLUMNS:
        return sentence(str(name).replace("_", " ")), None
    (title, form), blanks = COLUMNS[name], defaultdict(str, {"unit": "fish", **(units or {})})
    parts = [title] if isinstance(title, str) else title
    filled = tuple(x.format_map(blanks).replace(" ()", "") for x in parts)
    return filled[0] if isinstance(title, str) else filled, form
