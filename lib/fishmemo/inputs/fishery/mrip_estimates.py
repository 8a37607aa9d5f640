"""What is peculiar to NOAA's estimates by wave, and to the exports of its web query."""

import re

import numpy as np
import pandas as pd

from fishmemo.errors import UserError, remark
from fishmemo.formats import listing
from fishmemo.inputs.columns import Column
from fishmemo.inputs.fishery import codes
from fishmemo.inputs.table import refuse_rows
from fishmemo.units import POUNDS_PER_KILOGRAM

WITHHELD = ("*", "**", "***", "conf", "confidential", "withheld")
KEYS = ("sp_code", "sub_reg", "mode_fx", "area_x")

_WEIGHT = "Harvest (A+B1) Total Weight"
# For each of our amounts, its sources by preference: headers to add up, and a factor.
_SOURCES = {
    "pounds": [
        (["LBS_AB1"], 1.0),
        ([f"{_WEIGHT} (lb)"], 1.0),
        ([f"{_WEIGHT} (lbs)"], 1.0),
        (["WGT_AB1"], POUNDS_PER_KILOGRAM),
        ([f"{_WEIGHT} (kg)"], POUNDS_PER_KILOGRAM),
    ],
    "fish": [
        (["LANDING"], 1.0),
        (["Total Harvest (A+B1)"], 1.0),
        (["Observed Harvest (A)", "Reported Harvest (B1)"], 1.0),
    ],
    "releases": [(["ESTREL"], 1.0), (["Released Alive (B2)"], 1.0)],
    "unweighed": [(["MISS_FISH"], 1.0), (["Landings (no.) without Size Information"], 1.0)],
}
_VARIANCES = {"LBS_AB1": "VAR_LBS", "WGT_AB1": "VAR_WAB1", "LANDING": "LAND_VAR"}
_AMOUNTS = [title for found in _SOURCES.values() for titles, _ in found for title in titles]
COLUMNS = [
    *(
        Column(title, optional=True, blank=True, at_least=0, unknown=WITHHELD)
        for title in (*_AMOUNTS, *_VARIANCES.values(), *(f"PSE {x}" for x in _AMOUNTS))
    ),
    Column("sp_code", "id", optional=True),
    *(Column(name, "whole", optional=True) for name in KEYS[1:]),
    Column("status", "name", optional=True, blank=True, aliases=("estimate status",)),
    *(Column(x, "name", optional=True, blank=True) for x in ("fishing year", "cumulative through")),
]
# The first and the last year and wave in which the survey sampled each of these states.
_SAMPLED = {
    "Texas": ((1981, 1), (1985, 6)),
    "Louisiana": ((1981, 1), (2013, 6)),
    "Puerto Rico": ((2000, 1), (2017, 4)),
    "Hawaii": ((2003, 1), (9999, 6)),
}


def with_errors_named(data: bytes) -> bytes:
    """Older exports head each error `PSE`. It gets the name of the amount before it."""
    return (
        re.sub(rb'([^",\r\n]+\))("?,"?)PSE(?="?[,\r\n])', rb"\1\2PSE \1", data[:50_000])
        + data[50_000:]
        if b"Estimate Status" in data[:50_000]
        else data
    )


def is_estimates(rows: pd.DataFrame) -> bool:
    return bool(set(_AMOUNTS) & set(rows)) and not {"pounds", "fish"} & set(rows)


def in_our_terms(rows: pd.DataFrame, name: str) -> pd.DataFrame:
    """The rows with the columns of a plain table, and each amount's variance."""
    if "fishing year" in rows:
        other = ~rows["fishing year"].str.startswith("calendar", na=True)
        refuse_rows(other, name, "Fishing Year", 'query by calendar year, and set "year_starts"')
    rows = _without_running_totals(rows, name).copy()
    for ours, sources in _SOURCES.items():
        for titles, factor in reversed(sources):
            if set(titles) <= set(rows):
                rows[ours] = factor * rows[titles].sum(axis=1, skipna=False)
                rows[f"{ours}_variance"] = factor**2 * sum(_variance(rows, x) for x in titles)
    if "pounds" in rows and "fish" in rows:
        rows["unweighed"] = rows["fish"].where(rows["pounds"].isna(), rows.get("unweighed", 0))
    if "mode_fx" in rows:
        rows["mode"] = rows["mode_fx"].map(codes.MRIP_MODES)
        refuse_rows(rows["mode"].isna(), name, "MODE_FX", "expected a code from 1 to 7")
    if "area_x" in rows:
        rows["area"] = rows["area_x"].map(codes.MRIP_WATERS).fillna("not known")
    if "sub_reg" in rows:
        rows["region"] = rows["sub_reg"].map(codes.SUBREGIONS).fillna(rows["sub_reg"].astype(str))
    return rows


