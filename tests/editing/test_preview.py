"""A preview shows what a full build would, and computes no more than it must."""

import http.client
import os
import re
import shutil
import signal
import sys
import time

import pytest
from playwright.sync_api import expect

from fishmemo.editing.session import Session
from fishmemo.errors import UserError
from fishmemo.pipeline.reports import Report
from support import ROOT, code, md, parameters

FIRST = """\
import pandas as pd
print("run", file=open("runs.log", "a"), flush=True)
x, frame, seen = k, pd.read_csv("data/a.csv"), [1]
def twice(): return 2 * x
if k == 1:
    only_once = 7
    pd.set_option("display.precision", 1)
"""
SECOND = "x = 10 * k\nframe.loc[0, 'v'] = 99\nseen.append(2)\nlazy = iter(seen)\npd.Series([0.123])"


def write(workspace, between, k=1, last="End {{ x }}."):
    cells = [parameters("k: int = 1"), code(FIRST), *map(md, between), code(SECOND), md(last)]
    workspace.notebook(*cells, settings=f"k: {k}")


def test_after_any_edits_it_is_the_full_build(workspace):
    values = "{{ x }}, {{ twice() }}, {{ frame.v[0] }}, {{ seen }}"
    workspace.write("data/a.csv", "v\n5\n")
    write(workspace, ["First {{ x }}."])
    log, shown = workspace.root / "runs.log", []
    with Session(Report(workspace.root, workspace.root / "params/test/memo.yaml")) as session:

        def update(runs):
            log.write_text("")
            shown.append(session.update().files["memo.html"].decode())
            assert log.read_text().count("run") == runs
            return shown[-1]

        update(1)
        write(workspace, [f"Before {values}."], last=f"After {values}.")
        assert re.findall("(?:Before|After) (.*?)</p>", update(0)) == [
            "1, 2, 5, 1.",
            "10, 20, 99, 1 and 2.",
        ]
        write(workspace, ["{{ missing }}"])
        with pytest.raises(UserError, match="cell 3: 'missing' is undefined"):
            session.update()
        write(workspace, ["Option {{ pd.get_option('display.precision') }}."])
        assert "Option 1." in update(1)
        write(workspace, [], k=2)
        assert "0.123" in update(1)
        workspace.write("data/a.csv", "v\n6\n")
        write(workspace, [f"Before {values}."], k=2)
        assert "Before 2, 4, 6, 1." in update(1)
        os.utime(workspace.root / "data/a.csv", (1e9, 1e9))
        assert "Before 2, 4, 6, 1." in update(1)
        write(workspace, [f"Earlier {values}, {{{{ only_once is defined }}}}."], k=2)
        assert "Earlier 2, 4, 6, 1, False." in update(0)
    assert not (workspace.root / "reports").exists()
    workspace.build("--format", "html")
    assert workspace.report().html == shown[-1]


def test_the_page_refreshes_in_place_and_shows_an_error_above_the_last_good_one(workspace, browser):
    def save(prose):
        workspace.notebook(parameters("k: int = 3"), md("Line.\n\n" * 60 + prose))

    save("First {{ k }}.")
    process, page = workspace.start("preview", "test/memo", "--no-browser"), browser.new_page()
    try:
        address, port = re.search(r"http://127.0.0.1:(\d+)/", process.stdout.readline()).group(0, 1)
        page.goto(address)
        expect(page.locator("main")).to_contain_text("First 3.", timeout=90_000)
        page.evaluate("scrollTo(0, 900)")
        save("Second {{ j }}.")
        expect(page.get_by_role("alert")).to_contain_text(
            "cell 2: 'j' is undefined", timeout=30_000
        )
        expect(page.locator("main")).to_contain_text("First 3.")
        save("Second {{ k }}.")
        expect(page.locator("main")).to_contain_text("Second 3.", timeout=30_000)
        expect(page.get_by_role("alert")).to_be_hidden()
        assert page.evaluate("scrollY") == pytest.approx(900, abs=100)
        connection = http.client.HTTPConnection("127.0.0.1", int(port))
        connection.request("GET", "/after/0", headers={"Host": f"other.invalid:{port}"})
        assert connection.getresponse().status == 403
    finally:
        process.terminate()
    assert "Traceback" not in process.communicate(timeout=60)[1]
    assert not (workspace.root / "reports").exists()


