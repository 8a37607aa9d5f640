"""The tables and figures of the summary of another program's output."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses import plotting
from fishmemo.analyses.assessment import criteria, series
from fishmemo.analyses.catch_at_age import diagnostics, figures, fit_figures
from fishmemo.analyses.catch_at_age.exhibits import selectivity_lines
from fishmemo.analyses.exhibits import Exhibit, figure, table, under
from fishmemo.exchange import escape
from fishmemo.formats import counted, number, percent, places_needed, sentence
from fishmemo.inputs.fishery.outputs import Assessment

_PANELS = 9
_LAST_YEARS = 5
_FITS = {
    "indices": (
        "Index",
        "Residual",
        "The fits to the indices of abundance, with standardized residuals",
    ),
    "mean_ages": ("Mean age", "Difference", "The fits to the age compositions, by their means"),
    "mean_lengths": (
        "Mean length",
        "Difference",
        "The fits to the length compositions, by their means",
    ),
}


def titles(run: Assessment) -> dict[str, str]:
    def headed(title: str, name: str) -> str:
        return f"{title} ({run.units[name]})" if run.units[name] else title

    return {
        "ssb": headed("SSB", "ssb"),
        "f": "F",
        "recruits": headed("Recruits", "recruits"),
        "spr": "Static SPR",
    }


def amount(value: float) -> str:
    """To four figures or to the unit, since a spawning stock may be in any unit."""
    return number(value, max(0, 3 - int(np.floor(np.log10(abs(value) or 1)))))


def _formats(rows: pd.DataFrame) -> dict[str, int]:
    def places(name: str) -> int:
        return (
            min(6, places_needed([float(f"{rows[name].median():.0e}") * 1.111], 4))
            if name in rows
            else 0
        )

    found = {"ssb": places("ssb"), "recruits": places("recruits"), "f": 3, "spr": 3}
    return found | {f"{name}_se": x for name, x in found.items()} | {"spr_recomputed": 3}


def verdicts(found: pd.DataFrame) -> Exhibit:
    """From `criteria.as_table`."""
    compared = under("Estimate", estimate_name="Quantity", estimate="Value")
    compared |= under("Threshold", threshold_name="Set at", threshold="Value")
    return table(
        found,
        "verdicts",
        ["question"],
        [*compared, "ratio", "verdict"],
        titles=compared | {"question": "Status", "verdict": "Verdict"},
        formats={"estimate": amount, "threshold": amount, "ratio": 3, "question": sentence},
        notes=[
            "The ratio is the estimate over the threshold. MSY is the maximum sustainable yield, "
            "and a proxy is a reference point that stands in for it. A name such as F30 means "
            "the fishing mortality rate that leaves an SPR of 30%."
            if found["threshold"].notna().any()
            else ""
        ],
    )


def status(found: pd.DataFrame, run: Assessment, status_years: int | None = None) -> Exhibit:
    ssb, unit = titles(run)["ssb"], run.units.get("yield")
    heads = under("F", f="Point", f_se="SE", f_ratio="Ratio")
    heads |= under(ssb, ssb="Point", ssb_se="SE", ssb_ratio="Ratio", least_ssb="MSST")
    heads["yield"] = f"Yield ({unit})" if unit else "Yield"
    formats = _formats(run.series)
    f_years, ssb_year = criteria.current_f(run, status_years)[1], criteria.current_ssb(run)[1]
    errors = " SE is the standard error." if found[["f_se", "ssb_se"]].count().any() else ""
    return table(
        found.reset_index(),
        "status",
        ["point"],
        [*heads],
        titles=heads,
        formats=formats
        | {"f_ratio": 2, "ssb_ratio": 2, "least_ssb": formats["ssb"], "yield": amount}
        | {"point": lambda name: sentence(run.title(name).removeprefix("the "))},
        notes=[
            f"A ratio is the stock's value over the point's. F is {f_years}, and SSB that of "
            f"{ssb_year}.{errors}",
            *map(escape, run.set_aside.values()),
        ],
    )


def history(
    rows: pd.DataFrame,
    run: Assessment,
    level: float,
    determinations: Sequence[criteria.Determination] = (),
) -> Exhibit:
    """A threshold is drawn only if it gave a verdict, since only then is its unit the series'."""
    names = [x for x in ("ssb", "f", "recruits") if rows[x].notna().any()]
    drawing = figures.histories(
        {titles(run)[x]: series.with_interval(rows, x, level) for x in names}
    )
    panels = dict(zip(names, drawing.axes, strict=True))
    for found in determinations:
        quantity = found.verdict.quantity
        if quantity in panels and found.verdict.breached is not None:
            axes = panels[quantity]
            label = "MSST" if quantity == "ssb" else "MFMT"
            plotting.reference_line(axes, found.threshold, label, ":", "outside")
            axes.set_ylim(0, max(axes.get_ylim()[1], 1.08 * found.threshold))
    return figure(
        drawing,
        "history",
        f"Lines by year. SSB is highest in {run.series['ssb'].idxmax()}, and lowest in "
        f"{run.series['ssb'].idxmin()}.",
    )


