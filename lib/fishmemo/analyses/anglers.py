"""What every memorandum that reads angler records says and does about them."""

import weakref
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses import exhibits
from fishmemo.analyses.coverage import about
from fishmemo.analyses.coverage import gaps as gaps
from fishmemo.analyses.coverage import scope as scope
from fishmemo.analyses.exhibits import Exhibit, under
from fishmemo.analyses.lengths import Conversion
from fishmemo.formats import counted, percent, points, rate
from fishmemo.inputs.dates import MONTHS
from fishmemo.inputs.fishery.records import PART_OF_USED, Records, is_named
from fishmemo.models import survey

# NOAA warns at a percent standard error above the first, and does not support one above the second.
PSE_LIMITS = (0.3, 0.5)
# Unless a parameter says otherwise, one record may supply this share of an estimate unflagged.
DOMINANCE_LIMIT = 0.3
# An interval from fewer parties than this is itself too uncertain to lean on.
FEW_PARTIES = 30

FLAG_NOTE = (
    "Flags: *a*, a percent standard error (PSE) above 30, at which NOAA urges caution; *b*, above "
    "50, at which it does not support an estimate; *c*, one record supplies more than "
    "{{ dominance_limit | rate }} of the estimate."
)


def wave_name(wave: int) -> str:
    """`Jan–Feb` for wave 1."""
    return f"{MONTHS[2 * wave - 2][:3]}\u2013{MONTHS[2 * wave - 1][:3]}"


def accounting_layout(records: Records) -> Exhibit:
    """The rows that were used and left out, by reason."""
    rows = {"Used": len(records.catch) - records.left_out[PART_OF_USED]} | {
        f"{fate}: {reason[0].lower()}{reason[1:]}": count
        for fate, counts in (("Left out", records.left_out), ("Repaired", records.repaired))
        for reason, count in counts.items()
        if count
    }
    return exhibits.table(
        pd.DataFrame({"reason": list(rows), "rows": list(rows.values())}),
        "records",
        ["reason"],
        ["rows"],
        caption="Rows of the trip files that were used and left out.",
        titles={"reason": "Rows", "rows": "Number"},
        formats={"rows": 0},
    )


def described(
    records: Records, species: str | None = None, lengths: bool = True
) -> tuple[str, str]:
    """In words: the records' years, places and modes, and how one species' fish were counted."""
    own = is_named(records.catch["species"], [species]) if species else None
    return scope(records, records.selection), about(
        records if lengths else replace(records, length_unit=None), own
    )


def landings_table(
    records: Records,
    level: float,
    dominance_limit: float,
    by: Sequence[str] = ("year", "mode", "wave"),
) -> Exhibit:
    """The landings as they were, with their precision."""
    found = recorded_landings(records, by, level, dominance_limit)
    return status_quo_layout(found, level) | {"label": "status-quo"}


# By the identity of some records: their catch, the settings, and the table that those gave.
_RECORDED: dict[int, tuple[pd.DataFrame, tuple[Any, ...], pd.DataFrame]] = {}


def recorded_landings(
    records: Records, by: Sequence[str], level: float, dominance_limit: float
) -> pd.DataFrame:
    """The `status_quo` of some records, which is worked out again only if they have changed.

    A memorandum prints this table among its data, before it has the result that needs it too.
    """
    key, settings = id(records), (tuple(by), level, dominance_limit)
    if key in _RECORDED:
        catch, last_settings, table = _RECORDED[key]
        if last_settings == settings and catch.equals(records.catch):
            return table.copy()
    else:
        weakref.finalize(records, _RECORDED.pop, key, None)
    table = status_quo(records.catch, by, level, dominance_limit)
    _RECORDED[key] = records.catch.copy(deep=False), settings, table
    return table.copy()


def as_total_length(records: Records, conversion: Conversion | None) -> Records:
    """The records with `intercept + slope * length` for each length."""
    if conversion is None:
        return records
    lengths = records.lengths
    total = conversion["intercept"] + conversion["slope"] * lengths["length"]
    return replace(records, lengths=lengths.assign(length=total), total_length=True)


