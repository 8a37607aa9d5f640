"""The tables and figures of the coastwide options."""

import pandas as pd

from fishmemo.analyses import anglers
from fishmemo.analyses.exhibits import Exhibit, figure, table, under
from fishmemo.analyses.harvest import figures
from fishmemo.analyses.harvest.columns import AFTER_FISH, IN_FISH, OF_OPTIONS
from fishmemo.analyses.harvest.options import RULES
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.analyses.harvest.result import HarvestReduction
from fishmemo.analyses.harvest.target import Target
from fishmemo.analyses.harvest.what_if import panel
from fishmemo.formats import number, percent, points, rate, sentence
from fishmemo.headings import printed_name, probability
from fishmemo.inputs.dates import month_name
from fishmemo.inputs.fishery.records import Records

CUT = "Reduction in landings (%)"
_SAVED = [*RULES, *IN_FISH]
_RULES = ["slot", "bag_limit", "vessel_limit"]
_RULE_TITLES = {"slot": "Size", "bag_limit": "Bag"}
_OPTION_TITLES = (
    under("Landings (fish)", landings="Estimate", pse="PSE", flags="Flags")
    | under(CUT, reduction="Estimate", reduction_lower="Lower", reduction_upper="Upper")
    | under(CUT, reduction_flags="Flags", parties="Parties")
    | under("Other reductions (%)", kill_reduction="Total removals", pounds_reduction="Pounds")
    | under("Other reductions (%)", kill_pounds_reduction="Removals in pounds")
    | under("Other reductions (%)", rule_reduction="New rule alone")
)


chance = probability
records, status_quo, described = (
    anglers.accounting_layout,
    anglers.landings_table,
    anglers.described,
)


def interval_note(level: float, target: Target | None) -> str:
    bold = f" Bold: meets {target.name}." if target and not target.lacking else ""
    return f"Lower and upper bound the {rate(level)} interval.{bold}"


def profile(replay: Replay, unit: str) -> Exhibit:
    beyond = percent(replay.share_against([{"bag_limit": 1}]), 0)
    alt = (
        f"Bars of the share of landings. Fish beyond the first for each angler are {beyond} of "
        "the total."
    )
    return figure(figures.landings_profile(replay.records, unit), "landings", alt)


def length_sources(replay: Replay) -> Exhibit:
    return table(
        replay.sizes.sources(),
        "length-sources",
        ["source"],
        ["share"],
        titles={"source": "Lengths", "share": "Share of landings (%)"},
        formats={"share": points},
    )


def reductions(
    results: pd.DataFrame,
    unknown: pd.DataFrame,
    target: Target,
    level: float,
    has_rules: bool = False,
) -> Exhibit:
    """`has_rules` says that today's rules were given, so that an option is laid over them."""
    every = pd.concat([results, unknown]).sort_index()
    if has_rules:
        every["slot"] = every["slot"].replace("any size", "as today")
    season, closing = (
        ("Closed " + every["closure"]).fillna("No new closure"),
        every["closure"].count(),
    )
    lacking = season + ": not determined" if closing else "Not determined"
    season = season.mask(every.index.isin(unknown.index), lacking)
    apart = ((results["rule_reduction"] - results["reduction"]).abs() > 1e-9).any()
    hidden = {"kill_pounds_reduction", "" if apart else "rule_reduction"} - {target.cut}
    notes = [
        f"{interval_note(level, target)} Parties are the sampled ones that would lose fish.",
        "The new rule alone leaves out what obeying today's rules would save." if apart else "",
        "A dash leaves that limit as it is today." if has_rules else "",
        anglers.FLAG_NOTE,
    ]
    return table(
        every.assign(season=season),
        "reductions",
        _RULES,
        [*_OPTION_TITLES],
        hidden=hidden,
        bands="season" if closing or len(unknown) else None,
        titles=_RULE_TITLES | _OPTION_TITLES,
        formats={"season": str},
        bold={target.cut: results["meets"]},
        notes=[" ".join(filter(None, notes))],
        csv=every[OF_OPTIONS],
    )


def featured(results: pd.DataFrame, frontier: pd.DataFrame, lead: pd.Series) -> pd.DataFrame:
    """The leading option, the single rules and the least restrictive, as many as can be drawn."""
    some = pd.concat([results.loc[[lead.name]], results[results["rules"] == 1], frontier])
    return some[some["rules"] > 0].drop_duplicates("name").head(figures.MOST_OPTIONS_DRAWN)


def against_target(shown: pd.DataFrame, target: Target, label: str = "reductions") -> Exhibit:
    cuts = shown.set_index("name")[target.cut]
    share = (
        None
        if target.share is None or target.lacking
        else max(0, round(target.share, 3) if target.catch_limit else target.share)
    )
    return figure(
        figures.against_target(shown, target.cut, f"Reduction in {target.measured}", share),
        label,
        f"Points with intervals, from {percent(cuts.min())} for {cuts.idxmin()} up to "
        f"{percent(cuts.max())} for {cuts.idxmax()}.",
    )


