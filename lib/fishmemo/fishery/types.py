"""The types of the fishery parameters, for a notebook's `parameters` cell."""

from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field

from fishmemo.analyses.bag_size.parameters import Assumption, Comparison, Gear
from fishmemo.analyses.bag_size.parameters import ReleaseMortality as GearMortality
from fishmemo.analyses.biology import Growth, WeightLength
from fishmemo.analyses.borrowing import Borrowing
from fishmemo.analyses.by_year import Years
from fishmemo.analyses.catch_limits.allocations import Allocation
from fishmemo.analyses.harvest.mortality import ReleaseMortality
from fishmemo.analyses.harvest.sizes import Weight
from fishmemo.analyses.lengths import Conversion, LengthUnit
from fishmemo.analyses.projections.scenarios import Scenario, Schedule
from fishmemo.analyses.projections.sectors import GivenSector as Sector
from fishmemo.analyses.season.calendar import FirstDay, PastSeasons, Reductions, Season, Step, Year
from fishmemo.analyses.season.cases import InDetail
from fishmemo.inputs.fishery.codes import Area, County, Mode, Monroe, State, Subregion, Wave
from fishmemo.parameters import (
    Amount,
    AmountOrZero,
    AmountUnit,
    Level,
    PastAmount,
    Positive,
    StockSize,
    signed_share,
)
from fishmemo.regulations.dates import Closure, Weekday
from fishmemo.regulations.limits import Limit, Limits, Regulation
from fishmemo.regulations.rules import Alternatives, PastRules, RuleList

CatchRates = dict[Year, Annotated[Positive, signed_share]] | Path
Compliance = Literal["full", "current"]
Confidential = Literal["mark", "withhold"]
Draws = Annotated[int, Field(ge=100, le=50_000)]
Seed = Annotated[int, Field(ge=0)]
# A fish's whole weight over its gutted weight.
WholePerGutted = Annotated[float, Field(ge=1)]
PStar = Annotated[Level, Field(le=0.5)]
LongestTime = Literal["generation", "mfmt", "twice"]
LengthDonors = Literal["state", "coast"]
# What a step takes: a list of rules, or those already worked out for each trip.
Rules = Regulation | Limits
Unit = Literal["fish", "pounds"]

__all__ = [
    "Allocation",
    "Alternatives",
    "Amount",
    "AmountOrZero",
    "AmountUnit",
    "Area",
    "Assumption",
    "Borrowing",
    "CatchRates",
    "Closure",
    "Comparison",
    "Compliance",
    "Confidential",
    "Conversion",
    "County",
    "Draws",
    "FirstDay",
    "Gear",
    "GearMortality",
    "Growth",
    "InDetail",
    "LengthDonors",
    "LengthUnit",
    "Limit",
    "LongestTime",
    "Mode",
    "Monroe",
    "PStar",
    "PastAmount",
    "PastRules",
    "PastSeasons",
    "Reductions",
    "ReleaseMortality",
    "RuleList",
    "Rules",
    "Scenario",
    "Schedule",
    "Season",
    "Sector",
    "Seed",
    "State",
    "Step",
    "StockSize",
    "Subregion",
    "Unit",
    "Wave",
    "Weekday",
    "Weight",
    "WeightLength",
    "WholePerGutted",
    "Year",
    "Years",
]
