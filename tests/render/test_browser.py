"""The index and a memorandum in Chromium, opened from their files as a reader would."""

from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import pytest
from axe_playwright_python.sync_playwright import Axe

KEY = "south/red-drum-bag-size"
PAGES = ["index.html", f"{KEY}.html", "example/harvest-reduction.html"]

pytestmark = pytest.mark.xdist_group("browser")


@pytest.fixture(scope="module")
def reports(shipped):
    shipped("example/harvest-reduction")
    return shipped(KEY).folder.parent.parent


@pytest.fixture
def page(browser):
    with browser.new_context(viewport={"width": 360, "height": 740}, offline=True) as context:
        yield context.new_page()


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_offline_quiet_narrow_linked_and_accessible(page, reports, name):
    requests, messages, address = [], [], (reports / name).as_uri()
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: messages.append(message.text))
    page.on("pageerror", messages.append)
    page.goto(address)
    assert [url for url in requests if not url.startswith("data:")] == [address]
    assert messages == []
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360

    links = page.eval_on_selector_all("a:not([download])", "all => all.map(a => a.href)")
    names = page.eval_on_selector_all("[id]", "all => all.map(item => item.id)")
    local = [urlsplit(link) for link in links if link.startswith("file:")]
    assert len(local) > 5
    assert [link for link in local if not Path(url2pathname(link.path)).is_file()] == []
    assert [link for link in local if link.fragment and link.fragment not in names] == []

    # Rows are many and alike, and slow to check.
    page.evaluate("document.querySelectorAll('tbody tr:nth-child(n+4)').forEach(r => r.remove())")
    found = Axe().run(page).response["violations"]
    assert [(v["id"], v["nodes"][0]["html"]) for v in found if v["impact"] != "minor"] == []


def test_from_the_index_to_a_table_and_its_csv(page, reports):
    page.goto((reports / "index.html").as_uri())
    page.click(f'h3 a[href="{KEY}.html"]')
    page.click('a[href="#tbl-benchmarks"] >> nth=0')
    assert 0 <= page.locator("#tbl-benchmarks").bounding_box()["y"] < 100
    with page.expect_download() as download:
        page.click("#tbl-benchmarks a[download]")
    assert download.value.suggested_filename == "benchmarks.csv"
    saved = reports / KEY / "tables/benchmarks.csv"
    assert download.value.path().read_bytes() == saved.read_bytes()
