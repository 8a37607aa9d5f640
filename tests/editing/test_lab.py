"""A memorandum in JupyterLab, in a real browser."""

import json
import re
import time

import nbformat
import pytest
from playwright.sync_api import expect

from support import code


@pytest.mark.slow
def test_it_opens_as_a_memorandum_switches_and_saves_no_values(
    copy, browser, tmp_path, monkeypatch
):
    for name in ("CONFIG", "DATA", "RUNTIME"):
        monkeypatch.setenv(f"JUPYTER_{name}_DIR", str(tmp_path / name))
    # JupyterLab would otherwise draw only the cells in view.
    copy.write(
        "settings/@jupyterlab/notebook-extension/tracker.jupyterlab-settings",
        '{"windowingMode": "none"}',
    )
    monkeypatch.setenv("JUPYTERLAB_SETTINGS_DIR", str(copy.root / "settings"))
    path = copy.root / "notebooks/post_quota_discards.ipynb"
    # A saved name must not outrank the one opened, nor an empty last cell hold up the summary.
    notebook = nbformat.read(path, 4)
    first = notebook.cells[0]
    first.source = first.source.replace("memo.start()", 'memo.start("example/post-quota-discards")')
    notebook.cells.append(code(""))
    nbformat.write(notebook, path)
    before = json.loads(path.read_bytes())["cells"]
    offline = ["--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    offline += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    flags = ["--no-browser", "--LabApp.expose_app_in_browser=True", "--ServerApp.log_level=INFO"]
    process = copy.start("lab", "south/gag-discards", *flags, *offline)
    page = browser.new_page(viewport={"width": 1200, "height": 3000})

    def command(name):
        page.evaluate("name => jupyterapp.commands.execute(name)", name)

    def wait_until_idle():
        page.wait_for_function(
            "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status == 'idle'",
            timeout=90_000,
        )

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

    try:
        found = (re.search(r"http://127.0.0.1:\d+/\S*token=\w+", line) for line in process.stderr)
        page.goto(next(filter(None, found))[0])
        wait_until_idle()
        outputs = page.locator(".jp-OutputArea-output")
        command("notebook:run-all-cells")
        expect(outputs.filter(has_text="Running as south/gag-discards")).to_be_visible(
            timeout=90_000
        )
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

        # After a reload the kernel still holds the values, and the page has no sign of them.
        page.reload()
        wait_until_idle()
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
    finally:
        page.close()
        process.terminate()
        process.communicate(timeout=60)
