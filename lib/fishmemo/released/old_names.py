"""Where each name that a released notebook uses has gone. A test resolves every one."""

_ANALYSES, _RULES = "fishmemo.analyses", "fishmemo.regulations"
_KEPT = "fishmemo.released.definitions"

# A module that has moved, and its new path.
MODULES = {
    f"{_ANALYSES}.checks": "fishmemo.checks",
    f"{_ANALYSES}.harvest.alternative_exhibits": "fishmemo.released.alternative_exhibits",
}

# By a module's old path: each name that has left it, and where that is now.
NAMES = {
    f"{_ANALYSES}.harvest.estimates": {"estimate": f"{_KEPT}:estimate"},
    f"{_ANALYSES}.harvest.replay": {"rules_still_broken": f"{_KEPT}:rules_still_broken"},
    f"{_ANALYSES}.harvest.review": {"unknown_closures": f"{_KEPT}:unknown_closures"},
    f"{_ANALYSES}.season.projection": {"day_factors": f"{_KEPT}:day_factors"},
    f"{_ANALYSES}.season.sources": {
        "covered_months": f"{_ANALYSES}.logbooks:covered_months",
        "species_rows": f"{_KEPT}:species_rows",
    },
    "fishmemo.models.harvest": {"total_kill": f"{_KEPT}:total_kill"},
}

# By a class's module: each attribute that the class has lost, and its new name or a function of the
# object that gives it.
ATTRIBUTES: dict[str, dict[str, str]] = {}
