"""The start of a projection, from the tables that an `sca_fit` memorandum saves."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from fishmemo.errors import UserError
from fishmemo.inputs.columns import YEAR, Column
from fishmemo.inputs.fishery.outputs.assessment import Assessment, reference_points
from fishmemo.inputs.fishery.stocks.start import Start, advanced
from fishmemo.inputs.table import read_table
from fishmemo.models.projection import Stock, solve

_AGE = Column("age", "whole")


def from_tables(folder: Path) -> Start:
    """The last year's F. A fleet with "release" or "discard" in its name lands nothing."""
    tables = folder / "tables" if (folder / "tables").is_dir() else folder

    def read(name: str, keys: list[Column], *values: str) -> pd.DataFrame:
        if not (path := tables / f"{name}.csv").is_file():
            raise UserError(f"{folder}: expected a built sca_fit memorandum, with {path.name}")
        rows = read_table(
            path, [*keys, *(Column(x, at_least=0) for x in values)], unique=[x.name for x in keys]
        )
        return rows.set_index([x.name for x in keys])

    biology = read("biology", [_AGE], "natural_mortality", "reproduction", "weight")
    series = read("time_series", [YEAR], "ssb", "f", "recruits")
    last = series.index[-1]
    past_numbers = read("numbers", [YEAR, _AGE], "n")["n"].unstack().loc[:last]
    numbers = past_numbers.loc[last]
    f = read("fishing-mortality", [YEAR, Column("fleet", "text"), _AGE], "f")["f"][last].unstack()
    f = f.drop(index=[x for x in f.index if x.casefold() == "total" and len(f) > 1])
    total = f.sum()
    z = total + biology["natural_mortality"]
    # The tables do not give the time of spawning, but the last spawning stock does.
    output = numbers * biology["reproduction"]
    time = solve(lambda x: output @ np.exp(-x * z), series["ssb"][last] * (1 - 1e-9), 1)
    if np.isnan(time) or z.hasnans or not total.any():
        raise UserError(f"{folder}: its tables do not fit together, or its last year has no F")
    discards = np.array([[bool(re.search("release|discard", x, re.I))] for x in f.index])
    each, weight = f.to_numpy() / total.max(), biology["weight"].to_numpy() * np.ones(f.shape)
    m, reproduction = (biology[x].to_numpy() for x in ("natural_mortality", "reproduction"))
    stock = Stock(m, reproduction, time, each * ~discards, each * discards, weight, weight)
    units = {"ssb": "", "recruits": "", "f": ""}
    run = Assessment(folder, "fishmemo's catch-at-age model", series, units, reference_points({}))
    first_age = int(biology.index[0])
    basis = "F on the most selected age"
    return Start(
        run,
        stock,
        list(f.index),
        advanced(stock, numbers, z),
        first_age,
        total.max(),
        basis,
        lag=first_age,
        past_numbers=past_numbers,
    )
