"""The tables of the alternatives, as the notebook `harvest_reduction@0.2` asks for them."""

from collections.abc import Mapping

import pandas as pd

from fishmemo.analyses import anglers
from fishmemo.analyses.exhibits import Exhibit, table
from fishmemo.analyses.harvest.columns import BY_GROUP, OVERALL
from fishmemo.analyses.harvest.exhibits import combined, formula, interval_note, worth
from fishmemo.analyses.harvest.target import Target
from fishmemo.formats import sentence
from fishmemo.headings import NO_NEW_RULE
from fishmemo.regulations.limits import Regulation
from fishmemo.regulations.wording import described

__all__ = [
    "by_group",
    "closures",
    "combined",
    "definitions",
    "formula",
    "overview",
    "releases",
    "worth",
]


def _saved(rows: pd.DataFrame, *keys: str) -> pd.DataFrame:
    return rows.assign(alternative=rows["option"])[["alternative", *keys, *BY_GROUP]]


def definitions(today: Regulation, proposals: Mapping[str, Regulation], unit: str) -> Exhibit:
    every = {"Today": today} | {name: x for name, x in proposals.items() if name != NO_NEW_RULE}
    rows = [(name, sentence(described(x, unit)) + ".") for name, x in every.items() if x]
    return table(
        pd.DataFrame(rows, columns=["alternative", "rules"]), "rules", ["alternative"], ["rules"]
    )


def overview(totals: pd.DataFrame, target: Target, level: float) -> Exhibit:
    rows = totals.reset_index()
    note = " The probability is that of meeting it, from sampling error alone." if target else ""
    if rows["reduction_flags"].fillna("").ne("").any():
        note += " Flags are those of @tbl-alternatives."
    names = rows["option"].mask(rows["looser"] != "", rows["option"] + " (looser in part)")
    return table(
        rows.assign(alternative=names),
        "overview",
        ["alternative"],
        notes=[f"{interval_note(level, target)}{note}"],
        csv=_saved(rows).join(rows[OVERALL]),
        **_judged(rows, target, "reduction_flags"),
    )


def by_group(compared: pd.DataFrame, by: str, target: Target, level: float) -> Exhibit:
    """By `state` with a coastwide total, by `year`, or by `month`."""
    own = compared[(compared["by"] == by) & (compared["group"] != "not known")]
    if by == "state":
        some = compared[compared["by"] == by] if len(own) else own
        own = pd.concat([some, compared[compared["by"] == "all"]])
    order = {name: position for position, name in enumerate(compared["option"].unique())}
    rows = own.sort_values("option", key=lambda names: names.map(order), kind="stable")
    if by != "state":
        rows = rows.assign(meets=False, chance=float("nan"))
    rows = rows.rename(columns={"group": by})
    flags = rows["reduction_flags"].mask(rows["reduction"] == 0, rows["flags"])
    return table(
        rows.assign(alternative=rows["option"], flags=flags),
        "alternatives" if by == "state" else f"alternatives-by-{by}",
        [by],
        bands="alternative",
        notes=[
            f"{interval_note(level, target if by == 'state' else None)} The flags are for the "
            f"reduction in fish, or for the landings where there is none. {anglers.FLAG_NOTE}"
        ],
        csv=_saved(rows, by),
        **_judged(rows, target, "flags"),
    )


def releases(totals: pd.DataFrame) -> Exhibit:
    values = ["dead_releases", "added_dead_releases", "dead_release_pounds", "added_dead_pounds"]
    values += ["kill_reduction", "kill_pounds_reduction"]
    rows = totals[values].rename_axis("alternative").reset_index()
    note = "Added are the fish that were landed, and would now be released and die."
    return table(rows, "releases", ["alternative"], values, notes=[note])


def closures(totals: pd.DataFrame, target: Target) -> Exhibit:
    values = [target.cut, "closure_needed", "closure_days", "closure_replayed"]
    rows = totals[~totals["meets"]][values].rename_axis("alternative").reset_index()
    note = "The first reduction is without the closure. With no dates, no closure would do."
    return table(rows, "closures", ["alternative"], values, notes=[note])


def _judged(rows: pd.DataFrame, target: Target, flags: str) -> Exhibit:
    ends = [f"{target.cut}_lower", f"{target.cut}_upper"]
    amounts = ["landings", "pounds", "reduction", "pounds_reduction", target.cut]
    return {"values": [*amounts, *ends, "chance", flags], "bold": {target.cut: rows["meets"]}}