def on_target(reaching: pd.DataFrame, frontier: pd.DataFrame, target: Target) -> Exhibit:
    title, ends = f"Reduction in {target.measured} (%)", ("Estimate", "Lower", "Upper")
    shares = [target.cut, f"{target.cut}_lower", f"{target.cut}_upper"]
    saved = reaching[_SAVED[:-1]].assign(least_restrictive=reaching.index.isin(frontier.index))
    return table(
        frontier.assign(slot=frontier["slot"].replace("any size", None)),
        "target",
        ["closure", *_RULES],
        [*shares, "reduction_flags", "chance"],
        titles=_RULE_TITLES | {name: (title, end) for name, end in zip(shares, ends, strict=True)},
        notes=[
            "The probability is that of reaching the target. The saved table has every option "
            "that does."
        ],
        csv=saved.join(reaching[["parties", *AFTER_FISH]]),
    )


def by_group(estimates: pd.DataFrame, by: str, shown: pd.DataFrame) -> Exhibit:
    part = estimates[estimates["by"] == by].rename(columns={"group": by})
    part = part[part["needs"] == ""]
    some = part[part["option"].isin([0, *shown.index[:1], *shown.index[shown["rules"] == 1]])]
    return table(
        some.assign(
            landings=some["landings"].map(number) + ("\u2002" + some["flags"]).str.rstrip(),
            group=[anglers.group_name(by, group) for group in some[by]],
        ),
        f"by-{by}",
        ["name"],
        ["landings", "reduction", "kill_reduction"],
        across={"group": ""},
        stack=True,
        titles={
            "name": "Option",
            "reduction": CUT,
            "kill_reduction": "Reduction in total removals (%)",
        },
        formats={"name": lambda name: printed_name(sentence(name)), "landings": str},
        notes=[
            "Letters are the flags of @tbl-reductions. The saved table has every option, with "
            "intervals."
        ],
        csv=part[[*RULES, by, *IN_FISH, *AFTER_FISH]],
    )


def formula(rows: pd.DataFrame) -> Exhibit:
    """`rows` are estimates with a `name`."""
    values = ["reduction", "formula_reduction", "gap"]
    return table(
        rows,
        "formula",
        ["name"],
        values,
        titles={"name": "Option", "reduction": "Trip by trip (%)"},
        formats={"name": sentence},
        notes=["Differences are taken before rounding."],
        csv=rows[["name", *values]],
    )


def combined(totals: pd.DataFrame, results: pd.DataFrame, most: int = 5) -> pd.DataFrame:
    """The alternatives, and the options on which the formula errs most, each with its `gap`."""
    named, options = (
        x.assign(gap=x["formula_reduction"] - x["reduction"])
        for x in (totals.assign(name=totals.index), results)
    )
    options = options.loc[options["gap"].abs().sort_values(ascending=False, kind="stable").index]
    rows = pd.concat([named, options.head(most)], ignore_index=True)
    rows = rows[rows["gap"].abs() > 1e-9]
    return rows[~rows["name"].str.casefold().duplicated()]


def worth(steps: pd.DataFrame, days: pd.DataFrame) -> Exhibit:
    closed = days.assign(step="One day of " + days["month"].map(month_name))
    rows = pd.concat([steps, closed], ignore_index=True)[[*steps]]
    rows = rows.rename(columns={"option": "alternative"})
    units = ["Fish", "Pounds"] if rows["pounds_reduction"].notna().any() else ["Fish"]
    named = rows.assign(Fish=rows["reduction"], Pounds=rows["pounds_reduction"])
    note = "A dash is a limit that the alternative does not have, or a month with no records."
    if (named[units] < -1e-9).any(axis=None):
        note += (
            " A negative figure is a rise in landings, as when a higher minimum size makes anglers "
            "fill their bag with heavier fish."
        )
    return table(
        named.melt(["alternative", "step"], units, "unit", "share"),
        "worth",
        ["step"],
        ["share"],
        across={"alternative": "", "unit": ""},
        titles={"step": "One step more"},
        formats={"share": lambda share: points(share, 2)},
        notes=[note],
        csv=rows,
    )


def catch_profile(trips: Records) -> Exhibit:
    return profile(Replay(trips), trips.length_unit or "")


def judged(rows: pd.DataFrame, result: HarvestReduction) -> Exhibit:
    """The bold cells and the notes of a table of alternatives."""
    target, judging = result.target, rows["chance"].notna().any()
    probability = "The probability is that of meeting it, from sampling error alone."
    if target.catch_limit:
        probability = (
            "The probability is that of meeting it, and allows for sampling error in the landings "
            "as well as in the reduction."
        )
    notes = [
        interval_note(result.comparison.estimator.level, target if judging else None),
        probability if judging else "",
        "A row of dashes is not determined." if (rows["needs"] != "").any() else "",
        anglers.FLAG_NOTE if rows["reduction_flags"].fillna("").ne("").any() else "",
    ]
    return {
        "bold": {target.cut: rows["verdict"] == "meets"},
        "notes": [" ".join(filter(None, notes))],
    }


def length_sources_table(result: HarvestReduction) -> Exhibit:
    return length_sources(result.replay)


def against_formula(result: HarvestReduction) -> pd.DataFrame:
    """The proposals and options whose reduction the usual formula misses, each with its `gap`."""
    return combined(result.totals, result.known_options)


def one_step_more(result: HarvestReduction) -> Exhibit:
    margins, known = result.comparison.margins, result.totals["needs"] == ""
    proposals = {name: rules for name, rules in result.proposals.items() if known[name]}
    return worth(margins.steps(proposals), margins.days(proposals))


def what_if(result: HarvestReduction) -> Exhibit:
    return panel(result.comparison, result.grid, result.named, result.trips.length_unit or "")
