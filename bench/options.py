"""Five years of survey files as large as NOAA's, and a thousand options to try on them."""

from pathlib import Path

import pandas as pd
from scaling import SYNTHETIC, renamed

from fishmemo.analyses.harvest.comparison import Comparison
from fishmemo.analyses.harvest.estimates import Estimator
from fishmemo.analyses.harvest.options import combinations
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.analyses.harvest.sizes import Weighing
from fishmemo.analyses.harvest.target import Target
from fishmemo.inputs.fishery.trips import Records, Selection, read_trips

# A year has about 100,000 interviews on all coasts, and a common species is in 4,000 of them.
COPIES, WITH_SPECIES = 120, 12
# NOAA's trip, catch and size files have about this many columns.
WIDTHS = {"trip": 78, "catch": 45, "size": 25}


def write_years(folder: Path) -> None:
    for path in SYNTHETIC.glob("mrip/*.csv"):
        table = pd.read_csv(path, dtype=str, keep_default_na=False)
        ids = [x for x in ("ID_CODE", "PRT_CODE", "LEADER", "PSU_ID") if x in table]
        spare = {f"X{n}": "12" for n in range(WIDTHS[path.name.split("_")[0]] - table.shape[1])}
        other = table.replace("AMBER GRUNT", "OTHER GRUNT")
        copies = (
            (table if n < WITH_SPECIES else other).assign(**{x: renamed(table[x], n) for x in ids})
            for n in range(COPIES)
        )
        text = pd.concat(copies).assign(**spare).to_csv(index=False)
        for year in map(str, (2008, 2012, 2016, 2020, 2024)):
            (folder / path.name.replace("2024", year)).write_text(text.replace("2024", year))


def read(folder: Path) -> Records:
    return read_trips([folder], Selection("amber grunt"), length_unit="in")


def compare(records: Records) -> pd.DataFrame:
    """All that the memorandum works out for each option, with intervals by mode and wave."""
    closures = ["Jan 1 to Feb 28", "Mar 1 to Apr 30", "Jul 1 to Jul 31", "Nov 1 to Dec 31"]
    options = combinations([1, 2, 3, 4], [12, 13, 14, 15], [18], closures, "in", [6, 8, 10])
    assert len(options) == 1000
    estimator = Estimator(Replay(records, None, Weighing({"a": 0.000542, "b": 3})), 0.25, 0.95, 0.3)
    return Comparison(estimator, Target(estimator.status_quo().loc["all"], 0.5)).of_options(options)
