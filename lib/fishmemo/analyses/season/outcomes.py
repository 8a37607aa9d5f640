"""The seasons of one year under one limit, and the fish that they land and kill."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses.harvest import mortality
from fishmemo.analyses.season.cases import AT_BASELINE, Case
from fishmemo.analyses.season.catch_rates import AS_BASELINE
from fishmemo.analyses.season.measures import Measure
from fishmemo.analyses.season.projection import Projection, Projector, table_of
from fishmemo.models.season import Array
from fishmemo.regulations.strata import places_within

# What a season gives to the table of removals.
_OF_SEASON = ["alternative", "season", "limit_met", "open_days", "landings"]
_DEAD = ["open_dead_releases", "closed_dead_releases", "forgone_dead_releases"]


@dataclass(frozen=True)
class Setting:
    """All that the seasons of one case are projected from."""

    case: Case
    projector: Projector
    measures: Mapping[str, Measure]


def share_dying(projector: Projector, release_mortality: Any) -> Array:
    """For each group, the share of its released fish that die."""
    places = places_within(projector.baseline.history.groups, []).dropna(axis=1, how="all")
    return mortality.by_place(release_mortality, places)


def seasons_of(setting: Setting, opens: Sequence[str], dying: Array) -> pd.DataFrame:
    """A row for each alternative and opening, with its `_DEAD` discards and `total_landings`."""
    projector = setting.projector
    each = projector.each(opens, setting.measures)
    table = table_of(each)
    if so_far := projector.so_far:
        target = projector.ledger.target
        table = table.assign(
            landed_to_date=so_far.total,
            share_landed=so_far.total / (target or np.nan),
            passed_by=max(0, so_far.total - target),
        )
    dead = pd.DataFrame([_dead(one, dying) for _, _, one in each], columns=_DEAD)
    amounts = table.reindex(columns=["landings", "closed_landings"])
    uncounted = 0 if projector.count_closed else amounts["closed_landings"]
    return table.join(dead).assign(total_landings=amounts["landings"] + uncounted)


def _dead(projection: Projection, dying: Array) -> list[float]:
    if projection.unknown is not None:
        return [np.nan] * len(_DEAD)
    return [float((fish * dying).sum()) for fish in projection.released]


def at_baseline_rates(setting: Setting, opens: Sequence[str]) -> pd.DataFrame:
    """When the same seasons would end if the catch rate did not change."""
    projector = replace(setting.projector, catch_rate=AS_BASELINE)
    ends = [projector.of(x, measure).end() for measure in setting.measures.values() for x in opens]
    return pd.DataFrame(ends, columns=list(AT_BASELINE.values()))


def without_removals(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.drop(columns=[*_DEAD, "total_landings"])


def removals_of(rows: pd.DataFrame, release_weight: float | None) -> pd.DataFrame:
    """The table of removals, from the rows of `seasons_of` once they have their year."""
    table = rows.reindex(columns=[*_OF_SEASON, *_DEAD[:2]])
    table["dead_releases"] = rows[_DEAD[:2]].sum(axis=1, skipna=False)
    table["dead_release_pounds"] = table["dead_releases"] * (release_weight or np.nan)
    return table.join(rows[["year", "allocation", "total_landings", "forgone_dead_releases"]])
