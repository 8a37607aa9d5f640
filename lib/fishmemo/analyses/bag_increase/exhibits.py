"""The tables and figures of the memorandum on a higher bag limit."""

from collections.abc import Mapping

import pandas as pd

from fishmemo.analyses import anglers
from fishmemo.analyses.bag_increase import figures, sizes, totals
from fishmemo.analyses.bag_increase.summaries import CASE, SOURCES, Summaries, group_name
from fishmemo.analyses.bag_increase.totals import AVERAGE, METHOD_NAMES
from fishmemo.analyses.exhibits import Auditor, Exhibit, figure, table, under
from fishmemo.formats import (
    percent,
    points,
    sentence,
    span,
)

_AS_GIVEN = "The yearly values are as printed, and cannot be recomputed."
_CASE = ["source", "method", "period", "bag_limit"]
_NAMES = {"source": SOURCES.get, "method": METHOD_NAMES.get}

records, status_quo, described = (
    anglers.accounting_layout,
    anglers.landings_table,
    anglers.described,
)


def _sources(survey: str) -> dict[str, str]:
    return SOURCES | {"survey": sentence(survey)}


def usual_hit_rates(hit_rates: pd.DataFrame, survey: str) -> pd.Series:
    """In an average year, by each group's printed name."""
    usual = hit_rates[hit_rates["period"] == AVERAGE].set_index("group")["share"]
    return usual.rename(lambda group: group_name(group, survey))


def gains_in_words(fish: pd.Series) -> list[str]:
    """From the fish that each method adds."""
    return [totals.gain_in_words(method, gain) for method, gain in fish.items()]


def hit_rates(
    hit_rates: pd.DataFrame, copied: bool, audit: Auditor, survey: str = "survey"
) -> Exhibit:
    missed = hit_rates.assign(miss_share=1 - hit_rates["share"])
    audit.compare("miss_share", missed, ["group", "period"])
    return table(
        hit_rates,
        "hit-rates",
        ["group"],
        ["share"],
        across={"period": "Hit the bag (%)"},
        formats={"group": lambda group: sentence(group_name(group, survey)), "share": points},
        marked=audit.compare("hit_share", hit_rates, ["group", "period"], "share"),
        notes=[_AS_GIVEN] if copied else [],
    )


def hit_bars(hit_rates: pd.DataFrame, survey: str = "survey") -> Exhibit:
    hit_rates = hit_rates.assign(group=[group_name(x, survey) for x in hit_rates["group"]])
    usual = hit_rates["share"][hit_rates["period"] == AVERAGE]
    return figure(
        figures.hit_rates(hit_rates),
        "hit-rates",
        f"One bar for each group. The part that hit the bag is from {percent(usual.min())} to "
        f"{percent(usual.max())} of the bar.",
    )


def per_angler(met: pd.DataFrame) -> Exhibit:
    few = percent((met["kept"] < met["anglers"]).mean(), 0)
    alt = f"Three bar charts. Of the sampled trips, {few} kept less than one fish for each angler."
    return figure(figures.per_angler(met), "per-angler", alt)


def catch(
    catch: pd.DataFrame, summary: Summaries, copied: bool, audit: Auditor, survey: str = "survey"
) -> Exhibit:
    other_catch = totals.catch_table(totals.catch_from_other_tables(summary)) if audit else catch
    values, keys = (
        ["kept", "released", "total", "kept_share", "released_share"],
        ["source", "outcome", "period"],
    )
    outcomes = {"missed": "Missed the bag", "hit": "Hit the bag", "all": "All trips"}
    shown = catch[(catch["source"] != "all") | (catch["outcome"] == "all")]
    order = {"survey": 0, "headboat": 1, "missed": 0, "hit": 1, "all": 2}
    note = "Each year's fish kept and released, for trips that missed and hit, are as printed."
    return table(
        shown.sort_values(keys[:2], key=lambda x: x.map(order)),
        "catch",
        ["outcome", "period"],
        values,
        bands="source",
        titles={"outcome": "Trips", "total": ("Fish", "Caught")},
        formats={"total": 0, "source": _sources(survey).get, "outcome": outcomes.get},
        marked={name: audit.compare(name, catch, keys, repeated=other_catch) for name in values},
        notes=[note] if copied else [],
        csv=catch,
    )


def kill(kill: pd.DataFrame, audit: Auditor) -> Exhibit:
    values = ["kept", "dead", "total", "kept_share", "dead_share"]
    return table(
        kill,
        "kill",
        ["period"],
        values,
        titles=under("Fish", kept="Landed", total="Total removals")
        | under("Share (%)", kept_share="Landed"),
        formats={"total": 0},
        marked={name: audit.compare(f"kill_{name}", kill, ["period"], name) for name in values},
    )


