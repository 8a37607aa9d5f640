import pandas as pd
import pytest

from fishmemo.errors import UserError
from fishmemo.exchange import CHANGED_VARIABLE
from fishmemo.memo import Audit

PRINTED = """\
table,row,column,printed,quantity
1,a,x,10.0%,x/a
1,b,x,20.0%,x/b
1,c,x,30.0%,x/c
1,d,x,40.0%,x/d
2,e,x,5,input
2,f,x,6,unavailable
2,g,x,7,forgotten
"""
SOURCE = """\
citation: A. 2000.
cite: A
printed: printed.csv
rules:
  - {quantity: [x/b], tolerance: 1, status: approximate, note: A stand-in}
errata:
  - {title: A slip, explanation: Why., advice: Beware., repeatable: true, cells: [{row: [c]}]}
"""


@pytest.fixture
def source(tmp_path):
    (tmp_path / "printed.csv").write_text(PRINTED)
    (tmp_path / "source.yaml").write_text(SOURCE)
    return tmp_path / "source.yaml"


def results(*values):
    return pd.DataFrame({"k": list("abcd"), "x": values})


def test_each_status(source):
    audit = Audit(source)
    differs = audit.compare(
        "x", results(0.1005, 0.209, 0.5, 0.4006), ["k"], repeated=results(0, 0, 0.3, 0.4)
    )
    assert list(differs) == [False, False, True, True]
    assert list(audit.cells()["status"]) == [
        *("reproduced", "approximate", "erratum", "mismatch"),
        *("input", "unavailable", "mismatch"),
    ]
    assert audit.cells("x/c").iloc[0][["published", "computed", "note"]].tolist() == [
        30,
        50,
        "A slip",
    ]
    assert audit.advice == []
    assert "recomputes 5, checks 0 only as transcriptions, and cannot check 2" in audit.verdict


def test_a_slip_explains_nothing_unless_repeating_it_gives_the_print(source):
    audit = Audit(source)
    audit.compare("x", results(0.1, 0.2, 0.5, 0.4), ["k"], repeated=results(0.1, 0.2, 0.35, 0.4))
    assert audit.cells("x/c")["status"].item() == "mismatch"


@pytest.mark.parametrize(
    ("changed", "audited"), [("", True), ("as_published", True), ("as_published,m", False)]
)
def test_a_changed_run_is_not_audited(source, monkeypatch, changed, audited):
    monkeypatch.setenv(CHANGED_VARIABLE, changed)
    audit = Audit(source)
    assert bool(audit) == audited
    assert audit.compare("x", results(1, 1, 1, 1), ["k"]).any() == audited


def test_a_pinned_erratum_explains_its_own_values_and_no_others(source):
    pinned = "pinned: pins.csv\nerrata: [{title: A slip, name: slip, explanation: Why.}]"
    source.write_text(SOURCE.split("errata:")[0] + pinned)
    (source.parent / "pins.csv").write_text(
        "erratum,table,row,column,published,computed\nslip,1,c,x,30,50\n"
    )
    for value, status in [(0.5, "erratum"), (0.51, "mismatch"), (0.3, "mismatch")]:
        audit = Audit(source)
        audit.compare("x", results(0.1, 0.2, value, 0.4), ["k"])
        assert audit.cells("x/c")["status"].item() == status


FINDINGS = """\
question: It asks about x.
findings:
  - {claim: A is a tenth, figures: [x/a]}
  - claim: A and D are small
    figures: [x/a, x/d]
    unit: of it
    checks: {A is: computed('x/a') < 0.2, D is: computed('x/d') < 0.5}
  - {claim: F is six, figures: [2|f|x]}
  - {claim: G is seven, figures: [forgotten]}
"""


