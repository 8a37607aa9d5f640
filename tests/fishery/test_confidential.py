"""A withheld memorandum is a function of cells that each rest on enough vessels."""

import json
import re

import numpy as np
import pandas as pd
import pytest

from fishmemo import fishery
from fishmemo.analyses.logbook_cells import KEYS, Reducer
from fishmemo.errors import ParameterError
from fishmemo.exchange import Routine
from fishmemo.inputs.yaml_file import read_mapping
from records import logbook_of, steady
from support import ROOT

BIG = [("2022-03-05", "V0", 1234), ("2023-07-09", "V1", 2345), ("2024-10-11", "V2", 3456)]
SAFE = {"confidential": "withhold"}
SEASON = {"baseline_years": [2022, 2023], "year": 2024, "opens": "Jan 1", "catch_limit": 20_000}
# With these limits, a trip's pounds may move within its band. The filters of the discards leave a
# trip's outcome alone, since its other catch and its costs are far from their thresholds.
EDGES = [0, 200, 300, 450, 500, 2000]
PARAMETERS = {
    "season_length": SEASON | {"as_of": "2024-08-20", "other_baselines": [[2022]]},
    "trip_limits": {
        "baseline_years": [2022, 2023],
        "current_trip_limit": 500,
        "trip_limits": [300, 600],
        "step_down": {"at": 0.75, "limit": 200},
        "whole_per_gutted": 1,
        "catch_limit": 30_000,
        "as_of": "2024-08-20",
    },
    "post_quota_discards": {
        "catch_limit": 20_000,
        "closure": "Feb 10 to Apr 20",
        "excluded_gears": ["spear"],
        "max_species_share": 1,
    },
}


def random_trips(seed):
    """Three years of a small fleet, in which many months and bands have too few vessels."""
    rng = np.random.default_rng(seed)
    days = pd.date_range("2022-01-01", "2024-09-30")
    busy = rng.choice([0.15, 1, 2], 13)[days.month]
    dates = days[np.sort(rng.choice(len(days), 420, p=busy / busy.sum()))]
    return pd.DataFrame(
        {
            "date": dates,
            "vessel_id": [f"V{n}" for n in rng.integers(0, 9, len(dates))],
            "gear": rng.choice(["line", "spear"], len(dates), p=[0.8, 0.2]),
            "pounds": rng.gamma(2.5, 130, len(dates)).clip(5, 1900).round(),
            "other": rng.choice([20, 900], len(dates), p=[0.3, 0.7]),
            "trip_cost": rng.choice([0, 1e6], len(dates), p=[0.93, 0.07]),
        }
    ).rename_axis("trip_id")


def shuffled(trips, seed):
    """The same cells: pounds move between trips that are alike, and dates within their month."""
    rng, trips = np.random.default_rng(seed), trips.copy()
    month = trips["date"].dt.to_period("M")
    band = np.searchsorted(np.add(EDGES, [0, 0, 0, -1, 0, 0]), trips["pounds"])
    alike = [month, band, trips["gear"], trips["other"], trips["trip_cost"]]
    for _, some in trips.groupby(alike):
        if len(some) > 1:
            # Both stay between the two amounts that they had.
            first, second = some.index[:2]
            moved = round(rng.random() * (some["pounds"][first] - some["pounds"][second]))
            trips.loc[[first, second], "pounds"] += [-moved, moved]
    days = rng.integers(0, month.dt.days_in_month)
    return trips.assign(date=month.dt.start_time + pd.to_timedelta(days, "D"))


def write(trips, path):
    own = trips.assign(species="cod", revenue=3 * trips["pounds"])
    other = trips.assign(species="hake", pounds=trips["other"], revenue=1000)
    pd.concat([own, other]).drop(columns="other").sort_index().to_csv(path)
    return path


def asked(notebook, path, **more):
    book, given = fishery.read_logbook(path, species="cod"), PARAMETERS[notebook] | SAFE | more
    species = {"species": "cod"} if notebook == "post_quota_discards" else {}
    return getattr(fishery, notebook)(book, **given, **species)


