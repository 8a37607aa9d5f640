"""Planted trips cannot be recovered from a memorandum that may be released."""

import pandas as pd
import pytest

from fishmemo import fishery
from fishmemo.errors import ParameterError
from records import logbook_of, steady

BIG = [("2022-03-05", "V0", 1234), ("2023-07-09", "V1", 2345), ("2024-10-11", "V2", 3456)]
SEASONS = dict.fromkeys([2022, 2023, 2024], "Jan 1 to Oct 20")
OPEN_DAYS = [x for x in steady() if (x[0].month, x[0].day) <= (10, 20)]
SEASON = {
    "baseline_years": list(SEASONS),
    "year": 2025,
    "opens": "Jan 1",
    "catch_limit": 2e4,
    "past_seasons": SEASONS,
}


def test_the_difference_of_two_limits_gives_away_a_trip_so_it_is_marked_or_pooled(tmp_path):
    book, given = logbook_of(tmp_path, steady() + BIG), {"trip_limits": 500, "catch_limit": 1e6}

    def recovered(result):
        by_limit = result.past_seasons.pivot(index="year", columns="name", values="landings")
        return (by_limit.max(axis=1) - by_limit.min(axis=1) + 500).round().tolist()

    marked = fishery.trip_limits(book, **given)
    assert recovered(marked) == [1234, 2345, 3456] and "Past seasons" in set(marked.thin["table"])
    safe = fishery.trip_limits(book, confidential="withhold", **given)
    assert safe.thin.empty and safe.by_month.empty and safe.by_gear.empty
    assert all(
        abs(x - trip[2]) > 50 for x, trip in zip(recovered(safe)[::2], BIG[::2], strict=True)
    )
    assert safe.reductions["reduction"].tolist() == pytest.approx(
        marked.reductions["reduction"].tolist()
    )


def test_a_limit_that_few_vessels_tell_from_the_next_is_withheld(tmp_path):
    result = fishery.trip_limits(
        logbook_of(tmp_path, steady() + BIG), trip_limits=[500, 2000], confidential="withhold"
    )
    assert result.reductions["trip_limit"].dropna().tolist() == [500]
    assert "a limit of 2,000\u00a0lb are withheld" in result.notices[0]


def test_a_trip_on_a_closed_day_is_marked_or_pooled(tmp_path):
    book = logbook_of(tmp_path, [*OPEN_DAYS, ("2023-11-15", "V0", 777)])
    marked = fishery.season_length(book, **SEASON)
    assert marked.rates["closed_rate"][10] * 30 * 2 == pytest.approx(777) and len(marked.thin)
    safe = fishery.season_length(book, confidential="withhold", **SEASON)
    assert safe.rates["closed_rate"].isna().all() and safe.thin.empty


def test_what_is_published_does_not_depend_on_whose_trip_a_pooled_pound_was(tmp_path):
    """Only the pool's total is used, so no arithmetic on the results can find the one trip."""

    def published(pounds):
        trips = [x for x in steady() if x[0].month != 2]
        trips += [("2023-02-10", "V0", pounds), ("2023-03-10", "V1", 900 - pounds)]
        book, safe = logbook_of(tmp_path, trips), {"confidential": "withhold", "catch_limit": 2e4}
        one = fishery.season_length(
            book, baseline_years=[2022, 2023], year=2025, opens="Jan 1", **safe
        )
        other = fishery.trip_limits(book, trip_limits=5, **safe)
        return (
            one.rates,
            one.seasons,
            one.hindcasts,
            other.seasons,
            other.past_seasons,
            other.reductions,
        )

    for first, second in zip(published(300), published(555), strict=True):
        pd.testing.assert_frame_equal(first, second)


def test_nothing_is_shown_of_two_vessels(tmp_path):
    book = logbook_of(tmp_path, [x for x in steady() if x[1] in ("V0", "V1")])
    with pytest.raises(ParameterError, match="nothing can be shown"):
        fishery.trip_limits(book, trip_limits=5, confidential="withhold")


@pytest.mark.slow
def test_no_built_file_holds_a_planted_trip(copy):
    logbook_of(copy.root, steady() + BIG)
    text = "notebook: trip_limits\nspecies: cod\nlogbook: logbook.csv\ntrip_limits: 500\nquota: 50000\n"
    copy.write("params/test/memo.yaml", f"{text}confidential: withhold\n")
    copy.build("--region", "test")
    report = copy.report()
    assert "Not for release" not in report.text and "Some figures are pooled" in report.pages[0]
    saved = pd.concat(
        [
            report.table(x.stem).select_dtypes("number").stack()
            for x in report.folder.glob("tables/*.csv")
        ]
    ).round()
    assert not saved.isin([x - less for *_, x in BIG for less in (0, 500)]).any()


@pytest.mark.slow
def test_a_withheld_table_of_discards_keeps_its_place_and_has_no_value(copy):
    key = "example/post-quota-discards"
    copy.build(f"params/{key}.yaml", "--format", "html", "--set", "min_vessels=17")
    report = copy.report(key)
    for label in ("cumulative", "quota-dates", "season"):
        assert list(report.table(label)) == ["Withheld"]
        assert f'id="tbl-{label}"' in report.html
