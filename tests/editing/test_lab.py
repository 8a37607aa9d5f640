"""A memorandum in JupyterLab, in a real browser."""

import json
import re
import socket
import subprocess
import sys
import time

import nbformat
import pytest
from playwright.sync_api import expect

from fishmemo.editing.lab import NAMING
from support import code

# Two servers that start at once can both announce the same port, so these run one at a time.
pytestmark = pytest.mark.xdist_group("lab")


@pytest.fixture
def lab(copy, browser, tmp_path, monkeypatch):
    """Opens a memorandum of the workspace `copy`, and gives the page once its kernel is idle."""
    for name in ("CONFIG", "DATA", "RUNTIME"):
        monkeypatch.setenv(f"JUPYTER_{name}_DIR", str(tmp_path / name))
    # JupyterLab would otherwise draw only the cells in view.
    copy.write(
        "settings/@jupyterlab/notebook-extension/tracker.jupyterlab-settings",
        '{"windowingMode": "none"}',
    )
    monkeypatch.setenv("JUPYTERLAB_SETTINGS_DIR", str(copy.root / "settings"))
    offline = ["--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    offline += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    flags = ["--no-browser", "--LabApp.expose_app_in_browser=True", "--ServerApp.log_level=INFO"]
    page, processes = browser.new_page(viewport={"width": 1200, "height": 3000}), []

    def opened(key):
        processes.append(process := copy.start("lab", key, *flags, *offline))
        found = (re.search(r"http://127.0.0.1:(\d+)/\S*token=\w+", line) for line in process.stderr)
        address = next(filter(None, found))
        wait_until_listening(int(address[1]))
        page.goto(address[0])
        wait_until_idle(page)
        return page

    yield opened
    page.close()
    for process in processes:
        process.terminate()
        process.communicate(timeout=60)


def wait_until_listening(port):
    """The server announces its address a moment before it opens the port."""
    for _ in range(300):
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.1)


def wait_until_idle(page):
    page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status == 'idle'",
        timeout=90_000,
    )


@pytest.mark.slow
def test_no_date_is_shown_when_a_source_cannot_be_built(copy, lab):
    source = copy.root / "params/amendment/catch-advice.yaml"
    source.write_text(source.read_text("utf-8") + "\nno_such_parameter: 1\n", "utf-8")
    page = lab("amendment/seasons")
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    outputs = page.locator(".jp-OutputArea-output")
    refusal = outputs.filter(has_text="This cell was not run")
    expect(refusal).to_contain_text("no_such_parameter", timeout=90_000)
    wait_until_idle(page)
    expect(outputs.filter(has_text="projected to meet")).to_have_count(0)
    assert not (copy.root / "reports").exists()


@pytest.mark.slow
def test_it_opens_as_a_memorandum_switches_and_saves_no_values(copy, lab):
    path = copy.root / "notebooks/post_quota_discards.ipynb"
    # A saved name must not outrank the one opened, nor an empty last cell hold up the summary.
    notebook = nbformat.read(path, 4)
    first = notebook.cells[0]
    first.source = first.source.replace("memo.start()", 'memo.start("example/post-quota-discards")')
    notebook.cells.append(code(""))
    nbformat.write(notebook, path)
    stored = json.loads(path.read_bytes())
    before = stored["cells"]
    page = lab("south/gag-discards")

    def command(name):
        page.evaluate("name => jupyterapp.commands.execute(name)", name)

    def saved_cells():
        saved = path.stat().st_mtime_ns
        command("docmanager:save")
        while path.stat().st_mtime_ns == saved:
            time.sleep(0.1)
        time.sleep(0.5)
        return json.loads(path.read_bytes())["cells"]

    def retype(place, old, new):
        page.evaluate(
            """([place, old, text]) => {
              const cell = jupyterapp.shell.currentWidget.content.widgets[place].model.sharedModel;
              cell.setSource(cell.getSource().replace(old, text));
            }""",
            [place, old, new],
        )

    outputs = page.locator(".jp-OutputArea-output")
    command("notebook:run-all-cells")
    expect(outputs.filter(has_text="Running as south/gag-discards")).to_be_visible(timeout=90_000)
    expect(outputs.filter(has_text="runs from 75.5% to")).to_be_visible(timeout=90_000)
    # The summary waits for the last cell.
    expect(outputs.filter(has_text="The document shows an advisory panel")).to_be_visible(
        timeout=30_000
    )

    # Clearing the parameters cell's output must not let values be saved.
    page.evaluate(
        """() => {
          for (const {model} of jupyterapp.shell.currentWidget.content.widgets)
            if (model.getMetadata("tags")?.includes("parameters")) model.outputs.clear();
        }"""
    )
    after = saved_cells()
    assert [cell["source"] for cell in after] == [cell["source"] for cell in before]
    assert not any(cell.get("outputs") for cell in after)
    assert json.loads(path.read_bytes())["metadata"] == stored["metadata"]

    # After a reload the kernel still holds the values, and the page has no sign of them.
    page.reload()
    wait_until_idle(page)
    page.evaluate(
        """() => {
          const {content} = jupyterapp.shell.currentWidget;
          content.activeCellIndex = content.widgets.findIndex(
            ({model}) => model.sharedModel.getSource().includes("exhibits.closures("));
        }"""
    )
    command("notebook:run-cell")
    expect(outputs.filter(has_text="Landed with no closure")).to_be_visible(timeout=60_000)
    assert not any(cell.get("outputs") for cell in saved_cells())

    # A default that is changed and not saved is the one in use.
    retype(1, "(1000, 900)", "(1000, 777)")
    retype(0, "example/post-quota-discards", "south/vermilion-discards")
    command("notebook:run-all-cells")
    expect(outputs.filter(has_text="runs from 81.8% to")).to_be_visible(timeout=90_000)
    expect(outputs.filter(has_text="from 1,000 fish to 777")).to_be_visible(timeout=30_000)

    # A switch that was saved outlasts a restart of the kernel.
    saved_cells()
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    wait_until_idle(page)
    command("notebook:clear-all-cell-outputs")
    command("notebook:run-all-cells")
    expect(outputs.filter(has_text="runs from 81.8% to")).to_be_visible(timeout=90_000)


@pytest.mark.parametrize(
    ("source", "names"),
    [
        ('memo.start(\n    memorandum = "south/gag"\n)', ["south/gag"]),
        ('start("south/gag")', ["south/gag"]),
        ('match.start("year")\n# memo.start("south/gag")\nrestart("fit")', []),
    ],
)
def test_only_memo_start_names_a_memorandum(source, names):
    assert NAMING.findall(source) == names


def test_a_slip_is_shown_as_its_message_with_no_traceback():
    cell = "from fishmemo.errors import UserError; raise UserError('a.yaml: a slip')"
    script = f"import IPython; IPython.InteractiveShell().run_cell({cell!r})"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout.strip() == "a.yaml: a slip"