def documented(result):
    """Every frame, number and sentence that a result's docstring lists, as text."""
    attributes = type(result).__doc__.partition("Methods")[0]
    names = re.findall(r"\w+", " ".join(re.findall(r"(?m)^    (\w+(?:, \w+)*)$", attributes)))
    values = {name: getattr(result, name) for name in names if name != "Attributes"}
    plain = (list, tuple, float, int, str, dict)
    return {
        name: value.to_csv() if isinstance(value, pd.DataFrame) else repr(value)
        for name, value in values.items()
        if isinstance(value, (pd.DataFrame, *plain)) and name != "cases"
    }


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("notebook", PARAMETERS)
def test_two_logbooks_with_the_same_cells_give_the_same_results(tmp_path, notebook, seed):
    trips = random_trips(seed)
    paths = [write(x, tmp_path / f"{n}.csv") for n, x in enumerate([trips, shuffled(trips, seed)])]
    first, second = (documented(asked(notebook, path, **borrowing(notebook))) for path in paths)
    assert len(first) > 10
    assert first == second
    # The test could not fail if the exact results were the same too.
    marked = [asked(notebook, x, confidential="mark", **borrowing(notebook)) for x in paths]
    assert documented(marked[0]) != documented(marked[1])


def borrowing(notebook):
    return {} if notebook == "post_quota_discards" else {"borrow": "nearest"}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("notebook", PARAMETERS)
def test_two_logbooks_with_the_same_cells_give_the_same_memorandum(copy, notebook, seed):
    given = PARAMETERS[notebook] | SAFE | borrowing(notebook)
    settings = {"notebook": notebook, "species": "cod", "logbook": "logbook.csv", **given}
    copy.write("params/test/memo.yaml", json.dumps(settings))
    built = []
    for trips in (random_trips(seed), shuffled(random_trips(seed), seed)):
        write(trips, copy.root / "logbook.csv")
        done = copy.run("report", "params/test/memo.yaml", "--format", "html,pdf")
        assert done.returncode == 0, done.stderr
        report = copy.report()
        files = [x for x in report.folder.rglob("*.*") if x.suffix in (".csv", ".svg", ".ipynb")]
        texts = {x.name: x.read_text("utf-8") for x in [*files, report.folder / "datapackage.json"]}
        # The page's downloads are encoded, and one of them has the checksum.
        texts["page"] = re.sub(r'href="data:[^"]*"', "", report.html)
        texts["pdf"] = report.text.partition("Input files and their checksums")[0]
        texts["warnings"] = done.stderr
        checksum = report.provenance["inputs"]["logbook.csv"]
        built.append({name: text.replace(checksum, "") for name, text in texts.items()})
    assert built[0] == built[1]
    assert "Not for release" not in built[0]["pdf"]


@pytest.mark.parametrize("notebook", PARAMETERS)
def test_no_cell_is_thin_and_no_two_overlap(tmp_path, monkeypatch, notebook):
    made, usual, least = [], Reducer.cells, 4

    def watched(self, rows, sums, years):
        made.append((rows, usual(self, rows, sums, years)))
        return made[-1][1]

    monkeypatch.setattr(Reducer, "cells", watched)
    path = write(random_trips(7), tmp_path / "book.csv")
    asked(notebook, path, min_vessels=least, **borrowing(notebook))
    ((rows, cells),) = made
    counted = []
    for cell in cells.table.to_dict("records"):
        own = rows[rows["date"].between(cell["first_day"], cell["last_day"])]
        own = own[
            (own["class"] == cell["class"])
            & ((own["gear"] == cell["gear"]) | (not cells.shows_gears))
        ]
        amount = "pounds" if "pounds" in cell else "catch"
        assert own["vessel"].nunique() >= least
        assert own[amount].sum() == pytest.approx(cell[amount])
        counted += own.index.tolist()
    assert len(counted) == len(set(counted)) > 0.8 * (rows["date"] < "2024-06").sum()
    assert set(cells.table) >= set(KEYS) and "vessel" not in cells.table


def test_a_marked_result_is_exact_and_always_says_so(tmp_path):
    book = logbook_of(tmp_path, steady() + BIG)
    marked = fishery.trip_limits(book, trip_limits=500, catch_limit=1e6)
    by_limit = marked.past_seasons.pivot(index="year", columns="name", values="landings")
    assert (by_limit.max(axis=1) - by_limit.min(axis=1) + 500).tolist() == [1234, 2345, 3456]
    assert marked.thin.empty
    assert marked.notices[0].banner == "Not for release"


def test_a_rare_class_is_pooled_over_the_years_and_keeps_its_reduction(tmp_path):
    book = logbook_of(tmp_path, steady() + BIG)
    marked, safe = (fishery.trip_limits(book, trip_limits=500, **x) for x in ({}, SAFE))
    assert safe.reductions["reduction"].tolist() == pytest.approx(marked.reductions["reduction"])
    assert safe.distribution["trips"].iloc[-1] == 3
    assert safe.reductions["vessels_affected"].isna().all()


