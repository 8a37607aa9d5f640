"""The dead discards under each assumption, from summaries that are printed or computed."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from fishmemo.analyses.discards.summaries import SECTORS, Case
from fishmemo.formats import percent, rate, sentence
from fishmemo.models import discards
from fishmemo.models.discards import Step, share_dying

CELL = ["measure", "sector", "trip_reduction", "avoidance"]
OUTCOMES = ["discards", "dead_discards", "effectiveness"]


def stacked(cases: Sequence[Case], tables: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """A table for each case as one, with the case's `measure`, `sector`, `case` and `unit`."""
    return pd.concat(
        [
            table.assign(measure=case.measure, sector=case.sector, case=case.name, unit=case.unit)
            for case, table in zip(cases, tables, strict=True)
        ],
        ignore_index=True,
    ).assign(band=lambda x: x["case"].map(sentence) + " (" + x["unit"] + ")")


def grids(
    cases: Sequence[Case],
    avoidances: Sequence[float],
    mortality: Mapping[str, float],
    slips: bool = False,
    catch: str = "catch",
    step: Step = share_dying,
) -> pd.DataFrame:
    """Each case's discards, dead discards and effectiveness, for each `CELL`.

    With `slips`, as McGovern (2008) printed them: each avoidance acts on the result of the one
    before, and the landings after a quota are averaged over one year too few.
    """
    caught = 1 - pd.Series(avoidances, avoidances)
    tables = []
    for case in cases:
        landings = case.landings
        if slips and case.measure == "quota" and case.monthly is not None:
            landings *= len(case.monthly) / max(1, len(case.monthly) - 1)
        grid = discards.dead_discards(
            case.catch[catch],
            caught.cumprod() if slips else caught,
            mortality[case.sector],
            landings,
            step,
        )
        tables.append(grid.assign(landings=landings))
    return stacked(cases, tables)


def with_precision(
    grid: pd.DataFrame,
    cases: Sequence[Case],
    mortality: Mapping[str, float],
    step: Step = share_dying,
) -> pd.DataFrame:
    """The grid with no outcomes for a case that was never `sampled`, and with sampling error.

    `effectiveness_lower` and `effectiveness_upper` bound it for anglers, from so many `parties`.
    """
    facts = pd.DataFrame(
        [(c.name, c.sampled, c.parties, *(c.share_bounds or (np.nan, np.nan))) for c in cases],
        columns=["case", "sampled", "parties", "least", "most"],
    )
    grid = grid.merge(facts.astype({"parties": float}), on="case", how="left")
    dying = _dying(grid, grid["sector"].map(mortality), step)
    grid["effectiveness_lower"] = 1 - dying * grid.pop("most")
    grid["effectiveness_upper"] = 1 - dying * grid.pop("least")
    grid.loc[~grid["sampled"], [*OUTCOMES, "landings"]] = np.nan
    return grid


def _dying(cells: pd.DataFrame, mortality: Sequence[float], step: Step) -> pd.Series:
    """For each cell, the share of the greatest incidental catch that dies."""
    return (1 - cells["trip_reduction"]) * list(map(step, mortality, cells["avoidance"]))


def cumulative(daily: pd.DataFrame) -> pd.DataFrame:
    """The `landings` of each `year` up to the end of each `month`."""
    months = daily["landings"].groupby([daily.index.year, daily.index.month]).sum()
    return months.groupby(level=0).cumsum().rename_axis(["year", "month"]).reset_index()


def quota_table(daily: pd.DataFrame, after: pd.Series, quota: float) -> pd.DataFrame:
    """By `year`: the `date` and `day` of the year that met the quota, and what came `after`."""
    dates = discards.quota_dates(daily["landings"], quota)
    table = pd.DataFrame({"date": dates, "day": dates.dt.day_of_year, "after": after})
    return table.rename_axis("year").reset_index()


