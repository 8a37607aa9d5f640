"""The columns of the saved tables, in their order. New ones go last."""

from fishmemo.analyses.harvest.options import RULES

_ENDS = ("lower", "upper")
NUMBERS = [
    *("landings", "reduction", "kill_reduction", "net_reduction"),
    *(f"{name}_{end}" for name in ("landings", "reduction", "kill_reduction") for end in _ENDS),
    *("pse", "largest", "flags", "reduction_pse", "reduction_largest", "reduction_flags"),
    "parties",
]
IN_POUNDS = [
    *("pounds", "pounds_reduction"),
    *(f"{name}_{end}" for name in ("pounds", "pounds_reduction") for end in _ENDS),
]
RELEASES = [
    "dead_releases",
    "added_dead_releases",
    "dead_release_pounds",
    "added_dead_pounds",
    "kill_pounds_reduction",
]
OVERALL = [
    "rule_reduction",
    "compliance_reduction",
    "formula_reduction",
    "closure_needed",
    "closure_days",
    "looser",
]
MORE = ["vessel_limit", *IN_POUNDS, *RELEASES, "chance"]
NEWER = [
    *("verdict", "needs", "reduction_at_most"),
    *(f"kill_pounds_reduction_{end}" for end in _ENDS),
    "discard_reduction",
]
_FIRST = ["landings", "reduction", "pounds", "pounds_reduction"]
_INTERVALS = [f"{name}_{end}" for name in _FIRST for end in _ENDS]
BY_GROUP = [*dict.fromkeys([*_FIRST, *_INTERVALS, "chance", *NUMBERS, *IN_POUNDS, *RELEASES])]
OF_OPTIONS = [*RULES, *NUMBERS, *MORE, *OVERALL, "yearly_landings", "yearly_pounds", *NEWER]
