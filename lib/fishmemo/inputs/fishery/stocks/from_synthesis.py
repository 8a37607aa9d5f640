"""The start of a projection, from the forecast years of Stock Synthesis's `Report.sso`."""

import re
from functools import partial
from typing import cast

import numpy as np
import pandas as pd

from fishmemo.errors import UserError
from fishmemo.inputs.fishery.outputs import Assessment
from fishmemo.inputs.fishery.outputs.assessment import AtAge
from fishmemo.inputs.fishery.outputs.report_file import ReportFile
from fishmemo.inputs.fishery.stocks.start import RECENT_YEARS, SAME_OFL, Start, constant
from fishmemo.models.projection import Array, Stock, beverton_holt

# A year's F is taken to follow the forecast's rule if it is within this share of the rule's.
_SAME_F = 0.01


def from_synthesis(run: Assessment, file: ReportFile) -> Start:
    """F is the sum of the fleets' full F, shared among them as it is in the file's own OFL.

    A bycatch fleet whose F the program holds fixed is not in that sum, and keeps its F here too.
    """
    year = int(run.series.index[-1]) + 1
    rows = file.table("NUMBERS_AT_AGE", ["sex", "yr", "beg/mid"], ["yr"], ages=True)
    every_year = rows[rows["beg/mid"] == "B"]
    rows = every_year[every_year["yr"] == year]
    if rows.empty:
        raise UserError(f"{run.path}: it has no numbers at age for {year}. Run it with a forecast.")
    sexes, ages = list(rows["sex"]), [x for x in rows if isinstance(x, int)]
    numbers = rows[ages].to_numpy(dtype=float, copy=True)
    shares = numbers[:, 0] / numbers[:, 0].sum()
    numbers[:, 0] = np.nan

    fleets = list(dict.fromkeys(re.findall(r" retain\(B\):_(\d+) ", file.text)))
    columns = {x: [f"{x}:_{n}" for n in fleets] for x in ("f", "retain(b)", "dead(b)")}
    wanted = [
        "yr",
        "spawnbio",
        "recruit_0",
        "abc_buffer",
        *(x for some in columns.values() for x in some),
    ]
    series = file.table("TIME_SERIES", ["area", "yr", "era"], wanted)
    if not set(columns["f"]) <= set(series):
        raise UserError(f"{run.path}: its stock cannot be projected, because it has no yearly F")
    future = series[series["yr"] >= year].astype({"yr": int}).set_index("yr").rename_axis("year")
    recent = series[series["era"] == "TIME"][columns["f"]].tail(RECENT_YEARS).mean()
    is_directed = ~np.isin(fleets, list(run.bycatch_fleets))
    pattern = recent
    if future[columns["f"]][-1:].any(axis=None):
        directed_f = future[columns["f"]].loc[:, is_directed].sum(axis=1)
        pattern = future[columns["f"]].loc[_year_fished_by_rule(run, future, directed_f)]
    pattern = (pattern / np.where(is_directed, pattern[is_directed].sum(), 1)).to_numpy()

    factors = file.table("AGE_SELEX", ["factor", "fleet", "yr", "sex"], ["yr"], ages=True)

    def by_class(factor: str, fleet: str) -> Array:
        some = factors[(factors["factor"] == factor) & (factors["yr"] <= year)]
        some = some[some["fleet"] == fleet].drop_duplicates("sex", keep="last").set_index("sex")
        return np.asarray(some.loc[sexes, ages].to_numpy(dtype=float).ravel())

    dead, dead_weight, landed, landed_weight = (
        np.array([by_class(factor, fleet) for fleet in fleets])
        for factor in ("dead_nums", "dead*wt", "sel*ret_nums", "sel*ret*wt")
    )
    discarded = np.maximum(dead - landed, 0)
    output = np.zeros(numbers.shape)
    fecund = factors[(factors["factor"] == "Fecund") & (factors["yr"] <= year)]
    output[0] = fecund[ages].iloc[-1]
    stock = Stock(
        _natural_mortality(file, sexes, ages, year),
        output.ravel(),
        cast(AtAge, run.at_age).spawning_time,
        landed * pattern[:, None],
        discarded * pattern[:, None],
        _ratio(landed_weight, landed),
        _ratio(np.maximum(dead_weight - landed_weight, 0), discarded),
        tuple(shares),
        bycatch=np.flatnonzero(~is_directed).tolist(),
    )
    start = Start(
        run,
        stock,
        [run.fleet_names.get(n, f"Fleet {n}") for n in fleets],
        numbers.ravel(),
        ages[0],
        float(recent[is_directed].sum()),
        f"the sum of the {'' if is_directed.all() else 'directed '}fleets' full F",
        "metric tons",
        same_scale=bool(is_directed.all())
        and "sum(full_Fs)" in file.setting("F_report_basis:", "F_std_report_basis:"),
        lag=0,
        past_numbers=_past_numbers(every_year, run.series.index, ages),
        fish_per_number=1000,
    )
    _recruitment(start, file, series, future["recruit_0"])
    if future[columns["f"]].any(axis=None):
        landings, removed = (future[columns[x]].sum(axis=1) for x in ("retain(b)", "dead(b)"))
        own = {"ssb": future["spawnbio"], "landings": landings, "dead_discards": removed - landings}
        start.own = pd.DataFrame(own)
        start.own_f = future[columns["f"]] / np.where(pattern > 0, pattern, np.inf)
    if "ofl" in run.forecast:
        start.forecast_point = _point_of_own_ofl(start, rows[ages].to_numpy(dtype=float).ravel())
        # Version 3.24 prints no multiplier, but a forecast that catches its OFL shows that F.
        point, first = start.forecast_point, run.forecast.iloc[0]
        if point and not run.projection_f and first["catch"] == first["ofl"]:
            run.projection_f[point] = future[columns["f"]].iloc[0][is_directed].sum()
    return start