def test_limits_that_would_give_away_one_trip_together_are_not_all_shown(tmp_path):
    large = [("2023-05-10", f"V{n}", x) for n, x in enumerate([420, 800, 900, 1000])]
    book = logbook_of(tmp_path, steady() + large)
    result = fishery.trip_limits(book, trip_limits=[300, 500, 700], **SAFE)
    assert result.reductions["trip_limit"].dropna().tolist() == [300]
    assert "a limit of 500\u00a0lb or 700\u00a0lb are withheld" in result.notices[0]


def test_one_trip_above_todays_limit_is_held_to_it_and_not_told(tmp_path):
    def result(pounds):
        book = logbook_of(tmp_path, [*steady(), ("2023-05-10", "V0", pounds)])
        return fishery.trip_limits(
            book, trip_limits=5, current_trip_limit=500, catch_limit=9000, **SAFE
        )

    assert result(900).over_today == (0, 0)
    assert documented(result(900)) == documented(result(1700))


def test_the_withheld_limits_and_todays_do_not_show_how_large_one_trip_was(tmp_path):
    def notices(trips, **limits):
        return fishery.trip_limits(logbook_of(tmp_path, steady() + trips), **limits, **SAFE).notices

    lone = [[("2023-05-10", "V0", pounds)] for pounds in (1550, 1650, 1750)]
    assert len({notices(x, trip_limits=[1500, 1600, 1700])[0] for x in lone}) == 1
    today = {"trip_limits": 5, "current_trip_limit": 500}
    assert notices(lone[0], **today) == notices([], **today)


def test_a_thin_month_is_pooled_forward_and_waits_until_its_period_is_whole(tmp_path):
    usual = [x for x in steady() if (x[0].year, x[0].month) != (2024, 7)]
    book = logbook_of(tmp_path, [*usual, ("2024-07-10", "V0", 777)])

    def to_date(as_of):
        result = fishery.season_length(book, **SEASON, as_of=as_of, **SAFE)
        return f"{result.as_of}", round(result.landed_to_date, 6)

    def landed(through):
        return sum(x[2] for x in usual if x[0].year == 2024 and x[0].month <= through)

    june = ("2024-06-30", landed(6))
    assert to_date("2024-06-30") == to_date("2024-07-31") == to_date("2024-08-30") == june
    assert to_date("2024-08-31") == ("2024-08-31", landed(8) + 777)
    early = fishery.season_length(book, **SEASON, as_of="2024-01-20", **SAFE)
    assert early.as_of is None and "landings are not counted" in "".join(early.notices)


def test_a_thin_month_at_a_years_end_is_unknown_and_not_zero(tmp_path):
    usual = [x for x in steady() if (x[0].year, x[0].month) != (2023, 12)]
    book = logbook_of(tmp_path, [*usual, ("2023-12-10", "V0", 777)])
    result = fishery.season_length(book, **SEASON, **SAFE)
    december = sum(x[2] for x in usual if (x[0].year, x[0].month) == (2022, 12))
    assert result.rates[["years", "rate"]].iloc[-1].tolist() == pytest.approx([1, december / 31])
    assert "Some trips of December 2023 are left out" in "".join(result.notices)


def test_trips_just_at_a_limit_in_gutted_weight_do_not_hide_the_one_above_it(tmp_path):
    large = [("2023-05-10", f"V{n}", x) for n, x in enumerate([575, 575, 777])]
    book, gutted = logbook_of(tmp_path, steady() + large), SAFE | {"whole_per_gutted": 1.15}
    assert 575 / 1.15 > 500
    assert len(fishery.trip_limits(book, trip_limits=500, **gutted).reductions) == 1
    today = fishery.trip_limits(book, trip_limits=5, current_trip_limit=500, **gutted)
    assert today.over_today == (0, 0)


def test_an_amount_that_few_vessels_reported_is_not_shown(tmp_path):
    rows = pd.read_csv(write(random_trips(0), tmp_path / "book.csv"))
    rows["revenue"] = rows["fish"] = np.where(
        rows.index == rows["species"].eq("cod").idxmax(), 790, 0
    )
    rows.to_csv(tmp_path / "book.csv", index=False)
    book = fishery.read_logbook(tmp_path / "book.csv", species="cod")
    result = fishery.trip_limits(book, trip_limits=300, **SAFE)
    assert "revenue" not in result.reductions
    assert "The revenue is withheld" in "".join(result.notices)
    with pytest.raises(ParameterError, match="too few vessels reported any fish"):
        fishery.trip_limits(book, trip_limits="30 fish", **SAFE)


