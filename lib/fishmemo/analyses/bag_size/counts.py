"""Count the fish kept under each option from trip records, where no table gives the counts."""

import numpy as np
import pandas as pd

from fishmemo.analyses.anglers import few_parties
from fishmemo.analyses.bag_size.options import Limits
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.errors import ParameterError
from fishmemo.inputs.fishery.records import PART_OF_USED, Records
from fishmemo.models.harvest import legal_share, split_parties
from fishmemo.models.savings import OPTION, SLOT
from fishmemo.regulations.rules import coastwide_rule


def estimate_retained(records: Records, limits: Limits) -> pd.DataFrame:
    """The `fish` kept under each bag and slot, by party, as `harvest_reduction` finds them."""
    replay, rows = Replay(records), []
    limits.check_unit(records.lengths["length"])
    for low, high in [(np.nan, np.nan), *limits.slots()[SLOT].dropna(how="all").to_numpy()]:
        for bag in [*range(1, max(limits.bag_limits) + 1), np.nan]:
            rules = coastwide_rule(bag_limit=bag, min_size=low, max_size=high)
            rows.append((bag, low, high, replay.by_record(rules) @ replay.weights))
    return pd.DataFrame(rows, columns=[*OPTION, "fish"])


def count_retained(records: Records, limits: Limits) -> pd.DataFrame:
    """The sampled `fish` kept under each bag and slot, by the rules of Vaughan & Carmichael (2001).

    A party's unmeasured fish are like its measured ones, and a party with none is left out and
    counted in `records`. Survey weights and imputed lengths are not used.
    """
    catch = records.catch
    lengths = records.lengths[~records.lengths["imputed"]]
    if lengths.empty:
        raise ParameterError(
            'parameter "trips": no fish was measured. For a table of trips, give the lengths with '
            '"trip_lengths".'
        )
    limits.check_unit(lengths["length"])
    # Each record's lengths stand for all the fish that it kept.
    within = lengths["fish"] / lengths.groupby("record")["fish"].transform("sum")
    lengths = lengths.assign(
        fish=within * lengths["record"].map(catch["counted"]),
        record=lengths["record"].map(catch["party"]),
    )
    parties = catch.groupby("party").agg(kept=("counted", "sum"), anglers=("anglers", "first"))
    measured = parties.index.isin(lengths["record"])
    unused = ~catch["party"].isin(lengths["record"])
    records.left_out[PART_OF_USED] = int(unused.sum())
    trips = split_parties(parties["kept"], parties["anglers"])[measured]
    rows = []
    for low, high in [(np.nan, np.nan), *limits.slots()[SLOT].dropna(how="all").to_numpy()]:
        legal = trips["fish"] * legal_share(lengths, len(parties), low, high)[measured]
        for bag in [*range(1, max(limits.bag_limits) + 1), np.nan]:
            rows.append((bag, low, high, trips["angler_trips"] @ np.fmin(legal, bag)))
    return pd.DataFrame(rows, columns=[*OPTION, "fish"])


def thin_sample(records: Records) -> str:
    """Markdown that warns if few parties had fish measured; else ""."""
    measured = records.lengths["record"][~records.lengths["imputed"]]
    return few_parties("Each saving from a bag limit", records.catch["party"][measured].nunique())
