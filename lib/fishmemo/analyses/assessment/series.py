"""A program's series with intervals, the status against its reference points, and our own SPR."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from fishmemo.analyses.assessment import criteria
from fishmemo.errors import ParameterError
from fishmemo.inputs.fishery.outputs import Assessment, read_assessment
from fishmemo.inputs.fishery.outputs.assessment import QUANTITIES, AtAge
from fishmemo.models.per_recruit import LifeHistory, static_spr
from fishmemo.models.survey import lognormal_spread

# Our SPR agrees with a program's if it is within this.
AGREEMENT = 0.005


def read_runs(paths: Sequence[Path], names: Sequence[str] = ()) -> dict[str, Assessment]:
    """Each run by its name, with the base run first: the longest of peels, or else as given."""
    if names and len(names) != len(paths):
        raise ParameterError('parameter "run_names": expected one for each file of "assessment"')
    spellings = (
        [x.stem for x in paths],
        [x.parent.name for x in paths],
        [x.as_posix() for x in paths],
    )
    names = names or next(x for x in spellings if len(set(x)) == len(x))
    runs = dict(zip(names, map(read_assessment, paths), strict=True))
    peeled = {name: _through_its_data(run) for name, run in runs.items()}
    if are_peels(peeled) and not are_peels(runs):
        runs = peeled
    for run in (x for x in runs.values() if x.data_through):
        run.cautions.append(
            f"The file's data after {run.data_through} were not used, so it may be a "
            "retrospective run. Its later years rest on no data but the catch."
        )
    return (
        dict(sorted(runs.items(), key=lambda x: -x[1].series.index[-1]))
        if are_peels(runs)
        else runs
    )


def _through_its_data(run: Assessment) -> Assessment:
    """An older Stock Synthesis gives a peel every year, and only leaves the later data unused."""
    if not run.data_through:
        return run
    return replace(run, series=run.series.loc[: run.data_through], data_through=None)


def are_peels(runs: dict[str, Assessment]) -> bool:
    """Whether they start together, from one program, and each ends a year before the last."""
    ends = sorted(run.series.index[-1] for run in runs.values())
    alike = len({(run.program, run.series.index[0]) for run in runs.values()}) == 1
    return len(runs) > 1 and alike and bool((np.diff(ends) == 1).all())


def life(rates: AtAge, years: Sequence[int]) -> LifeHistory:
    """The mean biology of some years."""
    m, output = (x.loc[list(years)].mean() for x in (rates.natural_mortality, rates.reproduction))
    return LifeHistory(m, output, rates.spawning_time, plus_group=True)


def own_spr(run: Assessment) -> pd.Series:
    """Static SPR by our method, on each year's own biology, or NaN if the file forbids."""
    rates, years = run.at_age, run.series.index
    found = (
        [static_spr(rates.f.loc[[y]], life(rates, [y])).item() for y in years] if rates else np.nan
    )
    return pd.Series(found, years, dtype=float)


def history(run: Assessment) -> pd.DataFrame:
    """By `year`: the program's figures and their errors, and our `spr_recomputed`."""
    columns = [*QUANTITIES, *(f"{name}_se" for name in QUANTITIES)]
    table = run.series.reindex(columns=columns).assign(spr_recomputed=own_spr(run))
    return table.join(run.series.filter(["depletion"])).reset_index()


def with_interval(table: pd.DataFrame, name: str, level: float) -> pd.DataFrame:
    """One quantity's `estimate` by `year`, with lognormal bounds where it has an error."""
    value = table[name]
    spread = lognormal_spread(table[f"{name}_se"] / value.where(value > 0), level)
    upper = (value * spread).clip(upper=1 if name == "spr" else None)
    return pd.DataFrame(
        {"year": table["year"], "estimate": value, "lower": value / spread, "upper": upper}
    )


def spr_checks(run: Assessment, table: pd.DataFrame) -> pd.DataFrame:
    """Our SPR beside the program's: by `case`, a year or else one of its reference points."""
    rows = table[["year", "spr", "spr_recomputed"]].set_axis(["case", "theirs", "ours"], axis=1)
    if run.at_age and run.f_at_spr:
        last = life(run.at_age, run.series.index[-1:])
        ours = static_spr(pd.DataFrame(run.f_at_spr).T, last)
        rows = pd.DataFrame(
            {"case": [f"F{100 * x:g}" for x in ours.index], "theirs": ours.index, "ours": ours}
        )
    return rows.assign(gap=rows["ours"] - rows["theirs"]).dropna().reset_index(drop=True)


def status(run: Assessment, reference: str | None, status_years: int | None = None) -> pd.DataFrame:
    """By reference point, the governing one first: the stock's F and SSB over the point's.

    `least_ssb` is the point's MSST, and `msst_ratio` the SSB over that. A ratio is missing where
    it could give no verdict, as when it differs from the file's own.
    """
    points = run.points

    def ratios(kind: str) -> list[float]:
        return [criteria.against_point(run, x, kind, status_years).ratio for x in points.index]

    table = points.drop(columns="yield").assign(
        f_ratio=ratios("f"),
        ssb_ratio=ratios("ssb"),
        least_ssb=pd.Series(run.least_ssb, dtype=float).reindex(points.index),
        msst_ratio=ratios("msst"),
    )
    first = criteria.chosen_point(run, reference)
    return table.join(points["yield"]).loc[sorted(table.index, key=lambda name: name != first)]


def selectivities(run: Assessment, most: int = 4) -> pd.DataFrame:
    """Each gear's `selectivity` at `age` in each `block` of years with one curve, the last few."""
    parts = {}
    for name, table in run.selectivity.items():
        known = table.dropna(how="all").round(4)
        starts = (known.fillna(0) != known.fillna(0).shift()).any(axis=1).cumsum()
        for _, years in list(known.groupby(starts))[-most:]:
            span = "\u2013".join(dict.fromkeys(str(x) for x in years.index[[0, -1]]))
            parts[name, span] = years.iloc[0].dropna()
    if not parts:
        return pd.DataFrame()
    return pd.concat(parts, names=["fleet", "block", "age"]).reset_index(name="selectivity")


def compared(runs: dict[str, Assessment]) -> pd.DataFrame:
    """Each `run`'s figures by `year`. Its SPR is ours where it has none of its own."""
    parts = {
        name: run.series[QUANTITIES].fillna({"spr": own_spr(run)})
        if run.series["spr"].isna().all()
        else run.series[QUANTITIES]
        for name, run in runs.items()
    }
    return pd.concat(parts, names=["run"]).reset_index()


def comparable(runs: dict[str, Assessment]) -> list[str]:
    """The quantities that every run gives in one unit and one sense."""

    def senses(name: str) -> set[tuple[str, str]]:
        return {(run.program.split(" 3.")[0], run.units[name]) for run in runs.values()}

    return [name for name in QUANTITIES if name == "spr" or len(senses(name)) == 1]


def peel_errors(table: pd.DataFrame) -> pd.DataFrame:
    """Each peel's last estimates over the first run's for that year, less 1."""
    (_, base), *peels = table.set_index("year").groupby("run", sort=False)[QUANTITIES]
    ends = pd.concat(rows.tail(1) for _, rows in peels)[QUANTITIES]
    return (ends / base.loc[ends.index, QUANTITIES] - 1).rename_axis("last_year")
