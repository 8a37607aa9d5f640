"""The appendix that compares a memorandum with the document it reproduces."""

from collections.abc import Sequence

import pandas as pd

from fishmemo import exchange
from fishmemo.exchange import STATUSES, escape
from fishmemo.formats import brief, counted, listing, number, places_needed, sentence
from fishmemo.memo.csv_file import to_csv
from fishmemo.memo.prose import fill
from fishmemo.memo.session import notice, show
from fishmemo.memo.source import Erratum
from fishmemo.memo.tables import table

MOST_MISMATCHES = 40

_OPENING = """\
## Comparison with the published document {{#sec-audit .appendix}}

The audit covers {total} numbers: each one in the document's tables that bears on this memorandum,
and the headline numbers of its text (@tbl-audit). A number is *reproduced* if it follows from other
printed numbers, within what their rounding explains, and *approximate* if that needed a stand-in
for something never printed. An *erratum* differs for a reason given below. An *input* is a number
that the calculation starts from, an *unavailable* one needs data that were never published, and a
*mismatch* differs for no known reason. The file `audit.csv` lists every one, with its tolerance.
"""


def show_appendix(
    cells: pd.DataFrame, columns: Sequence[str], errata: Sequence[Erratum], as_published: bool
) -> None:
    """Show the counts by table, each erratum and any mismatch, and hand over `audit.csv`."""
    counts = {status: int((cells["status"] == status).sum()) for status in STATUSES}
    show({exchange.AUDIT: {"counts": counts, "csv": to_csv(cells[list(columns)])}})
    if as_published and any(erratum.get("repeatable") for erratum in errata):
        notice(
            "This run repeats the published document's slips, to show that they explain its "
            "numbers. Do not use its results as advice.",
            banner="As published, with known errors",
        )
    _markdown(_OPENING.format(total=number(len(cells))))
    _counts_table(cells)
    if counts["mismatch"]:
        _mismatches(cells[cells["status"] == "mismatch"])
    if errata:
        _markdown(
            "### Errata\n\nWe had the document's text alone, and a slip may have entered when it "
            "was converted. What does not follow is certain; its cause is at best likely. Table "
            "numbers in this section are the document's unless they are links."
        )
    for place, erratum in enumerate(errata):
        affected = int((cells["erratum"] == place).sum())
        tally = f" This accounts for {counted(affected, 'printed number')}." if affected else ""
        # An explanation describes the published analysis, which a run with mismatches is not.
        text = "" if counts["mismatch"] else fill(erratum["explanation"]).strip()
        _markdown(f"**{escape(erratum['title'])}.** {text}{tally}")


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
    """What the approximate and unavailable numbers lack, by table."""
    lacking = cells[cells["status"].isin(["approximate", "unavailable"]) & (cells["note"] != "")]
    return [
        f"{str(status).capitalize()} ({escape(listing(some['table'].unique()))}): "
        f"{escape(str(note).rstrip('.'))}."
        for (status, note), some in lacking.groupby(["status", "note"])
    ]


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
        rows={"table": "Table", "row": "Row", "column": "Column"},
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
