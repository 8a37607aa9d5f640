"""Three more forms in which agencies hold landings, each turned into our own columns."""

from collections.abc import Sequence

import pandas as pd

from fishmemo.errors import ParameterError, UserError
from fishmemo.formats import counted, listing
from fishmemo.inputs.columns import YEAR, Column
from fishmemo.inputs.dates import MONTHS
from fishmemo.inputs.fishery import codes
from fishmemo.inputs.fishery.landings_choice import GROUPS
from fishmemo.inputs.fishery.mrip_estimates import WITHHELD
from fishmemo.inputs.fishery.records import is_named
from fishmemo.inputs.subtotals import is_called_total


def _amount(name: str, *aliases: str, unit: str = "") -> Column:
    return Column(
        name, optional=True, blank=True, at_least=0, aliases=aliases, unknown=WITHHELD, unit=unit
    )


_MONTHS = [_amount(month, month[:3], month[:4], unit="lb") for month in MONTHS]
_YEAR_TITLES = ("yr", "month", "months", "year/month", "fishing year")
GRID = [
    Column("year", "whole", at_least=1900, at_most=2200, aliases=_YEAR_TITLES),
    *_MONTHS,
    Column("species", "name", optional=True, aliases=("common", "common name")),
    *(Column(name, "name", optional=True, blank=True) for name in GROUPS),
]
# The Southeast Fisheries Science Center's file for monitoring recreational catch limits.
MONITORING = [
    YEAR,
    Column("wave", "whole", at_least=1, at_most=6),
    Column("species", "name", aliases=("new_com",)),
    Column("state", "name", aliases=("new_sta",)),
    Column("mode", "name", optional=True, aliases=("new_moden",)),
    Column("area", "name", optional=True, blank=True, aliases=("new_arean",)),
    Column("sub_reg", "whole", optional=True),
    Column("fl_reg", "whole", optional=True, blank=True),
    _amount("fish", "ab1", unit="fish"),
    _amount("releases", "b2", unit="fish"),
    _amount("pounds", "lbsest_secwwt", unit="lb"),
    _amount("fish_variance", "var_ab1"),
]
# NOAA's Fisheries One Stop Shop, by year and state.
YEARLY = [
    YEAR,
    Column("species", "name", optional=True, blank=True, aliases=("nmfs name",)),
    Column("state", "name", optional=True),
    Column("region", "name", optional=True, aliases=("region name",)),
    Column("pounds", blank=True, at_least=0, unknown=WITHHELD, unit="lb"),
    *(
        Column(name, "name", optional=True, blank=True)
        for name in ("collection", "confidentiality", "source", "tsn")
    ),
]
# The headers by which each form is known.
_SIGN_TITLES = ("new_com", "nmfs name", "collection", "dollars", "month", "wave")
SIGNS = [*_MONTHS, *(Column(name, "text", optional=True) for name in _SIGN_TITLES)]
_STATES = {text.casefold(): name for text, name in codes.STATE_SPELLINGS.items()}
_FLORIDA = {
    "fle": "South Atlantic",
    "florida-east": "South Atlantic",
    "flw": "Gulf",
    "florida-west": "Gulf",
}
_MODES = {"priv": "private", "hbt": "headboat", "cbt": "charter"}
# Two modes that were sampled as one. The first is the one that they count to.
JOINT_MODES = {"priv/shore": ("private", "shore"), "cbt/hbt": ("charter", "headboat")}
_REGIONS = {name.casefold(): name for name in codes.SUBREGIONS.values()} | {
    "middle atlantic": "Mid-Atlantic",
    "new england": "North Atlantic",
}
# The value of FL_REG for Monroe County.
_KEYS = 3


def form_of(headers: set[str]) -> list[Column] | None:
    """The columns of the form that has these of the `SIGNS`, if any does."""
    if len(headers & set(MONTHS)) > 2:
        return GRID
    if "new_com" in headers:
        return MONITORING
    is_for_all_species = headers == {"collection", "dollars"}
    return YEARLY if "nmfs name" in headers or is_for_all_species else None


def from_grid(rows: pd.DataFrame) -> pd.DataFrame:
    """Pounds with a row for each year and a column for each month. A blank is unknown."""
    keys = [name for name in rows if name not in MONTHS]
    long = rows.melt(keys, var_name="month", value_name="pounds", ignore_index=False)
    return long.assign(period=long["month"].map(MONTHS.index) + 1)


def first_month(grid: pd.DataFrame) -> int:
    """The month that a grid's rows start in, if its columns run on past December, or else 1."""
    months = [MONTHS.index(name) + 1 for name in grid if name in MONTHS]
    since_first = [(month - months[0]) % 12 for month in months]
    runs_on = since_first == sorted(since_first) and months != sorted(months)
    return months[0] if runs_on else 1


def _state(text: str) -> str:
    """A state's name, or those of the states that were sampled as one."""
    parts = ("Florida" if x in _FLORIDA else _STATES.get(x, x.title()) for x in text.split("/"))
    return "/".join(sorted(set(parts)))


