"""What holds for every memorandum that the project ships."""

import json
import re
import shutil
import subprocess
import sys

import pandas as pd
import pytest

from layout import faults
from support import ROOT

KEYS = sorted(f"{path.parent.name}/{path.stem}" for path in ROOT.glob("params/*/*.yaml"))


# Other quick tests read these examples. The rest are built with the slow tests.
QUICK_EXAMPLES = {"example/harvest-reduction", "example/season-length"}


def marked(key):
    is_slow = key.startswith("example/") and key not in QUICK_EXAMPLES
    slow = [pytest.mark.slow] if is_slow else []
    return pytest.param(key, marks=[pytest.mark.xdist_group(key), *slow])


@pytest.fixture(scope="module", params=map(marked, KEYS))
def key(request):
    """Each memorandum's tests run together, so that one worker builds it and reads its PDF once."""
    return request.param


def test_the_pdf_is_clean_tagged_and_within_its_margins(shipped, key):
    report = shipped(key)
    text = report.text
    assert not re.search(
        r"\bnan\b|\binf\b|\{\{|\{%|\{#|@(tbl|fig|eq|sec)-|dtype|:::|\*\*", text, re.I
    )
    assert not re.search(
        r"\bNone\b(?! of)|<NA>|\bimport |\bnp\.|\bpd\.|TODO|Traceback|\\frac", text
    )
    assert report.outside_margins() == []
    tags = report.tags()
    kinds = [tag["/S"] for tag in tags]
    assert kinds.count("/Table") >= len(re.findall('<figure id="tbl-', report.html)) > 0
    assert kinds.count("/Figure") == len(list(report.folder.glob("figures/*.svg")))
    assert all(tag.get("/Alt") for tag in tags if tag["/S"] in ("/Figure", "/Formula"))
    assert len(re.findall("<table", report.html)) == len(
        re.findall(r"<figcaption>\s*<strong>Table\s[\d.]+</strong>", report.html)
    )
    labels = re.findall(r'<figure id="([^"]+)"', report.html)
    assert [label for label in labels if f'href="#{label}"' not in report.html] == []
    synthetic = key.startswith(("example/", "amendment/")) and key != "example/catch-limits"
    assert all(("Synthetic data" in page) == synthetic for page in report.pages)


def test_the_pages_are_well_set_and_the_first_has_the_deciding_exhibit(shipped, key):
    report = shipped(key)
    assert faults(report) == []
    assert re.search(r"(Table|Figure) 1\. [A-Z]", report.pages[0])


def test_the_words_are_the_field_s_and_there_are_references(shipped, key):
    text = shipped(key).text.split("Provenance This memorandum")[0]
    home_made = r"\b(cuts?|total kill|no new rule|ledger|chances?|recruit yields|open to capture)\b"
    assert re.findall(home_made, text, re.I) == []
    assert re.findall(r"\b(?:1 (?:years|days)|0 (?:are|cannot)|none of the \d+)\b", text) == []
    assert 'id="memo-references"' in shipped(key).html


def test_no_paragraph_of_the_summary_is_printed_twice(shipped, key):
    summary = shipped(key).html.partition('id="memo-contents"')[0]
    paragraphs = re.findall(r"<p>(.{80,}?)</p>", summary)
    assert len(paragraphs) == len(set(paragraphs)) > 0


@pytest.mark.parametrize("name", ["south/gag-discards", "south/black-sea-bass-bag-increase"])
def test_the_workbook_goes_by_table_number_and_has_the_printed_totals(shipped, name):
    report = shipped(name)
    book = pd.read_excel(report.folder / "tables.xlsx", None, header=None, engine="calamine")
    numbers = [int(x[6:]) for x in book["Contents"][0].dropna() if x.startswith("Table ")]
    assert numbers == sorted(numbers) and set(numbers) == set(range(1, numbers[-1] + 1))
    totals = book["audit printed"].set_index([0, 1])[2]
    assert totals["all", "erratum"] == (report.audit["status"] == "erratum").sum()


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.stem)
@pytest.mark.slow
def test_a_notebook_is_stored_without_outputs_and_runs_as_it_stands(path):
    cells = [cell for cell in json.loads(path.read_bytes())["cells"] if cell["cell_type"] == "code"]
    assert not any(cell["outputs"] for cell in cells)
    script = "\n".join("".join(cell["source"]) for cell in cells)
    done = subprocess.run(
        [sys.executable, "-"], input=script, cwd=path.parent, capture_output=True, encoding="utf-8"
    )
    assert (done.returncode, done.stderr) == (0, "")


def test_the_synthetic_data_are_what_their_script_writes(tmp_path):
    folder = ROOT / "data" / "synthetic"
    subprocess.run([sys.executable, folder / "make.py", tmp_path], check=True)
    written = {
        path.relative_to(tmp_path): path.read_bytes() for path in tmp_path.glob("[!g_]*/**/*.*")
    }
    assert written == {
        path.relative_to(folder): path.read_bytes() for path in folder.glob("[!g_]*/**/*.*")
    }


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("verapdf"), reason="needs veraPDF")
def test_verapdf_passes_every_pdf(shipped):
    files = [shipped(key).file("pdf") for key in KEYS]
    done = subprocess.run(["verapdf", "-f", "ua1", "--format", "text", *files], capture_output=True)
    assert re.findall(r"^(PASS|FAIL)", done.stdout.decode(), re.M) == ["PASS"] * len(KEYS)
