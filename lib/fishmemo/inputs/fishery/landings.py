"""Landings through the year: a plain table, or one of the forms in which agencies hold them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pandas as pd

from fishmemo.errors import UserError
from fishmemo.exchange import Routine
from fishmemo.inputs.cells import Faults
from fishmemo.inputs.columns import YEAR, name_key
from fishmemo.inputs.dates import MONTHS
from fishmemo.inputs.described import PERCENT
from fishmemo.inputs.fishery import agency_gaps, agency_landings, codes, mrip_estimates
from fishmemo.inputs.fishery.landings_choice import GROUPS, Choice
from fishmemo.inputs.given import Given
from fishmemo.inputs.table import (
    Column,
    Scan,
    frame_with_faults,
    refuse_repeats,
    refuse_rows,
    scan_table,
)
from fishmemo.inputs.text import read_bytes
from fishmemo.parameters import Reading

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


def _amount(name: str, unit: str) -> Column:
    withheld = mrip_estimates.WITHHELD
    return Column(name, optional=True, blank=True, at_least=0, unknown=withheld, unit=unit)


COLUMNS = [
    YEAR,
    Column("month", "name", optional=True, choices=_spellings(1)),
    Column("wave", "name", optional=True, choices=_spellings(2)),
    _amount("pounds", "lb"),
    _amount("fish", "fish"),
    _amount("releases", "fish"),
    _amount("pse", PERCENT),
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
class Landings(Given):
    """A row for each `year`, `period` of so many `months`, and group that is known.

    Parameters
    ----------
    rows
        Has `pounds` or `fish`, and any of `GROUPS`. It may have `pounds_variance`, `fish_variance`,
        `releases`, `open_days`, `weekend`, `unweighed` fish, and for dated records `is_open`.
        A row is `off_season` if the survey never samples it, and `awaited` if its own source has
        not yet reported that period though another has.
    cautions
        Sentences for the first page.
    by_date
        Each day's amounts, where the records are dated.
    uncovered
        The days that the records do not speak for, in periods that they do.
    is_by_fishing_year
        Whether each `year` is still a fishing year's. `in_calendar_years` mends that.
    lacks_subregions
        Whether a subregion was asked for, and could not be applied.
    has_florida_keys
        Whether the file tells the Florida Keys from the rest of their coast.
    """

    rows: pd.DataFrame
    months: int
    kind: str
    cautions: list[str] = field(default_factory=list)
    by_date: pd.DataFrame | None = None
    uncovered: pd.DatetimeIndex = field(default_factory=lambda: pd.DatetimeIndex([]))
    is_by_fishing_year: bool = False
    lacks_subregions: bool = False
    has_florida_keys: bool = False

    def in_calendar_years(self, first_month: int) -> "Landings":
        """These landings by calendar year, if they were by fishing years that start then."""
        is_next_year = self.rows["period"] * self.months < first_month
        caution = (
            f"Each year in the landings is taken to be a fishing year that starts in "
            f"{MONTHS[first_month - 1]}, and to be named by the year in which it starts."
        )
        return replace(
            self,
            rows=self.rows.assign(year=self.rows["year"] + is_next_year),
            cautions=[*self.cautions, Routine(caution)],
            is_by_fishing_year=False,
        )

    @property
    def groups(self) -> list[str]:
        return [name for name in GROUPS if name in self.rows]


def read_landings(
    path: Path,
    species: str,
    chosen: Mapping[str, Sequence[str]] | None = None,
    headers: Mapping[str, str] | None = None,
    reading: Reading | None = None,
    subregions: Sequence[str] = (),
    monroe_county: str = "Gulf",
) -> Landings:
    """The species' landings. `chosen` gives the values to keep of any of `GROUPS`.

    A flaw stops the reading only if its row could bear on the result.
    """
    name, data = str(path), mrip_estimates.with_errors_named(read_bytes(Path(path)))
    signs = scan_table(data, name, agency_landings.SIGNS, reading=reading, within=_HEADER_WITHIN)
    form = agency_landings.form_of({column.name for column in signs.columns.values()})
    columns = form or [*COLUMNS, *mrip_estimates.COLUMNS]
    scan = scan_table(data, name, columns, None, headers, reading, within=_HEADER_WITHIN)
    choice = Choice(name, species, chosen or {}, subregions)
    rows, faults = _placed_rows(scan, choice)
    if form is agency_landings.GRID:
        found = _from_grid(rows, faults, scan, choice)
    elif form is agency_landings.YEARLY:
        found = _from_yearly(rows, faults, choice)
    elif form is agency_landings.MONITORING:
        found = _from_monitoring(rows, faults, scan, choice, monroe_county)
    else:
        found = _from_table(rows, faults, choice)
    found.cautions += choice.cautions
    found.lacks_subregions = choice.lacks_subregions
    found.is_by_fishing_year |= "fishing" in name_key(scan.title("year") or "") and not form
    return found


def _placed_rows(scan: Scan, choice: Choice) -> tuple[pd.DataFrame, Faults]:
    """The rows whose time and place can be read, and the bad cells among their amounts."""
    rows, faults = frame_with_faults(scan)
    amounts = {title for title, column in scan.columns.items() if column.kind == "number"}
    unplaced = rows.index.isin(
        [n for x, bad in faults.cells.items() if x not in amounts for n in bad.index]
    )
    if (unplaced & choice.may_be_ours(rows)).any():
        faults.refuse(rows.index[choice.may_be_ours(rows)])
    whole_numbers = [x.name for x in scan.columns.values() if x.kind == "whole" and not x.blank]
    return rows[~unplaced].astype(dict.fromkeys(whole_numbers, int)), faults


def _from_table(rows: pd.DataFrame, faults: Faults, choice: Choice) -> Landings:
    """A plain table, or NOAA's estimates."""
    name = choice.file
    if noaa := mrip_estimates.is_estimates(rows):
        rows = mrip_estimates.in_our_terms(rows, name)
    if not {"pounds", "fish"} & set(rows):
        raise UserError(f'{name}: no column "pounds" or "fish"')
    period = next((x for x in ("month", "wave") if x in rows), None)
    rows["period"] = rows[period].astype(int) if period else 1
    months = {"month": 1, "wave": 2, None: 12}[period]
    whole = _with_our_names(rows)
    rows = choice.of_species(whole)
    keys = [
        x for x in (period, "year", *GROUPS, "day_type", *mrip_estimates.KEYS) if x and x in rows
    ]
    if not (period or noaa) and rows.duplicated(keys).any():
        raise UserError(f'{name}: no column "month" or "wave", and a year has several rows')
    rows = choice.of_groups(rows, faults)
    refuse_repeats(rows, [*keys, *rows.columns.intersection(["species"])], name)
    if noaa:
        found = mrip_estimates.completed(rows, whole, months)
        return Landings(found, months, "estimates", mrip_estimates.cautions(rows))
    return Landings(_plain(rows, months, name), months, "table")


