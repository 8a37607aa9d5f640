"""The start of a projection, from the output of the Beaufort Assessment Model or of ASAP."""

import re
from functools import partial
from typing import Any, cast

import numpy as np
import pandas as pd

from fishmemo.errors import UserError
from fishmemo.inputs.fishery.outputs import Assessment
from fishmemo.inputs.fishery.outputs.assessment import AtAge
from fishmemo.inputs.fishery.outputs.r_lists import BAM_WEIGHTS, Contents, bam_factor
from fishmemo.inputs.fishery.stocks.start import RECENT_YEARS, Start, advanced, constant
from fishmemo.models.projection import Stock, beverton_holt


def from_bam(run: Assessment, contents: Contents) -> Start:
    """Its weighted curves are the fleets' recent F times their last selectivity, peaking at 1."""
    rates, parms = cast(AtAge, run.at_age), contents.group("parms")
    ages, curves, last = contents.table("a.series"), contents.group("sel.age"), run.series.index[-1]
    recent = {}
    for name, f in (rates.by_fleet or {"all": rates.f}).items():
        full = f.max(axis=1).tail(RECENT_YEARS)
        recent[name] = f.loc[last] / (full[last] or 1) * full.prod() ** (1 / len(full))
    peak = np.sum(list(recent.values()), axis=0).max()
    fleets = list(dict.fromkeys(re.sub(r"\.D$|^D\.", "", name) for name in recent))
    parts, unit = [], run.units["catch"].removeprefix("landings, ")
    for kind in "LD":
        names = (
            fleets
            if kind == "L"
            else [f"{x}.D" if f"{x}.D" in recent else f"D.{x}" for x in fleets]
        )
        f = np.array([recent.get(name, 0 * rates.f.loc[last]) for name in names]) / peak
        if (own := curves.get(f"sel.v.wgted.{kind}")) is not None:
            total = f.sum(axis=0)
            f = np.asarray(own) * np.where(total > 0, f / np.where(total > 0, total, 1), 1 / len(f))
        weights = _bam_weights(ages, kind, unit)
        if weights is None and f.any():
            raise UserError(f"{run.path}: its stock cannot be projected: it has no weights at age")
        parts += [f, np.ones_like(f) * (0 if weights is None else weights)]
    stock = _stock(rates, parts[0], parts[2], parts[1], parts[3])
    numbers = _next_numbers(run, stock)
    start = Start(
        run,
        stock,
        fleets,
        numbers,
        int(rates.f.columns[0]),
        run.status_f[0] if run.status_f else peak,
        "F on the most selected age",
        unit,
        lag=int(parms.get("rec.lag", rates.f.columns[0])),
        sigma=parms.get("R.sigma.par", np.nan),
        autocorrelation=parms.get("R.autocorr", 0),
        past_numbers=run.numbers.loc[:last],
        fish_per_number=1,
    )
    _bam_recruitment(start, parms, str(contents.group("info").get("rec.model", "")))
    if len(run.forecast):
        start.own = run.forecast.rename(columns={"catch": "landings"})
        f = contents.table("projection")["F.proj"].to_numpy()
        start.own_f = pd.DataFrame(np.outer(f, np.ones(len(fleets))), run.forecast.index)
    return start


def _bam_weights(ages: pd.DataFrame, kind: str, unit: str) -> np.ndarray | None:
    """The weight at age of a landed fish ("L") or a discarded one ("D"), in the landings' `unit`.

    If the file gives none, it is the weight of a fish in the stock.
    """
    for pattern in (rf".*wgted\.{kind}", "wgt"):
        for suffix in BAM_WEIGHTS:
            if names := [x for x in ages if re.fullmatch(rf"{pattern}\.{suffix}", x)]:
                return np.asarray(ages[names[0]] * bam_factor(suffix, unit))
    return None


