"""The results in Stock Synthesis's `Report.sso`."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from fishmemo.inputs.fishery.outputs.assessment import (
    Assessment,
    AtAge,
    fitted,
    reference_points,
    scaled,
    stacked,
)
from fishmemo.inputs.fishery.outputs.report_file import ReportFile

# Each reference point, and the ends of its labels in one version or another.
_POINTS = {
    "MSY": ("msy",),
    "SPR target": ("spr", "sprtgt"),
    "Biomass target": ("btgt",),
    "Unfished": ("unfished", "virgin"),
}
_MOST_GRADIENT = 0.01


def from_synthesis(path: Path, text: str) -> Assessment:
    """The fitted years, without the forecast or the years that a retrospective run leaves out."""
    file = ReportFile(path, text)
    rows = file.table("DERIVED_QUANTITIES", ["label", "value", "stddev"], ["value", "stddev"], True)
    labels = (
        rows["label"]
        .str.casefold()
        .str.replace(r"^spb_", "ssb_", regex=True)
        .str.replace(r"^(annf|fstd)_", "f_", regex=True)
    )
    derived = rows.set_axis(labels)[~labels.duplicated().to_numpy()]
    derived = derived.assign(stddev=derived["stddev"].where(derived["stddev"] > 0))
    amounts = ["spawnbio", "recruit_0"]
    history = file.table(
        "TIME_SERIES", ["area", "yr", "era", "seas", *amounts], ["yr", *amounts], True
    )
    history = history[(history["era"] == "TIME") & ~(history["yr"] > file.number("Retro_year:"))]
    # Spawning stock and recruits add up over areas, and each stands in only the season that has it.
    series = (
        history.groupby(history["yr"].astype(int).rename("year"))[amounts]
        .sum(min_count=1)
        .set_axis(["ssb", "recruits"], axis=1)
    )
    for name, label in (("ssb", "ssb"), ("f", "f"), ("recruits", "recr")):
        own = derived.reindex([f"{label}_{year}" for year in series.index]).set_axis(series.index)
        series[name], series[f"{name}_se"] = (
            own["value"].fillna(series.get(name, np.nan)),
            own["stddev"],
        )
    spr = file.table("SPR_SERIES", ["yr", "spr"], ["yr", "spr"])
    series["spr"] = (
        spr.drop_duplicates("yr").set_index("yr")["spr"].reindex(series.index).astype(float)
    )
    found = Assessment(
        path,
        " ".join(["Stock Synthesis", *re.findall(r"V(3\.\d\d)", text[:500])[:1]]),
        series,
        {"ssb": "", "recruits": "thousands", "f": ""},
        reference_points({name: _point(derived, ends) for name, ends in _POINTS.items()}),
    )
    _spr_errors(found, file, derived)
    _f_basis(found, file)
    if (gradient := file.number("Convergence_Level:")) > _MOST_GRADIENT:
        found.cautions.append(
            f"The run may not have converged: its last gradient was {gradient:g}."
        )
    names = _fits(found, file)
    _selectivity(found, file, names)
    _ages(found, file, names, history["area"].nunique(), history["seas"].nunique())
    return found


def _point(derived: pd.DataFrame, ends: tuple[str, ...]) -> dict[str, float]:
    found: dict[str, float] = {}
    for name in ("f", "ssb"):
        for label in (x for end in reversed(ends) if (x := f"{name}_{end}") in derived.index):
            found |= {name: derived["value"][label], f"{name}_se": derived["stddev"][label]}
    return found


def _spr_errors(found: Assessment, file: ReportFile, derived: pd.DataFrame) -> None:
    """The error is that of a function of SPR, and serves if that is a line of known slope."""
    basis = file.setting("SPR_std_report_basis:", "SPR_ratio_basis:", "SPR_report_basis:")
    target = re.fullmatch(r"\(1-SPR\)/\(1-SPR_([\d.]+)%\)", basis)
    slope = 1 - float(target[1]) / 100 if target else 1 if basis in ("1-SPR", "raw_SPR") else np.nan
    labels = [f"sprratio_{year}" for year in found.series.index]
    found.series["spr_se"] = slope * derived["stddev"].reindex(labels).to_numpy()


def _f_basis(found: Assessment, file: ReportFile) -> None:
    """F may be reported over a reference point's. It is then turned back into a rate."""
    basis = file.setting("F_std_report_basis:", "F_report_basis:", "F_std_basis:")
    over, _, kind = basis.partition("with_F=")
    words = kind.replace("_", " ").replace(";", ",").strip()
    found.units["f"] = (
        f"as the program defines it, {words}" if words else "as the program defines it"
    )
    point = (
        "MSY" if "msy" in over.casefold() else "SPR target" if "SPR" in over else "Biomass target"
    )
    if "log" in over.casefold() or ("/" in over and not found.points["f"].get(point, 0) > 0):
        found.units["f"], found.points["f"] = f"on the program's basis of {basis}", np.nan
    elif "/" in over:
        found.series["f"] *= found.points["f"][point]
        found.series["f_se"] = np.nan
        found.cautions.append(
            f"The file gives F as a multiple of that at the {point}. We multiply it back into "
            "a rate, which leaves it no standard error."
        )