def time_series(rows: pd.DataFrame, run: Assessment) -> Exhibit:
    heads: dict[str, Any] = {}
    for name, title in titles(run).items():
        parts = under(title, **{name: "Value", f"{name}_se": "SE", f"{name}_recomputed": "Ours"})
        known = [x for x in parts if x in rows and rows[x].notna().any()]
        heads |= {name: title} if known == [name] else {x: parts[x] for x in known}
    return table(rows, "time_series", ["year"], [*heads], titles=heads, formats=_formats(rows))


def spr(rows: pd.DataFrame, goals: plotting.Goals | None, level: float) -> Exhibit:
    lines = {
        "The program's": series.with_interval(rows, "spr", level),
        "Ours": rows[["year"]].assign(estimate=rows["spr_recomputed"]),
    }
    known = {name: x for name, x in lines.items() if x["estimate"].notna().any()}
    last = next(iter(known.values()))["estimate"].dropna().iloc[-1]
    return figure(
        figures.shares({"": known}, goals),
        "spr",
        f"Static SPR by year. It ends at {percent(last)}.",
    )


def phase(run: Assessment, point: pd.Series) -> Exhibit:
    """Against a reference point. An axis for which that has no value shows the amount itself."""
    drawing, (axes,) = plotting.panels(height=3.2)
    path, labels = run.series[["ssb", "f"]].dropna(), titles(run)
    for name, line in (("ssb", axes.axvline), ("f", axes.axhline)):
        if pd.notna(point.get(name)) and (name == "ssb" or run.f_is_known):
            path[name] /= point[name]
            labels[name] = f"{name.upper()} over that at {run.title(str(point.name))}"
            line(1, color=plotting.GRAY, linewidth=0.8)
    if pd.notna(point.get("least_ssb")):
        axes.axvline(
            point["least_ssb"] / point.get("ssb", 1),
            color=plotting.GRAY,
            linewidth=0.8,
            linestyle=":",
            label="MSST",
        )
    axes.plot(path["ssb"], path["f"], marker="o", markersize=2.5, linewidth=0.8)
    for year, marker in ((path.index[0], "s"), (path.index[-1], "D")):
        axes.plot(
            *path.loc[year],
            marker,
            color="black",
            markersize=6,
            markerfacecolor="white" if marker == "s" else "black",
            label=str(year),
        )
    axes.set(
        xlabel=plotting.literal(labels["ssb"]), ylabel=labels["f"], xlim=(0, None), ylim=(0, None)
    )
    plotting.tick_as(axes, "x", "count")
    plotting.legend_below(drawing, axes)
    end = path.iloc[-1]
    return figure(
        drawing,
        "phase",
        f"A path through the years, which ends at {amount(end['ssb'])} across and "
        f"{amount(end['f'])} up.",
    )


def removals(run: Assessment) -> Exhibit:
    """Each fleet's landings and dead discards in the last years. The saved table has every year."""
    rows = run.removals
    return table(
        rows[rows["year"] > rows["year"].max() - _LAST_YEARS],
        "removals",
        ["fleet"],
        ["amount"],
        across={"year": ""},
        bands="kind",
        formats={"kind": sentence, "amount": 0 if rows["amount"].max() >= 10_000 else 1},
        csv=rows,
    )


