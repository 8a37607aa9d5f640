"""A document's main findings, each with its printed figure, ours, and a verdict."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from fishmemo.errors import UserError
from fishmemo.exchange import FINDINGS_LABEL
from fishmemo.formats import counted, listing, number, words
from fishmemo.memo import formulas
from fishmemo.memo.prose import fill, fill_plain
from fishmemo.memo.source import GIVEN, Finding, Source, figure_rows
from fishmemo.memo.tables import table

HOLDS, IN_PART, FAILS, UNCHECKED = "holds", "holds in part", "does not follow", "cannot be checked"

_PLURALS = {HOLDS: "hold", IN_PART: "hold in part", FAILS: "do not follow", UNCHECKED: UNCHECKED}
_AGREEING = ("reproduced", "approximate", "consistent")
_COLUMNS = ["finding", "claim", "printed", "ours", "verdict", "remark", "checks"]
_NO_FIGURE = "\u2014"


def verdict(outcomes: Sequence[bool | None]) -> str:
    """The verdict on a finding, from its checks. One that lacks an input has the outcome None."""
    if not outcomes or None in outcomes:
        return UNCHECKED
    if all(outcomes):
        return HOLDS
    return IN_PART if any(outcomes) else FAILS


def judge(
    source: Source, cells: pd.DataFrame, results: Mapping[str, float], variables: Mapping[str, Any]
) -> pd.DataFrame:
    """A row for each finding, with `checks` as {what is tested: its outcome}.

    Parameters
    ----------
    cells
        The printed numbers, as the audit has judged them.
    results, variables
        The computed quantities and the notebook's variables, which a check's formula may use.
    """
    worked = cells[cells["computed"].notna() & ~cells["quantity"].isin(GIVEN)]
    known = dict(zip(worked["quantity"], worked["computed"] / worked["scale"], strict=True))
    names = {**variables, **formulas.functions(source, {**known, **results})}
    names["agrees"] = lambda quantity: _agrees(figure_rows(worked, quantity), quantity)
    rows = []
    for place, finding in enumerate(source.description.get("findings", []), 1):
        figures = [figure_rows(cells, x).iloc[0] for x in finding.get("figures", [])]
        checks: dict[str, bool | None] = {}
        for test, formula in _checks(finding, figures).items():
            try:
                checks[fill_plain(test)] = bool(formulas.compiled(formula)(names))
            except LookupError:
                checks[fill_plain(test)] = None
            except Exception as error:
                raise UserError(f'{source.path}, finding {place}, "{test}": {error}') from None
        unit = finding.get("unit", "")
        rows.append(
            {
                "finding": place,
                "claim": " ".join(fill_plain(finding["claim"]).split()),
                "printed": _joined([_text(x, "published") for x in figures], unit),
                "ours": _joined([_text(x, "computed") for x in figures], unit),
                "verdict": verdict(list(checks.values())),
                "remark": finding.get("remark", ""),
                "checks": checks,
            }
        )
    return pd.DataFrame(rows, columns=_COLUMNS)


def _checks(finding: Finding, figures: Sequence[pd.Series]) -> dict[str, str]:
    """A finding's own checks. With none, each figure that can be computed must agree with print."""
    if "checks" in finding:
        return finding["checks"]
    return {
        f"Our figure agrees with the printed {_text(x, 'published')}": f"agrees({x['quantity']!r})"
        for x in figures
        if x["quantity"] not in GIVEN
    }


def _agrees(rows: pd.DataFrame, quantity: str) -> bool:
    if rows.empty:
        raise KeyError(quantity)
    return rows["status"].iloc[0] in _AGREEING


def _text(cell: pd.Series, column: str) -> str:
    """A figure to the places of print. Where that is a whole percentage, ours has one place."""
    if column == "computed" and (pd.isna(cell[column]) or cell["quantity"] in GIVEN):
        return _NO_FIGURE
    digits, sign = cell["printed"].removesuffix("%"), "%" if cell["scale"] == 100 else ""
    places = 0 if "e" in digits.lower() else len(digits.partition(".")[2])
    if column == "computed" and sign:
        places = max(places, 1)
    return number(cell[column], places) + sign


def _joined(figures: Sequence[str], unit: str) -> str:
    if set(figures) <= {_NO_FIGURE}:
        return _NO_FIGURE
    return "; ".join(figures) + (f"\u00a0{unit}" if unit else "")


def in_words(findings: pd.DataFrame) -> str:
    """A sentence that counts the verdicts."""
    verdicts = findings["verdict"].tolist()
    if len(verdicts) == 1:
        return f"Its main finding {verdicts[0]}"
    if len(set(verdicts)) == 1:
        return f"Its {words(len(verdicts))} main findings {_PLURALS[verdicts[0]]}"
    parts = [
        counted(verdicts.count(singular), singular, plural)
        for singular, plural in _PLURALS.items()
        if singular in verdicts
    ]
    return f"Of its {words(len(verdicts))} main findings, {listing(parts)}"


def show_findings(findings: pd.DataFrame, with_remarks: bool) -> None:
    """Put the findings on page one."""
    remarks = [
        f"({row.finding})\u00a0{fill(row.remark).strip()}"
        for row in findings.itertuples()
        if row.remark and with_remarks
    ]
    table(
        findings.assign(named=[f"({x.finding}) {x.claim}" for x in findings.itertuples()]),
        FINDINGS_LABEL,
        "The document's findings, and whether they hold. @Tbl-finding-checks gives the tests.",
        rows={"named": "The document finds"},
        values={"printed": "Printed", "ours": "Ours", "verdict": "Verdict"},
        formats={"verdict": str.capitalize},
        notes=[" ".join(["Our notes:", *remarks])] if remarks else [],
        csv=findings[_COLUMNS[:5]],
        place="summary",
    )


def show_checks(findings: pd.DataFrame) -> None:
    """Show what each verdict rests on."""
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
        f"Our tests of the findings in @tbl-{FINDINGS_LABEL}.",
        rows={"finding": "Finding", "test": "Test"},
        values={"met": "Met"},
        formats={"met": str.capitalize},
        notes=[
            "A finding *holds* if every test is met, *holds in part* if some are, and *does not "
            "follow* if none is. It *cannot be checked* if a test lacks an input."
        ],
    )
