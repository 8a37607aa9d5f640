"""The recreational summaries, from angler records of all species."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from fishmemo.analyses.closures import closed_share
from fishmemo.analyses.discards import fleet
from fishmemo.analyses.discards.summaries import Case, Summaries
from fishmemo.inputs.fishery.records import Records
from fishmemo.models import discards


def summarize(
    records: Records,
    species: str,
    closure: str,
    co_occurring: Sequence[str],
    count: int,
    thresholds: discards.Thresholds,
    resampling: fleet.Resampling,
) -> Summaries:
    """A closed season's case for the survey and for headboats, where each has records."""
    catch, where = records.catch, "the angler trips"
    shut = closed_share(catch, closure)
    every = catch[["species"]].assign(
        trip=catch["party"],
        amount=catch["kept"],
        weight=catch["expansion"],
        closed=fleet.matching(catch["species"], [species], "species", where),
        given=fleet.matching(catch["species"], co_occurring, "recreational_co_occurring", where),
        shut=shut,
        ranking=shut > 0,
    )
    found, on_headboat = Summaries(), catch["mode"] == "headboat"
    for sector, rows in (("survey", every[~on_headboat]), ("headboat", every[on_headboat])):
        if rows.empty:
            continue
        ranking, used = fleet.co_occurring(rows, rows["given"] if co_occurring else None, count)
        trips = fleet.as_trips(rows, used).assign(net_without=np.nan, excluded=False)
        left = fleet.remaining(
            discards.screens(trips, thresholds), rows.groupby("trip")["shut"].max()
        )
        amounts: pd.Series = trips["weighted"]
        incidental = resampling.catch((amounts * left["gear"])[left["gear"] > 0])
        steps = fleet.step_totals(left, amounts).drop(["pays", "gear"])
        found.species.append(ranking.assign(sector=sector))
        found.cases.append(
            Case("closure", sector, amounts @ left["closed"], incidental, steps=steps)
        )
    return found
