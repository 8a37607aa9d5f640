"""Warnings stand in one box above the summary, and routine notices in one below it."""

from bs4 import BeautifulSoup

from support import code, md, parameters

NOTICES = """\
from fishmemo import memo
from fishmemo.exchange import Routine
memo.notice(["Thin data.", Routine("Headboats are out."), "A gap."])
memo.notice("Linked.", routine=True)
memo.notice("Secret.", banner="Not for release")
"""


def test_notices_are_sorted_and_gathered_in_every_format(workspace):
    prose = md("# Title\n\n## Summary\n\nThe answer.\n\nMore.\n\n## Methods\n\nHow.")
    workspace.notebook(parameters(), prose, code(NOTICES))
    workspace.build("--format", "html,pdf,docx")
    report = workspace.report()
    for text in report.texts():
        assert "Secret.Thindata.Agap.SummaryTheanswer.More.Headboatsareout.Linked." in text
    page = BeautifulSoup(report.html, "html.parser")
    assert [len(box.select("p")) for box in page.select(".notice, .routine")] == [3, 2]
    assert report.provenance["headline"] == "The answer."
