"""An ASAP 3 input file as a specification."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.inputs.fishery.asap_checks import check
from fishmemo.inputs.fishery.asap_constants import constant
from fishmemo.inputs.fishery.asap_file import AsapFile, read_asap_file
from fishmemo.models.sca.specification import (
    CATCH,
    INDICES,
    PENALTIES,
    FirstNumbers,
    Gear,
    Offsets,
    Recruitment,
    Releases,
    Selectivity,
    Setting,
    Specification,
)

# ASAP gives this CV to a value that has none, which leaves it almost no weight.
_NO_CV = 100.0
# By the file's option: the form, and which of a block's rows hold its settings.
_FORMS: dict[int, Any] = {
    1: ("by_age", slice(-6)),
    2: ("logistic", slice(-6, -4)),
    3: ("double_logistic", slice(-4, None)),
}


def read_asap(path: Path, first_age: int = 1) -> Specification:
    """The model and data of an ASAP 3 `.dat` file. Indices that it does not use are left out.

    ASAP counts its ages from 1. `first_age` labels them, and changes no estimate.
    """
    file = read_asap_file(path)
    check(file)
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
    weights = {
        (INDICES, x.name): v["Lambdas by Index"][n] for n, x in zip(used, indices, strict=True)
    }
    for n, fleet in enumerate(fleets):
        weights[CATCH, fleet.name] = v["Lambda for Total Catch"][n]
        if fleet.releases:
            weights[CATCH, fleet.releases.dead.name] = v["Lambda for Total Discards"][n]
    deviates = bool(v["Phase for Recruitment Deviations"] > 0)
    penalty = float(v["Lambda for Recruitment Deviations"]) * deviates
    catch_weight, _, spawning_weight, january_weight = (
        _weights(file, x) for x in v["Weight Pointers"][-4:]
    )
    low, high = v["Age Range for Average F"].astype(int)
    count = int(v["Number of Ages"])
    spec = Specification(
        years=years,
        ages=pd.RangeIndex(first_age, first_age + count, name="age"),
        curve_ages=np.arange(1, count + 1),
        natural_mortality=v["Natural Mortality"],
        reproduction=v["Maturity"] * (1 if v["Fecundity Option"] else spawning_weight),
        catch_weight=catch_weight,
        spawning_time=float(v["Fraction of Year before Spawning"]),
        report_ages=range(low - 1, high),
        report_weights=(None, np.ones_like(january_weight), january_weight)[
            int(v["Average F Report Option"]) - 1
        ],
        selectivities=curves,
        fleets=fleets,
        indices=indices,
        recruitment_cv=_cv(v["Recruitment CV"]) if penalty else None,
        recruitment=Recruitment(
            _setting(
                file,
                "Initial Steepness",
                "Steepness",
                "Deviation from Initial Steepness",
                "Steepness",
            ),
            _setting(
                file,
                "Initial Unexploited Stock",
                "Stock Recruitment Relationship",
                "Deviation from Unexploited Stock Size",
                "Unexploited Stock Size",
            ),
            bool(v["Stock Recruitment Flag"] == 1),
            deviates,
            bool(v["Use Likelihood Constants"] == 1),
        ),
        first_numbers=FirstNumbers(
            v["Initial Numbers at Age"],
            _setting(file, None, "N in 1st Year", "N in 1st Year Deviations"),
            bool(v["NAA Deviations Flag"] == 1),
        ),
        offsets=Offsets(catch=1e-5, index=0, observed_share=0, predicted_share=1e-15),
        most_f=float(v["Maximum F"]),
        weights=weights | {(PENALTIES, "Recruitment"): penalty},
        cautions=tuple(_cautions(file, fleets)),
    )
    blocks = [n for n in range(len(v["Selectivity Options"])) if f"Block {n + 1}" not in curves]
    linked = [
        n
        for n in used
        if v["Index Link to Fleet"][n] > 0 and v["Index Selectivity Options"][n] in _FORMS
    ]
    unused = [_settings(file, "Selectivity", n) for n in blocks] + [
        _settings(file, "Index Selectivity", n) for n in linked
    ]
    return replace(spec, constant=constant(file, spec, unused))


def _cautions(file: AsapFile, fleets: tuple[Gear, ...]) -> Iterator[str]:
    v = file.values
    for name, what in (("Do MCMC", "MCMC"), ("Do Projections", "projections")):
        if v[name]:
            yield f"The file asks for {what}, which we do not run. That changes no estimate."
    if (v["Fleet Directed Flag"] != 1).any():
        yield (
            "The reference points scale every fleet's F, where ASAP holds that of a fleet that is "
            "not directed."
        )
    for fleet in fleets:
        if empty := int((fleet.total == 0).sum()):
            yield (
                f"{fleet.name} has no catch in {empty} of the years, so these estimates may differ "
                "from ASAP's. "
                "We let its F fall to nothing then. ASAP stops on its own bounds for F, and "
                "its whole stock can differ by a tenth or more."
            )


def _setting(
    file: AsapFile, guess: str | None, phase: str, weight: str, cv: str = "", place: Any = ()
) -> Setting:
    """From the ends of the file's headings. With no `guess`, the prior is on a ratio."""
    v = file.values
    value = float(v[guess][place]) if guess else 1.0
    if v[f"Phase for {phase}"] <= 0:
        return Setting(value)
    spread = _cv(v[f"CV for {cv or weight}"][place])
    return Setting(value, True, float(v[f"Lambda for {weight}"][place]), float(spread))


