"""The shipped audits can fail. Stored results are judged again, so nothing is rebuilt."""

import re
from pathlib import Path

import numpy as np
import pytest

from fishmemo.memo import judging
from fishmemo.memo.held import Holdings
from fishmemo.memo.source import read_source
from fishmemo.pipeline.plan import make_plan
from fishmemo.pipeline.reports import Report
from support import ROOT, squeezed

FILES = [x for x in sorted(ROOT.glob("params/*/*.yaml")) if "\nsource:" in x.read_text("utf-8")]
KEYS = [f"{path.parent.name}/{path.stem}" for path in FILES]


def opened(key):
    values = make_plan(Report(ROOT, ROOT / f"params/{key}.yaml")).values
    return values, read_source(ROOT / values["source"])


@pytest.mark.parametrize("key", KEYS)
def test_a_changed_number_of_any_status_is_a_mismatch(shipped, key):
    source, stored = opened(key)[1], shipped(key).audit
    cells = source.printed.join(judging.terms(source))
    cells[["computed", "repeated"]] = stored[["computed", "repeated"]].to_numpy(dtype=float)
    cells["found"] = cells["published"].where(cells["held"] != "")
    judged = judging.judge(source, cells)
    assert judged["status"].tolist() == stored["status"].tolist()
    checked = judged[judged["check"] != "none"]
    assert set(checked["status"]) == set(judged["status"])

    # Just past what the cell allows, on one side or the other.
    reach = cells["bound"].fillna(cells["rounding"] + cells[["below", "above"]].max(axis=1))
    step = 2.1 * reach * np.random.default_rng(12).choice([-1, 1], len(cells))
    step += 1e-5 * np.sign(step) * cells["computed"].abs().fillna(0)
    given = checked["quantity"].isin(["input", "unavailable"])
    for column, rows in [
        ("published", checked.index),
        ("computed", checked.index[~given]),
        ("found", checked.index[checked["held"] != ""]),
    ]:
        after = judging.judge(source, cells.assign(**{column: cells[column] + step}))
        assert set(after["status"][rows]) == {"mismatch"}, column


def test_every_number_in_the_data_is_tied_to_print(monkeypatch):
    monkeypatch.chdir(ROOT)
    tables, tied = {}, set()
    for key in KEYS:
        values, source = opened(key)
        holdings = Holdings(values)
        for address in (
            x for held in source.printed["held"] for x in held.split(" & ") if "|" in x
        ):
            row, column = holdings.locate(address)
            tied.add((*row, column))
        tables |= holdings.tables
    files = {path.relative_to(ROOT) for path in ROOT.glob("data/[!s]*/**/*.csv")}
    # No memorandum audits these. tests/fishery/test_catch_limits.py compares them.
    files = {path for path in files if "gag-amendment-53" not in path.parts}
    assert {path.name for path in files - set(tables)} == {"printed.csv", "errata.csv"}
    # These name a row, and a change leaves its numbers without an address.
    labels = r"year|age|length|month|bag_limit|size|m.._size|trip_reduction|first_year"
    loose = [
        (str(path), title, row[place])
        for path, (header, *rows) in tables.items()
        for place, title in enumerate(header)
        for row in rows
        if re.fullmatch(r"-?[\d.]*[1-9][\d.]*", row[place])
        and not re.fullmatch(labels, title)
        and (*row, place) not in tied
    ]
    # These three are not printed as cells, and are checked through the results that they give.
    implied = {
        ("reweighting.csv", "n"),
        ("season.csv", "years"),
        ("weight_conversions.csv", "base"),
    }
    assert {(Path(path).name, title) for path, title, _ in loose} == implied


@pytest.mark.slow
def test_a_changed_data_file_fails_a_strict_build(copy):
    path = copy.root / "data/black-sea-bass-bag-increase/area_rates.csv"
    copy.write(path, path.read_text().replace("2.30", "9.30"))
    assert "mismatch" in copy.fail("params/south/black-sea-bass-bag-increase.yaml", "--strict")


@pytest.mark.slow
def test_the_stored_tolerances_are_the_derived_ones(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "scripts")
    from derive_tolerances import derive

    key = "south/vermilion-discards"
    derived, stored = derive(ROOT / f"params/{key}.yaml").fillna(0), opened(key)[1].printed
    for side in derived:
        assert stored[side].tolist() == pytest.approx(derived[side].tolist(), rel=0.011, abs=1e-9)


@pytest.mark.parametrize("key", KEYS)
def test_page_one_has_the_findings_and_the_deciding_exhibit_and_no_counts(shipped, key):
    report = shipped(key)
    findings, first = report.table("findings").fillna(""), squeezed(report.pages[0])
    assert len(findings) >= 3
    for row in findings.itertuples():
        cells = [row.claim, row.printed, row.ours, row.verdict.capitalize(), row.basis.capitalize()]
        assert squeezed("".join([*cells, row.reason])) in first
        assert row.claim.endswith(".") and ";" not in row.printed and row.basis != "not stated"
        assert row.reason or row.verdict == "holds"
        assert "recomputed" in row.basis or "holds" not in row.verdict
    summary = squeezed(" ".join(report.pages[:2])).partition("Contents")[0]
    assert re.search(r"(Table2|Figure1)\.[A-Z]", summary) and "printednumbers" not in summary
    assert all(x in report.text for x in ("Conclusions.", "Management advice.", "Research needs."))


@pytest.mark.parametrize("key", KEYS)
def test_an_erratum_says_whose_table_it_means(key):
    for erratum in opened(key)[1].description["errata"]:
        text = " ".join(
            " ".join(erratum.get(x, "") for x in ("title", "explanation", "advice")).split()
        )
        assert not re.search(r"(?<!ublished )Tables? \d|(?<!ur )@tbl-", text)
