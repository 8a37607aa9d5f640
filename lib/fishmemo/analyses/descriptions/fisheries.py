"""The descriptions of the memoranda on landings, limits and seasons."""

from collections.abc import Collection, Iterable

from fishmemo.analyses import coverage
from fishmemo.analyses.descriptions.columns import BAG, Description, columns, in_tables
from fishmemo.analyses.harvest.columns import ESTIMATED, Holds
from fishmemo.exchange import SHARE
from fishmemo.inputs.fishery.records import Records
from fishmemo.regulations.limits import Regulation
from fishmemo.units import in_form

# The columns on a sample of trips, wherever they stand.
_SAMPLE = columns("pse largest", SHARE) | columns("parties landing", "parties")
_STATUS_QUO = _SAMPLE | columns("landings se lower upper releases", "fish")


def _pounds(form: str) -> str:
    return str(in_form("pounds", form))


def _years(records: Records) -> list[int]:
    return sorted({year for year, _ in records.sampled})


def _as_landed(records: Records) -> dict[str, dict[str, list[int]]]:
    """The status quo's amounts are totals over all years, except in rows that name one year."""
    return {"status-quo": columns("landings se lower upper releases", _years(records))}


def _of_trips(records: Records, today: Regulation = ()) -> Description:
    waves = {wave for _, wave in records.sampled}
    return {
        "years": _years(records),
        "months": [month for month in range(1, 13) if (month + 1) // 2 in waves],
        "lacking": coverage.lacking_from_year(records, today),
    }


def of_harvest(records: Records, today: Regulation, form: str) -> Description:
    """`form` is whole or gutted."""
    of_kind = {Holds.FISH: "fish", Holds.POUNDS: _pounds(form)}
    stated = {
        **{name: of_kind[x.holds] for name, x in ESTIMATED.items() if x.holds in of_kind},
        **{name: SHARE for name in ESTIMATED if "reduction" in name and "flags" not in name},
        **columns("rule_reduction compliance_reduction formula_reduction gap", SHARE),
        **columns("closure_replayed chance", SHARE),
        **columns("min_size max_size", records.length_unit),
        **_SAMPLE,
        "yearly_landings": "fish",
        "yearly_pounds": _pounds(form),
        "bag_limit": BAG,
        "vessel_limit": "fish per vessel",
        "closure_days": "days",
    }
    tables = "overview alternatives alternatives-by-year alternatives-by-month releases closures"
    units = in_tables(f"{tables} reductions target by-mode by-wave formula worth", stated)
    units |= {"status-quo": _STATUS_QUO, "length-sources": {"share": SHARE}}
    amounts = [name for name, x in ESTIMATED.items() if x.holds in of_kind]
    totals = in_tables("reductions target by-mode by-wave", dict.fromkeys(amounts, _years(records)))
    return _of_trips(records, today) | {"units": units, "year_of": totals | _as_landed(records)}


def of_bag_increase(records: Records | None, years: Iterable[int], weighed: bool) -> Description:
    """`years` are used if there are no records. The outlook is in pounds if fish were `weighed`."""
    stated = {
        **columns("landings landings_gain landings_se kept released dead total", "fish"),
        **columns("undersized once twice gain", "fish"),
        **columns("pounds pounds_gain pounds_se", _pounds("whole")),
        **columns("landings_increase pounds_increase limit_share", SHARE),
        **columns("share kept_share released_share dead_share", SHARE),
        "bag_limit": BAG,
    }
    tables = "projections increases pounds limit readings catch kill hit-rates area-releases"
    outlook = columns("average lower upper low high", _pounds("whole") if weighed else "fish")
    per_angler = columns("kept released kept_if_landing released_if_landing", BAG)
    units = in_tables(tables, stated) | {
        "outlook": outlook | columns("share chance", SHARE) | {"bag_limit": BAG},
        "status-quo": _STATUS_QUO,
        "area-rates": per_angler | columns("trips landing", SHARE),
    }
    if not records:
        return {"years": years, "units": units}
    return _of_trips(records) | {"units": units, "year_of": _as_landed(records)}


def _of_rates(landed: str) -> dict[str, str]:
    daily = columns("rate lowest highest closed_rate", f"{landed} a day")
    return daily | {"years": "years", "pse": SHARE}


def of_season(year: int, years: Iterable[int], unit: str, form: str) -> Description:
    """`year` is the one of the `years` that is shown in detail. `unit` is `fish` or `pounds`."""
    landed = str(in_form(unit, form))
    stated = {
        **columns("landings closed_landings landed_to_date passed_by limit target", landed),
        **columns("lower upper forecast at_pace acl act total_landings", landed),
        "forgone_dead_releases": "fish",
        **columns("closed_releases dead_releases open_dead_releases closed_dead_releases", "fish"),
        **columns(
            "open_days open_days_lower open_days_upper safe_days open_days_at_baseline", "days"
        ),
        **columns("chance season_risk share_landed pace ratio catch_rate", SHARE),
        "dead_release_pounds": _pounds(form),
    }
    for_the_year = "seasons in-detail baselines pace closed-season removals risk ledger"
    units = in_tables(f"{for_the_year} at-baseline-rates hindcasts", stated)
    return {
        "years": years,
        "projected": True,
        "units": units | in_tables("rates group-rates", _of_rates(landed)),
        "year_of": in_tables(for_the_year, dict.fromkeys(stated, year)),
    }


def of_trip_limits(years: Iterable[int], year: int | None, form: str, unit: str) -> Description:
    """`year` is the projected one that is shown in detail, or None if the `years` are past ones.

    `unit` is that of the trip limits.
    """
    stated = {
        **columns("landings landed_to_date quota limit target acl act", _pounds(form)),
        **columns("lower upper forecast at_pace", _pounds(form)),
        **columns("reduction trips_affected vessels_affected share landings_share", SHARE),
        **columns("chance season_risk pace ratio catch_rate", SHARE),
        **columns("open_days open_days_lower open_days_upper open_days_at_baseline", "days"),
        **columns("revenue revenue_change", "dollars"),
        **columns("trip_limit above up_to", str(in_form(unit, form))),
        "trips": "trips",
    }
    for_the_year = "seasons in-detail at-baseline-rates pace ledger"
    of_the_past = "reductions reductions-by-gear reductions-by-month past-seasons distribution"
    units = in_tables(f"{for_the_year} {of_the_past} hindcasts", stated)
    # A trip limit holds in any year.
    yearly = {name: year for name in stated if name != "trip_limit"}
    return {
        "years": years,
        "projected": bool(year),
        "units": units | {"rates": _of_rates(_pounds(form))},
        "year_of": in_tables(for_the_year, yearly),
    }


def of_discards(years: Collection[int], form: str) -> Description:
    """In a table that has both, the commercial rows are in pounds and the anglers' in fish."""
    by_sector = {"sector": {"commercial": _pounds(form), "survey": "fish", "headboat": "fish"}}
    both = columns("landings catch lower upper expected discards", by_sector)
    both |= columns("dead_discards expected_dead", by_sector) | {"trips": "trips"}
    shares = columns("effectiveness effectiveness_lower effectiveness_upper", SHARE)
    shares |= columns("trip_reduction avoidance cut", SHARE) | {"parties": "parties"}
    ranked = columns("share cumulative", SHARE)
    commercial = columns("landings after pounds average every_year", _pounds(form))
    commercial |= {"whole": _pounds("whole"), "gutted": _pounds("gutted")}
    tables = "cumulative quota-dates season incidental-quota incidental-closure adjusted-quota"
    units = {
        **in_tables("closures steps trip-reductions dead_discards discards", both | shares),
        **in_tables(tables, commercial | shares),
        **in_tables("species-survey species-headboat", ranked | columns("mean amount", "fish")),
        "species-commercial": ranked | columns("mean amount", _pounds("whole")),
    }
    totals = in_tables("season species-commercial", columns("whole gutted amount", sorted(years)))
    return {"years": years, "weight": form, "units": units, "year_of": totals}
