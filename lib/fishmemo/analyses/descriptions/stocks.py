"""The descriptions of the memoranda on a stock. A unit that its assessment does not name is ""."""

from collections.abc import Iterable, Mapping, Sequence

from fishmemo.analyses.descriptions.columns import BAG, PER_YEAR, Description, columns, in_tables
from fishmemo.exchange import SHARE

_RELATIVE_ERRORS = columns("ssb f recruits spr spr_3yr", SHARE)


def of_projections(
    years: Sequence[int], catch: str, ssb: str, limits: str, fish: str
) -> Description:
    """The last four are the units of the catches, of SSB, of the ACLs and of numbers of fish."""
    stated = {
        **columns("landings landings_lower landings_median landings_upper dead_discards", catch),
        **columns(
            "ofl abc ofl_dead_discards abc_dead_discards biomass removals abc_removals", catch
        ),
        **columns("landings_fish dead_discards_fish numbers", fish),
        **columns("ssb ssb_lower ssb_median ssb_upper ssb_mean", ssb),
        **columns("acl act", limits),
        **columns("f fleet_f f_lower f_median f_upper", PER_YEAR),
        **columns(
            "spr mfmt_spr stock_change p_overfishing p_overfished p_rebuilt p_short probability",
            SHARE,
        ),
        "years": "years",
    }
    return {
        "years": years,
        "projected": True,
        "units": in_tables("projections outcomes limits rebuilding available effects", stated)
        | {"advice": stated | {"acl": catch}},
        "year_of": {
            "outcomes": columns("f landings dead_discards", years[0])
            | columns("ssb p_rebuilt", years[-1])
        },
    }


def of_catch_limits(years: Sequence[int], unit: str, by_sector: Mapping[str, str]) -> Description:
    """`unit` is that of the advice, and `by_sector` has that of each sector's limits."""
    own = (
        {"sector": dict(by_sector)} if len(set(by_sector.values())) > 1 else min(by_sector.values())
    )
    return {
        "years": years,
        "projected": True,
        "units": {
            "advice": columns("ofl abc acl", unit),
            **in_tables("limits targets", columns("acl act", own)),
            "shares": {"share": SHARE},
        },
    }


def of_status(years: Iterable[int], own: Mapping[str, str]) -> Description:
    """`own` has the assessment's units. Its F may be a rate or a ratio, so that has none."""
    # A forecast's unit follows the words for what is caught, as in `landings, thousand lb`.
    forecast = own.get("catch", "").partition(", ")[2]
    stated = {
        **columns("ssb ssb_se least_ssb", own["ssb"]),
        **columns("recruits recruits_se", own.get("recruits", "")),
        **columns("catch landings dead_discards ofl", forecast),
        **columns("spr spr_se spr_recomputed", SHARE),
        "yield": own.get("yield", ""),
        "amount": own.get("removals", ""),
    }
    units = in_tables("status time_series runs removals forecast", stated)
    return {"years": years, "units": units | {"retrospective": _RELATIVE_ERRORS}}


def of_catch_at_age(years: Iterable[int], weight: str = "") -> Description:
    """`weight` is the unit of weight and of SSB. The inputs name none for numbers of fish."""
    stated = {
        **columns("f natural_mortality", PER_YEAR),
        **columns("spr spr_3yr cohort_spr static_escapement cohort_escapement", SHARE),
        **columns("ssb_cv f_cv recruits_cv spr_cv spr_3yr_cv cv selectivity share", SHARE),
        **columns("ssb weight", weight),
    }
    estimates = "time_series sensitivity weighting reference-points benchmarks cohort-spr errors"
    at_age = "biology fishing-mortality total-f fleet-f selectivity plus-group"
    units = in_tables(f"{estimates} {at_age} reweighted", stated)
    return {"years": years, "units": units | {"retrospective": _RELATIVE_ERRORS}}


def of_vpa(years: Iterable[int], length: str | None, weight: str) -> Description:
    """The last two are the units of length and of weight."""
    stated = {
        **columns("f m z z_high se sum chapman_robson natural_mortality k k2", PER_YEAR),
        **columns("share female_share of_most gain ratio rate eventual saving", SHARE),
        **columns("catch n fish", "fish"),
        **columns("length linf", length),
        **columns("weight ypr", weight),
        **columns("years t0 t2 transition entry", "years"),
        "bag_limit": BAG,
    }
    data = "landings landings-shares keys catch growth biology size-limits bag-limits"
    results = "catch-curves partition estimates vpa mean-f numbers adults yield ratio recovery"
    return {"years": years, "units": in_tables(f"{data} {results}", stated)}


def of_bag_size_limits(years: Iterable[int], length: str) -> Description:
    """`years` are those of the assessment's F, if one was read. `length` is the unit of length."""
    stated = {
        **columns("f natural_mortality", PER_YEAR),
        **columns("share saving spr escapement kept level female_share maturity", SHARE),
        **columns("length min_size max_size", length),
        "bag_limit": BAG,
        "fish": "fish",
    }
    data = "fishing-mortality length-frequency age-length-key retained life-history regulations"
    results = "bag-savings example adjusted-f benchmarks commercial least-restrictive sensitivity"
    return {"years": years, "units": in_tables(f"{data} {results}", stated)}