def _cv(values: np.ndarray) -> np.ndarray:
    return np.where(values > 0, values, _NO_CV)


def _weights(file: AsapFile, pointer: float) -> np.ndarray:
    return file.values["Weights at Age"][int(pointer) - 1]


def _settings(file: AsapFile, kind: str, place: int) -> Selectivity:
    form, rows = _FORMS[int(file.values[f"{kind} Options"][place])]
    found = file.values[f"{kind} Data"][place][rows]
    return Selectivity(
        form, tuple(Setting(x, phase > 0, w, float(_cv(cv))) for x, phase, w, cv in found)
    )


def _selectivity(file: AsapFile, kind: str, place: int) -> Selectivity:
    curve, name = _settings(file, kind, place), f"{kind} Data"
    for number, x in enumerate(curve.settings):
        file.require(
            name,
            x.weight >= 0 and (x.value >= 0 or x.free or curve.form != "by_age"),
            "no fixed selectivity or lambda below 0",
        )
        slope = curve.form != "by_age" and number % 2 and not x.free
        file.require(
            name,
            x.value > 0 or not (slope or (x.free and x.weight)),
            "a guess above 0 for a prior or a fixed slope",
        )
    return curve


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

    def gear(title: str, kind: str, heading: str, pointer: int, possible: np.ndarray) -> Gear:
        data = v[heading][place]
        sizes = (
            v[f"{kind} Effective Sample Size"][:, place]
            * (data[:, -1] > 0)
            * possible[:, ages].any(axis=1)
        )
        file.require(
            heading,
            data[sizes > 0][:, ages] >= 0,
            "no amount at age below 0 in a year that is used",
        )
        shares, sizes = _composition(file, heading, data[:, ages], sizes)
        return Gear(
            title,
            data[:, -1],
            _cv(v[f"{kind} Total CV"][:, place]),
            tuple(f"Block {n}" for n in blocks),
            ages,
            shares * possible[:, ages] if kind == "Discard" else shares,
            sizes,
            total_weights=_weights(file, v["Weight Pointers"][pointer]),
        )

    released, mortality = v["Release Proportion"][place], v["Release Mortality"][place]
    releases = None
    if released.any() or v["Lambda for Total Discards"][place]:
        dead = gear(
            f"{name}, discards", "Discard", "Discards Data", 2 * place + 1, released * mortality > 0
        )
        releases = Releases(released, mortality, dead)
    return replace(
        gear(name, "Catch", "Catch Data", 2 * place, released < 1),
        level=_setting(
            file, "Initial F Mult", "F Mult in 1st Year", "F Mult in First Year", place=place
        ),
        steps=_setting(file, None, "F Mult Deviations", "F Mult Deviations", place=place),
        releases=releases,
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
        level=_setting(
            file,
            "Initial Catchability",
            "Catchability in 1st Year",
            "Catchability in First Year",
            place=place,
        ),
        steps=_setting(
            file, None, "Catchability Deviations", "Catchability Deviations", place=place
        ),
    )
