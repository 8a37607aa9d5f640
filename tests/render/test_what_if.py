"""The what-if panel in Chromium, against the saved tables."""

import re
from datetime import date

import pandas as pd
import pytest
import yaml
from axe_playwright_python.sync_playwright import Axe

from fishmemo import memo
from fishmemo.errors import NotebookError
from fishmemo.formats import number, points
from support import code, md, parameters

pytestmark = pytest.mark.xdist_group("browser")


def opened(browser, report, **settings):
    page = browser.new_page(viewport={"width": 360, "height": 740}, offline=True, **settings)
    page.goto(report.file("html").as_uri())
    return page


def result(page):
    return page.locator("what-if .result dd").all_inner_texts()


@pytest.mark.slow
def test_rules_by_state_add_up_as_in_the_saved_tables(browser, shipped):
    report = shipped("example/state-alternatives")
    page, saved = (
        opened(browser, report),
        report.table("alternatives").set_index(["alternative", "state"]),
    )
    north, south = (page.get_by_role("group", name=f"{x} Carolina") for x in ("North", "South"))
    north.get_by_label("Alternative").select_option("Option 1")
    south.get_by_label("Alternative").select_option("Option 2")
    mixed = saved.loc[
        [("Option 1", "North Carolina"), ("Option 2", "South Carolina")], ["landings", "pounds"]
    ].sum()
    cuts = 1 - mixed / saved.loc[("No new rule", "all"), ["landings", "pounds"]]
    assert result(page) == [
        x for name in mixed.index for x in (points(cuts[name]), number(mixed[name]))
    ]
    text = page.locator("what-if .result").inner_text()
    assert ("Meets" if cuts["pounds"] >= 0.144 else "Misses") + " the target of 14.4%" in text
    assert "North Carolina: a bag of 5\u00a0fish and a size of 11\u00a0in or more" in text
    page.get_by_role("button", name="Keep this choice").press("Enter")

    assert south.get_by_label("Vessel limit").locator("option:checked").inner_text() == "8"
    south.get_by_label("Bag").select_option(label="2")
    assert (
        "a bag of 2\u00a0fish, a vessel limit of 8 and a size of 12"
        in page.locator("what-if .result").inner_text()
    )

    for state in (north, south):
        state.get_by_label("Alternative").select_option("None")
        state.get_by_label("Bag").press("2")
    row = (
        report.table("reductions")
        .query("bag_limit == 2 and vessel_limit.isna() and min_size.isna()")
        .iloc[0]
    )
    assert result(page)[::2] == [points(row["reduction"]), points(row["pounds_reduction"])]
    kept = page.get_by_role("group", name="Choice 1")
    assert kept.locator("dd").first.inner_text() == points(cuts["landings"])
    (pasted,) = yaml.safe_load(kept.locator("textarea").input_value())["alternatives+"].values()
    assert pasted == [
        {"states": ["NC"], "bag_limit": 5},
        {"states": ["SC"], "bag_limit": 5, "vessel_limit": 8, "min_size": 12},
    ]
    kept.locator("summary").press("Enter")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert Axe().run(page, context=".what-if").response["violations"] == []
    assert "What if" not in report.text


@pytest.mark.parametrize(
    ("key", "label", "value"),
    [
        ("example/looser-rules", "Minimum", "10"),
        ("example/season-length", "Further", "30%"),
        ("example/trip-limits", "Quota", "40,000"),
    ],
)
@pytest.mark.slow
def test_a_choice_survives_a_reload_back_and_forward_and_a_link(
    browser, shipped, key, label, value
):
    page = opened(browser, shipped(key))
    page.get_by_role("link", name="Try other choices").click()
    first = result(page)
    page.locator("what-if").get_by_label(label).first.select_option(label=value)
    chosen, address = result(page), page.url
    assert chosen != first and "#what-if-" in address
    page.get_by_role("link", name="All memoranda").click()
    assert page.title() and page.url.endswith("/reports/index.html")
    for move in (
        page.go_back,
        page.reload,
        lambda: (page.go_forward(), page.go_back()),
        lambda: page.goto(address),
    ):
        move()
        assert result(page) == chosen
        assert (
            page.locator("what-if").get_by_label(label).first.locator("option:checked").inner_text()
            == value
        )
    page.goto(re.sub("=[^&#]*", "=99", address))
    assert result(page) == first and page.get_by_text("The address names a choice").is_visible()


@pytest.mark.slow
@pytest.mark.parametrize(
    "key", ["example/harvest-reduction", "example/state-alternatives", "example/looser-rules"]
)
def test_the_copied_text_builds_as_pasted_and_gives_the_panel_s_figure(browser, shipped, copy, key):
    page, figures = opened(browser, shipped(key)), []
    for state, menu in (("North Carolina", "Bag"), ("South Carolina", "Minimum")):
        choice = page.get_by_role("group", name=state).get_by_label(menu)
        choice.select_option(choice.locator("option:enabled").nth(1).get_attribute("value"))
        figures.append(result(page)[0])
        with (copy.root / f"params/{key}.yaml").open("a") as file:
            file.write(page.locator("textarea").input_value())
    copy.build(f"params/{key}.yaml", "--format", "html")
    assert [*map(points, copy.report(key).table("overview")["reduction"][-2:])] == figures


