"""Escapement and spawning potential by year, and the peer review's tests of them."""

import numpy as np
import pandas as pd
from scipy.special import ndtr

from fishmemo.analyses.biology import check_escapement_age
from fishmemo.analyses.catch_at_age.stock import Stock
from fishmemo.errors import ParameterError
from fishmemo.models import per_recruit
from fishmemo.models.per_recruit import YEARS_AVERAGED, LifeHistory
from fishmemo.models.status import NOT_DETERMINED, judge_spr
from fishmemo.models.survey import z_score

NAMES = {
    "static_escapement": "Static escapement",
    "cohort_escapement": "Cohort escapement",
    "spr": "Static SPR",
    "spr_3yr": "Three-year SPR",
}


def by_year(stock: Stock, life: LifeHistory, escapement_age: int) -> pd.DataFrame:
    """The benchmarks in `NAMES`. A cohort's escapement stands at the year that completes it."""
    check_escapement_age(life, escapement_age)
    if len(stock.f) < YEARS_AVERAGED:
        raise ParameterError(f'parameter "numbers": expected at least {YEARS_AVERAGED} years')
    f = stock.f_at(life.ages)
    cohorts = per_recruit.escapement(per_recruit.along_cohorts(f), escapement_age)
    spr = per_recruit.static_spr(f, life)
    columns = [
        per_recruit.escapement(f, escapement_age),
        cohorts.shift(escapement_age - life.ages[0]),
        spr,
        spr.rolling(YEARS_AVERAGED).mean(),
    ]
    return pd.concat(columns, axis=1, keys=list(NAMES))


def cohort_spr(stock: Stock, life: LifeHistory) -> pd.DataFrame:
    """SPR along each cohort, by its year of recruitment. It is `complete` if it met every F."""
    spr = per_recruit.static_spr(per_recruit.along_cohorts(stock.f_at(life.ages)), life)
    last = stock.f.index[-1] - (stock.f.shape[1] - 1)
    return spr.to_frame("cohort_spr").assign(complete=spr.index <= last).reset_index()


def with_intervals(values: pd.DataFrame, errors: pd.DataFrame | None, level: float) -> pd.DataFrame:
    """Each `quantity` and `year` with its `estimate`, `se`, `cv`, and bounds within 0 and 1."""
    table = values.reset_index().melt("year", var_name="quantity", value_name="estimate").dropna()
    if errors is None:
        table["se"] = np.nan
    else:
        table = table.merge(errors[["quantity", "year", "se"]], how="left")
    half = z_score(level) * table["se"]
    return table.assign(
        cv=table["se"] / table["estimate"].where(table["estimate"] > 0),
        lower=(table["estimate"] - half).clip(lower=0),
        upper=(table["estimate"] + half).clip(upper=1),
    )


def chance_below(row: pd.Series, level: float) -> float | None:
    """The chance that the truth is under a level, if the error is known and normal."""
    return float(ndtr((level - row["estimate"]) / row["se"])) if row["se"] > 0 else None


def standing(spr: float, threshold: float, target: float) -> str:
    """Where an SPR stands, in words."""
    breached = judge_spr(spr, threshold).breached
    if breached is None:
        return NOT_DETERMINED
    if breached:
        return "below the overfishing threshold"
    return "between the threshold and the target" if spr < target else "at or above the target"


def plus_group(numbers: pd.DataFrame) -> tuple[pd.DataFrame, float]:
    """The plus group by year, and the rate of the plain `decay` that joins its first and last.

    Its `share` is of all fish, and its `ratio` is to the mean of the age below it.
    """
    plus = numbers.iloc[:, -1]
    time = plus.index - plus.index[0]
    z = float(np.log(plus.iloc[0] / plus.iloc[-1]) / time[-1])
    columns = {
        "plus": plus,
        "decay": plus.iloc[0] * np.exp(-z * time),
        "share": plus / numbers.sum(axis=1),
        "ratio": plus / numbers.iloc[:, -2].mean(),
    }
    return pd.DataFrame(columns), z


def plus_shares(stock: Stock, life: LifeHistory, z: float) -> dict[str, float]:
    """The plus group's share of spawning, last year and with no fishing, and of numbers at `z`."""
    last = stock.f_at(life.ages).tail(1)
    spawning = per_recruit.spawning_at_age(pd.concat([last, 0 * last]), life)
    decaying = per_recruit.survivorship(0 * last + z)
    table = pd.concat([spawning, decaying])
    shares = table.loc[:, stock.numbers.columns[-1] :].sum(axis=1) / table.sum(axis=1)
    return dict(zip(["fished", "unfished", "numbers"], shares, strict=True))


def spr_with_adult_f(stock: Stock, life: LifeHistory, age: int, levels: np.ndarray) -> pd.Series:
    """The last year's static SPR, with each level of F on fish of an age and older."""
    if age not in life.ages:
        raise ParameterError(f'parameter "adult_age": expected at most {life.ages[-1]}')
    last = stock.f_at(life.ages).iloc[-1].to_numpy()
    f = pd.DataFrame(np.where(life.ages >= age, levels[:, None], last), levels, life.ages)
    return per_recruit.static_spr(f, life)


def from_yearly_spr(table: pd.DataFrame, level: float) -> pd.DataFrame:
    """As `with_intervals`, for another run's `spr`, `spr_se` and `spr_3yr_se` by `year`."""
    errors = table.melt("year", ["spr_se", "spr_3yr_se"], "quantity", "se")
    errors["quantity"] = errors["quantity"].str.removesuffix("_se")
    values = table.set_index("year")[["spr"]]
    values["spr_3yr"] = values["spr"].rolling(YEARS_AVERAGED).mean()
    return with_intervals(values, errors, level)
