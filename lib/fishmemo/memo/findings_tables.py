"""The table of a document's findings on page one, and that of their tests in the appendix."""

import pandas as pd

from fishmemo.exchange import FINDINGS_LABEL, escape
from fishmemo.memo.findings import NOT_STATED, SAVED
from fishmemo.memo.prose import fill
from fishmemo.memo.tables import table

_BASES = {
    "recomputed": "we worked the result out again from the document's inputs",
    "recomputed in part": "we repeated the last step from the printed results of a model fit",
    "printed results": "we could only check the arithmetic on the document's own results",
    "chosen reading": "the method can be read in several ways, and we chose the one that agrees",
    "nothing computed": "the finding rests on work that we cannot repeat",
    NOT_STATED: "nobody has recorded whether the test recomputes the result or only repeats it",
}


def show_findings(findings: pd.DataFrame, noun: str, with_remarks: bool) -> None:
    """Put the findings on page one, each as a sentence above its row. `noun` names one."""
    bases = [f"*{x.capitalize()}* means that {_BASES[x]}." for x in findings["basis"].unique()]
    remarks = [
        f"({row.finding})\u00a0{fill(row.remark).strip()}"
        for row in findings.itertuples()
        if row.remark and with_remarks
    ]
    columns = {"printed": "Printed", "ours": "Ours", "verdict": "Verdict", "basis": "Basis"}
    if findings["reason"].any():
        columns["reason"] = "Explanation"
    table(
        findings.assign(named=[f"({x.finding}) {x.claim}" for x in findings.itertuples()]),
        FINDINGS_LABEL,
        f"The document's {escape(noun)}s, with our verdicts. @Tbl-finding-checks gives the tests.",
        rows={},
        bands="named",
        values=columns,
        formats={"verdict": str.capitalize, "basis": str.capitalize},
        bold={"verdict": pd.Series(True, findings.index)},
        notes=[" ".join(bases), " ".join(["Our notes:", *remarks]) if remarks else ""],
        csv=findings[SAVED],
        place="summary",
    )


def show_checks(findings: pd.DataFrame) -> None:
    """Show the tests behind each verdict."""
    nothing = {"Nothing that it rests on can be computed from what was published": None}
    outcomes = {True: "yes", False: "no", None: "unknown"}
    rows = [
        (row.finding, test, outcomes[outcome])
        for row in findings.itertuples()
        for test, outcome in (row.checks or nothing).items()
    ]
    table(
        pd.DataFrame(rows, columns=["finding", "test", "met"]),
        "finding-checks",
        f"The tests behind the verdicts of @tbl-{FINDINGS_LABEL}.",
        rows={"finding": "Number", "test": "Test"},
        values={"met": "Met"},
        formats={"met": str.capitalize},
        notes=[
            "A recomputed result *holds* if every test is met, *holds in part* if some are, and "
            "*does not follow* if none is. A test on printed results, or on a reading that we "
            "chose, cannot confirm a result. Such a result *cannot be checked* if every test is "
            "met, and *does not follow* if any is not. A result whose test lacks an input also "
            "*cannot be checked*."
        ],
    )