def test_bag_and_size_against_spr_and_nothing_without_a_script(browser, shipped):
    report = shipped("south/red-drum-bag-size")
    page = opened(browser, report)
    page.get_by_role("combobox", name="Bag").select_option(label="2")
    page.get_by_label("Minimum").select_option(label="18")
    row = report.table("benchmarks").query(
        "commercial == 'base' and bag_limit == 2 and min_size == 18 and max_size == 27"
    )
    assert result(page)[:2] == [points(row[name].item()) for name in ("spr", "escapement")]
    plain = opened(browser, report, java_script_enabled=False)
    assert (
        plain.locator("#tbl-benchmarks").is_visible() and not plain.locator(".what-if").is_visible()
    )


def test_text_stays_text_and_exhibits_go_where_they_ask(browser, workspace):
    source = """
import pandas as pd
from fishmemo import memo
data = pd.DataFrame({"name": ['"></script><b>x', "b"], "n": [1, 2]})
memo.what_if(data, "a", "Try.", controls={"name": "<i>"}, values={"n": "N"})
memo.table(data, "late", "Late.", place="appendix")
memo.table(data, "early", "Early.", place="summary")
"""
    workspace.notebook(parameters(), md("# T\n\n## Summary\n\nShort.\n\n## Body"), code(source))
    workspace.build()
    page = opened(browser, workspace.report())
    assert page.locator("what-if li").inner_text() == '<i>: "></script><b>x'
    order = [
        "Short.",
        "Table 1. Early.",
        "Body",
        "Supporting tables",
        "Table 2. Late.",
        "Provenance",
    ]
    places = [workspace.report().text.rindex(text) for text in order]
    assert places == sorted(places)


def test_each_choice_needs_one_row():
    with pytest.raises(NotebookError, match="one row for each choice"):
        memo.what_if(pd.DataFrame({"a": [1, 1]}), "x", "", controls={"a": "A"}, values={"a": "A"})


def test_an_opening_day_and_rules_give_the_saved_season(browser, shipped):
    report = shipped("example/season-length")
    page = opened(browser, report)
    page.get_by_role("combobox", name="Rules").select_option(label="Bag of 3")
    row = report.table("seasons").query("alternative == 'Bag of 3'").iloc[0]
    day = date.fromisoformat(row["limit_met"])
    assert result(page)[:2] == [f"{day:%b} {day.day}", str(row["open_days"])]
    assert Axe().run(page, context=".what-if").response["violations"] == []


@pytest.mark.slow
def test_any_alternative_s_bag_goes_with_any_s_size_and_a_kept_choice_lasts(browser, shipped):
    page = opened(browser, shipped("amendment/alternatives"))
    panel = page.locator("what-if")
    bag, size = (panel.get_by_role("combobox", name=x).first for x in ("Bag", "Minimum"))
    for menu, value in ((bag, "3"), (size, "14")):
        assert "As today" in menu.locator("option:enabled").all_inner_texts()
        menu.select_option(label=value)
    assert "a bag of 3\u00a0fish, a size of 14" in panel.locator(".result").inner_text()
    figures = result(page)
    page.locator('a[href^="#tbl-"]').first.click()
    page.get_by_role("button", name="Keep this choice").click()
    page.go_back()
    assert page.get_by_role("group", name="Choice 1").count() == 1
    assert "Choice 1" in panel.locator(".choices textarea").input_value()
    bag.select_option(label="As today")
    other = browser.new_page()
    other.goto(page.url)
    page.reload()
    for again in (page, other):
        card = again.get_by_role("group", name="Choice 1")
        assert card.locator("dd").all_inner_texts() == figures != result(again)
        assert list(yaml.safe_load(card.locator("textarea").input_value())["alternatives+"]) == [
            "Choice 1"
        ]
    page.get_by_role("button", name="Remove choice 1").click()
    page.reload()
    assert page.get_by_role("group", name="Choice 1").count() == 0


@pytest.mark.slow
def test_pasted_text_adds_to_the_alternatives_that_a_file_inherits(browser, shipped, copy):
    key = "amendment/alternatives"
    page, inherited = opened(browser, shipped(key)), shipped(key).table("overview")["alternative"]
    page.locator("what-if").get_by_label("Minimum").first.select_option(label="14")
    with (copy.root / f"params/{key}.yaml").open("a") as file:
        file.write(page.locator("textarea").input_value())
    copy.build(f"params/{key}.yaml", "--format", "html")
    overview = copy.report(key).table("overview")
    assert overview["alternative"][:-1].tolist() == inherited.tolist()
    assert points(overview["reduction"].iloc[-1]) == result(page)[0]
