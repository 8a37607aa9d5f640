"""The lists that the Beaufort Assessment Model and ASAP write for R."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.errors import UserError
from fishmemo.inputs.fishery.outputs.assessment import (
    Assessment,
    AtAge,
    fitted,
    reference_points,
    removals,
    scaled,
    stacked,
)
from fishmemo.inputs.fishery.outputs.bam_criteria import set_criteria

# BAM's mark for a value that it lacks.
_MISSING = -99999


class Contents:
    """A list's entries, each of which must be there and of its kind if it is asked for."""

    def __init__(self, entries: Any, path: Path) -> None:
        self.entries, self.path = entries if isinstance(entries, dict) else {}, path

    def has(self, name: str) -> bool:
        return name in self.entries

    def get(self, name: str, kind: Any) -> Any:
        if not isinstance(found := self.entries.get(name), kind):
            raise UserError(f'{self.path}: "{name}" is missing, or is not what its program writes')
        return found

    def group(self, name: str) -> dict[str, Any]:
        return self.get(name, dict) if self.has(name) else {}

    def table(self, name: str) -> pd.DataFrame:
        found = self.get(name, pd.DataFrame).select_dtypes("number")
        return found.mask(found == _MISSING)

    def by_age(self, name: str) -> pd.DataFrame:
        return _named(self.table(name)) if self.has(name) else pd.DataFrame()


def _named(table: pd.DataFrame) -> pd.DataFrame:
    return table.rename_axis(index="year", columns="age")


def _every_year(values: Any, years: pd.Index) -> pd.DataFrame:
    """A matrix by year and age, or a vector by age that holds in every year."""
    if isinstance(values, pd.DataFrame):
        return _named(values.reindex(years))
    return _named(pd.DataFrame([values.to_numpy()] * len(years), years, values.index))


def _compositions(
    found: Assessment, pairs: Mapping[str, tuple[pd.DataFrame, pd.DataFrame, Any]], kind: str
) -> pd.DataFrame:
    """The fits to the mean of each composition. Shares at age are kept too."""
    means, shares = [], []
    for name, (observed, predicted, sizes) in pairs.items():
        size = pd.Series(sizes, observed.index)
        used = (observed.sum(axis=1) > 0) & (predicted.sum(axis=1) > 0) & ~(size <= 0)
        both = [x[used].div(x[used].sum(axis=1), axis=0) for x in (observed, predicted)]
        means.append(fitted(name, observed.index[used], *(x @ x.columns for x in both)))
        cells = pd.concat(
            [_named(x).stack() for x in both], axis=1, keys=["observed", "predicted"]
        ).reset_index()
        shares.append(
            cells.assign(component=name, size=cells["year"].map(size)).query(
                "predicted > 0 and size > 0"
            )
        )
    if kind == "age":
        found.shares = stacked(shares)
    return stacked(means)


def from_bam(contents: Contents) -> Assessment:
    """Its numbers and recruits run a year past its F, and that year is left out."""
    info, parms = contents.group("info"), contents.group("parms") | contents.group("spr.brps")
    every = contents.table("t.series")
    every = every.set_axis(pd.Index(every.get("year", every.index), dtype=int, name="year"))
    for name in {"SSB", "F.full", "recruits"} - set(every):
        raise UserError(f'{contents.path}: "t.series" has no column "{name}"')
    by_year = every.loc[: int(parms.get("endyr", every["F.full"].last_valid_index()))]
    names = {"SSB": "ssb", "F.full": "f", "recruits": "recruits", "SPR.static": "spr"}
    # Older files give a weight as the unit of recruits, by mistake, so we take no unit from them.
    recruits = str(info.get("units.rec", "")).removeprefix("number ")
    found = Assessment(
        contents.path,
        "the Beaufort Assessment Model",
        by_year.reindex(columns=list(names)).rename(columns=names),
        {
            "ssb": str(info.get("units.ssb", "")),
            "recruits": "" if recruits == "mt" else recruits,
            "f": "on the most selected age",
        },
        reference_points({}),
    )
    searches = {"MSY": ("eq.series", "F.eq"), "SPR": ("pr.series", "F.spr")}
    searched = {
        name: contents.table(table)[column].max()
        for name, (table, column) in searches.items()
        if contents.has(table) and column in contents.table(table)
    }
    set_criteria(found, parms, every["SSB"], searched)
    _bam_catches(found, contents, parms)
    curves = {
        name[6:]: _every_year(x, by_year.index)
        for name, x in contents.group("sel.age").items()
        if name.startswith(("sel.m.", "sel.v."))
        and "wgted" not in name
        and isinstance(x, pd.DataFrame | pd.Series)
    }
    found.selectivity = curves
    found.discards = {name: x for name, x in curves.items() if "D" in name.split(".")}
    found.unweighted = [x[4:] for x, w in parms.items() if re.match(r"w\.[UI]\.", x) and w == 0]
    found.indices = stacked(
        fitted(
            name[2:-3],
            by_year.index,
            x,
            by_year[f"{name[:-3]}.pr"],
            np.sqrt(np.log1p(by_year.get(f"cv.{name[:-3]}", np.nan) ** 2)),
        )
        for name, x in by_year.items()
        if re.fullmatch(r"U\..+\.ob", name)
        and f"{name[:-3]}.pr" in by_year
        and name[2:-3] not in found.unweighted
    )
    matrices = contents.group("comp.mats")
    found.mean_ages, found.mean_lengths = (
        _compositions(
            found,
            {
                name[6:-3]: (
                    x,
                    matrices[f"{name[:-3]}.pr"],
                    by_year.get(f"{name[:-3]}.neff", by_year.get(f"{name[:-3]}.n", np.nan)),
                )
                for name, x in matrices.items()
                if re.fullmatch(rf"{kind[0]}comp\..+\.ob", name) and f"{name[:-3]}.pr" in matrices
            },
            kind,
        )
        for kind in ("age", "length")
    )
    _bam_ages(found, contents, by_year, parms)
    return found


