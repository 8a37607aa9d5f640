"""The tables and figures of the coastwide options."""

import pandas as pd

from fishmemo.analyses import anglers
from fishmemo.analyses.exhibits import Exhibit, figure, table
from fishmemo.analyses.harvest import figures
from fishmemo.analyses.harvest.options import RULES
from fishmemo.analyses.harvest.replay import Replay, Rules
from fishmemo.analyses.harvest.rules import printed_name
from fishmemo.analyses.harvest.target import Target
from fishmemo.formats import number, percent, points, rate, sentence

CUT = "Reduction in landings (%)"
_ENDS = ("lower", "upper")
NUMBERS = [
    *("landings", "reduction", "kill_reduction", "net_reduction"),
    *(f"{name}_{end}" for name in ("landings", "reduction", "kill_reduction") for end in _ENDS),
    *("pse", "largest", "flags", "reduction_pse", "reduction_largest", "reduction_flags"),
    "parties",
]
IN_POUNDS = [
    *("pounds", "pounds_reduction"),
    *(f"{name}_{end}" for name in ("pounds", "pounds_reduction") for end in _ENDS),
]
RELEASES = [
    "dead_releases",
    "added_dead_releases",
    "dead_release_pounds",
    "added_dead_pounds",
    "kill_pounds_reduction",
]
OVERALL = [
    "rule_reduction",
    "compliance_reduction",
    "formula_reduction",
    "closure_needed",
    "closure_days",
    "looser",
]
_SAVED = [*RULES, *NUMBERS]
_MORE = ["vessel_limit", *IN_POUNDS, *RELEASES, "chance"]


def chance(share: float) -> str:
    """In percent. Sampling error is not all that could go wrong, so none prints as certain."""
    return ">99" if share >= 0.995 else "<1" if share < 0.005 else points(share, 0)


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
    return table(
        every.assign(season=season.mask(every.index.isin(unknown.index), season + ": unknown")),
        "reductions",
        rows=_rules(every),
        bands="season" if every["closure"].notna().any() else None,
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
        csv=every[[*_SAVED, *_MORE, *OVERALL, "yearly_landings", "yearly_pounds"]],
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
        csv=saved.join(reaching[["parties", *_MORE]]),
    )


def by_group(estimates: pd.DataFrame, by: str, shown: pd.DataFrame) -> Exhibit:
    part = estimates[estimates["by"] == by].rename(columns={"group": by})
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
        notes=[
            "Letters are the flags of @tbl-reductions. The saved table has every option, with "
            "intervals."
        ],
        csv=part[[*RULES, by, *NUMBERS, *_MORE]],
    )
