"""Catch curves and VPA runs, and the means that the population models take from them."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from typing_extensions import TypedDict

from fishmemo.errors import ParameterError
from fishmemo.models.mortality import catch_curve, chapman_robson_survival
from fishmemo.models.vpa import murphy_vpa
from fishmemo.parameters import Positive

Series = Mapping[tuple[str, str, int], pd.Series]
SERIES = ["scenario", "basis", "year"]


class Run(TypedDict):
    """Natural mortality, and total mortality at the starting age."""

    m: Positive
    z: Positive


def catch_curves(series: Series, ranges: Sequence[tuple[int, int]]) -> pd.DataFrame:
    """`z` for each series over each range of ages, from the `first` to the `last` that it has."""
    rows: dict[object, tuple[object, ...]] = {}
    for key, catch in series.items():
        for low, high in ranges:
            some = catch.loc[low:high]
            try:
                curve = catch_curve(some)
            except ValueError as error:
                raise ParameterError(
                    f'parameter "curve_ages": for {_name(key)}, {error}. Choose other ages than '
                    f"{low} to {high}."
                ) from None
            survival = chapman_robson_survival(some)
            row = (*key, f"{low}-{high}", some.index[0], some.index[-1], *vars(curve).values())
            rows.setdefault((key, *row[4:6]), (*row, -np.log(survival)))
    columns = [*SERIES, "ages", "first", "last", "z", "se", "intercept", "chapman_robson"]
    return pd.DataFrame(list(rows.values()), columns=columns)


def _name(key: tuple[str, str, int]) -> str:
    return f"{key[0]} in {key[2]}" if key[1] == "annual" else f"the {key[2]} cohort of {key[0]}"


def run_vpa(
    series: Series, runs: Mapping[str, Sequence[Run]], start_age: int, first_share: float
) -> pd.DataFrame:
    """`f` and `n` for each series, run and age.

    If any run finds no F at an age, that age is `diverged` and has none in the other runs either.
    A year whose plus group starts early has an F of zero at the age that it lacks, as `assumed`.
    """
    youngest = min(catch.index[0] for catch in series.values())
    oldest = max(catch.index[-1] for catch in series.values())
    parts = []
    for key, catch in series.items():
        if not catch.get(start_age, 0) > 0:
            raise ParameterError(
                f'parameter "start_age": {_name(key)} has no catch at age {start_age}'
            )
        if not runs[key[0]]:
            raise ParameterError(f'parameter "mortality_runs": {key[0]} has no runs')
        full = (
            catch.reindex(range(youngest, oldest + 1), fill_value=0.0)
            if key[1] == "annual"
            else catch
        )
        for position, run in enumerate(runs[key[0]]):
            if run["z"] <= run["m"]:
                raise ParameterError(
                    f'parameter "mortality_runs": z {run["z"]:g} is not above m {run["m"]:g}'
                )
            m = run["m"] * pd.Series(np.where(full.index == youngest, first_share, 1), full.index)
            table = murphy_vpa(full, m, start_age, run["z"] - run["m"]).reset_index()
            labels = dict(zip(SERIES, key, strict=True)) | {"run": position, **run}
            parts.append(table.assign(**labels, assumed=~table["age"].isin(catch.index)))
    table = pd.concat(parts, ignore_index=True)
    cell = [table[name] for name in (*SERIES, "age")]
    table["diverged"] = table["f"].isna().groupby(cell).transform("any")
    table["n"] = table["n"].mask(table["n"].isna().groupby(cell).transform("any"))
    return table.assign(f=table["f"].mask(table["diverged"]))


def mean_f(vpa: pd.DataFrame) -> pd.DataFrame:
    """Mean `f` by scenario and age for each `basis`, and `combined`, which prefers the cohort."""
    means = vpa.groupby(["scenario", "age", "basis"], sort=False)["f"].mean().unstack(sort=False)
    means["combined"] = means.get("cohort", means["annual"]).fillna(means["annual"])
    for scenario, age in means.index[means["combined"].isna()][:1]:
        raise ParameterError(
            f"the forward VPA of {scenario} diverges at age {age} in every year, so there is no F "
            'for the models. Try other "mortality_runs" or an older "start_age".'
        )
    return means.reset_index().melt(["scenario", "age"], var_name="basis", value_name="f").dropna()


def mean_numbers(
    vpa: pd.DataFrame, m: pd.Series, first_share: float, slip: bool = False
) -> pd.DataFrame:
    """Mean `n` over the runs, for each series and age.

    A cohort is `extended` to the other ages, and to a plus group, with each run's annual mean F and
    the natural mortality `m`. With `slip` it is carried to each age by that age's F, not the one
    before, as Vaughan & Helser (1990) printed it.
    """
    annual = vpa[vpa["basis"] == "annual"].groupby(["scenario", "run", "age"])["f"].mean()
    parts = [vpa.assign(extended=False)]
    for (scenario, year, run), rows in vpa[vpa["basis"] == "cohort"].groupby(
        ["scenario", "year", "run"]
    ):
        known = rows.set_index("age").dropna(subset="n")
        f = known["f"].combine_first(annual[scenario, run])
        z = f + m[f.index] * np.where(f.index == f.index[0], first_share, 1)
        n = known["n"].to_dict()
        for age in range(known.index[0] - 1, f.index[0] - 1, -1):
            n[age] = n[age + 1] * np.exp(z[age])
        for age in range(known.index[-1] + 1, f.index[-1] + 1):
            n[age] = n[age - 1] * np.exp(-z[age if slip else age - 1])
        more = pd.Series(n, name="n").drop(known.index).rename_axis("age").reset_index()
        parts.append(more.assign(scenario=scenario, basis="cohort", year=year, extended=True))
    table = (
        pd.concat(parts).groupby([*SERIES, "age"], sort=False).agg({"n": "mean", "extended": "max"})
    )
    table = table.reset_index().sort_values("age", kind="stable")
    last = vpa["age"].max()
    oldest = table[(table["basis"] == "cohort") & (table["age"] == last)]
    last_f = annual.xs(last, level="age").groupby("scenario").mean()
    z = last_f[oldest["scenario"]].to_numpy() + m[last]
    years_lived = np.exp(-m.loc[last + 1 :].cumsum().shift(fill_value=0)).sum()
    adults = oldest.assign(age=last + 1, n=oldest["n"] * np.exp(-z) * years_lived, extended=True)
    return pd.concat([table, adults], ignore_index=True)
