"""What each question's results cover, and the units of the columns in its saved tables.

A notebook passes one of these to `memo.describe`. A column that is not listed has no stated unit.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from fishmemo.analyses import coverage
from fishmemo.analyses.harvest.columns import ESTIMATED, Holds
from fishmemo.exchange import SHARE
from fishmemo.inputs.fishery.records import Records
from fishmemo.regulations.limits import Regulation

Description = dict[str, Any]


def _columns(names: str, value: Any) -> dict[str, Any]:
    return dict.fromkeys(names.split(), value)


def _in_tables(labels: str, columns: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    return {label: dict(columns) for label in labels.split()}


def _pounds(form: str) -> str:
    return f"lb {form}"


def _of_trips(records: Records, today: Regulation = ()) -> Description:
    waves = {wave for _, wave in records.sampled}
    return {
        "years": {year for year, _ in records.sampled},
        "months": [month for month in range(1, 13) if (month + 1) // 2 in waves],
        "lacking": coverage.lacking_from_year(records, today),
    }


def of_harvest(records: Records, today: Regulation, form: str) -> Description:
    """`form` is whole or gutted."""
    of_kind = {Holds.FISH: "fish", Holds.POUNDS: _pounds(form)}
    columns = {name: of_kind[x.holds] for name, x in ESTIMATED.items() if x.holds in of_kind}
    columns |= {name: SHARE for name in ESTIMATED if "reduction" in name and "flags" not in name}
    columns |= {"yearly_landings": "fish", "yearly_pounds": _pounds(form), "chance": SHARE}
    tables = "overview alternatives alternatives-by-year alternatives-by-month releases closures"
    units = _in_tables(f"{tables} reductions target by-mode by-wave formula worth", columns)
    units["status-quo"] = _columns("landings se lower upper releases", "fish")
    return _of_trips(records, today) | {"units": units}


def of_bag_increase(records: Records | None, years: Iterable[int], weighed: bool) -> Description:
    """`years` are used if there are no records. The outlook is in pounds if fish were `weighed`."""
    columns = {
        **_columns("landings landings_gain landings_se kept released dead total", "fish"),
        **_columns("pounds pounds_gain pounds_se", _pounds("whole")),
        **_columns("landings_increase pounds_increase limit_share", SHARE),
    }
    units = _in_tables("projections increases pounds limit readings catch kill", columns)
    outlook = _columns("average lower upper low high", _pounds("whole") if weighed else "fish")
    units["outlook"] = outlook | _columns("share chance", SHARE)
    return (_of_trips(records) if records else {"years": years}) | {"units": units}


def of_season(year: int, unit: str, form: str) -> Description:
    """`unit` is that of the limit: `fish` or `pounds`."""
    landed = "fish" if unit == "fish" else _pounds(form)
    columns = {
        **_columns("landings closed_landings landed_to_date passed_by limit target", landed),
        **_columns("lower upper forecast at_pace", landed),
        **_columns("closed_releases dead_releases open_dead_releases closed_dead_releases", "fish"),
        **_columns("open_days open_days_lower open_days_upper safe_days", "days"),
        **_columns("chance season_risk share_landed", SHARE),
    }
    for_the_year = "seasons baselines pace closed-season removals risk ledger"
    return {
        "years": [year],
        "projected": True,
        "units": _in_tables(f"{for_the_year} hindcasts", columns),
        "year_of": _in_tables(for_the_year, dict.fromkeys(columns, year)),
    }


def of_trip_limits(baseline_years: Iterable[int], year: int | None, form: str) -> Description:
    """`year` is the one whose season is projected, if there is a quota."""
    columns = {
        **_columns("landings quota limit target", _pounds(form)),
        **_columns("reduction trips_affected vessels_affected", SHARE),
        **_columns("open_days open_days_lower open_days_upper", "days"),
        **_columns("revenue revenue_change", "dollars"),
    }
    tables = "reductions reductions-by-gear reductions-by-month seasons past-seasons ledger"
    return {
        "years": [year] if year else baseline_years,
        "projected": bool(year),
        "units": _in_tables(tables, columns),
        "year_of": _in_tables("seasons ledger", dict.fromkeys(columns, year)),
    }


def of_projections(years: Sequence[int], catch: str, ssb: str, limits: str) -> Description:
    """The last three are the units of the catches, of SSB and of the ACLs, or "" if unknown."""
    columns = {
        **_columns("landings landings_lower landings_median landings_upper dead_discards", catch),
        **_columns("ofl abc ofl_dead_discards abc_dead_discards", catch),
        **_columns("ssb ssb_lower ssb_median ssb_upper ssb_mean", ssb),
        **_columns("acl act", limits),
        **_columns("f f_lower f_median f_upper", "per year"),
        **_columns("spr p_overfishing p_overfished p_rebuilt", SHARE),
    }
    return {
        "years": years,
        "projected": True,
        "units": _in_tables("projections outcomes advice limits", columns),
        "year_of": {
            "outcomes": _columns("f landings dead_discards", years[0])
            | _columns("ssb p_rebuilt", years[-1])
        },
    }
