"""The columns of the estimates, and the order in which the tables save them.

To add a column, compute it in `estimates.py` and give it a row at the end of `ESTIMATED`.
"""

from enum import Enum
from typing import NamedTuple

from fishmemo.analyses.harvest.options import RULES


class Holds(Enum):
    """What a column holds. An amount grows with the years that it covers, and the rest do not."""

    FISH = "an amount in fish"
    POUNDS = "an amount in pounds"
    OTHER = "a share, an error, a flag or a count from the sample"


class Column(NamedTuple):
    """A column that is not `in_tables` is only used along the way."""

    holds: Holds
    in_tables: bool = True


def _with_interval(name: str, column: Column) -> dict[str, Column]:
    return dict.fromkeys([name, f"{name}_lower", f"{name}_upper"], column)


# Every column that `Estimator.of` computes. It refuses one that is not here.
ESTIMATED = {
    **_with_interval("landings", Column(Holds.FISH)),
    **_with_interval("pounds", Column(Holds.POUNDS)),
    **_with_interval("kill", Column(Holds.FISH, in_tables=False)),
    **_with_interval("kill_pounds", Column(Holds.POUNDS, in_tables=False)),
    **_with_interval("reduction", Column(Holds.OTHER)),
    **_with_interval("pounds_reduction", Column(Holds.OTHER)),
    **_with_interval("kill_reduction", Column(Holds.OTHER)),
    **_with_interval("kill_pounds_reduction", Column(Holds.OTHER)),
    "dead_releases": Column(Holds.FISH),
    "added_dead_releases": Column(Holds.FISH),
    "dead_release_pounds": Column(Holds.POUNDS),
    "added_dead_pounds": Column(Holds.POUNDS),
    "pse": Column(Holds.OTHER),
    "largest": Column(Holds.OTHER),
    "flags": Column(Holds.OTHER),
    "reduction_pse": Column(Holds.OTHER),
    "reduction_largest": Column(Holds.OTHER),
    "reduction_flags": Column(Holds.OTHER),
    "parties": Column(Holds.OTHER),
    "signed": Column(Holds.OTHER, in_tables=False),
    "pounds_pse": Column(Holds.OTHER, in_tables=False),
    "kill_pse": Column(Holds.OTHER, in_tables=False),
    "kill_pounds_pse": Column(Holds.OTHER, in_tables=False),
    "reduction_se": Column(Holds.OTHER, in_tables=False),
    "pounds_reduction_se": Column(Holds.OTHER, in_tables=False),
    "kill_reduction_se": Column(Holds.OTHER, in_tables=False),
    "kill_pounds_reduction_se": Column(Holds.OTHER, in_tables=False),
    "net_reduction": Column(Holds.OTHER),
    "discard_reduction": Column(Holds.OTHER),
}


def _intervals(*names: str) -> list[str]:
    return [f"{name}_{end}" for name in names for end in ("lower", "upper")]


# Scripts may read a table's columns by position, so these groups never change.
IN_FISH = [
    *("landings", "reduction", "kill_reduction", "net_reduction"),
    *_intervals("landings", "reduction", "kill_reduction"),
    *("pse", "largest", "flags", "reduction_pse", "reduction_largest", "reduction_flags"),
    "parties",
]
IN_POUNDS = ["pounds", "pounds_reduction", *_intervals("pounds", "pounds_reduction")]
RELEASES = [
    *("dead_releases", "added_dead_releases", "dead_release_pounds", "added_dead_pounds"),
    "kill_pounds_reduction",
]
# What a table of coastwide options has after its columns in fish.
AFTER_FISH = ["vessel_limit", *IN_POUNDS, *RELEASES, "chance"]
# What only the coastwide row of an option has.
OVERALL = [
    *("rule_reduction", "compliance_reduction", "formula_reduction"),
    *("closure_needed", "closure_days", "looser"),
]
_LEADING = ["landings", "reduction", "pounds", "pounds_reduction"]
BY_GROUP = list(
    dict.fromkeys([*_LEADING, *_intervals(*_LEADING), "chance", *IN_FISH, *IN_POUNDS, *RELEASES])
)

# A table of estimates ends with the verdict, and then every saved column that is in no group.
LAST = [
    *("verdict", "needs", "reduction_at_most"),
    *(name for name, column in ESTIMATED.items() if column.in_tables and name not in BY_GROUP),
]
OF_OPTIONS = [*RULES, *IN_FISH, *AFTER_FISH, *OVERALL, "yearly_landings", "yearly_pounds", *LAST]
