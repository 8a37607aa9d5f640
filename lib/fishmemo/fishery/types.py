"""The types of the fishery parameters, for a notebook's `parameters` cell."""

from typing import Literal

from fishmemo.analyses.borrowing import Borrowing
from fishmemo.analyses.closures import Closure
from fishmemo.analyses.harvest.limits import Limits
from fishmemo.analyses.harvest.mortality import ReleaseMortality
from fishmemo.analyses.harvest.rules import (
    Alternatives,
    Limit,
    PastRules,
    Regulation,
    RuleList,
    Weekday,
)
from fishmemo.analyses.harvest.sizes import Weight, WeightLength
from fishmemo.analyses.lengths import Conversion, LengthUnit
from fishmemo.analyses.season.calendar import FirstDay, PastSeasons, Season, Year
from fishmemo.analyses.season.measures import Reductions
from fishmemo.analyses.trip_limits.seasons import Step
from fishmemo.inputs.fishery.codes import Area, County, Mode, Monroe, State, Subregion, Wave

Compliance = Literal["full", "current"]
Confidential = Literal["mark", "withhold"]
LengthDonors = Literal["state", "coast"]
# What a step takes: a list of rules, or those already worked out for each trip.
Rules = Regulation | Limits
Unit = Literal["fish", "pounds"]

__all__ = [
    "Alternatives",
    "Area",
    "Borrowing",
    "Closure",
    "Compliance",
    "Confidential",
    "Conversion",
    "County",
    "FirstDay",
    "LengthDonors",
    "LengthUnit",
    "Limit",
    "Mode",
    "Monroe",
    "PastRules",
    "PastSeasons",
    "Reductions",
    "ReleaseMortality",
    "RuleList",
    "Rules",
    "Season",
    "State",
    "Step",
    "Subregion",
    "Unit",
    "Wave",
    "Weekday",
    "Weight",
    "WeightLength",
    "Year",
]
