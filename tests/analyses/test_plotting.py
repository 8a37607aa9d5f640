"""Legends, labels and threshold lines in the memoranda's figures."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest

from fishmemo import fishery
from fishmemo.analyses import plotting
from fishmemo.analyses.assessment import exhibits
from fishmemo.analyses.vpa.figures import isopleths
from support import ROOT


@pytest.mark.parametrize("length", [5, 30, 60])
def test_a_legend_is_no_wider_than_its_figure(length):
    figure, (axes,) = plotting.panels()
    for letter in "abcd":
        axes.plot([0, 1], label=letter * length)
    plotting.legend_below(figure, axes)
    figure.draw_without_rendering()
    (legend,) = figure.legends
    assert 0 <= legend.get_window_extent().x0 < legend.get_window_extent().x1 <= figure.bbox.width


def test_contour_labels_do_not_touch():
    multiple, entry = np.meshgrid(np.arange(0.2, 3, 0.05), range(6))
    ratio = np.exp(-multiple * (5.5 - entry) * 0.7)
    rows = pd.DataFrame({"multiple": multiple.flat, "entry": entry.flat, "ratio": ratio.flat})
    figure = isopleths({"A": rows, "B": rows}, "ratio", [0.01, 0.05, 0.4, 0.6, 0.8], 0.2)
    figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in figure.axes[0].texts]
    assert len(boxes) == 6
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))


def test_the_history_of_a_stock_shows_the_thresholds_that_judged_it():
    file = ROOT / "data/synthetic/assessment/base.rdat"
    result = fishery.stock_status([file], msst=5000, mfmt=0.25)
    verdicts = [result.overfishing, result.overfished]
    stock, f, _ = exhibits.history(result.time_series, result.run, 0.95, verdicts)["drawing"].axes
    assert [axes.lines[-1].get_ydata()[0] for axes in (stock, f)] == [5000, 0.25]
    assert [axes.texts[0].get_text() for axes in (stock, f)] == ["MSST", "MFMT"]
    assert stock.get_ylim()[1] > 5000