def removal_lines(run: Assessment) -> Exhibit:
    kinds = run.removals.groupby("kind", sort=False)
    drawing, panels = plotting.panels(len(kinds), height=2.9)
    fleets = run.removals["fleet"].unique().tolist()
    for axes, (kind, rows) in zip(panels, kinds, strict=True):
        amounts = rows.pivot(index="year", columns="fleet", values="amount").reindex(columns=fleets)
        for fleet in fleets:
            axes.plot(amounts[fleet], label=plotting.literal(fleet))
        axes.set(title=sentence(kind), ylim=(0, None))
        plotting.tick_as(axes, "x", "whole")
        plotting.tick_as(axes, "y", "count")
    panels[0].set_ylabel(plotting.literal(sentence(run.units.get("removals") or "weight")))
    plotting.legend_below(drawing, panels[0], 5)
    peak = run.removals.groupby("year")["amount"].sum().idxmax()
    return figure(drawing, "removals", f"A line for each fleet. Total removals peak in {peak}.")


def forecast(run: Assessment) -> Exhibit:
    catches = ["catch", "dead_discards", "ofl"]
    landed = {} if run.forecast_landings is None else {"landings": run.forecast_landings}
    return table(
        run.forecast.assign(**landed).reset_index(),
        "forecast",
        ["year"],
        [*catches, "ssb"],
        units={"unit": ""},
        titles=titles(run) | {"ofl": "OFL"},
        formats=_formats(run.series) | dict.fromkeys(catches, 1),
        notes=[f"The catch is {escape(run.units['catch'])}."],
    )


def _in_turn(
    rows: pd.DataFrame, by: str, label: str, caption: str
) -> Iterator[tuple[pd.DataFrame, dict[str, str]]]:
    """A figure's worth of panels at a time, with its label and caption."""
    sheets = list(rows.groupby(pd.factorize(rows[by])[0] // _PANELS)) if len(rows) else []
    for sheet_number, some in sheets:
        if sheet_number == 0:
            yield some, {"label": label, "caption": f"{caption}."}
        else:
            yield (
                some,
                {"label": f"{label}-{sheet_number + 1}", "caption": f"{caption}, continued."},
            )


def selectivity(run: Assessment) -> list[Exhibit]:
    caption = "Selectivity at age, in up to four of each gear's latest blocks of years"
    return [
        selectivity_lines(rows) | named
        for rows, named in _in_turn(series.selectivities(run), "fleet", "selectivity", caption)
    ]


def fits(run: Assessment) -> list[Exhibit]:
    found = []
    for name, (above, below, caption) in _FITS.items():
        for rows, named in _in_turn(
            getattr(run, name), "component", f"fit-{name.replace('_', '-')}", caption
        ):
            worst = rows.loc[rows["residual"].abs().idxmax()]
            alt = (
                f"Points near lines, and bars. The largest miss is for {worst['component']} in "
                f"{worst['year']}."
            )
            found.append(figure(fit_figures.fits(rows, above, below), "", alt) | named)
    caption = (
        "Age composition residuals. A circle's area is the residual, up to 4, and a filled "
        "one has more fish than were fitted"
    )
    for rows, named in _in_turn(run.shares, "component", "age-residuals", caption):
        alt = (
            f"Grids of circles by year and age, for {counted(rows['component'].nunique(), 'gear')}."
        )
        found.append(figure(fit_figures.bubbles(rows), "", alt) | named)
    return found


def run_lines(rows: pd.DataFrame, names: Sequence[str]) -> Exhibit:
    long = rows.melt(["run", "year"], list(names), "quantity", "estimate").dropna()
    drawing = fit_figures.runs(long, tuple(long["quantity"].unique()))
    return figure(
        drawing,
        "runs",
        f"Lines by year for {counted(rows['run'].nunique(), 'run')}, each with a dot at its end.",
    )


def runs(rows: pd.DataFrame, every: dict[str, Assessment]) -> Exhibit:
    ends, heads = rows.groupby("run", sort=False).tail(1), [titles(x) for x in every.values()]
    shared = {"year": "Last year"} | {
        name: title if all(x[name] == title for x in heads) else title.partition(" (")[0]
        for name, title in heads[0].items()
    }
    return table(ends, "runs", ["run"], [*shared], titles=shared, formats=_formats(ends), csv=rows)


def retrospective(errors: pd.DataFrame) -> Exhibit:
    return diagnostics.retrospective_layout(errors, {"ssb": "SSB", "spr": "Static SPR"})
