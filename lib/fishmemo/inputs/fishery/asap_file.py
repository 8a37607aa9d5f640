"""The numbers of an ASAP 3 input file, each under its name. The format is a stream of numbers."""

from dataclasses import dataclass
from math import prod
from pathlib import Path

import numpy as np

from fishmemo.errors import UserError
from fishmemo.inputs.text import decode, read_bytes

_TEST_VALUE = -23456


@dataclass
class AsapFile:
    """A file's `values` by name, the line on which each starts, and the names in its comments."""

    path: Path
    values: dict[str, np.ndarray]
    lines: dict[str, int]
    names: list[str]

    def error(self, name: str, problem: str) -> UserError:
        return UserError(f'{self.path}, line {self.lines[name]}, "{name}": {problem}')

    def require(self, name: str, good: object, expected: str) -> None:
        """Raise an error unless all of `good` is true."""
        if not np.all(np.asarray(good)):
            raise self.error(name, f"expected {expected}")


def read_asap_file(path: Path) -> AsapFile:
    """Every value up to the test value, which shows that none was missed."""
    text = decode(read_bytes(path), str(path)).splitlines()
    fields = [line.partition("#")[0].split() for line in text]
    words, ends = [x for line in fields for x in line], np.cumsum([len(x) for x in fields])
    names = [line.strip()[2:].strip() for line in text if line.strip().startswith("#$")]
    file, place = AsapFile(path, {}, {}, names), 0

    def take(name: str, *shape: int) -> np.ndarray:
        nonlocal place
        some = words[place : place + prod(shape)]
        if len(some) < prod(shape):
            raise UserError(f'{path}: the file ends within "{name}". Is it a whole ASAP 3 file?')
        lines = 1 + ends.searchsorted(np.arange(place, place + max(1, len(some))), "right")
        place, file.lines[name] = place + len(some), int(lines[0])
        numbers = np.array([*map(_number, some)])
        for bad in np.flatnonzero(~np.isfinite(numbers))[:1]:
            raise UserError(
                f'{path}, line {lines[bad]}, "{name}": expected a number, found "{some[bad][:40]}"'
            )
        file.values[name] = numbers.reshape(shape)
        return file.values[name]

    def count(name: str, least: int = 1) -> int:
        value = take(name)
        file.require(name, value % 1 == 0 and value >= least, f"a whole number of at least {least}")
        return int(value)

    years, first, ages = (
        count("Number of Years", 3),
        count("First Year", 0),
        count("Number of Ages", 2),
    )
    fleets, blocks = count("Number of Fleets"), count("Number of Selectivity Blocks")
    indices = count("Number of Indices")
    take("Natural Mortality", years, ages)
    take("Fecundity Option")
    take("Fraction of Year before Spawning")
    take("Maturity", years, ages)
    take("Weights at Age", count("Number of Weight Matrices"), years, ages)
    for names_, shape in _layout(years, ages, fleets, blocks, indices):
        for name in names_.split("; "):
            take(name, *shape)
    take("Projection Data", max(0, int(take("Final Year in Projection")) - first - years + 1), 5)
    take("Do MCMC")
    take("MCMC and Export Options", 8)
    if take("Test Value") != _TEST_VALUE:
        raise file.error(
            "Test Value", f"expected {_TEST_VALUE}. A value above is missing or extra."
        )
    return file


def _number(word: str) -> float:
    try:
        return float(word)
    except ValueError:
        return np.nan


def _layout(
    years: int, ages: int, fleets: int, blocks: int, indices: int
) -> list[tuple[str, tuple[int, ...]]]:
    """The middle of the file: runs of values that have one shape."""
    return [
        ("Weight Pointers", (2 * fleets + 4,)),
        ("Selectivity Block Assignment", (fleets, years)),
        ("Selectivity Options", (blocks,)),
        ("Selectivity Data", (blocks, ages + 6, 4)),
        ("Fleet Start Age; Fleet End Age", (fleets,)),
        ("Age Range for Average F", (2,)),
        ("Average F Report Option; Use Likelihood Constants", ()),
        ("Release Mortality", (fleets,)),
        ("Catch Data; Discards Data", (fleets, years, ages + 1)),
        ("Release Proportion", (fleets, years, ages)),
        ("Aggregate Index Units; Age Proportion Index Units; Index Weight Matrix", (indices,)),
        ("Index Month; Index Link to Fleet; Index Selectivity Options", (indices,)),
        ("Index Start Age; Index End Age; Estimate Proportion; Use Index", (indices,)),
        ("Index Selectivity Data", (indices, ages + 6, 4)),
        ("Index Data", (indices, years, ages + 4)),
        ("Phase for F Mult in 1st Year; Phase for F Mult Deviations", ()),
        ("Phase for Recruitment Deviations; Phase for N in 1st Year", ()),
        ("Phase for Catchability in 1st Year; Phase for Catchability Deviations", ()),
        ("Phase for Stock Recruitment Relationship; Phase for Steepness", ()),
        ("Recruitment CV", (years,)),
        ("Lambdas by Index", (indices,)),
        ("Lambda for Total Catch; Lambda for Total Discards", (fleets,)),
        ("Catch Total CV; Discard Total CV", (years, fleets)),
        ("Catch Effective Sample Size; Discard Effective Sample Size", (years, fleets)),
        ("Lambda for F Mult in First Year; CV for F Mult in First Year", (fleets,)),
        ("Lambda for F Mult Deviations; CV for F Mult Deviations", (fleets,)),
        ("Lambda for N in 1st Year Deviations; CV for N in 1st Year Deviations", ()),
        ("Lambda for Recruitment Deviations", ()),
        ("Lambda for Catchability in First Year; CV for Catchability in First Year", (indices,)),
        ("Lambda for Catchability Deviations; CV for Catchability Deviations", (indices,)),
        ("Lambda for Deviation from Initial Steepness; CV for Steepness", ()),
        ("Lambda for Deviation from Unexploited Stock Size; CV for Unexploited Stock Size", ()),
        ("NAA Deviations Flag", ()),
        ("Initial Numbers at Age", (ages,)),
        ("Initial F Mult", (fleets,)),
        ("Initial Catchability", (indices,)),
        ("Stock Recruitment Flag; Initial Unexploited Stock; Initial Steepness", ()),
        ("Maximum F; Ignore Guesses; Do Projections", ()),
        ("Fleet Directed Flag", (fleets,)),
    ]
