"""Summary tables, from trip records or as a document printed them."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from fishmemo.errors import ParameterError, UserError
from fishmemo.inputs.columns import YEAR, one_of
from fishmemo.inputs.table import Column, read_table
from fishmemo.models.bag_increase import METHODS
from fishmemo.parameters import Reading
from fishmemo.regulations.limits import Regulation
from fishmemo.regulations.strata import one_limit

SOURCES = {"survey": "Survey", "headboat": "Headboats", "all": "Together"}
# Where the years sampled different waves, a column with this ending has each year's part of a mean
# year, in which a state and wave are averaged over the years that have them.
IN_MEAN = "_in_mean"
CASE = ["source", "method", "year", "bag_limit"]
AREA_RATES = ["kept", "released", "kept_if_landing", "released_if_landing", "trips", "landing"]


@dataclass(frozen=True)
class Summaries:
    """All that the memorandum needs to know of the trips.

    Attributes
    ----------
    hit_rates
        The `share` of each `group` of trips or anglers that hit the bag, by `year`.
    catch
        Fish `kept` and `released`, by `source`, `year` and `outcome` (`hit` or `missed`).
    area_rates, area_releases
        Fish per angler and shares of trips by `area`, and fish `released` by `area` and `year`.
    projections
        `landings` and `pounds` for each `CASE`, with `landings_se` and `pounds_se` if known.
    """

    hit_rates: pd.DataFrame
    catch: pd.DataFrame
    area_rates: pd.DataFrame
    area_releases: pd.DataFrame
    projections: pd.DataFrame


def group_name(group: str, survey: str) -> str:
    """A group of trips as it is printed, with the name of the survey that sampled them."""
    return group.replace("survey trips", f"{survey} trips")


def todays_bag(bag: int | None, rules: Regulation, states: Sequence[str]) -> int:
    """The bag limit in force: the one given, or else that of today's rules."""
    found = bag or (one_limit(rules, "bag_limit", states) if rules else None)
    if not found:
        raise ParameterError(
            'the parameter "current_bag" is missing. Give the bag limit under which the trips were '
            'made, or "current_rules" that set one.'
        )
    return int(found)


def on_other_bag(bag: int | None, rules: Regulation) -> list[str]:
    """A warning if today's rules set another bag than the one that was given by itself."""
    if not bag or all(rule.get("bag_limit", bag) == bag for rule in rules):
        return []
    return [
        f"**Two bag limits were given for today.** We take the trips to have been made under a bag "
        f"of {bag}, from `current_bag`, though `current_rules` sets another."
    ]


def check_bags(current_bag: int, bag_limits: Sequence[int]) -> list[int]:
    """The current bag and those above it, in order."""
    if lower := [bag for bag in bag_limits if bag < current_bag]:
        raise ParameterError(
            f'parameter "bag_limits": {lower[0]} is below the current bag of {current_bag}. For a '
            "lower bag, use the notebook harvest_reduction."
        )
    if not set(bag_limits) - {current_bag}:
        raise ParameterError(f'parameter "bag_limits": expected a bag above {current_bag}')
    return sorted({current_bag, *bag_limits})


def read_summaries(folder: Path, bags: Sequence[int], reading: Reading | None) -> Summaries:
    """The summaries from a folder with one table for each."""

    def read(name: str, keys: list[Column], *amounts: str) -> pd.DataFrame:
        columns = [*keys, *(Column(amount, at_least=0) for amount in amounts)]
        unique = [key.name for key in keys]
        table = read_table(folder / f"{name}.csv", columns, unique=unique, reading=reading)
        return table.reset_index(drop=True)

    area = Column("area", "name")
    source = one_of("source", "survey", "headboat")
    keys = [source, one_of("method", *METHODS), YEAR, Column("bag_limit", "whole")]
    projections = read("projections", keys, "landings", "pounds")
    printed = sorted(projections["bag_limit"].unique())
    if bags[0] != printed[0] or not set(bags) <= set(printed):
        raise ParameterError(
            f'parameters "current_bag" and "bag_limits": {folder} covers a rise from '
            f'{printed[0]} to {", ".join(map(str, printed[1:]))}. Other bags need "trips".'
        )
    if len(projections) != projections[CASE].nunique().prod():
        raise UserError(
            f"{folder / 'projections.csv'}: expected a row for every source, method, year and bag"
        )
    return Summaries(
        read("hit_rates", [Column("group", "name"), YEAR], "share"),
        read("catch", [source, YEAR, one_of("outcome", "missed", "hit")], "kept", "released"),
        read("area_rates", [area], *AREA_RATES),
        read("area_releases", [area, YEAR], "released"),
        projections[projections["bag_limit"].isin(bags)],
    )


def mend_pounds(projections: pd.DataFrame) -> pd.DataFrame:
    """The rows whose pounds fall though their fish rise, at the next smaller bag's mean weight."""
    ordered = projections.sort_values("bag_limit")
    before = ordered.groupby(CASE[:-1])[["landings", "pounds"]].shift()
    wrong = (ordered["pounds"] < before["pounds"]) & (ordered["landings"] >= before["landings"])
    return ordered.assign(pounds=ordered["landings"] * before["pounds"] / before["landings"])[wrong]
