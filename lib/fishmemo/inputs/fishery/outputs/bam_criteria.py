"""The reference points in the Beaufort Assessment Model's output, and the one that it judges by."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.inputs.fishery.outputs.assessment import Assessment, reference_points
from fishmemo.models.status import AGREEMENT

PROXY = "Proxy"
# BAM averages the F of its last three years, unless the analyst chooses another number.
_YEARS_AVERAGED = (3, 2, 4, 5, 1)
# An MSST is a share of its own reference point's spawning stock, and never less than this.
_LEAST_SHARE = 0.25


def set_criteria(
    found: Assessment, parms: Mapping[str, Any], ssb: pd.Series, searched: Mapping[str, float]
) -> None:
    """Give a run its reference points, their thresholds, and the file's own ratios to them.

    Parameters
    ----------
    parms
        The file's `parms` and `spr.brps` together.
    ssb
        Spawning stock by year, with any year past the last F.
    searched
        The largest F that BAM tried for `MSY`, and for a level of `SPR`.
    """
    given = {name: x for name, x in parms.items() if isinstance(x, float) and x > 0}
    levels = {name: name for name in sorted(parms) if re.fullmatch(r"F\d\d", name)}
    tags = {"MSY": "Fmsy", **levels, PROXY: "Fproxy"}
    found.points = reference_points({name: _point(given, tag) for name, tag in tags.items()})
    found.least_ssb = _thresholds(found.points, given, tags)
    for name, tag in tags.items():
        found.own_ratios |= {(name, kind): x for kind, x in _own_ratios(given, tag).items()}
    _set_aside_edges(found, searched)
    _choose(found)
    _mean_f(found, given)
    _status_year(found, ssb)


def _first(given: Mapping[str, float], *names: str) -> float | None:
    spelled = {name.casefold(): x for name, x in given.items()}
    return next((spelled[x.casefold()] for x in names if x.casefold() in spelled), None)


def _point(given: Mapping[str, float], tag: str) -> dict[str, float | None]:
    if tag == "Fmsy":
        landings = _first(given, "msy.klb", "msy.mt", "msy")
        return {"f": given.get(tag), "ssb": given.get("SSBmsy"), "yield": landings}
    landings = _first(given, f"L.{tag}.klb", f"L.{tag}.mt")
    return {"f": given.get(tag), "ssb": given.get(f"SSB.{tag}"), "yield": landings}


def _own_ratios(given: Mapping[str, float], tag: str) -> dict[str, float]:
    """The file's ratios to one point. Older files write `.d.` for "divided by"."""
    ssb, msst = ("SSBmsy", "MSST") if tag == "Fmsy" else (f"SSB{tag}", f"MSST{tag}")
    spellings = {
        "f": (f"Fend.{tag}.mean", f"Fend.d.{tag}.mean"),
        "ssb": (f"SSBend.{ssb}", f"SSBend.d.{ssb}", f"SSBend.SSB.{tag}"),
        "msst": (f"SSBend.{msst}", f"SSBend.d.{msst}", f"SSBend.MSST.{tag}"),
    }
    return {kind: x for kind, names in spellings.items() if (x := _first(given, *names))}


def _thresholds(
    points: pd.DataFrame, given: Mapping[str, float], tags: Mapping[str, str]
) -> dict[str, float]:
    """Each MSST, by the reference point that it is a share of."""
    named = {name: given[f"msst.{tag}"] for name, tag in tags.items() if f"msst.{tag}" in given}
    plain, at_msy = _first(given, "SSB.msst", "msst"), points["ssb"].get("MSY", np.nan)
    if plain is None or any(np.isclose(plain, x, rtol=1e-6) for x in named.values()):
        return named
    if plain <= 1 and plain / at_msy < _LEAST_SHARE:
        # Some files give the share under the same name as the amount.
        plain *= at_msy
    return named | ({"MSY": plain} if _LEAST_SHARE <= plain / at_msy <= 1 else {})


def _set_aside_edges(found: Assessment, searched: Mapping[str, float]) -> None:
    """A search that ends at its largest F has found no reference point."""
    for name, f in found.points["f"].items():
        largest = searched.get("MSY" if name == "MSY" else "SPR", np.inf)
        if f >= largest * (1 - 1e-3):
            found.set_aside[name] = (
                f"The file's F at {name}, {f:g}, is the largest that the program tried, so it is "
                "no reference point."
            )
            found.points.loc[name] = np.nan
            found.least_ssb.pop(name, None)


def _choose(found: Assessment) -> None:
    """A proxy governs, unless it was set aside and MSY was not.

    With no proxy, the one point with an MSST governs if MSY has none.
    """
    f = found.points["f"].dropna()
    with_threshold = [name for name in found.least_ssb if name in f]
    if PROXY in found.points.index and (PROXY in f or "MSY" not in f):
        same = [x for x in f.index if x != PROXY and np.isclose(f[x], f.get(PROXY, np.nan))]
        found.governing = PROXY
        found.titles[PROXY] = f"the MSY proxy ({same[-1]})" if same else "the MSY proxy"
    elif "MSY" not in with_threshold and len(with_threshold) == 1:
        found.governing = with_threshold[0]
        found.titles[found.governing] = f"the MSY proxy ({found.governing})"
    elif "MSY" in found.points.index:
        found.governing = "MSY"


def _mean_f(found: Assessment, given: Mapping[str, float]) -> None:
    """The mean F of the last years: the file's own, or else the one that gives its own ratio."""
    f, ratios = found.series["f"], found.own_ratios
    implied = (
        ratios[name, "f"] * point
        for name, point in found.points["f"].dropna().items()
        if (name, "f") in ratios
    )
    theirs = given.get("Fend.mean") or next(implied, None)
    means, counts = {}, dict[str, int]()
    for count in _YEARS_AVERAGED:
        years = f.tail(count)
        span = "\u2013".join(dict.fromkeys(map(str, years.index[[0, -1]])))
        means[f"the geometric mean of {span}"] = float(np.exp(np.log(years).mean(skipna=False)))
        means[f"the arithmetic mean of {span}"] = float(years.mean(skipna=False))
        counts |= {words: count for words in means if words not in counts}
    matching = [x for x in means if theirs and np.isclose(means[x], theirs, rtol=AGREEMENT)]
    words = (matching or list(means))[0]
    found.status_years = counts[words]
    if "Fend.mean" in given:
        found.status_f = given["Fend.mean"], words if matching else "a mean of the last years"
    else:
        found.status_f = means[words], words


def _status_year(found: Assessment, ssb: pd.Series) -> None:
    """A stock that spawns early in the year is judged in the year after the last F."""
    last = found.series.index[-1]
    for name in found.points.index:
        thresholds = {"ssb": found.points["ssb"][name], "msst": found.least_ssb.get(name, np.nan)}
        for kind, threshold in thresholds.items():
            theirs = found.own_ratios.get((name, kind), np.nan) * threshold
            gaps = (ssb.reindex([last, last + 1]) / theirs - 1).abs().dropna()
            if len(gaps) and gaps.idxmin() > last and gaps.min() <= AGREEMENT:
                found.status_ssb = float(ssb[last + 1]), last + 1