def test_rewording_changes_no_value_and_an_own_module_s_edit_is_seen(workspace):
    def save(word):
        before = "import numpy as np\nfrom own import add, total\nadd(10)\nnp.random.seed(1)"
        prose = word + " {{ total() }} and {{ np.random.rand() | number(4) }}."
        workspace.notebook(parameters(), code(before), md(prose), code("add(500)"))

    own = "seen = []\nadd = seen.append\ndef total(): return sum(seen)"
    workspace.write("notebooks/own.py", own)
    with Session(Report(workspace.root, workspace.root / "params/test/memo.yaml")) as session:
        for word in ("First", "Second", "Third"):
            save(word)
            # NumPy's first draw from the seed 1 is 0.417022.
            assert f"{word} 10 and 0.4170." in session.update().files["memo.html"].decode()
        workspace.write("notebooks/own.py", f"{own} * 2")
        assert "Third 20 and 0.4170." in session.update().files["memo.html"].decode()


@pytest.mark.slow
def test_a_run_is_shown_as_running_and_a_new_save_ends_it(workspace, browser):
    def save(source, declared="k: int = 3"):
        workspace.notebook(parameters(declared), code(source), md("It is {{ x }}."))

    save("x = 1")
    process, page = workspace.start("preview", "test/memo", "--no-browser"), browser.new_page()
    try:
        page.goto(re.search(r"http://127.0.0.1:\d+/", process.stdout.readline())[0])
        paper, alert = page.locator("main"), page.get_by_role("alert")
        expect(paper).to_contain_text("It is 1.", timeout=90_000)
        save("import time\nwhile True: time.sleep(1)")
        expect(page.get_by_role("status")).to_contain_text("not current", timeout=30_000)
        save("import warnings\nwarnings.warn('Mind this')\nx = 2")
        expect(paper).to_contain_text("It is 2.", timeout=60_000)
        expect(page.get_by_role("status")).to_be_hidden()
        expect(page.locator("#warnings")).to_contain_text("Mind this")
        page.get_by_role("button", name="Close").click()
        expect(page.locator("#warnings")).to_be_hidden()

        save("x = 3", "import numpy as np\nk = np.ones(2)")
        expect(alert).to_be_visible(timeout=30_000)
        save("x = open('elsewhere.txt').read()")
        expect(alert).to_contain_text("elsewhere.txt", timeout=60_000)
        workspace.write("elsewhere.txt", "four")
        expect(paper).to_contain_text("It is four.", timeout=60_000)

        save("import pandas as pd\nx = 5\npd.DataFrame({'n': range(200_000)})")
        expect(paper).to_contain_text("It is 5.", timeout=60_000)
        with page.expect_download() as download:
            page.get_by_role("link", name="table-1.csv").click()
        assert download.value.path().read_text().split()[-1] == "199999"
    finally:
        process.terminate()
    assert "Traceback" not in process.communicate(timeout=60)[1]


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="needs a file name that is not UTF-8")
def test_an_edit_to_the_library_is_seen_even_beside_a_latin_1_name(workspace, browser, monkeypatch):
    library = shutil.copytree(ROOT / "lib", workspace.root / "lib")
    monkeypatch.setenv("PYTHONPATH", str(library))
    model = library / "fishmemo/models/discards.py"
    source = "from fishmemo.models.discards import share_dying"
    workspace.notebook(parameters(), code(source), md("It is {{ share_dying(0.4, 0.5) }}."))
    process, page = workspace.start("preview", "test/memo", "--no-browser"), browser.new_page()
    try:
        page.goto(re.search(r"http://127.0.0.1:\d+/", process.stdout.readline())[0])
        paper, good = page.locator("main"), model.read_text("utf-8")
        expect(paper).to_contain_text("It is 0.2.", timeout=90_000)
        (workspace.root / "notebooks" / os.fsdecode(b"a\xf1o.txt")).write_text("x")
        model.write_text(good.replace("(1 - avoidance)", "(1 - avoidance) / 2"), "utf-8")
        expect(paper).to_contain_text("It is 0.1.", timeout=90_000)
        model.write_text(good + "def", "utf-8")
        expect(page.get_by_role("alert")).to_contain_text("SyntaxError", timeout=90_000)
        # Another save must not bring back a page that the old code made.
        said = (line for line in process.stderr if "SyntaxError" in line)
        next(said)
        workspace.write("params/test/memo.yaml", "notebook: memo\n# Saved again.")
        next(said)
        expect(page.get_by_role("alert")).to_contain_text("SyntaxError")
        model.write_text(good, "utf-8")
        expect(paper).to_contain_text("It is 0.2.", timeout=90_000)
    finally:
        process.terminate()
    assert "Traceback" not in process.communicate(timeout=60)[1]


