"""The data of one catch-at-age fit."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd


@dataclass(frozen=True)
class Case:
    """The data of one fit, as `Graph` lists them.

    Parameters
    ----------
    m_scale
        A factor on natural mortality.
    last_year
        Later data are left out.
    held_spr
        A value towards which the last three-year SPR is pulled, and the logarithm's error.
    """

    lognormal: pd.DataFrame
    multinomial: pd.DataFrame
    last_year: int
    m_scale: float = 1.0
    held_spr: tuple[float, float] = (1.0, np.inf)

    def weighted(self, factor: Callable[[pd.DataFrame], pd.Series | np.ndarray]) -> Case:
        """The case with each datum's weight multiplied."""
        lognormal, multinomial = (
            rows.assign(weight=rows["weight"] * factor(rows))
            for rows in (self.lognormal, self.multinomial)
        )
        return replace(self, lognormal=lognormal, multinomial=multinomial)

    def through(self, year: int) -> Case:
        """The case with no data after a year."""
        return replace(self.weighted(lambda rows: rows["year"] <= year), last_year=year)
