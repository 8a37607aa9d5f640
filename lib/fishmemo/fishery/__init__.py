"""fishmemo's methods, for a script or a notebook.

Arguments have the names of the notebooks' parameters, take the same spellings, and are checked by
the same code. Each result holds labeled frames and its `notices`. See docs/scripts.md.
"""

from importlib import import_module
from typing import Any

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
    "fishery.recreational": ["harvest_reduction"],
    "fishery.higher_bag": ["bag_increase"],
    "fishery.seasons": ["daily_rates", "season_length"],
    "fishery.commercial": ["trip_limits"],
    "fishery.discards": ["post_quota_discards"],
    "fishery.status": ["stock_status"],
    "fishery.projecting": ["project"],
    "fishery.spawning": ["bag_size_limits"],
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"fishmemo.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