def _with_our_names(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows with each state and mode that we know under its usual name."""
    for column, spellings in (("state", codes.STATE_SPELLINGS), ("mode", codes.MODE_SPELLINGS)):
        if column in rows:
            known = {key.casefold(): value for key, value in spellings.items()}
            rows = rows.assign(**{column: rows[column].map(known).fillna(rows[column])})
    return rows


def _from_grid(rows: pd.DataFrame, faults: Faults, scan: Scan, choice: Choice) -> Landings:
    groups = rows.columns.intersection(GROUPS)
    rows = choice.of_species(_with_our_names(rows.fillna(dict.fromkeys(groups, "not known"))))
    long = choice.of_groups(agency_landings.from_grid(rows), faults).dropna(subset="pounds")
    refuse_repeats(rows[rows.index.isin(long.index)], ["year", *groups], choice.file)
    if long.empty:
        raise UserError(f"{choice.file}: no month has any landings")
    found = Landings(long.reset_index(drop=True), 1, "table")
    if (first := agency_landings.first_month(rows)) > 1:
        return found.in_calendar_years(first)
    return replace(found, is_by_fishing_year="fishing" in name_key(scan.title("year") or ""))


def _from_yearly(whole: pd.DataFrame, faults: Faults, choice: Choice) -> Landings:
    whole = agency_landings.from_yearly(whole)
    rows, cautions = agency_landings.commercial(choice.of_species(whole), choice.file)
    rows = choice.of_groups(rows, faults)
    keys = ("year", "species", "state", "region", "confidentiality", "source", "tsn")
    refuse_repeats(rows, [name for name in keys if name in rows], choice.file)
    totals, withheld = agency_landings.yearly_totals(rows)
    if totals.empty:
        raise UserError(f"{choice.file}: all the chosen landings are confidential")
    cautions += agency_gaps.on_unnamed(whole, rows, choice.species)
    return Landings(totals, 12, "table", [*withheld, *cautions])


def _from_monitoring(
    whole: pd.DataFrame, faults: Faults, scan: Scan, choice: Choice, monroe_county: str
) -> Landings:
    is_divided = choice.subregions or choice.wanted.get("region")
    whole = agency_landings.from_monitoring(
        whole, choice.file, monroe_county if is_divided else "Gulf"
    )
    rows = choice.of_species(whole)
    states = agency_landings.with_joint_states(rows, choice.wanted.get("state") or [], choice.file)
    choice.wanted = {**choice.wanted, "state": states}
    regions = {"region": choice.wanted.get("region") or choice.subregions}
    chosen = choice.of_groups(rows, faults)
    found = mrip_estimates.completed(chosen, whole, 2, under_way=True)
    cautions = agency_gaps.on_repeats(scan, chosen) + mrip_estimates.cautions(chosen)
    cautions += agency_gaps.on_joint_modes(rows, {**choice.wanted, **regions})
    found = agency_gaps.with_late_reports(found, whole)
    return Landings(found, 2, "monitoring", cautions, has_florida_keys="fl_reg" in whole)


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
