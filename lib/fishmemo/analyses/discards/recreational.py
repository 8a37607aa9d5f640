"""The recreational summaries, from angler records of all species."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from fishmemo.analyses.coverage import unsampled_waves, years_sampled
from fishmemo.analyses.discards import fleet
from fishmemo.analyses.discards.summaries import Case, Summaries
from fishmemo.inputs.columns import plain_name
from fishmemo.inputs.fishery.records import Records
from fishmemo.models import discards, survey
from fishmemo.regulations.closed_days import newly_closed
from fishmemo.regulations.limits import Regulation

# Small fish that anglers keep by the bucket for bait, as words of the survey's names for them.
BAIT = (
    *("anchovy", "ballyhoo", "halfbeak", "herring", "killifish", "menhaden", "minnow", "mojarra"),
    *("mummichog", "pigfish", "pinfish", "sardine", "scad", "silverside"),
)


def summarize(
    records: Records,
    species: str,
    closure: str,
    co_occurring: Sequence[str],
    count: int,
    thresholds: discards.Thresholds,
    resampling: fleet.Resampling,
    bait: Sequence[str] = BAIT,
    today: Regulation = (),
) -> Summaries:
    """A closed season's case for the survey and for headboats, where each has records.

    A trip is a whole boat's. A species with one of the words of `bait` in its name is no part of
    its catch, unless it is the closed one or is named as co-occurring. Days that `today`'s rules
    close are not closed again.
    """
    catch, where = records.catch, "the angler trips"
    shut = newly_closed(catch, closure, today)
    every = catch[["species", "wave", "party", "stratum", "cluster", "clusters"]].assign(
        trip=catch["boat"],
        # The fish as counted decide whether a trip is made, and the survey's own give the totals.
        amount=catch["counted"],
        weight=catch["expansion"] * (catch["kept"] / catch["counted"]).fillna(1.0),
        trip_weight=catch["expansion"],
        closed=fleet.matching(catch["species"], [species], "species", where),
        given=fleet.matching(catch["species"], co_occurring, "recreational_co_occurring", where),
        years=years_sampled(records, catch),
        shut=shut,
        ranking=shut > 0,
    )
    words = [f" {plain_name(word)} " for word in bait]
    small = [x for x in catch["species"].unique() if any(word in f" {x} " for word in words)]
    every.loc[every["species"].isin(small) & ~every["closed"] & ~every["given"], "amount"] = 0.0
    found, on_headboat = Summaries(), catch["mode"] == "headboat"
    for sector, rows in (("survey", every[~on_headboat]), ("headboat", every[on_headboat])):
        if rows.empty:
            continue
        ranking, used = fleet.co_occurring(rows, rows["given"] if co_occurring else None, count)
        found.species.append(ranking.assign(sector=sector))
        found.cases.append(_case(sector, rows, used, closure, thresholds, resampling))
    return found


def _case(
    sector: str,
    rows: pd.DataFrame,
    used: pd.Series,
    closure: str,
    thresholds: discards.Thresholds,
    resampling: fleet.Resampling,
) -> Case:
    trips = fleet.as_trips(rows, used).assign(net_without=np.nan, excluded=False)
    by_trip = rows.groupby("trip")
    left = fleet.remaining(discards.screens(trips, thresholds), by_trip["shut"].max())
    yearly = trips["weighted"] / by_trip["years"].first()
    landed, incidental = yearly * left["closed"], yearly * left["gear"]
    bounds = None
    if landed.sum() > 0:
        design = by_trip[["stratum", "cluster", "clusters"]].first()
        share = survey.share(incidental.to_frame(), landed, design, resampling.level).iloc[0]
        # If the few parties all did alike, the design's own interval has no width.
        low, high = survey.score_interval(share["estimate"], landed, resampling.level)
        bounds = min(share["lower"], low), max(share["upper"], high)
    return Case(
        "closure",
        sector,
        landed.sum(),
        resampling.catch(incidental[left["gear"] > 0]),
        steps=fleet.step_totals(left, yearly).drop(["pays", "gear"]),
        sampled=not unsampled_waves(closure, rows["wave"].unique())[1],
        parties=int((landed > 0).sum()),
        share_bounds=bounds,
    )