@pytest.mark.parametrize(
    ("a", "d", "verdicts", "told"),
    [
        (0.1, 0.4, ["holds", "holds"], "two hold and two cannot be checked"),
        (0.1, 0.6, ["holds", "holds in part"], "one holds, one holds in part and two cannot"),
        (0.3, 0.6, ["does not follow"] * 2, "two do not follow and two cannot be checked"),
        (float("nan"), 0.4, ["cannot be checked"] * 2, "Its four main findings cannot be checked"),
    ],
)
def test_a_verdict_follows_the_results(source, shown, a, d, verdicts, told):
    source.write_text(SOURCE + FINDINGS)
    audit = Audit(source)
    audit.compare("x", results(a, 0.2, 0.3, d), ["k"])
    assert audit.findings["verdict"].tolist() == [*verdicts, *["cannot be checked"] * 2]
    assert audit.findings["printed"].tolist() == ["10.0%", "10.0%; 40.0%\u00a0of it", "6", "7"]
    assert audit.findings["ours"].tolist()[2:] == ["—", "—"]
    audit.show()
    assert told in audit.summary and "printed numbers" not in audit.summary


def test_a_slip_in_a_finding_names_its_file_and_place(source):
    source.write_text(SOURCE + FINDINGS.replace("[forgotten]", "[forgoten]"))
    with pytest.raises(UserError, match=r'source.yaml, finding 4: .* Did you mean "forgotten"'):
        Audit(source)
    source.write_text(SOURCE + FINDINGS.replace("< 0.2", "< smal"))
    audit = Audit(source)
    audit.compare("x", results(0.1, 0.2, 0.3, 0.4), ["k"])
    with pytest.raises(UserError, match="source.yaml, finding 2, \"A is\": 'smal' is undefined"):
        audit.show()


def judged(source, finding, a=0.1, d=0.4):
    source.write_text(SOURCE + f"findings:\n  - {{claim: So., {finding}}}\n")
    audit = Audit(source)
    audit.compare("x", results(a, 0.209, 0.3, d), ["k"])
    return audit.findings.iloc[0]


@pytest.mark.parametrize(
    ("basis", "verdicts"),
    [
        ("recomputed", ["holds", "holds in part", "does not follow"]),
        ("recomputed in part", ["holds", "holds in part", "does not follow"]),
        ("printed results", ["cannot be checked", "does not follow", "does not follow"]),
        ("chosen reading", ["cannot be checked", "does not follow", "does not follow"]),
    ],
)
def test_only_a_recomputed_finding_can_hold(source, basis, verdicts):
    finding = f"basis: {basis}, figures: [x/a, x/d]"
    found = [judged(source, finding, *values) for values in [(0.1, 0.4), (0.1, 0.5), (0.2, 0.5)]]
    assert [row["verdict"] for row in found] == verdicts
    assert {row["basis"] for row in found} == {basis}


@pytest.mark.parametrize(
    ("finding", "reason"),
    [
        ("basis: recomputed, figures: [x/a]", ""),
        ("basis: printed results, figures: [x/a]", "Its arithmetic is right, but we could only start from printed results."),
        ("basis: recomputed, figures: [x/b]", "Our figure differs from the printed one, but it meets every test of the finding."),
        ("figures: [x/a], checks: {It is large: computed('x/a') > 1}", "The test “It is large” is not met."),
        ("figures: [x/a], checks: {It is known: computed('y') > 1}", "The tests need “y”, which the notebook did not compute."),
        ("reason: Safe., checks: {It is known: computed('y') > 1}", "The tests need “y”, which the notebook did not compute."),
        ("basis: recomputed, figures: [x/a, 2|f|x]", "A figure needs data that were never published."),
    ],
)  # fmt: skip
def test_a_row_whose_figures_do_not_explain_its_verdict_has_a_reason(source, finding, reason):
    assert judged(source, finding)["reason"] == reason


def test_a_written_reason_is_dropped_when_the_run_is_not_the_one_it_describes(source):
    (source.parent / "printed.csv").write_text(PRINTED.replace("2,g,x,7,forgotten\n", ""))
    finding = "basis: recomputed, figures: [x/a], reason: All is well."
    assert judged(source, finding)["reason"] == "All is well."
    assert "is not met" in judged(source, finding, a=0.3)["reason"]
