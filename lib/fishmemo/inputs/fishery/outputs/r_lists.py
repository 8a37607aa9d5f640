"""The lists that the Beaufort Assessment Model and ASAP write for R."""

import re
from collections.abc import Mapping, Sequence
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
from fishmemo.units import spelled, unit_of

# BAM's mark for a value that it lacks.
_MISSING = -99999
# The ends of BAM's names for weights, each of which is the weight's unit.
BAM_WEIGHTS = ("klb", "mt")


def bam_factor(suffix: str, unit: str) -> float:
    """From one of `BAM_WEIGHTS` to the `unit` of the file's landings, or 1 if that is no weight."""
    given, wanted = unit_of(suffix), unit_of(unit)
    return given.size / wanted.size if given and wanted and wanted.measures == "pounds" else 1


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
    """Read an assessment from the list that the Beaufort Assessment Model writes.

    The list's numbers and recruits run a year past its F, and that year is left out.
    """
    info = contents.group("info")
    parms = contents.group("parms") | contents.group("spr.brps")
    series = _bam_time_series(contents)
    last_year = int(parms.get("endyr", series["F.full"].last_valid_index()))
    by_year = series.loc[:last_year]
    names = {"SSB": "ssb", "F.full": "f", "recruits": "recruits", "SPR.static": "spr"}
    found = Assessment(
        contents.path,
        "the Beaufort Assessment Model",
        by_year.reindex(columns=list(names)).rename(columns=names),
        _bam_units(info),
        reference_points({}),
    )
    set_criteria(found, parms, series["SSB"], _bam_highest_f_searched(contents))
    _bam_catches(found, contents, parms)
    curves = _bam_selectivities(contents, by_year.index)
    found.selectivity = curves
    found.discards = {name: curve for name, curve in curves.items() if "D" in name.split(".")}
    found.unweighted = [
        name[4:] for name, weight in parms.items() if re.match(r"w\.[UI]\.", name) and weight == 0
    ]
    found.indices = _bam_indices(by_year, found.unweighted)
    found.mean_ages = _bam_compositions(found, contents, by_year, "age")
    found.mean_lengths = _bam_compositions(found, contents, by_year, "length")
    _bam_ages(found, contents, by_year, parms)
    return found


def _bam_time_series(contents: Contents) -> pd.DataFrame:
    """The time series by year, which must have spawning biomass, F and recruits."""
    series = contents.table("t.series")
    series = series.set_axis(pd.Index(series.get("year", series.index), dtype=int, name="year"))
    for name in {"SSB", "F.full", "recruits"} - set(series):
        raise UserError(f'{contents.path}: "t.series" has no column "{name}"')
    return series


def _bam_units(info: Mapping[str, Any]) -> dict[str, str]:
    """The units of spawning biomass, recruits and F."""
    # Older files give a weight as the unit of recruits, by mistake, so we take no unit from them.
    recruits = str(info.get("units.rec", "")).removeprefix("number ")
    return {
        "ssb": str(info.get("units.ssb", "")),
        "recruits": "" if recruits == "mt" else recruits,
        "f": "on the most selected age",
    }


def _bam_highest_f_searched(contents: Contents) -> dict[str, float]:
    """The highest F that the program tried in its search for each kind of reference point."""
    searches = {"MSY": ("eq.series", "F.eq"), "SPR": ("pr.series", "F.spr")}
    return {
        name: contents.table(table)[column].max()
        for name, (table, column) in searches.items()
        if contents.has(table) and column in contents.table(table)
    }


def _bam_selectivities(contents: Contents, years: pd.Index) -> dict[str, pd.DataFrame]:
    """Each gear's selectivity by year and age. The weighted averages over gears are left out."""
    return {
        name[6:]: _every_year(curve, years)
        for name, curve in contents.group("sel.age").items()
        if name.startswith(("sel.m.", "sel.v."))
        and "wgted" not in name
        and isinstance(curve, pd.DataFrame | pd.Series)
    }


def _bam_indices(by_year: pd.DataFrame, unweighted: Sequence[str]) -> pd.DataFrame:
    """The observed and predicted values of each index of abundance that had weight in the fit."""
    fits = []
    for column, observed in by_year.items():
        if not re.fullmatch(r"U\..+\.ob", column):
            continue
        stem = column.removesuffix(".ob")
        name = stem.removeprefix("U.")
        if f"{stem}.pr" in by_year and name not in unweighted:
            cv = by_year.get(f"cv.{stem}", np.nan)
            log_sd = np.sqrt(np.log1p(cv**2))
            fits.append(fitted(name, by_year.index, observed, by_year[f"{stem}.pr"], log_sd))
    return stacked(fits)


def _bam_compositions(
    found: Assessment, contents: Contents, by_year: pd.DataFrame, kind: str
) -> pd.DataFrame:
    """The fits to the compositions of one `kind`, which is `age` or `length`."""
    matrices = contents.group("comp.mats")
    prefix = f"{kind[0]}comp"
    pairs = {}
    for key, observed in matrices.items():
        stem = key.removesuffix(".ob")
        if re.fullmatch(rf"{prefix}\..+\.ob", key) and f"{stem}.pr" in matrices:
            sample_sizes = by_year.get(f"{stem}.neff", by_year.get(f"{stem}.n", np.nan))
            gear = stem.removeprefix(f"{prefix}.")
            pairs[gear] = (observed, matrices[f"{stem}.pr"], sample_sizes)
    return _compositions(found, pairs, kind)


def _bam_catches(found: Assessment, contents: Contents, parms: Mapping[str, Any]) -> None:
    """Landings and dead discards in weight by fleet, and the program's own projection."""
    info = contents.group("info")
    unit = spelled(str(info.get("units.landings", "1000 lb")))
    found.units |= {"removals": unit, "catch": f"landings, {unit}"}
    suffix = next((x for x in BAM_WEIGHTS if f"msy.{x}" in parms), None)
    found.units["yield"] = unit if suffix else str(info.get("units.landings.wgt", ""))
    found.points["yield"] *= bam_factor(suffix, unit) if suffix else 1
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
            found.forecast[found.forecast.columns.drop("ssb")] *= bam_factor("klb", unit)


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
    note = ""
    if output != "reprod":
        note = (
            "The file gives spawning output for the last year only, and we use it for every year."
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
        title = f"Fleet {name.rpartition('fleet')[2]}"
        if "discard" in name:
            title += " discards"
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
