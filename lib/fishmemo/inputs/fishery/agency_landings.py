"""Three more forms in which agencies hold landings, each turned into our own columns."""

import re

import pandas as pd

from fishmemo.errors import ParameterError, UserError
from fishmemo.formats import listing
from fishmemo.inputs.columns import YEAR, Column
from fishmemo.inputs.dates import MONTHS
from fishmemo.inputs.fishery import codes
from fishmemo.inputs.fishery.mrip_estimates import WITHHELD
from fishmemo.inputs.table import refuse_repeats, refuse_rows


def _amount(name: str, *aliases: str) -> Column:
    return Column(name, optional=True, blank=True, at_least=0, aliases=aliases, unknown=WITHHELD)


_MONTHS = [_amount(month, month[:3], month[:4]) for month in MONTHS]
_YEAR_TITLES = ("yr", "month", "months", "year/month", "fishing year")
GRID = [Column("year", "whole", at_least=1900, at_most=2200, aliases=_YEAR_TITLES), *_MONTHS]
# The Southeast Fisheries Science Center's file for monitoring recreational catch limits.
MONITORING = [
    YEAR,
    Column("wave", "whole", at_least=1, at_most=6),
    Column("species", "name", aliases=("new_com",)),
    Column("state", "name", aliases=("new_sta",)),
    Column("mode", "name", optional=True, aliases=("new_moden",)),
    Column("area", "name", optional=True, blank=True, aliases=("new_arean",)),
    Column("sub_reg", "whole", optional=True),
    _amount("fish", "ab1"),
    _amount("releases", "b2"),
    _amount("pounds", "lbsest_secwwt"),
    _amount("fish_variance", "var_ab1"),
]
# NOAA's Fisheries One Stop Shop, by year and state.
YEARLY = [
    YEAR,
    Column("species", "name", aliases=("nmfs name",)),
    Column("state", "name", optional=True),
    Column("pounds", blank=True, at_least=0, unknown=WITHHELD),
    *(
        Column(name, "name", optional=True, blank=True)
        for name in ("collection", "confidentiality")
    ),
]
# The headers by which each form is known.
SIGNS = [*_MONTHS, *(Column(name, "text", optional=True) for name in ("new_com", "nmfs name"))]
_STATES = {text.casefold(): name for text, name in codes.STATE_SPELLINGS.items()}
_FLORIDA = {
    "fle": "South Atlantic",
    "florida-east": "South Atlantic",
    "flw": "Gulf",
    "florida-west": "Gulf",
}
_MODES = {"priv": "private", "hbt": "headboat", "cbt": "charter", "cbt/hbt": "charter"}


def form_of(headers: set[str]) -> list[Column] | None:
    """The columns of the form that has these of the `SIGNS`, if any does."""
    if len(headers & set(MONTHS)) > 2:
        return GRID
    return MONITORING if "new_com" in headers else YEARLY if "nmfs name" in headers else None


def from_grid(rows: pd.DataFrame, name: str) -> pd.DataFrame:
    """Pounds with a row for each calendar year and a column for each month. A blank is unknown."""
    refuse_repeats(rows, ["year"], name)
    long = rows.melt("year", var_name="month", value_name="pounds", ignore_index=False).dropna()
    if long.empty:
        raise UserError(f"{name}: no month has any landings")
    return long.assign(period=long["month"].map(MONTHS.index) + 1).reset_index(drop=True)


def _state(text: str) -> str:
    """A state's name, or those of the states that were sampled as one."""
    parts = ("Florida" if x in _FLORIDA else _STATES.get(x, x.title()) for x in text.split("/"))
    return "/".join(sorted(set(parts)))


def from_monitoring(rows: pd.DataFrame, name: str) -> pd.DataFrame:
    """By wave, since the survey's rows have no month. Weights are whole."""
    if not {"fish", "pounds"} & set(rows):
        raise UserError(f'{name}: no column "AB1" or "LBSEST_SECWWT"')
    rows = rows.assign(period=rows["wave"], state=rows["state"].map(_state))
    if "mode" in rows:
        rows["mode"] = rows["mode"].replace(_MODES)
    if "area" in rows:
        area = rows["area"].fillna("").str.replace(" ", "")
        rows["area"] = "not known"
        for waters, pattern in (("inland", "in"), ("state", "ocean<"), ("federal", "ocean>")):
            rows.loc[area.str.startswith(pattern), "area"] = waters
    if "sub_reg" in rows:
        rows["region"] = rows["sub_reg"].map(codes.SUBREGIONS).fillna(rows["sub_reg"].astype(str))
    if {"fish", "pounds", "fish_variance"} <= set(rows):
        # The file has no variance for its pounds, which are at least as uncertain as its fish.
        each = (rows["pounds"] / rows["fish"].where(rows["fish"] > 0)).fillna(0)
        rows["pounds_variance"] = rows["fish_variance"] * each**2
    if {"fish", "pounds"} <= set(rows):
        rows["unweighed"] = rows["fish"].where(rows["pounds"].isna(), 0)
    return rows


def with_joint_states(rows: pd.DataFrame, wanted: list[str], name: str) -> list[str]:
    """The states wanted, and the pairs of them that were sampled as one."""
    joint = [x for x in rows["state"].unique() if "/" in x and set(x.split("/")) & set(wanted)]
    if split := [x for x in joint if not set(x.split("/")) <= set(wanted)]:
        raise ParameterError(
            f'parameter "states": {name} has rows for {listing(split)} together, which cannot be '
            'divided. Choose both states, or choose by "subregion" or "modes".'
        )
    alone = [x for x in wanted if x in set(rows["state"]) or not any(x in pair for pair in joint)]
    return [*alone, *joint]


def from_yearly(rows: pd.DataFrame, name: str) -> pd.DataFrame:
    rows = rows.assign(period=1, species=rows["species"].map(lambda x: re.sub(r" ?\*+$", "", x)))
    if "collection" in rows:
        other = rows["collection"].fillna("commercial") != "commercial"
        refuse_rows(other, name, "Collection", "expected Commercial. Query that collection alone")
    if "state" in rows:
        coasts = {x: region for region, some in codes.SUBREGION_STATES.items() for x in some}
        states = rows["state"].map(_state)
        own = states.map(coasts).mask(states == "Florida")
        rows["region"] = rows["state"].map(_FLORIDA).fillna(own).fillna("not known")
        rows["state"] = states
    refuse_repeats(
        rows,
        [x for x in ("year", "species", "state", "region", "confidentiality") if x in rows],
        name,
    )
    return rows


def yearly_totals(rows: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """The public pounds by year and state, and a caution on those that are confidential.

    It is a census, so a state with no row in a year landed nothing. A year with no public row is
    unknown.
    """
    hidden, keys = rows["pounds"].isna(), ["state"] if "state" in rows else []
    public = rows[~hidden].groupby([*keys, "year"])["pounds"].sum()
    if keys and len(public):
        public = public.unstack(fill_value=0.0).stack()
    where = rows[hidden].groupby(keys or (lambda _: "the total"))["year"].unique()
    cells = [f"{state} in {listing(sorted(years))}" for state, years in where.items()]
    caution = (
        f"NOAA withholds as confidential the landings of {'; '.join(cells)}. They are left out, so "
        "the rates are too low and the season too long."
    )
    return public.reset_index(name="pounds").assign(period=1), [caution] if cells else []
