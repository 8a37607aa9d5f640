"""A catch-at-age specification from a folder of tidy tables and the settings of each gear."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Literal, NotRequired

import numpy as np
import pandas as pd
from typing_extensions import TypedDict

from fishmemo.errors import ParameterError, UserError
from fishmemo.inputs.columns import matched, name_key
from fishmemo.inputs.fishery.at_age import refuse_gaps
from fishmemo.inputs.fishery.sca_folder import Folder
from fishmemo.models.sca.specification import (
    LINKED_AGES,
    Gear,
    Selectivity,
    Setting,
    Specification,
    Tags,
)
from fishmemo.parameters import Share


class GearSettings(TypedDict):
    """How a fleet or an index meets the stock.

    `selectivity` is a form, or a list of fixed values at age for each block. `blocks` are their
    first years. With `by_age`, selectivity is 1 at `full_age`. `timing` is an index's share of the
    year, or null for the year's mean.
    """

    selectivity: NotRequired[Literal["linked", "by_age", "logistic", "flat"] | list[list[Share]]]
    blocks: NotRequired[list[int]]
    full_age: NotRequired[int]
    ages: NotRequired[tuple[int, int]]
    unit: NotRequired[Literal["fish", "weight"]]
    timing: NotRequired[Share | None]


def read_tables(
    folder: Folder,
    fleets: Mapping[str, GearSettings],
    indices: Mapping[str, GearSettings],
    tagged_fleets: Sequence[str],
    spawning_time: float,
    report_ages: tuple[int, int] | None,
) -> Specification:
    """The model and its data. Every fleet and index in the tables needs its settings."""
    biology = folder.biology()
    tables = {name: folder.read(name) for name in ("catch", "indices", "compositions", "tags")}
    years = pd.RangeIndex(
        tables["catch"]["year"].min(), tables["catch"]["year"].max() + 1, name="year"
    )
    if len(years) < 3 or len(biology) < 2 or not biology["maturity"].any():
        raise UserError(
            f"{folder.path}: expected at least three years, two ages and some mature fish"
        )
    if shared := set(map(name_key, fleets)) & set(map(name_key, indices)):
        raise ParameterError(f'parameters "fleets" and "indices": both have "{min(shared)}"')
    named = {
        "catch": fleets,
        "indices": indices,
        "compositions": {**fleets, **indices},
        "tags": fleets,
    }
    for name, table in tables.items():
        column = table.columns[0]
        given = table[column].fillna("")
        table[column] = _respelled(given, named[name])
        folder.refuse(
            name,
            table[column].isna() & ((given != "") | (name != "tags")),
            column,
            "the parameter file has no settings for this",
        )
        folder.refuse(name, ~table["year"].isin(years), "year", "expected a year that has a catch")
        if "age" in table:
            folder.refuse(
                name,
                table["age"].notna() & ~table["age"].isin(biology.index),
                "age",
                "expected one of the model's ages",
            )
    builder = _Builder(folder, tables, years, biology)
    by_year = {name: np.tile(column, (len(years), 1)) for name, column in biology.items()}
    return Specification(
        years=years,
        ages=biology.index,
        natural_mortality=by_year["natural_mortality"],
        reproduction=by_year["weight"] * by_year["maturity"],
        catch_weight=by_year["weight"],
        spawning_time=spawning_time,
        report_ages=builder.places(report_ages, "report_ages"),
        fleets=tuple(builder.gear("catch", *item) for item in fleets.items()),
        indices=tuple(builder.gear("indices", *item) for item in indices.items()),
        selectivities=builder.curves,
        tags=builder.tags(tagged_fleets, fleets),
    )


def _respelled(names: pd.Series, known: Iterable[str]) -> pd.Series:
    return names.map(name_key).map({name_key(name): name for name in known})


class _Builder:
    def __init__(
        self,
        folder: Folder,
        tables: Mapping[str, pd.DataFrame],
        years: pd.Index,
        biology: pd.DataFrame,
    ) -> None:
        self.folder, self.tables, self.years, self.ages = folder, tables, years, biology.index
        self.weights = np.tile(biology["weight"], (len(years), 1))
        self.curves: dict[str, Selectivity] = {}

    def places(self, ages: tuple[int, int] | None, parameter: str) -> range:
        low, high = ages or (self.ages[0], self.ages[-1])
        if not self.ages[0] <= low <= high <= self.ages[-1]:
            raise ParameterError(
                f'parameter "{parameter}": expected a first and last age from '
                f"{self.ages[0]} to {self.ages[-1]}"
            )
        return range(low - self.ages[0], high - self.ages[0] + 1)

    def gear(self, kind: str, name: str, settings: GearSettings) -> Gear:
        table, parameter = self.tables[kind], "fleets" if kind == "catch" else "indices"
        rows = table[table.iloc[:, 0] == name].set_index("year")
        if not rows.iloc[:, 1].any():
            raise ParameterError(
                f'parameter "{parameter}": {self.folder.file(kind)} has nothing for "{name}"'
            )
        if kind == "catch":
            refuse_gaps(rows.index, f"{self.folder.file(kind)}, {name}", "year", self.years)
        elif "timing" not in settings:
            raise ParameterError(f'parameter "indices": "{name}" needs its timing')
        rows, ages = rows.reindex(self.years), self.places(settings.get("ages"), parameter)
        default = "linked" if kind == "catch" else "flat"
        return Gear(
            name,
            rows.iloc[:, 1].to_numpy(dtype=float),
            rows["cv"].to_numpy(dtype=float),
            self._blocks(name, settings.get("selectivity", default), settings, ages, parameter),
            ages,
            *self._composition(name, self.ages[ages]),
            total_weights=self.weights if settings.get("unit") == "weight" else None,
            timing=settings.get("timing"),
        )

    def _composition(self, name: str, ages: pd.Index) -> tuple[np.ndarray, np.ndarray]:
        table = self.tables["compositions"]
        rows = table[table["gear"] == name]
        sizes = rows.groupby("year")["sample_size"]
        outside = ~rows["age"].isin(ages) & (rows["amount"] > 0)
        self.folder.refuse("compositions", outside, "age", "this is outside the gear's ages")
        self.folder.refuse(
            "compositions",
            rows["sample_size"] != sizes.transform("first"),
            "sample_size",
            "differs within the year",
        )
        for year, some in rows.groupby("year"):
            refuse_gaps(
                pd.Index(some["age"].astype(int)),
                f"{self.folder.file('compositions')}, {name} in {year}",
                "age",
                ages,
            )
        amounts = rows.pivot(index="year", columns="age", values="amount").reindex(
            index=self.years, columns=ages
        )
        amounts = amounts.astype(float).fillna(0).to_numpy()
        sums = amounts.sum(axis=1)
        size = sizes.first().reindex(self.years).to_numpy(dtype=float)
        return amounts / np.where(sums > 0, sums, 1)[:, None], np.where(sums > 0, size, 0)

    def _blocks(
        self,
        name: str,
        form: str | list[list[float]],
        settings: GearSettings,
        used: range,
        parameter: str,
    ) -> tuple[str, ...]:
        def error(problem: str) -> ParameterError:
            return ParameterError(f'parameter "{parameter}": "{name}" {problem}')

        firsts = settings.get("blocks", [self.years[0]])
        if (
            firsts != sorted(set(firsts))
            or firsts[:1] != [self.years[0]]
            or firsts[-1] > self.years[-1]
        ):
            raise error(
                f"needs blocks in order, from {self.years[0]} and to no later than {self.years[-1]}"
            )
        count = len(self.ages)
        if isinstance(form, list):
            if len(form) != len(firsts) or any(len(x) != count or not any(x) for x in form):
                raise error(
                    f"needs a selectivity with {count} ages for each of its {len(firsts)} blocks"
                )
            curves = [Selectivity("by_age", tuple(map(Setting, values))) for values in form]
        else:
            if form == "linked" and count <= LINKED_AGES:
                raise error(f"needs more than {LINKED_AGES} ages for a linked selectivity")
            if form == "by_age" and settings.get("full_age") not in self.ages[used]:
                raise error("needs a full_age among its ages, at which selectivity is 1")
            free = [
                n in used and age != settings.get("full_age") for n, age in enumerate(self.ages)
            ]
            by_age = tuple(
                Setting(0.5, True) if x else Setting(float(n in used)) for n, x in enumerate(free)
            )
            forms = {
                "linked": Selectivity("linked"),
                "flat": Selectivity("by_age", (Setting(1.0),) * count),
                "by_age": Selectivity("by_age", by_age),
                "logistic": Selectivity(
                    "logistic", (Setting(self.ages[count // 3], True), Setting(1.0, True))
                ),
            }
            curves = [forms[form]] * len(firsts)
        names = [f"{name} from {first}" for first in firsts]
        self.curves |= dict(zip(names, curves, strict=True))
        return tuple(names[n - 1] for n in np.searchsorted(firsts, self.years, side="right"))

    def tags(self, tagged: Sequence[str], fleets: Collection[str]) -> tuple[Tags, ...]:
        table = self.tables["tags"]
        pooled = [matched(name, fleets, "tagged_fleets", "fleets") for name in tagged or fleets]
        found = []
        for (fleet, age), rows in table.groupby(["fleet", "age"], dropna=False, sort=False):
            some, at = (
                (tuple(pooled) if pd.isna(fleet) else (fleet,)),
                None if pd.isna(age) else int(age),
            )
            title = ("Full F" if at is None else f"F at age {at}") + (
                "" if pd.isna(fleet) else f", {fleet}"
            )
            values = rows.set_index("year").reindex(self.years)
            found.append(Tags(title, some, at, values["f"].to_numpy(), values["cv"].to_numpy()))
        return tuple(found)
