"""The appendix that compares a memorandum with the document it reproduces."""

from collections.abc import Sequence

import pandas as pd

from fishmemo import exchange
from fishmemo.exchange import STATUSES, escape
from fishmemo.formats import brief, counted, listing, number, places_needed, sentence
from fishmemo.memo.csv_file import to_csv
from fishmemo.memo.findings_tables import show_checks, show_findings
from fishmemo.memo.judging import CHECKS
from fishmemo.memo.prose import fill
from fishmemo.memo.session import notice, show
from fishmemo.memo.source import Source
from fishmemo.memo.tables import table

MOST_MISMATCHES = 40

_HEADING = "## Comparison with the published document {#sec-audit .appendix}"
_MEANINGS = {
    "recomputed": (
        "recomputed",
        "A number is *reproduced* if it agrees within its own rounding and what that of the "
        "printed inputs carries through the calculation. It is *approximate* if it needed a "
        "stand-in for something never printed, or lies a little beyond that rounding. An *erratum* "
        "differs for a reason given below, and a *mismatch* for no known reason.",
    ),
    "transcription": (
        "checked for transcription only",
        "An *input*, which the calculation starts from, and an *unavailable* number, which needs "
        "unpublished data, must be the same in our data as in our list of what was printed. A "
        "*consistent* one repeats another printed number.",
    ),
    "none": ("not checked", "Such a number is in none of our data, and we cannot compute it."),
}


def show_appendix(
    source: Source,
    cells: pd.DataFrame,
    columns: Sequence[str],
    as_published: bool,
    findings: pd.DataFrame,
) -> None:
    """Show the findings, the counts, each erratum and any mismatch, and hand over `audit.csv`."""
    errata = source.description.get("errata", [])
    counts = {status: int((cells["status"] == status).sum()) for status in STATUSES}
    checks = {check: int((cells["check"] == check).sum()) for check in CHECKS}
    saved = to_csv(cells[[*columns, "check", "repeated"]])
    verdicts = findings.reindex(columns=["claim", "verdict", "basis"]).to_dict("records")
    audit = {"counts": counts, "checks": checks, "findings": verdicts, "csv": saved}
    show({exchange.AUDIT: audit})
    if as_published and any(erratum.get("repeatable") for erratum in errata):
        notice(
            "This run repeats the published document's slips, to show that they explain its "
            "numbers. Do not use its results as advice.",
            banner="As published, with known errors",
        )
    _markdown(_HEADING)
    if len(findings):
        # A remark describes the published analysis, which a run with mismatches is not.
        show_findings(findings, source.noun, with_remarks=not counts["mismatch"])
        show_checks(findings)
    _markdown(_opening(checks))
    _counts_table(cells)
    _bounds_table(cells)
    if source.pins is None and any("cells" in e and not e.get("repeatable") for e in errata):
        _markdown("The errata below pin no values, so any number in their cells would pass.")
    if counts["mismatch"]:
        _mismatches(cells[cells["status"] == "mismatch"])
    if errata:
        _markdown(
            "### Errata\n\nThese are places where our copy of the text does not agree with itself. "
            "We had no page images, so a slip may be the document's or may have entered when its "
            "text was converted, and any cause that we give is at best likely."
        )
    for position, erratum in enumerate(errata):
        affected = int((cells["erratum"] == position).sum())
        tally = f" This accounts for {counted(affected, 'printed number')}." if affected else ""
        # An explanation describes the published analysis, which a run with mismatches is not.
        text = "" if counts["mismatch"] else fill(erratum["explanation"]).strip()
        _markdown(f"**{escape(erratum['title'])}.** {text}{tally}")


def _opening(checks: dict[str, int]) -> str:
    """How many printed numbers are checked in each way."""
    listed = [
        f"- **{number(count)} {'is' if count == 1 else 'are'} {_MEANINGS[check][0]}.** "
        + _MEANINGS[check][1]
        for check, count in checks.items()
        if count
    ]
    return (
        f"The audit lists {counted(sum(checks.values()), 'printed number')}, from the document's "
        "tables that bear on this memorandum and from its text (our @tbl-audit). The file "
        "`audit.csv` gives each with its tolerance.\n\n" + "\n".join(listed)
    )