def season_table(season: pd.DataFrame, whole_per_gutted: float) -> pd.DataFrame:
    """By `month`: all years' landings, `whole` and `gutted`, and the gutted `average`."""
    gutted = season["whole"] / whole_per_gutted
    table = season[["whole"]].assign(gutted=gutted, average=gutted / season["years"])
    return table.rename_axis("month").reset_index()


def incidental_table(monthly: pd.DataFrame, release_mortality: float) -> pd.DataFrame:
    """The `pounds` in each month (a `row` that is a number), in all, and dead, by `period`."""
    totals = pd.DataFrame({"catch": monthly.sum(axis=1)})
    totals["dead"] = release_mortality * totals["catch"]
    totals.loc["Average"] = totals.mean()
    wide = (
        monthly.join(totals, how="right")
        .rename_axis(index="period", columns=None)
        .rename(index=str)
    )
    return wide.reset_index().melt("period", var_name="row", value_name="pounds")


def adjusted_quotas(
    daily: pd.DataFrame,
    quota: float,
    grid: pd.DataFrame,
    release_mortality: float,
    step: Step = share_dying,
) -> pd.DataFrame:
    """The adjusted quotas for each cell of the grid, at the expected cut from fewer trips."""
    cells = grid.loc[grid["measure"] == "quota", CELL[2:]].reset_index(drop=True)
    dying = _dying(cells, [release_mortality] * len(cells), step)
    # Rounding down keeps a quota on the safe side of the day on which it is met.
    return cells.join(np.floor(discards.adjusted_quotas(daily, quota, dying).round(6)))


def trip_reductions(cases: Sequence[Case], mortality: Mapping[str, float]) -> pd.DataFrame:
    """Each case's catch with fewer trips, its `cut`, and the `expected_dead`. Unsampled is NaN."""
    table = stacked(cases, [case.catch.reset_index() for case in cases])
    greatest = table.groupby("case")["catch"].transform("first")
    table["cut"] = 1 - table["catch"] / greatest.where(greatest > 0)
    table["expected_dead"] = table["expected"] * table["sector"].map(mortality)
    blind = table["case"].isin([case.name for case in cases if not case.sampled])
    table.loc[blind, table.columns.intersection(["catch", "lower", "upper", "expected_dead"])] = (
        float("nan")
    )
    return table


def trip_ratios(reductions: pd.DataFrame) -> pd.DataFrame:
    """Each case's catch at the later trip reductions, as a `ratio` to that at the first.

    `labeled` is the ratio expected if each column is what its label says. `shifted` is that
    expected if the columns labeled 20%, 40% and 60% were really 0%, 20% and 40%. `gap_labeled` and
    `gap_shifted` are how far the ratio lies from each.
    """
    rows = []
    for case, series in reductions[reductions["trip_reduction"] > 0].groupby("case", sort=False):
        shares, catches = series["trip_reduction"].tolist(), series["catch"].tolist()
        if not catches[0] > 0:
            continue
        for step in range(1, len(shares)):
            ratio = catches[step] / catches[0]
            labeled, shifted = (1 - shares[step]) / (1 - shares[0]), 1 - shares[step - 1]
            gaps = abs(ratio - labeled), abs(ratio - shifted)
            rows.append((case, shares[step], ratio, labeled, shifted, *gaps))
    readings = ["labeled", "shifted", "gap_labeled", "gap_shifted"]
    return pd.DataFrame(rows, columns=["case", "trip_reduction", "ratio", *readings])


def effectiveness_in_words(sector: str, share: float, survey: str = SECTORS["survey"]) -> str:
    where = f"for {survey} trips" if sector == "survey" else f"in the {SECTORS[sector]} sector"
    return f"{percent(share)} effective {where}"


def mortality_in_words(cases: Sequence[Case], mortality: Mapping[str, float]) -> list[str]:
    """The release mortalities that the cases use."""
    whose = {case.sector: "for anglers" for case in cases}
    if "commercial" in whose:
        whose["commercial"] = "for the commercial sector"
    return list(dict.fromkeys(f"{rate(mortality[x])} {words}" for x, words in whose.items()))
