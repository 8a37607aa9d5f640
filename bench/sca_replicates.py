"""Bias and interval coverage of the catch-at-age model, over simulated data sets.

`python bench/sca_replicates.py [REPLICATES]`
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from fishmemo.analyses.catch_at_age import fitted
from fishmemo.inputs.fishery.sca_folder import Folder
from fishmemo.inputs.fishery.sca_tables import read_tables
from fishmemo.inputs.yaml_file import read_mapping
from fishmemo.models.sca.engine import Model

ROOT = Path(__file__).parent.parent


def main(replicates: int) -> None:
    sys.path.append(str(ROOT / "data" / "synthetic"))
    from generators import sca

    given, found = read_mapping(ROOT / "params/example/sca-fit.yaml"), []
    names = ("fleets", "indices", "tagged_fleets", "spawning_time", "report_ages")
    for seed in range(replicates):
        with TemporaryDirectory() as name:
            folder = Folder(Path(name))
            sca.write(folder.path, np.random.default_rng([7, seed]))
            fit = Model(read_tables(folder, *(given[x] for x in names))).fit()
            if fit.converged:
                found.append(fitted.estimates(fit, 0.95, folder.read("truth")))
    table = pd.concat(found, ignore_index=True)
    table["bias"] = table["estimate"] / table["truth"] - 1
    table["coverage"] = table["truth"].between(table["lower"], table["upper"])
    spans = {"all years": table, "last year": table[table["year"] == table["year"].max()]}
    means = {
        x: rows.groupby("quantity", sort=False)[["bias", "coverage"]].mean()
        for x, rows in spans.items()
    }
    print(f"{len(found)} of {replicates} fits converged")
    print(pd.concat(means, axis=1).map("{:.1%}".format))


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 200)