def from_monitoring(rows: pd.DataFrame, name: str, monroe_county: str) -> pd.DataFrame:
    """By wave, since the survey's rows have no month. Weights are whole."""
    if not {"fish", "pounds"} & set(rows):
        raise UserError(f'{name}: no column "AB1" or "LBSEST_SECWWT"')
    rows = rows.assign(period=rows["wave"], state=rows["state"].map(_state))
    if "mode" in rows:
        rows["sampled_as"] = rows["mode"]
        rows["mode"] = rows["mode"].replace(_MODES | {x: y[0] for x, y in JOINT_MODES.items()})
    if "area" in rows:
        area = rows["area"].fillna("").str.replace(" ", "")
        # A sum of the areas keeps its name, by which it is found later.
        is_sum = rows["area"].fillna("").map(is_called_total)
        rows["area"] = rows["area"].where(is_sum, "not known")
        for waters, pattern in (("inland", "in"), ("state", "ocean<"), ("federal", "ocean>")):
            rows.loc[area.str.startswith(pattern), "area"] = waters
    if "sub_reg" in rows:
        rows["region"] = rows["sub_reg"].map(codes.SUBREGIONS).fillna(rows["sub_reg"].astype(str))
        if "fl_reg" in rows and monroe_county != "Gulf":
            rows.loc[(rows["fl_reg"] == _KEYS) & (rows["state"] == "Florida"), "region"] = (
                monroe_county
            )
    if {"fish", "pounds", "fish_variance"} <= set(rows):
        # The file has no variance for its pounds, which are at least as uncertain as its fish.
        each = (rows["pounds"] / rows["fish"].where(rows["fish"] > 0)).fillna(0)
        rows["pounds_variance"] = rows["fish_variance"] * each**2
    if {"fish", "pounds"} <= set(rows):
        rows["unweighed"] = rows["fish"].where(rows["pounds"].isna(), 0)
    return rows


def with_joint_states(rows: pd.DataFrame, wanted: Sequence[str], name: str) -> list[str]:
    """The states wanted, and the pairs of them that were sampled as one."""
    joint = [x for x in rows["state"].unique() if "/" in x and set(x.split("/")) & set(wanted)]
    if split := [x for x in joint if not set(x.split("/")) <= set(wanted)]:
        raise ParameterError(
            f'parameter "states": {name} has rows for {listing(split)} together, which cannot be '
            'divided. Choose both states, or choose by "subregion" or "modes".'
        )
    alone = [x for x in wanted if x in set(rows["state"]) or not any(x in pair for pair in joint)]
    return [*alone, *joint]


def from_yearly(rows: pd.DataFrame) -> pd.DataFrame:
    rows = rows.assign(period=1)
    if "species" in rows:
        # Stars mark a group of species. They are dropped, unless one species has the same name.
        plain = rows["species"].str.replace(r" ?\*+$", "", regex=True)
        is_taken = is_named(plain, rows["species"][plain == rows["species"]].dropna().unique())
        rows["species"] = plain.mask(is_taken, rows["species"])
    if "region" in rows:
        rows["region"] = rows["region"].replace(_REGIONS)
    if "state" in rows:
        coasts = {x: region for region, some in codes.SUBREGION_STATES.items() for x in some}
        states = rows["state"].map(_state)
        own = states.map(coasts).mask(states == "Florida")
        by_state = rows["state"].map(_FLORIDA).fillna(own).fillna("not known")
        rows = rows.assign(region=rows.get("region", by_state), state=states)
    return rows


def commercial(rows: pd.DataFrame, name: str) -> tuple[pd.DataFrame, list[str]]:
    """A species' commercial rows, and a caution if it has others."""
    if "collection" not in rows:
        return rows, []
    is_commercial = rows["collection"].fillna("commercial") == "commercial"
    if not is_commercial.any():
        raise UserError(
            f'{name}, row {rows.index[0]}, column "Collection": expected Commercial, and this '
            "species has no such row. For anglers' landings, query NOAA's estimates by wave."
        )
    caution = (
        "Only the commercial landings are used. The file also has "
        f"{counted((~is_commercial).sum(), 'recreational row')} for this species."
    )
    return rows[is_commercial], [] if is_commercial.all() else [caution]


def yearly_totals(rows: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """The public pounds by year and state, and a caution on those that are confidential.

    It is a census, so a state with no row in a year landed nothing. A year with no public row is
    unknown.
    """
    hidden, keys = rows["pounds"].isna(), [x for x in ("state", "region") if x in rows][:1]
    public = rows[~hidden].groupby([*keys, "year"])["pounds"].sum()
    if keys and len(public):
        public = public.unstack(fill_value=0.0).stack()
    where = rows[hidden].groupby(keys or (lambda _: "the total"))["year"].unique()
    cells = [f"{state} in {listing(sorted(years))}" for state, years in where.items()]
    caution = (
        f"NOAA withholds as confidential the landings of {'; '.join(cells)}. They are left out, so "
        "any rate from those years is too low, and makes the season too long."
    )
    return public.reset_index(name="pounds").assign(period=1), [caution] if cells else []
