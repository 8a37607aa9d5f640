"""The years and allocations whose seasons are projected, and the one table of all their results."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import pandas as pd
from pydantic import ConfigDict, with_config
from typing_extensions import TypedDict

from fishmemo import units
from fishmemo.analyses.season.calendar import Year
from fishmemo.analyses.season.catch_rates import Rate
from fishmemo.analyses.season.ledger import Ledger
from fishmemo.errors import ParameterError
from fishmemo.formats import runs
from fishmemo.inputs.columns import matched

MOST_SEASONS = 20_000
# The columns of a season that are given again, as they would be if the catch rate did not change.
AT_BASELINE = {"limit_met": "limit_met_at_baseline", "open_days": "open_days_at_baseline"}


@with_config(ConfigDict(extra="forbid"))
class InDetail(TypedDict, total=False):
    """The year and the allocation that a memorandum shows in full. Each is the first by default."""

    year: Year
    allocation: str


@dataclass(frozen=True)
class Case:
    """One year under one allocation, which is "" if it has no name.

    `stated` is the sector's ACL in the unit that it was given in.
    """

    allocation: str
    year: int
    ledger: Ledger
    stated: units.Stated
    rate: Rate


def in_detail(cases: Sequence[Case], chosen: InDetail) -> Case:
    names = list(dict.fromkeys(case.allocation for case in cases))
    name = matched(chosen.get("allocation", names[0]), names, "in_detail", "allocations")
    by_year = {case.year: case for case in cases if case.allocation == name}
    if (year := chosen.get("year", min(by_year))) not in by_year:
        raise ParameterError(
            f'parameter "in_detail": there is no limit for {year}, but only for {runs(by_year)}'
        )
    return by_year[year]


def refuse_too_many(cases: Sequence[Case], seasons_each: int) -> None:
    if (count := len(cases) * seasons_each) > MOST_SEASONS:
        raise ParameterError(
            f'parameter "catch_limits": {len(cases):,} limits with {seasons_each:,} seasons each '
            f"make {count:,}, which is over the limit of {MOST_SEASONS:,}"
        )


def stacked(tables: Iterable[tuple[Case, pd.DataFrame]]) -> pd.DataFrame:
    """Each case's table, with its `year` and `allocation` last, where they move no older column."""
    parts = [table.assign(year=case.year, allocation=case.allocation) for case, table in tables]
    return pd.concat(parts, ignore_index=True)


def with_limits(seasons: pd.DataFrame, cases: Sequence[Case]) -> pd.DataFrame:
    """Stacked seasons with each one's `acl` and `act`, after any payback, and its `catch_rate`."""
    rows = [(x.year, x.allocation, x.ledger.limit, x.ledger.target, x.rate.landings) for x in cases]
    limits = pd.DataFrame(rows, columns=["year", "allocation", "acl", "act", "catch_rate"])
    return seasons.merge(limits, "left", ["year", "allocation"])
