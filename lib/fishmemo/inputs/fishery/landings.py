"""Landings through the year: a plain table, or one of the forms in which agencies hold them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.errors import ParameterError, UserError
from fishmemo.inputs.columns import YEAR, matched
from fishmemo.inputs.dates import MONTHS
from fishmemo.inputs.fishery import agency_landings, codes, mrip_estimates
from fishmemo.inputs.fishery.records import is_named, require_named
from fishmemo.inputs.table import (
    Column,
    checked_frame,
    refuse_repeats,
    refuse_rows,
    refuse_totals,
    scan_table,
)
from fishmemo.inputs.text import read_bytes
from fishmemo.parameters import Reading

GROUPS = ("region", "state", "mode", "area", "gear")
# NOAA's notes above the header run to some fifty lines.
_HEADER_WITHIN = 200


def _spellings(months: int) -> dict[str, str]:
    found: dict[str, str] = {}
    for n in range(1, 12 // months + 1):
        own = MONTHS[(n - 1) * months : n * months]
        names = (x.join(month[:k] for month in own) for x in "/-\u2013" for k in (3, 4, 9))
        as_wave = [f"wave {n}"] if months == 2 else []
        found |= dict.fromkeys([str(n), f"{n:02}", f"{n}.0", *as_wave, *names], str(n))
    return found


def _amount(name: str, *aliases: str) -> Column:
    return Column(
        name,
        optional=True,
        blank=True,
        at_least=0,
        aliases=aliases,
        unknown=mrip_estimates.WITHHELD,
    )


COLUMNS = [
    YEAR,
    Column("month", "name", optional=True, choices=_spellings(1)),
    Column("wave", "name", optional=True, choices=_spellings(2)),
    *map(_amount, ("pounds", "fish", "releases", "pse")),
    Column("open_days", optional=True, at_least=0),
    Column(
        "day_type",
        "name",
        optional=True,
        choices={"weekday": "weekday", "weekend": "weekend", "wd": "weekday", "we": "weekend"},
    ),
    Column("species", "name", optional=True, aliases=("common", "common name")),
    Column("state", "name", optional=True, aliases=("st",)),
    Column("mode", "name", optional=True, aliases=("fishing mode",)),
    Column("area", "name", optional=True, aliases=("fishing area",)),
    *(Column(name, "name", optional=True) for name in ("region", "gear")),
]


@dataclass
class Landings:
    """A row for each `year`, `period` of so many `months`, and group that is known.

    Parameters
    ----------
    rows
        Has `pounds` or `fish`, and any of `GROUPS`. It may have `pounds_variance`, `fish_variance`,
        `releases`, `open_days`, `weekend`, `unweighed` fish, and for dated records `is_open`.
        A row is `off_season` if the survey never samples it.
    cautions
        Sentences for the first page.
    by_date
        Each day's amounts, where the records are dated.
    uncovered
        The days that the records do not speak for, in periods that they do.
    """

    rows: pd.DataFrame
    months: int
    kind: str
    cautions: list[str] = field(default_factory=list)
    by_date: pd.DataFrame | None = None
    uncovered: pd.DatetimeIndex = field(default_factory=lambda: pd.DatetimeIndex([]))

    @property
    def groups(self) -> list[str]:
        return [name for name in GROUPS if name in self.rows]


def read_landings(
    path: Path,
    species: str,
    chosen: Mapping[str, Sequence[str]] | None = None,
    headers: Mapping[str, str] | None = None,
    reading: Reading | None = None,
) -> Landings:
    """The species' landings. `chosen` gives the values to keep of any of `GROUPS`."""
    name, data = str(path), mrip_estimates.with_errors_named(read_bytes(Path(path)))
    signs = scan_table(data, name, agency_landings.SIGNS, reading=reading, within=_HEADER_WITHIN)
    if form := agency_landings.form_of({column.name for column in signs.columns.values()}):
        scan = scan_table(data, name, form, None, headers, reading, within=_HEADER_WITHIN)
        return _from_agency(checked_frame(scan), form, species, dict(chosen or {}), name)
    columns = [*COLUMNS, *mrip_estimates.COLUMNS]
    scan = scan_table(data, name, columns, None, headers, reading, within=_HEADER_WITHIN)
    rows = checked_frame(scan)
    if noaa := mrip_estimates.is_estimates(rows):
        rows = mrip_estimates.in_our_terms(rows, name)
    if not {"pounds", "fish"} & set(rows):
        raise UserError(f'{name}: no column "pounds" or "fish"')
    period = next((x for x in ("month", "wave") if x in rows), None)
    if not (period or noaa):
        raise UserError(f'{name}: no column "month" or "wave"')
    rows["period"] = rows[period].astype(int) if period else 1
    months = {"month": 1, "wave": 2, None: 12}[period]
    for column, spellings in (("state", codes.STATE_SPELLINGS), ("mode", codes.MODE_SPELLINGS)):
        if column in rows:
            known = {key.casefold(): value for key, value in spellings.items()}
            rows[column] = rows[column].map(known).fillna(rows[column])
    keys = [period, "year", *GROUPS, "day_type", "species", *mrip_estimates.KEYS]
    refuse_repeats(rows, [key for key in keys if key and key in rows], name)
    for column in set(GROUPS) & set(rows):
        refuse_totals(rows, column, name)
    whole, rows = rows, _chosen(rows, species, chosen or {}, name)
    if noaa:
        found = mrip_estimates.completed(rows, whole, months)
        return Landings(found, months, "estimates", mrip_estimates.cautions(rows))
    return Landings(_plain(rows, months, name), months, "table")