def _markdown(text: str) -> None:
    show({"text/markdown": text})


def _counts_table(cells: pd.DataFrame) -> None:
    tables = cells["table"].unique()
    counts = pd.crosstab(cells["table"], cells["status"]).reindex(tables, columns=STATUSES)
    tidy = counts.fillna(0).astype(int).stack().rename("numbers").reset_index()
    total = tidy.groupby("status", sort=False)["numbers"].sum().reset_index().assign(table="all")
    shown = pd.concat([tidy, total], ignore_index=True)
    table(
        shown,
        "audit",
        "Printed numbers by their status, for each table of the published document.",
        rows={"table": "Published table"},
        across={"status": ""},
        values={"numbers": ""},
        formats={
            "table": sentence,
            "status": str.capitalize,
            "numbers": lambda count: number(count) if count else "\u00b7",
        },
        bold=shown["table"] == "all",
        notes=_stand_ins(cells),
        csv=tidy,
    )


def _stand_ins(cells: pd.DataFrame) -> list[str]:
    """What the unavailable numbers lack, by table."""
    lacking = cells[(cells["status"] == "unavailable") & (cells["note"] != "")]
    return [
        f"{str(status).capitalize()} ({escape(listing(some['table'].unique()))}): "
        f"{escape(str(note).rstrip('.'))}."
        for (status, note), some in lacking.groupby(["status", "note"])
    ]


def _bounds_table(cells: pd.DataFrame) -> None:
    """The worst gap under each bound that did not come from rounding."""
    agreeing = cells["status"].isin(["reproduced", "approximate", "consistent"])
    cells = cells[agreeing & (cells["bound"].notna() | (cells["status"] == "approximate"))]
    if cells.empty:
        return
    _markdown(
        "Our @tbl-audit-bounds gives the worst gaps among the approximate numbers. A bound wider "
        "than rounding was set after seeing the gap, so it guards against change and confirms "
        "nothing."
    )
    gaps = cells.assign(gap=(cells["computed"] - cells["published"]).abs())
    groups = gaps.fillna({"bound": -1}).groupby(["note", "bound"], sort=False)
    worst = gaps.loc[groups["gap"].idxmax()].assign(
        table=groups["table"].agg(lambda x: listing(x.unique())).to_numpy(),
        numbers=groups.size().to_numpy(),
    )
    dated = worst["date"] != ""
    notes = ["The table numbers here are the published document's."]
    table(
        worst.assign(printed=worst["date"].where(dated, worst["published"].map(brief))),
        "audit-bounds",
        "Approximate numbers, with the worst gap among them, in the units of print.",
        rows={"note": "Why not exact", "table": "Published table"},
        values={
            "numbers": "Numbers",
            "printed": ("Worst", "Printed"),
            "gap": ("Worst", "Gap"),
            "tolerance": "Bound",
        },
        formats={"gap": _two_digits, "tolerance": _two_digits},
        notes=[*notes, "A gap between dates is in days."] if dated.any() else notes,
        csv=worst[["note", "table", "numbers", "published", "gap", "tolerance"]],
    )


def _two_digits(value: float) -> str:
    return number(value, places_needed([value], digits=2))


def _mismatches(cells: pd.DataFrame) -> None:
    notice(
        f"The results differ from print, for no known reason, in {counted(len(cells), 'number')} "
        "(@tbl-mismatches)."
    )
    _markdown("### Mismatches\n\nNo known erratum explains the numbers in @tbl-mismatches.")
    rest = len(cells) - MOST_MISMATCHES
    table(
        cells.head(MOST_MISMATCHES),
        "mismatches",
        "Printed numbers that differ from the results for no known reason.",
        rows={"table": "Published table", "row": "Row", "column": "Column"},
        values={"published": "Published", "computed": "Computed", "tolerance": "Tolerance"},
        formats={
            "published": brief,
            "computed": lambda value: number(value, places_needed([value], digits=4)),
            "tolerance": brief,
        },
        missing="not computed",
        notes=[f"`audit.csv` lists {number(rest)} more."] if rest > 0 else [],
        csv=cells[["table", "row", "column", "published", "computed", "tolerance"]],
    )
