"""The results in Stock Synthesis's `Report.sso`."""

import re

import numpy as np

from fishmemo.inputs.fishery.outputs.assessment import (
    Assessment,
    fitted,
    reference_points,
    removals,
    stacked,
)
from fishmemo.inputs.fishery.outputs.report_file import ReportFile
from fishmemo.inputs.fishery.outputs.synthesis_ages import by_age, set_rates
from fishmemo.inputs.fishery.outputs.synthesis_criteria import by_year, forecast, set_criteria

_MOST_GRADIENT = 0.01


def from_synthesis(file: ReportFile) -> Assessment:
    """The fitted years, without the forecast or the years that a retrospective run leaves out."""
    path, text = file.path, file.text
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
        own = by_year(derived, label, series.index)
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
        reference_points({}),
    )
    set_criteria(found, file, derived)
    found.forecast = forecast(derived, series.index.max())
    found.units |= {"removals": "metric tons", "catch": "landings and dead discards, metric tons"}
    if (gradient := file.number("Convergence_Level:")) > _MOST_GRADIENT:
        found.cautions.append(
            f"The run may not have converged: its last gradient was {gradient:g}."
        )
    names = found.fleet_names = _fits(found, file)
    _selectivity(found, file, names)
    _removals(found, file, names)
    set_rates(found, file, names, history["area"].nunique(), history["seas"].nunique())
    return found


def _removals(found: Assessment, file: ReportFile, names: dict[str, str]) -> None:
    """Landings and dead discards in weight by fleet, over all areas and seasons."""
    fleets = dict.fromkeys(re.findall(r" retain\(B\):_(\d+) ", file.text))
    columns = [f"{kind}(b):_{fleet}" for fleet in fleets for kind in ("retain", "dead")]
    rows = file.table("TIME_SERIES", ["area", "yr", "era"], ["yr", *columns])
    if len(found.forecast) and fleets:
        by_forecast_year = rows.groupby("yr")[
            [x for x in columns if "retain" in x and x in rows]
        ].sum()
        found.forecast_landings = by_forecast_year.sum(axis=1).reindex(found.forecast.index)
    yearly = rows[rows["era"] == "TIME"].groupby("yr").sum(numeric_only=True)
    amounts = {}
    for fleet in (x for x in fleets if f"dead(b):_{x}" in yearly):
        name, landings = names.get(fleet, f"Fleet {fleet}"), yearly[f"retain(b):_{fleet}"]
        amounts[name, "landings"] = landings
        amounts[name, "dead discards"] = (yearly[f"dead(b):_{fleet}"] - landings).clip(lower=0)
    found.removals = removals(amounts, found.series.index)


def _unweighted(file: ReportFile, label: str) -> list[str]:
    """The numbers of the fleets whose data of one kind have a weight of 0 in the likelihood."""
    weights = file.setting(f"{label}_lambda:").split()[1:]
    return [str(n) for n, x in enumerate(weights, 1) if re.fullmatch(r"0(\.0*)?", x)]


def _fits(found: Assessment, file: ReportFile) -> dict[str, str]:
    """Also gives each fleet's name by its number, as far as the file tells."""
    names, last = dict[str, str](), found.series.index.max()
    defined = file.table("Fleet", ["fleet", "fleet_type", "fleet_name"])
    sections = {
        "indices": ("INDEX_2", "obs", "exp", "Surv"),
        "mean_ages": ("FIT_AGE_COMPS", "all_obs_mean", "all_exp_mean", "Age"),
        "mean_lengths": ("FIT_LEN_COMPS", "all_obs_mean", "all_exp_mean", "Length"),
    }
    given: set[float] = set()
    used: set[float] = set()
    for attribute, (section, observed, predicted, label) in sections.items():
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
        given.update(rows["yr"][rows["yr"] <= last])
        rows = rows[~rows["use"].isin(["-1", "skip"]) & (rows["yr"] <= last)]
        weightless = rows["fleet"].isin(_unweighted(file, label))
        kind = {"indices": "", "mean_ages": " ages", "mean_lengths": " lengths"}[attribute]
        found.unweighted += [name + kind for name in rows["fleet_name"][weightless].unique()]
        rows = rows[~weightless]
        used.update(rows["yr"])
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
    if used and max(used) < max(given) and not file.setting("Retro_year:"):
        found.data_through = int(max(used))
    listed = dict(enumerate(file.setting("fleet_names:").split(), 1))
    return (
        names
        | {str(n): x for n, x in listed.items()}
        | dict(zip(defined["fleet"], defined["fleet_name"], strict=True))
    )


def _selectivity(found: Assessment, file: ReportFile, names: dict[str, str]) -> None:
    rows = file.table(
        "AGE_SELEX", ["factor", "fleet", "yr", "seas", "sex", "morph"], ["yr"], ages=True
    )
    # This factor holds the selectivity at length too.
    rows = rows[(rows["factor"] == "Asel2") & (rows["yr"] <= found.series.index.max())]
    for fleet, some in rows.groupby("fleet", sort=False):
        name = names.get(fleet, f"Fleet {fleet}")
        sexes = [by_age(x, found.series.index) for _, x in some.groupby("sex")]
        if len(sexes) == 2 and not np.allclose(sexes[0], sexes[1], atol=0.01, equal_nan=True):
            found.selectivity |= {f"{name}, females": sexes[0], f"{name}, males": sexes[1]}
        else:
            found.selectivity[name] = sexes[0]
