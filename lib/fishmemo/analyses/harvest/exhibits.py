"""The tables and figures of the coastwide options."""

import pandas as pd

from fishmemo.analyses import anglers
from fishmemo.analyses.exhibits import Exhibit, figure, table
from fishmemo.analyses.harvest import figures
from fishmemo.analyses.harvest.columns import MORE, NUMBERS, OF_OPTIONS
from fishmemo.analyses.harvest.options import RULES
from fishmemo.analyses.harvest.replay import Replay, Rules
from fishmemo.analyses.harvest.result import HarvestReduction
from fishmemo.analyses.harvest.rules import printed_name
from fishmemo.analyses.harvest.target import Target
from fishmemo.analyses.harvest.what_if import panel
from fishmemo.analyses.wording import month_name
from fishmemo.formats import number, percent, points, rate, sentence
from fishmemo.headings import probability
from fishmemo.inputs.fishery.records import Records

CUT = "Reduction in landings (%)"
_ENDS = ("lower", "upper")
_SAVED = [*RULES, *NUMBERS]


chance = probability


def interval_note(level: float, target: Target | None) -> str:
    bold = f" Bold: meets {target.name}." if target else ""
    return f"Lower and upper bound the {rate(level)} interval.{bold}"


def profile(replay: Replay, unit: str) -> Exhibit:
    beyond = percent(replay.share_against(Rules(bag_limit=1)), 0)
    alt = (
        f"Bars of the share of landings. Fish beyond the first for each angler are {beyond} of "
        "the total."
    )
    return figure(figures.landings_profile(replay.records, unit), "landings", alt)


def length_sources(replay: Replay) -> Exhibit:
    return table(
        replay.length_sources(),
        "length-sources",
        rows={"source": "Lengths"},
        values={"share": "Share of landings (%)"},
        formats={"share": points},
    )


def _rules(options: pd.DataFrame) -> dict[str, str]:
    vessels = {"vessel_limit": "Vessel"} if options["vessel_limit"].notna().any() else {}
    return {"slot": "Size", "bag_limit": "Bag"} | vessels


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
    season = ("Closed " + every["closure"]).fillna("No new closure")
    shares = {
        "reduction": (CUT, "Estimate"),
        "reduction_lower": (CUT, "Lower"),
        "reduction_upper": (CUT, "Upper"),
    }
    others = {"kill_reduction": ("Other reductions (%)", "Total removals")}
    if results["pounds"].notna().any():
        others["pounds_reduction"] = ("Other reductions (%)", "Pounds")
    if target.cut == "kill_pounds_reduction":
        others[target.cut] = ("Other reductions (%)", "Removals in pounds")
    if ((results["rule_reduction"] - results["reduction"]).abs() > 1e-9).any():
        others["rule_reduction"] = ("Other reductions (%)", "New rule alone")
    landings = {"landings": "Estimate", "pse": "PSE", "flags": "Flags"}
    if len(unknown):
        lacking = (
            season + ": not determined" if every["closure"].notna().any() else "Not determined"
        )
        season = season.mask(every.index.isin(unknown.index), lacking)
    return table(
        every.assign(season=season),
        "reductions",
        rows=_rules(every),
        bands="season" if every["closure"].notna().any() or len(unknown) else None,
        values={name: ("Landings (fish)", title) for name, title in landings.items()}
        | shares
        | {"reduction_flags": (CUT, "Flags"), "parties": (CUT, "Parties")}
        | others,
        formats={"landings": 0, "parties": 0} | dict.fromkeys(["pse", *shares, *others], points),
        missing="—",
        bold={target.cut: results["meets"]},
        notes=[
            f"{interval_note(level, target)} Parties are the sampled ones that would lose fish. "
            + "The new rule alone leaves out what obeying today's rules would save. "
            * ("rule_reduction" in others)
            + ("A dash leaves that limit as it is today. " if has_rules else "")
            + anglers.FLAG_NOTE
        ],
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
        if target.share is None
        else max(0, round(target.share, 3) if target.catch_limit else target.share)
    )
    return figure(
        figures.against_target(shown, target.cut, f"Reduction in {target.measured}", share),
        label,
        f"Points with intervals, from {percent(cuts.min())} for {cuts.idxmin()} up to "
        f"{percent(cuts.max())} for {cuts.idxmax()}.",
    )


