"""The inputs and intermediate steps as tidy tables."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from fishmemo.analyses.bag_size.effects import Behavior
from fishmemo.analyses.bag_size.options import Limits
from fishmemo.analyses.bag_size.stock import Fishery
from fishmemo.errors import ParameterError
from fishmemo.models.savings import SLOT, savings_by_length, trips_by_catch


def tidy(wide: pd.DataFrame, column: str, value: str) -> pd.DataFrame:
    """A frame with one row for each cell of `wide`."""
    return wide.rename_axis(columns=column).stack().rename(value).reset_index()


def f_by_gear(fishery: Fishery) -> pd.DataFrame:
    """F by age and gear, and for all gears together."""
    return tidy(fishery.f_by_gear.assign(**{"all gears": fishery.f_at_age}), "gear", "f")


def length_shares(fishery: Fishery, samples: list[str]) -> pd.DataFrame:
    """Each sample's catch by length class, as shares. Shares that were given stay as they are."""
    catch = fishery.frequencies[samples]
    total = catch.sum()
    return catch / total.mask((total - 1).abs() < 0.02, 1.0)


def unslotted(retained: pd.DataFrame) -> pd.DataFrame:
    """The counts with no slot, which are the sample as it was landed."""
    rows = retained[retained[SLOT].isna().all(axis=1)]
    if rows.empty:
        raise ParameterError(
            'parameter "retained": the table needs a row with all three limits empty, for the '
            "number of fish in the sample"
        )
    return rows


def angler_trips(retained: pd.DataFrame) -> pd.DataFrame:
    """Angler `trips` and their `share` by `fish` kept; the last row is that many or more.

    It is empty unless the counts with no slot include a one-fish bag.
    """
    kept = unslotted(retained).dropna(subset="bag_limit").set_index("bag_limit")["fish"]
    kept = kept[kept.index == np.arange(1, len(kept) + 1)]
    trips = trips_by_catch(kept) if len(kept) else kept
    return pd.DataFrame(
        {"fish": kept.index, "trips": trips.array, "share": (trips / trips.sum()).array}
    )


def with_no_slot(frame: pd.DataFrame, limits: Limits) -> pd.DataFrame:
    """The rows for the bags tried, on each arm, after a column for no slot."""
    frame = frame[frame["bag_limit"].isin(limits.bag_limits) | frame["bag_limit"].isna()]
    none = frame[frame[SLOT].isna().all(axis=1)].assign(arm="", size="No slot")
    shown = pd.concat([none, limits.arms(frame)])
    return shown.assign(bag=shown["bag_limit"].map(lambda x: "No bag" if pd.isna(x) else f"{x:g}"))


def example_savings(fishery: Fishery, option: pd.DataFrame, response: Behavior) -> pd.DataFrame:
    """One option's `saving` by `length`, its `range`, and `sector`, before release mortality."""
    sectors: dict[str, tuple[float, float]] = {"recreational": (option["saving"].iloc[0], 1.0)}
    if fishery.gears("commercial"):
        sectors |= {name: (a["inside"], a["outside"]) for name, a in response.assumptions.items()}
    wide = pd.DataFrame(
        {
            name: savings_by_length(option, fishery.lengths, *pair).iloc[0]
            for name, pair in sectors.items()
        }
    )
    table = tidy(wide, "sector", "saving")
    low, high = option[SLOT].iloc[0]
    places = [table["length"] < low, table["length"] >= high]
    place = pd.Series(np.select(places, ["Below the slot", "Above the slot"], "In the slot"))
    return table.assign(range=place)


def release_rates(response: Behavior, gears: list[str]) -> pd.DataFrame:
    """Release mortality for each gear, from each length at which it changes."""
    table = tidy(response.release_mortality[gears].T.rename_axis("gear"), "length", "rate")
    return table[table.groupby("gear")["rate"].diff() != 0].reset_index(drop=True)


def biology_rows(biology: pd.DataFrame, steps: list[float | Mapping[int, float]]) -> pd.DataFrame:
    """The ages up to the last at which a schedule changes, then every tenth, then the oldest."""
    last = max((max(step) for step in steps if isinstance(step, Mapping)), default=0)
    ages = biology.index
    return biology[(ages <= last) | (ages % 10 == 0) | (ages == ages[-1])].reset_index()
