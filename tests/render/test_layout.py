"""Tables of many lengths and figures, wherever on a page they happen to start."""

import random

import pytest

from layout import faults, rows_by_page
from support import code, md, parameters

SETUP = "import numpy as np, pandas as pd, matplotlib.pyplot as plt\nfrom fishmemo import memo"
WORDS = "Fish are caught, and some of them are kept. "


def table(label, rows, columns):
    frame = f"pd.DataFrame(np.full(({rows}, {columns}), 1234.5)).add_prefix('Column ')"
    return code(f"memo.table({frame}, '{label}', 'Rows.')")


@pytest.mark.slow
def test_no_rows_are_stranded_and_no_figure_drifts(workspace):
    chance, cells = random.Random(1), [parameters(), code(SETUP), md("# Layout")]
    for place, rows in enumerate([4, 25, *range(43, 58), 99, 140]):
        cells += [md(f"## Part {place}\n\n" + WORDS * chance.randrange(1, 90))]
        cells += [table(f"t{place}", rows, 8), md(WORDS * 40)]
        if place % 4 == 0:
            drawn = "plt.figure(figsize=(6, 3)).add_subplot().figure"
            cells += [code(f"memo.figure({drawn}, 'f{place}', 'Axes.', alt='Empty axes.')")]
    workspace.notebook(*cells, md("## Narrow"), table("narrow", 90, 2))
    workspace.build()
    report = workspace.report()
    assert [fault for fault in faults(report) if "half empty" not in fault] == []
    assert report.outside_margins() == []
    tables = rows_by_page(report)
    assert [rows.total() for rows in tables[:19]] == [4, 25, *range(43, 58), 99, 140]
    assert {len(rows) for rows in tables[:19]} >= {1, 2, 3}
    blocks = tables[19:23]
    assert sum(rows.total() for rows in blocks) == 90
    assert len({page for rows in blocks for page in rows}) == 1


def test_a_note_stays_with_the_last_rows_unless_it_is_too_long_to(workspace):
    def noted(rows, note):
        frame = f"pd.DataFrame(np.full(({rows}, 8), 1234.5)).add_prefix('Column ')"
        return code(f"memo.table({frame}, 't{rows}', 'Rows.', notes=[{note!r}])")

    # The first table's rows fill two pages, and leave no room for its note.
    tables = noted(102, WORDS * 16 + "Remark."), noted(70, WORDS * 300 + "The end.")
    workspace.notebook(parameters(), code(SETUP), md("# Notes"), *tables)
    workspace.build()
    report = workspace.report()
    assert rows_by_page(report)[0].total() == 102
    assert "Remark." in report.pages[max(rows_by_page(report)[0]) - 1]
    assert report.outside_margins() == []
    assert "The end." in " ".join(" ".join(report.pages).split())