def test_a_run_that_draws_landings_into_quiet_months_is_named_on_page_one(tmp_path):
    def warnings(trips):
        result = fishery.season_length(logbook_of(tmp_path, trips), **SEASON, **SAFE)
        return "".join(x for x in result.notices if not isinstance(x, Routine))

    from_may = [x for x in steady() if x[0].month >= 5]
    assert "of January 2023 to May 2023 are not known by month" in warnings(
        [*from_may, ("2023-01-05", "V0", 50)]
    )
    assert "The logbook starts in May 2022" in warnings(from_may)
    assert warnings([x for x in steady() if x[0].year < 2024]) == ""


def test_landings_on_the_closed_days_of_a_partly_open_month_are_warned_of(tmp_path):
    seasons = {"past_seasons": dict.fromkeys([2022, 2023], "Jun 1 to Jun 15")}
    given = SEASON | SAFE | seasons | {"opens": "Jun 1 to Jun 30"}

    def notices(trips):
        return "".join(fishery.season_length(logbook_of(tmp_path, trips), **given).notices)

    # The fleet lands as much when closed as when open, so half of June's came on closed days.
    assert re.search(r"they would be (49|50|51)% of the open days' landings", notices(steady()))
    in_season = [x for x in steady() if x[0].month == 6 and x[0].day <= 15]
    assert "open days' landings" not in notices(in_season)


def test_landings_to_date_that_are_held_to_todays_limit_say_so(tmp_path):
    book = logbook_of(tmp_path, [*steady(), ("2024-05-10", "V0", 5000)])
    given = SAFE | {"current_trip_limit": 500, "catch_limit": 9e4, "as_of": "2024-06-30"}
    held, whole = (
        fishery.trip_limits(book, trip_limits=5, baseline_years=years, **given)
        for years in ([2023, 2024], [2023])
    )
    assert whole.landed_to_date - held.landed_to_date == pytest.approx(4500)
    assert "This year's landings leave out" in "".join(held.notices)
    assert "This year's landings leave out" not in "".join(whole.notices)


def test_one_trip_of_a_rare_gear_is_left_out_or_refused_in_plain_words(tmp_path):
    trips = random_trips(0).assign(other=900, trip_cost=0)
    trips["gear"] = np.where(trips.index == 50, "spear", "line")
    path = write(trips, tmp_path / "book.csv")
    assert "a closure would stop**" in "".join(asked("post_quota_discards", path).notices)
    by_gear = {
        year: {"line": "Jan 1 to Dec 31", "spear": "Jan 1 to Jun 30"} for year in (2022, 2023)
    }
    with pytest.raises(ParameterError, match='too few vessels used the gear "spear"'):
        asked("season_length", path, past_seasons=by_gear)
    with pytest.raises(ParameterError, match="Give one season for the year"):
        asked("trip_limits", path, past_seasons=by_gear, confidential="mark").seasons  # noqa: B018


def test_an_analysts_own_step_passes_through_the_cells(tmp_path):
    book = logbook_of(tmp_path, steady() + BIG)

    def half_comply(landed, limit):
        return (landed + fishery.apply_trip_limit(landed, limit)) / 2

    usual, own = (
        fishery.trip_limits(book, step, trip_limits=500, **SAFE).reductions["reduction"][1]
        for step in (fishery.apply_trip_limit, half_comply)
    )
    assert own == pytest.approx(usual / 2)


@pytest.mark.parametrize(
    "names", [("V0", "V1"), ("FL-12 a", "fl12A", "F.L. 12_A"), ("612", "0612", "612.0")]
)
def test_nothing_is_shown_of_too_few_vessels_however_they_are_spelled(tmp_path, names):
    book = logbook_of(tmp_path, [(x[0], names[n % len(names)], 9) for n, x in enumerate(steady())])
    with pytest.raises(ParameterError, match="nothing can be shown"):
        fishery.trip_limits(book, trip_limits=5, **SAFE)


def test_the_manual_gives_the_effect_on_the_synthetic_logbook():
    def days_apart(name, tables, column):
        given = read_mapping(ROOT / f"params/example/{name}.yaml")
        question = getattr(fishery, given.pop("notebook"))
        book = fishery.read_logbook(ROOT / given.pop("logbook"), species=given["species"])
        given.pop("trips" if "trips" in given else "species")
        exact, safe = (question(book, **given | {"confidential": x}) for x in ("mark", "withhold"))
        for table in tables:
            days = (getattr(exact, table)[column] - getattr(safe, table)[column]).dt.days
            yield f"| {days.count()} | {days.abs().median():g} | {days.abs().max():g} |"

    rows = [*days_apart("trip-limits", ["seasons", "past_seasons"], "limit_met")]
    rows += days_apart("post-quota-discards", ["quota_dates"], "date")
    manual = (ROOT / "docs/confidential.md").read_text("utf-8")
    assert re.findall(r"(?m)(\| \d+ \| [\d.]+ \| \d+ \|)$", manual) == rows