def _from_agency(
    whole: pd.DataFrame, form: list[Column], species: str, chosen: dict[str, Any], name: str
) -> Landings:
    if form is agency_landings.GRID:
        rows = _chosen(agency_landings.from_grid(whole, name), species, chosen, name)
        return Landings(rows, 1, "table")
    if form is agency_landings.YEARLY:
        rows = _chosen(agency_landings.from_yearly(whole, name), species, chosen, name)
        totals, cautions = agency_landings.yearly_totals(rows)
        if totals.empty:
            raise UserError(f"{name}: all the chosen landings are confidential")
        return Landings(totals, 12, "table", cautions)
    whole = agency_landings.from_monitoring(whole, name)
    rows = _chosen(whole, species, chosen | {"state": []}, name)
    states = agency_landings.with_joint_states(rows, chosen.get("state") or [], name)
    rows = _chosen(rows, species, {"state": states}, name)
    found = mrip_estimates.completed(rows, whole, 2, under_way=True)
    return Landings(found, 2, "monitoring", mrip_estimates.cautions(rows))


def _chosen(
    rows: pd.DataFrame, species: str, chosen: Mapping[str, Sequence[str]], name: str
) -> pd.DataFrame:
    if "sp_code" in rows and (rows["sp_code"] == species).any():
        rows = rows[rows["sp_code"] == species]
    elif "species" in rows:
        require_named(rows["species"].unique(), species, "species", name)
        rows = rows[is_named(rows["species"], [species])]
    elif "sp_code" in rows and (rows["sp_code"].nunique() > 1 or species.isdigit()):
        raise ParameterError(
            f'parameter "species": expected one of the codes in {name}, which has no names'
        )
    for column, wanted in chosen.items():
        if wanted and column not in rows:
            raise ParameterError(f'parameter "{column}s": {name} has no column "{column}"')
        if wanted:
            known = rows[column].unique().tolist()
            rows = rows[
                rows[column].isin(
                    [matched(x, known, f"{column}s", f"{column}s of {name}") for x in wanted]
                )
            ]
    return rows


def _plain(rows: pd.DataFrame, months: int, name: str) -> pd.DataFrame:
    refuse_rows(~rows["year"].between(1900, 2200), name, "year", "expected a year of four digits")
    if "open_days" in rows:
        first = (12 * (rows["year"] - 1970) + months * (rows["period"] - 1)).to_numpy()
        start, end = (
            x.astype("datetime64[M]").astype("datetime64[D]") for x in (first, first + months)
        )
        days = pd.Series((end - start).astype(int), rows.index)
        keys = [x for x in ("year", "period", *GROUPS) if x in rows]
        over = rows.groupby(keys)["open_days"].transform("sum") > days
        refuse_rows(over, name, "open_days", "the period has only " + days.astype(str) + " days")
    if "day_type" in rows:
        rows = rows.assign(weekend=rows["day_type"] == "weekend")
    error = rows.get("pse", np.nan) / 100
    return rows.assign(
        **{f"{x}_variance": (rows[x] * error) ** 2 for x in ("pounds", "fish") if x in rows}
    )
