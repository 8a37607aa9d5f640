"""An assessment's results, in the one form that every program's file is read into."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

QUANTITIES = ["ssb", "f", "recruits", "spr"]
FIT = ["component", "year", "observed", "predicted", "residual"]


@dataclass(frozen=True)
class AtAge:
    """What our own SPR needs, each by year and age. The oldest age is a plus group.

    `by_fleet` adds up to `f`, or is empty. `note` says whose rates they are, if not all fish's.
    """

    f: pd.DataFrame
    natural_mortality: pd.DataFrame
    reproduction: pd.DataFrame
    spawning_time: float
    by_fleet: dict[str, pd.DataFrame]
    note: str = ""


@dataclass
class Assessment:
    """A program's own figures. A table that its file lacks is empty.

    Parameters
    ----------
    series
        By year: the `QUANTITIES`, their standard errors, as in `ssb_se`, and any `depletion`.
    units
        Of `ssb`, `recruits`, `yield`, `removals` and the forecast's `catch`. In words: what `f` is,
        what `depletion` is a ratio to, and which `spawners` SSB counts.
    points
        By a reference point's name: its `f`, `ssb` and `yield`, and any `f_se` and `ssb_se`.
    governing
        The point that the file judges by, if it shows which.
    titles, set_aside
        By those names: what to call a point, if not that; and why some of its values are not used.
    own_ratios
        By a point and `f`, `ssb` or `msst`: the file's own ratio of the stock's value to that.
    least_ssb
        By those names: the spawning stock below which the program calls the stock overfished.
    status_f, status_years
        The F that the program judges by, with words for it, if not the last year's. Then the number
        of years of the series that it is a mean of.
    status_ssb
        The spawning stock that it judges by, with its year, if not the last year's.
    f_is_known, f_years
        Whether F is on the scale of the reference points, and how many years each F is a mean of.
    removals
        The `amount` in weight by `fleet`, `kind` (landings, dead discards or catch) and `year`.
    forecast
        By year: the program's own `catch` and `ssb`, and any `ofl` and `dead_discards`.
    forecast_landings
        By year, the part of that catch which is landed, if the catch counts dead discards too.
    unweighted, has_index_errors
        The data that have no weight in the fit, and whether the indices have stated errors.
    data_through
        The last year whose data were used, if the file holds later ones that all were not.
    selectivity
        For each gear, by year and age.
    indices, mean_ages, mean_lengths, shares
        The fits, each with the columns of `FIT`. Shares have an `age` and a sample `size` instead.
    at_age, lacking
        The rates by age, or else why ours cannot stand for the model.
    f_at_spr
        By a level of SPR, the F at age that the program says would leave it.
    numbers, discards, lengths
        Fish by year and age; each discard selectivity; and by age `length` and `length_sd` in mm.
    projection_f
        By a reference point's name, its F on a projection's scale, where the file gives that too.
    bycatch_fleets
        The numbers of the fleets whose F the program holds fixed while it varies the others'.
    """

    path: Path
    program: str
    series: pd.DataFrame
    units: dict[str, str]
    points: pd.DataFrame
    least_ssb: dict[str, float] = field(default_factory=dict)
    status_f: tuple[float, str] | None = None
    selectivity: dict[str, pd.DataFrame] = field(default_factory=dict)
    indices: pd.DataFrame = field(default_factory=pd.DataFrame)
    mean_ages: pd.DataFrame = field(default_factory=pd.DataFrame)
    mean_lengths: pd.DataFrame = field(default_factory=pd.DataFrame)
    shares: pd.DataFrame = field(default_factory=pd.DataFrame)
    at_age: AtAge | None = None
    lacking: str = ""
    f_at_spr: dict[float, pd.Series] = field(default_factory=dict)
    numbers: pd.DataFrame = field(default_factory=pd.DataFrame)
    discards: dict[str, pd.DataFrame] = field(default_factory=dict)
    lengths: pd.DataFrame = field(default_factory=pd.DataFrame)
    cautions: list[str] = field(default_factory=list)
    governing: str | None = None
    titles: dict[str, str] = field(default_factory=dict)
    set_aside: dict[str, str] = field(default_factory=dict)
    own_ratios: dict[tuple[str, str], float] = field(default_factory=dict)
    status_ssb: tuple[float, int] | None = None
    f_is_known: bool = True
    f_years: int = 1
    status_years: int = 1
    removals: pd.DataFrame = field(default_factory=pd.DataFrame)
    forecast: pd.DataFrame = field(default_factory=pd.DataFrame)
    forecast_landings: pd.Series | None = None
    unweighted: list[str] = field(default_factory=list)
    has_index_errors: bool = True
    data_through: int | None = None
    fleet_names: dict[str, str] = field(default_factory=dict)
    projection_f: dict[str, float] = field(default_factory=dict)
    bycatch_fleets: set[str] = field(default_factory=set)

    def title(self, point: str) -> str:
        """A reference point, as it is written in a sentence."""
        return self.titles.get(point, f"the {point}" if point.endswith("target") else point)

    def set_rates(self, rates: AtAge) -> None:
        """Keep the rates if they cover every year and age, and else say that they do not."""
        tables = (rates.f, rates.natural_mortality, rates.reproduction)
        whole = all(
            x.index.equals(self.series.index) and x.columns.equals(rates.f.columns) for x in tables
        )
        if not (
            whole
            and all((x >= 0).all(axis=None) for x in tables)
            and rates.reproduction.any(axis=1).all()
        ):
            self.lacking = "the file lacks F, natural mortality or spawning output at some ages"
            return
        if rates.by_fleet and not np.allclose(
            sum(rates.by_fleet.values()), rates.f, rtol=0.01, atol=1e-5
        ):
            rates.by_fleet.clear()
        self.at_age = rates


def reference_points(found: Mapping[str, Mapping[str, Any]]) -> pd.DataFrame:
    """Those of some points that have an F or a spawning stock."""
    table = (
        pd.DataFrame.from_dict(dict(found), orient="index")
        .reindex(columns=["f", "f_se", "ssb", "ssb_se", "yield"])
        .astype(float)
    )
    return table.where(table > 0).dropna(how="all", subset=["f", "ssb"]).rename_axis("point")


def fitted(name: str, years: Any, observed: Any, predicted: Any, sigma: Any = None) -> pd.DataFrame:
    """One component's fit. The residual is lognormal with a `sigma`, and else a difference."""
    x, fit = (np.asarray(values, dtype=float) for values in (observed, predicted))
    residual = x - fit if sigma is None else np.log(x / fit) / np.asarray(sigma, dtype=float)
    rows = pd.DataFrame(dict(zip(FIT, (name, np.asarray(years), x, fit, residual), strict=True)))
    return rows[np.isfinite(residual)]


def removals(amounts: Mapping[tuple[str, str], pd.Series], years: pd.Index) -> pd.DataFrame:
    """Series by year, named by their fleet and kind, as one table. Any of nothing is left out."""
    some = {name: x.reindex(years) for name, x in amounts.items() if x.reindex(years).sum() > 0}
    if not some:
        return pd.DataFrame()
    return pd.concat(some, names=["fleet", "kind", "year"]).reset_index(name="amount")


def stacked(parts: Iterable[pd.DataFrame]) -> pd.DataFrame:
    some = [part for part in parts if len(part)]
    return pd.concat(some, ignore_index=True) if some else pd.DataFrame()


def scaled(table: pd.DataFrame) -> pd.DataFrame:
    """Each year's values over their highest. A year of nothing is left out."""
    return table.div(table.max(axis=1), axis=0).dropna(how="all")
