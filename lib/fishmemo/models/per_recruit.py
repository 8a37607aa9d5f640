"""The fate of one recruit under constant mortality.

Fishing mortality is a frame with one row for each case (a regulation, say, or a year) and one
column for each age. Rates are instantaneous and per year.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd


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
    """

    natural_mortality: pd.Series
    reproduction: pd.Series
    spawning_time: float = 0.0

    @property
    def ages(self) -> pd.Index:
        return self.natural_mortality.index


def survivorship(z_at_age: pd.DataFrame, time: float = 0.0) -> pd.DataFrame:
    """Share of recruits alive at each age, once the share `time` of that age's year has passed."""
    exponent = (1 - time) * z_at_age - z_at_age.cumsum(axis=1)
    return pd.DataFrame(np.exp(exponent))


def escapement(f_at_age: pd.DataFrame, through_age: int) -> pd.Series:
    """Share of recruits that survive fishing through an age, relative to no fishing.

    Natural mortality cancels. Vaughan & Carmichael (2001), eq. 10.
    """
    return pd.Series(np.exp(-f_at_age.loc[:, f_at_age.columns <= through_age].sum(axis=1)))


def spawning_per_recruit(f_at_age: pd.DataFrame, life: LifeHistory) -> pd.Series:
    """Lifetime spawning output of one recruit. Ages that have no column are not fished."""
    z_at_age = f_at_age.reindex(columns=life.ages, fill_value=0.0) + life.natural_mortality
    return survivorship(z_at_age, life.spawning_time) @ life.reproduction


def static_spr(f_at_age: pd.DataFrame, life: LifeHistory) -> pd.Series:
    """Spawning potential ratio: spawning per recruit, relative to no fishing.

    Gabriel et al. (1989); Vaughan & Carmichael (2001), eq. 11.
    """
    unfished = spawning_per_recruit(pd.DataFrame(0.0, index=[0], columns=life.ages), life)
    return spawning_per_recruit(f_at_age, life) / float(unfished.iloc[0])
