"""Sums, averages, increases and forecasts, from summary tables that are printed or computed."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from fishmemo.analyses.bag_increase.summaries import CASE, IN_MEAN, Summaries
from fishmemo.formats import number
from fishmemo.models import survey
from fishmemo.models.season import Spread

AVERAGE = "Average"
METHOD_NAMES = {"by_trip": "By trip", "by_angler": "By angler", "selectivity": "Selectivity"}
MEASURES = ["landings", "pounds"]


def with_average(table: pd.DataFrame, keys: Sequence[str], values: Sequence[str]) -> pd.DataFrame:
    """The table with a `period` for each year, and one for the mean of the years."""
    groups = table.groupby(list(keys), sort=False)
    means = pd.DataFrame(
        {
            x: groups[x + IN_MEAN].sum(min_count=1) if x + IN_MEAN in table else groups[x].mean()
            for x in values
        }
    ).reset_index()
    years = table.sort_values("year", kind="stable")
    both = pd.concat([years.assign(period=years["year"].astype(str)), means.assign(period=AVERAGE)])
    order = table[keys[0]].unique().tolist()
    both = both.sort_values(keys[0], key=lambda key: key.map(order.index), kind="stable")
    return both[[*keys, "period", *values]].reset_index(drop=True)


def _with_sum(table: pd.DataFrame, over: str, keys: Sequence[str]) -> pd.DataFrame:
    sums = table.drop(columns=over).groupby(list(keys), sort=False).sum(min_count=1)
    return pd.concat([table, sums.reset_index().assign(**{over: "all"})], ignore_index=True)


def catch_table(catch: pd.DataFrame) -> pd.DataFrame:
    """Fish kept, released and caught, with each one's share, for sources and outcomes and all."""
    table = _with_sum(
        _with_sum(catch, "outcome", ["source", "year"]), "source", ["year", "outcome"]
    )
    return _with_shares(
        with_average(table, ["source", "outcome"], ["kept", "released"]), "released"
    )


def _with_shares(table: pd.DataFrame, other: str) -> pd.DataFrame:
    total = table["kept"] + table[other]
    shares = {f"{name}_share": table[name] / total.where(total > 0) for name in ("kept", other)}
    return table.assign(total=total, **shares)


def kill_table(catch: pd.DataFrame, release_mortality: float) -> pd.DataFrame:
    """Landings and `dead` discards, from a `catch_table`."""
    whole = catch[(catch["source"] == "all") & (catch["outcome"] == "all")]
    kill = whole[["period", "kept"]].assign(dead=release_mortality * whole["released"])
    return _with_shares(kill, "dead")


def catch_from_other_tables(summaries: Summaries) -> pd.DataFrame:
    """As `Summaries.catch`, with the survey's totals taken from the projections and the areas."""
    projections, catch = summaries.projections, summaries.catch
    base = projections.query("source == 'survey' and method == 'by_trip'")
    base = base[base["bag_limit"] == base["bag_limit"].min()]
    released = summaries.area_releases.groupby("year")["released"].sum()
    sampled = base[["source", "year"]].assign(
        outcome="missed", kept=base["landings"], released=base["year"].map(released)
    )
    return pd.concat([sampled, catch[catch["source"] != "survey"]])


def together(projections: pd.DataFrame) -> pd.DataFrame:
    """The projections with the source `all`. The sources are sampled independently."""
    errors = [name for name in projections if name.endswith("_se")]
    squared = projections.assign(**{name: projections[name] ** 2 for name in errors})
    table = _with_sum(squared, "source", CASE[1:])
    return table.assign(**{name: np.sqrt(table[name]) for name in errors})


def increases(projections: pd.DataFrame) -> pd.DataFrame:
    """Projections by period, each with its `gain` and its increase over the current bag."""
    table = with_average(projections, ["source", "method", "bag_limit"], MEASURES)
    groups = table.sort_values("bag_limit").groupby(["source", "method", "period"])
    for name in MEASURES:
        current = groups[name].transform("first")
        table[f"{name}_gain"] = table[name] - current
        table[f"{name}_increase"] = table[f"{name}_gain"] / current.where(current > 0)
    return table.sort_values("method", key=_in_order, kind="stable")


