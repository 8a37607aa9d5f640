"""The list that NOAA's VPA program writes for R. It has no reference points."""

import re

import numpy as np
import pandas as pd

from fishmemo.errors import UserError
from fishmemo.inputs.fishery.outputs.assessment import (
    Assessment,
    AtAge,
    fitted,
    reference_points,
    removals,
    stacked,
)
from fishmemo.inputs.fishery.outputs.r_lists import Contents


def from_vpa(contents: Contents) -> Assessment:
    """Its numbers run a year past its F, and that year is left out."""
    f, numbers = contents.by_age("fcalc"), contents.by_age("stocknumbers")
    ages = next(filter(None, (re.fullmatch(r"avgf(\d+)_(\d+)", x) for x in contents.entries)), None)
    if not ages:
        raise UserError(f'{contents.path}: expected the mean F of some ages, such as "avgf4_5"')
    series = {
        "ssb": contents.table("ssb").sum(axis=1, skipna=False),
        "f": contents.table(ages[0])["avgf"],
        "recruits": numbers.iloc[:, 0],
        "spr": np.nan,
    }
    found = Assessment(
        contents.path,
        "NOAA's VPA",
        pd.DataFrame(series).reindex(f.index),
        {"ssb": "", "recruits": "", "f": f"averaged over ages {ages[1]} to {ages[2]}"},
        reference_points({}),
        numbers=numbers,
    )
    if contents.has("catchbiomass"):
        catch = contents.table("catchbiomass").sum(axis=1)
        found.removals = removals({("All fleets", "catch"): catch}, f.index)
    _indices(found, contents)
    time = contents.entries.get("mspawn", np.nan)
    if time == contents.entries.get("fspawn"):
        output = contents.by_age("maturity") * contents.by_age("spstockwt")
        found.set_rates(AtAge(f, contents.by_age("natmort"), output, time, {}))
    else:
        found.lacking = "different shares of F and of natural mortality come before spawning"
    return found


def _indices(found: Assessment, contents: Contents) -> None:
    observed, predicted = contents.by_age("surveyobs"), contents.by_age("surveyprd")
    fits = []
    for number, values in observed.items():
        spread = np.sqrt((np.log(values / predicted[number]).where(values > 0) ** 2).mean())
        fits.append(fitted(f"Index {number}", values.index, values, predicted[number], spread))
    found.indices, found.has_index_errors = stacked(fits), False
