"""fishmemo's methods, for a script or a notebook.

Arguments have the names of the notebooks' parameters, take the same spellings, and are checked by
the same code. Each result holds labeled frames and its `notices`. See docs/scripts.md.
"""

from fishmemo.analyses.harvest.result import HarvestReduction
from fishmemo.analyses.harvest.steps import Kept
from fishmemo.analyses.projections.result import Projections
from fishmemo.analyses.season.projection import daily_landings
from fishmemo.analyses.season.result import SeasonLength
from fishmemo.analyses.trip_limits.limits import apply_trip_limit
from fishmemo.analyses.trip_limits.result import TripLimits
from fishmemo.fishery.commercial import trip_limits
from fishmemo.fishery.projecting import project
from fishmemo.fishery.readers import read_landings, read_logbook, read_trips
from fishmemo.fishery.recreational import harvest_reduction
from fishmemo.fishery.seasons import daily_rates, season_length
from fishmemo.fishery.steps import (
    apply_bag_limit,
    apply_closure,
    apply_size_limits,
    apply_vessel_limit,
    as_caught,
)

__all__ = [
    "HarvestReduction",
    "Kept",
    "Projections",
    "SeasonLength",
    "TripLimits",
    "apply_bag_limit",
    "apply_closure",
    "apply_size_limits",
    "apply_trip_limit",
    "apply_vessel_limit",
    "as_caught",
    "daily_landings",
    "daily_rates",
    "harvest_reduction",
    "project",
    "read_landings",
    "read_logbook",
    "read_trips",
    "season_length",
    "trip_limits",
]
