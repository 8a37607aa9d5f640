"""Stock Synthesis's derived quantities: reference points, ratios on their bases, and the forecast.

The program divides a series by its basis, may then take the logarithm, and may then average some
years. It says so at the end of the basis's label, as `;log` and `;multi:3`.
"""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from fishmemo.inputs.fishery.outputs.assessment import Assessment, reference_points
from fishmemo.inputs.fishery.outputs.report_file import ReportFile
from fishmemo.inputs.fishery.outputs.synthesis_profile import set_multipliers

# Each reference point, and the ends of its labels in one version or another.
_POINTS = {
    "MSY": ("msy",),
    "SPR target": ("spr", "sprtgt"),
    "Biomass target": ("btgt",),
    "F0.1": ("f01",),
    "Unfished": ("virgin", "unfished"),
}
_LABELS = {"f": ("f",), "ssb": ("ssb",), "yield": ("dead_catch", "totyield")}
# A reference point with less than this share of the largest spawning stock has none left.
_COLLAPSED = 1e-6


@dataclass(frozen=True)
class Basis:
    """A label such as `(F)/(Fmsy);_with_F=Exploit(bio);log;multi:3`, in its parts."""

    label: str
    logged: bool
    years: int

    @classmethod
    def of(cls, label: str) -> "Basis":
        marks = r";[\s_]*(log|multi\w*?[:=]?[\s_]*(\d+))\b"
        found = re.findall(marks, label, re.IGNORECASE)
        years = max((int(count) for _, count in found if count), default=1)
        logged = any(not count for _, count in found)
        return cls(re.sub(marks, "", label, flags=re.IGNORECASE).strip(), logged, years)


def set_criteria(found: Assessment, file: ReportFile, derived: pd.DataFrame) -> None:
    """Give a run its reference points, and turn its ratios back into rates."""
    found.points = reference_points({name: _point(derived, x) for name, x in _POINTS.items()})
    found.units["yield"] = "metric tons, with dead discards"
    _scale_f01(found)
    _set_aside_collapses(found)
    _name_msy(found, file)
    _f_basis(found, file)
    _spr(found, file, derived)
    _depletion(found, file, derived)
    set_multipliers(found, file)


def by_year(derived: pd.DataFrame, label: str, years: pd.Index) -> pd.DataFrame:
    """The `value` and `stddev` of one derived series."""
    return derived.reindex([f"{label}_{year}" for year in years]).set_axis(years)


def _point(derived: pd.DataFrame, ends: tuple[str, ...]) -> dict[str, float]:
    found: dict[str, float] = {}
    for name, starts in _LABELS.items():
        labels = (f"{start}_{end}" for start in starts for end in ends)
        if label := next((x for x in labels if x in derived.index), None):
            found |= {name: derived["value"][label], f"{name}_se": derived["stddev"][label]}
    return found


def _scale_f01(found: Assessment) -> None:
    """Some versions give the spawning stock at F0.1 as a share of the unfished one."""
    ssb = found.points["ssb"]
    if ssb.get("F0.1", np.nan) < 1 < 0.1 * ssb.get("Unfished", np.nan):
        found.points.loc["F0.1", ["ssb", "ssb_se"]] = np.nan
        found.set_aside["F0.1"] = "The file gives SSB at F0.1 only as a share, so it has no ratio."


def _set_aside_collapses(found: Assessment) -> None:
    for name, ssb in found.points["ssb"].items():
        if ssb < _COLLAPSED * found.series["ssb"].max():
            found.points.loc[name, ["ssb", "ssb_se"]] = np.nan
            found.set_aside[name] = (
                f"The stock collapses at the F of the reference point {name}, so SSB has no ratio "
                "to it."
            )


def _name_msy(found: Assessment, file: ReportFile) -> None:
    """What the program calls MSY may be one of its targets, or an F that the analyst gave."""
    points, basis = found.points, file.setting("MSY_basis:").casefold()
    if "MSY" not in points.index:
        return
    found.governing = "MSY"
    f = points["f"].dropna()
    same = [x for x in f.index if x != "MSY" and np.isclose(f[x], f.get("MSY", np.nan), rtol=1e-5)]
    if "fspr" in basis or "fbtgt" in basis:
        named = ["SPR target"] if "fspr" in basis else ["Biomass target", "F0.1"]
        same = [name for name in named if name in f]
    if same:
        found.governing = same[0]
        found.titles[same[0]] = f"the MSY proxy ({same[0]})"
        found.titles["MSY"] = f"MSY, set to the {same[0]}"
    elif "fmult" in basis or "mey" in basis:
        found.governing = None
        found.titles["MSY"] = "the program's \u201cMSY\u201d"
        found.set_aside["MSY"] = f"What the file calls MSY is no maximum of yield: {basis[1:]}."