def _fits(found: Assessment, file: ReportFile) -> dict[str, str]:
    """Also gives each fleet's name by its number, as far as the file tells."""
    names, last = dict[str, str](), found.series.index.max()
    defined = file.table("Fleet", ["fleet", "fleet_type", "fleet_name"])
    sections = {
        "indices": ("INDEX_2", "obs", "exp"),
        "mean_ages": ("FIT_AGE_COMPS", "all_obs_mean", "all_exp_mean"),
        "mean_lengths": ("FIT_LEN_COMPS", "all_obs_mean", "all_exp_mean"),
    }
    for attribute, (section, observed, predicted) in sections.items():
        rows = file.table(
            section,
            ["fleet", "yr", observed, predicted],
            ["yr", observed, predicted, "se", "dev", "part", "lbin_lo", "lbin_hi"],
        )
        rows = rows.assign(
            fleet_name=rows.get("fleet_name", rows["fleet"]),
            use=rows.get("use", ""),
            part=rows.get("part", 0),
        )
        names |= dict(zip(rows["fleet"], rows["fleet_name"], strict=True))
        rows = rows[~rows["use"].isin(["-1", "skip"]) & (rows["yr"] <= last)]
        if "lbin_lo" in rows:
            # Ages at one length are no sample of the catch's ages.
            span = rows["lbin_hi"] - rows["lbin_lo"]
            rows = rows[(span > 0) & (span >= span.max() / 2)] if span.max() > 0 else rows[:0]
        parts = []
        for (name, part), some in rows.groupby(["fleet_name", "part"], sort=False):
            title = name + {1: " discards", 2: " landings"}.get(part, "")
            fit = fitted(
                title, some["yr"].astype(int), some[observed], some[predicted], some.get("se")
            )
            parts.append(
                fit.assign(residual=(some["dev"] / some["se"]).to_numpy()[fit.index]).dropna()
                if "dev" in some
                else fit
            )
        setattr(found, attribute, stacked(parts))
    listed = dict(enumerate(file.setting("fleet_names:").split(), 1))
    return (
        names
        | {str(n): x for n, x in listed.items()}
        | dict(zip(defined["fleet"], defined["fleet_name"], strict=True))
    )


def _by_age(rows: pd.DataFrame, years: pd.Index) -> pd.DataFrame:
    """A year with no row is like the one before, since the program writes only changes."""
    ages = [x for x in rows if isinstance(x, int)]
    table = rows.drop_duplicates("yr").set_index("yr")[ages].sort_index()
    return table.reindex(years, method="ffill").rename_axis(columns="age").astype(float)