def _year_fished_by_rule(run: Assessment, future: pd.DataFrame, directed_f: pd.Series) -> int:
    """The forecast year whose fleets share F as they do in the OFL, or else the last year.

    The program's rule fishes at a reference point's F times that year's `ABC_buffer`. In a year
    whose catches were given, F departs from that rule, and so do the fleets' shares. That can also
    happen in other years: the program runs its forecast several times, and the last run may keep
    the catches of an earlier one while its recruits differ (`SS_benchfore.tpl`).
    """
    if run.projection_f and "abc_buffer" in future:
        by_rule = np.outer(future["abc_buffer"], list(run.projection_f.values()))
        with np.errstate(divide="ignore", invalid="ignore"):
            gaps = pd.DataFrame(abs(directed_f.to_numpy()[:, None] / by_rule - 1), future.index)
        # F is printed to six digits, so smaller gaps are ties, which go to the latest year.
        latest_first = gaps.min(axis=1).round(4)[::-1]
        if latest_first.min() <= _SAME_F:
            return int(latest_first.idxmin())
    return int(future.index[-1])


def _past_numbers(rows: pd.DataFrame, years: pd.Index, ages: list[int]) -> pd.DataFrame:
    """By year: every age of the first sex, and then of any second."""
    by_year = {year: rows[rows["yr"] == year][ages].to_numpy(dtype=float).ravel() for year in years}
    return pd.DataFrame.from_dict(by_year, orient="index")


def _point_of_own_ofl(start: Start, numbers: Array) -> str | None:
    """The reference point whose F takes the file's first OFL from the `numbers` of that year.

    The report does not name it, and it need not be the one by which status is judged.
    """
    run, gaps = start.run, {}
    for name, f in start.f_by_point().items():
        gaps[name] = abs(start.stock.catch(numbers, f).sum() / run.forecast["ofl"].iloc[0] - 1)
    least = min(gaps.values(), default=np.inf)
    same = [name for name, gap in gaps.items() if np.isclose(gap, least) and gap <= SAME_OFL]
    return run.governing if run.governing in same else next(iter(same), None)


def _ratio(weight: Array, fish: Array) -> Array:
    return np.asarray(weight / np.where(fish > 0, fish, np.inf))


def _natural_mortality(file: ReportFile, sexes: list[str], ages: list[int], year: int) -> Array:
    rows = file.table("Natural_Mortality", ["sex", "yr", "beg/mid"], ["yr"], ages=True)
    if len(rows):
        last = rows[rows["yr"] <= year].drop_duplicates("sex", keep="last").set_index("sex")
        return np.asarray(last.loc[sexes, ages].to_numpy(dtype=float).ravel())
    biology = file.table("Biology_at_age_in_endyr", ["morph", "sex"], ["int_age", "m"])
    return np.concatenate([biology["m"][biology["sex"] == sex] for sex in sexes])


def _recruitment(start: Start, file: ReportFile, series: pd.DataFrame, own: pd.Series) -> None:
    """Its curve gives the mean. A forecast that holds recruits steady off it is followed."""

    def parameter(label: str) -> float:
        match = re.search(rf"(?m)^\d+ {label} +(\S+)", file.text)
        return float(match[1]) if match else np.nan

    virgin = series[series["era"] == "VIRG"].iloc[0]
    kind = re.search(r"SPAWN_RECRUIT[^\n]*Function: (\d+)|(\d+) # SR_Function", file.text)
    start.sigma = parameter("SR_sigmaR")
    start.autocorrelation = float(np.nan_to_num(parameter("SR_autocorr")))
    steepness = parameter("SR_BH_steep")
    if kind and (kind[1] or kind[2]) == "3" and steepness > 0:
        start.curve = start.equilibrium_curve = partial(
            beverton_holt,
            recruits=virgin["recruit_0"],
            steepness=steepness,
            unfished_ssb=virgin["spawnbio"],
        )
        start.curve_name = f"its Beverton\u2013Holt curve, with a steepness of {steepness:.2f}"
    if len(own) > 1 and own.nunique() == 1:
        start.curve = constant(own.iloc[0])
        start.curve_name = "the steady recruitment of its own forecast"