def _f_basis(found: Assessment, file: ReportFile) -> None:
    """F may be reported over a reference point's, or as a logarithm. It is made a rate again."""
    label = file.setting("F_std_report_basis:", "F_report_basis:", "F_std_basis:")
    basis, series = Basis.of(label), found.series
    over, _, kind = basis.label.partition("with_F=")
    words = kind.replace("_", " ").replace(";", ",").strip()
    found.units["f"] = "as the program defines it" + (f", {words}" if words else "")
    point = _denominator(over, found.points)
    plain = "/" not in over and "log" not in over.casefold() and bool(label)
    if not (plain or found.points["f"].get(point, 0) > 0):
        found.f_is_known = False
        found.units["f"] = f"on the program's basis of {label or 'a kind that it does not state'}"
        return
    if basis.logged:
        series["f"] = np.exp(series["f"])
        series["f_se"] *= series["f"]
        found.cautions.append("The file gives the logarithm of F, which we turn back into a rate.")
    if not plain:
        found.governing = point if point != "MSY" or "MSY" not in found.titles else found.governing
        found.own_ratios[point, "f"] = series["f"].iloc[-1]
        series["f"] *= found.points["f"][point]
        series["f_se"] = np.nan
        found.cautions.append(
            f"The file gives F as a multiple of that at the reference point {point}. We multiply "
            "it back into a rate, which leaves it no standard error."
        )
    if basis.years > 1:
        mean, last = "geometric mean" if basis.logged else "mean", series.index[-1]
        found.units["f"] += f", and each value is the {mean} of {basis.years} years"
        found.f_years = basis.years
        found.status_f = series["f"].iloc[-1], f"the {mean} of {last - basis.years + 1}\u2013{last}"


def _denominator(over: str, points: pd.DataFrame) -> str:
    """The reference point in a label such as `(F)/(F40%SPR)`, or "" if it is none that we know."""
    if not (match := re.fullmatch(r"\(F\)/\((.*)\)[;_\s]*", over)):
        return ""
    if "msy" in match[1].casefold():
        return "MSY"
    if "SPR" in match[1]:
        return "SPR target"
    if re.search(r"_at_B|Btgt|F0\.?1", match[1]):
        return "F0.1" if "F0.1" in points.index else "Biomass target"
    return ""


def _spr(found: Assessment, file: ReportFile, derived: pd.DataFrame) -> None:
    """`SPRratio` is a line in SPR. It gives the error, and SPR itself where no table has it."""
    basis = file.setting("SPR_std_report_basis:", "SPR_ratio_basis:", "SPR_report_basis:")
    ratio = by_year(derived, "sprratio", found.series.index)
    if basis == "raw_SPR":
        spr, slope = ratio["value"], 1.0
    else:
        slope = _spr_denominator(basis, derived)
        spr = 1 - slope * ratio["value"]
    found.series["spr"] = found.series["spr"].fillna(spr.where(spr.between(0, 1)))
    found.series["spr_se"] = slope * ratio["stddev"]


def _spr_denominator(basis: str, derived: pd.DataFrame) -> float:
    """What 1 − SPR is divided by, or NaN if the basis is none that we know."""
    if basis == "1-SPR":
        return 1.0
    if target := re.fullmatch(r"\(1-SPR\)/\(1-SPR_([\d.]+)%\)", basis):
        return 1 - float(target[1]) / 100
    if point := re.fullmatch(r"\(1-SPR\)/\(1-SPR_(MSY|at_B.*|Btgt)\)", basis):
        return 1 - derived["value"].get("spr_msy" if point[1] == "MSY" else "spr_btgt", np.nan)
    return np.nan


def _depletion(found: Assessment, file: ReportFile, derived: pd.DataFrame) -> None:
    """Depletion is the program's own `Bratio`, on its own basis."""
    basis = Basis.of(file.setting("B_ratio_denominator:"))
    ratio = by_year(derived, "bratio", found.series.index)["value"]
    match = re.fullmatch(r"([\d.]+)%\*(\S+)", basis.label)
    if not match or ratio.isna().all():
        return
    found.series["depletion"] = np.exp(ratio) if basis.logged else ratio
    names = {
        "virgin": "the unfished SSB",
        "msy": "the SSB at MSY",
        "dyn": "the SSB that the same recruits would give with no fishing",
        "mark": "the unfished SSB of the benchmark years",
    }
    whole = next((x for key, x in names.items() if key in match[2].casefold()), match[2])
    share = "" if float(match[1]) == 100 else f"{match[1]}% of "
    mean = f", as a mean of {basis.years} years" if basis.years > 1 else ""
    found.units["depletion"] = f"{share}{whole}{mean}"
    if "mark" in match[2].casefold() and "ssb_unfished" in derived.index:
        found.points.loc["Unfished", ["ssb", "ssb_se"]] = derived.loc[
            "ssb_unfished", ["value", "stddev"]
        ].to_numpy()


def forecast(derived: pd.DataFrame, last: int) -> pd.DataFrame:
    """The years after `last` for which the program forecast a catch."""
    years = derived.index.str.extract(r"^forecatch_(\d{4})$", expand=False).dropna().astype(int)
    years = pd.Index(years[years > last], name="year")
    labels = {"catch": "forecatch", "ssb": "ssb", "ofl": "oflcatch"}
    table = pd.DataFrame({name: by_year(derived, x, years)["value"] for name, x in labels.items()})
    return table.dropna(how="all", axis=1)
