"""The stock and its fishery, from the files and parameters."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from fishmemo.analyses.bag_size.assessed import Assessed
from fishmemo.analyses.bag_size.parameters import Gear
from fishmemo.errors import ParameterError, UserError
from fishmemo.inputs.columns import matched, name_key
from fishmemo.inputs.fishery import at_age
from fishmemo.models.age_length import catch_index
from fishmemo.models.savings import split_by_gear
from fishmemo.parameters import Reading


@dataclass(frozen=True)
class Fishery:
    """Fishing mortality by age and gear, with what is needed to carry savings from length to age.

    Parameters
    ----------
    kinds
        For each gear, `recreational`, `released` or `commercial`.
    frequencies
        Catch by length class, in a column for each sample.
    samples
        For each gear that limits act on, its column of `frequencies`.
    nearest_ages
        Whether an age that a gear's lengths do not reach takes those of the nearest that they do.

    Attributes
    ----------
    f_by_gear, f_at_age
        F per year by age, for each gear and for all of them together.
    key
        The share of each age in each length class.

    Methods
    -------
    gears
        The names of the `recreational`, `released` or `commercial` gears.
    """

    f_by_gear: pd.DataFrame
    kinds: dict[str, str]
    frequencies: pd.DataFrame
    samples: dict[str, str]
    key: pd.DataFrame
    fish_aged: pd.Series | None
    nearest_ages: bool = False

    @property
    def lengths(self) -> pd.Index:
        return self.key.index

    @property
    def f_at_age(self) -> pd.Series:
        return self.f_by_gear.sum(axis=1)

    def gears(self, kind: str) -> list[str]:
        return [gear for gear, its_kind in self.kinds.items() if its_kind == kind]

    def samples_of(self, kind: str) -> list[str]:
        return list(dict.fromkeys(self.samples[gear] for gear in self.gears(kind)))

    def catch(self, gear: str) -> pd.DataFrame:
        found = catch_index(self.frequencies[self.samples[gear]], self.key)
        if self.nearest_ages:
            return found.loc[:, found.any()].reindex(columns=self.f_by_gear.index, method="nearest")
        return found

    def sample(self, name: str, parameter: str) -> str:
        """The column of the length frequencies that a parameter names."""
        return matched(name, list(self.frequencies.columns), parameter, "length frequencies")

    def with_samples(self, swaps: Mapping[str, str]) -> "Fishery":
        """The same fishery with some length frequencies in place of others."""
        name = "published_lengths"
        instead = {self.sample(old, name): self.sample(new, name) for old, new in swaps.items()}
        return replace(self, samples={g: instead.get(s, s) for g, s in self.samples.items()})


def read_fishery(
    fishing_mortality: Path | Assessed,
    length_frequency: Path,
    age_length_key: Path,
    gears: Mapping[str, Gear],
    reading: Reading | None = None,
) -> Fishery:
    """The three tables, checked against each other and against the description of the gears."""
    if isinstance(assessed := fishing_mortality, Assessed):
        f_by_gear = by_gear(assessed.f, gears, assessed.path)
    else:
        f_by_gear = by_gear(at_age.read_by_age(assessed, reading), gears, assessed)
    key, fish_aged = at_age.read_age_length_key(age_length_key, reading)
    table = at_age.read_length_frequency(length_frequency, reading)
    columns = [column for column in table.columns if column != "length"]
    samples = {
        name: matched(gear.get("lengths", name), columns, "gears", f"columns of {length_frequency}")
        for name, gear in gears.items()
        if gear["fishery"] != "released"
    }
    used = table[["length", *dict.fromkeys(samples.values())]]
    at_age.refuse_unaged(used, key, str(length_frequency), str(age_length_key))
    lengths = key.index.union(pd.Index(table["length"])).rename("length")
    fishery = Fishery(
        f_by_gear=f_by_gear,
        kinds={name: gear["fishery"] for name, gear in gears.items()},
        frequencies=table.set_index("length").reindex(lengths, fill_value=0.0),
        samples=samples,
        key=key.reindex(lengths, fill_value=0.0),
        fish_aged=None if fish_aged is None else fish_aged.reindex(lengths, fill_value=0),
        nearest_ages=isinstance(assessed, Assessed),
    )
    if not fishery.gears("recreational"):
        raise ParameterError('parameter "gears": no gear has "fishery: recreational"')
    for age in () if fishery.nearest_ages else f_by_gear.index.difference(key.columns):
        raise UserError(f"{age_length_key}: no column for age {age}, which is fished")
    for name, sample in samples.items():
        if not fishery.frequencies[sample].any():
            raise UserError(f'{length_frequency}, column "{sample}": no catch at any length')
        caught = fishery.catch(name).sum()
        for age in f_by_gear.index[(f_by_gear[name] > 0) & (caught[f_by_gear.index] == 0)]:
            raise UserError(
                f'{fishing_mortality}, column "{name}": age {age} is fished, but no length that '
                f"this gear catches has fish of that age in {age_length_key}"
            )
    return fishery


def by_gear(table: pd.DataFrame, gears: Mapping[str, Gear], path: Path) -> pd.DataFrame:
    totals = [column for column in table.columns if name_key(column) == "total"]
    columns = [column for column in table.columns if column not in totals]
    names = {matched(name, columns, "gears", f"columns of {path}"): name for name in gears}
    for column in columns:
        if column not in names:
            raise ParameterError(f'parameter "gears": nothing for the column "{column}" of {path}')
    if len(names) < len(gears):
        raise ParameterError('parameter "gears": two of the names differ only in case or spacing')
    catches = table[list(names)].rename(columns=names).rename_axis(columns="gear")
    if not totals:
        return catches
    for age in table.index[(table[totals[0]] > 0) & (catches.sum(axis=1) == 0)]:
        raise UserError(f"{path}: age {age} has a total F, but no catch to divide it by")
    return split_by_gear(table[totals[0]], catches)