def _bam_catches(found: Assessment, contents: Contents, parms: Mapping[str, Any]) -> None:
    """Landings and dead discards in weight by fleet, and the program's own projection."""
    info = contents.group("info")
    unit = re.sub("^1000 ", "thousand ", str(info.get("units.landings", "1000 lb")))
    found.units |= {"removals": unit, "catch": f"landings, {unit}"}
    found.units["yield"] = unit if "msy.klb" in parms else str(info.get("units.landings.wgt", ""))
    kinds, amounts = {"L": "landings", "D": "dead discards"}, {}
    for name, by_age in contents.group("CLD.est.mats").items():
        match = re.fullmatch(r"([LD])w\.(.+?)(\.klb)?", name)
        if match and match[2] != "total" and isinstance(by_age, pd.DataFrame):
            amounts[match[2], kinds[match[1]]] = by_age.mask(by_age == _MISSING).sum(axis=1)
            if not match[3] and "units.landings" not in info:
                found.units["removals"] = ""
    found.removals = removals(amounts, found.series.index)
    if isinstance(contents.entries.get("projection"), pd.DataFrame):
        names = {"L.klb.proj": "catch", "SSB.proj": "ssb", "D.klb.proj": "dead_discards"}
        table = contents.table("projection")
        if {"year", "L.klb.proj", "SSB.proj"} <= set(table):
            years = pd.Index(table["year"], dtype=int, name="year")
            found.forecast = table.filter(list(names)).rename(columns=names).set_axis(years)


def _bam_ages(
    found: Assessment, contents: Contents, by_year: pd.DataFrame, parms: Mapping[str, Any]
) -> None:
    years, ages = by_year.index, contents.by_age("a.series")
    ages = ages.set_axis(pd.Index(ages.get("age", ages.index), dtype=int, name="age"))
    found.numbers = contents.by_age("N.age")
    if {"length", "length.sd"} <= set(ages) and contents.group("info").get("units.length") == "mm":
        found.lengths = ages[["length", "length.sd"]].set_axis(["length", "length_sd"], axis=1)
    output = next((name for name in ("reprod", "reprod.endyr") if name in ages), None)
    if not (output and "M" in ages and "spawn.time" in parms and contents.has("F.age")):
        found.lacking = (
            "the file lacks F at age, natural mortality, spawning output or the time of spawning"
        )
        return
    f, fleets = _every_year(contents.table("F.age"), years), {}
    for name in (x[2:] for x in by_year if x.startswith("F.")):
        # Fleets may share one curve for their discards.
        curve = found.selectivity.get(
            name, found.selectivity.get("D") if "D" in name.split(".") else None
        )
        if curve is not None:
            fleets[name] = curve.mul(by_year[f"F.{name}"].fillna(0), axis=0)
    m = _every_year(ages["M"], years)
    if contents.has("Z.age") and not np.allclose(
        left := _every_year(contents.table("Z.age"), years) - f, m, atol=1e-4
    ):
        m = left
    note = (
        "The file gives spawning output for the last year only, and we use it for every year."
        * (output != "reprod")
    )
    found.set_rates(
        AtAge(f, m, _every_year(ages[output], years), parms["spawn.time"], fleets, note)
    )