def _in_order(key: pd.Series) -> pd.Series:
    return key.map(list(METHOD_NAMES).index) if key.name == "method" else key


def falls(projections: pd.DataFrame) -> pd.DataFrame:
    """The projections that land fewer fish than at the next smaller bag, as no method can."""
    ordered = projections.sort_values("bag_limit")
    return ordered[ordered.groupby(CASE[:-1])["landings"].diff() < -1e-6]


def outlook(
    projections: pd.DataFrame, measure: str, level: float, limit: float | None
) -> pd.DataFrame:
    """For each method and bag: the yearly `average`, and what a coming year may bring.

    `lower` and `upper` bound the average's sampling error, `low` and `high` a coming year, and
    `chance` is that of passing the limit. Each is missing if the data cannot give it.
    """
    rows = []
    spreads: dict[str, Spread] = {}
    whole = projections[projections["source"] == "all"].sort_values(
        ["method", "bag_limit"], key=_in_order
    )
    for (method, bag), years in whole.groupby(["method", "bag_limit"], sort=False):
        totals, errors = years[measure], years.get(f"{measure}_se", 0.0)
        row, uneven = (
            {"method": method, "bag_limit": bag, "average": totals.mean()},
            measure + IN_MEAN in years,
        )
        if uneven:
            totals, errors = years[measure + IN_MEAN], years[f"{measure}{IN_MEAN}_se"]
            row["average"] = totals.sum(skipna=False)
        if f"{measure}_se" in years:
            spread = survey.lognormal_spread(np.sqrt((errors**2).sum()) / totals.sum(), level)
            row |= {"lower": row["average"] / spread, "upper": row["average"] * spread}
        # Years of different waves say nothing of how whole years differ.
        if (totals > 0).all() and not uneven:
            sampling = np.mean((errors / totals) ** 2)
            own = Spread.of(totals.to_numpy()[:, None], np.array([sampling]), len(totals))
            # One spread for all bags, so that noise in it cannot make a higher bag look safer.
            coming, mean = spreads.setdefault(method, own), np.array([row["average"]])
            if coming.scale.item() > 0:
                row["low"], row["high"] = (
                    (mean * coming.factor(0.5 + x)).item() for x in (-level / 2, level / 2)
                )
                row |= {"chance": coming.chance_above(mean, limit).item()} if limit else {}
        rows.append(row | ({"share": row["average"] / limit} if limit else {}))
    columns = ["method", "bag_limit", "average", "lower", "upper", "low", "high", "share", "chance"]
    return pd.DataFrame(rows, columns=columns)


def uncovered(catch: pd.DataFrame) -> list[str]:
    """Each source and year with no records, though the year has some from another source."""
    years = catch.groupby("source")["year"].agg(set)
    return [
        f"{source} records for {year}"
        for source, some in years.items()
        for year in sorted(set(catch["year"]) - some)
    ]


def with_published_totals(catch: pd.DataFrame, summary: Summaries) -> pd.DataFrame:
    """A `catch_table` with the document's grand totals, which it took from other tables."""
    other, grand = (
        catch_table(catch_from_other_tables(summary)),
        "source == 'all' and outcome == 'all'",
    )
    return pd.concat([catch.query(f"not ({grand})"), other.query(grand)], ignore_index=True)


def averages(gains: pd.DataFrame) -> pd.DataFrame:
    """The rows for all sources together in the average year."""
    return gains[(gains["source"] == "all") & (gains["period"] == AVERAGE)]


def gain_in_words(method: str, fish: float) -> str:
    named = "under the selectivity method" if method == "selectivity" else METHOD_NAMES[method]
    return f"{number(fish)} fish {named.lower()}"
