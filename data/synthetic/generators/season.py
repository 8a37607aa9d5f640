"""Eight years of recreational landings by month and mode, under changing seasons."""

from pathlib import Path

import numpy as np
import pandas as pd
from numpy.random import Generator

from generators import save

# Fish kept on a mean open day.
MODES = {"private": 1400, "charter": 450, "shore": 250}


def write(folder: Path, rng: Generator) -> None:
    """The fishery is closed in January and February, and from 2022 in March too."""
    months = pd.period_range("2017-01", "2024-12", freq="M")
    rows = pd.DataFrame({"year": months.year, "month": months.month, "days": months.days_in_month})
    rows["strength"] = np.repeat(rng.lognormal(0, 0.2, 8), 12)
    rows = rows.merge(pd.DataFrame({"mode": list(MODES)}), how="cross")
    is_open = rows["month"] > 2 + (rows["year"] >= 2022)
    summer = 1 + 0.6 * np.cos((rows["month"] - 7) * np.pi / 6)
    usual = rows["mode"].map(MODES) * summer * rows["strength"] * rows["days"]
    fish = usual * np.where(is_open, 1, 0.02) * rng.lognormal(0, 0.3, len(rows))
    rows = rows.assign(
        fish=fish.round(),
        pounds=(fish * rng.normal(1.5, 0.1, len(rows))).round(),
        releases=(usual * np.where(is_open, 0.8, 1.1) * rng.lognormal(0, 0.3, len(rows))).round(),
        open_days=rows["days"] * is_open,
        pse=30,
    )
    save(rows.drop(columns=["days", "strength"]), folder / "landings.csv")
