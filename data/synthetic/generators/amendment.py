"""An overfished stock with all that a projection needs, and the lengths of released fish."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator

from generators import assessment, save
from generators.assessment import LENGTH, YEARS

SIGMA, MEAN_RECRUITS = 0.35, 4.2e6
THOUSAND_POUNDS = 1.5e-8 * LENGTH**3 / 0.45359237 / 1000


def overfished_stock(rng: Generator) -> dict[str, Any]:
    """Fishing rises until the stock is below its threshold. Recruitment does not depend on it."""
    effort = np.linspace(0.25, 0.62, len(YEARS)) * rng.lognormal(0, 0.08, len(YEARS))
    recruits = MEAN_RECRUITS * rng.lognormal(-(SIGMA**2) / 2, SIGMA, len(YEARS))
    run = assessment.output(effort, recruits, rng)
    run["info"] |= {"units.landings": "1000 lb whole", "rec.model": "Mean"}
    run["parms"] |= {"Mean.R0": recruits.mean(), "R.sigma.par": SIGMA, "rec.lag": 0}
    run["a.series"]["wgt.klb"] = THOUSAND_POUNDS
    return run


def write(folder: Path, rng: Generator) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "stock.rdat").write_bytes(f"{assessment.as_r(overfished_stock(rng))}\n".encode())

    # Observers measure to the half inch below. A tenth of the releases are of legal size.
    parts = []
    for state in ("NC", "SC"):
        lengths = np.where(
            rng.random(600) < 0.9, 11 - rng.gamma(2, 0.7, 600), rng.normal(13.5, 1.5, 600)
        )
        counts = pd.Series(np.floor(2 * lengths.clip(4)) / 2).value_counts().sort_index()
        parts.append(
            pd.DataFrame({"state": state, "length": counts.index, "fish": counts.to_numpy()})
        )
    save(pd.concat(parts), folder / "release_lengths.csv")