SOURCE = """\
import time
import pandas as pd
from fishmemo import memo
while k < 0:
    open("looping", "w").close()
    time.sleep(0.1)
memo.table(pd.DataFrame({"k": [k]}), "t", "T.")
"""


def write_linked(workspace, k):
    workspace.notebook(parameters("k: int = 1"), code(SOURCE), name="source", settings=f"k: {k}")
    if not (workspace.root / "notebooks/memo.ipynb").exists():
        link = "x: {from: source, table: t, column: k}"
        workspace.notebook(parameters("x: int = 0"), md("It is {{ x }}."), settings=link)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
def test_a_source_that_never_ends_gives_way_to_a_save_and_to_ctrl_c(workspace, browser):
    def loop():
        (marker := workspace.root / "looping").unlink(missing_ok=True)
        write_linked(workspace, -1)
        deadline = time.monotonic() + 60
        while not marker.exists():
            assert time.monotonic() < deadline
            time.sleep(0.1)

    write_linked(workspace, 1)
    process, page = workspace.start("preview", "test/memo", "--no-browser"), browser.new_page()
    try:
        page.goto(re.search(r"http://127.0.0.1:\d+/", process.stdout.readline())[0])
        expect(page.locator("main")).to_contain_text("It is 1.", timeout=90_000)
        expect(page.get_by_role("link", name="All memoranda")).to_have_count(0)
        loop()
        write_linked(workspace, 2)
        expect(page.locator("main")).to_contain_text("It is 2.", timeout=60_000)
        loop()
        process.send_signal(signal.SIGINT)
        assert "Traceback" not in process.communicate(timeout=30)[1]
    finally:
        process.kill()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("key", "edited", "old", "new"),
    [
        ("south/red-drum-bag-size", "south/red-drum-bag-size", "{1: 0.23,", "{1: 0.25,"),
        ("amendment/document", "amendment/catch-advice", "p_star: 0.40", "p_star: 0.35"),
    ],
)
def test_a_page_whose_figures_were_made_aside_is_the_full_build(copy, key, edited, old, new):
    file = copy.root / f"params/{edited}.yaml"
    with Session(Report(copy.root, copy.root / f"params/{key}.yaml")) as session:
        name = f"{session.report.name}.html"
        first = session.update().files[name]
        file.write_text(file.read_text("utf-8").replace(old, new), "utf-8")
        second = session.update().files[name]
    copy.build(f"params/{key}.yaml", "--format", "html", "--out", ".drafts", "--force")
    assert first != second == (copy.root / f".drafts/{key}.html").read_bytes()


@pytest.mark.slow
def test_a_warning_from_a_figure_is_not_lost_on_the_other_core(workspace):
    source = """\
import warnings
import matplotlib.pyplot as plt
from fishmemo import memo
from fishmemo.analyses.season import exhibits
exhibits.trial = lambda: warnings.warn(f"Mind {k}") or plt.subplots()[0]
memo.figure(exhibits.trial(), "f", "A figure.", alt="Nothing.")
"""
    with Session(Report(workspace.root, workspace.root / "params/test/memo.yaml")) as session:
        for k in (1, 2, 3):
            workspace.notebook(parameters("k: int = 0"), code(source), settings=f"k: {k}")
            built = session.update()
            assert f"Mind {k}" in " ".join(built.warnings)
            assert 'id="fig-f"' in built.files["memo.html"].decode()
