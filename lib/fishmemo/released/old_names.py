"""Where each name that a released notebook uses has gone. A test resolves every one."""

_ANALYSES, _RULES = "fishmemo.analyses", "fishmemo.regulations"
_DEFINITIONS, _LOGBOOKS = "fishmemo.released.definitions", "fishmemo.released.logbooks"

# A module that has moved, and its new path.
MODULES = {
    f"{_ANALYSES}.assessment.results": f"{_ANALYSES}.assessment.series",
    f"{_ANALYSES}.bag_increase.results": f"{_ANALYSES}.bag_increase.totals",
    f"{_ANALYSES}.discards.results": f"{_ANALYSES}.discards.outcomes",
    f"{_ANALYSES}.checks": "fishmemo.checks",
    f"{_ANALYSES}.closures": f"{_RULES}.dates",
    f"{_ANALYSES}.harvest.alternative_exhibits": "fishmemo.released.alternative_exhibits",
    f"{_ANALYSES}.harvest.limits": f"{_RULES}.limits",
    f"{_ANALYSES}.harvest.rules": f"{_RULES}.rules",
}

# By a module's old path: each name that has left it, and where that is now.
NAMES = {
    f"{_ANALYSES}.confidential": {"thin_cells": f"{_LOGBOOKS}:thin_cells"},
    f"{_ANALYSES}.discards.exhibits": {"Screen": f"{_LOGBOOKS}:Screen"},
    f"{_ANALYSES}.harvest.estimates": {"estimate": f"{_DEFINITIONS}:estimate"},
    f"{_ANALYSES}.harvest.replay": {
        "Conduct": f"{_ANALYSES}.harvest.response:AnglerResponse",
        "Rules": f"{_DEFINITIONS}:coastwide_limits",
        "rules_still_broken": f"{_DEFINITIONS}:rules_still_broken",
    },
    f"{_ANALYSES}.harvest.review": {
        "check": f"{_ANALYSES}.harvest.refusals:check",
        "unknown_closures": f"{_DEFINITIONS}:unknown_closures",
        "vessels": f"{_ANALYSES}.harvest.refusals:vessels",
    },
    f"{_ANALYSES}.harvest.rules": {
        "Limit": f"{_RULES}.limits:Limit",
        "Weekday": f"{_RULES}.dates:Weekday",
        "described": f"{_RULES}.wording:described",
    },
    f"{_ANALYSES}.season.baseline": {"Borrowing": f"{_ANALYSES}.borrowing:Borrowing"},
    f"{_ANALYSES}.season.measures": {
        "LIMITS": f"{_RULES}.limits:KEEPING",
        "Reductions": f"{_ANALYSES}.season.calendar:Reductions",
    },
    f"{_ANALYSES}.season.projection": {
        "allowed_days": f"{_DEFINITIONS}:allowed_days",
        "day_factors": f"{_DEFINITIONS}:day_factors",
    },
    f"{_ANALYSES}.season.sources": {
        "covered_months": f"{_ANALYSES}.logbooks:covered_months",
        "logbook_cells": f"{_ANALYSES}.season.logbook_source:shown_totals",
        "species_rows": f"{_DEFINITIONS}:species_rows",
    },
    f"{_ANALYSES}.trip_limits.seasons": {"Step": f"{_ANALYSES}.trip_limits.seasons:StepDown"},
    f"{_ANALYSES}.wording": {
        "bag_name": f"{_RULES}.phrases:bag_name",
        "month_name": "fishmemo.inputs.dates:month_name",
        "runs": "fishmemo.formats:runs",
        "slot_name": f"{_RULES}.phrases:slot_name",
    },
    "fishmemo.models.harvest": {"total_kill": f"{_DEFINITIONS}:total_kill"},
}

# By a class's module: each attribute that the class has lost, and its new name or the
# `module:function` that computes it from the object.
ATTRIBUTES = {
    f"{_ANALYSES}.discards.commercial": {"Logbook.summarize": f"{_LOGBOOKS}:summarize"},
    f"{_ANALYSES}.harvest.kept": {"Kept.replay": "sample"},
    f"{_ANALYSES}.harvest.replay": {
        "Replay.conduct": "response",
        "Replay.length_sources": f"{_DEFINITIONS}:length_sources",
    },
    f"{_ANALYSES}.harvest.response": {"AnglerResponse.broken": "breaks_rules"},
    f"{_ANALYSES}.trip_limits.limits": {"Trips.cells": "shown_totals"},
    f"{_RULES}.limits": {"Limits.weekdays": f"{_DEFINITIONS}:weekday_bits"},
}
