"""The fate of one recruit under constant mortality.

Fishing mortality is a frame with one row for each case (a regulation, say, or a year) and one
column for each age. Rates are instantaneous and per year.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.models import projection

# Stock status is judged on the mean SPR of this many years.
YEARS_AVERAGED = 3


@dataclass(frozen=True)
class LifeHistory:
    """A stock's biology, each series indexed by every age from recruitment to the oldest.

    Parameters
    ----------
    natural_mortality
        Instantaneous natural mortality, per year.
    reproduction
        Spawning output of one fish, such as the weight of mature females per fish.
    spawning_time
        The share of each year's mortality that comes before spawning.
    plus_group
        The oldest age stands for all older fish too, who live on at its rates.
    fishing_time
        The share of fishing mortality that comes before spawning, if it is not `spawning_time`.
    """

    natural_mortality: pd.Series
    reproduction: pd.Series
    spawning_time: float = 0.0
    plus_group: bool = False
    fishing_time: float | None = None

    @property
    def ages(self) -> pd.Index:
        return self.natural_mortality.index


def survivorship(z_at_age: pd.DataFrame, time: float = 0.0) -> pd.DataFrame:
    """Share of recruits alive at each age, once the share `time` of that age's year has passed.

    `z_at_age` is instantaneous total mortality per year, with a column for each age.
    """
    exponent = (1 - time) * z_at_age - z_at_age.cumsum(axis=1)
    return pd.DataFrame(np.exp(exponent))


def escapement(f_at_age: pd.DataFrame, through_age: int) -> pd.Series:
    """Share of recruits that survive fishing through an age, relative to no fishing.

    Natural mortality cancels. Vaughan & Carmichael (2001), eq. 10.
    """
    return pd.Series(np.exp(-f_at_age.loc[:, f_at_age.columns <= through_age].sum(axis=1)))


def numbers_per_recruit(f_at_age: pd.DataFrame, life: LifeHistory) -> pd.DataFrame:
    """Fish at the start of each age, for one recruit. Ages that have no column are not fished.

    `f_at_age` is instantaneous fishing mortality per year, with a row for each case.
    """
    z_at_age = _at_all_ages(f_at_age, life) + life.natural_mortality
    numbers = survivorship(z_at_age)
    if life.plus_group:
        numbers[life.ages[-1]] /= -np.expm1(-z_at_age[life.ages[-1]])
    return numbers


def _at_all_ages(f_at_age: pd.DataFrame, life: LifeHistory) -> pd.DataFrame:
    return f_at_age.reindex(columns=life.ages, fill_value=0.0)


def spawning_at_age(f_at_age: pd.DataFrame, life: LifeHistory) -> pd.DataFrame:
    """Spawning output at each age, for one recruit.

    It is in the unit of `life.reproduction`, such as mature female weight. F is per year.
    """
    fishing_time = life.spawning_time if life.fishing_time is None else life.fishing_time
    before = (
        fishing_time * _at_all_ages(f_at_age, life) + life.spawning_time * life.natural_mortality
    )
    return numbers_per_recruit(f_at_age, life) * np.exp(-before) * life.reproduction


def spawning_per_recruit(f_at_age: pd.DataFrame, life: LifeHistory) -> pd.Series:
    """Lifetime spawning output of one recruit.

    It is in the unit of `life.reproduction`. F is per year. Gabriel et al. (1989).
    """
    return spawning_at_age(f_at_age, life).sum(axis=1, skipna=False)


def caught_share(f: Any, m: Any) -> Any:
    """The share of the fish alive at the start of a year that is caught: Baranov's equation.

    `f` and `m` are instantaneous fishing and natural mortality per year. Ricker (1975), ch. 1.
    """
    return f / (f + m) * (1 - np.exp(-f - m))


def yield_per_recruit(f_at_age: pd.DataFrame, life: LifeHistory, weight: pd.Series) -> pd.Series:
    """Lifetime catch in weight of one recruit, with one mean weight for each age.

    It is in the unit of `weight`. F is per year, with a row for each case.
    """
    caught = caught_share(_at_all_ages(f_at_age, life), life.natural_mortality)
    return (numbers_per_recruit(f_at_age, life) * caught) @ weight


def ricker_yield(f_at_age: pd.DataFrame, life: LifeHistory, weight: pd.Series) -> pd.Series:
    """As `yield_per_recruit`, when biomass changes exponentially from one birthday to the next.

    `weight` is that at the start of each age, and the oldest is not fished. Ricker (1975), ch. 10.
    """
    biomass = (numbers_per_recruit(f_at_age, life) * weight).to_numpy()
    start, end = biomass[:, :-1], biomass[:, 1:]
    with np.errstate(divide="ignore", invalid="ignore"):
        mean = np.where(np.isclose(start, end, atol=0), start, (end - start) / np.log(end / start))
    return (_at_all_ages(f_at_age, life).iloc[:, :-1] * mean).sum(axis=1, skipna=False)


def static_spr(f_at_age: pd.DataFrame, life: LifeHistory) -> pd.Series:
    """Spawning potential ratio: spawning per recruit, relative to no fishing.

    Gabriel et al. (1989); Vaughan & Carmichael (2001), eq. 11.
    """
    cases = _at_all_ages(f_at_age, life).to_numpy(dtype=float)
    then_no_fishing = pd.DataFrame(np.vstack([cases, np.zeros(len(life.ages))]), columns=life.ages)
    output = spawning_per_recruit(then_no_fishing, life).to_numpy()
    return pd.Series(output[:-1] / output[-1], f_at_age.index)


def along_cohorts(f_by_year: pd.DataFrame) -> pd.DataFrame:
    """The F at each age of the cohort that recruits in each year. The last year's F goes on.

    `f_by_year` is instantaneous F per year, with years as rows and ages as columns.
    """
    years, ages = (np.arange(size) for size in f_by_year.shape)
    rows = np.minimum(years[:, None] + ages, years[-1])
    return pd.DataFrame(f_by_year.to_numpy()[rows, ages], f_by_year.index, f_by_year.columns)


def recovery(before: pd.Series, after: pd.Series, life: LifeHistory, years: int) -> pd.Series:
    """Spawning relative to no fishing, in each year after F at age changes at equilibrium.

    Recruitment is constant. Year 0 is the first at the new F, and starts from the old numbers.
    """
    old, new = (f.reindex(life.ages, fill_value=0.0).to_numpy() for f in (before, after))
    m, output = life.natural_mortality.to_numpy(), life.reproduction.to_numpy()

    def fished_at(f: np.ndarray) -> projection.Stock:
        none = np.zeros((1, len(f)))
        return projection.Stock(
            m, output, life.spawning_time, f[None], none, none, none, plus_group=False
        )

    stock, harvests = fished_at(new), [projection.Harvest(1)] * (years + 1)
    path = projection.project(
        stock, fished_at(old).per_recruit(1)[None], harvests, lambda *_: np.ones(1)
    )
    return pd.Series(path.ssb[:, 0] / stock.ssb(stock.per_recruit(0), 0))
