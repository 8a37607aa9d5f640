"""The summaries from a document's printed tables."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses.discards.summaries import SECTORS, Case, Summaries
from fishmemo.errors import ParameterError, UserError
from fishmemo.inputs.columns import YEAR, one_of
from fishmemo.inputs.fishery.records import is_named
from fishmemo.inputs.table import Column, read_table, refuse_rows
from fishmemo.inputs.yaml_file import read_mapping
from fishmemo.parameters import Reading
from fishmemo.regulations.dates import closed_days

_MONTH = Column("month", "whole", at_least=1, at_most=12)
_MEASURE = one_of("measure", "quota", "closure")
_SECTOR = one_of("sector", *SECTORS)


def read_summaries(
    folder: Path, settings: Mapping[str, Any], reductions: Sequence[float], reading: Reading | None
) -> Summaries:
    """The summaries in a folder, whose `basis.yaml` must agree with the `settings`."""
    for name, value in read_mapping(folder / "basis.yaml").items():
        if settings.get(name) != value:
            raise ParameterError(
                f'parameter "{name}": the tables in {folder} rest on {value}. Another value needs '
                'a "logbook".'
            )

    def read(name: str, keys: list[Column], *amounts: Column | str) -> pd.DataFrame:
        columns = [Column(x, at_least=0) if isinstance(x, str) else x for x in amounts]
        unique = [key.name for key in keys]
        return read_table(folder / f"{name}.csv", keys + columns, unique=unique, reading=reading)

    sometimes = [Column(name, blank=True, at_least=0) for name in ("mean", "share")]
    species = read("species", [_SECTOR, Column("species", "name")], "amount", *sometimes)
    own = is_named(species["species"], [settings["species"]])
    incidental = read("incidental", [_MEASURE, YEAR, _MONTH], "pounds")
    draws = read("draws", [_MEASURE, _SECTOR, Column("trip_reduction")], "catch")
    daily = _spread(read("cumulative", [YEAR, _MONTH], "pounds"), folder / "cumulative.csv")
    after = (daily.groupby(daily.index.year).sum() - settings["quota"]).clip(lower=0)
    found = Summaries(species=[species.assign(used=np.nan)], after_quota=after)
    landings = {("quota", "commercial"): after.mean()}
    if settings["closure"]:
        found.season = read("season", [_MONTH], "whole", "years").set_index("month")
        closed = found.season.loc[sorted({month for month, _ in closed_days(settings["closure"])})]
        whole = (closed["whole"] / closed["years"]).sum()
        landings["closure", "commercial"] = whole / settings["whole_per_gutted"]
        for row in species[own & (species["sector"] != "commercial")].itertuples():
            landings["closure", row.sector] = row.amount
    for (measure, sector), landed in landings.items():
        some = draws[(draws["measure"] == measure) & (draws["sector"] == sector)]
        catch, monthly = some.set_index("trip_reduction")["catch"], None
        if sector == "commercial":
            months = incidental[incidental["measure"] == measure]
            monthly = months.pivot(index="year", columns="month", values="pounds")
            monthly = monthly.reindex(after.index) if measure == "quota" else monthly
            catch[0.0] = monthly.sum(axis=1).mean()
        if lacking := set(reductions) - set(catch.index):
            raise ParameterError(
                f'parameter "trip_reductions": {folder} has nothing for {min(lacking):g}'
            )
        table = catch[list(reductions)].to_frame()
        table["expected"] = (1 - table.index) * catch[0.0]
        pooled = sector != "commercial"
        found.cases.append(Case(measure, sector, landed, table, monthly, pooled=pooled))
        if measure == "quota" and monthly is not None:
            # The days before the quota are taken to be like those after it.
            rate = (monthly.sum(axis=1) / after.where(after > 0)).fillna(catch[0.0] / landed)
            by_day = daily * rate[daily.index.year].to_numpy()
            found.daily = pd.DataFrame({"landings": daily, "incidental": by_day})
    return found


def _spread(cumulative: pd.DataFrame, path: Path) -> pd.Series:
    """Landings by date, with each month's spread evenly over its days."""
    table = cumulative.sort_values(["year", "month"])
    if (table.groupby("year").size() != 12).any():
        raise UserError(f"{path}: expected twelve months in every year")
    pounds = table.groupby("year")["pounds"].diff().fillna(table["pounds"])
    refuse_rows(pounds < 0, str(path), "pounds", "expected no less than the month before")
    months = pd.to_datetime(table[["year", "month"]].assign(day=1))
    return pd.concat(
        pd.Series(amount / month.days_in_month, pd.date_range(month, periods=month.days_in_month))
        for month, amount in zip(months, pounds, strict=True)
    )
