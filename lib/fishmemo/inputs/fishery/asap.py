"""An ASAP 3 input file as a specification. One that needs more than the model has is refused."""

from pathlib import Path

import numpy as np
import pandas as pd

from fishmemo.errors import UserError
from fishmemo.inputs.fishery.asap_file import AsapFile, read_asap_file
from fishmemo.models.sca.specification import (
    CATCH,
    INDICES,
    PENALTIES,
    Gear,
    Offsets,
    Selectivity,
    Setting,
    Specification,
)

# ASAP gives this CV to a value that has none, which leaves it almost no weight.
_NO_CV = 100.0
_MUST_BE_ZERO = {
    "Use Likelihood Constants": "likelihood constants",
    "Discards Data": "discards",
    "Release Proportion": "discards",
    "Lambda for Total Discards": "discards",
    "Lambda for F Mult in First Year": "a prior on the first year's F",
    "Lambda for F Mult Deviations": "a penalty on changes in F",
    "Lambda for N in 1st Year Deviations": "a prior on the first year's numbers",
    "Lambda for Catchability in First Year": "a prior on catchability",
    "Lambda for Deviation from Unexploited Stock Size": "a prior on the unexploited stock",
    "Ignore Guesses": "ignoring the guesses",
    "Do Projections": "projections",
    "Do MCMC": "MCMC",
}
_MUST_BE_ESTIMATED = (
    "F Mult in 1st Year",
    "F Mult Deviations",
    "Recruitment Deviations",
    "N in 1st Year",
    "Catchability in 1st Year",
    "Stock Recruitment Relationship",
)


def read_asap(path: Path) -> Specification:
    """The model and data of an ASAP 3 `.dat` file. Indices that it does not use are left out."""
    file = read_asap_file(path)
    _refuse_unsupported(file)
    _check(file)
    v = file.values
    years = pd.RangeIndex(int(v["Number of Years"]), name="year") + int(v["First Year"])
    fleet_count, index_count = len(v["Fleet Start Age"]), len(v["Use Index"])
    names = [f"Fleet {n + 1}" for n in range(fleet_count)] + [
        f"Index {n + 1}" for n in range(index_count)
    ]
    if len(set(filter(None, file.names))) == len(file.names) == len(names):
        names = file.names
    curves: dict[str, Selectivity] = {}
    fleets = tuple(_fleet(file, n, names[n], curves) for n in range(fleet_count))
    used = np.flatnonzero(v["Use Index"]).tolist()
    indices = tuple(_index(file, n, names[fleet_count + n], fleets, curves) for n in used)
    weights = {(CATCH, x.name): w for x, w in zip(fleets, v["Lambda for Total Catch"], strict=True)}
    weights |= {
        (INDICES, x.name): w for x, w in zip(indices, v["Lambdas by Index"][used], strict=True)
    }
    penalty = float(v["Lambda for Recruitment Deviations"])
    catch_weight, _, spawning_weight, _ = (_weights(file, x) for x in v["Weight Pointers"][-4:])
    low, high = v["Age Range for Average F"].astype(int)
    return Specification(
        years=years,
        ages=pd.RangeIndex(1, int(v["Number of Ages"]) + 1, name="age"),
        natural_mortality=v["Natural Mortality"],
        reproduction=v["Maturity"] * (1 if v["Fecundity Option"] else spawning_weight),
        catch_weight=catch_weight,
        spawning_time=float(v["Fraction of Year before Spawning"]),
        report_ages=range(low - 1, high),
        selectivities=curves,
        fleets=fleets,
        indices=indices,
        recruitment_cv=_cv(v["Recruitment CV"]) if penalty else None,
        offsets=Offsets(catch=1e-5, index=0, observed_share=0, predicted_share=1e-15),
        most_f=float(v["Maximum F"]),
        weights=weights | {(PENALTIES, "Recruitment"): penalty},
    )


def _refuse_unsupported(file: AsapFile) -> None:
    v = file.values
    own = (v["Use Index"] == 1) & (v["Index Link to Fleet"] <= 0)
    found = [(name, what) for name, what in _MUST_BE_ZERO.items() if v[name].any()]
    found += [
        (f"Phase for {x}", "holding this fixed")
        for x in _MUST_BE_ESTIMATED
        if v[f"Phase for {x}"] <= 0
    ]
    others = {
        "Selectivity Options": (3 in v["Selectivity Options"], "double logistic selectivity"),
        "Index Selectivity Options": (
            3 in v["Index Selectivity Options"][own],
            "double logistic selectivity",
        ),
        "Average F Report Option": (v["Average F Report Option"] != 1, "a weighted mean of F"),
        "Phase for Catchability Deviations": (
            v["Phase for Catchability Deviations"] > 0,
            "catchability that varies",
        ),
        "Phase for Steepness": (v["Phase for Steepness"] > 0, "estimating steepness"),
        "Initial Steepness": (
            v["Initial Steepness"] != 1 and v["Lambda for Recruitment Deviations"] != 0,
            "a recruitment penalty with steepness other than 1",
        ),
        "Fleet Directed Flag": (
            (v["Fleet Directed Flag"] != 1).any(),
            "a fleet that is not directed",
        ),
    }
    found += [(name, what) for name, (used, what) in others.items() if used]
    if found:
        found.sort(key=lambda item: file.lines[item[0]])
        raise UserError(
            "\n".join(
                str(file.error(name, f"fishmemo does not support {what}")) for name, what in found
            )
        )