def area_rates(summary: Summaries, copied: bool) -> Exhibit:
    return table(
        summary.area_rates,
        "area-rates",
        ["area"],
        ["kept", "released", "trips", "kept_if_landing", "released_if_landing", "landing"],
        titles=under("All trips", kept="Kept", released="Released", trips="Trips (%)")
        | under("Trips that kept any", landing="Trips (%)"),
        formats={"kept": 2, "released": 2, "trips": points, "landing": points},
        notes=["As printed. These cannot be recomputed."] if copied else [],
    )


def area_releases(summary: Summaries, copied: bool, audit: Auditor) -> Exhibit:
    area_releases = totals.with_average(summary.area_releases, ["area"], ["released"])
    return table(
        area_releases,
        "area-releases",
        ["area"],
        ["released"],
        across={"period": ""},
        marked=audit.compare("area_releases", area_releases, ["area", "period"], "released"),
        notes=[_AS_GIVEN] if copied else [],
    )


def at_age(
    stock: pd.DataFrame, releases: pd.DataFrame, audit: Auditor, survey: str = "survey"
) -> Exhibit:
    differs = {
        name: audit.compare(name, releases, ["group", "age"])
        for name in ("undersized_selectivity", "legal_selectivity", "undersized", "legal")
    }
    audit.compare("undersized_chance", (1 - stock[["legal"]]).reset_index(), ["age"], "legal")
    rates, once = (
        list(releases["group"].unique()),
        releases[releases["group"] == "hit"].set_index("age"),
    )
    wide = releases.assign(differs=differs["legal_selectivity"]).pivot(index="age", columns="group")
    legal, flagged = wide["legal_selectivity"][rates], wide["differs"]
    groups = {
        x: ("Legal selectivity", "Hit the bag" if x == "hit" else sentence(group_name(x, survey)))
        for x in rates
    }
    note = (
        "Each group's legal selectivity is that of trips that hit the bag, times the share of the "
        "group that did."
    )
    return table(
        stock.join(once["undersized_selectivity"]).join(legal).assign(age=stock.index),
        "at-age",
        ["age"],
        ["abundance", "discard_selectivity", "legal", "undersized_selectivity", *rates],
        titles={"legal": "Probability of legal size"} | groups,
        formats={"legal": 3} | dict.fromkeys(rates, 4),
        marked={name: flagged[name] for name in rates},
        notes=[note],
    )


def releases(once: pd.DataFrame, twice: pd.DataFrame) -> Exhibit:
    numbers = pd.DataFrame(
        {"undersized": once["undersized"], "once": once["legal"], "twice": twice["legal"]}
    )
    numbers.loc["All"] = numbers.sum()
    layout = {"titles": under("Legal", **sizes.READINGS), "formats": dict.fromkeys(numbers, 0)}
    return table(numbers.reset_index(), "releases", ["age"], [*numbers], **layout)


def selectivity(stock: pd.DataFrame, once: pd.DataFrame, legal_age: int) -> Exhibit:
    old = percent(stock["abundance"].loc[legal_age:].sum() / stock["abundance"].sum())
    return figure(
        figures.selectivities(stock, once),
        "selectivity",
        f"Undersized releases peak at age {once['undersized_selectivity'].idxmax()}. Legal "
        f"releases start at age {legal_age}, and fish that old are {old} of the stock.",
    )


def release_sizes(once: pd.DataFrame, share: float) -> Exhibit:
    alt = f"Stacked bars. Legal fish are {percent(share)} of all releases."
    return figure(figures.release_sizes(once), "release-sizes", alt)