def _without_running_totals(rows: pd.DataFrame, name: str) -> pd.DataFrame:
    """The rows for whole years, if the query was cumulative. Any other query keeps all its rows."""
    if "cumulative through" not in rows or "wave" in rows:
        return rows
    whole = rows["cumulative through"] == "annual"
    if not whole.any() or set(rows["year"][whole]) & set(rows["year"][~whole]):
        raise UserError(f"{name}: these are running totals. Query again, summarized by wave.")
    for row in rows.index[~whole]:
        remark(f"{name}, row {row}: left out, since it is for part of a year.")
    return rows[whole]


def _variance(rows: pd.DataFrame, title: str) -> pd.Series:
    if _VARIANCES.get(title) in rows:
        return rows[_VARIANCES[title]].fillna(0)
    return (rows[title] * rows.get(f"PSE {title}", np.nan) / 100) ** 2


def completed(
    rows: pd.DataFrame, whole: pd.DataFrame, months: int, under_way: bool = False
) -> pd.DataFrame:
    """A row for each group and sampled wave: one that the file lacks had no catch, and one whose
    estimate is withheld is unknown.

    `whole` is the file before any filter, which shows best what was sampled. If it is
    `under_way`, or its last year is preliminary, it ends with its last wave.
    """
    keys = [name for name in ("region", "state", "mode") if name in rows]
    amounts = [x for name in _SOURCES for x in (name, f"{name}_variance") if x in rows]
    cell = [rows[name] for name in (*keys, "year", "period")]
    sums = rows[amounts].groupby(cell).sum()
    unknown = withheld(rows).groupby(cell).any()
    if {"pounds", "fish"} <= set(rows):
        unknown["pounds"] |= (sums["fish"] > 0) & (rows["pounds"].groupby(cell).count() == 0)
    times = pd.MultiIndex.from_product([whole["year"].unique(), range(1, 12 // months + 1)])
    grid = times.to_frame(index=False, name=["year", "period"])
    last = whole[whole["year"] == whole["year"].max()]
    if under_way or ("status" in whole and (last["status"] == "preliminary").any()):
        grid = grid[(grid["year"] < last["year"].max()) | (grid["period"] <= last["period"].max())]
    if keys:
        grid = rows[keys].drop_duplicates().merge(grid, how="cross")
    if "state" in rows:
        cells = [*zip(grid["state"], grid["year"], grid["period"], strict=True)]
        seen = set(zip(whole["state"], whole["year"], whole["period"], strict=True))
        grid["off_season"] = [
            x not in seen and months == 2 and codes.is_off_season(*x) for x in cells
        ]
        grid = grid[[x in seen or _was_sampled(*x, months) for x in cells]]
    else:
        grid = grid.assign(off_season=(grid["period"] == 1) & (whole["period"] > 1).all())
    cells = pd.MultiIndex.from_frame(grid[[*keys, "year", "period"]])
    found = sums.mask(unknown.reindex(columns=amounts, fill_value=False)).reindex(
        cells, fill_value=0.0
    )
    found[grid["off_season"].to_numpy()] = np.nan
    return found.reset_index().assign(off_season=grid["off_season"].to_numpy())


def _was_sampled(state: str, year: int, period: int, months: int) -> bool:
    first, last = _SAMPLED.get(state, ((0, 1), (9999, 6)))
    return first <= (year, period) and (year, period if months == 2 else 6) <= last


def withheld(rows: pd.DataFrame) -> pd.DataFrame:
    """Which amounts are not given. Fish that were counted and not weighed are a lesser matter."""
    blank = rows[[name for name in ("pounds", "fish", "releases") if name in rows]].isna()
    if {"pounds", "fish"} <= set(rows):
        blank["pounds"] &= blank["fish"]
    return blank


def cautions(rows: pd.DataFrame) -> list[str]:
    early = sorted(set(rows["year"][rows["status"] == "preliminary"])) if "status" in rows else []
    found = [f"NOAA's estimates for {year} are preliminary." for year in early]
    if years := sorted(set(rows["year"][withheld(rows).filter(["pounds", "fish"]).any(axis=1)])):
        found.append(
            f"NOAA withholds some estimates for {listing(years)}. Each is taken as unknown, and "
            "not as zero."
        )
    return found