def on_target(reaching: pd.DataFrame, frontier: pd.DataFrame, target: Target) -> Exhibit:
    title = f"Reduction in {target.measured} (%)"
    shares = {target.cut: (title, "Estimate")} | {
        f"{target.cut}_{x}": (title, x.title()) for x in _ENDS
    }
    saved = reaching[_SAVED[:-1]].assign(least_restrictive=reaching.index.isin(frontier.index))
    return table(
        frontier.assign(slot=frontier["slot"].replace("any size", None)),
        "target",
        rows={"closure": "Closed"} | _rules(frontier),
        values=shares | {"reduction_flags": "Flags", "chance": "Probability (%)"},
        formats=dict.fromkeys(shares, points) | {"chance": chance},
        missing="—",
        notes=[
            "The probability is that of reaching the target. The saved table has every option "
            "that does."
        ],
        csv=saved.join(reaching[["parties", *MORE]]),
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
        rows={"name": "Option"},
        across={"group": ""},
        values={
            "landings": "Landings (fish)",
            "reduction": CUT,
            "kill_reduction": "Reduction in total removals (%)",
        },
        stack=True,
        formats={
            "name": lambda name: printed_name(sentence(name)),
            "reduction": points,
            "kill_reduction": points,
        },
        missing="—",
        notes=[
            "Letters are the flags of @tbl-reductions. The saved table has every option, with "
            "intervals."
        ],
        csv=part[[*RULES, by, *NUMBERS, *MORE]],
    )


def formula(rows: pd.DataFrame) -> Exhibit:
    """`rows` are estimates with a `name`."""
    values = {
        "reduction": "Trip by trip (%)",
        "formula_reduction": "Formula (%)",
        "gap": "Difference (points)",
    }
    return table(
        rows[["name", "reduction", "formula_reduction", "gap"]],
        "formula",
        rows={"name": "Option"},
        values=values,
        formats=dict.fromkeys(values, points) | {"name": sentence},
        notes=["Differences are taken before rounding."],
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
    rows = pd.concat([steps, closed], ignore_index=True)[[*steps]].rename(
        columns={"option": "alternative"}
    )
    values = {"reduction": "Fish"} | (
        {"pounds_reduction": "Pounds"} if rows["pounds_reduction"].notna().any() else {}
    )
    return table(
        rows.assign(**{title: rows[name] for name, title in values.items()}).melt(
            ["alternative", "step"], [*values.values()], "unit", "share"
        ),
        "worth",
        rows={"step": "One step more"},
        across={"alternative": "", "unit": ""},
        values={"share": ""},
        formats={"share": lambda share: points(share, 2)} | {"alternative": printed_name},
        missing="—",
        notes=["A dash is a limit that the alternative does not have, or a month with no records."],
        csv=rows,
    )


def scope(trips: Records) -> str:
    """The years, places and modes of the trips, in words."""
    return anglers.scope(trips, trips.selection)


def records(trips: Records) -> Exhibit:
    return anglers.accounting_layout(trips)


def status_quo(trips: Records, level: float, dominance_limit: float) -> Exhibit:
    found = anglers.status_quo(trips.catch, ["year", "mode", "wave"], level, dominance_limit)
    return anglers.status_quo_layout(found, level)


def catch_profile(trips: Records) -> Exhibit:
    return profile(Replay(trips), trips.length_unit or "")


def judged(rows: pd.DataFrame, result: HarvestReduction) -> Exhibit:
    """The bold cells and the notes of a table of alternatives."""
    target, judging = result.target, rows["chance"].notna().any()
    notes = [
        interval_note(result.comparison.estimator.level, target if judging else None),
        "The probability is that of meeting it, from sampling error alone." if judging else "",
        "A row of dashes is not determined." if (rows["needs"] != "").any() else "",
        anglers.FLAG_NOTE if rows["reduction_flags"].fillna("").ne("").any() else "",
    ]
    return {
        "bold": {target.cut: rows["verdict"] == "meets"},
        "notes": [" ".join(filter(None, notes))],
    }


def one_step_more(result: HarvestReduction) -> Exhibit:
    margins, known = result.comparison.margins, result.totals["needs"] == ""
    proposals = {name: rules for name, rules in result.proposals.items() if known[name]}
    return worth(margins.steps(proposals), margins.days(proposals))


def what_if(result: HarvestReduction) -> Exhibit:
    return panel(result.comparison, result.grid, result.named, result.trips.length_unit or "")
