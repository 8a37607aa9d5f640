"""A document's main findings, each with its printed figure, ours, a verdict and its basis."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from fishmemo.errors import NotebookError, UserError
from fishmemo.formats import counted, listing, number, words
from fishmemo.memo import formulas
from fishmemo.memo.judging import SLIP_REPEATED
from fishmemo.memo.prose import fill_plain
from fishmemo.memo.source import GIVEN, Finding, Source, figure_rows

HOLDS, IN_PART, FAILS, UNCHECKED = "holds", "holds in part", "does not follow", "cannot be checked"
NOT_STATED = "not stated"
SAVED = ["finding", "claim", "printed", "ours", "verdict", "basis", "reason"]

# A test on one of these bases can show a finding to be wrong, but never to be right. Each has the
# sentence that says so when every test is met.
_CANNOT_CONFIRM = {
    "printed results": "Its arithmetic is right, but we could only start from printed results.",
    "chosen reading": "We chose the reading that agrees with it, so the agreement is no test.",
    "nothing computed": "Nothing that it rests on can be computed from what was published.",
}
_PLURALS = {HOLDS: "hold", IN_PART: "hold in part", FAILS: "do not follow", UNCHECKED: UNCHECKED}
_AGREEING = ("reproduced", "approximate", "consistent")
_NO_FIGURE = "\u2014"

# Each test in words, and whether it is met. One that lacks an input has None.
Outcomes = dict[str, bool | None]


def verdict(outcomes: Sequence[bool | None], basis: str = NOT_STATED) -> str:
    """The verdict on a finding, from the outcomes of its tests and what those rest on."""
    if not outcomes or None in outcomes:
        return UNCHECKED
    if basis in _CANNOT_CONFIRM:
        return UNCHECKED if all(outcomes) else FAILS
    if all(outcomes):
        return HOLDS
    return IN_PART if any(outcomes) else FAILS


def judge(
    source: Source,
    cells: pd.DataFrame,
    results: Mapping[str, float],
    variables: Mapping[str, Any],
    as_described: bool,
) -> pd.DataFrame:
    """A row for each finding: the columns in `SAVED`, its `remark`, and its `checks` as `Outcomes`.

    Parameters
    ----------
    cells
        The printed numbers, as the audit has judged them.
    results, variables
        The computed quantities and the notebook's variables, which a check's formula may use.
    as_described
        Whether this run is the one that the source's own reasons were written for. In any other
        run, each reason is made from the outcomes of the tests.
    """
    worked = cells[cells["computed"].notna() & ~cells["quantity"].isin(GIVEN)]
    known = dict(zip(worked["quantity"], worked["computed"] / worked["scale"], strict=True))
    names = {**variables, **formulas.functions(source, {**known, **results})}
    names["agrees"] = lambda quantity: _agrees(figure_rows(worked, quantity), quantity)
    rows = []
    for count, finding in enumerate(source.description.get("findings", []), 1):
        where = f"{source.path}, finding {count}"
        figures = [figure_rows(cells, name).iloc[0] for name in finding.get("figures", [])]
        outcomes, lacking = _outcomes(_checks(finding, figures), names, where)
        basis, unit = finding.get("basis", NOT_STATED), finding.get("unit", "")
        written = finding.get("reason", "") if as_described and not lacking else ""
        rows.append(
            {
                "finding": count,
                "claim": _filled(finding["claim"], where),
                "printed": _joined([_text(figure, "published") for figure in figures], unit),
                "ours": _joined([_text(figure, "computed") for figure in figures], unit),
                "verdict": verdict(list(outcomes.values()), basis),
                "basis": basis,
                "reason": _filled(written, where) or _reason(outcomes, lacking, basis, figures),
                "remark": finding.get("remark", ""),
                "checks": outcomes,
            }
        )
    return pd.DataFrame(rows, columns=[*SAVED, "remark", "checks"])


def _filled(text: str, where: str) -> str:
    try:
        return " ".join(fill_plain(text).split())
    except NotebookError as error:
        raise UserError(f"{where}: {error}") from None


def _checks(finding: Finding, figures: Sequence[pd.Series]) -> dict[str, str]:
    """A finding's own checks. With none, each figure but an input must agree with print."""
    if "checks" in finding:
        return finding["checks"]
    return {
        f"Our figure agrees with the printed {_text(x, 'published')}": f"agrees({x['quantity']!r})"
        for x in figures
        if x["quantity"] != "input"
    }


def _outcomes(
    checks: Mapping[str, str], names: Mapping[str, Any], where: str
) -> tuple[Outcomes, list[str]]:
    """The outcomes, and the names of the quantities that a test needs and that are not known."""
    outcomes: Outcomes = {}
    lacking = []
    for test, formula in checks.items():
        try:
            outcome = bool(formulas.compiled(formula)(names))
        except LookupError as error:
            outcome = None
            lacking.append(str(error).strip("'"))
        except Exception as error:
            raise UserError(f'{where}, "{test}": {error}') from None
        outcomes[_filled(test, where)] = outcome
    return outcomes, lacking


def _reason(
    outcomes: Outcomes, lacking: Sequence[str], basis: str, figures: Sequence[pd.Series]
) -> str:
    """Why a finding has its verdict. One that holds, with the printed figure, needs no reason."""
    if not outcomes:
        return _CANNOT_CONFIRM["nothing computed"]
    if "unavailable" in lacking:
        return "A figure needs data that were never published."
    if lacking:
        names = listing(f"\u201c{name}\u201d" for name in dict.fromkeys(lacking))
        return f"The tests need {names}, which the notebook did not compute."
    if failed := [test for test, met in outcomes.items() if not met]:
        return " ".join(f"The test \u201c{test}\u201d is not met." for test in failed)
    if any(figure["note"].startswith(SLIP_REPEATED) for figure in figures):
        return "The figures agree only because this run repeats the document's slip."
    if basis in _CANNOT_CONFIRM:
        return _CANNOT_CONFIRM[basis]
    differing = [figure for figure in figures if _differs(figure)]
    if not differing:
        return ""
    if all(figure["status"] == "reproduced" and pd.isna(figure["bound"]) for figure in differing):
        return "The rounding of the printed inputs explains the difference."
    return "Our figure differs from the printed one, but it meets every test of the finding."


def _agrees(rows: pd.DataFrame, quantity: str) -> bool:
    if rows.empty:
        raise KeyError(quantity)
    return rows["status"].iloc[0] in _AGREEING


def _differs(cell: pd.Series) -> bool:
    """Whether our figure would not round to the printed one."""
    return bool(abs(cell["computed"] - cell["published"]) > cell["rounding"])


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


def in_words(findings: pd.DataFrame, noun: str) -> str:
    """A sentence that counts the verdicts. `noun` is what to call one finding."""
    verdicts = findings["verdict"].tolist()
    if len(verdicts) == 1:
        return f"Its {noun} {verdicts[0]}"
    if len(set(verdicts)) == 1:
        return f"Its {words(len(verdicts))} {noun}s {_PLURALS[verdicts[0]]}"
    parts = [
        counted(verdicts.count(singular), singular, plural)
        for singular, plural in _PLURALS.items()
        if singular in verdicts
    ]
    return f"Of its {words(len(verdicts))} {noun}s, {listing(parts)}"