class Projected:
    """The tables of projected landings, which share their rows and their marks."""

    def __init__(
        self,
        gains: pd.DataFrame,
        summary: Summaries,
        limit: float | None,
        copied: bool,
        audit: Auditor,
        survey: str = "survey",
    ) -> None:
        self._names = _NAMES | {"source": _sources(survey).get}
        repeated = totals.increases(totals.together(summary.projections))
        repeated["limit_share"] = repeated["pounds"] / (limit or 1)
        names = ("landings", "pounds", "landings_increase", "pounds_increase", "limit_share")
        self._marks = {x: audit.compare(x, gains, _CASE, repeated=repeated) for x in names}
        self._gains, single = gains, summary.catch["source"].nunique() == 1
        self._listed = gains[gains["source"] == "all"] if single else gains
        note = "Each source's yearly values are as printed, and cannot be recomputed."
        self._notes = [note] if copied else []

    def landings(self, projections: pd.DataFrame) -> Exhibit:
        return self._amounts("projections", "landings", self._marks["landings"], projections)

    def pounds(self, mended: pd.DataFrame, used: bool, audit: Auditor) -> Exhibit:
        """`mended` pounds are marked if they are `used`."""
        audit.compare("mended_pounds", mended, CASE, "pounds")
        by_period = mended.assign(period=mended["year"].astype(str))
        replaced = self._gains[_CASE].merge(by_period, how="left")["year"].notna().to_numpy()
        marked = self._marks["pounds"] | (replaced & used)
        return self._amounts("pounds", "pounds", marked, self._gains[[*_CASE, "pounds"]])

    def _amounts(self, label: str, column: str, marked: pd.Series, csv: pd.DataFrame) -> Exhibit:
        return table(
            self._listed,
            label,
            ["source", "period"],
            [column],
            across=["bag_limit"],
            bands="method",
            formats=self._names,
            marked=marked,
            notes=self._notes,
            csv=csv,
        )

    def increases(self, current_bag: int, weighed: bool) -> Exhibit:
        return table(
            self._listed[self._listed["bag_limit"] > current_bag],
            "increases",
            ["source", "period"],
            ["landings_increase", "pounds_increase"],
            hidden=[] if weighed else ["pounds_increase"],
            across={"bag_limit": ""},
            bands="method",
            formats=self._names,
            marked=self._marks,
            csv=self._gains,
        )

    def limit(self) -> Exhibit:
        gains = self._gains
        return table(
            gains[gains["source"] == "all"],
            "limit",
            ["period"],
            ["limit_share"],
            across=["bag_limit"],
            bands="method",
            formats=_NAMES | {"limit_share": points},
            bold=gains["limit_share"] >= 1,
            marked=self._marks["limit_share"],
            notes=["Bold: at or above the ACL."] if gains["limit_share"].max() >= 1 else [],
            csv=gains[[*_CASE, "limit_share"]],
        )


def landings(gains: pd.DataFrame, measure: str, unit: str, limit: float | None) -> Exhibit:
    averages = gains[measure][(gains["source"] == "all") & (gains["period"] == AVERAGE)]
    alt = f"Lines of landings against the bag limit. The average runs from {span(averages)} {unit}."
    return figure(figures.landings(gains, measure, limit), "landings", alt)


def outlook(outlook: pd.DataFrame, unit: str) -> Exhibit:
    titles = under(f"Average year ({unit})", average="Estimate", lower="Lower", upper="Upper")
    titles |= under(f"Coming year ({unit})", low="Lower", high="Upper")
    return table(
        outlook,
        "outlook",
        ["bag_limit"],
        [*titles, "chance"],
        bands="method",
        titles=titles | {"chance": "Probability of exceeding the ACL (%)"},
        formats=_NAMES | dict.fromkeys(titles, 0),
    )


def readings(both: pd.DataFrame) -> Exhibit:
    return table(
        both[["reading", "bag_limit", "landings_gain"]].reset_index(drop=True),
        "readings",
        ["reading"],
        ["landings_gain"],
        across=["bag_limit"],
        titles={"reading": "Legal share"},
        formats={"reading": sizes.READINGS.get, "landings_gain": 0},
    )


def ceilings(ceilings: pd.DataFrame) -> Exhibit:
    titles = {"released": "Released on hitting the bag"}
    titles |= under("Greatest possible gain", **sizes.READINGS) | {"gain": "Largest printed gain"}
    layout = {"titles": titles, "formats": dict.fromkeys(titles, 0)}
    return table(ceilings, "readings", ["period"], [*titles], **layout)


def compare_text(
    stock: pd.DataFrame,
    twice: pd.DataFrame,
    shares: Mapping[str, float],
    catch: pd.DataFrame,
    averages: pd.DataFrame,
    audit: Auditor,
) -> None:
    """Compare the printed numbers that are in none of the tables."""
    hit, whole = (
        catch[(catch["source"] == "all") & (catch["outcome"] == x)].iloc[-1] for x in ("hit", "all")
    )
    top = averages[averages["bag_limit"] == averages["bag_limit"].max()].set_index("method")
    of_limit = averages["limit_share"][averages["method"] == "selectivity"]
    legal_fish = stock["abundance"] @ stock["legal"]
    audit.compare_values(
        undersized_total=twice["undersized"].sum(),
        legal_total=twice["legal"].sum(),
        undersized_share=1 - shares["twice"],
        legal_share=shares["twice"],
        undersized_once=1 - shares["once"],
        released_per_kept=whole["released"] / whole["kept"],
        average_kept=whole["kept"],
        excess_released=hit["released"] / hit["kept"] - 1,
        older_than_one=stock["abundance"].loc[2:].sum(),
        fish_legal=legal_fish,
        stock_legal=legal_fish / stock["abundance"].sum(),
        largest_share=of_limit.iloc[-1],
        share_rise=of_limit.iloc[-1] - of_limit.iloc[0],
        excess_by_trip=top["landings"]["by_trip"] - top["landings"]["selectivity"],
        excess_by_angler=top["landings"]["by_angler"] - top["landings"]["selectivity"],
    )