def _check(file: AsapFile) -> None:
    v = file.values
    ages, matrices = int(v["Number of Ages"]), int(v["Number of Weight Matrices"])
    choices = {
        "Fecundity Option": (0, 1),
        "Weight Pointers": (1, matrices),
        "Index Weight Matrix": (1, matrices),
        "Selectivity Block Assignment": (1, int(v["Number of Selectivity Blocks"])),
        "Index Link to Fleet": (-1, int(v["Number of Fleets"])),
        **dict.fromkeys(["Selectivity Options", "Index Selectivity Options"], (1, 3)),
        **dict.fromkeys(["Aggregate Index Units", "Age Proportion Index Units"], (1, 2)),
        **dict.fromkeys(["Estimate Proportion", "Use Index"], (0, 1)),
        **dict.fromkeys(
            ["Age Range for Average F", "Fleet Start Age", "Index Start Age"], (1, ages)
        ),
        **dict.fromkeys(["Fleet End Age", "Index End Age"], (1, ages)),
    }
    for name, (low, high) in choices.items():
        file.require(
            name, np.isin(v[name], range(low, high + 1)), f"whole numbers from {low} to {high}"
        )
    for gear in ("Fleet", "Index"):
        file.require(
            f"{gear} End Age",
            v[f"{gear} End Age"] >= v[f"{gear} Start Age"],
            "no less than the start age",
        )
    file.require(
        "Age Range for Average F",
        np.diff(v["Age Range for Average F"]) >= 0,
        "the younger age first",
    )
    for name in ("Natural Mortality", "Maximum F"):
        file.require(name, v[name] > 0, "values above 0")
    for name in v:
        if name.startswith("Lambda") or name in (
            "Maturity",
            "Weights at Age",
            "Catch Data",
            "Catch Effective Sample Size",
        ):
            file.require(name, v[name] >= 0, "no value below 0")
    time, month = v["Fraction of Year before Spawning"], v["Index Month"]
    file.require("Fraction of Year before Spawning", 0 <= time <= 1, "a share from 0 to 1")
    file.require("Index Month", (month == -1) | ((month >= 1) & (month <= 13)), "a month, or -1")


def _cv(values: np.ndarray) -> np.ndarray:
    return np.where(values > 0, values, _NO_CV)


def _weights(file: AsapFile, pointer: float) -> np.ndarray:
    return file.values["Weights at Age"][int(pointer) - 1]


def _selectivity(file: AsapFile, kind: str, place: int) -> Selectivity:
    name, by_age = f"{kind} Data", file.values[f"{kind} Options"][place] == 1
    rows = file.values[name][place][:-6] if by_age else file.values[name][place][-6:-4]
    file.require(name, (rows[:, 0] >= 0) & (rows[:, 2] >= 0), "no guess or lambda below 0")
    needed = ((rows[:, 1] > 0) & (rows[:, 2] > 0)) | (not by_age)
    file.require(name, rows[needed, 0] > 0, "a guess above 0 for a prior or a logistic curve")
    settings = (
        Setting(guess, phase > 0, weight, float(_cv(cv))) for guess, phase, weight, cv in rows
    )
    return Selectivity("by_age" if by_age else "logistic", tuple(settings))


def _composition(
    file: AsapFile, name: str, amounts: np.ndarray, sizes: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    sums = amounts.sum(axis=1)
    sizes = np.where(sums > 0, sizes.clip(min=0), 0)
    file.require(name, amounts[sizes > 0] >= 0, "no amount at age below 0 in a year that is used")
    return amounts / np.where(sums > 0, sums, 1)[:, None], sizes


def _fleet(file: AsapFile, place: int, name: str, curves: dict[str, Selectivity]) -> Gear:
    v = file.values
    blocks = v["Selectivity Block Assignment"][place].astype(int)
    curves |= {
        f"Block {n}": _selectivity(file, "Selectivity", n - 1) for n in dict.fromkeys(blocks)
    }
    ages = range(int(v["Fleet Start Age"][place]) - 1, int(v["Fleet End Age"][place]))
    data = v["Catch Data"][place]
    sizes = v["Catch Effective Sample Size"][:, place] * (data[:, -1] > 0)
    return Gear(
        name,
        data[:, -1],
        _cv(v["Catch Total CV"][:, place]),
        tuple(f"Block {n}" for n in blocks),
        ages,
        *_composition(file, "Catch Data", data[:, ages], sizes),
        total_weights=_weights(file, v["Weight Pointers"][2 * place]),
    )


def _index(
    file: AsapFile, place: int, name: str, fleets: tuple[Gear, ...], curves: dict[str, Selectivity]
) -> Gear:
    v = file.values
    data, link, month = (
        v["Index Data"][place],
        int(v["Index Link to Fleet"][place]),
        v["Index Month"][place],
    )
    known = data[:, 1] > 0
    file.require("Index Data", known.any(), f"a value above 0 for {name}, which is in use")
    years = v["First Year"] + np.arange(len(data))
    file.require("Index Data", (data[:, 0] == years)[known], f"the years of {name} in order")
    if link <= 0:
        curves[f"Index {name}"] = _selectivity(file, "Index Selectivity", place)
    ages = range(int(v["Index Start Age"][place]) - 1, int(v["Index End Age"][place]))
    weights = _weights(file, v["Index Weight Matrix"][place])
    sizes = data[:, -1] * known * v["Estimate Proportion"][place]
    return Gear(
        name,
        np.where(known, data[:, 1], np.nan),
        _cv(data[:, 2]),
        fleets[link - 1].curves if link > 0 else (f"Index {name}",) * len(data),
        ages,
        *_composition(file, "Index Data", data[:, 3:-1][:, ages], sizes),
        total_weights=weights if v["Aggregate Index Units"][place] == 1 else None,
        share_weights=weights if v["Age Proportion Index Units"][place] == 1 else None,
        timing=None if month == -1 else (month - 1) / 12,
    )
