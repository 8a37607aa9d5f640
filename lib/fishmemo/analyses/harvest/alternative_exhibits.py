"""For released notebooks alone: their tables of the alternatives. Today's list their columns."""

from collections.abc import Mapping

import pandas as pd

from fishmemo.analyses import anglers
from fishmemo.analyses.exhibits import Exhibit, table
from fishmemo.analyses.harvest.columns import BY_GROUP, OVERALL
from fishmemo.analyses.harvest.exhibits import chance, combined, formula, interval_note, worth
from fishmemo.analyses.harvest.rules import NO_NEW_RULE, Regulation, described, printed_name
from fishmemo.analyses.harvest.target import Target
from fishmemo.analyses.wording import month_name
from fishmemo.formats import points, sentence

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

_NAMES = dict.fromkeys(["name", "option", "alternative"], printed_name)
_FISH, _POUNDS = "Landings (fish)", "Landings (lb)"


def _saved(rows: pd.DataFrame, *keys: str) -> pd.DataFrame:
    return rows.assign(alternative=rows["option"])[["alternative", *keys, *BY_GROUP]]


def _amounts(rows: pd.DataFrame, target: Target) -> dict[str, str | tuple[str, str]]:
    values: dict[str, str | tuple[str, str]] = {
        "landings": (_FISH, "Number"),
        "reduction": (_FISH, "Reduction (%)"),
    }
    if rows["pounds"].notna().any():
        values |= {"pounds": (_POUNDS, "Weight"), "pounds_reduction": (_POUNDS, "Reduction (%)")}
    if target.measure == "kill":
        values[target.cut] = "Reduction in removals (%)"
    title = f"Reduction in {target.measured.removeprefix('the ').replace('landings in ', '')} (%)"
    values |= {f"{target.cut}_{end}": (title, end.title()) for end in ("lower", "upper")}
    return values | ({"chance": "Probability (%)"} if rows["chance"].notna().any() else {})


def _layout(rows: pd.DataFrame, values: Mapping[str, object], target: Target) -> Exhibit:
    shares = {name: points for name in values if "reduction" in name and "flags" not in name}
    return {
        "values": values,
        "formats": shares | {"landings": 0, "pounds": 0, "chance": chance} | _NAMES,
        "bold": {target.cut: rows["meets"]},
        "missing": "—",
    }


def definitions(today: Regulation, proposals: Mapping[str, Regulation], unit: str) -> Exhibit:
    every = {"Today": today} | {name: x for name, x in proposals.items() if name != NO_NEW_RULE}
    rows = [(name, sentence(described(x, unit)) + ".") for name, x in every.items() if x]
    return table(
        pd.DataFrame(rows, columns=["alternative", "rules"]),
        "rules",
        rows={"alternative": "Alternative"},
        values={"rules": "Rules"},
    )


def overview(totals: pd.DataFrame, target: Target, level: float) -> Exhibit:
    rows = totals.reset_index()
    flagged = rows["reduction_flags"].fillna("").ne("").any()
    values = _amounts(rows, target) | ({"reduction_flags": "Flags"} if flagged else {})
    loose = rows["looser"] != ""
    note = " The probability is that of meeting it, from sampling error alone." * bool(target)
    note += " Flags are those of @tbl-alternatives." if flagged else ""
    return table(
        rows.assign(name=rows["option"].mask(loose, rows["option"] + " (looser in part)")),
        "overview",
        rows={"name": "Alternative"},
        notes=[f"{interval_note(level, target)}{note}"],
        csv=_saved(rows).join(rows[OVERALL]),
        **_layout(rows, values, target),
    )


def by_group(compared: pd.DataFrame, by: str, target: Target, level: float) -> Exhibit:
    """By `state` with a coastwide total, by `year`, or by `month`."""
    own = compared[(compared["by"] == by) & (compared["group"] != "not known")]
    if by == "state":
        some = compared[compared["by"] == by] if len(own) else own
        own = pd.concat([some, compared[compared["by"] == "all"]])
    order = {name: place for place, name in enumerate(compared["option"].unique())}
    rows = own.sort_values("option", key=lambda names: names.map(order), kind="stable")
    if by != "state":
        rows = rows.assign(meets=False, chance=float("nan"))
    names = rows["group"].map(month_name if by == "month" else str).replace("all", "Coastwide")
    flagged = rows.assign(
        name=names, both=rows["reduction_flags"].mask(rows["reduction"] == 0, rows["flags"])
    )
    return table(
        flagged,
        "alternatives" if by == "state" else f"alternatives-by-{by}",
        rows={"name": by.title()},
        bands="option",
        notes=[
            f"{interval_note(level, target if by == 'state' else None)} The flags are for the "
            f"reduction in fish, or for the landings where there is none. {anglers.FLAG_NOTE}"
        ],
        csv=_saved(rows.rename(columns={"group": by}), by),
        **_layout(rows, _amounts(rows, target) | {"both": "Flags"}, target),
    )


def releases(totals: pd.DataFrame) -> Exhibit:
    titles = {
        "dead_releases": ("Dead discards (fish)", "All"),
        "added_dead_releases": ("Dead discards (fish)", "Added"),
        "dead_release_pounds": ("Dead discards (lb)", "All"),
        "added_dead_pounds": ("Dead discards (lb)", "Added"),
        "kill_reduction": ("Reduction in total removals (%)", "Fish"),
        "kill_pounds_reduction": ("Reduction in total removals (%)", "Pounds"),
    }
    values = {name: title for name, title in titles.items() if totals[name].notna().any()}
    return table(
        totals[list(titles)].rename_axis("alternative").reset_index(),
        "releases",
        rows={"alternative": "Alternative"},
        values=values,
        formats={name: points if "reduction" in name else 0 for name in values} | _NAMES,
        missing="—",
        notes=["Added are the fish that were landed, and would now be released and die."],
    )


def closures(totals: pd.DataFrame, target: Target) -> Exhibit:
    rows = totals[~totals["meets"]].rename_axis("alternative").reset_index()
    values = {
        target.cut: "Reduction without it (%)",
        "closure_needed": "Closure",
        "closure_days": "Days",
        "closure_replayed": "Reduction on the dates sampled (%)",
    }
    return table(
        rows[["alternative", *values]],
        "closures",
        rows={"alternative": "Alternative"},
        values=values,
        formats={target.cut: points, "closure_days": 0, "closure_replayed": points} | _NAMES,
        missing="—",
        notes=[
            "A dash means that no closure would do. The saved table of options has one for each "
            "of those too."
        ],
    )