def from_asap(contents: Contents) -> Assessment:
    """Its file has no units, no standard errors and no SPR."""
    options, numbers = contents.group("options"), _named(contents.table("N.age"))
    years, vector = numbers.index, np.ndarray | pd.Series
    columns = {
        "ssb": contents.get("SSB", vector),
        "f": contents.get("F.report", vector),
        "recruits": numbers.iloc[:, 0],
        "spr": np.nan,
    }
    low, high = (int(options.get(f"Freport.age{end}", 1)) for end in ("min", "max"))
    weighting = {2: ", weighted by numbers", 3: ", weighted by biomass"}.get(
        options.get("Freport.wtopt", 1), ""
    )
    levels = contents.group("Fref")
    titles = {"F40": "F40", "F30": "F30", "F01": "F0.1", "Fmax": "Fmax"}
    found = Assessment(
        contents.path,
        "ASAP",
        pd.DataFrame({name: np.asarray(x) for name, x in columns.items()}, years),
        {
            "ssb": "",
            "recruits": "",
            "f": f"at age {low}"
            if low == high
            else f"averaged over ages {low} to {high}{weighting}",
        },
        reference_points(
            {title: {"f": levels.get(name)} for name, title in titles.items()}
            | {"Unfished": {"ssb": contents.group("SR.parms").get("SR.S0")}}
        ),
        numbers=numbers,
    )
    found.selectivity = {
        f"Fleet {name.removeprefix('sel.m.fleet')}": _named(x)
        for name, x in contents.group("fleet.sel.mats").items()
    }
    _asap_fits(found, contents)
    amounts = {
        (f"Fleet {place}", kind): row
        for name, kind in (("catch.pred", "landings"), ("discard.pred", "dead discards"))
        if isinstance(contents.entries.get(name), pd.DataFrame)
        for place, (_, row) in enumerate(contents.table(name).iterrows(), 1)
    }
    found.removals = removals(amounts, years)
    fleets: dict[str, pd.DataFrame] = {}
    for name, x in contents.group("fleet.FAA").items():
        title = f"Fleet {name.rpartition('fleet')[2]}" + " discards" * ("discard" in name)
        fleets |= {title: _named(x)} if x.any(axis=None) else {}
    found.discards = {name: scaled(x) for name, x in fleets.items() if name.endswith("discards")}
    f = contents.by_age("F.age")
    found.set_rates(
        AtAge(
            f,
            contents.by_age("M.age"),
            contents.by_age("fecundity"),
            options.get("frac.yr.spawn", np.nan),
            fleets,
        )
    )
    if (
        found.at_age
        and not weighting
        and np.all(contents.group("control.parms").get("directed.fleet", 1))
    ):
        pattern = f.iloc[-1] / f.iloc[-1].loc[low:high].mean()
        found.f_at_spr = {x / 100: levels[f"F{x}"] * pattern for x in (30, 40) if f"F{x}" in levels}
    return found


def _asap_fits(found: Assessment, contents: Contents) -> None:
    years, parts = found.series.index, ("year.counter", "obs", "pred", "sigma")
    places, *values = (contents.group(f"index.{part}") for part in parts)
    weights = np.atleast_1d(contents.group("control.parms").get("lambda.ind", []))
    # The weights are of every index in the input, so they say nothing if some were switched off.
    if len(weights) == len(places):
        found.unweighted = [
            f"Index {int(x[3:])}" for x, w in zip(places, weights, strict=True) if w == 0
        ]
    found.indices = stacked(
        fitted(
            f"Index {int(name[3:])}",
            years[np.asarray(x, dtype=int) - 1],
            *(some[name] for some in values),
        )
        for name, x in places.items()
        if f"Index {int(name[3:])}" not in found.unweighted
    )
    for number, row in contents.by_age("index.sel").iterrows():
        found.selectivity[f"Index {number}"] = _every_year(row.where(row >= 0), years)
    matrices, pairs = contents.group("catch.comp.mats") | contents.group("index.comp.mats"), {}
    kinds = {
        "catch.fleet": ("Fleet {}", "fleet.catch.Neff.init"),
        "discard.fleet": ("Fleet {} discards", "fleet.discard.Neff.init"),
        "ind": ("Index {}", "index.Neff.init"),
    }
    for name, observed in matrices.items():
        if (match := re.fullmatch(r"(\D+)(\d+)\.ob", name)) and match[1] in kinds:
            (title, sizes), number = kinds[match[1]], int(match[2])
            given = contents.entries.get(sizes, np.full((number, len(years)), np.nan))
            size = np.asarray(given).reshape(-1, len(years))[number - 1]
            pairs[title.format(number)] = (
                observed.clip(lower=0),
                matrices[f"{name[:-3]}.pr"].clip(lower=0),
                size,
            )
    found.mean_ages = _compositions(found, pairs, "age")
