"""What each memorandum's results cover, and the units of the columns in its saved tables.

A notebook passes one of these to `memo.describe`. A column that is not listed has no stated unit,
because it is a name, a code or a statistic, or because the inputs do not give its unit.
"""

from fishmemo.analyses.descriptions.columns import Description
from fishmemo.analyses.descriptions.fisheries import (
    of_bag_increase,
    of_discards,
    of_harvest,
    of_season,
    of_trip_limits,
)
from fishmemo.analyses.descriptions.stocks import (
    of_bag_size_limits,
    of_catch_at_age,
    of_catch_limits,
    of_projections,
    of_status,
    of_vpa,
)

__all__ = [
    "Description",
    "of_bag_increase",
    "of_bag_size_limits",
    "of_catch_at_age",
    "of_catch_limits",
    "of_discards",
    "of_harvest",
    "of_projections",
    "of_season",
    "of_status",
    "of_trip_limits",
    "of_vpa",
]
