"""The what-if panel in Chromium, against the saved tables."""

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

    for state in (north, south):
        state.get_by_label("Bag").press("2")
    row = (
        report.table("reductions")
        .query("bag_limit == 2 and vessel_limit.isna() and min_size.isna()")
        .iloc[0]
    )
    assert result(page)[::2] == [points(row["reduction"]), points(row["pounds_reduction"])]
    kept = page.get_by_role("group", name="Choice 1")
    assert kept.locator("dd").first.inner_text() == points(cuts["landings"])
    assert yaml.safe_load(kept.locator("textarea").input_value())["alternatives"]["My choice"] == [
        {"states": ["NC"], "bag_limit": 5},
        {"states": ["SC"], "bag_limit": 5, "vessel_limit": 8, "min_size": 12},
    ]
    kept.locator("summary").press("Enter")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert Axe().run(page, context=".what-if").response["violations"] == []
    assert "What if" not in report.text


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