def _selectivity(found: Assessment, file: ReportFile, names: dict[str, str]) -> None:
    rows = file.table(
        "AGE_SELEX", ["factor", "fleet", "yr", "seas", "sex", "morph"], ["yr"], ages=True
    )
    # This factor holds the selectivity at length too.
    rows = rows[(rows["factor"] == "Asel2") & (rows["yr"] <= found.series.index.max())]
    for fleet, some in rows.groupby("fleet", sort=False):
        name = names.get(fleet, f"Fleet {fleet}")
        sexes = [_by_age(x, found.series.index) for _, x in some.groupby("sex")]
        if len(sexes) == 2 and not np.allclose(sexes[0], sexes[1], atol=0.01, equal_nan=True):
            found.selectivity |= {f"{name}, females": sexes[0], f"{name}, males": sexes[1]}
        else:
            found.selectivity[name] = sexes[0]


def _ages(
    found: Assessment, file: ReportFile, names: dict[str, str], areas: int, seasons: int
) -> None:
    years = found.series.index
    sizes = ["len_mid", "sd_mid"]
    biology = file.table(
        "Biology_at_age_in_endyr", ["morph", "sex"], ["int_age", "m", "mat*fecund", *sizes]
    )
    females = biology[biology["sex"] == "1"]
    kinds = {
        "areas": areas,
        "seasons": seasons,
        "growth patterns or platoons": females["morph"].nunique(),
    }
    beyond = [f"{count} {name}" for name, count in kinds.items() if count > 1]
    beyond += ["fish that change sex"] * bool(re.search(r"(?m)^\d+ Herm", file.text))
    if beyond:
        found.lacking = f"the model has {' and '.join(beyond)}, which ours lacks"
        return
    f = file.table("F_AT_AGE", ["fleet", "sex", "yr"], ["yr"], ages=True)
    time = file.number("spawntiming as frac. of year:", "Spawn_timing_in_season:")
    if f.empty or np.isnan(time) or not {"int_age", "m", "mat*fecund"} <= set(females):
        found.lacking = (
            "the file does not give F at age by fleet, the biology at age and the time of spawning"
        )
        return
    last = females.set_axis(pd.Index(females["int_age"], dtype=int, name="age"))
    m = file.table("Natural_Mortality", ["sex", "yr", "beg/mid"], ["yr"], ages=True)
    output = file.table("AGE_SELEX", ["factor", "sex", "yr"], ["yr"], ages=True)
    m, output = (
        _by_age(rows, years)
        if len(rows)
        else pd.DataFrame([last[name].to_numpy()] * len(years), years, last.index)
        for name, rows in (
            ("m", m[m["sex"] == "1"]),
            ("mat*fecund", output[output["factor"] == "Fecund"]),
        )
    )
    fleets = {
        names.get(x, f"Fleet {x}"): _by_age(rows, years)
        for x, rows in f[f["sex"] == "1"].groupby("fleet", sort=False)
    }
    note = (
        "The model has two sexes and ours has one, so we follow the females, who alone spawn. "
        "We recompute nothing for males." * (biology["sex"].nunique() > 1)
    )
    found.set_rates(AtAge(sum(fleets.values()), m, output, time, fleets, note))
    if set(sizes) <= set(biology) and np.allclose(
        biology[sizes], last[sizes].loc[biology["int_age"]], rtol=0.01
    ):
        found.lengths = 10 * last[sizes].set_axis(["length", "length_sd"], axis=1)
    _numbers(found, file, names)


def _numbers(found: Assessment, file: ReportFile, names: dict[str, str]) -> None:
    def summed(rows: pd.DataFrame) -> pd.DataFrame:
        return _by_age(rows.groupby("yr").sum(numeric_only=True).reset_index(), found.series.index)

    rows = file.table("NUMBERS_AT_AGE", ["yr", "beg/mid"], ["yr"], ages=True)
    if len(rows):
        found.numbers = summed(rows[rows["beg/mid"] == "B"])
        rows = file.table("DISCARD_AT_AGE", ["fleet", "type", "yr"], ["yr"], ages=True)
        for fleet, some in rows[rows["type"] == "disc"].groupby("fleet", sort=False):
            found.discards[names.get(fleet, f"Fleet {fleet}")] = scaled(
                summed(some) / found.numbers
            )