def flags(pse: pd.Series, largest: pd.Series, dominance_limit: float) -> pd.Series:
    """The letters that `FLAG_NOTE` explains."""
    letter = np.select([pse > PSE_LIMITS[1], pse > PSE_LIMITS[0]], ["b", "a"], "")
    both = np.char.add(letter, np.where(largest > dominance_limit, " c", ""))
    return pd.Series(np.char.strip(both), index=pse.index, dtype="str")


def relative_error(estimates: pd.DataFrame) -> pd.Series:
    """The standard error as a share of the estimate, or NaN for an estimate of zero."""
    return estimates["se"] / estimates["estimate"].where(estimates["estimate"] > 0)


def groupings(catch: pd.DataFrame, by: Sequence[str]) -> list[tuple[str, Any, pd.Index]]:
    """The rows of all the records, and then of each group under each way of grouping."""
    groups = [(name, key, rows) for name in by for key, rows in catch.groupby(name).groups.items()]
    return [("all", "all", catch.index), *groups]


def status_quo(
    catch: pd.DataFrame, by: Sequence[str], level: float, dominance_limit: float
) -> pd.DataFrame:
    """Landings and releases with their precision, for each `group` under each way of grouping."""
    values = catch[["kept", "released"]].mul(catch["expansion"], axis=0)
    rows = []
    for name, key, index in groupings(catch, by):
        some = catch.loc[index]
        landed, released = (
            row for _, row in survey.total(values.loc[index], some, level).iterrows()
        )
        counts = {
            "parties": some["party"].nunique(),
            "landing": some["party"][some["kept"] > 0].nunique(),
        }
        rows.append(
            {"by": name, "group": key, **counts, **landed, "releases": released["estimate"]}
        )
    table = pd.DataFrame(rows)
    table["pse"] = relative_error(table)
    table["flags"] = flags(table["pse"], table["largest"], dominance_limit)
    return table.rename(columns={"estimate": "landings"})


def group_name(by: str, group: object) -> str:
    """A row's name in a table by year, mode or wave."""
    return wave_name(int(str(group))) if by == "wave" else str(group).capitalize()


def thin_data(table: pd.DataFrame, dominance_limit: float) -> str:
    """Markdown that warns of a `status_quo` whose total, or any year, is flagged; else ""."""
    totals = table[table["by"].isin(["all", "year"]) & (table["flags"] != "")]
    if (table["by"] == "year").sum() == 1:
        totals = totals[totals["by"] == "all"]
    sentences = []
    for row in totals.itertuples():
        faults = (
            [f"have a percent standard error of {points(row.pse, 0)}"]
            if row.pse > PSE_LIMITS[0]
            else []
        )
        if row.largest > dominance_limit:
            faults.append(f"owe {percent(row.largest, 0)} to one record")
        whose = "Total landings" if row.by == "all" else f"Landings in {row.group}"
        sentences.append(f"{whose} {' and '.join(faults)}.")
    if (parties := table["landing"].iloc[0]) < FEW_PARTIES:
        sentences.append(f"The landings rest on only {counted(parties, 'party', 'parties')}.")
    return " ".join(["**The data are thin.**", *sentences]) if sentences else ""


def few_parties(subject: str, parties: int) -> str:
    """Markdown that warns if a result rests on few parties; else ""."""
    if parties >= FEW_PARTIES:
        return ""
    sampled = counted(parties, "sampled party", "sampled parties")
    return f"**Few parties.** {subject} rests on {sampled}."


def status_quo_layout(table: pd.DataFrame, level: float) -> Exhibit:
    """A `status_quo`, to which the notebook gives its label."""
    names = [group_name(by, group) for by, group in zip(table["by"], table["group"], strict=True)]
    titles = (
        under("Parties sampled", parties="Caught", landing="Kept")
        | under("Landings", landings="Estimate", lower="Lower", upper="Upper")
        | under("Landings", pse="PSE", flags="Flags")
    )
    return {
        "data": table.assign(name=names, band=("By " + table["by"]).mask(table["by"] == "all", "")),
        "rows": {"name": "Group"},
        "values": [*titles, "releases"],
        "bands": "band",
        "titles": titles,
        "formats": dict.fromkeys(["landing", "lower", "upper"], 0),
        "notes": [f"Lower and upper bound the {rate(level)} interval. {FLAG_NOTE}"],
        "csv": table,
    }
