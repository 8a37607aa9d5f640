"""fishmemo's methods, for a script or a notebook.

Arguments have the names of the notebooks' parameters, take the same spellings, and are checked by
the same code. Each result holds labeled frames and its `notices`. See docs/scripts.md.
"""

from fishmemo.analyses.harvest.steps import Kept
from fishmemo.analyses.season.projection import daily_landings
from fishmemo.analyses.trip_limits.limits import apply_trip_limit
from fishmemo.fishery.commercial import trip_limits
from fishmemo.fishery.discards import post_quota_discards
from fishmemo.fishery.higher_bag import bag_increase
from fishmemo.fishery.projecting import project
from fishmemo.fishery.readers import read_landings, read_logbook, read_trips
from fishmemo.fishery.recreational import harvest_reduction
from fishmemo.fishery.seasons import daily_rates, season_length
from fishmemo.fishery.spawning import bag_size_limits
from fishmemo.fishery.status import stock_status
from fishmemo.fishery.steps import (
    apply_bag_limit,
    apply_closure,
    apply_size_limits,
    apply_vessel_limit,
    as_caught,
)
from fishmemo.models.bag_increase import extra_kept
from fishmemo.models.discards import share_dying
from fishmemo.models.savings import saved_alive

__all__ = [
    "Kept",
    "apply_bag_limit",
    "apply_closure",
    "apply_size_limits",
    "apply_trip_limit",
    "apply_vessel_limit",
    "as_caught",
    "bag_increase",
    "bag_size_limits",
    "daily_landings",
    "daily_rates",
    "extra_kept",
    "harvest_reduction",
    "post_quota_discards",
    "project",
    "read_landings",
    "read_logbook",
    "read_trips",
    "saved_alive",
    "season_length",
    "share_dying",
    "stock_status",
    "trip_limits",
]
