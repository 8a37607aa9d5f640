"""fishmemo's methods, for a script or a notebook.

Arguments have the names of the notebooks' parameters, take the same spellings, and are checked by
the same code. Each result holds labeled frames and its `notices`. See docs/scripts.md.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

# Editors and type checkers read these imports, and never see the `__getattr__` below.
if TYPE_CHECKING:
    from fishmemo.analyses.harvest.kept import Kept as Kept
    from fishmemo.analyses.projections.advice import abc_from_ofl as abc_from_ofl
    from fishmemo.analyses.season.projection import daily_landings as daily_landings
    from fishmemo.analyses.trip_limits.limits import apply_trip_limit as apply_trip_limit
    from fishmemo.fishery.allocating import catch_limits as catch_limits
    from fishmemo.fishery.commercial import trip_limits as trip_limits
    from fishmemo.fishery.discards import post_quota_discards as post_quota_discards
    from fishmemo.fishery.higher_bag import bag_increase as bag_increase
    from fishmemo.fishery.projecting import project as project
    from fishmemo.fishery.readers import read_landings as read_landings
    from fishmemo.fishery.readers import read_logbook as read_logbook
    from fishmemo.fishery.readers import read_trips as read_trips
    from fishmemo.fishery.recreational import harvest_reduction as harvest_reduction
    from fishmemo.fishery.seasons import daily_rates as daily_rates
    from fishmemo.fishery.seasons import season_length as season_length
    from fishmemo.fishery.spawning import bag_size_limits as bag_size_limits
    from fishmemo.fishery.status import stock_status as stock_status
    from fishmemo.fishery.steps import apply_bag_limit as apply_bag_limit
    from fishmemo.fishery.steps import apply_closure as apply_closure
    from fishmemo.fishery.steps import apply_size_limits as apply_size_limits
    from fishmemo.fishery.steps import apply_vessel_limit as apply_vessel_limit
    from fishmemo.fishery.steps import as_caught as as_caught
    from fishmemo.models.bag_increase import extra_kept as extra_kept
    from fishmemo.models.discards import share_dying as share_dying
    from fishmemo.models.savings import saved_alive as saved_alive

# Each is loaded when first used, so that a build can check parameters against `types` quickly.
_MODULES = {
    "fishery.readers": ["read_trips", "read_landings", "read_logbook"],
    "fishery.steps": [
        "as_caught",
        "apply_closure",
        "apply_size_limits",
        "apply_bag_limit",
        "apply_vessel_limit",
    ],
    "analyses.harvest.kept": ["Kept"],
    "analyses.season.projection": ["daily_landings"],
    "analyses.trip_limits.limits": ["apply_trip_limit"],
    "models.bag_increase": ["extra_kept"],
    "models.savings": ["saved_alive"],
    "models.discards": ["share_dying"],
    "analyses.projections.advice": ["abc_from_ofl"],
    "fishery.recreational": ["harvest_reduction"],
    "fishery.higher_bag": ["bag_increase"],
    "fishery.seasons": ["daily_rates", "season_length"],
    "fishery.commercial": ["trip_limits"],
    "fishery.discards": ["post_quota_discards"],
    "fishery.status": ["stock_status"],
    "fishery.projecting": ["project"],
    "fishery.allocating": ["catch_limits"],
    "fishery.spawning": ["bag_size_limits"],
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names}

if not TYPE_CHECKING:
    __all__ = list(_HOMES)

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"fishmemo.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
