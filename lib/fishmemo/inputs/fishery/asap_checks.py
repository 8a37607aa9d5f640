"""What an ASAP 3 input file must hold, and what of it the model cannot do."""

from typing import Any

import numpy as np

from fishmemo.errors import UserError
from fishmemo.inputs.fishery.asap_file import AsapFile


def check(file: AsapFile) -> None:
    """Raise one error that lists every value that is wrong or unsupported."""
    v = file.values
    ages, matrices = int(v["Number of Ages"]), int(v["Number of Weight Matrices"])
    used = v["Use Index"] == 1
    own, fitted = used & (v["Index Link to Fleet"] <= 0), used & (v["Estimate Proportion"] == 1)
    every = slice(None)
    choices: dict[str, tuple[int, Any, Any]] = {
        "Weight Pointers": (1, matrices, every),
        "Index Weight Matrix": (1, matrices, used),
        "Selectivity Block Assignment": (1, v["Number of Selectivity Blocks"], every),
        "Index Link to Fleet": (1, v["Number of Fleets"], used & ~own),
        "Selectivity Options": (1, 3, every),
        "Index Selectivity Options": (1, 3, own),
        "Aggregate Index Units": (1, 2, used),
        "Age Proportion Index Units": (1, 2, fitted),
        **dict.fromkeys(["Fecundity Option", "Estimate Proportion", "Use Index"], (0, 1, every)),
        **dict.fromkeys(
            ["Age Range for Average F", "Fleet Start Age", "Fleet End Age"], (1, ages, every)
        ),
        **dict.fromkeys(["Index Start Age", "Index End Age"], (1, ages, used)),
        "Average F Report Option": (1, 3, every),
    }
    if v["Lambda for N in 1st Year Deviations"]:
        choices["NAA Deviations Flag"] = (1, 2, every)
    rules = [
        (
            name,
            np.isin(np.atleast_1d(v[name])[some], range(low, int(high) + 1)),
            f"whole numbers from {low} to {high:g}",
        )
        for name, (low, high, some) in choices.items()
    ]
    for gear, some in (("Fleet", every), ("Index", used)):
        in_order = (v[f"{gear} End Age"] >= v[f"{gear} Start Age"])[some]
        rules.append((f"{gear} End Age", in_order, "no less than the start age"))
    rules.append(
        (
            "Age Range for Average F",
            np.diff(v["Age Range for Average F"]) >= 0,
            "the younger age first",
        )
    )
    rules += [(x, v[x] > 0, "values above 0") for x in ("Natural Mortality", "Maximum F")]
    amounts = ("Lambda", "Maturity", "Weights at Age", "Catch Effective", "Discard Effective")
    rules += [(x, v[x] >= 0, "no value below 0") for x in v if x.startswith(amounts)]
    rules += [(x, v[x][..., -1] >= 0, "no total below 0") for x in ("Catch Data", "Discards Data")]
    shares = ["Fraction of Year before Spawning", "Release Proportion"]
    if v["Release Proportion"].any():
        shares.append("Release Mortality")
    rules += [(x, (v[x] >= 0) & (v[x] <= 1), "shares from 0 to 1") for x in shares]
    if v["Lambda for Recruitment Deviations"] or v["Lambda for N in 1st Year Deviations"]:
        steep = 0.2 < v["Initial Steepness"] <= 1
        rules.append(("Initial Steepness", steep, "a value above 0.2, up to 1"))
    # A guess matters only as a fixed value, or as the middle of a prior.
    for name, phase, weight, some in (
        ("Initial F Mult", "F Mult in 1st Year", "F Mult in First Year", every),
        ("Initial Catchability", "Catchability in 1st Year", "Catchability in First Year", used),
        ("Initial Numbers at Age", "N in 1st Year", "N in 1st Year Deviations", every),
        (
            "Initial Unexploited Stock",
            "Stock Recruitment Relationship",
            "Deviation from Unexploited Stock Size",
            every,
        ),
    ):
        needed = (v[f"Phase for {phase}"] <= 0) | (v[f"Lambda for {weight}"] > 0)
        rules.append((name, np.atleast_1d((v[name] > 0) | ~needed)[some], "guesses above 0"))
    found = [(name, f"expected {words}") for name, good, words in rules if not np.all(good)]
    if v["Ignore Guesses"]:
        found.append(
            ("Ignore Guesses", "fishmemo does not support ignoring the guesses. Set it to 0.")
        )
    if found:
        found.sort(key=lambda item: file.lines[item[0]])
        raise UserError("\n".join(str(file.error(*item)) for item in found))
