"""The index and a memorandum in Chromium, opened from their files as a reader would."""

import re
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


# For each table, scrolled in steps: the numbers that show only their last digits, and the
# headings that are not above their pinned labels.
MISREAD = """async () => {
  const found = [], frame = () => new Promise(requestAnimationFrame);
  const boxes = [...document.querySelectorAll(".scroll")].filter(x => x.scrollWidth > x.clientWidth);
  for (const box of boxes) for (let x = 11; x < box.scrollWidth - box.clientWidth; x += 47) {
    const row = [...box.querySelectorAll("tbody tr")].find(row => row.querySelector(".number"));
    if (!row) continue;
    row.scrollIntoView({block: "center"});
    box.scrollLeft = x;
    await frame(); await frame();
    for (const cell of row.querySelectorAll(".number")) {
      const range = document.createRange();
      range.selectNodeContents(cell);
      const {left, right, top} = range.getBoundingClientRect();
      const shows = x => cell.contains(document.elementFromPoint(x, top + 5));
      const style = getComputedStyle(cell);
      const isInked = style.visibility == "visible" && style.color != "rgba(0, 0, 0, 0)";
      if (isInked && shows(right - 2) && !shows(left + 1)) found.push(cell.innerText);
    }
    const lefts = cells => [...cells].map(cell => Math.round(cell.getBoundingClientRect().left));
    const headings = lefts(box.querySelectorAll("thead .label"));
    for (const left of lefts(row.querySelectorAll(".label")))
      if (!headings.includes(left) || (box.matches(".pinned") && left < 0)) found.push(box.parentNode.id);
  }
  return [boxes.length, found];
}"""


@pytest.mark.parametrize("name", ["example/harvest-reduction", "amendment/seasons"])
@pytest.mark.slow
def test_a_scrolled_table_never_shows_the_end_of_a_number_alone(page, shipped, name):
    page.goto(shipped(name).file("html").as_uri())
    wide, misread = page.evaluate(MISREAD)
    assert wide > 0 and misread == []


def test_the_link_to_the_index_is_no_download_and_the_index_cites_no_table(page, reports):
    page.goto((reports / f"{KEY}.html").as_uri())
    link = page.get_by_role("link", name="All memoranda")
    assert link.evaluate("a => a.parentNode.innerText.trim().startsWith('All memoranda')")
    link.click()
    assert not re.search(
        r"(Table|Figure)\s[\d.]++(?! of the memorandum)", page.locator("main").inner_text()
    )