def _bam_recruitment(start: Start, parms: dict[str, Any], model: str) -> None:
    """The bias correction makes each a mean, so that draws about it need none of their own."""
    if {"BH.R0", "BH.steep", "BH.Phi0"} <= set(parms) and not model.startswith(("Mean", "Rick")):
        unfished = parms["BH.R0"] * parms["BH.Phi0"]
        mean = parms["BH.R0"] * parms.get("BH.biascorr", 1)
        start.curve = partial(
            beverton_holt, recruits=mean, steepness=parms["BH.steep"], unfished_ssb=unfished
        )
        start.curve_name = (
            f"its Beverton\u2013Holt curve, with a steepness of {parms['BH.steep']:.2f}"
        )
    elif "Mean.R0" in parms:
        start.curve = constant(parms["Mean.R0"] * parms.get("Mean.biascorr", 1))
        start.curve_name = "its mean recruitment, however large or small the spawning stock is"


def _stock(rates: AtAge, *fishing: Any) -> Stock:
    m, output = (x.iloc[-1].to_numpy() for x in (rates.natural_mortality, rates.reproduction))
    return Stock(m, output, rates.spawning_time, *fishing)


def _next_numbers(run: Assessment, stock: Stock) -> np.ndarray:
    rates, last = cast(AtAge, run.at_age), run.series.index[-1]
    if last + 1 in run.numbers.index and run.numbers.loc[last + 1].notna().all():
        return np.asarray(run.numbers.loc[last + 1], dtype=float)
    return advanced(stock, run.numbers.loc[last], rates.f.loc[last] + stock.natural_mortality)


def from_asap(run: Assessment, contents: Contents) -> Start:
    """The last year's F and weights, as its own reference points use."""
    rates, options = cast(AtAge, run.at_age), contents.group("options")
    f, weights = contents.group("fleet.FAA"), contents.group("WAA.mats")
    numbers = [int(name.rpartition("fleet")[2]) for name in f if "directed" in name]

    def last(tables: dict[str, Any], pattern: str) -> np.ndarray:
        return np.array([tables[pattern.format(n)].iloc[-1] for n in numbers], dtype=float)

    # A fleet's F kills fish of every age, but ASAP counts its catch only over its own ages.
    ages = np.arange(1, rates.f.shape[1] + 1)
    youngest, oldest = (
        np.c_[np.ravel(contents.entries.get(f"fleet.sel.{end}.age", age))]
        for end, age in (("start", ages[0]), ("end", ages[-1]))
    )
    is_counted = (ages >= youngest) & (ages <= oldest)
    reported = float(run.series["f"].iloc[-1])
    plain = options.get("Freport.wtopt", 1) == 1
    scale = reported if plain else float(rates.f.iloc[-1].max())
    stock = _stock(
        rates,
        last(f, "FAA.directed.fleet{}") / scale,
        last(f, "FAA.discarded.fleet{}") / scale,
        last(weights, "WAA.catch.fleet{}") * is_counted,
        last(weights, "WAA.discard.fleet{}") * is_counted,
    )
    start = Start(
        run,
        stock,
        [f"Fleet {n}" for n in numbers],
        _next_numbers(run, stock),
        1,
        scale,
        f"F {run.units['f']}" if plain else "F on the most selected age",
        same_scale=plain,
        past_numbers=run.numbers.loc[: run.series.index[-1]],
    )
    curve = contents.group("SR.parms")
    # With a steepness of 1 the curve is flat, and its level is the median of the recruits.
    if 0.2 < curve.get("SR.steepness", 1) < 1:
        log_errors = np.log(
            run.series["recruits"].shift(-1) / _asap_curve(curve, run.series["ssb"])
        )
        start.sigma = float(log_errors.std())
        correction = float(np.exp(log_errors).mean())
        start.curve = lambda ssb: correction * _asap_curve(curve, ssb)
        start.curve_name = (
            "its Beverton\u2013Holt curve, scaled to the mean of the recruits about it"
        )
    return start


def _asap_curve(parms: dict[str, Any], ssb: Any) -> Any:
    return parms["SR.alpha"] * ssb / (parms["SR.beta"] + ssb)
